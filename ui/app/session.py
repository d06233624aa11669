"""The database, and who is using this page."""

import os
from functools import cache

import streamlit as st

from qcore.store import Actor, NotAllowed, Store, accounts, local_actor, sessions

COOKIE = "gaugewise_token"


def store() -> Store:
    return _store_at(os.environ.get("GAUGEWISE_DB"))


def token() -> str | None:
    return st.context.cookies.get(COOKIE)


def visitor() -> Actor | None:
    """Looked up on every run, because an open tab outlives its token."""
    if accounts.any_exist(store()):
        st.session_state["needs_sign_in"] = True
    if st.session_state.get("needs_sign_in"):
        return sessions.actor_for(store(), token())
    return local_actor()


def actor() -> Actor:
    if (who := visitor()) is None:
        raise NotAllowed("You are signed out. Reload the page to sign in.")
    return who


@cache
def _store_at(location: str | None) -> Store:
    return Store(location)
