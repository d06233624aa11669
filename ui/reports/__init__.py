"""Views as HTML, PDF and XLSX files, and the reports that go out on a schedule. Importing it loads no renderer."""

from ui.reports.document import Document, Section
from ui.reports.formats import FORMATS, MEDIA_TYPES, export_view, render
from ui.reports.typeset import print_form

__all__ = ["FORMATS", "MEDIA_TYPES", "Document", "Section", "export_view", "print_form", "render"]
