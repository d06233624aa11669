"""One supplier's lots of one part, and the decision on one lot, as results with their views."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Self

from qcore import Result
from qcore.results import DETAIL
from qcore.store import Store, lots
from qcore.store.schema import Lot, SamplingScheme
from qcore.words import listed, plural, quoted
from spc.sampling import standard_plan
from spc.sampling.standard import aql_warning, reduced_warning
from spc.sampling.switching import SwitchedLot
from ui.analyses.sampling import standard  # noqa: F401  (registers the view of the next lot's plan)
from ui.analyses.sampling.history import SEVERITY_TONES, severity_verdict, switch_grid, switching_chart
from ui.plant.lots.inspection import replay, scheme_name
from ui.view import Figure, Grid, View, view_of

HEADINGS = {
    "supplier": "Supplier",
    "part": "Part",
    "lot_number": "Lot",
    "inspected_on": "Date",
    "lot_size": "Size",
    "severity": "Inspection",
    "n": "Sample",
    "reject": "Reject on",
    "found": "Found",
    "decision": "Decision",
    "defect": "Defect",
    "disposition": "Disposition",
    "inspector": "Inspector",
    "note": "Note",
    "void_reason": "Why it is void",
}


@dataclass(frozen=True)
class LotRow:
    """A stored lot as lists show it. `decision` is 'accept' or 'reject', as in every sampling result."""

    supplier: str
    part: str
    lot_number: str
    inspected_on: dt.date
    lot_size: int
    aql_percent: float
    level: str
    severity: str
    n: int
    accept: int
    reject: int
    found: int
    decision: str
    defect: str
    disposition: str
    inspector: str
    note: str
    void_reason: str

    @classmethod
    def of(cls, lot: Lot, scheme: SamplingScheme) -> Self:
        own: dict[str, Any] = {"supplier": scheme.supplier, "part": scheme.part, "found": lot.defectives}
        own |= {"decision": lot.decision.removesuffix("ed"), "void_reason": lot.void_reason or ""}
        return cls(**{name: own[name] if name in own else getattr(lot, name) for name in cls.__annotations__})


def lot_grid(title: str, rows: Sequence[LotRow], names: str, **grid: Any) -> Grid:
    columns = {HEADINGS[name]: [getattr(row, name) for row in rows] for name in names.split()}
    return Grid(title, columns, {"Decision": lambda decision: f"{decision}ed"}, **grid)


@dataclass(frozen=True, kw_only=True, eq=False)
class LotRecords(Result):
    """`severity` is that for the next lot."""

    supplier: str
    part: str
    aql_percent: float
    level: str
    severity: str
    reason: str
    may_reduce: bool
    outlook: str
    lots: tuple[LotRow, ...]
    void_lots: tuple[LotRow, ...]
    switched: tuple[SwitchedLot, ...] = field(metadata=DETAIL)


def lot_records(store: Store, scheme: SamplingScheme) -> LotRecords:
    every = lots.of_scheme(store, scheme.id, include_void=True)
    live = [lot for lot in every if lot.voided_at is None]
    steps, state = replay(scheme, live)
    following = [*(due for due, _ in steps[1:]), state.severity][: len(live)]
    switched = []
    for lot, (due, after), coming in zip(live, steps, following, strict=True):
        why = "" if coming == due else after.reason if coming == after.severity else "by decision"
        numbers = (lot.n, lot.accept, lot.reject, lot.defectives)
        decision = lot.decision.removesuffix("ed")
        switched.append(SwitchedLot(lot.lot_number, lot.lot_size, due, *numbers, decision, coming, why))
    return LotRecords(
        supplier=scheme.supplier,
        part=scheme.part,
        aql_percent=scheme.aql_percent,
        level=scheme.level,
        severity=state.severity,
        reason=state.reason,
        may_reduce=state.may_reduce,
        outlook=state.outlook(),
        lots=tuple(LotRow.of(lot, scheme) for lot in live),
        void_lots=tuple(LotRow.of(lot, scheme) for lot in every if lot.voided_at),
        switched=tuple(switched),
        warnings=(
            *aql_warning(scheme.aql_percent),
            *reduced_warning(state.severity == "reduced"),
            *_off_plan(live, [due for due, _ in steps]),
        ),
    )


def _off_plan(records: Sequence[Lot], dues: Sequence[str]) -> list[str]:
    def as_due(lot: Lot, due: str) -> bool:
        return (
            lot.severity == due
            and lot.n == standard_plan(lot.lot_size, lot.aql_percent, level=lot.level, severity=due).n
        )

    odd = [quoted(lot.lot_number) for lot, due in zip(records, dues, strict=True) if not as_due(lot, due)]
    if not odd:
        return []
    return [
        f"The records have changed since {plural(len(odd), 'lot was', 'lots were')} inspected, and now call for "
        f"another plan than was used: {listed(odd, most=5)}. Their decisions stand, but a pass under an easier "
        "severity does not count towards a switch."
    ]


@view_of.register
def records_view(result: LotRecords) -> View:
    rows, rejected = result.lots[::-1], sum(row.decision == "reject" for row in result.lots)
    return View(
        title=f"Lots of {result.part} from {result.supplier}",
        verdict=severity_verdict(result.severity),
        tone=SEVERITY_TONES[result.severity],
        findings=[*([f"The last switch: {result.reason}."] if result.reason else []), result.outlook],
        figures=[
            Figure("Lots", f"{len(rows):,}", value=len(rows)),
            Figure("Rejected", f"{rejected:,}", value=rejected),
            Figure("AQL", aql_text(result.aql_percent), f"level {result.level}", result.aql_percent),
        ],
        charts=[switching_chart(result.switched)] if rows else [],
        grids=[
            lot_grid("Lots, newest first", rows, "lot_number inspected_on lot_size severity n reject found decision"),
            switch_grid(result.switched),
            lot_grid("Remarks", rows, "lot_number inspector defect disposition note", detail=True),
            lot_grid("Void lots", result.void_lots, "lot_number inspected_on found void_reason", detail=True),
        ],
        method="MIL-STD-105E single sampling, with its switching rules run over the recorded lots.",
    )


def aql_text(aql: float) -> str:
    return f"{aql:g} per 100" if aql_warning(aql) else f"{aql:g}%"


@dataclass(frozen=True, kw_only=True, eq=False)
class LotDecision(Result):
    lot: LotRow
    decision: str
    next_severity: str
    outlook: str
    scheme: str = field(metadata=DETAIL)


def lot_decision(store: Store, lot: Lot) -> LotDecision:
    """The decision on a stored lot, and where its supplier and part now stand."""
    scheme = store.get(SamplingScheme, lot.scheme_id)
    row, records = LotRow.of(lot, scheme), lot_records(store, scheme)
    return LotDecision(
        lot=row,
        decision=row.decision,
        next_severity=records.severity,
        outlook=records.outlook,
        scheme=scheme_name(scheme),
        warnings=records.warnings,
    )


@view_of.register
def decision_view(result: LotDecision) -> View:
    lot = result.lot
    return View(
        title=f"Lot {lot.lot_number} of {result.scheme}",
        verdict=f"Lot {quoted(lot.lot_number)} is {lot.decision}ed: {lot.found:,} found in {lot.n:,}, and its plan "
        f"rejects on {lot.reject:,} or more.",
        tone="good" if lot.decision == "accept" else "bad",
        findings=[severity_verdict(result.next_severity), result.outlook],
    )
