"""The verdict and the findings of a piece of interval advice."""

import math

from calib.advice import HistoryAdvice
from calib.channel import IntervalAdvice
from calib.channel.guarantee import TwoLives
from calib.channel.result import Performance
from calib.life.notation import describe_law
from qcore.durations import DAY, MONTH, WEEK, YEAR, duration, natural_unit
from qcore.words import number, percent, plural
from ui.analyses.calibration.wording import every, roughly, share_text

LIMITS = {
    "records": "twice the longest age on record",
    "max_interval": "the longest interval allowed",
    "min_readiness": "the floor on readiness",
    "min_reliability": "the floor on being in tolerance when due",
}


def headline(advice: IntervalAdvice) -> Performance:
    """The interval that the verdict speaks of."""
    return advice.chosen if advice.goal.at is not None else advice.longest or advice.rounded


def spell_headline(advice: IntervalAdvice) -> str:
    """Whole weeks or days stay whole, and an interval that must not be exceeded is rounded down."""
    hours = headline(advice).interval_hours
    if hours % MONTH and hours % DAY == 0 and hours < 2 * YEAR:
        return plural(hours / WEEK, "week") if hours % WEEK == 0 else plural(hours / DAY, "day")
    if advice.goal.at is None and advice.longest is not None and hours != advice.goal.max_interval:
        size = natural_unit(hours)[0]
        step = size * 10 ** min(math.floor(math.log10(hours / size)) - 2, 0)
        hours = math.floor(hours / step) * step
    return duration(hours)


def readiness_of(advice: IntervalAdvice, performance: Performance) -> str:
    """With one more decimal when readiness is so high that the intervals differ only there."""
    return assured(advice, performance.readiness, 2 if advice.best.readiness > 0.98 else 1)


def assured(advice: IntervalAdvice, share: float, decimals: int = 1) -> str:
    return share_text(share, decimals, guaranteed=advice.guaranteed)


def keeps_today(advice: IntervalAdvice) -> bool:
    shortest, longest = advice.plateau_hours
    return advice.current is not None and shortest <= advice.current.interval_hours <= longest


def verdict(advice: IntervalAdvice) -> str:
    shown, today, often = headline(advice), advice.current, every(spell_headline(advice))
    ready = f"ready {'at least ' * advice.guaranteed}{readiness_of(advice, shown)} of the time"
    if shown.cost_per_year is not None:
        cost = f"{'at most ' * advice.guaranteed}{number(shown.cost_per_year)} a year"
        outcome = f"{ready} for {cost}" + (f", against {number(today.cost_per_year)} today" if today else "")
    else:
        outcome = ready + (f", against {readiness_of(advice, today)} today" if today else "")
    if advice.goal.at is not None:
        return f"Verified {often}, it is {outcome}."
    return f"Verify {'at least ' * (advice.longest is not None)}{often}: {outcome}."


def findings(advice: IntervalAdvice) -> list[str]:
    found = (_change(advice), _plateau(advice), _balance(advice), _basis(advice), _simulated(advice))
    return [finding for finding in found if finding]


def _change(advice: IntervalAdvice) -> str | None:
    shown, today = headline(advice), advice.current
    if today is None or advice.goal.at is not None or advice.longest is not None:
        return None
    source = " by the latest records" * (isinstance(advice, HistoryAdvice) and advice.current_is_observed)
    in_use = f"Today's interval, {duration(today.interval_hours)}{source},"
    if keeps_today(advice):
        return f"{in_use} is about as good, so there is no need to change it."
    too = "too long" if today.interval_hours > shown.interval_hours else "too short"
    if shown.cost_per_year is not None and today.cost_per_year is not None:
        saving = today.cost_per_year - shown.cost_per_year
        return f"{in_use} is {too}: the change {'saves' if saving > 0 else 'costs'} {number(abs(saving), 3)} a year."
    gain = (shown.readiness - today.readiness) * YEAR
    span = roughly(abs(gain))
    return f"{in_use} is {too}: the change {'gains' if gain > 0 else 'costs'} {span} of good service a year."


def _plateau(advice: IntervalAdvice) -> str:
    shortest, longest = map(duration, advice.plateau_hours)
    unit = longest.split()[-1]
    best = f"{duration(advice.best.interval_hours)} ({readiness_of(advice, advice.best)})"
    held = f", held there by {LIMITS[advice.limited_by]}" if advice.limited_by else ""
    name, margin = ("optimum", "0.1 point") if advice.goal.prices is None else ("least cost", "1%")
    near = f" Anything from {shortest.removesuffix(f' {unit}')} to {longest} comes within {margin} of it."
    return f"The {name} is at {best}{held}.{near * (shortest != longest)}"


def _balance(advice: IntervalAdvice) -> str:
    shares = headline(advice).time_shares
    unfit = shares.unfit_hidden + shares.unfit_missed
    away = shares.verify_fit + shares.verify_unfit + shares.recheck + shares.restore
    return (
        f"{'In the worst case' if advice.guaranteed else 'The rest of the time'} it measures out of tolerance "
        f"({percent(unfit)}) or is away ({percent(away)}): a verification takes {duration(advice.service.verify)}, "
        f"and a repair {duration(advice.service.restore)}."
    )


def _basis(advice: IntervalAdvice) -> str | None:
    if isinstance(advice, HistoryAdvice):
        records = advice.records
        pooled = (
            f" The {records.families:,} families are pooled. A fleet plan answers for each, so its figures for today "
            "differ too."
        ) * (records.families > 1)
        fitted = f" Fitted law: {describe_law(advice.law, duration)}." if advice.law and not advice.prior else ""
        return (
            f"This rests on {plural(records.usable, 'repeat verification')} of "
            f"{plural(records.instruments, 'instrument')}, with {plural(records.failures, 'failure')}.{fitted}{pooled}"
        )
    if not advice.guaranteed:
        return None
    worst = headline(advice).worst_law
    if not isinstance(worst, TwoLives):
        return "This holds for every law with this mean whose failure rate never falls."
    if advice.policy == "keep-age":
        return "This holds for every law with this mean. In the worst, each life ends just after a verification."
    short = f"after {duration(worst.short_hours)}" if worst.short_hours > 1e-9 * worst.long_hours else "at once"
    return (
        f"This holds for every law with this mean and spread. In the worst, {percent(worst.short_share)} of lives end "
        f"{short}, and the rest after {duration(worst.long_hours)}."
    )


def _simulated(advice: IntervalAdvice) -> str | None:
    if (simulation := advice.simulation) is None or simulation.formula_shares is None:
        return None
    law = {"posterior": "the most probable law", "moments": "the worst law"}.get(advice.basis, "this law")
    error = f" (standard error {percent(simulation.standard_error, 3)})" if simulation.standard_error else ""
    return (
        f"A simulation of {simulation.verifications:,} verifications, {duration(simulation.interval_hours)} apart, "
        f"under {law} gave {percent(simulation.readiness, 3)}{error}; the formula gives "
        f"{percent(simulation.formula_shares.fit, 3)}."
    )
