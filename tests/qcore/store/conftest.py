import pytest
from argon2 import PasswordHasher

from qcore.store import accounts


@pytest.fixture(autouse=True)
def quick_hashes(monkeypatch):
    """Argon2 at its least cost."""
    monkeypatch.setattr(accounts, "hasher", PasswordHasher(time_cost=1, memory_cost=8, parallelism=1))
