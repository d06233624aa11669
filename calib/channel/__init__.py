"""The readiness of a measuring channel, and the verification interval that makes it greatest."""

from calib.channel.goal import Goal
from calib.channel.interval import cross_check, guaranteed_interval, interval_for_law
from calib.channel.result import IntervalAdvice
from calib.channel.service import Prices, Service
from calib.channel.simulation import Simulation, simulate

__all__ = [
    "Goal",
    "IntervalAdvice",
    "Prices",
    "Service",
    "Simulation",
    "cross_check",
    "guaranteed_interval",
    "interval_for_law",
    "simulate",
]
