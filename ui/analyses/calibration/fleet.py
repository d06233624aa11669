"""The fleet plan of a history."""

import ui.analyses.calibration.fleet_view  # noqa: F401 (registers the view)
from calib.fleet import FleetPlan, plan_fleet
from qcore.tables import Table
from ui.analyses.calibration import terms
from ui.analyses.calibration.records import HistoryColumns, columns_found, is_history, read_history
from ui.analyses.calibration.service import (
    EXAMPLE_SERVICE,
    LIMITS,
    LimitOptions,
    ServiceOptions,
    maker_life_option,
    prior_from,
)
from ui.analysis import Example, analysis
from ui.options import MORE, Duration, Number, Options, Texts, option
from ui.progress import report_progress


class BudgetOptions(Options):
    budget: Number | None = option(
        "Verifications a year, at most", "What the laboratory can do or pay for.", None, placeholder="no limit"
    )
    round: bool = option("Whole weeks and months", "Keep to intervals that fit a calendar, not whole days.", False)


class FleetOptions(LimitOptions, HistoryColumns, ServiceOptions, BudgetOptions):
    terms: Texts = option(
        "Terms for single families",
        f"A family's own weight, floors, limit or service, as in “{terms.EXAMPLE}”. "
        f"The terms are {', '.join(terms.TermOptions.model_fields)}.",
        (),
        section=LIMITS,
    )
    maker_life: Duration | None = maker_life_option(MORE)


EXAMPLE_COLUMNS = {
    "instrument_column": "Instrument",
    "family_column": "Family",
    "date_column": "Date",
    "result_column": "Result",
}


@analysis(
    Example(
        "eight years of records for a plant's ten families of instruments.",
        "fleet-history.csv",
        EXAMPLE_SERVICE | EXAMPLE_COLUMNS | {"round": True},
        carry=tuple(EXAMPLE_SERVICE),
    ),
    suggest=lambda table, entries: {**columns_found(table), "round": True},
    fits=is_history,
)
def run(options: FleetOptions, table: Table) -> FleetPlan:
    """FILE is a history: a row for each verification, with the columns instrument, family, date and result.

    Small families borrow strength from the rest. With --budget, scarce verifications go where they buy most.
    """
    return plan_fleet(
        read_history(table, options),
        options.service,
        policy=options.policy,
        budget=options.budget,
        min_readiness=options.min_readiness,
        min_reliability=options.min_reliability,
        max_interval=options.max_interval,
        terms=terms.read_terms(options.terms, options.service, recheck_follows=options.recheck is None),
        rounded=options.round,
        prior=prior_from(options.maker_life),
        progress=report_progress,
    )
