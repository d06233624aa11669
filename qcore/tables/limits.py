"""How large a table may be. docs/file-formats.md states the same figures."""

from qcore.errors import InputError

MOST_BYTES = 2_000_000_000
MOST_ROWS = 50_000_000
MOST_COLUMNS = 16_384
MOST_CELLS = 300_000_000
MOST_UNPACKED_BYTES = 1_000_000_000
# Workbook cells and Q-DAS values pass through Python objects, which take far more memory than CSV text.
MOST_SHEET_CELLS = 30_000_000
MOST_TRANSFER_ENTRIES = 12_000_000


def check_bytes(size: int) -> None:
    if size > MOST_BYTES:
        raise InputError(f"The file holds {size:,} bytes; the limit is {MOST_BYTES:,}. Split it.")


def check_shape(rows: int, columns: int, most_cells: int = MOST_CELLS) -> None:
    for count, most, what in (
        (rows, MOST_ROWS, "rows"),
        (columns, MOST_COLUMNS, "columns"),
        (rows * columns, most_cells, "cells"),
    ):
        if count > most:
            raise InputError(
                f"The table spans {count:,} {what}; the limit is {most:,}. "
                "Split it, or delete stray cells far from the data."
            )
