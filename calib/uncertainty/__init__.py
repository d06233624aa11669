"""Measurement uncertainty: budgets by the GUM with a Monte Carlo check, and calibration lines."""

from calib.uncertainty.budget import Budget, uncertainty_budget
from calib.uncertainty.line import CalibrationLine, calibration_line
from calib.uncertainty.quantity import Quantity

__all__ = ["Budget", "CalibrationLine", "Quantity", "calibration_line", "uncertainty_budget"]
