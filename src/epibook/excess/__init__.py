"""Excess mortality."""
