"""Freezing and revising the limits of a monitored characteristic."""

from dataclasses import dataclass, field, replace
from typing import Any

from qcore import InputError, Result
from qcore.results import DETAIL
from qcore.store import Actor, Store, monitoring
from qcore.store.monitoring import Status
from qcore.store.schema import Characteristic
from qcore.store.schema import Limits as StoredLimits
from qcore.store.subgroups import NewSubgroup
from qcore.words import plural
from spc.charts import ControlChart, Limits
from spc.charts.kinds import KINDS
from ui.analyses.process.chart import chosen_rules, parse_exclusions
from ui.analyses.process.wording import points_text
from ui.plant.processes.charts import Numbered, chart_of, stored_from
from ui.plant.processes.editing import judge_again
from ui.plant.processes.entries import usual_size
from ui.plant.processes.forms import Freezing


@dataclass(frozen=True, kw_only=True, eq=False)
class ProposedLimits(Result):
    """A version of the limits. `basis` says where they came from; `chart` shows the baseline, if there is one."""

    characteristic: str
    version: int
    frozen: bool = False
    center: float
    sigma: float
    rules: str
    settings: dict[str, Any]
    first_subgroup: int
    basis: dict[str, Any]
    chart: ControlChart | None = field(metadata=DETAIL)
    typical: ControlChart = field(metadata=DETAIL)


def propose_limits(store: Store, status: Status, asked: Freezing) -> ProposedLimits:
    """The first version also judges the subgroups stored after its baseline. A revision judges only new ones."""
    characteristic, current = status.characteristic, status.limits
    options = {"rules": _rules(asked, current), **_settings(characteristic, asked, current)}
    source = _source(asked)
    basis: dict[str, Any] = {"source": source}
    chart, judged_after = None, 0
    if source == "data":
        chart, basis = _baseline(store, status, asked, options)
        options["limits"], judged_after = chart.limits, basis["last"]
    elif source == "given":
        counts = KINDS[characteristic.chart].counts
        needs_sigma = counts is None or counts.laney
        if asked.center is None or (needs_sigma and asked.sigma is None):
            raise InputError("Give `center` and `sigma`." if needs_sigma else "Give `center`.")
        if characteristic.chart == "np" and characteristic.subgroup_size is None:
            raise InputError("A given centre line of an np chart needs the usual sample size. Add it to the set-up.")
        options |= {"center": asked.center, "sigma": asked.sigma}
    elif current is None or current.sigma is None:
        raise InputError("There are no current limits to keep. Choose another `basis`.")
    else:
        options["limits"] = Limits(center=current.center, sigma=current.sigma)
    typical = typical_chart(characteristic, **options)
    return ProposedLimits(
        characteristic=characteristic.name,
        version=current.number + 1 if current else 1,
        center=typical.limits.center,
        sigma=typical.limits.sigma,
        rules=options["rules"],
        settings=typical.settings,
        first_subgroup=(status.last_number if current else judged_after) + 1,
        basis=basis,
        chart=chart,
        typical=typical,
        warnings=_baseline_doubts(chart, basis["first"]) if chart else (),
    )


def freeze_limits(
    store: Store, actor: Actor, characteristic: Characteristic, proposed: ProposedLimits, reason: str
) -> ProposedLimits:
    if proposed.version > 1 and not reason.strip():
        raise InputError("Give the `reason` for revising the limits. Revise them only when the process has changed.")
    with store.writing(actor, StoredLimits.add_role):
        last_number = monitoring.overview(store, characteristic.id)[0].last_number
        first = proposed.first_subgroup if proposed.version == 1 else last_number + 1
        record = StoredLimits(
            characteristic_id=characteristic.id,
            number=proposed.version,
            first_subgroup=first,
            reason=reason.strip() or "First limits",
            **{name: getattr(proposed, name) for name in ("center", "sigma", "rules", "settings", "basis")},
        )
        monitoring.add_limits(store, actor, record)
        judge_again(store, actor, characteristic, first, "The limits were frozen")
    return replace(proposed, frozen=True, first_subgroup=first)


def typical_chart(characteristic: Characteristic, **options: Any) -> ControlChart:
    """A chart of one subgroup of the usual size, whose only use is to say where the limits lie."""
    size = usual_size(characteristic)
    group = NewSubgroup([0], size=size) if KINDS[characteristic.chart].counts else NewSubgroup([0] * size)
    # An EWMA's limits widen over its first points; those quoted are the settled ones.
    count = 200 if characteristic.chart == "ewma" and size <= 100 else 1
    numbered: Numbered = dict.fromkeys(range(1, count + 1), group)
    return chart_of(characteristic, numbered, 1, count, **options)


def _source(asked: Freezing) -> str:
    given = asked.center is not None or asked.sigma is not None
    source = asked.basis or ("given" if given else "data")
    from_data = asked.first is not None or asked.last is not None or bool(asked.exclude)
    if (given and source != "given") or (from_data and source != "data"):
        raise InputError("Limits come from subgroups (`first`, `last`, `exclude`) or are given (`center`, `sigma`).")
    return source


def _rules(asked: Freezing, current: StoredLimits | None) -> str:
    return chosen_rules(asked.rules or (current.rules if current else "limits"), asked.rule_list)


def _settings(characteristic: Characteristic, asked: Freezing, current: StoredLimits | None) -> dict[str, Any]:
    given = asked.model_dump(include={"weight", "shift", "decision", "exact"}, exclude_none=True)
    if stray := given.keys() - KINDS[characteristic.chart].settings:
        raise InputError(f"`{min(stray)}` does not apply to the {KINDS[characteristic.chart].title} chart.")
    return (current.settings if current else {}) | given


def _baseline(
    store: Store, status: Status, asked: Freezing, options: dict[str, Any]
) -> tuple[ControlChart, dict[str, Any]]:
    if status.subgroups < 2:
        raise InputError(
            "Limits need stored subgroups, best 20 or more. Enter them first, or give `center` and `sigma`."
        )
    first, last = 1 if asked.first is None else asked.first, status.last_number if asked.last is None else asked.last
    if not 1 <= first < last <= status.last_number:
        raise InputError(f"`first` must come before `last`, within the subgroups 1 to {status.last_number}.")
    causes = parse_exclusions(asked.exclude)
    if strays := [number for number in causes if not first <= number <= last]:
        raise InputError(f"`exclude` names subgroup {strays[0]}, which is outside the baseline, {first} to {last}.")
    exclude = {number - first + 1: cause for number, cause in causes.items()}
    numbered = stored_from(store, status.characteristic, first)
    chart = chart_of(status.characteristic, numbered, first, last, exclude=exclude, **options)
    excluded = {str(number): cause.strip() for number, cause in causes.items()}
    return chart, {"source": "data", "first": first, "last": last, "excluded": excluded}


def _baseline_doubts(chart: ControlChart, first: int) -> tuple[str, ...]:
    doubts = [warning for warning in chart.warnings if "missing" not in warning]
    if len(chart.unexplained):
        where = points_text(chart.unexplained + first - 1, noun="subgroup")
        doubts.append(
            f"The baseline has {plural(len(chart.unexplained), 'signal')}, at {where}, which may widen or move the "
            "limits. Find the causes and list those subgroups under `exclude`."
        )
    return tuple(doubts)
