"""The register as the interval analyses take it."""

import datetime as dt
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from math import nan
from operator import attrgetter
from typing import Any, cast

import numpy as np

from calib.channel import Service
from calib.channel.service import Policy
from calib.history import History
from calib.history.records import NO_FAMILY
from qcore import InputError
from qcore.store import Store, history
from qcore.store.history import HistoryRecord
from qcore.store.rows import in_bulk
from qcore.store.schema import Family, Instrument
from qcore.words import plural, quoted


@dataclass(frozen=True)
class Fleet:
    """Either the plant's own families or the demo's, so that simulated records never steer real advice.

    Instruments without a family stand in one that is not stored. `in_service` counts those that follow their
    family's interval, and `own_interval` those that do not.
    """

    families: dict[str, Family]
    in_service: Counter[str]
    own_interval: Counter[str]
    records: Sequence[HistoryRecord]
    demo_left_out: bool

    def history(self, names: Collection[str]) -> History:
        """The verifications of these families. One with no verdict only starts the clock again."""
        rows: list[tuple[Any, ...]] = []
        for code, records in groupby(self.records, attrgetter("instrument")):
            own = list(records)
            if (family := own[0].family or NO_FAMILY) in names:
                rows += _instrument_rows(code, own, self.families[family])
        if not rows:
            raise InputError("The register has no verifications to learn from. Import a history, or record some.")
        codes, families, dates, failed, adjusted = zip(*rows, strict=True)
        whole = History.of(codes, np.array(dates, "datetime64[D]"), failed, family=families, adjusted=adjusted)
        blank = int((~whole.judged).sum())
        doubt = f"With no as-found result, and used only to start the clock: {plural(blank, 'verification')}."
        return replace(whole, warnings=(*whole.warnings, *[doubt] * bool(blank)))


@in_bulk()
def read_fleet(store: Store, *, demo: bool | None = None) -> Fleet:
    """By default the plant's own instruments, or the demo's while there are no others."""
    today = dt.date.today()
    with store.reading():
        stored, instruments = store.all(Family), store.all(Instrument)
        records = history.export(store, parts=False)
    names = {family.id: family.name for family in stored if family.id is not None}
    simulated = {family.id for family in stored if family.demo}
    is_demo = {item.code: item.demo or item.family_id in simulated for item in instruments}
    demo = bool(is_demo) and all(is_demo.values()) if demo is None else demo
    serving = [item for item in instruments if is_demo[item.code] == demo and item.status == "in-service"]
    counts = [
        Counter(names.get(item.family_id or 0, NO_FAMILY) for item in serving if bool(item.interval_hours) == own)
        for own in (False, True)
    ]
    families = {NO_FAMILY: Family(name=NO_FAMILY)} if counts[0][NO_FAMILY] else {}
    families |= {family.name: family for family in stored if family.demo == demo}
    kept = [record for record in records if is_demo[record.instrument] == demo and record.date <= today]
    return Fleet(families, counts[0], counts[1], kept, not demo and any(is_demo.values()))


def has_times(family: Family) -> bool:
    return family.verify_hours is not None and family.restore_hours is not None


def service_of(family: Family, usual: Service | None = None) -> Service:
    """A family with both of its times has its whole service in the register. Another fills its gaps from `usual`."""
    own = {"verify": family.verify_hours, "restore": family.restore_hours, "recheck": family.recheck_hours}
    given = {name: hours for name, hours in own.items() if hours is not None}
    try:
        if has_times(family):
            return Service(**given, alpha=family.alpha, beta=family.beta)
        if usual is not None:
            return replace(usual, **given, alpha=family.alpha or usual.alpha, beta=family.beta or usual.beta)
    except InputError as error:
        raise InputError(f"The family {quoted(family.name)}: {error.message}") from None
    raise InputError(
        f"The family {quoted(family.name)} does not say how long a verification and a repair take, and the advice "
        "depends on both. Give the family `verify` and `restore`, under “Change its details” or with "
        "gaugewise register family change."
    )


def policy_of(family: Family, usual: Policy = "renew") -> Policy:
    return cast(Policy, family.policy) if has_times(family) or family.policy != "renew" else usual


def _instrument_rows(code: str, records: list[HistoryRecord], family: Family) -> list[tuple[Any, ...]]:
    """A row a day. A history takes no blank result after the first, so the instrument goes on under a new name."""
    rows: list[tuple[Any, ...]] = []
    name = code
    for date, same_day in groupby(records, attrgetter("date")):
        found, adjusted = set(), False
        for record in same_day:
            found.add(record.as_found)
            adjusted |= bool(record.adjusted)
        failed = 1.0 if "fail" in found else 0.0 if "pass" in found else nan
        if rows and found == {"unknown"}:
            if family.policy == "keep-age" and not adjusted:
                continue
            name = f"{code} since {date}"
        rows.append((name, family.name, date, failed, adjusted))
    return rows
