"""An item that is as good as new after each repair: the renewal function and availability over time."""

import math
from dataclasses import dataclass, field

import numpy as np

from calib.life import Law
from calib.life.indicators import truncation_warnings
from calib.reliability.spans import check_span
from qcore import InputError, Result, checks
from qcore.checks import Floats
from qcore.durations import duration
from qcore.results import DETAIL

FEWEST_STEPS, MOST_STEPS = 2**14, 2**19
# The longest time, in units of the life's mean or standard deviation, whichever is less.
MOST_SPREADS = 20_000
POINTS_KEPT = 512


@dataclass(frozen=True, eq=False)
class RenewalCurves:
    times: Floats
    failures: Floats
    intensity: Floats
    availability: Floats


@dataclass(frozen=True, kw_only=True, eq=False)
class Renewal(Result):
    """Expectations for `items` new items over `time_hours`. The intensity and the availability are those of one item
    at that moment, and the `_limit` figures what they settle to.
    """

    life: Law
    repair: Law | None
    items: int
    time_hours: float
    failures: float
    repairs: float
    uptime_hours: float
    intensity_per_hour: float
    intensity_limit_per_hour: float
    availability: float
    availability_limit: float
    curves: RenewalCurves = field(metadata=DETAIL, repr=False)


def renewal(life: Law, time: float, *, repair: Law | None = None, items: int = 1) -> Renewal:
    """Solve the renewal equation (Cox 1962) for any laws of life and of repair time; repair is instant without one.

    >>> from calib.life import Exponential
    >>> round(renewal(Exponential(100), 250).failures, 4)  # a Poisson stream
    2.5
    """
    items = checks.whole("items", items, least=1, most=10**12)
    full = renewal_curves(life, check_span("time", time), repair)
    failures, availability = float(full.failures[-1]), float(full.availability[-1])
    cycle = life.mean_life + (repair.mean_life if repair else 0.0)
    kept = slice(None, None, (len(full.times) - 1) // POINTS_KEPT)
    return Renewal(
        life=life,
        repair=repair,
        items=items,
        time_hours=time,
        failures=items * failures,
        repairs=items * max(0.0, failures - (1 - availability)),
        uptime_hours=items * float(np.trapezoid(full.availability, full.times)),
        intensity_per_hour=float(full.intensity[-1]),
        intensity_limit_per_hour=1 / cycle,
        availability=availability,
        availability_limit=life.mean_life / cycle,
        curves=RenewalCurves(*(np.array(curve[kept]) for curve in vars(full).values())),
        warnings=truncation_warnings(life),
    )


def renewal_curves(life: Law, time: float, repair: Law | None = None) -> RenewalCurves:
    """Both laws are moved to a lattice in a way that keeps their means, and the sums of cycles are taken by FFT."""
    spread = min(life.mean_life, life.sd_life)
    if time > MOST_SPREADS * spread:
        raise InputError(
            f"`time` may be at most {duration(MOST_SPREADS * spread)} for this law. Over longer times, expect one "
            "failure for each mean life and repair."
        )
    steps = int(np.clip(2 ** math.ceil(math.log2(max(1, 1000 * time / spread))), FEWEST_STEPS, MOST_STEPS))
    times, step = np.linspace(0, time, steps + 1), time / steps
    # Damping keeps what lies beyond `time` from wrapping round into the circular convolution.
    damping = 1e-3 ** (times / time)

    def transform(masses: Floats) -> np.ndarray:
        return np.fft.rfft(masses * damping, 4 * steps)

    def masses(spectrum: np.ndarray) -> Floats:
        return np.maximum(np.fft.irfft(spectrum, 4 * steps)[: steps + 1] / damping, 0)

    one_life = transform(_on_lattice(life, step, steps))
    cycle = one_life * transform(_on_lattice(repair, step, steps)) if repair else one_life
    all_failures = one_life / (1 - cycle)
    repeats = masses(all_failures * cycle)
    down = np.zeros_like(times)
    if repair:
        in_repair = np.diff(repair.uptime((np.arange(steps + 2) - 0.5) * step)) / step
        down[1:] = masses(all_failures * transform(in_repair))[1:]
    first = life.cdf(times)
    # Rounding must not show as a second failure, or a repair, likelier than a first failure allows.
    with np.errstate(divide="ignore", over="ignore"):
        later = np.minimum(np.cumsum(repeats) - repeats / 2, first**2 / life.survival(times))
    return RenewalCurves(times, first + later, life.density(times) + repeats / step, 1 - np.minimum(down, first))


def _on_lattice(law: Law, step: float, steps: int) -> Floats:
    """Each life is shared between the two nearest points, in proportion to its nearness."""
    mean_survival = np.diff(law.uptime(np.arange(steps + 2) * step)) / step
    return -np.diff(mean_survival, prepend=1.0)
