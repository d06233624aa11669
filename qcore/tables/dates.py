"""A column of dates as people write them, with the order of day and month settled from the whole column.

General date parsers decide cell by cell, and so read 02/03 and 13/03 of one column in different orders.
"""

import datetime
import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from qcore.tables import arrow
from qcore.tables.arrow import Mask
from qcore.tables.contents import Contents, Converted, Notes
from qcore.tables.options import DATE_ORDERS
from qcore.tables.patterns import BEFORE_CLOCK, CLOCK, DATE, DAY, DAY_SUFFIX, MONTHS
from qcore.words import listed, quoted

Moments = NDArray[np.datetime64]

_NAT = np.datetime64("NaT", "s")
_ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_STAMP = f"^(?P<day>{DAY}|(?:19|20)[0-9]{{6}}){DAY_SUFFIX}(?:{BEFORE_CLOCK}{CLOCK})?$"
_SERIAL = "[2-6][0-9]{4}(?:[.,][0-9]+)?"  # 1954 to 2091
_SERIAL_ZERO = np.datetime64("1899-12-30", "s")
_FIRST_YEAR, _LAST_YEAR = 1800, 2200
_CENTURY_TURN = 70


def read_dates(contents: Contents, name: str, skip: Mask) -> Converted:
    """Moments to the second, with NaT for empty cells and for those in `skip`."""
    cells, notes = contents.columns[name], Notes()
    present = cells.filled & ~skip
    text = arrow.where(cells.text, present)
    values = np.full(len(skip), _NAT)
    faults: list[tuple[Mask, str]] = []
    order = None
    if (moments := _iso(text)) is not None:
        values[present] = moments
    else:
        places, spelled = arrow.distinct(text)
        moments, undecided, orders = _read(spelled, contents, name, notes)
        values[present] = moments[places]
        order = orders[0] if len(orders) == 1 else None
        ambiguous = np.zeros(len(skip), bool)
        ambiguous[present] = undecided[places]
        choices = listed((f"{order} ({_ORDER_NAMES[order]})" for order in orders), "or")
        faults.append((ambiguous, f"the order of day and month in {{}} is ambiguous. Set `date_order` to {choices}."))
    sound = (values >= np.datetime64(str(_FIRST_YEAR))) & (values < np.datetime64(str(_LAST_YEAR)))
    how = f" when read {_ORDER_NAMES[order]} (see `date_order`)" if order else ""
    faults.append((present & ~sound, f"{{}} is not a date{how}. Write it like 2025-03-31."))
    return Converted(values, faults, notes, order)


def _iso(text: pa.Array) -> Moments | None:
    try:
        text[:1].cast(pa.timestamp("s"))  # Arrow would word an error for every cell before it gave up
        return arrow.to_numpy(text.cast(pa.timestamp("s")), "datetime64[s]")
    except pa.ArrowInvalid:
        return None


def _read(text: pa.Array, contents: Contents, name: str, notes: Notes) -> tuple[Moments, Mask, list[str]]:
    """The moments, the cells that the possible orders read differently, and those orders."""
    moments = _serial_days(text, name, notes)
    undecided = np.zeros(len(text), bool)
    stamped, parts = _split(text)
    places, days = arrow.distinct(parts.field("day"))
    spelled = days.to_pylist()
    readings = _readings(spelled)
    if given := contents.date_orders.get(name):
        orders = [given]
    else:
        orders = _settle(spelled, readings, np.bincount(places, minlength=len(spelled)), contents, name, notes)
    chosen = readings[orders[0] if orders else "dmy"]
    moments[stamped] = chosen[places] + _time_of_day(parts)
    for order in orders[1:]:
        undecided[stamped] |= _differ(readings[order], chosen)[places]
    zones = {zone for zone in parts.field("zone").unique().to_pylist() if zone}
    if len(zones) > 1:
        notes.warnings.append(
            f"Column {quoted(name)} has times in several zones. They were read as written, not converted."
        )
    return moments, undecided, orders


def _split(text: pa.Array) -> tuple[Mask, pa.StructArray]:
    parts = pc.extract_regex(text, _STAMP)
    stamped = arrow.to_numpy(parts.is_valid(), bool)
    return stamped, arrow.where(parts, stamped)


def _serial_days(text: pa.Array, name: str, notes: Notes) -> Moments:
    """Dates that lost their format in a spreadsheet, and show as days since 1900."""
    moments = np.full(len(text), _NAT)
    serial = arrow.matches(text, _SERIAL)
    if serial.any():
        digits = arrow.swapped(arrow.where(text, serial), ",", ".")
        seconds = np.rint(arrow.to_numpy(digits.cast(pa.float64()), np.float64) * 86400)
        moments[serial] = _SERIAL_ZERO + seconds.astype("timedelta64[s]")
        first = moments[serial][0].astype("datetime64[D]")
        notes.warnings.append(
            f"Numbers in column {quoted(name)} were read as a spreadsheet's dates: "
            f"{quoted(digits[0].as_py())} is {first}."
        )
    return moments


