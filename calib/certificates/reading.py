"""Reading a Digital Calibration Certificate, by the paths of schema 3."""

import datetime as dt
from dataclasses import dataclass
from typing import Literal
from xml.etree.ElementTree import Element

from calib.certificates.elements import each, parse, text, words
from calib.certificates.points import Findings, Reading, findings_in, verdicts_on
from qcore import InputError, Result
from qcore.words import listed, quoted

Verdict = Literal["pass", "fail", "unknown"]

_MEANINGS = {"pass": "pass", "conditionalPass": "pass", "fail": "fail", "conditionalFail": "fail"}
_RESULT = "measurementResults/measurementResult"


@dataclass(frozen=True, kw_only=True)
class Item:
    """`asset` is the number that the customer or owner gave it, and `serial` the manufacturer's."""

    name: str
    manufacturer: str
    model: str
    asset: str
    serial: str
    identifications: tuple[str, ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class Certificate(Result):
    """`date` is the last day of the calibration. With no adjustment, there are no separate readings as left."""

    number: str
    laboratory: str
    date: dt.date
    due: dt.date | None
    items: tuple[Item, ...]
    as_found: Verdict
    as_left: Verdict
    adjusted: bool
    found_readings: tuple[Reading, ...]
    left_readings: tuple[Reading, ...]
    standards: tuple[Item, ...]


def read_certificate(data: bytes, name: str = "the certificate") -> Certificate:
    """A missing verdict is unknown, never a pass. DTDs are refused, and signatures are not checked."""
    try:
        return _certificate(parse(data))
    except InputError as error:
        raise InputError(f"{name}: {error.message}") from None


def _certificate(root: Element) -> Certificate:
    core = "administrativeData/coreData"
    date = _date(text(root, f"{core}/endPerformanceDate") or text(root, f"{core}/beginPerformanceDate"))
    items = tuple(map(_item, each(root, "administrativeData/items/item")))
    if date is None or not items:
        raise InputError(f"It does not say {'what was calibrated' if date else 'when the calibration was done'}.")
    before, after, adjusted = _states(root)
    statements = "administrativeData/statements/statement"
    overall = [
        word for statement in each(root, statements, "basic_conformity") for word in words(statement, "conformity")
    ]
    # The overall statement is about the instrument as it went back.
    (after if adjusted else before).verdicts += overall
    as_found = _verdict(before.verdicts)
    due = next((text(statement, "date") for statement in each(root, statements, "basic_recalibration")), "")
    return Certificate(
        number=text(root, f"{core}/uniqueIdentifier"),
        laboratory=text(root, "administrativeData/calibrationLaboratory/contact/name"),
        date=date,
        due=_date(due),
        items=items,
        as_found=as_found,
        as_left=_verdict(after.verdicts) if adjusted else as_found,
        adjusted=adjusted,
        found_readings=tuple(before.readings),
        left_readings=tuple(after.readings) if adjusted else (),
        standards=tuple(map(_item, each(root, f"{_RESULT}/measuringEquipments/measuringEquipment"))),
        warnings=_doubts(as_found, adjusted, {*before.verdicts, *after.verdicts}),
    )


def _states(root: Element) -> tuple[Findings, Findings, bool]:
    """The findings before and after any adjustment or repair, and whether there was one."""
    before, after, stages = Findings(), Findings(), set[str]()
    for result in each(root, _RESULT):
        tables, results = _condition_tables(result), _results(result)
        if not tables:
            # A part that was not touched went back as it came, so its fail holds for the state as left too.
            after.verdicts += [word for word in results.verdicts if _MEANINGS.get(word) == "fail"]
        # A condition marked "before" either holds the as-found table, or says that the results beside it are that.
        came_after = "after" in tables or tables.get("before", Findings()) != Findings()
        (after if came_after else before).add(results)
        before.add(tables.get("before", Findings()))
        after.add(tables.get("after", Findings()))
        stages |= tables.keys()
    if stages == {"after"}:
        # Nothing is known of the adjusted part, so the others' passes do not make a pass.
        before.verdicts.append("unknown")
    return before, after, bool(stages)


def _condition_tables(result: Element) -> dict[str, Findings]:
    tables: dict[str, Findings] = {}
    for condition in each(result, "influenceConditions/influenceCondition"):
        for stage in filter(text(condition, "status").startswith, ("before", "after")):
            found = tables.setdefault(stage, Findings())
            for data in each(condition, "data"):
                found.add(findings_in(data))
    return tables


def _results(result: Element) -> Findings:
    found = Findings(verdicts=verdicts_on(result))
    for data in each(result, "results/result/data"):
        found.add(findings_in(data))
    return found


def _verdict(verdicts: list[str]) -> Verdict:
    meanings = {_MEANINGS.get(word) for word in verdicts}
    return "fail" if "fail" in meanings else "pass" if meanings == {"pass"} else "unknown"


def _doubts(as_found: Verdict, adjusted: bool, verdicts: set[str]) -> tuple[str, ...]:
    doubts = []
    if as_found == "unknown":
        gap = "no verdict from before the adjustment" if adjusted else "no clear verdict"
        doubts.append(f"It gives {gap}, so the as-found result is unknown.")
    if conditional := sorted(word for word in verdicts if word.startswith("conditional") and word in _MEANINGS):
        doubts.append(f"Read without the condition: {listed(f'{word} as {_MEANINGS[word]}' for word in conditional)}.")
    return tuple(doubts)


def _item(element: Element) -> Item:
    pairs = [(text(found, "issuer"), text(found, "value")) for found in each(element, "identifications/identification")]
    issued = {issuer: value for issuer, value in reversed(pairs) if value}
    return Item(
        name=text(element, "name"),
        manufacturer=text(element, "manufacturer/name"),
        model=text(element, "model"),
        asset=issued.get("owner") or issued.get("customer", ""),
        serial=issued.get("manufacturer", ""),
        identifications=tuple(value for _, value in pairs if value),
    )


def _date(written: str) -> dt.date | None:
    """An XML date may end in a time zone."""
    try:
        return dt.date.fromisoformat(written[:10]) if written else None
    except ValueError:
        raise InputError(f"{quoted(written)} stands where a date is needed.") from None
