"""What a person sees of a result. The page, the terminal and the reports each render any view."""

from __future__ import annotations

import datetime
import pkgutil
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import singledispatch
from typing import TYPE_CHECKING, Any, Literal

from qcore import Result
from qcore.words import ABSENT, number

if TYPE_CHECKING:
    import altair as alt

Tone = Literal["good", "caution", "bad", "neutral"]


@dataclass(frozen=True)
class Figure:
    """A key figure. `text` is what people read; `value` is the same figure as a number, for spreadsheets."""

    label: str
    text: str
    note: str = ""
    value: float | None = None


@dataclass(frozen=True, eq=False)
class Chart:
    """A picture. `draw` gives an Altair chart, or SVG text for a diagram, and runs only when it is shown.

    `half` charts stand two to a row where there is room.
    """

    title: str
    draw: Callable[[], alt.TopLevelMixin | str]
    caption: str = ""
    half: bool = False
    pdf: Callable[[], bytes] | None = None  # a form's own printable page


@dataclass(frozen=True)
class Grid:
    """A table of real numbers, dates and text, by column (lists or arrays).

    `formats` maps a column to the function that spells its cells; spreadsheets get the cells themselves.
    A `detail` table starts folded on a page and is left out of the terminal summary.
    """

    title: str
    columns: Mapping[str, Any]
    formats: Mapping[str, Callable[[Any], str]] = field(default_factory=dict)
    caption: str = ""
    detail: bool = False

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), ()))

    def cells(self, column: str, most: int | None = None) -> list[Any]:
        """A column's first cells as Python values; an empty one is None."""
        return [_native(cell) for cell in self.columns[column][:most]]

    def texts(self, column: str, most: int | None = None) -> list[str]:
        spell = self.formats.get(column, _spell)
        return [ABSENT if cell is None else spell(cell) for cell in self.cells(column, most)]

    def is_numeric(self, column: str) -> bool:
        cells = [cell for cell in self.cells(column, 100) if cell is not None]
        return bool(cells) and all(isinstance(cell, int | float) and not isinstance(cell, bool) for cell in cells)


@dataclass(frozen=True)
class View:
    """All text in a view is plain text, never markup.

    `verdict` is one sentence; `findings` say why and what to do next; `method` names the method and its source.
    """

    title: str
    verdict: str
    tone: Tone = "neutral"
    findings: Sequence[str] = ()
    figures: Sequence[Figure] = ()
    charts: Sequence[Chart] = ()
    grids: Sequence[Grid] = ()
    warnings: Sequence[str] = ()
    method: str = ""


@singledispatch
def view_of(result: Result) -> View:
    """The view of a result. Each analysis registers its own with `@view_of.register`."""
    raise TypeError(f"No view is registered for {type(result).__name__}.")


def later(function: str, *arguments: Any) -> Callable[[], Any]:
    """A call to 'module:function' that imports the module only when it is made."""
    return lambda: pkgutil.resolve_name(function)(*arguments)


def present(result: Result, names: Mapping[str, str] | None = None, warnings: Sequence[str] = ()) -> View:
    """The view with all the result's warnings, and with options called as this face of the product calls them."""
    view = view_of(result)
    doubts = dict.fromkeys([*warnings, *result.warnings, *view.warnings])
    return replace(
        view,
        verdict=name_options(view.verdict, names),
        findings=[name_options(finding, names) for finding in view.findings],
        warnings=[name_options(doubt, names) for doubt in doubts],
    )


def name_options(text: str, names: Mapping[str, str] | None = None) -> str:
    """Replace each `option_name` by its flag or label. Quoted text is the user's, and stays."""

    def rename(match: re.Match[str]) -> str:
        return (names or {}).get(match[1], match[1].replace("_", " ")) if match[1] else match[0]

    return re.sub(r"“[^”]*”|`([a-z][a-z0-9_]*)`", rename, text)


def _native(cell: Any) -> Any:
    if hasattr(cell, "dtype"):
        cell = (cell.astype("datetime64[s]") if cell.dtype.kind == "M" else cell).item()
    return None if cell != cell else cell


def _spell(cell: Any) -> str:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, int):
        return f"{cell:,}"
    if isinstance(cell, float):
        return number(cell)
    if isinstance(cell, datetime.datetime):
        return f"{cell:%Y-%m-%d %H:%M}".removesuffix(" 00:00")
    return str(cell)
