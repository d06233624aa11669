"""Life laws, and their estimation from failures and suspensions."""

from calib.life.law import Law
from calib.life.laws import Exponential, Gamma, Lognormal, Normal, Weibull
from calib.life.notation import parse_law

__all__ = ["Exponential", "Gamma", "Law", "Lognormal", "Normal", "Weibull", "parse_law"]
