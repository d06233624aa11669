"""The due list, and the words for an instrument's standing."""

import datetime as dt
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from qcore import Result
from qcore.durations import duration
from qcore.store import Store, register
from qcore.store.register import SOON_DAYS, Entry
from qcore.words import listed, plural
from ui.view import Figure, Grid, Tone, View, view_of

_CELLS: dict[str, Callable[[Entry], Any]] = {
    "Instrument": lambda entry: entry.code,
    "Standing": lambda entry: standing(entry),
    "Due": lambda entry: entry.due if entry.status == "in-service" else None,
    "Family": lambda entry: entry.family or None,
    "Description": lambda entry: entry.description or None,
    "Location": lambda entry: entry.location or None,
    "Owner": lambda entry: entry.owner or None,
    "Interval": lambda entry: entry.interval_hours and duration(entry.interval_hours),
    "Last verified": lambda entry: entry.last_date,
}
DUE_COLUMNS = ("Instrument", "Standing", "Due", "Last verified", "Family", "Location", "Owner")


@dataclass(frozen=True, kw_only=True, eq=False)
class DueList(Result):
    """`instruments` need a verification now or within `days_ahead`, the most urgent first."""

    date: dt.date
    days_ahead: int
    in_service: int
    failed: int
    recalled: int
    overdue: int
    never_verified: int
    due_soon: int
    no_interval: int
    instruments: tuple[Entry, ...]


def due_list(store: Store, today: dt.date | None = None, days_ahead: int = SOON_DAYS) -> DueList:
    today = today or dt.date.today()
    entries = register.entries(store, today, soon_days=days_ahead)
    states = Counter(entry.state for entry in entries)
    return DueList(
        date=today,
        days_ahead=days_ahead,
        in_service=len(entries) - states["out-of-service"],
        failed=states["failed"],
        recalled=states["recalled"],
        overdue=states["overdue"],
        never_verified=states["never-verified"],
        due_soon=states["due-soon"],
        no_interval=states["no-interval"],
        instruments=tuple(register.needing_action(entries)),
        warnings=undated_doubts(states["no-interval"]),
    )


def undated_doubts(count: int) -> tuple[str, ...]:
    lacking = plural(count, "instrument has", "instruments have")
    remedy = "Give an interval to the family, or to the instrument itself."
    return (f"{lacking} no interval, and so no due date, however old the last verification. {remedy}",) * bool(count)


def count_overdue(store: Store) -> int:
    return sum(entry.state == "overdue" for entry in register.entries(store))


def newly_overdue(store: Store, before: int) -> str:
    """A sentence to follow the news of a new interval, given the `count_overdue` from before it."""
    more = count_overdue(store) - before
    return f" That makes {plural(more, 'more instrument')} overdue at once." * (more > 0)


def standing(entry: Entry) -> str:
    days = entry.days_left or 0
    if entry.state == "overdue":
        return f"overdue by {plural(-days, 'day')}"
    if entry.state == "due-soon":
        return f"due in {plural(days, 'day')}" if days else "due today"
    if entry.state == "recalled":
        return f"recalled: {entry.recalled_by} failed"
    if entry.state == "out-of-service":
        return entry.status.replace("-", " ")
    return {"current": "in date", "failed": "failed, not restored"}.get(entry.state, entry.state.replace("-", " "))


def entry_grid(title: str, entries: Sequence[Entry], headings: Sequence[str] = tuple(_CELLS)) -> Grid:
    """Columns that no instrument fills are left out."""
    columns = {heading: [_CELLS[heading](entry) for entry in entries] for heading in headings}
    return Grid(title, {heading: cells for heading, cells in columns.items() if any(cells)})


@view_of.register
def due_view(due: DueList) -> View:
    verdict, tone = _verdict(due)
    counts = {
        "Failed": (due.failed, "and not restored"),
        "Recalled": (due.recalled, "for a failed standard"),
        "Overdue": (due.overdue, ""),
        "Never verified": (due.never_verified, ""),
        "Due soon": (due.due_soon, f"within {plural(due.days_ahead, 'day')}"),
        "In service": (due.in_service, ""),
    }
    return View(
        title="Due list",
        verdict=verdict,
        tone=tone,
        figures=[Figure(label, f"{count:,}", note, count) for label, (count, note) in counts.items() if due.in_service],
        grids=[entry_grid(f"To be verified, as of {due.date}", due.instruments, DUE_COLUMNS)],
        method="An interval counts from the last verification, in calendar months if it is whole months. "
        "An instrument may be used through its due date.",
    )


def _verdict(due: DueList) -> tuple[str, Tone]:
    if not due.in_service:
        return "The register has no instrument in service.", "neutral"
    within = f"within {plural(due.days_ahead, 'day')}"
    soon = f"{plural(due.due_soon, 'instrument falls', 'instruments fall')} due {within}."
    barred = {
        "failed": due.failed,
        "recalled": due.recalled,
        "overdue": due.overdue,
        "never verified": due.never_verified,
    }
    if total := sum(barred.values()):
        why = listed(f"{count:,} {word}" for word, count in barred.items() if count)
        more = f" Another {due.due_soon:,} will fall due {within}." * bool(due.due_soon)
        return f"{plural(total, 'instrument')} must not be used: {why}.{more}", "bad"
    if due.due_soon:
        return f"Nothing is overdue. {soon}", "caution"
    if due.no_interval:
        return f"Of the instruments with an interval, none is overdue or falls due {within}.", "neutral"
    return f"Nothing is overdue, and nothing falls due {within}.", "good"
