"""The single plan with the least expected cost, when lot quality follows a beta law."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from qcore import InputError, Result, checks
from qcore.checks import Floats
from qcore.results import DETAIL
from spc.sampling.counts import Counts
from spc.sampling.curves import POINTS
from spc.sampling.records import found_in_samples

LARGEST_COSTED_LOT = 1_000_000
SHAPES = (1e-6, 1e7)
COSTS = (1e-12, 1e15)
FEW_LOTS = 20
_STEADIEST = 1e6


@dataclass(frozen=True, kw_only=True, eq=False)
class LotQuality(Result):
    """The beta(a, b) law of the fraction defective from lot to lot; `lots` is the number that it was fitted to."""

    a: float
    b: float
    lots: int | None = None

    def __post_init__(self) -> None:
        for shape in (self.a, self.b):
            if not SHAPES[0] <= shape <= SHAPES[1]:
                raise InputError(
                    f"Each shape of the `prior` must be from {SHAPES[0]:g} to {SHAPES[1]:g}; got {shape:g}."
                )

    @classmethod
    def from_moments(cls, mean_percent: float, sd_percent: float) -> "LotQuality":
        if not 0 < mean_percent < 100:
            raise InputError(f"`mean` is in percent, above 0 and below 100; got {mean_percent:g}.")
        mean = mean_percent / 100
        widest = 100 * math.sqrt(mean * (1 - mean))
        narrowest = widest / math.sqrt(SHAPES[1])
        if not narrowest <= sd_percent < widest:
            raise InputError(
                f"With a `mean` of {mean_percent:g}%, `sd` must be from {narrowest:.2g}% to below {widest:.3g}%; "
                f"got {sd_percent:g}."
            )
        weight = (widest / sd_percent) ** 2 - 1
        return cls(a=mean * weight, b=(1 - mean) * weight)

    @property
    def mean_percent(self) -> float:
        return 100 * self.a / (self.a + self.b)


def fit_lot_quality(found: ArrayLike, n: ArrayLike) -> LotQuality:
    """The beta law of greatest likelihood for past lots' sample counts, net of the sampling noise in them."""
    from scipy.optimize import minimize_scalar

    counts, sizes = found_in_samples(found, n)
    if len(counts) < 2 or counts.sum() in (0, sizes.sum()) or sizes.max() == 1:
        raise InputError(
            "Fitting lot quality takes at least 2 lots, samples of more than one item, and both good and defective "
            "items among them. Add lots, or state the quality with `mean` and `sd`."
        )
    (x, size), repeats = np.unique([counts, sizes], axis=1, return_counts=True)

    def best_mean(log_weight: float) -> tuple[float, float]:
        def misfit(logit: float) -> float:
            a, b = math.exp(log_weight) * special.expit([logit, -logit])
            return -float(repeats @ _log_beta_binomial(x, size, a, b))

        fit = minimize_scalar(misfit, bounds=(-25, 25), method="bounded", options={"xatol": 1e-9})
        return fit.fun, float(special.expit(fit.x))

    bounds = (math.log(0.01), math.log(_STEADIEST))
    log_weight = minimize_scalar(lambda w: best_mean(w)[0], bounds=bounds, method="bounded").x
    (misfit, mean), weight = best_mean(log_weight), math.exp(log_weight)
    # 2.71 is the 5% point of the likelihood ratio for a variance on the edge of its range.
    steady = 2 * (best_mean(bounds[1])[0] - misfit) < 2.71
    notes = [f"Only {len(counts)} past lots: the law of their quality is rough."] if len(counts) < FEW_LOTS else []
    if steady:
        notes.append(
            "The past lots differ little more than sampling alone explains. If quality is that steady, a sample says "
            "nothing new about a lot; keep a small one anyway, to notice a change."
        )
    return LotQuality(
        a=max(mean * weight, SHAPES[0]), b=max((1 - mean) * weight, SHAPES[0]), lots=len(counts), warnings=tuple(notes)
    )


@dataclass(frozen=True, kw_only=True, eq=False)
class EconomicPlan(Result):
    """`policy` is 'sample', 'no-inspection' or 'sort-all'. Costs are expected values per lot."""

    policy: str
    n: int
    accept: int | None
    cost: float
    cost_no_inspection: float
    cost_sort_all: float
    acceptance: float
    break_even_percent: float
    mean_percent: float
    prior_a: float
    prior_b: float
    past_lots: int | None
    lot: int
    sizes: Counts = field(metadata=DETAIL)
    costs: Floats = field(metadata=DETAIL)


