"""One's own account, and for admins everyone's."""

import streamlit as st

from qcore import InputError
from qcore.store import Actor, accounts, sessions
from qcore.store.actors import ROLES
from qcore.store.schema import Account
from qcore.words import quoted
from ui.app.navigation import Page
from ui.app.result import show_grid
from ui.app.session import actor, store, token
from ui.app.text import flash, notice, refusals, say
from ui.view import Grid

ROLE_HINT = (
    "A viewer reads. An operator also enters measurements, lots and verifications. "
    "An engineer also sets limits, intervals and reports. An admin also manages accounts."
)


def render(page: Page) -> None:
    me = actor()
    left, right = st.columns([1, 2.5], gap="large")
    if me.account_id is None:
        with right:
            notice(
                "There is no account yet, so this computer alone can open the app, with no sign-in. "
                "Once you make the first one, an admin's, everyone must sign in."
            )
        with left:
            _add_account(me, first=True)
        return
    with left:
        _own_account(me)
    if me.may("admin"):
        with right:
            _manage(me)


def _own_account(me: Actor) -> None:
    say(f"Signed in as {me.name}, {me.role}", "heading")
    if st.button("Sign out", icon=":material/logout:"):
        sessions.sign_out(store(), token() or "")
        st.rerun()
    with st.expander("Change my password"), st.form("own password", border=False):
        current = st.text_input("Current password", type="password")
        passwords = _ask_for_password()
        if st.form_submit_button("Change it, and sign out everywhere"):
            with refusals():
                sessions.sign_in(store(), me.name, current)
                accounts.set_password(store(), me, me.name, _confirmed(*passwords))
                st.rerun()


def _manage(me: Actor) -> None:
    everyone = {account.name: account for account in store().all(Account)}
    roles = [account.role for account in everyone.values()]
    states = ["disabled" if account.disabled else "active" for account in everyone.values()]
    show_grid(Grid("Accounts", {"Name": list(everyone), "Role": roles, "State": states}))
    adding, changing = st.columns(2, gap="large")
    with adding:
        _add_account(me, first=False)
    with changing:
        say("Change an account", "heading")
        _change_account(me, everyone[st.selectbox("Account", everyone)])


def _add_account(me: Actor, *, first: bool) -> None:
    say("Make the first account" if first else "Add an account", "heading")
    with st.form("new account", border=False):
        name = st.text_input("Name")
        role = "admin" if first else st.selectbox("Role", ROLES, help=ROLE_HINT)
        passwords = _ask_for_password()
        if st.form_submit_button("Add account", type="primary"):
            with refusals():
                accounts.add(store(), me, name, _confirmed(*passwords), role)
                flash(f"{quoted(name)} can now sign in.")


def _change_account(me: Actor, account: Account) -> None:
    with st.form(f"account {account.id} {account.version}", border=False):
        role = st.selectbox("Its role", ROLES, ROLES.index(account.role), help=ROLE_HINT)
        password = st.text_input("Reset its password to", type="password", placeholder="leave as it is")
        disabled = st.checkbox("Disabled", account.disabled)
        if st.form_submit_button("Apply"):
            with refusals():
                with store().writing(me, "admin"):
                    if password:
                        accounts.set_password(store(), me, account.name, password)
                    if disabled != account.disabled:
                        accounts.set_disabled(store(), me, account.name, disabled)
                    if role != account.role:
                        accounts.set_role(store(), me, account.name, role)
                flash(f"{quoted(account.name)} is up to date.")


def _ask_for_password() -> tuple[str, str]:
    hint = f"At least {accounts.SHORTEST_PASSWORD} characters. A few unrelated words make a good one."
    return st.text_input("New password", type="password", help=hint), st.text_input("The same again", type="password")


def _confirmed(password: str, again: str) -> str:
    if password != again:
        raise InputError("The two passwords differ.")
    return password
