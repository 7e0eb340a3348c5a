"""A weighted ensemble, whose weights and predictive spread are estimated from hindcasts.

A hindcast is a member run again from an earlier week. Errors are in log(weekly count + 1), on which
a large epidemic and a small one weigh alike.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

PRIORS = {
    # COVID-19's deaths, its cases, its hospital series, and any other series.
    "no-change": (0.02, 0.03, 0.08, 0.15),
    "trend": (0.05, 0.03, 0.08, 0.25),
    "growth": (0.01, 0.3, 0.03, 0.2),
    "seasonal": (0.01, 0.01, 0.01, 0.4),
    "lagged-cases": (0.3, 0, 0.2, 0),
    "compartments": (0.65, 0.65, 0.6, 0),
}


@dataclass(frozen=True)
class Rules:
    """The hyperparameters of `weigh` and `spread`.

    An error counts half as much every ``half_life`` weeks back. ``scale_prior_sd`` is the scale of
    the prior on the log of the calibration factor, and ``likelihood_weight`` tempers the hindcasts,
    which overlap. ``level_error`` is the share of the Poisson variance that passes into the level.
    """

    half_life: float = 12.0
    weight_exponent: float = 2.0
    first_week_sd: float = 0.15
    horizon_exponent: float = 0.8
    disagreement_weight: float = 0.8
    scale_prior_sd: float = 0.3
    likelihood_weight: float = 0.4
    level_error: float = 0.5
    degrees_of_freedom: float = 5.0


@dataclass(frozen=True, eq=False)
class Hindcasts:
    """Earlier forecasts by origin, member and week ahead, and their outcomes by origin and week.

    Both are log(count + 1), and NaN where there was none. ``age`` is each origin's weeks ago.
    """

    forecasts: np.ndarray
    outcomes: np.ndarray
    age: np.ndarray


def by_week(daily: np.ndarray, census: bool) -> np.ndarray:
    """Whole weeks from the first day on: their totals or, of a census, their last days."""
    weeks = daily[..., : daily.shape[-1] // 7 * 7].reshape(
        *daily.shape[:-1], daily.shape[-1] // 7, 7
    )
    return np.asarray(weeks[..., -1] if census else weeks.sum(axis=-1))


def weigh(prior: np.ndarray, past: Hindcasts, rules: Rules) -> np.ndarray:
    r"""Inverse-error weights, :math:`w_m \propto \pi_m (e_m / \bar e)^{-k}`.

    :math:`\pi_m` is the member's prior weight, :math:`e_m` its discounted absolute error up to four
    weeks ahead, :math:`\bar e` that of all members, and :math:`k` the ``weight_exponent``.
    """
    errors = np.abs(past.forecasts - past.outcomes[:, None])[..., :4]
    known = ~np.isnan(errors)
    mean = np.nansum(errors, axis=1, keepdims=True) / known.sum(axis=1, keepdims=True).clip(1)
    recency = known * (0.5 ** (past.age / rules.half_life))[:, None, None]
    own, usual = ((recency * np.nan_to_num(x)).sum(axis=(0, 2)) for x in (errors, mean))
    # As if each had been average for three more origins, so that a short record says little.
    shrinkage = 12 * (usual.sum() + 0.3) / (recency.sum() + 1)
    weights = prior * ((own + shrinkage) / (usual + shrinkage)) ** -rules.weight_exponent
    return np.asarray(weights / weights.sum())


def weighted_moments(logs: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The weighted mean and standard deviation over the last axis but one, skipping NaN."""
    weight = np.where(np.isnan(logs), 0, weights[:, None])
    total = weight.sum(axis=-2)
    total = np.where(total > 0, total, np.nan)
    mean = np.nansum(weight * logs, axis=-2) / total
    return mean, np.sqrt(np.nansum(weight * (logs - mean[..., None, :]) ** 2, axis=-2) / total)


def spread(
    now: np.ndarray, weights: np.ndarray, past: Hindcasts, census: bool, rules: Rules
) -> np.ndarray:
    r"""By week ahead :math:`h`, the scale of the Student's t error in the log expected count.

    .. math:: \sigma_h^2 = c_h^2 \, [(a h^b)^2 + (d s_h)^2] + \ell v_h

    :math:`s_h` is the weighted SD of the members ``now``, and :math:`v_h` the Poisson variance of
    the log count. :math:`a, b, d, \ell` are the ``first_week_sd``, ``horizon_exponent``,
    ``disagreement_weight`` and ``level_error``. The calibration factor :math:`\log c_h` is its
    posterior mean on a grid, given the hindcasts' errors at nearby horizons.
    """
    week = np.arange(1, now.shape[1] + 1)

    def prior_variances(logs: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        mean, disagreement = weighted_moments(logs, weights)
        first = rules.first_week_sd * (0.6 if census else 1)
        by_horizon = first * week**rules.horizon_exponent
        drift = by_horizon**2 + (rules.disagreement_weight * disagreement) ** 2
        return mean, drift, (np.expm1(mean) + 0.1) / np.exp(2 * mean)

    mean, drift, poisson_variance = prior_variances(past.forecasts)
    factors = np.linspace(-4, 2, 61)[:, None, None]
    variance = np.exp(2 * factors) * drift + (1 + rules.level_error) * poisson_variance
    squares = (past.outcomes - mean) ** 2 / variance
    nu = rules.degrees_of_freedom
    log_density = -(np.log(variance) + (nu + 1) * np.log1p(squares / nu)) / 2
    recency = 0.5 ** (past.age / rules.half_life)
    by_horizon = np.nansum(log_density * recency[:, None], axis=1)
    nearby = 0.3 ** np.abs(week[:5, None] - week.clip(max=5))  # Later weeks follow the fifth.
    log_posterior = rules.likelihood_weight * by_horizon[:, :5] @ nearby
    log_posterior -= 2 * np.log1p((factors[:, 0] / rules.scale_prior_sd) ** 2 / 3)
    posterior = np.exp(log_posterior - log_posterior.max(axis=0))
    factor = np.exp(factors[:, 0, 0] @ posterior / posterior.sum(axis=0))
    _, drift, poisson_variance = prior_variances(now)
    return np.asarray(np.sqrt(factor**2 * drift + rules.level_error * poisson_variance))


def priors(series: str, members: Iterable[str], covid: bool) -> np.ndarray:
    """The weights that these members have before any error is known."""
    column = {"deaths": 0, "cases": 1}.get(series, 2) if covid else 3
    return np.array([PRIORS[name][column] for name in members])
