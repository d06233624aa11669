"""Each quality tool on a million rows, from a CSV file to drawn charts: `python -m benchmarks.tools`."""

import json
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
from pyarrow import csv

from benchmarks.timing import report, seconds
from qcore.tables import read_table
from ui import catalogue
from ui.pictures import drawing

ROWS = 1_000_000
JOBS: list[tuple[str, dict[str, Any]]] = [
    ("checksheet", {"category": "defect", "by": "day", "per": "month"}),
    ("frequencies", {"value": "weight"}),
    ("pareto", {"category": "defect"}),
    ("histogram", {"value": "weight", "lsl": 41.6, "usl": 42.4}),
    ("stratify", {"value": "weight", "by": ["press", "defect"]}),
    ("scatter", {"x": "pressure", "y": "weight", "by": "press"}),
    ("regress", {"y": "weight", "x": ["pressure", "press"], "degree": 2}),
    ("graph", {"kind": "line", "x": "day", "y": "weight", "by": "press"}),
    ("graph", {"kind": "z", "x": "day"}),
]


def write_rows(path: Path) -> None:
    rng = np.random.default_rng(0)
    pressure = rng.normal(600, 15, ROWS).round(1)
    columns = {
        "day": np.datetime64("2024-01-01") + np.sort(rng.integers(0, 731, ROWS)),
        "defect": np.array([f"Defect {code}" for code in range(20)])[rng.geometric(0.3, ROWS) % 20],
        "press": np.array(["Press 1", "Press 2", "Press 3"])[rng.integers(0, 3, ROWS)],
        "pressure": pressure,
        "weight": (38.4 + 0.006 * pressure + rng.normal(0, 0.05, ROWS)).round(3),
    }
    csv.write_csv(pa.table(columns), path)


def analyse(kind: str, entries: dict[str, Any], path: Path, sizes: list[int]) -> None:
    outcome = catalogue.load(kind).run(entries, read_table(path))
    sizes.extend(len(json.dumps(drawing(chart))) for chart in outcome.view.charts)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "parts.csv"
        write_rows(path)
        for kind, entries in JOBS:
            sizes: list[int] = []
            name = f"{kind} {entries.get('kind', '')}".strip()
            taken = seconds(partial(analyse, kind, entries, path, sizes), runs=1, warm_up=False)
            report(f"{name}: read, analyse and draw a million rows", taken, "s", at_most=10)
            report(f"{name}: its heaviest chart", max(sizes) / 1000, "kB", at_most=500)


if __name__ == "__main__":
    main()
