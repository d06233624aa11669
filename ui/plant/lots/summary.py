"""The lots of a period, by supplier and part, for the Today page and for reports."""

import datetime as dt
from collections import defaultdict, namedtuple
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa

from qcore import InputError, Result
from qcore.store import Store, lots
from qcore.store.schema import Lot, SamplingScheme
from qcore.words import listed, percent, plural, quoted
from spc.sampling.switching import DISCONTINUED
from ui.plant.lots.history import LotRow, lot_grid
from ui.plant.lots.inspection import replay
from ui.view import Chart, Figure, Grid, View, later, view_of

_Counts = namedtuple("_Counts", "scheme_id inspected_on lot_size severity n accept defectives decision switch")


@dataclass(frozen=True)
class SupplierRow:
    """`severity` is that for the first lot after the period."""

    supplier: str
    part: str
    aql_percent: float
    lots: int
    rejected_lots: int
    items: int
    sampled: int
    found: int
    found_percent: float | None
    severity: str


@dataclass(frozen=True, kw_only=True, eq=False)
class LotSummary(Result):
    """`suppliers` has the most rejections first, and `rejected` the newest lot first."""

    since: dt.date | None
    until: dt.date | None
    lots: int
    rejected_lots: int
    items: int
    rejected_items: int
    suppliers: tuple[SupplierRow, ...]
    rejected: tuple[LotRow, ...]


def lot_summary(store: Store, since: dt.date | None = None, until: dt.date | None = None) -> LotSummary:
    """Both ends of the period are included. It takes three queries, however many lots there are."""
    if since and until and since > until:
        raise InputError(f"`since` ({since}) is after `until` ({until}). Swap them.")
    with store.reading():
        schemes, by_scheme = store.all(SamplingScheme), _counts_by_scheme(store, until or dt.date.max)
        rejected = [LotRow.of(*pair) for pair in lots.inspected(store, since, until, decision="rejected")]
    rows = [_supplier_row(scheme, by_scheme[scheme.id], since or dt.date.min) for scheme in schemes]
    return LotSummary(
        since=since,
        until=until,
        lots=sum(row.lots for row in rows),
        rejected_lots=len(rejected),
        items=sum(row.items for row in rows),
        rejected_items=sum(row.lot_size for row in rejected),
        suppliers=tuple(sorted(rows, key=lambda row: (-row.rejected_lots, -row.lots))),
        rejected=tuple(reversed(rejected)),
    )


def _counts_by_scheme(store: Store, until: dt.date) -> dict[int, list[Any]]:
    """The lots' numbers alone, in order: the state needs every lot there ever was, and whole records load slowly."""
    columns = Lot.__table__.c
    query = sa.select(*(columns[name] for name in _Counts._fields)).order_by(columns.inspected_on, columns.id)
    query = query.where(columns.voided_at.is_(None), columns.inspected_on <= until)
    by_scheme = defaultdict(list)
    with store.reading() as connection:
        for counts in map(_Counts._make, connection.execute(query).all()):
            by_scheme[counts.scheme_id].append(counts)
    return by_scheme


def _supplier_row(scheme: SamplingScheme, records: Sequence[Lot], first: dt.date) -> SupplierRow:
    inside = [lot for lot in records if lot.inspected_on >= first]
    sampled, found = sum(lot.n for lot in inside), sum(lot.defectives for lot in inside)
    return SupplierRow(
        supplier=scheme.supplier,
        part=scheme.part,
        aql_percent=scheme.aql_percent,
        lots=len(inside),
        rejected_lots=sum(lot.decision == "rejected" for lot in inside),
        items=sum(lot.lot_size for lot in inside),
        sampled=sampled,
        found=found,
        found_percent=100 * found / sampled if sampled else None,
        severity=replay(scheme, records)[1].severity,
    )


def rejected_grid(summary: LotSummary) -> Grid:
    return lot_grid(
        "Rejected lots", summary.rejected, "inspected_on supplier part lot_number n found defect disposition"
    )


def supplier_grid(summary: LotSummary) -> Grid:
    headings = {
        "supplier": "Supplier",
        "part": "Part",
        "lots": "Lots",
        "rejected_lots": "Rejected",
        "sampled": "Sampled",
    }
    headings |= {"found_percent": "Found, percent", "aql_percent": "AQL, percent", "severity": "Next inspection"}
    columns = {heading: [getattr(row, name) for row in summary.suppliers] for name, heading in headings.items()}
    return Grid("By supplier and part", columns, {"Found, percent": lambda share: f"{share:.2f}"})


@view_of.register
def summary_view(result: LotSummary) -> View:
    stopped = any(row.severity == DISCONTINUED for row in result.suppliers)
    sampled = sum(row.sampled for row in result.suppliers)
    share = percent(result.rejected_lots / result.lots) if result.lots else ""
    figures = [
        Figure("Lots inspected", f"{result.lots:,}", plural(result.items, "item"), result.lots),
        Figure("Lots rejected", f"{result.rejected_lots:,}", share, result.rejected_lots),
        Figure("Items in rejected lots", f"{result.rejected_items:,}", value=result.rejected_items),
        Figure("Items sampled", f"{sampled:,}", value=sampled),
    ]
    bars = [(f"{row.part}, {row.supplier}", row.lots, row.rejected_lots) for row in result.suppliers if row.lots]
    caption = "The 15 with the most rejections." if len(bars) > 15 else ""
    chart = Chart("Lots by supplier and part", later("ui.analyses.sampling.drawing:suppliers", bars[:15]), caption)
    return View(
        title="Lot inspection",
        verdict=_verdict(result),
        tone="bad" if stopped else "caution" if result.rejected_lots else "good" if result.lots else "neutral",
        findings=_findings(result),
        figures=figures if result.lots else [],
        charts=[chart] if bars else [],
        grids=[rejected_grid(result), supplier_grid(result)],
    )


def _verdict(result: LotSummary) -> str:
    period = "".join(f" {word} {day}" for word, day in (("from", result.since), ("to", result.until)) if day)
    if not result.lots:
        return f"No lots were inspected{period}."
    if not result.rejected_lots:
        return f"No lot was rejected, of {result.lots:,} inspected{period}."
    return f"{plural(result.rejected_lots, 'lot was', 'lots were')} rejected, of {result.lots:,} inspected{period}."


def _findings(result: LotSummary) -> list[str]:
    findings = []
    for severity, lead in ((DISCONTINUED, "Acceptance is stopped"), ("tightened", "Inspection is tightened")):
        names = [
            f"{quoted(row.part)} from {quoted(row.supplier)}" for row in result.suppliers if row.severity == severity
        ]
        if names:
            findings.append(f"{lead} for {listed(names, most=5)}.")
    if waiting := sum(not row.disposition for row in result.rejected):
        findings.append(f"{plural(waiting, 'rejected lot has', 'rejected lots have')} no disposition yet.")
    return findings
