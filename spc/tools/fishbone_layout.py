"""Where each line and label of a fishbone goes.

Every cause has a row of its own beside its bone. A main bone leans away from the head, and each smaller bone is
parallel to it, so in leaning coordinates (along the spine, out from it) the causes are a plain indented list and
neighbouring bones are columns. Labels cannot overlap, by construction. Graph layout libraries draw no fishbones.
"""

import unicodedata
from dataclasses import dataclass, field, replace

from spc.tools.outlines import Cause

LEAN = 0.36  # how far a bone moves towards the tail for each unit that it moves out from the spine
LINE_HEIGHT = 1.2
RIB = 16.0
STEP = 16.0  # between a bone and the smaller bones that branch from its ribs
GAP = 10.0
PADDING = 7.0
MARGIN = 10.0

# Widths in ems, at or a little above those of Arial and Liberation Sans.
_WIDTHS = {
    letter: width
    for letters, width in (
        (" ijlft.,:;!|'/I", 0.29),
        ('r()-[]"', 0.36),
        ("cksvxyzJгзкстухэ", 0.51),
        ("abdeghnopqu0123456789авеёийнопрчьяцлбд", 0.59),
        ("mwжмфшщыюъ", 0.85),
    )
    for letter in letters
}


@dataclass(frozen=True)
class Label:
    """Wrapped text in a box. Level 0 is the effect and level 1 a main bone."""

    lines: tuple[str, ...]
    size: float
    level: int
    votes: int
    width: float
    height: float
    left: float = 0.0
    top: float = 0.0


@dataclass(frozen=True)
class Bone:
    """A line that points from a cause to what it causes. Level 0 is the spine."""

    start: tuple[float, float]
    end: tuple[float, float]
    level: int
    arrow: bool = True


@dataclass
class Layout:
    labels: list[Label] = field(default_factory=list)
    bones: list[Bone] = field(default_factory=list)
    width: float = 0.0
    height: float = 0.0

    def add(self, other: "Layout", dx: float, dy: float = 0.0) -> None:
        self.labels += [replace(label, left=label.left + dx, top=label.top + dy) for label in other.labels]
        for bone in other.bones:
            start, end = ((x + dx, y + dy) for x, y in (bone.start, bone.end))
            self.bones.append(replace(bone, start=start, end=end))


def text_width(text: str, size: float, *, bold: bool = False) -> float:
    """An upper estimate, since the font is the reader's."""
    return size * (1.12 if bold else 1.0) * sum(map(_letter_width, text))


def wrap(text: str, size: float, width: float, *, bold: bool = False) -> tuple[str, ...]:
    """Lines no wider than `width`, broken at spaces, and inside a word only when it is wider than a line."""
    lines = [""]
    for word in text.split(" "):
        if lines[-1] and text_width(f"{lines[-1]} {word}", size, bold=bold) <= width:
            lines[-1] += f" {word}"
            continue
        lines += [""] if lines[-1] else []
        for letter in word:
            if lines[-1] and text_width(lines[-1] + letter, size, bold=bold) > width:
                lines.append("")
            lines[-1] += letter
    return tuple(lines)


def lay_out(effect: Cause) -> Layout:
    """The diagram, with the head on the right and the main bones in pairs from the tail, above and below."""
    body, along = Layout(), 0.0
    reach = [max((_reach(bone) for bone in effect.causes[side::2]), default=0.0) for side in (0, 1)]
    for first in range(0, len(effect.causes), 2):
        pair = [_Branch(bone, 2 * side - 1, reach[side]) for side, bone in enumerate(effect.causes[first : first + 2])]
        along += max(branch.behind for branch in pair) + GAP
        for branch in pair:
            body.add(branch.layout, along)
        along += GAP
    head = _label(effect, 0)
    body.labels.append(replace(head, left=along + 30, top=-head.height / 2))
    tail = min([0.0, *(label.left for label in body.labels)])
    body.bones.append(Bone((min(tail / 2, along - 120), 0.0), (along + 30, 0.0), 0))
    left = min(tail, body.bones[-1].start[0]) - MARGIN
    top = min(label.top for label in body.labels) - MARGIN
    whole = Layout(
        width=max(label.left + label.width for label in body.labels) + MARGIN - left,
        height=max(label.top + label.height for label in body.labels) + MARGIN - top,
    )
    whole.add(body, -left, -top)
    return whole


