"""Passing a fitted law on to the pages that use one."""

import dataclasses

import streamlit as st

from calib.life import Law, LifeAnalysis, LifeIndicators, LifeTable
from calib.life.laws import LAWS
from qcore import Result
from ui.analyses.reliability.units import HOURS_IN
from ui.analyses.reliability.wording import law_words
from ui.analysis import Outcome
from ui.app.navigation import Page, hand_over
from ui.app.panel import analysis_page


def life_page(page: Page) -> None:
    analysis_page(page, next_steps=_use_law)


def _use_law(outcome: Outcome) -> None:
    if (law := _law_in_hours(outcome.result)) is None:
        return
    life = str(dataclasses.replace(law, **{name: float(f"{value:.6g}") for name, value in law.parameters.items()}))
    note = f"The law is taken from your life data: {law_words(law)}."
    if st.button("Find the verification interval", icon=":material/event_repeat:", type="primary"):
        hand_over("interval", {"life": life}, note=f"{note} Now enter your own times for verification and repair.")
    if st.button("Plan maintenance", icon=":material/handyman:"):
        # The costs of another item must not pass for this one's.
        cleared = dict.fromkeys(("planned_cost", "failure_cost", "failure_free", "mix", "rate_cv"), "")
        hand_over(
            "reliability replace",
            {"life": life, "target": "0.9", **cleared},
            note=f"{note} Now set the target, or the costs.",
        )


def _law_in_hours(result: Result) -> Law | None:
    if isinstance(result, LifeIndicators):
        return result.law if result.law.name in LAWS else None
    if isinstance(result, LifeAnalysis | LifeTable) and result.law and result.unit in HOURS_IN:
        return result.law.scaled(HOURS_IN[result.unit])
    return None
