"""Whether the residuals of a fit bend."""

import numpy as np
from scipy.special import fdtrc

from qcore.checks import Floats

# A bend must take up this share of the residuals, or large samples would all have one.
LEAST_SHARE = 0.02
ROBUST_RISK = 0.01
# On fewer degrees of freedom the robust test would miss more true bends than it stops false ones.
ROBUST_DOF = 25


def bend_test(added: Floats, residuals: Floats, dof: float) -> tuple[float, float]:
    """The share of the residuals that further terms explain, and the p-value of their F test.

    `added` has orthonormal columns that are orthogonal to the fit's own, and `dof` is the fit's.
    """
    parts, terms = added.T @ residuals, added.shape[1]
    share = float(parts @ parts / (residuals @ residuals))
    return share, float(fdtrc(terms, dof - terms, share / terms / (max(1 - share, 1e-300) / (dof - terms))))


def is_bend(added: Floats, residuals: Floats, leverage: Floats, dof: float, risk: float) -> bool:
    """Whether further terms fit clearly better.

    Where the scatter grows with x, the F test alone finds a bend in up to half of all straight lines. So Wald's test
    with MacKinnon and White's (1985) HC3 errors must agree. statsmodels would need a refit for each try.
    """
    share, p_value = bend_test(added, residuals, dof)
    if share < LEAST_SHARE or p_value >= risk:
        return False
    if dof < ROBUST_DOF:
        return True
    parts, terms = added.T @ residuals, added.shape[1]
    deleted = (residuals - added @ parts) / np.maximum(1 - leverage - (added**2).sum(axis=1), 1e-9)
    covariance = (added * deleted[:, None] ** 2).T @ added + 1e-12 * (parts @ parts) * np.eye(terms)
    return bool(fdtrc(terms, dof - terms, parts @ np.linalg.solve(covariance, parts) / terms) < ROBUST_RISK)
