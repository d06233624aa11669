"""What follows from a life law: B-lives, reliability at an age, and the life left to a survivor."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from scipy import special

from calib.life.law import Law
from calib.life.laws import Normal
from qcore import InputError, Result, checks
from qcore.words import percent

B_LIVES = (1.0, 5.0, 10.0, 50.0)
MOST_POINTS = 100


@dataclass(frozen=True)
class BLife:
    percent_failed: float
    life_hours: float


@dataclass(frozen=True)
class AtAge:
    age_hours: float
    reliability: float
    unreliability: float
    density_per_hour: float
    hazard_per_hour: float
    cumulative_hazard: float


@dataclass(frozen=True, kw_only=True, eq=False)
class LifeIndicators(Result):
    """`residual_life_hours` and `mission_reliability` are those of an item still working at `age_hours`."""

    law: Law
    mean_life_hours: float
    sd_life_hours: float
    b_lives: tuple[BLife, ...]
    at: tuple[AtAge, ...]
    age_hours: float
    residual_life_hours: float
    mission_hours: float | None
    mission_reliability: float | None


def life_indicators(
    life: Law,
    *,
    b_life: Sequence[float] = B_LIVES,
    at: Sequence[float] = (),
    age: float = 0.0,
    mission: float | None = None,
) -> LifeIndicators:
    """The indicators of a known law. `b_life` is in percent failed: 10 gives B10, which is the 90% life.

    >>> from calib.life import Exponential
    >>> round(life_indicators(Exponential(50), age=500).residual_life_hours, 6)  # it has no memory
    50.0
    """
    check_questions(life, b_life, at, age, mission)
    return LifeIndicators(
        law=life,
        mean_life_hours=life.mean_life,
        sd_life_hours=life.sd_life,
        b_lives=tuple(BLife(share, float(life.quantile(share / 100))) for share in b_life),
        at=tuple(_at_age(life, t) for t in at),
        age_hours=age,
        residual_life_hours=float(life.residual_life(age)),
        mission_hours=mission,
        mission_reliability=None if mission is None else mission_reliability(life, age, mission),
        warnings=truncation_warnings(life),
    )


def check_questions(law: Law, b_life: Sequence[float], at: Sequence[float], age: float, mission: float | None) -> None:
    if max(len(b_life), len(at)) > MOST_POINTS:
        raise InputError(f"`b_life` and `at` take at most {MOST_POINTS} values each.")
    for share in b_life:
        if not 0 < share < 100:
            raise InputError(f"`b_life` is the percent failed, above 0 and below 100 (10 gives B10); got {share:g}.")
    for t in at:
        checks.not_negative("at", t)
    if mission is not None:
        checks.not_negative("mission", mission)
    if law.survival(checks.not_negative("age", age)) < 1e-100:
        raise InputError(f"Under this law no item reaches an `age` of {age:g}, so it has no residual life.")


def mission_reliability(law: Law, age: float, mission: float) -> float:
    """The chance that an item working at `age` lasts for `mission` more."""
    return math.exp(float(law.log_survival(age + mission)) - float(law.log_survival(age)))


def truncation_warnings(law: Law) -> tuple[str, ...]:
    if not isinstance(law, Normal) or (below := float(special.ndtr(-law.mean / law.sd))) < 0.01:
        return ()
    return (
        f"The parent normal law has {percent(below)} of its mass below 0. It is truncated there, so the mean life is "
        "longer than the law's mean parameter.",
    )


def _at_age(law: Law, t: float) -> AtAge:
    figures = law.survival(t), law.cdf(t), law.density(t), law.hazard(t), abs(law.log_survival(t))
    return AtAge(t, *map(float, figures))
