"""Instruments, families and verifications: entering them, and what they say."""
