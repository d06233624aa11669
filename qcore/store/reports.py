"""Reports and their history, as people change and read them. Workers use `reports_claims`."""

import datetime as dt
import uuid
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa

from qcore.errors import InputError
from qcore.store import rows
from qcore.store.actors import Actor, Role
from qcore.store.database import Store
from qcore.store.reports_schema import Report, ReportFile, ReportRun

RUN_ROLE: Role = "operator"
_TIMING = ("cron", "time_zone", "paused")

_reports, _runs, _files = Report.__table__.c, ReportRun.__table__.c, ReportFile.__table__.c


@dataclass(frozen=True)
class PastRun:
    """A run with its report, and the names of the files that are still kept."""

    report: Report
    run: ReportRun
    files: tuple[str, ...]

    @property
    def problem(self) -> str:
        return " ".join(filter(None, (self.run.error, *self.run.missing)))


def add(store: Store, actor: Actor, report: Report, next_run_at: dt.datetime | None) -> Report:
    """Store a new report. The same report again stores nothing."""
    with store.writing(actor, Report.add_role) as write:
        existing = store.find(Report, report.name)
        if existing and rows.content(existing) == rows.content(report):
            return existing
        return set_next_run(write.connection, write.add(report), next_run_at)


def change(
    store: Store, actor: Actor, report: Report, changes: Mapping[str, Any], next_run_at: dt.datetime | None, reason: str
) -> Report:
    """`next_run_at` applies only if the timing changes, so that an edit cannot drop a run that is due."""
    with store.writing(actor, Report.change_role) as write:
        before = write.live(Report, report.id)
        after = write.correct(before, report.version, reason, changes)
        if all(getattr(before, name) == getattr(after, name) for name in _TIMING):
            return after
        return set_next_run(write.connection, after, next_run_at)


def remove(store: Store, actor: Actor, report: Report, reason: str) -> None:
    """End a report, and the runs that it still owes. Its history stays."""
    with store.writing(actor, Report.change_role) as write:
        stored = write.void(rows.get(write.connection, Report, report.id), report.version, reason)
        set_next_run(write.connection, stored, None)
        owed = sa.update(ReportRun).where(_runs.report_id == report.id, _runs.ready_at.is_not(None))
        write.connection.execute(owed.values(status="failed", ready_at=None, claim="", error="The report was removed."))


def set_next_run(connection: sa.Connection, report: Report, moment: dt.datetime | None) -> Report:
    connection.execute(sa.update(Report).where(_reports.id == report.id).values(next_run_at=moment))
    return rows.get(connection, Report, report.id)


def request_run(store: Store, actor: Actor, report: Report, now: dt.datetime, *, token: str | None = None) -> int:
    """Ask for a run outside the schedule, and give its id. A repeat with the same `token` gives the first one's."""
    with store.writing(actor, RUN_ROLE) as write:
        stored = write.live(Report, report.id)
        if token and (repeated := write.connection.scalar(sa.select(_runs.id).where(_runs.token == token))):
            return repeated
        run_id = insert_run(write.connection, stored, now, token=token, asked_by=write.actor.name)
        write.audit("run", stored, after={"run": run_id})
        return run_id


def insert_run(
    connection: sa.Connection, report: Report, due_at: dt.datetime, *, token: str | None = None, **values: Any
) -> int:
    run = ReportRun(report_id=report.id, due_at=due_at, ready_at=due_at, token=token or uuid.uuid4().hex)
    row = run.model_dump(exclude={"id"}) | values
    return connection.execute(sa.insert(ReportRun).returning(_runs.id), row).scalar_one()


def request_retry(store: Store, actor: Actor, run_id: int, now: dt.datetime) -> int:
    """Give a run that has not gone out a new round of attempts. What it has delivered is not delivered again."""
    with store.writing(actor, RUN_ROLE) as write:
        run = rows.get(write.connection, ReportRun, run_id)
        report = write.live(Report, run.report_id)
        if run.status not in ("failed", "waiting"):
            raise InputError(f"Run {run_id} is {run.status}. Only a run that failed can be tried again.")
        fresh = {"status": "waiting", "attempts": 0, "ready_at": now, "dismissed": False}
        write.connection.execute(sa.update(ReportRun).where(_runs.id == run_id), fresh)
        write.audit("retry", report, after={"run": run_id})
        return run_id


def dismiss(store: Store, actor: Actor, run_id: int) -> None:
    """Take a failed or incomplete run off the list of those that need attention, with its report's earlier ones."""
    with store.writing(actor, Report.change_role) as write:
        run = rows.get(write.connection, ReportRun, run_id)
        seen = sa.update(ReportRun).where(_runs.report_id == run.report_id, _runs.id <= run_id, _troubled())
        if write.connection.execute(seen.values(dismissed=True)).rowcount:
            write.audit("dismiss", rows.get(write.connection, Report, run.report_id), after={"run": run_id})


def history(store: Store, report: Report | None = None, *, limit: int = 100) -> list[PastRun]:
    """Newest first."""
    return _past_runs(store, sa.true() if report is None else _runs.report_id == report.id, limit)


def failed_runs(store: Store, *, limit: int = 100) -> list[PastRun]:
    """Runs that failed for good or went out incomplete, until someone retries or dismisses them. Newest first."""
    return _past_runs(store, _troubled() & _reports.voided_at.is_(None), limit)


def past_run(store: Store, run_id: int) -> PastRun:
    return _past_runs(store, _runs.id == store.get(ReportRun, run_id).id, 1)[0]


def files(store: Store, run_id: int) -> dict[str, bytes]:
    """A run's files by name; none if it made none, or if they are no longer kept."""
    return dict(store.load(sa.select(_files.name, _files.content).where(_files.run_id == run_id).order_by(_files.id)))


def purge_files(store: Store, now: dt.datetime) -> int:
    """Delete the files that have been kept for their report's `keep_days`, and count them. The runs stay listed."""
    joined = sa.select(_files.id).select_from(sa.join(ReportFile, ReportRun).join(Report))
    finished = joined.where(_runs.ready_at.is_(None))
    expired = [
        finished.where(_reports.keep_days == days, _runs.made_at < now - dt.timedelta(days=days))
        for days in store.load(sa.select(_reports.keep_days).distinct())
    ]
    deleted = 0
    for query in expired:
        if store.load(query.limit(1)):
            with store.locked() as connection:
                deleted += connection.execute(
                    sa.delete(ReportFile).where(_files.id.in_(query.correlate(None)))
                ).rowcount
    return deleted


def _troubled() -> Any:
    return _runs.status.in_(("failed", "incomplete")) & ~_runs.dismissed


def _past_runs(store: Store, condition: Any, limit: int) -> list[PastRun]:
    query = sa.select(Report, ReportRun).join(ReportRun).where(condition).order_by(_runs.id.desc()).limit(limit)
    names: dict[int, list[str]] = {}
    with store.reading():
        pairs = store.load(query)
        kept = _files.run_id.in_(query.with_only_columns(_runs.id))
        for run_id, name in store.load(sa.select(_files.run_id, _files.name).where(kept).order_by(_files.id)):
            names.setdefault(run_id, []).append(name)
    return [PastRun(report, run, tuple(names.get(run.id, ()))) for report, run in pairs]
