"""The seven states as a diagram, each with its share of time."""

from dataclasses import dataclass
from html import escape

from calib.channel import Service
from calib.channel.cycle import TimeShares
from qcore.words import percent
from ui import palette
from ui.pictures import FONT

WIDTH, HEIGHT = 760, 372
BOX_WIDTH, BOX_HEIGHT = 176, 62
LEFTS, TOPS = (2, 292, 582), (34, 148, 262)

READY, WRONG, AWAY = "Ready", "Measuring out of tolerance", "Away"
COLOURS = {READY: palette.GOOD, WRONG: palette.BAD, AWAY: palette.PRIMARY}


@dataclass(frozen=True)
class State:
    title: str
    kind: str
    column: int
    row: int


STATES = {
    "fit": State("In service, in tolerance", READY, 0, 0),
    "unfit_hidden": State("In service, drifted unseen", WRONG, 0, 2),
    "verify_fit": State("Being verified, fit", AWAY, 1, 0),
    "verify_unfit": State("Being verified, unfit", AWAY, 1, 2),
    "recheck": State("Being rechecked", AWAY, 2, 0),
    "unfit_missed": State("In service, failure missed", WRONG, 2, 2),
    "restore": State("Being repaired", AWAY, 1, 1),
}


def state_graph(shares: TimeShares, service: Service) -> str:
    lost = max(1 - shares.fit, 1e-300)
    boxes = (_box(state, getattr(shares, name), lost) for name, state in STATES.items())
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}" height="{HEIGHT}" '
        f'font-family="{FONT}"><rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>'
        f"{''.join(_arrows(service))}{''.join(boxes)}{_legend(shares)}</svg>"
    )


def _box(state: State, share: float, lost: float) -> str:
    left, top, colour = LEFTS[state.column], TOPS[state.row], COLOURS[state.kind]
    ready = state.kind == READY
    ink = "white" if ready else palette.INK
    bar = f'<rect x="{left + 12}" y="{top + 51}" height="4" rx="2" fill="{colour}"'
    return (
        f'<rect x="{left}" y="{top}" width="{BOX_WIDTH}" height="{BOX_HEIGHT}" rx="9" fill="{colour}" '
        f'fill-opacity="{1 if ready else 0.07}" stroke="{colour}" stroke-opacity="0.55"/>'
        + _text(left + 12, top + 20, state.title, 12.5, ink)
        + _text(left + 12, top + (47 if ready else 43), percent(share, 2), 22 if ready else 18, ink, bold=True)
        + ("" if ready else f'{bar} width="{BOX_WIDTH - 24}" fill-opacity="0.15"/>')
        + ("" if ready else f'{bar} width="{(BOX_WIDTH - 24) * min(share / lost, 1):.1f}"/>')
    )


def _arrows(service: Service) -> list[str]:
    (left, middle, right), (top, centre, bottom) = LEFTS, TOPS
    first, second = left + BOX_WIDTH, middle + BOX_WIDTH
    gap_one, gap_two, half = (first + middle) / 2, (second + right) / 2, BOX_WIDTH / 2
    return [
        _arrow([(first, top + 22), (middle, top + 22)], "falls due", gap_one, top + 16),
        _arrow([(middle, top + 42), (first, top + 42)], "passed", gap_one, top + 57),
        _arrow([(second, top + 31), (right, top + 31)], f"rejected, {percent(service.alpha)}", gap_two, top + 25),
        _arrow(
            [(right + half, top), (right + half, top - 16), (left + half, top - 16), (left + half, top)],
            "cleared",
            middle + half,
            top - 21,
        ),
        _arrow([(left + 40, top + BOX_HEIGHT), (left + 40, bottom)], "drifts out", left + 72, centre + 72),
        _arrow([(first, bottom + 31), (middle, bottom + 31)], "falls due", gap_one, bottom + 25),
        _arrow([(second, bottom + 22), (right, bottom + 22)], f"passed, {percent(service.beta)}", gap_two, bottom + 16),
        _arrow([(right, bottom + 42), (second, bottom + 42)], "falls due", gap_two, bottom + 57),
        _arrow([(middle + half, bottom), (middle + half, centre + BOX_HEIGHT)], "caught", middle + 114, bottom - 20),
        _arrow(
            [(middle, centre + 31), (first - 40, centre + 31), (first - 40, top + BOX_HEIGHT)],
            "as good as new",
            gap_one - 14,
            centre + 25,
        ),
    ]


def _arrow(points: list[tuple[float, float]], label: str, label_x: float, label_y: float) -> str:
    """A line of level and upright pieces, with a head at its last point."""
    (from_x, from_y), (x, y) = points[-2:]
    angle = (0 if x > from_x else 180) if y == from_y else (90 if y > from_y else 270)
    line = " ".join(f"{px},{py}" for px, py in points)
    return (
        f'<polyline points="{line}" fill="none" stroke="{palette.MUTED}" stroke-width="1.2" stroke-linejoin="round"/>'
        f'<path d="M0 0L-9 -4V4Z" fill="{palette.MUTED}" transform="translate({x} {y}) rotate({angle})"/>'
        + _text(label_x, label_y, label, 11.5, palette.MUTED, anchor="middle")
    )


def _legend(shares: TimeShares) -> str:
    parts = []
    for left, (kind, colour) in zip((2, 140, 390), COLOURS.items(), strict=True):
        total = sum(getattr(shares, name) for name, state in STATES.items() if state.kind == kind)
        parts.append(f'<circle cx="{left + 6}" cy="{HEIGHT - 14}" r="5.5" fill="{colour}"/>')
        parts.append(_text(left + 17, HEIGHT - 10, f"{kind} {percent(total)}", 12.5, palette.INK))
    parts.append(_text(WIDTH - 2, HEIGHT - 10, "Bars: each state's part of the lost time", 11.5, palette.MUTED, "end"))
    return "".join(parts)


def _text(x: float, y: float, text: str, size: float, colour: str, anchor: str = "start", *, bold: bool = False) -> str:
    style = f'font-size="{size}" fill="{colour}" text-anchor="{anchor}" font-weight="{"bold" if bold else "normal"}"'
    return f'<text x="{x}" y="{y}" {style}>{escape(text)}</text>'
