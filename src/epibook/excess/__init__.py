"""Excess mortality: deaths from all causes, less those that a baseline expects."""

from epibook.excess.api import estimate
from epibook.excess.event import ExcessDeaths

__all__ = ["ExcessDeaths", "estimate"]
