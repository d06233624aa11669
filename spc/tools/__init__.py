"""The basic quality tools and the plain graphs. Control charts, the seventh tool, are in `spc.charts`."""

from spc.tools.check_sheets import CheckSheet, FrequencyTable, check_sheet, frequency_table
from spc.tools.fishbones import Fishbone, fishbone
from spc.tools.graphs import Graph, graph
from spc.tools.histograms import Histogram, histogram
from spc.tools.outlines import template_outline
from spc.tools.pareto_charts import Pareto, pareto
from spc.tools.scatter_diagrams import Scatter, scatter
from spc.tools.stratification import Stratification, stratify
from spc.tools.z_charts import ZChart, z_chart

__all__ = [
    "CheckSheet",
    "Fishbone",
    "FrequencyTable",
    "Graph",
    "Histogram",
    "Pareto",
    "Scatter",
    "Stratification",
    "ZChart",
    "check_sheet",
    "fishbone",
    "frequency_table",
    "graph",
    "histogram",
    "pareto",
    "scatter",
    "stratify",
    "template_outline",
    "z_chart",
]
