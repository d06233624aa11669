"""PDFs through typst. Text reaches a template only as JSON data, so it is never read as markup."""

import json
from functools import cache
from pathlib import Path
from typing import Any

TEMPLATES = Path(__file__).with_name("templates")


def print_form(template: str, data: Any) -> bytes:
    """A PDF from typst source, for labels, tags and sheets.

    `template` is fixed source: never build it from users' text. In it, `data` holds the dicts, lists, text, numbers
    and dates (as ISO text) given here, the font is set, and `ink`, `muted`, `primary`, `good`, `caution`, `bad`
    and `rule` are the product's colours. The page is A4 unless the template sets another.
    """
    import typst

    from qcore.results import plain
    from ui import palette

    colours = {
        name.lower(): getattr(palette, name) for name in ("INK", "MUTED", "PRIMARY", "GOOD", "CAUTION", "BAD", "RULE")
    }
    source = ((TEMPLATES / "preamble.typ").read_text(encoding="utf-8") + template).encode()
    inputs = {"data": _json(plain(data)), "colours": _json(colours)}
    options: dict[str, Any] = {"root": str(TEMPLATES), "font_paths": _fonts()}
    try:
        return typst.compile(source, sys_inputs=inputs, pdf_standards=["a-2b"], **options)
    except typst.TypstError as error:
        # PDF/A refuses characters that no font has. That is how we learn of them, and can warn the reader.
        lacking = {"lacks-glyphs": "yes"} if "could not be displayed" in str(error) else {}
        return typst.compile(source, sys_inputs=inputs | lacking, **options)


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False).encode(errors="replace").decode()


@cache
def _fonts() -> Any:
    import typst

    return typst.Fonts()
