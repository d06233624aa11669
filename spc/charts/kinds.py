"""The kinds of control chart. A kind is the few functions in which it differs from the others."""

from collections.abc import Callable
from dataclasses import dataclass

from qcore.checks import Floats
from spc.charts import measured, weighted
from spc.charts.counted import Counts
from spc.charts.result import Limits
from spc.charts.subgroups import Subgroups
from spc.charts.track import Points, Settings, Track


@dataclass(frozen=True)
class Kind:
    """`level` and `spread` sum up a subgroup; `center` and `sigma` estimate the limits; `tracks` applies them."""

    title: str
    tracks: Callable[[Points, Limits, Settings], list[Track]]
    center: Callable[[Points], float] = measured.grand_mean
    sigma: Callable[[Points, float], float] = measured.sigma_from_ranges
    level: Callable[[Subgroups], Floats] = Subgroups.means
    spread: Callable[[Subgroups], Floats] = Subgroups.ranges
    takes_singles: bool = False
    takes_subgroups: bool = True
    has_memory: bool = False
    counts: Counts | None = None
    settings: tuple[str, ...] = ()


def _counted(title: str, counts: Counts) -> Kind:
    settings = () if counts.laney else ("exact",)
    return Kind(title, counts.tracks, counts.center, counts.sigma, counts=counts, settings=settings)


KINDS = {
    "xbar-r": Kind("X-bar and R", measured.means_and_ranges),
    "xbar-s": Kind("X-bar and S", measured.means_and_sds, sigma=measured.sigma_from_sds, spread=Subgroups.sds),
    "median-r": Kind("Median and R", measured.medians_and_ranges, measured.mean_of_points, level=Subgroups.medians),
    "i-mr": Kind(
        "Individuals and moving range",
        measured.individuals_and_moving_ranges,
        takes_singles=True,
        takes_subgroups=False,
    ),
    "p": _counted("p", Counts("fraction defective", of_items=True, per_unit=True)),
    "np": _counted("np", Counts("number defective", of_items=True, per_unit=False)),
    "c": _counted("c", Counts("defects", of_items=False, per_unit=False)),
    "u": _counted("u", Counts("defects per unit", of_items=False, per_unit=True)),
    "laney-p": _counted("Laney p′", Counts("fraction defective", of_items=True, per_unit=True, laney=True)),
    "laney-u": _counted("Laney u′", Counts("defects per unit", of_items=False, per_unit=True, laney=True)),
    "ewma": Kind("EWMA", weighted.ewma, takes_singles=True, has_memory=True, settings=("weight",)),
    "cusum": Kind("CUSUM", weighted.cusum, takes_singles=True, has_memory=True, settings=("shift", "decision")),
}
