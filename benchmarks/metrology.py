"""A system of 200 channels, and decision risk beside suncal: `python -m benchmarks.metrology`.

suncal is GPL, so it is no dependency: install it and GTC into a separate environment to get the comparisons.
"""

from contextlib import suppress

import numpy as np

from benchmarks.timing import report, seconds
from calib.channel import Service
from calib.life import Lognormal, Weibull
from calib.risk import decision_risk
from calib.system import Channel, plan_system
from calib.uncertainty import Quantity, uncertainty_budget

UNCERTAINTIES = np.linspace(0.05, 0.4, 40).tolist()


def simulated_channels(count: int, *, moments: bool) -> list[Channel]:
    rng, channels = np.random.default_rng(0), []
    for index in range(count):
        service = Service(rng.uniform(0.2, 2), rng.uniform(4, 72), 1, 0.02, 0.1)
        life = 10 ** rng.uniform(4.5, 6)
        law = Weibull(rng.uniform(1.2, 4), life) if index % 3 else Lognormal(life, rng.uniform(0.3, 1))
        known = {"mean": life, "sd": life / 30} if moments else {"life": law}
        channels.append(Channel(str(index), service, **known))
    return channels


def systems() -> None:
    for name, moments in (("laws", False), ("moments", True)):
        channels = simulated_channels(200, moments=moments)
        taken = seconds(lambda channels=channels: plan_system(channels, 12), 3, warm_up=False)
        report(f"A system of 200 channels, from {name}", taken, "s", at_most=5)


def risks() -> None:
    def ours() -> list[tuple[float, float]]:
        results = (decision_risk(u, tolerance=1, in_tolerance=0.95) for u in UNCERTAINTIES)
        return [(risk.false_accept, risk.false_reject) for risk in results]

    taken = seconds(ours, 25)
    report("Both decision risks", 1e6 * taken / len(UNCERTAINTIES), "µs")
    with suppress(ImportError):
        from suncal.risk.risk import PFA_norm, PFR_norm

        def theirs() -> list[tuple[float, float]]:
            return [(PFA_norm(0.95, 0.5 / u), PFR_norm(0.95, 0.5 / u)) for u in UNCERTAINTIES]

        report("  times as fast as suncal's PFA_norm and PFR_norm", seconds(theirs, 3) / taken, "x", at_least=20)
        report("  largest relative difference from suncal", np.abs(np.divide(ours(), theirs()) - 1).max(), "")


def budgets() -> None:
    inputs = [Quantity("a", 2.0, 0.1, 4), Quantity("b", 0.7, 0.02, 9), Quantity("c", 30.0, 1.5)]
    formula = "a^b * sin(b) / sqrt(c) + ln(a)"
    report("A budget with a million Monte Carlo trials", seconds(lambda: uncertainty_budget(inputs, formula), 3), "s")
    with suppress(ImportError):
        import GTC

        a, b, c = (GTC.ureal(each.value, each.uncertainty, each.dof) for each in inputs)
        theirs, ours = a**b * GTC.sin(b) / GTC.sqrt(c) + GTC.log(a), uncertainty_budget(inputs, formula, trials=0)
        difference = max(abs(ours.uncertainty / theirs.u - 1), abs(ours.dof / theirs.df - 1))
        report("  relative difference from GTC, in u and degrees of freedom", difference, "", at_most=1e-9)


if __name__ == "__main__":
    systems()
    risks()
    budgets()
