"""The chance that tested software fails in service, through its code or its data."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from calib.reliability.software.rank_model import ESTIMATE, RankModel, check_defects, share_surviving
from calib.reliability.spans import check_span
from qcore import InputError, Result, checks
from qcore.checks import Floats
from qcore.durations import YEAR
from qcore.results import DETAIL
from qcore.words import number

MOST_DATA_DEFECTS = 1_000_000
MOST_IN_RECORDS = 2000


@dataclass(frozen=True)
class Database:
    """It held `defects` before tests of the effectivenesses `tests`. The function uses the share `used` of it, and a
    run reads the share `read` of that. Give `records` if it consists of equal records with at most one defect each.
    """

    defects: int = 0
    used: float = 1.0
    read: float = 1.0
    tests: Sequence[float] = ()
    records: int | None = None


@dataclass(frozen=True, eq=False)
class DemandMixture:
    """With each chance in `weights`, the defects that are really there make failures come at that one of `rates`."""

    weights: Floats
    rates: Floats

    def reliability(self, t: ArrayLike) -> Floats:
        return np.minimum(np.exp(-np.multiply.outer(t, self.rates)) @ self.weights, 1.0)

    @property
    def mttf(self) -> float:
        with np.errstate(divide="ignore", over="ignore"):
            return float(np.sum(self.weights / self.rates))


@dataclass(frozen=True)
class UnderDemand:
    """`system_reliability` multiplies in the hardware's, which errs low."""

    demands_per_hour: float
    time_hours: float
    reliability: float
    approximate_reliability: float | None
    initial_rate_per_hour: float
    mttf_hours: float
    availability: float | None
    operational_availability: float | None
    system_reliability: float | None
    mixture: DemandMixture = field(metadata=DETAIL, repr=False)


@dataclass(frozen=True, kw_only=True, eq=False)
class SoftwareFailure(Result):
    """Chances of failure. `data_limit` is that of any defect in the data used, which endless runs would meet."""

    defects_left: float
    per_defect_and_vector: float
    code_per_run: float
    runs: int
    code_in_runs: float
    data_per_run: float
    data_in_runs: float
    data_limit: float
    data_in_runs_given_defect: float | None
    in_runs: float
    under_demand: UnderDemand | None


def software_failure(
    inputs: int,
    series: int,
    defects: float,
    *,
    vectors: float = 1,
    runs: int = 1,
    same_inputs: bool = False,
    normalise: bool = False,
    database: Database | None = None,
    demands: Sequence[float] = (),
    recovered: Sequence[float] = (),
    time: float = YEAR,
    fix_time: float | None = None,
    hardware: float | None = None,
) -> SoftwareFailure:
    """A function with binary `inputs` held `defects` before tests up to `series`; each run meets `vectors` at random.

    `demands` are the runs an hour from each source, and `recovered` the share of each one's errors that is put right.
    The published model credits the tests twice; `normalise` credits them once.
    """
    model = RankModel.of(inputs)
    series, runs = checks.whole("series", series, most=10**6), checks.whole("runs", runs, most=10**18)
    missed = model.missed(series)
    left = check_defects(defects) * missed
    hits = [math.comb(model.inputs, rank) / 2 ** (model.inputs + rank) for rank in range(1, model.inputs + 1)]
    q = float(model.remaining(series) @ hits) / (missed if normalise and missed else 1)
    log_passes = left * checks.positive("vectors", vectors) * math.log1p(-q)
    tries = min(runs, 1) if same_inputs else runs
    data = database or Database()
    counts, weights = _data_defects(data)
    log_clean_read = special.xlog1py(counts, -data.read)
    data_in_runs = float(weights @ -np.expm1(special.xlog1py(counts * tries, -data.read))) + 0.0
    limit, code_in_runs = min(1.0, float(weights[counts > 0].sum())), -math.expm1(tries * log_passes) + 0.0
    under_demand = None
    if rate := _demand_rate(demands, recovered):
        mixture = DemandMixture(weights, rate * np.abs(np.expm1(log_passes + log_clean_read)))
        under_demand = _under_demand(mixture, rate, log_passes, data, check_span("time", time), fix_time, hardware)
    twice = (
        f"The published model credits the tests twice. With `normalise`, the code's chances of failure are about "
        f"{number(1 / missed if missed else 1, 3)} times as great."
    )
    return SoftwareFailure(
        defects_left=left,
        per_defect_and_vector=q,
        code_per_run=-math.expm1(log_passes) + 0.0,
        runs=runs,
        code_in_runs=code_in_runs,
        data_per_run=float(weights @ -np.expm1(log_clean_read)) + 0.0,
        data_in_runs=data_in_runs,
        data_limit=limit,
        data_in_runs_given_defect=min(1.0, data_in_runs / limit) if limit else None,
        in_runs=code_in_runs + data_in_runs * (1 - code_in_runs),
        under_demand=under_demand,
        warnings=(ESTIMATE, twice) if left and not normalise else (ESTIMATE,),
    )


