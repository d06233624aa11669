"""A file of past lots: the switching rules, and the quality let through."""

from collections.abc import Sequence
from dataclasses import replace

from qcore import InputError
from qcore.tables import Table
from qcore.words import number, plural, quoted
from spc.sampling import OutgoingQuality, SwitchingHistory, estimate_outgoing_quality, run_switching
from spc.sampling.quality import in_percent
from spc.sampling.switching import DISCONTINUED, REDUCED_CONDITIONS, SwitchedLot
from ui.analyses.sampling import fields, wording
from ui.analysis import Example, analysis
from ui.options import MORE, AnyColumn, Count, NumberColumn, Options, Percent, option
from ui.view import Chart, Figure, Grid, Tone, View, later, view_of

SEVERITY_TONES: dict[str, Tone] = {"normal": "neutral", "tightened": "caution", "reduced": "good", DISCONTINUED: "bad"}
MOST_LOTS = 300
_ABOUT = "40 lots of bushings from one supplier, who had a bad spell."
_COLUMNS = {"found": "Defectives", "lot_column": "Lot size", "n_column": "Sample size"}


class SwitchingOptions(Options):
    found: NumberColumn = fields.found_column_option()
    lot_column: NumberColumn | None = fields.column_option("lot", "Lot size")
    lot: Count | None = fields.constant_option("lot", "Lot size")
    aql: Percent = fields.table_aql_option()
    level: fields.Level = fields.level_option()
    allow_reduced: bool = option("Allow reduced inspection", f"Confirm that {REDUCED_CONDITIONS}.", False)
    start: fields.Severity = option("First lot's inspection", "The severity at the start.", "normal", section=MORE)
    n_column: NumberColumn | None = option(
        "Sample size column",
        "The samples really taken, to check against the plans.",
        None,
        guess=fields.COLUMN_NAMES["n"],
        section=MORE,
    )
    label: AnyColumn | None = option(
        "Lot names", "The column that names the lots.", None, guess=("lot", "lot number", "batch"), section=MORE
    )
    defects: bool = fields.defects_option()


class OutgoingOptions(Options):
    found: NumberColumn = fields.found_column_option()
    lot_column: NumberColumn | None = fields.column_option("lot", "Lot size")
    lot: Count | None = fields.constant_option("lot", "Lot size")
    n_column: NumberColumn | None = fields.column_option("n", "Sample size")
    n: Count | None = fields.constant_option("n", "Sample size")
    accept_column: NumberColumn | None = fields.column_option("accept", "Acceptance number")
    accept: Count | None = fields.constant_option("accept", "Acceptance number")


def holds_lots(table: Table) -> bool:
    return all(table.find_any(*fields.COLUMN_NAMES[name]) for name in ("found", "lot"))


@analysis(Example(_ABOUT, "incoming-lots.csv", _COLUMNS | {"aql": "1.0", "label": "Lot"}), fits=holds_lots)
def switching(options: SwitchingOptions, table: Table) -> SwitchingHistory:
    """One row a lot, oldest first. Leave out lots that were submitted again after a rejection."""
    taken = options.n_column or table.find_any("sample size")
    history = run_switching(
        table.counts(options.found, required=True),
        lot=fields.per_lot(options, table, "lot"),
        aql_percent=options.aql,
        n=None if taken is None else table.counts(taken, required=True),
        names=None if options.label is None else table.texts(options.label).tolist(),
        **options.model_dump(include={"level", "start", "allow_reduced", "defects"}),
    )
    return replace(history, warnings=(*_order_doubts(table), *history.warnings))


def _order_doubts(table: Table) -> list[str]:
    """Lots listed newest first would be switched backwards. Of several date columns, one in order is enough."""
    doubts = []
    for column in (column for column in table.columns if table.kind(column) == "date"):
        try:
            dates = table.dates(column)
        except InputError:
            continue
        if not (backwards := dates[1:] < dates[:-1]).any():
            return []
        doubts.append(
            f"The lots are not in the order of {quoted(column)}: row {table.row_number(int(backwards.argmax()) + 1)} "
            "is dated before the row above. The rules were run from the top down, so sort the lots oldest first."
        )
    return doubts[:1]


