"""An estimate with its interval."""

from dataclasses import dataclass

import numpy as np
from scipy import special


@dataclass(frozen=True)
class Estimate:
    """A value and the bounds of its interval, which is a 95% one unless stated."""

    value: float
    lo: float
    hi: float

    @property
    def half_width(self) -> float:
        """Half the distance between the bounds."""
        return (self.hi - self.lo) / 2

    def holds(self, truth: float) -> bool:
        """Whether the interval contains this number."""
        return bool(self.lo <= truth <= self.hi)


def t_interval(value: float, sd: float, degrees_of_freedom: float) -> Estimate:
    """Student's 95% interval around a value whose standard deviation was itself estimated."""
    half_width = float(special.stdtrit(degrees_of_freedom, 0.975) * sd)
    return Estimate(float(value), float(value) - half_width, float(value) + half_width)


def equal_tailed(draws: np.ndarray, mass: float = 0.95) -> Estimate:
    """The mean of the draws, and their equal-tailed credible interval."""
    lo, hi = np.quantile(draws, [(1 - mass) / 2, (1 + mass) / 2])
    return Estimate(float(np.mean(draws)), float(lo), float(hi))


def median_interval(draws: np.ndarray) -> Estimate:
    """The median of the draws, and their central 95%."""
    return Estimate(*map(float, np.quantile(draws, [0.5, 0.025, 0.975])))


def highest_density(draws: np.ndarray, mass: float = 0.95) -> Estimate:
    """The mean of the draws, and their highest-density interval: the narrowest of this mass."""
    ordered, inside = np.sort(draws), int(mass * len(draws))
    first = np.argmin(ordered[inside:] - ordered[:-inside])
    return Estimate(float(np.mean(draws)), float(ordered[first]), float(ordered[first + inside]))
