"""Single, double and multiple plans by attributes: what they are, how they perform and what they decide."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

import numpy as np

from qcore import InputError, Result, checks
from qcore.checks import Floats
from qcore.results import DETAIL
from qcore.words import plural
from spc.sampling.counts import CountLaw, Counts
from spc.sampling.curves import Curves
from spc.sampling.quality import LARGEST_ACCEPT, LARGEST_SAMPLE, checked_lot, whole_lot_warning

MOST_STAGES = 20
LARGEST_STAGED_REJECT = 200
NO_ACCEPTANCE = -1


@dataclass(frozen=True)
class AttributePlan:
    """The items to take at each stage, with cumulative acceptance and rejection numbers. See `attribute_plan`."""

    n: tuple[int, ...]
    accept: tuple[int, ...]
    reject: tuple[int, ...]

    def __str__(self) -> str:
        def joined(numbers: Iterable[int]) -> str:
            return ",".join("#" if value == NO_ACCEPTANCE else str(value) for value in numbers)

        text = f"n={joined(self.n)} Ac={joined(self.accept)}"
        return text if self.reject == (self.accept[0] + 1,) else f"{text} Re={joined(self.reject)}"

    def sizes(self, lot: int | None) -> list[int]:
        """The items taken at each stage, when the lot may run out."""
        drawn = [total if lot is None else min(total, lot) for total in accumulate(self.n, initial=0)]
        return [after - before for before, after in pairwise(drawn)]

    def warnings(self, lot: int | None) -> tuple[str, ...]:
        notes = whole_lot_warning(sum(self.n), lot)
        if notes and len(self.n) > 1:
            notes = (f"The stages add up to {sum(self.n):,} items, so they stop when all {lot:,} have been inspected.",)
        if self.reject[-1] > self.accept[-1] + 1:
            notes += (
                f"A final count above {self.accept[-1]} and below {self.reject[-1]} is taken to accept the lot, "
                "as under reduced inspection.",
            )
        return notes

    def curves(self, percents: Floats, law: CountLaw) -> Curves:
        """Exact curves. Each sample that is begun is inspected in full."""
        acceptance, outgoing, accepted_items, sampled = np.zeros((4, len(percents)))
        for stage in walk(self, percents, law):
            passing = stage.accepted.sum(axis=1)
            acceptance += passing
            outgoing += (stage.accepted * law.left_unseen(percents, stage.drawn, stage.accepted_counts)).sum(axis=1)
            accepted_items += passing * stage.drawn
            sampled += stage.size * stage.reached.sum(axis=1)
        acceptance = np.clip(acceptance, 0, 1)
        return Curves(
            percent=law.attainable(percents),
            acceptance=acceptance,
            aoq_percent=outgoing,
            ati=None if law.lot is None else accepted_items + law.lot * (1 - acceptance),
            asn=sampled,
        )


@dataclass(frozen=True, eq=False)
class Stage:
    """The chances, by [quality, count so far], of coming to a stage and of being accepted at its end."""

    size: int
    drawn: int
    reject: int
    reached_counts: Counts
    reached: Floats
    accepted_counts: Counts
    accepted: Floats


def walk(plan: AttributePlan, percents: Floats, law: CountLaw) -> Iterator[Stage]:
    """Carry the law of the count through the stages, dropping the lots that have been decided."""
    found, reached, drawn = np.arange(1), np.ones((len(percents), 1)), 0
    accepts = (*plan.accept[:-1], plan.reject[-1] - 1)
    for size, accept, reject in zip(plan.sizes(law.lot), accepts, plan.reject, strict=True):
        if not len(found):
            return
        totals = np.arange(found[0], reject)
        chances = np.einsum("qf,qft->qt", reached, law.transition(percents, size, drawn, found, totals))
        drawn += size
        passes = totals <= accept
        yield Stage(size, drawn, reject, found, reached, totals[passes], chances[:, passes])
        found, reached = totals[~passes], chances[:, ~passes]


def attribute_plan(
    n: int | Sequence[int], accept: int | Sequence[int], reject: int | Sequence[int] | None = None
) -> AttributePlan:
    """A checked plan. `n` is per stage; `accept` and `reject` count all the defectives found so far.

    An acceptance number of -1 marks a stage that cannot accept. Without `reject`, every stage rejects on one more
    than the last acceptance number.

    >>> print(attribute_plan([50, 100], [1, 3]))
    n=50,100 Ac=1,3 Re=4,4
    """
    sizes = _whole_numbers("n", n, 1, LARGEST_SAMPLE)
    most = LARGEST_ACCEPT if len(sizes) == 1 else LARGEST_STAGED_REJECT - 1
    accepts = _whole_numbers("accept", accept, NO_ACCEPTANCE, most)
    rejects = (accepts[-1] + 1,) * len(sizes) if reject is None else _whole_numbers("reject", reject, 1, most + 1)
    for name, numbers in (("accept", accepts), ("reject", rejects)):
        if len(numbers) != len(sizes):
            raise InputError(
                f"`n` has {plural(len(sizes), 'stage')} but `{name}` has {plural(len(numbers), 'number')}. "
                "Give one number for each stage."
            )
        if any(later < earlier for earlier, later in pairwise(numbers)):
            raise InputError(f"`{name}` counts all the defectives found so far, so it cannot fall from stage to stage.")
    _check_stages(accepts, rejects)
    return AttributePlan(sizes, accepts, rejects)


def _whole_numbers(name: str, values: int | Sequence[int], least: int, most: int) -> tuple[int, ...]:
    numbers = np.atleast_1d(values).tolist()
    if not 1 <= len(numbers) <= MOST_STAGES:
        raise InputError(f"`{name}` takes one number a stage, for 1 to {MOST_STAGES} stages; got {len(numbers):,}.")
    return tuple(checks.whole(name, value, least=least, most=most) for value in numbers)


def _check_stages(accepts: tuple[int, ...], rejects: tuple[int, ...]) -> None:
    if accepts[-1] == NO_ACCEPTANCE:
        raise InputError("The last stage must be able to accept: its `accept` number must be 0 or more.")
    for stage, (accept, reject) in enumerate(zip(accepts, rejects, strict=True), start=1):
        if reject <= accept:
            raise InputError(f"`reject` must be above `accept`; stage {stage} has {reject} and {accept}.")
        if reject == accept + 1 and stage < len(accepts):
            raise InputError(
                f"Stage {stage} decides every lot (accept on {accept}, reject on {reject}), so the next is never "
                f"reached. Raise its `reject` number to at least {accept + 2}, or drop the later stages."
            )


@dataclass(frozen=True, kw_only=True, eq=False)
class Sentence(Result):
    """`decision` is 'accept', 'reject' or 'continue', in which case `next_n` more items are to be drawn."""

    decision: str
    stage: int
    inspected: int
    found: int
    accept: int
    reject: int
    next_n: int | None
    plan: AttributePlan = field(metadata=DETAIL)


def sentence_lot(
    plan: AttributePlan, found: int | Sequence[int], *, lot: int | None = None, defects: bool = False
) -> Sentence:
    """Decide a lot from the defectives found in each sample so far; with `defects`, an item may count many times.

    >>> sentence_lot(attribute_plan([50, 100], [1, 3]), [2]).next_n
    100
    """
    counts = _whole_numbers("found", found, 0, LARGEST_SAMPLE)
    sizes = plan.sizes(checked_lot(lot))
    for stage, count in enumerate(counts):
        if count > sizes[stage] and not defects:
            raise InputError(f"`found` has {count:,} defectives in a sample of only {sizes[stage]:,} items.")
        total = sum(counts[: stage + 1])
        judged = stage if any(sizes[stage + 1 :]) or total <= plan.accept[stage] else len(sizes) - 1
        decision = "reject" if total >= plan.reject[stage] else _accept_or_continue(plan, judged, total)
        if decision != "continue" and stage + 1 < len(counts):
            raise InputError(
                f"Sample {stage + 1} already decides the lot ({decision}), but `found` has {len(counts)} counts. "
                "Give one count for each sample that the plan called for."
            )
    shown = stage if decision == "reject" else judged
    return Sentence(
        decision=decision,
        stage=stage + 1,
        inspected=sum(sizes[: stage + 1]),
        found=total,
        accept=plan.accept[shown],
        reject=plan.reject[shown],
        next_n=sizes[stage + 1] if decision == "continue" else None,
        plan=plan,
        warnings=plan.warnings(lot),
    )


def _accept_or_continue(plan: AttributePlan, stage: int, total: int) -> str:
    return "accept" if total <= plan.accept[stage] or stage == len(plan.n) - 1 else "continue"
