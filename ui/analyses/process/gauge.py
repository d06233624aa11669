"""The `gauge` command and page."""

from collections.abc import Mapping
from typing import Any

from qcore.tables import Table
from spc.gauge import GaugeStudy, gauge_study
from ui.analyses.process import gauge_view  # noqa: F401 (registers the view)
from ui.analyses.process.columns import (
    limits_of,
    measurement_columns,
    names_of,
    propose_tolerance,
    readings_of,
    title_of,
)
from ui.analyses.process.layout import limit_option
from ui.analysis import Example, analysis
from ui.options import MORE, AnyColumn, Fraction, Number, NumberColumns, Options, option

_PART_NAMES = ("part", "piece", "item", "sample", "specimen", "деталь", "teil")
_OPERATOR_NAMES = ("operator", "appraiser", "inspector", "оператор", "контролёр", "prüfer")


class GaugeOptions(Options):
    value: NumberColumns = option("Readings", "The column of readings. Give several if the repeats are side by side.")
    part: AnyColumn = option("Part", "The column that names the part.", guess=_PART_NAMES)
    operator: AnyColumn | None = option("Operator", "The column that names who measured.", None, guess=_OPERATOR_NAMES)
    lsl: Number | None = limit_option("Lower")
    usl: Number | None = limit_option("Upper")
    tolerance: Number | None = option("Tolerance width", "The width, in place of the limits.", None, section=MORE)
    pool_above: Fraction = option(
        "Pool the interaction above p",
        "Count the interaction as repeatability when its p-value is above this; 1 never does.",
        0.25,
        section=MORE,
    )
    study_sigmas: Number = option(
        "Study variation, sigmas", "The sigmas that make a spread; older manuals use 5.15.", 6.0, section=MORE
    )


def _propose(table: Table, entries: Mapping[str, Any]) -> dict[str, Any]:
    return {"value": measurement_columns(table)} | propose_tolerance(table, entries, ("lsl", "usl"))


@analysis(
    Example(
        "10 shafts, each measured 3 times by 3 operators with a micrometer.",
        "micrometer-study.csv",
        {"value": ["Diameter (mm)"], "part": "Part", "operator": "Operator", "lsl": "24.97", "usl": "25.03"},
    ),
    suggest=_propose,
    fits=lambda table: bool(table.find_any(*_PART_NAMES) and table.find_any(*_OPERATOR_NAMES)),
)
def run(options: GaugeOptions, table: Table) -> GaugeStudy:
    """Every operator measures every part, best 2 or 3 times. The variation is split into repeatability,
    reproducibility and parts by analysis of variance.
    """
    by_width = options.tolerance is not None
    return gauge_study(
        readings_of(table, options.value),
        names_of(table, options.part),
        names_of(table, options.operator),
        **({"lsl": options.lsl, "usl": options.usl} if by_width else limits_of(table, options)),
        tolerance=options.tolerance,
        pool_above=options.pool_above,
        study_sigmas=options.study_sigmas,
        name=title_of(table, options.value),
    )
