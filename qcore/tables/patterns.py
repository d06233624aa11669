"""What numbers, dates, units and blanks look like. The patterns suit both Python's `re` and Arrow's RE2."""

import re
from functools import lru_cache
from typing import Literal

CellKind = Literal["number", "date", "text", "empty"]

SIGN = "[-+−–]?"
EXPONENT = "(?:[eE][-+−]?[0-9]+)?"
GROUP_SPACE = "[ '’\u00a0\u2009\u202f]"
MISSING = r"(?i:n/?a|n\.a\.|nan|nat|null|none|#n/a|#nv|#н/д|н/д|[-–—]+|[*.?])"
UNIT = (
    "(?:[mµμunckMG]?(?:m|g|s|l|L|V|A|W|N|K|Pa|Hz|Ω|[oO]hm|bar|Nm|N·m)|in|inch|mil|thou|lbf?|psi|rpm|ppm|pcs|deg|dB"
    "|HR[ABC]|HV|HB|h|min|°[CF]?|%|мм|мкм|см|м|кг|г|мг|мл|шт|ч|с|мВ|В|мА|Ом|Па|кПа|МПа|Н)"
)
SUM = "(?:grand |sub-?)?totals?|totale|sum|(?:zwischen|gesamt)?summe|gesamt(?:ergebnis)?|(?:общий )?итого?|всего|сумма"
MEAN = "mean|average|avg|mittelwert|среднее"
TOLERANCE = (
    r"nominal(?: value| size)?|target|[ul][st]l|[ou]tg|sollwert|nennmaß|номинал|допуск|[-+±]? ?tol(?:erance|eranz|\.)?"
    r"|(?:upper|lower|max\.?|min\.?) (?:spec(?:ification)?(?: limit)?|tol(?:erance|\.)?(?: limit)?|limit)"
)
CLOCK = (
    r"(?P<hour>[0-9]{1,2}):(?P<minute>[0-9]{1,2})(?::(?P<second>[0-9]{1,2})(?:[.,][0-9]+)?)?"
    "[ \u00a0\u202f]*(?P<half>(?i:[ap]\\.?m\\.?)?) *(?P<zone>(?:Z|UTC|GMT)?(?:[-+][0-9]{2}(?::?[0-9]{2})?)?)"
)
BEFORE_CLOCK = "(?:T|/|,?[ \u00a0]+)"

_MONTH_NAMES = (
    "january januar jänner janvier enero январь января",
    "february februar février febrero февраль февраля",
    "march märz mrz mars marzo март марта",
    "april avril abril апрель апреля",
    "may mai mayo май мая",
    "june juni juin junio июнь июня",
    "july juli juillet julio июль июля",
    "august août agosto август августа",
    "september septembre septiembre сентябрь сентября",
    "october oktober octobre octubre октябрь октября",
    "november novembre noviembre ноябрь ноября",
    "december dezember décembre diciembre декабрь декабря",
)
MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, None)
    if name[:length] != "jui"  # juin or juillet
}
_MONTH = f"(?i:{'|'.join(MONTHS)})"
_DAY = "[0-9]{1,2}(?:st|nd|rd|th)?"
_YEAR = "(?:[0-9]{4}|[0-9]{2})"
_GAP = "[-./, \u00a0]{0,3}"
DAY = (
    r"(?:(?:[0-9]{4}|[0-9]{1,2})(?:[-/]|\. ?)[0-9]{1,2}(?:[-/]|\. ?)(?:[0-9]{4}|[0-9]{1,2})\.?"
    f"|(?:[0-9]{{4}}|{_DAY}){_GAP}{_MONTH}{_GAP}(?:[0-9]{{4}}|[0-9]{{1,2}})"
    f"|{_MONTH}{_GAP}{_DAY}[-./, ]{{1,3}}{_YEAR})"
)
DAY_SUFFIX = r"(?: ?г\.?)?"
DATE = f"{DAY}{DAY_SUFFIX}(?:{BEFORE_CLOCK}{CLOCK})?"


def number_pattern(decimal: str, group: str | None = None) -> str:
    """Numbers with this decimal mark, their thousands parted by spaces or by `group`."""
    whole = f"[0-9]+|[0-9]{{1,3}}(?:{GROUP_SPACE}[0-9]{{3}})+"
    if group:
        whole += f"|[1-9][0-9]{{0,2}}(?:[{group}][0-9]{{3}})+"
    return f"{SIGN}(?:(?:{whole})(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+){EXPONENT}"


NUMBER = f"(?:{number_pattern('.', ',')}|{number_pattern(',', '.')})"
MEASURE = f"{NUMBER}(?:[ \u00a0]{UNIT}|%|[mµ]m)?"

_LONGEST_VALUE = 400


@lru_cache(maxsize=16384)
def cell_kind(cell: str) -> CellKind:
    """What one cell looks like. A word for 'no value' counts as empty."""
    if len(cell) > _LONGEST_VALUE:
        return "text"
    if not cell or re.fullmatch(MISSING, cell):
        return "empty"
    if re.fullmatch(MEASURE, cell):
        return "number"
    return "date" if re.search("[0-9]{2}", cell) and re.fullmatch(DATE, cell) else "text"


def is_value(cell: str) -> bool:
    return cell_kind(cell) in ("number", "date")
