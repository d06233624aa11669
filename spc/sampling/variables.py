"""Plans by variables: the k method, for a normally distributed measurement."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from qcore import InputError, Result, checks
from qcore.checks import Floats
from qcore.results import DETAIL
from qcore.words import plural
from spc.sampling.counts import CountLaw
from spc.sampling.curves import Curves, single_stage_curves
from spc.sampling.quality import RISK_SLACK, RiskPoints, checked_lot, least_whole

LARGEST_MEASURED_SAMPLE = 100_000
LARGEST_K = 20
NOT_NORMAL_P = 0.01
_NORMALITY_SIZES = range(8, 5001)


@dataclass(frozen=True)
class VariablesPlan:
    """Measure `n` items; accept if their mean lies at least `k` standard deviations inside the limit."""

    n: int
    k: float
    sigma_known: bool = False

    def __post_init__(self) -> None:
        checks.whole("n", self.n, least=1 if self.sigma_known else 2, most=LARGEST_MEASURED_SAMPLE)
        _checked_k(self.k)

    def __str__(self) -> str:
        return f"n={self.n} k={self.k:.4g} (sigma {'known' if self.sigma_known else 'unknown'})"

    def acceptance(self, percents: Floats) -> Floats:
        margins, root = -special.ndtri(percents / 100), math.sqrt(self.n)
        if self.sigma_known:
            return special.ndtr((margins - self.k) * root)
        exact = 1 - special.nctdtr(self.n - 1, np.clip(margins, -40, 40) * root, self.k * root)
        # scipy gives NaN far out in the tails, where the answer is 0 or 1 to every digit shown.
        return np.where(np.isnan(exact) | np.isinf(margins), margins > self.k, exact)

    def curves(self, percents: Floats, law: CountLaw) -> Curves:
        percents = law.attainable(percents)
        return single_stage_curves(percents, self.acceptance(np.minimum(percents, 100)), self.n, law.lot)


@dataclass(frozen=True, kw_only=True, eq=False)
class VariablesDesign(Result):
    n: int
    k: float
    sigma_known: bool
    producer_risk: float
    consumer_risk: float
    aql_percent: float
    rql_percent: float
    alpha: float
    beta: float
    lot: int | None
    inspect_all: bool
    plan: VariablesPlan = field(metadata=DETAIL)


def design_variables_plan(
    aql_percent: float,
    rql_percent: float,
    *,
    alpha: float = 0.05,
    beta: float = 0.10,
    sigma_known: bool = False,
    lot: int | None = None,
) -> VariablesDesign:
    """The smallest k-method plan that meets both risks; k meets the producer's risk exactly.

    >>> design = design_variables_plan(1, 6, sigma_known=True)
    >>> design.n, round(design.k, 4)
    (15, 1.9016)
    """
    points = RiskPoints(aql_percent, rql_percent, alpha, beta)
    points.require_interior("A variables plan")
    lot = checked_lot(lot)
    plan = _smallest_plan(points, sigma_known)
    passes_good, passes_bad = plan.acceptance(np.array([aql_percent, rql_percent], dtype=float))
    inspect_all = lot is not None and plan.n >= lot
    whole_lot = f"The plan needs {plan.n:,} items and the lot has {lot}: measure them all and judge each by its limits."
    return VariablesDesign(
        n=plan.n,
        k=plan.k,
        sigma_known=sigma_known,
        producer_risk=float(1 - passes_good),
        consumer_risk=float(passes_bad),
        aql_percent=float(aql_percent),
        rql_percent=float(rql_percent),
        alpha=alpha,
        beta=beta,
        lot=lot,
        inspect_all=inspect_all,
        plan=plan,
        warnings=(*points.warnings(), *([whole_lot] if inspect_all else [])),
    )


def _smallest_plan(points: RiskPoints, sigma_known: bool) -> VariablesPlan:
    good, bad = -special.ndtri(points.aql_percent / 100), -special.ndtri(points.rql_percent / 100)
    z_alpha, z_beta = -special.ndtri(points.alpha), -special.ndtri(points.beta)
    too_many = points.too_close(f"more than {LARGEST_MEASURED_SAMPLE:,} measurements")
    if z_alpha + z_beta > (good - bad) * math.sqrt(LARGEST_MEASURED_SAMPLE):
        raise too_many
    known_n = max(1, math.ceil(((z_alpha + z_beta) / (good - bad)) ** 2))
    if sigma_known:
        return VariablesPlan(known_n, float(good - z_alpha / math.sqrt(known_n)), True)

    def k_for(n: int) -> float:
        return float(special.nctdtrit(n - 1, good * math.sqrt(n), points.alpha)) / math.sqrt(n)

    def protects(n: int) -> bool:
        k = k_for(n)
        rql = np.array([float(points.rql_percent)])
        return abs(k) <= LARGEST_K and VariablesPlan(n, k).acceptance(rql)[0] <= points.beta + RISK_SLACK

    n = least_whole(protects, max(2, known_n), LARGEST_MEASURED_SAMPLE)
    if n is None:
        raise too_many
    return VariablesPlan(n, k_for(n))


def _checked_k(k: float) -> float:
    if abs(checks.finite("k", k)) > LARGEST_K:
        raise InputError(f"`k` is a number of standard deviations, from -{LARGEST_K} to {LARGEST_K}; got {k:g}.")
    return float(k)


@dataclass(frozen=True, kw_only=True, eq=False)
class MeasuredSentence(Result):
    """`q_lower` and `q_upper` are the distances from the mean to the limits, in standard deviations.

    `estimated_percent` is the lot's share outside the limits; with two limits it may not exceed `allowed_percent`.
    """

    decision: str
    n: int
    k: float
    mean: float
    sd: float
    sigma_known: bool
    lsl: float | None
    usl: float | None
    q_lower: float | None
    q_upper: float | None
    estimated_percent: float | None
    allowed_percent: float | None
    outside: int
    name: str = field(metadata=DETAIL)
    values: Floats = field(metadata=DETAIL)


def sentence_measurements(
    values: ArrayLike,
    k: float,
    *,
    lsl: float | None = None,
    usl: float | None = None,
    sigma: float | None = None,
    n: int | None = None,
    name: str = "Value",
) -> MeasuredSentence:
    """Accept or reject a lot from a sample's measurements. Give the plan's `n` to have the sample's size checked.

    >>> sentence_measurements([9.8, 10.0, 10.2], 1.9, usl=10.5).decision  # the limit is 2.5 sd away
    'accept'
    """
    k = _checked_k(k)
    _check_limits(lsl, usl)
    cells = checks.floats("value", values, missing=True)
    sample = cells[~np.isnan(cells)]
    _check_size(len(sample), n, sigma is not None)
    checks.refuse_first(np.abs(cells) > 1e150, cells, "`value` is too large to work with: {}. Check its units.")
    mean = float(sample.mean())
    sd = _sample_sd(sample) if sigma is None else checks.positive("sigma", sigma)
    q_lower = None if lsl is None else (mean - lsl) / sd
    q_upper = None if usl is None else (usl - mean) / sd
    margins = [q for q in (q_lower, q_upper) if q is not None]
    if not all(map(math.isfinite, margins)):
        raise InputError("A limit lies too many standard deviations from the mean to compute with. Check the units.")
    estimated = _percent_beyond(margins, len(sample), sigma is not None)
    allowed = _percent_beyond([k], len(sample), sigma is not None)
    too_wide = len(margins) == 2 and estimated is not None and allowed is not None and estimated > allowed * (1 + 1e-9)
    # A mean typed exactly on the acceptance line accepts, whatever the last binary digit says.
    accepted = min(margins) >= k - 1e-9 and not too_wide
    outside = int(
        ((sample < (-math.inf if lsl is None else lsl)) | (sample > (math.inf if usl is None else usl))).sum()
    )
    return MeasuredSentence(
        decision="accept" if accepted else "reject",
        n=len(sample),
        k=k,
        mean=mean,
        sd=sd,
        sigma_known=sigma is not None,
        lsl=lsl,
        usl=usl,
        q_lower=q_lower,
        q_upper=q_upper,
        estimated_percent=estimated,
        allowed_percent=allowed,
        outside=outside,
        name=name,
        values=sample,
        warnings=_doubts(sample, len(cells) - len(sample), outside if accepted else 0, sigma),
    )


def _check_limits(lsl: float | None, usl: float | None) -> None:
    if lsl is None and usl is None:
        raise InputError("Give a tolerance limit to judge by: `lsl`, `usl` or both.")
    for name, limit in (("lsl", lsl), ("usl", usl)):
        if limit is not None:
            checks.finite(name, limit)
    if lsl is not None and usl is not None and lsl >= usl:
        raise InputError(f"`lsl` ({lsl:g}) must be below `usl` ({usl:g}).")


def _check_size(measured: int, planned: int | None, sigma_known: bool) -> None:
    if planned is not None and measured != planned:
        raise InputError(
            f"The plan calls for {plural(planned, 'measurement')} (`n`) but there are {measured:,}. "
            "Its `k` holds for that sample size only."
        )
    least = 1 if sigma_known else 2
    if measured < least:
        raise InputError(f"Judging a lot takes at least {plural(least, 'measurement')}; got {measured}.")


def _sample_sd(sample: Floats) -> float:
    spread = float(np.ptp(sample))
    if spread == 0:
        raise InputError(
            "All the measurements are equal, so their spread cannot be estimated. Measure to a finer resolution, "
            "or give the process's known `sigma`."
        )
    return spread * float(((sample - sample[0]) / spread).std(ddof=1))


def _percent_beyond(margins: list[float], n: int, sigma_known: bool) -> float | None:
    """The minimum-variance unbiased estimate of the share beyond the limits (Lieberman and Resnikoff, 1955)."""
    if n < (2 if sigma_known else 3):
        return None
    q = np.clip(margins, -1e6, 1e6)
    if sigma_known:
        return 100 * float(special.ndtr(-q * math.sqrt(n / (n - 1))).sum())
    position = np.clip(0.5 - q * math.sqrt(n) / (2 * (n - 1)), 0, 1)
    return 100 * float(special.betainc(n / 2 - 1, n / 2 - 1, position).sum())


def _doubts(sample: Floats, missing: int, outside_yet_accepted: int, sigma: float | None) -> tuple[str, ...]:
    from scipy.stats import shapiro

    notes = [f"{plural(missing, 'empty cell')} left out."] if missing else []
    if outside_yet_accepted:
        notes.append(
            f"The lot passes, yet the sample has {plural(outside_yet_accepted, 'item')} outside the tolerance. "
            "Remove what is outside; some contracts reject the lot on this alone."
        )
    if np.ptp(sample) == 0:
        return tuple(notes)
    if len(sample) in _NORMALITY_SIZES and shapiro((sample - sample[0]) / np.ptp(sample)).pvalue < NOT_NORMAL_P:
        notes.append(
            "The measurements do not look normal (Shapiro-Wilk, p below 0.01), so the plan's risks may not hold. "
            "Look for a wrong entry or a mixed lot, or inspect by attributes."
        )
    if sigma is not None:
        ratio = min(_sample_sd(sample) / sigma, 1e6)
        if special.chdtrc(len(sample) - 1, (len(sample) - 1) * ratio**2) < NOT_NORMAL_P:
            notes.append(
                f"The sample spreads {ratio:.2g} times as widely as `sigma` says, more than chance explains. "
                "Do not rely on this decision: use a plan for unknown sigma."
            )
    return tuple(notes)
