"""Signing in and out. Tokens and failed attempts are in the database, so all app processes share them."""

import datetime as dt
import hashlib
import math
import secrets

import sqlalchemy as sa
from argon2.exceptions import InvalidHashError, VerificationError

from qcore.store import accounts
from qcore.store.actors import Actor
from qcore.store.database import Store
from qcore.store.errors import NotAllowed
from qcore.store.schema import fields
from qcore.store.schema.accounts import Account, Password, SignInAttempt, Token
from qcore.store.schema.base import now
from qcore.store.writing import Write
from qcore.words import plural

LIFETIME = dt.timedelta(hours=12)
THROTTLE_WINDOW = dt.timedelta(minutes=15)
# The low limit is per name and address together, so that a stranger cannot lock a colleague out in five tries.
MOST_FAILURES_TOGETHER = 5
MOST_FAILURES_EACH = 30

_attempts = SignInAttempt.__table__.c
_tokens = Token.__table__.c


class Throttled(NotAllowed):
    """Too many failed sign-ins; the password was not looked at."""


def sign_in(store: Store, name: str, password: str, *, address: str = "") -> str:
    """A new token, good for `LIFETIME`. The hash takes a few tenths of a second: keep this off an event loop."""
    attempt = {"name_sha256": _sha256(fields.fold(name)), "address": ascii(address)[1:-1][: fields.LONGEST_LINE]}
    # Counted before the check, or guesses sent all at once would all pass the limit.
    with store.locked() as connection:
        _throttle(connection, **attempt)
        connection.execute(sa.insert(SignInAttempt), {"at": now(), **attempt})
    known = _credentials(store, name)
    matches = _matches(known[1] if known else None, password)
    with store.locked() as connection:
        if known is None or not matches or known != _credentials(store, name):
            raise NotAllowed("The name or the password is wrong.")
        account = store.get(Account, known[0])
        token = secrets.token_urlsafe(32)
        connection.execute(sa.delete(SignInAttempt).filter_by(**attempt))
        connection.execute(sa.delete(Token).where(_tokens.expires_at <= now()))
        connection.execute(
            sa.insert(Token), {"account_id": account.id, "sha256": _sha256(token), "expires_at": now() + LIFETIME}
        )
        Write(connection, _actor(account)).audit("sign in", account, after={"address": attempt["address"]})
        return token


def actor_for(store: Store, token: str | None) -> Actor | None:
    """Who holds this token, or None if it is unknown, expired or revoked. One query: call it on every request."""
    if not token:
        return None
    query = sa.select(Account).filter_by(disabled=False).join(Token)
    found = store.load(query.where(_tokens.sha256 == _sha256(token), _tokens.expires_at > now()))
    return _actor(found[0]) if found else None


def sign_out(store: Store, token: str) -> None:
    with store.locked() as connection:
        connection.execute(sa.delete(Token).where(_tokens.sha256 == _sha256(token)))


def unlock(store: Store, actor: Actor, name: str) -> None:
    """Forget an account's failed attempts, so that it can sign in at once."""
    with store.writing(actor, "admin") as write:
        account = accounts.named(store, name)
        write.connection.execute(sa.delete(SignInAttempt).filter_by(name_sha256=_sha256(account.folded)))
        write.audit("unlock", account)


def _actor(account: Account) -> Actor:
    return Actor(account.name, account.role, account.id)


def _sha256(text: str) -> str:
    return hashlib.sha256(text.encode(errors="surrogatepass")).hexdigest()


def _credentials(store: Store, name: str) -> tuple[int, str] | None:
    account = store.find(Account, name)
    if account is None or account.disabled:
        return None
    passwords = store.load(sa.select(Password).filter_by(account_id=account.id))
    return (account.id, passwords[0].argon2) if passwords else None


def _matches(hashed: str | None, password: str) -> bool:
    secret = accounts.password_bytes(password[: accounts.LONGEST_PASSWORD + 1])
    if hashed is None:
        accounts.hasher.hash(secret)  # As slow as a real check, so that the time does not tell which names exist.
        return False
    try:
        return accounts.hasher.verify(hashed, secret)
    except (VerificationError, InvalidHashError):
        return False


def _throttle(connection: sa.Connection, name_sha256: str, address: str) -> None:
    connection.execute(sa.delete(SignInAttempt).where(_attempts.at <= now() - THROTTLE_WINDOW))
    same_name, same_address = _attempts.name_sha256 == name_sha256, _attempts.address == address
    for condition, most in (
        (same_name & same_address, MOST_FAILURES_TOGETHER),
        (same_name, MOST_FAILURES_EACH),
        (same_address, MOST_FAILURES_EACH),
    ):
        count, first = connection.execute(sa.select(sa.func.count(), sa.func.min(_attempts.at)).where(condition)).one()
        if count >= most:
            minutes = math.ceil((first + THROTTLE_WINDOW - now()) / dt.timedelta(minutes=1))
            raise Throttled(f"Too many failed sign-ins. Try again in {plural(max(minutes, 1), 'minute')}.")
