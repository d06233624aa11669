"""Gauge repeatability and reproducibility."""

from spc.gauge.study import GaugeStudy, gauge_study

__all__ = ["GaugeStudy", "gauge_study"]
