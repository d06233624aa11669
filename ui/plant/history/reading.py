"""From a table to the records of an import."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import isnan
from typing import Any

from calib.history import failed_by_word
from calib.history.verdicts import adjusted_by_word
from qcore import InputError, parse_duration
from qcore.store.history import HistoryRecord
from qcore.store.rows import in_bulk
from qcore.store.schema import Point
from qcore.tables import Table
from qcore.words import listed, plural, quoted
from ui.analyses.calibration import records as known
from ui.analyses.calibration.records import HistoryColumns
from ui.options import option
from ui.plant.history import columns as names
from ui.plant.register.forms import POINT_HEADINGS


class ImportOptions(HistoryColumns):
    family: str = option("Family, where the file gives none", "The family for new instruments that lack one.", "")


@dataclass(frozen=True)
class Incoming:
    """Records on their way in. `place` gives the file and row of the record at an index."""

    source: str
    records: list[HistoryRecord]
    place: Callable[[int], str]
    family_intervals: dict[str, float]
    warnings: tuple[str, ...]
    guesses: tuple[str, ...] = ()


@in_bulk()
def read_records(table: Table, options: ImportOptions | None = None) -> Incoming:
    """A record to a row, or to the rows that give one verification's points."""
    if not len(table):
        raise InputError(f"{table.name} has no records. A history needs a row for each verification.")
    reader = _Reader(table, options or ImportOptions())
    records = reader.records()
    reader.add_details(records)
    spans = zip(records, reader.durations(names.FAMILY_INTERVAL), strict=True)
    intervals = {record.family: hours for record, hours in spans if hours and record.family}
    rows = reader.gather_points(records)
    kept = [records[row] for row in rows]
    warnings = (*table.warnings, *reader.doubts(kept))

    def place(index: int) -> str:
        return f"{table.name}, row {table.row_number(rows[index])}"

    return Incoming(table.name, kept, place, intervals, warnings, table.guesses)


