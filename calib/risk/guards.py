"""Guard bands: how far inside the tolerance each acceptance limit lies."""

import math
from contextlib import suppress
from typing import Literal, get_args

from calib.risk.population import Limits
from calib.risk.rates import Rates, Verification
from qcore import InputError
from qcore.words import number, percent

Guard = Literal["none", "rss", "method-6", "ilac-g8"]


def uncertainty_ratio(verification: Verification) -> float | None:
    """The TUR: half the tolerance over the expanded uncertainty at k = 2. One limit has none."""
    lower, upper = verification.tolerance
    return None if math.isinf(upper - lower) else (upper - lower) / (4 * verification.uncertainty)


def guard_width(verification: Verification, guard: Guard) -> float:
    expanded, tur = 2 * verification.uncertainty, uncertainty_ratio(verification)
    if guard == "none":
        return 0.0
    if tur is None:
        if guard == "ilac-g8":
            return expanded
        raise InputError(f"The `guard` {guard} needs two limits. With one, use ilac-g8 or `max_false_accept`.")
    if guard == "method-6":
        share = max(1.04 - math.exp(0.38 * math.log(tur) - 0.54), 0.0) / tur
    else:
        share = 1 / tur if guard == "ilac-g8" else 1 - math.sqrt(max(1 - 1 / tur**2, 0.0))
    if share >= 1:
        raise InputError(
            f"With a test uncertainty ratio of {number(tur, 3)}, the `guard` {guard} leaves no reading to accept. "
            "Measure with a smaller `uncertainty`."
        )
    return share * tur * expanded


def guard_bands(verification: Verification) -> dict[Guard, tuple[Limits, Rates]]:
    """The acceptance limits and the rates under each customary guard band that applies."""
    found = {}
    for guard in get_args(Guard):
        with suppress(InputError):
            limits = verification.guarded(guard_width(verification, guard))
            found[guard] = limits, verification.rates(limits)
    return found


def width_for_risk(verification: Verification, max_false_accept: float) -> float:
    """The narrowest guard band that holds the joint false-accept risk to the limit."""
    from scipy.optimize import brentq

    def excess(width: float) -> float:
        return verification.rates(verification.guarded(width)).false_accept - max_false_accept

    if excess(0.0) <= 0:
        return 0.0
    (lower, upper), standard = verification.tolerance, verification.standard
    shift = abs(verification.bias) + abs((standard and standard.offset) or 0.0)
    widest = min((upper - lower) / 2, shift + 40 * verification.uncertainty)
    if excess(widest) >= 0:
        raise InputError(
            f"No guard band brings false accepts down to {percent(max_false_accept)}, since the unfit standard alone "
            "causes more. Raise `max_false_accept`, or verify the standard more often."
        )
    return float(brentq(excess, 0.0, widest, xtol=widest * 1e-14))
