"""The three file formats of a report."""

from importlib import import_module

from qcore import InputError
from qcore.words import listed, quoted
from ui.reports.document import Document, Section
from ui.view import View

MEDIA_TYPES = {
    "html": "text/html",
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
FORMATS = tuple(MEDIA_TYPES)


def render(document: Document, format: str) -> bytes:
    """A document as the bytes of an "html", "pdf" or "xlsx" file."""
    if format not in FORMATS:
        raise InputError(f"A report is written as {listed(FORMATS, 'or')}; got {quoted(format)}.")
    return import_module(f"ui.reports.as_{format}").write(document)


def export_view(view: View, format: str, *, data: str = "", period: str = "") -> bytes:
    """One view as a report. `data` says where its figures came from, and `period` what time they cover."""
    return render(Document(view.title, [Section(view.title, view, data=data, period=period)]), format)
