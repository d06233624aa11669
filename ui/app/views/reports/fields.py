"""The fields of a report: its contents, its schedule and its delivery."""

import datetime as dt
from itertools import chain, count
from pathlib import Path
from typing import Any

import streamlit as st

from qcore import InputError
from qcore.durations import WEEK, spell_duration
from qcore.store.reports_schema import Report
from qcore.store.schema import SavedAnalysis
from ui.app.session import store
from ui.app.text import say
from ui.reports import FORMATS
from ui.reports.compose import section_title
from ui.reports.definition import LONGEST_DAYS, MOST_DAYS_AHEAD
from ui.reports.folder import ROOT_SETTING, report_root
from ui.reports.period import parse_period
from ui.reports.schedule import LAST_DAY, WEEKDAYS, Rhythm, local_zone, parse_schedule, rhythm_of, zone_names
from ui.reports.sections import BUILT_IN, DAYS_AHEAD, SAVED

LABELS = {
    "name": "“Name”",
    "title": "“Title”",
    "period": "“Period”",
    "cron": "“Cron expression”",
    "to_folder": "“Folder”",
    "to_email": "Each recipient",
}
REPEATS = ("When asked", "Daily", "Weekly", "Monthly", "Cron expression")
MONTH_DAYS = (*map(str, range(1, 29)), LAST_DAY)


def ask_for_settings(key: str, report: Report | None) -> dict[str, Any]:
    """Draw the fields, starting from a report or from a suggestion, and give their values."""
    start = report or _suggestion()
    contents, schedule, delivery = st.columns(3, border=True)
    with schedule:
        values = _ask_for_schedule(key, start)
    with delivery:
        values |= _ask_for_delivery(key, start)
    # Last, because reading the period may be refused, and the other fields have to be drawn by then.
    with contents:
        return values | _ask_for_contents(key, start)


def _suggestion() -> Report:
    zone = st.context.timezone if st.context.timezone in zone_names() else local_zone()
    names = chain(["Monday report"], (f"Report {number}" for number in count(2)))
    name = next(name for name in names if not store().find(Report, name))
    sections = [{"kind": kind} for kind in ("due-list", "process-status", "lot-summary")]
    return Report(name=name, sections=sections, period_hours=WEEK, formats=["pdf"], cron="0 7 * * 1", time_zone=zone)


def _ask_for_contents(key: str, start: Report) -> dict[str, Any]:
    say("Contents", "heading")
    name = st.text_input("Name", start.name, key=f"{key}.name")
    heading = st.text_input("Title", start.heading, key=f"{key}.heading", placeholder="same as the name")
    sections = _ask_for_sections(key, start)
    period = st.text_input(
        "Period",
        spell_duration(start.period_hours) if start.period_hours else "",
        key=f"{key}.period",
        placeholder="all of the data",
        help="How far back each run looks, such as 8h, 1w or 1mo. Calibration histories are always used whole.",
    )
    if not sections:
        raise InputError("Choose at least one section.")
    return {"name": name, "heading": heading, "sections": sections, "period_hours": parse_period(period)}


def _ask_for_sections(key: str, start: Report) -> list[dict[str, Any]]:
    titles: dict[str | int, str] = dict(BUILT_IN.items())
    titles |= {saved.id: f"Saved: {saved.name}" for saved in store().all(SavedAnalysis)}
    present = {entry.get("id", entry["kind"]): entry for entry in start.sections}
    titles |= {code: f"Removed: {section_title(store(), present[code])}" for code in present if code not in titles}
    chosen = st.multiselect(
        "Sections",
        titles,
        list(present),
        format_func=titles.__getitem__,
        key=f"{key}.sections",
        wrap=True,
        select_all=False,
        help="They appear in the order that you choose them. Save an analysis on its own page to find it here.",
    )
    sections: list[dict[str, Any]] = [{"kind": SAVED, "id": c} if isinstance(c, int) else {"kind": c} for c in chosen]
    if "due-list" in chosen:
        days = present.get("due-list", {}).get("days_ahead", DAYS_AHEAD)
        days = st.number_input("Days ahead in the due list", 0, MOST_DAYS_AHEAD, days, key=f"{key}.days_ahead")
        sections[chosen.index("due-list")]["days_ahead"] = days
    return sections


