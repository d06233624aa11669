"""From a grid of cells to named columns: the header, and the rows that are data."""

from itertools import islice, takewhile

import numpy as np

from qcore.errors import InputError
from qcore.tables import arrow
from qcore.tables.arrow import Indices, Mask
from qcore.tables.contents import Cells, Contents, Grid, Notes
from qcore.tables.footers import footer_rows
from qcore.tables.headers import Head, Row
from qcore.tables.names import unique_names
from qcore.tables.options import ReadOptions
from qcore.tables.subtotals import subtotal_rows
from qcore.words import listed, plural, quoted

_HEAD_ROWS = 150
_HEAD_COLUMNS = 100
_TAIL_ROWS = 15


def lay_out(grid: Grid, options: ReadOptions, notes: Notes) -> Contents:
    occupied = np.zeros(len(grid), bool)
    for cells in grid.columns:
        occupied |= cells.filled
    body = np.flatnonzero(occupied)
    if len(body) == 0:
        raise InputError("There is no data in it.")
    header, body = _split_header(grid, body, options.header_row, notes)
    written = header.cells if header else [""] * len(grid.columns)
    if not options.all_rows:
        body = _data_rows(grid, header, body, notes)
    _check_widths(grid, header, body, notes)
    places = [place for place, cells in enumerate(grid.columns) if written[place] or cells.filled[body].any()]
    if len(places) == 1:
        body = _with_gaps(grid, places[0], body, occupied, notes)
    names = unique_names([written[place] for place in places], notes)
    unbroken = len(body) > 0 and body[-1] - body[0] + 1 == len(body)
    rows = slice(body[0], body[-1] + 1) if unbroken else body
    columns = {name: grid.columns[place].take(rows) for name, place in zip(names, places, strict=True)}
    return Contents(columns, body + grid.first_row, notes)


def _rows(columns: list[Cells], indices: Indices) -> list[Row]:
    texts = [cells.take(indices).text.to_pylist() for cells in columns]
    return [Row(int(index), list(cells)) for index, *cells in zip(indices, *texts, strict=True)]


def _split_header(grid: Grid, occupied: Indices, header_row: int | None, notes: Notes) -> tuple[Row | None, Indices]:
    if header_row == 0:
        return None, occupied
    if header_row is not None:
        if header_row - grid.first_row not in occupied:
            raise InputError(f"`header_row` is {header_row:,}, but that row is empty.")
        occupied = occupied[occupied >= header_row - grid.first_row]
    head = _head(grid, occupied)
    header = head.rows[0] if header_row else head.header()
    if header is None:
        notes.guesses.append("no header row")
        return None, occupied
    place = head.rows.index(header)
    if header_row is None:
        notes.guesses.append(f"header in row {header.index + grid.first_row:,}")
    if any(head.is_data(row) and len(row.words) >= head.usual_width for row in head.rows[:place]):
        notes.warnings.append(
            f"Row {header.index + grid.first_row:,} was taken as the header, and the values above it were left out. "
            "If they are data, set `header_row`."
        )
    return _rows(grid.columns, occupied[place : place + 1])[0], occupied[place + 1 :]


def _head(grid: Grid, occupied: Indices) -> Head:
    """The first rows. Of a very wide table the first columns say enough, with one for each row that has none there."""
    first = occupied[:_HEAD_ROWS]
    filled = np.array([cells.filled[first] for cells in grid.columns])
    places = np.union1d(np.flatnonzero(filled.any(axis=1))[:_HEAD_COLUMNS], filled.argmax(axis=0))
    return Head(_rows([grid.columns[place] for place in places], first))


def _data_rows(grid: Grid, header: Row | None, body: Indices, notes: Notes) -> Indices:
    if header and len(body):
        body = _without_subheaders(grid, header, body, notes)
    body = _without_footer(grid, body, notes)
    if header:
        body = _without_repeats(grid, header, body, notes)
    return _without(grid, body, subtotal_rows(grid.columns, body), "totals of other rows", notes)


def _without(grid: Grid, body: Indices, rows: Indices, what: str, notes: Notes) -> Indices:
    if len(rows) == 0:
        return body
    named = [f"row {row.index + grid.first_row:,} ({quoted(row.words[0])})" for row in _rows(grid.columns, rows[:4])]
    more = [f"{len(rows) - 4:,} more"] if len(rows) > 4 else []
    notes.warnings.append(f"Left out as {what}: {listed(named + more)}. If they are data, set `all_rows`.")
    return np.delete(body, np.searchsorted(body, rows))


