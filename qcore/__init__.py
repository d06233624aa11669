"""What quality control and calibration both need. Importing it loads no numeric library."""

from qcore.durations import parse_duration
from qcore.errors import InputError
from qcore.results import Result

__all__ = ["InputError", "Result", "parse_duration"]
