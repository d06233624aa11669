"""Seeded simulations behind the methods pages: false alarms of the run rules, and coverage of capability intervals."""

import numpy as np
from scipy import stats

from benchmarks.timing import report
from spc.capability import capability
from spc.charts import control_chart

POINTS, STUDIES, SKEWED_STUDIES = 20_000_000, 4000, 400


def false_alarms() -> None:
    values = np.random.default_rng(1).normal(size=POINTS)
    for rule in range(1, 9):
        panel = control_chart("i-mr", values, center=0, sigma=1, rules=str(rule)).panels[0]
        expected = 1000 * panel.expected_false_alarms / POINTS
        report(f"Rule {rule}: signals per 1,000 points (theory {expected:.2f})", 1000 * len(panel.signals) / POINTS, "")


def normal_coverage() -> None:
    truth = {"cp": 1.5, "cpk": 4 / 3, "pp": 1.5, "ppk": 4 / 3, "cpm": 1.5 / np.hypot(1, 0.5)}
    for layout, shape in {"50 single values": (50,), "25 subgroups of 5": (25, 5)}.items():
        samples = np.random.default_rng(2).normal(10, 1, (STUDIES, *shape))
        intervals = [capability(values, lsl=6, usl=15, law="normal").intervals for values in samples]
        for index, true in truth.items():
            covered = np.mean([found[index][0] <= true <= found[index][1] for found in intervals])
            report(f"95% interval of {index}, {layout}", 100 * covered, "%", at_least=93.5)


def skewed_coverage() -> None:
    true = stats.lognorm(0.5)
    ppk = (6 - true.median()) / (true.ppf(0.99865) - true.median())
    for law in ("lognormal", "auto"):
        studies = [capability(values, usl=6, law=law) for values in true.rvs((SKEWED_STUDIES, 125), 3)]
        intervals = [study.fitted.ppk_interval if study.fitted else study.intervals["ppk"] for study in studies]
        covered = np.mean([bool(found) and found[0] <= ppk <= found[1] for found in intervals])
        report(f"95% interval of Ppk, 125 lognormal values, law {law}", 100 * covered, "%")


if __name__ == "__main__":
    false_alarms()
    normal_coverage()
    skewed_coverage()
