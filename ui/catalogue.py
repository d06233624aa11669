"""Every analysis by its kind, which is also its command. Listing them loads none."""

from __future__ import annotations

import importlib
import pkgutil
from dataclasses import dataclass, replace
from functools import cache
from typing import TYPE_CHECKING

import ui.analyses
from qcore import InputError
from qcore.words import quoted

if TYPE_CHECKING:
    from ui.analysis import Analysis


@dataclass(frozen=True)
class Entry:
    """`target` is 'module:name' inside the area's package. An entry without one heads a group of commands."""

    summary: str
    target: str | None = None


@cache
def entries() -> dict[str, Entry]:
    """The `COMMANDS` of every package in `ui.analyses`."""
    found = {}
    for area in pkgutil.iter_modules(ui.analyses.__path__, "ui.analyses."):
        if area.ispkg:
            for kind, entry in getattr(importlib.import_module(area.name), "COMMANDS", {}).items():
                found[kind] = replace(entry, target=entry.target and f"{area.name}.{entry.target}")
    return found


def kinds() -> list[str]:
    return [kind for kind, entry in entries().items() if entry.target]


def load(kind: str) -> Analysis:
    entry = entries().get(kind)
    if entry is None or entry.target is None:
        raise InputError(f"There is no analysis called {quoted(kind)}.")
    return pkgutil.resolve_name(entry.target)
