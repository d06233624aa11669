"""The pages of the quality tools, in the order of an investigation."""

from ui.app.navigation import Page, Tab

SECTION = "Quality tools"
_SHEET = (
    Tab("Tally a file", "checksheet", hide=("kind", "column", "tally", "blank")),
    Tab(
        "Tap to count",
        "checksheet",
        hide=("per", "blank"),
        table=False,
        start={"kind": ("Sink marks", "Flash", "Short shot", "Other"), "column": ("Early", "Late", "Night")},
        about="defects of a moulded cover. Type your own below.",
    ),
    Tab("Measured values", "frequencies"),
)
_CAUSES = (Tab("Fishbone", "fishbone", hide=("effect", "template")),)

# The title, address, icon and purpose of each page, its tabs, and the function that draws it.
_TOOLS: tuple[tuple[str, str, str, str, str | tuple[Tab, ...], str | None], ...] = (
    ("Check sheet", "check-sheet", "checklist", "Which defects occur, and when?", _SHEET, "check_sheet:page"),
    ("Pareto chart", "pareto", "sort", "Which few defects matter most?", "pareto", "steps:pareto_page"),
    ("Histogram", "histogram", "bar_chart", "How do the measurements spread?", "histogram", "steps:histogram_page"),
    ("Stratification", "stratify", "layers", "Which factor makes the difference?", "stratify", "steps:stratify_page"),
    ("Fishbone", "fishbone", "account_tree", "What could cause the problem?", _CAUSES, "fishbone:page"),
    ("Scatter diagram", "scatter", "scatter_plot", "Do two quantities move together?", "scatter", "steps:scatter_page"),
    ("Regression", "regression", "function", "How does a result depend on the settings?", "regress", None),
    ("Graphs", "graphs", "pie_chart", "Line, bar, pie and band graphs, and the Z chart.", "graph", None),
)

PAGES = [
    Page(SECTION, title, url, icon, purpose, (Tab(title, tabs),) if isinstance(tabs, str) else tabs, render, order)
    for order, (title, url, icon, purpose, tabs, render) in enumerate(_TOOLS)
]
