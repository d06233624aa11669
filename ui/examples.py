"""The simulated example files."""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from qcore.tables import Table

_IN_CHECKOUT = Path(__file__).parent.parent / "data" / "examples"
_IN_WHEEL = Path(__file__).parent / "example_files"
FOLDER = _IN_WHEEL if _IN_WHEEL.is_dir() else _IN_CHECKOUT


@cache
def example_table(file: str) -> Table:
    from qcore.tables import read_table

    return read_table(FOLDER / file, name=f"{file} (simulated)")
