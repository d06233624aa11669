"""Reading a million rows of CSV, beside pandas."""

import io
from functools import partial

import numpy as np
import pandas as pd

from benchmarks.timing import report, seconds
from qcore.tables import read_table

ROWS = 1_000_000
STYLES: dict[str, dict[str, str]] = {
    "commas": {},
    "semicolons, decimal commas, cp1251": {"sep": ";", "decimal": ",", "encoding": "cp1251"},
}


def ours(data: bytes) -> None:
    read_table(data).numbers("size")


def theirs(data: bytes, style: dict[str, str]) -> None:
    pd.read_csv(io.BytesIO(data), **style)


def main() -> None:
    rng = np.random.default_rng(1)
    lots = np.char.add("L", (np.arange(ROWS) // 5).astype(str))
    sizes = rng.normal(25, 0.03, ROWS).round(4)
    frame = pd.DataFrame({"lot": lots, "size": sizes, "result": rng.choice(["годен", "брак"], ROWS)})
    for name, style in STYLES.items():
        frame.to_csv(file := io.BytesIO(), index=False, **style)
        taken = seconds(partial(ours, file.getvalue()))
        report(f"A million rows ({name})", taken, "s")
        report("  as a multiple of pandas.read_csv", taken / seconds(partial(theirs, file.getvalue(), style)), "x")


if __name__ == "__main__":
    main()
