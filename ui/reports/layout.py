"""A document as plain lists and text, which the HTML and PDF templates both read."""

from dataclasses import asdict
from typing import Any

from ui.reports.document import TONE_WORDS, Document, Picture, Section, printable
from ui.view import Grid

# Rows shown of a table, and of a detail table. A spreadsheet holds them all.
MOST_ROWS = 2000
MOST_DETAIL_ROWS = 200
LONGEST_CELL = 2000


def outline(document: Document) -> dict[str, Any]:
    single = len(document.sections) == 1 and document.sections[0].title == document.title
    return _printable(
        {
            "title": document.title,
            "stamp": document.stamp,
            "notice": document.missing_notice,
            "single": single,
            "sections": [section_outline(section) for section in document.sections],
        }
    )


def section_outline(section: Section) -> dict[str, Any]:
    view = section.view
    tone = view.tone if view else "bad"
    return {
        "title": section.title,
        "tone": tone,
        "tone_word": TONE_WORDS[tone] if view else "Missing",
        "verdict": view.verdict if view else f"This section could not be made. {section.problem}",
        "facts": section.facts,
        "findings": view.findings if view else [],
        "warnings": view.warnings if view else [],
        "figures": [{"label": f.label, "text": f.text, "note": f.note} for f in view.figures] if view else [],
        "picture_rows": [[asdict(picture) for picture in row] for row in _picture_rows(section.pictures)],
        "tables": [_table(grid) for grid in section.grids],
    }


def _picture_rows(pictures: list[Picture]) -> list[list[Picture]]:
    """Half-width pictures that follow each other stand in pairs."""
    rows: list[list[Picture]] = []
    for picture in pictures:
        if picture.half and rows and len(rows[-1]) == 1 and rows[-1][0].half:
            rows[-1].append(picture)
        else:
            rows.append([picture])
    return rows


def _table(grid: Grid) -> dict[str, Any]:
    most = MOST_DETAIL_ROWS if grid.detail else MOST_ROWS
    columns = [
        {"name": str(name), "numeric": grid.is_numeric(name), "cells": [_cut(text) for text in grid.texts(name, most)]}
        for name in grid.columns
    ]
    if len({len(grid.columns[name]) for name in grid.columns}) > 1:
        raise ValueError("The columns of a table differ in length.")
    note = ""
    if len(grid) > most:
        note = f"These are the first {most:,} of {len(grid):,} rows. The XLSX form of this report has them all."
    return {
        "title": grid.title,
        "caption": grid.caption,
        "note": note,
        "columns": columns,
        "length": min(len(grid), most),
    }


def _cut(text: str) -> str:
    return text if len(text) <= LONGEST_CELL else f"{text[:LONGEST_CELL]}…"


def _printable(value: Any) -> Any:
    if isinstance(value, str):
        return printable(value)
    if isinstance(value, dict):
        return {key: _printable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_printable(item) for item in value]
    return value
