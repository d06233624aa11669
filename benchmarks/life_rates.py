"""How often life-data bounds hold and Pearson's test errs, by simulation: `python -m benchmarks.life_rates`."""

import numpy as np

from benchmarks.timing import report
from calib.life import UndeterminedLaw, Weibull, life_intervals
from calib.life.fitting import fit_lives
from calib.life.goodness import goodness_of_fit
from calib.life.lives import Lives, gather_lives
from calib.life.region import likelihood_region

TRUE = Weibull(2, 1000)
SCHEMES = ("complete", "suspended", "grouped", "grouped and suspended", "checked once")


def observe(scheme: str, items: int, rng: np.random.Generator) -> Lives:
    life, stop = TRUE.sample(rng, items), rng.uniform(100, 2000, items)
    if scheme == "checked once":
        return gather_lives(np.where(life < stop, 0, stop), np.where(life < stop, stop, np.inf))
    if "suspended" not in scheme:
        stop[:] = np.inf
    age, failed = np.minimum(life, stop), life < stop
    if "grouped" not in scheme:
        return gather_lives(*life_intervals(age, failed))
    start = 200 * (age // 200)
    return gather_lives(start + 100 * ~failed, np.where(failed, start + 200, np.inf))


def coverage(items: int, samples: int) -> float:
    rng, held = np.random.default_rng(items), []
    for _ in range(samples):
        try:
            fit = fit_lives(observe("suspended", items, rng), "weibull")
        except UndeterminedLaw:
            continue
        b10 = likelihood_region(fit, 0.95).time(lambda law: law.quantile(0.1))
        held.append(b10.lower <= TRUE.quantile(0.1) <= b10.upper)
    return float(np.mean(held))


def false_alarms(scheme: str, samples: int) -> float:
    rng = np.random.default_rng(1)
    observed = (observe(scheme, 200, rng) for _ in range(samples))
    tests = [goodness_of_fit(lives, fit_lives(lives, "weibull").law) for lives in observed]
    return float(np.mean([test.p_value < 0.05 for test in tests if test]))


if __name__ == "__main__":
    for items in (10, 50):
        report(f"95% bounds on B10 that hold, {items} items, 40% suspended", 100 * coverage(items, 300), "%")
    for scheme in SCHEMES:
        report(f"Pearson's test at 5% rejects the true law, 200 items, {scheme}", 100 * false_alarms(scheme, 1000), "%")
