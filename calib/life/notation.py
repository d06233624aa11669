"""A law as people type it and as they read it."""

import dataclasses
import re
from collections.abc import Callable

from calib.life.law import Law
from calib.life.laws import LAWS
from qcore import InputError, parse_duration
from qcore.numerals import parse_number
from qcore.words import listed, number, quoted

LONGEST_TEXT = 500
EXAMPLE = "weibull:shape=2,scale=20000"

# A comma parts two parameters only before a name, so that 2,5 can be a number.
_BETWEEN_PARAMETERS = re.compile(r"[,;\s]+(?=[a-z_]+\s*=)")


def parse_law(text: str) -> Law:
    """Read a law such as 'weibull:shape=2,scale=3y'. Times take the suffixes of `parse_duration`.

    >>> parse_law("exponential:mean=2w")
    Exponential(mean=336.0)
    """
    if len(text) > LONGEST_TEXT:
        raise InputError(f"A law takes at most {LONGEST_TEXT} characters, such as {EXAMPLE}.")
    name, _, rest = text.lower().partition(":")
    if (kind := LAWS.get(name.strip())) is None:
        raise InputError(f"{quoted(name.strip())} is not a law. Name {listed(LAWS, 'or')}, as in {EXAMPLE}.")
    names = [field.name for field in dataclasses.fields(kind)]
    form = f"Write {kind.name}:{','.join(f'{name}=...' for name in names)}"
    values: dict[str, float] = {}
    for pair in filter(None, _BETWEEN_PARAMETERS.split(rest.strip(" ,;"))):
        key, equals, value = (part.strip() for part in pair.partition("="))
        if key not in names or not equals:
            raise InputError(f"The {kind.name} law does not take {quoted(pair)}. {form}")
        if key in values:
            raise InputError(f"The {kind.name} law's {key} is given twice. {form}")
        values[key] = _parameter(kind, key, value)
    if missing := [name for name in names if name not in values]:
        raise InputError(f"The {kind.name} law needs its {listed(missing)}. {form}")
    return kind(**values)


def _parameter(kind: type[Law], name: str, text: str) -> float:
    try:
        if name not in kind.time_parameters:
            return parse_number(text)
        if re.match(r"[-−][\d.]", text):
            return -parse_duration(text[1:])
        return parse_duration(text)
    except InputError as error:
        raise InputError(f"The {kind.name} law's {name}: {error.message}") from None


def law_title(name: str) -> str:
    """A law's name inside a sentence."""
    return name.capitalize() if name in ("weibull", "pareto") else name


def describe_law(law: Law, spell_time: Callable[[float], str] = number) -> str:
    """'Weibull, shape 2, scale 2.28 years', given `qcore.durations.duration` to spell the times."""
    parts = (
        f"{name} {spell_time(value) if name in law.time_parameters else number(value, 3)}"
        for name, value in law.parameters.items()
    )
    return ", ".join([law_title(law.name), *parts])
