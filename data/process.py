"""Simulated process data: a turning cell, a plating line and a gauge study."""

import numpy as np
import pandas as pd


def examples() -> dict[str, pd.DataFrame | str]:
    return {
        "shaft-diameters.csv": _shaft_diameters(),
        "fill-weights.csv": _fill_weights(),
        "bath-concentration.csv": _bath_concentration(),
        "solder-rejects.csv": _solder_rejects(),
        "paint-defects.csv": _paint_defects(),
        "bore-runout.csv": _bore_runout(),
        "micrometer-study.csv": _micrometer_study(),
    }


def _workdays(count: int) -> pd.Index:
    return pd.bdate_range("2026-03-02", periods=count).strftime("%Y-%m-%d")


def _shaft_diameters() -> pd.DataFrame:
    """Stable but for a chipped insert in sample 12; from sample 34 the tool wears."""
    level = np.full(40, 25.002)
    level[11] += 0.017
    level[33:] += np.linspace(0.004, 0.016, 7)
    diameters = np.random.default_rng(11).normal(np.repeat(level, 5), 0.006)
    return pd.DataFrame({"Sample": np.repeat(np.arange(1, 41), 5), "Diameter (mm)": diameters.round(3)})


def _fill_weights() -> pd.DataFrame:
    """A stable filler, one subgroup a row, with one jar that was not weighed."""
    weights = np.random.default_rng(4).normal(503.2, 1.25, (30, 5)).round(1)
    weights[17, 3] = np.nan
    return pd.DataFrame({"Date": _workdays(30)} | {f"Jar {jar + 1} (g)": weights[:, jar] for jar in range(5)})


def _bath_concentration() -> pd.DataFrame:
    """One titration a day. Automatic dosing from day 31 halves the spread."""
    random = np.random.default_rng(8)
    nickel = np.concatenate([random.normal(72, 2.2, 30), random.normal(75, 1.0, 30)]).round(1)
    return pd.DataFrame(
        {"Date": _workdays(60), "Nickel (g/l)": nickel, "Dosing": np.repeat(["manual", "automatic"], 30)}
    )


def _solder_rejects() -> pd.DataFrame:
    """Boards rejected out of a varying number inspected, with one bad day."""
    random = np.random.default_rng(3)
    inspected = random.integers(18, 33, 30) * 10
    rates = np.where(np.arange(30) == 21, 0.11, 0.04)
    return pd.DataFrame({"Date": _workdays(30), "Inspected": inspected, "Rejected": random.binomial(inspected, rates)})


def _paint_defects() -> pd.DataFrame:
    random = np.random.default_rng(2)
    area = random.integers(16, 29, 25) / 2
    return pd.DataFrame({"Date": _workdays(25), "Area (m²)": area, "Defects": random.poisson(0.9 * area)})


def _bore_runout() -> pd.DataFrame:
    """Runout cannot go below zero and has a long upper tail."""
    runout = np.random.default_rng(7).lognormal(np.log(8), 0.45, 150).round(1)
    return pd.DataFrame({"Piece": np.arange(1, 151), "Runout (µm)": runout})


def _micrometer_study() -> pd.DataFrame:
    """Ten shafts, three operators, three trials. Operator C reads high."""
    random = np.random.default_rng(5)
    sizes = random.normal(25.002, 0.009, 10)
    rows = [
        (part + 1, operator, trial + 1, round(size + bias + random.normal(0, 0.0011), 4))
        for operator, bias in (("A", 0.0), ("B", -0.0003), ("C", 0.0019))
        for trial in range(3)
        for part, size in enumerate(sizes)
    ]
    return pd.DataFrame(rows, columns=["Part", "Operator", "Trial", "Diameter (mm)"])
