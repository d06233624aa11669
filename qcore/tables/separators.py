"""Which character parts the cells of a text table."""

import csv
import io
import re
from itertools import islice

from qcore.tables.arrow import BLANKS
from qcore.tables.contents import Notes
from qcore.tables.patterns import UNIT, cell_kind, is_value

_CANDIDATES = "\t;|,"  # the comma last, since it is also a decimal mark and punctuation
_SAMPLE_ROWS = 200
_COMMA_NUMBER = re.compile(r"[-+−]?\d[\d .\u00a0]*,\d+([eE][-+]?\d+)?")


def guess_separator(sample: str, notes: Notes) -> str:
    """The separator, or "" for a single column."""
    if not sample.strip(BLANKS + _CANDIDATES):
        return next((candidate for candidate in _CANDIDATES if candidate in sample), "")
    splits = {candidate: _split(sample, candidate) for candidate in _CANDIDATES}
    shares = {candidate: _share(rows) for candidate, rows in splits.items()}
    best = max(shares.values())
    for candidate, rows in splits.items():
        share = shares[candidate]
        if share >= 0.5 and (share == best or _parts_values(rows)):
            return "" if candidate == "," and _decimal_commas(rows, notes) else candidate
    for candidate, rows in splits.items():
        if _has_short_rows(rows):
            return candidate
    return " " if _aligned(_split(sample, " ")) else ""


def _split(sample: str, separator: str) -> list[list[str]]:
    reader = csv.reader(io.StringIO(sample, newline=""), delimiter=separator, skipinitialspace=True)
    return list(islice((row for row in reader if "".join(row).strip(BLANKS)), _SAMPLE_ROWS))


def _share(rows: list[list[str]]) -> float:
    return sum(len(row) > 1 for row in rows) / max(1, len(rows))


def _parts_values(rows: list[list[str]]) -> bool:
    return 2 * sum(len(row) > 1 and any(is_value(cell.strip()) for cell in row) for row in rows) >= len(rows)


def _has_short_rows(rows: list[list[str]]) -> bool:
    """A header with several names, above rows that mostly leave off their empty cells."""
    if not rows or len(rows[0]) < 2 or rows[0][1][:1].isdigit():
        return False
    return any(len(row) == len(rows[0]) and not _COMMA_NUMBER.fullmatch(",".join(row)) for row in rows[1:])


def _decimal_commas(rows: list[list[str]], notes: Notes) -> bool:
    """Whether lines such as 24,95 are one number each. They are two if the header has two names."""
    lines = [",".join(row).strip() for row in rows]
    start = next((index for index, line in enumerate(lines) if _COMMA_NUMBER.fullmatch(line)), None)
    if start is None:
        return False
    body = [row for row, line in zip(rows[start:], lines[start:], strict=True) if len(row) > 1]
    if 10 * sum(bool(_COMMA_NUMBER.fullmatch(",".join(row).strip())) for row in body) < 7 * len(body):
        return False
    names = [row for row in rows[:start] if cell_kind(row[0].strip()) == "text"]
    if names:
        return len(names[-1]) == 1 or _is_name_and_unit(names[-1])
    notes.warnings.append(
        f"Lines such as {lines[start][:30]} were read as one number with a decimal comma. "
        "If they hold two, set `separator` to comma."
    )
    return True


def _is_name_and_unit(names: list[str]) -> bool:
    """'Diameter, mm'. A unit of one Latin letter is more likely a second column, as in 'x, s'."""
    unit = names[-1].strip()
    return len(names) == 2 and bool(re.fullmatch(UNIT, unit)) and not re.fullmatch("[A-Za-z]|min|pcs|ppm|rpm", unit)


def _aligned(rows: list[list[str]]) -> bool:
    """Columns lined up with spaces: as many words in each line, and a number that is not part of a longer one."""
    rows = [[cell for cell in row if cell] for row in rows]
    if len(rows) < 2 or len(rows[-1]) < 2:
        return False
    regular = [row for row in rows if len(row) == len(rows[-1])]
    numeric = [row for row in regular if any(map(is_value, row)) and not is_value(" ".join(row))]
    headed = len(rows[0]) == len(rows[-1]) or len(regular) > len(numeric) or all(map(is_value, rows[-1]))
    return headed and 10 * len(regular) >= 8 * len(rows) and 2 * len(numeric) >= len(rows)
