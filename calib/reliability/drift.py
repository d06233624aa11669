"""The interval for a parameter that drifts in a straight line, at a rate that differs from unit to unit."""

import math
from dataclasses import dataclass, field

import numpy as np
from scipy import special

from calib.reliability.spans import LONGEST_SPAN, check_span
from qcore import InputError, Result, checks
from qcore.results import DETAIL


@dataclass(frozen=True, kw_only=True, eq=False)
class DriftInterval(Result):
    """`interval_hours` is 0 when the parameter is already at a limit, and None when the risk is never reached.

    The rule of thumb divides `mean_time_hours`, in which the mean drift reaches a limit, by 2 and by 1.5.
    """

    interval_hours: float | None
    risk: float
    mean_time_hours: float | None
    rule_of_thumb_hours: tuple[float, float] | None
    initial: float
    lsl: float | None
    usl: float | None
    rate_per_hour: float = field(metadata=DETAIL)
    rate_sd_per_hour: float = field(metadata=DETAIL)


def drift_interval(
    rate: float,
    rate_sd: float,
    *,
    initial: float = 0.0,
    lsl: float | None = None,
    usl: float | None = None,
    risk: float = 0.05,
    per: float = 1.0,
) -> DriftInterval:
    """The time by which the share `risk` of units has passed a limit. Rates are normal, in units `per` so many hours.

    >>> round(drift_interval(0.01, 0.003, usl=10).interval_hours, 3)
    669.588
    """
    mean, sd = checks.finite("rate", rate) / check_span("per", per), checks.not_negative("rate_sd", rate_sd) / per
    if max(abs(mean), sd) > 1e100:
        raise InputError("`rate` and `rate_sd` are too large to compute with. Check their units, and `per`.")
    checks.fraction("risk", risk)
    checks.finite("initial", initial)
    if lsl is not None and usl is not None and lsl >= usl:
        raise InputError(f"`lsl` must lie below `usl`; got {lsl:g} and {usl:g}.")
    # Each limit as its distance and the mean speed toward it.
    limits = [] if usl is None else [(checks.finite("usl", usl) - initial, mean)]
    limits += [] if lsl is None else [(initial - checks.finite("lsl", lsl), -mean)]
    if not limits:
        raise InputError("Give `usl`, `lsl` or both.")
    due = any(distance <= 0 for distance, _ in limits)
    mean_time = None if due else next((distance / speed for distance, speed in limits if speed > 0), None)
    interval = 0.0 if due else _time_to_risk(limits, sd, risk)
    return DriftInterval(
        interval_hours=interval if interval is None or interval <= LONGEST_SPAN else None,
        risk=risk,
        mean_time_hours=mean_time,
        rule_of_thumb_hours=None if mean_time is None else (mean_time / 2, mean_time / 1.5),
        initial=initial,
        lsl=lsl,
        usl=usl,
        rate_per_hour=mean,
        rate_sd_per_hour=sd,
        warnings=() if sd else ("With no `rate_sd`, every unit reaches the limit at once. Real units differ.",),
    )


def _time_to_risk(limits: list[tuple[float, float]], sd: float, risk: float) -> float | None:
    def alone(share: float) -> float:
        fast = [(distance, speed - float(special.ndtri(share)) * sd) for distance, speed in limits]
        return min((distance / speed for distance, speed in fast if speed > 0), default=math.inf)

    if len(limits) == 1 or not sd:
        return alone(risk) if math.isfinite(alone(risk)) else None
    # Between two limits the risks add. They reach `risk` no sooner than one reaches half of it.
    low, high = alone(risk / 2), min(alone(risk), 1e300)
    for _ in range(70):
        middle = math.sqrt(low) * math.sqrt(high)
        passed = np.sum([special.ndtr((speed - distance / middle) / sd) for distance, speed in limits])
        low, high = (middle, high) if passed < risk else (low, middle)
    return low
