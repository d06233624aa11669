"""Service intervals from life laws."""

import math

from calib.reliability import MaintenanceInterval, Task, TaskGrouping, group_tasks, maintenance_interval
from qcore import InputError
from qcore.durations import YEAR, duration
from qcore.tables import Table
from qcore.words import listed, number, percent, quoted
from ui.analyses.reliability.columns import Columns, column, has_columns
from ui.analyses.reliability.known_law import PopulationOptions
from ui.analyses.reliability.wording import chart, figure, law_words, level, rows_grid
from ui.analysis import Example, analysis
from ui.options import AnyColumn, Fraction, Number, NumberColumn, Options, TextColumn, option
from ui.view import View, view_of

PLANNED = "Cost of planned service", "What it costs to renew the item in good time."
FAILURE = "Cost of a failure", "All that a failure costs: repair, lost output and harm."


class ReplaceOptions(PopulationOptions):
    target: Fraction | None = option(
        "Reliability target",
        "The share that must reach service unfailed: 0.90 to 0.98 for safety, else 0.85 to 0.90.",
        None,
        placeholder="such as 0.9 or 90%",
    )
    planned_cost: Number | None = option(*PLANNED, None)
    failure_cost: Number | None = option(*FAILURE, None)


@analysis(
    Example(
        "a pump seal whose failure costs five times its planned change.",
        options={"life": "weibull:shape=2.6,scale=6mo", "planned_cost": "120", "failure_cost": "600"},
    )
)
def one_task(options: ReplaceOptions) -> MaintenanceInterval:
    """Give a target, the two costs, or all three. Service leaves the item as good as new."""
    settings = options.model_dump(include={"target", "planned_cost", "failure_cost"})
    return maintenance_interval(options.population(), **settings)


@view_of.register
def interval_view(result: MaintenanceInterval) -> View:
    interval, task = result.interval_hours, result.task
    verdict = "Run the item to failure: planned service never pays."
    figures = []
    if interval is not None:
        verdict = f"Service at an age of {duration(interval)}: {percent(result.failure_risk)} fail before then."
        figures += [*figure("Interval", interval, duration), *figure("Fail first", result.failure_risk, percent)]
    charts = [chart("Share still working", "drawing:service_survival", result, half=bool(task))]
    if task and result.cost_per_hour is not None:
        figures += figure("Cost a year", YEAR * result.cost_per_hour if interval else None)
        figures += figure("Running to failure", YEAR * task.run_to_failure, note="cost a year")
        charts.insert(0, chart("Cost against interval", "drawing:service_cost", result, half=True))
    return View(
        title="Maintenance interval",
        verdict=verdict,
        tone="caution" if result.warnings else "neutral",
        findings=_reasons(result),
        figures=figures,
        charts=charts,
        method=f"Age replacement (Barlow and Proschan 1965), under the law: {law_words(result.life)}.",
    )


def _reasons(result: MaintenanceInterval) -> list[str]:
    reasons, cheapest, longest = [], result.least_cost_interval_hours, result.target_interval_hours
    if result.target is not None:
        reasons.append(f"The target of {level(result.target)} allows at most {duration(longest)}.")
    if result.task and cheapest is None:
        reasons.append(
            "On cost alone service never pays: the failure rate rises too little, or failures cost too little."
        )
    elif cheapest is not None:
        end = "upward" if result.pays_to_hours == math.inf else f"to {duration(result.pays_to_hours)}"
        reasons.append(
            f"The cost is least at {duration(cheapest)}. Service beats running to failure at any interval from "
            f"{duration(result.pays_from_hours)} {end}."
        )
    return reasons


class GroupOptions(Options):
    task: AnyColumn | None = column("Task", "The column of the tasks' names.", "task, name, работа")
    life: TextColumn | None = column("Life law", "The column of laws, such as weibull:shape=2,scale=6mo.", "life, law")
    planned_cost: NumberColumn | None = column(*PLANNED, "planned cost, service cost")
    failure_cost: NumberColumn | None = column(*FAILURE, "failure cost, repair cost")
    key_task: str | None = option(
        "Key task", "The task whose interval the others may adopt.", None, placeholder="the one that saves most"
    )


@analysis(
    Example(
        "four service tasks on one pump.",
        "service-tasks.csv",
        {"task": "Task", "life": "Life", "planned_cost": "Planned cost", "failure_cost": "Failure cost"},
    ),
    fits=has_columns(GroupOptions, "life", "planned_cost"),
)
def several_tasks(options: GroupOptions, table: Table) -> TaskGrouping:
    columns, tasks = Columns(options, table), []
    costs = (columns.numbers(name).tolist() for name in ("planned_cost", "failure_cost"))
    for row, cells in enumerate(zip(columns.texts("task"), columns.laws("life"), *costs, strict=True)):
        try:
            tasks.append(Task(*cells))
        except InputError as error:
            raise InputError(error.message, index=row) from None
    return group_tasks(tasks, key_task=options.key_task)


@view_of.register
def grouping_view(result: TaskGrouping) -> View:
    joined = [quoted(row.task) for row in result.tasks if row.joins_key_task]
    extra = max(0.0, result.cost_per_year - result.separate_cost_per_year)
    columns = {
        "Task": "task",
        "Own interval": ("own_interval_hours", duration),
        "Pays from": ("pays_from_hours", duration),
        "Pays to": ("pays_to_hours", duration),
        "Joins the key task": "joins_key_task",
        "Fail first, if common": ("risk_at_common_interval", percent),
    }
    return View(
        title="Grouping of maintenance tasks",
        verdict=f"The best common interval is {duration(result.interval_hours)}. It is worth it if shared stops save "
        f"more than {number(extra, 3)} a year.",
        findings=[
            f"Or do {listed(joined, most=8)} every {duration(result.key_interval_hours)}, the interval of "
            f"{quoted(result.key_task)}, and any others at their own."
        ],
        figures=[
            *figure("One common interval", result.cost_per_year, note="cost a year"),
            *figure("With the key task", result.key_cost_per_year, note="cost a year"),
            *figure("Each at its own", result.separate_cost_per_year, note="cost a year"),
            *figure("Running to failure", result.run_to_failure_cost_per_year, note="cost a year"),
        ],
        charts=[chart("Cost of the serviced tasks against a common interval", "drawing:group_cost", result)],
        grids=[rows_grid("Tasks", result.tasks, columns)],
        method="The sum of the tasks' age-replacement costs. The cost of a shared stop is not included.",
    )
