"""The audit trail."""

import datetime as dt

import streamlit as st

from qcore.store import audit
from qcore.store.schema import AuditEntry
from ui.app.navigation import Page
from ui.app.result import show_downloads, show_grid
from ui.app.session import store
from ui.app.text import notice
from ui.plant.listings import local_time
from ui.view import Grid, View

MOST_ENTRIES = 20_000
LONGEST_VALUE = 80


def render(page: Page) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        day = st.date_input("Since", dt.date.today() - dt.timedelta(days=90), format="YYYY-MM-DD", width=180)
        wanted = st.text_input("Containing", placeholder="a name, an instrument, a reason", width=360).casefold()
        entries = audit.latest(store(), since=dt.datetime.combine(day, dt.time()).astimezone(), limit=MOST_ENTRIES)
        rows = [row for row in map(_row, entries) if wanted in " ".join(map(str, row.values())).casefold()]
        caption = f"Only the latest {MOST_ENTRIES:,} changes were searched." * (len(entries) == MOST_ENTRIES)
        grid = Grid("Changes", {name: [row[name] for row in rows] for name in rows[0]} if rows else {}, caption=caption)
        if rows:
            show_downloads(
                View("Audit trail", f"Changes since {day}, newest first.", grids=[grid]),
                "audit",
                data="The audit trail",
            )
    if rows:
        show_grid(grid, titled=False)
    else:
        notice("No change matches. Every record that is added, corrected or voided is listed here.")


def _row(entry: AuditEntry) -> dict[str, object]:
    changes = (
        f"{name.replace('_', ' ')}: {_short(old)} → {_short(entry.after.get(name))}"
        for name, old in entry.before.items()
    )
    return {
        "When": local_time(entry.at),
        "Who": entry.actor,
        "Action": entry.action,
        "Kind": entry.table_name.replace("_", " "),
        "Record": entry.title,
        "Change": "; ".join(changes),
        "Reason": entry.reason,
    }


def _short(value: object) -> str:
    text = "empty" if value in (None, "") else str(value)
    return text if len(text) <= LONGEST_VALUE else text[:LONGEST_VALUE] + "…"
