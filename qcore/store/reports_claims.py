"""How workers share runs. Writers take turns, so each occurrence is queued once and held by one worker at a time."""

import datetime as dt
import uuid
from collections.abc import Callable, Mapping
from typing import Any

import sqlalchemy as sa

from qcore.errors import InputError
from qcore.store import rows
from qcore.store.database import Store
from qcore.store.reports import insert_run, set_next_run
from qcore.store.reports_schema import Report, ReportFile, ReportRun

# The waits before the second attempt, the third, and so on.
BACK_OFF = tuple(dt.timedelta(minutes=minutes) for minutes in (1, 5, 15, 60))
MOST_ATTEMPTS = len(BACK_OFF) + 1

# From a report that is due and the time now: the occurrence to run, and the one after it.
Planner = Callable[[Report, dt.datetime], tuple[dt.datetime, dt.datetime | None]]

_reports, _runs = Report.__table__.c, ReportRun.__table__.c


class ClaimLost(Exception):
    """The run has passed to another worker, or its report was removed."""


def queue_due(store: Store, now: dt.datetime, plan: Planner, *, report_id: int | None = None) -> None:
    """Give each report that is due one run, and move its schedule on, in one transaction."""
    due = sa.select(Report).where(_reports.next_run_at <= now).order_by(_reports.next_run_at, _reports.id)
    due = due if report_id is None else due.where(_reports.id == report_id)
    if not store.load(due.limit(1)):
        return
    with store.locked() as connection:
        for report in rows.load(connection, due):
            try:
                occurrence, following = plan(report, now)
            except InputError as error:
                # Such as a time zone that this computer does not know. It is looked at again tomorrow.
                insert_run(connection, report, now, status="failed", ready_at=None, error=str(error))
                set_next_run(connection, report, now + dt.timedelta(days=1))
            else:
                insert_run(connection, report, occurrence)
                set_next_run(connection, report, following)


def ready_runs(store: Store, now: dt.datetime, *, report_id: int | None = None) -> list[int]:
    """The ids of runs that are new, due for a retry, or held by a worker that has gone silent."""
    query = sa.select(_runs.id).where(_runs.ready_at <= now).order_by(_runs.ready_at, _runs.id)
    return store.load(query if report_id is None else query.where(_runs.report_id == report_id))


def claim(store: Store, run_id: int, now: dt.datetime, lease: dt.timedelta) -> ReportRun | None:
    """Take a run for the length of the lease, or give None if it is not free."""
    with store.locked() as connection:
        run = rows.get(connection, ReportRun, run_id)
        if run.ready_at is None or run.ready_at > now:
            return None
        if run.attempts >= MOST_ATTEMPTS:
            # A report that kills its worker, by taking all the memory say, must not go on doing so.
            _update(connection, run, status="failed", ready_at=None, claim="", error="Its worker stopped midway.")
            return None
        taken = {"status": "running", "attempts": run.attempts + 1, "claim": uuid.uuid4().hex}
        return _update(connection, run, ready_at=now + lease, **taken)


def record(store: Store, run: ReportRun, *, files: Mapping[str, bytes] | None = None, **values: Any) -> ReportRun:
    """Store a claimed run's progress, unless the claim has been lost."""
    with store.locked() as connection:
        stored = _update(connection, run, **values)
        for name, content in (files or {}).items():
            connection.execute(sa.insert(ReportFile), {"run_id": run.id, "name": name, "content": content})
        return stored


def finish(store: Store, run: ReportRun, now: dt.datetime, error: str = "") -> ReportRun:
    """End an attempt. A scheduled run that failed waits and is tried again; whoever asked for one is told at once."""
    if not error:
        status, ready_at = "incomplete" if store.get(ReportRun, run.id).missing else "done", None
    elif run.asked_by or run.attempts >= MOST_ATTEMPTS:
        status, ready_at = "failed", None
    else:
        status, ready_at = "waiting", now + BACK_OFF[run.attempts - 1]
    return record(store, run, status=status, ready_at=ready_at, claim="", error=error)


def release(store: Store, run: ReportRun, now: dt.datetime) -> None:
    """Hand a run back unfinished, so that the next worker need not wait for the claim to expire."""
    record(store, run, status="waiting", ready_at=now, claim="", attempts=run.attempts - 1)


def _update(connection: sa.Connection, run: ReportRun, **values: Any) -> ReportRun:
    held = sa.update(ReportRun).where(_runs.id == run.id, _runs.claim == run.claim)
    if not connection.execute(held, values).rowcount:
        raise ClaimLost
    return rows.get(connection, ReportRun, run.id)
