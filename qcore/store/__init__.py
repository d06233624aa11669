"""The plant's records, in SQLite or PostgreSQL. Every change takes an `Actor` and leaves an audit entry.

`Store` adds, corrects, voids and finds the records of `qcore.store.schema`. What is particular to one kind of
record is a function in its own module, such as `verifications.add` or `register.due_list`.
"""

from qcore.store.actors import Actor, local_actor
from qcore.store.database import Store
from qcore.store.errors import Conflict, DatabaseUnusable, NotAllowed

__all__ = ["Actor", "Conflict", "DatabaseUnusable", "NotAllowed", "Store", "local_actor"]
