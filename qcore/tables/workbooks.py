"""One sheet of an xlsx, xls or ods workbook as a grid of cells."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from qcore.errors import InputError
from qcore.tables import limits
from qcore.tables.contents import Contents, Grid, Notes
from qcore.tables.layout import lay_out
from qcore.tables.names import find_sheet
from qcore.tables.options import ReadOptions
from qcore.tables.packages import DAMAGED, LOCKED, vetted
from qcore.tables.patterns import is_value
from qcore.tables.values import cells_of
from qcore.tables.xls import check_xls
from qcore.words import quoted

_ZIP = b"PK\x03\x04"
_COMPOUND = b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND))


def read_workbook(data: bytes, options: ReadOptions) -> Contents:
    notes = Notes()
    if data.startswith(_ZIP):
        data = vetted(data)
    else:
        check_xls(data, notes)
    with _parsing():
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        worksheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        names = tuple(sheet.name for sheet in worksheets)
        if options.sheet is None:
            shown = [sheet.name for sheet in worksheets if sheet.visible == SheetVisibleEnum.Visible]
            sheet = _first_table(book, shown or names)
            notes.guesses.append(f"sheet {quoted(sheet.name)}" + (f", one of {len(names)}" if len(names) > 1 else ""))
        else:
            sheet = book.get_sheet_by_name(find_sheet(names, options.sheet))
        if sheet.start is None:
            raise InputError(f"Sheet {quoted(sheet.name)} is empty.")
        limits.check_shape(sheet.height, sheet.width, limits.MOST_SHEET_CELLS)
        rows = sheet.to_python()
    grid = Grid([cells_of(column) for column in zip(*rows, strict=True)], first_row=sheet.start[0] + 1)
    return replace(lay_out(grid, options, notes), sheets=names)


@contextmanager
def _parsing() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError:
        raise InputError(LOCKED) from None
    except BaseException:  # a panic in the parser's Rust code is not an Exception
        raise InputError(DAMAGED) from None


def _first_table(book: CalamineWorkbook, names: Sequence[str]) -> CalamineSheet:
    """The first sheet that holds a table, passing over a cover page or notes."""
    best, best_rank = None, 0
    for name in names:
        sheet = book.get_sheet_by_name(name)
        if (rank := _rank(sheet)) > best_rank:
            best, best_rank = sheet, rank
        if rank == 3:
            break
    if best is None:
        raise InputError("There is no data in it.")
    return best


def _rank(sheet: CalamineSheet) -> int:
    """0 for an empty sheet, 1 for lines of text, 2 for a small block, 3 for a table."""
    if sheet.start is None:
        return 0
    rows = [[str(cell).strip() for cell in row if cell != ""] for row in sheet.to_python(nrows=100)]
    tabular = sum(len(row) > 1 or any(map(is_value, row)) for row in rows if row and not row[0].endswith(":"))
    return 3 if tabular > 2 else 2 if tabular or sum(map(bool, rows)) > 10 else 1
