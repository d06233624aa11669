"""The register's instruments and families as lists."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from qcore import Result
from qcore.durations import duration
from qcore.store import Store, register
from qcore.store.register import Entry
from qcore.store.schema import Family
from qcore.words import listed, percent, plural, quoted
from ui.plant.register.due import entry_grid, standing, undated_doubts
from ui.view import Grid, View, view_of


@dataclass(frozen=True, kw_only=True, eq=False)
class InstrumentList(Result):
    total: int
    instruments: tuple[Entry, ...]


@dataclass(frozen=True, kw_only=True)
class FamilyRow:
    name: str
    in_service: int
    interval_hours: float | None
    verify_hours: float | None
    restore_hours: float | None
    recheck_hours: float | None
    alpha: float
    beta: float
    policy: str


@dataclass(frozen=True, kw_only=True, eq=False)
class FamilyList(Result):
    families: tuple[FamilyRow, ...]


def instrument_list(
    entries: Sequence[Entry], *, search: str = "", family: Family | None = None, standards: bool = False
) -> InstrumentList:
    """The entries that hold every word of `search`, in any of their texts."""
    words = search.casefold().split()
    found = [entry for entry in entries if family is None or entry.family == family.name]
    found = [entry for entry in found if entry.is_standard or not standards]
    found = [entry for entry in found if not words or all(map(_searched(entry).__contains__, words))]
    undated = sum(entry.state == "no-interval" for entry in found)
    return InstrumentList(total=len(entries), instruments=tuple(found), warnings=undated_doubts(undated))


def family_list(store: Store) -> FamilyList:
    with store.reading():
        families = store.all(Family)
        serving = Counter(entry.family for entry in register.entries(store) if entry.status == "in-service")
    stored = [name for name in FamilyRow.__dataclass_fields__ if name != "in_service"]
    rows = (
        FamilyRow(in_service=serving[family.name], **{name: getattr(family, name) for name in stored})
        for family in families
    )
    return FamilyList(families=tuple(rows))


def _searched(entry: Entry) -> str:
    texts = (entry.code, entry.family, entry.description, entry.serial, entry.location, entry.owner, entry.certificate)
    return " ".join((*texts, standing(entry))).casefold()


@view_of.register
def instruments_view(found: InstrumentList) -> View:
    count, states = len(found.instruments), Counter[str](entry.state for entry in found.instruments)
    share = plural(count, "instrument") if count == found.total else f"{count:,} of {plural(found.total, 'instrument')}"
    words = {"current": "in date"}
    order = ("current", "due-soon", "overdue", "failed", "recalled", "never-verified", "no-interval", "out-of-service")
    parts = [f"{states[state]:,} {words.get(state, state.replace('-', ' '))}" for state in order if states[state]]
    none = "No instrument matches." if found.total else "The register is empty."
    return View(
        title="Instrument register",
        verdict=f"{share}: {listed(parts).replace('no interval', 'with no interval')}." if count else none,
        grids=[entry_grid("Instruments", found.instruments)],
    )


@view_of.register
def families_view(found: FamilyList) -> View:
    rows = found.families
    columns = {
        "Family": [row.name for row in rows],
        "In service": [row.in_service for row in rows],
        "Interval": [duration(row.interval_hours) for row in rows],
        "Verification": [duration(row.verify_hours) for row in rows],
        "Repair": [duration(row.restore_hours) for row in rows],
        "Alpha": [row.alpha for row in rows],
        "Beta": [row.beta for row in rows],
        "Policy": [row.policy for row in rows],
    }
    gaps = {
        "No interval, and so no due dates": [row for row in rows if row.interval_hours is None],
        "No service times, and so no advice": [row for row in rows if None in (row.verify_hours, row.restore_hours)],
    }
    serving = plural(sum(row.in_service for row in rows), "instrument")
    return View(
        title="Families",
        verdict=f"{plural(len(rows), 'family', 'families')}, with {serving} in service."
        if rows
        else "There are no families yet. A family is a group of instruments that age alike and share an interval.",
        findings=[f"{gap}: {listed((quoted(row.name) for row in own), most=5)}." for gap, own in gaps.items() if own],
        grids=[Grid("Families", columns, {"Alpha": percent, "Beta": percent})],
    )
