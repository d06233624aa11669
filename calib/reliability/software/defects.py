"""The defects to expect in new software, from Halstead's (1977) measures of its size."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from calib.reliability.software.rank_model import ESTIMATE, RankModel, share_surviving
from qcore import InputError, Result, checks

HIGH_LEVEL = 2.16
CODE_VOLUME_PER_DEFECT = 3000
BYTES_PER_DEFECT = 17850
MOST_PARTS = 10_000
LARGEST = 10**15


@dataclass(frozen=True)
class SoftwarePart:
    """One of: a module by its `signals` (inputs and outputs), or by its code's distinct `operators` and `operands`;
    a number of `links` between modules; a database by its `size` in bytes.

    `independent` counts only the independent signals, and `inputs` the binary inputs that module tests vary. List
    identical copies of a module once, but count their links every time.
    """

    name: str
    signals: int | None = None
    independent: int | None = None
    inputs: int | None = None
    operators: int | None = None
    operands: int | None = None
    links: int | None = None
    size: float | None = None


@dataclass(frozen=True)
class PartDefects:
    part: str
    kind: str
    defects: float
    defects_low: float
    tests: int | None
    defects_left: float


@dataclass(frozen=True, kw_only=True, eq=False)
class SoftwareDefects(Result):
    """Expected counts, so they may be fractions. `defects_low` counts only independent signals, where given."""

    defects: float
    defects_low: float
    defects_left: float
    tests: int
    volume: float
    parts: tuple[PartDefects, ...]


def software_defects(
    parts: Sequence[SoftwarePart],
    *,
    level: float = HIGH_LEVEL,
    volume: float | None = None,
    series: int | None = None,
    data_tests: Sequence[float] = (),
) -> SoftwareDefects:
    """Initial defects, and those left by module tests up to `series` and by data tests of the given effectivenesses.

    `level` is the language's: 2.16 high-level, 0.88 assembler. The `volume` per defect is 24^3/level^2 unless given.

    >>> round(software_defects([SoftwarePart("filter", signals=14)]).defects, 6)
    0.64
    """
    if not 1 <= len(parts) <= MOST_PARTS:
        raise InputError(f"Give from 1 to {MOST_PARTS:,} parts; got {len(parts):,}.")
    if not 0.01 <= level <= 100:
        raise InputError(f"`level` must lie between 0.01 and 100 (2.16 high-level, 0.88 assembler); got {level:g}.")
    volume = 24**3 / level**2 if volume is None else volume
    if not 1 <= volume <= 1e9:
        raise InputError(f"`volume` must lie between 1 and 1e9; got {volume:g}.")
    series = None if series is None else checks.whole("series", series, most=10**6)
    surviving, rows = share_surviving(data_tests), []
    for row, part in enumerate(parts):
        try:
            rows.append(_part_defects(part, level * volume, series, surviving))
        except InputError as error:
            raise InputError(error.message, index=row) from None
    untested = series is not None and any(row.kind == "module" and row.tests is None for row in rows)
    return SoftwareDefects(
        defects=sum(row.defects for row in rows),
        defects_low=sum(row.defects_low for row in rows),
        defects_left=sum(row.defects_left for row in rows),
        tests=sum(row.tests or 0 for row in rows),
        volume=volume,
        parts=tuple(rows),
        warnings=(ESTIMATE, *["Modules with no `inputs` are counted as untested."] * untested),
    )


def _part_defects(part: SoftwarePart, divisor: float, series: int | None, data_surviving: float) -> PartDefects:
    measures = [part.signals, part.operators if part.operands is None else part.operands, part.links, part.size]
    if sum(measure is not None for measure in measures) != 1:
        raise InputError("Give a part exactly one of `signals`, `operators` with `operands`, `links` or `size`.")
    if part.size is not None:
        defects = checks.whole("size", part.size, most=LARGEST) / BYTES_PER_DEFECT
        return PartDefects(part.name, "database", defects, defects, None, defects * data_surviving)
    if part.links is not None:
        defects = _from_interface("links", part.links, divisor)
        return PartDefects(part.name, "links", defects, defects, None, defects)
    defects = low = _from_code(part) if part.signals is None else _from_interface("signals", part.signals, divisor)
    if part.independent is not None and part.signals is not None:
        low = _from_interface(
            "independent", checks.whole("independent", part.independent, most=int(part.signals)), divisor
        )
    if series is None or part.inputs is None:
        return PartDefects(part.name, "module", defects, low, None, defects)
    model = RankModel.of(part.inputs)
    tests = model.tests[min(series, model.inputs)]
    return PartDefects(part.name, "module", defects, low, tests, defects * model.missed(series))


def _from_interface(name: str, signals: int, divisor: float) -> float:
    words = checks.whole(name, signals, most=LARGEST) + 2
    return (words * math.log2(words)) ** 2 / divisor


def _from_code(part: SoftwarePart) -> float:
    operators = checks.whole("operators", part.operators or 0, least=1, most=LARGEST)
    operands = checks.whole("operands", part.operands or 0, least=1, most=LARGEST)
    length = operators * math.log2(operators) + operands * math.log2(operands)
    return length * math.log2(operators + operands) / CODE_VOLUME_PER_DEFECT