class _Branch:
    """A main bone that meets the spine at 0, on the upper (-1) or lower (1) side."""

    def __init__(self, bone: Cause, side: int, reach: float) -> None:
        self.layout, self.side = Layout(), side
        self.behind = 0.0  # how far it reaches towards the tail, in leaning coordinates
        spare = (reach - _reach(bone)) / (len(bone.causes) + 1)
        out = 2 * GAP + spare
        for cause in self._outwards(bone.causes):
            out = self._rib(cause, 2, 0.0, out)[1] + spare
        self.layout.bones.append(Bone(self._point(0, reach), (0.0, side * 2.0), 1))
        title = _label(bone, 1)
        # The title keeps behind its bone's line, but for a lip, so that it never meets the next bone's title.
        self._place(title, self._point(0, reach)[0] + min(title.width / 2, RIB) - title.width, reach)
        self.behind += RIB + LEAN * title.height * (title.width + RIB > self.behind)

    def _rib(self, cause: Cause, level: int, bone: float, out: float) -> tuple[float, float]:
        """Place a cause and those under it, from `out` outwards. Gives its rib's distance and the next free one."""
        label = _label(cause, level)
        middle, free = out + label.height / 2, out + label.height + GAP
        start = bone - RIB - STEP * bool(cause.causes) - LEAN * label.height / 2
        self.layout.bones.append(Bone(self._point(start, middle), self._point(bone - 1.5, middle), level))
        self._place(label, self._point(start, middle)[0] - 4 - label.width, out)
        if cause.causes:
            for child in self._outwards(cause.causes):
                last, free = self._rib(child, level + 1, bone - STEP, free)
            ends = self._point(bone - STEP, last), self._point(bone - STEP, middle)
            self.layout.bones.append(Bone(*ends, level + 1, arrow=False))
        return middle, free + GAP / 2 * (level == 2)

    def _place(self, label: Label, left: float, out: float) -> None:
        self.layout.labels.append(replace(label, left=left, top=out if self.side > 0 else -out - label.height))
        self.behind = max(self.behind, -left - LEAN * out)

    def _outwards(self, causes: list[Cause]) -> list[Cause]:
        """Causes read from the top down on both sides."""
        return causes if self.side > 0 else causes[::-1]

    def _point(self, along: float, out: float) -> tuple[float, float]:
        return along - LEAN * out, self.side * out


def _reach(bone: Cause) -> float:
    """How far from the spine a main bone must go to hold its causes."""
    rows = sum(_label(cause, len(path) + 2).height + GAP for path, cause in bone.walk())
    return max(3 * GAP + rows + GAP / 2 * len(bone.causes), 110.0)


def _label(cause: Cause, level: int) -> Label:
    size, width = ((17.0, 130.0), (15.0, 1110.0), (14.0, 185.0), (13.0, 175.0))[min(level, 3)]
    boxed = level < 2
    bold = boxed or cause.votes > 0
    text = f"{cause.label}\u00a0({cause.votes})" if cause.votes else cause.label
    longest = max(text_width(word, size, bold=bold) for word in text.split(" "))
    lines = wrap(text, size, max(width, min(longest + 1, 1.4 * width)), bold=bold)
    padding = PADDING * boxed * (2 - level)
    across = max(text_width(line, size, bold=bold) for line in lines) + 2 * padding
    return Label(lines, size, level, cause.votes, across, len(lines) * size * LINE_HEIGHT + 1.5 * padding)


def _letter_width(letter: str) -> float:
    if letter in _WIDTHS:
        return _WIDTHS[letter]
    if unicodedata.combining(letter):
        return 0.0
    if letter in "MWЖМФШЩЫЮ%@" or ord(letter) > 0x52F:
        return 1.3 if ord(letter) > 0xFFFF else 1.08
    plain = unicodedata.normalize("NFD", letter)[0].replace("\u00a0", " ")
    return _WIDTHS.get(plain, 0.8 if letter.isascii() or letter.isupper() else 0.9)
