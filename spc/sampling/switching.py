"""The switching rules of MIL-STD-105E."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from numpy.typing import ArrayLike

from qcore import InputError, Result, checks
from qcore.words import listed, plural
from spc.sampling.records import counts_per_lot
from spc.sampling.standard import aql_warning, reduced_warning, standard_plan
from spc.sampling.tables import SEVERITIES, checked_aql, checked_level

DISCONTINUED = "discontinued"
TIGHTENING_WINDOW = 5
ACCEPTED_TO_RELAX = 5
REJECTED_TO_STOP = 5
ACCEPTED_TO_REDUCE = 10
REDUCED_CONDITIONS = (
    "the defectives in those lots are within the limit number of the standard's Table VIII, production is steady, "
    "and the responsible authority agrees"
)


@dataclass(frozen=True)
class SwitchingState:
    """Where a series of lots stands. The counts begin again at every switch, and `reason` says why it was made."""

    severity: str = "normal"
    accepted_in_a_row: int = 0
    rejected: int = 0
    reason: str = ""

    @property
    def may_reduce(self) -> bool:
        return self.severity == "normal" and self.accepted_in_a_row >= ACCEPTED_TO_REDUCE

    def after(self, accepted: bool, *, above_accept: bool = False) -> "SwitchingState":
        """The state after one more lot. `above_accept` marks a count between Ac and Re."""
        if self.severity == DISCONTINUED:
            return self
        if self.severity == "reduced" and (above_accept or not accepted):
            cause = "a count between Ac and Re" if accepted else "a rejected lot"
            return SwitchingState("normal", reason=f"{cause} under reduced inspection")
        if accepted:
            if self.severity == "tightened" and self.accepted_in_a_row + 1 == ACCEPTED_TO_RELAX:
                return SwitchingState("normal", reason=f"{ACCEPTED_TO_RELAX} lots accepted in a row")
            return SwitchingState(self.severity, self.accepted_in_a_row + 1, self.rejected, self.reason)
        if self.one_rejection_tightens:
            return SwitchingState("tightened", reason=f"2 of {self.accepted_in_a_row + 2} successive lots rejected")
        if self.severity == "tightened" and self.rejected + 1 == REJECTED_TO_STOP:
            return SwitchingState(DISCONTINUED, reason=f"{REJECTED_TO_STOP} lots rejected under tightened inspection")
        return replace(self, accepted_in_a_row=0, rejected=self.rejected + 1)

    @property
    def one_rejection_tightens(self) -> bool:
        return self.severity == "normal" and self.rejected > 0 and self.accepted_in_a_row + 2 <= TIGHTENING_WINDOW

    def reduced(self) -> "SwitchingState":
        """Reduced inspection, once someone has confirmed the standard's other conditions."""
        if not self.may_reduce:
            raise InputError(
                f"Reduced inspection needs {ACCEPTED_TO_REDUCE} lots accepted in a row under normal inspection. "
                f"Inspection is {self.severity}, with {self.accepted_in_a_row} in a row."
            )
        return SwitchingState(
            "reduced", reason=f"{self.accepted_in_a_row} lots accepted in a row, conditions confirmed"
        )

    def restored(self) -> "SwitchingState":
        """Normal inspection again by decision, as when production becomes irregular."""
        if self.severity != "reduced":
            raise InputError(f"Only reduced inspection returns to normal by decision; inspection is {self.severity}.")
        return SwitchingState("normal", reason="reduced inspection ended by decision")

    def resumed(self) -> "SwitchingState":
        """Inspection taken up again after corrective action, which starts tightened."""
        if self.severity != DISCONTINUED:
            raise InputError(f"There is nothing to resume: inspection is {self.severity}, not discontinued.")
        return SwitchingState("tightened", reason="resumed after corrective action")

    def outlook(self) -> str:
        """What would bring the next switch."""
        run = self.accepted_in_a_row
        if self.severity == DISCONTINUED:
            return "Accept no more lots until the supplier has corrected the cause; then resume, tightened."
        if self.severity == "reduced":
            return "A rejected lot, a count between Ac and Re, or irregular production brings back normal inspection."
        if self.severity == "tightened":
            return (
                f"{plural(ACCEPTED_TO_RELAX - run, 'more lot')} accepted in a row would bring back normal inspection; "
                f"{plural(REJECTED_TO_STOP - self.rejected, 'more rejection')} would stop acceptance."
            )
        if self.may_reduce:
            return f"{run:,} lots have been accepted in a row. Inspection may be reduced if {REDUCED_CONDITIONS}."
        if self.one_rejection_tightens:
            left = TIGHTENING_WINDOW - 1 - run
            return f"A rejection in the next {'lot' if left == 1 else f'{left} lots'} would tighten inspection."
        return f"{plural(ACCEPTED_TO_REDUCE - run, 'more lot')} accepted in a row would allow reduced inspection."


