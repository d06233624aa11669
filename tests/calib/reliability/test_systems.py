import contextlib
import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, linalg, stats

from calib.life import Exponential, Gamma, Lognormal, Weibull
from calib.reliability import Element, markov_graph, redundancy, system_reliability
from calib.reliability.structure import formula_of, parse_structure
from qcore import InputError


def near(expected, rel=1e-5):
    return pytest.approx(expected, rel=rel, abs=0)


def constant(name, rate, repair=None, **more):
    return Element(name, Exponential(1 / rate), repair and 1 / repair, **more)


def shares(model):
    return [state.time_share for state in model.states]


@pytest.mark.parametrize(
    ("count", "each", "whole"), [(10, 0.9, 0.348678), (6, 0.99, 0.941480), (50, 0.99, 0.605006), (400, 0.99, 0.0179506)]
)
def test_series(count, each, whole):
    assert system_reliability([constant("A", -math.log(each), count=count)], time=1).reliability == near(whole)


def test_series_with_repair():
    rates = [(3e-4, 0.25), (5e-6, 0.45), (6e-6, 0.01)]
    result = system_reliability([constant(f"E{i}", *pair) for i, pair in enumerate(rates)])
    assert (result.mttf_hours, result.availability) == near((3215.43, 0.998192))
    assert 1 / result.with_repair.mttr_hours == near(0.171718)
    running = system_reliability([constant(f"E{i}", *pair, stops=False) for i, pair in enumerate(rates)])
    assert running.availability == near(math.prod(mu / (lam + mu) for lam, mu in rates), 1e-12)


@pytest.mark.parametrize(
    ("scheme", "lam", "mu", "steady", "mttf", "reliability"),
    [
        ((1, 1, 1), 2e-4, 0.02, [0.990050, 0.00990050, 4.95025e-5], (10000, 510000), (0.406006, 0.980676)),
        ((1, 1, 1), 2e-4, 0.2, [0.999000, 0.000999000, 4.99500e-7], (10000, 5.01e6), (0.406006, 0.998007)),
        ((2, 1, 0), 3e-5, 0.025, [0.997604, 0.00239425, 1.43655e-6], (50000, 1.39389e7), (0.932825, 0.999286)),
        ((2, 2, 1), 1e-5, 0.01, [0.998002, 0.00199600, 1.99600e-6], (100000, 2.51e7), (0.982477, 0.999606)),
        ((2, 1, 1), 2e-4, 0.025, [0.984128, 0.0157460, 1.25968e-4, 3.35916e-7], (1e4, 3.98537e7), (0.413132, 0.999751)),
    ],
)
def test_identical_elements(scheme, lam, mu, steady, mttf, reliability):
    running, needed, spares = scheme
    result = redundancy(1 / lam, running=running, needed=needed, spares=spares, mttr=1 / mu, time=1e4)
    assert shares(result.with_repair) == near(steady)
    assert (result.mttf_hours, result.with_repair.mttf_hours) == near(mttf)
    assert (result.reliability, result.with_repair.reliability) == near(reliability)


def test_a_survivor_under_double_load():
    result = redundancy(100, running=2, survivor_mtbf=50, mttr=4, time=30)
    assert result.with_repair.mttf_hours == near((0.02 + 0.02 + 0.25) / (2 * 0.01 * 0.02), 1e-12)
    assert result.reliability == near(1.6 * math.exp(-0.6), 1e-12)


def test_rates_twelve_orders_apart_keep_their_digits():
    model = redundancy(1e12, spares=1, mttr=1, time=1e15).with_repair
    assert (model.mttf_hours, model.unavailability) == near((2e12 + 1e24, 5e-25), 1e-11)
    assert 1 - model.reliability == near(1e-9, 1e-5)


@pytest.mark.parametrize("crews", [None, 1])
@pytest.mark.parametrize(
    ("formula", "scheme"), [("standby(3*A)", (1, 1, 2)), ("2 of (4*A)", (4, 2, 0)), ("parallel(2*A)", (2, 1, 0))]
)
def test_a_formula_gives_the_birth_and_death_figures(formula, scheme, crews):
    built = system_reliability([constant("A", 0.01, 0.1)], formula, time=300, crews=crews)
    known = redundancy(100, running=scheme[0], needed=scheme[1], spares=scheme[2], mttr=10, crews=crews, time=300)
    assert (built.reliability, built.mttf_hours) == near((known.reliability, known.mttf_hours), 1e-6)
    for figure in ("unavailability", "mttf_hours", "reliability", "mttr_hours"):
        assert getattr(built.with_repair, figure) == near(getattr(known.with_repair, figure), 1e-10)


def test_nested_structure_against_every_combination():
    chances = dict(zip("ABCDEFG", [0.99, 0.9, 0.8, 0.7, 0.95, 0.6, 0.85], strict=True))
    expected = 0
    for a, b, c, d, e, f, g in itertools.product([0, 1], repeat=7):
        weight = math.prod(p if up else 1 - p for p, up in zip(chances.values(), (a, b, c, d, e, f, g), strict=True))
        expected += weight * (a and ((b and c) or d) and e + f + g >= 2)
    elements = [constant(name, -math.log(p)) for name, p in chances.items()]
    result = system_reliability(elements, "parallel(series(b, C), D), 2 out of (E, F, G)", time=1)
    assert result.reliability == near(expected, 1e-12)
    assert "“A”" in result.warnings[0]


def test_cold_standby_closed_forms():
    result = system_reliability([constant("A", 0.01), constant("B", 0.03)], "standby(A, B)", time=80)
    assert result.reliability == near((0.01 * math.exp(-2.4) - 0.03 * math.exp(-0.8)) / -0.02, 1e-6)
    gammas = [Element("A", Gamma(0.5, 10), count=3), Element("B", Gamma(40, 10))]
    for t in (150, 400, 700):
        result = system_reliability(gammas, "standby(A, B)", time=t)
        assert (result.reliability, result.unreliability) == near(
            (stats.gamma.sf(t / 10, 41.5), stats.gamma.cdf(t / 10, 41.5)), 1e-4
        )


