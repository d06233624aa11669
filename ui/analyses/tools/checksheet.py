"""The check sheet: from a file, from taps, or as a blank form."""

from dataclasses import dataclass

import numpy as np

from qcore import InputError, Result
from qcore.tables import Table
from qcore.words import listed, plural, quoted
from spc.tools import CheckSheet, check_sheet
from spc.tools.check_sheets import ONE_COLUMN
from ui.analyses.tools import columns
from ui.analyses.tools.wording import headings
from ui.analysis import Example, analysis
from ui.options import AnyColumn, Count, NumberColumn, Options, TextColumn, Texts, option
from ui.view import Chart, Figure, Grid, View, later, view_of

DRAW = "ui.analyses.tools.tally_drawing"
MOST_DRAWN_ROWS, MOST_DRAWN_COLUMNS = 40, 31
MOST_LISTED_COLUMNS = 400


class CheckSheetOptions(Options):
    category: TextColumn | None = option(
        "Defect", "The column that names the kind of defect.", None, guess=columns.DEFECT_NAMES
    )
    by: AnyColumn | None = option(
        "Split by", "The column of days, shifts or any other factor.", None, guess=("date", "day", "shift", "дата")
    )
    count: NumberColumn | None = option(
        "Count", "The column of counts.", None, guess=columns.COUNT_NAMES, placeholder="each row is one defect"
    )
    per: columns.Per = columns.per_option()
    kind: Texts = option(
        "Kinds of defect", "A row of the sheet, even if nothing is counted; in the app, one a line.", ()
    )
    column: Texts = option("Days or shifts", "A column of the sheet; in the app, one a line.", ())
    tally: tuple[tuple[str, str, Count], ...] = option(
        "Tally", 'Counts made by hand, without a file: [["Dent", "Mon", 3], ...].', ()
    )
    blank: bool = option("Blank form", "Draw the sheet empty, to print with --plot.", False)


@dataclass(frozen=True, kw_only=True, eq=False)
class BlankSheet(Result):
    categories: tuple[str, ...]
    columns: tuple[str, ...]


def _suggest(table: Table, entries: dict[str, object]) -> dict[str, str]:
    named = table.find_any(*columns.DEFECT_NAMES) or next(iter(columns.factor_columns(table)), None)
    return {"category": named} if named else {}


@analysis(
    Example(
        "a week of defects on a moulded cover.",
        "cover-defects.csv",
        {"category": "Defect", "by": "Date", "count": "Count"},
        carry=("kind", "column", "tally"),
    ),
    suggest=_suggest,
    fits=lambda table: table.find_any(*columns.DEFECT_NAMES) is not None,
)
def run(options: CheckSheetOptions, table: Table | None) -> CheckSheet | BlankSheet:
    """Without a file, --kind and --column lay out the sheet."""
    sheet = _tapped(options) if table is None else _from_table(options, table)
    return blank_sheet(sheet) if options.blank else sheet


def blank_sheet(sheet: CheckSheet) -> BlankSheet:
    if not is_drawable(sheet):
        raise InputError(f"A blank form holds at most {MOST_DRAWN_ROWS} kinds and {MOST_DRAWN_COLUMNS} columns.")
    return BlankSheet(categories=sheet.categories, columns=sheet.columns)


def is_drawable(sheet: CheckSheet) -> bool:
    return len(sheet.categories) <= MOST_DRAWN_ROWS and len(sheet.columns) <= MOST_DRAWN_COLUMNS


def _tapped(options: CheckSheetOptions) -> CheckSheet:
    if options.category or options.by or options.count:
        raise InputError("`category`, `by` and `count` are columns of a file. Give the file too.")
    if not any(kind.strip() for kind in options.kind) and not options.tally:
        raise InputError("List the kinds of defect in `kind`, or give a file of defects.")
    kinds, layers, counts = zip(*options.tally, strict=True) if options.tally else ((), (), ())
    return check_sheet(kinds, layers, count=counts, kinds=options.kind, columns=options.column)


def _from_table(options: CheckSheetOptions, table: Table) -> CheckSheet:
    if options.category is None:
        raise InputError(f"Give `category`. The columns are {listed(map(quoted, table.columns))}.")
    if options.tally:
        raise InputError("Give a file or `tally`, not both.")
    return check_sheet(
        columns.labels(table, options.category),
        columns.labels(table, options.by, options.per) if options.by else None,
        count=columns.counts(table, options.count),
        kinds=options.kind,
        columns=options.column,
        name=table.find(options.category),
        by_name=table.find(options.by) if options.by else "Layer",
    )


@view_of.register
def view(sheet: CheckSheet) -> View:
    split, fullest = len(sheet.columns) > 1, int(sheet.column_totals.argmax())
    figures = [Figure("Defects counted", f"{sheet.total:,}", plural(len(sheet.categories), "kind"), sheet.total)]
    if split and sheet.total:
        most = int(sheet.column_totals[fullest])
        figures.append(Figure("Most defects", sheet.columns[fullest], f"{most:,} counted"))
    drawn = is_drawable(sheet)
    return View(
        title="Check sheet",
        verdict=sheet.finding,
        figures=figures,
        charts=[Chart("Tally", later(f"{DRAW}:tally_sheet", sheet))] if drawn else [],
        grids=[_counts(sheet)],
        method="Counts by kind and layer. A cell is singled out when its adjusted residual passes a 1% limit for "
        "the whole sheet.",
    )


@view_of.register
def blank_view(form: BlankSheet) -> View:
    return View(
        title="Blank check sheet",
        verdict=f"A blank form for {plural(len(form.categories), 'kind')} of defect.",
        findings=["Print it, and make one stroke for each defect found."],
        charts=[Chart("Check sheet", later(f"{DRAW}:blank_form", form), pdf=later(f"{DRAW}:printed_form", form))],
    )


def _counts(sheet: CheckSheet) -> Grid:
    shown = () if sheet.columns == (ONE_COLUMN,) else sheet.columns[:MOST_LISTED_COLUMNS]
    first, *names = headings([sheet.name, *shown], ["Total"])
    cells = {name: np.append(sheet.counts[:, place], sheet.column_totals[place]) for place, name in enumerate(names)}
    cut = len(sheet.columns) > MOST_LISTED_COLUMNS
    return Grid(
        "Counts",
        {first: [*sheet.categories, "Total"], **cells, "Total": np.append(sheet.category_totals, sheet.total)},
        caption=f"The first {len(shown)} of {len(sheet.columns):,} columns; totals are of all." if cut else "",
    )
