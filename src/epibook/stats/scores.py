"""Scores of forecasts given as quantiles, which lie along the last axis."""

import numpy as np

LEVELS = np.round(np.concatenate([[0.01, 0.025], np.arange(1, 20) / 20, [0.975, 0.99]]), 3)
"""The forecast hubs' 23 quantile levels."""


def interval(quantiles: np.ndarray) -> dict[str, np.ndarray]:
    """The ``median``, and the central 95% interval from ``lo`` to ``hi``."""
    return {"median": quantiles[..., 11], "lo": quantiles[..., 1], "hi": quantiles[..., 21]}


def weighted_interval_score(
    quantiles: np.ndarray, outcome: np.ndarray, levels: np.ndarray = LEVELS
) -> np.ndarray:
    r"""The WIS, :math:`\frac{2}{23} \sum_\tau (1[y < q_\tau] - \tau)(q_\tau - y)`.

    That is twice the mean pinball loss, and the absolute error if all the quantiles are equal.
    """
    miss = np.asarray(outcome)[..., None] - quantiles
    return np.asarray(2 * np.maximum(levels * miss, (levels - 1) * miss).mean(axis=-1))


def covers(quantiles: np.ndarray, outcome: np.ndarray, mass: float) -> np.ndarray:
    """Whether the central interval of this mass holds the outcome, bounds included."""
    lower = int(np.flatnonzero(np.isclose(LEVELS, (1 - mass) / 2))[0])
    return np.asarray((quantiles[..., lower] <= outcome) & (outcome <= quantiles[..., -1 - lower]))


def bias(quantiles: np.ndarray, outcome: np.ndarray) -> np.ndarray:
    """From -1 if every quantile was too low, by 0 at the median, to 1 if all were too high."""
    outcome, median = np.asarray(outcome), quantiles[..., len(LEVELS) // 2]
    below = np.where(quantiles <= outcome[..., None], LEVELS, 0).max(axis=-1)
    above = np.where(quantiles >= outcome[..., None], LEVELS, 1).min(axis=-1)
    return np.asarray(1 - 2 * np.select([outcome < median, outcome > median], [below, above], 0.5))
