"""Making and delivering runs. Each step is recorded, so a retry or another worker goes on from the last one."""

import contextlib
import logging
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from qcore import InputError
from qcore.store import Actor, DatabaseUnusable, Store, reports, reports_claims
from qcore.store.reports import PastRun
from qcore.store.reports_claims import ClaimLost
from qcore.store.reports_schema import Report, ReportRun
from qcore.words import listed, quoted
from ui.files import safe_name
from ui.reports import folder, mail
from ui.reports.compose import compose
from ui.reports.document import TONE_WORDS, Document, Section, printable, reason_for, spell_time, version
from ui.reports.formats import render
from ui.reports.schedule import parse_schedule, parse_zone

log = logging.getLogger("gaugewise.reports")

LEASE = timedelta(minutes=5)
RENEWALS_PER_LEASE = 10


def _now() -> datetime:
    return datetime.now(UTC)


@dataclass(frozen=True)
class Runner:
    store: Store
    clock: Callable[[], datetime] = _now
    lease: timedelta = LEASE

    def run_due(self, report: Report | None = None) -> list[PastRun]:
        """Attempt every run that is due, or those of one report, and delete the files that have been kept enough."""
        report_id = report.id if report else None
        reports_claims.queue_due(self.store, self.clock(), _plan, report_id=report_id)
        ready = reports_claims.ready_runs(self.store, self.clock(), report_id=report_id)
        attempted = [run_id for run_id in ready if self._attempt(run_id)]
        reports.purge_files(self.store, self.clock())
        return [reports.past_run(self.store, run_id) for run_id in attempted]

    def run_now(self, actor: Actor, report: Report, *, token: str | None = None) -> PastRun:
        """Make and deliver a report outside its schedule, which goes on as it was."""
        return self._at_once(lambda: reports.request_run(self.store, actor, report, self.clock(), token=token))

    def retry(self, actor: Actor, run_id: int) -> PastRun:
        return self._at_once(lambda: reports.request_retry(self.store, actor, run_id, self.clock()))

    def _at_once(self, request: Callable[[], int]) -> PastRun:
        # One transaction, or a worker could take the run first and the person would not see how it ends.
        with self.store.locked():
            run_id = request()
            run = reports_claims.claim(self.store, run_id, self.clock(), self.lease)
        if run:
            self._carry_out(run)
        reports.purge_files(self.store, self.clock())
        return reports.past_run(self.store, run_id)

    def _attempt(self, run_id: int) -> bool:
        run = reports_claims.claim(self.store, run_id, self.clock(), self.lease)
        return run is not None and self._carry_out(run)

    def _carry_out(self, run: ReportRun) -> bool:
        """Whether this worker kept the run to the end of the attempt."""
        try:
            with self._renewing(run):
                problems = self._make_and_deliver(run)
            reports_claims.finish(self.store, run, self.clock(), " ".join(problems))
        except ClaimLost:
            log.warning("Run %d is no longer this worker's.", run.id)
            return False
        except KeyboardInterrupt:
            with contextlib.suppress(ClaimLost):
                reports_claims.release(self.store, run, self.clock())
            raise
        return True

    def _make_and_deliver(self, run: ReportRun) -> list[str]:
        problems: list[str] = []
        with _noting(problems):
            files = reports.files(self.store, run.id) or self._make(run)
            for deliver in (self._write, self._send):
                with _noting(problems):
                    deliver(self.store.get(Report, run.report_id), self._renew(run), files)
        return problems

    def _make(self, run: ReportRun) -> dict[str, bytes]:
        report = self.store.get(Report, run.report_id)
        document = compose(self.store, report, due=run.due_at, now=self.clock())
        # The run's number keeps apart two runs in one minute, and two names that are made safe alike.
        stem = f"{safe_name(report.name)}_{run.due_at.astimezone(document.made.tzinfo):%Y-%m-%d_%H%M}_run{run.id}"
        files = {f"{stem}.{format}": render(document, format) for format in report.formats}
        made = {"made_at": document.made, "verdicts": _verdicts(document), "missing": document.missing}
        reports_claims.record(self.store, run, files=files, **made)
        return files

    def _write(self, report: Report, run: ReportRun, files: dict[str, bytes]) -> None:
        if report.folder and not run.written:
            paths = folder.write_files(report.folder, files)
            reports_claims.record(self.store, run, written=[str(path) for path in paths])

    def _send(self, report: Report, run: ReportRun, files: dict[str, bytes]) -> None:
        owed = [address for address in report.recipients if address not in run.mailed_to]
        if not owed:
            return
        refused = mail.send(mail.mail_server(), _letter(report, run, files), owed)
        reached = [address for address in owed if address not in refused]
        reports_claims.record(self.store, run, mailed_to=[*run.mailed_to, *reached])
        if refused:
            answers = (f"{address} ({answer})" for address, answer in refused.items())
            raise InputError(f"The mail server refused {listed(answers, most=5)}.")

    def _renew(self, run: ReportRun) -> ReportRun:
        return reports_claims.record(self.store, run, ready_at=self.clock() + self.lease)

    @contextlib.contextmanager
    def _renewing(self, run: ReportRun) -> Iterator[None]:
        """Keep the claim while the work goes on, however long it takes."""
        finished = threading.Event()

        def renew() -> None:
            with contextlib.suppress(ClaimLost):
                while not finished.wait(self.lease.total_seconds() / RENEWALS_PER_LEASE):
                    with contextlib.suppress(DatabaseUnusable):
                        self._renew(run)

        thread = threading.Thread(target=renew, name="report claim", daemon=True)
        thread.start()
        try:
            yield
        finally:
            finished.set()
            thread.join()


@contextlib.contextmanager
def _noting(problems: list[str]) -> Iterator[None]:
    try:
        yield
    except ClaimLost:
        raise
    except Exception as error:
        problems.append(printable(reason_for(error)))


def _plan(report: Report, now: datetime) -> tuple[datetime, datetime | None]:
    schedule = parse_schedule(report.cron, report.time_zone)
    return schedule.latest_run(report.next_run_at or now, now), schedule.next_run(now)


def _verdicts(document: Document) -> list[str]:
    def line(section: Section) -> str:
        if section.view is None:
            return f"{section.title} (missing)\n{section.problem}"
        mark = "" if section.view.tone == "neutral" else f" ({TONE_WORDS[section.view.tone].lower()})"
        return f"{section.title}{mark}\n{section.view.verdict}"

    return [printable(line(section)) for section in document.sections]


def _letter(report: Report, run: ReportRun, files: dict[str, bytes]) -> mail.Letter:
    zone = parse_zone(report.time_zone)
    made = (run.made_at or run.due_at).astimezone(zone)
    title = report.heading or report.name
    closing = (
        f"The full report is attached. It was made {spell_time(made)} with gaugewise {version()}.\n"
        f"To stop receiving it, ask whoever looks after the report {quoted(report.name)}."
    )
    return mail.Letter(
        token=run.token,
        subject=f"{title}, {run.due_at.astimezone(zone):%Y-%m-%d}" + (" (incomplete)" if run.missing else ""),
        text="\n\n".join([title, *run.verdicts, closing]),
        date=made,
        recipients=report.recipients,
        attachments=files,
    )
