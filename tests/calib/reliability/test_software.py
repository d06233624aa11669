import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calib.reliability import Database, SoftwarePart, software_defects, software_failure, software_testing
from qcore import InputError


def near(expected, rel=1e-5):
    return pytest.approx(expected, rel=rel, abs=0)


def each(result, figure="defects"):
    return [getattr(part, figure) for part in result.parts]


def modules(signals):
    return software_defects([SoftwarePart("m", signals=z) for z in signals], volume=3000)


def test_defects_from_interfaces():
    assert each(modules([4, 14, 17, 28, 42, 48])) == near([0.0371224, 0.632099, 1.00528, 3.34411, 8.90482, 12.2890])
    assert modules([14, 14, 23, 15, 12, 9, 9, 30, 11, 11, *[8, 12] * 4, 21, 24]).defects == near(16.0500)
    assert modules([12, 8, 16, 14, 4, 8, 6, 21, 6, 6, *[8] * 8, 21, 20]).defects == near(8.77304)
    pairs = zip([17, 48, 30, 15, 19, 28, 21, 24], [15, 36, 21, 8, 19, 20, 21, 20], strict=True)
    both = software_defects([SoftwarePart("m", *pair) for pair in pairs], volume=3000)
    assert (both.defects, both.defects_low) == near((26.6225, 14.6772))
    assert [software_defects([SoftwarePart("m", 1)], level=level).volume for level in (2.16, 0.88)] == near(
        [2962.96, 17851.2]
    )


def test_links_code_and_data():
    links = software_defects([SoftwarePart("l", links=z) for z in (18, 36, 24)], volume=3000, series=9)
    assert each(links) == each(links, "defects_left") == near([1.15303, 6.13717, 2.30488])
    assert software_defects([SoftwarePart("c", operators=20, operands=30)]).defects == near(0.439553)
    sizes = [SoftwarePart("d", size=round(mib * 2**20)) for mib in (6, 0.55, 0.5, 0.25)]
    data = software_defects(sizes, data_tests=[0.95, 0.9])
    assert each(data) == near([352.463, 32.3091, 29.3719, 14.6859])
    assert data.defects_left == near(0.005 * data.defects)
    with pytest.raises(InputError, match="exactly one"):
        software_defects([SoftwarePart("x", signals=3, links=4)])


def test_module_tests():
    parts = [SoftwarePart("m", z, inputs=n) for z, n in [(23, 14), (15, 10), (30, 17), (21, 20), (24, 12)]]
    nine, ten = (software_defects(parts, volume=3000, series=m) for m in (9, 10))
    assert each(nine, "tests") == [14913, 1023, 89846, 431910, 4017]
    assert each(nine, "defects_left") == near([0.0240757, 7.27663e-5, 0.198624, 0.196287, 0.00501754])
    assert each(ten, "defects_left") == near([0.00647460, 0, 0.0869190, 0.112763, 0.000703394])
    assert (nine.defects_left, ten.defects_left) == near((0.424078, 0.206860))


def test_rank_model():
    result = software_testing(5, 2, target=0.9)
    assert [done.tests for done in result.by_series] == [1, 6, 16, 26, 31, 32]
    assert [done.effectiveness for done in result.by_series] == near([0.19375, 0.55, 0.8125, 0.95, 0.99375, 1])
    assert [done.defects_left for done in result.by_series] == near([1.6125, 0.9, 0.375, 0.1, 0.0125, 0])
    assert [done.clean for done in result.by_series] == near([0.0375391, 0.3025, 0.660156, 0.9025, 0.987539, 1])
    assert (result.tests, result.effectiveness) == near((23, 0.90875))
    assert software_testing(5, 2, clean_target=0.9025).tests == 26
    assert [software_testing(n, 1, series=8).tests for n in (19, 20)] == [169766, 263950]
    assert software_testing(20, 1, series=8).coverage == near(0.251722)