def _data_defects(data: Database) -> tuple[Floats, Floats]:
    """The numbers of defects that may be left in the data used, and the chance of each."""
    defects = checks.whole("data_defects", data.defects, most=MOST_DATA_DEFECTS)
    checks.fraction("data_used", data.used, one=True)
    checks.fraction("data_read", data.read, one=True)
    surviving = share_surviving(data.tests)
    if not defects:
        return np.zeros(1), np.ones(1)
    from scipy import stats

    counts = np.arange(defects + 1.0)
    if data.records is None:
        share = surviving * data.used
        weights = stats.binom.pmf(counts, defects, share if share > 1e-200 else 0.0)
    else:
        records = checks.whole("records", data.records, least=defects, most=10**9)
        checks.whole("data_defects", defects, most=MOST_IN_RECORDS)
        in_use = np.exp(stats.hypergeom.logpmf(counts, records, defects, max(1, round(data.used * records))))
        weights = stats.binom.pmf(counts[:, None], counts, surviving) @ (in_use / in_use.sum())
    return counts[weights > 0], np.minimum(weights[weights > 0] / weights.sum(), 1.0)


def _demand_rate(demands: Sequence[float], recovered: Sequence[float]) -> float:
    if len(recovered) not in (0, len(demands)):
        raise InputError("Give one share in `recovered` for each rate in `demands`.")
    kept = [1 - checks.fraction("recovered", share, zero=True) for share in recovered] or [1.0] * len(demands)
    rate = sum(checks.not_negative("demands", each) * share for each, share in zip(demands, kept, strict=True))
    if rate and not 1e-15 <= rate <= 1e15:
        raise InputError(f"`demands` must add up to between 1e-15 and 1e15 an hour; got {rate:g}.")
    return rate


def _under_demand(
    mixture: DemandMixture,
    rate: float,
    log_passes: float,
    data: Database,
    time: float,
    fix_time: float | None,
    hardware: float | None,
) -> UnderDemand:
    passes, fails = math.exp(log_passes), -math.expm1(log_passes)
    expected = data.defects * data.used * share_surviving(data.tests)
    approximate = math.exp(-rate * time * fails) * (1 + expected * math.expm1(-rate * time * data.read * passes))
    reliability = float(mixture.reliability(time))
    up = None if fix_time is None else 1 / (1 + checks.not_negative("fix_time", fix_time) / mixture.mttf)
    return UnderDemand(
        demands_per_hour=rate,
        time_hours=time,
        reliability=reliability,
        approximate_reliability=approximate if expected < 0.2 else None,
        initial_rate_per_hour=float(mixture.weights @ mixture.rates),
        mttf_hours=mixture.mttf,
        availability=up,
        operational_availability=None if up is None else up * passes,
        system_reliability=None if hardware is None else reliability * checks.fraction("hardware", hardware, one=True),
        mixture=mixture,
    )
