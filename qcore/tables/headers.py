"""Which of a table's first rows holds the column names."""

import re
from collections import Counter
from dataclasses import dataclass

from qcore.tables.patterns import TOLERANCE, UNIT, CellKind, cell_kind, is_value

_DEEPEST_HEADER = 60
_UNIT_CELL = re.compile(rf"[(\[]?{UNIT}[)\]]?|[(\[].{{1,12}}[)\]]|(?i:units?|ед\. ?изм\.?):?")
_TOLERANCE_CELL = re.compile(f"(?:{TOLERANCE}):?", re.IGNORECASE)
_RULE_CELL = re.compile(r":?[-=]{2,}:?")
_MISTYPED = re.compile(r"[-+<>~#]?\d*[.,]\w+|\d+([^\W\d]\d*)?|#.*|\D+ [-\d.,]*\d[.,]\d+")


@dataclass(frozen=True)
class Row:
    index: int
    cells: list[str]

    @property
    def words(self) -> list[str]:
        return [cell for cell in self.cells if cell]


class Head:
    """The first rows that are not empty. The lower half of them shows what the data looks like."""

    def __init__(self, rows: list[Row]) -> None:
        self.rows = rows
        self.body = rows[len(rows) // 2 :]
        columns = list(zip(*(row.cells for row in self.body), strict=True))
        self.used = [place for place, cells in enumerate(columns) if any(cells)]
        kinds = {place: _value_kind(columns[place]) for place in self.used}
        self.typed = {place: kind for place, kind in kinds.items() if kind}
        self.usual_width = sorted(len(row.words) for row in self.body)[len(self.body) // 2]

    def header(self) -> Row | None:
        wide = [row for row in self.rows[:_DEEPEST_HEADER] if self._is_wide(row)] or self.rows[:1]
        start = self._data_start()
        labels = [row for row in wide if row.index < start and self._is_label(row)]
        if not labels:
            return self._unusual_header(wide[0])
        chosen = labels[0]
        for later in labels[1:]:
            if self._outranks(later, chosen):
                chosen = later
        if len(self.used) == 1 and not self.typed and self._recurs(chosen):
            return None
        return chosen

    def is_subheader(self, row: Row) -> bool:
        """A row of units, or a ruled line, under the names."""
        if all(_RULE_CELL.fullmatch(word) for word in row.words) and len(row.words) >= self.usual_width:
            return True
        if set(row.words) <= set("-–—") and len(self.used) > len(self.typed) > 0:
            return True
        marked = [word for word in row.words if cell_kind(word) != "empty"]
        over_values = any(cell_kind(row.cells[place]) == "text" for place in self.typed)
        return over_values and all(_UNIT_CELL.fullmatch(word) for word in marked)

    def is_tolerance(self, row: Row) -> bool:
        """A row such as 'USL, 10.1, 25.2', with which an inspection sheet heads its readings."""
        label, *rest = row.words
        if not rest or not _TOLERANCE_CELL.fullmatch(label):
            return False
        # Alone among other words, Target or Nominal is just a name.
        others = [other.words[0] for other in self.rows[1:] if other is not row]
        has_company = any(map(_TOLERANCE_CELL.fullmatch, others[:4])) or all(word[-1].isdigit() for word in others)
        return has_company and label not in others

    def is_data(self, row: Row) -> bool:
        kinds = [(cell_kind(row.cells[place]), kind) for place, kind in self.typed.items()]
        fitting = [found == kind for found, kind in kinds if found != "empty"]
        return bool(fitting) and all(fitting) and not _is_remark(row) and not self._is_numbered(row)

    def _data_start(self) -> int:
        """Where three rows of data first follow one another."""
        fits = [self.is_data(row) for row in self.rows[: _DEEPEST_HEADER + 3]]
        for place in range(min(len(fits), _DEEPEST_HEADER)):
            if all(fits[place : place + 3]):
                return self.rows[place].index
        return self.rows[-1].index + 1

    def _is_wide(self, row: Row) -> bool:
        width = len(row.words)
        # pandas and R leave the name of their first column empty.
        if len(self.used) == 2 and width == 1 and row.cells[self.used[1]] and row is self.rows[0]:
            return True
        return 2 * width > self.usual_width and (width > 1 or len(self.used) == 1 or self._is_alone(row))

    def _is_alone(self, row: Row) -> bool:
        """Whether a row of one name heads the table, although stray cells lie beside the data."""
        return self.usual_width == 1 and not any(
            len(other.words) > 1 and self._is_label(other) for other in self.rows[:5]
        )

    def _is_label(self, row: Row) -> bool:
        if not self.typed or self._is_numbered(row):
            return True
        cells = [row.cells[place] for place in self.typed]
        names = [cell for cell in cells if cell_kind(cell) == "text" and not _MISTYPED.fullmatch(cell)]
        return len(names) > sum(map(is_value, row.cells))

    def _is_numbered(self, row: Row) -> bool:
        """Names such as 'Sample, 1, 2, 3' or 'Oven, 180, 200', which the readings below do not resemble."""
        numbers = [cell for cell in row.cells if is_value(cell)]
        if len(numbers) < 2 or not all(map(str.isdigit, numbers)):
            return False
        counting = numbers == [str(count) for count in range(1, len(numbers) + 1)]
        if counting and any(cell_kind(row.cells[place]) == "text" for place in self.typed):
            return True
        below = [other.cells[place] for other in self.body for place in self.typed if is_value(row.cells[place])]
        if not counting:
            named = row.words[0].isalpha() and len(row.words[0]) > 2 and len(set(numbers)) == len(numbers)
            return named and row is self.rows[0] and bool(below) and not any(map(str.isdigit, below))
        return 2 * sum(bool(re.fullmatch(r"\d?", cell)) for cell in below) < len(below) and len(numbers) > 2

    def _unusual_header(self, row: Row) -> Row | None:
        """With no row of plain names, the first is the header unless it is data."""
        words = [row.cells[place] for place in self.typed if cell_kind(row.cells[place]) == "text"]
        named = any(not _MISTYPED.fullmatch(word) for word in words)
        return row if named or not any(is_value(word) or _MISTYPED.fullmatch(word) for word in row.words) else None

    def _outranks(self, later: Row, earlier: Row) -> bool:
        """Whether `earlier` is a title, a detail of the export or a row of group names above `later`."""
        if self._recurs(later) or self.is_subheader(later) or _is_remark(later):
            return False
        if _is_remark(earlier) and not all(word.endswith(":") for word in earlier.words[1:] or [""]):
            return True
        if len(set(later.words)) > len(set(earlier.words)) or self._heads_codes(later):
            return True
        place = self.rows.index(later)
        after_gap = self.rows[place - 1].index < later.index - 1
        followed = place + 1 < len(self.rows) and self.rows[place + 1].index == later.index + 1
        if self.typed:
            return (after_gap and followed) or (len(earlier.words) == 1 and len(earlier.words[0].split()) > 2)
        return after_gap and followed and self.rows[place - 1] is earlier

    def _heads_codes(self, row: Row) -> bool:
        """Whether the row has a plain word in a column of codes such as L27."""
        return bool(self.typed) and any(
            row.cells[place].isalpha() and all(re.search(r"\d", other.cells[place]) for other in self.body)
            for place in self.used
            if place not in self.typed
        )

    def _recurs(self, row: Row) -> bool:
        """Whether a cell of the row comes again below, in a row that is not the same header repeated."""
        below = [other for other in self.rows if other.index > row.index]
        if self.typed or len(row.words) > 1:
            below = [other for other in below if other.cells != row.cells]
        return any(
            cell == other.cells[place]
            for place, cell in enumerate(row.cells)
            if cell and not is_value(cell)
            for other in below
        )


def _value_kind(cells: tuple[str, ...]) -> CellKind | None:
    counts: Counter[CellKind] = Counter(kind for kind in map(cell_kind, cells) if kind != "empty")
    kind: CellKind = "date" if counts["date"] > counts["number"] else "number"
    return kind if counts[kind] and 2 * counts[kind] >= counts.total() else None


def _is_remark(row: Row) -> bool:
    first = row.words[0]
    return first.endswith((":", "=")) or first.startswith(("# ", "//", "```"))
