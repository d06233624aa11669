"""Simulated channels, measured errors, an uncertainty budget and a calibration line."""

import numpy as np
import pandas as pd

CHANNELS = """\
Channel,Life,Verify,Restore,Recheck,Alpha,Beta
Thrust,"weibull:shape=2.2,scale=18mo",3h,2d,2h,2%,10%
Fuel flow,"weibull:shape=1.8,scale=2y",4h,3d,2h,2%,15%
Exhaust temperature,"lognormal:median=14mo,sigma=0.6",2h,12h,1h,3%,10%
Inlet pressure,"weibull:shape=2,scale=5y",5h,1d,2h,2%,10%
Oil pressure,"weibull:shape=2,scale=6y",4h,1d,2h,2%,10%
Torque,"weibull:shape=2.5,scale=7y",16h,5d,6h,2%,15%
Vibration,"weibull:shape=3,scale=9y",12h,2d,4h,5%,20%
Shaft speed,"weibull:shape=2,scale=30y",6h,1d,2h,1%,5%
"""
TOLERANCE = 0.25


def examples() -> dict[str, pd.DataFrame | str]:
    return {
        "test-stand-channels.csv": CHANNELS,
        "transmitter-errors.csv": _transmitters(),
        "shunt-budget.csv": _shunt(),
        "load-cell-line.csv": _load_cell(),
    }


def _transmitters() -> pd.DataFrame:
    """Each drifts upwards at about the same rate, and is adjusted at every calibration."""
    rng, rows = np.random.default_rng(3), []
    for number in range(101, 125):
        day = pd.Timestamp("2016-01-11") + pd.Timedelta(days=int(rng.integers(300)))
        rate, found = rng.normal(0.13, 0.015), np.nan
        while day < pd.Timestamp("2025-12-01"):
            left = round(rng.normal(0, 0.012), 3) + 0.0
            rows.append((f"PT-{number}", f"{day:%Y-%m-%d}", found, left, TOLERANCE))
            years = rng.choice([0.5, 1, 1.5, 1.5, 2]) * rng.lognormal(0, 0.07)
            day += pd.Timedelta(days=round(365 * years))
            found = round(left + rate * years + rng.normal(0, 0.035), 3) + 0.0
    return pd.DataFrame(
        rows, columns=["Instrument", "Date", "As-found error, kPa", "As-left error, kPa", "Tolerance, kPa"]
    )


def _shunt() -> str:
    readings = " ".join(f"{volts:.6f}" for volts in np.random.default_rng(2).normal(0.10003, 0.00002, 10))
    return (
        "Quantity,Description,Value,Uncertainty,k,Half-width,Distribution,Readings\n"
        f"V,Voltage across the shunt in V,,,,,,{readings}\n"
        "dV,Voltmeter's specification in V,0,,,0.00002,rectangular,\n"
        "R,Shunt's certificate in ohm,0.010002,0.000005,2,,normal,\n"
        "tc,Temperature coefficient in 1/K,0.00005,,,0.00001,rectangular,\n"
        "dt,Departure from 23 C in K,0,,,2,arcsine,\n"
    )


def _load_cell() -> pd.DataFrame:
    loads = np.repeat(np.arange(0, 55, 5), 2)
    output = 0.031 + 0.4003 * loads + np.random.default_rng(5).normal(0, 0.015, len(loads))
    return pd.DataFrame({"Load, kN": loads, "Output, mV": output.round(3)})
