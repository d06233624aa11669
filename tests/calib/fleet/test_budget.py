import itertools

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from calib.fleet.budget import Knapsack


@settings(max_examples=150)
@given(st.integers(0, 10**6), st.integers(1, 5), st.floats(0, 1.1), st.booleans())
def test_the_choice_equals_a_full_search(seed, families, share, ties):
    rng = np.random.default_rng(seed)
    values, loads = rng.integers(1, 6, (2, families, 5)).astype(float) if ties else rng.random((2, families, 5))
    values[:, 1:][rng.random((families, 4)) < 0.2] = -np.inf
    plans = np.array(list(itertools.product(range(5), repeat=families)))
    value, load = (table[np.arange(families), plans].sum(axis=1) for table in (values, loads))
    least = load[np.isfinite(value)].min()
    budget = least + share * (load.max() - least) + 1e-9
    knapsack = Knapsack(values, loads)
    choices, _ = knapsack.solve(budget)
    assert knapsack.load(choices) <= budget
    assert knapsack.value(choices) == approx(value[load <= budget].max())


def test_the_price_is_the_slope_of_a_smooth_problem():
    """The greatest sum of w sqrt(x) with sum x = B is sqrt(B sum w^2)."""
    weights, loads = np.arange(1.0, 201.0), np.tile(np.geomspace(1e-4, 100, 700), (200, 1))
    knapsack = Knapsack(weights[:, None] * np.sqrt(loads), loads)
    choices, price = knapsack.solve(1000)
    assert knapsack.value(choices) == approx(np.sqrt(1000 * weights @ weights), rel=1e-5)
    assert price == approx(np.sqrt(weights @ weights / 1000) / 2, rel=2e-3)
