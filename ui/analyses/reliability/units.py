"""The unit of time or use that a column's name states."""

import re
from collections.abc import Iterable

from qcore.durations import DAY, HOUR, MONTH, WEEK, YEAR

HOURS_IN = {
    "seconds": HOUR / 3600,
    "minutes": HOUR / 60,
    "hours": HOUR,
    "days": DAY,
    "weeks": WEEK,
    "months": MONTH,
    "years": YEAR,
}
_SPELLINGS = {
    "seconds": "s sec secs seconds sekunden сек секунды",
    "minutes": "min mins minute minutes minuten мин минуты",
    "hours": "h hr hrs hour hours kh stunden ч час часы часов",
    "days": "d day days tage дни дней сут сутки",
    "weeks": "w wk week weeks wochen нед недели",
    "months": "mo month months monate мес месяцы месяцев",
    "years": "y yr yrs year years jahre лет годы",
    "km": "km kilometres kilometers км",
    "miles": "mi miles",
    "cycles": "cycle cycles zyklen циклы циклов",
    "kilocycles": "kcycles kilocycles",
    "megacycles": "mcycles megacycles",
    "revolutions": "revs revolutions",
    "operations": "operations",
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
# These yield to any other unit, as in "Hours min" and "Day(s)".
_AMBIGUOUS = ("min", "s", "operations")
_MULTIPLES = {
    "thousand": r"1[ ,.]?000(?![ ,.]?0)|1e3|10\^3|thousands?|kh\b|тыс",
    "million": r"1[ ,.]?000[ ,.]?000(?![ ,.]?0)|1e6|10\^6|millions?|млн",
    "multiples of": r"1[ ,.]?000|1e-?\d|10\^|fit\b",
}


def unit_in(name: str, neighbours: Iterable[str] = ()) -> str | None:
    """The unit that a column's name states, as in 'Age, days'. One letter counts only after the name proper.

    Beside a neighbouring column with 'max' in its place, 'min' means the least.
    """
    words = _words(name.casefold().replace("per second", "per sec"))
    stated = [word for place, word in enumerate(words) if word in _UNITS and (len(word) > 1 or place)]
    if ["max" if word == "min" else word for word in words] in map(_words, neighbours):
        stated = [word for word in stated if word != "min"]
    plain = [word for word in stated if word not in _AMBIGUOUS] or stated
    return _UNITS[plain[-1]] if plain else None


def multiple_in(name: str) -> str | None:
    """'thousand' for a column such as 'Mileage, 1000 km', but not for 'Life at 1000 rpm'."""
    spaced = name.casefold().replace("_", " ")
    return next((word for word, signs in _MULTIPLES.items() if re.search(rf"(?<!\bat )\b({signs})", spaced)), None)


def typed_unit(text: str) -> str:
    return _UNITS.get(text.strip().casefold(), " ".join(text.split())[:30])


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+(?:['’]s)?", name.casefold())
