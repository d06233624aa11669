"""Control charts of measurements and counts, with run rules."""

from spc.charts.chart import control_chart
from spc.charts.result import ControlChart, Limits
from spc.charts.suggestion import suggest_chart

__all__ = ["ControlChart", "Limits", "control_chart", "suggest_chart"]