def economic_plan(lot: int, inspection_cost: float, defect_cost: float, quality: LotQuality) -> EconomicPlan:
    """The (n, c) of least expected cost, with a cost per item inspected and per defective let through.

    Rejected lots are sorted at the same cost per item.

    >>> plan = economic_plan(1000, 1, 50, LotQuality(a=1, b=59))
    >>> plan.n, plan.accept, round(plan.cost, 3)
    (113, 2, 681.223)
    """
    lot = checks.whole("lot", lot, least=2, most=LARGEST_COSTED_LOT)
    for name, cost in (("inspection_cost", inspection_cost), ("defect_cost", defect_cost)):
        if not COSTS[0] <= checks.positive(name, cost) <= COSTS[1]:
            raise InputError(f"`{name}` must be from {COSTS[0]:g} to {COSTS[1]:g}; got {cost:g}. Check its units.")
    break_even = inspection_cost / defect_cost
    sizes = np.arange(lot + 1)
    costs = lot * inspection_cost - (lot - sizes) * defect_cost * _savings(sizes, min(break_even, 1), quality)
    unchecked = lot * defect_cost * quality.mean_percent / 100
    if break_even >= 1:
        costs = sizes * inspection_cost + unchecked * (1 - sizes / lot)
    n = int((costs <= costs.min() * (1 + 1e-12)).argmax())
    accept = int(_accept_numbers(np.array(n), min(break_even, 1), quality))
    policy = "sample" if n else ("no-inspection" if accept >= 0 else "sort-all")
    passing = np.exp(_log_beta_binomial(np.arange(accept + 1), n, quality.a, quality.b)).sum()
    shown = np.unique(np.append(np.linspace(0, min(lot, 5 * n or 500), 4 * POINTS).astype(np.int64), n))
    return EconomicPlan(
        policy=policy,
        n=lot if policy == "sort-all" else n,
        accept=accept if policy == "sample" else None,
        cost=float(costs[n]),
        cost_no_inspection=unchecked,
        cost_sort_all=float(lot * inspection_cost),
        acceptance=min(1.0, float(passing)),
        break_even_percent=100 * break_even,
        mean_percent=quality.mean_percent,
        prior_a=quality.a,
        prior_b=quality.b,
        past_lots=quality.lots,
        lot=lot,
        sizes=shown,
        costs=costs[shown],
        warnings=quality.warnings,
    )


def _accept_numbers(sizes: Counts, break_even: float, quality: LotQuality) -> Counts:
    """The largest count after which the rest of the lot is expected to be better than break-even; -1 if none."""
    largest = np.floor(break_even * (quality.a + quality.b + sizes) - quality.a)
    return np.clip(largest, -1, sizes).astype(np.int64)


def _savings(sizes: Counts, break_even: float, quality: LotQuality) -> Floats:
    """By sample size, what acceptance saves over sorting, per unseen item and per unit cost of a defective.

    One more item changes the expected saving only at the two counts where it can change the decision, so all
    sample sizes are costed in one pass.
    """

    def expected(count: Counts | int, size: Counts | int) -> Floats:
        return np.divide(quality.a + count, quality.a + quality.b + size)

    def saving(count: Counts | int, size: Counts | int) -> Floats:
        return np.maximum(0, break_even - expected(count, size))

    before = sizes[:-1]
    accepts = _accept_numbers(before, break_even, quality)
    gains = np.zeros(len(before))
    for edge in (accepts, accepts + 1):
        count = np.clip(edge, 0, before)
        bad = expected(count, before)
        gain = bad * saving(count + 1, before + 1) + (1 - bad) * saving(count, before + 1) - saving(count, before)
        gains += (count == edge) * gain * np.exp(_log_beta_binomial(count, before, quality.a, quality.b))
    return saving(0, 0) + np.append(0, gains.cumsum())


def _log_beta_binomial(count: Counts, size: Counts | int, a: float, b: float) -> Floats:
    ways = -np.log1p(size) - special.betaln(count + 1, size - count + 1)
    return ways + special.betaln(a + count, b + size - count) - special.betaln(a, b)
