"""The charts of acceptance sampling."""

from collections.abc import Mapping, Sequence
from typing import Any

import altair as alt
import numpy as np
from numpy.typing import ArrayLike

from spc.sampling import MeasuredSentence, OutgoingQuality, Sentence, SequentialDesign
from spc.sampling.switching import SwitchedLot
from ui import marks, palette

Lines = Mapping[str, tuple[ArrayLike, ArrayLike]]

SEVERITY_SHADES = {"normal": "#EEF3F8", "tightened": "#F8E3BC", "reduced": "#CFE9DA", "discontinued": "#F2CFCB"}
_DASHES = ([1, 0], [7, 3], [2, 2], [9, 3, 2, 3], [4, 4], [12, 3], [1, 4], [6, 2, 1, 2])
_DECISION_SHAPES = alt.Shape(
    "decision:N", title=None, scale=alt.Scale(domain=["accepted", "rejected"], range=["circle", "diamond"])
)
_DECISION_COLOURS = marks.series("decision", {"accepted": palette.PRIMARY, "rejected": palette.BAD})


def curves(
    lines: Lines, x_title: str, y_title: str, points: Sequence[tuple[float, float, str]] = (), chance: bool = False
) -> alt.TopLevelMixin:
    """Named curves, which differ by dash as well as colour, with labelled points on them."""
    xs, ys = ([np.asarray(line[axis], dtype=float) for line in lines.values()] for axis in (0, 1))
    names = np.repeat(list(lines), [len(values) for values in xs])
    top = max(values.max() for values in ys)
    base = marks.plot(x=np.concatenate(xs), y=np.concatenate(ys), name=names).encode(
        marks.x("x", x_title, zero=True, nice=False),
        marks.y("y", y_title, format="%" if chance else None, domain=[0, 1 if chance else 1.12 * top or 1], nice=True),
    )
    drawn = base.mark_line(color=palette.PRIMARY)
    if len(lines) > 1:
        legend = alt.Legend(columns=2, labelLimit=260, symbolType="stroke", symbolSize=400)
        drawn = drawn.encode(
            marks.series("name", dict(zip(lines, palette.SERIES, strict=False))).legend(legend),
            alt.StrokeDash("name:N", title=None, scale=alt.Scale(domain=list(lines), range=_DASHES[: len(lines)])),
        )
    tips = [marks.tip("name", "Curve"), marks.tip("x", x_title, ",.4~r")]
    tips.append(marks.tip("y", y_title, ".1%" if chance else ",.4~r"))
    layers = [drawn, base.mark_circle(size=90, opacity=0).encode(tooltip=tips)]
    return alt.layer(*layers, *_labelled(points)).properties(height=280 if len(lines) == 1 else 350)


def _labelled(points: Sequence[tuple[float, float, str]], rise: int = 7) -> list[alt.Chart]:
    if not points:
        return []
    xs, ys, labels = zip(*points, strict=True)
    base = marks.plot(x=xs, y=ys, label=labels).encode(x="x:Q", y="y:Q")
    text = base.mark_text(color=palette.INK, align="left", dx=9, dy=-rise).encode(text="label:N")
    return [base.mark_point(color=palette.INK, filled=True, size=70, opacity=1), text]


def sequential_lines(design: SequentialDesign) -> alt.TopLevelMixin:
    items, accept, reject = design.from_item, design.accept, design.reject
    top = 1.15 * max(reject[-1], design.found or 0)
    base = marks.plot(x=items, accept=np.where(accept < 0, np.nan, accept), reject=reject, top=top, zero=0).encode(
        marks.x("x", "Items inspected", zero=True, nice=False)
    )
    tips = [
        marks.tip("x", "From item", ","),
        marks.tip("accept", "Accept on", ","),
        marks.tip("reject", "Reject on", ","),
    ]
    layers = []
    for field, edge, colour in (("accept", "zero", palette.GOOD), ("reject", "top", palette.BAD)):
        y = alt.Y(f"{field}:Q", title="Defectives found", axis=_whole_axis(top), scale=alt.Scale(domain=[0, top]))
        layers.append(base.mark_area(color=colour, opacity=0.13, interpolate="step-after").encode(y, y2=edge))
        layers.append(base.mark_line(color=colour, interpolate="step-after").encode(y))
        layers.append(base.mark_circle(size=120, opacity=0).encode(y, tooltip=tips))
    zones = marks.plot(
        x=np.array([0.85, 0.12, 0.5]) * design.max_n,
        y=[0.08 * top, 0.85 * top, 0.5 * design.slope * design.max_n],
        label=["Accept", "Reject", "Go on"],
    )
    layers.append(zones.mark_text(fontWeight="bold", color=palette.MUTED).encode(x="x:Q", y="y:Q", text="label:N"))
    lot = [] if design.inspected is None else [(float(design.inspected), float(design.found or 0), "This lot")]
    return alt.layer(*layers, *_labelled(lot)).properties(height=300)


