"""`gaugewise user`: accounts. Whoever can run these commands holds the database, and so acts as an admin."""

import sys
from typing import Any

import click

from qcore.store import Store, accounts, local_actor, sessions
from qcore.store.actors import ROLES, Role
from qcore.store.schema import Account
from qcore.words import quoted
from ui.cli.output import confirm, json_flag
from ui.cli.terminal import grid_text
from ui.view import Grid

_ROLE = click.Choice(ROLES, case_sensitive=False)


@click.group("user")
def command() -> None:
    """Manage accounts. Once one exists, everyone has to sign in to the app."""


@command.command()
@click.argument("name")
@click.option("--role", type=_ROLE, required=True, help="What the account may do.")
@json_flag
def add(name: str, role: Role, as_json: bool) -> None:
    """Make an account. Its password is asked for, or read from standard input if that is not a terminal."""
    with Store() as store:
        first = not accounts.any_exist(store)
        account = accounts.add(store, local_actor(), name, _ask_password(), role)
        text = f"Added {quoted(account.name)} as {role}." + " From now on the app asks everyone to sign in." * first
        _answer(store, account, text, as_json)


@command.command("list")
@json_flag
def list_all(as_json: bool) -> None:
    """List the accounts."""
    with Store() as store:
        found = store.all(Account)
    columns = {
        "Name": [account.name for account in found],
        "Role": [account.role for account in found],
        "State": ["disabled" if account.disabled else "active" for account in found],
    }
    text = grid_text(Grid("Accounts", columns)) if found else "There are no accounts, so nobody is asked to sign in."
    confirm(text, as_json, accounts=[_plain(account) for account in found])


@command.command()
@click.argument("name")
@json_flag
def password(name: str, as_json: bool) -> None:
    """Set a new password. The account is signed out everywhere, and its failed sign-ins are forgotten."""
    with Store() as store:
        account = accounts.named(store, name)
        accounts.set_password(store, local_actor(), name, _ask_password())
        sessions.unlock(store, local_actor(), name)
        _answer(store, account, f"{quoted(account.name)} has a new password.", as_json)


@command.command("role")
@click.argument("name")
@click.argument("role", type=_ROLE)
@json_flag
def set_role(name: str, role: Role, as_json: bool) -> None:
    """Change an account's role. It applies at once, in open pages too."""
    with Store() as store:
        account = accounts.set_role(store, local_actor(), name, role)
        _answer(store, account, f"{quoted(account.name)} has the {role} role.", as_json)


@command.command()
@click.argument("name")
@json_flag
def disable(name: str, as_json: bool) -> None:
    """Sign an account out and keep it out. Its name stays in the audit trail."""
    with Store() as store:
        account = accounts.set_disabled(store, local_actor(), name, True)
        _answer(store, account, f"{quoted(account.name)} is disabled.", as_json)


@command.command()
@click.argument("name")
@json_flag
def enable(name: str, as_json: bool) -> None:
    """Let an account sign in again, whether it was disabled or held back after failed sign-ins."""
    with Store() as store:
        account = accounts.set_disabled(store, local_actor(), name, False)
        sessions.unlock(store, local_actor(), name)
        _answer(store, account, f"{quoted(account.name)} can sign in.", as_json)


@command.command("sign-out")
@click.argument("name")
@json_flag
def sign_out(name: str, as_json: bool) -> None:
    """End an account's sessions in every browser."""
    with Store() as store:
        accounts.sign_out_everywhere(store, local_actor(), name)
        account = accounts.named(store, name)
        _answer(store, account, f"{quoted(account.name)} is signed out everywhere.", as_json)


def _ask_password() -> str:
    # Never a flag, which would show in the list of processes and in the shell's history.
    if sys.stdin.isatty():
        return click.prompt("Password", hide_input=True, confirmation_prompt=True, err=True)
    return sys.stdin.readline().rstrip("\r\n").removeprefix("\ufeff")


def _plain(account: Account) -> dict[str, Any]:
    return {"name": account.name, "role": account.role, "disabled": account.disabled}


def _answer(store: Store, account: Account, text: str, as_json: bool) -> None:
    has_admin = store.all(Account, role="admin", disabled=False)
    warnings = [] if has_admin else ["No active account is an admin, so accounts cannot be managed in the app."]
    confirm(text, as_json, **_plain(account), warnings=warnings)
