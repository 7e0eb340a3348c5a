"""Draws of whole paths by day, from a central curve and its spread by week."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

DRAWS = 2000
STAY_DAYS = 10
"""The correlation time of the noise in a census: about a length of stay."""


@dataclass(frozen=True, eq=False)
class Paths:
    """``expected`` counts by draw and day, and the normal ``noise`` of their Poisson quantiles."""

    expected: np.ndarray
    noise: np.ndarray

    def counts(self, factor: np.ndarray | float = 1) -> np.ndarray:
        """Counts by draw and day. Every ``factor`` on the expected has common random numbers."""
        return poisson_quantile(self.expected * factor, self.noise)


def draw(
    centre: np.ndarray,
    spread: np.ndarray,
    *,
    census: bool,
    silent_days: int,
    degrees_of_freedom: float,
    seed: int,
) -> Paths:
    r"""Sample paths, :math:`\log(1 + \mu_t) = \log(1 + \hat\mu_t) + \sigma_t \epsilon_t`.

    :math:`\epsilon_t` is a Student's t process with the correlation of a random walk, so a path
    that starts too high stays so. A longer horizon leaves the earlier days' draws as they were.
    """
    day, span = np.arange(len(centre)), 1 if census else 7
    known_at = np.arange(len(spread)) * 7 + (6 if census else 3)
    # A census is known on its last reported day, so its error grows from nothing.
    scale = (
        np.interp(day, [-1 - silent_days, *known_at], [0, *spread])
        if census
        else np.interp(day, known_at, spread)
    )
    errors, independent, autocorrelated = _standard_draws(len(centre), degrees_of_freedom, seed)
    expected = np.expm1(np.log1p(span * centre) + (scale * errors).clip(-8, 5)).clip(0) / span
    settled = np.sqrt(-np.expm1(-2 * (day + 1 + silent_days) / STAY_DAYS))
    return Paths(expected, autocorrelated * settled if census else independent)


def levelled_off(expected: np.ndarray, ceiling: float) -> np.ndarray:
    """Paths whose running total bends towards the ceiling, and hardly changes while far below."""
    return np.asarray(np.diff(ceiling * np.tanh(expected.cumsum(axis=1) / ceiling), prepend=0))


def census_noise(days: int, seed: int) -> np.ndarray:
    """The autocorrelated noise of a census that was never observed."""
    return _standard_draws(days, 5, seed)[2]


def poisson_quantile(mean: np.ndarray, z: np.ndarray) -> np.ndarray:
    """The Poisson quantile at the normal deviate ``z``: exact under a mean of 5, and above it by
    the Cornish-Fisher expansion, which is far quicker than SciPy's search.
    """
    root = np.sqrt(np.maximum(mean, 5))
    counts = np.floor(mean + root * z + (z * z + 2) / 6 - z * (z * z + 2) / (72 * root)).clip(0)
    small = np.flatnonzero(mean < 5)
    rate = mean.ravel()[small]
    term = np.exp(-rate)
    left, flat = special.ndtr(z.ravel()[small]) - term, counts.reshape(-1)
    for count in range(40):
        flat[small] = count
        more = left > 0
        small, rate, term = small[more], rate[more], term[more] * rate[more] / (count + 1)
        left = left[more] - term
    return np.asarray(flat.reshape(counts.shape))


@cache
def _standard_draws(days: int, nu: float, seed: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Correlated Student's t errors, white noise and AR(1) noise, by draw and day.

    The first have ``nu`` degrees of freedom. Draws are antithetic, so the median is the centre.
    """
    sizes, *streams = np.random.default_rng(seed).spawn(3)
    first, second = (stream.standard_normal((days, DRAWS // 2)) for stream in streams)
    since = np.arange(days) + 7
    persist = np.sqrt(np.minimum.outer(since, since) / np.maximum.outer(since, since))
    fade = np.exp(-np.abs(since[:, None] - since) / STAY_DAYS)
    student = np.linalg.cholesky(persist) @ first / np.sqrt(sizes.chisquare(nu, DRAWS // 2) / nu)
    a, b, c = (np.vstack([x.T, -x.T]) for x in (student, second, np.linalg.cholesky(fade) @ second))
    return a, b, c


def from_quantiles(levels: np.ndarray, quantiles: np.ndarray, week: np.ndarray, seed: int) -> Paths:
    """Paths whose weeks have these quantiles and the correlation of a random walk.

    ``week`` is each day's row of ``quantiles``. They hold all the noise, so the paths have none.
    """
    steps = np.random.default_rng(seed).standard_normal((len(quantiles), DRAWS // 2))
    z = steps.cumsum(axis=0) / np.sqrt(np.arange(1, len(steps) + 1))[:, None]
    totals = [
        np.interp(np.append(each, -each), special.ndtri(levels), row)
        for each, row in zip(z, quantiles, strict=True)
    ]
    expected = np.array(totals).T[:, week] / 7
    return Paths(expected, np.zeros_like(expected))
