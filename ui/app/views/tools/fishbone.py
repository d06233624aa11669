"""The fishbone page. Votes and actions are written into the outline, which is all that there is to save."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import streamlit as st

from qcore import InputError
from qcore.tables import Table
from qcore.tables.decoding import decode_text
from spc.labels import label_key
from spc.tools.outlines import MOST_VOTES, TEMPLATES, Action, Cause, parse_outline, template_outline, write_outline
from ui.analysis import Outcome
from ui.app.form import Form
from ui.app.navigation import Page
from ui.app.panel import analysis_page
from ui.app.text import notice, say
from ui.files import safe_name

EARLIER, FAULT = "fishbone.earlier", "fishbone.fault"


WIDE = Path(__file__).with_name("wide.css")


def page(page: Page) -> None:
    st.html(WIDE)
    analysis_page(page, inputs=_editors, next_steps=_offer_outline)


def start_diagram(effect: str, template: str, *, keep_same: bool = False) -> None:
    """Replace the outline by a template. With `keep_same`, work already done on this effect stays."""
    tree = _tree()
    if not (keep_same and tree and _is_own() and label_key(tree.label) == label_key(effect)):
        _replace(template_outline(template, effect))


def _outline() -> str:
    return Form.of("fishbone").entries["outline"]


def _is_own() -> bool:
    return _outline() != Form.of("fishbone").analysis.example.options["outline"]


def _tree() -> Cause | None:
    with suppress(InputError):  # the run names the fault
        return parse_outline(_outline(), Form.of("fishbone").entries["effect"])
    return None


def _replace(outline: str) -> None:
    st.session_state[EARLIER] = _outline()
    _write(outline)


def _write(outline: str) -> None:
    Form.of("fishbone").update({"outline": outline, "effect": None, "template": None})


def _editors(form: Form, table: Table | None) -> None:
    if form.entries["effect"] or form.entries["template"]:
        _take_in_options(form)
    tree = _tree()
    causes = (
        {place: " / ".join((*path[:1], cause.label)) for place, (path, cause) in enumerate(tree.walk())} if tree else {}
    )
    with st.container(horizontal=True, gap="xsmall"):
        with st.popover("New"):
            _new_diagram()
        with st.popover("Vote", disabled=not causes), st.form("fishbone.vote", border=False):
            st.selectbox("Cause to vote for", causes, format_func=causes.__getitem__, key="fishbone.voted")
            st.number_input("Votes to add", -MOST_VOTES, MOST_VOTES, 1, key="fishbone.votes")
            st.form_submit_button("Add votes", type="primary", on_click=_edit, args=("fishbone.voted", _vote))
        with st.popover("Plan", disabled=not causes), st.form("fishbone.plan", border=False, clear_on_submit=True):
            ranked = sorted(causes, key=lambda place: -_cause_at(tree, place).votes) if tree else []
            st.selectbox("Cause to act on", ranked, format_func=causes.__getitem__, key="fishbone.planned")
            st.text_input("What", key="fishbone.what")
            st.text_input("Who", key="fishbone.who")
            st.date_input("When", None, format="YYYY-MM-DD", key="fishbone.when")
            st.form_submit_button("Add action", type="primary", on_click=_edit, args=("fishbone.planned", _plan))
    if fault := st.session_state.pop(FAULT, None):
        notice(fault, "bad")
    if st.session_state.get(EARLIER):
        st.button(
            "Back to the other diagram", icon=":material/undo:", on_click=lambda: _replace(st.session_state[EARLIER])
        )
    say("The effect comes first. Indent each cause with spaces under what it causes.", "muted")


def _take_in_options(form: Form) -> None:
    """An analysis saved from the command line may hold its effect or template apart from the outline."""
    with suppress(InputError):
        _write(form.analysis.run(form.entries).result.to_dict()["outline"])


def _new_diagram() -> None:
    def start() -> None:
        start_diagram(st.session_state["fishbone.new"].strip() or "The problem", st.session_state["fishbone.bones"])

    def open_file() -> None:
        if upload := st.session_state["fishbone.file"]:
            try:
                _replace(write_outline(parse_outline(decode_text(upload.getvalue(), upload.name))))
            except InputError as error:
                st.session_state[FAULT] = f"{upload.name}: {error}"

    with st.form("fishbone.start", border=False):
        st.text_input("The problem", key="fishbone.new", placeholder="such as Paint runs on doors")
        titles = {name: f"{name.upper()}: {', '.join(bones)}" for name, bones in TEMPLATES.items()}
        st.radio("Main bones", titles, index=1, format_func=titles.__getitem__, key="fishbone.bones")
        st.form_submit_button("Start the diagram", type="primary", on_click=start)
    st.file_uploader("Or open an outline", type="txt", key="fishbone.file", on_change=open_file)


def _cause_at(tree: Cause, place: int) -> Cause:
    return list(tree.walk())[place][1]


def _edit(chooser: str, change: Callable[[Cause], None]) -> None:
    Form.of("fishbone").collect()
    tree, place = _tree(), st.session_state[chooser]
    if tree and place is not None and place < len(list(tree.walk())):
        change(_cause_at(tree, place))
        _write(write_outline(tree))


def _vote(cause: Cause) -> None:
    cause.votes = min(max(0, cause.votes + st.session_state["fishbone.votes"]), MOST_VOTES)


def _plan(cause: Cause) -> None:
    what, who, when = (st.session_state[f"fishbone.{part}"] for part in ("what", "who", "when"))
    if what.strip():
        cause.actions.append(Action(what, who, when.isoformat() if when else ""))
    else:
        st.session_state[FAULT] = "Say what is to be done."


def _offer_outline(outcome: Outcome) -> None:
    name = f"{safe_name(outcome.view.title)}.txt"
    st.download_button("Outline as text", _outline(), name, icon=":material/notes:", on_click="ignore")
