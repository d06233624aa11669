"""Which control chart suits the data, and why."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from qcore import InputError
from qcore.checks import Floats
from qcore.words import number
from spc.charts.chart import control_chart
from spc.charts.doubts import overdispersed
from spc.charts.subgroups import as_readings, gather, group_rows
from spc.charts.track import present

LARGEST_FOR_RANGES = 8


@dataclass(frozen=True, kw_only=True)
class Suggestion:
    kind: str
    reason: str


def suggest_chart(
    values: ArrayLike,
    *,
    subgroups: ArrayLike | None = None,
    subgroup_size: int | None = None,
    sizes: ArrayLike | None = None,
    defects: bool | None = None,
) -> Suggestion:
    """The usual chart for data of this shape. `defects` says that the values count defects, several to an item."""
    readings = as_readings(values)
    if sizes is not None:
        return _for_counts(readings, np.asarray(sizes, dtype=float), subgroups, defects)
    counts = gather(readings, group_rows(readings, subgroups, subgroup_size)).sizes
    typical = int(np.median(counts[counts > 0]))
    if typical > LARGEST_FOR_RANGES:
        reason = f"Subgroups of about {typical:,} measurements: the standard deviation uses them better than the range."
        return Suggestion(kind="xbar-s", reason=reason)
    if counts.max() > 1:
        reason = "Measurements in small subgroups: their means show the level, and their ranges the spread."
        return Suggestion(kind="xbar-r", reason=reason)
    if defects is not False and _look_like_counts(present(readings.ravel()), bool(defects)):
        reason = "Whole numbers that behave like counts of defects, with no sample sizes. For measurements use i-mr."
        return Suggestion(kind="c", reason=reason)
    return Suggestion(kind="i-mr", reason="One value at a time: sigma comes from the steps between neighbours.")


def _look_like_counts(values: Floats, named_so: bool) -> bool:
    if (values < 0).any() or (values != np.floor(values)).any() or not values.any():
        return False
    return named_so or bool(values.mean() < 30 and 0.5 < values.var() / values.mean() < 3)


def _for_counts(counts: Floats, sizes: Floats, subgroups: ArrayLike | None, defects: bool | None) -> Suggestion:
    if defects or (sizes > np.floor(sizes)).any() or (sizes.shape == counts.shape and (counts > sizes).mean() > 0.2):
        kind, reason = "u", "Counts of defects, of which a unit can have several, with the amount inspected."
    else:
        kind, reason = "p", "Counts of defective items out of a number inspected."
    try:
        chart = control_chart(kind, counts, sizes=sizes, subgroups=subgroups)
    except InputError:
        return Suggestion(kind=kind, reason=reason)
    if overdispersed(chart.sigma_z, chart.points):
        reason += (
            f" They vary {number(chart.sigma_z, 2)} times as much as chance gives, which Laney's chart allows for."
        )
        return Suggestion(kind=f"laney-{kind}", reason=reason)
    return Suggestion(kind=kind, reason=reason)
