"""Who makes a change, and what they may do."""

import getpass
from dataclasses import dataclass
from typing import Literal, get_args

from qcore.store.errors import NotAllowed
from qcore.words import quoted

Role = Literal["viewer", "operator", "engineer", "admin"]
# Each role may do all that those before it may.
ROLES: tuple[Role, ...] = get_args(Role)


@dataclass(frozen=True)
class Actor:
    """A person as the audit trail names them. With an `account_id`, each write reads the role from the account."""

    name: str
    role: Role
    account_id: int | None = None

    def may(self, role: Role) -> bool:
        return ROLES.index(self.role) >= ROLES.index(role)

    def require(self, role: Role) -> None:
        if not self.may(role):
            raise NotAllowed(f"This takes the {role} role, and {quoted(self.name)} has the {self.role} role.")


def local_actor() -> Actor:
    """The operating system's user. Whoever can open the database itself can change it, so this is an admin."""
    try:
        name = getpass.getuser()
    except (KeyError, OSError, ImportError):
        name = "unknown"
    return Actor(f"{name} (local)", "admin")
