"""Importing histories and certificates, and exporting the history."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from qcore.store import Store, demo
from qcore.store.schema import Family
from qcore.words import plural
from ui.app.fields import show_field
from ui.app.records.forms import done, labels_of
from ui.app.records.showing import sides, worked_out
from ui.app.result import show_details, show_summary
from ui.app.session import actor, store
from ui.app.source import READING_NAMES, pick_source, show_reading
from ui.app.text import notice, refusals, say
from ui.options import options_of
from ui.plant.history.certificates import read_certificates
from ui.plant.history.export import export_history
from ui.plant.history.importing import HistoryImport, import_history, preview_import
from ui.plant.history.reading import ImportOptions, Incoming, read_records
from ui.view import present

_LABELS = labels_of(ImportOptions) | READING_NAMES | {"instrument": "“Instrument”"}


def transfer_tab() -> None:
    ways = {"Import a history": _history, "Import certificates": _certificates} if actor().may("engineer") else {}
    ways["Export the history"] = _export
    left, right = sides()
    way = left.radio("What to do", ways, key="register.transfer", label_visibility="collapsed")
    ways[way](left, right)


def _history(left: Any, right: Any) -> None:
    with left:
        source = pick_source("register.import")
    with right:
        if source is None:
            notice(
                "Bring a history on the left: a row for each verification, with the columns instrument, date and "
                "result. Family, as left, adjusted, certificate, standards, serial number, location and owner are "
                "read too. You see a preview first, and rows that the register has already are skipped."
            )
            return
        with refusals(_LABELS):
            table = source.read()
            with left:
                options = _ask_options(table.columns)
            _preview((table, options), lambda: read_records(table, ImportOptions.read(options)))
        show_reading(source, "register.import")


def _ask_options(columns: tuple[str, ...]) -> dict[str, Any]:
    options = dict(options_of(ImportOptions))
    keys = {name: f"register.import.{name}.{hash(columns)}" for name in options}
    show_field(options.pop("family"), keys["family"], ())
    with st.expander("Columns and result words"):
        for name, option in options.items():
            show_field(option, keys[name], columns)
    return {name: st.session_state[key] for name, key in keys.items()}


def _certificates(left: Any, right: Any) -> None:
    with left:
        uploads = st.file_uploader("Certificates", type="xml", accept_multiple_files=True)
        code = st.text_input("Instrument", placeholder="found by its code or serial number")
        family = st.text_input(options_of(ImportOptions)["family"].prompt.label)
    with right, refusals(_LABELS):
        if not uploads:
            notice("Upload PTB Digital Calibration Certificates (XML). Each becomes a verification, with its points.")
            return
        files = [(upload.name, upload.getvalue()) for upload in uploads]
        _preview((files, code, family), partial(read_certificates, store(), files, instrument=code, family=family))


def _preview(inputs: object, read: Callable[[], Incoming]) -> None:
    def work() -> tuple[Incoming, HistoryImport]:
        incoming = read()
        return incoming, preview_import(store(), incoming)

    incoming, preview = worked_out("register.preview", inputs, work)
    view = present(preview, _LABELS)
    show_summary(view)
    if preview.added and st.button(f"Import {plural(preview.added, 'verification')}", type="primary"):
        with st.spinner("Importing"):
            imported = import_history(store(), actor(), incoming)
        st.session_state["register.wanted"] = "Families and intervals" if imported.new_families else "Instruments"
        st.session_state.pop("register.preview")
        done(present(imported).verdict)
    show_details(view)


def _export(left: Any, right: Any) -> None:
    families = {family.name: family for family in store().all(Family)}
    with left:
        family = families.get(st.selectbox("Family", families, index=None, placeholder="all") or "")
        with_demo = not demo.is_loaded(store()) or st.checkbox("Include the demo plant", True)
    with right:
        say("Every verification with its points and standards, in a file that imports again to the same records.")
        with st.container(horizontal=True):
            for format, title in (("xlsx", "Excel workbook"), ("csv", "CSV file")):
                make = partial(_file, store(), format, family, with_demo)
                st.download_button(title, make, f"history.{format}", icon=":material/download:", on_click="ignore")


def _file(database: Store, format: str, family: Family | None, with_demo: bool) -> bytes:
    return export_history(database, format, family=family, include_demo=with_demo).content
