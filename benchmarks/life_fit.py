"""An interval-censored Weibull fit beside surpyval, which must be installed: `python -m benchmarks.life_fit`."""

import numpy as np
import surpyval

from benchmarks.timing import report, seconds
from calib.life import Weibull, fit_law
from qcore.checks import Floats

RECORDS = 100_000


def verification_records(whole_days: bool) -> tuple[Floats, Floats]:
    """Each instrument is checked about yearly, up to four times, until it is found failed."""
    rng = np.random.default_rng(1)
    life = Weibull(2, 20_000).sample(rng, RECORDS)
    gaps = rng.uniform(270, 460, (RECORDS, 4))
    checks = 24 * np.cumsum(gaps.round() if whole_days else gaps, axis=1)
    passed = checks < life[:, None]
    return np.where(passed, checks, 0).max(axis=1), np.where(passed, np.inf, checks).min(axis=1)


def compare(title: str, lower: Floats, upper: Floats) -> None:
    working, early = np.isinf(upper), lower == 0
    flags = np.select([working, early], [1, -1], 2)
    ends = np.c_[np.where(early, upper, lower), np.where(working, lower, upper)]
    ours, theirs = fit_law(lower, upper).law, surpyval.Weibull.fit(x=ends, c=flags)
    our_time = seconds(lambda: fit_law(lower, upper))
    their_time = seconds(lambda: surpyval.Weibull.fit(x=ends, c=flags), runs=3, warm_up=False)
    gap = np.abs(np.array([ours.parameters["scale"], ours.parameters["shape"]]) / theirs.params - 1).max()
    report(f"{title}: gaugewise", our_time, "s")
    report(f"{title}: surpyval", their_time, "s")
    report(f"{title}: speed-up", their_time / our_time, "times", at_least=5)
    report(f"{title}: relative gap in the estimates", gap, "", at_most=1e-4)


if __name__ == "__main__":
    compare(f"{RECORDS:,} records in whole days", *verification_records(whole_days=True))
    compare(f"{RECORDS:,} records, all distinct", *verification_records(whole_days=False))
