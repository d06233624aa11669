"""CSV, workbooks, Q-DAS files and pasted text to one table, with numbers and dates as people write them."""

import importlib
from typing import TYPE_CHECKING, Any

from qcore.tables.options import ReadOptions

if TYPE_CHECKING:
    from qcore.tables.contents import ColumnSpec
    from qcore.tables.reading import parse_table, read_table
    from qcore.tables.table import Table

__all__ = ["ColumnSpec", "ReadOptions", "Table", "parse_table", "read_table"]

# Loaded on first use, so that a command's help can list the read options without importing numpy.
_HOMES = {"ColumnSpec": "contents", "Table": "table", "parse_table": "reading", "read_table": "reading"}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
