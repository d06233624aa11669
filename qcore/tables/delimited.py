"""Separated text to a grid of cells.

The standard library reads the first and last rows, where titles and footers make the width vary, and Arrow
reads the bulk between them. Arrow takes only rows of one width, so a ragged file is read row by row.
"""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice, zip_longest

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
from numpy.typing import NDArray

from qcore.errors import InputError
from qcore.tables import arrow, limits
from qcore.tables.contents import Cells, Grid, LoneComma, Notes
from qcore.tables.options import SEPARATORS, separator_character
from qcore.tables.separators import guess_separator
from qcore.words import quoted

_EDGE_BYTES = 4096
_SAMPLE_BYTES = 100_000
_BATCH_ROWS = 2000
_NO_SEPARATOR = "\x1f"
_SEPARATOR_LINE = re.compile(rb'"?sep=([,;|\t])"?[,;\t]*(?=\n)', re.IGNORECASE)
_NAMES = {character: name for name, character in SEPARATORS.items()}

Block = tuple[list[pa.Array], NDArray[np.int32]]  # columns, and each row's count of cells


def read_delimited(data: bytes, separator: str | None, notes: Notes) -> tuple[Grid, LoneComma]:
    """The cells of UTF-8 text, and what its separator says about a comma inside a number."""
    data = _unix_lines(data)
    declared = _SEPARATOR_LINE.match(data)
    if declared:
        data = data[declared.end() :]
    if separator is not None:
        character = separator_character(separator)
    elif declared:
        character = declared[1].decode()
    else:
        character = guess_separator(_sample(data), notes)
        notes.guesses.append(f"separated by {_NAMES[character]}s" if character else "one column")
    if character == " ":
        data = re.sub(rb"(?m)^ +| +$", b"", re.sub(rb"[ \t]+", b" ", data))
    grid = _grid(data, character or _NO_SEPARATOR)
    if character == "," or (not character and re.search(rb'"[-+]?\d+,\d', data[:_SAMPLE_BYTES])):
        return grid, "unknown"
    return grid, "decimal" if character in (";", "\t") else "likely decimal"


def _unix_lines(data: bytes) -> bytes:
    if b"\r" not in data:
        return data
    if not arrow.matches(arrow.one_cell(data), r"(?s).*\r[^\n].*")[0]:
        return data.translate(None, b"\r")
    # A program that writes CR LF in text mode on Windows ends its lines with CR CR LF.
    return data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def _sample(data: bytes) -> str:
    sample = data.lstrip(b"\n")[:_SAMPLE_BYTES]
    if len(sample) == _SAMPLE_BYTES and b"\n" in sample:
        sample = sample.rpartition(b"\n")[0]
    return sample.decode(errors="ignore")


def _grid(data: bytes, separator: str) -> Grid:
    limits.check_bytes(len(data))
    if len(data) > limits.MOST_ROWS:
        limits.check_shape(data.count(b"\n"), 1)
    has_quotes = b'"' in data
    if has_quotes:
        _check_quotes(data, separator)
    blocks = _regular_blocks(data, separator, has_quotes) or list(_blocks(data, separator))
    if not blocks:
        return Grid([])
    widths = np.concatenate([block_widths for _, block_widths in blocks])
    limits.check_shape(len(widths), int(widths.max()))
    columns = []
    for index in range(widths.max()):
        parts = [texts[index] if index < len(texts) else arrow.blanks(len(rows)) for texts, rows in blocks]
        text = arrow.trimmed(pa.concat_arrays(parts))
        if has_quotes and arrow.holds(text, "="):
            text = pc.replace_substring_regex(text, '^="([^"]*)"$', r"\1")  # how exports keep Excel off 007
        columns.append(Cells(text))
    return Grid(columns, widths=widths)


def _check_quotes(data: bytes, separator: str) -> None:
    """Refuse a quotation mark that opens a cell and never closes it: it would swallow the rows below."""
    mark = f"\\x{ord(separator):02x}"
    rest = f"[^{mark}\\n]*"
    inside = '(?:[^"]|"")*'
    inside_line = '(?:[^"\\n]|"")*'
    cell = f' *(?:"{inside}" *|"{inside_line}"[^"{mark}\\n]{rest}|[^ "{mark}\\n]{rest})?'
    whole = arrow.one_cell(data)
    if arrow.matches(whole, f"{cell}(?:[{mark}\\n]{cell})*")[0]:
        return
    sound = pc.extract_regex(whole, f"^(?P<sound>(?:{cell}[{mark}\\n])*)").field(0)[0].as_py()
    line = sound.count(b"\n") + 1
    opened = data[len(sound) : len(sound) + 200].partition(b"\n")[0].decode(errors="ignore")
    raise InputError(f"The quotation mark in line {line:,} is never closed: {quoted(opened)}. Close it or remove it.")


def _regular_blocks(data: bytes, separator: str, has_quotes: bool) -> list[Block] | None:
    """The rows of a long file whose bulk has one width, or None for any other."""
    start = data.find(b"\n", _EDGE_BYTES) + 1
    end = data.rfind(b"\n", 0, max(0, len(data) - _EDGE_BYTES)) + 1
    if not 0 < start < end or separator == " ":
        return None
    if has_quotes and (data.count(b'"', 0, start) % 2 or data.count(b'"', end) % 2 or _spaced_quotes(data, separator)):
        return None
    head = list(_blocks(data[:start], separator))
    width = int(head[-1][1][-3:].max())
    if width == 0:
        return None
    limits.check_shape(data.count(b"\n") if len(data) * width > limits.MOST_CELLS else 0, width)
    names = [str(index) for index in range(width)]
    try:
        bulk = pyarrow.csv.read_csv(
            pa.BufferReader(pa.py_buffer(data)[start:end]),
            pyarrow.csv.ReadOptions(column_names=names),
            pyarrow.csv.ParseOptions(delimiter=separator, newlines_in_values=has_quotes, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
        )
    except pa.ArrowInvalid:
        return None
    middle = [(batch.columns, np.full(len(batch), width, np.int32)) for batch in bulk.to_batches()]
    return [*head, *middle, *_blocks(data[end:], separator)]


def _spaced_quotes(data: bytes, separator: str) -> bool:
    """Arrow takes a quotation mark after a space as plain text."""
    return b' "' in data and re.search(b"[\n" + re.escape(separator.encode()) + b'] +"', data) is not None


def _blocks(data: bytes, separator: str) -> Iterator[Block]:
    lines = io.TextIOWrapper(io.BytesIO(data), encoding="utf-8", newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    count = widest = 0
    try:
        while rows := list(islice(reader, _BATCH_ROWS)):
            widths = np.fromiter(map(len, rows), np.int32, len(rows))
            count, widest = count + len(rows), max(widest, int(widths.max()))
            limits.check_shape(count, widest)
            yield [arrow.strings(column) for column in zip_longest(*rows, fillvalue="")], widths
    except csv.Error:
        raise InputError(
            f"A cell is longer than {csv.field_size_limit():,} characters. Check `separator` and the quotation marks."
        ) from None
