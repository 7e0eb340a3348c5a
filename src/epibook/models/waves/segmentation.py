"""Where the waves of a series begin, peak and end.

Counts are by day, with none missing. A week's or month's count is spread evenly over its days, and
``period_days`` says so.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from scipy import ndimage

from epibook.models.waves.paper import MIN_DAYS_WITH_DEATHS, MIN_DEATHS
from epibook.stats.peaks import split_at_troughs

SMOOTHING_DAYS = 5.0
"""The standard deviation of the window, which is just wide enough to hide the days of the week."""
TROUGH_SHARE = 0.75
NOISE_MULTIPLE = 4.5
"""How many standard deviations a peak must stand above its trough. Both are picked as extremes."""
DIED_DOWN = 0.05
DEEP_TROUGH = 0.25


@dataclass(frozen=True)
class Episode:
    """A wave with any lower ones that overlap its decline, as positions in the series.

    It is over by ``end``, and the next one starts to rise at ``stop``.
    """

    start: int
    peak: int
    end: int
    stop: int


def smooth(daily: ArrayLike, period_days: float = 1) -> np.ndarray:
    """The level of the counts on each day, by a Gaussian kernel smoother."""
    counts = np.maximum(np.asarray(daily, float), 0)
    # Beyond each end, repeat its week: the last day alone may be a Sunday.
    padded = np.concatenate([np.resize(counts[:7], 70), counts, np.resize(counts[-7:], 70)])
    return np.asarray(ndimage.gaussian_filter1d(padded, _window(period_days))[70:-70])


def troughs(daily: ArrayLike, period_days: float = 1) -> list[int]:
    """The days that open a new wave, by the prominence of the smoothed series' troughs.

    A trough must be under `TROUGH_SHARE` of the peaks on both sides, and `NOISE_MULTIPLE` standard
    deviations below them on the square-root scale.
    """
    counts = np.maximum(np.asarray(daily, float), 0)
    steady = counts
    if period_days == 1 and len(counts) >= 7:
        # A backlog, reported in a day, lifts the week's mean for just seven days. It is no wave.
        weekly = np.pad(np.convolve(counts, np.ones(7) / 7, "valid"), 3, mode="edge")
        steady = ndimage.grey_opening(weekly, size=9, mode="nearest")
    # On the scale of square roots, the noise of a count hardly depends on its size.
    roots = np.sqrt(smooth(steady, period_days))
    margin = NOISE_MULTIPLE * _noise(counts, period_days)
    return [piece.start for piece in split_at_troughs(roots, np.sqrt(TROUGH_SHARE), margin)[1:]]


def find_waves(
    daily: ArrayLike, period_days: float = 1, cuts: Sequence[int] | None = None
) -> list[slice]:
    """Split a series into waves, at its troughs or else at the given ``cuts``.

    Each wave runs from its first count to its last, and one too small to fit is left out.
    """
    counts = np.asarray(daily, float)
    cuts = troughs(counts, period_days) if cuts is None else sorted(cuts)
    waves = []
    for start, stop in pairwise([0, *cuts, len(counts)]):
        busy = start + np.flatnonzero(counts[start:stop] > 0)
        if len(busy) >= MIN_DAYS_WITH_DEATHS and counts[busy[0] : busy[-1] + 1].sum() >= MIN_DEATHS:
            waves.append(slice(int(busy[0]), int(busy[-1]) + 1))
    return waves


def episodes(
    level: np.ndarray, cuts: Sequence[int], died_down: float = DIED_DOWN, deep: float = DEEP_TROUGH
) -> list[Episode]:
    """The finished episodes of a smoothed series that has troughs at ``cuts``.

    One ends when the level falls under ``died_down`` of its peak, at a trough under ``deep`` of
    it, or at any trough before a higher peak.
    """
    found, start = [], 0
    for cut, following in pairwise([*cuts, len(level), len(level)]):
        if start >= cut:
            continue
        peak = start + int(np.argmax(level[start:cut]))
        low = peak + np.flatnonzero(level[peak:cut] < died_down * level[peak])
        floor, after = level[min(cut, len(level) - 1)], level[cut:following]
        if len(low) or (len(after) and (floor < deep * level[peak] or after.max() > level[peak])):
            risen = np.flatnonzero(after > 1.25 * floor + 0.3)
            stop = cut + (int(risen[0]) if len(risen) else 0)
            found.append(Episode(start, peak, int(low[0]) if len(low) else cut, stop))
            start = stop
    return found


def is_flat(daily: ArrayLike, period_days: float = 1) -> bool:
    """Whether the series runs steadily, moving by no more than a shallow dip or its noise."""
    counts = np.maximum(np.asarray(daily, float), 0)
    level = smooth(counts, period_days)
    lo, quartile, hi = np.quantile(level, [0.02, 0.25, 0.98])
    within_noise = np.sqrt(level).std() < 1.7 * np.median(_noise(counts, period_days))
    return bool(quartile > level.mean() / 20 and (lo >= TROUGH_SHARE * hi or within_noise))


def _window(period_days: float) -> float:
    return max(SMOOTHING_DAYS, period_days / 3)


def _noise(counts: np.ndarray, period_days: float) -> np.ndarray:
    """The standard deviation of the root of the level, from the weekly sums around.

    It is a running median absolute deviation of their roots' third differences, and never less
    than Poisson's. Months are too few to tell noise from waves, so they get Poisson's.
    """
    days = max(2 * np.sqrt(np.pi) * _window(period_days), period_days)
    weekly_sd = np.zeros(len(counts))
    if period_days <= 7 and len(counts) > 35:
        roots = np.sqrt(np.convolve(counts, np.ones(7), "valid"))
        third = roots[21:] - 3 * roots[14:-7] + 3 * roots[7:-14] - roots[:-21]
        typical = ndimage.median_filter(np.abs(third), size=min(85, len(third)), mode="reflect")
        weekly_sd = np.pad(typical, (13, 14), mode="edge") / (0.6745 * np.sqrt(20))
    return np.asarray(np.maximum(weekly_sd, 0.5) / np.sqrt(days))
