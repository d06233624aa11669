"""What is asked of an interval."""

from dataclasses import dataclass

from calib.channel.service import Prices, check_hours
from qcore.checks import fraction


@dataclass(frozen=True, kw_only=True)
class Goal:
    """By default, the interval with the greatest readiness. Times are in hours.

    at               score this interval instead of the best one
    target           also find the longest interval that keeps this readiness
    current          the interval in use today, to compare with
    prices           seek the least cost instead
    min_readiness    a floor on readiness
    min_reliability  a floor on the chance of being in tolerance at the end of the interval
    max_interval     the longest interval that law or contract allows
    """

    at: float | None = None
    target: float | None = None
    current: float | None = None
    prices: Prices | None = None
    min_readiness: float | None = None
    min_reliability: float | None = None
    max_interval: float | None = None

    def __post_init__(self) -> None:
        for name in ("at", "current", "max_interval"):
            if (hours := getattr(self, name)) is not None:
                check_hours(name, hours)
        for name in ("target", "min_readiness", "min_reliability"):
            if (share := getattr(self, name)) is not None:
                fraction(name, share)
