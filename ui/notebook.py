"""A result's charts in a notebook."""

from qcore import InputError, Result
from ui import catalogue
from ui.pictures import WIDTH, chart_svg
from ui.view import present


class Picture:
    """An SVG picture that a notebook shows."""

    def __init__(self, svg: str) -> None:
        self.svg = svg

    def _repr_svg_(self) -> str:
        return self.svg


def chart(result: Result, index: int = 0, *, width: int = WIDTH) -> Picture:
    """The result's main chart, or a later one by `index`. It shows in a notebook, and `.svg` is its text."""
    for kind in catalogue.kinds():
        catalogue.load(kind)  # an analysis registers its view when it is loaded
    charts = present(result).charts
    if not 0 <= index < len(charts):
        raise InputError(f"This result has {len(charts)} charts, counted from 0; got `index` {index}.")
    return Picture(chart_svg(charts[index], width))
