"""What people call the columns of a history, the likeliest name first."""

import re
from collections.abc import Iterable, Sequence

from qcore import InputError
from qcore.tables.names import find_synonym, without_unit
from qcore.words import listed, quoted

_AS_LEFT = re.compile("left|after|после")
_STAGE = re.compile(f"found|before|{_AS_LEFT.pattern}")


def _names(text: str) -> tuple[str, ...]:
    return tuple(name.strip() for name in text.split(","))


INSTRUMENT = _names(
    "instrument, instrument id, instrument no, instrument number, gauge id, gage id, gauge no, gage no, asset id, "
    "asset no, asset number, asset tag, asset, equipment id, equipment no, device id, tag, tag no, serial number, "
    "serial no, serial, s/n, sn, inventory number, gauge, gage, equipment, device, channel, sensor, id, item, "
    "заводской номер, зав номер, зав №, инвентарный номер, прибор, средство измерений, си, канал, prüfmittel, "
    "prüfmittelnummer, messmittel, seriennummer, gerät, numéro de série, appareil, instrumento, equipo, strumento"
)
DATE = _names(
    "calibration date, cal date, verification date, date of calibration, date of verification, calibrated on, "
    "verified on, date calibrated, date verified, check date, test date, inspection date, performed on, calibrated, "
    "verified, дата поверки, дата калибровки, kalibrierdatum, prüfdatum, date d'étalonnage, date, дата, datum, fecha, "
    "data"
)
RESULT = _names(
    "as found, as found result, result as found, as found status, as found condition, found, result, "
    "calibration result, cal result, verification result, verdict, outcome, pass/fail, in tolerance, "
    "in tolerance?, out of tolerance, out of tolerance?, oot, passed, passed?, pass, failed, failed?, fail, ok, "
    "conformity, status, condition, результат поверки, результат калибровки, результат, заключение, годен, ergebnis, "
    "prüfergebnis, befund, résultat, resultado, risultato, esito"
)
FAMILY = _names(
    "family, instrument family, instrument type, gauge type, gage type, equipment type, семейство, тип си, "
    "тип прибора, familie, famille, familia, famiglia"
)
# These may describe the verification instead, so they count only where each instrument has one value.
PERHAPS_FAMILY = _names("model, type, group, category, class, модель, тип, группа, typ, gruppe, modell, tipo")
ADJUSTED = _names("adjusted, adjusted?, was adjusted, adjustment, юстировка, регулировка, justiert, ajusté, ajustado")
ERROR = _names("as found error, error, deviation, measured error, погрешность, отклонение, abweichung, erreur, écart")
TOLERANCE = _names(
    "tolerance, tol, mpe, permissible error, max error, error limit, limit, допуск, допускаемая погрешность, "
    "toleranz, fehlergrenze, tolérance, tolerancia"
)


def name_and_note(column: str) -> tuple[str, str]:
    """A heading's name, and what follows it: the unit in "Error, % of span", "verify_days" or "Tolerance mV"."""
    name, *rest = re.split(r"\s*[,(\[]\s*|_(?=[^_]{1,3}$)", column, maxsplit=1)
    name = name if rest else without_unit(column)
    return name.casefold(), re.sub(r"^[\s,_/]+|\+/-|[\s()\[\]±]", "", column[len(name) :])


def find_measure(columns: Sequence[str], synonyms: Sequence[str]) -> str | None:
    """The column of one of these names, whatever its unit."""
    named = (column for column in columns if name_and_note(column)[0] in synonyms)
    return find_synonym(columns, synonyms) or next(named, None)


def as_found(columns: Sequence[str]) -> list[str]:
    """The columns, less those such as "Result (as left)": after an adjustment every instrument passes."""
    return [column for column in columns if not _AS_LEFT.search(name_and_note(column)[1].casefold())]


def refuse_unlike_units(columns: Iterable[str | None], remedy: str = "") -> None:
    notes = {column: name_and_note(column)[1] for column in columns if column}
    units = {column: note for column, note in notes.items() if note and not _STAGE.search(note.casefold())}
    if len(set(units.values())) > 1:
        raise InputError(f"{listed(map(quoted, units))} seem to be in different units. Convert them to one{remedy}.")
