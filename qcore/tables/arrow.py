"""Between Arrow and numpy through their buffers.

pyarrow's own `array`, `scalar` and `to_numpy` import pandas, which takes longer than reading a million rows.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

Mask = NDArray[np.bool_]
Indices = NDArray[np.int64]

# With the no-break and zero-width spaces of web pages, the padding of fixed-width exports and DOS's end mark.
BLANKS = " \t\r\n\v\f\0\x1a\u00a0\u2007\u2009\u202f\u200b\u200e\u200f\u3000\ufeff"


def strings(items: Sequence[str]) -> pa.Array:
    encoded = [item.encode("utf-8", "replace") for item in items]
    offsets = np.zeros(len(encoded) + 1, np.int32)
    np.cumsum(np.fromiter(map(len, encoded), np.int32, len(encoded)), out=offsets[1:])
    return pa.StringArray.from_buffers(len(encoded), pa.py_buffer(offsets), pa.py_buffer(b"".join(encoded)))


def one_cell(data: bytes) -> pa.Array:
    offsets = pa.py_buffer(np.array([0, len(data)], np.int32))
    return pa.Array.from_buffers(pa.binary(), 1, [None, offsets, pa.py_buffer(data)])


def is_utf8(data: bytes) -> bool:
    try:
        one_cell(data).cast(pa.string())
    except pa.ArrowInvalid:
        return False
    return True


def blanks(count: int) -> pa.Array:
    return pa.StringArray.from_buffers(count, pa.py_buffer(np.zeros(count + 1, np.int32)), pa.py_buffer(b""))


def from_numpy(values: NDArray[Any]) -> pa.Array:
    packed = np.packbits(values, bitorder="little") if values.dtype == bool else np.ascontiguousarray(values)
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), [None, pa.py_buffer(packed)])


def to_numpy(array: pa.Array, dtype: Any) -> NDArray[Any]:
    """A read-only view of an array that has no nulls."""
    if len(array) == 0:
        return np.empty(0, dtype)
    if pa.types.is_boolean(array.type):
        array = array.cast(pa.uint8())
    view = np.frombuffer(array.buffers()[1], dtype, array.offset + len(array))[array.offset :]
    view.flags.writeable = False
    return view


def filled(text: pa.Array) -> Mask:
    return to_numpy(pc.binary_length(text), np.int32) > 0


def matches(text: pa.Array, pattern: str) -> Mask:
    """Which cells match the whole pattern."""
    return to_numpy(pc.match_substring_regex(text, f"^(?:{pattern})$"), bool)


def equals(text: pa.Array, word: str) -> Mask:
    return to_numpy(pc.equal(text, strings([word])[0]), bool)


def holds(text: pa.Array, character: str) -> bool:
    """Whether any cell holds this ASCII character."""
    return bool((_bytes(text)[0] == ord(character)).any())


def mentions(text: pa.Array, pattern: str) -> bool:
    """Whether the pattern occurs in the cells run together: a quick way to rule out a column of many rows."""
    data, _ = _bytes(text)
    if len(data) == 0 or data.max() < ord("A"):
        return False
    whole = pa.StringArray.from_buffers(1, pa.py_buffer(np.array([0, len(data)], np.int32)), pa.py_buffer(data))
    return bool(pc.match_substring_regex(whole, pattern)[0].as_py())


def where(text: pa.Array, keep: Mask) -> pa.Array:
    return text if keep.all() else text.filter(from_numpy(keep))


def trimmed(text: pa.Array) -> pa.Array:
    data, _ = _bytes(text)
    if len(data) == 0 or (data.min() > ord(" ") and data.max() < 128):
        return text
    return pc.utf8_trim(text, BLANKS)


def distinct(text: pa.Array) -> tuple[NDArray[np.int32], pa.Array]:
    """Each cell's place among the distinct texts, and those in order of first appearance."""
    encoded = text.dictionary_encode()
    return to_numpy(encoded.indices, np.int32), encoded.dictionary


def swapped(text: pa.Array, old: str, new: str) -> pa.Array:
    """One ASCII character replaced by another, many times quicker than Arrow's general replacement."""
    if len(text) == 0:
        return text
    _, offsets, data = text.buffers()
    replaced = data.to_pybytes().translate(bytes.maketrans(old.encode(), new.encode()))
    return pa.StringArray.from_buffers(len(text), offsets, pa.py_buffer(replaced), offset=text.offset)


def ends_in_digit(text: pa.Array) -> Mask:
    present = filled(text)
    if not present.any():
        return present
    data, ends = _bytes(text)
    last = data[ends - 1]
    return present & (last >= ord("0")) & (last <= ord("9"))


def _bytes(text: pa.Array) -> tuple[NDArray[np.uint8], NDArray[np.int32]]:
    """The bytes of all the cells, and where each cell ends in them."""
    if len(text) == 0:
        return np.empty(0, np.uint8), np.empty(0, np.int32)
    _, offsets, data = text.buffers()
    bounds = np.frombuffer(offsets, np.int32, text.offset + len(text) + 1)[text.offset :]
    return np.frombuffer(data or b"", np.uint8, bounds[-1])[bounds[0] :], bounds[1:] - bounds[0]
