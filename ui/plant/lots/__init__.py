"""Inspected lots, by supplier and part."""
