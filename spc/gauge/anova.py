"""The two-way analysis of variance of a crossed study, and the variance components that follow from it.

statsmodels builds a design matrix and tests against the residual; random effects need the interaction as the divisor.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import fdtrc

from qcore.checks import Floats
from spc.charts.track import rounding_slack


@dataclass(frozen=True, kw_only=True)
class Source:
    """A line of the ANOVA table."""

    source: str
    dof: int
    sum_of_squares: float
    mean_square: float
    f_statistic: float | None = None
    p_value: float | None = None


@dataclass(frozen=True, kw_only=True)
class Components:
    """One figure for each source of variation. Reproducibility is operator plus interaction."""

    repeatability: float
    reproducibility: float
    operator: float
    interaction: float
    gauge: float
    part: float
    total: float


@dataclass(frozen=True, kw_only=True)
class Anova:
    table: tuple[Source, ...]
    variances: Components
    interaction_p_value: float | None
    pooled: bool


def crossed_anova(means: Floats, counts: Floats, within_squares: float, pool_above: float) -> Anova:
    """From the mean and count of each cell (parts down, operators across) and the sum of squares within cells.

    Unequal counts are handled by unweighted means (Yates 1934), which leaves the components unbiased.
    """
    parts, operators = means.shape
    repeats = 1 / float(np.mean(1 / counts))
    deviations = means - means.mean()
    by_part, by_operator = deviations.mean(axis=1, keepdims=True), deviations.mean(axis=0, keepdims=True)
    leftover = deviations - by_part - by_operator
    for effects in (by_part, by_operator, leftover):
        # Effects that are only binary rounding would otherwise pass for a very small variance.
        effects[np.abs(effects) < rounding_slack(np.abs(means).max())] = 0
    part = _source("part", parts - 1, operators * repeats * np.sum(by_part**2))
    operator = _source("operator", operators - 1, parts * repeats * np.sum(by_operator**2))
    interaction = _source("part × operator", part.dof * operator.dof, repeats * np.sum(leftover**2))
    error = _source("repeatability", int(counts.sum()) - means.size, within_squares)

    interaction = _tested(interaction, error)
    p_value = interaction.p_value
    pooled = not interaction.dof or not error.dof or (p_value is not None and p_value > pool_above)
    if pooled:
        error = _source(error.source, error.dof + interaction.dof, error.sum_of_squares + interaction.sum_of_squares)
    divisor = error if pooled else interaction
    lines = [_tested(part, divisor), _tested(operator, divisor), *([] if pooled else [interaction]), error]
    variances = _components(
        repeatability=error.mean_square,
        interaction=(divisor.mean_square - error.mean_square) / repeats,
        operator=(operator.mean_square - divisor.mean_square) / (parts * repeats),
        part=(part.mean_square - divisor.mean_square) / (operators * repeats),
    )
    table = tuple(line for line in lines if line.dof)
    return Anova(table=table, variances=variances, interaction_p_value=p_value, pooled=pooled and operators > 1)


def _source(name: str, dof: int, squares: float) -> Source:
    return Source(source=name, dof=dof, sum_of_squares=float(squares), mean_square=float(squares / dof) if dof else 0.0)


def _tested(line: Source, against: Source) -> Source:
    if not line.dof or not against.mean_square:
        return line
    ratio = line.mean_square / against.mean_square
    return replace(line, f_statistic=ratio, p_value=float(fdtrc(line.dof, against.dof, ratio)))


def _components(*, repeatability: float, operator: float, interaction: float, part: float) -> Components:
    operator, interaction, part = max(operator, 0.0), max(interaction, 0.0), max(part, 0.0)
    gauge = repeatability + operator + interaction
    return Components(
        repeatability=repeatability,
        reproducibility=operator + interaction,
        operator=operator,
        interaction=interaction,
        gauge=gauge,
        part=part,
        total=gauge + part,
    )
