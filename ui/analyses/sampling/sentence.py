"""Deciding a lot under the user's own plan, from counts or from measurements."""

from collections.abc import Mapping
from typing import Any

from qcore import InputError
from qcore.tables import Table
from qcore.words import listed, plural, quoted
from qcore.words import measured as shown
from spc.sampling import (
    MeasuredSentence,
    Sentence,
    attribute_plan,
    sentence_lot,
    sentence_measurements,
)
from spc.sampling.quality import in_percent
from ui.analyses.sampling import fields, wording
from ui.analysis import Example, analysis
from ui.options import MORE, Count, Counts, Number, NumberColumn, Options, Readings, option
from ui.view import Chart, Figure, View, later, view_of


class CountedOptions(fields.StagedOptions):
    found: Counts = option("Defectives in each sample", "The count in each sample taken so far: 2, or 2,1.")
    defects: bool = option(
        "Count defects, not defective items", "Count every defect: one item can have several.", False, section=MORE
    )


class MeasuredOptions(Options):
    value: NumberColumn | None = option(
        "Measurements", "The file's column of measured values.", None, guess=("value", "measurement", "reading")
    )
    readings: Readings = option("Readings", "The measurements themselves, apart by spaces, in place of a file.", ())
    k: Number = option("k", "The plan's constant: standard deviations between the mean and the limit.")
    lsl: Number | None = option("Lower limit", "The lower tolerance limit.", None)
    usl: Number | None = option("Upper limit", "The upper tolerance limit.", None)
    n: Count | None = option("Planned sample", "The plan's sample size, to check.", None, placeholder="not checked")
    sigma: Number | None = option(
        "Known sigma", "The process's sigma, for a known-sigma plan.", None, placeholder="from the sample"
    )


@analysis(Example("the first sample of a double plan.", options={"n": "50, 100", "accept": "1, 3", "found": "2"}))
def counted(options: CountedOptions) -> Sentence:
    """The answer is to accept, to reject, or to draw the next sample."""
    plan = attribute_plan(options.n, options.accept, options.reject or None)
    return sentence_lot(plan, options.found, lot=options.lot, defects=options.defects)


def _suggest(table: Table, entries: Mapping[str, Any]) -> dict[str, Any]:
    column = entries.get("value")
    if not column:
        numeric = [name for name in table.columns if table.kind(name) == "number"]
        column = numeric[-1] if numeric else None
    spec = table.specs.get(column or "")
    return {"value": column} | ({"lsl": spec.lsl, "usl": spec.usl} if spec else {})


@analysis(
    Example(
        "the lengths of 42 pins from one lot.",
        "pin-sample.csv",
        {"value": "Length, mm", "k": "1.905", "lsl": "24.9", "usl": "25.1"},
    ),
    suggest=_suggest,
)
def measured(options: MeasuredOptions, table: Table | None) -> MeasuredSentence:
    """Take n and k from `sampling design --variables`."""
    settings = options.model_dump(include={"lsl", "usl", "sigma", "n"})
    if (table is None) != bool(options.readings):
        raise InputError("Give the measurements either in a file or as `readings`.")
    if table is None:
        return sentence_measurements(options.readings, options.k, **settings)
    if options.value is None and len(table.columns) > 1:
        raise InputError(f"Give `value`, the column of measurements: {listed(map(quoted, table.columns))}.")
    column = table.find(options.value or table.columns[0])
    return sentence_measurements(table.numbers(column), options.k, name=column, **settings)


@view_of.register
def counted_view(result: Sentence) -> View:
    found = f"{result.found:,} found in {result.inspected:,}"
    passes = result.accept if result.found <= result.accept else result.reject - 1
    verdicts = {
        "accept": f"Accept the lot: {found}, and the plan accepts on {wording.at_most(passes)}.",
        "reject": f"Reject the lot: {found}, and the plan rejects on {result.reject:,} or more.",
        "continue": f"Take {result.next_n or 0:,} more: {found} neither accepts nor rejects the lot.",
    }
    return View(
        title="Decision on a lot",
        verdict=verdicts[result.decision],
        tone=wording.DECISION_TONES[result.decision],
        findings=[f"The plan: {wording.instruction(result.plan)}"],
        figures=[
            Figure("Sample", f"{result.stage} of {len(result.plan.n)}", value=result.stage),
            Figure("Inspected", f"{result.inspected:,}", "so far", result.inspected),
            Figure("Found", f"{result.found:,}", "so far", result.found),
        ],
        charts=[Chart("The count against the plan", later(f"{wording.DRAWING}:stages", result))],
        grids=wording.stage_grids(result.plan),
        method="The count of all samples so far, against the stage's acceptance and rejection numbers.",
    )


@view_of.register
def measured_view(result: MeasuredSentence) -> View:
    margins = {side: q for side, q in (("lower", result.q_lower), ("upper", result.q_upper)) if q is not None}
    figures = [
        Figure("Mean", shown(result.mean, result.sd), plural(result.n, "item"), result.mean),
        Figure(
            "Known sigma" if result.sigma_known else "Standard deviation", shown(result.sd, result.sd), value=result.sd
        ),
        *(Figure(f"To the {side} limit", f"{q:.4g}", f"sd; {result.k:g} needed", q) for side, q in margins.items()),
    ]
    if result.estimated_percent is not None and result.allowed_percent is not None:
        share = in_percent(result.estimated_percent) if result.estimated_percent >= 0.001 else "about 0%"
        note = f"estimated; {in_percent(result.allowed_percent)} allowed"
        figures.append(Figure("Outside tolerance", share, note, result.estimated_percent))
    return View(
        title=f"Decision on a lot from {result.name}",
        verdict=_measured_verdict(result, margins),
        tone=wording.DECISION_TONES[result.decision],
        figures=figures,
        charts=[Chart("The sample against the limits", later(f"{wording.DRAWING}:measurements", result))],
        method="The k method, for a normal measurement. With two limits, the estimated shares beyond both together "
        "may not exceed what k allows beyond one.",
    )


def _measured_verdict(result: MeasuredSentence, margins: dict[str, float]) -> str:
    side, margin = min(margins.items(), key=lambda item: item[1])
    if result.decision == "reject" and margin >= result.k:
        return "Reject the lot: each limit alone passes, but the spread puts too much beyond the two together."
    if margin < 0:
        return f"{result.decision.capitalize()} the lot: the mean is beyond the {side} limit."
    digits = _telling_digits(margin, result.k) if result.decision == "reject" else 4
    return (
        f"{result.decision.capitalize()} the lot: the mean is {margin:.{digits}g} standard deviations inside the "
        f"{side} limit, and the plan asks for {result.k:g}."
    )


def _telling_digits(margin: float, k: float) -> int:
    """Enough that a near miss does not read as if it met k."""
    return next((digits for digits in range(4, 12) if float(f"{margin:.{digits}g}") < k), 12)