class _Reader:
    def __init__(self, table: Table, options: ImportOptions) -> None:
        self.table, self.options = table, options
        chosen = {name: value for name, value in options if name.endswith("_column") and value}
        self.columns = known.columns_found(table) | {name: table.find(value) for name, value in chosen.items()}
        self.used = set(self.columns.values())

    def records(self) -> list[HistoryRecord]:
        table, options = self.table, self.options
        instrument = self._required("instrument_column", "names the instrument")
        table.texts(instrument, required=True)
        dates = table.dates(self._required("date_column", "holds the date"), required=True)
        columns = (
            self._texts(instrument),
            dates.astype("datetime64[D]").tolist(),
            _verdicts(known.failed_in(table, options).tolist()),
            self._as_left(),
            self._adjusted(),
            *(self._texts(self._claim(headings)) for headings in names.VERIFICATION_TEXTS.values()),
            [family or options.family for family in self._texts(self.columns.get("family_column"))],
            [names.split_codes(text) if text else () for text in self._texts(self._claim(names.STANDARDS))],
        )
        return [HistoryRecord(*cells) for cells in zip(*columns, strict=True)]

    def add_details(self, records: Sequence[HistoryRecord]) -> None:
        """Only the latest row with the same details keeps them, since checking every copy takes seconds."""
        found = {name: self._claim(headings) for name, headings in names.INSTRUMENT_TEXTS.items()}
        columns: dict[str, list[Any]] = {name: self._texts(column) for name, column in found.items() if column}
        if column := self._claim((names.IS_STANDARD,)):
            columns["is_standard"] = self.table.flags(column).tolist()
        columns["interval_hours"] = self.durations(names.OWN_INTERVAL)
        latest: dict[tuple[str, tuple[Any, ...]], HistoryRecord] = {}
        for record, cells in zip(records, zip(*columns.values(), strict=True), strict=True):
            if latest.setdefault((record.instrument, cells), record).date < record.date:
                latest[record.instrument, cells] = record
        for (_, cells), record in latest.items():
            record.details = dict(zip(columns, cells, strict=True))

    def gather_points(self, records: Sequence[HistoryRecord]) -> Sequence[int]:
        """Give each verification's first row the points of all its rows, and return the rows that remain."""
        if not self.table.find_any(POINT_HEADINGS["as_found"], POINT_HEADINGS["as_left"]):
            return range(len(records))
        found = {name: column for name, heading in POINT_HEADINGS.items() if (column := self._claim((heading,)))}
        columns = [self._texts(c) if name in ("label", "unit") else self._numbers(c) for name, c in found.items()]
        rows, points = [], dict[tuple[Any, ...], tuple[HistoryRecord, list[Point]]]()
        for row, (record, cells) in enumerate(zip(records, zip(*columns, strict=True), strict=True)):
            given = {name: cell for name, cell in zip(found, cells, strict=True) if cell not in (None, "")}
            key = (record.instrument, record.date, record.as_found, record.as_left, record.certificate)
            if not given or key not in points:
                rows.append(row)
            if given:
                first, own = points.setdefault(key, (record, []))
                first.details = first.details or record.details
                own.append(Point(**given))
        for record, own in points.values():
            record.points = tuple(own)
        return rows

    def durations(self, heading: str) -> list[float | None]:
        """A bare number is refused: in an interval column it is more likely months than hours."""
        column = self._claim((heading,))
        texts, hours = self._texts(column), dict[str, float | None]({"": None})
        for row, text in enumerate(texts):
            try:
                if text not in hours and not text[-1].isalpha():
                    raise InputError(f"{quoted(text)} has no unit. Write it like 12mo, 26w or 2y.")
                if text not in hours:
                    hours[text] = parse_duration(text)
            except InputError as error:
                raise self.table.error(row, column, error.message) from None
        return [hours[text] for text in texts]

    def doubts(self, records: Sequence[HistoryRecord]) -> list[str]:
        judged = "result_column" not in self.columns or self.options.error_column or self.options.tolerance
        errors = {self.table.find_any(*known.ERROR), self.table.find_any(*known.TOLERANCE)} if judged else set()
        unread = [quoted(column) for column in self.table.columns if column not in self.used | errors]
        blank = sum(record.as_found == "unknown" for record in records)
        doubts = {
            f"Columns not imported: {listed(unread, most=10)}.": unread,
            f"With no as-found result, and kept as unknown, never as a pass: {plural(blank, 'verification')}.": blank,
        }
        return [doubt for doubt, applies in doubts.items() if applies]

    def _required(self, name: str, role: str) -> str:
        return known.required_column(self.table, self.columns.get(name), (), name, role)

    def _claim(self, headings: Sequence[str]) -> str | None:
        column = self.table.find_any(*headings)
        self.used.add(column or "")
        return column

    def _texts(self, column: str | None) -> list[str]:
        """As written: `Table.texts` would tidy a note's spacing, and an export would not read back the same."""
        return [""] * len(self.table) if column is None else list(map(names.unguarded, self._cells[column]))

    @cached_property
    def _cells(self) -> dict[str, list[str]]:
        return self.table.preview(len(self.table))

    def _numbers(self, column: str) -> list[Any]:
        return [None if isnan(value) else value for value in self.table.numbers(column).tolist()]

    def _as_left(self) -> list[str]:
        column = self.table.find_any(*names.AS_LEFT)
        if column is None or self.table.kind(column) == "number":
            return ["unknown"] * len(self.table)
        self.used.add(column)
        words: dict[str, Any] = {"pass_word": self.options.pass_word, "fail_word": self.options.fail_word}
        try:
            return _verdicts(failed_by_word(self.table.texts(column), **words).tolist())
        except InputError as error:
            raise known.located(self.table, column, error) from None

    def _adjusted(self) -> list[bool | None]:
        if (column := self.columns.get("adjusted_column")) is None:
            return [None] * len(self.table)
        words = self.table.texts(column)
        try:
            return [flag if word else None for word, flag in zip(words, adjusted_by_word(words).tolist(), strict=True)]
        except InputError as error:
            raise known.located(self.table, column, error) from None


def _verdicts(failed: Sequence[float]) -> list[str]:
    return ["fail" if flag == 1 else "pass" if flag == 0 else "unknown" for flag in failed]