def test_each_rank_alone():
    found = [
        software_testing(5, 1, series=3, weights=weights).effectiveness
        for weights in ([0, 0, 0, 1, 0], [0, 0, 0, 0, 1])
    ]
    assert found == near([0.9375, 0.8125])


@given(st.integers(1, 25), st.floats(0.01, 1))
def test_a_target_takes_the_fewest_tests(inputs, target):
    result = software_testing(inputs, 3, target=target)
    assert result.effectiveness >= target - 1e-9
    assert software_testing(inputs, 3, tests=result.tests - 1).effectiveness < target
    assert all(done.clean >= done.clean_floor - 1e-12 for done in result.by_series)


def test_time_curves():
    curves = software_testing(5, 2, series=1, curve_shape=1.2).curves
    assert (curves.exponential_rate, curves.power_shape) == near((4.25871, 2.80005))
    assert curves.exponential == near([0.124609, 0.55, 0.881086, 0.968577, 0.983847, 0.985859])
    assert curves.power == near([0.290039, 0.55, 0.780713, 0.928527, 0.988725, 1])
    assert curves.mean == near([0.207324, 0.55, 0.830899, 0.948552, 0.986286, 0.992930])
    assert curves.weibull[2] == near(1 - 0.45 ** ((16 / 6) ** 1.2))


@pytest.mark.parametrize(
    ("inputs", "defects", "vectors", "expected", "factor"),
    [
        (20, 3.30, 10, (0.608263, 4.50568e-7, 2.74064e-6, 0.00273689), 5.42528),
        (17, 13.78, 15, (1.35306, 2.93354e-7, 5.95387e-6, 0.00593620), 10.1843),
        (20, 5.27, 20, (0.971378, 4.50568e-7, 8.75341e-6, 0.00871525), 5.42528),
    ],
)
def test_failure_of_code(inputs, defects, vectors, expected, factor):
    result = software_failure(inputs, 8, defects, vectors=vectors, runs=1000)
    assert (result.defects_left, result.per_defect_and_vector, result.code_per_run, result.code_in_runs) == near(
        expected
    )
    assert software_failure(inputs, 8, defects, normalise=True).per_defect_and_vector == near(expected[1] * factor)
    assert software_failure(inputs, 8, defects, vectors=vectors, runs=99, same_inputs=True).in_runs == near(expected[2])


DATA = Database(352, 0.25 / 6, 0.01, (0.95, 0.9))


def test_failure_of_data_and_random_demand():
    result = software_failure(
        20, 8, 3.30, vectors=10, runs=100, database=DATA, demands=[4, 12], recovered=[0, 0.5], time=100, fix_time=8
    )
    assert (result.data_per_run, result.data_in_runs, result.data_limit) == near((0.000733065, 0.0454297, 0.0707161))
    demand = result.under_demand
    assert (demand.reliability, demand.approximate_reliability, demand.mttf_hours) == near(
        (0.926744, 0.924134, 33908.2)
    )
    # The worked rate, 0.00736074, is the first-order sum; ours is the exact slope at time 0.
    assert demand.initial_rate_per_hour == near(10 * (1 - (1 - 2.74064e-6) * (1 - 0.000733065)))
    assert demand.initial_rate_per_hour == near(0.00736074, 5e-4)
    assert demand.availability == near(33908.2 / 33916.2)


def test_equal_records_are_hypergeometric():
    result = software_failure(5, 5, 0, database=Database(3, 0.4, 1, records=10))
    assert result.data_limit == near(1 - math.comb(7, 4) / math.comb(10, 4))


def test_nothing_left_never_fails():
    result = software_failure(5, 5, 2, runs=1000, demands=[10])
    assert (result.in_runs, result.under_demand.reliability, result.under_demand.mttf_hours) == (0, 1, math.inf)
    assert software_failure(20, 8, 3, runs=0, database=DATA).in_runs == 0
