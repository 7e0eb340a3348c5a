"""Epidemic waves."""
