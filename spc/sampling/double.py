"""The search for the double plan that samples least from good lots."""

import math
from dataclasses import dataclass, field

import numpy as np

from qcore.checks import Floats
from spc.sampling.attributes import AttributePlan
from spc.sampling.counts import CountLaw
from spc.sampling.quality import LARGEST_SAMPLE, RISK_SLACK, RiskPoints, least_whole

LARGEST_SINGLE_ACCEPT = 40
_GOOD, _BAD = 0, 1


@dataclass
class _Search:
    points: RiskPoints
    law: CountLaw
    ratio: int
    largest_count: int
    _tables: dict[int, tuple[Floats, Floats]] = field(default_factory=dict)

    def tables(self, first: int) -> tuple[Floats, Floats]:
        """P(first count <= d) by [quality, d], and P(first count <= d, both counts <= t) by [quality, d, t]."""
        if first not in self._tables:
            percents = np.array([self.points.aql_percent, self.points.rql_percent])
            counts = np.arange(self.largest_count + 1)
            opening = self.law.transition(percents, first, 0, np.arange(1), counts)[:, 0]
            closing = self.law.transition(percents, self.ratio * first, first, counts, counts)
            self._tables[first] = opening.cumsum(axis=1), (opening[:, :, None] * closing).cumsum(axis=1).cumsum(axis=2)
        return self._tables[first]

    def acceptance(self, quality: int, first: int, accept: int, reject: int, final: int) -> float:
        opening, both = self.tables(first)
        return opening[quality, accept] + both[quality, reject - 1, final] - both[quality, accept, final]

    def average_sample(self, plan: AttributePlan) -> float:
        opening = self.tables(plan.n[0])[0][_GOOD]
        return plan.n[0] + plan.n[1] * (opening[plan.reject[0] - 1] - opening[plan.accept[0]])

    def smallest(self, accept: int, final: int, largest_first: int) -> AttributePlan | None:
        """With these acceptance numbers, the least first sample and first rejection number that meet both risks."""
        first, reject = 1, accept + 2
        while (needed := self._first_for_consumer(first, largest_first, accept, reject, final)) is not None:
            first = needed
            lenient = self._reject_for_producer(first, accept, reject, final)
            if lenient is None:
                break
            if lenient == reject:
                return AttributePlan((first, self.ratio * first), (accept, final), (reject, final + 1))
            reject = lenient
        return None

    def _first_for_consumer(self, least: int, most: int, accept: int, reject: int, final: int) -> int | None:
        def protects(first: int) -> bool:
            return self.acceptance(_BAD, first, accept, reject, final) <= self.points.beta + RISK_SLACK

        return least_whole(protects, least, most) if most >= least and protects(most) else None

    def _reject_for_producer(self, first: int, accept: int, least: int, final: int) -> int | None:
        def protects(reject: int) -> bool:
            return 1 - self.acceptance(_GOOD, first, accept, reject, final) <= self.points.alpha + RISK_SLACK

        return least_whole(protects, least, final + 1)


def best_double_plan(points: RiskPoints, law: CountLaw, single: AttributePlan, ratio: int) -> AttributePlan | None:
    """The plan with the least average sample at the AQL, among those whose second sample is `ratio` times the first."""
    if single.accept[0] > LARGEST_SINGLE_ACCEPT:
        raise points.too_close(
            f"an acceptance number above {LARGEST_SINGLE_ACCEPT}, the limit for designing a double plan"
        )
    largest_count = (1 + ratio) * (single.accept[0] + 1)
    search = _Search(points, law, ratio, largest_count)
    largest_first = min(2 * single.n[0] + 2, (law.lot or LARGEST_SAMPLE) // (1 + ratio))
    best, least = None, math.inf
    for final in range(max(1, single.accept[0] - 1), largest_count + 1):
        for accept in range(min(final, single.accept[0] + 1)):
            plan = search.smallest(accept, final, int(min(largest_first, least)))
            if plan is not None and (average := search.average_sample(plan)) < least - RISK_SLACK:
                best, least = plan, average
    return best
