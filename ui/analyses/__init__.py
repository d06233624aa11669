"""The options and the view of each analysis, a package to an area."""
