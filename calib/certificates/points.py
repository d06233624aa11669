"""The measured points and the verdicts in a certificate's tables."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from calib.certificates.elements import each, is_kind, text, words
from qcore import InputError
from qcore.words import quoted

MOST_POINTS = 10_000
_SYMBOLS = {"kelvin": "K", "degreecelsius": "°C", "metre": "m", "kilogram": "kg", "gram": "g", "second": "s"}
_SYMBOLS |= {"pascal": "Pa", "volt": "V", "ampere": "A", "ohm": "Ω", "newton": "N", "hertz": "Hz", "one": ""}
_SYMBOLS |= {"kilo": "k", "milli": "m", "micro": "µ", "nano": "n", "mega": "M", "percent": "%", "bar": "bar"}


@dataclass(frozen=True, kw_only=True)
class Reading:
    """An error or an indication, with the limits that it was judged against. `uncertainty` is expanded."""

    label: str
    unit: str
    value: float
    nominal: float | None
    lower: float | None
    upper: float | None
    uncertainty: float | None
    coverage_factor: float | None


@dataclass
class Findings:
    """What a certificate says of one state of the instrument."""

    readings: list[Reading] = field(default_factory=list)
    verdicts: list[str] = field(default_factory=list)

    def add(self, other: "Findings") -> None:
        self.readings += other.readings
        self.verdicts += other.verdicts
        _check_count(len(self.readings))


def findings_in(data: Element) -> Findings:
    found = Findings()
    for table in _tables(data):
        quantities = list(each(table, "quantity"))
        for judged in (table, *quantities):
            found.verdicts += verdicts_on(judged)
        errors, values, references = (
            [quantity for quantity in quantities if is_kind(quantity, f"basic_{kind}")]
            for kind in ("measurementError", "measuredValue", "referenceValue")
        )
        for quantity in [q for q in errors + values if _conformities(q)] or errors or values:
            found.add(Findings(_readings(quantity, references[0] if len(references) == 1 else None)))
    return found


def verdicts_on(judged: Element) -> list[str]:
    return [word for meta in _conformities(judged) for word in words(meta, "conformityXMLList", "conformity")]


def _tables(data: Element) -> Iterator[Element]:
    """Limits are quantities too, but inside metadata, which this never enters."""
    waiting = [data]
    while waiting:
        yield (table := waiting.pop())
        waiting += reversed(list(each(table, "list")))


def _conformities(judged: Element) -> list[Element]:
    return list(each(judged, "measurementMetaData/metaData", "basic_conformity"))


def _readings(quantity: Element, reference: Element | None) -> list[Reading]:
    if not (numbers := _numbers(quantity)):
        return []
    own, is_error = numbers[0], is_kind(quantity, "basic_measurementError")
    values, units = _floats(own, "si:valueXMLList", "si:value"), _units(own)
    _check_count(count := len(values))
    name = text(quantity, "name")[:100] or ("Error" if is_error else "Reading")
    places = _places(reference, count)
    nominals = [0.0] * count if is_error else _spread(_in_units(reference, units), count)
    verdicts = _spread(verdicts_on(quantity), count)
    lower, upper = (_limits(quantity, side, units, verdicts) for side in ("Lower", "Upper"))
    widths = _spread(
        _floats(own, "si:expandedUncXMLList/si:uncertaintyXMLList", "si:expandedUnc/si:uncertainty"), count
    )
    factors = _floats(own, "si:expandedUncXMLList/si:coverageFactorXMLList", "si:expandedUnc/si:coverageFactor")
    columns = zip(
        values, _spread(units, count), places, nominals, lower, upper, widths, _spread(factors, count), strict=True
    )
    return [
        Reading(
            label=f"{name} at {place}" if place else name,
            unit=_symbol(unit or ""),
            value=value,
            nominal=nominal,
            lower=low,
            upper=high,
            uncertainty=width,
            coverage_factor=factor,
        )
        for value, unit, place, nominal, low, high, width, factor in columns
        if value is not None
    ]


def _limits(quantity: Element, side: str, units: list[str], verdicts: list[str | None]) -> list[float | None]:
    """Tolerance limits, else acceptance limits, which a conditional verdict may overstep and so does not get."""
    tolerance, acceptance = (
        _spread(_in_units(_limit(quantity, f"basic_{kind}Limit{side}"), units), len(verdicts))
        for kind in ("tolerance", "acceptance")
    )
    return [
        tolerated if tolerated is not None or verdict not in ("pass", "fail", None) else accepted
        for tolerated, accepted, verdict in zip(tolerance, acceptance, verdicts, strict=True)
    ]


def _limit(quantity: Element, kind: str) -> Element | None:
    return next((limit for meta in _conformities(quantity) for limit in each(meta, "data//quantity", kind)), None)


def _places(reference: Element | None, count: int) -> list[str]:
    if reference is None or not (numbers := _numbers(reference)):
        return [""] * count
    values, units = _spread(words(numbers[0], "si:valueXMLList", "si:value"), count), _units(numbers[0])
    pairs = zip(values, _spread(units, count), strict=True)
    return [f"{value or ''} {_symbol(unit or '')}".strip()[:80] for value, unit in pairs]


def _numbers(quantity: Element) -> list[Element]:
    """A hybrid gives the same numbers in several units."""
    paths = ("si:realListXMLList", "si:real", "si:hybrid/si:realListXMLList", "si:hybrid/si:real")
    return [found for path in paths for found in each(quantity, path)]


def _units(numbers: Element) -> list[str]:
    units = words(numbers, "si:unitXMLList", "si:unit")
    return units[:1] if len(set(units)) == 1 else units


def _in_units(quantity: Element | None, units: list[str]) -> list[float | None]:
    """A quantity's values, if it gives them in these units. Nothing is converted."""
    matching = [numbers for numbers in ([] if quantity is None else _numbers(quantity)) if _units(numbers) == units]
    return _floats(matching[0], "si:valueXMLList", "si:value") if matching else []


def _floats(numbers: Element, *paths: str) -> list[float | None]:
    values: list[float | None] = []
    for word in words(numbers, *paths):
        try:
            values.append(value if math.isfinite(value := float(word)) else None)
        except ValueError:
            raise InputError(f"{quoted(word)} stands where a number is needed.") from None
    return values


def _spread(items: list, count: int) -> list:
    """A single entry applies to every point."""
    if len(items) not in (0, 1, count):
        raise InputError(f"A table has {count:,} values, and beside them a list of {len(items):,}.")
    return items if len(items) == count else (items or [None]) * count


def _symbol(unit: str) -> str:
    parts = unit.split("\\")[1:]
    return "".join(_SYMBOLS[part] for part in parts) if parts and set(parts) <= _SYMBOLS.keys() else unit[:200]


def _check_count(count: int) -> None:
    if count > MOST_POINTS:
        raise InputError(f"It has more than {MOST_POINTS:,} measured points, which is the limit.")
