"""The `capability` command and page."""

from collections.abc import Mapping
from typing import Any, Literal

from qcore.tables import Table
from spc.capability import Capability, capability
from ui.analyses.process import capability_view  # noqa: F401 (registers the view)
from ui.analyses.process.columns import layout_of, limits_of, propose_columns, propose_tolerance, readings_of, spec_of
from ui.analyses.process.layout import label_option, limit_option, subgroup_option
from ui.analysis import Example, analysis
from ui.options import MORE, AnyColumn, Count, Fraction, Number, NumberColumns, Options, option

_LAW_LABELS = {
    "auto": "Normal, or a fitted law if skewed",
    "normal": "Normal",
    "lognormal": "Lognormal",
    "weibull": "Weibull",
    "gamma": "Gamma",
    "shifted-lognormal": "Shifted lognormal",
}


class CapabilityOptions(Options):
    value: NumberColumns = option("Values", "The column of measurements. Give several if each row is one subgroup.")
    subgroup: AnyColumn | None = subgroup_option()
    subgroup_size: Count | None = option(
        "Subgroup size",
        "Take so many rows in turn as a subgroup.",
        None,
        when=lambda entries: not entries["subgroup"] and len(entries["value"]) < 2,
    )
    lsl: Number | None = limit_option("Lower")
    usl: Number | None = limit_option("Upper")
    target: Number | None = option(
        "Target", "The value aimed at, for Cpm.", None, section=MORE, placeholder="middle of the tolerance"
    )
    required: Number = option("Required index", "The least Ppk that counts as capable.", 1.33, section=MORE)
    law: Literal["auto", "normal", "lognormal", "weibull", "gamma", "shifted-lognormal"] = option(
        "Law",
        "The law of the values. A skewed one is judged by its percentiles.",
        "auto",
        section=MORE,
        labels=_LAW_LABELS,
    )
    confidence: Fraction = option("Confidence", "The confidence of the intervals.", 0.95, section=MORE)
    label: AnyColumn | None = label_option(section=MORE)


def _propose(table: Table, entries: Mapping[str, Any]) -> dict[str, Any]:
    return propose_columns(table, entries) | propose_tolerance(table, entries, ("lsl", "usl", "target"))


@analysis(
    Example(
        "weights of filled jars, 5 a day.",
        "fill-weights.csv",
        {"value": [f"Jar {jar} (g)" for jar in range(1, 6)], "label": "Date", "lsl": "496", "usl": "510"},
    ),
    suggest=_propose,
)
def run(options: CapabilityOptions, table: Table) -> Capability:
    """Says first whether the process is stable and the data enough, then gives Cp, Cpk, Pp, Ppk and Cpm with their
    intervals, and the parts per million outside. Skewed data are also judged by a fitted law.
    """
    target = options.target
    if target is None and options.lsl is None and options.usl is None:
        target = spec_of(table, options.value).target
    return capability(
        readings_of(table, options.value),
        **limits_of(table, options),
        **layout_of(table, options),
        target=target,
        law=options.law,
        required=options.required,
        confidence=options.confidence,
    )
