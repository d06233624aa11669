"""One number as a person types it."""

import math
import re

from qcore.errors import InputError
from qcore.words import quoted

_PLAIN = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)
_SPACED = re.compile(r"[+-]?\d{1,3}([ '\u00a0\u202f’]\d{3})+([.,]\d*)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*((?!\1)[.,]\d*)?", re.ASCII)


def parse_number(text: str, *, decimal_comma: bool = False) -> float:
    """Read '7.25', '7,25', '1 234,5' or '1,234.5'.

    '20,000' could be twenty or twenty thousand, so it is refused unless `decimal_comma` settles it.
    """
    spelled = text.strip().replace("−", "-")
    if _SPACED.fullmatch(spelled):
        spelled = re.sub(r"[^\d.,+-]", "", spelled)
    elif grouped := _GROUPED.fullmatch(spelled):
        if grouped[2] or grouped[3]:
            spelled = spelled.replace(grouped[1], "")
        elif grouped[1] == "," and not decimal_comma:
            raise InputError(
                f"{quoted(spelled)} could be {spelled.replace(',', '')} or {spelled.replace(',', '.')}. "
                "Write the one that you mean."
            )
    spelled = spelled.replace(",", ".")
    if not _PLAIN.fullmatch(spelled) or math.isinf(value := float(spelled)):
        raise InputError(f"{quoted(text)} is not a number.")
    return value
