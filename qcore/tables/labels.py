"""Columns of words: names, categories, and yes or no."""

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from qcore.tables import arrow
from qcore.tables.arrow import Indices
from qcore.tables.names import folded, tidy

_YES = "yes y true t 1 1.0 1,0 x + ✓ ✔ да д истина ja j wahr oui vrai sí si так"
_NO = "no n false f 0 0.0 0,0 - нет н ложь nein falsch non faux ні"
_FLAGS = dict.fromkeys(_YES.split(), 1) | dict.fromkeys([*_NO.split(), ""], 0)


def distinct_labels(text: pa.Array) -> tuple[NDArray[np.int32], list[str]]:
    """Each cell's place in a list of labels, in which texts that look the same are spelled the same."""
    places, distinct = arrow.distinct(text)
    labels = distinct.to_pylist()
    for place in np.flatnonzero(~arrow.matches(distinct, "(?:[!-~]+[ \n]?)*")):
        labels[place] = "\n".join(map(tidy, labels[place].split("\n")))
    return places, labels


def group_labels(text: pa.Array, match_case: bool) -> tuple[Indices, tuple[str, ...], list[tuple[str, str]]]:
    """Codes from 0 (-1 for empty), their labels, and the pairs of spellings that were taken as one."""
    places, labels = distinct_labels(text)
    keys = labels if match_case else _loosely(labels)
    if len(set(keys)) == len(keys) and all(keys):
        return places.astype(np.int64), tuple(labels), []
    code_of = {key: code for code, key in enumerate(dict.fromkeys(filter(None, keys)))}
    codes = np.array([code_of.get(key, -1) for key in keys], np.int64)
    if len(code_of) == np.count_nonzero(codes >= 0):
        return codes[places], tuple(filter(None, labels)), []
    usual: dict[str, str] = {}
    odd = np.array([label.isupper() or label.endswith(".") for label in labels])
    for place in np.lexsort((odd, -np.bincount(places))):
        usual.setdefault(keys[place], labels[place])
    merged = [(label, usual[key]) for label, key in zip(labels, keys, strict=True) if label != usual[key]]
    return codes[places], tuple(usual[key] for key in code_of), merged


def _loosely(labels: list[str]) -> list[str]:
    """Without their letter case, or a full stop after a word."""
    keys = map(str.casefold, labels)
    return [key[:-1] if key[-1:] == "." and key[-2:-1].isalpha() else key for key in keys]


def read_flags(text: pa.Array) -> NDArray[np.int8]:
    """1 for yes, 0 for no or empty, and -1 for any other word."""
    places, distinct = arrow.distinct(text)
    words = [folded(word) for word in distinct.to_pylist()]
    return np.array([_FLAGS.get(word.removesuffix(".") or word, -1) for word in words], np.int8)[places]
