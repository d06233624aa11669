"""Recording and correcting a verification."""

import datetime as dt
from collections.abc import Sequence

import pandas as pd
import streamlit as st

from qcore.store import verifications
from qcore.store.schema import Instrument, Point, Verification
from qcore.words import quoted
from ui.app.records.forms import RecordForm, done, offer_voiding, open_form
from ui.app.session import actor, store
from ui.app.text import notice, say
from ui.plant.register import editing
from ui.plant.register.forms import POINT_HEADINGS, VerificationForm, typed_point

_SHORT_HEADINGS = {"as_found": "As found", "as_left": "As left", "lower": "Lower", "upper": "Upper"}
_SHORT_HEADINGS["coverage_factor"] = "k"


def verification_form(instrument: Instrument, standards: Sequence[str]) -> None:
    form = open_form(f"verify.{instrument.id}", VerificationForm)
    with st.form(form.key, enter_to_submit=False):
        typed = form.fields({"date": dt.date.today()}, menu=standards, across=3)
        rows = _point_editor(form, _last_points(instrument), readings=False)
        if st.form_submit_button("Save the verification", type="primary"):
            with form.storing():
                points = [typed_point(cells) for cells in rows]
                entered = VerificationForm.read(typed)
                _say_saved(
                    instrument, editing.add_verification(store(), actor(), instrument, entered, points, key=form.key)
                )


def correction_form(instrument: Instrument, standards: Sequence[str]) -> None:
    titles = {stored.id: stored.title for stored in reversed(verifications.of_instrument(store(), instrument.id))}
    if not titles:
        notice("This instrument has no verification yet.")
        return
    chosen = st.selectbox("Verification", titles, format_func=titles.__getitem__)
    details = verifications.details(store(), chosen)
    form = open_form(f"verification.{chosen}", VerificationForm, details, version=details.verification.version)
    start = editing.verification_entries(form.seen)
    with st.form(form.key, enter_to_submit=False):
        typed = form.fields(start, menu=sorted({*standards, *start["standard"]}), across=3)
        rows = _point_editor(form, form.seen.points, readings=True)
        reason = form.reason()
        if st.form_submit_button("Save the correction", type="primary"):
            with form.storing():
                points, entered = [typed_point(cells) for cells in rows], VerificationForm.read(typed)
                seen = form.seen.verification
                _say_saved(instrument, editing.correct_verification(store(), actor(), seen, entered, reason, points))
    offer_voiding(form.seen.verification)


def _last_points(instrument: Instrument) -> list[Point]:
    history = verifications.of_instrument(store(), instrument.id)
    return verifications.details(store(), history[-1].id).points if history else []


def _point_editor(form: RecordForm, points: Sequence[Point], *, readings: bool) -> list[list[str]]:
    """The cells of each row that the person filled. They are text, since a number column would turn 7,25 into 725."""
    blank = () if readings else ("as_found", "as_left")
    start = [[_cell(None if name in blank else getattr(point, name)) for name in POINT_HEADINGS] for point in points]
    headings = list((POINT_HEADINGS | _SHORT_HEADINGS).values())
    with st.expander("Measured points", expanded=bool(points)):
        say("Optional. The limits bound the readings themselves, and the uncertainty is the expanded one.", "muted")
        edited = st.data_editor(
            pd.DataFrame(start or [[""] * len(headings)], columns=headings, dtype=object),
            key=f"{form.key}.points",
            num_rows="dynamic",
            hide_index=True,
            column_config={heading: st.column_config.TextColumn(width=72) for heading in headings},
        )
    rows = [[cell if isinstance(cell, str) else "" for cell in row] for row in edited.to_numpy().tolist()]
    return [row for row in rows if "".join(row).strip() and (readings or row not in start)]


def _cell(value: object) -> str:
    return "" if value is None else repr(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _say_saved(instrument: Instrument, saved: Verification) -> None:
    doubts = editing.standard_doubts(store(), saved)
    if instrument.is_standard and "fail" in (saved.as_found, saved.as_left):
        doubts.append("It is a reference standard: see what that puts in doubt under “Recall”.")
    message = f"The verification of {quoted(instrument.code)} on {saved.date} is saved."
    done(" ".join([message, *doubts]), "caution" if doubts else "good")
