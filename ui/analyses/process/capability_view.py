"""What a person sees of a capability study."""

import math
from dataclasses import replace

from qcore.words import measured, number, p_note, plural
from spc.capability import Capability
from spc.capability.indices import Interval, Ppm
from spc.capability.study import ENOUGH_VALUES, NORMAL_SCORE
from ui.analyses.process.chart_view import pictures
from ui.analyses.process.wording import points_text, tolerance_text
from ui.view import Chart, Figure, Grid, Tone, View, later, view_of

_DRAWING = "ui.analyses.process.capability_drawing"


@view_of.register
def view(study: Capability) -> View:
    verdict, tone = _verdict(study)
    law = f"the fitted {law_name(study)} law" if study.fitted else "the normal law"
    control = pictures(study.chart)
    if study.fitted and study.chart.name == NORMAL_SCORE:
        note = f"Values are charted as normal scores under {law}, so that the long tail alone does not signal."
        control[-1] = replace(control[-1], caption=f"{note} {control[-1].caption}".strip())
    within = "the mean moving range" if study.chart.kind == "i-mr" else "the mean range"
    return View(
        title="Capability" + (f" of {study.name}" if study.name else ""),
        verdict=verdict,
        tone=tone,
        findings=[_basis(study), *_advice(study)],
        figures=_figures(study),
        charts=[
            Chart("Values and tolerance", later(f"{_DRAWING}:histogram", study), f"The curve is {law}.", half=True),
            Chart("Probability plot", later(f"{_DRAWING}:probability", study), _fit_caption(study, law), half=True),
            *control,
        ],
        grids=[_indices(study), _outside(study)],
        method=f"Cp and Cpk from {within} over d2; Pp, Ppk and Cpm from the overall standard deviation. Intervals by "
        "chi-square, Bissell (1990) and Boyles (1991)."
        + (" Fitted indices from the law's 0.135%, 50% and 99.865% points." if study.fitted else ""),
    )


def law_name(study: Capability) -> str:
    return study.fitted.law.replace("-", " ").replace("weibull", "Weibull") if study.fitted else "normal"


def _index(value: float) -> str:
    return f"{value:z.2f}" if abs(value) < 1000 else number(value, 3)


def _span(interval: Interval | None) -> str:
    return f"{_index(interval[0])} to {_index(interval[1])}" if interval else ""


def _ppm(value: float) -> str:
    return "under 0.01" if 0 < value < 0.01 else number(value, 2)


def _judged(study: Capability) -> tuple[float, Interval | None]:
    return (study.fitted.ppk, study.fitted.ppk_interval) if study.fitted else (study.ppk, study.intervals["ppk"])


def _verdict(study: Capability) -> tuple[str, Tone]:
    ppk, interval = _judged(study)
    # Rounding must not lift a failing index to the required one.
    shown = math.floor(ppk * 100) / 100 if ppk < study.required <= round(ppk, 2) else ppk
    index = f"Ppk {_index(shown)}" + (f" ({law_name(study)} law)" if study.fitted else "")
    against = f"{index} against {number(study.required)} required"
    if study.stable is None:
        return f"The readings are too coarse to show stability, so capability cannot be judged: {against}.", "caution"
    if not study.stable:
        few = "" if study.enough_data else f" and only {study.n} values"
        return f"Not stable{few}, so capability cannot be judged: {index} describes the past only.", "bad"
    stable = "Probably stable" if len(study.chart.unexplained) else "Stable"
    lead = f"{stable}, with enough data" if study.enough_data else f"{stable} so far, but with only {study.n} values"
    if not study.capable:
        return f"{lead}: not capable, with {against}.", "bad"
    if interval is None or interval[0] < study.required or not study.enough_data or not _law_holds(study):
        lead = f"{stable} over {study.n:,} values" if study.enough_data else lead
        return f"{lead}: probably capable, with {against}.", "caution"
    return f"{lead}: capable, with {against}.", "good"


def _law_holds(study: Capability) -> bool:
    if study.fitted:
        return study.fitted.fits
    return study.normality is None or study.normality.p_value >= 0.05


def _basis(study: Capability) -> str:
    tolerance = tolerance_text(study.lsl, study.usl)
    groups = "" if study.chart.kind == "i-mr" else f" in {plural(study.chart.points, 'subgroup')}"
    mean = measured(study.mean, 3 * study.sigma_overall)
    return f"{plural(study.n, 'value')}{groups} have a mean of {mean}. The tolerance is {tolerance}."


