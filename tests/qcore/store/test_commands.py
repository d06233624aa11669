"""`gaugewise db` and `gaugewise user`."""

import io

import pytest
from argon2 import extract_parameters

from qcore.store import NotAllowed, Store, accounts, sessions
from qcore.store.accounts import hasher as real_hasher
from qcore.store.schema import Family
from qcore.store.schema.accounts import Password
from tests.qcore.store.sample_plant import ADMIN, PASSWORD, everything, fill


@pytest.fixture
def typing(monkeypatch):
    return lambda text: monkeypatch.setattr("sys.stdin", io.StringIO(text))


def test_backup_restore_and_copy(cli, store, database_url, tmp_path, monkeypatch):
    backup = tmp_path / "backup.db"
    assert "There is no database" in cli.refused("db", "backup", backup)
    assert cli.json("db", "upgrade")["schema"] == store.revision
    with Store() as own:
        fill(own)
        rows = cli.json("db", "backup", backup)["rows"]
        assert "--overwrite" in cli.refused("db", "backup", backup)
        assert f"{rows} rows" in cli.text("db", "backup", backup, "--overwrite")
        own.add(ADMIN, Family(name="Added later"))
        restored = cli.text("db", "restore", backup)
        assert "before-restore" in restored
        assert "Warning: The backup has no accounts" in restored
        assert own.find(Family, "Added later") is None
        assert cli.json("db", "copy", database_url)["rows"] == rows + 1
        assert everything(store) == everything(own)
    monkeypatch.setenv("GAUGEWISE_DB", database_url)
    assert cli.json("db", "status")["tables"]["instruments"] == 4
    assert "It is sound" in cli.text("db", "status")


def test_the_audit_trail_is_listed(cli):
    with Store() as store:
        store.correct(ADMIN, store.add(ADMIN, Family(name="Gauges")), "Typo \x1b[2J", name="Gages")
    (entry,) = cli.json("db", "audit", "--last", 1)["entries"]
    assert (entry["before"], entry["after"]) == ({"name": "Gauges"}, {"name": "Gages"})
    assert "Typo  [2J" in cli.text("db", "audit", "--since", "0001-01-01")
    assert "No changes" in cli.text("db", "audit", "--since", "9999-01-01")


def test_an_account_from_making_to_disabling(cli, typing):
    assert "no accounts" in cli.text("user", "list")
    typing("short\n")
    assert "10 to 1,000 characters" in cli.refused("user", "add", "kim", "--role", "admin")
    typing(f"{PASSWORD}\r\n")
    added = cli.text("user", "add", "kim", "--role", "Viewer")
    assert "everyone to sign in" in added
    assert "Warning: No active account is an admin" in added
    assert cli.json("user", "role", "KIM", "admin") == {
        "name": "kim",
        "role": "admin",
        "disabled": False,
        "warnings": [],
    }
    with Store() as store:
        token = sessions.sign_in(store, "kim", PASSWORD)
        cli.text("user", "sign-out", "kim")
        assert sessions.actor_for(store, token) is None
        typing("another long password")
        cli.text("user", "password", "kim")
        cli.text("user", "disable", "kim")
        assert "disabled" in cli.text("user", "list")
        with pytest.raises(NotAllowed):
            sessions.sign_in(store, "kim", "another long password")
        cli.text("user", "enable", "kim")
        assert sessions.sign_in(store, "kim", "another long password")
    assert "no account called “lee”" in cli.refused("user", "password", "lee")


def test_passwords_are_hashed_at_no_less_than_the_cost_in_rfc_9106(cli, typing, monkeypatch):
    monkeypatch.setattr(accounts, "hasher", real_hasher)
    typing(PASSWORD)
    cli.text("user", "add", "kim", "--role", "admin")
    with Store() as store:
        cost = extract_parameters(store.get(Password, 1).argon2)
    assert cost.type.name == "ID"
    assert cost.memory_cost >= 64 * 1024
    assert cost.time_cost >= 3
