"""The store with 10,000 instruments, 100,000 verifications and a million measurements.

Runs on SQLite; `python -m benchmarks.store postgresql` starts a server of its own and runs on that.
"""

import datetime as dt
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import sqlalchemy as sa

from benchmarks.timing import report, seconds
from qcore.durations import YEAR
from qcore.store import Actor, Store, backups, history, importing, intervals, monitoring, register, subgroups, today
from qcore.store.history import HistoryRecord
from qcore.store.schema import Characteristic, Family, Limits
from qcore.store.signals import NewSignal

INSTRUMENTS, FAMILIES, YEARS = 10_000, 500, 10
CHARACTERISTICS, SUBGROUPS, SUBGROUP_SIZE = 100, 2_000, 5
ACTOR = Actor("benchmark", "admin")

once = partial(seconds, runs=1, warm_up=False)


def simulated_history(rng: np.random.Generator) -> list[HistoryRecord]:
    records = []
    for number in range(INSTRUMENTS):
        last = dt.date.today() - dt.timedelta(days=int(rng.integers(400)))
        for year in range(YEARS):
            failed = bool(rng.random() < 0.1)
            records.append(
                HistoryRecord(
                    f"PG-{number:05}",
                    last - dt.timedelta(days=365 * year),
                    "fail" if failed else "pass",
                    adjusted=failed,
                    certificate=f"C-{number}-{year}",
                    family=f"Family {number % FAMILIES}",
                    details={"location": f"Line {number % 40}"},
                )
            )
    return [records[index] for index in rng.permutation(len(records))]


def add_measurements(store: Store, rng: np.random.Generator) -> None:
    for number in range(CHARACTERISTICS):
        added = store.add(ACTOR, Characteristic(name=f"Bore {number}", chart="xbar-r", subgroup_size=SUBGROUP_SIZE))
        limits = Limits(characteristic_id=added.id, number=1, center=0, sigma=1, first_subgroup=1)
        monitoring.add_limits(store, ACTOR, limits)
        values = rng.normal(size=(SUBGROUPS, SUBGROUP_SIZE))
        beyond = np.flatnonzero(abs(values.mean(axis=1)) > 3 / np.sqrt(SUBGROUP_SIZE))
        signals = [NewSignal(int(index) + 1, "X-bar", 1) for index in beyond]
        new = [subgroups.NewSubgroup(row) for row in values.tolist()]
        subgroups.append(store, ACTOR, monitoring.overview(store, added.id)[0], new, signals)


def queries(store: Store, job: Callable[[], object]) -> int:
    statements = []

    def count(*call: object) -> None:
        statements.append(call)

    sa.event.listen(store.engine, "before_cursor_execute", count)
    job()
    sa.event.remove(store.engine, "before_cursor_execute", count)
    return len(statements)


def measure(store: Store, folder: Path) -> None:
    rng = np.random.default_rng(6)
    records = simulated_history(rng)
    pages = {"Today": partial(today.gather, store), "The register": partial(register.entries, store)}
    when_empty = {name: queries(store, page) for name, page in pages.items()}

    load = partial(importing.import_history, store, ACTOR, records)
    report("Importing 100,000 verifications of 10,000 instruments", once(load), "s", at_most=10)
    report("Importing them again, which adds nothing", once(load), "s", at_most=10)
    plan = [intervals.Proposal(family, YEAR, {}) for family in store.all(Family)]
    report("Accepting a plan for 500 families", once(lambda: intervals.accept_plan(store, ACTOR, plan)), "s")
    report("Storing a million measurements", once(lambda: add_measurements(store, rng)), "s")
    counts = backups.row_counts(store)
    assert (counts["instruments"], counts["verifications"], counts["measurements"]) == (10**4, 10**5, 10**6)

    for name, page in pages.items():
        report(f"{name}: reading its records", seconds(page, runs=3), "s", at_most=1)
        report(f"{name}: statements, against an empty database's", queries(store, page), "", at_most=when_empty[name])
    report("The status of 100 characteristics", once(lambda: monitoring.overview(store)), "s")
    report("Reading a chart of 2,000 subgroups", once(lambda: subgroups.read(store, 1)), "s")
    report("Reading the whole history", once(lambda: history.export(store)), "s")
    report("Opening the database, with its checks", once(lambda: Store(store.url).close()), "s")
    report("A backup", once(lambda: backups.backup(store, folder / "backup.db")), "s")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if sys.argv[1:] == ["postgresql"]:
            from tests.databases import postgresql_programs, running_postgresql

            with running_postgresql(postgresql_programs()) as server, Store(server.create()) as store:
                measure(store, folder)
        else:
            with Store(folder / "plant.db") as store:
                measure(store, folder)


if __name__ == "__main__":
    main()
