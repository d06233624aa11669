"""Life laws, and their estimation from failures and suspensions."""

from calib.life.existence import UndeterminedLaw
from calib.life.fitting import LawFit, fit_law
from calib.life.law import Law
from calib.life.laws import Exponential, Gamma, Lognormal, Normal, Weibull
from calib.life.notation import parse_law

__all__ = [
    "Exponential",
    "Gamma",
    "Law",
    "LawFit",
    "Lognormal",
    "Normal",
    "UndeterminedLaw",
    "Weibull",
    "fit_law",
    "parse_law",
]
