"""The elements of a diagram. Users' text is escaped here."""

from collections.abc import Iterable
from html import escape

from ui import palette
from ui.pictures import FONT


def picture(width: float, height: float, parts: Iterable[str]) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height:.0f}" '
        f'viewBox="0 0 {width:.0f} {height:.0f}" font-family="{FONT}">'
        f'<rect width="{width:.0f}" height="{height:.0f}" fill="white"/>{"".join(parts)}</svg>'
    )


def text(
    x: float,
    middle: float,
    words: str,
    size: float,
    anchor: str = "start",
    colour: str = palette.INK,
    *,
    bold: bool = False,
) -> str:
    """One line of text, centred on the height `middle`."""
    shown = "".join(letter if letter.isprintable() else " " for letter in words)
    weight = ' font-weight="bold"' if bold else ""
    return (
        f'<text x="{x:.1f}" y="{middle + 0.35 * size:.1f}" font-size="{size:g}" text-anchor="{anchor}" '
        f'fill="{colour}"{weight}>{escape(shown)}</text>'
    )


def line(x1: float, y1: float, x2: float, y2: float, colour: str, width: float = 1.0) -> str:
    return f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}" stroke="{colour}" stroke-width="{width:g}"/>'


def box(
    left: float, top: float, width: float, height: float, fill: str, stroke: str = "none", radius: float = 0
) -> str:
    return (
        f'<rect x="{left:.1f}" y="{top:.1f}" width="{width:.1f}" height="{height:.1f}" rx="{radius:g}" '
        f'fill="{fill}" stroke="{stroke}"/>'
    )
