"""A look inside an xls workbook before it is parsed.

The parser lays every sheet out as a full rectangle when it opens the file, and ends the process if memory runs
out. A sound xls sheet is within our limits, so one that claims to be larger is damaged.
"""

import struct
from collections.abc import Iterator

import numpy as np

from qcore.errors import InputError
from qcore.tables.contents import Notes
from qcore.tables.packages import DAMAGED, LOCKED

_MOST_ROWS, _MOST_COLUMNS = 65_536, 256
_END = 0xFFFFFFFA  # sector numbers from here on end a chain
_SMALL_STREAM, _SMALL_SECTOR = 4096, 64
_FORMULA, _PASSWORD, _DIMENSIONS, _FLAG_OR_ERROR = 0x06, 0x2F, 0x200, 0x205
_CELLS = {_FORMULA, _FLAG_OR_ERROR, 0xBD, 0xD6, 0xFD, 0x203, 0x204, 0x27E}


def check_xls(data: bytes, notes: Notes) -> None:
    if "EncryptedPackage".encode("utf-16-le") in data:  # a protected xlsx has this wrapping too
        raise InputError(LOCKED)
    try:
        has_errors = [_check_record(kind, record) for kind, record in _records(_workbook_stream(data))]
    except InputError:
        raise
    except (struct.error, IndexError, ValueError):
        raise InputError(DAMAGED) from None
    if any(has_errors):
        notes.warnings.append(
            "The workbook has cells with errors such as #DIV/0!. In an xls file they are read as empty; "
            "save it as xlsx to have them reported."
        )


def _check_record(kind: int, record: bytes) -> bool:
    """Refuse a record that lies outside a sheet. Returns whether it is a cell with an error."""
    if kind == _PASSWORD:
        raise InputError(LOCKED)
    if kind == _DIMENSIONS:
        top, bottom, left, right = struct.unpack_from("<IIHH" if len(record) > 10 else "<HHHH", record)
        if bottom and right and not (top < bottom <= _MOST_ROWS + 1 and left < right <= _MOST_COLUMNS + 1):
            raise InputError(DAMAGED)
    if kind in _CELLS and struct.unpack_from("<H", record, 2)[0] >= _MOST_COLUMNS:
        raise InputError(DAMAGED)
    if kind == _FORMULA:
        return record[6] == 2 and record[12:14] == b"\xff\xff"
    return kind == _FLAG_OR_ERROR and record[7] == 1


def _records(stream: bytes) -> Iterator[tuple[int, bytes]]:
    start = 0
    while start + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, start)
        yield kind, stream[start + 4 : start + 4 + length]
        start += 4 + length


def _workbook_stream(data: bytes) -> bytes:
    """The file is a small file system: a directory of streams, each a chain of sectors."""
    size = 4096 if data[30] == 12 else 512
    sectors, links = data[size:], _sector_links(data, size)
    first_entry, _, _, first_small_link = struct.unpack_from("<4I", data, 48)
    directory = _chain(sectors, size, links, first_entry)
    entries = [struct.unpack_from("<64s52xII", directory, start) for start in range(0, len(directory) - 127, 128)]
    streams = {name.decode("utf-16-le", "replace").partition("\0")[0]: place for name, *place in reversed(entries)}
    small_sectors = _chain(sectors, size, links, entries[0][1])
    small_links = _numbers(_chain(sectors, size, links, first_small_link))
    if not (place := streams.get("Workbook") or streams.get("Book")):
        raise InputError("This is an Office document, but not a workbook. Save the table as CSV or xlsx.")
    first, length = place
    if length < _SMALL_STREAM:
        return _chain(small_sectors, _SMALL_SECTOR, small_links, first)[:length]
    return _chain(sectors, size, links, first)[:length]


def _sector_links(data: bytes, size: int) -> list[int]:
    """For each sector, the next of its chain. The header lists the sectors that hold these links."""

    def sector(number: int) -> list[int]:
        return _numbers(data[size * (number + 1) : size * (number + 2)])

    holders, (more,) = _numbers(data[76:512]), struct.unpack_from("<I", data, 68)
    while more < _END:
        *further, more = sector(more)
        holders += further
        if len(holders) > len(data) // size + size:
            raise InputError(DAMAGED)
    return [link for holder in holders[: len(data) // size // (size // 4) + 1] for link in sector(holder)]


def _chain(sectors: bytes, size: int, links: list[int], first: int) -> bytes:
    parts, number = [], first
    while number < _END:
        parts.append(sectors[size * number : size * (number + 1)])
        number = links[number]
        if len(parts) > len(links):  # a ring, which the parser would follow for ever
            raise InputError(DAMAGED)
    return b"".join(parts)


def _numbers(data: bytes) -> list[int]:
    return np.frombuffer(data, "<u4", len(data) // 4).tolist()
