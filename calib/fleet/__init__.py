"""Intervals for a whole fleet of instruments, within a budget of verifications."""

from calib.fleet.learning import family_prior
from calib.fleet.plan import plan_fleet
from calib.fleet.result import FamilyPlan, FleetPlan
from calib.fleet.terms import FamilyTerms

__all__ = ["FamilyPlan", "FamilyTerms", "FleetPlan", "family_prior", "plan_fleet"]