def _counting_axis(field: str, title: str, count: int, room: float) -> alt.X:
    """From 1 to `count`, with room at the right for the labels of lines."""
    axis = alt.Axis(format="d", tickMinStep=1, labelExpr=f"datum.value > {count} ? '' : datum.label", grid=False)
    return alt.X(
        f"{field}:Q", title=title, axis=axis, scale=alt.Scale(domain=[0.5, 0.5 + count * (1 + room)], nice=False)
    )


def measurements(sentence: MeasuredSentence) -> alt.TopLevelMixin:
    shown = marks.thin(sentence.values)
    dots = marks.plot(item=shown + 1, value=sentence.values[shown]).mark_circle(color=palette.PRIMARY, size=45)
    dots = dots.encode(
        _counting_axis("item", "Item in the sample", sentence.n, 0.3),
        marks.y("value", sentence.name, padding=18),
        tooltip=[marks.tip("item", "Item", "d"), marks.tip("value", "Value", ".10~r")],
    )
    lines = [marks.level(sentence.mean, "Mean", palette.PRIMARY)]
    for limit, side, name in ((sentence.lsl, 1, "Lower"), (sentence.usl, -1, "Upper")):
        if limit is not None:
            lines.append(marks.level(limit, f"{name} limit {limit:.10g}", palette.BAD))
            bound = f"{'Lowest' if side > 0 else 'Highest'} mean that passes"
            lines.append(marks.level(limit + side * sentence.k * sentence.sd, bound, palette.CAUTION))
    return alt.layer(dots, *lines).properties(height=320)


def _whole_axis(span: float, **axis: Any) -> alt.Axis:
    """Over a short span `tickMinStep` alone still gives ticks at the halves."""
    return alt.Axis(format=",d", tickMinStep=1, tickCount=max(1, min(int(span), 8)), **axis)


def switching(lots: Sequence[SwitchedLot], earlier: int) -> alt.TopLevelMixin:
    order = earlier + np.arange(len(lots)) + 1
    base = marks.plot(
        order=order,
        start=order - 0.5,
        end=order + 0.5,
        name=[lot.name for lot in lots],
        severity=[lot.severity for lot in lots],
        found=[lot.found for lot in lots],
        n=[lot.n for lot in lots],
        line=[lot.reject - 0.5 for lot in lots],
        reject=[lot.reject for lot in lots],
        decision=[f"{lot.decision}ed" for lot in lots],
    )
    axis = _whole_axis(len(lots), grid=False)
    top = max(max(lot.found, lot.reject) for lot in lots)
    across = alt.X("start:Q", title="Lot, in order of inspection", axis=axis, scale=alt.Scale(nice=False, zero=False))
    used = [severity for severity in SEVERITY_SHADES if any(lot.severity == severity for lot in lots)]
    shades = alt.Scale(domain=used, range=[SEVERITY_SHADES[severity] for severity in used])
    bands = base.mark_rect().encode(across, x2="end", fill=alt.Fill("severity:N", title=None, scale=shades))
    limit = base.mark_rule(color=palette.BAD).encode(x="start:Q", x2="end", y="line:Q")
    tips = [marks.tip("name", "Lot"), marks.tip("severity", "Inspection"), marks.tip("n", "Sample", ",")]
    dots = base.mark_point(filled=True, size=70, opacity=1).encode(
        alt.X("order:Q"),
        alt.Y("found:Q", title="Found in the sample", axis=_whole_axis(top), scale=alt.Scale(padding=10)),
        _DECISION_COLOURS,
        _DECISION_SHAPES,
        tooltip=[*tips, marks.tip("found", "Found", ","), marks.tip("reject", "Reject on", ",")],
    )
    return (
        (bands + limit + dots)
        .resolve_scale(fill="independent", color="independent", shape="independent")
        .properties(height=280)
    )