@pytest.mark.parametrize("pair", [(Weibull(30, 100), Weibull(0.6, 5)), (Lognormal(50, 2), Weibull(3, 1000))], ids=str)
def test_standby_means_add_and_match_quadrature(pair):
    first, second = pair
    t = first.mean_life + second.mean_life
    result = system_reliability([Element("A", first), Element("B", second)], "standby(A, B)", time=t)
    later, _ = integrate.quad(lambda x: first.density(x) * second.survival(t - x), 0, t, limit=500)
    assert (result.mttf_hours, result.reliability) == near((t, first.survival(t) + later))


def test_ageing_elements_get_the_independent_availability():
    result = system_reliability([Element("A", Gamma(3, 30), mttr=10, count=2)], "parallel(A)")
    assert (result.availability, result.with_repair) == (near(1 - 0.1**2), None)
    assert system_reliability([Element("A", Gamma(3, 30), mttr=10)], crews=1).availability is None


PUBLISHED = [0.924898, 0.00924898, 0.00924898, 0.0554939, 0.000554939, 0.000554939]


def test_published_graph_from_its_rates():
    lower, higher = ["0", "0", "0", "3", "3"], ["1", "2", "3", "31", "32"]
    rates = [0.001, 0.002, 0.003, 0.001, 0.002, 0.1, 0.2, 0.05, 0.1, 0.2]
    model = markov_graph(lower + higher, higher + lower, rates, down=higher)
    assert shares(model) == near(PUBLISHED)
    assert (model.availability, model.mttf_hours) == near((0.924898, 1 / 0.006))


def test_published_graph_from_its_elements():
    elements = [constant("1", 0.001, 0.1), constant("2", 0.002, 0.2), constant("3", 0.003, 0.05, stops=False)]
    assert shares(system_reliability(elements, crews=1, priority="newest").with_repair) == near(PUBLISHED)


@given(st.integers(0, 999))
def test_any_graph_agrees_with_scipy(seed):
    rng = np.random.default_rng(seed)
    rates = rng.exponential(size=(6, 6)) * (rng.random((6, 6)) < 0.4) + np.roll(np.eye(6), 1, axis=1) * 0.1
    np.fill_diagonal(rates, 0)
    source, target = np.nonzero(rates)
    model = markov_graph(source.astype(str), target.astype(str), rates[source, target], down=["4", "5"], time=2)
    generator = rates - np.diag(rates.sum(axis=1))
    steady = linalg.null_space(generator.T)[:, 0]
    assert model.availability == near(steady[:4].sum() / steady.sum(), 1e-9)
    assert model.availability_at_time == near(linalg.expm(2 * generator)[0, :4].sum(), 1e-9)
    assert model.reliability == near(linalg.expm(2 * generator[:4, :4])[0].sum(), 1e-9)
    assert model.mttf_hours == near(np.linalg.solve(-generator[:4, :4], np.ones(4))[0], 1e-9)


def test_a_misspelt_starting_state_is_pointed_out():
    model = markov_graph(["wroking", "down", "working"], ["down", "working", "down"], [1, 9, 1], down=["down"])
    assert "“wroking”" in model.warnings[0]


def test_graphs_with_no_way_back():
    model = markov_graph(["new", "new"], ["safe", "broken"], [3, 1], down=["Broken"])
    assert (model.availability, model.mttf_hours, model.mtbf_hours) == (near(0.75), math.inf, None)
    assert "no unique steady state" in model.warnings[0]
    assert markov_graph(["on"], ["off"], [0.5], down=["off"]).mttf_hours == 2


@pytest.mark.parametrize(
    ("arrows", "down", "words"),
    [
        ((["a"], ["b"], [-1]), ["b"], "A rate is 0"),
        ((["a"], ["A"], [1]), ["a"], "itself"),
        ((["a"], ["b"], [1]), ["c"], "no state"),
        ((["a"], ["b"], [1]), ["a"], "which is down"),
        ((["a"], ["b"], [1]), [], "Name in `down`"),
        (([], [], []), ["b"], "no arrows"),
        (([str(i) for i in range(600)], ["x"] * 600, [1] * 600), ["x"], "at most 500"),
    ],
)
def test_bad_graphs(arrows, down, words):
    with pytest.raises(InputError, match=words):
        markov_graph(*arrows, down=down)


ELEMENTS = [constant("A", 1), constant("B", 1), constant("Pump (old)", 1)]


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("parallel(A, A)", "twice"),
        ("parallel(A, C)", "no element"),
        ("parallel(A, B", "closing bracket"),
        ("parallel(A,)", "lacks a name"),
        ("A)", "out of place"),
        ("3 of (A, B)", "has 2 members"),
        ("Pump (A)", "quotation marks"),
        ("A*2", "number of copies"),
        ("series(" * 50, "nest"),
        ("999*series(999*A)", "at most"),
    ],
)
def test_bad_formulas(formula, words):
    with pytest.raises(InputError, match=words):
        parse_structure(formula, ELEMENTS)


@given(st.lists(st.sampled_from(["A", "B", '"Pump (old)"', "parallel(", "standby(", "2 of (", ")", ",", "2*", '"'])))
def test_any_formula_reads_back_or_gives_our_error(tokens):
    with contextlib.suppress(InputError):
        written = formula_of(parse_structure("".join(tokens), ELEMENTS)[0])
        assert formula_of(parse_structure(written, ELEMENTS)[0]) == written
