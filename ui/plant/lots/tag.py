"""The printable tag of a rejected lot."""

from qcore import InputError
from qcore.store import Store
from qcore.store.schema import Lot, SamplingScheme
from qcore.words import quoted
from ui.plant.lots.history import aql_text
from ui.reports import print_form

LONGEST_NAME = 70
LONGEST_REMARK = 200

_TAG = """
#set page(paper: "a6", margin: 7mm)
#set text(size: 9pt)
#let caption(words) = text(fill: muted, size: 8pt, words)
#let tick(words) = box[#box(width: 3mm, height: 3mm, stroke: 0.6pt + ink, baseline: 0.4mm) #words #h(2mm)]
#let body = [
  #block(fill: bad, width: 100%, inset: 3.5mm, radius: 1.5mm, align(center, text(fill: white)[
    #text(size: 26pt, weight: "bold")[REJECTED] \\ #text(size: 11pt)[Do not use or ship]
  ]))
  #table(
    columns: (20mm, 1fr), stroke: (bottom: 0.4pt + rule, rest: none), inset: (x: 1mm, y: 1.7mm), align: horizon,
    caption[Lot], text(size: 15pt, weight: "bold", data.lot),
    caption[Part], text(size: 11pt, weight: "bold", data.part),
    ..data.rows.map(row => (caption(row.at(0)), row.at(1))).flatten(),
    caption[Disposition], if data.disposition == "" [#tick[Return] #tick[Sort] #tick[Rework] #tick[Scrap]]
      else [#data.disposition],
  )
  #v(7mm)
  #grid(columns: (1fr, 1fr), gutter: 5mm, ..([Container number], [Released by, date]).map(words =>
    block(width: 100%, stroke: (top: 0.6pt + ink), inset: (top: 1.2mm), caption(words))))
  #caption(data.footer)
]
// Long remarks shrink the tag, so that it is always one sheet.
#layout(size => {
  let tag = block(width: size.width, body)
  scale(calc.min(1, 0.98 * size.height / measure(tag).height) * 100%, reflow: true, tag)
})
"""


def defect_tag(store: Store, lot: Lot) -> bytes:
    """An A6 PDF, from the record as it stands now."""
    lot = store.get(Lot, lot.id)
    if lot.voided_at or lot.decision != "rejected":
        standing = "void" if lot.voided_at else lot.decision
        raise InputError(f"Lot {quoted(lot.lot_number)} is {standing}. Only a rejected lot gets a defect tag.")
    scheme = store.get(SamplingScheme, lot.scheme_id)
    rows = [
        ("Supplier", _fitted(scheme.supplier, LONGEST_NAME)),
        ("Quantity", f"{lot.lot_size:,}"),
        ("Found", f"{lot.defectives:,} in a sample of {lot.n:,}; rejects on {lot.reject:,}"),
        ("Defect", _fitted(lot.defect, LONGEST_REMARK)),
        ("Plan", f"MIL-STD-105E, AQL {aql_text(lot.aql_percent)}, level {lot.level}, {lot.severity}"),
        ("Inspected", f"{lot.inspected_on}, {_fitted(lot.inspector, LONGEST_NAME)}".rstrip(", ")),
    ]
    data = {
        "lot": _fitted(lot.lot_number, LONGEST_NAME),
        "part": _fitted(scheme.part, LONGEST_NAME),
        "rows": rows,
        "disposition": _fitted(lot.disposition, LONGEST_REMARK),
        "footer": f"Record {lot.id}, version {lot.version}." + " Simulated demo data." * lot.demo,
    }
    return print_form(_TAG, data)


def _fitted(text: str, most: int) -> str:
    """On one line and cut short, with places to break inside a word that is wider than the tag."""
    line = " ".join(text.split())
    words = (line if len(line) <= most else line[: most - 1] + "…").split()
    return " ".join("\u200b".join(word) if len(word) > 18 else word for word in words)
