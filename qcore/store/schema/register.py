"""The instrument register's tables."""

import datetime as dt
from functools import partial
from typing import Any, ClassVar

import sqlalchemy as sa
from sqlmodel import Field

from qcore import checks
from qcore.durations import YEAR
from qcore.errors import InputError
from qcore.store.actors import Role
from qcore.store.schema import fields
from qcore.store.schema.base import Named, Record, Row, check_not_future, check_order, record_table

POLICIES = ("renew", "keep-age")
STATUSES = ("in-service", "in-repair", "in-storage", "lost", "retired")
VERDICTS = ("pass", "fail", "unknown")
LONGEST_INTERVAL_YEARS = 100

_error_rate = partial(checks.fraction, zero=True)


def _interval(name: str, hours: float) -> float:
    if checks.positive(name, hours) > LONGEST_INTERVAL_YEARS * YEAR:
        raise InputError(f"`{name}` can be {LONGEST_INTERVAL_YEARS} years at most; got {hours / YEAR:.4g} years.")
    return float(hours)


def left_fit(as_found: str, as_left: str, adjusted: bool | None) -> bool:
    """Whether a verification shows that the instrument went back in tolerance."""
    return as_left == "pass" if as_left != "unknown" else as_found == "pass" or bool(adjusted)


class Family(Named, table=True):
    """Instruments that age alike and share an interval. A service time is None until someone gives it."""

    __tablename__ = "families"
    __table_args__ = record_table("families", unique=("folded",))
    noun: ClassVar[str] = "family"
    identity: ClassVar[tuple[str, ...]] = ("name",)

    name: str = fields.line(required=True)
    interval_hours: float | None = fields.real(_interval)
    verify_hours: float | None = fields.real(checks.not_negative)
    restore_hours: float | None = fields.real(checks.not_negative)
    recheck_hours: float | None = fields.real(checks.not_negative)
    alpha: float = fields.real(_error_rate, default=0.0)
    beta: float = fields.real(_error_rate, default=0.0)
    policy: str = fields.choice(POLICIES, default="renew")
    note: str = fields.note()


class Instrument(Named, table=True):
    """An instrument, or a reference standard. Its own `interval_hours` overrides its family's."""

    __tablename__ = "instruments"
    __table_args__ = record_table("instruments", unique=("folded",))
    noun: ClassVar[str] = "instrument"
    identity: ClassVar[tuple[str, ...]] = ("code",)

    code: str = fields.line(required=True)
    family_id: int | None = fields.refers_to("families")
    description: str = fields.line()
    manufacturer: str = fields.line()
    model: str = fields.line()
    serial: str = fields.line()
    location: str = fields.line()
    owner: str = fields.line()
    status: str = fields.choice(STATUSES, default="in-service")
    is_standard: bool = fields.flag()
    interval_hours: float | None = fields.real(_interval)
    note: str = fields.note()


class Verification(Record, table=True):
    """One verification. `adjusted` is None when the record does not say."""

    __tablename__ = "verifications"
    __table_args__ = record_table(
        "verifications",
        sa.Index(None, "instrument_id", "date", "id"),
        unique=("instrument_id", "date", "as_found", "certificate"),
    )
    noun: ClassVar[str] = "verification"
    add_role: ClassVar[Role] = "operator"
    direct: ClassVar[tuple[str, ...]] = ("void",)
    identity: ClassVar[tuple[str, ...]] = ("date", "as_found", "certificate")

    instrument_id: int = fields.belongs_to("instruments", index=False)
    date: dt.date = fields.day()
    as_found: str = fields.choice(VERDICTS)
    as_left: str = fields.choice(VERDICTS, default="unknown")
    adjusted: bool | None = fields.flag(default=None)
    performed_by: str = fields.line()
    certificate: str = fields.line()
    note: str = fields.note()
    # A digest of the imported row. It outlives corrections, so that the old file still adds nothing.
    imported_as: str | None = Field(default=None, sa_type=sa.Text)

    def check(self) -> None:
        check_not_future("date", self.date)


class Point(Row, table=True):
    """A measured point. `lower` and `upper` limit the readings themselves; `uncertainty` is expanded."""

    __tablename__ = "points"

    verification_id: int = fields.belongs_to("verifications")
    label: str = fields.line()
    unit: str = fields.line()
    nominal: float | None = fields.real()
    lower: float | None = fields.real()
    upper: float | None = fields.real()
    as_found: float | None = fields.real()
    as_left: float | None = fields.real()
    uncertainty: float | None = fields.real(checks.not_negative)
    coverage_factor: float | None = fields.real(checks.positive)

    def check(self) -> None:
        check_order(self, "lower", "upper")
        if self.as_found is None and self.as_left is None:
            raise InputError("A point needs a reading, `as_found` or `as_left`.")

    def outside(self, reading: float | None) -> bool:
        if reading is None:
            return False
        return (self.lower is not None and reading < self.lower) or (self.upper is not None and reading > self.upper)


class StandardUse(Row, table=True):
    __tablename__ = "standard_uses"
    __table_args__ = (sa.UniqueConstraint("verification_id", "standard_id"),)

    verification_id: int = fields.belongs_to("verifications", index=False)
    standard_id: int = fields.refers_to("instruments")


class IntervalDecision(Record, table=True):
    """A family's interval as someone accepted it. `created_by` and `created_at` say who and when."""

    __tablename__ = "interval_decisions"
    __table_args__ = record_table("interval_decisions")
    noun: ClassVar[str] = "interval decision"
    direct: ClassVar[tuple[str, ...]] = ()

    family_id: int = fields.belongs_to("families")
    old_hours: float | None = fields.real(_interval)
    new_hours: float = fields.real(_interval)
    reason: str = fields.note()
    evidence: dict[str, Any] = fields.document()