def _readings(spelled: list[str]) -> dict[str, Moments]:
    return {order: np.array([read_day(day, order) for day in spelled], "datetime64[s]") for order in DATE_ORDERS}


def read_day(spelled: str, order: str) -> datetime.date | None:
    """The day that this is in the given order. A four-digit year or a month's name overrules the order."""
    if spelled.isdigit():
        spelled = f"{spelled[:4]}-{spelled[4:6]}-{spelled[6:]}"
    parts = re.findall(r"\d+|[^\W\d]{3,}", spelled.casefold())
    if len(parts[0]) == 4 and parts[0].isdigit():
        order = "ymd"
    elif not parts[0].isdigit():
        order = "mdy"
    elif not parts[1].isdigit():
        order = "ymd" if order == "ymd" and len(parts[2]) < 4 else "dmy"
    year, month, day = (parts[order.index(letter)] for letter in "ymd")
    if len(year) == 1:
        return None
    century = 0 if len(year) == 4 else 2000 if int(year) < _CENTURY_TURN else 1900
    try:
        return datetime.date(century + int(year), MONTHS.get(month) or int(month), int(day))
    except ValueError:
        return None


def _possible(spelled: list[str], readings: dict[str, Moments], counts: NDArray[np.int64]) -> list[str]:
    """The orders that read the most cells; none when the order makes no difference."""
    # Only hyphens are written with a two-digit year first, unless nothing else fits.
    year_first = any(re.fullmatch(r"\d\d-\d\d-\d\d", day) for day in spelled)
    read = {order: counts[~np.isnat(days)].sum() for order, days in readings.items()}
    usual = max(read["dmy"], read["mdy"])
    if not year_first and (2 * usual >= read["ymd"] or any(re.search(r"[^\W\d]", day) for day in spelled)):
        del read["ymd"]
    if not any(_differ(readings[order], readings["dmy"]).any() for order in read):
        return []
    return [order for order, count in read.items() if count == max(read.values())]


def _settle(
    spelled: list[str],
    readings: dict[str, Moments],
    counts: NDArray[np.int64],
    contents: Contents,
    name: str,
    notes: Notes,
) -> list[str]:
    orders = _possible(spelled, readings, counts)
    if len(orders) > 1:
        shown = _orders_elsewhere(contents, name)
        if len(shown) == 1 and shown <= set(orders):
            orders = list(shown)
        elif "dmy" in orders and not any(re.fullmatch(r"\d\d?[-/]\d+[-/]\d+", day) for day in spelled):
            example = spelled[int(_differ(readings["dmy"], readings[orders[1]]).argmax())]
            notes.warnings.append(
                f"Dates such as {example} in column {quoted(name)} were read day first, as is usual with points. "
                "If the month comes first, set `date_order` to mdy."
            )
            orders = ["dmy"]
    if orders and "ymd" not in orders and _fits_year_first(readings["ymd"], readings[orders[0]]):
        notes.warnings.append(
            f"Dates such as {spelled[0]} in column {quoted(name)} lie much closer together if the year comes first. "
            "If it does, set `date_order` to ymd."
        )
    if len(orders) == 1:
        notes.guesses.append(f"dates with the {_ORDER_NAMES[orders[0]]}")
    return orders


def _fits_year_first(year_first: Moments, chosen: Moments) -> bool:
    """Days of the month that are taken for years scatter a few weeks' records over decades."""
    if len(chosen) < 3 or np.isnat(year_first).any() or np.isnat(chosen).any():
        return False
    return bool(5 * np.ptp(year_first.view(np.int64)) < np.ptp(chosen.view(np.int64)))


def _orders_elsewhere(contents: Contents, name: str) -> set[str]:
    shown = set()
    for other, cells in contents.columns.items():
        if other != name and 2 * arrow.matches(cells.sample, DATE).sum() > len(cells.sample):
            spelled = _split(cells.text.unique())[1].field("day").unique().to_pylist()
            orders = _possible(spelled, _readings(spelled), np.ones(len(spelled), np.int64))
            if len(orders) == 1:
                shown.add(orders[0])
    return shown


def _differ(first: Moments, second: Moments) -> Mask:
    return first.view(np.int64) != second.view(np.int64)


def _time_of_day(parts: pa.StructArray) -> NDArray[np.timedelta64]:
    hour, minute, second = (
        arrow.to_numpy(pc.utf8_lpad(parts.field(name), 1, "0").cast(pa.int64()), np.int64)
        for name in ("hour", "minute", "second")
    )
    half = parts.field("half")
    twelve_hour = arrow.filled(half)
    impossible = (hour > np.where(twelve_hour, 12, 23)) | (minute > 59) | (second > 59)
    hour = np.where(twelve_hour, hour % 12 + 12 * arrow.matches(half, "[pP].*"), hour)
    seconds = (3600 * hour + 60 * minute + second).astype("timedelta64[s]")
    seconds[impossible] = np.timedelta64("NaT", "s")
    return seconds
