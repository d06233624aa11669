"""The tables of lot inspection. The switching state is not stored: it is replayed from the live lots."""

import datetime as dt
from typing import ClassVar

from qcore import checks
from qcore.errors import InputError
from qcore.store.actors import Role
from qcore.store.schema import fields
from qcore.store.schema.base import Named, check_not_future, record_table

LEVELS = ("S1", "S2", "S3", "S4", "I", "II", "III")
SEVERITIES = ("normal", "tightened", "reduced")
DECISIONS = ("accepted", "rejected")
SWITCHES = ("", "reduced", "normal", "resume")


class SamplingScheme(Named, table=True):
    """How one supplier's lots of one part are inspected."""

    __tablename__ = "sampling_schemes"
    __table_args__ = record_table("sampling_schemes", unique=("folded",))
    noun: ClassVar[str] = "sampling scheme"
    identity: ClassVar[tuple[str, ...]] = ("supplier", "part")

    supplier: str = fields.line(required=True)
    part: str = fields.line(required=True)
    aql_percent: float = fields.real(checks.positive)
    level: str = fields.choice(LEVELS, default="II")
    start_severity: str = fields.choice(SEVERITIES, default="normal")
    reduced_allowed: bool = fields.flag()
    note: str = fields.note()


class Lot(Named, table=True):
    """An inspected lot, with the plan as it was used. `switch` is a person's decision that took effect with it."""

    __tablename__ = "lots"
    __table_args__ = record_table("lots", unique=("scheme_id", "folded"))
    noun: ClassVar[str] = "lot"
    add_role: ClassVar[Role] = "operator"
    direct: ClassVar[tuple[str, ...]] = ("correct", "void")
    identity: ClassVar[tuple[str, ...]] = ("lot_number",)

    scheme_id: int = fields.belongs_to("sampling_schemes")
    lot_number: str = fields.line(required=True)
    inspected_on: dt.date = fields.day()
    lot_size: int = fields.whole(least=1)
    aql_percent: float = fields.real(checks.positive)
    level: str = fields.choice(LEVELS, default="II")
    severity: str = fields.choice(SEVERITIES, default="normal")
    code_letter: str = fields.line()
    n: int = fields.whole(least=1)
    accept: int = fields.whole()
    reject: int = fields.whole(least=1)
    defectives: int = fields.whole()
    decision: str = fields.choice(DECISIONS)
    switch: str = fields.choice(SWITCHES, default="")
    defect: str = fields.note()
    disposition: str = fields.note()
    inspector: str = fields.line()
    note: str = fields.note()

    def check(self) -> None:
        check_not_future("inspected_on", self.inspected_on)
        if (self.defectives >= self.reject) != (self.decision == "rejected"):
            raise InputError(
                f"A lot cannot be {self.decision} with {self.defectives:,} found, since its plan rejects at "
                f"{self.reject:,}. If a rejected lot is used anyway, say so under `disposition`."
            )
