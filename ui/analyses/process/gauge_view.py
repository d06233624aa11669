"""What a person sees of a gauge study."""

import math
from collections.abc import Callable
from functools import partial

from qcore.words import measured, number, p_note, p_value, plural
from spc.gauge import GaugeStudy
from spc.gauge.anova import Components
from spc.gauge.study import ACCEPTABLE_PERCENT, ENOUGH_CATEGORIES, MARGINAL_PERCENT
from ui.view import Chart, Figure, Grid, Tone, View, later, view_of

MOST_CELLS_DRAWN = 600
_SOURCES = {
    "gauge": "Gauge R&R",
    "repeatability": "Repeatability",
    "reproducibility": "Reproducibility",
    "operator": "of which operator",
    "interaction": "of which part × operator",
    "part": "Part to part",
    "total": "Total",
}
_TONES: dict[str, Tone] = {"acceptable": "good", "marginal": "caution", "unacceptable": "bad"}
_SCALE = (
    f"Under {ACCEPTABLE_PERCENT}% is acceptable, up to {MARGINAL_PERCENT}% may do where little is at stake, "
    "and more is too much."
)


@view_of.register
def view(study: GaugeStudy) -> View:
    verdict, tone = _verdict(study)
    pooling = ""
    if study.interaction_p_value is not None:
        pooling = f" The interaction ({p_note(study.interaction_p_value)}) is "
        pooling += "pooled with repeatability." if study.interaction_pooled else "kept."
    return View(
        title="Gauge study" + (f" of {study.name}" if study.name else ""),
        verdict=verdict,
        tone=tone,
        findings=_findings(study),
        figures=_figures(study),
        charts=_charts(study),
        grids=[_components(study), _anova(study)],
        method=f"Crossed ANOVA with random effects, on {plural(study.parts, 'part')} and "
        f"{plural(study.operators, 'operator')}. A spread is {number(study.study_sigmas)} sigmas.{pooling}",
    )


def _share(percent: float) -> str:
    return f"{percent:,.1f}%" if percent < 1e6 else f"{number(percent, 3)}%"


def _squares(study: GaugeStudy) -> Callable[[float], str]:
    """One notation for a whole column of squared units."""
    return number if study.variances.gauge >= 1e-3 else lambda value: f"{value:.3e}" if value else "0"


def _verdict(study: GaugeStudy) -> tuple[str, Tone]:
    if study.rating is None:
        return "No verdict: the readings are too coarse to show the gauge's own variation.", "caution"
    taken = (study.percent_tolerance or study.percent_study_variation).gauge
    # Rounding must not put the share on the other side of the line that rated it.
    share = f"{taken:.3f}%" if round(taken, 1) in (ACCEPTABLE_PERCENT, MARGINAL_PERCENT) else _share(taken)
    whole = "the tolerance" if study.percent_tolerance else "the study variation"
    return f"The gauge is {study.rating}: its own variation takes {share} of {whole}.", _TONES[study.rating]


def _findings(study: GaugeStudy) -> list[str]:
    variances, categories = study.variances, study.distinct_categories
    if study.rating is None:
        return []
    if variances.repeatability >= variances.reproducibility:
        findings = [
            "Most of it is repeatability. To improve it, look at the instrument, the clamping and the spot measured."
        ]
    elif variances.operator >= variances.interaction:
        findings = [
            "Most of it is reproducibility: the operators read differently. Agree on one method, and train to it."
        ]
    else:
        findings = ["Most of it is interaction: the operators disagree on some parts. Look at how those are measured."]
    if categories is not None and categories < ENOUGH_CATEGORIES:
        findings.append(
            f"It tells only {plural(categories, 'category', 'categories')} of these parts apart. "
            f"Control charts and capability studies need {ENOUGH_CATEGORIES} or more."
        )
    elif study.percent_tolerance:
        findings.append(
            f"For process control, it takes {_share(study.percent_study_variation.gauge)} of the study variation."
        )
    return [*findings, _SCALE]


def _figures(study: GaugeStudy) -> list[Figure]:
    of_study, of_tolerance, categories = (
        study.percent_study_variation,
        study.percent_tolerance,
        study.distinct_categories,
    )
    figures = [Figure("Of study variation", _share(of_study.gauge), "gauge R&R", of_study.gauge)]
    if of_tolerance:
        figures.insert(
            0,
            Figure("Of tolerance", _share(of_tolerance.gauge), f"width {number(study.tolerance)}", of_tolerance.gauge),
        )
    figures.append(Figure("Distinct categories", number(categories), f"{ENOUGH_CATEGORIES} or more needed", categories))
    for source in ("repeatability", "reproducibility"):
        sd = math.sqrt(getattr(study.variances, source))
        figures.append(Figure(_SOURCES[source], number(sd, 3), "standard deviation", sd))
    return figures


def _charts(study: GaugeStudy) -> list[Chart]:
    def chart(title: str, function: str, caption: str) -> Chart:
        return Chart(title, later(f"ui.analyses.process.gauge_drawing:{function}", study), caption, half=True)

    charts = [chart("Components of variation", "components", "With a good gauge, part to part dwarfs the rest.")]
    if study.cells.means.size > MOST_CELLS_DRAWN:
        return charts
    charts.append(chart("Readings by part", "by_part", "The line joins each part's mean."))
    if study.cells.counts.max() > 1:
        charts += [
            chart("Ranges by operator", "ranges", "A range above the limit is a reading to repeat."),
            chart("Means by operator", "means", "The limits show the gauge's noise: most means should lie outside."),
        ]
    if study.operators > 1:
        charts += [
            chart("Readings by operator", "by_operator", "A level line means that the operators agree on average."),
            chart("Part × operator interaction", "interaction", "Lines that cross or part show an interaction."),
        ]
    return charts


def _components(study: GaugeStudy) -> Grid:
    sources = [
        source for source in _SOURCES if study.variances.interaction or source not in ("operator", "interaction")
    ]

    def column(figures: Components) -> list[float]:
        return [getattr(figures, source) for source in sources]

    shares = {
        "Of variance": column(study.percent_contribution),
        "Of study variation": column(study.percent_study_variation),
    }
    if study.percent_tolerance:
        shares["Of tolerance"] = column(study.percent_tolerance)
    columns = {
        "Source": [_SOURCES[source] for source in sources],
        "Variance": column(study.variances),
        "SD": [math.sqrt(variance) for variance in column(study.variances)],
    }
    formats: dict[str, Callable[[float], str]] = {
        "Variance": _squares(study),
        "SD": partial(measured, spread=math.sqrt(study.variances.gauge)),
    }
    formats |= dict.fromkeys(shares, _share)
    return Grid("Sources of variation", columns | shares, formats)


def _anova(study: GaugeStudy) -> Grid:
    heads = {
        "Source": "source",
        "DF": "dof",
        "SS": "sum_of_squares",
        "MS": "mean_square",
        "F": "f_statistic",
        "p": "p_value",
    }
    columns = {head: [getattr(line, name) for line in study.anova] for head, name in heads.items()}
    return Grid(
        "Analysis of variance", columns, {"SS": _squares(study), "MS": _squares(study), "p": p_value}, detail=True
    )
