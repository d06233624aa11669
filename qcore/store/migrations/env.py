"""Alembic's entry point. `qcore.store.upgrades` runs it inside a transaction of its own."""

from alembic import context
from sqlmodel.sql.sqltypes import UTCDateTime

from qcore.store.schema.base import metadata
from qcore.store.upgrades import VERSION_TABLE


def render_item(kind: str, item: object, _: object) -> str | bool:
    # A released migration must not depend on SQLModel's types, which may change.
    return "sa.DateTime(timezone=True)" if kind == "type" and isinstance(item, UTCDateTime) else False


context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=metadata,
    version_table=VERSION_TABLE,
    render_as_batch=True,
    render_item=render_item,  # type: ignore[arg-type]
    transactional_ddl=True,
)
context.run_migrations()
