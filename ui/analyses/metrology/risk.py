"""Decision risk: its options and its view."""

from typing import Any, Literal

from calib.risk import DecisionRisk, UnfitStandard, decision_risk
from calib.risk.guards import guard_bands
from calib.risk.population import Limits
from qcore import InputError
from qcore.words import ABSENT, measured, number, percent
from ui.analysis import Example, analysis
from ui.options import Fraction, Number, Options, option
from ui.view import Chart, Figure, Grid, View, later, view_of

DECISION = "Decision"
LIMITS, ITEMS, STANDARD = "More: other limits", "More: the items and bias", "More: an unfit standard"
GUARDS = {
    "none": "None",
    "rss": "Root sum of squares",
    "method-6": "Z540.3 method 6",
    "ilac-g8": "ILAC-G8, w = U",
}
# ANSI/NCSL Z540.3 allows this joint risk of a false accept.
USUAL_LIMIT = 0.02


def _optional(section: str, label: str, hint: str, **prompt: Any) -> Any:
    return option(label, hint, None, section=section, **prompt)


class RiskOptions(Options):
    tolerance: Number | None = option("Tolerance, ±", "The largest error, of either sign, that is in tolerance.", None)
    uncertainty: Number = option(
        "Standard uncertainty", "Of the measurement, in the tolerance's unit: the expanded uncertainty over its k."
    )
    in_tolerance: Fraction | None = option(
        "Items in tolerance", "The share of items that truly are in tolerance when verified: 0.95 or 95%.", None
    )
    guard: Literal["none", "rss", "method-6", "ilac-g8"] = option(
        "Guard band",
        "A rule that sets the acceptance limits inside the tolerance.",
        "none",
        section=DECISION,
        labels=GUARDS,
    )
    max_false_accept: Fraction | None = _optional(
        DECISION, "Most false accepts", "Find the narrowest guard band that holds the joint risk to this: 0.5%."
    )
    reading: Number | None = _optional(DECISION, "One reading", "Also give the risk for the item that read this.")
    lower: Number | None = _optional(LIMITS, "Lower limit", "In place of a ± tolerance. One limit is enough.")
    upper: Number | None = _optional(LIMITS, "Upper limit", "In place of a ± tolerance. One limit is enough.")
    accept: Number | None = _optional(LIMITS, "Accept within, ±", "Your own acceptance limit, in the tolerance's unit.")
    accept_lower: Number | None = _optional(LIMITS, "Accept from", "Your own lower acceptance limit.")
    accept_upper: Number | None = _optional(LIMITS, "Accept up to", "Your own upper acceptance limit.")
    pass_rate: Fraction | None = _optional(
        ITEMS,
        "Items seen to pass",
        "In place of the true share: the share that passes today, before any new guard band.",
    )
    sd: Number | None = _optional(ITEMS, "Spread of the items", "In place of a share: the SD of their true values.")
    mean: Number | None = _optional(ITEMS, "Mean of the items", "Their mean true value.", placeholder="mid-tolerance")
    distribution: Literal["normal", "rectangular", "triangular"] = option(
        "Law of the items", "The shape of the distribution of their true values.", "normal", section=ITEMS
    )
    bias: Number = option("Bias", "What the measurement adds to every reading, uncorrected.", 0.0, section=ITEMS)
    standard_unfit: Fraction | None = _optional(
        STANDARD, "Standard unfit", "The share of its time in service that the reference standard is out of tolerance."
    )
    standard_offset: Number | None = _optional(
        STANDARD, "Its error then", "How far it then shifts readings, either way."
    )
    standard_alpha: Fraction | None = _optional(
        STANDARD, "Alpha then", "In place of that error: alpha while it is unfit."
    )
    standard_beta: Fraction | None = _optional(STANDARD, "Beta then", "In place of that error: beta while it is unfit.")


@analysis(
    Example(
        "gauges with a tolerance of ±0.1 bar, verified with a standard uncertainty of 0.02 bar.",
        options={"tolerance": "0.1", "uncertainty": "0.02", "in_tolerance": "90%"},
    )
)
def run(options: RiskOptions) -> DecisionRisk:
    """False accepts and false rejects are shares of all items. Alpha and beta are shares of the fit and of the unfit
    items: those are what the interval command takes.
    """
    settings, standard = options.model_dump(), None
    share, *effects = (settings.pop(f"standard_{name}") for name in ("unfit", "offset", "alpha", "beta"))
    if share is not None:
        standard = UnfitStandard(share, *effects)
    elif any(effect is not None for effect in effects):
        raise InputError("Give `standard_unfit`, the share of the time that the reference standard is unfit.")
    return decision_risk(**settings, standard=standard)


