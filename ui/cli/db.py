"""`gaugewise db`: look at the database, back it up, restore it and copy it."""

import datetime as dt
from pathlib import Path

import click

from qcore import InputError
from qcore.store import Store, accounts, audit, backups, engines, local_actor, upgrades
from qcore.store.schema import AuditEntry
from qcore.words import plural, printable
from ui.cli.output import confirm, json_flag, print_json
from ui.cli.terminal import grid_text
from ui.view import Grid

_FILE = click.Path(path_type=Path, dir_okay=False)
_AUDIT_KEYS = ("at", "actor", "action", "table_name", "first_id", "last_id", "title", "reason", "before", "after")


@click.group("db")
def command() -> None:
    """Look after the database: the one that GAUGEWISE_DB names, or else a file in your data folder."""


@command.command()
@json_flag
def status(as_json: bool) -> None:
    """Say where the database is, check it, and count its rows."""
    with _existing() as store:
        counts = backups.row_counts(store)
    filled = {name.replace("_", " "): count for name, count in sorted(counts.items()) if count}
    text = f"The database is {printable(store.location)}. It is sound, at schema {store.revision}."
    if filled:
        text += "\n" + grid_text(Grid("", {"Table": list(filled), "Rows": list(filled.values())}))
    confirm(text, as_json, location=store.location, schema=store.revision, tables=counts)


@command.command()
@json_flag
def upgrade(as_json: bool) -> None:
    """Create the database, or bring it up to this release. Every command does so when it first needs to."""
    with Store() as store:
        text = f"The database {printable(store.location)} is up to date, at schema {store.revision}."
    confirm(text, as_json, location=store.location, schema=store.revision)


@command.command()
@click.argument("file", type=_FILE)
@click.option("--overwrite", is_flag=True, help="Replace FILE if it exists.")
@json_flag
def backup(file: Path, overwrite: bool, as_json: bool) -> None:
    """Write the whole database to FILE. This is safe while the app runs."""
    with _existing() as store:
        rows = backups.backup(store, file, overwrite=overwrite)
    confirm(printable(f"Backed up {store.location} to {file}: {rows:,} rows."), as_json, file=str(file), rows=rows)


@command.command()
@click.argument("file", type=_FILE)
@json_flag
def restore(file: Path, as_json: bool) -> None:
    """Replace all records with those of the backup FILE. What the database held is saved to a file first."""
    restored = backups.restore(file, local_actor())
    previous = str(restored.previous) if restored.previous else None
    text = printable(f"Restored {restored.rows:,} rows from {file}.")
    if previous:
        text += "\n" + printable(f"What the database held before is in {previous}.")
    with Store() as store:
        warnings = [] if accounts.any_exist(store) else ["The backup has no accounts, so nobody is asked to sign in."]
    confirm(text, as_json, rows=restored.rows, previous=previous, warnings=warnings)


@command.command()
@click.argument("target")
@json_flag
def copy(target: str, as_json: bool) -> None:
    """Copy everything into the empty database TARGET, such as postgresql://gaugewise@dbhost/gaugewise."""
    if not target.strip():
        raise InputError("`target` is empty. Give a URL or a path.")
    with _existing() as store:
        rows = backups.copy(store, local_actor(), target)
    location = engines.shown(engines.database_url(target))
    text = printable(f"Copied {rows:,} rows to {location}. Set GAUGEWISE_DB to it to use the copy.")
    confirm(text, as_json, location=location, rows=rows)


@command.command("audit")
@click.option("--since", type=click.DateTime(["%Y-%m-%d"]), metavar="DATE", help="List all from this day on.")
@click.option("--last", type=click.IntRange(1, 10**9), metavar="N", help="List the last N changes.  [default: 50]")
@json_flag
def trail(since: dt.datetime | None, last: int | None, as_json: bool) -> None:
    """List the audit trail, newest first. --json adds the old and new values."""
    # No entry is older than this, and Windows cannot place earlier days in the local time zone.
    start = min(max(since, dt.datetime(2000, 1, 1)), dt.datetime(2999, 1, 1)).astimezone() if since else None
    with _existing() as store:
        entries = audit.latest(store, since=start, limit=last or (None if since else 50))
    if as_json:
        print_json({"entries": [{key: getattr(entry, key) for key in _AUDIT_KEYS} for entry in entries]})
    else:
        click.echo(grid_text(_audit_grid(entries)) if entries else "No changes are recorded.")


def _existing() -> Store:
    """A mistyped GAUGEWISE_DB must not give a nightly backup of a new, empty database."""
    url = engines.database_url()
    if upgrades.is_absent(url):
        raise InputError(
            f"There is no database at {engines.shown(url)} yet. One is made when something is first stored; "
            "if you expected it to exist, check GAUGEWISE_DB."
        )
    return Store(url)


def _audit_grid(entries: list[AuditEntry]) -> Grid:
    return Grid(
        plural(len(entries), "change"),
        {
            "When": [f"{entry.at.astimezone():%Y-%m-%d %H:%M}" for entry in entries],
            "Who": [entry.actor for entry in entries],
            "Action": [entry.action for entry in entries],
            "In": [entry.table_name.replace("_", " ") for entry in entries],
            "Record": [entry.title for entry in entries],
            "Reason": [entry.reason for entry in entries],
        },
    )
