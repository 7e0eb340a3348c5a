"""Rotavirus: the paper's model, whose names are here, and a transmission model with its costing."""

from epibook.models.rotavirus.paper import (
    YEAR_DAYS,
    Disease,
    Programme,
    Reading,
    Season,
    fit_season,
    solve,
)

__all__ = ["YEAR_DAYS", "Disease", "Programme", "Reading", "Season", "fit_season", "solve"]