def _ask_for_schedule(key: str, start: Report) -> dict[str, Any]:
    say("Schedule", "heading")
    repeat = st.selectbox("Runs", REPEATS, REPEATS.index(_repeat_of(start.cron)), key=f"{key}.repeat")
    if repeat == "When asked":
        cron = ""
    elif repeat == "Cron expression":
        hint = "Minute, hour, day of month, month, day of week. 0 6,14,22 * * 1-5 is each shift on working days."
        cron = st.text_input("Cron expression", start.cron or "0 7 * * 1", key=f"{key}.cron", help=hint)
    else:
        cron = _ask_for_rhythm(key, repeat, start.cron)
    zones = sorted({*zone_names(), start.time_zone})
    zone = st.selectbox("Time zone", zones, zones.index(start.time_zone), key=f"{key}.zone")
    paused = bool(cron) and st.checkbox("Paused", start.paused, key=f"{key}.paused")
    if cron and not paused:
        _show_next_runs(cron, zone)
    return {"cron": cron, "time_zone": zone, "paused": paused}


def _repeat_of(cron: str) -> str:
    rhythm = rhythm_of(cron)
    if rhythm is None:
        return "Cron expression" if cron else "When asked"
    return "Monthly" if rhythm.day_of_month else "Daily" if rhythm.weekday is None else "Weekly"


def _ask_for_rhythm(key: str, repeat: str, cron: str) -> str:
    start = rhythm_of(cron) or Rhythm(dt.time(7))
    weekday = day = None
    with st.container(horizontal=True):
        if repeat == "Weekly":
            weekday = WEEKDAYS.index(st.selectbox("On", WEEKDAYS, start.weekday or 0, key=f"{key}.weekday"))
        elif repeat == "Monthly":
            day = st.selectbox(
                "On day",
                MONTH_DAYS,
                MONTH_DAYS.index(start.day_of_month or "1"),
                format_func=lambda choice: "Last" if choice == LAST_DAY else choice,
                key=f"{key}.day",
            )
        rhythm = Rhythm(st.time_input("At", start.at, key=f"{key}.at") or start.at, weekday, day)
    # Sunday has two spellings, and the other one is no change.
    return cron if rhythm == rhythm_of(cron) else rhythm.cron


def _show_next_runs(cron: str, zone: str) -> None:
    try:
        runs = parse_schedule(cron, zone).next_runs(dt.datetime.now(dt.UTC))
    except InputError:
        return  # The message appears under the fields.
    say("Next runs:\n" + "\n".join(f"{run:%A %Y-%m-%d %H:%M}" for run in runs), "muted")


def _ask_for_delivery(key: str, start: Report) -> dict[str, Any]:
    say("Delivery", "heading")
    formats = st.pills(
        "Formats", FORMATS, selection_mode="multi", default=start.formats, format_func=str.upper, key=f"{key}.formats"
    )
    recipients = st.text_area(
        "Mail to", "\n".join(start.recipients), key=f"{key}.recipients", placeholder="one address to a line"
    )
    usable = report_root() is not None or bool(start.folder)
    folder = st.text_input(
        "Folder",
        start.folder,
        key=f"{key}.folder",
        disabled=not usable,
        placeholder="such as weekly" if usable else "none is set aside for reports",
        help=f"A folder inside the one that an admin has named in {ROOT_SETTING} on the server.",
    )
    if Path(start.folder).is_absolute():
        say("This folder was set on the server. From here it can only be moved inside the reports folder.", "muted")
    keep_days = st.number_input("Days to keep its files", 1, LONGEST_DAYS, start.keep_days, key=f"{key}.keep_days")
    formats = start.formats if set(formats) == set(start.formats) else formats
    return {"formats": formats, "recipients": [recipients], "folder": folder.strip(), "keep_days": keep_days}
