"""Control charts beside bare NumPy and two other packages (`pip install shewhart pycontrolcharts`).

The peers take so long that they are timed once, on a share of the data (`--peer-share`, by default a fifth), and
their time is scaled up in proportion. `--peer-share 1` times them on all of it, for many minutes.
On the X-bar job they apply no rules.
"""

import argparse
import importlib
import subprocess
import sys
import tempfile
import tracemalloc
import warnings
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.timing import report, seconds
from spc.charts import control_chart

POINTS = 1_000_000


def bare_individuals(x: np.ndarray) -> list[np.ndarray]:
    """All eight rules and the moving range, with no checks, gaps or stages."""

    def in_window(flags: np.ndarray, length: int) -> np.ndarray:
        counts = np.cumsum(flags, dtype=np.int32)
        counts[length:] -= counts[:-length].copy()
        return counts

    def run(flags: np.ndarray, length: int) -> np.ndarray:
        return in_window(flags, length) == length

    def most(flags: np.ndarray, length: int) -> np.ndarray:
        return flags & (in_window(flags, length) >= length - 1)

    steps = np.diff(x, prepend=x[0])
    ranges = np.abs(steps)
    sigma = ranges[1:].mean() / 1.1283792
    z = (x - x.mean()) / sigma
    size, turns = np.abs(z), np.concatenate([[False], steps[1:] * steps[:-1] < 0])
    rules = [
        size > 3,
        run(z > 0, 9) | run(z < 0, 9),
        run(steps > 0, 5) | run(steps < 0, 5),
        run(turns, 12),
        most(z > 2, 3) | most(z < -2, 3),
        most(z > 1, 5) | most(z < -1, 5),
        run(size < 1, 15),
        run(size > 1, 8),
        ranges > 3.6858866 * sigma,
    ]
    return [np.flatnonzero(flags) for flags in rules]


def bare_means(x: np.ndarray, subgroups: np.ndarray) -> list[np.ndarray]:
    starts = np.flatnonzero(np.diff(subgroups, prepend=-1))
    sizes = np.diff(starts, append=len(x))
    means = np.add.reduceat(x, starts) / sizes
    ranges = np.maximum.reduceat(x, starts) - np.minimum.reduceat(x, starts)
    sigma = ranges.mean() / 2.3259289
    beyond = np.abs(means - x.mean()) > 3 * sigma / np.sqrt(sizes)
    return [np.flatnonzero(beyond), np.flatnonzero(ranges > 4.9181748 * sigma)]


def peer_jobs(table: pd.DataFrame) -> dict[str, tuple[Callable[[], object], Callable[[], object]]]:
    try:
        shewhart, pycontrolcharts = map(importlib.import_module, ("shewhart", "pycontrolcharts"))
    except ImportError as error:
        print(f"No comparison with peers: {error}.")
        return {}
    return {
        "shewhart": (
            lambda: shewhart.imr(table, value="x", rules="nelson"),
            lambda: shewhart.xbar_r(table, value="x", subgroup="lot", rules="none"),
        ),
        "pycontrolcharts": (
            lambda: pycontrolcharts.calc_xmr(table, value_column="x"),
            lambda: pycontrolcharts.calc_xbar_r(table, value_column="x", subgroup="lot", run_tests=False),
        ),
    }


def in_memory(peer_share: float) -> pd.DataFrame:
    many = np.random.default_rng(0).normal(25, 0.01, 10 * POINTS)
    lots = np.arange(len(many)) // 5
    x, lot = many[:POINTS], lots[:POINTS]
    jobs = {
        "Individuals, 8 rules, 1,000,000 points": (
            lambda count=POINTS: control_chart("i-mr", many[:count], rules="nelson"),
            lambda: bare_individuals(x),
        ),
        "X-bar and R, 200,000 subgroups of 5": (
            lambda count=POINTS: control_chart("xbar-r", many[:count], subgroups=lots[:count]),
            lambda: bare_means(x, lot),
        ),
    }
    table = pd.DataFrame({"lot": lot, "x": x})
    peers = peer_jobs(table.head(int(peer_share * POINTS) // 5 * 5))
    for place, (name, (ours, bare)) in enumerate(jobs.items()):
        if sum(len(panel.signals) for panel in ours().panels) != sum(map(len, bare())):
            raise SystemExit(f"{name}: bare NumPy finds other signals.")
        time, bare_time = seconds(ours, 11), seconds(bare, 11)
        report(name, time, "s")
        report("  bare NumPy", bare_time, "s")
        report("  over bare NumPy", time / bare_time, "times", at_most=3)
        peer_times = {peer: seconds(job[place], 1, warm_up=False) / peer_share for peer, job in peers.items()}
        for peer, peer_time in peer_times.items():
            report(f"  {peer}, from {peer_share:.0%} of the data", peer_time, "s")
        if peers:
            report("  faster than the fastest peer", min(peer_times.values()) / time, "times", at_least=30)
        tenth, tenfold = (seconds(lambda job=ours, n=count: job(n), 11) for count in (POINTS // 10, 10 * POINTS))
        report("  1,000,000 values over 100,000", time / tenth, "times", at_most=12)
        report("  10,000,000 values over 1,000,000", tenfold / time, "times", at_most=12)
        tracemalloc.start()
        ours()
        report("  peak memory", tracemalloc.get_traced_memory()[1] / 1e6, "MB", at_most=500)
        tracemalloc.stop()
    return table


def from_file(table: pd.DataFrame) -> None:
    def run(*arguments: str) -> str:
        return subprocess.run([sys.executable, *arguments], check=True, capture_output=True, text=True).stdout

    with tempfile.TemporaryDirectory() as folder:
        file = str(Path(folder) / "million.csv")
        table.round(4).to_csv(file, index=False)
        floor = seconds(lambda: run("-c", "import sys, pandas, scipy.special; pandas.read_csv(sys.argv[1])", file), 3)
        report("Import pandas and scipy.special and read 1,000,000 rows", floor, "s")
        for kind, *flags in (("i-mr", "--rules", "nelson"), ("xbar-r", "--subgroup", "lot")):
            command = ("-m", "ui.cli", "chart", kind, file, "--value", "x", *flags)
            lines = len(run(*command).splitlines())
            time = seconds(lambda command=command: run(*command), 3, warm_up=False)
            report(f"  gaugewise chart {kind} {' '.join(flags)}, over that", time / floor, "times", at_most=2)
            report("    its summary", lines, "lines", at_most=24)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer-share", type=float, default=0.2)
    warnings.simplefilter("ignore")
    from_file(in_memory(parser.parse_args().peer_share))
