"""Baselines of expected deaths, and the paper's three estimators of the excess over one."""

from epibook.models.excess.baselines import BASELINES, BEST, karlinsky_kobak
from epibook.models.excess.paper import (
    ObservedExpected,
    balance,
    find_peaks,
    positive,
    trend_baseline,
    undercount_ratios,
)

__all__ = [
    "BASELINES", "BEST", "ObservedExpected", "balance", "find_peaks", "karlinsky_kobak",
    "positive", "trend_baseline", "undercount_ratios",
]  # fmt: skip
