"""What people call the columns of a history, the likeliest name first."""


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
