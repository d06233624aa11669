"""Check sheets as SVG: filled with tally marks, or blank for printing."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from spc.tools import CheckSheet, FrequencyTable
from spc.tools.fishbone_layout import text_width, wrap
from ui import palette
from ui.analyses.tools import svg
from ui.analyses.tools.checksheet import BlankSheet
from ui.analyses.tools.frequencies import class_speller
from ui.pictures import svg_size
from ui.reports import print_form

WIDTH, SIZE, LINE = 860.0, 13.0, 16.0
FIRST, LAST, NARROWEST = 160.0, 70.0, 34.0
GATE, GATE_HEIGHT = 27.0, 20.0  # the room for five strokes
MOST_LINES = 3
FORM_FIELDS = ("Product", "Process", "Inspector", "Dates", "Number inspected", "Sheet no.")
# The height over the width of the room for a form on A4, and what its fields, headings and totals take of the height.
LANDSCAPE, PORTRAIT, FORM_FRAME = 176 / 273, 263 / 186, 145.0


class _Sheet:
    """A ruled table with a heading for each row and column, and a last column of totals."""

    def __init__(self, corner: str, rows: Sequence[str], columns: Sequence[str], height: float, top: float = 1) -> None:
        self.cell = max((WIDTH - FIRST - LAST) / len(columns), NARROWEST)
        self.xs = [1.0, *(FIRST + self.cell * np.arange(len(columns) + 1)), FIRST + self.cell * len(columns) + LAST]
        self.size = SIZE if self.cell > 80 else 11.0
        heads = [_lines(name, self.size, self.cell - 4) for name in columns]
        names = [_lines(name, SIZE, FIRST - 16) for name in rows]
        heights = [max(map(len, heads)) * LINE + 12, *(max(height, len(name) * LINE + 8) for name in names), 28]
        self.ys = (top + np.cumsum([0, *heights])).tolist()
        across = self.xs[-1] - 1
        self.parts = [svg.box(1, self.ys[row], across, heights[row], palette.PAPER) for row in (0, len(heights) - 1)]
        for row, name in enumerate([_lines(corner, SIZE, FIRST - 16)[:1], *names, ("Total",)]):
            self.write(row, 0, name, bold=row in (0, len(rows) + 1))
        for column, head in enumerate([*heads, ("Total",)], start=1):
            self.write(0, column, head, bold=True, size=self.size)

    def write(self, row: int, column: int, lines: Sequence[str], *, bold: bool = False, size: float = SIZE) -> None:
        x, anchor = ((self.xs[column] + self.xs[column + 1]) / 2, "middle") if column else (9.0, "start")
        first = (self.ys[row] + self.ys[row + 1] - LINE * (len(lines) - 1)) / 2
        self.parts += [svg.text(x, first + LINE * at, line, size, anchor, bold=bold) for at, line in enumerate(lines)]

    def figure(self, row: int, column: int, count: int, *, bold: bool = False) -> None:
        room = self.xs[column + 1] - self.xs[column] - 4
        size = min(SIZE, room / text_width(f"{count:,}", 1, bold=bold))
        self.write(row, column, [f"{count:,}"], bold=bold, size=round(size, 1))

    def strokes(self, row: int, column: int, count: int) -> None:
        across = _gates_across(self.cell)
        top = (self.ys[row] + self.ys[row + 1] - GATE_HEIGHT * -(-count // (5 * across))) / 2 + 3
        path = []
        for stroke in range(count):
            gate, place = divmod(stroke, 5)
            x, y = self.xs[column] + 8 + GATE * (gate % across), top + GATE_HEIGHT * (gate // across)
            path.append(f"M{x + 4.5 * place:.1f} {y:.1f}v14" if place < 4 else f"M{x - 3:.1f} {y + 11:.1f}l19.5 -8")
        self.parts.append(f'<path d="{"".join(path)}" stroke="{palette.PRIMARY}" stroke-width="1.5" fill="none"/>')

    def picture(self, rule: str = palette.RULE) -> str:
        rules = [svg.line(x, self.ys[0], x, self.ys[-1], rule) for x in self.xs]
        rules += [svg.line(self.xs[0], y, self.xs[-1], y, rule) for y in self.ys]
        return svg.picture(self.xs[-1] + 1, self.ys[-1] + 1, [*self.parts, *rules])


def tally_sheet(result: CheckSheet) -> str:
    return _filled(result.name, result.categories, result.columns, result.counts, result.hot_spot)


def frequency_sheet(result: FrequencyTable) -> str:
    spell = class_speller(result)
    names = [" to ".join(dict.fromkeys(map(spell, ends))) for ends in zip(result.lower, result.upper, strict=True)]
    return _filled(result.name, names, ["Tally"], result.counts[:, None], None)


def blank_form(form: BlankSheet) -> str:
    rows = [*form.categories, "", ""]
    width = max(WIDTH, FIRST + NARROWEST * len(form.columns) + LAST)
    wide, tall = ((shape * width - FORM_FRAME) / len(rows) for shape in (LANDSCAPE, PORTRAIT))
    sheet = _Sheet("Defect", rows, form.columns, wide if wide >= 28 else max(tall, 24), top=84)
    third = sheet.xs[-1] / 3
    for place, name in enumerate(FORM_FIELDS):
        x, y = 1 + third * (place % 3), 18 + 34 * (place // 3)
        sheet.parts.append(svg.text(x, y, name, SIZE))
        sheet.parts.append(svg.line(x + text_width(name, SIZE) + 6, y + 7, x + third - 16, y + 7, palette.MUTED))
    return sheet.picture(palette.MUTED)


def printed_form(form: BlankSheet) -> bytes:
    """The blank form as one A4 page, turned whichever way suits it."""
    picture = blank_form(form)
    width, height = svg_size(picture)
    template = Path(__file__).with_name("check_sheet.typ").read_text(encoding="utf-8")
    return print_form(template, {"title": "Check sheet", "svg": picture, "wide": width > height})


def _filled(
    corner: str, rows: Sequence[str], columns: Sequence[str], counts: np.ndarray, hot_spot: tuple[str, str] | None
) -> str:
    """Strokes while they fit in a few lines, and figures beyond that."""
    across = _gates_across(max((WIDTH - FIRST - LAST) / len(columns), NARROWEST))
    lines = -(-int(counts.max()) // (5 * across))
    as_strokes = lines <= MOST_LINES and counts.sum() <= 10_000
    sheet = _Sheet(corner, rows, columns, max(lines, 1) * GATE_HEIGHT + 8 if as_strokes else 28)
    if hot_spot:
        row, column = rows.index(hot_spot[0]) + 1, columns.index(hot_spot[1]) + 1
        height = sheet.ys[row + 1] - sheet.ys[row]
        sheet.parts.append(
            svg.box(sheet.xs[column] + 2, sheet.ys[row] + 2, sheet.cell - 4, height - 4, "none", palette.BAD)
        )
    for row, column in np.argwhere(counts).tolist():
        (sheet.strokes if as_strokes else sheet.figure)(row + 1, column + 1, int(counts[row, column]))
    for row, total in enumerate(counts.sum(axis=1).tolist(), start=1):
        sheet.figure(row, len(columns) + 1, total, bold=True)
    for column, total in enumerate([*counts.sum(axis=0).tolist(), int(counts.sum())], start=1):
        sheet.figure(len(rows) + 1, column, total, bold=True)
    return sheet.picture()


def _gates_across(cell: float) -> int:
    return max(1, int((cell - 4) // GATE))


def _lines(name: str, size: float, width: float) -> tuple[str, ...]:
    if text_width(name[:200], size, bold=True) > width:
        name = name[:200].replace("-", "- ")
    lines = tuple(line.replace("- ", "-") for line in wrap(name, size, width, bold=True))
    return lines if len(lines) <= 4 else (*lines[:3], f"{lines[3][:-1]}…")
