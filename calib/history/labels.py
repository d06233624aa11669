"""Columns of names, reduced to codes."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Codes = NDArray[np.intp]
BLANK = -1


def encode(labels: ArrayLike) -> tuple[Codes, tuple[str, ...]]:
    """A code for each label, and the labels in order of appearance, each as first spelled.

    Letter case and spare spaces do not make a new label. A blank gets the code -1.
    """
    import pandas as pd

    raw_codes, raw = pd.factorize(np.asarray(labels, dtype=object).ravel())
    names: list[str] = []
    known: dict[str, int] = {"": BLANK}
    codes = []
    for label in raw:
        name = " ".join(str(label).split())
        if name.casefold() not in known:
            known[name.casefold()] = len(names)
            names.append(name)
        codes.append(known[name.casefold()])
    return np.array([*codes, BLANK], dtype=np.intp)[raw_codes], tuple(names)
