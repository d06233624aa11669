"""From a file or pasted text to a table. The format is told by the content, whatever the file is called."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from qcore.errors import InputError
from qcore.tables import limits
from qcore.tables.contents import Contents, Notes
from qcore.tables.decoding import to_utf8
from qcore.tables.delimited import read_delimited
from qcore.tables.dfq import is_dfq, read_dfq
from qcore.tables.layout import lay_out
from qcore.tables.options import ReadOptions
from qcore.tables.table import Table
from qcore.tables.workbooks import is_workbook, read_workbook

_FORMATS = "Save the table as CSV or as an Excel or OpenDocument workbook."
_NOT_TABLES = {
    rb"%PDF-": "a PDF document",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture",
    rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a": "a compressed archive",
    rb"SQLite format 3\0": "a database",
    rb"PAR1\x15": "a Parquet file",
}
_MARKUP = re.compile(rb"\s*(<(\?xml|!doctype|html|table|meta|head)\b|\{\\rtf|(\[\s*)?\{\s*\")", re.IGNORECASE)
_CONTROLS = re.compile(rb"[\x01-\x08\x10-\x13\x15-\x19]")


def read_table(source: str | Path | bytes, options: ReadOptions | None = None, *, name: str | None = None) -> Table:
    """Read separated text, an xlsx, xls or ods workbook, or a Q-DAS file, from its path or its bytes.

    `name` is what messages call it: by default the file's name.
    """
    name = name or ("the file" if isinstance(source, bytes) else Path(source).name or str(source))
    options = options or ReadOptions()
    with _named(name):
        contents = _from_bytes(source, options) if isinstance(source, bytes) else _from_path(Path(source), options)
        return _table(name, contents, options)


def parse_table(text: str, options: ReadOptions | None = None, *, name: str = "pasted text") -> Table:
    """Read text pasted from a spreadsheet, or typed."""
    options = options or ReadOptions()
    with _named(name):
        data = text.removeprefix("\ufeff").encode("utf-8", "replace")
        return _table(name, _from_text(data, options, Notes()), options)


@contextmanager
def _named(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error.message}") from None


def _load(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError("This is a folder. Name a file in it.")
        limits.check_bytes(path.stat().st_size)
        return path.read_bytes()
    except FileNotFoundError:
        raise InputError(f"There is no such file (looked for {path.absolute()}).") from None
    except OSError as error:
        raise InputError(f"The file cannot be read: {error.strerror}. If a program has it open, close it.") from None


def _table(name: str, contents: Contents, options: ReadOptions) -> Table:
    if options.decimal:
        contents = replace(contents, decimals=dict.fromkeys(contents.columns, options.decimal))
    if options.date_order:
        contents = replace(contents, date_orders=dict.fromkeys(contents.columns, options.date_order))
    return Table(name, contents)


def _from_path(path: Path, options: ReadOptions) -> Contents:
    data = _load(path)
    if not (pair := _transfer_pair(path)):
        return _from_bytes(data, options)
    notes = Notes([f"{pair[0].name} with {pair[1].name}"])
    description, values = (to_utf8(_load(half), options.encoding, notes) for half in pair)
    return read_dfq(description, options.sheet, notes, values)


def _transfer_pair(path: Path) -> list[Path] | None:
    """A Q-DAS description (.dfd) and its values (.dfx), when the path is one of them and the other lies beside it."""
    if path.suffix.lower() not in (".dfd", ".dfx"):
        return None
    pair = []
    for suffix in (".dfd", ".dfx"):
        spellings = [path] if path.suffix.lower() == suffix else map(path.with_suffix, (suffix, suffix.upper()))
        pair += [spelling for spelling in spellings if spelling.exists()][:1]
    return pair if len(pair) == 2 else None


def _from_bytes(data: bytes, options: ReadOptions) -> Contents:
    limits.check_bytes(len(data))
    for signature, what in _NOT_TABLES.items():
        if re.match(signature, data):
            raise InputError(f"This is {what}, not a table. {_FORMATS}")
    if is_workbook(data):
        return read_workbook(data, options)
    notes = Notes()
    return _from_text(to_utf8(data, options.encoding, notes), options, notes)


def _from_text(data: bytes, options: ReadOptions, notes: Notes) -> Contents:
    start = data[:4096]
    if not data or data.isspace():
        raise InputError("It is empty.")
    if is_dfq(data):
        return read_dfq(data, options.sheet, notes)
    if _MARKUP.match(start):
        raise InputError(f"This is a web page, XML or JSON, not a table. Open it in a spreadsheet. {_FORMATS}")
    if 50 * len(_CONTROLS.findall(start)) > len(start):
        raise InputError(f"This is not text or a workbook. {_FORMATS}")
    grid, lone_comma = read_delimited(data, options.separator, notes)
    return replace(lay_out(grid, options, notes), lone_comma=lone_comma)
