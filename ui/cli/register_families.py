"""The commands of `gaugewise register` that concern families and their intervals."""

from dataclasses import replace
from typing import Any

import click

from calib.channel import Goal
from qcore import InputError, parse_duration
from qcore.durations import duration
from qcore.store import Store, local_actor
from qcore.store.schema import Family
from qcore.words import plural, printable, quoted
from ui.analyses.calibration import fleet
from ui.analyses.calibration.records import HistoryColumns
from ui.analyses.calibration.service import LimitOptions
from ui.cli.output import json_flag, output_flags, progress_on_stderr, show_outcome, show_result
from ui.cli.records import (
    confirm_void,
    form_flags,
    reason_flag,
    rename_flag,
    take,
)
from ui.plant.intervals import advising
from ui.plant.intervals.review import interval_review
from ui.plant.register import editing
from ui.plant.register.due import count_overdue, newly_overdue
from ui.plant.register.forms import FamilyForm
from ui.plant.register.lists import family_list

_name = click.argument("name")
_accept = click.option("--accept", is_flag=True, help="Store it in the register, with its evidence.")
_why = click.option("--reason", default="", help="With --accept: why, for the record.")


@click.group()
def family() -> None:
    """Add, change, void and list families: instruments that age alike and share an interval."""


@form_flags(FamilyForm)
@family.command()
@_name
@json_flag
def add(as_json: bool, **given: Any) -> None:
    """Add the family NAME."""
    with Store() as store:
        _show_family(store, editing.add_family(store, local_actor(), FamilyForm.read(given)), as_json)


@form_flags(FamilyForm, changing=True)
@family.command()
@_name
@rename_flag
@reason_flag
@json_flag
def change(name: str, rename: str | None, reason: str, as_json: bool, **given: Any) -> None:
    """Change the family NAME. What is not given stays; an empty value, such as --recheck "", removes it."""
    with Store() as store:
        seen = store.named(Family, name)
        form = FamilyForm.read(editing.family_entries(seen) | take(FamilyForm, given) | {"name": rename or seen.name})
        _show_family(store, editing.change_family(store, local_actor(), seen, form, reason), as_json)


@family.command()
@_name
@reason_flag
@json_flag
def void(name: str, reason: str, as_json: bool) -> None:
    """Void the family NAME, which must have no instruments."""
    with Store() as store:
        confirm_void(store.void(local_actor(), store.named(Family, name), reason), as_json)


@family.command("list")
@output_flags
def list_(**output: Any) -> None:
    """List the families with their intervals and service times."""
    with Store() as store:
        show_result(family_list(store), **output)


@form_flags(LimitOptions)
@click.command()
@_name
@_accept
@click.option("--interval", metavar="DURATION", help="With --accept: this interval, not the advised one.")
@_why
@output_flags
def advise(name: str, accept: bool, interval: str | None, reason: str, **given: Any) -> None:
    """Advise an interval for the family NAME from its records."""
    _check_accepting(accept, interval, reason)
    goal = Goal(**LimitOptions.read(take(LimitOptions, given)).model_dump())
    hours = editing.checked_interval(parse_duration(interval)) if interval else None
    with Store() as store:
        with progress_on_stderr():
            advice = advising.advise_family(store, store.named(Family, name), goal)
        before = count_overdue(store)
        decision = advising.accept_advice(store, local_actor(), advice, hours, reason=reason) if accept else None
        overdue = newly_overdue(store, before)
    show_result(advice, **given)
    if decision:
        _say_accepted(
            f"Accepted: {quoted(advice.seen.name)} is now verified every {duration(decision.new_hours)}.{overdue}",
            given,
        )


@form_flags(fleet.FleetOptions, without=HistoryColumns.model_fields)
@click.command()
@_accept
@_why
@output_flags
def plan(accept: bool, reason: str, **given: Any) -> None:
    """Plan every family's interval, as `fleet plan` does without a file, and accept the plan."""
    _check_accepting(accept, reason)
    with progress_on_stderr():
        outcome = fleet.run.run(take(fleet.FleetOptions, given))
    assert isinstance(outcome.result, advising.RegisterPlan)
    with Store() as store:
        before = count_overdue(store)
        taken = advising.accept_plan(store, local_actor(), outcome.result, reason=reason) if accept else []
        overdue = newly_overdue(store, before)
    show_outcome(outcome, **given)
    if taken:
        _say_accepted(f"Accepted for {plural(len(taken), 'family', 'families')}.{overdue}", given)


@click.command()
@output_flags
def review(**output: Any) -> None:
    """Compare each family's interval with what its records advise, and list the intervals accepted so far."""
    with Store() as store, progress_on_stderr():
        result = interval_review(store)
    show_result(result, **output)


COMMANDS = [family, advise, plan, review]


def _show_family(store: Store, stored: Family, as_json: bool) -> None:
    listing = family_list(store)
    own = tuple(row for row in listing.families if row.name == stored.name)
    show_result(replace(listing, families=own), as_json=as_json)


def _check_accepting(accept: bool, *particulars: str | None) -> None:
    if any(particulars) and not accept:
        raise InputError("Nothing is stored without `accept`. Add it, or leave out what belongs to it.")


def _say_accepted(message: str, output: dict[str, Any]) -> None:
    click.echo(f"\n{printable(message)}", err=output["as_json"])
