"""What a person sees of a system's plan."""

from collections import Counter

from calib.life.notation import describe_law
from calib.system import SystemPlan
from calib.system.plan import StopPeriod
from qcore.durations import DAY, YEAR, duration, natural_unit
from qcore.words import listed, number, percent, plural, quoted
from ui.analyses.calibration.wording import every, share_text
from ui.view import Chart, Figure, Grid, View, later, view_of

DRAWING = "ui.analyses.metrology.system_drawing"


def nth_stop(multiple: int) -> str:
    return {1: "every stop", 2: "every 2nd stop"}.get(multiple, f"every {multiple}th stop")


@view_of.register
def view(plan: SystemPlan) -> View:
    def ready(share: float) -> str:
        return share_text(share, 2, guaranteed=plan.guaranteed)

    shown: StopPeriod | SystemPlan = plan.rounded or plan
    common, least = plan.one_interval, "at least " * plan.guaranteed
    period, readiness = shown.base_hours, shown.readiness
    staggered = any(channel.every > 1 for channel in plan.channels)
    gain = readiness - common.readiness if staggered else plan.gain
    against = f", against {ready(common.readiness)} with one interval for all" * staggered
    return View(
        title="Verification stops of the system",
        verdict=f"Stop {every(duration(period))}: ready {least}{ready(readiness)} of the time{against}.",
        tone="caution" if gain < -0.001 or readiness < 0.5 else "neutral",
        findings=_findings(plan, gain),
        figures=[
            Figure("Time between stops", duration(period), "of running", period),
            Figure("Guaranteed readiness" if plan.guaranteed else "Readiness", ready(readiness), "", readiness),
            Figure("Gain", f"{100 * gain:+z.2f} points", f"over one interval of {duration(common.base_hours)}", gain),
            *[Figure("Exact optimum", duration(plan.base_hours), ready(plan.readiness), plan.base_hours)]
            * bool(plan.rounded),
        ],
        charts=[
            Chart(
                "One round of stops",
                later(f"{DRAWING}:timeline", plan, period),
                "Each dot is a verification. The last stop verifies all channels.",
            ),
            Chart("Readiness against the time between stops", later(f"{DRAWING}:readiness", plan)),
        ],
        grids=[_channels(plan, period), _stops(plan, period)],
        method=(
            f"Each stop takes {duration(plan.setup_hours)} of set-up plus its verifications, rechecks and repairs, one "
            "after another. Nothing ages during a stop, and a verification renews its channel. "
            + ("Worst laws with the given means and spreads." if plan.guaranteed else "Channels fail independently.")
        ),
    )


def _findings(plan: SystemPlan, gain: float) -> list[str]:
    found, counts = [], Counter(channel.every for channel in plan.channels)
    groups = (f"{plural(counts[multiple], 'channel')} at {nth_stop(multiple)}" for multiple in sorted(counts))
    found.append(f"Verify {listed(groups)}.")
    if abs(gain) * YEAR >= 1:
        days = plural(float(f"{abs(gain) * YEAR / DAY:.2g}"), "day")
        found.append(f"That is {days} a year {'more' if gain > 0 else 'less'} than the best single interval gives.")
    if len(plan.channels) > 1:
        worst = max(plan.channels, key=lambda each: each.unfit_share + each.stop_hours / each.interval_hours)
        found.append(
            f"{quoted(worst.channel)} costs the most: it is out of tolerance for {percent(worst.unfit_share)} of the "
            f"running time, and each of its verifications adds {duration(worst.stop_hours)} to a stop."
        )
    if plan.guaranteed:
        found.append("This holds for any laws with these means and spreads, even if channels fail together.")
    return found


def _channels(plan: SystemPlan, period: float) -> Grid:
    channels = plan.channels
    return Grid(
        "Channels",
        {
            "Channel": [channel.channel for channel in channels],
            "Verify at": [nth_stop(channel.every) for channel in channels],
            "Interval": [channel.every * period for channel in channels],
            "Fit when verified": [channel.reliability for channel in channels],
            "Time unfit": [channel.unfit_share for channel in channels],
            "Life": [describe_law(each.law, duration) if each.law else "mean and sd only" for each in channels],
        },
        {"Interval": duration, "Fit when verified": percent, "Time unfit": percent},
        caption="The shares are those at the exact optimum." * bool(plan.rounded),
    )


def _stops(plan: SystemPlan, period: float) -> Grid:
    stops = range(1, max(channel.every for channel in plan.channels) + 1)
    size, unit = natural_unit(2 * period)
    due = [[channel for channel in plan.channels if stop % channel.every == 0] for stop in stops]
    return Grid(
        "Stops",
        {
            "Stop": list(stops),
            f"After running, {unit}s": [stop * period / size for stop in stops],
            "Mean length, hours": [plan.setup_hours + sum(each.stop_hours for each in group) for group in due],
            "Channels": [listed((each.channel for each in group), most=12) for group in due],
        },
        {"Mean length, hours": lambda hours: number(hours, 3)},
        detail=True,
    )
