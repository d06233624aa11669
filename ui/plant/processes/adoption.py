"""Turning a control chart of a table into a monitored characteristic."""

import numpy as np

from qcore import InputError
from qcore.store import Actor, Store
from qcore.store.schema import Characteristic
from qcore.tables import Table
from qcore.tables.names import without_unit
from spc.charts import ControlChart
from spc.charts.kinds import KINDS
from spc.charts.series import make_series
from ui.analyses.process.chart import ChartOptions, chosen_rules
from ui.analyses.process.columns import layout_of, readings_of, sizes_of, spec_of
from ui.plant.processes.editing import add_characteristic, append_file
from ui.plant.processes.entries import subgroups_of
from ui.plant.processes.forms import SetUp
from ui.plant.processes.limits import ProposedLimits, freeze_limits


def name_and_unit(chart: ControlChart) -> tuple[str, str]:
    name = without_unit(chart.name)
    return name, "" if KINDS[chart.kind].counts else chart.name.removeprefix(name).strip(" ,_/()[]")


def monitor_chart(
    store: Store, actor: Actor, name: str, unit: str, options: ChartOptions, table: Table, chart: ControlChart
) -> Characteristic:
    """Store the chart's subgroups, and freeze the limits of its last stage."""
    if chart.in_control is None:
        raise InputError("The readings are too coarse to set limits that could be trusted.")
    kind, spec = KINDS[chart.kind], spec_of(table, options.value)
    layout = layout_of(table, options, size_from_file=kind.takes_subgroups and not kind.counts)
    sizes = sizes_of(table, options)
    series = make_series(kind, readings_of(table, options.value), layout["subgroups"], layout["subgroup_size"], sizes)
    labels = [""] * len(series) if chart.labels is None else chart.labels.tolist()
    entries = subgroups_of(series, kind.counts is not None, labels, [None] * len(series))
    usual = max(round(np.median(chart.sizes[chart.sizes > 0])), 1) if kind.counts else int(chart.sizes.max())
    tolerance = {} if kind.counts else {"lsl": spec.lsl, "usl": spec.usl, "target": spec.target}
    set_up = SetUp.read({"name": name, "chart": chart.kind, "subgroup_size": usual, "unit": unit, **tolerance})
    with store.writing(actor, Characteristic.add_role):
        characteristic = add_characteristic(store, actor, set_up)
        append_file(store, actor, characteristic, entries)
        proposed = _first_version(name, chart, chosen_rules(options.rules, options.rule_list))
        freeze_limits(store, actor, characteristic, proposed, f"From the chart of {table.name}")
    return characteristic


def _first_version(name: str, chart: ControlChart, rules: str) -> ProposedLimits:
    stage, last_stored = chart.stages[-1], int(np.flatnonzero(chart.sizes > 0)[-1]) + 1
    first, last = stage.first, min(stage.first - 1 + (chart.baseline or chart.points), stage.last, last_stored)
    causes = {str(item.point): item.cause for item in chart.excluded if first <= item.point <= last}
    given = len(chart.given) == 2
    return ProposedLimits(
        characteristic=name,
        version=1,
        center=chart.limits.center,
        sigma=chart.limits.sigma,
        rules=rules,
        settings=chart.settings,
        first_subgroup=first if given else last + 1,
        basis={"source": "given"} if given else {"source": "data", "first": first, "last": last, "excluded": causes},
        chart=chart,
        typical=chart,
    )
