"""Delivery to a folder.

The command line stores an absolute path. The app stores a relative one, which is looked up inside the configured root
at every delivery, so a visitor can never reach the rest of the server.
"""

import os
from collections.abc import Mapping
from pathlib import Path, PureWindowsPath

from qcore import InputError
from qcore.words import quoted
from ui.files import write_atomically

ROOT_SETTING = "GAUGEWISE_REPORT_ROOT"
LONGEST_FOLDER = 200


def report_root() -> Path | None:
    setting = os.environ.get(ROOT_SETTING, "").strip()
    return Path(setting).expanduser().resolve() if setting else None


def inside_root(folder: str) -> Path:
    """The folder of this name under the root. Names that lead out of it, through links too, are refused."""
    root = report_root()
    if root is None:
        raise InputError(f"No folder is set aside for reports. An admin names one in {ROOT_SETTING} on the server.")
    # Windows rules are the stricter: they know drives, shares and both kinds of slash.
    name = PureWindowsPath(folder)
    if name.anchor or ".." in name.parts or len(folder) > LONGEST_FOLDER or not folder.isprintable() or ":" in folder:
        raise InputError(
            f"`to_folder` must be a folder inside the reports folder, such as weekly; got {quoted(folder)}."
        )
    target = root.joinpath(*name.parts).resolve()
    if not target.is_relative_to(root):
        raise InputError(f"`to_folder` leads out of the reports folder: {quoted(folder)}.")
    return target


def write_files(folder: str, files: Mapping[str, bytes]) -> list[Path]:
    """Write each file whole or not at all. Writing a run again replaces its own files and no others."""
    target = Path(folder) if Path(folder).is_absolute() else inside_root(folder)
    try:
        target.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"The folder {quoted(folder)} cannot be made: {error.strerror}.") from None
    for name, content in files.items():
        write_atomically(target / name, content)
    return [target / name for name in files]
