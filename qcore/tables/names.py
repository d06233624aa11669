"""Column names and labels, matched as people mean them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

from qcore.errors import InputError
from qcore.tables.contents import Notes
from qcore.tables.patterns import UNIT
from qcore.words import listed, quoted

_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
_TRAILING_UNIT = re.compile(rf"\s*[(\[][^()\[\]]*[)\]]$|(?:, ?|[ _/])(?:{UNIT}|hours|days|months)$", re.IGNORECASE)


def tidy(text: str) -> str:
    """One spelling for text that looks the same: accents composed, letters of one width, spaces single."""
    return " ".join(unicodedata.normalize("NFC", text).translate(_FULL_WIDTH).split())


def folded(text: str) -> str:
    return tidy(text).casefold()


def bare(name: str) -> str:
    """Letters and digits only, so that 'Serial No.' is 'serial_no'."""
    return re.sub(r"[\s_.:-]+", "", folded(name))


def without_unit(name: str) -> str:
    return _TRAILING_UNIT.sub("", name)


def find_synonym(columns: Sequence[str], synonyms: Sequence[str]) -> str | None:
    """The column for the first synonym that has one. A name that matches whole beats one with a unit after it."""
    whole = {bare(column): column for column in reversed(columns)}
    shortened = {bare(without_unit(column)): column for column in reversed(columns)}
    for synonym in synonyms:
        if synonym in columns:
            return synonym
        if (key := bare(synonym)) and (column := whole.get(key) or shortened.get(key)):
            return column
    return None


def find_sheet(sheets: Sequence[str], wanted: str | int) -> str:
    """The sheet of this name, or else of this number from 1."""
    spelled = str(wanted)
    known = {str(place): name for place, name in enumerate(sheets, 1)} | {folded(name): name for name in sheets}
    found = spelled if spelled in sheets else known.get(folded(spelled))
    if found is None:
        raise InputError(f"There is no `sheet` {quoted(spelled)}. Choose {listed(map(quoted, sheets), 'or')}.")
    return found


def unique_names(written: Sequence[str], notes: Notes) -> list[str]:
    """A name for every column: 'Column 3' for none, and 'size (2)' for a second 'size'."""
    names = [tidy(name) or f"Column {place}" for place, name in enumerate(written, 1)]
    taken = set(names)
    counts: Counter[str] = Counter()
    renamed = []
    for place, name in enumerate(names):
        counts[name] += 1
        if counts[name] > 1:
            while f"{name} ({counts[name]})" in taken:
                counts[name] += 1
            names[place] = f"{name} ({counts[name]})"
            taken.add(names[place])
            renamed.append((name, names[place]))
    if renamed:
        name, new_name = renamed[0]
        notes.warnings.append(f"More than one column is named {quoted(name)}; the second is called {quoted(new_name)}.")
    return names
