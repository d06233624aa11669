"""The fishbone as SVG."""

import math

from spc.tools import Fishbone
from spc.tools.fishbone_layout import LINE_HEIGHT, Bone, Label, lay_out
from ui import palette
from ui.analyses.tools import svg

# The colour and thickness of the spine, a main bone, a rib, and anything finer.
STROKES = ((palette.INK, 4.0), (palette.PRIMARY, 2.4), (palette.PRIMARY, 1.3), (palette.MUTED, 1.0))


def diagram(result: Fishbone) -> str:
    layout = lay_out(result.tree)
    least_top_votes = min((entry.votes for entry in result.ranking if entry.top), default=math.inf)
    bones = map(_bone, sorted(layout.bones, key=lambda bone: -bone.level))
    labels = (_label(label, label.votes >= least_top_votes) for label in layout.labels)
    return svg.picture(layout.width, layout.height, [*bones, *labels])


def _bone(bone: Bone) -> str:
    colour, thickness = STROKES[min(bone.level, 3)]
    if not bone.arrow:
        return svg.line(*bone.start, *bone.end, colour, thickness)
    start, tip = complex(*bone.start), complex(*bone.end)
    head = (tip - start) / abs(tip - start) * (3 + 3 * thickness)
    base = tip - head
    corners = " ".join(f"{at.real:.1f},{at.imag:.1f}" for at in (tip, base + 0.42j * head, base - 0.42j * head))
    return (
        svg.line(*bone.start, base.real, base.imag, colour, thickness)
        + f'<polygon points="{corners}" fill="{colour}"/>'
    )


def _label(label: Label, is_top: bool) -> str:
    boxed, step = label.level < 2, label.size * LINE_HEIGHT
    colour = palette.BAD if is_top else "white" if label.level == 0 else palette.INK
    parts = []
    if boxed:
        fill = palette.PRIMARY if label.level == 0 else palette.PAPER
        parts.append(svg.box(label.left, label.top, label.width, label.height, fill, palette.PRIMARY, 6))
    x, anchor = (label.left + label.width / 2, "middle") if boxed else (label.left + label.width, "end")
    first = label.top + (label.height - step * (len(label.lines) - 1)) / 2
    parts += [
        svg.text(x, first + row * step, line, label.size, anchor, colour, bold=boxed or label.votes > 0)
        for row, line in enumerate(label.lines)
    ]
    return "".join(parts)
