"""The five laws side by side, and what can still be said when the data determine none."""

import math
from dataclasses import dataclass

from scipy import special

from calib.life.existence import UndeterminedLaw
from calib.life.fitting import LawFit, fit_lives
from calib.life.goodness import goodness_of_fit
from calib.life.hand_fits import paper_correlation
from calib.life.law import Law
from calib.life.laws import LAWS
from calib.life.lives import Lives
from qcore.checks import Floats
from qcore.words import number, percent


@dataclass(frozen=True)
class RankedLaw:
    """`aic_gap` is the distance from the best law: under 2 the data cannot tell the two apart."""

    law: Law
    log_likelihood: float
    aic: float
    aic_gap: float
    p_value: float | None
    correlation: float | None
    b10_life: float
    mean_life: float


def fit_all(lives: Lives, first: str | None) -> tuple[dict[str, LawFit], dict[str, str]]:
    """The laws that can be fitted, best first, and the reason for each other. The law named `first` must be."""
    fits = {first: fit_lives(lives, first)} if first else {}
    reasons = {}
    for name in [name for name in LAWS if name != first]:
        try:
            fits[name] = fit_lives(lives, name)
        except UndeterminedLaw as error:
            reasons[name] = error.message
    if not fits:
        raise UndeterminedLaw(reasons["exponential"])
    return dict(sorted(fits.items(), key=lambda item: _aic(item[1]))), reasons


def rank(lives: Lives, fits: dict[str, LawFit], points: tuple[Floats, Floats]) -> tuple[RankedLaw, ...]:
    least = min(map(_aic, fits.values()))
    return tuple(
        RankedLaw(
            law=fit.law,
            log_likelihood=fit.log_likelihood,
            aic=_aic(fit),
            aic_gap=_aic(fit) - least,
            p_value=test.p_value if (test := goodness_of_fit(lives, fit.law)) else None,
            correlation=paper_correlation(fit.law, *points),
            b10_life=float(fit.law.quantile(0.1)),
            mean_life=fit.law.mean_life,
        )
        for fit in fits.values()
    )


def still_known(lives: Lives, confidence: float, unit: str) -> str:
    """One-sided bounds that need no fitted shape. Only time known to have been worked counts, which errs safe."""
    opening = f"What can still be said, with {100 * confidence:g}% confidence:"
    worked = float(lives.count @ (lives.lower - lives.entry))
    if not worked:
        if lives.failures < lives.items:
            return ""
        share = math.exp(math.log1p(-confidence) / lives.items)
        return f"{opening} at least {percent(share)} fail within {number(lives.oldest)} {unit}."
    mean = worked / float(special.gammaincinv(lives.failures + 1, confidence))
    known = f"{opening} if the failure rate is constant, the mean life is at least {number(mean)} {unit}"
    if lives.failures or lives.entry:
        return f"{known}."
    aged = lives.lower > 0
    share = math.exp(math.log1p(-confidence) / lives.count[aged].sum())
    return f"{known}; whatever the law, at least {percent(share)} last {number(lives.lower[aged][0])} {unit}."


def _aic(fit: LawFit) -> float:
    return 2 * len(fit.law.parameters) - 2 * fit.log_likelihood
