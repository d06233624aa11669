"""Life laws, and their estimation from failures and suspensions."""

from calib.life.analysis import LifeAnalysis, analyse_lives
from calib.life.existence import UndeterminedLaw
from calib.life.fitting import LawFit, fit_law
from calib.life.indicators import LifeIndicators, life_indicators
from calib.life.law import Law
from calib.life.laws import Exponential, Gamma, Lognormal, Normal, Weibull
from calib.life.lives import life_intervals
from calib.life.more_laws import Mixture, Pareto
from calib.life.notation import parse_law
from calib.life.survival import SurvivalCurve, survival_curve
from calib.life.table import LifeTable, life_table

__all__ = [
    "Exponential",
    "Gamma",
    "Law",
    "LawFit",
    "LifeAnalysis",
    "LifeIndicators",
    "LifeTable",
    "Lognormal",
    "Mixture",
    "Normal",
    "Pareto",
    "SurvivalCurve",
    "UndeterminedLaw",
    "Weibull",
    "analyse_lives",
    "fit_law",
    "life_indicators",
    "life_intervals",
    "life_table",
    "parse_law",
    "survival_curve",
]
