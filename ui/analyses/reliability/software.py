"""Defects in new software, and what testing leaves."""

import math

from calib.reliability import SoftwareDefects, SoftwarePart, SoftwareTesting, software_defects, software_testing
from calib.reliability.software.defects import HIGH_LEVEL
from qcore.tables import Table
from qcore.words import number, percent, plural, quoted
from ui.analyses.reliability.columns import Columns, column, has_columns
from ui.analyses.reliability.wording import chance, chart, figure, rows_grid
from ui.analysis import Example, analysis
from ui.options import MORE, AnyColumn, Count, Fraction, Number, NumberColumn, Numbers, Options, option
from ui.view import View, view_of

MEASURES = ("signals", "independent", "inputs", "operators", "operands", "links", "size")
CODE, STOP = "More: modules by their code", "Stop testing at one of"
DATA_TESTS = "Data tests", "The share of defects that each stage of data tests finds, such as 0.95, 0.9."
INPUTS = "Binary inputs", "The number of yes-or-no inputs that the tests vary."
SERIES = "Last test series", "Series m holds every combination with exactly m inputs set."


class DefectsOptions(Options):
    part: AnyColumn | None = column("Part", "The column of names. List identical modules once.", "part, module, name")
    signals: NumberColumn | None = column("Signals", "The column of each module's inputs and outputs.", "signals")
    links: NumberColumn | None = column("Links", "The column of links between modules, every copy counted.", "links")
    size: NumberColumn | None = column("Database size", "The column of each database's bytes.", "bytes, size")
    inputs: NumberColumn | None = column("Binary inputs", "The column of the inputs that tests vary.", "inputs")
    series: Count | None = option(*SERIES, None, placeholder="untested")
    data_tests: Numbers = option(*DATA_TESTS, ())
    independent: NumberColumn | None = column(
        "Independent signals", "The column that counts only these, for a low estimate.", "independent", section=MORE
    )
    level: Number = option(
        "Language level", "2.16 for a high-level language, 0.88 for assembler.", HIGH_LEVEL, section=MORE
    )
    volume: Number | None = option(
        "Volume per defect", "Often rounded to 3000.", None, section=MORE, placeholder="from the language level"
    )
    operators: NumberColumn | None = column("Operators", "The column of distinct operators.", "operators", section=CODE)
    operands: NumberColumn | None = column("Operands", "The column of distinct operands.", "operands", section=CODE)


@analysis(
    Example(
        "the software of a flow computer.",
        "flow-computer-software.csv",
        {name: name.capitalize() for name in ("part", "signals", "independent", "inputs", "links")}
        | {"size": "Bytes", "series": "8", "data_tests": "0.95, 0.9"},
    ),
    fits=has_columns(DefectsOptions, "signals"),
)
def defects(options: DefectsOptions, table: Table) -> SoftwareDefects:
    """A row for each module, set of links or database."""
    columns = Columns(options, table)
    cells = {name: columns.counts(name, required=False).tolist() for name in MEASURES if name in columns}
    parts = [
        SoftwarePart(part, **{name: values[row] for name, values in cells.items() if not math.isnan(values[row])})
        for row, part in enumerate(columns.texts("part"))
    ]
    settings = options.model_dump(include={"level", "volume", "series", "data_tests"})
    return columns.noting(software_defects(parts, **settings))


@view_of.register
def defects_view(result: SoftwareDefects) -> View:
    worst, tested = max(result.parts, key=lambda part: part.defects_left), result.defects_left < result.defects
    findings = [f"The part left with most is {quoted(worst.part)}, with {number(worst.defects_left, 2)}."]
    if tested and worst.kind == "links":
        findings.append("Module tests do not touch links. Plan integration tests for these and the modules' leftovers.")
    columns = {
        "Part": "part",
        "Kind": "kind",
        "Defects": "defects",
        "Low estimate": "defects_low",
        "Tests": "tests",
        "Left": "defects_left",
    }
    after = f" before testing, and {number(result.defects_left, 2)} after it" if tested else ""
    return View(
        title="Defects in new software",
        verdict=f"Expect about {plural(result.defects, 'defect')}{after}.",
        findings=findings,
        figures=[
            *figure("Initial defects", result.defects),
            *figure("Low estimate", result.defects_low, note="independent signals only"),
            *figure("Left after tests", result.defects_left if tested else None),
            *figure("Module tests", float(result.tests) or None),
        ],
        charts=[chart("Defects by part", "drawing:defects_by_part", result)],
        grids=[rows_grid("Parts", result.parts, columns | {"Tests": ("tests", number)})],
        method="Halstead's (1977) measures of size, and the rank model of testing.",
    )


class TestingOptions(Options):
    inputs: Count = option(*INPUTS)
    defects: Number = option("Initial defects", "The defects expected before these tests; it may be a fraction.")
    target: Fraction | None = option(
        "Share found", "The share of defects to find: 0.9 or 90%.", None, placeholder="such as 90%", section=STOP
    )
    clean_target: Fraction | None = option(
        "Chance of none left", "The chance wanted that none is left.", None, placeholder="such as 90%", section=STOP
    )
    tests: Count | None = option("Budget of tests", "The number of tests that you can afford.", None, section=STOP)
    series: Count | None = option(*SERIES, None, section=STOP)
    weights: Numbers = option(
        "Shares by rank", "The share of defects tied to 1, 2, 3... inputs.", (), section=MORE, placeholder="equal"
    )
    curve_shape: Number = option("Weibull curve's shape", "From 0.8 to 1.2.", 1, section=MORE)


@analysis(Example("a module that checks 12 alarm flags.", options={"inputs": "12", "defects": "2.5", "target": "90%"}))
def testing(options: TestingOptions) -> SoftwareTesting:
    """For integration tests, give as defects the modules' leftovers plus those of their links."""
    return software_testing(**options.model_dump())


@view_of.register
def testing_view(result: SoftwareTesting) -> View:
    columns = {
        "Series": "series",
        "Tests so far": ("tests", number),
        "Coverage": ("coverage", chance),
        "Found": ("effectiveness", percent),
        "Defects left": "defects_left",
        "None left": ("clean", percent),
    }
    caption = (
        "The dashed curves pass through the planned point, for when only effort is known." if result.curves else ""
    )
    return View(
        title=f"Testing a module of {plural(result.inputs, 'input')}",
        verdict=f"Run {plural(result.tests, 'test')}, reaching series {result.series}: expect them to find "
        f"{percent(result.effectiveness)} of the defects.",
        figures=[
            *figure("Tests", float(result.tests), note=f"{chance(result.coverage)} of all"),
            *figure("Defects found", result.effectiveness, percent),
            *figure("Defects left", result.defects_left),
            *figure("Chance of none left", result.clean, percent),
        ],
        charts=[chart("Defects found against effort", "drawing:testing_curves", result, caption=caption)],
        grids=[rows_grid("At the end of each series", result.by_series, columns, detail=result.inputs > 15)],
        method="The rank model: a defect of rank r shows only at one combination of r inputs.",
    )
