"""A table as bytes for a database: Parquet that holds every cell's text, and JSON on how to read it.

Stored data outlives releases. A change to this layout takes a new version, and the old ones stay readable.
"""

import json
from dataclasses import asdict

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from qcore.errors import InputError
from qcore.tables import arrow
from qcore.tables.contents import Cells, ColumnSpec, Contents, Notes

_VERSION = 1
_KEY = b"gaugewise.table"


def pack(name: str, contents: Contents) -> bytes:
    arrays = {"row": arrow.from_numpy(contents.rows.astype(np.int64))}
    for place, cells in enumerate(contents.columns.values()):
        arrays[f"text {place}"] = cells.text
        if cells.typed is not None:
            arrays[f"typed {place}"] = arrow.from_numpy(cells.typed)
    about = {
        "version": _VERSION,
        "name": name,
        "columns": list(contents.columns),
        "guesses": contents.notes.guesses,
        "warnings": contents.notes.warnings,
        "lone_comma": contents.lone_comma,
        "sheets": contents.sheets,
        "specs": {column: asdict(spec) for column, spec in contents.specs.items()},
        "decimals": contents.decimals,
        "date_orders": contents.date_orders,
    }
    sink = pa.BufferOutputStream()
    table = pa.Table.from_arrays(list(arrays.values()), names=list(arrays), metadata={_KEY: json.dumps(about)})
    pq.write_table(table, sink, compression="zstd", write_page_checksum=True)
    return sink.getvalue().to_pybytes()


def unpack(data: bytes) -> tuple[str, Contents]:
    try:
        table = pq.ParquetFile(pa.BufferReader(data), page_checksum_verification=True).read()
        about = json.loads((table.schema.metadata or {})[_KEY])
        if about["version"] <= _VERSION:
            return about["name"], _contents(table, about)
    except (pa.ArrowException, OSError, KeyError, TypeError, ValueError):
        raise InputError("The stored table is damaged. Restore it from a backup, or load its file again.") from None
    raise InputError("This table was stored by a newer release of gaugewise. Upgrade to read it.")


def _contents(table: pa.Table, about: dict) -> Contents:
    arrays = {name: table[name].combine_chunks() for name in table.column_names}
    columns = {}
    for place, name in enumerate(about["columns"]):
        typed = arrays.get(f"typed {place}")
        columns[name] = Cells(arrays[f"text {place}"], None if typed is None else arrow.to_numpy(typed, bool))
    return Contents(
        columns,
        arrow.to_numpy(arrays["row"], np.int64),
        Notes(about["guesses"], about["warnings"]),
        lone_comma=about["lone_comma"],
        sheets=tuple(about["sheets"]),
        specs={column: ColumnSpec(**spec) for column, spec in about["specs"].items()},
        decimals=about["decimals"],
        date_orders=about["date_orders"],
    )
