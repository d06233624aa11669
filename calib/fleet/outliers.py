"""Instruments that fail far more often than the rest of their family."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from calib.history.spells import Spells
from calib.life import Law

FEWEST_FAILURES = 3
LEAST_RATIO = 2.0
FALSE_DISCOVERIES = 0.1


@dataclass(frozen=True, kw_only=True)
class BadActor:
    """`expected_failures` is what the rest of the family would have had over the same gaps."""

    instrument: str
    family: str
    records: int
    failures: int
    expected_failures: float
    p_value: float


def find_bad_actors(families: Sequence[tuple[str, Spells, Law]], instruments: Sequence[str]) -> tuple[BadActor, ...]:
    """The least likely first. Of those named, at most one in ten is expected to be chance (Benjamini and Hochberg)."""
    suspects: list[BadActor] = []
    tested = 0
    for name, spells, law in families:
        codes, member = np.unique(spells.instrument, return_inverse=True)
        if len(codes) > 1:
            tested += int((np.bincount(member) >= FEWEST_FAILURES).sum())
            suspects.extend(_suspects(name, spells, law, member, [instruments[code] for code in codes]))
    suspects.sort(key=lambda suspect: suspect.p_value)
    ranks = (rank for rank, suspect in enumerate(suspects, 1) if suspect.p_value <= FALSE_DISCOVERIES * rank / tested)
    return tuple(suspects[: max(ranks, default=0)])


def _suspects(family: str, spells: Spells, law: Law, member: np.ndarray, names: list[str]) -> list[BadActor]:
    """The law only weighs long gaps against short ones. The rate is that of the family's other instruments."""
    chances = -np.expm1(
        np.maximum(law.log_survival(spells.end), -700) - np.maximum(law.log_survival(spells.start), -699)
    )
    records, failures = np.bincount(member), np.bincount(member, spells.failed)
    exposure = np.bincount(member, np.maximum(chances, 1e-12))
    other_failures, other_records = failures.sum() - failures, records.sum() - records
    ratio = (exposure / records) / (np.maximum(exposure.sum() - exposure, 1e-12) / other_records)
    rate = np.minimum(ratio * (other_failures + 1) / (other_records + 2), 1.0)
    return [
        BadActor(
            instrument=names[i],
            family=family,
            records=int(records[i]),
            failures=int(failures[i]),
            expected_failures=float(rate[i] * records[i]),
            p_value=_chance_of_at_least(failures[i], records[i], rate[i], other_failures[i] + 1),
        )
        for i in np.flatnonzero((failures >= FEWEST_FAILURES) & (failures >= LEAST_RATIO * rate * records))
    ]


def _chance_of_at_least(failures: float, records: int, rate: float, evidence: float) -> float:
    """Beta-binomial, since the rate is itself estimated, from `evidence` failures."""
    counts = np.arange(failures, records + 1)
    a, b = evidence, evidence * (1 - rate) / rate
    ways = -np.log(records + 1) - special.betaln(counts + 1, records - counts + 1)
    return float(np.exp(ways + special.betaln(counts + a, records - counts + b) - special.betaln(a, b)).sum())
