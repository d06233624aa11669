"""A Q-DAS file (.dfq, or .dfd with .dfx) as a table: a column for each characteristic of one part."""

import math
import re
from collections import Counter
from decimal import Decimal
from functools import lru_cache
from itertools import zip_longest

import numpy as np

from qcore.errors import InputError
from qcore.tables import limits
from qcore.tables.contents import ColumnSpec, Contents, Notes
from qcore.tables.dates import read_day
from qcore.tables.dfq_keys import (
    ATTRIBUTE,
    BATCH,
    DATE,
    DEFECTS,
    LINE,
    SAMPLE_SIZE,
    VALUE,
    Characteristic,
    Keys,
    TransferFile,
)
from qcore.tables.names import find_sheet, unique_names
from qcore.tables.values import cells_of
from qcore.words import listed, plural, quoted

_OPENING = re.compile(rb"\s*K[0-9]{4}(/[0-9]+)*[ \t\r\n]")
_DESCRIPTION = re.compile(rb"(^|[\r\n])K(0100|200[12])(/[0-9]+)? [^\r\n]")
_VALUES_ALONE = re.compile(rb"\s*(K00[0-9]{2}/[0-9]+ |K0001 |[-+0-9.,eE ]+[\x0f\x14])")
_NUMBER = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][-+]?[0-9]{1,4})?")
_STAMP = re.compile(r"([0-9]{1,4}([-./])[0-9]{1,2}\2[0-9]{1,4})(?:[/ T]+([0-9].*))?")
_ORDERS = {".": "dmy", "/": "mdy", "-": "ymd"}
_EMPTY_PLACE, _FILLER, _NATURAL_BOUND = "255", "256", "2"
_DETAILS = {
    DATE: "Date",
    BATCH: "Batch",
    80: "Subgroup",
    81: "Position in subgroup",
    14: "Piece",
    53: "Order",
    7: "Cavity",
    8: "Operator",
    10: "Machine",
    11: "Process parameter",
    12: "Gauge",
    5: "Events",
    9: "Text",
}
_CATALOGUED = (5, 7, 8, 10, 12)  # 0 stands for no entry

Column = tuple[str, list[float] | list[str]]


def is_dfq(data: bytes) -> bool:
    return bool(_VALUES_ALONE.match(data[:4096]) or (_OPENING.match(data) and _DESCRIPTION.search(data)))


def read_dfq(data: bytes, part: str | None, notes: Notes, values: bytes = b"") -> Contents:
    """The table of one part, by default the first that has values. `values` is the .dfx file of a pair."""
    if not _DESCRIPTION.search(data):
        raise InputError(
            "These are Q-DAS values without their description. Keep the .dfd file of the same name in the "
            "same folder, or export one .dfq file."
        )
    file = TransferFile(data.decode(), values.decode())
    notes.guesses.append("Q-DAS transfer format")
    if file.declared not in (None, len(file.characteristics)):
        notes.warnings.append(
            f"The file announces {file.declared:,} characteristics but holds {len(file.characteristics):,}."
        )
    parts = _parts(file)
    measured = [name for name, members in parts.items() if any(member.values for member in members)]
    if not measured:
        raise InputError("This Q-DAS file holds no values. If they are in a .dfx file, keep it in the same folder.")
    name = measured[0] if part is None else find_sheet(tuple(parts), part)
    if part is None and len(measured) > 1:
        notes.warnings.append(
            f"The file holds {len(measured):,} parts, and {quoted(name)} was read. `sheet` picks another."
        )
    return _contents(file, parts[name], tuple(parts), notes)


def _parts(file: TransferFile) -> dict[str, list[Characteristic]]:
    members: dict[int, list[Characteristic]] = {}
    for _, characteristic in sorted(file.characteristics.items()):
        members.setdefault(characteristic.part, []).append(characteristic)
    keys = {part: file.parts[0] | file.parts[part] for part in members}
    names = [f"{keys[part].get(1001, '')} {keys[part].get(1002, '')}".strip() or f"Part {part}" for part in members]
    return dict(zip(unique_names(names, Notes()), members.values(), strict=True))


def _contents(file: TransferFile, members: list[Characteristic], parts: tuple[str, ...], notes: Notes) -> Contents:
    names = _names(file, members, notes)
    series = [[value for value in member.values if value.get(ATTRIBUTE) != _FILLER] for member in members]
    length = max(map(len, series))
    limits.check_shape(length, len(members), limits.MOST_SHEET_CELLS)
    measured: list[Column] = []
    extra: list[Column] = []
    specs = {}
    for name, member, values in zip(names, members, series, strict=True):
        counted = file.is_counted(member)
        measured.append((name, _readings(values, DEFECTS if counted else VALUE)))
        if counted:
            extra.append((f"{name}: sample size", [size / 1000 for size in _readings(values, SAMPLE_SIZE)]))
        extra += _excluded(name, values, DEFECTS if counted else VALUE, notes)
        specs[name] = ColumnSpec() if counted else _spec(file, member, name, notes)
    columns: list[Column] = [*measured, *extra, *_details(names, series)]
    limits.check_shape(length, len(columns), limits.MOST_SHEET_CELLS)
    cells = [cells_of([*values, *[None] * (length - len(values))]) for _, values in columns]
    lines = [min(int(value[LINE]) for value in row if value) for row in zip_longest(*series)]
    titles = unique_names([title for title, _ in columns], Notes())
    return Contents(dict(zip(titles, cells, strict=True)), np.array(lines, np.int64), notes, sheets=parts, specs=specs)