def samples(estimate: OutgoingQuality) -> alt.TopLevelMixin:
    shown = marks.thin(estimate.sample_percents)
    decisions = np.where(estimate.accepted[shown], "accepted", "rejected")
    base = marks.plot(order=shown + 1, percent=estimate.sample_percents[shown], decision=decisions)
    dots = base.mark_point(filled=True, size=60, opacity=1).encode(
        _counting_axis("order", "Lot, in order of inspection", estimate.lots, 0.13),
        marks.y("percent", "Defectives in the sample, percent", zero=True),
        _DECISION_COLOURS,
        _DECISION_SHAPES,
        tooltip=[marks.tip("order", "Lot", "d"), marks.tip("percent", "Percent defective", ".3~r")],
    )
    submitted = marks.level(estimate.submitted_percent, "Submitted", palette.CAUTION)
    return (dots + submitted + marks.level(estimate.outgoing_percent, "Let through", palette.INK)).properties(
        height=280
    )


def costs(
    sizes: ArrayLike, values: ArrayLike, best: tuple[float, float, str], others: dict[str, float]
) -> alt.TopLevelMixin:
    base = marks.plot(x=sizes, y=values).encode(
        marks.x(
            "x", "Sample size, with its best acceptance number", nice=False, domain=[0, 1.2 * float(np.max(sizes))]
        ),
        marks.y("y", "Expected cost per lot", padding=24),
    )
    tips = [marks.tip("x", "Sample size", ","), marks.tip("y", "Cost", ",.5~r")]
    layers = [base.mark_line(color=palette.PRIMARY), base.mark_circle(size=60, opacity=0).encode(tooltip=tips)]
    levels = [marks.level(cost, name, palette.CAUTION) for name, cost in others.items()]
    return alt.layer(*layers, *levels, *_labelled([best], rise=-12)).properties(height=300)


def stages(sentence: Sentence) -> alt.TopLevelMixin:
    plan = sentence.plan
    top = max(plan.reject[-1], sentence.found) + 1
    rows = [
        (f"Sample {stage}", zone, low - 0.5, high - 0.5)
        for stage, (accept, reject) in enumerate(
            zip((*plan.accept[:-1], plan.reject[-1] - 1), plan.reject, strict=True), 1
        )
        for zone, low, high in (
            ("Accept", 0, accept + 1),
            ("Draw again", accept + 1, reject),
            ("Reject", reject, top + 1),
        )
        if high > low
    ]
    names, zones, lows, highs = zip(*rows, strict=True)
    axis = alt.Axis(tickMinStep=1, format="d", grid=False)
    bars = marks.plot(stage=names, zone=zones, low=lows, high=highs).mark_bar(opacity=0.35)
    bars = bars.encode(
        alt.X("low:Q", title="Found so far", axis=axis, scale=alt.Scale(nice=False, zero=False)),
        alt.X2("high"),
        alt.Y("stage:N", title=None, sort=list(dict.fromkeys(names))),
        marks.series("zone", {"Accept": palette.GOOD, "Draw again": palette.CAUTION, "Reject": palette.BAD}),
    )
    lot = marks.plot(stage=[f"Sample {sentence.stage}"], low=[sentence.found], label=["This lot"])
    lot = lot.encode(alt.X("low:Q"), alt.Y("stage:N", sort=list(dict.fromkeys(names))))
    dot = lot.mark_point(color=palette.INK, filled=True, size=90, opacity=1)
    return (bars + dot + lot.mark_text(align="left", dx=9).encode(text="label:N")).properties(
        height=110 + 36 * len(plan.n)
    )


def suppliers(rows: Sequence[tuple[str, int, int]]) -> alt.Chart:
    """Each row is a name, its lots and how many of them were rejected."""
    names = [name for name, _, _ in rows]
    chart = marks.plot(
        name=names * 2,
        decision=["rejected"] * len(rows) + ["accepted"] * len(rows),
        lots=[rejected for _, _, rejected in rows] + [lots - rejected for _, lots, rejected in rows],
    )
    bars = chart.mark_bar().encode(
        alt.X("lots:Q", title="Lots", axis=_whole_axis(max(lots for _, lots, _ in rows))),
        alt.Y("name:N", title=None, sort=None, axis=alt.Axis(labelLimit=240)),
        marks.series("decision", {"rejected": palette.BAD, "accepted": palette.BAND}),
        order=alt.Order("decision:N", sort="descending"),
        tooltip=[marks.tip("name", "Part"), marks.tip("decision", "Decision"), marks.tip("lots", "Lots", ",")],
    )
    return bars.properties(height=100 + 30 * len(rows))
