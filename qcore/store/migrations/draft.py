"""Draft the next migration from the tables' classes: python -m qcore.store.migrations.draft "Add reports"."""

import sys
import tempfile
from pathlib import Path

from alembic import command

from qcore.store import engines, upgrades


def draft(message: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        url = engines.database_url(Path(folder, "draft.db"))
        with engines.temporary_engine(url) as engine, engines.transaction(engine, write=True) as connection:
            config = upgrades.alembic_config(connection)
            command.upgrade(config, "head")
            command.revision(config, message, autogenerate=True, rev_id=f"{len(upgrades.revisions()) + 1:04}")


if __name__ == "__main__":
    draft(sys.argv[1])
