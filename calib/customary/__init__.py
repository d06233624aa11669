"""The interval methods that auditors know, from NCSLI RP-1 and ILAC-G24."""

from calib.customary.binomial import BinomialMethod, binomial_method
from calib.customary.comparison import MethodComparison, compare_methods
from calib.customary.drift import DriftInterval, control_chart_method, drift_method
from calib.customary.reactive import IntervalTest, interval_test, simple_response, staircase

__all__ = [
    "BinomialMethod",
    "DriftInterval",
    "IntervalTest",
    "MethodComparison",
    "binomial_method",
    "compare_methods",
    "control_chart_method",
    "drift_method",
    "interval_test",
    "simple_response",
    "staircase",
]
