"""A column of numbers as people write them, with its decimal mark settled from the whole column."""

import re
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from qcore.tables import arrow
from qcore.tables.arrow import Mask
from qcore.tables.contents import Cells, Contents, Converted, Notes
from qcore.tables.patterns import GROUP_SPACE, NUMBER, SIGN, UNIT, cell_kind, number_pattern
from qcore.words import quoted

_MARKS = {"point": ".", "comma": ","}
_OTHER = {"point": "comma", "comma": "point"}
_NOT_A_NUMBER = "{} is not a number. Correct it, or leave the cell empty."


@dataclass(frozen=True)
class _Clues:
    """What the cells of one column show about a mark."""

    decimal: Mask  # 24,95 or 1.234,5 or 1.234.567: the comma is the decimal mark
    grouped: Mask  # those of them that have the other mark between thousands
    either: Mask  # 24,947


def read_numbers(contents: Contents, name: str, skip: Mask) -> Converted:
    """Floats, with NaN for empty cells and for those in `skip`."""
    cells, notes = contents.columns[name], Notes()
    values = np.full(len(skip), np.nan)
    if cells.typed is not None:
        values[cells.typed] = _cast(arrow.where(cells.text, cells.typed))
    written = cells.written & ~skip
    text = _without_unit(arrow.where(cells.text, written), name, notes)
    values[written], doubtful, spelling = _read(text, contents, name, notes)
    unsettled = np.zeros(len(skip), bool)
    unsettled[written] = doubtful
    bad = cells.filled & ~skip & ~np.isfinite(values) & ~unsettled
    advice = "Set `decimal` to point or comma, whichever marks the decimals in this file."
    faults = [(bad, _NOT_A_NUMBER), (unsettled, f"{{}} could hold decimals or thousands. {advice}")]
    if name in contents.decimals:
        faults[0] = (bad, f"{{}} is not a number with a decimal {spelling}. Correct it, or change `decimal`.")
    return Converted(values, faults, notes, spelling)


def loose_numbers(cells: Cells) -> NDArray[np.float64]:
    """Floats, with NaN for any other cell and no word of doubts: for telling what kind of row a cell is in."""
    return read_numbers(Contents({"": cells}, np.arange(len(cells.text))), "", ~cells.filled).values


def _read(text: pa.Array, contents: Contents, name: str, notes: Notes) -> tuple[NDArray[np.float64], Mask, str | None]:
    """The values, the cells whose mark cannot be settled, and the decimal mark."""
    nowhere = np.zeros(len(text), bool)
    if given := contents.decimals.get(name):
        return _parse(text, given), nowhere, given
    present = [spelling for spelling, mark in _MARKS.items() if arrow.holds(text, mark)]
    if not present:
        return _parse(text, "point"), nowhere, None
    if len(present) == 1 and (values := _plain_decimals(text, present[0], contents, name, notes)) is not None:
        return values, nowhere, present[0]
    clues = {spelling: _clues(text, spelling) for spelling in _MARKS}
    if any(clue.decimal.any() for clue in clues.values()):
        return _by_majority(text, clues, name, notes)
    either = {spelling: clue.either for spelling, clue in clues.items() if clue.either.any()}
    if len(either) == 2:
        return _parse(text, "point"), min(either.values(), key=np.count_nonzero), None
    if not either:
        return _parse(text, "point"), nowhere, None
    ((mark, marked),) = either.items()
    spelling = _from_the_file(mark, contents, name)
    if spelling is None:
        return _parse(text, "point"), marked, None
    values = _parse(text, spelling)
    doubtful = _is_doubtful(text, values, marked, mark, contents, name)
    _report(text[int(marked.argmax())].as_py(), mark, spelling, doubtful, name, notes)
    return values, nowhere, spelling


def _plain_decimals(
    text: pa.Array, mark: str, contents: Contents, name: str, notes: Notes
) -> NDArray[np.float64] | None:
    """The quick way for the usual column: one mark, which its first cells or the file show to be decimal."""
    first = _clues(text[:1000], mark)
    if first.decimal.any():
        values = _plain(text, mark)
        if values is not None and mark == "comma":
            notes.guesses.append("decimal comma")
        return values
    if not first.either.all() or _from_the_file(mark, contents, name) != mark:
        return None
    values = _plain(text, mark)
    if values is None or _is_doubtful(text[:1000], values[:1000], first.either, mark, contents, name):
        return None
    _report(text[0].as_py(), mark, mark, False, name, notes)
    return values


def _clues(text: pa.Array, spelling: str) -> _Clues:
    mark, other = _MARKS[spelling], _MARKS[_OTHER[spelling]]
    fits = arrow.matches(text, number_pattern(mark, other))
    decimal = fits & ~arrow.matches(text, number_pattern(other, mark))
    grouped = decimal & arrow.to_numpy(pc.match_substring(text, other), bool)
    return _Clues(decimal, grouped, arrow.matches(text, f"{SIGN}[1-9][0-9]{{0,2}}[{mark}][0-9]{{3}}"))


