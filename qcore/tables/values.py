"""Python and numpy values, from a workbook or a caller, as cells."""

import datetime
import math
from collections.abc import Iterable
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from qcore.errors import InputError
from qcore.tables import arrow
from qcore.tables.contents import Cells


def cells_of(values: Iterable[Any]) -> Cells:
    if hasattr(values, "dtype"):
        values = np.asarray(values)
        if values.ndim != 1:
            raise InputError(f"A column must be one list of values; got {values.ndim} dimensions.")
        if values.dtype.kind in "iuf":
            return _numeric_cells(values)
        if values.dtype.kind == "M":
            values = values.astype("datetime64[s]")
        values = values.tolist()
    items = list(values)
    kinds = set(map(type, items))
    if kinds == {float}:
        return _numeric_cells(np.array(items))
    if kinds <= {str}:
        return Cells(arrow.trimmed(arrow.strings(items)))
    numeric = {kind for kind in kinds if issubclass(kind, Real | Decimal) and kind is not bool}
    text = arrow.trimmed(arrow.strings([_spell(item) for item in items]))
    typed = np.array([type(item) in numeric for item in items], bool)
    return Cells(text, typed & arrow.filled(text) if numeric else None)


def _numeric_cells(values: np.ndarray) -> Cells:
    present = ~np.isnan(values)
    if values.dtype.kind == "f" and (np.abs(values[present]) >= 1e10).any():
        # Arrow would write a long serial number with an exponent.
        return Cells(arrow.strings([_spell(value) for value in values.tolist()]), present)
    text = arrow.from_numpy(values).cast(pa.string())
    return Cells(pc.if_else(arrow.from_numpy(present), text, arrow.blanks(len(values))), present)


def _spell(value: Any) -> str:
    if isinstance(value, str):
        return value
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, Integral):
        return str(value)
    if isinstance(value, Real | Decimal):
        return "" if math.isnan(value) else repr(float(value)).removesuffix(".0")
    if isinstance(value, np.datetime64):
        return _spell(value.astype("datetime64[s]").item())
    if isinstance(value, datetime.datetime):
        # A spreadsheet's 08:00 often comes back as 07:59:59.999.
        if value.microsecond >= 500_000 and value.year < datetime.MAXYEAR:
            value += datetime.timedelta(seconds=1)
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    return str(value)
