"""Where a stage's limits come from: estimated from its baseline, given, or frozen earlier."""

import numpy as np

from qcore import InputError
from qcore.checks import finite, fraction, positive
from qcore.words import plural
from spc.charts.kinds import Kind
from spc.charts.result import Limits
from spc.charts.subgroups import LARGEST_VALUE
from spc.charts.track import Points, present, rounding_slack


def estimate_limits(kind: Kind, basis: Points, center: float | None, sigma: float | None) -> Limits:
    """Limits from the baseline points, but for what is given."""
    if sigma is not None and kind.counts and not kind.counts.laney:
        raise InputError("On this chart sigma follows from the centre line. Leave out `sigma`.")
    if center is not None:
        center = _checked_center(kind, _as_rate(kind, basis, center))
    if center is None or (sigma is None and (kind.counts is None or kind.counts.laney)):
        count = len(present(basis.values))
        if count < 2:
            raise InputError(
                f"Limits cannot be set from {plural(count, 'point')}. Add data, or give `center` and `sigma`."
            )
    if center is None:
        center = kind.center(basis)
    if sigma is None:
        sigma = kind.sigma(basis, center)
        _refuse_no_variation(basis, center, sigma)
    return checked_limits(kind, Limits(center=center, sigma=sigma))


def checked_limits(kind: Kind, limits: Limits) -> Limits:
    if not 1e-20 / LARGEST_VALUE < positive("sigma", limits.sigma) < 10 * LARGEST_VALUE:
        raise InputError(f"`sigma` is out of range; got {limits.sigma:g}. Use another unit.")
    return Limits(center=_checked_center(kind, limits.center), sigma=float(limits.sigma))


def _checked_center(kind: Kind, center: float) -> float:
    if abs(finite("center", center)) > LARGEST_VALUE:
        raise InputError(f"`center` is out of range; got {center:g}. Use another unit.")
    if kind.counts is None:
        return float(center)
    return fraction("center", center) if kind.counts.of_items else positive("center", center)


def _as_rate(kind: Kind, basis: Points, center: float) -> float:
    """The np chart's centre line is a count, while its limits are held as a fraction."""
    if kind.counts is None or kind.counts.per_unit or not kind.counts.of_items:
        return center
    if isinstance(basis.sizes, np.ndarray):
        raise InputError("With unequal sample sizes an np chart has no single `center`. Use the p chart.")
    if not 0 < center < basis.sizes:
        raise InputError(f"`center` must be between 0 and the sample size, {basis.sizes:g}; got {center:g}.")
    return center / basis.sizes


def _refuse_no_variation(basis: Points, center: float, sigma: float) -> None:
    noise = rounding_slack(center) / 16
    if sigma > noise:
        return
    if basis.spreads is not None and np.ptp(present(basis.values)) > 16 * noise:
        raise InputError(
            "There is no variation within any subgroup, so the resolution is too coarse to set limits. "
            "Record another digit, or chart one value per subgroup on the i-mr chart."
        )
    raise InputError(
        "The values show no variation, so no limits can be set. Check the column, or measure with a finer resolution."
    )
