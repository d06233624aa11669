"""The ten reliability models of RP-1 method S2."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import erf, expit, gammaincc, ndtr

from qcore.checks import Floats


@dataclass(frozen=True)
class Model:
    """All parameters are positive. `time_powers` gives each one's dimension: 1 for a time, -1 for a rate."""

    curve: Callable[..., Floats]
    time_powers: tuple[int, ...]

    def reliability(self, times: Floats, parameters: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return np.clip(self.curve(times, *parameters), 1e-300, 1.0)


def _walk(variance: Floats) -> Floats:
    return erf(1 / np.sqrt(2 * variance))


MODELS = {
    "exponential": Model(lambda t, a: np.exp(-t / a), (1,)),
    "Weibull": Model(lambda t, a, b: np.exp(-((t / a) ** b)), (1, 0)),
    "mixed exponential": Model(lambda t, a, b: np.exp(-b * np.log1p(a * t)), (-1, 0)),
    "mortality drift": Model(lambda t, a, b: np.exp(-a * t - b * t**2), (-1, -2)),
    "random walk": Model(lambda t, a, b: _walk(a + b * t), (0, -1)),
    "restricted walk": Model(lambda t, a, b, c: _walk(a - b * np.expm1(-c * t)), (0, 0, -1)),
    "warranty": Model(lambda t, a, b: expit(a * (b - t)), (-1, 1)),
    "modified gamma": Model(lambda t, a: gammaincc(4, a * t), (-1,)),
    "drift": Model(lambda t, a, b, c: ndtr(b - c * t) - ndtr(-a - c * t), (0, 0, -1)),
    "lognormal": Model(lambda t, a, b: ndtr(-np.log(a * t) / b), (-1, 0)),
}
