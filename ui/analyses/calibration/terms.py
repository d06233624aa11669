"""A family's own terms as one line of text: "Torque wrenches: weight=3, max_interval=12mo"."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Literal

from calib.channel import Service
from calib.fleet import FamilyTerms
from qcore import InputError
from qcore.words import listed, quoted
from ui.analyses.calibration.service import LimitOptions
from ui.options import Count, Duration, Fraction, Number, option

EXAMPLE = "Torque wrenches: weight=3, max_interval=12mo"
OF_SERVICE = ("verify", "restore", "recheck", "alpha", "beta")

# A comma parts two terms only before a name, so that 2,5 can be a number.
_BETWEEN_TERMS = re.compile(r"[,;\s]+(?=[a-z_-]+\s*=)")


class TermOptions(LimitOptions):
    weight: Number | None = option("Weight", "How much its readiness counts under a budget; 1 is ordinary.", None)
    instruments: Count | None = option("Instruments", "How many are in service, if not all those on record.", None)
    current: Duration | None = option("Interval in use", "Today's interval, if not the usual gap on record.", None)
    verify: Duration | None = option("Verification takes", "If it differs from the rest of the fleet.", None)
    restore: Duration | None = option("Repair takes", "If it differs from the rest of the fleet.", None)
    recheck: Duration | None = option("Recheck takes", "If it differs from the rest of the fleet.", None)
    alpha: Fraction | None = option("Alpha", "The chance of rejecting a fit instrument of this family.", None)
    beta: Fraction | None = option("Beta", "The chance of passing an unfit instrument of this family.", None)
    policy: Literal["renew", "keep-age"] | None = option("Policy", "Whether a pass starts a fresh life.", None)


def read_terms(lines: Iterable[str], service: Service, *, recheck_follows: bool) -> dict[str, FamilyTerms]:
    """`recheck_follows` says that a recheck takes as long as the family's own verification."""
    terms = {}
    for family, entries in split_terms(lines).items():
        try:
            given = TermOptions.read(entries).model_dump(exclude_none=True)
            own = {name: given.pop(name) for name in OF_SERVICE if name in given}
            if recheck_follows and "verify" in own:
                own.setdefault("recheck", own["verify"])
            terms[family] = FamilyTerms(**given, service=replace(service, **own))
        except InputError as error:
            raise InputError(f"`terms` for {quoted(family)}: {error.message.replace('`', '')}") from None
    return terms


def split_terms(lines: Iterable[str]) -> dict[str, dict[str, str]]:
    """Each family's terms as typed. A family may have several lines."""
    families: dict[str, dict[str, str]] = {}
    for line in filter(str.strip, lines):
        family, _, rest = line.rpartition(":")
        if not family.strip() or "=" not in rest:
            raise InputError(f"`terms` takes a family, a colon and its terms, as in “{EXAMPLE}”; got {quoted(line)}.")
        entries = families.setdefault(" ".join(family.split()), {})
        for term in _BETWEEN_TERMS.split(rest.lower().strip(" ,;")):
            name, _, value = (part.strip() for part in term.partition("="))
            name = name.replace("-", "_")
            if name not in TermOptions.model_fields or name in entries:
                known = listed(TermOptions.model_fields)
                raise InputError(f"`terms` cannot take {quoted(term)}. A family takes each of these once: {known}.")
            entries[name] = value
    return families


def join_terms(families: Mapping[str, Mapping[str, str]]) -> list[str]:
    lines = {
        family: ", ".join(f"{name}={value.strip()}" for name, value in entries.items() if value.strip())
        for family, entries in families.items()
    }
    return [f"{family}: {line}" for family, line in lines.items() if line]
