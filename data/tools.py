"""One simulated problem for the quality tools: sink marks on a moulded cover.

Press 2 loses holding pressure, so its parts are light and sink. A new check ring mends it.
"""

import numpy as np
import pandas as pd

# Defects a shift, before the repair, and what each costs.
DEFECTS = {
    "Sink marks": (3.4, 1.8),
    "Flash": (1.3, 0.4),
    "Short shot": (0.8, 1.8),
    "Black specks": (0.45, 1.8),
    "Warping": (0.25, 6.5),
    "Scratches": (0.15, 0.6),
    "Other": (0.35, 1.0),
}
SHIFTS = ("Early", "Late", "Night")

OUTLINE = """\
Sink marks on the cover
  People
    Settings changed by feel [1]
      No setup sheet at the press
    New setters on nights
  Machine
    Holding pressure falls on Press 2 [4]
      -> Log the pressure of every shot | Process engineer | 2026-03-20
      Worn check ring [9]
        -> Replace the check ring | Maintenance | 2026-03-16
      Oil runs hot
  Material
    Resin lots differ [1]
    Too much regrind
      Added by the scoop
  Method
    Holding time too short [3]
      -> Run a gate-seal study | Process engineer | 2026-03-27
      Cycle cut to meet the plan
  Measurement
    Judged by eye [2]
      No limit sample
  Environment
    Cooling water warms up in the afternoon
"""


def defect_log(rng: np.random.Generator) -> pd.DataFrame:
    rows = [
        (day.date(), shift, defect, count, cost)
        for day in pd.bdate_range("2026-03-02", periods=5)
        for shift in SHIFTS
        for defect, (rate, cost) in DEFECTS.items()
        if (count := rng.poisson(2 * rate))
    ]
    return pd.DataFrame(rows, columns=["Date", "Shift", "Defect", "Count", "Unit cost, EUR"])


def before_and_after(log: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    before = log.groupby("Defect", sort=False)["Count"].sum()
    mended = {"Sink marks": 0.12, "Short shot": 0.5}
    rows = [("Before", defect, before[defect]) for defect in DEFECTS]
    rows += [("After", defect, rng.poisson(30 * rate * mended.get(defect, 1))) for defect, (rate, _) in DEFECTS.items()]
    return pd.DataFrame(rows, columns=["Period", "Defect", "Count"])


def weighed_parts(rng: np.random.Generator, n: int = 180) -> pd.DataFrame:
    press, lot = rng.integers(1, 4, n), rng.integers(0, 3, n)
    pressure = np.rint(rng.normal(np.where(press == 2, 505, 600), 12))
    melt = rng.normal(230, 3, n).round(1)
    weight = 42 + 0.006 * (pressure - 600) - 0.012 * (melt - 230) + rng.normal(0, 0.05, n)
    return pd.DataFrame(
        {
            "Weight, g": weight.round(2),
            "Press": [f"Press {number}" for number in press],
            "Shift": np.tile(np.repeat(SHIFTS, 12), n // 36),
            "Resin lot": np.array(["R-311", "R-312", "R-313"])[lot],
            "Holding pressure, bar": pressure.astype(int),
            "Melt temperature, °C": melt,
        }
    )


def after_repair(rng: np.random.Generator) -> pd.DataFrame:
    return pd.DataFrame({"Sample": np.repeat(np.arange(1, 26), 4), "Weight, g": rng.normal(42, 0.07, 100).round(2)})


def monthly_scrap(rng: np.random.Generator) -> pd.DataFrame:
    rows = []
    for place, month in enumerate(pd.period_range("2024-10", periods=24, freq="M")):
        covers = 1500 + 45 * place if month < pd.Period("2026-04") else 700
        for product, level in (("Covers", covers), ("Housings", 900), ("Clips", 400)):
            rows.append((f"{month}-01", product, round(level * rng.normal(1, 0.08))))
    return pd.DataFrame(rows, columns=["Month", "Product", "Scrap, EUR"])


def examples() -> dict[str, pd.DataFrame | str]:
    rng = np.random.default_rng(4)
    log = defect_log(rng)
    return {
        "cover-defects.csv": log,
        "cover-before-after.csv": before_and_after(log, rng),
        "cover-weights.csv": weighed_parts(rng),
        "cover-after-repair.csv": after_repair(rng),
        "cover-causes.txt": OUTLINE,
        "monthly-scrap.csv": monthly_scrap(rng),
    }
