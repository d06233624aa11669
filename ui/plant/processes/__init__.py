"""Characteristics monitored against frozen limits."""
