"""An axis of users' labels."""

from collections.abc import Sequence

import altair as alt

LETTER_WIDTH = 6.5


def label_axis(field: str, names: Sequence[str], room: float, title: str | None = None) -> alt.X:
    """Labels in the given order: level if they fit in `room` pixels, and slanted otherwise."""
    level = max(map(len, names)) * LETTER_WIDTH * len(names) <= room
    axis = alt.Axis(
        labelAngle=0 if level else -40, labelLimit=150, labelOverlap=len(names) > 30, ticks=False, labelPadding=6
    )
    return alt.X(f"{field}:N", title=title, sort=None, axis=axis, scale=alt.Scale(domain=list(names)))
