"""Create the first tables."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

MOMENT = sa.DateTime(timezone=True)


def required(kind: Any, *names: str) -> list[sa.Column]:
    return [sa.Column(name, kind, nullable=False) for name in names]


def optional(kind: Any, *names: str) -> list[sa.Column]:
    return [sa.Column(name, kind) for name in names]


def link(name: str, table: str, ondelete: str | None = None, *, nullable: bool = False) -> sa.Column:
    return sa.Column(name, sa.Integer, sa.ForeignKey(f"{table}.id", ondelete=ondelete), nullable=nullable)


def index(table: str, *columns: str) -> None:
    op.create_index(f"ix_{table}_{'_'.join(columns)}", table, columns)


def unique_where(name: str, table: str, columns: tuple[str, ...], condition: str) -> None:
    where = sa.text(condition)
    op.create_index(name, table, columns, unique=True, sqlite_where=where, postgresql_where=where)


def table(name: str, *items: Any, **options: Any) -> None:
    op.create_table(name, sa.Column("id", sa.Integer, primary_key=True), *items, **options)


def record_table(name: str, *items: Any, unique: tuple[str, ...] = ()) -> None:
    table(
        name,
        *items,
        *required(sa.Integer, "version"),
        *required(MOMENT, "created_at"),
        *required(sa.Text, "created_by", "void_reason"),
        *optional(MOMENT, "voided_at"),
        *required(sa.Boolean, "demo"),
        *optional(sa.Text, "request_key"),
        sqlite_autoincrement=True,
    )
    unique_where(f"uq_{name}_request_key", name, ("request_key",), "request_key IS NOT NULL")
    if unique:
        unique_where(f"uq_{name}_live", name, unique, "voided_at IS NULL")


def upgrade() -> None:
    create_trail_and_accounts()
    create_register()
    create_monitoring()
    create_lots()
    create_saved()


def create_trail_and_accounts() -> None:
    table(
        "audit_entries",
        *required(MOMENT, "at"),
        *required(sa.Text, "actor", "action", "table_name", "title", "reason"),
        *optional(sa.Integer, "first_id", "last_id"),
        *required(sa.JSON, "before", "after"),
    )
    index("audit_entries", "at")
    index("audit_entries", "table_name", "last_id")
    record_table(
        "accounts", *required(sa.Text, "folded", "name", "role"), *required(sa.Boolean, "disabled"), unique=("folded",)
    )
    table(
        "passwords",
        link("account_id", "accounts", "CASCADE"),
        *required(sa.Text, "argon2"),
        sa.UniqueConstraint("account_id"),
    )
    table(
        "tokens",
        link("account_id", "accounts", "CASCADE"),
        *required(sa.Text, "sha256"),
        *required(MOMENT, "expires_at"),
        sa.UniqueConstraint("sha256"),
    )
    index("tokens", "account_id")
    table("sign_in_attempts", *required(MOMENT, "at"), *required(sa.Text, "name_sha256", "address"))


def create_register() -> None:
    record_table(
        "families",
        *required(sa.Text, "folded", "name", "policy", "note"),
        *optional(sa.Double, "interval_hours", "verify_hours", "restore_hours", "recheck_hours"),
        *required(sa.Double, "alpha", "beta"),
        unique=("folded",),
    )
    record_table(
        "instruments",
        link("family_id", "families", nullable=True),
        *required(
            sa.Text,
            "folded",
            "code",
            "description",
            "manufacturer",
            "model",
            "serial",
            "location",
            "owner",
            "status",
            "note",
        ),
        *required(sa.Boolean, "is_standard"),
        *optional(sa.Double, "interval_hours"),
        unique=("folded",),
    )
    index("instruments", "family_id")
    record_table(
        "verifications",
        link("instrument_id", "instruments", "CASCADE"),
        *required(sa.Date, "date"),
        *required(sa.Text, "as_found", "as_left", "performed_by", "certificate", "note"),
        *optional(sa.Boolean, "adjusted"),
        *optional(sa.Text, "imported_as"),
        unique=("instrument_id", "date", "as_found", "certificate"),
    )
    index("verifications", "instrument_id", "date", "id")
    table(
        "points",
        link("verification_id", "verifications", "CASCADE"),
        *required(sa.Text, "label", "unit"),
        *optional(sa.Double, "nominal", "lower", "upper", "as_found", "as_left", "uncertainty", "coverage_factor"),
    )
    index("points", "verification_id")
    table(
        "standard_uses",
        link("verification_id", "verifications", "CASCADE"),
        link("standard_id", "instruments"),
        sa.UniqueConstraint("verification_id", "standard_id"),
    )
    index("standard_uses", "standard_id")
    record_table(
        "interval_decisions",
        link("family_id", "families", "CASCADE"),
        *optional(sa.Double, "old_hours"),
        *required(sa.Double, "new_hours"),
        *required(sa.Text, "reason"),
        *required(sa.JSON, "evidence"),
    )
    index("interval_decisions", "family_id")


def create_monitoring() -> None:
    record_table(
        "characteristics",
        *required(sa.Text, "folded", "name", "part", "unit", "chart", "note"),
        *optional(sa.Double, "lsl", "target", "usl"),
        *optional(sa.Integer, "subgroup_size"),
        *required(sa.Boolean, "retired"),
        unique=("folded",),
    )
    record_table(
        "limits",
        link("characteristic_id", "characteristics", "CASCADE"),
        *required(sa.Integer, "number", "first_subgroup"),
        *required(sa.Double, "center"),
        *optional(sa.Double, "sigma"),
        *required(sa.Text, "rules", "reason"),
        *required(sa.JSON, "settings", "basis"),
        sa.UniqueConstraint("characteristic_id", "number"),
    )
    record_table(
        "subgroups",
        link("characteristic_id", "characteristics", "CASCADE"),
        *required(sa.Integer, "number"),
        *required(sa.Text, "label", "note"),
        *required(MOMENT, "taken_at"),
        *optional(sa.Double, "size"),
        sa.UniqueConstraint("characteristic_id", "number"),
    )
    table(
        "measurements",
        link("subgroup_id", "subgroups", "CASCADE"),
        *required(sa.Integer, "position"),
        *required(sa.Double, "value"),
        sa.UniqueConstraint("subgroup_id", "position"),
    )
    record_table(
        "signals",
        link("subgroup_id", "subgroups", "CASCADE"),
        link("limits_id", "limits"),
        *required(sa.Text, "panel", "description", "cause", "action", "closed_by"),
        *required(sa.Integer, "rule"),
        *optional(MOMENT, "closed_at"),
        unique=("subgroup_id", "panel", "rule"),
    )
    index("signals", "limits_id")
    index("signals", "subgroup_id")


def create_lots() -> None:
    record_table(
        "sampling_schemes",
        *required(sa.Text, "folded", "supplier", "part", "level", "start_severity", "note"),
        *required(sa.Double, "aql_percent"),
        *required(sa.Boolean, "reduced_allowed"),
        unique=("folded",),
    )
    record_table(
        "lots",
        link("scheme_id", "sampling_schemes", "CASCADE"),
        *required(
            sa.Text,
            "folded",
            "lot_number",
            "level",
            "severity",
            "code_letter",
            "decision",
            "switch",
            "defect",
            "disposition",
            "inspector",
            "note",
        ),
        *required(sa.Date, "inspected_on"),
        *required(sa.Integer, "lot_size", "n", "accept", "reject", "defectives"),
        *required(sa.Double, "aql_percent"),
        unique=("scheme_id", "folded"),
    )
    index("lots", "scheme_id")


def create_saved() -> None:
    record_table(
        "data_sets",
        *required(sa.Text, "folded", "name", "note"),
        *required(sa.Integer, "latest", "row_count"),
        *required(sa.JSON, "columns"),
        unique=("folded",),
    )
    table(
        "data_versions",
        link("data_set_id", "data_sets", "CASCADE"),
        *required(sa.Integer, "number"),
        *required(sa.Text, "sha256"),
        *required(sa.LargeBinary, "content"),
        sa.UniqueConstraint("data_set_id", "number"),
    )
    record_table(
        "saved_analyses",
        link("data_set_id", "data_sets", nullable=True),
        *required(sa.Text, "folded", "name", "kind", "note"),
        *required(sa.JSON, "options", "source"),
        *optional(sa.Integer, "data_version"),
        unique=("folded",),
    )
    index("saved_analyses", "data_set_id")
