"""A view as plain text, about one screen long."""

import shutil
import textwrap

from qcore.words import printable
from ui.view import Figure, Grid, View

MOST_ROWS = 12
WIDEST_CELL = 60


def render(view: View, *, most_rows: int | None = MOST_ROWS) -> str:
    blocks = [
        _wrapped(view.verdict),
        "\n".join(_wrapped(finding, "- ") for finding in view.findings),
        _figures(list(view.figures)),
        *(grid_text(grid, most_rows) for grid in view.grids if len(grid) and not grid.detail),
        "\n".join(_wrapped(warning, "Warning: ") for warning in view.warnings),
    ]
    return "\n\n".join(filter(None, blocks))


def grid_text(grid: Grid, most_rows: int | None = None) -> str:
    columns = []
    for name in grid.columns:
        cells = [_cut(printable(text)) for text in (name, *grid.texts(name, most_rows))]
        align = str.rjust if grid.is_numeric(name) else str.ljust
        width = max(map(len, cells))
        columns.append([align(cell, width) for cell in cells])
    lines = [printable(grid.title), *("  " + "  ".join(row).rstrip() for row in zip(*columns, strict=True))]
    if most_rows is not None and len(grid) > most_rows:
        lines.append(f"  and {len(grid) - most_rows:,} more rows; --json or --report gives them")
    return "\n".join(filter(None, lines))


def _figures(figures: list[Figure]) -> str:
    width = max((len(figure.label) for figure in figures), default=0)
    return "\n".join(
        printable(f"  {figure.label:{width}}  {figure.text}" + (f"  ({figure.note})" if figure.note else ""))
        for figure in figures
    )


def _wrapped(text: str, lead: str = "") -> str:
    width = min(shutil.get_terminal_size((110, 24)).columns, 110)
    indent = "  " if lead else ""
    return textwrap.fill(printable(text), width, initial_indent=lead, subsequent_indent=indent, break_on_hyphens=False)


def _cut(text: str) -> str:
    return text if len(text) <= WIDEST_CELL else text[: WIDEST_CELL - 1] + "…"
