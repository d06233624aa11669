"""The pieces that most charts share. It imports Altair, so only modules that draw import it."""

from collections.abc import Mapping
from typing import Any

import altair as alt
import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from ui import palette

MOST_POINTS = 2000


def plot(**fields: Any) -> alt.Chart:
    """A chart of these columns. Fields have our names; a user's name goes only into a title."""
    return alt.Chart(pd.DataFrame(fields))


def x(field: str, title: str | None, *, format: str | None = None, **scale: Any) -> alt.X:
    """A quantitative axis that fits the data. Other keywords go to its scale."""
    axis = alt.Axis(format=format or alt.Undefined)
    return alt.X(f"{field}:Q", title=title, axis=axis, scale=alt.Scale(**{"zero": False, **scale}))


def y(field: str, title: str | None, *, format: str | None = None, **scale: Any) -> alt.Y:
    axis = alt.Axis(format=format or alt.Undefined)
    return alt.Y(f"{field}:Q", title=title, axis=axis, scale=alt.Scale(**{"zero": False, **scale}))


def series(field: str, colours: Mapping[str, str]) -> alt.Color:
    """Named series in chosen colours, with a legend."""
    return alt.Color(f"{field}:N", title=None, scale=alt.Scale(domain=list(colours), range=list(colours.values())))


def tip(field: str, title: str, format: str | None = None) -> alt.Tooltip:
    """A tooltip line: a number if it has a format, else text."""
    return alt.Tooltip(f"{field}:Q", title=title, format=format) if format else alt.Tooltip(f"{field}:N", title=title)


def level(value: float, label: str, colour: str = palette.MUTED, *, left: bool = False) -> alt.LayerChart:
    """A dashed horizontal line, labelled at one end."""
    base = plot(level=[value], label=[label]).encode(y="level:Q")
    text = base.mark_text(
        color=colour, align="left" if left else "right", baseline="bottom", dy=-3, x=4 if left else "width"
    )
    return base.mark_rule(color=colour, strokeDash=[5, 4]) + text.encode(text="label:N")


def marker(
    value: float, label: str, colour: str = palette.MUTED, *, left: bool = False, row: int = 0
) -> alt.LayerChart:
    """A dashed vertical line, labelled at the top. Give neighbours different rows, or opposite sides."""
    base = plot(marker=[value], label=[label]).encode(x="marker:Q")
    text = base.mark_text(
        color=colour, align="right" if left else "left", baseline="top", dx=-5 if left else 5, y=2 + 15 * row
    )
    return base.mark_rule(color=colour, strokeDash=[5, 4]) + text.encode(text="label:N")


def thin(values: ArrayLike, most: int = MOST_POINTS) -> NDArray[np.intp]:
    """The positions worth drawing in a long series: both ends, and each stretch's least and greatest value."""
    array = np.asarray(values, dtype=float)
    if len(array) <= most:
        return np.arange(len(array))
    stretch = -(-2 * len(array) // most)
    rows = np.pad(array, (0, -len(array) % stretch), mode="edge").reshape(-1, stretch)
    starts, missing = np.arange(len(rows)) * stretch, np.isnan(rows)
    least = starts + np.where(missing, np.inf, rows).argmin(axis=1)
    greatest = starts + np.where(missing, -np.inf, rows).argmax(axis=1)
    return np.unique(np.concatenate([[0, len(array) - 1], least, greatest]))
