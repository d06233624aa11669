"""The plan with the least expected cost."""

from qcore import InputError
from qcore.tables import Table
from qcore.words import number, percent
from spc.sampling import EconomicPlan, LotQuality, economic_plan, fit_lot_quality
from spc.sampling.quality import in_percent
from ui.analyses.sampling import fields, wording
from ui.analyses.sampling.history import holds_lots
from ui.analysis import Example, analysis
from ui.options import MORE, Count, Number, NumberColumn, Numbers, Options, Percent, option
from ui.view import Chart, Figure, View, later, view_of


class EconomicOptions(Options):
    lot: Count = option("Lot size", "Items in the lots to come.")
    inspection_cost: Number = option("Cost to inspect an item", "In any currency; sorting costs the same per item.")
    defect_cost: Number = option("Cost of a defective let through", "In the same currency.")
    found: NumberColumn | None = fields.found_column_option(None)
    n_column: NumberColumn | None = fields.column_option("n", "Sample size")
    n: Count | None = fields.constant_option("n", "Sample size")
    mean: Percent | None = option("Mean lot quality, percent", "Without past lots: the mean percent defective.", None)
    sd: Percent | None = option(
        "Spread between lots, percent", "Without past lots: the standard deviation of the percent defective.", None
    )
    prior: Numbers = option(
        "Beta law", "In place of a mean and spread: the shapes a,b of the beta law of lot quality.", (), section=MORE
    )


@analysis(
    Example(
        "40 past lots of bushings, where a defective costs as much as 60 inspections.",
        "incoming-lots.csv",
        {
            "lot": "1000",
            "inspection_cost": "0.5",
            "defect_cost": "30",
            "found": "Defectives",
            "n_column": "Sample size",
        },
    ),
    fits=holds_lots,
)
def run(options: EconomicOptions, table: Table | None) -> EconomicPlan:
    """Lot quality follows a beta law: fitted to a file of past lots, or given by --mean and --sd or by --prior."""
    return economic_plan(options.lot, options.inspection_cost, options.defect_cost, _quality(options, table))


def _quality(options: EconomicOptions, table: Table | None) -> LotQuality:
    moments = options.mean is not None or options.sd is not None
    if (table is not None) + moments + bool(options.prior) != 1:
        raise InputError("Give the quality of lots in one way: a file of past lots, `mean` and `sd`, or `prior`.")
    if table is not None:
        column = options.found or table.find_any(*fields.COLUMN_NAMES["found"])
        if column is None:
            raise InputError("Give `found`, the column of defectives found in each lot's sample.")
        return fit_lot_quality(table.counts(column, required=True), fields.per_lot(options, table, "n"))
    if options.prior:
        if len(options.prior) != 2:
            raise InputError(f"`prior` takes the two shapes of a beta law, such as 1,59; got {len(options.prior)}.")
        return LotQuality(a=options.prior[0], b=options.prior[1])
    if options.mean is None or options.sd is None:
        raise InputError("Give both `mean` and `sd`, in percent defective.")
    return LotQuality.from_moments(options.mean, options.sd)


@view_of.register
def view(result: EconomicPlan) -> View:
    others = {"No inspection": result.cost_no_inspection, "Sorting all": result.cost_sort_all}
    source = "as given" if result.past_lots is None else f"fitted to {result.past_lots:,} past lots"
    best = (result.n if result.policy == "sample" else 0, result.cost, "Least cost")
    near = {name: cost for name, cost in others.items() if cost <= 2 * result.costs.max()}
    return View(
        title="Sampling plan of least cost",
        verdict=_verdict(result, min(others.values())),
        findings=[
            f"Sorting a lot pays when it has more than {in_percent(result.break_even_percent)} defectives; "
            f"lots average {in_percent(result.mean_percent)}.",
            f"The plan passes {percent(result.acceptance, 0)} of lots, and the rest are sorted."
            if result.policy == "sample"
            else "No sample tells enough about a lot to pay for itself.",
        ],
        figures=[
            Figure("Best plan", number(result.cost), "expected cost per lot", result.cost),
            *(Figure(name, number(cost), "expected cost per lot", cost) for name, cost in others.items()),
        ],
        charts=[
            Chart("Cost by sample size", later(f"{wording.DRAWING}:costs", result.sizes, result.costs, best, near))
        ],
        method=f"Least expected cost over every sample size and acceptance number. Lot quality follows a "
        f"beta({number(result.prior_a)}; {number(result.prior_b)}) law, {source}.",
    )


def _verdict(result: EconomicPlan, next_best: float) -> str:
    if result.accept is None:
        action = "Inspect every item" if result.policy == "sort-all" else "Do not inspect"
        return f"{action}: at {number(result.cost)} a lot, it is cheaper than any sampling."
    return (
        f"Take {result.n:,}, accept on {wording.at_most(result.accept)}: it costs {number(result.cost)} a lot, "
        f"against {number(next_best)} at best without sampling."
    )
