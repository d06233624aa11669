"""The tables of reports, their runs and their files."""

import datetime as dt
from typing import Any, ClassVar

import sqlalchemy as sa
from sqlmodel import Field

from qcore import checks
from qcore.store.schema import fields
from qcore.store.schema.base import Named, Row, record_table

KEEP_DAYS = 365


class Report(Named, table=True):
    """What a report holds, when it is made and where it goes. Only engineers and admins write one.

    A relative `folder` lies inside the root that is set aside for reports.
    """

    __tablename__ = "reports"
    __table_args__ = record_table("reports", unique=("folded",))
    noun: ClassVar[str] = "report"
    direct: ClassVar[tuple[str, ...]] = ()
    identity: ClassVar[tuple[str, ...]] = ("name",)

    name: str = fields.line(required=True)
    heading: str = fields.line()
    sections: list[dict[str, Any]] = fields.document(list)
    period_hours: float | None = fields.real(checks.positive)
    formats: list[str] = fields.document(list)
    cron: str = fields.line()
    time_zone: str = fields.line(required=True)
    paused: bool = fields.flag()
    folder: str = fields.note()
    recipients: list[str] = fields.document(list)
    keep_days: int = fields.whole(least=1, default=KEEP_DAYS)
    next_run_at: dt.datetime | None = Field(default=None, index=True)


class ReportRun(Row, table=True):
    """One occurrence of a report, and how far it has got.

    `status` is waiting (for its first attempt, or the next), running, done, incomplete (it went out with a part
    missing) or failed. `ready_at` is when a worker may next take it: the time of a retry, or the end of the present
    worker's `claim`. `token` is fixed from the start, and becomes the Message-ID. `asked_by` is empty for a scheduled
    run.
    """

    __tablename__ = "report_runs"
    __table_args__ = (sa.UniqueConstraint("token"), {"sqlite_autoincrement": True})
    noun: ClassVar[str] = "run"

    report_id: int = fields.belongs_to("reports")
    token: str = fields.line()
    due_at: dt.datetime = fields.moment()
    asked_by: str = fields.line()
    status: str = Field(default="waiting", sa_type=sa.Text, index=True)
    attempts: int = fields.whole(default=0)
    ready_at: dt.datetime | None = Field(default=None, index=True)
    claim: str = fields.line()
    made_at: dt.datetime | None = None
    verdicts: list[str] = fields.document(list)
    missing: list[str] = fields.document(list)
    written: list[str] = fields.document(list)
    mailed_to: list[str] = fields.document(list)
    error: str = fields.note()
    dismissed: bool = fields.flag()


class ReportFile(Row, table=True):
    """A file as it was made and sent. It is deleted when its report's `keep_days` have passed."""

    __tablename__ = "report_files"
    __table_args__ = (sa.UniqueConstraint("run_id", "name"),)
    noun: ClassVar[str] = "report file"

    run_id: int = fields.belongs_to("report_runs", index=False)
    name: str = fields.line()
    content: bytes = Field(sa_type=sa.LargeBinary)
