"""Several measuring channels that are verified at common stops."""

from calib.system.channel import Channel
from calib.system.plan import SystemPlan, plan_system

__all__ = ["Channel", "SystemPlan", "plan_system"]
