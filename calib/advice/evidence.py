"""How much a history can say, and what it shows without any law."""

from dataclasses import dataclass

import numpy as np

from calib.history.spells import Spells
from qcore.checks import Floats
from qcore.words import plural

FEW_RECORDS, FEW_FAILURES = 20, 4
# The standard deviation of log age below which the gaps count as one length.
ALIKE = 0.1
MOST_GROUPS = 8
NORMAL_95 = 1.6448536269514722


@dataclass(frozen=True, kw_only=True, eq=False)
class Observed:
    """The share still in tolerance in groups of like age, with 90% limits."""

    ages: Floats
    shares: Floats
    lower: Floats
    upper: Floats
    counts: Floats


def thin_evidence(spells: Spells) -> list[str]:
    """Why advice from these spells rests mostly on the prior, if it does."""
    records, failures = len(spells), int(spells.failed.sum())
    if records == 0:
        return ["no instrument has been verified twice"]
    reasons = []
    if failures == 0:
        reasons.append("no failure is on record")
    elif failures == records:
        reasons.append("no pass is on record")
    elif failures < FEW_FAILURES:
        reasons.append(f"there {'is' if failures == 1 else 'are'} only {plural(failures, 'failure')}")
    if records < FEW_RECORDS:
        reasons.append(f"there {'is' if records == 1 else 'are'} only {plural(records, 'usable record')}")
    elif np.log(spells.end).std() < ALIKE:
        reasons.append("the gaps are all about one length, which says nothing of how failures grow with time")
    return reasons


def observe(spells: Spells) -> Observed:
    groups = int(np.clip(np.sqrt(len(spells)) / 3, 1, MOST_GROUPS))
    edges = np.unique(spells.end)
    if len(edges) > groups:
        edges = np.unique(np.quantile(spells.end, np.linspace(0, 1, groups + 1)[1:], method="lower"))
    ages, shares, counts = _pass_rates(spells, edges) if spells.renewed else _life_table(spells, edges)
    # Wilson's limits, which stay sensible when every record passes.
    weight = NORMAL_95**2 / counts
    center = (shares + weight / 2) / (1 + weight)
    half = np.sqrt(weight * shares * (1 - shares) + weight**2 / 4) / (1 + weight)
    return Observed(ages=ages, shares=shares, lower=center - half, upper=center + half, counts=counts)


def _pass_rates(spells: Spells, edges: Floats) -> tuple[Floats, Floats, Floats]:
    group = np.searchsorted(edges, spells.end)
    counts = np.bincount(group).astype(float)
    return np.bincount(group, spells.end) / counts, 1 - np.bincount(group, spells.failed) / counts, counts


def _life_table(spells: Spells, edges: Floats) -> tuple[Floats, Floats, Floats]:
    """Turnbull's self-consistent estimate, with an even density between the edges; Peto's effective counts."""
    lower, upper = spells.lives
    limits, repeats = np.unique(lower + 1j * np.minimum(upper, 1e300), return_counts=True)
    starts = np.append(0.0, edges[:-1])
    inside = np.minimum(limits.imag[:, None], edges) - np.maximum(limits.real[:, None], starts)
    overlap = np.column_stack([np.maximum(inside, 0.0) / (edges - starts), limits.imag > edges[-1]])
    mass = np.full(overlap.shape[1], 1 / overlap.shape[1])
    for _ in range(200):
        mass *= (repeats / (overlap @ mass)) @ overlap / repeats.sum()
    shares = np.clip(1 - np.cumsum(mass[:-1]), 0.0, 1.0)
    followed = np.array([(lower >= edge).sum() for edge in edges])
    return edges, shares, np.clip(np.round(followed / np.maximum(shares, 1e-9)), 1, len(lower))
