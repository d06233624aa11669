"""The tables of stored data sets and saved analyses."""

from typing import Any, ClassVar

import sqlalchemy as sa
from sqlmodel import Field

from qcore.store.actors import Role
from qcore.store.schema import fields
from qcore.store.schema.base import Named, Row, record_table


class DataSet(Named, table=True):
    """A named table. `latest`, `row_count` and `columns` describe its newest contents."""

    __tablename__ = "data_sets"
    __table_args__ = record_table("data_sets", unique=("folded",))
    noun: ClassVar[str] = "data set"
    add_role: ClassVar[Role] = "operator"
    direct: ClassVar[tuple[str, ...]] = ("void",)
    identity: ClassVar[tuple[str, ...]] = ("name",)

    name: str = fields.line(required=True)
    note: str = fields.note()
    latest: int = fields.whole(least=1, default=1)
    row_count: int = fields.whole()
    columns: list[str] = fields.document(list)


class DataVersion(Row, table=True):
    """A data set's contents at one time, numbered from 1. Earlier versions are kept."""

    __tablename__ = "data_versions"
    __table_args__ = (sa.UniqueConstraint("data_set_id", "number"),)

    data_set_id: int = fields.belongs_to("data_sets", index=False)
    number: int = fields.whole(least=1)
    sha256: str = fields.line()
    content: bytes = Field(sa_type=sa.LargeBinary)


class SavedAnalysis(Named, table=True):
    """A kind of analysis, its options and its data.

    The data is a stored data set (its latest version, unless `data_version` pins one), or whatever `source`
    describes, such as a family of the register. Some kinds need neither.
    """

    __tablename__ = "saved_analyses"
    __table_args__ = record_table("saved_analyses", unique=("folded",))
    noun: ClassVar[str] = "saved analysis"
    add_role: ClassVar[Role] = "operator"
    # A check sheet is filled in by one shift after another.
    change_role: ClassVar[Role] = "operator"
    identity: ClassVar[tuple[str, ...]] = ("name",)

    name: str = fields.line(required=True)
    kind: str = fields.line(required=True)
    options: dict[str, Any] = fields.document()
    data_set_id: int | None = fields.refers_to("data_sets")
    data_version: int | None = fields.whole(least=1)
    source: dict[str, Any] = fields.document()
    note: str = fields.note()
