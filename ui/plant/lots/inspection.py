"""Recording inspected lots. The switching state is replayed from the records, so a correction mends it."""

import datetime as dt
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from qcore import InputError, checks
from qcore.store import Actor, Conflict, Store, lots
from qcore.store.actors import Role
from qcore.store.schema import Lot, SamplingScheme
from qcore.store.schema.base import folded_identity
from qcore.words import listed, quoted
from spc.sampling import StandardPlan, standard_plan
from spc.sampling.quality import LARGEST_LOT
from spc.sampling.switching import DISCONTINUED, SwitchingState
from spc.sampling.tables import LARGEST_PERCENT_AQL, checked_aql, checked_level

SWITCHES = {"reduced": SwitchingState.reduced, "normal": SwitchingState.restored, "resume": SwitchingState.resumed}
_STRICTNESS = ("reduced", "normal", "tightened", DISCONTINUED)


@dataclass(frozen=True, kw_only=True)
class LotEntry:
    """What the inspector enters. `switch` is a decision, one of `SWITCHES`, that takes effect with this lot."""

    lot_number: str
    lot_size: int
    found: int
    inspected_on: dt.date
    switch: str = ""
    defect: str = ""
    disposition: str = ""
    inspector: str = ""
    note: str = ""


def scheme_name(scheme: SamplingScheme) -> str:
    return f"{scheme.part} from {scheme.supplier}"


def find_scheme(store: Store, supplier: str, part: str) -> SamplingScheme:
    scheme = store.find(SamplingScheme, supplier, part)
    if scheme is None:
        known = listed(f"{quoted(other.supplier)} {quoted(other.part)}" for other in store.all(SamplingScheme))
        raise InputError(
            f"There is no sampling scheme for the supplier {quoted(supplier)} and the part {quoted(part)}. "
            f"Set one up first, with gaugewise lot scheme add. Those stored: {known or 'none yet'}."
        )
    return scheme


def find_lot(store: Store, scheme: SamplingScheme, lot_number: str) -> Lot:
    found = _numbered(lots.of_scheme(store, scheme.id), lot_number)
    if found is None:
        raise InputError(f"There is no lot {quoted(lot_number)} of {quoted(scheme_name(scheme))}.")
    return found


def add_scheme(store: Store, actor: Actor, *, key: str | None = None, **settings: Any) -> SamplingScheme:
    return store.add(actor, SamplingScheme(**_checked_settings(settings)), key=key)


def change_scheme(store: Store, actor: Actor, scheme: SamplingScheme, reason: str, **changes: Any) -> SamplingScheme:
    """Lots already recorded keep the plans that they were inspected by."""
    return store.correct(actor, scheme, reason, **_checked_settings(changes))


def replay(scheme: SamplingScheme, records: Sequence[Lot]) -> tuple[list[tuple[str, SwitchingState]], SwitchingState]:
    """For each lot the severity that was due and the state after it, and then the state for the next lot."""
    state, steps = SwitchingState(scheme.start_severity), []
    for lot in records:
        # A correction to an earlier lot can take away the ground for a decision to switch.
        if lot.switch:
            with suppress(InputError):
                state = _switched(state, lot.switch)
        due, accepted = state.severity, lot.decision == "accepted"
        # Passing an easier plan than was due earns nothing.
        if not accepted or _STRICTNESS.index(lot.severity) >= _STRICTNESS.index(due):
            state = state.after(accepted, above_accept=lot.defectives > lot.accept)
        steps.append((due, state))
    return steps, state


def state_on(store: Store, scheme: SamplingScheme, day: dt.date) -> SwitchingState:
    """The state for a lot inspected on this day, after those already recorded for it."""
    return replay(scheme, [lot for lot in lots.of_scheme(store, scheme.id) if lot.inspected_on <= day])[1]


def plan_for(
    scheme: SamplingScheme, state: SwitchingState, lot_size: int, *, switch: str = "", found: int | None = None
) -> StandardPlan:
    state = _switched(state, switch)
    if state.severity == DISCONTINUED:
        raise InputError(
            f"Acceptance of {quoted(scheme_name(scheme))} is stopped: {state.reason}. Once the supplier has corrected "
            "the cause, an engineer resumes it with `switch`."
        )
    return standard_plan(lot_size, scheme.aql_percent, level=scheme.level, severity=state.severity, found=found)


