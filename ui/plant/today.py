"""What needs attention today, across the register, the processes, the lots and the reports."""

from dataclasses import dataclass

from qcore.store import Store, reports, today
from qcore.store.register import SOON_DAYS
from qcore.store.schema import Instrument, Verification
from qcore.store.today import RECENT_DAYS, Today
from qcore.words import listed, plural
from ui.plant.listings import local_time
from ui.plant.processes.status import SignalRow, signal_grid
from ui.plant.register.due import entry_grid, undated_doubts
from ui.plant.register.recall import failures
from ui.view import Figure, Grid, Tone, View

MOST_ROWS = 6


@dataclass(frozen=True)
class Topic:
    """One kind of work: its most urgent rows, or what to say when there are none, and the page that has the rest."""

    grid: Grid
    total: int
    quiet: str
    url: str
    tab: str = ""
    scheme_id: int | None = None


@dataclass(frozen=True)
class Briefing:
    """`is_empty` says that the plant has no records at all."""

    summary: View
    topics: tuple[Topic, ...]
    is_empty: bool
    demo_loaded: bool


def briefing(store: Store) -> Briefing:
    with store.reading():
        day, failed = today.gather(store), reports.failed_runs(store)
        standards = [pair for pair in failures(store) if (day.date - pair[0].date).days <= RECENT_DAYS]
    runs = {
        "Report": [past.report.name for past in failed[:MOST_ROWS]],
        "Due": [local_time(past.run.due_at) for past in failed[:MOST_ROWS]],
        "Problem": [past.problem for past in failed[:MOST_ROWS]],
    }
    topics = [_instruments(day), _signals(day), _lots(day)]
    topics += [_recalls(standards)] * bool(standards)
    topics += [Topic(Grid("Reports that failed", runs), len(failed), "", "report-history")] * bool(failed)
    is_empty = not (day.states or day.characteristics or day.recent_lots or day.open_signals or failed)
    return Briefing(_summary(day, len(standards), len(failed)), tuple(topics), is_empty, day.demo_loaded)


def _summary(day: Today, failed_standards: int, failed_reports: int) -> View:
    barred = sum(day.states[state] for state in ("failed", "recalled", "overdue", "never-verified"))
    soon, rejected = day.states["due-soon"], len(day.rejected_lots)
    undecided = sum(not lot.disposition for lot, _ in day.rejected_lots)
    urgent = {
        f"{plural(barred, 'instrument')} must not be used": barred,
        f"{plural(failed_standards, 'standard has', 'standards have')} failed": failed_standards,
        f"{plural(day.open_signals, 'signal is', 'signals are')} open": day.open_signals,
        f"{plural(undecided, 'rejected lot awaits', 'rejected lots await')} a decision": undecided,
        f"{plural(failed_reports, 'report')} failed": failed_reports,
    }
    tone: Tone = "bad" if any(urgent.values()) else "caution" if soon else "good"
    falling = f" {plural(soon, 'instrument falls', 'instruments fall')} due within {SOON_DAYS} days." * bool(soon)
    monitored = f"{plural(day.characteristics, 'characteristic')} monitored"
    verdict = listed(phrase for phrase, count in urgent.items() if count)
    return View(
        title="Today",
        verdict=f"{verdict}." if verdict else f"Nothing needs attention today.{falling}",
        tone=tone,
        figures=[
            Figure("Must not be used", f"{barred:,}", "failed, recalled, overdue or unverified", barred),
            Figure("Due soon", f"{soon:,}", f"within {SOON_DAYS} days", soon),
            Figure("Open signals", f"{day.open_signals:,}", monitored, day.open_signals),
            Figure("Rejected lots", f"{rejected:,}", f"of {day.recent_lots:,} in {RECENT_DAYS} days", rejected),
        ],
        warnings=undated_doubts(day.states["no-interval"]),
    )


def _instruments(day: Today) -> Topic:
    grid = entry_grid("Instruments to verify", day.due[:MOST_ROWS], ("Instrument", "Standing", "Family", "Location"))
    quiet = f"None falls due within {SOON_DAYS} days." if day.states else "The register is empty."
    return Topic(grid, len(day.due), quiet, "register", "Due list" if day.due else "")


def _recalls(failed: list[tuple[Verification, Instrument]]) -> Topic:
    columns = {
        "Standard": [standard.code for _, standard in failed[:MOST_ROWS]],
        "Description": [standard.description for _, standard in failed[:MOST_ROWS]],
        "Failed": [failure.date for failure, _ in failed[:MOST_ROWS]],
    }
    return Topic(
        Grid(f"Standards that failed in the last {RECENT_DAYS} days", columns), len(failed), "", "register", "Recall"
    )


def _signals(day: Today) -> Topic:
    grid = signal_grid("Open signals", [SignalRow.of(entry) for entry in day.signals[:MOST_ROWS]])
    quiet = "No signal is open." if day.characteristics else "No characteristic is monitored yet."
    return Topic(grid, day.open_signals, quiet, "monitoring")


def _lots(day: Today) -> Topic:
    rejected = sorted(day.rejected_lots, key=lambda pair: bool(pair[0].disposition))[:MOST_ROWS]
    columns = {
        "Lot": [lot.lot_number for lot, _ in rejected],
        "Date": [lot.inspected_on for lot, _ in rejected],
        "Part": [f"{scheme.part}, {scheme.supplier}" for _, scheme in rejected],
        "Disposition": [lot.disposition or "to be decided" for lot, _ in rejected],
    }
    quiet = f"No lot was {'rejected' if day.recent_lots else 'inspected'} in the last {RECENT_DAYS} days."
    place = ("History", rejected[0][1].id) if rejected else ("", None)
    return Topic(Grid("Rejected lots", columns), len(day.rejected_lots), quiet, "lots", *place)
