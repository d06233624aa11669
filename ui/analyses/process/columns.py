"""Reading measurements out of a table, and guessing which columns hold them."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from qcore import InputError
from qcore.checks import Floats
from qcore.tables import ColumnSpec, Table
from qcore.words import quoted
from spc.charts.counted import Counts
from ui.options import is_blank

SUBGROUP_NAMES = ("subgroup", "sample", "lot", "batch", "group", "партия", "выборка", "stichprobe", "charge")
SIZE_NAMES = ("inspected", "checked", "sample size", "tested", "units", "area", "проверено", "geprüft")
DEFECTIVE_NAMES = ("rejected", "rejects", "defective", "defectives", "nonconforming", "bad", "failed", "брак")
DEFECT_NAMES = ("defects", "faults", "flaws", "nonconformities", "errors", "дефекты", "fehler")
_SIZE_WORDS = (*SIZE_NAMES, "examined", "sampled", "produced", "qty", "quantity", "pcs", "pieces")
_MEASUREMENT_NAMES = ("value", "measurement", "reading", "result", "значение", "messwert")
_INDEX_NAMES = (*SUBGROUP_NAMES, "no", "nr", "id", "piece", "part", "operator", "trial", "run", "shift", "cavity")


def readings_of(table: Table, columns: Sequence[str], counts: Counts | None = None) -> Floats:
    """One column, or several side by side with a subgroup in each row. `counts` must be whole numbers."""
    names = [table.find(column) for column in columns]
    for place, name in enumerate(names):
        if name in names[:place]:
            raise InputError(f"`value` names the column {quoted(name)} twice.")
    if len(names) > 1 and any(name in table.specs for name in names):
        raise InputError("In a measuring machine's file each column is another characteristic. Choose one `value`.")
    numbers = [table.counts(name) if counts else table.numbers(name) for name in names]
    return numbers[0] if len(names) == 1 else np.column_stack(numbers)


def names_of(table: Table, column: str | None) -> Any:
    """A column of group names, in which spellings that differ only by letter case are one."""
    if column is None:
        return None
    codes, names = table.codes(column)
    return np.array([*names, ""], dtype=object)[codes]


def spec_of(table: Table, columns: Sequence[str]) -> ColumnSpec:
    return table.specs.get(table.find(columns[0]), ColumnSpec()) if columns else ColumnSpec()


def title_of(table: Table, columns: Sequence[str]) -> str:
    """The quantity's name with its unit. Columns such as 'Jar 1 (g)' and 'Jar 2 (g)' are called 'Jar (g)'."""
    name, unit = table.find(columns[0]), spec_of(table, columns).unit
    if len(columns) > 1:
        stems = {_stem(table.find(column)) for column in columns}
        name = stems.pop() if len(stems) == 1 else ""
        return name if len(name) > 1 else ""
    return f"{name} ({unit})" if unit and f"({unit})" not in name and f"[{unit}]" not in name else name


def layout_of(table: Table, options: Any, *, size_from_file: bool = True) -> dict[str, Any]:
    """The arguments that say how rows form subgroups and what the points are called."""
    subgroup, size, label = options.subgroup, options.subgroup_size, options.label
    if size_from_file and subgroup is None and size is None:
        size = spec_of(table, options.value).subgroup_size
    return {
        "subgroups": names_of(table, subgroup),
        "subgroup_size": size,
        "labels": table.texts(label) if label else None,
        "name": title_of(table, options.value),
        "label_name": table.find(label or subgroup) if label or subgroup else "",
    }


def limits_of(table: Table, options: Any) -> dict[str, Any]:
    """The tolerance as given, or the file's own if neither limit is."""
    source = spec_of(table, options.value) if options.lsl is None and options.usl is None else options
    return {"lsl": source.lsl, "usl": source.usl}


