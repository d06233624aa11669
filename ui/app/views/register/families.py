"""Families, and the way from their records to an accepted interval."""

from functools import partial

import streamlit as st

from calib.channel import Goal
from qcore import parse_duration
from qcore.durations import duration, spell_duration
from qcore.store.schema import Family
from qcore.words import quoted
from ui.analyses.calibration.service import LimitOptions
from ui.app.fields import show_field
from ui.app.navigation import go_to
from ui.app.records.forms import done, form_key, labels_of, offer_voiding, open_form
from ui.app.records.showing import as_last_shown, choose, show_result, sides, worked_out
from ui.app.result import show_grid
from ui.app.session import actor, store
from ui.app.text import notice, refusals, say
from ui.options import options_of
from ui.plant.intervals import advising
from ui.plant.intervals.fleet import has_times
from ui.plant.intervals.review import decision_grid, decisions, interval_review
from ui.plant.register import editing
from ui.plant.register.due import count_overdue, newly_overdue
from ui.plant.register.forms import FamilyForm
from ui.plant.register.lists import family_list

LIST, REVIEW, ADD = "See the list", "Review all intervals", "Add a family"
ADVICE, CHANGE = "See the advised interval", "Change its details"


def families_tab() -> None:
    families = {family.id: family for family in store().all(Family)}
    left, right = sides()
    with left:
        names = {key: family.name for key, family in families.items()}
        chosen = choose("Open a family", names, "register.family", "for its advised interval") if families else None
        actions = [ADVICE, CHANGE] if chosen else [LIST, REVIEW, ADD]
        allowed = actions if actor().may("engineer") else actions[:-1]
        action = st.radio(
            "What to do", allowed, key=form_key(f"register.action.family.{chosen}"), label_visibility="collapsed"
        )
        limits = _limits() if action == ADVICE else {}
        if chosen:
            closed, back = {"register.family.chosen": None}, ":material/arrow_back:"
            st.button("All families", icon=back, type="tertiary", on_click=st.session_state.update, args=(closed,))
    with right, refusals(labels_of(LimitOptions)):
        if action == LIST:
            show_result(family_list(store()), "families", _offer_plan if families else None)
        elif action == REVIEW:
            show_result(worked_out("register.review", None, partial(interval_review, store())), "review", _offer_plan)
        elif chosen and action == ADVICE:
            _advise(families[chosen], Goal(**LimitOptions.read(limits).model_dump()))
        else:
            _family_form(families.get(chosen or 0))


def _limits() -> dict[str, str]:
    with st.expander("Floors and limits"):
        for option in options_of(LimitOptions).values():
            show_field(option, f"register.limit.{option.name}", ())
    return {name: st.session_state[f"register.limit.{name}"] for name in LimitOptions.model_fields}


def _offer_plan() -> None:
    if st.button("Plan all families", icon=":material/account_tree:", type="primary"):
        st.session_state.setdefault("tabs", {})["fleet-plan"] = "From the register"
        go_to("fleet-plan")


def _advise(family: Family, goal: Goal) -> None:
    if not has_times(family):
        notice("The advice depends on how long a verification and a repair take, and this family does not say yet.")
        if actor().may("engineer"):
            _family_form(family)
        return
    advice = worked_out("register.advice", (family.id, goal), partial(advising.advise_family, store(), family, goal))
    show_result(advice, "advice", partial(_offer_acceptance, advice))
    if taken := decisions(store(), family.id):
        show_grid(decision_grid(taken, named=False))


def _offer_acceptance(advice: advising.FamilyAdvice) -> None:
    shown = as_last_shown("register.advice.shown", advice)
    if not actor().may("engineer"):
        return
    key = form_key(f"register.accept.{advice.seen.id}")
    with st.popover("Accept", icon=":material/check:", type="primary", key=key), st.form(f"{key}.form", border=False):
        say(
            "Due dates follow at once, so a shorter interval can make instruments overdue. "
            "Your name, the date and the evidence are kept with the interval.",
            "muted",
        )
        advised = spell_duration(advice.rounded.interval_hours)
        typed = st.text_input("Interval", key=f"{key}.interval", placeholder=f"{advised}, as advised")
        reason = st.text_input("Reason", key=f"{key}.reason", help="Needed if you depart from the advice.")
        if st.form_submit_button("Accept the interval", type="primary"):
            with refusals({"reason": "“Reason”", "interval": "“Interval”"}):
                hours = editing.checked_interval(parse_duration(typed)) if typed.strip() else None
                before = count_overdue(store())
                decision = advising.accept_advice(store(), actor(), shown, hours, reason=reason)
                news = f"{quoted(shown.seen.name)} is now verified every {duration(decision.new_hours)}."
                overdue = newly_overdue(store(), before)
                done(news + overdue, "caution" if overdue else "good")


def _family_form(family: Family | None) -> None:
    form = open_form(f"family.{family and family.id}", FamilyForm, family)
    with st.form(form.key, enter_to_submit=False):
        typed = form.fields(editing.family_entries(form.seen) if family else {}, across=3)
        reason = form.reason() if family else ""
        if st.form_submit_button("Save the changes" if family else "Add the family", type="primary"):
            with form.storing():
                if family:
                    saved = editing.change_family(store(), actor(), form.seen, FamilyForm.read(typed), reason)
                else:
                    saved = editing.add_family(store(), actor(), FamilyForm.read(typed), key=form.key)
                done(f"The family {quoted(saved.name)} is saved.")
    if family:
        offer_voiding(form.seen)
