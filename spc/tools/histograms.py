"""The histogram, with a diagnosis of its shape and of its place in the tolerance."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from qcore import InputError, Result, checks
from qcore.checks import Floats
from qcore.least_squares import Scaling
from qcore.results import DETAIL
from qcore.words import listed, measured, percent, plural, quoted
from spc.bins import Counts, aligned_bins, width_warnings
from spc.tools.amounts import measurements
from spc.tools.shapes import FEWEST_READINGS, FEWEST_VALUES, ShapeFault, shape_faults

# The mean counts as off centre beyond this share of the tolerance: a quarter of the way to a limit.
OFF_CENTER = 0.125


@dataclass(frozen=True, kw_only=True, eq=False)
class Histogram(Result):
    """`shape_faults` is empty for a bell and None when there is too little to judge by.

    `placement` holds centred, clear (of a single limit), shifted or too-wide. `outside` is the observed share outside
    the tolerance and `expected_outside` that of the fitted normal law.
    """

    finding: str
    n: int
    missing: int
    mean: float
    sd: float
    median: float
    minimum: float
    maximum: float
    resolution: float | None
    bin_width: float
    edges: Floats
    counts: Counts
    lsl: float | None
    usl: float | None
    below: int | None
    above: int | None
    outside: float | None
    expected_outside: float | None
    placement: tuple[str, ...]
    shape_faults: tuple[ShapeFault, ...] | None
    outside_counts: Counts = field(metadata=DETAIL)
    name: str = field(metadata=DETAIL)


def histogram(
    values: ArrayLike,
    *,
    lsl: float | None = None,
    usl: float | None = None,
    width: float | None = None,
    name: str = "Value",
) -> Histogram:
    """Count measurements in bins aligned to their resolution and say what the picture shows.

    NaN is a missing value. A value on a limit is within tolerance.

    >>> histogram([9.9, 10.0, 10.0, 10.1, 10.4], usl=10.3).outside
    0.2
    """
    _check_limits(lsl, usl)
    present, missing, warnings = measurements(values, name)
    if len(present) < 2:
        raise InputError(f"A histogram needs at least 2 values, and {quoted(name)} has 1.")
    scaling = Scaling.of(present)
    mean, sd = scaling.center, float(scaling.apply(present).std(ddof=1)) * scaling.scale
    bins = aligned_bins(present, width=width, lsl=lsl, usl=usl)
    low, high = -math.inf if lsl is None else lsl, math.inf if usl is None else usl
    rejects = present[(present < low) | (present > high)]
    limited = lsl is not None or usl is not None
    faults = shape_faults(present, bins.resolution)
    placement = _placement(mean, sd, len(present), low, high) if limited else ()
    return Histogram(
        finding=_shape_sentence(faults, sd) + (_tolerance_sentence(placement, rejects, present) if limited else ""),
        n=len(present),
        missing=missing,
        mean=mean,
        sd=sd,
        median=float(np.median(present)),
        minimum=float(present.min()),
        maximum=float(present.max()),
        resolution=bins.resolution,
        bin_width=bins.width,
        edges=bins.edges,
        counts=bins.counts,
        lsl=lsl,
        usl=usl,
        below=None if lsl is None else int((rejects < low).sum()),
        above=None if usl is None else int((rejects > high).sum()),
        outside=len(rejects) / len(present) if limited else None,
        expected_outside=float(ndtr((low - mean) / sd) + ndtr((mean - high) / sd)) if limited and sd else None,
        placement=placement,
        shape_faults=faults,
        outside_counts=bins.count(rejects),
        name=name,
        warnings=warnings + width_warnings(width, bins) + _doubts(len(present), sd, faults, limited, len(rejects)),
    )


def describe_fault(fault: ShapeFault, sd: float) -> str:
    """A fault as the object of 'The histogram shows'."""
    places = [measured(at, 10 * sd) for at in fault.at]
    if fault.kind in ("two-peaks", "three-peaks"):
        return f"{fault.kind.replace('-', ' ')}, near {listed(places)}"
    if fault.kind == "island":
        span = f"at {places[0]}" if places[0] == places[-1] else f"from {places[0]} to {places[-1]}"
        return f"an isolated island of {plural(fault.count or 0, 'value')} {span}"
    if fault.kind == "cut-off":
        return f"a shape cut off at {listed(places)}"
    if fault.kind == "skewed":
        return f"a skewed shape, with a long tail of {fault.side} values"
    return "a flat top" if fault.kind == "flat" else "longer tails than a normal law has"


def _check_limits(lsl: float | None, usl: float | None) -> None:
    for name, limit in (("lsl", lsl), ("usl", usl)):
        if limit is not None:
            checks.finite(name, limit)
    if lsl is not None and usl is not None and lsl >= usl:
        raise InputError(f"`lsl` must be below `usl`; got {lsl:.12g} and {usl:.12g}.")


def _placement(mean: float, sd: float, n: int, low: float, high: float) -> tuple[str, ...]:
    crosses = mean - 3 * sd < low or mean + 3 * sd > high
    if math.isinf(high - low):
        return ("shifted",) if crosses else ("clear",)
    too_wide = 6 * sd > high - low
    offset = abs(mean - (low + high) / 2)
    # A few values prove little, but a mean that is nearer to a limit than to the middle is not centred.
    evident = offset > min(2 * sd / math.sqrt(n), (high - low) / 4)
    shifted = evident and (offset > OFF_CENTER * (high - low) or (crosses and not too_wide))
    return ("shifted" if shifted else "centred", *(["too-wide"] if too_wide else []))


def _shape_sentence(faults: tuple[ShapeFault, ...] | None, sd: float) -> str:
    if faults is None:
        return "There is too little to judge the shape by." if sd else "All the values are the same."
    return f"The histogram shows {', and '.join(describe_fault(fault, sd) for fault in faults) or 'one bell shape'}."


def _tolerance_sentence(placement: tuple[str, ...], rejects: Floats, values: Floats) -> str:
    state = {
        ("clear",): "mostly clear of the limit" if len(rejects) else "clear of the limit",
        ("centred",): "centred" if len(rejects) else "centred and fits the tolerance",
        ("shifted",): "shifted towards a limit" if 2 * len(rejects) < len(values) else "shifted past a limit",
        ("centred", "too-wide"): "centred but too wide for the tolerance",
        ("shifted", "too-wide"): "shifted and too wide for the tolerance",
    }[placement]
    if not len(rejects):
        return f" The process is {state}; no value is outside."
    share = f"{len(rejects):,} of {len(values):,} values ({percent(len(rejects) / len(values))})"
    return f" The process is {state}; {share} {'is' if len(rejects) == 1 else 'are'} outside."


def _doubts(n: int, sd: float, faults: tuple[ShapeFault, ...] | None, limited: bool, rejects: int) -> tuple[str, ...]:
    doubts = []
    if not sd or (faults is None and n >= FEWEST_VALUES):
        doubts.append(
            f"Fewer than {FEWEST_READINGS} different readings occur, so the gauge is too coarse to show the spread. "
            "Measure with a finer resolution."
        )
    elif n < 50:
        doubts.append(f"Only {n} values: the shape and the spread are uncertain. Collect 50, or better 100.")
    if faults and limited:
        doubts.append("The shape is not normal, so the share outside tolerance by the normal curve is unreliable.")
    if rejects == n:
        doubts.append("Every value is outside the tolerance. Check that the limits are in the units of the values.")
    return tuple(doubts)
