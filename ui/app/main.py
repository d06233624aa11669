"""The script that Streamlit runs at every change on a page."""

import logging
from pathlib import Path

import streamlit as st

from ui import palette
from ui.app.navigation import menu
from ui.app.session import visitor
from ui.app.text import notice, refusals

HERE = Path(__file__).parent
COLOURS = ("MUTED", "RULE", "PAPER", "PRIMARY", "GOOD", "CAUTION", "BAD")


def signed_out() -> None:
    st.session_state.clear()
    st.session_state["needs_sign_in"] = True
    st.html('<header class="gw-head"><h1>You are signed out</h1><a href="/signin" target="_self">Sign in</a></header>')


# Streamlit would fetch a Material page icon from the internet.
st.set_page_config(page_title="Gaugewise", page_icon=(HERE / "icon.svg").read_text("utf-8"), layout="wide")
st.logo((HERE / "logo.svg").read_text("utf-8"), size="large")
variables = "".join(f"--{name.lower()}:{getattr(palette, name)};" for name in COLOURS)
st.html(f"<style>:root{{{variables}}}{(HERE / 'style.css').read_text('utf-8')}</style>")
try:
    with refusals():
        if visitor() is None:
            st.navigation([st.Page(signed_out, title="Signed out")], position="hidden").run()
        else:
            st.navigation(menu(), position="top").run()
except Exception:
    logging.getLogger("gaugewise").exception("A page failed")
    notice("Gaugewise itself failed on this page. The server's log has the details.", "bad")
