"""A column of labels (defect kinds, machines, days) as codes and names."""

import datetime
import unicodedata
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from qcore import InputError
from qcore.checks import Floats
from qcore.words import listed, quoted
from spc.label_order import is_number, sort_keys

Codes = NDArray[np.intp]
Mask = NDArray[np.bool_]

NOT_STATED = "(not stated)"


@dataclass(frozen=True, eq=False)
class Labels:
    """`codes` index `names`; -1 is an empty cell."""

    codes: Codes
    names: tuple[str, ...]
    warnings: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.codes)

    @property
    def present(self) -> Mask:
        return self.codes >= 0

    def totals(self, weights: Floats | None = None) -> Floats:
        """The number of rows, or the sum of their weights, for each name. No cell may be empty."""
        return np.bincount(self.codes, weights, len(self.names)).astype(np.float64)

    def where(self, keep: Mask | Codes) -> "Labels":
        """Some rows, none of them empty, without the names that no longer occur."""
        codes = self.codes[keep]
        used = np.bincount(codes, minlength=len(self.names)) > 0
        names = tuple(name for name, occurs in zip(self.names, used, strict=True) if occurs)
        return Labels((np.cumsum(used) - 1)[codes], names, self.warnings)

    def filled(self, name: str) -> "Labels":
        """Empty cells under a name of their own."""
        if self.present.all():
            return self
        names = self.names if name in self.names else (*self.names, name)
        return Labels(np.where(self.present, self.codes, names.index(name)), names, self.warnings)

    def in_natural_order(self) -> "Labels":
        """Numbers, dates, months, letters and numbered names (Lathe 2, Lathe 10) sorted; words left as they came."""
        keys = sort_keys(self.names)
        if keys is None:
            return self
        order = sorted(range(len(keys)), key=keys.__getitem__)
        codes = np.append(np.argsort(order), -1).astype(np.intp)[self.codes]
        return Labels(codes, tuple(self.names[place] for place in order), self.warnings)

    def within(self, outer: "Labels") -> "Labels":
        """Each combination with an outer factor that occurs, named 'outer / inner'. No cell may be empty."""
        pairs, codes = np.unique(outer.codes * len(self.names) + self.codes, return_inverse=True)
        places = (divmod(pair, len(self.names)) for pair in pairs.tolist())
        return Labels(codes, tuple(f"{outer.names[first]} / {self.names[second]}" for first, second in places))


def read_labels(name: str, cells: Any) -> Labels:
    """Labels in order of first appearance. Spellings that differ only in case or spacing are one label."""
    if isinstance(cells, str | dict | set) or not hasattr(cells, "__len__") or getattr(cells, "ndim", 1) != 1:
        raise InputError(f"`{name}` must be one list of labels.")
    codes, distinct = pd.factorize(cells if hasattr(cells, "dtype") else pd.Series(list(cells), dtype=object))
    spellings = [spell(cell) for cell in pd.Index(distinct).tolist()]
    keys = [label_key(spelling) or None for spelling in spellings]
    merged, labels = pd.factorize(np.array(keys, dtype=object))
    names = [""] * (len(labels) + 1)
    for place in np.argsort(-np.bincount(codes[codes >= 0], minlength=len(keys)), kind="stable")[::-1].tolist():
        names[merged[place]] = spellings[place]
    variants = [
        f"{quoted(spelling)} as {quoted(names[code])}"
        for spelling, code in zip(spellings, merged.tolist(), strict=True)
        if code >= 0 and spelling != names[code]
    ]
    warnings = (f"Letter case was ignored: counted {listed(variants, most=4)}.",) if variants else ()
    return Labels(np.append(merged, -1)[codes], tuple(names[:-1]), warnings)


def holds_numbers(name: str, cells: Any) -> bool:
    """Whether a column holds numbers, not words. A slip among numbers is refused, or they would pass for labels."""
    try:
        np.asarray(cells, dtype=np.float64)
    except (TypeError, ValueError):
        labels = read_labels(name, cells)
        words = ~np.array([*map(is_number, labels.names), True])[labels.codes]
        if 0 < 2 * words.sum() < labels.present.sum():
            row = int(words.argmax())
            slip = quoted(labels.names[labels.codes[row]])
            raise InputError(f"{quoted(name)} holds mostly numbers, but {slip} is not one.", index=row) from None
        return False
    return True


def label_key(label: str) -> str:
    """What two spellings of one label have in common."""
    return unicodedata.normalize("NFC", " ".join(label.split()).casefold())


def spell(cell: object) -> str:
    if isinstance(cell, datetime.datetime):
        return f"{cell:%Y-%m-%d %H:%M:%S}".removesuffix(":00").removesuffix(" 00:00")
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return " ".join(str(cell).split())


def complete_rows(*columns: tuple[str, Mask]) -> tuple[Mask, tuple[str, ...]]:
    """From each column's name and filled cells: the complete rows, and a warning that names the gaps."""
    for name, filled in columns:
        if not filled.any():
            raise InputError(f"{quoted(name)} has no values.")
    keep = np.logical_and.reduce([filled for _, filled in columns])
    gaps = listed(f"{quoted(name)} ({int((~filled).sum()):,})" for name, filled in columns if not filled.all())
    if not keep.any():
        raise InputError(f"No row is complete: values are missing in {gaps}.")
    dropped = int((~keep).sum())
    rows = "1 row was" if dropped == 1 else f"{dropped:,} rows were"
    return keep, (f"{rows} left out for missing values in {gaps}.",) if dropped else ()
