"""Checks on the arguments of analyses, so that every one refuses in the same words."""

import math
from collections.abc import Collection

import numpy as np
from numpy.typing import ArrayLike, NDArray

from qcore.errors import InputError
from qcore.words import listed, quoted

Floats = NDArray[np.float64]


def finite(name: str, value: float) -> float:
    if not math.isfinite(value):
        raise InputError(f"`{name}` must be a finite number; got {value:g}.")
    return float(value)


def positive(name: str, value: float) -> float:
    if finite(name, value) <= 0:
        raise InputError(f"`{name}` must be above 0; got {value:g}.")
    return float(value)


def not_negative(name: str, value: float) -> float:
    if finite(name, value) < 0:
        raise InputError(f"`{name}` cannot be negative; got {value:g}.")
    return float(value)


def whole(name: str, value: float, *, least: int = 0, most: int | None = None) -> int:
    if not (value >= least and value != math.inf and value == int(value) and (most is None or value <= most)):
        span = f"of at least {least:,}" if most is None else f"from {least:,} to {most:,}"
        raise InputError(f"`{name}` must be a whole number {span}; got {value}.")
    return int(value)


def fraction(name: str, value: float, *, zero: bool = False, one: bool = False) -> float:
    """A probability strictly between 0 and 1, unless `zero` or `one` admits that end."""
    if not (0 < value < 1 or (zero and value == 0) or (one and value == 1)):
        span = f"{'at least' if zero else 'above'} 0 and {'at most' if one else 'below'} 1"
        hint = f" For {value:g} percent write {value / 100:g}." if 1 < value < 100 else ""
        raise InputError(f"`{name}` is a fraction, {span} (0.05 means 5%); got {value:g}.{hint}")
    return float(value)


def one_of(name: str, value: str, choices: Collection[str]) -> str:
    if value not in choices:
        raise InputError(f"`{name}` must be {listed(choices, 'or')}; got {quoted(value)}.")
    return value


def floats(name: str, values: ArrayLike, *, missing: bool = False) -> Floats:
    """A one-dimensional array of finite numbers; with `missing`, NaN marks an empty cell."""
    try:
        array = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"`{name}` must hold numbers only: {error}.") from None
    if array.ndim != 1:
        raise InputError(f"`{name}` must be one list of numbers; got {array.ndim} dimensions.")
    refuse_first(np.isinf(array), array, f"`{name}` must be finite; got {{}}.")
    if not missing:
        refuse_first(np.isnan(array), array, f"`{name}` has no value here. Fill it in or remove the row.")
    return array


def same_length(**arrays: Collection[object] | None) -> None:
    lengths = {name: len(array) for name, array in arrays.items() if array is not None}
    if len(set(lengths.values())) > 1:
        raise InputError(f"Lengths differ: {listed(f'`{name}` has {n:,}' for name, n in lengths.items())}.")


def refuse_first(bad: NDArray[np.bool_], values: NDArray[np.generic], message: str) -> None:
    """Refuse the first item marked `bad`, with its position; `{}` in the message stands for its value."""
    if bad.any():
        index = int(bad.argmax())
        raise InputError(message.replace("{}", f"{values[index]:.12g}"), index=index)
