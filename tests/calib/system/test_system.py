import itertools

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq, minimize_scalar

from calib.channel import Goal, Service, guaranteed_interval
from calib.life import Exponential, Lognormal, Weibull
from calib.system import Channel, plan_system
from calib.system import readiness as models
from calib.system.channel import Channels
from qcore import InputError

SERVICE = Service(8, 72, 4, 0.05, 0.10)
THREE = [
    Channel("pressure", Service(4, 48, 2, 0.05, 0.1), Weibull(2, 9000)),
    Channel("temperature", Service(16, 120, 8, 0.02, 0.2), Weibull(3, 30000)),
    Channel("flow", Service(24, 72, 4, 0.05, 0.1), Weibull(1, 900000)),
]


def random_channels(seed, count, moments=0):
    rng, channels = np.random.default_rng(seed), []
    for index in range(count):
        service = Service(rng.uniform(1, 24), rng.uniform(10, 200), 4, rng.uniform(0, 0.1), rng.uniform(0, 0.3))
        life = 10 ** rng.uniform(3.8, 5.7)
        law = Weibull(rng.uniform(0.8, 4), life) if index % 3 else Lognormal(life, rng.uniform(0.3, 1))
        known = {"mean": life, "sd": life * rng.uniform(0.03, 0.25)} if index < moments else {"life": law}
        channels.append(Channel(f"c{index}", service, **known))
    return channels


def full_search(channels, setup):
    """Every plan with a 1 in it, each at its own best stop period."""
    model = (models.Independent if all(c.life for c in channels) else models.Guaranteed)(Channels(channels), setup)
    plans = np.array([plan for plan in itertools.product(range(5), repeat=len(channels)) if 0 in plan]).T
    bases = np.geomspace(100, 1e5, 40)
    values = np.array([model.readiness(np.full(plans.shape[1], base), plans) for base in bases])
    best = 0
    for index in np.argsort(-values.max(axis=0))[:12]:
        near = bases[values[:, index].argmax()]

        def loss(base, plan=plans[:, [index]]):
            return -model.readiness(np.array([base]), plan)[0]

        best = max(best, -minimize_scalar(loss, bounds=(near / 1.25, near * 1.25), method="bounded").fun)
    return best


def test_one_channel_and_no_setup_is_the_single_channel_model():
    plan = plan_system([Channel("only", SERVICE, Weibull(2, 20000))], 0)
    assert (plan.base_hours, plan.readiness) == (pytest.approx(1517.68, rel=1e-3), pytest.approx(0.991820, abs=1e-6))
    plan = plan_system([Channel("only", SERVICE, mean=20000, sd=4000)], 0)
    assert (plan.base_hours, plan.readiness) == (pytest.approx(9464.3, rel=1e-3), pytest.approx(0.956333, abs=1e-6))
    assert plan.guaranteed


@pytest.mark.parametrize(("sd", "base"), [(4000, 8766), (30000, 500), (30000, 30000), (60000, 99000), (500, 25000)])
def test_a_guarantee_for_one_channel_is_the_single_channel_guarantee(sd, base):
    alone = guaranteed_interval(20000, sd, SERVICE, goal=Goal(at=base)).readiness
    assert plan_system(
        [Channel("only", SERVICE, mean=20000, sd=sd)], 0, base=base, every=[1]
    ).readiness == pytest.approx(alone)


def test_the_guarantee_is_the_root_over_a_grid_of_worst_laws():
    channels, every, base = random_channels(3, 3, moments=3), (1, 2, 4), 1500
    p = np.append(np.geomspace(1e-8, 1, 400_000), [c.sd**2 / (c.sd**2 + c.mean**2) for c in channels])

    def worst(channel, interval, readiness):
        service, short = channel.service, np.maximum(0, channel.mean - channel.sd * np.sqrt((1 - p) / p))
        uptime, fit = p * short + (1 - p) * interval, (1 - service.beta) / (1 - service.beta + service.beta * p)
        stopped = service.verify + fit * (service.alpha * service.recheck * (1 - p) + p * service.restore)
        return (1 - (fit * uptime - readiness * stopped) / interval)[
            (short <= interval) & (uptime <= channel.mean)
        ].max()

    def balance(k):
        return 1 - k * (1 + 12 / base) - sum(worst(c, m * base, k) for c, m in zip(channels, every, strict=True))

    assert plan_system(channels, 12, base=base, every=every).readiness == pytest.approx(brentq(balance, 0, 1), abs=1e-6)


