"""The risks of deciding conformity by a measurement that is itself uncertain."""

from calib.risk.decision import DecisionRisk, decision_risk
from calib.risk.rates import UnfitStandard

__all__ = ["DecisionRisk", "UnfitStandard", "decision_risk"]
