"""The tables of accounts and sign-in. Secrets are kept only as hashes."""

import datetime as dt
from typing import ClassVar

import sqlalchemy as sa
from sqlmodel import Field

from qcore.store.actors import ROLES, Role
from qcore.store.schema import fields
from qcore.store.schema.base import Named, Row, record_table


class Account(Named, table=True):
    """A person who signs in. An account is disabled and never voided, so its name stays theirs."""

    __tablename__ = "accounts"
    __table_args__ = record_table("accounts", unique=("folded",))
    noun: ClassVar[str] = "account"
    direct: ClassVar[tuple[str, ...]] = ()
    identity: ClassVar[tuple[str, ...]] = ("name",)

    name: str = fields.line(required=True)
    role: Role = fields.choice(ROLES)
    disabled: bool = fields.flag()


class Password(Row, table=True):
    """Apart from the account, so that no list of accounts and no audit entry can carry it."""

    __tablename__ = "passwords"
    __table_args__ = (sa.UniqueConstraint("account_id"),)

    account_id: int = fields.belongs_to("accounts", index=False)
    argon2: str = fields.note()


class Token(Row, table=True):
    __tablename__ = "tokens"

    account_id: int = fields.belongs_to("accounts")
    sha256: str = Field(sa_type=sa.Text, unique=True)
    expires_at: dt.datetime = fields.moment()


class SignInAttempt(Row, table=True):
    """A recent attempt that has not succeeded. The name is hashed, since people type passwords there."""

    __tablename__ = "sign_in_attempts"

    at: dt.datetime = fields.moment()
    name_sha256: str = fields.line()
    address: str = fields.line()
