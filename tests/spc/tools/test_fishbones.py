from contextlib import suppress

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from qcore import InputError
from spc.tools import fishbone, template_outline
from spc.tools.outlines import parse_outline, write_outline

OUTLINE = """Runs
  Machine
    Nozzle [4]
      Worn [6]
        -> Replace it | Maintenance | 2026-03-20
      -> Inspect weekly
  Material
    Thin paint [4 votes]
    Cold paint [1]
"""


def test_votes_rank_the_causes_and_ties_share_a_rank():
    result = fishbone(OUTLINE, top=2)
    assert [(it.rank, it.cause, it.top) for it in result.ranking] == [
        (1, "Worn", True),
        (2, "Nozzle", True),
        (2, "Thin paint", True),
        (4, "Cold paint", False),
    ]
    assert (result.ranking[0].path, result.bone_votes, result.levels) == (("Machine", "Nozzle"), (10, 5), 3)


def test_the_plan_shows_what_is_still_open():
    result = fishbone(OUTLINE)
    assert [(it.cause, it.what, it.who) for it in result.plan] == [
        ("Worn", "Replace it", "Maintenance"),
        ("Nozzle", "Inspect weekly", None),
        ("Thin paint", None, None),
    ]
    assert result.warnings == ("No action is planned yet for “Thin paint”.", "Say who and when for “Inspect weekly”.")


@pytest.mark.parametrize(
    "text",
    [
        "\ufeffRuns\r\n\r\n\tMachine\r\n\t\tNozzle [2]\r\n\tMethod",
        "Runs\nMachine\n    Nozzle[2]\nMethod",
        "Runs\n- Machine\n  * Nozzle [2]\n- Method\n-",
        "Runs\n\u00a0Machine\n\u00a0\u00a0Nozzle [ 2 ]\n\u00a0Method",
    ],
)
def test_outlines_as_people_type_them(text):
    assert fishbone(text).outline == "Runs\n  Machine\n    Nozzle [2]\n  Method\n"


def test_an_action_level_with_its_cause():
    assert fishbone("E\n Machine\n  Nozzle\n  -> Clean\n  -> Check").plan[1].cause == "Nozzle"


def test_templates():
    assert fishbone(template_outline("4M", "Runs")).bones == ("People", "Machine", "Material", "Method")
    assert len(fishbone(template_outline("6m", "Runs")).bones) == 6


def test_the_effect_may_be_given_apart():
    assert fishbone("Machine\n  Nozzle\nMethod", effect="Runs").bones == ("Machine", "Method")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" \n", "empty"),
        ("Machine\n  Nozzle\nMethod", "Line 3 is level with line 1"),
        ("E\n  a\n      b\n    c", "Line 4 is indented like none"),
        ("E\n  -> act", "Line 2: an action goes under"),
        ("E\n  a\n    -> w | x | y | z", "three parts"),
        ("E\n  [3]", "Line 2 has no text"),
        ("E\n  a [" + "9" * 5000 + "]", "longer than 300"),
        ("".join(" " * depth + "a\n" for depth in range(11)), "Line 10: .* 8 levels"),
        ("E\n" + " a\n" * 501, "at most 500 causes"),
        ("a" * 200_001, "longer than 200,000"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        fishbone(text)


PIECES = ["\n", "\n ", "\n  ", "\n\t", "\r", " ", "a", "Ж", "[", "]", "[3]", "0", "-", "- ", "->", "|", "\0", "\u2028"]


@settings(max_examples=200)
@given(st.lists(st.sampled_from(PIECES), max_size=25).map("".join))
@example("a\n a[3][0]")
@example("a\n *[3]")
@example("a\n -[0]")
def test_any_text_is_refused_or_written_back_as_the_same_tree(text):
    tree = None
    with suppress(InputError):
        tree = parse_outline(text)
    assert tree is None or parse_outline(write_outline(tree)) == tree
