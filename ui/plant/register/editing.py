"""Adding to the register and correcting it, from what a person entered."""

import datetime as dt
from collections.abc import Sequence
from difflib import get_close_matches
from typing import Any

from qcore import InputError
from qcore.durations import DAY, duration
from qcore.store import Actor, Store, register, verifications
from qcore.store.schema import Family, Instrument, Point, Verification
from qcore.words import listed, quoted
from ui.plant.register.forms import FamilyForm, InstrumentForm, VerificationForm

_SPANS = ("interval", "verify", "restore", "recheck")


def find_instrument(store: Store, code: str) -> Instrument:
    if (instrument := store.find(Instrument, code)) is None:
        close = get_close_matches(code[:200].upper(), [entry.code for entry in register.entries(store)])
        hint = f" Did you mean {listed(map(quoted, close), 'or')}?" * bool(close)
        raise InputError(f"The register has no instrument {quoted(code)}.{hint}")
    return instrument


def checked_interval(hours: float | None) -> float | None:
    if hours is not None and hours < DAY:
        raise InputError(f"`interval` is {duration(hours)}, since a bare number is hours. Add the unit, as in 12mo.")
    return hours


def add_family(store: Store, actor: Actor, form: FamilyForm, *, key: str | None = None) -> Family:
    return store.add(actor, Family(**_family_values(form)), key=key)


def change_family(store: Store, actor: Actor, seen: Family, form: FamilyForm, reason: str) -> Family:
    return store.correct(actor, seen, reason, **_family_values(form))


def family_entries(family: Family) -> dict[str, Any]:
    """The form's entries for a stored record."""
    return {name: getattr(family, f"{name}_hours" if name in _SPANS else name) for name in FamilyForm.model_fields}


def add_instrument(store: Store, actor: Actor, form: InstrumentForm, *, key: str | None = None) -> Instrument:
    return store.add(actor, Instrument(**_instrument_values(store, form)), key=key)


def change_instrument(store: Store, actor: Actor, seen: Instrument, form: InstrumentForm, reason: str) -> Instrument:
    return store.correct(actor, seen, reason, **_instrument_values(store, form))


def instrument_entries(store: Store, instrument: Instrument) -> dict[str, Any]:
    derived = {
        "family": instrument.family_id and store.get(Family, instrument.family_id).name,
        "kind": "standard" if instrument.is_standard else "instrument",
        "interval": instrument.interval_hours,
    }
    return {name: getattr(instrument, name) for name in InstrumentForm.model_fields if name not in derived} | derived


def add_verification(
    store: Store,
    actor: Actor,
    instrument: Instrument,
    form: VerificationForm,
    points: Sequence[Point] = (),
    *,
    key: str | None = None,
) -> Verification:
    verification = Verification(instrument_id=instrument.id, **_verification_values(form))
    return verifications.add(store, actor, verification, points=points, standard_ids=_standards(store, form), key=key)


def correct_verification(
    store: Store,
    actor: Actor,
    seen: Verification,
    form: VerificationForm,
    reason: str,
    points: Sequence[Point] | None = None,
) -> Verification:
    """Without `points`, those stored stay."""
    if form.date is None:
        raise InputError("Give `date`: the day of the verification.")
    values, standards = _verification_values(form), _standards(store, form)
    return verifications.correct(store, actor, seen, reason, points=points, standard_ids=standards, **values)


def verification_entries(details: verifications.Details) -> dict[str, Any]:
    stored = details.verification
    derived = {
        "adjusted": None if stored.adjusted is None else "yes" if stored.adjusted else "no",
        "standard": tuple(standard.code for standard in details.standards),
    }
    return {name: getattr(stored, name) for name in VerificationForm.model_fields if name not in derived} | derived


def standard_doubts(store: Store, verification: Verification) -> list[str]:
    """Which of the standards used were themselves unfit for use on that day."""
    why = {"failed": "had failed", "overdue": "was overdue", "never-verified": "had no verification on record"}
    why["recalled"] = "was recalled"
    return [
        f"The standard {quoted(entry.code)} {why[entry.state]} on {verification.date}. Check this verification."
        for standard in verifications.details(store, verification.id).standards
        for entry in register.entries(store, verification.date, instrument_id=standard.id)
        if entry.state in why
    ]


def _family_values(form: FamilyForm) -> dict[str, Any]:
    checked_interval(form.interval)
    if form.verify == 0:
        raise InputError("`verify` must be above 0: if it cost no time, the best interval would be none at all.")
    return {f"{name}_hours" if name in _SPANS else name: value for name, value in form.model_dump().items()}


def _instrument_values(store: Store, form: InstrumentForm) -> dict[str, Any]:
    return form.model_dump(exclude={"family", "kind", "interval"}) | {
        "family_id": store.named(Family, form.family).id if form.family else None,
        "is_standard": form.kind == "standard",
        "interval_hours": checked_interval(form.interval),
    }


def _verification_values(form: VerificationForm) -> dict[str, Any]:
    if form.as_found is None:
        raise InputError("Give `as_found`: whether the instrument was in tolerance when it came in.")
    return form.model_dump(exclude={"standard"}) | {
        "date": form.date or dt.date.today(),
        "adjusted": None if form.adjusted is None else form.adjusted == "yes",
    }


def _standards(store: Store, form: VerificationForm) -> list[int]:
    return [find_instrument(store, code).id for code in form.standard if code.strip()]
