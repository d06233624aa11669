"""A result's charts and its report, for a notebook or a script."""

from pathlib import Path

from qcore import InputError, Result
from ui import catalogue
from ui.files import write_atomically
from ui.pictures import WIDTH, chart_svg
from ui.reports import export_view
from ui.view import View, present

__all__ = ["Picture", "chart", "report"]


class Picture:
    """An SVG picture that a notebook shows."""

    def __init__(self, svg: str) -> None:
        self.svg = svg

    def _repr_svg_(self) -> str:
        return self.svg


def chart(result: Result, index: int = 0, *, width: int = WIDTH) -> Picture:
    """The result's main chart, or a later one by `index`. It shows in a notebook, and `.svg` is its text."""
    charts = _view(result).charts
    if not 0 <= index < len(charts):
        raise InputError(f"This result has {len(charts)} charts, counted from 0; got `index` {index}.")
    return Picture(chart_svg(charts[index], width))


def report(result: Result, path: str | Path, *, data: str = "") -> None:
    """Write the result as .html, .pdf or .xlsx. `data` says in the report's head what it was made from."""
    path = Path(path)
    write_atomically(path, export_view(_view(result), path.suffix.lower().lstrip("."), data=data))


def _view(result: Result) -> View:
    for kind in catalogue.kinds():
        catalogue.load(kind)  # an analysis registers its view when it is loaded
    return present(result)
