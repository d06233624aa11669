"""The tables of monitored characteristics."""

import datetime as dt
from typing import Any, ClassVar

import sqlalchemy as sa

from qcore import checks
from qcore.store.actors import Role
from qcore.store.schema import fields
from qcore.store.schema.base import Named, Record, Row, check_order, record_table


class Characteristic(Named, table=True):
    """Something measured or counted in production. `chart` is a kind of chart, such as xbar-r."""

    __tablename__ = "characteristics"
    __table_args__ = record_table("characteristics", unique=("folded",))
    noun: ClassVar[str] = "characteristic"
    identity: ClassVar[tuple[str, ...]] = ("name",)

    name: str = fields.line(required=True)
    part: str = fields.line()
    unit: str = fields.line()
    lsl: float | None = fields.real()
    target: float | None = fields.real()
    usl: float | None = fields.real()
    chart: str = fields.line(required=True)
    subgroup_size: int | None = fields.whole(least=1)
    retired: bool = fields.flag()
    note: str = fields.note()

    def check(self) -> None:
        check_order(self, "lsl", "usl")


class Limits(Record, table=True):
    """One version of a characteristic's frozen limits, numbered from 1. The latest is in force.

    It judges the subgroups from number `first_subgroup` on. `basis` says which data it came from.
    """

    __tablename__ = "limits"
    __table_args__ = record_table("limits", sa.UniqueConstraint("characteristic_id", "number"))
    noun: ClassVar[str] = "version of the limits"
    direct: ClassVar[tuple[str, ...]] = ()
    identity: ClassVar[tuple[str, ...]] = ("number",)

    characteristic_id: int = fields.belongs_to("characteristics", index=False)
    number: int = fields.whole(least=1)
    center: float = fields.real()
    sigma: float | None = fields.real(checks.positive)
    rules: str = fields.line()
    settings: dict[str, Any] = fields.document()
    first_subgroup: int = fields.whole(least=1)
    basis: dict[str, Any] = fields.document()
    reason: str = fields.note()


class Subgroup(Record, table=True):
    """One point of a chart, numbered from 1. A count has one measurement, and its sample's `size`."""

    __tablename__ = "subgroups"
    __table_args__ = record_table("subgroups", sa.UniqueConstraint("characteristic_id", "number"))
    noun: ClassVar[str] = "subgroup"
    add_role: ClassVar[Role] = "operator"
    direct: ClassVar[tuple[str, ...]] = ("void",)
    identity: ClassVar[tuple[str, ...]] = ("number",)

    characteristic_id: int = fields.belongs_to("characteristics", index=False)
    number: int = fields.whole(least=1)
    label: str = fields.line()
    taken_at: dt.datetime = fields.moment()
    size: float | None = fields.real(checks.positive)
    note: str = fields.note()


class Measurement(Row, table=True):
    __tablename__ = "measurements"
    __table_args__ = (sa.UniqueConstraint("subgroup_id", "position"),)

    subgroup_id: int = fields.belongs_to("subgroups", index=False)
    position: int = fields.whole(least=1)
    value: float = fields.real()


class Signal(Record, table=True):
    """A rule broken at a subgroup. It is open until it has a cause and an action."""

    __tablename__ = "signals"
    __table_args__ = record_table("signals", unique=("subgroup_id", "panel", "rule"))
    noun: ClassVar[str] = "signal"
    add_role: ClassVar[Role] = "operator"
    direct: ClassVar[tuple[str, ...]] = ()
    identity: ClassVar[tuple[str, ...]] = ("panel", "description")

    subgroup_id: int = fields.belongs_to("subgroups")
    limits_id: int = fields.refers_to("limits")
    panel: str = fields.line()
    rule: int = fields.whole()
    description: str = fields.line()
    cause: str = fields.note()
    action: str = fields.note()
    closed_at: dt.datetime | None = fields.moment()
    closed_by: str = fields.line()
