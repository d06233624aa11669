"""What a person sees of a fleet plan."""

import statistics
from functools import partial

from calib.fleet import FamilyPlan, FleetPlan
from calib.life.notation import describe_law
from qcore.durations import DAY, MONTH, YEAR, duration, natural_unit
from qcore.words import listed, number, percent, plural, quoted
from ui.analyses.calibration.service import describe_service
from ui.analyses.calibration.wording import band_text, roughly, three_digits
from ui.view import Chart, Figure, Grid, View, later, view_of

DRAWING = "ui.analyses.calibration.fleet_drawing"
MOST_DRAWN = 20
NOTES = {
    "prior": "no usable record",
    "mostly prior": "thin records",
    "records": "",
}
HELD = {
    "records": "held by records",
    "max_interval": "at its limit",
    "min_readiness": "at its floor",
    "min_reliability": "at its floor",
}


@view_of.register
def view(plan: FleetPlan) -> View:
    drawn = sorted(plan.families, key=lambda family: -abs(_gain(family)))[:MOST_DRAWN]
    some = f"The {MOST_DRAWN} families whose change matters most." if len(plan.families) > MOST_DRAWN else ""
    return View(
        title="Fleet plan",
        verdict=_verdict(plan),
        findings=[finding for finding in (_moves(plan), _workload(plan), _bad_actors(plan)) if finding],
        figures=_figures(plan),
        charts=[
            Chart("Today's intervals and the plan's", later(f"{DRAWING}:moves", drawn, unit_of(plan)), some),
            Chart(
                "Readiness against workload",
                later(f"{DRAWING}:workload", plan),
                "The line is the best that any plan can do with that many verifications.",
            ),
        ],
        grids=[_families(plan), _outliers(plan), _evidence(plan)],
        method=_method(plan),
    )


def unit_of(plan: FleetPlan) -> tuple[float, str]:
    usual = statistics.median(family.interval_hours for family in plan.families)
    return natural_unit(min(usual, 12 * MONTH))


def _gain(family: FamilyPlan) -> float:
    """In days of good service a year, for the whole family."""
    return family.instruments * (family.readiness - (family.current_readiness or family.readiness)) * YEAR / DAY


def _verdict(plan: FleetPlan) -> str:
    planned = f"{percent(plan.readiness)} of the time with {_count(plan.verifications_per_year)} verifications a year"
    if plan.current_readiness is None:
        return f"The plan keeps the fleet ready {planned}."
    today = f"{percent(plan.current_readiness)} with {_count(plan.current_verifications_per_year)}"
    return f"The plan keeps the fleet ready {planned}, against {today} today."


def _count(verifications: float | None) -> str:
    return number(verifications, 2)


def _moves(plan: FleetPlan) -> str | None:
    compared = [family for family in plan.families if family.current_interval_hours]
    if not compared:
        return None
    ratios = [family.interval_hours / (family.current_interval_hours or 1) for family in compared]
    shorter, longer = sum(ratio < 0.9 for ratio in ratios), sum(ratio > 1.1 for ratio in ratios)
    counts = {"shorter": shorter, "longer": longer, "about the same": len(ratios) - shorter - longer}
    moves = listed(f"{how} for {plural(count, 'family', 'families')}" for how, count in counts.items() if count)
    best = max(compared, key=_gain)
    if _gain(best) < 0.5:
        return f"The interval is {moves}."
    return (
        f"The interval is {moves}. {quoted(best.family)} gains most: {number(_gain(best), 2)} days of good service "
        f"a year over its {plural(best.instruments, 'instrument')}, by going from "
        f"{duration(best.current_interval_hours)} to {duration(best.interval_hours)}."
    )


def _workload(plan: FleetPlan) -> str | None:
    if plan.marginal_readiness > 0:
        importance = sum(family.instruments * family.weight for family in plan.families)
        bought = roughly(plan.marginal_readiness * importance * YEAR)
        weighted = "weighted " * any(family.weight != 1 for family in plan.families)
        return (
            f"The budget decides: one more verification a year would buy {bought} of {weighted}good service. With no "
            f"limit the fleet would reach {percent(plan.curve.readiness[-1])}, with "
            f"{_count(plan.curve.verifications_per_year[-1])} a year."
        )
    if plan.budget is not None:
        return "The budget is more than enough: further verifications would only keep instruments away."
    today, same_load = plan.current_verifications_per_year, plan.readiness_at_current_workload
    if today is None or same_load is None or today >= plan.verifications_per_year:
        return None
    return f"With no more verifications than today, better shared out, the fleet would reach {percent(same_load)}."