@pytest.mark.parametrize("law", [Weibull(0.3, 4000), Weibull(300, 1700), Exponential(3), Lognormal(2500, 0.01)])
def test_awkward_laws_agree_with_adaptive_quadrature(law):
    perfect, slow = Service(1, 0), Weibull(2, 9000)
    plan = plan_system([Channel("a", perfect, slow), Channel("b", perfect, law)], 0, base=1000, every=(1, 4))
    points = [1000, 2000, 3000, *np.minimum(law.quantile([0.001, 0.5, 0.999999]), 3999)]
    fit = quad(lambda t: slow.survival(t % 1000) * law.survival(t), 0, 4000, points=points, limit=200)[0] / 4000
    assert plan.readiness == pytest.approx(fit / (1 + 1 / 1000 + 1 / 4000), rel=1e-5)


@pytest.mark.parametrize(("seed", "count", "moments"), [(1, 3, 0), (2, 4, 0), (3, 3, 3), (4, 4, 2)])
def test_the_optimiser_equals_a_full_search(seed, count, moments):
    channels = random_channels(seed, count, moments)
    plan = plan_system(channels, 12)
    assert plan.readiness == pytest.approx(full_search(channels, 12), abs=1e-7)
    assert min(channel.every for channel in plan.channels) == 1
    assert plan.gain >= -1e-9


@pytest.mark.parametrize("seed", range(5))
def test_coordinate_descent_equals_trying_every_plan(seed, monkeypatch):
    channels = random_channels(10 + seed, 4)
    tried = plan_system(channels, 5 * seed).readiness
    monkeypatch.setattr(models, "MOST_FOR_FULL_SEARCH", 0)
    assert plan_system(channels, 5 * seed).readiness == pytest.approx(tried, abs=1e-8)


def test_the_formula_agrees_with_a_simulation():
    rng, base, every, stops = np.random.default_rng(0), 3000, (1, 4, 8), 60_000
    lives = [iter(channel.life.sample(rng, stops + 1)) for channel in THREE]
    left, ready, clock = [next(life) for life in lives], 0.0, 0.0
    for stop, chances in enumerate(rng.random((stops, 3)).tolist(), start=1):
        ready, clock = ready + min(max(min(left), 0), base), clock + base + 12
        for index, channel in enumerate(THREE):
            service, left[index] = channel.service, left[index] - base
            if stop % every[index] == 0:
                clock += service.verify
                if left[index] > 0:
                    clock += service.recheck * (chances[index] < service.alpha)
                elif chances[index] < service.beta:
                    continue
                else:
                    clock += service.restore
                left[index] = next(lives[index])
    assert plan_system(THREE, 12, base=base, every=every).readiness == pytest.approx(ready / clock, abs=0.003)


def test_either_half_of_a_plan_can_be_given():
    best = plan_system(THREE, 12)
    every = [channel.every for channel in best.channels]
    assert plan_system(THREE, 12, every=every).base_hours == pytest.approx(best.base_hours, rel=1e-3)
    assert [channel.every for channel in plan_system(THREE, 12, base=best.base_hours).channels] == every
    assert best.one_interval.readiness == pytest.approx(plan_system(THREE, 12, every=[1, 1, 1]).readiness)
    assert best.readiness - 0.001 <= best.rounded.readiness <= best.readiness
    assert "No channel needs a stop as often" in plan_system(THREE, 12, base=24).warnings[0]


def test_refusals():
    for settings, message in [
        ({"every": [1, 4]}, "3 multiples"),
        ({"every": [1, 3, 4]}, "8 or 16"),
        ({"base": 0}, "base"),
    ]:
        with pytest.raises(InputError, match=message):
            plan_system(THREE, 12, **settings)
    with pytest.raises(InputError, match="twice"):
        plan_system(THREE * 2, 12)
    with pytest.raises(InputError, match="mean alone"):
        Channel("a", SERVICE, mean=100)
    vague = [Channel(name, SERVICE, mean=1000, sd=3000) for name in "abc"]
    with pytest.raises(InputError, match="No plan"):
        plan_system(vague, 12)
    assert plan_system(vague, 12, base=100, every=[1, 1, 1]).readiness == 0