def sizes_of(table: Table, options: Any, counts: Counts | None = None) -> Floats | None:
    """The amounts inspected: the column named, or the one that a measuring machine's file pairs with the counts."""
    column = options.size or _paired_size(table, options.value)
    if column is None:
        return None
    return table.counts(column) if counts and counts.of_items else table.numbers(column)


def _paired_size(table: Table, columns: Sequence[str]) -> str | None:
    name = f"{table.find(columns[0])}: sample size" if columns else None
    return name if name in table.columns else None


def propose_columns(table: Table, entries: Mapping[str, Any], *, counts: bool = False) -> dict[str, Any]:
    """The columns that a person would pick, and the subgroup size if the file states one."""
    counted = table.find_any(*DEFECTIVE_NAMES, *DEFECT_NAMES) if counts else None
    values = [counted] if counted else measurement_columns(table)
    chosen = entries.get("value") or values
    date = next((column for column in table.columns if table.kind(column) == "date"), None)
    proposed: dict[str, Any] = {"value": values} if values else {}
    size = spec_of(table, chosen).subgroup_size
    # A stated subgroup size outranks a batch, which may hold many subgroups.
    subgroup = table.find_any("subgroup") if size else table.find_any(*SUBGROUP_NAMES)
    if counts and (paired := _paired_size(table, chosen)):
        proposed["size"] = paired
    elif counted:
        proposed["size"] = table.find_any(*SIZE_NAMES, "n", "size", "total") or _size_by_word(table, counted)
    elif size and subgroup is None and is_blank(entries.get("subgroup")):
        proposed["subgroup_size"] = size
    elif subgroup is None and not table.specs and len(values) == 1:
        subgroup = next((column for column in table.columns if column not in values and _groups(table, column)), None)
    return proposed | {"subgroup": subgroup, "label": date if date != subgroup else None}


def _size_by_word(table: Table, counted: str) -> str | None:
    """A column such as 'Units checked' or 'Qty produced', but not 'Units rejected'."""
    words = {
        column: set(re.findall(r"[^\W\d_]+", column.casefold()))
        for column in table.columns
        if column != counted and table.kind(column) == "number"
    }
    sizes = [column for column in words if words[column].isdisjoint((*DEFECTIVE_NAMES, *DEFECT_NAMES))]
    return next((column for word in _SIZE_WORDS for column in sizes if word in words[column]), None)


def propose_tolerance(table: Table, entries: Mapping[str, Any], names: Sequence[str]) -> dict[str, Any]:
    spec = spec_of(table, entries.get("value") or ())
    return {name: getattr(spec, name) for name in names if getattr(spec, name) is not None}


def measurement_columns(table: Table) -> list[str]:
    if table.specs:
        return list(table.specs)[:1]
    numeric = [column for column in table.columns if table.kind(column) == "number"]
    indexes = {table.find_any(name) for name in _INDEX_NAMES}
    candidates = [column for column in numeric if column not in indexes and not _counts_up(table, column)] or numeric
    if (named := table.find_any(*_MEASUREMENT_NAMES)) in candidates:
        return [str(named)]
    by_stem = defaultdict(list)
    for column in candidates:
        by_stem[_stem(column)].append(column)
    return max(by_stem.values(), key=len, default=[])


def _stem(column: str) -> str:
    return re.sub(r"[\s_#]*\d+", "", column, count=1).strip()


def _counts_up(table: Table, column: str) -> bool:
    cells = table.preview(50)[column]
    if not all(cell.isascii() and cell.isdigit() and len(cell) < 19 for cell in cells):
        return False
    return set(np.diff([int(cell) for cell in cells]).tolist()) in ({1}, {0, 1})


def _groups(table: Table, column: str) -> bool:
    """Whether a column's first rows come in short stretches, each with a name of its own."""
    cells = table.preview(100)[column]
    stretches = [cell for place, cell in enumerate(cells) if not place or cell != cells[place - 1]]
    return len(set(stretches)) == len(stretches) and max(3, len(cells) / 15) <= len(stretches) <= len(cells) / 2
