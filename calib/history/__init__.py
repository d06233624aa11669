"""Histories of verifications: who was verified when, and what was found."""

from calib.history.records import History
from calib.history.verdicts import failed_by_error, failed_by_word

__all__ = ["History", "failed_by_error", "failed_by_word"]
