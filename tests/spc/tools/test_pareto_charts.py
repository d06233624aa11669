import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from qcore import InputError
from spc.tools import pareto


def test_classes_and_other_last():
    result = pareto(["Прочее", "c", "a", "b", "d", "e"], [2, 10, 50, 30, 5, 3])
    assert result.categories == ("a", "b", "c", "d", "e", "Прочее")
    assert result.cumulative_percent == pytest.approx([50, 80, 90, 95, 98, 100])
    assert result.classes == ("A", "A", "B", "B", "C", None)


def test_cost_changes_the_order():
    assert pareto(["a", "b", "a"], [5, 2, 5], unit_cost=[1, 8, 1]).values.tolist() == [16, 10]
    assert pareto(["a", "b", "a"], cost=[1, 8, 1]).categories == ("b", "a")


@pytest.mark.parametrize("folding", [{"top": 2}, {"fold_below": 0.3}])
def test_folding(folding):
    result = pareto(["a", "b", "c", "misc"], [40, 30, 20, 10], **folding)
    assert (result.categories, result.values.tolist(), result.folded) == (("a", "b", "misc"), [40, 30, 30], ("c",))


def test_a_column_may_share_its_name_with_an_argument():
    assert pareto(["a", "", "b"], [1, 5, 2], name="count").total == 3


def test_a_large_other_is_warned_of():
    assert "Split it up" in pareto(["rest", "a"], [90, 10], other="Rest").warnings[0]


def test_before_and_after_by_rate():
    result = pareto(
        ["a", "new", "a", "b"],
        [20, 4, 60, 20],
        period=["after", "after", "before", "before"],
        inspected_before=1000,
        inspected_after=500,
    )
    assert (result.period, result.categories) == ("before", ("a", "b", "new"))
    assert result.after.values.tolist() == [20, 0, 4]
    assert result.after.reduction == pytest.approx(1 - 48 / 80)
    assert result.to_dict()["after"]["reductions"] == [pytest.approx(1 / 3), 1, None]
    assert result.after.p_value == pytest.approx(2 * stats.binom.cdf(24, 104, 1 / 3))


def test_a_small_change_is_put_down_to_chance():
    assert "chance could explain" in pareto(["a", "a"], [20, 17], period=["May", "June"]).finding


@given(
    st.lists(st.tuples(st.sampled_from(["a", "b", "c", "d", "Other"]), st.integers(1, 99)), min_size=1),
    st.integers(1, 5),
)
def test_bars_fall_and_nothing_is_lost(rows, top):
    result = pareto(*zip(*rows, strict=True), top=top)
    ranked = [value for value, rank in zip(result.values, result.classes, strict=True) if rank]
    assert ranked == sorted(ranked, reverse=True)
    assert "Other" not in result.categories[:-1]
    assert (result.total, result.cumulative_percent[-1]) == (sum(count for _, count in rows), 100)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"count": [0, 0]}, "adds up to 0"),
        ({"count": [1, 1], "cost": [1, 1]}, "unit_cost"),
        ({"period": ["May", "May"]}, "exactly two"),
        ({"period": ["May", "June"], "before": "April"}, "one of the periods"),
        ({"inspected_before": 5}, "give all of"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(InputError, match=message):
        pareto(["a", "b"], **options)


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        ("Before fix", "After fix"),
        ("Pre-change", "Post-change"),
        ("Before new nozzle", "After new nozzle"),
        ("Baseline", "Trial"),
        ("Q4 2025", "Q1 2026"),
        ("12/2025", "01/2026"),
        ("Dec 2025", "Jan 2026"),
    ],
)
@pytest.mark.parametrize("step", [1, -1])
def test_a_fall_is_a_fall_whichever_period_the_file_starts_with(earlier, later, step):
    result = pareto(["dent"] * 2, [90, 30][::step], period=[earlier, later][::step])
    assert (result.period, result.after.reduction) == (earlier, pytest.approx(2 / 3))
    assert not any("taken as the earlier" in warning for warning in result.warnings)


def test_a_guess_at_the_earlier_period_is_owned_up_to():
    assert "“Week 1” was taken as the earlier" in pareto(["a"] * 2, [90, 30], period=["Week 52", "Week 1"]).warnings[0]


def test_a_tie_has_no_winner():
    assert pareto(["a", "b", "c", "other"], [40, 40, 20, 40]).finding.startswith("“a” and “b” tie for first, each")
