"""The register's verifications as a file that `import history` reads back."""

import csv
import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from qcore import InputError
from qcore.durations import spell_duration
from qcore.store import Store, history
from qcore.store.history import HistoryRecord
from qcore.store.rows import in_bulk
from qcore.store.schema import Family
from qcore.words import listed
from ui.plant.history import columns as names
from ui.plant.register.forms import POINT_HEADINGS

FORMATS = ("csv", "xlsx")
MOST_SHEET_ROWS = 1_048_575

_HEADINGS = (
    *("Instrument", "Family", "Date", "As found", names.AS_LEFT[0], "Adjusted", names.STANDARDS[0]),
    *(headings[0] for headings in (*names.VERIFICATION_TEXTS.values(), *names.INSTRUMENT_TEXTS.values())),
    *(names.IS_STANDARD, names.OWN_INTERVAL, names.FAMILY_INTERVAL),
)


@dataclass(frozen=True)
class Export:
    content: bytes
    verifications: int


@in_bulk()
def export_history(store: Store, format: str, *, family: Family | None = None, include_demo: bool = True) -> Export:
    """A row for each live verification, or for each of its points. Void records are left out."""
    if format not in FORMATS:
        raise InputError(f"A history is written to a file that ends in {listed((f'.{e}' for e in FORMATS), 'or')}.")
    with store.reading():
        records = history.export(store, family_id=family.id if family else None, include_demo=include_demo)
        intervals = {stored.name: stored.interval_hours for stored in store.all(Family)}
    with_points = any(record.points for record in records)
    headings = [*_HEADINGS, *(POINT_HEADINGS.values() if with_points else ())]
    rows = [row for record in records for row in _rows(record, intervals.get(record.family), with_points)]
    return Export((_csv if format == "csv" else _workbook)(headings, rows), len(records))


def _rows(record: HistoryRecord, family_interval: float | None, with_points: bool) -> Iterator[list[Any]]:
    details = record.details
    row = [
        record.instrument,
        record.family,
        record.date,
        *("" if verdict == "unknown" else verdict for verdict in (record.as_found, record.as_left)),
        {True: "yes", False: "no", None: ""}[record.adjusted],
        names.join_codes(record.standards),
        *(getattr(record, name) for name in names.VERIFICATION_TEXTS),
        *(details[name] for name in names.INSTRUMENT_TEXTS),
        "yes" if details["is_standard"] else "no",
        *(spell_duration(hours) if hours else "" for hours in (details["interval_hours"], family_interval)),
    ]
    for point in record.points or (None,):
        yield row + [getattr(point, name, None) for name in POINT_HEADINGS] if with_points else row


def _csv(headings: Sequence[str], rows: Sequence[list[Any]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(headings)
    writer.writerows([names.guarded(cell) if cell and isinstance(cell, str) else cell for cell in row] for row in rows)
    # Excel reads UTF-8 only after a byte-order mark.
    return text.getvalue().encode("utf-8-sig")


def _workbook(headings: Sequence[str], rows: Sequence[list[Any]]) -> bytes:
    import xlsxwriter

    from ui.reports.cells import is_date, write_cell

    if len(rows) > MOST_SHEET_ROWS:
        raise InputError(f"A sheet holds {MOST_SHEET_ROWS:,} rows, and this history has {len(rows):,}. Export CSV.")
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet, day = book.add_worksheet("History"), book.add_format({"num_format": "yyyy-mm-dd", "align": "left"})
        sheet.write_row(0, 0, headings, book.add_format({"bold": True}))
        sheet.set_column(0, len(headings) - 1, 17)
        sheet.freeze_panes(1, 1)
        for number, row in enumerate(rows, start=1):
            for column, cell in enumerate(row):
                if cell not in (None, ""):
                    write_cell(sheet, number, column, _sheet_cell(cell), day if is_date(cell) else None)
    return content.getvalue()


def _sheet_cell(cell: Any) -> Any:
    # A sheet's numbers keep 16 digits, so one that needs 17 goes as text.
    if isinstance(cell, float) and float(f"{cell:.16g}") != cell:
        return repr(cell)
    return names.guarded(cell, typed=True) if isinstance(cell, str) else cell
