"""Simple, multiple and polynomial regression, with categorical predictors."""

from spc.regression.fitting import Regression, regress

__all__ = ["Regression", "regress"]
