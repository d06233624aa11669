"""Accounts and their passwords."""

import unicodedata

import sqlalchemy as sa
from argon2 import PasswordHasher

from qcore.errors import InputError
from qcore.store.actors import Actor, Role
from qcore.store.database import Store
from qcore.store.schema import fields
from qcore.store.schema.accounts import Account, Password, Token
from qcore.store.writing import Write
from qcore.words import quoted

SHORTEST_PASSWORD = 10
LONGEST_PASSWORD = 1000

hasher = PasswordHasher()


def any_exist(store: Store) -> bool:
    """Whether sign-in is required. Disabled accounts count, so that it never stops being required."""
    return bool(store.load(sa.select(Account).limit(1)))


def named(store: Store, name: str) -> Account:
    if (account := store.find(Account, name)) is None:
        raise InputError(f"There is no account called {quoted(name)}.")
    return account


def add(store: Store, actor: Actor, name: str, password: str, role: Role) -> Account:
    if fields.fold(name).endswith("(local)"):
        raise InputError("`name` cannot end in “(local)”, which marks changes made without an account.")
    hashed = _hash(password, name)
    with store.writing(actor, "admin") as write:
        account = write.add(Account(name=name, role=role))
        write.connection.execute(sa.insert(Password), {"account_id": account.id, "argon2": hashed})
        return account


def set_password(store: Store, actor: Actor, name: str, password: str) -> None:
    """An admin sets anyone's password, and everyone their own. The account is signed out everywhere."""
    hashed = _hash(password, name)
    with store.writing(actor, "viewer") as write:
        account = _own_or_admin(store, write, name)
        write.connection.execute(sa.update(Password).filter_by(account_id=account.id).values(argon2=hashed))
        _revoke_tokens(write, account)
        write.audit("set password", account)


def set_role(store: Store, actor: Actor, name: str, role: Role) -> Account:
    with store.writing(actor, "admin") as write:
        return _change(store, write, name, "Role changed", role=role)


def set_disabled(store: Store, actor: Actor, name: str, disabled: bool) -> Account:
    with store.writing(actor, "admin") as write:
        account = _change(store, write, name, "Disabled" if disabled else "Enabled", disabled=disabled)
        if disabled:
            _revoke_tokens(write, account)
        return account


def sign_out_everywhere(store: Store, actor: Actor, name: str) -> None:
    with store.writing(actor, "viewer") as write:
        account = _own_or_admin(store, write, name)
        _revoke_tokens(write, account)
        write.audit("sign out", account)


def password_bytes(password: str) -> bytes:
    """The same bytes whichever way a keyboard composes accents."""
    return unicodedata.normalize("NFKC", password).encode(errors="surrogatepass")


def _hash(password: str, name: str) -> str:
    if not SHORTEST_PASSWORD <= len(password) <= LONGEST_PASSWORD:
        raise InputError(f"A password needs {SHORTEST_PASSWORD} to {LONGEST_PASSWORD:,} characters.")
    if fields.fold(password) in (fields.fold(name), "") or len(set(password)) == 1:
        raise InputError("That password is too easy to guess. A few unrelated words make a good one.")
    return hasher.hash(password_bytes(password))


def _own_or_admin(store: Store, write: Write, name: str) -> Account:
    if write.actor.account_id is None or fields.fold(name) != fields.fold(write.actor.name):
        write.actor.require("admin")
    return named(store, name)


def _change(store: Store, write: Write, name: str, reason: str, **changes: object) -> Account:
    account = named(store, name)
    changed = write.correct(account, account.version, reason, changes)
    # Whoever has the command line can always make a new admin; someone in the app cannot.
    if write.actor.account_id is not None and not store.all(Account, role="admin", disabled=False):
        raise InputError(f"{quoted(account.name)} is the only admin. Make another admin first.")
    return changed


def _revoke_tokens(write: Write, account: Account) -> None:
    write.connection.execute(sa.delete(Token).filter_by(account_id=account.id))
