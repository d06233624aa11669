"""What a stratification shows, and what casts doubt on it, in words."""

from collections.abc import Callable
from functools import partial

import numpy as np

from qcore.words import measured, number, p_note, percent, quoted
from spc.labels import Labels
from spc.tools.layer_tests import FactorTest, Measurements, Variation
from spc.tools.layers import Layers, MeasuredLayers, OutcomeLayers, RateLayers

RISK = 0.05


def no_difference(tests: list[FactorTest]) -> str:
    if len(tests) == 1:
        return f"The layers of {quoted(tests[0].factor)} differ no more than chance would make them."
    return f"None of the {len(tests)} factors, taken alone, explains more than chance would."


def difference(test: FactorTest, layers: Layers, kind: str) -> str:
    spell: Callable[[float], str]
    if isinstance(layers, MeasuredLayers):
        what, levels = "the mean", layers.mean
        spell = partial(measured, spread=float(np.ptp(levels)))
    elif isinstance(layers, RateLayers):
        what, levels, spell = "the rate", layers.rate, percent if kind == "defectives" else number
    else:
        shares = layers.counts / layers.n[:, None]
        # With two outcomes both shares move alike, and the rarer one is the defect.
        column = int((np.ptp(shares, axis=0) - 1e-9 * shares.mean(axis=0)).argmax())
        what, levels, spell = f"the share of {quoted(layers.outcomes[column])}", shares[:, column], percent
    low, high = (f"{spell(levels[at])} for {quoted(layers.names[at])}" for at in (levels.argmin(), levels.argmax()))
    # With one row to a layer, any factor accounts for all the variation between rows.
    effect = f"explains {percent(test.explained)} of the variation" if test.residual_dof else "makes a difference"
    return f"{quoted(test.factor)} {effect}: {what} runs from {low} to {high}."


def doubts(test: FactorTest, layers: Layers, labels: Labels, variation: Variation) -> list[str]:
    factor = quoted(test.factor)
    if test.dispersion:
        return [
            f"Rows within a layer of {factor} vary {number(test.dispersion, 2)} times as much as counts do by "
            "chance. The p-value allows for that, but the intervals are too narrow. Look for another factor."
        ]
    if isinstance(layers, MeasuredLayers) and isinstance(variation, Measurements):
        spreads = layers.sd[layers.n >= 10]
        if len(spreads) > 1 and spreads.max() > 2 * spreads.min():
            welch = variation.welch_p_value(labels)
            check = "" if welch is None else f" Welch's test, which does not, gives {p_note(welch)}."
            return [
                f"The standard deviation runs from {number(spreads.min(), 3)} to {number(spreads.max(), 3)} among "
                f"the layers of {factor}, and the F test assumes equal spreads.{check}"
            ]
    elif _thin_share(layers) > 0.2:
        return [f"Many layers of {factor} expect fewer than 5 of an outcome, so the p-value is rough. Pool layers."]
    return []


def _thin_share(layers: Layers) -> float:
    if isinstance(layers, OutcomeLayers):
        return float((np.outer(layers.n, layers.counts.sum(axis=0) / layers.n.sum()) < 5).mean())
    if isinstance(layers, RateLayers):
        return float((layers.n * layers.count.sum() / layers.n.sum() < 5).mean())
    return 0.0


def entangled(tests: list[FactorTest], factors: dict[str, Labels], variation: Variation) -> list[str]:
    """Warn of factors that look guilty only because they go together with the first."""
    first, notes = tests[0], []
    outer = factors[first.factor]
    for test in tests[1:]:
        if test.p_value >= RISK / len(tests):
            continue
        finer = factors[test.factor].within(outer)
        if len(finer.names) == len(finer):
            continue
        if len(finer.names) == len(outer.names) or variation.test(test.factor, finer, outer).p_value >= RISK:
            notes.append(
                f"{quoted(test.factor)} adds nothing once {quoted(first.factor)} is known: the two go together in "
                "these data, and either could be the cause. Vary one while holding the other."
            )
    return notes
