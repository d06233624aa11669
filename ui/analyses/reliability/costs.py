"""Choices made on cost."""

from calib.reliability import DesignChoice, ServiceInterval, choose_design, service_interval
from qcore.durations import duration
from qcore.tables import Table
from qcore.words import number, percent, quoted
from ui.analyses.reliability.columns import Columns, column, has_columns
from ui.analyses.reliability.wording import chart, figure, level, rows_grid
from ui.analysis import Example, analysis
from ui.options import AnyColumn, Fraction, Number, NumberColumn, Options, option
from ui.view import Grid, View, view_of

BENEFIT = "More: lifetime benefit"


class ServiceOptions(Options):
    interval: AnyColumn | None = column(
        "Service interval", "The column of intervals tried.", "interval, service interval"
    )
    between_repairs: AnyColumn | None = column(
        "Time between repairs", "The column of the mean time between repairs at each.", "between repairs, mtbf"
    )
    service_cost: Number = option("Cost of a service", "What one service costs.")
    repair_cost: Number = option("Cost of a repair", "What one repair costs, with its losses.")


@analysis(
    Example(
        "compressors serviced at six different intervals.",
        "service-records.csv",
        {
            "interval": "Interval, h",
            "between_repairs": "Between repairs, h",
            "service_cost": "150",
            "repair_cost": "4000",
        },
    ),
    fits=has_columns(ServiceOptions, "interval", "between_repairs"),
)
def service(options: ServiceOptions, table: Table) -> ServiceInterval:
    columns = Columns(options, table)
    costs = options.model_dump(include={"service_cost", "repair_cost"})
    return service_interval(columns.hours("interval"), columns.hours("between_repairs"), **costs)


@view_of.register
def service_view(result: ServiceInterval) -> View:
    columns = {
        "Interval": result.intervals_hours,
        "Between repairs": result.repairs_every_hours,
        "Cost a year": result.costs_per_year,
    }
    return View(
        title="Service interval of least cost",
        verdict=f"Service every {duration(result.interval_hours)}, for {number(result.cost_per_year)} a year in all.",
        tone="caution" if result.at_bound else "neutral",
        figures=[
            *figure("Interval", result.interval_hours, duration),
            *figure("Cost a year", result.cost_per_year),
            *figure("Between repairs", result.between_repairs_hours, duration),
            *figure("Fail first", result.failure_risk, percent, "before the next service"),
        ],
        charts=[chart("Cost against interval", "drawing:recorded_cost", result)],
        grids=[Grid("The records", columns, {"Interval": duration, "Between repairs": duration})],
        method="Service cost over its interval plus repair cost over the time between repairs, which is interpolated.",
    )


class DesignOptions(Options):
    design: AnyColumn | None = column("Design", "The column of the options' names.", "design, option, name")
    capital: NumberColumn | None = column(
        "Capital cost", "The column of prices, installed.", "capital, capital cost, price"
    )
    running: NumberColumn | None = column(
        "Running cost", "The column of running costs a year.", "running, running cost"
    )
    losses: NumberColumn | None = column(
        "Failure losses",
        "The column of losses a year from failures, direct and consequential.",
        "losses, failure losses",
    )
    required_return: Fraction = option("Required return", "The yearly return that capital must earn: 0.15 or 15%.")
    retention: NumberColumn | None = column(
        "Output retained", "The column of output as a fraction of that with no failures.", "retention", section=BENEFIT
    )
    benefit: Number | None = option("Benefit a year", "The benefit if nothing ever failed.", None, section=BENEFIT)
    years: Number | None = option("Years", "The years of service.", None, section=BENEFIT)


@analysis(
    Example(
        "three kinds of flow meter.",
        "meter-designs.csv",
        {"design": "Design", "capital": "Capital", "running": "Running", "losses": "Losses", "required_return": "15%"},
        carry=("required_return",),
    ),
    fits=has_columns(DesignOptions, "capital", "losses"),
)
def design(options: DesignOptions, table: Table) -> DesignChoice:
    columns = Columns(options, table)
    return choose_design(
        columns.texts("design"),
        *(columns.numbers(name) for name in ("capital", "running", "losses")),
        retention=None if options.benefit is None else columns.numbers("retention"),
        **options.model_dump(include={"required_return", "benefit", "years"}),
    )


@view_of.register
def design_view(result: DesignChoice) -> View:
    best, second = result.designs[:2]
    columns = {"Design": "design", "Capital charge": "capital_charge", "Running": "running", "Losses": "losses"}
    columns |= {"Total": "total"} | ({} if best.lifetime_benefit is None else {"Lifetime benefit": "lifetime_benefit"})
    return View(
        title="Choice of design",
        verdict=f"{quoted(best.design)} costs least: {number(best.total)} a year, against {number(second.total)} for "
        f"{quoted(second.design)}.",
        charts=[chart("Cost a year", "drawing:design_costs", result)],
        grids=[rows_grid("Costs a year", result.designs, columns)],
        method=f"A return of {level(result.required_return)} on capital, plus running cost and failure losses.",
    )
