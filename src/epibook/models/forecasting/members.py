"""Three forecasts that know nothing of disease. Each gives the expected count of each day ahead."""

from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np

from epibook.models.forecasting.weeks import Weeks, by_week

YEAR = 365.25
TREND_WEEKS = 26
SEASONS = 10
MIN_SEASONAL_WEEKS = 100


@dataclass(frozen=True)
class Trend:
    """The grid over which `damped_trend` averages: how far the level and the weekly growth wander
    in a week, on the log scale. ``damping`` is the share of the growth that is left a week later.
    """

    damping: float = 0.8
    level_steps: tuple[float, ...] = (0.01, 0.05, 0.15)
    growth_steps: tuple[float, ...] = (0.005, 0.02, 0.06, 0.12, 0.25)
    noises: tuple[float, ...] = (0.015, 0.06, 0.15, 0.4)


def no_change(daily: np.ndarray, census: bool, days: int) -> np.ndarray:
    """The naive (persistence) forecast: the last week's mean, on every day."""
    weeks = by_week(daily, census, 4)
    return np.full(days, weeks.count[-1] / weeks.days)


def damped_trend(daily: np.ndarray, census: bool, days: int, trend: Trend = Trend()) -> np.ndarray:
    r"""A damped local linear trend in the log count, as a Gaussian process.

    The log count is a level plus noise, with :math:`\ell' = \ell + g` and :math:`g' = \phi g`, each
    with random steps. The variances on the grid of `Trend` are averaged by marginal likelihood.
    """
    weeks = by_week(daily, census, TREND_WEEKS)
    ahead = _weeks_ahead(weeks, days)
    seen = TREND_WEEKS - 1 + np.round((weeks.last_day - weeks.last_day[-1]) / 7).astype(int)
    signal, noise = _trend_covariances(trend, TREND_WEEKS + ahead)
    y = np.log1p(weeks.count)
    around = np.convolve(np.pad(weeks.count, 1, "edge"), np.full(3, 1 / 3), "valid")
    poisson_variance = (around + 0.3) / (around + 1.3) ** 2 * (0.1 if census else 1)
    nugget = (noise[:, None] + poisson_variance)[:, :, None] * np.eye(len(y))
    total = signal[:, seen][:, :, seen] + nugget
    dual_coefficients = np.linalg.solve(total, (y - y.mean())[None, :, None])
    log_evidence = -(dual_coefficients[..., 0] @ (y - y.mean()) + np.linalg.slogdet(total)[1]) / 2
    weight = np.exp(log_evidence - log_evidence.max())
    levels = (signal[:, TREND_WEEKS - 1 :][:, :, seen] @ dual_coefficients)[..., 0]
    return _by_day(weeks, y.mean() + weight @ levels / weight.sum(), days)


def seasonal(daily: np.ndarray, census: bool, days: int) -> np.ndarray | None:
    r"""Harmonic regression with autoregressive errors. With under two years of data there is none.

    .. math:: \log(1 + y_t) = \ell_t + \sum_{j=1}^4 (a_j \sin j \omega t + b_j \cos j \omega t)
        + z_t, \qquad z_t = \sum_{s=1}^3 \phi_s z_{t-s} + \epsilon_t

    :math:`\omega` is one cycle a year, and :math:`\ell_t` a running median of 52 weeks. Both fits
    are robust, so that an odd year counts for little.
    """
    weeks = by_week(daily, census, 52 * SEASONS)
    if len(weeks.count) < MIN_SEASONAL_WEEKS:
        return None
    y, ahead = np.log1p(weeks.count), _weeks_ahead(weeks, days)
    recency = 0.5 ** (-weeks.middle / (5 * YEAR))
    design = _harmonics(weeks.middle)
    coefficients = _robust_fit(design, y, recency)
    anomaly = y - design @ coefficients
    # A year's level drifts with the population and with testing, and is no part of the anomaly.
    recent = np.concatenate([np.full(51, np.median(anomaly[:52])), anomaly])
    level = np.median(np.lib.stride_tricks.sliding_window_view(recent, 52), axis=1)
    lags = np.lib.stride_tricks.sliding_window_view(anomaly, 4) - level[2:-1, None]
    informative = (recency * weeks.count / (weeks.count + 20))[2:-1] + 1e-3
    ar_coefficients = _robust_fit(lags[:, :3], lags[:, 3], informative)
    radius = np.abs(np.roots([1, *-ar_coefficients[::-1]])).max()
    ar_coefficients *= min(0.98 / max(radius, 1e-9), 1) ** np.array([3, 2, 1])  # Stationary.
    anomalies = list(anomaly[-3:] - level[-1])
    for _ in range(ahead):
        anomalies.append(ar_coefficients @ anomalies[-3:])
    usual = _harmonics(weeks.middle[-1] + 7 * np.arange(ahead + 1)) @ coefficients
    return _by_day(weeks, usual + level[-1] + anomalies[2:], days)


def _weeks_ahead(weeks: Weeks, days: int) -> int:
    return int(np.ceil((days - weeks.middle[-1]) / 7))


def _by_day(weeks: Weeks, log_counts: np.ndarray, days: int) -> np.ndarray:
    """From log(count + 1) of the last known week and of each week after it."""
    middles = weeks.middle[-1] + 7 * np.arange(len(log_counts))
    return np.asarray(
        np.expm1(np.interp(np.arange(days), middles, log_counts)).clip(0) / weeks.days
    )


@cache
def _trend_covariances(trend: Trend, size: int) -> tuple[np.ndarray, np.ndarray]:
    week = np.arange(size)
    growth = trend.damping ** np.abs(week[:, None] - week) / (1 - trend.damping**2)
    summed, walk = growth.cumsum(axis=0).cumsum(axis=1), np.minimum.outer(week, week)
    grid = np.array(list(product(trend.level_steps, trend.growth_steps, trend.noises))) ** 2
    return 25 + grid[:, 0, None, None] * walk + grid[:, 1, None, None] * summed, grid[:, 2]


def _harmonics(day: np.ndarray) -> np.ndarray:
    angles = 2 * np.pi * np.outer(day / YEAR, np.arange(1, 5))
    return np.column_stack([np.ones(len(day)), np.sin(angles), np.cos(angles)])


def _robust_fit(design: np.ndarray, y: np.ndarray, weight: np.ndarray) -> np.ndarray:
    """Regression with Student's t errors, by iteratively reweighted least squares."""
    robust_weight = np.ones(len(y))
    for _ in range(5):
        weighted = design.T * weight * robust_weight
        gram = weighted @ design
        ridge = 1e-6 * np.trace(gram) + 1e-12
        fitted = np.linalg.solve(gram + ridge * np.eye(len(gram)), weighted @ y)
        squares = (y - design @ fitted) ** 2
        robust_weight = 1 / (1 + squares / (9 * np.median(squares) + 1e-9))
    return fitted
