"""Seasonal thresholds by the Moving Epidemic Method (Vega et al. 2013), with mem's defaults."""

from collections.abc import Sequence

import numpy as np
from scipy import special

LEAST_GAIN = 2.8
"""An epidemic ends when one more week adds less than this per cent of the season's total."""
VALUES = 30
"""About how many of the highest weeks, of all seasons together, each threshold rests on."""
EPIDEMIC_LEVEL, INTENSITY_LEVELS = 0.95, (0.4, 0.9, 0.975)


def epidemic(season: np.ndarray) -> slice:
    """The weeks of a season's epidemic.

    For each length, the run of weeks with the largest share of the total is found. That share is
    smoothed over the lengths, and the epidemic is the run after which it gains under `LEAST_GAIN`.

    >>> epidemic(np.array([1] * 10 + [40, 90, 100, 90, 40] + [1] * 10))
    slice(9, 15, None)
    """
    total, lengths = np.append(0, season.cumsum()), np.arange(len(season) + 1)
    runs = [total[k:] - total[: len(total) - k] for k in lengths]
    shares = 100 * np.array([run.max() for run in runs]) / total[-1]
    # Local linear regression, with a Gaussian kernel whose SD is a week.
    smooth = [
        np.polyfit(lengths - k, shares, 1, w=np.exp(-((lengths - k) ** 2) / 4))[1] for k in lengths
    ]
    small = np.diff(np.maximum(smooth, 0)) < LEAST_GAIN
    length = max(int(small.argmax()), 1) if small.any() else len(season)
    start = int(runs[length].round(9).argmax())
    return slice(start, start + length)


def thresholds(seasons: Sequence[np.ndarray]) -> np.ndarray:
    """The epidemic threshold, and those of medium, high and very high intensity.

    The first is a normal quantile of each season's highest weeks before its epidemic, and is NaN
    if there are not two of those. The others are lognormal quantiles of its highest weeks within.
    """
    count, windows = max(round(VALUES / len(seasons)), 1), list(map(epidemic, seasons))
    pairs = list(zip(seasons, windows, strict=True))
    before = np.concatenate([np.sort(each[: window.start])[-count:] for each, window in pairs])
    within = np.concatenate([np.sort(each[window])[-count:] for each, window in pairs])
    shift = float((within == 0).any())
    logs = np.log(within + shift)
    intensity = np.exp(logs.mean() + special.ndtri(INTENSITY_LEVELS) * logs.std(ddof=1)) - shift
    z = special.ndtri(EPIDEMIC_LEVEL)
    return np.append(
        before.mean() + z * before.std(ddof=1) if len(before) > 1 else np.nan, intensity
    )
