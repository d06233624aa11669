"""A look inside a zipped workbook before it is parsed.

The parser lays a sheet out as a full rectangle and ends the process if memory runs out, so a file of a few
kilobytes with one far-off cell has to be refused beforehand.
"""

import io
import re
import zipfile
import zlib
from xml.parsers import expat

from qcore.errors import InputError
from qcore.tables import limits

DAMAGED = "The workbook is damaged or incomplete. Open it in a spreadsheet program and save it again."
LOCKED = "The workbook is protected by a password. Save a copy without one."

_CHUNK = 1 << 24
_REFERENCE = rb"""\sr\s*=\s*["']"""
_COLUMN_LETTERS = re.compile(_REFERENCE + rb"([A-Za-z]+)")
_ROW_DIGITS = re.compile(_REFERENCE + rb"[A-Za-z]*(\d{1,18})")
_ERROR_CELL = re.compile(rb"""(<(?:\w+:)?c\s[^<>]*?\bt=["'])e(["'])""")
_SHARED_CELL = re.compile(rb"""\bt=["']s["'][^<>]*><(?:\w+:)?v>(\d{1,9})<""")
_SHARED_COUNT = re.compile(rb"""uniqueCount=["'](\d{1,18})""")
_ODS_SPACES = re.compile(rb"""text:c=["'](\d{1,18})""")
_ODS_ERROR = re.compile(rb"""<table:table-cell\s[^<>]*calcext:value-type="error"[^<>]*>""")
_ODS_VALUE = re.compile(rb'\s(?:office|calcext):(?:string-value|value|value-type)="[^"]*"')


def vetted(data: bytes) -> bytes:
    """The workbook, within the limits and with error cells such as #DIV/0! as text, lest they be read as empty."""
    parts = _unpack(data)
    if "content.xml" in parts:
        _check_ods(parts)
        mended = {"content.xml": _ODS_ERROR.sub(_as_text_cell, parts["content.xml"])}
    elif any(name.lower().endswith("workbook.xml") for name in parts):
        sheets = {name: part for name, part in parts.items() if b"sheetData" in part}
        _check_xlsx(sheets, parts)
        with_errors = (name for name, part in sheets.items() if b't="e"' in part or b"t='e'" in part)
        mended = {name: _ERROR_CELL.sub(rb"\1str\2", sheets[name]) for name in with_errors}
    else:
        raise InputError("This archive is not an xlsx or ods workbook. Unpack it, or save the table in one of those.")
    return data if all(parts[name] == part for name, part in mended.items()) else _pack(parts | mended)


def _as_text_cell(tag: re.Match[bytes]) -> bytes:
    return _ODS_VALUE.sub(b"", tag[0]).replace(b"table-cell", b'table-cell office:value-type="string"', 1)


def _unpack(data: bytes) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _check_size(sum(member.file_size for member in archive.infolist()))
            return {member.filename: _member(archive, member) for member in archive.infolist()}
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError, OverflowError):
        raise InputError(DAMAGED) from None


def _member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """Read in chunks, so that a member which understates its size fails its checksum before it fills memory."""
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError(DAMAGED)
    with archive.open(member) as stream:
        return b"".join(iter(lambda: stream.read(_CHUNK), b""))


def _pack(parts: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return packed.getvalue()


def _check_size(size: int) -> None:
    if size > limits.MOST_UNPACKED_BYTES:
        raise InputError(
            f"The workbook unpacks to {size:,} bytes; the limit is {limits.MOST_UNPACKED_BYTES:,}. "
            "Save the sheet as CSV."
        )


def _check_xlsx(sheets: dict[str, bytes], parts: dict[str, bytes]) -> None:
    shared = b"".join(part for name, part in parts.items() if name.lower().endswith("sharedstrings.xml"))
    if any(int(count) > len(shared) for count in _SHARED_COUNT.findall(shared[:2000])):
        raise InputError(DAMAGED)
    lengths = [len(text) for text in re.split(rb"</(?:\w+:)?si>|<(?:\w+:)?si/>", shared)]
    for sheet in sheets.values():
        _check_extent(sheet)
        # One long text can be shared by any number of cells, and each gets a copy.
        if max(lengths) * sheet.count(b"v>") > limits.MOST_UNPACKED_BYTES:
            places = map(int, _SHARED_CELL.findall(sheet))
            _check_size(sum(lengths[place] for place in places if place < len(lengths)))


def _check_extent(sheet: bytes) -> None:
    rows, columns = _extent(sheet)
    if rows * columns > limits.MOST_SHEET_CELLS:
        # Cells that have a format but no value take no room.
        rows, columns = _extent(re.sub(rb"<(?:\w+:)?(?:c\s[^<>]*/|row\s[^<>]*)>", b"", sheet))
    limits.check_shape(rows, columns, limits.MOST_SHEET_CELLS)


def _extent(sheet: bytes) -> tuple[int, int]:
    rows = max(map(int, set(_ROW_DIGITS.findall(sheet))), default=0)
    return rows, max(map(_column_number, set(_COLUMN_LETTERS.findall(sheet))), default=0)


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters[:8].upper():
        number = 26 * number + letter - ord("A") + 1
    return number


def _check_ods(parts: dict[str, bytes]) -> None:
    """Rows and cells carry counts of repeats, which are cheap to write and costly to lay out."""
    content, size = parts["content.xml"], 0
    # The parser would wait for ever for the closing tags of a cut-off document.
    if not _is_well_formed(content):
        raise InputError(DAMAGED)
    for table in re.split(rb"<table:table[\s>]", content)[1:]:
        row = last_row = widest = 0
        for text in re.split(rb"<table:table-row(?=[\s>/])", table.partition(b"</table:table>")[0])[1:]:
            repeats = _repeats(text.partition(b">")[0], b"rows")
            row += repeats
            if b"office:" in text or b"<text:p" in text:
                width, row_size = _ods_row(text)
                last_row, widest, size = row, max(widest, width), size + repeats * row_size
        limits.check_shape(last_row, widest, limits.MOST_SHEET_CELLS)
    _check_size(size)


def _is_well_formed(document: bytes) -> bool:
    def refuse_doctype(*_: object) -> None:
        raise expat.ExpatError

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = refuse_doctype
    try:
        parser.Parse(document, True)
    except (expat.ExpatError, LookupError, ValueError):
        return False
    return True


def _ods_row(text: bytes) -> tuple[int, int]:
    """The last filled column of a row, and the bytes that its cells stand for."""
    column = width = size = 0
    for cell in re.split(rb"<table:(?:covered-)?table-cell", text)[1:]:
        repeats = _repeats(cell.partition(b">")[0], b"columns")
        column += repeats
        if b"office:" in cell or b"<text:p" in cell:
            width = column
            size += repeats * (len(cell) + sum(map(int, _ODS_SPACES.findall(cell))))
    return width, size


def _repeats(tag: bytes, what: bytes) -> int:
    found = b"repeated" in tag and re.search(what + rb"""-repeated\s*=\s*["']\+?(\d{1,18})""", tag)
    return int(found[1]) if found else 1
