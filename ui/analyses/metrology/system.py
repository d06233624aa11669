"""The system plan: its options, and its table of channels."""

import re
from dataclasses import replace

import ui.analyses.metrology.system_view  # noqa: F401 (registers the view)
from calib.channel import Service
from calib.life import parse_law
from calib.system import Channel, SystemPlan, plan_system
from calib.system.plan import MOST_CHANNELS
from qcore import InputError, parse_duration
from qcore.numerals import parse_number
from qcore.tables import Table
from ui.analyses.metrology import cells
from ui.analysis import Example, analysis
from ui.options import Counts, Duration, Options, option
from ui.progress import report_progress

GIVEN = "Score a plan of your own"
LAYOUT = "A system has a row for each channel, with the columns channel, verify, restore, and life or mean and sd"
NAME = ("channel", "channel name", "name", "tag", "instrument", "канал")
UNIT = re.compile(r"[,(\[]\s*([\w%]+)[)\]]?$")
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
    fits=lambda table: all(_find(table, names) for names in (NAME, TIMES["verify"], TIMES["restore"])),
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
    spans = {key: _find(table, synonyms) for key, synonyms in TIMES.items()}
    for key in ("verify", "restore", *(() if life else ("mean", "sd"))):
        if spans[key] is None:
            cells.needed(table, TIMES[key], LAYOUT)
    rates = {key: _find(table, (key,)) for key in ("alpha", "beta")}
    hours = {key: _hours(table, column) for key, column in spans.items()}
    shares = {key: _fractions(table, column) for key, column in rates.items()}
    laws, channels = cells.parsed(table, life, parse_law), []
    for index, label in enumerate(table.texts(name, required=True)):
        verify, restore, recheck, mean, sd = (column[index] for column in hours.values())
        if verify is None or restore is None:
            raise table.error(index, spans["verify" if verify is None else "restore"], "This cell needs a time.")
        with cells.in_row(table, index):
            service = Service(verify, restore, recheck, shares["alpha"][index], shares["beta"][index])
            channels.append(Channel(label, service, laws[index], mean, sd))
    return channels, cells.unread(table, [name, *spans.values(), *rates.values()])


def _find(table: Table, synonyms: tuple[str, ...]) -> str | None:
    with_unit = (column for column in table.columns if UNIT.sub("", column).strip().casefold() in synonyms)
    return table.find_any(*synonyms) or next(with_unit, None)


def _hours(table: Table, column: str | None) -> list[float | None]:
    """A bare number is in the unit of the heading, as in "Mean, months", or else in hours."""
    heading = UNIT.search(column or "")
    if column is None or heading is None:
        return cells.numbers(table, column, parse_duration)
    try:
        unit = parse_duration(f"1 {heading[1]}")
    except InputError:
        raise table.error(0, column, "The heading's unit must be min, h, d, w, mo or y.") from None
    amounts = cells.numbers(table, column, lambda text: parse_duration(text) / unit)
    return [None if amount is None else amount * unit for amount in amounts]


def _fractions(table: Table, column: str | None) -> list[float]:
    unit = 0.01 if "%" in (column or "") else 1.0
    amounts = cells.numbers(table, column, lambda text: parse_number(text.removesuffix("%")) / 100 / unit)
    return [(amount or 0.0) * unit for amount in amounts]
