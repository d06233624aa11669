"""The system plan: its options, and its table of channels."""

import re
from dataclasses import replace

import ui.analyses.metrology.system_view  # noqa: F401 (registers the view)
from calib.channel import Service
from calib.life import Law, parse_law
from calib.system import Channel, SystemPlan, plan_system
from calib.system.plan import MOST_CHANNELS
from qcore import InputError, parse_duration
from qcore.numerals import parse_number
from qcore.tables import Table
from ui.analyses.calibration.headings import find_measure, name_and_note
from ui.analyses.metrology import cells
from ui.analysis import Example, analysis
from ui.options import Counts, Duration, Options, option
from ui.progress import report_progress

GIVEN = "Score a plan of your own"
LAYOUT = "A system has a row for each channel, with the columns channel, verify, restore, and life or mean and sd"
NAME = ("channel", "channel name", "name", "tag", "instrument", "канал")
NOT_HOURS = "d|days?|w|weeks?|mo|months?|y|yrs?|years?"
TIMES = {
    "verify": ("verify", "verification", "verification time"),
    "restore": ("restore", "repair", "restoration", "repair time"),
    "recheck": ("recheck", "recheck time"),
    "mean": ("mean", "mean life"),
    "sd": ("sd", "standard deviation", "sd life", "spread"),
}


class SystemOptions(Options):
    setup: Duration = option(
        "Set-up time of a stop", "What each stop takes besides its verifications: shutting down and starting up."
    )
    base: Duration | None = option(
        "Time between stops", "Running time, such as 6w.", None, section=GIVEN, placeholder="find the best"
    )
    every: Counts = option(
        "Verify at every nth stop",
        "1, 2, 4, 8 or 16 for each channel, in the order of the rows: 1,4,8.",
        (),
        section=GIVEN,
        placeholder="find the best",
    )


@analysis(
    Example("the eight measuring channels of a test stand.", "test-stand-channels.csv", {"setup": "6h"}, ("setup",)),
    fits=lambda table: all(find_measure(table.columns, names) for names in (NAME, TIMES["verify"], TIMES["restore"])),
)
def run(options: SystemOptions, table: Table) -> SystemPlan:
    """The system is ready when it runs with every channel in tolerance.

    The file has a row for each channel: channel, verify, restore, optionally recheck, alpha and beta, and either life
    (a law, such as weibull:shape=2,scale=3y) or mean and sd. With any mean and sd, the result is a guarantee.
    """
    channels, doubts = _read_channels(table)
    every = options.every or None
    plan = plan_system(channels, options.setup, base=options.base, every=every, progress=report_progress)
    return replace(plan, warnings=(*doubts, *plan.warnings))


def _read_channels(table: Table) -> tuple[list[Channel], list[str]]:
    if len(table) > MOST_CHANNELS:
        raise InputError(f"A system has at most {MOST_CHANNELS:,} channels; {table.name} has {len(table):,} rows.")
    name, life = cells.needed(table, NAME, LAYOUT), table.find_any("life", "life law", "law")
    spans = {key: find_measure(table.columns, synonyms) for key, synonyms in TIMES.items()}
    for key in ("verify", "restore", *(() if life else ("mean", "sd"))):
        if spans[key] is None:
            cells.needed(table, TIMES[key], LAYOUT)
    rates = {key: find_measure(table.columns, (key,)) for key in ("alpha", "beta")}
    hours = {key: _hours(table, column) for key, column in spans.items()}
    shares = {key: _fractions(table, column) for key, column in rates.items()}
    laws, channels = _laws(table, life), []
    for index, label in enumerate(table.texts(name, required=True)):
        verify, restore, recheck, mean, sd = (column[index] for column in hours.values())
        if verify is None or restore is None:
            raise table.error(index, spans["verify" if verify is None else "restore"], "This cell needs a time.")
        with cells.in_row(table, index):
            service = Service(verify, restore, recheck, shares["alpha"][index], shares["beta"][index])
            channels.append(Channel(label, service, laws[index], mean, sd))
    return channels, cells.unread(table, [name, *spans.values(), *rates.values()])


def _hour_unit(table: Table, column: str | None) -> float:
    """A bare number is in the unit of the heading, as in "Mean, months", or else in hours."""
    try:
        return parse_duration(f"1 {name_and_note(column or '')[1]}")
    except InputError:
        raise table.error(0, column, "The heading's unit must be min, h, d, w, mo or y.") from None


def _hours(table: Table, column: str | None) -> list[float | None]:
    unit = _hour_unit(table, column)
    amounts = cells.numbers(table, column, lambda text: parse_duration(text) / unit)
    return [None if amount is None else amount * unit for amount in amounts]


def _laws(table: Table, column: str | None) -> list[Law | None]:
    if re.fullmatch(NOT_HOURS, name_and_note(column or "")[1], re.IGNORECASE):
        raise table.error(0, column, "Take the unit out of the heading, and write it in each law, as in scale=36mo.")
    return cells.parsed(table, column, parse_law)


def _fractions(table: Table, column: str | None) -> list[float]:
    unit = 0.01 if re.search("%|pct|per ?cent", column or "", re.IGNORECASE) else 1.0
    amounts = cells.numbers(table, column, lambda text: parse_number(text.removesuffix("%")) / 100 / unit)
    return [(amount or 0.0) * unit for amount in amounts]
