"""Bytes in any usual encoding to UTF-8.

The choice between the Cyrillic and Western code pages is a rule of our own: on files of a few short lines,
general detectors pick wrongly far more often.
"""

import codecs
import re

from qcore.errors import InputError
from qcore.tables import arrow
from qcore.tables.contents import Notes
from qcore.words import quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
    (codecs.BOM_UTF8, "UTF-8"),
)
_SAMPLE = 65_536
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_CYRILLIC_WORD = re.compile("[А-ЯЁІЇЄҐЎ]*[а-яёіїєґў]*|[а-я]{1,2}[А-Я][а-я]?")
_STRAY_BYTES = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}


def decode_text(data: bytes, name: str) -> str:
    """The text of a file that is not a table, in whatever usual encoding it was saved."""
    try:
        return to_utf8(data, None, Notes()).decode()
    except InputError:
        raise InputError(f"{name} is not readable text. Save it as UTF-8.") from None


def to_utf8(data: bytes, encoding: str | None, notes: Notes) -> bytes:
    if encoding is None:
        encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
        if encoding not in (None, "UTF-8"):
            notes.guesses.append(f"encoding {encoding}")
        elif data.isascii():
            return data
        else:
            return _unmarked(data.removeprefix(codecs.BOM_UTF8), notes)
    return _transcode(data, encoding).removeprefix(codecs.BOM_UTF8)


def _transcode(data: bytes, encoding: str) -> bytes:
    try:
        return data.decode(encoding).encode()
    except UnicodeError as error:
        place = f" (byte {error.start + 1:,})" if isinstance(error, UnicodeDecodeError) else ""
        raise InputError(
            f"The text is not valid {quoted(encoding)}{place}. Set `encoding`, or save the file as UTF-8."
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"{quoted(encoding)} is not a known `encoding`. Usual ones are utf-8, utf-16, cp1252 and cp1251."
        ) from None


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) < max(2, len(data[:2000]) // 10) or min(even, odd) * 10 > max(even, odd):
        return None
    return "UTF-16-LE" if odd > even else "UTF-16-BE"


def _unmarked(data: bytes, notes: Notes) -> bytes:
    if arrow.is_utf8(data):
        notes.guesses.append("encoding UTF-8")
        return data
    sample = _around_first_fault(data)
    if _mostly_utf8(sample):
        notes.warnings.append(
            "The file mixes UTF-8 with another encoding, so some letters may be wrong. If so, set `encoding`."
        )
        return data.decode(errors="surrogateescape").translate(_STRAY_BYTES).encode()
    encoding = _code_page(sample, notes)
    notes.guesses.append(f"encoding {encoding}")
    return data.decode(encoding, "replace").encode()


def _around_first_fault(data: bytes) -> bytes:
    start = 0
    try:
        data.decode()
    except UnicodeDecodeError as error:
        start = max(0, error.start - _SAMPLE // 2)
    return data[start : start + _SAMPLE]


def _mostly_utf8(sample: bytes) -> bool:
    text = sample.decode(errors="replace")
    stray = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - stray >= stray


def _code_page(sample: bytes, notes: Notes) -> str:
    """Cyrillic letters come in words of their own; Western accents stand among Latin letters."""
    words = [word for word in _WORD.findall(sample) if not word.isascii()]
    foreign = [word for word in words if len(word) > 1 and min(word) > 127]
    accented = [word for word in words if min(word) < 128 and max(word) >= 0xC0]
    lone = {word for word in words if len(word) == 1 and word >= b"\xc0"} - {b"\xd8", b"\xf8", b"\xd7", b"\xe0"}
    if len(foreign) + len(lone) <= len(accented):
        doubtful = any(re.search(rb"[\x80-\xff]{4}", word) for word in words)
        encoding = "cp1252"
    else:
        odd = sum(
            not _CYRILLIC_WORD.fullmatch(word.decode("cp1251", "replace").strip("«»№°–—“”„\xa0")) for word in foreign
        )
        doubtful = not foreign or odd * 4 > len(foreign)
        encoding = "cp1251"
    if doubtful:
        notes.warnings.append(f"The encoding is unclear, and {encoding} was used. If words look wrong, set `encoding`.")
    return encoding
