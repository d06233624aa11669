"""Simulated calibration histories."""

import numpy as np
import pandas as pd

from calib.life import Law, Lognormal, Weibull

DAYS_IN_A_MONTH = 30.44
LAST_DAY = pd.Timestamp("2025-12-19")
MISSED = 0.1

# Prefix, instruments, life in months, and the interval that the plant is used to.
FAMILIES = {
    "Callipers": ("CAL", 46, Weibull(2.4, 75), 6),
    "Micrometers": ("MIC", 32, Weibull(2.2, 95), 12),
    "Torque wrenches": ("TQ", 28, Weibull(1.7, 17), 12),
    "Pressure gauges": ("PG", 36, Weibull(1.8, 44), 12),
    "Thermocouples": ("TC", 24, Lognormal(20, 0.75), 18),
    "Multimeters": ("DMM", 14, Weibull(2.0, 110), 12),
    "Balances": ("BAL", 7, Weibull(1.5, 40), 12),
    "Gauge blocks": ("GB", 5, Weibull(3.0, 220), 12),
    "Flow meters": ("FM", 4, Lognormal(38, 0.7), 24),
}
DROPPED_CALLIPER = ("CAL-017", Weibull(1.0, 7))


def examples() -> dict[str, pd.DataFrame | str]:
    return {"pressure-gauge-history.csv": _pressure_gauges(), "fleet-history.csv": _fleet()}


def _records(rng: np.random.Generator, law: Law, months: float, scatter: float, years: int) -> list[tuple[str, bool]]:
    """One instrument's dates, and whether it was found out of tolerance. A failure is sometimes missed."""
    day = LAST_DAY - pd.Timedelta(days=int(365 * years - rng.integers(500)))
    records, unfit = [], False
    found = False
    while day <= LAST_DAY:
        records.append((f"{day:%Y-%m-%d}", found))
        gap = months * rng.lognormal(0, scatter)
        day += pd.Timedelta(days=round(gap * DAYS_IN_A_MONTH))
        unfit = (unfit and not found) or law.sample(rng, 1)[0] <= gap
        found = unfit and rng.random() > MISSED
    return records


def _pressure_gauges() -> pd.DataFrame:
    rng = np.random.default_rng(4)
    rows = [
        (f"PG-{gauge:03}", date, "fail" if failed else "pass")
        for gauge in range(1, 61)
        for date, failed in _records(rng, Weibull(1.9, 40), rng.choice([6, 12, 18, 18, 24]), 0.2, 9)
    ]
    return pd.DataFrame(rows, columns=["Gauge ID", "Date", "As found"])


def _fleet() -> pd.DataFrame:
    rng, rows = np.random.default_rng(11), []
    for family, (prefix, count, law, months) in FAMILIES.items():
        for name in (f"{prefix}-{number:03}" for number in range(1, count + 1)):
            records = _records(rng, DROPPED_CALLIPER[1] if name == DROPPED_CALLIPER[0] else law, months, 0.2, 8)
            rows += [(name, family, date, "fail" if failed else "pass") for date, failed in records]
    rows += [(f"LT-{number:03}", "Laser trackers", "2025-10-06", "pass") for number in (1, 2)]
    return pd.DataFrame(rows, columns=["Instrument", "Family", "Date", "Result"])
