"""Whether the interval page can follow its inputs. Each figure is the whole advice, with bands and sensitivity."""

from functools import partial

import numpy as np

from benchmarks.fleets import simulate_history
from benchmarks.timing import report, seconds
from calib.advice import advise_interval
from calib.channel import Service, guaranteed_interval, interval_for_law
from calib.life import Exponential, Gamma, Lognormal, Normal, Weibull

SERVICE = Service(verify=8, restore=72, recheck=4, alpha=0.05, beta=0.1)
LAWS = (Exponential(2e4), Weibull(2, 2e4), Weibull(25, 2e4), Lognormal(2e4, 0.6), Gamma(3, 5e3), Normal(2e4, 1e4))


def main() -> None:
    for policy in ("renew", "keep-age"):
        slowest = max(seconds(partial(interval_for_law, law, SERVICE, policy=policy)) for law in LAWS)
        report(f"Optimum for a known law, {policy}, slowest of {len(LAWS)} laws", 1000 * slowest, "ms", at_most=50)
    moments = seconds(partial(guaranteed_interval, 2e4, 4e3, SERVICE))
    report("Guaranteed optimum from mean and standard deviation", 1000 * moments, "ms", at_most=50)
    for policy in ("renew", "keep-age"):
        for instruments, target in ((100, 0.3), (20_000, None)):
            rng = np.random.default_rng(1)
            history = simulate_history(rng, [Weibull(2, 2e4)], [instruments], [12], gaps=4, beta=0.1, policy=policy)
            advice = seconds(partial(advise_interval, history, SERVICE, policy=policy), runs=5 if target else 1)
            report(f"Advice from {len(history):,} records, {policy}", advice, "s", at_most=target)


if __name__ == "__main__":
    main()