def may_switch(actor: Actor, scheme: SamplingScheme, switch: str) -> bool:
    """Anyone may go back to normal. Easing inspection is an engineer's decision, or one delegated in the scheme."""
    return actor.may(_role_for(scheme, switch))


def record_lot(
    store: Store, actor: Actor, scheme: SamplingScheme, entry: LotEntry, *, shown: StandardPlan | None = None
) -> Lot:
    """Decide a lot by the plan that is due, and store it; the same entry again stores nothing.

    `shown` is the plan that the inspector worked to. If another is due by now, the lot is refused.
    """
    with store.writing(actor, _role_for(store.get(SamplingScheme, scheme.id), entry.switch)):
        scheme = store.get(SamplingScheme, scheme.id)
        entry = replace(entry, inspector=entry.inspector.strip() or actor.name)
        earlier = _numbered(lots.of_scheme(store, scheme.id), entry.lot_number)
        if earlier is not None:
            return _repeat_of(earlier, entry)
        state = state_on(store, scheme, entry.inspected_on)
        due = plan_for(scheme, state, entry.lot_size, switch=entry.switch)
        if shown is not None and shown.plan != due.plan:
            raise Conflict(
                f"The plan changed while you were inspecting: it is now a sample of {due.n:,} that rejects on "
                f"{due.reject:,} ({due.severity} inspection). Nothing was stored. Inspect by the new plan."
            )
        plan = plan_for(scheme, state, entry.lot_size, switch=entry.switch, found=entry.found)
        return lots.add(store, actor, _lot_record(scheme, entry, plan))


def correct_lot(store: Store, actor: Actor, lot: Lot, reason: str, **changes: Any) -> Lot:
    """Change a lot's fields. Its plan stays the one that was used, and its decision follows the count."""
    found = checks.whole("found", changes.get("defectives", lot.defectives))
    if found > lot.n and lot.aql_percent <= LARGEST_PERCENT_AQL:
        raise InputError(f"`found` is {found:,}, but the sample had only {lot.n:,} items.")
    checks.whole("lot", changes.get("lot_size", lot.lot_size), least=max(2, lot.n), most=LARGEST_LOT)
    return store.correct(actor, lot, reason, **changes, decision="rejected" if found >= lot.reject else "accepted")


def _checked_settings(settings: dict[str, Any]) -> dict[str, Any]:
    checkers: dict[str, Any] = {"aql_percent": checked_aql, "level": checked_level}
    return {name: checkers[name](value) if name in checkers else value for name, value in settings.items()}


def _switched(state: SwitchingState, switch: str) -> SwitchingState:
    return SWITCHES[checks.one_of("switch", switch, SWITCHES)](state) if switch else state


def _role_for(scheme: SamplingScheme, switch: str) -> Role:
    return "engineer" if switch == "resume" or (switch == "reduced" and not scheme.reduced_allowed) else "operator"


def _numbered(records: Sequence[Lot], lot_number: str) -> Lot | None:
    folded = folded_identity(lot_number)
    return next((lot for lot in records if lot.folded == folded), None)


def _repeat_of(earlier: Lot, entry: LotEntry) -> Lot:
    stored = (earlier.lot_size, earlier.defectives, earlier.inspected_on, earlier.switch)
    texts = ("defect", "disposition", "inspector", "note")
    same_texts = all(getattr(earlier, name).split() == getattr(entry, name).split() for name in texts)
    if stored != (entry.lot_size, entry.found, entry.inspected_on, entry.switch) or not same_texts:
        raise Conflict(
            f"Lot {quoted(earlier.lot_number)} was recorded on {earlier.inspected_on} as {earlier.decision}, with "
            f"{earlier.defectives:,} found. Correct that record, or use another lot number."
        )
    return earlier


def _lot_record(scheme: SamplingScheme, entry: LotEntry, plan: StandardPlan) -> Lot:
    entered = {name: value for name, value in vars(entry).items() if name != "found"}
    used = {
        name: getattr(plan, name)
        for name in ("aql_percent", "level", "severity", "code_letter", "n", "accept", "reject")
    }
    return Lot(scheme_id=scheme.id, defectives=entry.found, decision=f"{plan.decision}ed", **entered, **used)
