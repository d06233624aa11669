"""Simulated reliability records of a flow-metering station."""

import numpy as np
import pandas as pd

from calib.life import Weibull


def examples() -> dict[str, pd.DataFrame | str]:
    return {
        "transmitter-lives.csv": _lives(),
        "seal-inspections.csv": _inspections(),
        "pump-log.csv": _log(),
        "metering-elements.csv": ELEMENTS,
        "analyser-states.csv": STATES,
        "service-tasks.csv": TASKS,
        "service-records.csv": SERVICE,
        "meter-designs.csv": DESIGNS,
        "compressor-duty.csv": DUTY,
        "flow-computer-software.csv": SOFTWARE,
    }


def _lives() -> pd.DataFrame:
    """Transmitters installed at different times, so that some are still working."""
    rng = np.random.default_rng(1)
    life, in_service = Weibull(2.3, 32_000).sample(rng, 60), rng.uniform(15_000, 50_000, 60)
    return pd.DataFrame(
        {
            "Transmitter": [f"PT-{101 + unit}" for unit in range(60)],
            "Age, h": np.minimum(life, in_service).round(-1).astype(int),
            "Failed": np.where(life < in_service, "yes", "no"),
        }
    )


def _inspections() -> pd.DataFrame:
    """Seals counted every 1,000 hours; some leave sound when their pump is overhauled."""
    rng = np.random.default_rng(2)
    life, overhaul = Weibull(2.6, 4200).sample(rng, 120), rng.uniform(800, 12_000, 120)
    interval = (np.minimum(life, overhaul) // 1000).astype(int)
    failures, suspensions = (np.bincount(interval, ended).astype(int) for ended in (life < overhaul, life >= overhaul))
    ends = 1000 * np.arange(1, len(failures) + 1)
    return pd.DataFrame({"End, h": ends, "Failures": failures, "Suspensions": suspensions})


def _log() -> pd.DataFrame:
    """Six pumps, each watched for 12,000 hours of running."""
    rng = np.random.default_rng(3)
    rows = []
    for pump in range(1, 7):
        failures = np.cumsum(rng.exponential(1800, 30).round() + 1)
        runs = np.diff(np.r_[0, failures[failures < 12_000], 12_000]).astype(int)
        for number, run in enumerate(runs, 1):
            failed = number < len(runs)
            repair = round(rng.lognormal(2.4, 0.5), 1) if failed else 0.0
            rows.append((f"P-{pump}", run, int(failed), repair, 8 * (run // 1000)))
    return pd.DataFrame(rows, columns=["Item", "Uptime, h", "Failures", "Repair, h", "Planned, h"])


ELEMENTS = """\
Element,Count,"MTBF, h","MTTR, h"
Flow meter,1,90000,48
Transmitter,3,40000,8
Computer,2,30000,12
Mains,1,6000,3
Battery,1,20000,24
"""

STATES = """\
From,To,"Rate, per h"
Both working,One failed,0.0004
One failed,Both working,0.04
One failed,Both failed,0.0003
Both failed,One failed,0.04
Both working,Line blocked,0.00002
One failed,Line blocked,0.00002
Line blocked,Both working,0.125
"""

TASKS = """\
Task,Life,Planned cost,Failure cost
Change seals,"weibull:shape=2.6,scale=6mo",120,1500
Change filter,"weibull:shape=3,scale=5mo",40,300
Grease bearings,"weibull:shape=2,scale=14mo",60,900
Renew coupling,"weibull:shape=3.5,scale=3y",400,1400
"""

SERVICE = """\
"Interval, h","Between repairs, h"
250,14000
500,13200
1000,11000
1500,8200
2000,5600
3000,3100
"""

DESIGNS = """\
Design,Capital,Running,Losses,Retention
Orifice plate,9000,2600,5200,0.95
Turbine meter,16000,2100,3100,0.97
Ultrasonic meter,42000,900,1200,0.99
"""

DUTY = """\
Regime,"Time, h","Life, h"
Idling,6000,120000
Rated load,14000,40000
Overload,900,6000
"""

SOFTWARE = """\
Part,Signals,Independent,Inputs,Links,Bytes
Read sensors,22,16,14,,
Correct volume,16,12,10,,
Check limits,26,19,17,,
Write records,12,9,8,,
Links between modules,,,,20,
Gas property tables,,,,,300000
"""
