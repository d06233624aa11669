"""What every life law answers.

The laws are written on scipy.special rather than scipy.stats, which takes a second to import and has no integral
of the survival function.
"""

import dataclasses
import functools
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, ClassVar, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from qcore import InputError
from qcore.checks import Floats

SHORTEST, LONGEST = 1e-100, 1e100

AnyLaw = TypeVar("AnyLaw", bound="Law")


def over_times(method: Callable[[AnyLaw, Floats], Any]) -> Callable[[AnyLaw, ArrayLike], Any]:
    """Let a formula take a number or an array of any shape, and run to its limits at 0 and infinity in silence."""

    @functools.wraps(method)
    def vectorised(law: AnyLaw, t: ArrayLike) -> Any:
        times = np.maximum(np.asarray(t, dtype=np.float64), 0.0)
        with np.errstate(all="ignore"):
            return method(law, np.atleast_1d(times)).reshape(times.shape)[()]

    return vectorised


@dataclasses.dataclass(frozen=True)
class Law(ABC):
    """The distribution of a life. Each function takes a time or an array of times; one before 0 counts as 0."""

    name: ClassVar[str]
    time_parameters: ClassVar[tuple[str, ...]]

    @property
    def parameters(self) -> dict[str, float]:
        return {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}

    @property
    @abstractmethod
    def mean_life(self) -> float: ...

    @property
    @abstractmethod
    def sd_life(self) -> float: ...

    @over_times
    def survival(self, t: Floats) -> Floats:
        """The chance of lasting beyond `t`."""
        return np.exp(self._log_survival(t))

    @over_times
    def log_survival(self, t: Floats) -> Floats:
        """Minus the cumulative hazard; still accurate where the survival itself underflows."""
        return self._log_survival(t)

    @over_times
    def cdf(self, t: Floats) -> Floats:
        """The chance of having failed by `t`."""
        return -np.expm1(self._log_survival(t))

    @over_times
    def density(self, t: Floats) -> Floats:
        return np.exp(self.log_density(t))

    @over_times
    def log_density(self, t: Floats) -> Floats:
        return np.where(np.isinf(t), -np.inf, self._log_density(t))

    @over_times
    def hazard(self, t: Floats) -> Floats:
        """The failure rate at age `t`."""
        return self._hazard(t)

    @over_times
    def uptime(self, t: Floats) -> Floats:
        """The mean time worked by `t`: the integral of the survival function from 0 to `t`."""
        worked = np.minimum(t * np.exp(self._log_survival(t)) + self._mean_below(t), t)
        return np.where(np.isinf(t), self.mean_life, worked)

    @over_times
    def residual_life(self, t: Floats) -> Floats:
        """The mean life still to come for an item working at age `t`; NaN where none survives."""
        return self._mean_above(t) / np.exp(self._log_survival(t)) - t

    def quantile(self, p: ArrayLike) -> Any:
        """The age by which the share `p` has failed: `quantile(0.1)` is the B10 life."""
        shares = np.asarray(p, dtype=np.float64)
        if not ((shares >= 0) & (shares <= 1)).all():
            raise InputError("The share failed must be a fraction from 0 to 1.")
        with np.errstate(all="ignore"):
            return self._quantile(np.atleast_1d(shares)).reshape(shares.shape)[()]

    def sample(self, rng: np.random.Generator, n: int) -> Floats:
        """`n` independent lives."""
        return self.quantile(rng.random(n))

    def scaled(self: AnyLaw, factor: float) -> AnyLaw:
        """The law of lives `factor` times as long, as after a change of unit."""
        return dataclasses.replace(self, **{name: getattr(self, name) * factor for name in self.time_parameters})

    def __json__(self) -> dict[str, Any]:
        return {"name": self.name, "parameters": self.parameters}

    def __str__(self) -> str:
        """The text that `parse_law` reads back exactly."""
        pairs = (f"{name}={repr(value).removesuffix('.0')}" for name, value in self.parameters.items())
        return f"{self.name}:{','.join(pairs)}"

    @abstractmethod
    def _log_survival(self, t: Floats) -> Floats: ...

    @abstractmethod
    def _log_density(self, t: Floats) -> Floats: ...

    @abstractmethod
    def _hazard(self, t: Floats) -> Floats: ...

    @abstractmethod
    def _quantile(self, p: Floats) -> Floats: ...

    @abstractmethod
    def _mean_below(self, t: Floats) -> Floats:
        """The integral of x f(x) from 0 to `t`."""

    @abstractmethod
    def _mean_above(self, t: Floats) -> Floats:
        """The integral of x f(x) beyond `t`, which the mean less `_mean_below` would lose to rounding."""

    def _check(self, parameter: str, least: float = SHORTEST, most: float = LONGEST) -> None:
        """Keep a parameter where the law's mean and spread are numbers that a float can hold."""
        value = float(getattr(self, parameter))
        label = f"The {self.name} law's {parameter}"
        if least > 0 and value <= 0:
            raise InputError(f"{label} must be above 0; got {value:g}.")
        if not least <= value <= most:
            raise InputError(f"{label} must lie between {least:g} and {most:g}; got {value:g}.")
        object.__setattr__(self, parameter, value)
