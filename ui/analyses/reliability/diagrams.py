"""State graphs and block diagrams, as SVG."""

import math
from dataclasses import dataclass

import numpy as np

from calib.reliability import Element, StateModel
from calib.reliability.structure import Block, Group
from qcore.words import number
from ui import palette
from ui.analyses.reliability.wording import chance
from ui.analyses.tools import svg

STATE_WIDTH, STATE_HEIGHT = 124, 48
BOX_HEIGHT, WIRE, GAP = 32, 16, 10
MOST_MEMBERS, MOST_IN_A_ROW = 6, 760

Point = np.ndarray


def states(model: StateModel) -> str:
    rates = model.chain.rates
    centres = _state_centres(rates)
    margin = np.array([STATE_WIDTH / 2 + 24, STATE_HEIGHT / 2 + 30])
    centres += margin - centres.min(axis=0)
    arrows = [
        _arrow(centres[i], centres[j], rates[i, j], rates[j, i] > 0) for i, j in zip(*np.nonzero(rates), strict=True)
    ]
    parts = [line for line, _ in arrows] + [label for _, label in arrows]
    for (x, y), state in zip(centres, model.states, strict=True):
        colour, fill = (palette.PRIMARY, "#EAF2F9") if state.up else (palette.BAD, "#FBECEA")
        parts += [
            svg.box(x - STATE_WIDTH / 2, y - STATE_HEIGHT / 2, STATE_WIDTH, STATE_HEIGHT, fill, colour, 18 * state.up),
            svg.text(x, y - 9, _short(state.name, 18), 12, "middle", bold=True),
            svg.text(x, y + 10, chance(state.time_share), 12, "middle", colour),
        ]
    width, height = centres.max(axis=0) + margin
    return svg.picture(width, height, parts)


def _state_centres(rates: np.ndarray) -> np.ndarray:
    """A short chain stands in a row. Any other graph stands on an ellipse, where no arrow runs through a state."""
    count = len(rates)
    if count <= 4 and not (np.triu(rates, 2).any() or np.tril(rates, -2).any()):
        return np.c_[215.0 * np.arange(count), np.zeros(count)]
    angles = np.pi + 2 * np.pi * np.argsort(_ring_order(rates)) / count
    return np.c_[max(260, 44 * count) * np.cos(angles), max(130, 26 * count) * np.sin(angles)]


def _ring_order(rates: np.ndarray) -> list[int]:
    """Depth first, so that joined states tend to be neighbours."""
    joined, order, waiting = (rates + rates.T) > 0, [], list(range(len(rates)))[::-1]
    while waiting:
        if (state := waiting.pop()) not in order:
            order.append(state)
            waiting += np.flatnonzero(joined[state])[::-1].tolist()
    return order


def _arrow(start: Point, end: Point, rate: float, has_twin: bool) -> tuple[str, str]:
    along = (end - start) / math.dist(start, end)
    across = np.array([along[1], -along[0]])
    bend = (start + end) / 2 + across * (34 if has_twin else 0)
    tail, tip = _on_edge(start, bend), _on_edge(end, bend)
    heading = (tip - bend) / math.dist(tip, bend)
    barbs = [tip - 9 * heading + side * 4 * np.array([heading[1], -heading[0]]) for side in (1, -1)]
    line = (
        f'<path d="M{_at(tail)}Q{_at(bend)} {_at(tip)}" fill="none" stroke="{palette.MUTED}" stroke-width="1.3"/>'
        f'<path d="M{_at(tip)}L{_at(barbs[0])}L{_at(barbs[1])}Z" fill="{palette.MUTED}"/>'
    )
    # Short of the middle, where crossing arrows would meet.
    x, y = 0.6**2 * tail + 2 * 0.6 * 0.4 * bend + 0.4**2 * tip
    text = number(rate, 3)
    width = 6.5 * len(text) + 6
    return line, svg.box(x - width / 2, y - 8, width, 16, "white") + svg.text(x, y, text, 11.5, "middle")


def _on_edge(centre: Point, toward: Point) -> Point:
    offset = toward - centre
    return centre + offset / max(abs(offset[0]) / (STATE_WIDTH / 2 + 2), abs(offset[1]) / (STATE_HEIGHT / 2 + 2))


def _at(point: Point) -> str:
    return f"{point[0]:.1f} {point[1]:.1f}"


