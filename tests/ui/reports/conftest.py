import html
import io
import re

import openpyxl
import pypdf
import pytest


def _text_of(content, format):
    if format == "pdf":
        text = " ".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(content)).pages)
    elif format == "xlsx":
        book = openpyxl.load_workbook(io.BytesIO(content))
        text = " ".join(str(cell) for sheet in book for row in sheet.values for cell in row if cell is not None)
    else:
        text = html.unescape(re.sub(r"<[^>]+>", " ", content.decode()))
    return " ".join(text.split())


@pytest.fixture
def text_of():
    """The words in a report file, read by a library other than the one that wrote it."""
    return _text_of
