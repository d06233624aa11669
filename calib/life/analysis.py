"""Life data from end to end: a fitted law with bounds, its rivals, its goodness of fit and what follows from it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from numpy.typing import ArrayLike

from calib.life.existence import UndeterminedLaw
from calib.life.goodness import GoodnessOfFit, goodness_of_fit
from calib.life.hand_fits import SampleMoments, moment_fit, paper_fit, sample_moments
from calib.life.indicators import B_LIVES, check_questions, mission_reliability, truncation_warnings
from calib.life.law import Law
from calib.life.laws import LAWS
from calib.life.lives import Lives, gather_lives
from calib.life.notation import law_title
from calib.life.ranking import RankedLaw, fit_all, rank, still_known
from calib.life.region import Bounded, Region, check_confidence, likelihood_region
from calib.life.survival import SurvivalCurve, curve_of
from qcore import Result, checks
from qcore.checks import Floats
from qcore.results import DETAIL
from qcore.words import number, percent, plural

FEW_FAILURES = 10
CLEARLY_BETTER = 4.0


@dataclass(frozen=True)
class BoundedBLife:
    percent_failed: float
    life: Bounded


@dataclass(frozen=True)
class BoundedReliability:
    age: float
    reliability: Bounded


@dataclass(frozen=True, kw_only=True, eq=False)
class LifeAnalysis(Result):
    """Times are in `unit`, and bounds are two-sided likelihood-ratio bounds at `confidence`.

    `residual_life` and `mission_reliability` are those of an item still working at `age`. `sample` and `moment_fit`
    need a complete sample. `unfitted` gives the reason for each law that is missing from `ranking`.
    """

    law: Law
    log_likelihood: float
    unit: str
    items: int
    failures: int
    confidence: float
    parameters: dict[str, Bounded]
    mean_life: Bounded
    b_lives: tuple[BoundedBLife, ...]
    at: tuple[BoundedReliability, ...]
    age: float
    residual_life: Bounded
    mission: float | None
    mission_reliability: Bounded | None
    goodness_of_fit: GoodnessOfFit | None
    ranking: tuple[RankedLaw, ...]
    unfitted: dict[str, str]
    sample: SampleMoments | None
    moment_fit: Law | None
    paper_fit: Law | None
    region: Region = field(metadata=DETAIL, repr=False)
    curve: SurvivalCurve = field(metadata=DETAIL, repr=False)
    points: tuple[Floats, Floats] = field(metadata=DETAIL, repr=False)
    entry: float = field(metadata=DETAIL)


def analyse_lives(
    lower: ArrayLike,
    upper: ArrayLike,
    count: ArrayLike | None = None,
    *,
    law: str = "weibull",
    confidence: float = 0.95,
    b_life: Sequence[float] = B_LIVES,
    at: Sequence[float] = (),
    age: float = 0.0,
    mission: float | None = None,
    entry: float = 0.0,
    unit: str = "hours",
) -> LifeAnalysis:
    """Fit `law` to lives given as to `fit_law`, or with "best" the law of least AIC. `unit` only labels the times.

    Data that cannot determine the law raise `UndeterminedLaw`, with the reason and what can still be said.
    """
    checks.one_of("law", law, [*LAWS, "best"])
    check_confidence(confidence)
    lives = gather_lives(lower, upper, count, entry)
    try:
        fits, unfitted = fit_all(lives, None if law == "best" else law)
    except UndeterminedLaw as error:
        raise UndeterminedLaw(f"{error.message} {still_known(lives, confidence, unit)}".strip()) from None
    fit = fits.get(law) or next(iter(fits.values()))
    check_questions(fit.law, b_life, at, age, mission)
    region = likelihood_region(fit, confidence)
    curve = curve_of(lives, confidence, unit)
    times, failed = curve.plotting_positions()
    # The records cannot show what failed before `entry`, so the law supplies that share.
    points = times, failed + (1 - failed) * fit.law.cdf(entry)
    ranking, test = rank(lives, fits, points), goodness_of_fit(lives, fit.law)
    complete = lives.exact.all() and lives.items > 1 and not entry
    sample = sample_moments(lives.upper, lives.count, confidence) if complete else None
    return LifeAnalysis(
        law=fit.law,
        log_likelihood=fit.log_likelihood,
        unit=unit,
        items=lives.items,
        failures=lives.failures,
        confidence=confidence,
        parameters={name: region.parameter(name) for name in fit.law.parameters},
        mean_life=region.time(lambda each: each.mean_life),
        b_lives=tuple(_b_life(region, share) for share in b_life),
        at=tuple(_reliability(region, t) for t in at),
        age=age,
        residual_life=region.time(lambda each: each.residual_life(age)),
        mission=mission,
        mission_reliability=(
            None if mission is None else region.probability(lambda each: mission_reliability(each, age, mission))
        ),
        goodness_of_fit=test,
        ranking=ranking,
        unfitted=unfitted,
        sample=sample,
        moment_fit=moment_fit(fit.law.name, sample.mean.estimate, sample.sd.estimate) if sample else None,
        paper_fit=None if entry else paper_fit(fit.law.name, *points),
        region=region,
        curve=curve,
        points=points,
        entry=entry,
        warnings=(
            *_doubts_about_law(fit.law, ranking, test),
            *_doubts_about_data(lives, region, max([*at, age + (mission or 0)]), unit),
        ),
    )


def _b_life(region: Region, share: float) -> BoundedBLife:
    return BoundedBLife(share, region.time(lambda law: law.quantile(share / 100)))


def _reliability(region: Region, t: float) -> BoundedReliability:
    return BoundedReliability(t, region.probability(lambda law: law.survival(t)))


def _doubts_about_law(law: Law, ranking: Sequence[RankedLaw], test: GoodnessOfFit | None) -> Iterator[str]:
    if test and test.p_value < 0.05:
        yield (
            f"The {law_title(law.name)} law fits poorly (Pearson's test, p = {number(test.p_value, 2)}). Look at the "
            "probability plot for a bend: two causes of failure should be fitted apart."
        )
    gap = next(each.aic_gap for each in ranking if each.law is law)
    if gap > CLEARLY_BETTER:
        yield f"The {law_title(ranking[0].law.name)} law fits clearly better (AIC lower by {gap:.1f}). Try it as `law`."
    yield from truncation_warnings(law)


def _doubts_about_data(lives: Lives, region: Region, oldest_asked: float, unit: str) -> Iterator[str]:
    if lives.failures < FEW_FAILURES:
        yield (
            f"Only {plural(lives.failures, 'failure')}: the estimates are rough, and the bounds tend to be too "
            "narrow. Observe for longer, or pool like items."
        )
    if any(region.cut_short):
        yield "The data say so little about the law's shape that some bounds do not exist."
    records = f"the records, which end at {number(lives.oldest)} {unit}"
    if (left := float(region.best.survival(lives.oldest))) > 0.5:
        yield f"About {percent(left, 0)} of items outlast {records}. The mean and median life rest on the law alone."
    if oldest_asked > lives.oldest:
        yield f"An age of {number(oldest_asked)} {unit} lies beyond {records}. Figures for it rest on the law alone."
