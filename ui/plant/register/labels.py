"""Printable status labels."""

from collections.abc import Sequence

from qcore import InputError
from qcore.store.register import Entry
from ui.plant.register.due import standing
from ui.reports import print_form

MOST_LABELS = 10_000
LONGEST_LINE = 60

_LABELS = """
#let colours = (good: good, caution: caution, bad: bad)
#let fitted(body, width) = context {
  let natural = measure(body).width
  if natural > width { scale(width / natural * 100%, reflow: true, box(width: natural + 1pt, body)) } else { body }
}
#let field(name, value, size) = stack(spacing: 1.3mm, text(size: 6.5pt, fill: muted, name), text(size: size, value))
#let sticker(item) = block(width: 70mm, height: 36mm, inset: (x: 4mm, y: 3mm), clip: true, stack(
  spacing: 2.4mm,
  block(width: 100%, fill: colours.at(item.tone), inset: 1.4mm, radius: 1mm,
    align(center, text(fill: white, size: 10pt, weight: "bold", item.status))),
  block(height: 3.6mm, fitted(text(size: 13pt, weight: "bold", item.code), 62mm)),
  block(height: 2mm, fitted(text(size: 7.5pt, item.about), 62mm)),
  grid(columns: (1fr, 1fr), field([Last verified], item.last, 12pt), field([Due], strong(item.due), 12pt)),
  block(height: 2mm, fitted(text(size: 6.5pt, fill: muted, item.footer), 62mm)),
))
#set page(..if data.sheet { (paper: "a4", margin: (x: 0mm, y: 4.4mm)) }
  else { (width: 70mm, height: 36mm, margin: 0mm) })
#for group in data.labels.chunks(if data.sheet { 24 } else { 1 }) {
  pagebreak(weak: true)
  grid(columns: if data.sheet { (70mm,) * 3 } else { 1 }, ..group.map(sticker))
}
"""


def status_labels(entries: Sequence[Entry], *, sheet: bool = False) -> bytes:
    """A PDF of labels, 70 by 36 mm: one to a page for a label printer, or 24 to an A4 `sheet`."""
    if not entries:
        raise InputError("There is no instrument to print a label for.")
    if len(entries) > MOST_LABELS:
        raise InputError(f"One file holds {MOST_LABELS:,} labels; got {len(entries):,}. Print a family at a time.")
    return print_form(_LABELS, {"sheet": sheet, "labels": [_label(entry) for entry in entries]})


def _label(entry: Entry) -> dict[str, str]:
    status, tone = ("RECALLED: DO NOT USE", "bad") if entry.recalled_by else _status(entry)
    footer = (entry.certificate and f"Certificate {entry.certificate}", entry.performed_by)
    about = (entry.description or entry.family, entry.serial and f"serial {entry.serial}")
    return {
        "status": status,
        "tone": tone,
        "code": entry.code,
        "about": _line(about),
        "last": str(entry.last_date or "never"),
        "due": str(entry.due) if entry.due and entry.status == "in-service" else "–",
        "footer": "Simulated demo data" if entry.demo else _line(footer),
    }


def _status(entry: Entry) -> tuple[str, str]:
    if entry.state == "out-of-service":
        return f"{standing(entry).upper()}: DO NOT USE", "bad"
    if barred := {"failed": "FAILED", "overdue": "OVERDUE", "never-verified": "NOT VERIFIED"}.get(entry.state):
        return f"{barred}: DO NOT USE", "bad"
    # A record with no verdict does not show that the instrument is in tolerance.
    status = "CALIBRATED" if entry.last_as_found == "unknown" else "VERIFIED"
    return (f"{status}, NO DUE DATE", "caution") if entry.state == "no-interval" else (status, "good")


def _line(parts: Sequence[str]) -> str:
    text = " · ".join(filter(None, parts))
    return text if len(text) <= LONGEST_LINE else text[: LONGEST_LINE - 1] + "…"
