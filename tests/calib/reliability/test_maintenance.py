import math

import numpy as np
import pytest
from scipy import optimize, stats

from calib.life import Exponential, Lognormal, Mixture, Normal, Weibull
from calib.reliability import (
    Task,
    choose_design,
    diagnostic_sensitivity,
    drift_interval,
    group_tasks,
    maintenance_interval,
    notch_wear,
    residual_life,
    service_interval,
    stress_life,
)
from qcore import InputError


def near(expected, rel=1e-5):
    return pytest.approx(expected, rel=rel, abs=0)


def test_reliability_target():
    assert maintenance_interval(Exponential(50), target=0.9).interval_hours == near(5.26803)
    assert maintenance_interval(Weibull(2, 200), target=0.9).interval_hours == near(64.9186)
    # The worked value is for the whole normal law, of which the truncated one keeps the share Phi(4).
    assert maintenance_interval(Normal(80, 20), target=0.9 / stats.norm.cdf(4)).interval_hours == near(54.3690)
    assert maintenance_interval(Mixture((Weibull(2, 200),), (1,), 30), target=1).interval_hours == 30
    with pytest.raises(InputError, match="No interval"):
        maintenance_interval(Weibull(2, 200), target=1)


def rayleigh_cost(t, scale, planned, failure):
    survival = math.exp(-((t / scale) ** 2))
    return (planned * survival + failure * (1 - survival)) / (scale * math.sqrt(math.pi) / 2 * math.erf(t / scale))


def test_age_replacement():
    result = maintenance_interval(Weibull(2, 200), planned_cost=1, failure_cost=5)
    figures = result.interval_hours, result.cost_per_hour, result.run_to_failure_cost_per_hour
    assert figures == near((102.131, 0.0204262, 0.0282095))
    assert (rayleigh_cost(result.pays_from_hours, 200, 1, 5), result.pays_to_hours) == (near(0.0282095), math.inf)
    capped = maintenance_interval(Weibull(2, 200), target=0.9, planned_cost=1, failure_cost=5)
    assert (capped.interval_hours, capped.failure_risk) == near((64.9186, 0.1))


@pytest.mark.parametrize(("life", "failure_cost"), [(Exponential(9), 50), (Weibull(0.7, 9), 50), (Weibull(4, 9), 1)])
def test_service_that_never_pays(life, failure_cost):
    assert maintenance_interval(life, planned_cost=1, failure_cost=failure_cost).interval_hours is None


def test_a_rate_that_falls_again_ends_the_paying_range():
    result = maintenance_interval(Lognormal(100, 1), planned_cost=1, failure_cost=20)
    assert result.pays_from_hours < result.interval_hours < result.pays_to_hours < math.inf
    assert result.task.cost_rate(result.pays_to_hours) == near(20 / (100 * math.exp(0.5)))


def test_grouping():
    data = {"belt": (200, 1, 5), "seal": (300, 2, 30), "motor": (3000, 10, 40)}
    tasks = [Task(name, Weibull(2, scale), *costs) for name, (scale, *costs) in data.items()]
    result = group_tasks([*tasks, Task("lamp", Exponential(8766), 1, 7)], key_task="Belt")
    peer = optimize.minimize_scalar(lambda t: sum(rayleigh_cost(t, *row) for row in data.values()), bounds=(10, 900))
    assert (result.interval_hours, result.cost_per_year) == near((peer.x, 8766 * peer.fun + 7))
    assert result.key_interval_hours == near(102.131)
    assert [row.joins_key_task for row in result.tasks] == [True, True, False, False]
    assert result.separate_cost_per_year < result.key_cost_per_year < result.cost_per_year


def test_drift():
    result = drift_interval(0.01, 0.003, usl=10)
    assert (result.interval_hours, *result.rule_of_thumb_hours) == near((669.588, 500, 1000 / 1.5))
    assert drift_interval(-0.24, 0.072, initial=30, lsl=20, per=24).interval_hours == near(669.588)
    assert drift_interval(0, 0.01, lsl=-1, usl=1).interval_hours == near(100 / 1.959964)
    assert drift_interval(0.01, 0.003, initial=11, usl=10).interval_hours == 0
    assert drift_interval(-0.01, 0.003, usl=10).interval_hours is None


def test_absurd_inputs_are_refused():
    with pytest.raises(InputError, match="sets no limit"):
        maintenance_interval(Exponential(1), target=1e-300)
    with pytest.raises(InputError, match="too large"):
        drift_interval(1, 1e300, per=1e-14, lsl=-1, usl=1)


def test_least_cost_from_records():
    result = service_interval([900, 100, 500], [1000, 9000, 5000], service_cost=10, repair_cost=400)
    peer = optimize.minimize_scalar(lambda t: 10 / t + 400 / (10000 - 10 * t), bounds=(100, 900))
    assert (result.interval_hours, result.cost_per_year, result.at_bound) == (
        near(peer.x),
        near(8766 * peer.fun),
        False,
    )
    flat = service_interval([100, 200], [5000, 5000], service_cost=10, repair_cost=400)
    assert (flat.interval_hours, flat.at_bound) == (200, True)
    assert "longest" in flat.warnings[0]


def test_choice_of_design():
    costs = [1000, 2000], [100, 80], [300, 50]
    result = choose_design(
        ["plain", "sturdy"], *costs, required_return=0.15, retention=[0.9, 0.98], benefit=500, years=10
    )
    assert [(row.design, row.total, row.lifetime_benefit) for row in result.designs] == [
        ("sturdy", 430, 4900),
        ("plain", 550, 4500),
    ]
    assert choose_design(["plain", "sturdy"], *costs, required_return=0.3).best == "plain"


def test_mixed_duty():
    result = residual_life([1000, 500], [10000, 2000], assigned=10000, speed_factor=[1, 0.5], start_factor=1.2)
    assert (result.consumed_life_hours, result.residual_life_hours, result.overdue) == (near(7200), near(2800), False)
    assert residual_life([120], [100], assigned=100).overdue
    assert residual_life([10, 30], [100, 200], assigned=1).reliability == near(math.exp(-0.25))


def test_notch():
    depths = [notch_wear(2, 1.5, 10, surface=surface, surface_radius=50).depth for surface in ("convex", "concave")]
    assert depths == near([0.02625, 0.0175])
    flat = notch_wear(2, 1.5, 10, used=700, allowed=0.0875)
    assert (flat.depth, flat.residual_life_hours) == near((0.021875, 2100))
    for arguments, more in [((1.5, 2, 10), {}), ((2, 1, 10), {"surface": "concave", "surface_radius": 8})]:
        with pytest.raises(InputError):
            notch_wear(*arguments, **more)


def test_stress_and_sensitivity():
    life = stress_life(50, 126.85, activation_energy=200, stress_sensitivity=1.2).life_hours
    assert life == near(1e-13 * np.exp(140_000 / (8.314462618 * 400)) / 3600)
    assert diagnostic_sensitivity(2, 3, 0.1, 0.12).sensitivity == near(2.5)
    for values in ((0, 3, 1, 2), (2, 3, 1, 1)):
        with pytest.raises(InputError):
            diagnostic_sensitivity(*values)
