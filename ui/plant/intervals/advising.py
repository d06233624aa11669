"""From the register's records to an interval for one family or for all, and accepting it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from calib.advice import HistoryAdvice, advise_interval
from calib.channel import Goal, Service
from calib.channel.service import Policy
from calib.fleet import FamilyTerms, FleetPlan, family_prior, plan_fleet
from qcore import InputError
from qcore.durations import duration
from qcore.results import DETAIL, plain
from qcore.store import Actor, Store, intervals
from qcore.store.intervals import Proposal
from qcore.store.schema import Family, IntervalDecision
from qcore.store.schema.fields import fold
from qcore.words import listed, percent, plural, quoted
from ui.analyses.calibration import fleet_view, interval_view  # noqa: F401 (registers the views)
from ui.analyses.calibration.service import describe_service
from ui.analyses.calibration.terms import join_terms, read_terms, split_terms
from ui.plant.intervals.fleet import Fleet, has_times, policy_of, read_fleet, service_of
from ui.progress import report_progress
from ui.view import Grid, View, view_of

_SIMULATED = "These are the demo plant's simulated records."


@dataclass(frozen=True, kw_only=True, eq=False)
class FamilyAdvice(HistoryAdvice):
    """`seen` is the family as it was when the advice was worked out."""

    seen: Family = field(metadata=DETAIL)


@dataclass(frozen=True, kw_only=True, eq=False)
class RegisterPlan(FleetPlan):
    """Each family has a service and a policy of its own here. `seen` holds the stored families as they were."""

    services: dict[str, Service]
    policies: dict[str, Policy | None]
    service: Service = field(metadata=DETAIL)
    policy: Policy = field(metadata=DETAIL)
    seen: dict[str, Family] = field(metadata=DETAIL)


def advise_family(store: Store, family: Family, goal: Goal | None = None) -> FamilyAdvice:
    """The interval for one family, with its own service times. The other families give the prior."""
    service, policy = service_of(family), policy_of(family)
    fleet = read_fleet(store, demo=family.demo)
    own = fleet.history([family.name] if family.name in fleet.families else [])
    goal = goal or Goal()
    advice = advise_interval(
        own,
        service,
        policy=policy,
        prior=family_prior(fleet.history(fleet.families), family.name, service, policy=policy),
        goal=replace(goal, current=goal.current or family.interval_hours),
        progress=report_progress,
    )
    instruments = len({record.instrument for record in fleet.records if record.family == family.name})
    records = replace(advice.records, instruments=instruments)
    warnings = (*[_SIMULATED] * family.demo, *advice.warnings)
    return FamilyAdvice(**vars(replace(advice, records=records, warnings=warnings)), seen=family)


def accept_advice(
    store: Store, actor: Actor, advice: FamilyAdvice, interval_hours: float | None = None, *, reason: str = ""
) -> IntervalDecision:
    """Accept the advised interval in round figures, or another with a reason."""
    advised = advice.rounded
    if interval_hours not in (None, advised.interval_hours) and not reason.strip():
        raise InputError(f"The advice is {duration(advised.interval_hours)}. To accept another, give a `reason`.")
    evidence = {
        "source": "family advice",
        "advised_hours": advised.interval_hours,
        "readiness": advised.readiness,
        "records": advice.records.usable,
        "failures": advice.records.failures,
        "goal": advice.goal,
        "advice": advice,
    }
    hours = advised.interval_hours if interval_hours is None else interval_hours
    return intervals.accept(store, actor, Proposal(advice.seen, hours, plain(evidence)), reason=reason)


def plan_register(
    store: Store, service: Service | None = None, *, policy: Policy = "renew", terms: Sequence[str] = (), **goal: Any
) -> RegisterPlan:
    """A fleet plan for the instruments in service. Other keywords are those of `plan_fleet`.

    `service` and `policy` stand in for families that have no times of their own; without them those are left out.
    `terms` are lines such as "Torque wrenches: weight=3".
    """
    fleet = read_fleet(store)
    families = {name: family for name, family in fleet.families.items() if fleet.in_service[name]}
    if not families:
        raise InputError(
            "The register has no instrument in service that follows a family's interval. Import a history first, "
            "load the demo plant, or plan from a file."
        )
    planned = {name: family for name, family in families.items() if service or has_times(family)}
    if not planned:
        raise InputError(
            "No family in the register says how long a verification and a repair take. Give `verify` and `restore`."
        )
    settled = _settle(fleet, planned, service, policy, terms)
    services = {name: item.service for name, item in settled.items() if item.service}
    common = service or next(iter(services.values()))
    plan = plan_fleet(fleet.history(planned), common, policy=policy, terms=settled, progress=report_progress, **goal)
    return RegisterPlan(
        **vars(replace(plan, warnings=(*_doubts(fleet, families.values(), service, plan.budget), *plan.warnings))),
        services=services,
        policies={name: item.policy for name, item in settled.items()},
        seen={name: family for name, family in planned.items() if family.id is not None},
    )


def accept_plan(store: Store, actor: Actor, plan: RegisterPlan, *, reason: str = "") -> list[IntervalDecision]:
    """Give every planned family its interval, or none if one of them has changed since the plan was made."""
    if not plan.seen:
        raise InputError("Only a family can take an interval, and these instruments have none. Put them in families.")
    shared = {"source": "fleet plan", "budget": plan.budget}
    proposals = [
        Proposal(
            plan.seen[own.family],
            own.interval_hours,
            plain(own)
            | plain(shared)
            | {"advised_hours": own.interval_hours, "policy": plan.policies[own.family]}
            | {"service": plain(plan.services[own.family])},
        )
        for own in plan.families
        if own.family in plan.seen
    ]
    return intervals.accept_plan(store, actor, proposals, reason=reason)


def _settle(
    fleet: Fleet, families: dict[str, Family], usual: Service | None, policy: Policy, lines: Sequence[str]
) -> dict[str, FamilyTerms]:
    settled = {
        name: FamilyTerms(
            instruments=fleet.in_service[name],
            current=family.interval_hours,
            service=service_of(family, usual),
            policy=policy_of(family, policy),
        )
        for name, family in families.items()
    }
    names = {fold(name): name for name in families}
    for typed, entries in split_terms(lines).items():
        if (name := names.get(fold(typed))) is None:
            raise InputError(f"`terms` names {quoted(typed)}. The plan has {listed(map(quoted, families))}.")
        service = settled[name].service or service_of(families[name], usual)
        own = read_terms(join_terms({typed: entries}), service, recheck_follows=service.recheck == service.verify)
        settled[name] = own.get(typed, FamilyTerms()).over(settled[name])
    return settled


def _doubts(fleet: Fleet, families: Collection[Family], usual: Service | None, budget: float | None) -> list[str]:
    lacking = listed((quoted(family.name) for family in families if not has_times(family)), most=4)
    timed = listed((quoted(family.name) for family in families if has_times(family)), most=4)
    stand_in = usual and f"{duration(usual.verify)} for a verification and {duration(usual.restore)} for a repair"
    apart = fleet.own_interval.total() if budget else sum(fleet.own_interval[family.name] for family in families)
    doubts = {
        _SIMULATED: any(family.demo for family in families),
        "The demo plant is left out, so that simulated records do not steer yours.": fleet.demo_left_out,
        f"Left out, because the register has no service times for them: {lacking}.": lacking and not usual,
        f"The register has no service times for {lacking}, so these stand in: {stand_in}.": lacking and usual,
        f"The register's own service times and error rates, not those given here, hold for {timed}.": timed and usual,
        f"Outside the plan and its workload, each with an interval of its own: {plural(apart, 'instrument')}.": apart,
    }
    return [doubt for doubt, applies in doubts.items() if applies]


@view_of.register
def plan_view(plan: RegisterPlan) -> View:
    view, services = view_of.dispatch(FleetPlan)(plan), plan.services.values()
    columns = {
        "Family": list(plan.services),
        "Verification": [duration(service.verify) for service in services],
        "Repair": [duration(service.restore) for service in services],
        "Recheck": [duration(service.recheck) for service in services],
        "Alpha": [service.alpha for service in services],
        "Beta": [service.beta for service in services],
        "Policy": list(plan.policies.values()),
    }
    grid = Grid("Service times and error rates", columns, {"Alpha": percent, "Beta": percent}, detail=True)
    method = view.method.replace(describe_service(plan.service, plan.policy), "Each family has its own service times.")
    return replace(view, title="Fleet plan from the register", grids=[*view.grids, grid], method=method)
