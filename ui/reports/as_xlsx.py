"""A report as a workbook: a summary sheet, a sheet of charts, and a sheet for each table."""

import io
import math
import re
from typing import Any

import xlsxwriter

from ui import palette
from ui.pictures import svg_size
from ui.reports.cells import column_format, is_date, number_format, write_cell, write_text
from ui.reports.document import TONE_WORDS, Document, Section, printable, spell_time, version
from ui.view import Figure, Grid

MOST_ROWS = 1_000_000
SAMPLED_ROWS = 200
LONGEST_SHEET_NAME = 31
SUMMARY_WIDTHS = (32, 24, 18, 56)
ROW_PIXELS = 20
PICTURE_SCALE = 1.5

HEADER = {"bold": True, "bg_color": palette.PRIMARY, "font_color": "white", "text_wrap": True}
QUIET = {"font_color": palette.MUTED}


def write(document: Document) -> bytes:
    file = io.BytesIO()
    book = _Book(file)
    book.workbook.set_properties({"title": printable(document.title)[:255], "comments": document.stamp})
    summary = _Summary(book, document)
    if any(picture.svg for section in document.sections for picture in section.pictures):
        _write_charts(book, document)
    for section in document.sections:
        summary.add(section)
        for grid in section.grids:
            summary.add_table(grid, _write_grid(book, grid))
    book.workbook.close()
    return file.getvalue()


class _Book:
    """A workbook that hands out styles, and sheets under names that a spreadsheet accepts."""

    def __init__(self, file: io.BytesIO) -> None:
        self.workbook = xlsxwriter.Workbook(file, {"in_memory": True, "remove_timezone": True})
        self._styles: dict[tuple[Any, ...], Any] = {}
        self._names = {"history"}  # Excel keeps this name for itself.

    def style(self, **properties: Any) -> Any:
        key = tuple(sorted(properties.items()))
        if key not in self._styles:
            self._styles[key] = self.workbook.add_format({"valign": "top", "font_color": palette.INK, **properties})
        return self._styles[key]

    def sheet(self, title: str) -> Any:
        words = " ".join(re.sub(r"[\[\]:*?/\\'\U00010000-\U0010ffff]", " ", printable(title)).split()) or "Table"
        name, copy = _shortened(words, LONGEST_SHEET_NAME), 1
        while name.casefold() in self._names:
            copy += 1
            name = f"{_shortened(words, LONGEST_SHEET_NAME - 6)} ({copy})"
        self._names.add(name.casefold())
        sheet = self.workbook.add_worksheet(name)
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&RPage &P of &N")
        return sheet


