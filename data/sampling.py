"""Simulated lots and a simulated sample of measurements."""

import numpy as np
import pandas as pd

from spc.sampling import standard_plan
from spc.sampling.switching import SwitchingState


def incoming_lots() -> pd.DataFrame:
    """A supplier at 0.6% defective, with a spell at 4% from the 13th lot to the 19th, inspected by the rules."""
    rng = np.random.default_rng(5)
    state, rows = SwitchingState(), []
    for index, day in enumerate(pd.bdate_range("2026-03-02", periods=40, freq="3B")):
        size = int(rng.choice([800, 1000, 1200, 1500, 2000]))
        plan = standard_plan(size, 1.0, severity=state.severity)
        found = int(rng.binomial(plan.n, 0.04 if 12 <= index < 19 else 0.006))
        state = state.after(found < plan.reject)
        rows.append((f"B-{2601 + index}", day.date(), size, plan.n, plan.accept, found))
    return pd.DataFrame(rows, columns=["Lot", "Date", "Lot size", "Sample size", "Accept on", "Defectives"])


def pin_sample() -> pd.DataFrame:
    lengths = np.random.default_rng(3).normal(25.025, 0.027, 42)
    return pd.DataFrame({"Pin": range(1, 43), "Length, mm": [f"{length:.3f}" for length in lengths]})


def examples() -> dict[str, pd.DataFrame | str]:
    return {"incoming-lots.csv": incoming_lots(), "pin-sample.csv": pin_sample()}
