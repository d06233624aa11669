"""New subgroups, as an operator types them or a file holds them."""

import datetime as dt
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from qcore import InputError
from qcore.numerals import parse_number
from qcore.store.schema import Characteristic
from qcore.store.subgroups import NewSubgroup, Sample
from qcore.tables import Table
from qcore.words import number, plural, quoted
from spc.charts.kinds import KINDS
from spc.charts.series import Series, make_series
from spc.charts.subgroups import gather
from ui.analyses.process.columns import names_of, propose_columns, readings_of, sizes_of, spec_of
from ui.options import parse_readings
from ui.plant.processes.forms import FileLayout

# So many readings in the same order do not recur by chance.
_TELLING_OVERLAP = 10
# Anywhere in a long chart of coarse readings, it takes more of them, and some variety.
_TELLING_REPEAT, _TELLING_VARIETY = 20, 4


@dataclass(frozen=True)
class Entries:
    subgroups: Sequence[NewSubgroup]
    warnings: tuple[str, ...] = ()

    @property
    def dated(self) -> bool:
        return all(group.taken_at for group in self.subgroups)


def typed_subgroup(characteristic: Characteristic, values: str, *, size: str = "", label: str = "") -> Entries:
    """Readings apart by spaces or semicolons, in which a comma is the decimal mark; or one count and its `size`."""
    if KINDS[characteristic.chart].counts:
        amount = parse_number(size) if size.strip() else _usual_amount(characteristic)
        if characteristic.chart == "c" and amount not in (None, 1):
            raise InputError("A c chart counts defects on equal amounts. Leave out `size`.")
        if len(values.split()) != 1:
            raise InputError("Type one count.")
        count = parse_number(values)
        _series(characteristic, [count], sizes=amount, with_row=False)
        return Entries([NewSubgroup([count], label, size=amount)])
    if size.strip():
        raise InputError("`size` is for counts. Type the readings alone.")
    if joined := re.search(r"[^\s;]*[.,][^\s;]*,\d[^\s;]*", values):
        raise InputError(f"{quoted(joined[0])} is not one reading. Put a space between readings.")
    readings, usual = parse_readings(values), usual_size(characteristic)
    if not readings:
        raise InputError("Type the readings, with a space between them.")
    if len(readings) > usual:
        raise InputError(f"That is {len(readings)} readings, and a subgroup has {usual}. Check for a stray space.")
    _series(characteristic, readings, with_row=False)
    short = (f"The subgroup has only {len(readings)} of its {usual} readings.",) if len(readings) < usual else ()
    return Entries([NewSubgroup(readings, label)], short)


def usual_size(characteristic: Characteristic) -> int:
    return characteristic.subgroup_size or 1


def propose_layout(characteristic: Characteristic, table: Table) -> dict[str, Any]:
    """The columns that a person would pick. One named as the characteristic is comes first."""
    counts = KINDS[characteristic.chart].counts is not None
    own = table.find_any(characteristic.name)
    proposed = propose_columns(table, {"value": [own] if own else []}, counts=counts)
    if own:
        proposed["value"] = [own]
    elif len(table.specs) > 1:
        proposed.pop("value", None)
    grouped = counts or usual_size(characteristic) > 1
    return {
        "value": proposed.get("value", []),
        "subgroup": proposed["subgroup"] if grouped else None,
        "size": proposed.get("size"),
        "date_column": next((column for column in table.columns if table.kind(column) == "date"), None),
    }


def file_subgroups(characteristic: Characteristic, table: Table, layout: FileLayout) -> Entries:
    _check_unit(characteristic, table, layout.value)
    counts = KINDS[characteristic.chart].counts
    readings = readings_of(table, layout.value, counts)
    arranged: dict[str, Any] = {"subgroups": names_of(table, layout.subgroup)}
    if (sizes := sizes_of(table, layout, counts)) is not None:
        arranged["sizes"] = sizes
    elif counts and not layout.subgroup:
        arranged["sizes"] = _usual_amount(characteristic)
    elif counts:
        one_row_each = len(set(arranged["subgroups"])) == len(table)
        arranged["sizes"] = _usual_amount(characteristic) if one_row_each else None
    elif not layout.subgroup and readings.ndim == 1:
        arranged["subgroup_size"] = usual_size(characteristic)
    try:
        series = _series(characteristic, readings, **arranged)
    except InputError as error:
        raise error if error.index is None else table.error(error.index, None, error.message) from None
    entries = subgroups_of(series, counts is not None, _labels(series, table, layout), _moments(series, table, layout))
    return replace(entries, warnings=(*table.warnings, *entries.warnings, *_size_doubts(characteristic, series)))


def subgroups_of(series: Series, counts: bool, labels: Sequence[str], moments: Sequence[dt.datetime | None]) -> Entries:
    if counts:
        values = series.points.values[:, None].tolist()
    else:
        groups = gather(series.readings, series.grouping)
        values = [part.tolist() for part in np.split(groups.readings, np.cumsum(groups.sizes)[:-1])]
    found, skipped = [], 0
    for own, label, moment, size in zip(values, labels, moments, series.sizes.tolist(), strict=True):
        if size:
            found.append(NewSubgroup(own, str(label), moment, size if counts else None, skipped=skipped))
        skipped = 0 if size else skipped + 1
    missing = (f"{plural(series.missing, 'empty cell was', 'empty cells were')} left out.",) if series.missing else ()
    return Entries(found, (*series.grouping.warnings, *missing))


