"""A report as one HTML file that needs nothing else and runs no script."""

import re
from functools import cache
from itertools import count

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template

from ui import palette
from ui.reports.document import Document
from ui.reports.layout import outline
from ui.reports.typeset import TEMPLATES

_TAG = re.compile(r"<[^>]+>")
_ID = re.compile(r"""(\sid=["']|url\(#|href=["']#)""")


def write(document: Document) -> bytes:
    content = outline(document)
    numbers = count(1)
    for section in content["sections"]:
        for row in section["picture_rows"]:
            for picture in row:
                picture["svg"] = _inline(picture["svg"], f"chart{next(numbers)}-")
    return _template().render(**content, palette=palette).encode()


def _inline(svg: str, prefix: str) -> str:
    """The drawing with ids of its own: on one page, charts would otherwise borrow each other's clipping paths."""
    drawing = svg[max(svg.find("<svg"), 0) :]
    return _TAG.sub(lambda tag: _ID.sub(rf"\g<1>{prefix}", tag[0]), drawing)


@cache
def _template() -> Template:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    return environment.get_template("report.html")
