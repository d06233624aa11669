"""Planning observations, repairable items, systems, maintenance and software, on the laws of `calib.life`."""

from calib.reliability.costs import DesignChoice, ServiceInterval, choose_design, service_interval
from calib.reliability.drift import DriftInterval, drift_interval
from calib.reliability.maintenance import MaintenanceInterval, Task, TaskGrouping, group_tasks, maintenance_interval
from calib.reliability.markov import StateModel, markov_graph
from calib.reliability.planning import Observations, plan_observations
from calib.reliability.renewals import Renewal, renewal
from calib.reliability.repairs import Repairable, availability, repair_log
from calib.reliability.software.defects import SoftwareDefects, SoftwarePart, software_defects
from calib.reliability.software.failure import Database, SoftwareFailure, software_failure
from calib.reliability.software.testing import SoftwareTesting, software_testing
from calib.reliability.spares import Redundancy, redundancy
from calib.reliability.structure import Element
from calib.reliability.system import SystemReliability, system_reliability
from calib.reliability.wear import (
    DiagnosticSensitivity,
    NotchWear,
    ResidualLife,
    StressLife,
    diagnostic_sensitivity,
    notch_wear,
    residual_life,
    stress_life,
)

__all__ = [
    "Database",
    "DesignChoice",
    "DiagnosticSensitivity",
    "DriftInterval",
    "Element",
    "MaintenanceInterval",
    "NotchWear",
    "Observations",
    "Redundancy",
    "Renewal",
    "Repairable",
    "ResidualLife",
    "ServiceInterval",
    "SoftwareDefects",
    "SoftwareFailure",
    "SoftwarePart",
    "SoftwareTesting",
    "StateModel",
    "StressLife",
    "SystemReliability",
    "Task",
    "TaskGrouping",
    "availability",
    "choose_design",
    "diagnostic_sensitivity",
    "drift_interval",
    "group_tasks",
    "maintenance_interval",
    "markov_graph",
    "notch_wear",
    "plan_observations",
    "redundancy",
    "renewal",
    "repair_log",
    "residual_life",
    "service_interval",
    "software_defects",
    "software_failure",
    "software_testing",
    "stress_life",
    "system_reliability",
]