@view_of.register
def view(risk: DecisionRisk) -> View:
    drawing, bands = "ui.analyses.metrology.risk_drawing", guard_bands(risk.verification)
    rates = [rate for _, rate in bands.values()]
    shares = {
        "False accept": [rate.false_accept for rate in rates],
        "False reject": [rate.false_reject for rate in rates],
        "Alpha": [rate.alpha for rate in rates],
        "Beta": [rate.beta for rate in rates],
    }
    limits = [_span(risk, acceptance) for acceptance, _ in bands.values()]
    return View(
        title="Decision risk",
        verdict=f"Accepting readings {_span(risk, risk.acceptance)}, {percent(risk.false_accept, 2)} of all items are "
        f"accepted although out of tolerance, and {percent(risk.false_reject, 2)} rejected although in tolerance.",
        tone="caution" if risk.false_accept > USUAL_LIMIT * (1 + 1e-9) else "neutral",
        findings=_findings(risk),
        figures=[
            Figure("False accept", percent(risk.false_accept, 2), "of all items", risk.false_accept),
            Figure("False reject", percent(risk.false_reject, 2), "of all items", risk.false_reject),
            Figure("Alpha", percent(risk.alpha, 2), "of fit items rejected", risk.alpha),
            Figure("Beta", percent(risk.beta, 2), "of unfit items passed", risk.beta),
            Figure("TUR", f"{number(risk.tur, 3)} : 1" if risk.tur else ABSENT, "at k = 2", risk.tur),
        ],
        charts=[
            Chart("Where wrong decisions fall", later(f"{drawing}:items", risk), half=True),
            Chart("What a guard band trades", later(f"{drawing}:trade", risk), half=True),
        ],
        grids=[
            Grid(
                "The customary guard bands",
                {"Guard band": [GUARDS[guard] for guard in bands], "Accept": limits, **shares},
                dict.fromkeys(shares, lambda share: percent(share, 2)),
            )
        ],
        method=f"True values are {risk.verification.population.shape}, with mean {measured(risk.mean, risk.sd)} and "
        f"standard deviation {number(risk.sd)}, so {percent(risk.in_tolerance)} are in tolerance. Measurement errors "
        "are normal.",
    )


def _span(risk: DecisionRisk, limits: Limits) -> str:
    texts = (measured(limit, risk.verification.uncertainty) for limit in limits)
    lower, upper = (text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text for text in texts)
    if "∞" in lower or "∞" in upper:
        return f"up to {upper}" if "∞" in lower else f"from {lower} up"
    return f"within ±{upper}" if limits[0] == -limits[1] else f"from {lower} to {upper}"


def _findings(risk: DecisionRisk) -> list[str]:
    found = []
    if one := risk.specific:
        usual = f" ({percent(one.with_population)} given what is usual for these items)"
        usual *= one.with_population is not None
        found.append(
            f"The reading {number(one.reading, 10)} is {'accepted' if one.accepted else 'rejected'}. The chance that "
            f"this item is out of tolerance is {percent(one.out_of_tolerance)}{usual}."
        )
    if risk.false_accept > USUAL_LIMIT * (1 + 1e-9):
        found.append("False accepts exceed the 2% that ANSI/NCSL Z540.3 allows. Set `guard` or `max_false_accept`.")
    if risk.false_accept_of_accepted is not None:
        found.append(f"Of the accepted items, {percent(risk.false_accept_of_accepted, 2)} are out of tolerance.")
    if risk.beta and risk.false_accept and risk.alpha is not None:
        found.append(
            f"An interval calculation needs alpha, {percent(risk.alpha)}, and beta, {percent(risk.beta)}. Beta counts "
            f"only the unfit items, so it is {number(risk.beta / risk.false_accept, 2)} times the false-accept risk."
        )
    if fit := risk.with_fit_standard:
        found.append(f"With a standard that is always fit, they would be {percent(fit.alpha)} and {percent(fit.beta)}.")
    return found
