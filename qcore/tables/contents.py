"""What the format readers hand over: cells as text, and notes on how they were read."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from qcore.tables import arrow
from qcore.tables.arrow import Indices, Mask

# What the format says of the comma in 24,947, when the column's own cells do not settle it.
LoneComma = Literal["decimal", "likely decimal", "unknown"]

SAMPLE_SIZE = 200


@dataclass(frozen=True, kw_only=True)
class ColumnSpec:
    """What a measuring machine's file says of one characteristic."""

    unit: str | None = None
    lsl: float | None = None
    usl: float | None = None
    target: float | None = None
    subgroup_size: int | None = None


@dataclass(frozen=True, eq=False)
class Cells:
    """One column as trimmed text. `typed` marks cells stored as numbers, whose point is always decimal."""

    text: pa.Array
    typed: Mask | None = None

    @cached_property
    def filled(self) -> Mask:
        return arrow.filled(self.text)

    @cached_property
    def written(self) -> Mask:
        """The cells that were typed in as text, so that their spelling is in question."""
        return self.filled if self.typed is None else self.filled & ~self.typed

    @cached_property
    def sample(self) -> pa.Array:
        """Filled cells from all along the column."""
        places = np.flatnonzero(self.filled)
        return self.text.take(arrow.from_numpy(places[:: len(places) // SAMPLE_SIZE + 1]))

    def take(self, indices: Indices | slice) -> "Cells":
        text = self.text[indices] if isinstance(indices, slice) else self.text.take(arrow.from_numpy(indices))
        return Cells(text, None if self.typed is None else self.typed[indices])


@dataclass
class Notes:
    guesses: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Grid:
    """Every row of a sheet or text file, before the header is known."""

    columns: list[Cells]
    first_row: int = 1
    widths: NDArray[np.int32] | None = None  # how many cells each row of a text file has

    def __len__(self) -> int:
        return len(self.columns[0].text) if self.columns else 0


@dataclass(frozen=True, eq=False)
class Contents:
    """Named columns, with the row of the file that each of their cells came from."""

    columns: dict[str, Cells]
    rows: Indices
    notes: Notes = field(default_factory=Notes)
    lone_comma: LoneComma = "likely decimal"
    sheets: tuple[str, ...] = ()
    specs: dict[str, ColumnSpec] = field(default_factory=dict)
    # Spellings that are not to be guessed, by column.
    decimals: dict[str, str] = field(default_factory=dict)
    date_orders: dict[str, str] = field(default_factory=dict)
    # The columns that prove each decimal mark, found when first needed.
    decimal_clues: dict[str, list[str]] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Converted:
    """A column as numbers or dates. Each fault marks cells and says what is wrong; {} stands for the cell."""

    values: NDArray[Any]
    faults: list[tuple[Mask, str]]
    notes: Notes
    spelling: str | None = None  # the decimal mark or date order, when one was needed and could be settled
