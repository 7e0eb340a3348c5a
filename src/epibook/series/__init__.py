"""Counts over time, their calendar and their places, and the one way to clean them."""
