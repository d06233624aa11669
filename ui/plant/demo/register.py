"""The demo plant's simulated instruments."""

import datetime as dt
from dataclasses import dataclass
from operator import attrgetter

import numpy as np

from qcore.durations import DAY, MONTH
from qcore.store import Actor, Store, importing
from qcore.store.history import HistoryRecord
from qcore.store.schema import Family, Point

YEARS = 7
_PLACES = (("Machining", "Production"), ("Assembly", "Production"), ("Test bay", "Quality"), ("Goods-in", "Quality"))
_TESTER = "DEMO-REF-01"
_MASTER = "DEMO-REF-02"


@dataclass(frozen=True)
class _Kind:
    """The life is Weibull, with its scale in months. Service times are in days."""

    family: str
    prefix: str
    description: str
    count: int
    shape: float
    scale: float
    months: int
    verify: float
    restore: float


_KINDS = (
    _Kind("Demo callipers", "CAL", "Digital, 150 mm", 30, 2.4, 80, 6, 3, 7),
    _Kind("Demo micrometers", "MIC", "Outside, 25 mm", 20, 2.2, 60, 12, 3, 10),
    _Kind("Demo pressure gauges", "PG", "Bourdon, 16 bar", 26, 1.8, 40, 12, 5, 14),
    _Kind("Demo thermocouples", "TC", "Type K, 600 °C", 16, 2.0, 26, 18, 4, 7),
    _Kind("Demo torque wrenches", "TQ", "Click, 100 N·m", 22, 1.7, 18, 12, 4, 10),
)


def fill_demo_register(store: Store, actor: Actor, today: dt.date) -> None:
    """Families whose intervals are too long or too short, a few overdue instruments, and a standard that failed."""
    rng = np.random.default_rng(11)
    records = _standards(today)
    for kind in _KINDS:
        family = Family(name=kind.family, interval_hours=kind.months * MONTH, alpha=0.02, beta=0.05, note="Simulated.")
        family.verify_hours, family.restore_hours = kind.verify * DAY, kind.restore * DAY
        store.add(actor, family)
        for number in range(1, kind.count + 1):
            records += _life_of(kind, number, today, rng)
    importing.import_history(store, actor, sorted(records, key=attrgetter("date")), source="the demo plant")


def _life_of(kind: _Kind, number: int, today: dt.date, rng: np.random.Generator) -> list[HistoryRecord]:
    code, usual_days = f"DEMO-{kind.prefix}-{number:03}", kind.months * MONTH / DAY
    location, owner = _PLACES[rng.integers(len(_PLACES))]
    details = {"description": kind.description, "location": location, "owner": owner}
    details["serial"] = str(rng.integers(100_000, 999_999))
    records: list[HistoryRecord] = []
    days_ago = round(usual_days * rng.uniform(0.02, 1.05))
    while days_ago < 365 * YEARS:
        gap = round(usual_days * rng.lognormal(0, 0.22))
        failed = kind.scale * rng.weibull(kind.shape) * MONTH < gap * DAY
        date = today - dt.timedelta(days=days_ago)
        record = HistoryRecord(code, date, "fail" if failed else "pass", "pass", True, "Metrology lab")
        record.certificate, record.family, record.details = f"{kind.prefix}{date:%y%m}-{number}", kind.family, details
        if kind.prefix == "PG":
            record.standards = (_MASTER if number % 3 else _TESTER,)
            record.points = () if records else _pressure_points(failed, rng)
        records.append(record)
        days_ago += gap
    return records


def _pressure_points(failed: bool, rng: np.random.Generator) -> tuple[Point, ...]:
    drift = 0.22 if failed else rng.uniform(-0.1, 0.1)
    return tuple(
        Point(
            label=f"{bar} bar",
            unit="bar",
            nominal=bar,
            lower=round(bar - 0.16, 2),
            upper=round(bar + 0.16, 2),
            as_found=round(bar + drift * bar / 16, 2),
            as_left=round(bar + rng.uniform(-0.02, 0.02), 2),
            uncertainty=0.03,
            coverage_factor=2,
        )
        for bar in (4, 8, 12, 16)
    )


def _standards(today: dt.date) -> list[HistoryRecord]:
    """The tester failed nine days ago. It had verified the master gauge, and both had verified pressure gauges."""
    records = []
    for code, description, days_ago in ((_TESTER, "Dead-weight tester", 9), (_MASTER, "Master gauge, 25 bar", 100)):
        details = {"description": description, "location": "Metrology lab", "owner": "Quality"}
        own = {"is_standard": True, "interval_hours": 12 * MONTH}
        for year in range(YEARS + 1):
            date, outside = today - dt.timedelta(days=days_ago + 360 * year), code == _TESTER
            found = "fail" if outside and not year else "pass"
            laboratory = "Accredited laboratory" if outside else "Metrology lab"
            record = HistoryRecord(code, date, found, "pass", found == "fail", laboratory, f"R{date:%y%m}-{code[-1]}")
            record.standards, record.details = () if outside else (_TESTER,), details | own
            records.append(record)
    return records
