r"""Detection of imported cases, by Niehus, De Salazar, Taylor and Lipsitch (2020).

Place :math:`i`, at surveillance level :math:`g`, finds :math:`y_i \sim \mathrm{Poisson}(b \, x_i
\pi_g)` cases among :math:`x_i` daily passengers. Detection :math:`\pi` is 1 at the reference place
and uniform on (0, 1) at each other level, and :math:`\log b \sim N(0, 50^2)`. The code has the
paper's names: ``beta`` is :math:`b`, and ``theta`` is :math:`\pi`.

A table of places has the columns ``cases``, ``passengers`` and ``level``.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from epibook.errors import InputError
from epibook.stats.draws import from_grid, log_unit_gamma_mass, unit_gamma

REFERENCE = "reference"
"""The level of the one place that all others are measured against."""

LOG_BETA_SD = 50.0


@dataclass(frozen=True, eq=False)
class Posterior:
    """Independent posterior draws. ``theta`` has a column for each level but the reference.

    ``weights`` are the levels' shares of passengers, and ``size`` holds the draws of the negative
    binomial's size, if counts were overdispersed.
    """

    beta: np.ndarray
    theta: pd.DataFrame
    weights: pd.Series
    size: np.ndarray | None = None

    @property
    def global_theta(self) -> np.ndarray:
        """Detection over all places but the reference, weighted by their passengers."""
        return np.asarray(self.theta @ self.weights)

    def detection(self, level: str) -> np.ndarray:
        """Draws of theta for any level, the reference included."""
        return np.ones_like(self.beta) if level == REFERENCE else np.asarray(self.theta[level])

    def found(self, passengers: float, level: str, rng: np.random.Generator) -> np.ndarray:
        """Posterior predictive draws of the cases that a place finds."""
        mean = self.beta * passengers * self.detection(level)
        if self.size is not None:
            mean = mean * rng.gamma(self.size, 1 / self.size)
        return np.asarray(rng.poisson(mean))

    def missed(self, passengers: float, level: str, rng: np.random.Generator) -> np.ndarray:
        r"""Draws of the cases that the reference would have found but a place missed:
        :math:`\mathrm{Poisson}(b \, x (1 - \pi_g))`.
        """
        return np.asarray(rng.poisson(self.beta * passengers * (1 - self.detection(level))))


def totals(places: pd.DataFrame) -> pd.DataFrame:
    """Cases and passengers summed by level: the sufficient statistics. A bad table is refused."""
    for name in places.index[(places["cases"] < 0) | (places["passengers"] < 0)]:
        raise InputError(f"{name} has a negative count. Cases and passengers must be 0 or more.")
    for name in places.index[(places["cases"] > 0) & (places["passengers"] == 0)]:
        raise InputError(
            f"{name} has cases but no passengers, which the model cannot explain. "
            "Give it a small number of passengers, or leave it out."
        )
    reference = places[places["level"] == REFERENCE]
    if reference["cases"].sum() == 0:
        raise InputError(
            f"The reference place {', '.join(map(str, reference.index))} has no cases, so it sets "
            "no standard for the others. Choose another with reference=NAME."
        )
    summed = places.groupby("level", sort=False)[["cases", "passengers"]].sum()
    if summed["passengers"].drop(REFERENCE).sum() == 0:
        raise InputError("No place but the reference has passengers. Add the places to compare.")
    return summed


def posterior(places: pd.DataFrame, draws: int, rng: np.random.Generator) -> Posterior:
    r"""Draw from the paper's posterior exactly, with no Markov chain.

    Given :math:`b`, each :math:`\pi_g` is a gamma variable truncated at 1. Integrating them out
    leaves the marginal posterior of :math:`b`, which is sampled on a fine grid:

    .. math:: p(b \mid y) \propto p(b) \, b^{Y_0} e^{-b X_0} \prod_{g > 0} G(Y_g + 1, b X_g) / b

    :math:`Y_g` and :math:`X_g` are a level's cases and passengers, level 0 is the reference, and
    :math:`G` is the regularised lower incomplete gamma function.

    Parameters
    ----------
    places
        A table of places, one of which has the level "reference".
    draws, rng
        How many draws to make, and their generator.

    Examples
    --------
    >>> columns = {"cases": [400, 100], "passengers": [50, 50], "level": ["reference", "low"]}
    >>> found = posterior(pd.DataFrame(columns), 10_000, np.random.default_rng(0))
    >>> print(found.global_theta.mean().round(2))
    0.25
    """
    summed = totals(places)
    levels, all_cases = summed.drop(REFERENCE), summed["cases"].sum()
    reference_passengers = summed.loc[REFERENCE, "passengers"]

    def log_density(log_beta: np.ndarray) -> np.ndarray:
        beta = np.exp(log_beta)
        density = _log_prior(log_beta) + all_cases * log_beta - beta * reference_passengers
        for cases, passengers in levels.to_numpy():
            density += log_unit_gamma_mass(cases + 1, beta * passengers)
        return np.asarray(density)

    grid = _rate_grid(summed, 400)
    for points in (400, 4000):  # Close in on where the mass is.
        density = log_density(grid)
        support = np.flatnonzero(density > density.max() - 30)
        step = grid[1] - grid[0]
        grid = np.linspace(grid[support[0]] - step, grid[support[-1]] + step, points)
    beta = np.exp(from_grid(grid, log_density(grid), draws, rng))
    theta = {
        level: unit_gamma(row["cases"] + 1, beta * row["passengers"], rng)
        for level, row in levels.iterrows()
    }
    return Posterior(beta, pd.DataFrame(theta), _weights(levels))


def overdispersed_posterior(
    places: pd.DataFrame, draws: int, rng: np.random.Generator, sizes: ArrayLike | None = None
) -> Posterior:
    r"""Draw from the posterior with negative binomial counts, so that places differ in a level.

    Each place's mean is multiplied by a gamma factor with mean 1 and variance 1 / size. ``sizes``
    have a uniform prior; by default the factor's standard deviation is exponential, with mean 1.
    Given the size and :math:`b` the levels are independent, each with the likelihood of its rate
    :math:`b \pi_g` integrated up to :math:`b`, so this posterior too is sampled on a grid.
    """
    summed = totals(places)
    levels = summed.drop(REFERENCE)
    default = np.log1p(-(np.arange(40) + 0.5) / 40) ** -2.0
    size = np.asarray(default if sizes is None else sizes, float)
    log_rate = _rate_grid(summed, 1500)
    step = log_rate[1] - log_rate[0]

    def log_likelihood(level: str) -> np.ndarray:
        """By size and rate. Places alike in cases and passengers are computed once."""
        rows = places[(places["level"] == level) & (places["passengers"] > 0)]
        total, k = np.zeros((len(size), len(log_rate))), size[:, None]
        for (cases, passengers), count in rows[["cases", "passengers"]].value_counts().items():
            odds = np.exp(log_rate) * passengers / k
            choose = special.gammaln(cases + k) - special.gammaln(k)
            total += count * (choose + cases * np.log(odds) - (cases + k) * np.log1p(odds))
        return total

    joint, below = log_likelihood(REFERENCE) + _log_prior(log_rate), {}
    for level in levels.index:
        # Each cell's mass, placed at its top edge, so that the sums run up to the grid's points.
        mass = log_likelihood(level) + log_rate
        cells = np.logaddexp(mass, np.roll(mass, 1, axis=1))
        cells[:, 0] = mass[:, 0]
        below[level] = np.logaddexp.accumulate(cells, axis=1)
        joint += below[level] - log_rate
    chance = np.exp(joint - joint.max())
    picked = rng.choice(chance.size, draws, p=chance.ravel() / chance.sum())
    which, top = np.unravel_index(picked, chance.shape)

    theta = {}
    for level, running in below.items():
        target = running[which, top] - rng.standard_exponential(draws)
        rates = np.empty(draws)
        for index in np.unique(which):
            rates[which == index] = np.interp(target[which == index], running[index], log_rate)
        theta[level] = np.minimum(np.exp(rates - log_rate[top]), 1)
    beta = np.exp(log_rate[top] + step * (rng.random(draws) - 0.5))
    return Posterior(beta, pd.DataFrame(theta), _weights(levels), size[which])


def predictive_p_value(places: pd.DataFrame, fitted: Posterior, rng: np.random.Generator) -> float:
    r"""The posterior predictive p-value of the Freeman-Tukey discrepancy.

    That is the probability that :math:`\sum_i (\sqrt{y_i} - \sqrt{b \, x_i \pi_g})^2` is as large
    for counts simulated from the model as for the real ones. A small value means a poor fit.
    """
    real, simulated = np.zeros((2, len(fitted.beta)))
    for cases, passengers, level in places[["cases", "passengers", "level"]].to_numpy():
        root = np.sqrt(fitted.beta * passengers * fitted.detection(level))
        real += (np.sqrt(cases) - root) ** 2
        simulated += (np.sqrt(fitted.found(passengers, level, rng)) - root) ** 2
    return float(np.mean(simulated >= real))


def visitor_prevalence_ratio(
    stay_days: ArrayLike,
    doubling_days: ArrayLike,
    detectable_days: ArrayLike,
    epidemic_age_days: float = np.inf,
) -> np.ndarray:
    r"""Prevalence among visitors over that among residents.

    With :math:`c = r + \gamma`, it is :math:`V = (1 - e^{-c d}) / (1 - e^{-c u})`, for a stay of
    :math:`d` days in an epidemic :math:`u` days old. :math:`r` is the growth rate,
    :math:`\ln 2` over ``doubling_days``, and :math:`\gamma` is 1 over ``detectable_days``.

    Examples
    --------
    >>> print(visitor_prevalence_ratio(7, doubling_days=5, detectable_days=11).round(2))
    0.8
    """
    turnover = np.log(2) / np.asarray(doubling_days) + 1 / np.asarray(detectable_days)
    exposed_days = np.minimum(stay_days, epidemic_age_days)
    return np.asarray(np.expm1(-turnover * exposed_days) / np.expm1(-turnover * epidemic_age_days))


def cases_at_source(
    beta: ArrayLike, population: float, window_days: float, seen: ArrayLike = 1.0
) -> np.ndarray:
    r"""The cumulative cases at the outbreak's source, :math:`n = b N / (w \, s \, V)`.

    Parameters
    ----------
    beta
        The cases found for each daily passenger, :math:`b`.
    population
        The people whom the source's airports serve, :math:`N`.
    window_days
        The days in which a case can fly before being found, :math:`w`.
    seen
        :math:`s V`: the reference's own detection, times `visitor_prevalence_ratio`.

    Examples
    --------
    >>> print(cases_at_source(0.2, population=19e6, window_days=10))
    380000.0
    """
    return np.asarray(np.asarray(beta) * population / (window_days * np.asarray(seen)))


def _log_prior(log_beta: np.ndarray) -> np.ndarray:
    return np.asarray(-((log_beta / LOG_BETA_SD) ** 2) / 2)


def _rate_grid(summed: pd.DataFrame, points: int) -> np.ndarray:
    """Logs of cases per daily passenger, reaching well past every level's own rate."""
    flown = summed[summed["passengers"] > 0]
    rates = np.log((flown["cases"] + 0.5) / flown["passengers"])
    return np.asarray(np.linspace(rates.min() - 9, rates.max() + 6, points))


def _weights(levels: pd.DataFrame) -> pd.Series:
    return levels["passengers"] / levels["passengers"].sum()
