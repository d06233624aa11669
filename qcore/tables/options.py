"""What a user can say about a file, in place of the reader's guesses."""

from dataclasses import dataclass

from qcore.errors import InputError
from qcore.words import listed, quoted

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " ", "none": ""}
DECIMALS = ("point", "comma")
DATE_ORDERS = ("dmy", "mdy", "ymd")


@dataclass(frozen=True)
class ReadOptions:
    """Overrides for reading a table. Whatever is left as None is guessed."""

    encoding: str | None = None
    separator: str | None = None  # one character, or comma, semicolon, tab, bar, space or none
    decimal: str | None = None  # point or comma
    header_row: int | None = None  # from 1; 0 means that there is no header
    sheet: str | None = None  # its name, or its number from 1
    date_order: str | None = None  # dmy, mdy or ymd
    all_rows: bool = False  # keep the rows that look like units, tolerances, totals, notes or the header again

    def __post_init__(self) -> None:
        for name, choices in (("decimal", DECIMALS), ("date_order", DATE_ORDERS)):
            value = getattr(self, name)
            if value is not None and value not in choices:
                raise InputError(f"`{name}` must be {listed(choices, 'or')}; got {quoted(value)}.")
        if self.header_row is not None and self.header_row < 0:
            raise InputError(f"`header_row` is a row number from 1, or 0 for no header; got {self.header_row}.")
        if self.separator is not None:
            separator_character(self.separator)


def separator_character(spelled: str) -> str:
    """The character that a separator's name stands for; empty for a file of one column."""
    character = "\t" if spelled == "\\t" else SEPARATORS.get(spelled.lower(), spelled)
    if len(character) > 1 or not character.isascii() or character.isalnum() or character in ('"', "\r", "\n", "\0"):
        raise InputError(
            f"`separator` must be one punctuation mark, or {listed(SEPARATORS, 'or')}; got {quoted(spelled)}."
        )
    return character
