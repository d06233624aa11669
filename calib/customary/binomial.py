"""RP-1 method S2: reliability models fitted to passes and fails, at their actual times."""

import itertools
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import fdtri

from calib.customary.crossing import first_crossing
from calib.customary.models import MODELS, Model
from qcore import InputError, Result
from qcore.checks import Floats, floats, fraction, refuse_first, same_length
from qcore.durations import duration
from qcore.results import DETAIL

# With more distinct times than this, neighbours are pooled for the F test and the plot, but never for the fit.
MOST_GROUPS = 10
STARTS = (-4.0, -2.0, -0.7, 0.4, 1.5)
WIDEST_LOG = 12.0
RIVAL_AIC = 2.0


@dataclass(frozen=True, kw_only=True)
class ModelFit:
    """`accepted` is false where the F test rejects the model. `interval_hours` is None if it never meets the target."""

    model: str
    parameters: tuple[float, ...]
    log_likelihood: float
    aic: float
    f_statistic: float | None
    accepted: bool
    interval_hours: float | None

    def reliability(self, times: Floats) -> Floats:
        return MODELS[self.model].reliability(times, np.array(self.parameters))


@dataclass(frozen=True, eq=False)
class Tally:
    """Calibrations at age `times`, of items last seen in tolerance at age `since`."""

    times: Floats
    since: Floats
    total: Floats
    passed: Floats

    def chances(self, model: Model, parameters: Floats) -> Floats:
        chances, seen = model.reliability(self.times, parameters), self.since > 0
        if seen.any():
            chances[seen] /= model.reliability(self.since[seen], parameters)
        return np.clip(chances, 1e-300, 1 - 1e-15)

    def log_likelihood(self, model: Model, parameters: Floats) -> float:
        chances = self.chances(model, parameters)
        return float(self.passed @ np.log(chances) + (self.total - self.passed) @ np.log1p(-chances))

    def pooled(self, shares: Floats) -> tuple[Floats, Floats]:
        """The size of each group of like times, and its mean of `shares`."""
        distinct, groups = np.unique(self.times, return_inverse=True)
        if len(distinct) > MOST_GROUPS:
            sizes = np.bincount(groups, self.total)
            count = min(max(sizes.sum() // 15, 3), MOST_GROUPS)
            groups = np.unique((np.cumsum(sizes) - sizes / 2) * count // sizes.sum(), return_inverse=True)[1][groups]
        totals = np.bincount(groups, self.total).astype(float)
        return totals, np.bincount(groups, self.total * shares) / totals


@dataclass(frozen=True, kw_only=True, eq=False)
class BinomialMethod(Result):
    """`fits` are in order of AIC. `model` is the first that the F test accepts and that meets the target."""

    interval_hours: float | None
    model: str | None
    target: float
    fits: tuple[ModelFit, ...]
    tally: Tally = field(metadata=DETAIL)


def binomial_method(
    times: ArrayLike,
    passed: ArrayLike,
    total: ArrayLike | None = None,
    *,
    target: float,
    since: ArrayLike | None = None,
) -> BinomialMethod:
    """The time at which reliability falls to the `target`.

    Of `total` calibrations (default 1) made `times` after a renewal, `passed` were in tolerance. Where an item had
    already passed at an earlier age without being renewed, `since` gives that age.
    """
    fraction("target", target)
    tally = _tally(times, passed, total, since)
    distinct = len(np.unique(tally.times))
    fits = [_fit(name, tally, target) for name, model in MODELS.items() if len(model.time_powers) <= distinct]
    fits.sort(key=lambda fit: round(fit.aic, 4))
    usable = [fit for fit in fits if fit.accepted and fit.interval_hours]
    return BinomialMethod(
        interval_hours=usable[0].interval_hours if usable else None,
        model=usable[0].model if usable else None,
        target=target,
        fits=tuple(fits),
        tally=tally,
        warnings=_doubts(usable, float(tally.times.max())),
    )


def _tally(times: ArrayLike, passed: ArrayLike, total: ArrayLike | None, since: ArrayLike | None) -> Tally:
    ages, good = floats("times", times), floats("passed", passed)
    counts = np.ones(len(ages)) if total is None else floats("total", total)
    starts = np.zeros(len(ages)) if since is None else floats("since", since)
    same_length(times=ages, passed=good, total=counts, since=starts)
    refuse_first((ages < 1e-50) | (ages > 1e50), ages, "`times` must lie between 1e-50 and 1e50; got {}.")
    refuse_first((starts < 0) | (starts >= ages), starts, "`since` must lie from 0 to below the time; got {}.")
    refuse_first(counts <= 0, counts, "`total` must be above 0; got {}.")
    refuse_first((good < 0) | (good > counts), good, "`passed` must lie between 0 and the total; got {}.")
    if not 0 < good.sum() < counts.sum():
        raise InputError(f"With no {'failures' if good.any() else 'passes'}, no reliability model can be fitted.")
    pairs, rows = np.unique(np.column_stack([ages, starts]), axis=0, return_inverse=True)
    counts, good = (np.bincount(rows, column).astype(float) for column in (counts, good))
    return Tally(pairs[:, 0], pairs[:, 1], counts, good)


def _fit(name: str, tally: Tally, target: float) -> ModelFit:
    from scipy.optimize import minimize

    model, count = MODELS[name], len(MODELS[name].time_powers)
    units = np.average(tally.times, weights=tally.total) ** np.array(model.time_powers)

    def loss(logs: Floats) -> float:
        return -tally.log_likelihood(model, np.exp(logs) * units) / tally.total.sum()

    start = min(map(np.array, itertools.product(STARTS, repeat=count)), key=loss)
    settings = {"xatol": 1e-7, "fatol": 1e-13, "maxfev": 600}
    logs = minimize(loss, start, method="Nelder-Mead", bounds=[(-WIDEST_LOG, WIDEST_LOG)] * count, options=settings).x
    parameters = np.exp(logs) * units
    log_likelihood = tally.log_likelihood(model, parameters)
    statistic, accepted = _f_test(tally, tally.chances(model, parameters), count)
    interval = first_crossing(lambda times: target - model.reliability(times, parameters), float(tally.times.max()))
    return ModelFit(
        model=name,
        parameters=tuple(parameters.tolist()),
        log_likelihood=log_likelihood,
        aic=2 * count - 2 * log_likelihood,
        f_statistic=statistic,
        accepted=accepted,
        interval_hours=interval or None,
    )


def _f_test(tally: Tally, chances: Floats, count: int) -> tuple[float | None, bool]:
    """Lack of fit against the scatter within groups. A model that cannot be tested is not rejected."""
    sizes, seen = tally.pooled(tally.passed / tally.total)
    between, within = len(sizes) - count, sizes.sum() - len(sizes)
    scatter = float(sizes @ (seen * (1 - seen)))
    if between < 1 or within < 1 or scatter <= 0:
        return None, True
    statistic = float(sizes @ (seen - tally.pooled(chances)[1]) ** 2 / between / (scatter / within))
    return statistic, bool(statistic <= fdtri(between, within, 0.95))


def _doubts(usable: list[ModelFit], longest: float) -> tuple[str, ...]:
    if not usable:
        return ("S2 gives no interval: each model is rejected by its F test, or never meets the `target`.",)
    doubts, rivals = [], [fit.interval_hours or 0.0 for fit in usable if fit.aic <= usable[0].aic + RIVAL_AIC]
    if max(rivals) > 1.5 * min(rivals):
        doubts.append(
            f"S2's models that fit about equally well give intervals from {duration(min(rivals))} to "
            f"{duration(max(rivals))}, so the records do not settle its answer."
        )
    if rivals[0] > longest:
        doubts.append(f"S2's interval is an extrapolation beyond the longest time on record, {duration(longest)}.")
    return tuple(doubts)