def _names(file: TransferFile, members: list[Characteristic], notes: Notes) -> list[str]:
    """Each characteristic's name, after its number where names alone would clash."""
    numbers = [file.describe(member, 2001) for member in members]
    names = [file.describe(member, 2002) for member in members]
    counts = Counter(names)
    for place, (number, name) in enumerate(zip(numbers, names, strict=True)):
        if not name:
            names[place] = f"Characteristic {number or place + 1}"
        elif counts[name] > 1:
            names[place] = f"{number or place + 1} {name}"
    return unique_names(names, notes)


def _is_valid(value: Keys) -> bool:
    return not value.get(ATTRIBUTE, "").strip("0")


def _readings(values: list[Keys], key: int) -> list[float]:
    readings = []
    for value in values:
        text = value.get(key, "") if _is_valid(value) else ""
        reading = float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else math.nan
        if text and not math.isfinite(reading):
            raise InputError(f"Line {int(value[LINE]):,} has {quoted(text)} where a measured value belongs.")
        readings.append(reading)
    return readings


def _excluded(name: str, values: list[Keys], key: int, notes: Notes) -> list[Column]:
    """Values marked invalid or implausible stay in sight, in a column of text beside the readings."""
    texts = [
        ""
        if _is_valid(value) or value[ATTRIBUTE] == _EMPTY_PLACE
        else f"{value.get(key, '')} (attribute {value[ATTRIBUTE]})"
        for value in values
    ]
    if not (count := sum(map(bool, texts))):
        return []
    title = f"{name}: excluded"
    notes.warnings.append(
        f"Left out of {quoted(name)}: {plural(count, 'value')} marked invalid. See column {quoted(title)}."
    )
    return [(title, texts)]


def _details(names: list[str], series: list[list[Keys]]) -> list[Column]:
    """Dates, batches and the like: one column where the characteristics agree, otherwise one for each."""
    present = {key for values in series for value in values for key in value}
    columns: list[Column] = []
    for key, title in _DETAILS.items():
        if key not in present:
            continue
        each = [[_detail(key, value.get(key, "")) for value in values] for values in series]
        rows = [[text for text in row if text] for row in zip_longest(*each)]
        # A machine stamps the characteristics of one piece seconds apart, so the same day counts as agreeing.
        compared = slice(10 if key == DATE else None)
        if any(text[compared] != row[0][compared] for row in rows for text in row):
            columns += [
                (f"{name}: {title.lower()}", texts) for name, texts in zip(names, each, strict=True) if any(texts)
            ]
        elif any(rows):
            columns.append((title, [row[0] if row else "" for row in rows]))
    return columns


@lru_cache(maxsize=4096)
def _detail(key: int, text: str) -> str:
    if key == DATE and text:
        found = _STAMP.fullmatch(text)
        day = found and read_day(found[1], _ORDERS[found[2]])
        # The question mark keeps an impossible date from being read in some other order.
        return f"{day} {found[3] or ''}".strip() if found and day else f"{text} (?)"
    if key == BATCH:
        return text.removeprefix("#")
    return "" if key in _CATALOGUED and text == "0" else text


def _spec(file: TransferFile, member: Characteristic, name: str, notes: Notes) -> ColumnSpec:
    texts = {key: file.describe(member, key) for key in (2100, 2101, 2110, 2111, 2112, 2113, 8500)}
    figures = {key: Decimal(text.replace(",", ".")) for key, text in texts.items() if _NUMBER.fullmatch(text)}
    figures = {key: figure for key, figure in figures.items() if math.isfinite(figure)}
    if unread := [f"K{key} {quoted(text)}" for key, text in texts.items() if text and key not in figures]:
        notes.warnings.append(f"Not a number in the description of {quoted(name)}, and so ignored: {listed(unread)}.")
    lsl = None if file.describe(member, 2120) == _NATURAL_BOUND else _limit(figures, 2110, 2112)
    usl = None if file.describe(member, 2121) == _NATURAL_BOUND else _limit(figures, 2111, 2113)
    if lsl is not None and usl is not None and lsl >= usl:
        notes.warnings.append(
            f"The limits of {quoted(name)}, {lsl:g} and {usl:g}, leave no tolerance and were ignored."
        )
        lsl = usl = None
    target, size = figures.get(2100, figures.get(2101)), figures.get(8500, 0)
    fixed_subgroups = size >= 1 and size == int(size) and file.describe(member, 8501) != "1"
    return ColumnSpec(
        unit=file.describe(member, 2142) or None,
        lsl=lsl,
        usl=usl,
        target=None if target is None else float(target),
        subgroup_size=int(size) if fixed_subgroups else None,
    )


def _limit(figures: dict[int, Decimal], limit_key: int, offset_key: int) -> float | None:
    if limit_key in figures:
        return float(figures[limit_key])
    return float(figures[2101] + figures[offset_key]) if {2101, offset_key} <= figures.keys() else None
