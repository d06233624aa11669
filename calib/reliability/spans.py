"""The range of times that the reliability methods take."""

from qcore import InputError, checks

SHORTEST_SPAN, LONGEST_SPAN = 1e-15, 1e15


def check_span(name: str, hours: float) -> float:
    if not SHORTEST_SPAN <= checks.positive(name, hours) <= LONGEST_SPAN:
        raise InputError(f"`{name}` must lie between {SHORTEST_SPAN:g} and {LONGEST_SPAN:g} hours; got {hours:g}.")
    return float(hours)
