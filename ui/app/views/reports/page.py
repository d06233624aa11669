"""The page on which reports are composed, previewed and run."""

import uuid
from functools import partial
from typing import Any

import streamlit as st

from qcore.store import reports, rows
from qcore.store.reports_schema import Report
from qcore.words import quoted
from ui.app.navigation import Page
from ui.app.result import EXPORTS, show_grid
from ui.app.session import actor, store
from ui.app.text import flash, notice, refusals, say
from ui.app.views.reports.fields import LABELS, ask_for_settings
from ui.app.views.reports.history import flash_outcome, show_run
from ui.files import safe_name
from ui.reports import MEDIA_TYPES, Document
from ui.reports import render as render_file
from ui.reports.compose import compose
from ui.reports.definition import add_report, change_report, doubts, draft
from ui.reports.runner import Runner
from ui.reports.wording import describe, local_time
from ui.view import Grid

NEW = 0


def render(page: Page) -> None:
    stored = {report.id: report for report in store().all(Report)}
    may_edit = actor().may(Report.change_role)
    if stored:
        show_grid(_overview(list(stored.values())))
    elif not may_edit:
        notice("There are no reports yet. An engineer or an admin can compose one here.")
        return
    else:
        say("There are no reports yet. Here is one to start from: preview it, change it and save it.", "muted")
    report = _choose(stored, may_edit)
    if may_edit:
        _edit(report and _as_opened(report))
    elif report:
        facts = describe(store(), report)
        show_grid(Grid("", {"Setting": list(facts), "Value": list(facts.values())}))
        _offer_actions(report, report)


def _overview(stored: list[Report]) -> Grid:
    facts = [describe(store(), report) for report in stored]
    columns = {
        "Report": [report.name for report in stored],
        "Sections": [each["Sections"] for each in facts],
        "Schedule": [each["Schedule"] for each in facts],
        "Next run": [report.next_run_at and local_time(report, report.next_run_at) for report in stored],
    }
    return Grid("", columns)


def _choose(stored: dict[int, Report], may_edit: bool) -> Report | None:
    if not stored:
        return None
    names = {report.id: report.name for report in stored.values()}
    if (saved := st.session_state.pop("reports.saved", None)) or st.session_state.get("reports.chosen") not in names:
        st.session_state["reports.chosen"] = saved or (
            NEW if st.session_state.get("reports.new") else next(iter(names))
        )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = st.selectbox(
            "Report",
            [*names, NEW] if may_edit else names,
            format_func=lambda number: names.get(number, "A new report"),
            key="reports.chosen",
            width=420,
            on_change=lambda: st.session_state.update({"reports.new": st.session_state["reports.chosen"] == NEW}),
        )
        if may_edit and chosen != NEW:
            st.button("New report", icon=":material/add:", on_click=_start_new)
    return stored.get(chosen)


def _start_new() -> None:
    st.session_state.update({"reports.chosen": NEW, "reports.new": True})


def _form_key(report: Report | None) -> str:
    return f"reports.{report.id}.{report.version}" if report else "reports.draft"


def _as_opened(report: Report) -> Report:
    """The report as it was when this form was filled from it, so that a colleague's change is not overwritten."""
    opened = st.session_state.get("reports.opened")
    if opened is None or opened.id != report.id or f"{_form_key(opened)}.name" not in st.session_state:
        opened = st.session_state["reports.opened"] = report
    if opened.version != report.version:
        notice("Someone has changed this report since you opened it.", "caution")
        st.button("Load their version", on_click=lambda: st.session_state.pop("reports.opened", None))
    return opened


def _edit(report: Report | None) -> None:
    with refusals(LABELS):
        values = ask_for_settings(_form_key(report), report)
        drafted = draft(values)
        for doubt in doubts(drafted):
            notice(doubt, "caution")
        _offer_actions(report, drafted, values)


def _offer_actions(report: Report | None, drafted: Report, values: dict[str, Any] | None = None) -> None:
    unsaved = report is None or rows.content(drafted) != rows.content(report)
    # The token changes only once a run has ended, so a double click makes one run.
    token = st.session_state.setdefault("reports.token", uuid.uuid4().hex)
    with st.container(horizontal=True, vertical_alignment="center"):
        save = values is not None and st.button("Save report", type="primary", icon=":material/save:")
        preview = st.button("Preview", icon=":material/visibility:")
        run = actor().may(reports.RUN_ROLE) and st.button(
            "Run now",
            icon=":material/send:",
            key=f"reports.run.{token}",
            disabled=unsaved,
            help="Save the report first." if unsaved else "Makes the report and delivers it. Its schedule goes on.",
        )
        if report and values is not None:
            _offer_removal(report)
        if report and unsaved:
            say("Not saved yet.", "muted")
    with refusals(LABELS):
        if save and values is not None:
            _save(report, values)
        if run and report:
            _run_now(report, token)
    for past in reports.history(store(), report, limit=1) if report else ():
        say("Latest run", "heading")
        show_run(past, "latest")
    if preview:
        with st.spinner("Making the report"):
            _show_preview(compose(store(), drafted))


def _save(report: Report | None, values: dict[str, Any]) -> None:
    saved = change_report(store(), actor(), report, values) if report else add_report(store(), actor(), values)
    st.session_state.update({"reports.saved": saved.id, "reports.opened": saved, "reports.new": False})
    flash(f"The report {quoted(saved.name)} is saved.")


def _run_now(report: Report, token: str) -> None:
    with st.spinner("Making and delivering the report"):
        past = Runner(store()).run_now(actor(), report, token=token)
    del st.session_state["reports.token"]
    flash_outcome(past)


def _offer_removal(report: Report) -> None:
    key = f"reports.remove.{report.id}"
    with st.popover("Remove", icon=":material/delete:", key=key), st.form(f"{key}.form", border=False):
        reason = st.text_input("Why it is removed", help="It is sent no more. Its history stays.")
        if st.form_submit_button("Remove this report"):
            with refusals():
                reports.remove(store(), actor(), report, reason)
                flash(f"The report {quoted(report.name)} is removed.")


def _show_preview(document: Document) -> None:
    say("Preview", "heading")
    with st.container(horizontal=True):
        for format, title in EXPORTS.items():
            name, make = f"{safe_name(document.title)}-preview.{format}", partial(render_file, document, format)
            st.download_button(title, make, name, MEDIA_TYPES[format], on_click="ignore", icon=":material/download:")
    # The file escapes all text and forbids scripts. Without a base, its own links would open the app in the frame.
    page = render_file(document, "html").decode().replace("<head>", '<head><base href="about:srcdoc">', 1)
    st.iframe(page, height=900)
