"""The interval analysis: its options, and the choice between its three ways in."""

from collections.abc import Mapping
from typing import Any, Literal

import ui.analyses.calibration.interval_view  # noqa: F401 (registers the view)
from calib.advice import advise_interval
from calib.channel import Goal, IntervalAdvice, Prices, cross_check, guaranteed_interval, interval_for_law
from calib.fleet import family_prior
from calib.life import parse_law
from qcore import InputError
from qcore.tables import Table
from qcore.words import listed
from ui.analyses.calibration.records import HistoryColumns, columns_found, is_history, read_history
from ui.analyses.calibration.service import (
    EXAMPLE_SERVICE,
    LimitOptions,
    ServiceOptions,
    given,
    maker_life_option,
    prior_from,
)
from ui.analysis import Example, analysis
from ui.options import MORE, Count, Duration, Fraction, LawText, Number, Options, option
from ui.progress import report_progress

COSTS = "More: least cost"
PRICES = ("verify", "recheck", "restore", "unfit_hour", "away_hour")

FOR_RECORDS = ("family", "law", "maker_life", *HistoryColumns.model_fields)
FOR_LAW = ("life",)
FOR_MOMENTS = ("mean", "sd", "wear_out")


def families_in(table: Table | None, entries: Mapping[str, Any]) -> list[str]:
    column = entries.get("family_column")
    return sorted(table.codes(column)[1]) if table is not None and column in table.columns else []


def _price(label: str, hint: str) -> Any:
    return option(label, f"{hint} With any price, the interval of least cost is sought.", None, section=COSTS)


class LifeOptions(Options):
    family: str | None = option(
        "Family",
        "Advise for this family alone. The others still show what is usual in your fleet.",
        None,
        placeholder="all records together",
        menu=families_in,
    )
    life: LawText | None = option(
        "Life law",
        "The law of the time until the instrument drifts out of tolerance, such as weibull:shape=2,scale=3y.",
        None,
    )
    mean: Duration | None = option("Mean life", "The mean time until it drifts out of tolerance, such as 4y.", None)
    sd: Duration | None = option(
        "Spread of life", "The standard deviation of that time. The smaller it is, the stronger the guarantee.", None
    )
    wear_out: bool = option(
        "Its failure rate never falls", "Assume that an older instrument is never less likely to fail.", False
    )
    current: Duration | None = option(
        "Interval in use today",
        "The interval to compare with. From records, it is the median of the instruments' latest gaps.",
        None,
        placeholder="from the records, if any",
    )


class GoalOptions(Options):
    price_verify: Number | None = _price("Price of a verification", "What one verification costs.")
    price_recheck: Number | None = _price("Price of a recheck", "What clearing a false rejection costs.")
    price_restore: Number | None = _price("Price of a repair", "What one repair costs.")
    price_unfit_hour: Number | None = _price("Price of an hour unfit", "The harm of an hour of wrong measurements.")
    price_away_hour: Number | None = _price("Price of an hour away", "The loss from an hour out of service.")
    at: Duration | None = option("Score this interval", "Show this interval instead of the best.", None, section=MORE)
    target: Fraction | None = option(
        "Target readiness", "Find the longest interval that keeps this readiness: 0.95 or 95%.", None, section=MORE
    )
    law: Literal["exponential", "weibull", "lognormal", "gamma", "normal"] | None = option(
        "Fit one law",
        "Fit this law to the records and trust the fit. It suits only long histories with gaps of many lengths.",
        None,
        section=MORE,
        labels={"weibull": "Weibull"},
        placeholder="weigh all plausible laws",
    )
    maker_life: Duration | None = maker_life_option(MORE)
    simulate: bool = option(
        "Cross-check by simulation", "Follow one instrument through 200,000 verifications.", False, section=MORE
    )
    seed: Count = option(
        "Seed", "The same seed gives the same simulation.", 0, section=MORE, when={"simulate": (True,)}
    )


class IntervalOptions(GoalOptions, LimitOptions, HistoryColumns, ServiceOptions, LifeOptions):
    @property
    def goal(self) -> Goal:
        prices = {name: price for name in PRICES if (price := getattr(self, f"price_{name}")) is not None}
        limits = {name: getattr(self, name) for name in ("at", "target", "current", *LimitOptions.model_fields)}
        return Goal(prices=Prices(**prices) if prices else None, **limits)


@analysis(
    Example(
        "nine years of records for 60 pressure gauges.",
        "pressure-gauge-history.csv",
        EXAMPLE_SERVICE | {"instrument_column": "Gauge ID", "date_column": "Date", "result_column": "As found"},
        carry=tuple(EXAMPLE_SERVICE),
    ),
    table_flag="history",
    suggest=lambda table, entries: columns_found(table),
    fits=is_history,
)
def run(options: IntervalOptions, table: Table | None) -> IntervalAdvice:
    """Readiness is the share of time that an instrument is in service and in tolerance.

    Give one of --history, --life or --mean (with --sd), and the time that a verification and a repair take. A history
    has a row for each verification, with the columns instrument, date and result, and optionally family and adjusted.
    """
    _check_one_way(options, table)
    service, policy, goal = options.service, options.policy, options.goal
    advice: IntervalAdvice
    if table is not None:
        advice = _from_records(options, table)
    elif options.mean is not None:
        advice = guaranteed_interval(
            options.mean, options.sd, service, policy=policy, wear_out=options.wear_out, goal=goal
        )
    else:
        advice = interval_for_law(parse_law(options.life or ""), service, policy=policy, goal=goal)
    return cross_check(advice, seed=options.seed) if options.simulate else advice


def _from_records(options: IntervalOptions, table: Table) -> IntervalAdvice:
    """One family borrows strength from the others, as it does in a fleet plan."""
    fleet, prior = read_history(table, options), prior_from(options.maker_life)
    history = fleet if options.family is None else fleet.only(options.family)
    if options.family is not None and prior is None and options.law is None:
        prior = family_prior(fleet, options.family, options.service, policy=options.policy)
    return advise_interval(
        history,
        options.service,
        policy=options.policy,
        law=options.law,
        prior=prior,
        goal=options.goal,
        progress=report_progress,
    )


def _check_one_way(options: IntervalOptions, table: Table | None) -> None:
    ways = ["`history`"] * (table is not None) + given(options, ("life", "mean"))
    if not ways and given(options, FOR_MOMENTS):
        raise InputError("Give `mean`, the mean time until the instrument drifts out of tolerance.")
    if not ways:
        raise InputError("Say what is known of the instrument's life: give `history`, `life` or `mean`.")
    if len(ways) > 1:
        raise InputError(f"Give only one of {listed(ways)}.")
    for way, names in (("`history`", FOR_RECORDS), ("`mean`", FOR_MOMENTS)):
        if way not in ways and (stray := given(options, names)):
            raise InputError(f"{listed(stray)} can be used only with {way}.")
