"""From the caller's columns to the points of a chart, their labels and their stages."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from qcore import InputError
from qcore.checks import Floats, whole
from spc.charts.kinds import Kind
from spc.charts.subgroups import Grouping, as_labels, as_readings, blank, gather, group_rows, run_starts
from spc.charts.track import Points, one_if_equal

MOST_STAGES = 1000


@dataclass(frozen=True, eq=False)
class Series:
    """`sizes` are the true sizes, 0 for a missing point; `points.sizes` lends such a point the usual size."""

    points: Points
    sizes: Floats
    readings: Floats
    grouping: Grouping
    missing: int

    def __len__(self) -> int:
        return len(self.points.values)

    def per_point(self, name: str, column: ArrayLike) -> NDArray[Any]:
        """A column with an entry per row, cut down to each point's first row."""
        return self.grouping.first_of_each(as_labels(name, column, self.readings))


def make_series(
    kind: Kind, values: ArrayLike, subgroups: ArrayLike | None, subgroup_size: int | None, sizes: ArrayLike | None
) -> Series:
    readings = as_readings(values)
    if kind.counts is None:
        if sizes is not None:
            raise InputError("`size` belongs to charts of counts. Group measurements by `subgroup` or `subgroup_size`.")
        return _measured(kind, readings, group_rows(readings, subgroups, subgroup_size))
    if sizes is not None and subgroup_size is not None:
        raise InputError("Give `size` or `subgroup_size`, not both.")
    grouping = group_rows(readings, subgroups, None)
    points, missing = kind.counts.points(readings, subgroup_size if sizes is None else sizes, grouping)
    return Series(points, np.where(np.isnan(points.values), 0, points.sizes), readings, grouping, missing)


def _measured(kind: Kind, readings: Floats, grouping: Grouping) -> Series:
    if kind.takes_singles and readings.ndim == 1 and (grouping.starts is None or len(grouping.starts) == len(readings)):
        plotted = ~np.isnan(readings)
        missing = len(readings) - int(np.count_nonzero(plotted))
        sizes = plotted.astype(float) if missing else np.broadcast_to(1.0, readings.shape)
        return Series(Points(readings.copy(), 1.0), sizes, readings, grouping, missing)
    if not kind.takes_subgroups:
        raise InputError(
            "The i-mr chart takes single values, and these are in subgroups. "
            "Use the xbar-r chart, or name the points with `label` instead of `subgroup`."
        )
    groups = gather(readings, grouping)
    sizes = groups.sizes.astype(float)
    lent = sizes if sizes.all() else np.where(sizes > 0, sizes, np.bincount(groups.sizes)[1:].argmax() + 1)
    spreads = None if kind.takes_singles and sizes.max() == 1 else kind.spread(groups)
    points = Points(kind.level(groups), one_if_equal(lent), spreads)
    return Series(points, sizes, readings, grouping, readings.size - len(groups.readings))


def split_stages(series: Series, stages: ArrayLike | None, starts: Sequence[int]) -> list[tuple[str, slice]]:
    """Each stage's name and points. A stage begins where its column changes, or at the given points."""
    if stages is not None and len(starts):
        raise InputError("Give `stage` or `stage_at`, not both.")
    if stages is None:
        firsts = sorted({0, *(whole("stage_at", start, least=1, most=len(series)) - 1 for start in starts)})
        names = [str(number + 1) for number in range(len(firsts))]
    else:
        column = series.per_point("stage", stages)
        named = np.flatnonzero(~blank(column))
        changes = named[run_starts(column[named])] if len(named) else named
        firsts = sorted({0, *changes[: MOST_STAGES + 1].tolist()})
        names = ["" if blank(column[first : first + 1])[0] else str(column[first]) for first in firsts]
    if len(firsts) > MOST_STAGES:
        raise InputError(f"A chart takes at most {MOST_STAGES:,} stages. Check that `stage` is the right column.")
    return [(name, slice(*ends)) for name, *ends in zip(names, firsts, [*firsts[1:], len(series)], strict=True)]
