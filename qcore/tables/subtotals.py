"""Totals between a table's rows, as a spreadsheet's Subtotal command or a pivot table leaves them.

A word such as "total" or "average" can also be a category, so the rest of the row has to bear it out.
"""

import numpy as np

from qcore.checks import Floats
from qcore.tables import arrow
from qcore.tables.arrow import Indices, Mask
from qcore.tables.contents import Cells
from qcore.tables.numeric import loose_numbers
from qcore.tables.patterns import MEAN, SUM

_LABEL_COLUMNS = 50
_PLAIN_LABEL = f"(?i:(?:.* )?(?:{SUM}|{MEAN})[:.]?|all)"
_LABEL = f"{_PLAIN_LABEL}|(?i:(?:{SUM}|{MEAN})[ :.].*)"  # "Total defects", but also "Total station"
_MEAN_LABEL = f"(?i:.*(?:{MEAN}).*)"
_NEVER_A_CATEGORY = "(?i:(?:.* )?(?:sub-?total|grand total|zwischensumme|итого?)(?:[ :].*)?)"


def subtotal_rows(columns: list[Cells], body: Indices) -> Indices:
    """Those of the rows `body` that sum up others."""
    if len(body) == 0:
        return body
    totals = np.zeros(len(body), bool)
    for place, labels in enumerate(columns[:-1][:_LABEL_COLUMNS]):
        if arrow.mentions(labels.text[body[0] :], f"(?i:{SUM}|{MEAN})|All"):
            totals |= _totals_named_in(place, columns, body)
    return body[totals]


def _totals_named_in(place: int, columns: list[Cells], body: Indices) -> Mask:
    labels = columns[place].take(body).text
    labelled = arrow.matches(labels, _LABEL)
    if not 0 < 2 * labelled.sum() <= len(body):
        return np.zeros(len(body), bool)
    means = arrow.matches(arrow.where(labels, labelled), _MEAN_LABEL)
    figures = (cells.take(body) for cells in columns[place + 1 :] if arrow.ends_in_digit(cells.sample).any())
    if any(_sum_up(loose_numbers(cells), labelled, means) for cells in figures):
        return labelled
    leading = labelled & arrow.matches(labels, _PLAIN_LABEL)
    for cells in columns[:place]:
        leading &= ~cells.filled[body]
    among_codes = arrow.ends_in_digit(labels)[~labelled].all()
    has_gaps = any(
        cells.filled[body[~labelled]].all() and not cells.filled[body[leading]].any() for cells in columns[place + 1 :]
    )
    return (leading & (among_codes or has_gaps)) | arrow.matches(labels, _NEVER_A_CATEGORY)


def _sum_up(values: Floats, labelled: Mask, means: Mask) -> bool:
    """Whether most of the labelled rows hold the sum or mean of the rows above, of those below, or of all."""
    counted = ~labelled & np.isfinite(values)
    blocks, stated = labelled.cumsum()[counted], values[labelled]
    sums = np.bincount(blocks, values[counted], len(stated) + 1)
    sizes = np.bincount(blocks, minlength=len(stated) + 1)
    # One ordinary value too often lies near a mean by chance.
    if not counted.any() or values[counted].min() == values[counted].max() or means.tolist() == [True]:
        return False
    agrees, telling = np.zeros((2, len(stated)), bool)
    with np.errstate(all="ignore"):
        # A mean is rounded, so it need only be close against the spread of the values.
        slack = np.where(means, 0.1 * values[counted].std(), 1e-6 * np.abs(stated))
        for total, size in ((sums[:-1], sizes[:-1]), (sums[1:], sizes[1:]), (sums.sum(), sizes.sum())):
            close = np.abs(np.where(means, total / size, total) - stated) <= slack
            agrees |= close
            telling |= close & (size > 1) & (stated != 0)
    return bool(telling.any() and 2 * agrees.sum() > len(stated))
