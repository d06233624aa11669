"""A small simulated plant with a row in every table.

    python -m tests.qcore.store.sample_plant

writes it as SQL to releases/<revision>.sql. Do that once per released schema, and never again for that schema:
the upgrade tests load each of those files as a user's database of that release.
"""

import datetime as dt
import os
import sqlite3
import tempfile
from contextlib import closing, suppress
from pathlib import Path
from unittest import mock

from qcore.durations import MONTH
from qcore.store import (
    Actor,
    NotAllowed,
    Store,
    accounts,
    data_sets,
    importing,
    intervals,
    lots,
    monitoring,
    sessions,
    signals,
    subgroups,
    verifications,
)
from qcore.store.history import HistoryRecord
from qcore.store.schema import (
    Characteristic,
    Family,
    Instrument,
    Limits,
    Lot,
    Point,
    SamplingScheme,
    SavedAnalysis,
    Verification,
)
from qcore.store.schema.base import metadata
from ui.cli import main

RELEASES = Path(__file__).with_name("releases")
PASSWORD = "only for these tests"
ADMIN = Actor("admin", "admin")
BLOB = bytes(range(256))


def fill(store, prefix=""):
    fill_register(store, prefix)
    fill_process(store, prefix)
    scheme = store.add(ADMIN, SamplingScheme(supplier=f"{prefix}Foundry", part="Flange", aql_percent=1.0))
    lots.add(store, ADMIN, lot(scheme, "L-1", defectives=1))
    lots.add(store, ADMIN, lot(scheme, "L-2", defectives=4, decision="rejected", defect="Burrs\non the\tbore \\N"))
    data_set = data_sets.add(store, ADMIN, f"{prefix}Shafts", b"first", row_count=1, columns=["Размер"])
    data_sets.add_version(store, ADMIN, data_set, BLOB, row_count=2, columns=["Размер", "=1+1"])
    options = {"value": "Размер", "lsl": 24.9, "rules": [1, 2], "name": None}
    store.add(ADMIN, SavedAnalysis(name=f"{prefix}Cpk", kind="capability", options=options, data_set_id=data_set.id))


def fill_register(store, prefix):
    family = store.add(ADMIN, Family(name=f"{prefix}Манометры", interval_hours=12 * MONTH, verify_hours=8, beta=0.1))
    standard = store.add(ADMIN, Instrument(code=f"{prefix}REF-1", is_standard=True))
    gauge = store.add(ADMIN, Instrument(code=f"{prefix}PG-1", family_id=family.id, location="<b>x</b>"))
    point = Point(label="5 bar", unit="bar", nominal=5, lower=4.9, upper=5.1, as_found=5.2, as_left=0.1 + 4.9001)
    found = Verification(instrument_id=gauge.id, date=dt.date(2024, 1, 31), as_found="fail", as_left="pass")
    verifications.add(store, ADMIN, found, points=[point], standard_ids=[standard.id], key="form")
    days = [dt.date(2023, 5, 1), dt.date(2024, 5, 1)]
    importing.import_history(
        store, ADMIN, [HistoryRecord(f"{prefix}PG-2", d, "pass", family=family.name) for d in days]
    )
    store.correct(ADMIN, gauge, "Moved", location="Boiler house")
    store.void(ADMIN, store.add(ADMIN, Instrument(code=f"{prefix}PG-X")), "Entered by mistake")
    intervals.accept(store, ADMIN, intervals.Proposal(family, 6 * MONTH, {"readiness": 0.97}))


def fill_process(store, prefix):
    bore = store.add(ADMIN, Characteristic(name=f"{prefix}Bore", unit="mm", lsl=7, usl=7.5, chart="xbar-r"))
    monitoring.add_limits(
        store, ADMIN, Limits(characteristic_id=bore.id, number=1, center=7.25, sigma=0.02, first_subgroup=1)
    )
    taken = dt.datetime(2024, 3, 31, 2, 30, 0, 123456, tzinfo=dt.timezone(dt.timedelta(hours=2)))
    new = [subgroups.NewSubgroup([7.25, 7.26], taken_at=taken), subgroups.NewSubgroup([7.4, 1e-300], label="night")]
    subgroups.append(store, ADMIN, monitoring.overview(store, bore.id)[0], new, [signals.NewSignal(2, "Range", 1)])


def fill_accounts(store):
    accounts.add(store, ADMIN, "chief", PASSWORD, "admin")
    with suppress(NotAllowed):
        sessions.sign_in(store, "nobody", "a wrong guess")
    return sessions.sign_in(store, "chief", PASSWORD)


def lot(scheme, number, **changes):
    plan = {"lot_size": 1000, "aql_percent": 1.0, "code_letter": "J", "n": 80, "accept": 2, "reject": 3}
    result = {"inspected_on": dt.date(2024, 6, 3), "defectives": 0, "decision": "accepted"}
    return Lot(scheme_id=scheme.id, lot_number=number, **plan | result | changes)


def everything(store, *left_out):
    """Every row of every table."""
    with store.reading() as connection:
        tables = [table for name, table in metadata.tables.items() if name not in left_out]
        return {t.name: [tuple(row) for row in connection.execute(t.select().order_by(t.c.id))] for t in tables}


def fill_reports(store, folder):
    """A real table, an analysis saved on it, and a report that has run: what their stored forms must keep."""
    Path(folder, "bores.csv").write_text("Bore, mm;Line\n7,21;A\n7,25;A\n7,29;B\n", encoding="utf-8")
    with mock.patch.dict(os.environ, GAUGEWISE_DB=store.location):
        for arguments in (
            ["histogram", f"{folder}/bores.csv", "--value", "Bore, mm", "--usl", "7.4", "--save", "Bores"],
            ["report", "add", "Weekly", "--saved", "Bores", "--cron", "0 7 * * 1", "--format", "html"],
            ["report", "run", "Weekly"],
        ):
            assert main(arguments) == 0


def write_release():
    with tempfile.TemporaryDirectory() as folder, Store(Path(folder, "plant.db")) as store:
        fill(store)
        fill_accounts(store)
        with mock.patch("getpass.getuser", return_value="sample"):
            fill_reports(store, folder)
        with closing(sqlite3.connect(store.location)) as connection:
            lines = "\n".join(connection.iterdump())
    RELEASES.mkdir(exist_ok=True)
    with (RELEASES / f"{store.revision}.sql").open("x", encoding="utf-8", newline="\n") as file:
        file.write(lines + "\n")


if __name__ == "__main__":
    write_release()
