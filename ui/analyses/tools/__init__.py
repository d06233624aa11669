"""The quality tools, the plain graphs and regression."""

from ui.catalogue import Entry

COMMANDS = {
    "checksheet": Entry("Tally defects by kind and by day or shift, or print a blank form.", "checksheet:run"),
    "frequencies": Entry("Tally measured values in classes, with cumulative counts.", "frequencies:run"),
    "pareto": Entry("Rank defects by count or cost, or compare before and after.", "pareto:run"),
    "histogram": Entry("Draw a histogram and diagnose its shape and its place in the tolerance.", "histogram:run"),
    "stratify": Entry("Split data by factors and rank them by the variation that they explain.", "stratify:run"),
    "fishbone": Entry("Draw a cause-and-effect diagram from an outline, with votes and actions.", "fishbone:run"),
    "scatter": Entry("Relate two measured quantities.", "scatter:run"),
    "regress": Entry("Fit a simple, multiple or polynomial regression.", "regress:run"),
    "graph": Entry("Draw a line, bar, pie or band graph, or a Z chart.", "graph:run"),
}
