"""The posterior of every family, under a prior learned from them all."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calib.advice.grid import LawGrid
from calib.advice.likelihood import Likelihood, Progress
from calib.advice.posterior import Posterior, most_probable, significant
from calib.advice.prior import Prior, log_prior
from calib.advice.refine import BRISK, posterior_of, scale_window
from calib.channel.service import Policy, Service, check_policy
from calib.fleet.shared_prior import LEAST_LOG, SharedPrior, learn_shared_prior, usual_gap
from calib.fleet.terms import Family, FamilyTerms, settle_families
from calib.history import History
from calib.history.spells import Spells
from qcore.checks import Floats

LOG_SHAPES = np.linspace(math.log(0.25), math.log(12), 25)
SCALE_STEP, MOST_SCALES, PRIOR_REACH = 0.1, 160, 3.5

FEWEST_TEACHERS, MOST_TEACHERS = 3, 1000

# The shared grid serves a posterior that covers this many nodes and keeps clear of the grid's rim.
FEWEST_NODES, MOST_ON_RIM = 10.0, 0.01


@dataclass(frozen=True, eq=False)
class Beliefs:
    """`weights` has a row for each family on the shared grid. Those in `refined` have a finer grid of their own."""

    shared: SharedPrior
    learned: bool
    priors: list[Prior]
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
    weights = _log_likelihoods(families, grid, lambda share: progress(0.6 * share))
    taught = _taught_by(families, weights, grid, start)
    shared = taught or SharedPrior(start)
    priors = [_prior_of(family, shared) for family in families]
    for logs, prior in zip(weights, priors, strict=True):
        _normalise(np.add(logs, log_prior(prior, grid), out=logs))
    refined, unresolved = {}, _unresolved(weights, grid)
    for done, code in enumerate(unresolved):
        family = families[code]
        refined[code] = posterior_of(family.spells, family.service.beta, priors[code], family.policy, size=BRISK)
        progress(0.7 + 0.3 * done / len(unresolved))
    return Beliefs(shared, taught is not None, priors, grid, weights, refined)


def family_prior(history: History, family: str, service: Service, *, policy: Policy = "renew") -> Prior | None:
    """The prior that a fleet plan would give this family; None when too few families have records to learn from."""
    check_policy(policy)
    code = history.families.index(history.only(family).families[0])
    families = settle_families(history, service, policy, FamilyTerms(), {})
    grid = _shared_grid(families, Prior())
    shared = _taught_by(families, _log_likelihoods(families, grid, None), grid, Prior())
    return None if shared is None else _prior_of(families[code], shared)


def _taught_by(families: Sequence[Family], logs: Floats, grid: LawGrid, start: Prior) -> SharedPrior | None:
    teachers = [code for code, family in enumerate(families) if len(family.spells)]
    if len(teachers) < FEWEST_TEACHERS:
        return None
    teachers = teachers[:: math.ceil(len(teachers) / MOST_TEACHERS)]
    return learn_shared_prior([families[code].spells for code in teachers], logs[teachers], grid, start)


def _prior_of(family: Family, shared: SharedPrior) -> Prior:
    return shared.at(usual_gap(family.spells) if len(family.spells) else family.goal.current)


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
    """Turn log densities into weights, in place: for thousands of families the table is large."""
    np.exp(np.maximum(logs - logs.max(), LEAST_LOG), out=logs)
    logs /= logs.sum()


def _unresolved(weights: Floats, grid: LawGrid) -> list[int]:
    nodes = 1 / np.einsum("ij,ij->i", weights, weights)
    rim = np.isin(grid.log_shape, LOG_SHAPES[[0, -1]]) | np.isin(grid.log_scale, grid.log_scale[[0, -1]])
    return np.flatnonzero((nodes < FEWEST_NODES) | (weights @ rim > MOST_ON_RIM)).tolist()