def _advice(study: Capability) -> list[str]:
    ppk, interval = _judged(study)
    pp = study.fitted.pp if study.fitted else study.pp
    advice = []
    if study.stable is False:
        advice.append(f"The control chart signals at {points_text(study.chart.unexplained)}. Find the causes first.")
    if ppk < study.required and pp is not None:
        advice.append(
            f"The spread fits the tolerance (Pp {_index(pp)}), so centring the process would be enough."
            if pp >= study.required
            else f"Centring alone cannot help: the spread itself is too wide (Pp {_index(pp)})."
        )
    if study.stable and interval and interval[0] < study.required < interval[1]:
        more = "More" if study.enough_data else f"{ENOUGH_VALUES} or more"
        advice.append(f"The true Ppk could be from {_span(interval)}. {more} values would narrow that down.")
    if not study.fitted and study.enough_data and study.sigma_overall > 1.25 * study.sigma_within:
        advice.append("The level moves over time, which is why Ppk is below Cpk. Steadying it would close the gap.")
    return advice


def _figures(study: Capability) -> list[Figure]:
    fitted = study.fitted
    if fitted:
        shown = {"Pp, fitted": (fitted.pp, fitted.pp_interval), "Ppk, fitted": (fitted.ppk, fitted.ppk_interval)}
    else:
        shown = {
            name.capitalize(): (getattr(study, name), study.intervals.get(name)) for name in ("cp", "cpk", "pp", "ppk")
        }
    expected = (fitted.ppm if fitted else study.ppm_overall).total
    outside = round(study.ppm_observed.total * study.n / 1e6)
    return [
        *(
            Figure(label, _index(value), _span(span), value)
            for label, (value, span) in shown.items()
            if value is not None
        ),
        Figure("Expected outside", _ppm(expected), "parts per million", expected),
        Figure("Found outside", f"{outside:,}", f"of {study.n:,} values", outside),
    ]


def _fit_caption(study: Capability, law: str) -> str:
    test = study.normality
    if test is None:
        return f"The line is {law}. There are too few values to test it."
    return f"The line is {law}. Anderson-Darling test of normality: {p_note(test.p_value)}."


def _indices(study: Capability) -> Grid:
    within, overall = (
        f"{name} sigma {number(sigma, 3)}"
        for name, sigma in (("within", study.sigma_within), ("overall", study.sigma_overall))
    )
    bases = {
        "cp": within,
        "cpk": within,
        "pp": overall,
        "ppk": overall,
        "cpm": f"{overall}, target {number(study.target, 12)}",
    }
    rows = [
        (name.capitalize(), getattr(study, name), study.intervals.get(name), basis) for name, basis in bases.items()
    ]
    if fitted := study.fitted:
        points = (
            measured(point, 3 * study.sigma_overall)
            for point in (fitted.lower_point, fitted.median, fitted.upper_point)
        )
        basis = f"{law_name(study)} points {', '.join(points)}"
        rows += [
            ("Pp, fitted", fitted.pp, fitted.pp_interval, basis),
            ("Ppk, fitted", fitted.ppk, fitted.ppk_interval, basis),
        ]
    rows = [row for row in rows if row[1] is not None]
    level = f"{number(100 * study.confidence)}%"
    columns = {
        "Index": [row[0] for row in rows],
        "Value": [row[1] for row in rows],
        f"{level} from": [row[2] and row[2][0] for row in rows],
        f"{level} to": [row[2] and row[2][1] for row in rows],
        "Based on": [row[3] for row in rows],
    }
    return Grid("Indices", columns, dict.fromkeys(list(columns)[1:4], _index))


def _outside(study: Capability) -> Grid:
    rows: dict[str, Ppm] = {
        "Found": study.ppm_observed,
        "Normal law, within sigma": study.ppm_within,
        "Normal law, overall sigma": study.ppm_overall,
    }
    if study.fitted:
        rows[f"Fitted {law_name(study)} law"] = study.fitted.ppm
    sides = {side.capitalize(): [getattr(ppm, side) for ppm in rows.values()] for side in ("below", "above", "total")}
    return Grid(
        "Parts per million outside the tolerance",
        {"Basis": list(rows), **sides},
        dict.fromkeys(sides, _ppm),
        detail=True,
    )
