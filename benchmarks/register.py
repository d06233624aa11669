"""`import history` of 100,000 rows, and the Today and register pages over 10,000 instruments.

A page's time is that of the server drawing it, without the browser's.
"""

import csv
import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from streamlit.testing.v1 import AppTest

from benchmarks.store import add_measurements, once, queries, simulated_history
from benchmarks.timing import report, seconds
from qcore.store import backups
from ui.app.session import store

PAGE = """
import streamlit as st
from ui.app.navigation import menu, streamlit_page
st.navigation(menu(), position="hidden")
st.navigation([streamlit_page({url!r})], position="hidden").run()
"""


def write_history(file: Path, rng: np.random.Generator) -> None:
    with file.open("w", newline="", encoding="utf-8") as stream:
        writer = csv.writer(stream)
        writer.writerow(
            ("Instrument", "Family", "Date", "Result", "Adjusted", "Certificate", "Location", "Family interval")
        )
        for record in simulated_history(rng):
            verification = (record.date, record.as_found, "yes" if record.adjusted else "no", record.certificate)
            writer.writerow((record.instrument, record.family, *verification, record.details["location"], "12mo"))


def gaugewise(*arguments: object) -> None:
    subprocess.run([sys.executable, "-m", "ui.cli", *map(str, arguments)], check=True, capture_output=True)


def draw(url: str) -> None:
    page = AppTest.from_string(PAGE.format(url=url), default_timeout=120).run()
    assert not page.exception, page.exception


def main() -> None:
    rng = np.random.default_rng(6)
    with tempfile.TemporaryDirectory() as name:
        file = Path(name) / "history.csv"
        os.environ["GAUGEWISE_DB"] = str(Path(name) / "plant.db")
        write_history(file, rng)
        pages = {"The Today page": partial(draw, "today"), "The register page": partial(draw, "register")}
        when_empty = {title: queries(store(), page) for title, page in pages.items()}

        load = partial(gaugewise, "import", "history", file)
        report("gaugewise import history: 100,000 rows, start-up included", once(load), "s", at_most=10)
        add_measurements(store(), rng)
        counts = backups.row_counts(store())
        assert (counts["instruments"], counts["verifications"], counts["measurements"]) == (10**4, 10**5, 10**6)
        for title, page in pages.items():
            report(title, seconds(page, runs=3), "s", at_most=1)
            report(
                f"{title}: statements, against an empty database's",
                queries(store(), page),
                "",
                at_most=when_empty[title],
            )
        plan = partial(gaugewise, "fleet", "plan", "--verify", "1w", "--restore", "3w", "--json")
        report("gaugewise fleet plan, from the register", once(plan), "s", at_most=10)
        store().close()


if __name__ == "__main__":
    main()