def _bad_actors(plan: FleetPlan) -> str | None:
    if not plan.bad_actors:
        return None
    names = listed((quoted(actor.instrument) for actor in plan.bad_actors), most=3)
    if len(plan.bad_actors) == 1:
        return f"{names} fails far more often than its family: overhaul or replace it, or look at how it is used."
    return f"{names} fail far more often than their families: overhaul or replace them, or look at how they are used."


def _figures(plan: FleetPlan) -> list[Figure]:
    known = plan.current_readiness is not None
    weighted = any(family.weight != 1 for family in plan.families)
    figures = [
        Figure(
            "Weighted readiness" if weighted else "Fleet readiness",
            percent(plan.readiness),
            f"today {percent(plan.current_readiness)}" * known,
            plan.readiness,
        ),
        Figure(
            "Verifications a year",
            _count(plan.verifications_per_year),
            f"today {_count(plan.current_verifications_per_year)}" * known,
            plan.verifications_per_year,
        ),
        Figure(
            "Instruments",
            f"{plan.instruments:,}",
            f"in {plural(len(plan.families), 'family', 'families')}",
            plan.instruments,
        ),
    ]
    if known:
        gain = sum(map(_gain, plan.families))
        label = f"Good service {'gained' if gain >= 0 else 'given up'}"
        figures.insert(2, Figure(label, f"{number(abs(gain), 2)} days", "a year, over the whole fleet", abs(gain)))
    return figures


def _families(plan: FleetPlan) -> Grid:
    families, (size, unit) = plan.families, unit_of(plan)
    today, planned = f"Today, {unit}s", f"Plan, {unit}s"
    notes = [_note(family) for family in families]
    columns = {
        "Family": [family.family for family in families],
        "Instruments": [family.instruments for family in families],
        today: [family.current_interval_hours and family.current_interval_hours / size for family in families],
        planned: [family.interval_hours / size for family in families],
        "Ready today": [family.current_readiness for family in families],
        "Ready on plan": [family.readiness for family in families],
    }
    return Grid(
        "The plan",
        columns | ({"Note": notes} if any(notes) else {}),
        {today: three_digits, planned: three_digits, "Ready today": percent, "Ready on plan": percent},
    )


def _note(family: FamilyPlan) -> str:
    notes = (
        "today's is as good" * family.current_is_as_good,
        NOTES[family.evidence],
        HELD.get(family.limited_by or ""),
    )
    return ", ".join(filter(None, notes))


def _outliers(plan: FleetPlan) -> Grid:
    actors = plan.bad_actors
    return Grid(
        "Instruments that fail far more often than their family",
        {
            "Instrument": [actor.instrument for actor in actors],
            "Family": [actor.family for actor in actors],
            "Records": [actor.records for actor in actors],
            "Failures": [actor.failures for actor in actors],
            "Expected": [actor.expected_failures for actor in actors],
        },
        {"Expected": partial(number, digits=2)},
        caption="Of the instruments named in such a list, about one in ten at most is there by chance.",
    )


def _evidence(plan: FleetPlan) -> Grid:
    families = plan.families
    return Grid(
        "The evidence for each family",
        {
            "Family": [family.family for family in families],
            "Records": [family.records for family in families],
            "Failures": [family.failures for family in families],
            "Readiness, 90% band": [band_text(family.readiness_band) for family in families],
            "In tolerance when due": [family.reliability for family in families],
            "Verifications a year": [family.verifications_per_year for family in families],
            "Weight": [family.weight for family in families],
            "Most probable law": [describe_law(family.law, duration) for family in families],
        },
        {"In tolerance when due": percent, "Verifications a year": three_digits},
        detail=True,
    )


def _method(plan: FleetPlan) -> str:
    prior = plan.prior
    return (
        "Seven-state semi-Markov model; the greatest posterior mean readiness over Weibull and lognormal laws, under "
        f"{'a prior learned from all the families' if plan.prior_learned else 'a general prior'} (typical scale "
        f"{duration(prior.scale_hours)}, shape {number(prior.shape, 2)}). Unless a family has its own: "
        f"{describe_service(plan.service, plan.policy).lower()}"
    )
