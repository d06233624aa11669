"""The pad of buttons that counts defects.

Streamlit merges clicks that arrive during a run, so quick taps on its own buttons are lost. The pad counts in the
browser and sends the whole tally. The sheet is also kept in the page's address, so that a tablet that reloads or
sleeps comes back to it.
"""

import base64
import json
import uuid
import zlib
from pathlib import Path
from typing import Any

import streamlit as st

from qcore import InputError
from qcore.tables import Table
from spc.labels import label_key, read_labels
from spc.tools.check_sheets import ONE_COLUMN
from ui.app.form import Form
from ui.app.navigation import HandOver

KIND, PAD, SEEN, PARAMETER = "checksheet", "checksheet.pad", "checksheet.seen", "sheet"
KEPT = ("kind", "column", "tally")
LONGEST_ADDRESS, LARGEST_SHEET = 6000, 500_000
_SCRIPT, _STYLE = (Path(__file__).with_suffix(suffix).read_text(encoding="utf-8") for suffix in (".js", ".css"))


def show(form: Form, table: Table | None) -> None:
    """Draw the pad. `sheet` changes when the tally was replaced from outside, and the pad then starts from it."""
    sheet, seen = st.session_state.get(SEEN, (None, None))
    sent = (st.session_state.get(PAD) or {}).get("counted") or {}
    if _tally(form.entries["tally"]) != seen:
        sheet = uuid.uuid4().hex[:8]
    elif sent.get("sheet") == sheet:
        form.update({"tally": sent["tally"]})
    tally = _tally(form.entries["tally"])
    st.session_state[SEEN] = (sheet, tally)
    kinds, columns = (_names(form.entries[name], [cell[at] for cell in tally]) for at, name in enumerate(KEPT[:2]))
    cells = [
        [kinds[label_key(kind)], columns.get(label_key(column), ONE_COLUMN), count] for kind, column, count in tally
    ]
    data = {"sheet": sheet, "kinds": [*kinds.values()], "columns": [*columns.values()] or [ONE_COLUMN], "tally": cells}
    pad = st.components.v2.component("tap_pad", js=_SCRIPT, css=_STYLE)
    pad(key=PAD, data=data, on_counted_change=lambda: None)
    _keep_in_address({"sheet": sheet, **{name: form.entries[name] for name in KEPT}})


def recover() -> None:
    """In a new session, take up the sheet that the address holds."""
    packed = st.query_params.get(PARAMETER)
    if not packed or SEEN in st.session_state:
        return
    try:
        kept = json.loads(zlib.decompressobj().decompress(base64.urlsafe_b64decode(packed), LARGEST_SHEET))
        sheet, options = str(kept["sheet"]), dict(Form.of(KIND).analysis.model.read({n: kept[n] for n in KEPT}))
    except (InputError, ValueError, TypeError, KeyError, RecursionError, zlib.error):
        return  # An address that was cut short or edited opens an ordinary page.
    st.session_state[SEEN] = (sheet, _tally(options["tally"]))
    st.session_state["hand_over"] = HandOver(KIND, options, None)


def forget_address() -> None:
    if PARAMETER in st.query_params:
        del st.query_params[PARAMETER]


def _keep_in_address(kept: dict[str, Any]) -> None:
    packed = base64.urlsafe_b64encode(zlib.compress(json.dumps(kept, ensure_ascii=False).encode())).decode()
    if len(packed) > LONGEST_ADDRESS:
        forget_address()
    elif st.query_params.get(PARAMETER) != packed:
        st.query_params[PARAMETER] = packed


def _tally(entry: Any) -> list[list[Any]]:
    return [list(cell) for cell in entry or () if cell[0].strip()]


def _names(typed: str, counted: list[str]) -> dict[str, str]:
    """The typed names, then any other that has a count, so that editing the list loses nothing."""
    names = read_labels("kind", [*typed.splitlines(), *dict.fromkeys(counted)]).names
    return {label_key(name): name for name in names}
