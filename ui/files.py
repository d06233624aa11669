"""Writing files whole or not at all, under names that are safe everywhere."""

import os
import re
import uuid
from pathlib import Path

from qcore import InputError

_WINDOWS_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)", re.IGNORECASE)


def write_atomically(path: Path, data: bytes) -> None:
    partial = path.parent / f".{uuid.uuid4().hex}.partial"
    try:
        try:
            with partial.open("wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None


def safe_name(text: str) -> str:
    """The stem of a file name: letters of any script, digits and hyphens."""
    stem = re.sub(r"[\W_]+", "-", text)[:60].strip("-") or "untitled"
    return f"{stem}-file" if _WINDOWS_DEVICES.fullmatch(stem) else stem
