"""The chance that tested software fails."""

from calib.reliability import Database, SoftwareFailure, software_failure
from qcore.durations import YEAR, duration
from qcore.words import number, percent, plural
from ui.analyses.reliability.software import DATA_TESTS, INPUTS, SERIES
from ui.analyses.reliability.wording import chance, chart, figure
from ui.analysis import Example, analysis
from ui.options import MORE, Count, Duration, Fraction, Number, Numbers, Options, option
from ui.view import Grid, View, view_of

DATA, DEMAND = "More: its database", "More: over time"


class FailureOptions(Options):
    inputs: Count = option(*INPUTS)
    defects: Number = option("Defects before those tests", "The modules' leftovers plus the defects of their links.")
    series: Count = option(*SERIES)
    vectors: Number = option("Combinations in a run", "The input combinations that one run meets.", 1)
    runs: Count = option("Runs", "Give the chance of a failure in this many.", 1)
    demands: Numbers = option("Demands an hour", "The runs an hour from each source of demand: 4, 6.", ())
    data_defects: Count = option("Defects in the database", "Before it was tested.", 0, section=DATA)
    data_tests: Numbers = option(*DATA_TESTS, (), section=DATA)
    data_used: Fraction = option("Share used", "The share of the database that this function uses.", 1, section=DATA)
    data_read: Fraction = option("Share read in a run", "The share of that part which one run reads.", 1, section=DATA)
    records: Count | None = option(
        "Records", "If it is of equal records, at most one defect in each.", None, section=DATA
    )
    time: Duration = option("Mission time", "The time over which it must not fail.", YEAR, section=DEMAND)
    recovered: Numbers = option(
        "Shares recovered", "For each source, the share of errors put right.", (), section=DEMAND
    )
    fix_time: Duration | None = option("Mean time to fix", "For the availability.", None, section=DEMAND)
    hardware: Fraction | None = option(
        "Hardware reliability", "Over the mission time.", None, placeholder="such as 99%", section=DEMAND
    )
    same_inputs: bool = option("Runs repeat the same inputs", "Then further runs add no risk.", False, section=MORE)
    normalise: bool = option("Credit the tests once", "The more cautious form of the model.", False, section=MORE)


@analysis(
    Example(
        "a flow computer's alarm function, called ten times an hour.",
        options={"inputs": "17", "defects": "4", "series": "9", "vectors": "12", "runs": "1000", "demands": "10"},
    )
)
def run(options: FailureOptions) -> SoftwareFailure:
    data = Database(options.data_defects, options.data_used, options.data_read, options.data_tests, options.records)
    settings = {name: value for name, value in options if not name.startswith("data_") and name != "records"}
    return software_failure(**settings, database=data)


@view_of.register
def view(result: SoftwareFailure) -> View:
    runs, demand = plural(result.runs, "run"), result.under_demand
    figures = [
        *figure("Fails in those runs", result.in_runs, chance),
        *figure("Code defects left", result.defects_left),
    ]
    findings = []
    if demand:
        figures += [
            *figure("No failure", demand.reliability, percent, f"in {duration(demand.time_hours)}"),
            *figure("MTTF", demand.mttf_hours, duration),
            *figure(
                "Availability", demand.availability, percent, f"operational {percent(demand.operational_availability)}"
            ),
            *figure("With the hardware", demand.system_reliability, percent, "a low estimate"),
        ]
        findings.append(f"At first it fails about {number(YEAR * demand.initial_rate_per_hour, 3)} times a year.")
    if result.data_limit:
        findings.append(f"The data that it uses hold a defect with a chance of {chance(result.data_limit)}.")
    chances = {
        "In one run": [result.code_per_run, result.data_per_run],
        "In all the runs": [result.code_in_runs, result.data_in_runs],
    }
    return View(
        title="Failure of tested software",
        verdict=f"The chance of a failure in {runs} is about {chance(result.in_runs)}.",
        findings=findings,
        figures=figures,
        charts=[chart("Chance of no failure", "drawing:software_survival", demand)] if demand else [],
        grids=[Grid("Chance of failure", {"Through": ["code", "data"], **chances}, dict.fromkeys(chances, chance))],
        method="The rank model for code and a binomial model for data, under demands that come at random.",
    )