@dataclass(frozen=True)
class SwitchedLot:
    """One lot with the plan that the rules gave it. `switch` is the reason, if the severity changes after it."""

    name: str
    lot: int
    severity: str
    n: int
    accept: int
    reject: int
    found: int
    decision: str
    next_severity: str
    switch: str


@dataclass(frozen=True, kw_only=True, eq=False)
class SwitchingHistory(Result):
    """`severity` is that for the next lot: 'normal', 'tightened', 'reduced' or 'discontinued'."""

    severity: str
    may_reduce: bool
    outlook: str
    rejected_lots: int
    aql_percent: float
    level: str
    lots: tuple[SwitchedLot, ...]


def run_switching(
    found: ArrayLike,
    *,
    lot: ArrayLike,
    aql_percent: float,
    level: str = "II",
    start: str = "normal",
    allow_reduced: bool = False,
    n: ArrayLike | None = None,
    names: Sequence[str] | None = None,
    defects: bool = False,
) -> SwitchingHistory:
    """Run the switching rules over lots in the order of their first inspection; leave out resubmitted lots.

    `allow_reduced` confirms the standard's other conditions for reduced inspection. Give the samples really taken
    as `n` to have them checked against the plans.

    >>> run_switching([0, 3, 1, 4], lot=1000, aql_percent=1.0).severity
    'tightened'
    """
    counts = counts_per_lot("found", found).tolist()
    sizes = counts_per_lot("lot", lot, least=2, lots=len(counts)).tolist()
    checks.same_length(found=counts, names=names)
    aql, level = checked_aql(aql_percent), checked_level(level)
    state, lots = SwitchingState(checks.one_of("start", start, SEVERITIES)), []
    for index, (size, count) in enumerate(zip(sizes, counts, strict=True)):
        state = state.resumed() if state.severity == DISCONTINUED else state
        try:
            plan = standard_plan(size, aql, level=level, severity=state.severity, found=count, defects=defects)
        except InputError as error:
            raise InputError(error.message, index=index) from None
        state = state.after(plan.decision == "accept", above_accept=count > plan.accept)
        state = state.reduced() if allow_reduced and state.may_reduce else state
        name = str(index + 1) if names is None else str(names[index])
        switch = state.reason if state.severity != plan.severity else ""
        numbers = (plan.n, plan.accept, plan.reject, count)
        lots.append(SwitchedLot(name, size, plan.severity, *numbers, str(plan.decision), state.severity, switch))
    return SwitchingHistory(
        severity=state.severity,
        may_reduce=state.may_reduce,
        outlook=state.outlook(),
        rejected_lots=sum(lot.decision == "reject" for lot in lots),
        aql_percent=aql,
        level=level,
        lots=tuple(lots),
        warnings=(*aql_warning(aql), *_doubts(lots, n)),
    )


def _doubts(lots: list[SwitchedLot], n: ArrayLike | None) -> list[str]:
    notes = list(reduced_warning(any("reduced" in (lot.severity, lot.next_severity) for lot in lots)))
    if stops := [lot.name for lot in lots[:-1] if lot.next_severity == DISCONTINUED]:
        notes.append(
            f"Acceptance should have stopped after lot {listed(stops, most=5)}. The later lots are judged as if it had "
            "resumed, tightened, after corrective action."
        )
    if n is not None:
        taken = counts_per_lot("n", n, least=1, lots=len(lots))
        odd = [f"{lot.name} ({size:,} for {lot.n:,})" for lot, size in zip(lots, taken, strict=True) if size != lot.n]
        if odd:
            notes.append(
                f"The sample was not the one that the rules call for in {plural(len(odd), 'lot')}: "
                f"{listed(odd, most=5)}. Their decisions, and the switches after them, may be wrong. "
                "Check `aql`, `level` and `allow_reduced`."
            )
    return notes
