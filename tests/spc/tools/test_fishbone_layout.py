import random
from itertools import combinations

import numpy as np
import pytest

from spc.tools.fishbone_layout import lay_out, text_width
from spc.tools.outlines import Cause

WORDS = ["oil", "worn", "Temperature", "WWW", "of", "износ", "Температура", "Шероховатость", "ЖЩЮ"]
WORDS += ["温度", "Werkzeugverschleißüberwachungseinheit"]


def random_cause(rng, depth):
    label = " ".join(rng.choices(WORDS, k=rng.choice([1, 1, 2, 3, 9])))
    children = rng.randint(0, 7 if depth == 0 else 3) if depth < 4 and rng.random() > 0.12 * depth else 0
    return Cause(label, rng.choice([0, 0, 12]) * bool(depth), [random_cause(rng, depth + 1) for _ in range(children)])


@pytest.mark.parametrize("seed", range(60))
def test_nothing_collides(seed):
    tree = random_cause(random.Random(seed), 0)
    layout = lay_out(tree)
    boxes = np.array([(it.left, it.top, it.left + it.width, it.top + it.height) for it in layout.labels])
    assert len(boxes) == 1 + len(list(tree.walk()))
    assert boxes.min() >= 0 and (boxes[:, 2:] <= (layout.width, layout.height)).all()
    for a, b in combinations(boxes.tolist(), 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]
    for bone in layout.bones:
        points = np.linspace(bone.start, bone.end, 300)[:, None]
        assert not ((points > boxes[:, :2] + 0.1) & (points < boxes[:, 2:] - 0.1)).all(axis=2).any()
    assert not any(cross(a, b) for a, b in combinations(layout.bones, 2))


def cross(a, b):
    """Whether each line has the other's ends clearly on opposite sides."""

    def parts(line, other):
        start = complex(*line.start)
        along = (complex(*line.end) - start) / abs(complex(*line.end) - start)
        sides = sorted(((complex(*end) - start) / along).imag for end in (other.start, other.end))
        return sides[0] < -0.5 and sides[1] > 0.5

    return parts(a, b) and parts(b, a)


def test_long_labels_wrap_and_keep_every_letter():
    text = "Недостаточное давление выдержки из-за износа обратного клапана " + "ш" * 60
    label = lay_out(Cause("E", causes=[Cause("M", causes=[Cause(text)])])).labels[0]
    assert len(label.lines) > 3 and label.width < 270
    assert "".join(label.lines).replace(" ", "") == text.replace(" ", "")


@pytest.mark.parametrize("bold", [False, True])
def test_estimated_widths_cover_the_real_font(bold):
    fonts = pytest.importorskip("PIL.ImageFont")
    try:
        font = fonts.truetype(f"LiberationSans-{'Bold' if bold else 'Regular'}.ttf", 100)
    except OSError:
        pytest.skip("Liberation Sans is not installed.")
    for text in [*WORDS[:-2], "Holding pressure (12)", "ДАВЛЕНИЕ ВЫДЕРЖКИ", "люфт шпинделя", "fill little"]:
        assert font.getlength(text) <= 1.04 * text_width(text, 100, bold=bold), text
