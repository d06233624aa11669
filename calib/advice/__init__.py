"""Interval advice from a history of verifications."""

from calib.advice.advise import HistoryAdvice, advise_interval
from calib.advice.prior import Prior

__all__ = ["HistoryAdvice", "Prior", "advise_interval"]
