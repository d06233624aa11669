"""Lists of stored things, for pages and commands alike."""

import datetime as dt
from collections.abc import Sequence
from typing import Any

from qcore import InputError
from qcore.store import Store
from qcore.store.schema import DataSet, SavedAnalysis
from qcore.tables import Table
from ui.reports import export_view
from ui.view import Grid, View


def local_time(moment: dt.datetime) -> dt.datetime:
    return moment.astimezone().replace(tzinfo=None, microsecond=0)


def data_set_grid(data_sets: Sequence[DataSet]) -> Grid:
    return Grid(
        "Data sets",
        {
            "Name": [data_set.name for data_set in data_sets],
            "Rows": [data_set.row_count for data_set in data_sets],
            "Columns": [len(data_set.columns) for data_set in data_sets],
            "Version": [data_set.latest for data_set in data_sets],
            "Stored by": [data_set.created_by for data_set in data_sets],
            "First stored": [local_time(data_set.created_at).date() for data_set in data_sets],
        },
    )


def saved_grid(store: Store, analyses: Sequence[SavedAnalysis]) -> Grid:
    names = {data_set.id: data_set.name for data_set in store.all(DataSet, include_void=True)}

    def data(saved: SavedAnalysis) -> str | None:
        if saved.data_set_id is None:
            return None
        return names[saved.data_set_id] + (f", version {saved.data_version}" if saved.data_version else "")

    return Grid(
        "Saved analyses",
        {
            "Name": [saved.name for saved in analyses],
            "Kind": [saved.kind for saved in analyses],
            "Data": [data(saved) for saved in analyses],
            "Saved by": [saved.created_by for saved in analyses],
            "First saved": [local_time(saved.created_at).date() for saved in analyses],
        },
    )


def table_workbook(table: Table) -> bytes:
    grid = Grid("Data", {column: _cells(table, column) for column in table.columns})
    return export_view(View(table.name, f"{len(table):,} rows.", grids=[grid]), "xlsx", data=table.name)


def _cells(table: Table, column: str) -> Any:
    """Real numbers and dates where the whole column is such. Identifiers such as 007 stay text."""
    texts, kind = table.texts(column), table.kind(column)
    try:
        if kind == "number" and not any(text[:1] == "0" and text[1:2].isdigit() for text in texts):
            return table.numbers(column)
        return table.dates(column) if kind == "date" else texts
    except InputError:
        return texts
