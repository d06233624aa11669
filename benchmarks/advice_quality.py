"""How much readiness the advice loses, and how often its 90% bands hold the truth, on fleets with known laws."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from benchmarks.fleets import simulate_history
from benchmarks.timing import report
from calib.advice import advise_interval
from calib.channel import Service
from calib.channel.known import KnownLaw
from calib.channel.service import Policy
from calib.fleet import plan_fleet
from calib.life import Exponential, Gamma, Law, Lognormal, Normal, Weibull
from qcore.durations import MONTH, YEAR

FAMILIES, ALONE = 240, 45
INTERVALS = np.geomspace(24, 20 * YEAR, 500)
SIZES = (4, 15, 60)
IN_HOUSE = Service(verify=8, restore=72, recheck=4, alpha=0.05, beta=0.1)
SENT_OUT = Service(verify=120, restore=336, recheck=24, alpha=0.05, beta=0.1)
DOUBTFUL = Service(verify=504, restore=1008, recheck=168, alpha=0.02, beta=0.3)


@dataclass(frozen=True)
class Fleet:
    """`law` makes a family's law from a shape and a typical life, each drawn evenly in logarithm from its range.

    A `suited` plant already gives its shorter-lived families the shorter of its usual intervals.
    """

    name: str
    law: Callable[[float, float], Law]
    shapes: tuple[float, float]
    years: tuple[float, float]
    months: tuple[int, ...]
    service: Service
    scatter: float = 0.3
    policy: Policy = "renew"
    suited: bool = False


def lognormal(shape: float, life: float) -> Law:
    return Lognormal(life, 1 / shape)


FLEETS = (
    Fleet("Weibull, 2 to 10 years", Weibull, (1, 3), (2, 10), (12,), SENT_OUT),
    Fleet("Weibull, gaps all 12 months", Weibull, (1, 3), (2, 10), (12,), SENT_OUT, scatter=0.0),
    Fleet("Weibull, gaps suited to life", Weibull, (1, 3), (1, 15), (3, 6, 12, 24, 36), SENT_OUT, 0.05, suited=True),
    Fleet("Lognormal, mixed habits", lognormal, (0.8, 3), (1, 15), (6, 12, 24), SENT_OUT),
    Fleet("Gamma, short lives", lambda shape, life: Gamma(shape, life / shape), (0.8, 6), (0.2, 2), (1, 3), IN_HOUSE),
    Fleet("Normal, beta 30%", lambda shape, life: Normal(life, life / shape), (1.5, 4), (2, 8), (12, 24), DOUBTFUL),
    Fleet("Exponential, long lives", lambda _, life: Exponential(life), (1, 1), (8, 50), (12, 24), SENT_OUT),
    Fleet("Weibull, keep-age", Weibull, (0.8, 4), (1.5, 12), (6, 12), SENT_OUT, policy="keep-age"),
)


def study(fleet: Fleet, rng: np.random.Generator) -> None:
    shapes, years = (np.exp(rng.uniform(*np.log(ends), FAMILIES)) for ends in (fleet.shapes, fleet.years))
    laws = [fleet.law(shape, life * YEAR) for shape, life in zip(shapes, years, strict=True)]
    months, service, policy = rng.choice(fleet.months, FAMILIES), fleet.service, fleet.policy
    if fleet.suited:
        months[np.argsort(years * rng.lognormal(0, 0.25, FAMILIES))] = np.sort(months)
    sizes = np.resize(SIZES, FAMILIES)
    history = simulate_history(rng, laws, sizes, months, scatter=fleet.scatter, beta=service.beta, policy=policy)
    best = [KnownLaw(law, policy).cycles(INTERVALS, service)[0].readiness.max() for law in laws]

    def truth(family: int, interval: float) -> float:
        return float(KnownLaw(laws[family], policy).cycles(np.array([interval]), service)[0].readiness[0])

    planned = {int(plan.family[1:]): plan for plan in plan_fleet(history, service, policy=policy).families}
    alone = {number: advise_interval(history.only(f"F{number}"), service, policy=policy) for number in range(ALONE)}
    print(fleet.name)
    habit = np.mean([best[number] - truth(number, usual * MONTH) for number, usual in enumerate(months)])
    report("  readiness lost by keeping the usual interval", 100 * habit, "points")
    for method, answers in (("the fleet plan", planned), (f"advice to each of {ALONE} families alone", alone)):
        true = np.array([truth(number, answer.interval_hours) for number, answer in answers.items()])
        lower, upper = np.transpose([answer.readiness_band for answer in answers.values()])
        report(f"  readiness lost by {method}", 100 * np.mean([best[number] for number in answers] - true), "points")
        report("    its 90% bands hold the truth", 100 * np.mean((lower <= true) & (true <= upper)), "%")


def main() -> None:
    for seed, fleet in enumerate(FLEETS):
        study(fleet, np.random.default_rng(seed))


if __name__ == "__main__":
    main()
