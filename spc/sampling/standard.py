"""Single plans of MIL-STD-105E, and the decision on a lot."""

from dataclasses import dataclass

from qcore import InputError, Result, checks
from spc.sampling.attributes import AttributePlan
from spc.sampling.evaluation import PlanEvaluation, evaluate_plan
from spc.sampling.quality import LARGEST_LOT, whole_lot_warning
from spc.sampling.tables import LARGEST_PERCENT_AQL, SEVERITIES, checked_aql, checked_level, code_letter, table_plan


@dataclass(frozen=True, kw_only=True, eq=False)
class StandardPlan(Result):
    """`code_letter` is that of Table I and `plan_letter` the one that its arrow leads to. `n` is the table's sample,
    `table_n`, or the whole lot if that is smaller.

    Given the count `found`, `decision` is 'accept' or 'reject', and `restores_normal` says that it ends reduced
    inspection.
    """

    code_letter: str
    plan_letter: str
    n: int
    accept: int
    reject: int
    table_n: int
    inspect_all: bool
    lot: int
    aql_percent: float
    level: str
    severity: str
    counts_defects: bool
    found: int | None
    decision: str | None
    restores_normal: bool

    @property
    def plan(self) -> AttributePlan:
        return AttributePlan((self.n,), (self.accept,), (self.reject,))

    def evaluation(self) -> PlanEvaluation:
        """The plan's risks for this lot size: hypergeometric, or Poisson where defects are counted."""
        return evaluate_plan(self.plan, lot=self.lot, model="poisson" if self.counts_defects else None)


def standard_plan(
    lot: int,
    aql_percent: float,
    *,
    level: str = "II",
    severity: str = "normal",
    found: int | None = None,
    defects: bool = False,
) -> StandardPlan:
    """The MIL-STD-105E single plan for a lot and, given the count `found` in its sample, the decision.

    With `defects`, and always for an AQL above 10, the AQL is in defects per hundred units and defects are counted.

    >>> plan = standard_plan(1000, 1.0, found=3)
    >>> plan.code_letter, plan.n, plan.accept, plan.decision
    ('J', 80, 2, 'reject')
    """
    lot = checks.whole("lot", lot, least=2, most=LARGEST_LOT)
    aql, level = checked_aql(aql_percent), checked_level(level)
    letter = code_letter(lot, level)
    plan_letter, table_n, accept, reject = table_plan(letter, aql, checks.one_of("severity", severity, SEVERITIES))
    n, counts_defects = min(table_n, lot), defects or aql > LARGEST_PERCENT_AQL
    if found is not None:
        found = checks.whole("found", found, most=LARGEST_LOT)
        if found > n and not counts_defects:
            raise InputError(f"`found` is {found:,}, but the sample has only {n:,} items. Count each defective once.")
    return StandardPlan(
        code_letter=letter,
        plan_letter=plan_letter,
        n=n,
        accept=accept,
        reject=reject,
        table_n=table_n,
        inspect_all=table_n >= lot,
        lot=lot,
        aql_percent=aql,
        level=level,
        severity=severity,
        counts_defects=counts_defects,
        found=found,
        decision=None if found is None else ("reject" if found >= reject else "accept"),
        restores_normal=severity == "reduced" and found is not None and found > accept,
        warnings=(*aql_warning(aql), *whole_lot_warning(table_n, lot), *reduced_warning(severity == "reduced")),
    )


def aql_warning(aql: float) -> tuple[str, ...]:
    if aql <= LARGEST_PERCENT_AQL:
        return ()
    return (
        f"An AQL of {aql:g} means {aql:g} defects in every 100 items, and defects are counted, not defective items. "
        f"If you meant {aql / 100:g}%, give {aql / 100:g}.",
    )


def reduced_warning(reduced: bool) -> tuple[str, ...]:
    if not reduced:
        return ()
    return ("The reduced plans of ISO 2859-1 differ from those of MIL-STD-105E. Check which your contract names.",)
