"""The lines, bands and bars that reliability charts are made of."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import altair as alt
import numpy as np
from numpy.typing import ArrayLike

from qcore.checks import Floats
from qcore.durations import duration, natural_unit
from ui import marks, palette

HEIGHT = 280
MOST_BARS = 25


@dataclass(frozen=True)
class Axes:
    """A pair of axes. Values along x are divided by `size`, the hours in the unit shown."""

    x: alt.X
    y: alt.Y
    y_format: str
    size: float = 1.0

    def _plot(self, x: ArrayLike, **fields: Any) -> alt.Chart:
        finite = {
            name: np.where(np.isfinite(cells), cells, np.nan) if isinstance(cells, np.ndarray) else cells
            for name, cells in fields.items()
        }
        return marks.plot(x=np.asarray(x) / self.size, **finite).properties(height=HEIGHT)

    @property
    def _tips(self) -> list[alt.Tooltip]:
        value = ".3~%" if "%" in self.y_format else ",.4~g"
        return [marks.tip("x", "At", ",.4~r"), marks.tip("y", "Value", value)]

    def line(self, x: ArrayLike, y: ArrayLike, colour: str = palette.PRIMARY, **style: Any) -> alt.Chart:
        mark = self._plot(x, y=np.asarray(y)).mark_line(color=colour, clip=True, **style)
        return mark.encode(self.x, self.y, tooltip=self._tips)

    def lines(self, x: ArrayLike, curves: Mapping[str, ArrayLike], *, dashed_after: int = 99) -> alt.Chart:
        """Named curves with a legend."""
        names = [name for name in curves for _ in range(np.size(x))]
        data = self._plot(np.tile(x, len(curves)), y=np.concatenate(list(curves.values())), curve=names)
        dashes = [[1, 0] if place < dashed_after else [5, 4] for place in range(len(curves))]
        return data.mark_line(clip=True).encode(
            self.x,
            self.y,
            marks.series("curve", dict(zip(curves, palette.SERIES, strict=False))),
            alt.StrokeDash("curve:N", title=None, scale=alt.Scale(domain=list(curves), range=dashes)),
            tooltip=[marks.tip("curve", "Curve"), *self._tips],
        )

    def points(self, x: ArrayLike, y: ArrayLike, colour: str = palette.INK, **style: Any) -> alt.Chart:
        mark = self._plot(x, y=np.asarray(y)).mark_point(color=colour, filled=True, **{"size": 36, **style})
        return mark.encode(self.x, self.y, tooltip=self._tips)

    def band(self, x: ArrayLike, lower: ArrayLike, upper: ArrayLike, **style: Any) -> alt.Chart:
        data = self._plot(x, y=np.asarray(lower), upper=np.asarray(upper))
        return data.mark_area(color=palette.BAND, opacity=0.6, clip=True, **style).encode(self.x, self.y, y2="upper:Q")

    def columns(self, starts: Floats, ends: Floats, y: Floats) -> alt.Chart:
        data = self._plot(starts, end=ends / self.size, y=y, zero=0.0).mark_bar(color=palette.BAND, stroke="white")
        return data.encode(self.x, self.y, x2="end:Q", y2="zero:Q", tooltip=self._tips)

    def mark(self, hours: float, label: str = "") -> alt.LayerChart:
        return marks.marker(hours / self.size, f"{label} {duration(hours)}".strip(), palette.INK)

    def mark_below(self, hours: float, label: str) -> alt.LayerChart:
        """Labelled at the foot, for charts whose curves run along the top."""
        base = marks.plot(marker=[hours / self.size], label=[f"{label} {duration(hours)}"]).encode(x="marker:Q")
        text = base.mark_text(align="left", baseline="bottom", dx=5, dy=-3, y="height").encode(text="label:N")
        return base.mark_rule(color=palette.INK, strokeDash=[5, 4]) + text


def axes(x_title: str, longest: float, y_title: str, y_format: str = "", size: float = 1.0, **y_scale: Any) -> Axes:
    x = marks.x("x", x_title, domain=[0, longest / size], nice=False)
    y_axis = marks.y(
        "y", y_title, format=y_format or None, **{"zero": True, "nice": "domain" not in y_scale, **y_scale}
    )
    return Axes(x, y_axis, y_format, size)


def time_axes(x_title: str, longest: float, y_title: str, y_format: str = "", **y_scale: Any) -> Axes:
    """For hours, shown in the unit that suits the span."""
    size, unit = natural_unit(longest)
    return axes(f"{x_title}, {unit}s", longest, y_title, y_format, size, **y_scale)


def stacked_bars(names: Sequence[str], parts: Mapping[str, Sequence[float]], title: str, format: str = "") -> alt.Chart:
    """A bar for each name, made of these parts. Only the first names are drawn."""
    shown = [f"{name}{' ' * names[:place].count(name)}" for place, name in enumerate(names[:MOST_BARS])]
    data = marks.plot(
        name=shown * len(parts),
        part=[part for part in parts for _ in shown],
        place=[place for place in range(len(parts)) for _ in shown],
        value=[value for values in parts.values() for value in values[:MOST_BARS]],
    )
    colours = marks.series("part", dict(zip(parts, palette.SERIES, strict=False)))
    return (
        data.mark_bar(size=20)
        .encode(
            marks.x("value", title, format=format or None, zero=True),
            alt.Y("name:N", title=None, sort=shown, axis=alt.Axis(labelLimit=200)),
            colours if len(parts) > 1 else colours.legend(None),
            alt.Order("place:Q"),
            tooltip=[marks.tip("name", "Name"), marks.tip("part", "Part"), marks.tip("value", "Value", ",.4~r")],
        )
        .properties(height=32 * len(shown) + (100 if len(parts) > 1 else 70))
    )
