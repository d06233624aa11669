"""Acceptance sampling: choosing a plan, knowing its risks and sentencing a lot. Qualities are in percent."""

from spc.sampling.attributes import AttributePlan, Sentence, attribute_plan, sentence_lot
from spc.sampling.continuous import ContinuousPlan, continuous_plan
from spc.sampling.design import AttributeDesign, design_plan
from spc.sampling.economic import EconomicPlan, LotQuality, economic_plan, fit_lot_quality
from spc.sampling.evaluation import PlanComparison, PlanEvaluation, compare_plans, evaluate_plan
from spc.sampling.outgoing import OutgoingQuality, estimate_outgoing_quality
from spc.sampling.sequential import SequentialDesign, design_sequential_plan
from spc.sampling.standard import StandardPlan, standard_plan
from spc.sampling.switching import SwitchingHistory, run_switching
from spc.sampling.variables import (
    MeasuredSentence,
    VariablesDesign,
    VariablesPlan,
    design_variables_plan,
    sentence_measurements,
)

__all__ = [
    "AttributeDesign",
    "AttributePlan",
    "ContinuousPlan",
    "EconomicPlan",
    "LotQuality",
    "MeasuredSentence",
    "OutgoingQuality",
    "PlanComparison",
    "PlanEvaluation",
    "Sentence",
    "SequentialDesign",
    "StandardPlan",
    "SwitchingHistory",
    "VariablesDesign",
    "VariablesPlan",
    "attribute_plan",
    "compare_plans",
    "continuous_plan",
    "design_plan",
    "design_sequential_plan",
    "design_variables_plan",
    "economic_plan",
    "estimate_outgoing_quality",
    "evaluate_plan",
    "fit_lot_quality",
    "run_switching",
    "sentence_lot",
    "sentence_measurements",
    "standard_plan",
]
