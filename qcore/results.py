"""The base of every analysis's result, and its JSON form."""

import dataclasses
import datetime
import enum
import math
from collections.abc import Iterator, Mapping
from typing import Any

from qcore.errors import InputError
from qcore.words import listed, number

# `field(metadata=DETAIL)` marks what only a view needs, such as raw values. JSON and summaries leave it out.
DETAIL = {"detail": True}


@dataclasses.dataclass(frozen=True, kw_only=True, eq=False)
class Result:
    """A frozen result whose field names are its JSON keys. Doubts about it travel in `warnings`.

    A figure that does not apply is None. NaN is allowed only inside arrays, where it marks a missing point.
    """

    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for name, value in _public_fields(self):
            if isinstance(value, float) and math.isnan(value):
                raise InputError(
                    f"The {name.replace('_', ' ')} cannot be computed from these inputs. Check their size and units."
                )

    def to_dict(self) -> dict[str, Any]:
        """Plain values that make strict JSON: what the command prints with --json."""
        return plain(self)

    def summary(self) -> str:
        """The figures one to a line, then the warnings."""
        rows = [(name, _brief(value)) for name, value in _public_fields(self) if name != "warnings"]
        width = max((len(name) for name, _ in rows), default=0)
        lines = [type(self).__name__, *(f"  {name:{width}}  {text}" for name, text in rows if text)]
        return "\n".join([*lines, *(f"Warning: {warning}" for warning in self.warnings)])

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(self.summary())


def plain(value: Any) -> Any:
    """Lists, dicts, numbers and text. NaN and infinity become None; `__json__` overrides an object's form."""
    if isinstance(value, enum.Enum):
        return plain(value.value)
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if value is None or isinstance(value, str | int):
        return value
    if hasattr(value, "__json__"):
        return plain(value.__json__())
    if dataclasses.is_dataclass(value):
        fields = sorted(_public_fields(value), key=lambda field: field[0] == "warnings")
        return {name: plain(item) for name, item in fields}
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, datetime.date):
        return value.isoformat()
    if hasattr(value, "tolist"):
        return _plain_array(value)
    return [plain(item) for item in value]


def _plain_array(array: Any) -> Any:
    kind = array.dtype.kind
    if kind in "iub" or (kind == "f" and (abs(array) < math.inf).all()):
        return array.tolist()
    return plain(array.astype("datetime64[s]").tolist() if kind == "M" else array.tolist())


def _public_fields(instance: Any) -> Iterator[tuple[str, Any]]:
    for field in dataclasses.fields(instance):
        if not field.metadata.get("detail"):
            yield field.name, getattr(instance, field.name)


def _brief(value: Any, depth: int = 0) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return number(value, 6)
    if isinstance(value, str | int) or (type(value).__str__ is not object.__str__ and not hasattr(value, "__len__")):
        return str(value)
    if dataclasses.is_dataclass(value) or isinstance(value, Mapping):
        items = value.items() if isinstance(value, Mapping) else _public_fields(value)
        pairs = [f"{key} {text}" for key, item in items if depth < 2 and (text := _brief(item, depth + 1))]
        return f"({listed(pairs, most=8)})" if pairs else ""
    if hasattr(value, "__len__") and (len(value) > 6 or depth):
        return f"[{len(value):,} items]" if len(value) else ""
    if hasattr(value, "__iter__"):
        return ", ".join(filter(None, (_brief(item, depth + 1) for item in value)))
    return str(value)
