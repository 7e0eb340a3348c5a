"""Split-normal distributions of inputs, and Monte Carlo draws from them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

Scale = Literal["log", "logit", "linear"]

Z95 = float(special.ndtri(0.975))
SCALES: dict[Scale, tuple[Callable[[Any], Any], Callable[[Any], Any]]] = {
    "log": (np.log, np.exp),
    "logit": (special.logit, special.expit),
    "linear": (np.asarray, np.asarray),
}
"""The way to each scale, and the way back."""


@dataclass(frozen=True)
class Range:
    """A median and a 95% interval. On its scale, each side is half of a normal distribution."""

    value: float
    lo: float
    hi: float
    scale: Scale = "log"

    @classmethod
    def fixed(cls, value: float) -> "Range":
        """A number with no uncertainty."""
        return cls(value, value, value, "linear")

    @property
    def varies(self) -> bool:
        """Whether it has any uncertainty."""
        return self.lo < self.hi

    def at(self, z: ArrayLike) -> np.ndarray:
        """Its value so many standard deviations from the median."""
        there, back = SCALES[self.scale]
        middle, lo, hi = there([self.value, self.lo, self.hi])
        spread = np.where(np.less(z, 0), middle - lo, hi - middle) / Z95
        return np.asarray(back(middle + spread * z))

    def posterior(self, z: float, sd: float) -> "Range":
        """The range whose z-score under this prior has the mean ``z`` and the deviation ``sd``."""
        value, lo, hi = self.at([z, z - Z95 * sd, z + Z95 * sd]).tolist()
        return Range(value, lo, hi, self.scale)


def central(ranges: Mapping[str, Range]) -> dict[str, float]:
    """Every input's median."""
    return {name: found.value for name, found in ranges.items()}


def sample(
    ranges: Mapping[str, Range],
    draws: int,
    rng: np.random.Generator,
    correlation: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """A row for each draw. Inputs are independent, except for those that ``correlation`` names."""
    z = pd.DataFrame(rng.standard_normal((draws, len(ranges))), columns=list(ranges))
    if correlation is not None and not correlation.empty:
        fitted = correlation.columns
        z[fitted] = z[fitted].to_numpy() @ np.linalg.cholesky(correlation).T
    return pd.DataFrame({name: found.at(z[name].to_numpy()) for name, found in ranges.items()})
