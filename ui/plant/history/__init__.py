"""Verifications into the register from files, and out again."""
