"""The columns of a history file, and how text in them is kept from becoming a formula."""

import re
from collections.abc import Iterable

# By field: the heading that an export writes, then others that an import takes.
VERIFICATION_TEXTS = {
    "performed_by": ("Performed by", "calibrated by", "verified by", "technician", "laboratory", "lab", "поверитель"),
    "certificate": ("Certificate", "certificate no", "certificate number", "cert no", "cert", "свидетельство"),
    "note": ("Note", "notes", "comment", "comments", "remarks", "примечание", "bemerkung"),
}
INSTRUMENT_TEXTS = {
    "description": ("Description", "instrument name", "наименование", "bezeichnung"),
    "manufacturer": ("Manufacturer", "make", "maker", "изготовитель", "hersteller"),
    "model": ("Model", "модель", "modell"),
    "serial": ("Serial number", "serial no", "serial", "s/n", "заводской номер", "seriennummer"),
    "location": ("Location", "место установки", "standort"),
    "owner": ("Owner", "department", "custodian", "подразделение", "abteilung"),
    "status": ("Instrument status",),
    "note": ("Instrument note",),
}
AS_LEFT = ("As left", "as left result", "result as left")
STANDARDS = ("Standards", "standards used", "standard used", "эталон", "эталоны")
IS_STANDARD = "Is a standard"
OWN_INTERVAL = "Own interval"
FAMILY_INTERVAL = "Family interval"

_FORMULA = re.compile(r"'*[=+\-@]")


def guarded(text: str, *, typed: bool = False) -> str:
    """An apostrophe keeps a spreadsheet from running the text. A `typed` cell needs one only to read back the same."""
    return f"'{text}" if _FORMULA.match(text) and (text[0] == "'" or not typed) else text


def unguarded(text: str) -> str:
    return text[1:] if text[:1] == "'" and _FORMULA.match(text) else text


def join_codes(codes: Iterable[str]) -> str:
    return "; ".join(re.sub(r"([;\\])", r"\\\1", code) for code in codes)


def split_codes(text: str) -> tuple[str, ...]:
    codes = (re.sub(r"\\([;\\])", r"\1", code).strip() for code in re.findall(r"(?:\\[;\\]|[^;])+", text))
    return tuple(filter(None, codes))
