"""A table whose columns become numbers, dates or labels when they are asked for."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from copy import copy
from dataclasses import replace
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from qcore.checks import same_length
from qcore.errors import InputError
from qcore.tables import arrow, labels, names
from qcore.tables.arrow import Indices, Mask
from qcore.tables.contents import Cells, ColumnSpec, Contents, Converted, Notes
from qcore.tables.dates import read_dates
from qcore.tables.numeric import read_numbers
from qcore.tables.patterns import MISSING, CellKind, cell_kind
from qcore.tables.values import cells_of
from qcore.words import listed, plural, quoted

Converter = Callable[[Contents, str, Mask], Converted]

_EMPTY = "the cell is empty. Fill it in or remove the row."


class Table:
    """Named columns of cells. Get one from `read_table`, `parse_table` or `Table.from_columns`.

    `guesses` and `warnings` grow as columns are converted, so read them last.
    """

    def __init__(self, name: str, contents: Contents) -> None:
        self._name = name
        self._contents = contents
        # A part of a table shares the whole's conversions, so that both settle a spelling the same way.
        self._selection: Indices | slice = slice(None)
        self._converted: dict[tuple[Converter, str], Converted] = {}
        self._notes = Notes(list(contents.notes.guesses), list(contents.notes.warnings))

    @classmethod
    def from_columns(cls, columns: Mapping[str, Iterable[Any]], name: str = "table") -> "Table":
        """A table of lists or arrays. None, NaN and NaT are empty cells, and rows count from 1."""
        written, notes = [cells_of(values) for _, values in columns.items()], Notes()
        cells = dict(zip(names.unique_names([str(key) for key in columns], notes), written, strict=True))
        if len({len(column.text) for column in written}) > 1:
            lengths = (f"{quoted(key)} has {len(column.text):,}" for key, column in cells.items())
            raise InputError(f"The columns differ in length: {listed(lengths)}.")
        return cls(name, Contents(cells, np.arange(len(written[0].text) if written else 0) + 1, notes))

    @classmethod
    def from_bytes(cls, data: bytes) -> "Table":
        """The table that `to_bytes` stored."""
        from qcore.tables.stored import unpack

        return cls(*unpack(data))

    def to_bytes(self) -> bytes:
        """Every cell as it was written, with row numbers, notes and settled spellings, as Parquet."""
        from qcore.tables.stored import pack

        part = replace(
            self._contents,
            columns={name: self._cells(name) for name in self.columns},
            rows=self._rows,
            decimals=self._spellings(read_numbers, "number") | self._contents.decimals,
            date_orders=self._spellings(read_dates, "date") | self._contents.date_orders,
        )
        return pack(self._name, part)

    @property
    def name(self) -> str:
        return self._name

    @property
    def columns(self) -> tuple[str, ...]:
        return tuple(self._contents.columns)

    @property
    def sheets(self) -> tuple[str, ...]:
        """All the sheets of the workbook; empty for other formats."""
        return self._contents.sheets

    @property
    def specs(self) -> Mapping[str, ColumnSpec]:
        """Units and tolerances by column, where the file carries them."""
        return MappingProxyType(self._contents.specs)

    @property
    def guesses(self) -> tuple[str, ...]:
        """Short phrases on how the file was read."""
        phrases: dict[str, str] = {}
        for guess in self._notes.guesses:
            # Columns that differ only in the cell quoted as an example share one phrase.
            phrases.setdefault(re.sub(r" in \S*\d\S*", "", guess), guess)
        return tuple(phrases.values())

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was left out, or may have been misread."""
        return tuple(dict.fromkeys(self._notes.warnings))

    def __len__(self) -> int:
        return len(self._rows)

    def __repr__(self) -> str:
        return f"<Table {quoted(self._name)}: {plural(len(self), 'row')} of {listed(map(quoted, self.columns))}>"

    def find(self, name: str) -> str:
        """The column of this name, whatever its case, spaces or trailing unit."""
        if name in self._contents.columns:
            return name
        for key in (names.folded, names.bare):
            found = [column for column in self.columns if key(column) == key(name)]
            if found:
                break
        found = found or [
            column for column in self.columns if names.bare(names.without_unit(column)) == names.bare(name)
        ]
        if len(found) == 1:
            return found[0]
        if found:
            raise InputError(
                f"{self._name}: {quoted(name)} could be {listed(map(quoted, found), 'or')}. Write it exactly."
            )
        raise InputError(
            f"{self._name} has no column {quoted(name)}. Its columns are {listed(map(quoted, self.columns), most=40)}."
            + self._where_else(name)
        )

    def find_any(self, *synonyms: str) -> str | None:
        """The column for the first of these names that is present, also ignoring `_`, `-` and a trailing unit."""
        return names.find_synonym(self.columns, synonyms)

    def kind(self, column: str) -> CellKind:
        """What most of a column's cells look like. Numbers with leading zeros, such as 007, are text."""
        sample = self._contents.columns[self.find(column)].sample.to_pylist()
        if not sample:
            return "empty"
        cells = [cell for cell in sample if cell_kind(cell) != "empty"]
        if all(map(str.isdigit, cells)) and any(len(cell) > 1 and cell[0] == "0" for cell in cells):
            return "text"
        for kind, count in Counter(map(cell_kind, cells)).items():
            if 2 * count > len(cells):
                return kind
        return "text"

    def numbers(self, column: str, *, required: bool = False) -> NDArray[np.float64]:
        """Floats, with NaN for an empty cell unless a value is `required`."""
        return self._values(read_numbers, self.find(column), required)

    def counts(self, column: str, *, required: bool = False) -> NDArray[np.float64]:
        """As `numbers`, for whole ones. 2.000 could be two or two thousand, so it takes a known decimal mark."""
        name = self.find(column)
        values, cells = self.numbers(name, required=required), self._cells(name)
        faults = [(values % 1 > 0, "{} is not a whole number.")]
        if name not in self._contents.decimals:
            small = cells.written & (np.abs(values) < 1000)
            for mark, same, other in ((".", "point", "comma"), (",", "comma", "point")):
                grouped = small & arrow.matches(cells.text, f"[1-9][0-9]{{0,2}}[{mark}][0-9]{{3}}")
                advice = f"Set `decimal` to {other} if it does, and to {same} if not."
                faults.insert(0, (grouped, f"{{}} may have a thousands mark. {advice}"))
        self._refuse(name, faults)
        return values

    def dates(self, column: str, *, required: bool = False) -> NDArray[np.datetime64]:
        """Moments to the second, with NaT for an empty cell unless a value is `required`."""
        return self._values(read_dates, self.find(column), required)

    def texts(self, column: str, *, required: bool = False) -> NDArray[np.object_]:
        """Trimmed text, with "" for an empty cell unless a value is `required`."""
        name = self.find(column)
        cells = self._cells(name)
        if required:
            self._refuse(name, [(~cells.filled, _EMPTY)])
        places, words = labels.distinct_labels(cells.text)
        return np.array(words, object)[places]

    def codes(self, column: str, *, match_case: bool = False) -> tuple[Indices, tuple[str, ...]]:
        """Each row's group (-1 for an empty cell), and the groups' labels in order of first appearance."""
        name = self.find(column)
        codes, words, merged = labels.group_labels(self._cells(name).text, match_case)
        if merged:
            pairs = listed((f"{quoted(rare)} as {quoted(usual)}" for rare, usual in merged), most=3)
            self._notes.warnings.append(f"In column {quoted(name)}, spellings of one label were joined: {pairs}.")
        return codes, words

    def flags(self, column: str, *, required: bool = False) -> Mask:
        """Yes or no. An empty cell is no, unless a value is `required`."""
        name = self.find(column)
        cells = self._cells(name)
        flags = labels.read_flags(cells.text)
        unknown = "{} is neither yes nor no. Write yes or no, true or false, or 1 or 0."
        self._refuse(name, [(flags < 0, unknown), (~cells.filled & required, _EMPTY)])
        return flags > 0

    def row_number(self, index: int) -> int:
        """The row of the file, as a spreadsheet numbers it, for the row at `index` (from 0)."""
        return int(self._rows[index])

    def error(self, index: int, column: str | None, message: str) -> InputError:
        """An error that names the file, the row at `index` and the column."""
        place = f"{self._name}, row {self.row_number(index)}"
        if column is not None:
            place += f", column {quoted(column)}"
        return InputError(f"{place}: {message}")

    def take(self, rows: ArrayLike) -> "Table":
        """The rows picked by a mask or by indices. They keep their row numbers."""
        picked = np.asarray(rows)
        if picked.dtype == bool:
            same_length(mask=picked, table=self._rows)
        part = Table(self._name, self._contents)
        whole = np.arange(len(self._contents.rows))[self._selection]
        part._selection = whole[picked if picked.dtype == bool else picked.astype(np.int64)]
        part._converted, part._notes = self._converted, self._notes
        return part

    def renamed(self, name: str) -> "Table":
        """The same table under another name in messages."""
        twin = copy(self)
        twin._name = name
        return twin

    def preview(self, rows: int = 20) -> dict[str, list[str]]:
        """The first rows, as they are written."""
        first = slice(rows) if isinstance(self._selection, slice) else self._selection[:rows]
        return {name: cells.take(first).text.to_pylist() for name, cells in self._contents.columns.items()}

    @property
    def _rows(self) -> Indices:
        return self._contents.rows[self._selection]

    def _cells(self, name: str) -> Cells:
        return self._contents.columns[name].take(self._selection)

    def _where_else(self, name: str) -> str:
        for cells in self._contents.columns.values():
            for index, cell in enumerate(cells.text[:20].to_pylist()):
                if cell and names.bare(cell) == names.bare(name):
                    return f" If the names stand in row {self._contents.rows[index]}, set `header_row` to that."
        if len(self.sheets) > 1:
            return f" To read another sheet, set `sheet` to {listed(map(quoted, self.sheets), 'or')}."
        unusual = any(guess.startswith(("header in row", "no header")) for guess in self.guesses)
        if unusual and "header in row 1" not in self.guesses:
            return " If the names stand in another row, set `header_row`."
        return ""

    def _convert(self, converter: Converter, name: str) -> Converted:
        if (converter, name) not in self._converted:
            self._converted[converter, name] = _with_missing(converter, self._contents, name)
        return self._converted[converter, name]

    def _values(self, converter: Converter, name: str, required: bool) -> NDArray[Any]:
        converted = self._convert(converter, name)
        values = converted.values[self._selection].copy()
        faults = [(cells[self._selection], message) for cells, message in converted.faults]
        if required:
            filled = self._contents.columns[name].filled[self._selection]
            faults += [
                (~filled, _EMPTY),
                (np.isnan(values), "{} stands where a value is needed. Fill it in or remove the row."),
            ]
        self._refuse(name, faults)
        self._notes.guesses += [guess for guess in converted.notes.guesses if guess not in self._notes.guesses]
        self._notes.warnings += [doubt for doubt in converted.notes.warnings if doubt not in self._notes.warnings]
        return values

    def _refuse(self, name: str, faults: list[tuple[Mask, str]]) -> None:
        for cells, message in faults:
            if cells.any():
                index, others = int(cells.argmax()), int(cells.sum()) - 1
                text = self._cells(name).text[index].as_py()
                more = f" The same goes for {plural(others, 'more row')}." if others and "`" not in message else ""
                if self._is_second_header(index, text):
                    more += " If this row holds the column names, set `header_row`."
                raise self.error(index, name, message.replace("{}", quoted(text)) + more)

    def _is_second_header(self, index: int, text: str) -> bool:
        return bool(self._contents.notes.guesses) and self._rows[index] == self._contents.rows[0] and text.isalpha()

    def _spellings(self, converter: Converter, kind: str) -> dict[str, str]:
        """A doubtful spelling stays open, to be warned of again, unless the rows that showed it are left behind."""
        is_part = not isinstance(self._selection, slice)
        read = {name: self._convert(converter, name) for name in self.columns if self.kind(name) == kind}
        return {
            name: one.spelling for name, one in read.items() if one.spelling and (is_part or not one.notes.warnings)
        }


def _with_missing(converter: Converter, contents: Contents, name: str) -> Converted:
    """Convert a column, taking words such as n/a as empty cells and saying so."""
    cells = contents.columns[name]
    missing = np.zeros(len(cells.text), bool)
    wordy = np.flatnonzero(cells.written & ~arrow.ends_in_digit(cells.text))
    missing[wordy] = arrow.matches(cells.take(wordy).text, MISSING)
    converted = converter(contents, name, missing)
    if missing.any():
        first = int(missing.argmax())
        converted.notes.warnings.append(
            f"In column {quoted(name)}, {plural(int(missing.sum()), 'cell')} with no value counted as empty, "
            f"starting with {quoted(cells.text[first].as_py())} in row {contents.rows[first]}."
        )
    return converted
