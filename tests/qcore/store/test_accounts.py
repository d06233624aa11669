"""Accounts, tokens, throttling and roles."""

import datetime as dt

import pytest

from qcore import InputError
from qcore.store import (
    Conflict,
    NotAllowed,
    Store,
    accounts,
    backups,
    data_sets,
    demo,
    importing,
    intervals,
    lots,
    monitoring,
    sessions,
    signals,
    subgroups,
    verifications,
)
from qcore.store.history import HistoryRecord
from qcore.store.schema import DataSet, Family, SamplingScheme, SavedAnalysis, Subgroup, Verification
from qcore.store.schema.base import now
from tests.qcore.store.sample_plant import ADMIN, PASSWORD, everything, fill, fill_accounts, lot


def signed_in(store, name, role):
    accounts.add(store, ADMIN, name, PASSWORD, role)
    token = sessions.sign_in(store, name, PASSWORD)
    return sessions.actor_for(store, token), token


def later(monkeypatch, **span):
    monkeypatch.setattr(sessions, "now", lambda: now() + dt.timedelta(**span))


def guess(store, name, address, times):
    for _ in range(times):
        with pytest.raises(NotAllowed, match="The name or the password is wrong"):
            sessions.sign_in(store, name, "a wrong guess", address=address)


def test_a_token_names_its_holder_until_it_expires_or_is_revoked(store, monkeypatch):
    assert not accounts.any_exist(store)
    accounts.add(store, ADMIN, "Мастер", "caf\u00e9 au lait", "operator")
    assert accounts.any_exist(store)
    first, second = (sessions.sign_in(store, " мастер", "cafe\u0301 au lait") for _ in range(2))
    assert (sessions.actor_for(store, first).name, sessions.actor_for(store, first).role) == ("Мастер", "operator")
    sessions.sign_out(store, first)
    assert [sessions.actor_for(store, token) for token in (first, "", None, "made up\0")] == [None] * 4
    later(monkeypatch, hours=11.9)
    assert sessions.actor_for(store, second)
    later(monkeypatch, hours=12)
    assert sessions.actor_for(store, second) is None


def test_no_secret_is_stored(sqlite_store):
    token = fill_accounts(sqlite_store)
    guess(sqlite_store, PASSWORD, "", 1)
    stored = repr(everything(sqlite_store))
    assert "$argon2id$" in stored
    assert PASSWORD not in stored
    assert token not in stored


def test_a_new_password_or_disabling_signs_out(store):
    actor, token = signed_in(store, "shift", "viewer")
    accounts.set_password(store, actor, "SHIFT", "another long password")
    assert sessions.actor_for(store, token) is None
    with pytest.raises(NotAllowed):
        sessions.sign_in(store, "shift", PASSWORD)
    token = sessions.sign_in(store, "shift", "another long password")
    accounts.set_disabled(store, ADMIN, "shift", True)
    with pytest.raises(NotAllowed):
        sessions.sign_in(store, "shift", "another long password")
    assert accounts.any_exist(store)
    accounts.set_disabled(store, ADMIN, "shift", False)
    assert sessions.actor_for(store, token) is None


def test_guessing_is_throttled_across_processes(store, monkeypatch):
    accounts.add(store, ADMIN, "shift", PASSWORD, "viewer")
    guess(store, "shift", "desk 1", 5)
    with Store(store.url) as other, pytest.raises(sessions.Throttled, match="15 minutes"):
        sessions.sign_in(other, "Shift", PASSWORD, address="desk 1")
    assert sessions.sign_in(store, "shift", PASSWORD, address="desk 2")
    later(monkeypatch, minutes=15)
    assert sessions.sign_in(store, "shift", PASSWORD, address="desk 1")


def test_guesses_spread_over_names_or_addresses_are_throttled_too(sqlite_store):
    accounts.add(sqlite_store, ADMIN, "shift", PASSWORD, "viewer")
    for number in range(6):
        guess(sqlite_store, f"name {number}\0", "one desk", 5)
        guess(sqlite_store, "shift", f"desk {number}", 5)
    for name, address in (("fresh name", "one desk"), ("shift", "fresh desk")):
        with pytest.raises(sessions.Throttled):
            sessions.sign_in(sqlite_store, name, PASSWORD, address=address)
    sessions.unlock(sqlite_store, ADMIN, "shift")
    assert sessions.sign_in(sqlite_store, "shift", PASSWORD, address="fresh desk")