def not_yet_stored(entries: Entries, stored: Sequence[Sample]) -> Entries:
    """Drop what an earlier copy of the file brought: machines add rows to the file that they wrote before."""
    incoming, dated = list(entries.subgroups), entries.dated
    prints, known = [_fingerprint(group, dated) for group in incoming], [_fingerprint(group, dated) for group in stored]
    if dated or all(group.label and len(group.values) > 1 for group in incoming):
        known_set = set(known)
        is_known = [fingerprint in known_set for fingerprint in prints]
    else:
        overlap = _overlap(known, prints)
        telling = sum(len(group.values) for group in incoming[:overlap]) >= _TELLING_OVERLAP
        is_known = [telling and place < overlap for place in range(len(prints))]
    if not any(is_known):
        return entries
    # In a file that has grown, an unknown row among the known ones was corrected or voided here since.
    grown_from = len(is_known) - is_known[::-1].index(True) if is_known[0] else 0
    new = [group for group, seen in zip(incoming[grown_from:], is_known[grown_from:], strict=True) if not seen]
    notes = [f"{plural(sum(is_known), 'subgroup of the file is', 'subgroups of the file are')} stored already."]
    if changed := len(incoming) - len(new) - sum(is_known):
        notes.append(f"{plural(changed, 'earlier subgroup')} in the file did not match those stored, and stayed out.")
    return Entries(new, (*entries.warnings, *notes))


def starts_as_stored(entries: Entries, stored: Sequence[Sample]) -> int | None:
    """The number of a stored subgroup from which the first of these repeat the chart, if they do."""
    start, values = [], list[float]()
    for group in entries.subgroups:
        start.append(_fingerprint(group, dated=False))
        values += group.values
        if len(values) >= _TELLING_REPEAT and len(set(values)) >= _TELLING_VARIETY:
            known = [_fingerprint(sample, dated=False) for sample in stored]
            places = (place for place, first in enumerate(known) if first == start[0])
            return next((stored[at].number for at in places if known[at : at + len(start)] == start), None)
    return None


def _fingerprint(group: NewSubgroup | Sample, dated: bool) -> tuple[Any, ...]:
    return group.label, group.taken_at if dated else None, tuple(group.values), group.size


def _overlap(stored: Sequence[Any], incoming: Sequence[Any]) -> int:
    """The length of the longest start of `incoming` with which `stored` ends."""
    for start in range(max(len(stored) - len(incoming), 0), len(stored)):
        if all(stored[place] == incoming[place - start] for place in range(start, len(stored))):
            return len(stored) - start
    return 0


def _usual_amount(characteristic: Characteristic) -> float | None:
    if characteristic.chart != "c" and characteristic.subgroup_size is None:
        raise InputError("Give the amount inspected as `size`.")
    return characteristic.subgroup_size


def _series(characteristic: Characteristic, values: Any, *, with_row: bool = True, **arranged: Any) -> Series:
    """The values checked and grouped as the chart will take them."""
    layout = [arranged.get(name) for name in ("subgroups", "subgroup_size", "sizes")]
    try:
        return make_series(KINDS[characteristic.chart], values, *layout)
    except InputError as error:
        raise error if with_row else InputError(error.message) from None


def _check_unit(characteristic: Characteristic, table: Table, columns: Sequence[str]) -> None:
    unit = spec_of(table, columns).unit
    if unit and characteristic.unit and _unit_key(unit) != _unit_key(characteristic.unit):
        raise InputError(f"The file's values are in {quoted(unit)}, and the chart's in {quoted(characteristic.unit)}.")


def _unit_key(unit: str) -> str:
    return unit.casefold().replace("μ", "u").replace(" ", "")


def _labels(series: Series, table: Table, layout: FileLayout) -> Any:
    if layout.label:
        return series.per_point("label", table.texts(layout.label))
    return [""] * len(series) if series.grouping.names is None else series.grouping.names


def _moments(series: Series, table: Table, layout: FileLayout) -> list[dt.datetime | None]:
    """A file's times are those of the clock on this computer."""
    if layout.date_column is None:
        return [None] * len(series)
    dates = table.dates(layout.date_column)
    unusual = (dates < np.datetime64("1971-01-01")) | (dates > np.datetime64(dt.date.today() + dt.timedelta(days=2)))
    if unusual.any():
        row = int(unusual.argmax())
        raise table.error(
            row, layout.date_column, f"{dates[row].astype('datetime64[D]')} is in the future, or too long ago."
        )
    return [
        moment and moment.astimezone()
        for moment in series.per_point("date_column", dates).astype("datetime64[s]").tolist()
    ]


def _size_doubts(characteristic: Characteristic, series: Series) -> list[str]:
    typical = float(np.median(series.sizes[series.sizes > 0]))
    if KINDS[characteristic.chart].counts or typical == usual_size(characteristic):
        return []
    return [f"The file's subgroups have {number(typical)} readings, where {usual_size(characteristic)} are usual."]