class _Summary:
    """The first sheet, written from the top down."""

    def __init__(self, book: _Book, document: Document) -> None:
        self.book, self.sheet, self.row = book, book.sheet("Summary"), 2
        self.title = document.title
        self.sheet.hide_gridlines(2)
        for column, width in enumerate(SUMMARY_WIDTHS):
            self.sheet.set_column(column, column, width)
        write_text(self.sheet, 0, 0, document.title, book.style(bold=True, font_size=18))
        self._line("Made", spell_time(document.made), **QUIET)
        self._line("Version", f"gaugewise {version()}", **QUIET)
        if document.missing_notice:
            self._line("Missing", document.missing_notice, bold=True, font_color=palette.BAD)

    def add(self, section: Section) -> None:
        self.row += 1
        heading = self.book.style(bold=True, font_size=14, font_color=palette.PRIMARY)
        if section.title != self.title:
            write_text(self.sheet, self.row, 0, section.title, heading)
            self.row += 1
        view = section.view
        if view is None:
            self._line("Missing", f"This section could not be made. {section.problem}", font_color=palette.BAD)
            return
        self._line(TONE_WORDS[view.tone], view.verdict, bold=True, font_color=palette.TONES[view.tone])
        for finding in view.findings:
            self._line("Finding", finding)
        for warning in (*view.warnings, *(picture.problem for picture in section.pictures if picture.problem)):
            self._line("Warning", warning, font_color=palette.CAUTION)
        for name, fact in section.facts:
            self._line(name, fact, **QUIET)
        if view.figures:
            self._figures(list(view.figures))

    def add_table(self, grid: Grid, sheet_name: str) -> None:
        cut = f"Only the first {MOST_ROWS:,} of {len(grid):,} rows fit." if len(grid) > MOST_ROWS else ""
        link = self.book.style(font_color=palette.PRIMARY, underline=1, text_wrap=True)
        self._line(grid.title, f"{grid.caption} {cut}".strip(), **QUIET)
        self.sheet.write_url(self.row - 1, 0, f"internal:'{sheet_name}'!A1", link)
        write_text(self.sheet, self.row - 1, 0, f"Table: {grid.title}", link)

    def _figures(self, figures: list[Figure]) -> None:
        self.row += 1
        for column, name in enumerate(("Figure", "As reported", "Number", "Note")):
            side = "right" if column in (1, 2) else "left"
            write_text(self.sheet, self.row, column, name, self.book.style(**HEADER, align=side, indent=column // 3))
        for figure in figures:
            self.row += 1
            value = None if figure.value is None or math.isnan(figure.value) else float(figure.value)
            cells: list[tuple[Any, dict[str, Any]]] = [
                (figure.label, {}),
                (figure.text, {"bold": True, "align": "right"}),
                (value, {"num_format": number_format(value, figure.text) or "General", "align": "right"}),
                (figure.note or None, {**QUIET, "align": "left", "indent": 1}),
            ]
            for column, (cell, look) in enumerate(cells):
                style = self.book.style(text_wrap=True, bottom=1, bottom_color=palette.RULE, **look)
                write_cell(self.sheet, self.row, column, cell, style)
        self.row += 2

    def _line(self, label: str, text: str, **look: Any) -> None:
        style = self.book.style(text_wrap=True, **look)
        write_text(self.sheet, self.row, 0, label, style)
        self.sheet.merge_range(self.row, 1, self.row, len(SUMMARY_WIDTHS) - 1, "", style)
        write_text(self.sheet, self.row, 1, text, style)
        # A spreadsheet does not fit a row's height to merged cells.
        lines = sum(len(line) // sum(SUMMARY_WIDTHS[1:]) + 1 for line in text.split("\n"))
        lines = max(lines, len(label) // (SUMMARY_WIDTHS[0] - 6) + 1)
        self.sheet.set_row(self.row, min(15 * lines + 2, 409))
        self.row += 1


def _shortened(words: str, most: int) -> str:
    """Cut between words where possible: half a date would read as another date."""
    if len(words) <= most:
        return words
    return (words[:most].rpartition(" ")[0] or words[: most - 1]) + "…"


def _write_grid(book: _Book, grid: Grid) -> str:
    """A sheet with nothing but the table, header first, so that it sorts, filters and imports as it is."""
    sheet = book.sheet(grid.title)
    for column, name in enumerate(grid.columns):
        cells, texts = grid.cells(name, MOST_ROWS), grid.texts(name, SAMPLED_ROWS)
        shown = column_format(cells, texts)
        # The indent keeps a name clear of its filter button, and text clear of the numbers before it.
        side = {"align": "right", "indent": 2} if grid.is_numeric(name) else {"align": "left", "indent": 1}
        plain, dated = (book.style(num_format=shown or usual, **side) for usual in ("General", "yyyy-mm-dd"))
        write_text(sheet, 0, column, str(name), book.style(**HEADER, **side))
        for row, cell in enumerate(cells, start=1):
            write_cell(sheet, row, column, cell, dated if is_date(cell) else plain)
        sheet.set_column(column, column, min(max(len(str(name)) + 2, *map(len, texts), 10) + 5, 70))
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.autofilter(0, 0, min(len(grid), MOST_ROWS), len(grid.columns) - 1)
    return sheet.get_name()


def _write_charts(book: _Book, document: Document) -> None:
    import vl_convert

    sheet = book.sheet("Charts")
    sheet.hide_gridlines(2)
    row = 0
    for section in document.sections:
        for picture in section.pictures:
            if not picture.svg:
                continue
            title = picture.title if len(document.sections) == 1 else f"{section.title}: {picture.title}"
            write_text(sheet, row, 0, title, book.style(bold=True, font_size=12))
            write_text(sheet, row + 1, 0, picture.caption, book.style(**QUIET))
            png = vl_convert.svg_to_png(picture.svg, scale=PICTURE_SCALE, ppi=72)
            _, height = svg_size(picture.svg)
            scale = 72 / 96 / PICTURE_SCALE
            options = {"image_data": io.BytesIO(png), "x_scale": scale, "y_scale": scale, "description": "Chart"}
            sheet.insert_image(row + 2, 0, "chart.png", options)
            row += math.ceil(height / ROW_PIXELS) + 4
