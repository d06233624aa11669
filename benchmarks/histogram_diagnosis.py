"""How often the histogram names each shape, on seeded samples: `python -m benchmarks.histogram_diagnosis`."""

from collections.abc import Callable

import numpy as np

from benchmarks.timing import report
from qcore.checks import Floats
from spc.bins import resolution
from spc.tools.shapes import shape_faults

Draw = Callable[[np.random.Generator, int], Floats]
SIZES = (100, 200, 500)


def normal(rng: np.random.Generator, n: int) -> Floats:
    return rng.normal(size=n)


def rounded(draw: Draw, step: float) -> Draw:
    return lambda rng, n: step * np.rint(draw(rng, n) / step + rng.uniform())


def mixed(share: float, distance: float) -> Draw:
    """A share of the values, at least one, moved by some standard deviations."""
    return lambda rng, n: rng.normal(size=n) + distance * (np.arange(n) < max(1, share * n))


def one_stray(rng: np.random.Generator, n: int) -> Floats:
    return np.append(rng.normal(size=n - 1), 6.0)


def sorted_at_one_sd(rng: np.random.Generator, n: int) -> Floats:
    values = rng.normal(size=3 * n)
    return values[values < 1][:n]


CLEAN: dict[str, Draw] = {
    "normal": normal,
    "normal, rounded to 0.2 sd": rounded(normal, 0.2),
    "normal, rounded to 0.5 sd": rounded(normal, 0.5),
    "normal, rounded to 1 sd": rounded(normal, 1.0),
}
CLEAR: dict[str, tuple[str, Draw]] = {
    "two equal peaks 4 sd apart": ("two-peaks", mixed(0.5, 4)),
    "two peaks 4 sd apart, 70:30": ("two-peaks", mixed(0.3, 4)),
    "two equal peaks 4 sd apart, rounded to 0.5 sd": ("two-peaks", rounded(mixed(0.5, 4), 0.5)),
    "an island of 5% 6 sd out": ("island", mixed(0.05, 6)),
    "an island of 2% 6 sd out, rounded to 0.5 sd": ("island", rounded(mixed(0.02, -6), 0.5)),
    "one value 6 sd out": ("island", one_stray),
}
OTHERS: dict[str, tuple[str, Draw]] = {
    "cut off 1 sd above the mean": ("cut-off", sorted_at_one_sd),
    "lognormal, sigma 0.5": ("skewed", lambda rng, n: rng.lognormal(0, 0.5, n)),
    "uniform": ("flat", lambda rng, n: rng.uniform(size=n)),
}


def rate(draw: Draw, n: int, samples: int, kind: str | None = None) -> float:
    """The percentage of samples given this fault, or any fault."""
    rng = np.random.default_rng(n)
    named = 0
    for _ in range(samples):
        values = draw(rng, n)
        named += any(kind in (None, fault.kind) for fault in shape_faults(values, resolution(values)) or ())
    return 100 * named / samples


def main() -> None:
    for n in SIZES:
        for name, draw in CLEAN.items():
            report(f"n = {n}, {name}: given a fault", rate(draw, n, 250), "%", at_most=5)
        for name, (kind, draw) in CLEAR.items():
            report(f"n = {n}, {name}: named", rate(draw, n, 100, kind), "%", at_least=90)
        for name, (kind, draw) in OTHERS.items():
            report(f"n = {n}, {name}: named", rate(draw, n, 100, kind), "%")


if __name__ == "__main__":
    main()
