"""Process capability and performance, for normal and for skewed data."""

from spc.capability.study import Capability, capability

__all__ = ["Capability", "capability"]
