"""Importing a history: all or nothing, and nothing twice."""

from collections.abc import Sequence
from dataclasses import dataclass

from qcore.results import Result
from qcore.store import rows, verifications
from qcore.store.actors import Actor
from qcore.store.database import Store
from qcore.store.history import HistoryRecord
from qcore.store.import_plan import Plan, make_plan
from qcore.store.schema import Family, Instrument, Verification
from qcore.store.writing import Write
from qcore.words import plural


@dataclass(frozen=True, kw_only=True, eq=False)
class Imported(Result):
    """Verifications added and skipped, and the instruments and families that came with them."""

    added: int
    skipped: int
    new_instruments: tuple[str, ...]
    new_families: tuple[str, ...]


@rows.in_bulk()
def preview(store: Store, records: Sequence[HistoryRecord]) -> Imported:
    """What `import_history` would do now. A bad record raises an `InputError` with its index."""
    with store.reading() as connection:
        return _summary(make_plan(connection, records), len(records))


@rows.in_bulk()
def import_history(store: Store, actor: Actor, records: Sequence[HistoryRecord], *, source: str = "") -> Imported:
    """Add the records that the register lacks. `source`, such as the file's name, goes in the audit trail."""
    with store.writing(actor, "engineer") as write:
        plan = make_plan(write.connection, records, demo=write.demo)
        printable = "".join(character if character.isprintable() else "?" for character in source[:1000])
        _store(write, plan, f"Imported from {printable}" if source else "Imported")
        return _summary(plan, len(records))


def _summary(plan: Plan, total: int) -> Imported:
    return Imported(
        added=len(plan.verifications),
        skipped=total - len(plan.verifications),
        new_instruments=tuple(instrument["code"] for instrument in plan.instruments.values()),
        new_families=tuple(plan.families.values()),
        warnings=tuple(plan.warnings),
    )


def _store(write: Write, plan: Plan, reason: str) -> None:
    families = [{"name": name} for name in plan.families.values()]
    ids = write.add_many(Family, families, title=plural(len(families), "family", "families"), reason=reason)
    family_ids = {folded: row.id for folded, row in plan.known_families.items()}
    family_ids.update(zip(plan.families, ids, strict=True))

    instruments = [
        values | {"family_id": family_ids.get(plan.family_of.get(folded, ""))}
        for folded, values in plan.instruments.items()
    ]
    ids = write.add_many(Instrument, instruments, title=plural(len(instruments), "instrument"), reason=reason)
    instrument_ids = {folded: row.id for folded, row in plan.known_instruments.items()}
    instrument_ids.update(zip(plan.instruments, ids, strict=True))

    new = [incoming.values | {"instrument_id": instrument_ids[incoming.instrument]} for incoming in plan.verifications]
    ids = write.add_many(Verification, new, title=plural(len(new), "verification"), reason=reason)
    parts = [
        (verification_id, incoming.readings, [instrument_ids[code] for code in incoming.standards])
        for verification_id, incoming in zip(ids, plan.verifications, strict=True)
    ]
    verifications.insert_parts(write.connection, parts)
