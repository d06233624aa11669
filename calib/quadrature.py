"""Gauss-Legendre rules on panels, for integrands that are evaluated many at a time."""

from functools import cache

import numpy as np

from qcore.checks import Floats

_unit_rule = cache(np.polynomial.legendre.leggauss)


def panel_rule(edges: Floats, order: int) -> tuple[Floats, Floats]:
    """The nodes and weights of `order` points between each two neighbouring edges."""
    nodes, weights = _unit_rule(order)
    halves = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + halves * (1 + nodes)).ravel(), (halves * weights).ravel()
