"""Waves of an epidemic. The paper's curve is here by name; the rest is in the modules.

``finding`` splits a series into waves, ``curves`` has five shapes for one, ``likelihood`` fits them
to counts, and ``precedent`` forecasts a wave from how others went on.
"""

from epibook.models.waves.paper import (
    MAX_GROWTH,
    MIN_DAYS_WITH_DEATHS,
    MIN_DEATHS,
    Fit,
    Wave,
    fit,
    toll_until,
)
from epibook.models.waves.segmentation import find_waves

__all__ = [
    "MAX_GROWTH",
    "MIN_DAYS_WITH_DEATHS",
    "MIN_DEATHS",
    "Fit",
    "Wave",
    "find_waves",
    "fit",
    "toll_until",
]
