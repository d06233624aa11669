"""Wear, and the life that is left."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from calib.life.lives import check_ages
from calib.reliability.spans import check_span
from qcore import InputError, Result, checks

GAS_CONSTANT = 8.314462618e-3  # kJ/(mol K)
ZERO_CELSIUS = 273.15
CURVATURES = {"flat": 0, "convex": 1, "concave": -1}


@dataclass(frozen=True)
class Regime:
    regime: str
    time_hours: float
    life_hours: float
    share_consumed: float


@dataclass(frozen=True, kw_only=True, eq=False)
class ResidualLife(Result):
    """`residual_life_hours` is negative when the item is overdue.

    `reliability` reads each regime's life as the mean of a constant failure rate instead.
    """

    assigned_life_hours: float
    consumed_life_hours: float
    residual_life_hours: float
    share_consumed: float
    overdue: bool
    reliability: float
    regimes: tuple[Regime, ...]


def residual_life(
    time: ArrayLike,
    life: ArrayLike,
    *,
    assigned: float,
    speed_factor: ArrayLike | None = None,
    start_factor: float = 1.0,
    regime: Sequence[str] | None = None,
) -> ResidualLife:
    """What is left of an `assigned` life after `time` in each regime, in which alone the item would last `life`.

    The shares of life add (Palmgren and Miner's rule). `speed_factor` multiplies a regime's life, and `start_factor`
    the whole consumption.
    """
    hours, lives = checks.floats("time", time), checks.floats("life", life)
    factors = np.ones_like(hours) if speed_factor is None else checks.floats("speed_factor", speed_factor)
    checks.same_length(time=hours, life=lives, speed_factor=factors, regime=regime)
    if not 1 <= len(hours) <= 100_000:
        raise InputError(f"Give from 1 to 100,000 regimes; got {len(hours):,}.")
    check_ages(hours)
    for name, values in (("life", lives), ("speed_factor", factors)):
        message = f"`{name}` must lie between 1e-15 and 1e15; got {{}}."
        checks.refuse_first((values < 1e-15) | (values > 1e15), values, message)
    if not 1e-6 <= start_factor <= 1e6:
        raise InputError(f"`start_factor` must lie between 1e-6 and 1e6, and is usually near 1; got {start_factor:g}.")
    shares = start_factor * hours / (factors * lives)
    total = float(shares.sum())
    names = [f"Regime {row + 1}" for row in range(len(hours))] if regime is None else regime
    return ResidualLife(
        assigned_life_hours=check_span("assigned", assigned),
        consumed_life_hours=assigned * total,
        residual_life_hours=assigned * (1 - total),
        share_consumed=total,
        overdue=total > 1,
        reliability=math.exp(-total),
        regimes=tuple(map(Regime, names, hours.tolist(), lives.tolist(), shares.tolist())),
    )


@dataclass(frozen=True, kw_only=True, eq=False)
class NotchWear(Result):
    """Depths are in the unit of the lengths. The residual life assumes that wear goes on at the same rate."""

    depth: float
    notch_depth_left: float
    used_hours: float | None
    allowed: float | None
    wear_per_hour: float | None
    residual_life_hours: float | None


def notch_wear(
    before: float,
    after: float,
    radius: float,
    *,
    surface: str = "flat",
    surface_radius: float | None = None,
    used: float | None = None,
    allowed: float | None = None,
) -> NotchWear:
    """Wear from a reference notch, cut at `radius`, whose length shrank from `before` to `after` in `used` hours.

    >>> round(notch_wear(2, 1.5, 10).depth, 6)
    0.021875
    """
    if checks.not_negative("after", after) > checks.positive("before", before):
        raise InputError("A notch shortens as the surface wears, so `after` cannot exceed `before`.")
    if before > checks.positive("radius", radius):
        raise InputError("The method needs a notch much shorter than the `radius` of its cut. Check the units.")
    curvature = 1 / radius + _surface_curvature(surface, surface_radius, radius)
    depth = (before - after) * ((before + after) * curvature) / 8
    rate = None if used is None else depth / check_span("used", used)
    if allowed is not None and rate is None:
        raise InputError("Give `used` with `allowed`: the residual life needs the rate of wear.")
    left = None if allowed is None else checks.positive("allowed", allowed) - depth
    warnings = []
    if before > radius / 2:
        warnings.append("The notch is long for its `radius`, so the formula may understate the wear by 3% or more.")
    if not after:
        warnings.append("The notch has worn away: the wear is at least this much, and may be far more.")
    return NotchWear(
        depth=depth,
        notch_depth_left=after * (after * curvature) / 8,
        used_hours=used,
        allowed=allowed,
        wear_per_hour=rate,
        residual_life_hours=left / rate if rate and left is not None else None,
        warnings=tuple(warnings),
    )


def _surface_curvature(surface: str, surface_radius: float | None, radius: float) -> float:
    sign = CURVATURES[checks.one_of("surface", surface, CURVATURES)]
    if (surface_radius is None) != (sign == 0):
        raise InputError("Give `surface_radius` when the `surface` is convex or concave, and only then.")
    if surface_radius is None:
        return 0.0
    if checks.positive("surface_radius", surface_radius) <= radius and sign < 0:
        raise InputError("On a concave surface, `surface_radius` must exceed the `radius` of the cut.")
    return sign / surface_radius


@dataclass(frozen=True, kw_only=True, eq=False)
class StressLife(Result):
    """With the lives that 10 degrees more, and a tenth more stress, would give."""

    life_hours: float
    life_10_degrees_hotter_hours: float
    life_10_percent_more_stress_hours: float
    stress: float
    temperature: float


def stress_life(
    stress: float, temperature: float, *, activation_energy: float, stress_sensitivity: float, period: float = 1e-13
) -> StressLife:
    """Zhurkov's life under a steady `stress` in MPa, at a `temperature` in degrees Celsius.

    `activation_energy` is in kJ/mol, `stress_sensitivity` in kJ/mol per MPa, and the atomic `period` in seconds.
    """
    if checks.finite("temperature", temperature) <= -ZERO_CELSIUS:
        raise InputError(f"`temperature` is in degrees Celsius, above absolute zero; got {temperature:g}.")
    checks.positive("period", period)
    relief = checks.not_negative("stress", stress) * checks.not_negative("stress_sensitivity", stress_sensitivity)
    if relief >= checks.positive("activation_energy", activation_energy):
        raise InputError("At this `stress` no energy barrier is left: the part breaks at once. Check the units.")

    def life(load: float, warmer: float) -> float:
        barrier = max(0.0, activation_energy - load * relief)
        exponent = barrier / (GAS_CONSTANT * (temperature + warmer + ZERO_CELSIUS))
        if exponent + math.log(period) > 600 or exponent > 700:
            raise InputError("The life is too long to compute. `activation_energy` is in kJ/mol, not J/mol.")
        return period / 3600 * math.exp(exponent)

    return StressLife(
        life_hours=life(1, 0),
        life_10_degrees_hotter_hours=life(1, 10),
        life_10_percent_more_stress_hours=life(1.1, 0),
        stress=stress,
        temperature=temperature,
    )


@dataclass(frozen=True, kw_only=True, eq=False)
class DiagnosticSensitivity(Result):
    """Changes are relative to the values before."""

    sensitivity: float
    symptom_change: float
    parameter_change: float


def diagnostic_sensitivity(
    symptom_before: float, symptom_after: float, parameter_before: float, parameter_after: float
) -> DiagnosticSensitivity:
    """The relative change in a measured symptom for each relative change in the wear that causes it."""
    changes = []
    for name, before, after in (
        ("symptom", symptom_before, symptom_after),
        ("parameter", parameter_before, parameter_after),
    ):
        if not checks.finite(f"{name}_before", before):
            raise InputError(f"`{name}_before` cannot be 0: a relative change needs a baseline.")
        changes.append((checks.finite(f"{name}_after", after) - before) / before)
    if not changes[1]:
        raise InputError("`parameter_after` equals `parameter_before`, so the sensitivity is undefined.")
    if not all(map(math.isfinite, (*changes, sensitivity := changes[0] / changes[1]))):
        raise InputError("The changes are too large to compute with. Check their units.")
    return DiagnosticSensitivity(sensitivity=sensitivity, symptom_change=changes[0], parameter_change=changes[1])
