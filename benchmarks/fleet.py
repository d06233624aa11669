"""The time and memory of `gaugewise fleet plan`, from file to JSON, for a large fleet and for ten times that."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.fleets import simulate_history
from benchmarks.timing import report
from calib.life import Weibull
from qcore.durations import YEAR

INSTRUMENTS_IN_A_FAMILY, GAPS = 20, 9
SERVICE = ["--verify", "5d", "--restore", "2w", "--recheck", "1d", "--alpha", "0.05", "--beta", "0.1"]


def write_fleet(path: Path, families: int) -> None:
    rng = np.random.default_rng(1)
    laws = [Weibull(rng.uniform(0.9, 3.5), YEAR * np.exp(rng.uniform(0.3, 2.5))) for _ in range(families)]
    sizes, months = [INSTRUMENTS_IN_A_FAMILY] * families, rng.choice([6, 12, 24], families)
    history = simulate_history(rng, laws, sizes, months, gaps=GAPS, beta=0.1)
    columns = {
        "instrument": np.array(history.instruments)[history.instrument],
        "family": np.array(history.families)[history.family],
        "date": history.date,
        "result": np.where(history.failed, "fail", "pass"),
    }
    pd.DataFrame(columns).to_csv(path, index=False)


def plan(folder: Path, families: int) -> tuple[float, str]:
    """The seconds taken under a budget that binds, and what was shown meanwhile."""
    path = folder / "fleet.csv"
    write_fleet(path, families)
    budget = str(families * INSTRUMENTS_IN_A_FAMILY)
    command = [sys.executable, "-m", "ui.cli", "fleet", "plan", str(path), *SERVICE, "--budget", budget, "--json"]
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    elapsed = time.perf_counter() - start
    answer = json.loads(done.stdout)
    assert len(answer["families"]) == families and answer["marginal_readiness"] > 0
    return elapsed, done.stderr


def peak_gigabytes() -> float | None:
    if sys.platform != "linux":
        return None
    import resource

    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1e6


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        base, shown = plan(Path(folder), 500)
        report("Fleet plan: 10,000 instruments, 500 families, 100,000 records", base, "s", at_most=10)
        if (memory := peak_gigabytes()) is not None:
            report("  its peak memory", memory, "GB", at_most=1)
        report("  times that it showed its progress", shown.count("%"), "", at_least=1)
        report("  ten times the fleet takes", plan(Path(folder), 5000)[0] / base, "times", at_most=12)


if __name__ == "__main__":
    main()