def _short(name: str, most: int) -> str:
    return name if len(name) <= most else f"{name[: most - 1]}…"


@dataclass(frozen=True)
class _Drawn:
    """A part of a block diagram, with its wire at mid-height."""

    width: float
    height: float
    body: str

    def placed(self, left: float, middle: float) -> str:
        return f'<g transform="translate({left:.1f} {middle - self.height / 2:.1f})">{self.body}</g>'


def blocks(system: Group) -> str:
    """The top series, wrapped into rows like a line of text."""
    rows: list[list[_Drawn]] = [[]]
    for part in _in_series(system, 4 * MOST_MEMBERS, 0):
        if rows[-1] and _row(rows[-1]).width + part.width > MOST_IN_A_ROW:
            rows.append([])
        rows[-1].append(part)
    parts, top, drawn = [], 8.0, [_row(row) for row in rows]
    for place, row in enumerate(drawn):
        middle = top + row.height / 2
        parts += [row.placed(16, middle), svg.text(14, middle, "…" * (place > 0), 12, "end")]
        parts.append(svg.text(18 + row.width, middle, "…" * (place < len(drawn) - 1), 12))
        top += row.height + 16
    return svg.picture(max(row.width for row in drawn) + 36, top - 8, parts)


def _draw(block: Block, depth: int) -> _Drawn:
    if isinstance(block, Element):
        return _box(block.name)
    if depth > 3:
        return _box(f"group of {block.size:,}")
    if block.needed == block.size:
        return _row(_in_series(block, MOST_MEMBERS, depth + 1))
    members = [member for member, copies in block.members for _ in range(min(copies, MOST_MEMBERS))]
    branches = [_draw(member, depth + 1) for member in members[: MOST_MEMBERS - (block.size > MOST_MEMBERS)]]
    if len(branches) < block.size:
        branches.append(_box(f"{block.size - len(branches):,} more"))
    return _branches(branches, "standby" if block.standby else f"{block.needed} of {block.size:,}", block.standby)


def _in_series(group: Group, most: int, depth: int) -> list[_Drawn]:
    parts = []
    for member, copies in group.members[:most]:
        if isinstance(member, Element):
            parts.append(_box(f"{copies:,} × {member.name}" if copies > 1 else member.name))
        else:
            parts += [_draw(member, depth), *([_box(f"{copies - 1:,} more alike")] if copies > 1 else [])]
    return [*parts, _box(f"{len(group.members) - most:,} more")] if len(group.members) > most else parts


def _box(name: str) -> _Drawn:
    label = _short(name, 24)
    width = max(64.0, 7.2 * len(label) + 18)
    body = svg.box(0, 0, width, BOX_HEIGHT, "#EAF2F9", palette.PRIMARY, 4)
    return _Drawn(width, BOX_HEIGHT, body + svg.text(width / 2, BOX_HEIGHT / 2, label, 12.5, "middle"))


def _wire(x1: float, y1: float, x2: float, y2: float) -> str:
    return svg.line(x1, y1, x2, y2, palette.MUTED, 1.4)


def _row(parts: list[_Drawn]) -> _Drawn:
    height, left = max(part.height for part in parts), float(WIRE)
    body = _wire(0, height / 2, WIRE, height / 2)
    for part in parts:
        body += part.placed(left, height / 2) + _wire(
            left + part.width, height / 2, left + part.width + WIRE, height / 2
        )
        left += part.width + WIRE
    return _Drawn(left, height, body)


def _branches(parts: list[_Drawn], label: str, standby: bool) -> _Drawn:
    width, top, body, middles = max(part.width for part in parts) + 2 * WIRE, 20.0, "", []
    for place, part in enumerate(parts):
        middle, left = top + part.height / 2, (width - part.width) / 2
        # A waiting branch hangs on an open switch.
        lead = _wire(0, middle, left - 3, middle - 7) if standby and place else _wire(0, middle, left, middle)
        body += lead + part.placed(left, middle) + _wire(left + part.width, middle, width, middle)
        middles.append(middle)
        top += part.height + GAP
    height = top - GAP + 20
    first, last = min(middles[0], height / 2), max(middles[-1], height / 2)
    body += _wire(0, first, 0, last) + _wire(width, first, width, last)
    return _Drawn(width, height, body + svg.text(width / 2, 9, label, 12, "middle", palette.MUTED))
