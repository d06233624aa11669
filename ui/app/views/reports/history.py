"""The page of past runs, with their files."""

from functools import partial

import streamlit as st

from qcore.store import Store, reports
from qcore.store.reports import PastRun
from qcore.store.reports_schema import Report
from ui.app.navigation import Page, go_to
from ui.app.session import actor, store
from ui.app.text import flash, notice, refusals, say
from ui.reports import MEDIA_TYPES
from ui.reports.runner import Runner
from ui.reports.wording import delivery_words, local_time, outcome_line, status_words

RUNS_AT_A_TIME = 20


def render(page: Page) -> None:
    latest_failures = {past.report.id: past for past in reversed(reports.failed_runs(store()))}
    if latest_failures:
        say("Needs attention", "heading")
    for past in latest_failures.values():
        show_run(past, "attention")
    known = {report.id: report for report in store().all(Report, include_void=True)}
    names = {report.id: report.name + " (removed)" * bool(report.voided_at) for report in known.values()}
    say("All runs", "heading")
    chosen = st.selectbox("Report", names, None, names.__getitem__, placeholder="All reports", width=420)
    limit = st.session_state.get("history.limit", RUNS_AT_A_TIME)
    runs = reports.history(store(), None if chosen is None else known[chosen], limit=limit + 1)
    for past in runs[:limit]:
        show_run(past, "all")
    if len(runs) > limit:
        st.button("Show older runs", on_click=lambda: st.session_state.update({"history.limit": 2 * limit}))
    if not runs:
        notice("No report has run yet. Each run will be listed here, with its files.")
        if st.button("Go to the reports"):
            go_to("reports")


def show_run(past: PastRun, place: str) -> None:
    run, key = past.run, f"run.{place}.{past.run.id}"
    with st.container(border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            with st.container(gap=None):
                say(f"{past.report.name}, {local_time(past.report, run.due_at)}: {status_words(past).lower()}")
                say(_details(past), "muted")
            for name in past.files:
                format = name.rpartition(".")[2]
                read = partial(_content, store(), run.id, name)
                options = {"key": f"{key}.{format}", "on_click": "ignore", "icon": ":material/download:"}
                st.download_button(format.upper(), read, name, MEDIA_TYPES[format], **options)  # type: ignore[arg-type]
            retry = _may_retry(past) and st.button("Try again", key=f"{key}.retry")
            dismiss = _may_dismiss(past) and st.button(
                "Dismiss", key=f"{key}.dismiss", help="Takes this run, and its report's earlier ones, off Today."
            )
        if past.problem:
            notice(past.problem, "bad" if run.error else "caution")
        with refusals():
            if retry:
                with st.spinner("Trying again"):
                    outcome = Runner(store()).retry(actor(), run.id)
                flash_outcome(outcome)
            if dismiss:
                reports.dismiss(store(), actor(), run.id)
                flash(f"Run {run.id} is dismissed.")


def flash_outcome(past: PastRun) -> None:
    flash(outcome_line(past), "bad" if past.run.error else "caution" if past.problem else "good")


def _details(past: PastRun) -> str:
    run = past.run
    sentences = [f"Run {run.id}, " + (f"asked for by {run.asked_by}." if run.asked_by else "on schedule.")]
    if places := delivery_words(past):
        sentences.append(f"Delivered to {places}.")
    if run.made_at and not past.files:
        sentences.append("Its files are no longer kept.")
    return " ".join(sentences)


def _may_retry(past: PastRun) -> bool:
    failed = bool(past.run.error) and past.run.status != "running"
    return failed and not past.report.voided_at and actor().may(reports.RUN_ROLE)


def _may_dismiss(past: PastRun) -> bool:
    troubled = past.run.status in ("failed", "incomplete") and not past.run.dismissed
    return troubled and not past.report.voided_at and actor().may(Report.change_role)


def _content(records: Store, run_id: int, name: str) -> bytes:
    return reports.files(records, run_id)[name]
