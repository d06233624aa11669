"""What monitoring asks of people. The page's fields and the commands' flags both come from here."""

from typing import Literal

from ui.analyses.process.layout import KIND_LABELS, RULE_LABELS, label_option, subgroup_option
from ui.options import (
    MORE,
    AnyColumn,
    Count,
    DateColumn,
    Number,
    NumberColumn,
    NumberColumns,
    Options,
    Texts,
    option,
)

MonitoredKind = Literal[
    "xbar-r", "xbar-s", "median-r", "i-mr", "p", "np", "c", "u", "laney-p", "laney-u", "ewma", "cusum"
]
_MEASURED = {"chart": ("xbar-r", "xbar-s", "median-r", "i-mr", "ewma", "cusum")}
_BASIS_LABELS = {"data": "Stored subgroups", "given": "Given values", "current": "The current limits"}


class SetUp(Options):
    name: str = option("Name", "What is measured or counted, such as Shaft diameter.", argument=True)
    chart: MonitoredKind = option("Chart", "The kind of chart.", "xbar-r", labels=KIND_LABELS)
    subgroup_size: Count | None = option(
        "Subgroup size",
        "Readings in a subgroup. For counts: the usual amount inspected.",
        None,
        when=lambda entries: entries["chart"] not in ("i-mr", "c"),
    )
    unit: str = option("Unit", "The unit of the readings, such as mm.", "", when=_MEASURED)
    lsl: Number | None = option("Lower limit", "The lower limit of the tolerance.", None, when=_MEASURED)
    usl: Number | None = option("Upper limit", "The upper limit of the tolerance.", None, when=_MEASURED)
    target: Number | None = option("Target", "The value aimed at.", None, when=_MEASURED, section=MORE)
    part: str = option("Part or process", "Where the characteristic belongs.", "", section=MORE)
    note: str = option("Instruction", "What the operator should know, such as where to measure.", "", section=MORE)


class Freezing(Options):
    """What is left out stays as in the current version."""

    basis: Literal["data", "given", "current"] | None = option(
        "Limits from",
        "Stored subgroups, a given centre and sigma, or the current limits (to change rules or restart a CUSUM).",
        None,
        labels=_BASIS_LABELS,
    )
    first: Count | None = option(
        "First subgroup", "The baseline's first subgroup.", None, when={"basis": ("data",)}, placeholder="1"
    )
    last: Count | None = option(
        "Last subgroup", "The baseline's last subgroup.", None, when={"basis": ("data",)}, placeholder="the latest"
    )
    exclude: Texts = option(
        "Excluded subgroups",
        "Subgroups to leave out, each with its cause: '12: chipped insert'.",
        (),
        when={"basis": ("data",)},
    )
    center: Number | None = option(
        "Centre line", "A given centre line; for p, a fraction.", None, when={"basis": ("given",)}
    )
    sigma: Number | None = option(
        "Sigma", "A given standard deviation of single values.", None, when={"basis": ("given",)}
    )
    rules: Literal["limits", "western-electric", "nelson"] | None = option(
        "Rules", "The run rules.", None, labels=RULE_LABELS, placeholder="as now; at first, the limits only"
    )
    rule_list: str | None = option(
        "Own choice of rules", "Nelson's numbers in place of a set: 1,2=7,5.", None, section=MORE
    )
    weight: Number | None = option("Weight", "EWMA: the newest point's share.", None, placeholder="as now, or 0.2")
    shift: Number | None = option("Shift", "CUSUM: the shift to find.", None, placeholder="as now, or 1")
    decision: Number | None = option("Decision limit", "CUSUM: the sum that signals.", None, placeholder="as now, or 5")
    exact: bool | None = option("Exact probability limits", "For small counts: binomial or Poisson limits.", None)


class FileLayout(Options):
    value: NumberColumns = option("Values", "The column of measurements or counts; several if each row is a subgroup.")
    subgroup: AnyColumn | None = subgroup_option(placeholder="rows in turn")
    size: NumberColumn | None = option("Amount inspected", "For counts: the column of sample sizes.", None)
    date_column: DateColumn | None = option("Taken at", "The column of dates or times.", None, placeholder="now")
    label: AnyColumn | None = label_option(section=MORE)
