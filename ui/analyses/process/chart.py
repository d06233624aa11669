"""The `chart` command and the control chart page."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal

from qcore import InputError
from qcore.tables import Table
from qcore.words import quoted
from spc.charts import ControlChart, control_chart, suggest_chart
from spc.charts.kinds import KINDS
from spc.charts.rules import parse_rules
from spc.charts.suggestion import Suggestion
from ui.analyses.process import chart_view  # noqa: F401 (registers the view)
from ui.analyses.process.columns import DEFECT_NAMES, layout_of, names_of, propose_columns, readings_of, sizes_of
from ui.analyses.process.layout import KIND_LABELS, RULE_LABELS, label_option, subgroup_option
from ui.analysis import Example, analysis
from ui.options import AnyColumn, Count, Counts, Number, NumberColumn, NumberColumns, Options, Texts, option

MOST_EXCLUDED = 100_000

ChartKind = Literal[
    "auto", "xbar-r", "xbar-s", "median-r", "i-mr", "p", "np", "c", "u", "laney-p", "laney-u", "ewma", "cusum"
]
_GROUPED = {"kind": [kind for kind in KIND_LABELS if kind != "i-mr"]}
_SIZED = {"kind": ("auto", "p", "np", "u", "laney-p", "laney-u")}
_SHEWHART = {"kind": [kind for kind in KIND_LABELS if kind not in ("ewma", "cusum")]}
_PLAIN_COUNTS = ("p", "np", "c", "u")
_LIMITS, _MORE = "More on limits", "More on labels and rules"


class ChartOptions(Options):
    kind: ChartKind = option("Chart", "The kind of chart.", "auto", labels=KIND_LABELS, argument=True)
    value: NumberColumns = option(
        "Values", "The column of measurements or counts. Give several if each row is one subgroup."
    )
    subgroup: AnyColumn | None = subgroup_option(when=_GROUPED)
    subgroup_size: Count | None = option(
        "Subgroup size",
        "Take so many rows in turn as a subgroup. For counts: the size of every sample.",
        None,
        when=lambda entries: entries["kind"] not in ("i-mr", "c") and not (entries["subgroup"] and _measures(entries)),
    )
    size: NumberColumn | None = option(
        "Amount inspected", "For counts: the column of sample sizes, or of areas or lengths.", None, when=_SIZED
    )
    weight: Number = option(
        "Weight", "EWMA: the newest point's share. Less finds smaller shifts.", 0.2, when={"kind": ("ewma",)}
    )
    shift: Number = option("Shift", "CUSUM: the shift to find, in standard errors.", 1.0, when={"kind": ("cusum",)})
    decision: Number = option(
        "Decision limit", "CUSUM: the sum that signals, in standard errors.", 5.0, when={"kind": ("cusum",)}
    )
    rules: Literal["limits", "western-electric", "nelson"] = option(
        "Rules",
        "More rules find shifts sooner, and give more false alarms.",
        "limits",
        labels=RULE_LABELS,
        when=_SHEWHART,
    )
    baseline: Count | None = option(
        "Baseline points",
        "Set the limits from so many first points of each stage.",
        None,
        placeholder="all",
        by_position=True,
    )
    exclude: Texts = option(
        "Excluded points",
        "Points to leave out of the limits, each with its cause: '12: chipped insert' or '3-5: wrong gauge'.",
        (),
        section=_LIMITS,
        placeholder="none",
        by_position=True,
    )
    stage: AnyColumn | None = option("Stage", "A column whose changes start new limits.", None, section=_LIMITS)
    stage_at: Counts = option(
        "New stage at points", "The points that start new limits.", (), section=_LIMITS, by_position=True
    )
    center: Number | None = option(
        "Centre line", "A given centre line; for p, a fraction.", None, section=_LIMITS, placeholder="from the data"
    )
    sigma: Number | None = option(
        "Sigma",
        "A given standard deviation of single values.",
        None,
        section=_LIMITS,
        placeholder="from the data",
        when=lambda entries: entries["kind"] not in _PLAIN_COUNTS,
    )
    exact: bool = option(
        "Exact probability limits",
        "For small counts: limits from the binomial or Poisson law, with 0.135% beyond each.",
        False,
        section=_LIMITS,
        when={"kind": ("auto", *_PLAIN_COUNTS)},
    )
    label: AnyColumn | None = label_option(section=_MORE)
    rule_list: str | None = option(
        "Own choice of rules",
        "Nelson's numbers in place of a whole set, with any changed run lengths: 1,2=7,5.",
        None,
        section=_MORE,
        when=_SHEWHART,
    )


def _measures(entries: Mapping[str, Any]) -> bool:
    return entries["kind"] == "auto" or KINDS[entries["kind"]].counts is None


def parse_exclusions(lines: Sequence[str]) -> dict[int, str]:
    """'12: chipped insert', '3-5: wrong gauge' or '7, 9: new operator' as a cause for each point."""
    causes: dict[int, str] = {}
    for line in filter(str.strip, lines):
        points, _, cause = re.sub(r"^([^:=]*)=", r"\1:", line).partition(":")
        for item in points.split(","):
            span = re.fullmatch(r"\s*([0-9]{1,9})\s*(?:[-–]\s*([0-9]{1,9})\s*)?", item)
            if span is None or not cause.strip() or int(span[2] or span[1]) < int(span[1]):
                raise InputError(
                    f"In `exclude`, write a point and its cause, as in “12: chipped insert”; got {quoted(line)}."
                )
            chosen = range(int(span[1]), int(span[2] or span[1]) + 1)
            if len(causes) + len(chosen) > MOST_EXCLUDED:
                raise InputError(f"`exclude` takes at most {MOST_EXCLUDED:,} points.")
            causes |= dict.fromkeys(chosen, cause)
    return causes


def suggestion_for(options: ChartOptions, table: Table) -> Suggestion:
    layout = layout_of(table, options)
    return suggest_chart(
        readings_of(table, options.value),
        subgroups=layout["subgroups"],
        subgroup_size=layout["subgroup_size"],
        sizes=sizes_of(table, options),
        defects=True if table.find(options.value[0]) == table.find_any(*DEFECT_NAMES) else None,
    )


def chosen_rules(rule_set: str, rule_list: str | None) -> str:
    try:
        parse_rules(rule_list or rule_set)
    except InputError as error:
        raise InputError(error.message.replace("`rules`", "`rule_list`")) from None
    return rule_list or rule_set


@analysis(
    Example(
        "diameters of shafts, 5 to a sample. An insert chipped in sample 12, and later the tool wears.",
        "shaft-diameters.csv",
        {
            "value": ["Diameter (mm)"],
            "subgroup": "Sample",
            "baseline": "25",
            "exclude": ["12: chipped insert"],
        },
    ),
    suggest=lambda table, entries: propose_columns(table, entries, counts=True),
)
def run(options: ChartOptions, table: Table) -> ControlChart:
    """Measurements: xbar-r, xbar-s, median-r, i-mr, and ewma or cusum for small shifts. Defective items: p, np,
    laney-p. Defects: c, u, laney-u. With auto, the kind is chosen for the data and the summary says why.
    """
    suggestion = suggestion_for(options, table) if options.kind == "auto" else None
    kind = suggestion.kind if suggestion else options.kind
    chart = control_chart(
        kind,
        readings_of(table, options.value, KINDS[kind].counts),
        **layout_of(table, options, size_from_file=KINDS[kind].takes_subgroups and not KINDS[kind].counts),
        sizes=sizes_of(table, options, KINDS[kind].counts),
        baseline=options.baseline,
        exclude=parse_exclusions(options.exclude),
        stages=names_of(table, options.stage),
        stage_at=options.stage_at,
        center=options.center,
        sigma=options.sigma,
        rules=chosen_rules(options.rules, options.rule_list),
        weight=options.weight,
        shift=options.shift,
        decision=options.decision,
        exact=options.exact,
    )
    return replace(chart, why_chosen=suggestion.reason) if suggestion else chart
