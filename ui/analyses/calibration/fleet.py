"""The fleet plan of a history, or of the register."""

from typing import Any

import ui.analyses.calibration.fleet_view  # noqa: F401 (registers the view)
from calib.channel import Service
from calib.fleet import FleetPlan, plan_fleet
from qcore import InputError
from qcore.tables import Table
from qcore.words import listed
from ui.analyses.calibration import terms
from ui.analyses.calibration.records import HistoryColumns, columns_found, is_history, read_history
from ui.analyses.calibration.service import (
    AWAY,
    EXAMPLE_SERVICE,
    LIMITS,
    LimitOptions,
    ServiceOptions,
    given,
    maker_life_option,
    prior_from,
)
from ui.analysis import Example, analysis
from ui.options import MORE, Duration, Number, Options, Texts, option, options_of
from ui.progress import report_progress


class BudgetOptions(Options):
    budget: Number | None = option(
        "Verifications a year, at most", "What the laboratory can do or pay for.", None, placeholder="no limit"
    )
    round: bool = option("Whole weeks and months", "Keep to intervals that fit a calendar, not whole days.", False)


def _unless_registered(name: str) -> Any:
    """A service time that the register may give instead."""
    prompt = options_of(ServiceOptions)[name].prompt
    return option(prompt.label, f"{prompt.hint} A family in the register may have its own.", None, section=AWAY)


class FleetOptions(LimitOptions, HistoryColumns, ServiceOptions, BudgetOptions):
    verify: Duration | None = _unless_registered("verify")  # type: ignore[assignment]
    restore: Duration | None = _unless_registered("restore")  # type: ignore[assignment]
    terms: Texts = option(
        "Terms for single families",
        f"A family's own weight, floors, limit or service, as in “{terms.EXAMPLE}”. "
        f"The terms are {', '.join(terms.TermOptions.model_fields)}.",
        (),
        section=LIMITS,
    )
    maker_life: Duration | None = maker_life_option(MORE)

    @property
    def service(self) -> Service:
        if missing := [f"`{name}`" for name in ("verify", "restore") if getattr(self, name) is None]:
            raise InputError(f"Give {listed(missing)}. A verification and a repair each take a time, such as 1w.")
        return super().service

    @property
    def goal(self) -> dict[str, Any]:
        limits = {name: getattr(self, name) for name in ("budget", *LimitOptions.model_fields)}
        return limits | {"rounded": self.round, "prior": prior_from(self.maker_life)}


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
def run(options: FleetOptions, table: Table | None) -> FleetPlan:
    """FILE is a history: a row for each verification, with the columns instrument, family, date and result.

    Without FILE the register is planned, each family with its own service times; `register plan --accept` stores it.
    Small families borrow strength from the rest. With --budget, scarce verifications go where they buy most.
    """
    if table is None:
        return _from_register(options)
    return plan_fleet(
        read_history(table, options),
        options.service,
        policy=options.policy,
        terms=terms.read_terms(options.terms, options.service, recheck_follows=options.recheck is None),
        progress=report_progress,
        **options.goal,
    )


def _from_register(options: FleetOptions) -> FleetPlan:
    from qcore.store import Store
    from ui.plant.intervals.advising import plan_register

    if stray := given(options, HistoryColumns.model_fields):
        raise InputError(f"{listed(stray)} can be used only with a file.")
    service = options.service if given(options, ServiceOptions.model_fields) else None
    with Store() as store:
        return plan_register(store, service, policy=options.policy, terms=options.terms, **options.goal)