def test_bad_accounts_are_refused(sqlite_store):
    chief, _ = signed_in(sqlite_store, "chief", "admin")
    for name, password in [
        ("a", "too short"),
        ("a", "x" * 12),
        ("long user name", "Long User Name"),
        ("a (local)", PASSWORD),
    ]:
        with pytest.raises(InputError):
            accounts.add(sqlite_store, chief, name, password, "viewer")
    with pytest.raises(Conflict):
        accounts.add(sqlite_store, chief, "CHIEF", PASSWORD, "viewer")
    with pytest.raises(InputError, match="the only admin"):
        accounts.set_role(sqlite_store, chief, "chief", "viewer")
    with pytest.raises(InputError, match="the only admin"):
        accounts.set_disabled(sqlite_store, chief, "chief", True)
    assert accounts.named(sqlite_store, "chief").version == 1


def test_an_open_page_loses_its_rights_with_the_account(store):
    actor, _ = signed_in(store, "planner", "engineer")
    store.add(actor, Family(name="A"))
    accounts.set_role(store, ADMIN, "planner", "viewer")
    with pytest.raises(NotAllowed, match="has the viewer role"):
        store.add(actor, Family(name="B"))
    accounts.set_role(store, ADMIN, "planner", "admin")
    accounts.set_disabled(store, ADMIN, "planner", True)
    with pytest.raises(NotAllowed, match="disabled"):
        store.add(actor, Family(name="B"))


def test_every_write_refuses_the_role_below_its_own(store, viewer, operator, engineer, tmp_path):
    fill(store)
    fill_accounts(store)
    family, done, data_set = store.get(Family, 1), store.get(Verification, 1), store.get(DataSet, 1)
    chart = monitoring.overview(store)[0]
    signal = signals.entries(store)[0].signal
    before = everything(store)
    for attempt in (
        lambda: store.add(viewer, SavedAnalysis(name="New", kind="pareto")),
        lambda: store.correct(viewer, store.get(SavedAnalysis, 1), "Why", name="Other"),
        lambda: store.void(viewer, done, "Why"),
        lambda: verifications.add(store, viewer, Verification(instrument_id=1, date=done.date, as_found="pass")),
        lambda: verifications.correct(store, viewer, done, "Why", note="x"),
        lambda: data_sets.add(store, viewer, "New", b"x", row_count=1, columns=["a"]),
        lambda: data_sets.add_version(store, viewer, data_set, b"x", row_count=1, columns=["a"]),
        lambda: data_sets.rename(store, viewer, data_set, "Other"),
        lambda: subgroups.append(store, viewer, chart, [subgroups.NewSubgroup([1])]),
        lambda: subgroups.correct(store, viewer, store.get(Subgroup, 1), "Why", values=[1]),
        lambda: signals.close(store, viewer, [signal], "Cause", "Action"),
        lambda: signals.reconcile(store, viewer, chart.limits, [], "Why"),
        lambda: lots.add(store, viewer, lot(store.get(SamplingScheme, 1), "L-9")),
        lambda: store.correct(operator, family, "Why", note="x"),
        lambda: intervals.accept(store, operator, intervals.Proposal(family, 100, {})),
        lambda: importing.import_history(store, operator, [HistoryRecord("New", done.date, "pass")]),
        lambda: demo.loading(store, operator).__enter__(),
        lambda: demo.remove(store, operator),
        lambda: accounts.add(store, engineer, "new", PASSWORD, "viewer"),
        lambda: accounts.set_password(store, engineer, "chief", PASSWORD),
        lambda: accounts.set_role(store, engineer, "chief", "viewer"),
        lambda: accounts.set_disabled(store, engineer, "chief", True),
        lambda: accounts.sign_out_everywhere(store, engineer, "chief"),
        lambda: sessions.unlock(store, engineer, "chief"),
        lambda: backups.restore(tmp_path / "backup.db", engineer, store.url),
        lambda: backups.copy(store, engineer, tmp_path / "copy.db"),
    ):
        with pytest.raises(NotAllowed):
            attempt()
    assert everything(store) == before
