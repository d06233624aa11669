"""Calibration planning and reliability."""