def _without_subheaders(grid: Grid, header: Row, body: Indices, notes: Notes) -> Indices:
    head = _head(grid, np.append(header.index, body[:_HEAD_ROWS]))
    opening = list(takewhile(lambda row: head.is_subheader(row) or head.is_tolerance(row), islice(head.rows, 1, 9)))
    tolerances = np.array([row.index for row in opening if head.is_tolerance(row)], np.int64)
    if len(tolerances) and len(opening) == len(body):
        return body
    units = [row.index for row in opening if row.index not in tolerances]
    notes.guesses += [f"row {index + grid.first_row:,} skipped as part of the header" for index in units]
    body = _without(grid, body, tolerances, "tolerances above the readings", notes)
    return body[len(units) :]


def _without_footer(grid: Grid, body: Indices, notes: Notes) -> Indices:
    columns = [cells for cells in grid.columns if cells.filled[body].any()]
    footer = footer_rows(_rows(columns, body[-_TAIL_ROWS:]), columns, body) if columns else []
    return _without(grid, body, body[len(body) - len(footer) :], "totals or notes under the table", notes)


def _without_repeats(grid: Grid, header: Row, body: Indices, notes: Notes) -> Indices:
    """Files joined end to end, and paged exports, repeat their header."""
    repeats = body
    for cells, name in zip(grid.columns, header.cells, strict=True):
        if len(repeats):
            repeats = repeats[arrow.equals(cells.text, name)[repeats]]
    if len(repeats) == 0 or (
        len(header.words) == 1 and not _holds_values(grid, header.cells.index(header.words[0]), body)
    ):
        return body
    return _without(grid, body, repeats, "repeats of the header", notes)


def _check_widths(grid: Grid, header: Row | None, body: Indices, notes: Notes) -> None:
    """A row with more or fewer cells than the header may have its values under the wrong names."""
    if grid.widths is None or len(body) == 0:
        return
    widths = grid.widths[body]
    expected = int(grid.widths[header.index] if header else np.bincount(widths).argmax())
    overflowing = np.zeros(len(body), bool)
    for cells in grid.columns[expected:]:
        overflowing |= cells.filled[body]
    if overflowing.any():
        index = body[overflowing.argmax()]
        raise InputError(
            f"Row {index + grid.first_row:,} has {grid.widths[index]:,} cells, but the table has "
            f"{plural(expected, 'column')}: "
            f"{listed(map(quoted, _rows(grid.columns, np.array([index]))[0].words), most=8)}. "
            "Put quotation marks round a cell that holds the separator, such as a number with a decimal comma, "
            "or set `separator` or `header_row`."
        )
    named = max(place for place, name in enumerate(header.cells, 1) if name) if header else expected
    if (short := body[widths < named]).size:
        notes.warnings.append(f"The last cells are missing in {_row_list(grid, short)}, and were read as empty.")
    if (long := body[widths > expected]).size and 2 * len(long) < len(body):
        notes.warnings.append(
            f"There are more separators in {_row_list(grid, long)} than in the header. "
            "Check that no value has slipped into the next column."
        )


def _with_gaps(grid: Grid, place: int, body: Indices, occupied: Mask, notes: Notes) -> Indices:
    """In a lone column of values an empty row is a missing value, which keeps later values in their subgroups."""
    if len(body) < 2 or not _holds_values(grid, place, body):
        return body
    gaps = body[0] + np.flatnonzero(~occupied[body[0] : body[-1]])
    double_spaced = len(body) > 2 and (np.diff(body) > 1).all()
    if len(gaps) == 0 or double_spaced:
        return body
    notes.warnings.append(f"An empty row between values counts as a missing value: {_row_list(grid, gaps)}.")
    return np.union1d(body, gaps)


def _holds_values(grid: Grid, place: int, body: Indices) -> bool:
    return bool(Head(_rows([grid.columns[place]], body[:_HEAD_ROWS])).typed)


def _row_list(grid: Grid, indices: Indices) -> str:
    shown = [f"{index + grid.first_row:,}" for index in indices[:5]]
    more = [f"{len(indices) - 5:,} more"] if len(indices) > 5 else []
    return f"{'row' if len(indices) == 1 else 'rows'} {listed(shown + more)}"
