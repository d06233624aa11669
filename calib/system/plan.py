"""The common stop period of a system, and each channel's multiple of it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from calib.channel.choice import PLATEAU_READINESS, POOR_READINESS
from calib.channel.rounding import round_interval
from calib.channel.service import check_hours
from calib.life import Law
from calib.system.channel import Channel, Channels, typical_life
from calib.system.readiness import MULTIPLES, Guaranteed, Independent, Plans, intervals_of
from calib.system.search import best_base
from qcore import InputError, Result
from qcore.checks import Floats
from qcore.durations import duration
from qcore.results import DETAIL
from qcore.words import listed, percent, plural, quoted

MOST_CHANNELS = 2000

Model = Independent | Guaranteed


@dataclass(frozen=True, kw_only=True)
class ChannelPlan:
    """`unfit_share` is of the running time; `stop_hours` is the mean time that one verification adds to a stop."""

    channel: str
    every: int
    interval_hours: float
    reliability: float
    unfit_share: float
    stop_hours: float
    law: Law | None


@dataclass(frozen=True, kw_only=True)
class StopPeriod:
    base_hours: float
    readiness: float


@dataclass(frozen=True, kw_only=True, eq=False)
class SystemPlan(Result):
    """`base_hours` is the running time between two stops. Under a guarantee all figures are those of the worst laws.

    rounded       the same multiples, with a calendar period within 0.1 point of it; None if the period was given
    one_interval  the best that verifying every channel at every stop can do
    gain          the plan's readiness less that of `one_interval`
    """

    base_hours: float
    readiness: float
    guaranteed: bool
    channels: tuple[ChannelPlan, ...]
    setup_hours: float
    stopped_share: float
    rounded: StopPeriod | None
    one_interval: StopPeriod
    gain: float
    bases: Floats = field(metadata=DETAIL)
    plan_curve: Floats = field(metadata=DETAIL)
    one_interval_curve: Floats = field(metadata=DETAIL)


def plan_system(
    channels: Sequence[Channel],
    setup: float,
    *,
    base: float | None = None,
    every: Sequence[int] | None = None,
    progress: Callable[[float], None] | None = None,
) -> SystemPlan:
    """The plan with the greatest readiness: the share of time that the system runs with every channel fit.

    Each stop takes `setup` hours besides its verifications. A `base` or an `every` that is given is kept.
    """
    _check(channels)
    check_hours("setup", setup, zero=True)
    together = Channels(channels)
    model: Model = (Guaranteed if together.lawless else Independent)(together, setup)
    span, ones = _span(channels, setup), np.zeros(len(channels), dtype=np.intp)
    chosen, plan = _choose(model, span, base, None if every is None else _plan_of(every, len(channels)), progress)
    readiness, ends = model.exactly(chosen, plan)
    if readiness == 0 and base is None:
        raise InputError(
            "No plan keeps this system ready for any share of the time that can be assured: the spreads of life are "
            "too large beside the means. Give life laws for the channels with the largest sd."
        )
    common = _base_for(model, span, ones)
    one_interval = StopPeriod(base_hours=common, readiness=model.exactly(common, ones)[0])
    intervals = intervals_of(np.array([chosen]), plan[:, None])
    unfit, stopped = (loss.ravel() for loss in together.losses(ends, intervals))
    reliability = (together.starts_fit(ends[1]) * (1 - ends[1])).ravel()
    bases = np.union1d(np.geomspace(min(chosen, common) / 4, max(chosen, common) * 2.5, 90), [chosen, common])
    curve = _curve(model, bases, plan)
    # Rounding must not use up what the multiples gain.
    gain = readiness - one_interval.readiness
    margin = min(PLATEAU_READINESS, gain / 2) if plan.any() and gain > 0 else PLATEAU_READINESS
    near = bases[curve >= min(readiness, np.interp(chosen, bases, curve)) - margin]
    calendar = round_interval(chosen, near.min(), near.max())
    return SystemPlan(
        base_hours=chosen,
        readiness=readiness,
        guaranteed=bool(together.lawless),
        channels=tuple(
            ChannelPlan(
                channel=channel.name,
                every=int(MULTIPLES[plan[index]]),
                interval_hours=float(intervals.flat[index]),
                reliability=float(reliability[index]),
                unfit_share=float(unfit[index]),
                stop_hours=float(stopped[index] * intervals.flat[index]),
                law=channel.life,
            )
            for index, channel in enumerate(channels)
        ),
        setup_hours=setup,
        stopped_share=float(1 - 1 / (1 + setup / chosen + stopped.sum())),
        rounded=None if base else StopPeriod(base_hours=calendar, readiness=model.exactly(calendar, plan)[0]),
        one_interval=one_interval,
        gain=gain,
        bases=bases,
        plan_curve=curve,
        one_interval_curve=_curve(model, bases, ones),
        warnings=_doubts(channels, readiness, base, chosen),
    )


def _check(channels: Sequence[Channel]) -> None:
    if not 1 <= len(channels) <= MOST_CHANNELS:
        raise InputError(f"A system has from 1 to {MOST_CHANNELS:,} channels; got {len(channels):,}.")
    seen = set()
    for index, channel in enumerate(channels):
        if channel.name.casefold() in seen:
            raise InputError(f"{quoted(channel.name)} is listed twice. Give each channel its own name.", index=index)
        seen.add(channel.name.casefold())


def _plan_of(every: Sequence[int], count: int) -> Plans:
    if len(every) != count:
        raise InputError(f"`every` needs {plural(count, 'multiple')}, one for each channel in order; got {len(every)}.")
    if not np.isin(every, MULTIPLES).all() or 1 not in every:
        raise InputError(f"Each of `every` must be {listed(MULTIPLES, 'or')}, and at least one must be 1.")
    return np.searchsorted(MULTIPLES, every)


def _span(channels: Sequence[Channel], setup: float) -> tuple[float, float]:
    """Stop periods far beyond the best one on both sides."""
    lives = [typical_life(channel) for channel in channels]
    stop = setup + sum(channel.service.verify + channel.service.restore for channel in channels)
    tails = [each.life.mean_life if each.life else (each.sd or 0.0) ** 2 / typical_life(each) for each in channels]
    shortest = min(*lives, *(channel.service.verify for channel in channels)) / 30
    return shortest, 30 * max(min(lives), min(tails), stop)


def _choose(
    model: Model,
    span: tuple[float, float],
    base: float | None,
    plan: Plans | None,
    progress: Callable[[float], None] | None,
) -> tuple[float, Plans]:
    if base is not None:
        base = check_hours("base", base)
        plan = model.best(np.array([base]))[1][:, 0] if plan is None else plan
    elif plan is not None:
        base = _base_for(model, span, plan)
    else:
        base, plan = best_base(model.best, *span, len(model.channels), progress)
    # A stop at which no channel is verified is left out.
    return base * float(MULTIPLES[plan.min()]), plan - plan.min()


def _base_for(model: Model, span: tuple[float, float], plan: Plans) -> float:
    def score(bases: Floats) -> tuple[Floats, Plans]:
        plans = np.repeat(plan[:, None], len(bases), axis=1)
        return model.readiness(bases, plans), plans

    return best_base(score, *span, len(plan))[0]


def _curve(model: Model, bases: Floats, plan: Plans) -> Floats:
    return np.maximum(model.readiness(bases, np.repeat(plan[:, None], len(bases), axis=1)), 0.0)


def _doubts(channels: Sequence[Channel], readiness: float, asked: float | None, chosen: float) -> tuple[str, ...]:
    doubts = []
    if all(channel.service.warnings for channel in channels):
        doubts.append("Every alpha and beta is 0, so every verification is taken to be right. Give them if you can.")
    if asked is not None and chosen != asked:
        doubts.append(f"No channel needs a stop as often as `base`, so the plan stops every {duration(chosen)}.")
    if readiness < POOR_READINESS:
        weak = "The guarantee" if any(channel.life is None for channel in channels) else "Readiness"
        doubts.append(f"{weak} is only {percent(readiness)}, too low to plan on. Check the times and their units.")
    return tuple(doubts)
