"""The posterior of every family, under a prior learned from them all (empirical Bayes)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from calib.advice.grid import LawGrid
from calib.advice.likelihood import Likelihood, Progress
from calib.advice.posterior import Posterior, most_probable, significant
from calib.advice.prior import Prior
from calib.advice.refine import posterior_of, scale_window
from calib.channel.service import Policy, Service, check_policy
from calib.fleet.terms import Family, FamilyTerms, settle_families
from calib.history import History
from calib.history.spells import Spells
from qcore.checks import Floats

LOG_SHAPES = np.linspace(math.log(0.25), math.log(12), 25)
SCALE_STEP, MOST_SCALES, PRIOR_REACH = 0.1, 160, 3.5

FEWEST_TEACHERS, MOST_TEACHERS = 3, 1000
# The starting prior counts as this many families in the learned spreads and in the share of lognormal laws.
START_WEIGHT = 4.0
# Families are never taken to be more alike than this, which also keeps the prior wider than the grid's step.
LEAST_SPREAD = 0.2
MOST_ROUNDS, SETTLED = 200, 1e-3

# The shared grid serves a posterior that covers this many nodes and keeps clear of the grid's rim.
FEWEST_NODES, MOST_ON_RIM = 12.0, 0.01


@dataclass(frozen=True, eq=False)
class Beliefs:
    """`weights` has a row for each family on the shared grid. Those in `refined` have a finer grid of their own."""

    prior: Prior
    learned: bool
    grid: LawGrid
    weights: Floats
    refined: dict[int, Posterior]

    def posterior(self, code: int, family: Family) -> Posterior:
        if code in self.refined:
            return self.refined[code]
        weights = self.weights[code]
        kept = significant(weights)
        grid, weights = self.grid[kept], weights[kept] / weights[kept].sum()
        return Posterior(grid, weights, family.policy, most_probable(grid, weights, weights))


def learn(families: Sequence[Family], start: Prior, progress: Progress) -> Beliefs:
    grid = _shared_grid(families, start)
    weights = _log_likelihoods(families, grid, lambda share: progress(0.8 * share))
    prior = _taught_by(families, weights, grid, start)
    learned, prior = prior is not None, prior or start
    weights += prior.log_density(grid)
    _normalise(weights)
    refined, unresolved = {}, _unresolved(weights, grid)
    for done, code in enumerate(unresolved):
        family = families[code]
        refined[code] = posterior_of(family.spells, family.service.beta, prior, family.policy)
        progress(0.85 + 0.15 * done / len(unresolved))
    return Beliefs(prior, learned, grid, weights, refined)


def fleet_prior(history: History, service: Service, *, policy: Policy = "renew") -> Prior | None:
    """The prior that a fleet plan would learn from this history; None when too few families have records."""
    check_policy(policy)
    families = settle_families(history, service, policy, FamilyTerms(), {})
    grid = _shared_grid(families, Prior())
    return _taught_by(families, _log_likelihoods(families, grid, None), grid, Prior())


def _taught_by(families: Sequence[Family], log_likelihoods: Floats, grid: LawGrid, start: Prior) -> Prior | None:
    teachers = np.flatnonzero([len(family.spells) for family in families])
    if len(teachers) < FEWEST_TEACHERS:
        return None
    return _most_probable_prior(log_likelihoods[teachers[:: math.ceil(len(teachers) / MOST_TEACHERS)]], grid, start)


def _most_probable_prior(log_likelihoods: Floats, grid: LawGrid, start: Prior) -> Prior:
    """The prior that makes the families' records most probable, by expectation-maximisation."""
    likelihoods = np.exp(np.maximum(log_likelihoods - log_likelihoods.max(axis=1, keepdims=True), -200.0))
    prior = start
    for _ in range(MOST_ROUNDS):
        density = np.exp(np.maximum(prior.log_density(grid), -200.0))
        counts = density * ((1 / (likelihoods @ density)) @ likelihoods)
        former, prior = prior, _fit_prior(counts, grid, start, prior)
        if _distance(former, prior) < SETTLED:
            break
    return prior


def _fit_prior(counts: Floats, grid: LawGrid, start: Prior, former: Prior) -> Prior:
    """`counts` is the expected number of families at each node."""
    shape = _fit_lognormal(counts, grid.log_shape, start.shape, start.shape_spread, former.shape_spread)
    scale = _fit_lognormal(counts, grid.log_scale, start.scale_hours, start.scale_spread, former.scale_spread)
    share = (counts[grid.lognormal].sum() + START_WEIGHT * start.lognormal_share) / (counts.sum() + START_WEIGHT)
    return replace(
        start,
        shape=shape[0],
        shape_spread=min(shape[1], 2.0),
        scale_hours=scale[0],
        scale_spread=min(scale[1], 5.0),
        lognormal_share=float(share),
    )


def _fit_lognormal(
    counts: Floats, logs: Floats, start_median: float, start_spread: float, former_spread: float
) -> tuple[float, float]:
    """The median and spread, each drawn towards the start. The spread includes the doubt about the median."""
    families, pull = counts.sum(), (former_spread / start_spread) ** 2
    center = (counts @ logs + pull * math.log(start_median)) / (families + pull)
    squares = counts @ (logs - center) ** 2 + former_spread**2 + START_WEIGHT * start_spread**2
    return math.exp(center), max(math.sqrt(squares / (families + START_WEIGHT)), LEAST_SPREAD)


def _distance(one: Prior, other: Prior) -> float:
    return max(abs(math.log(value / vars(other)[name])) for name, value in vars(one).items())


def _shared_grid(families: Sequence[Family], start: Prior) -> LawGrid:
    low, high = scale_window(np.concatenate([family.spells.end for family in families]), start, PRIOR_REACH)
    log_scales = np.linspace(low, high, min(math.ceil((high - low) / SCALE_STEP), MOST_SCALES))
    lognormal = np.repeat([False, True], len(LOG_SHAPES))
    return LawGrid.of_rows(lognormal, np.tile(LOG_SHAPES, 2), np.tile(log_scales, (len(lognormal), 1)))


def _log_likelihoods(families: Sequence[Family], grid: LawGrid, progress: Progress | None) -> Floats:
    beta = np.array([family.service.beta for family in families])
    groups = [[family.spells for family in families if family.policy == policy] for policy in ("renew", "keep-age")]
    first, *second = (Likelihood(Spells.joined(group), beta) for group in groups if group)
    logs = first.on(grid, progress)
    for likelihood in second:
        logs += likelihood.on(grid)
    return logs


def _normalise(logs: Floats) -> None:
    """Turn each row of log densities into weights, in place: for thousands of families the table is large."""
    logs -= logs.max(axis=1, keepdims=True)
    np.exp(np.maximum(logs, -200.0, out=logs), out=logs)
    logs /= logs.sum(axis=1, keepdims=True)


def _unresolved(weights: Floats, grid: LawGrid) -> list[int]:
    nodes = 1 / np.einsum("ij,ij->i", weights, weights)
    rim = np.isin(grid.log_shape, LOG_SHAPES[[0, -1]]) | np.isin(grid.log_scale, grid.log_scale[[0, -1]])
    return np.flatnonzero((nodes < FEWEST_NODES) | (weights @ rim > MOST_ON_RIM)).tolist()
