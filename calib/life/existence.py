"""Whether the likelihood has one finite maximum, decided from the data before any search.

For the Weibull and lognormal laws the log-likelihood is concave in the right coordinates (Burridge 1981; Pratt 1981),
so these few patterns are the only ways for it to have none.
"""

import numpy as np

from calib.life.lives import NARROW, Lives
from calib.life.notation import law_title
from qcore import InputError
from qcore.words import number

NO_SHAPE = "Fit the exponential law, which has no shape."


class UndeterminedLaw(InputError):
    """The data are sound, but no single law of the kind asked for explains them best."""


def require_maximum(lives: Lives, law: str) -> None:
    title = law_title(law)
    unknown = "mean" if law == "exponential" else "scale or shape"
    if not lives.failures:
        raise UndeterminedLaw(
            f"There are no failures, so the likelihood has no maximum: any longer life fits better, and the {title} "
            f"law's {unknown} cannot be estimated."
        )
    if lives.lower.max() <= lives.entry:
        raise UndeterminedLaw(
            "Every item had failed when it was first checked (there are no passes), so the likelihood has no maximum: "
            f"any shorter life fits better, and the {title} law's {unknown} cannot be estimated."
        )
    if law != "exponential" and (reason := _why_no_shape(lives)):
        raise UndeterminedLaw(f"The {title} law's shape cannot be estimated: {reason}. {NO_SHAPE}")


def _why_no_shape(lives: Lives) -> str:
    last_working, first_failed = lives.lower.max(), lives.upper.min()
    inspected_once = bool((lives.lower[~lives.suspended] <= lives.entry).all())
    if inspected_once:
        informative = ~lives.suspended | (lives.lower > lives.entry)
        ages = np.where(lives.suspended, lives.lower, lives.upper)[informative]
        failed, count = ~lives.suspended[informative], lives.count[informative]
        if ages.min() >= ages.max() * (1 - NARROW):
            return (
                "every item was checked at the same age (the gaps are all of one length), so every shape fits "
                "equally well and the likelihood has no unique maximum"
            )
        later = np.average(np.log(ages[failed]), weights=count[failed])
        if not lives.entry and later <= np.average(np.log(ages[~failed]), weights=count[~failed]) + NARROW:
            return (
                "failures are no more common at greater ages or after longer gaps, so the fitted law spreads out "
                "without end and the likelihood has no maximum"
            )
    if last_working <= first_failed * (1 + NARROW):
        return (
            f"every life could have ended at one and the same age, {number(first_failed)}, since nothing is known to "
            "have failed before it or to have lasted beyond it. An ever steeper law fits ever better, and the "
            "likelihood has no finite maximum"
        )
    return ""