@analysis(Example(_ABOUT, "incoming-lots.csv", _COLUMNS | {"accept_column": "Accept on"}), fits=holds_lots)
def outgoing(options: OutgoingOptions, table: Table) -> OutgoingQuality:
    """One row a lot, rejected lots included."""
    plans = {name: fields.per_lot(options, table, name) for name in ("n", "lot", "accept")}
    return estimate_outgoing_quality(table.counts(options.found, required=True), **plans)


def severity_verdict(severity: str) -> str:
    return "Stop accepting lots." if severity == DISCONTINUED else f"The next lot gets {severity} inspection."


def switching_chart(lots: Sequence[SwitchedLot]) -> Chart:
    caption = "A lot above its red line is rejected." + f" The last {MOST_LOTS} are drawn." * (len(lots) > MOST_LOTS)
    draw = later(f"{wording.DRAWING}:switching", lots[-MOST_LOTS:], max(0, len(lots) - MOST_LOTS))
    return Chart("Lots and the severity of inspection", draw, caption)


def switch_grid(lots: Sequence[SwitchedLot]) -> Grid:
    headings = {"name": "After lot", "severity": "From", "next_severity": "To", "switch": "Why"}
    switches = [lot for lot in lots if lot.switch]
    return Grid("Switches", {heading: [getattr(lot, key) for lot in switches] for key, heading in headings.items()})


@view_of.register
def switching_view(result: SwitchingHistory) -> View:
    lots = result.lots
    switches = [lot for lot in lots if lot.switch]
    latest = [f"The last switch came after lot {lot.name}: {lot.switch}." for lot in switches[-1:]]
    headings = {"name": "Lot", "lot": "Size", "severity": "Inspection", "n": "Sample", "accept": "Ac", "reject": "Re"}
    headings |= {"found": "Found", "decision": "Decision"}
    lot_columns = {heading: [getattr(lot, key) for lot in lots] for key, heading in headings.items()}
    return View(
        title="Switching rules over past lots",
        verdict=severity_verdict(result.severity),
        tone=SEVERITY_TONES[result.severity],
        findings=[*latest, result.outlook],
        figures=[
            Figure("Lots", f"{len(lots):,}", value=len(lots)),
            Figure("Rejected", f"{result.rejected_lots:,}", value=result.rejected_lots),
            Figure("Switches", f"{len(switches):,}", value=len(switches)),
            Figure("Items sampled", f"{sum(lot_columns['Sample']):,}", value=sum(lot_columns["Sample"])),
        ],
        charts=[switching_chart(lots)],
        grids=[switch_grid(lots), Grid("Every lot", lot_columns, {"Decision": "{}ed".format}, detail=True)],
        method=f"MIL-STD-105E single sampling and switching rules, AQL {result.aql_percent:g}, level {result.level}.",
    )


@view_of.register
def outgoing_view(result: OutgoingQuality) -> View:
    passed, error = result.passed_defectives, result.passed_standard_error
    findings = [f"That count is good to about ±{number(2 * error, 2)} (two standard errors)."]
    if result.accepted_percent is not None:
        findings.append(
            f"If rejected lots go back to the supplier, what you keep is {in_percent(result.accepted_percent, 2)} "
            f"defective; if they are sorted and used, {in_percent(result.outgoing_percent, 2)}."
        )
    caption = "Each stretch's extremes are drawn." if result.lots > 2000 else ""
    return View(
        title="Quality let through",
        verdict=f"About {passed:,.0f} of the {result.submitted_defectives:,.0f} defectives submitted went through.",
        findings=findings if error else findings[1:],
        figures=[
            Figure(
                "Lots accepted", f"{result.accepted_lots:,}", f"of {plural(result.lots, 'lot')}", result.accepted_lots
            ),
            Figure("Submitted", in_percent(result.submitted_percent, 2), "defective", result.submitted_percent),
            Figure("Let through", in_percent(result.outgoing_percent, 2), "of all items", result.outgoing_percent),
            Figure("Defectives let through", f"{passed:,.0f}", f"standard error {number(error, 2)}", passed),
        ],
        charts=[Chart("The samples of past lots", later(f"{wording.DRAWING}:samples", result), caption)],
        method="Kolmogorov's unbiased estimate: the sum of (N − n) x/n over the lots with x ≤ c + 1.",
    )