def _by_majority(
    text: pa.Array, clues: dict[str, _Clues], name: str, notes: Notes
) -> tuple[NDArray[np.float64], Mask, str | None]:
    spelling = max(clues, key=lambda mark: np.count_nonzero(clues[mark].decimal))
    usual, odd = clues[spelling], clues[_OTHER[spelling]]
    values = _parse(text, spelling)
    if spelling == "comma":
        notes.guesses.append("decimal comma")
    if odd.decimal.any():
        values[odd.decimal] = _parse(arrow.where(text, odd.decimal), _OTHER[spelling])
        notes.warnings.append(
            f"Column {quoted(name)} has both decimal points and decimal commas. Both were read as decimals."
        )
        return values, odd.either | (usual.either & odd.grouped.any()), None
    # Among decimal commas, 24.951 may be a slip of the finger. It is thousands only where others are grouped too.
    doubtful = odd.either & ~usual.grouped.any()
    return values, doubtful, None if doubtful.any() else spelling


def _from_the_file(mark: str, contents: Contents, name: str) -> str | None:
    """The decimal mark for a column in which every `mark` has three digits after it."""
    if mark == "point":
        return (
            "comma"
            if _shown_elsewhere("comma", contents, name) and not _shown_elsewhere("point", contents, name)
            else "point"
        )
    if contents.lone_comma == "decimal" or _shown_elsewhere("comma", contents, name):
        return "comma"
    if _shown_elsewhere("point", contents, name):
        return "point"
    return None if contents.lone_comma == "unknown" else "comma"


def _shown_elsewhere(spelling: str, contents: Contents, name: str) -> bool:
    return any(other != name for other in _columns_showing(spelling, contents))


def _columns_showing(spelling: str, contents: Contents) -> list[str]:
    if spelling not in contents.decimal_clues:
        contents.decimal_clues[spelling] = [name for name, cells in contents.columns.items() if _shows(cells, spelling)]
    return contents.decimal_clues[spelling]


def _shows(cells: Cells, spelling: str) -> bool:
    if not arrow.holds(cells.text, _MARKS[spelling]) or not arrow.matches(cells.sample, NUMBER).mean() > 0.8:
        return False
    text = arrow.where(cells.text, cells.written)
    return bool(_clues(text[:1000], spelling).decimal.any() or _clues(text, spelling).decimal.any())


def _is_doubtful(
    text: pa.Array, values: NDArray[np.float64], marked: Mask, mark: str, contents: Contents, name: str
) -> bool:
    """Whether anything speaks against reading `mark` as a decimal mark."""
    if _shown_elsewhere(_OTHER[mark], contents, name):
        return True
    whole = np.abs(values[~marked & np.isfinite(values)])
    # A fixed count of decimals would show in every cell, and a loose one would drop the zeros of 2.500.
    padded = arrow.matches(arrow.where(text, marked), ".*0")
    looks_whole = (len(whole) and padded.all()) or (values[marked] % 1 == 0).all()
    if looks_whole and not _shown_elsewhere(mark, contents, name):
        return True
    if len(whole) and np.median(whole) / 30 > np.median(np.abs(values[marked])):
        return True
    return mark == "comma" and contents.lone_comma != "decimal" and not _shown_elsewhere(mark, contents, name)


def _report(example: str, mark: str, spelling: str, doubtful: bool, name: str, notes: Notes) -> None:
    meaning = "a decimal mark" if mark == spelling else "a thousands mark"
    notes.guesses.append(f"the {mark} in {example} is {meaning}")
    if doubtful:
        notes.warnings.append(
            f"In column {quoted(name)}, the {mark} in {example} was read as {meaning}. "
            f"If that is wrong, set `decimal` to {_OTHER[spelling]}."
        )


def _without_unit(text: pa.Array, name: str, notes: Notes) -> pa.Array:
    """Take off a unit that stands after the first number. A cell with any other unit stays a bad cell."""
    first = text[0].as_py() if len(text) else ""
    found = cell_kind(first) == "number" and re.fullmatch(f"{NUMBER}[ \u00a0]?({UNIT})", first)
    if not found:
        return text
    # Beside 5%, a bare 0.04 may be a fraction.
    if found[1] == "%" and not arrow.matches(text, ".*%|[0.,]+").all():
        return text
    notes.warnings.append(
        f"The unit {quoted(found[1])} after the numbers in column {quoted(name)} was left off, not converted."
    )
    return pc.replace_substring_regex(text, f"([0-9])[ \u00a0]?{found[1]}$", r"\1")


def _parse(text: pa.Array, spelling: str) -> NDArray[np.float64]:
    """Floats, with NaN for whatever is not a number with this decimal mark."""
    if (plain := _plain(text, spelling)) is not None:
        return plain
    mark, other = _MARKS[spelling], _MARKS[_OTHER[spelling]]
    good = arrow.matches(text, number_pattern(mark, other))
    digits = pc.replace_substring_regex(arrow.where(text, good), f"{GROUP_SPACE}|[{other}]", "")
    digits = pc.replace_substring(pc.replace_substring_regex(digits, "[−–]", "-"), ",", ".")
    values = np.full(len(text), np.nan)
    values[good] = _cast(digits)
    return values


def _plain(text: pa.Array, spelling: str) -> NDArray[np.float64] | None:
    if spelling == "comma":
        if arrow.holds(text, "."):
            return None
        text = arrow.swapped(text, ",", ".")
    try:
        return _cast(text).copy()
    except pa.ArrowInvalid:
        return None


def _cast(text: pa.Array) -> NDArray[np.float64]:
    return arrow.to_numpy(text.cast(pa.float64()), np.float64)
