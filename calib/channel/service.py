"""What it takes to verify a channel: the times, the errors and the prices."""

import dataclasses
from dataclasses import dataclass
from typing import Literal, get_args

from qcore import InputError
from qcore.checks import fraction, not_negative, one_of, positive

Policy = Literal["renew", "keep-age"]

# Beyond these spans, in hours, the shares of time are lost in rounding.
SHORTEST, LONGEST = 1e-6, 1e15


def check_policy(policy: str) -> None:
    one_of("policy", policy, get_args(Policy))


def check_hours(name: str, hours: float, *, zero: bool = False) -> float:
    (not_negative if zero else positive)(name, hours)
    if hours > LONGEST or (hours < SHORTEST and not zero):
        raise InputError(f"`{name}` must lie between {SHORTEST:g} and {LONGEST:g} hours; got {hours:g}.")
    return float(hours)


@dataclass(frozen=True, init=False)
class Service:
    """The hours out of service for a verification, a restoration and a recheck, and the verification's errors.

    `alpha` is the chance of rejecting a fit channel, and `beta` that of passing an unfit one. A recheck clears a
    false rejection, and by default takes as long as a verification.
    """

    verify: float
    restore: float
    recheck: float
    alpha: float
    beta: float

    def __init__(
        self, verify: float, restore: float, recheck: float | None = None, alpha: float = 0.0, beta: float = 0.0
    ) -> None:
        checked = {
            "verify": check_hours("verify", verify),
            "restore": check_hours("restore", restore, zero=True),
            "recheck": check_hours("recheck", verify if recheck is None else recheck, zero=True),
            "alpha": fraction("alpha", alpha, zero=True),
            "beta": fraction("beta", beta, zero=True),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    @property
    def warnings(self) -> tuple[str, ...]:
        if self.alpha == 0 and self.beta == 0:
            return (
                "`alpha` and `beta` are 0, so every verification is taken to be right. Real ones sometimes err, "
                "which lowers readiness: give both if you know them.",
            )
        return ()

    def __json__(self) -> dict[str, float]:
        times = {"verify_hours": self.verify, "restore_hours": self.restore, "recheck_hours": self.recheck}
        return times | {"alpha": self.alpha, "beta": self.beta}


@dataclass(frozen=True, kw_only=True)
class Prices:
    """The price of each event, of an hour in service while out of tolerance, and of an hour out of service."""

    verify: float = 0.0
    recheck: float = 0.0
    restore: float = 0.0
    unfit_hour: float = 0.0
    away_hour: float = 0.0

    def __post_init__(self) -> None:
        prices = dataclasses.asdict(self)
        for name, price in prices.items():
            if not_negative(f"price_{name}", price) > 1e30:
                raise InputError(f"`price_{name}` is too large to compute with; got {price:g}.")
        if self.verify == 0 and self.away_hour == 0:
            raise InputError(
                "With these prices a verification costs nothing, so no interval is cheapest. "
                "Give `price_verify` or `price_away_hour`."
            )
