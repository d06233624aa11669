"""The ways in which the store refuses. Each is an `InputError`, so every face shows it as a message."""

from qcore.errors import InputError


class DatabaseUnusable(InputError):
    """The database cannot be reached, is damaged, or belongs to another program or a newer release."""


class NotAllowed(InputError):
    """The actor's role does not cover the operation, or a sign-in was refused."""


class Conflict(InputError):
    """Someone else changed the record first, or it exists already. Nothing was written."""
