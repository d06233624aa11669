"""`gaugewise data`: stored tables and saved analyses."""

from pathlib import Path
from typing import Any

import click

from qcore.store import Store, local_actor
from qcore.store.schema import DataSet, SavedAnalysis
from qcore.words import plural, quoted
from ui import catalogue
from ui.cli.output import confirm, json_flag, output_flags, print_json, progress_on_stderr, show_outcome
from ui.cli.reading import read_file, reading_flags
from ui.cli.records import confirm_void, reason_flag
from ui.cli.terminal import grid_text
from ui.plant.listings import data_set_grid, saved_grid
from ui.plant.saved import replace_table, store_table, table_of


@click.group("data")
def command() -> None:
    """Store tables, and run saved analyses again. Any analysis command saves itself with --save NAME."""


@command.command()
@click.argument("name")
@click.argument("file")
@click.option("--replace", is_flag=True, help="Store a new version of a data set; its saved analyses then run on it.")
@json_flag
@reading_flags
def add(name: str, file: str, replace: bool, as_json: bool, **reading: Any) -> None:
    """Store the table in FILE as the data set NAME."""
    table = read_file(file, reading)
    with Store() as store:
        if replace and (existing := store.find(DataSet, name)):
            stored = replace_table(store, local_actor(), existing, table)
        else:
            stored = store_table(store, local_actor(), name, table)
    message = f"{quoted(stored.name)} is at version {stored.latest}: {plural(stored.row_count, 'row')}."
    confirm(message, as_json, **_data_set_json(stored), warnings=table.warnings)


@command.command("list")
@json_flag
def list_all(as_json: bool) -> None:
    """List the data sets and the saved analyses."""
    with Store() as store:
        data_sets, analyses = store.all(DataSet), store.all(SavedAnalysis)
        grids = [data_set_grid(data_sets), saved_grid(store, analyses)]
    if as_json:
        saved = [{"name": item.name, "kind": item.kind, "options": item.options} for item in analyses]
        print_json({"data_sets": map(_data_set_json, data_sets), "analyses": saved})
    else:
        click.echo("\n\n".join(grid_text(grid) for grid in grids if len(grid)) or "Nothing is stored yet.")


@command.command()
@click.argument("name")
@output_flags
def run(name: str, as_json: bool, plot: Path | None, report: Path | None) -> None:
    """Run the saved analysis NAME on its current data."""
    with Store() as store, progress_on_stderr():
        saved = store.named(SavedAnalysis, name)
        outcome = catalogue.load(saved.kind).run(saved.options, table_of(store, saved))
    show_outcome(outcome, as_json=as_json, plot=plot, report=report)


@command.command()
@click.argument("what", type=click.Choice(["data-set", "analysis"]))
@click.argument("name")
@reason_flag
@json_flag
def void(what: str, name: str, reason: str, as_json: bool) -> None:
    """Take a data set or a saved analysis out of use."""
    with Store() as store:
        record = store.named(DataSet if what == "data-set" else SavedAnalysis, name)
        store.void(local_actor(), record, reason)
    confirm_void(record, as_json)


def _data_set_json(data_set: DataSet) -> dict[str, Any]:
    return {"name": data_set.name, "version": data_set.latest, "rows": data_set.row_count, "columns": data_set.columns}
