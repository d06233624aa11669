"""A report as one HTML file that needs nothing else and runs no script."""

from functools import cache
from itertools import count

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template

from ui import palette
from ui.pictures import with_own_ids
from ui.reports.document import Document
from ui.reports.layout import outline
from ui.reports.typeset import TEMPLATES


def write(document: Document) -> bytes:
    content = outline(document)
    numbers = count(1)
    for section in content["sections"]:
        for row in section["picture_rows"]:
            for picture in row:
                picture["svg"] = with_own_ids(picture["svg"], f"chart{next(numbers)}-")
    return _template().render(**content, palette=palette).encode()


@cache
def _template() -> Template:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    return environment.get_template("report.html")
