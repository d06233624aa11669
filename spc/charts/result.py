"""The one result type that every kind of control chart gives."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from qcore import Result
from qcore.checks import Floats
from qcore.results import DETAIL
from spc.charts.rules import Rule


@dataclass(frozen=True, kw_only=True)
class Limits:
    """What fixes a chart's limits for any subgroup size: the process level and the sigma of single values.

    For counts, `center` is the fraction defective (p, np) or the defects per unit (c, u).
    """

    center: float
    sigma: float


class Signal(NamedTuple):
    point: int
    rule: int


@dataclass(frozen=True, eq=False)
class Signals:
    """Two parallel arrays, sorted by point (from 1) and then by Nelson's rule number."""

    points: NDArray[np.intp]
    rules: NDArray[np.intp]

    def __len__(self) -> int:
        return len(self.points)

    def __iter__(self) -> Iterator[Signal]:
        return map(Signal, self.points.tolist(), self.rules.tolist())

    def __json__(self) -> list[dict[str, int]]:
        return [{"point": point, "rule": rule} for point, rule in self]


@dataclass(frozen=True, kw_only=True, eq=False)
class Panel:
    """One plotted statistic. The arrays have an entry per point, NaN where there is none."""

    name: str
    values: Floats
    center: Floats
    lcl: Floats
    ucl: Floats
    signals: Signals
    expected_false_alarms: float
    standard_error: Floats | None = field(metadata=DETAIL)


@dataclass(frozen=True, kw_only=True)
class Stage:
    """A stretch of points, `first` to `last` (from 1), that has limits of its own."""

    name: str
    first: int
    last: int
    limits: Limits


@dataclass(frozen=True, kw_only=True)
class Exclusion:
    point: int
    cause: str


@dataclass(frozen=True, kw_only=True, eq=False)
class ControlChart(Result):
    """A control chart. `sigma` is that of single values, in the last stage.

    `in_control` is False if a point signals that was not excluded for a cause, and None if the readings are too
    coarse to tell. `sigma_z` is the variation of counts over what chance alone gives.
    """

    kind: str
    in_control: bool | None
    points: int
    missing: int
    sigma: float
    sigma_z: float | None
    baseline: int | None
    given: tuple[str, ...]
    rules: tuple[Rule, ...]
    settings: dict[str, Any]
    expected_false_alarms: float
    stages: tuple[Stage, ...]
    excluded: tuple[Exclusion, ...]
    sizes: Floats
    labels: NDArray[Any] | None
    panels: tuple[Panel, ...]
    unexplained: NDArray[np.intp] = field(metadata=DETAIL)
    name: str = field(metadata=DETAIL)
    label_name: str = field(metadata=DETAIL)
    why_chosen: str = field(default="", metadata=DETAIL)

    @property
    def limits(self) -> Limits:
        """The last stage's limits. Pass them to `control_chart` to judge new data without moving them."""
        return self.stages[-1].limits
