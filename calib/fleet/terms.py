"""What is asked of each family of a fleet, and what is on record for it."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace

import numpy as np

from calib.channel import Goal, Service
from calib.channel.service import Policy, check_policy
from calib.history import History
from calib.history.labels import Codes
from calib.history.spells import Spells
from qcore import InputError
from qcore.checks import whole
from qcore.words import listed, quoted

MOST_FAMILIES = 20_000
LIGHTEST, HEAVIEST = 1e-6, 1e6


@dataclass(frozen=True, kw_only=True)
class FamilyTerms:
    """What differs for one family. Anything left as None is as for the fleet, or is read from the history.

    weight       how much an instrument's readiness counts when verifications are scarce; 1 by default
    instruments  how many are in service; needed for a family that the history lacks
    current      the interval in use today, in hours
    """

    weight: float | None = None
    instruments: int | None = None
    current: float | None = None
    min_readiness: float | None = None
    min_reliability: float | None = None
    max_interval: float | None = None
    service: Service | None = None
    policy: Policy | None = None

    def __post_init__(self) -> None:
        if self.weight is not None and not LIGHTEST <= self.weight <= HEAVIEST:
            raise InputError(f"`weight` must lie between {LIGHTEST:g} and {HEAVIEST:g}; got {self.weight:g}.")
        if self.instruments is not None:
            whole("instruments", self.instruments, most=10**9)
        if self.policy is not None:
            check_policy(self.policy)
        _goal_of(self)

    def over(self, others: "FamilyTerms") -> "FamilyTerms":
        """These terms, with their gaps filled from the others."""
        own = {field.name: getattr(self, field.name) for field in fields(self)}
        return replace(others, **{name: value for name, value in own.items() if value is not None})


@dataclass(frozen=True, kw_only=True, eq=False)
class Family:
    """A family with every term settled. `spells` are its own, under its own policy."""

    name: str
    instruments: int
    weight: float
    service: Service
    policy: Policy
    goal: Goal
    spells: Spells


def settle_families(
    history: History, service: Service, policy: Policy, fleet: FamilyTerms, terms: Mapping[str, FamilyTerms]
) -> list[Family]:
    """The history's families in its order, then those that only `terms` names."""
    names, own = _match(history, terms)
    if len(names) > MOST_FAMILIES:
        raise InputError(
            f"There are {len(names):,} families, and a plan takes at most {MOST_FAMILIES:,}. Group like instruments."
        )
    spells = {name: Spells.of(history, name) for name in {policy, *(item.policy or policy for item in own.values())}}
    positions = _by_family(spells[policy].family, len(names))
    counts = np.bincount(history.family[history.first], minlength=len(names))
    latest = np.flatnonzero(history.latest_gaps)
    gaps = [history.gap_hours[latest[rows]] for rows in _by_family(history.family[latest], len(names))]
    families = []
    for code, name in enumerate(names):
        recorded = FamilyTerms(current=float(np.median(gaps[code])) if len(gaps[code]) else None)
        settled = own.get(code, FamilyTerms()).over(fleet).over(recorded)
        families.append(
            Family(
                name=name,
                instruments=int(counts[code] if settled.instruments is None else settled.instruments),
                weight=settled.weight or 1.0,
                service=settled.service or service,
                policy=settled.policy or policy,
                goal=_goal_of(settled),
                spells=spells[settled.policy or policy].take(positions[code]),
            )
        )
    return families


def _goal_of(terms: FamilyTerms) -> Goal:
    return Goal(
        current=terms.current,
        min_readiness=terms.min_readiness,
        min_reliability=terms.min_reliability,
        max_interval=terms.max_interval,
    )


def _match(history: History, terms: Mapping[str, FamilyTerms]) -> tuple[list[str], dict[int, FamilyTerms]]:
    names, own = list(history.families), {}
    codes = {name.casefold(): code for code, name in enumerate(names)}
    for given, item in terms.items():
        name = " ".join(given.split())
        if name.casefold() not in codes:
            if item.instruments is None:
                raise InputError(
                    f"The history has no family {quoted(name)}. It has {listed(map(quoted, history.families))}. "
                    "To plan a family with no records, give its number of instruments."
                )
            codes[name.casefold()] = len(names)
            names.append(name)
        if codes[name.casefold()] in own:
            raise InputError(f"The family {quoted(name)} is given terms twice.")
        own[codes[name.casefold()]] = item
    return names, own


def _by_family(family: Codes, families: int) -> list[Codes]:
    order = np.argsort(family, kind="stable")
    return np.split(order, np.cumsum(np.bincount(family, minlength=families))[:-1])
