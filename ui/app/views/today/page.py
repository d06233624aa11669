"""The app's front door."""

import streamlit as st

from ui.app.navigation import Page, go_to, pages, streamlit_page
from ui.app.result import show_grid, show_summary
from ui.app.session import actor, store
from ui.app.text import flash, refusals, say
from ui.plant.demo import load_demo, remove_demo
from ui.plant.today import Topic, briefing
from ui.view import View

JOBS = {
    "interval": ("Find a verification interval", "How often to verify, from your records or a maker's figures."),
    "register": ("Keep an instrument register", "Import a history for due dates, status labels and recalls."),
    "control-chart": ("Chart a process", "See whether it is stable, from a file or a paste."),
    "capability": ("Judge capability", "Cp, Cpk and the share outside the tolerance."),
    "inspect": ("Inspect a lot", "How many to sample, and whether to accept."),
    "pareto": ("Rank the defects", "The few causes that make most of the trouble."),
}
WELCOME = View(
    "Welcome",
    "Welcome to Gaugewise. Pick a job below, or look around a demo plant.",
    findings=[
        "Every analysis opens on an example, and takes your own file or pasted cells instead.",
        "Once you keep instruments, processes or lots here, this page shows what needs attention.",
    ],
)
_STACKED_ON_TABLETS = '<style>.st-key-today_topics [data-testid="stColumn"] { min-width: min(30rem, 100%); }</style>'


def render(page: Page) -> None:
    day = briefing(store())
    if day.is_empty:
        show_summary(WELCOME)
        _demo(day.demo_loaded, prominent=True)
    else:
        show_summary(day.summary)
        st.html(_STACKED_ON_TABLETS)
        left, right = st.container(key="today_topics").columns(2, gap="medium")
        for place, topic in enumerate(day.topics):
            with right if place in (1, 2) else left:
                _show_topic(topic)
    say("What would you like to do?", "heading")
    _jobs()
    if not day.is_empty:
        _demo(day.demo_loaded, prominent=False)


def _show_topic(topic: Topic) -> None:
    with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"):
        with st.container():
            say(topic.grid.title, "heading")
        name = f"See all {topic.total:,}" if topic.total > len(topic.grid) else topic.tab or pages()[topic.url][0].title
        if st.button(name, key=f"today.{topic.url}.{topic.tab}", type="tertiary", icon=":material/arrow_forward:"):
            if topic.tab:
                st.session_state[f"{topic.url}.wanted"] = topic.tab
            if topic.scheme_id:
                st.session_state["lots.scheme.chosen"] = topic.scheme_id
            go_to(topic.url)
    if topic.total:
        show_grid(topic.grid, titled=False)
    else:
        say(topic.quiet, "muted")


def _jobs() -> None:
    urls = list(JOBS)
    for row in (urls[:3], urls[3:]):
        for column, url in zip(st.columns(3, border=True), row, strict=True):
            with column.container(gap=None):
                st.page_link(streamlit_page(url), label=f"**{JOBS[url][0]}**")
                say(JOBS[url][1], "muted")


def _demo(loaded: bool, *, prominent: bool) -> None:
    if not actor().may("engineer"):
        if loaded:
            say("Records whose names start with “Demo” are simulated.", "muted")
        return
    with st.container(horizontal=True, vertical_alignment="center"), refusals():
        if loaded:
            clicked = st.button("Remove the demo plant", icon=":material/delete:")
            about = "Its records are simulated. Whatever was entered under them goes too; your own records stay."
        else:
            kind = "primary" if prominent else "secondary"
            clicked = st.button("Load the demo plant", icon=":material/factory:", type=kind)  # type: ignore[arg-type]
            about = "Simulated instruments, control charts and lots. One click removes them again."
        say(about, "muted")
        if clicked:
            with st.spinner("Working"):
                message = (remove_demo if loaded else load_demo)(store(), actor())
            flash(message)
