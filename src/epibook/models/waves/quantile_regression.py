"""Forecast a wave by quantile regression on past waves, with small neural networks.

No curve is assumed. The predictors are the last half year's weekly counts, and those of a series
that leads them, as cases lead deaths. The networks see no place, no date, and nothing of where a
peak turned out to be. The back-test's tables call this method "Precedent".
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from epibook.stats.network import LEVELS, Network

WEEKS = 26
FRACTIONS = np.array([1 / 8, 1 / 4, 1 / 2, 1])
"""The points on the way to the horizon at which the running total is forecast."""
LONGEST_DAYS = 365
"""The longest horizon in training. A wave is taken to be over by then."""

_BLOCKS = np.array([0, 1, 2, 3, 4, 5, 6, 8, 10, 13, 18])


@dataclass(frozen=True, eq=False)
class Histories:
    """The weekly counts before each of several forecast origins: a row each, latest week first.

    ``lead`` is all zeros where there is no leading series. ``monthly`` marks weeks that were cut
    out of months, and ``deaths`` tells deaths from cases.
    """

    weeks: np.ndarray
    lead: np.ndarray
    monthly: np.ndarray
    deaths: np.ndarray

    @property
    def level(self) -> np.ndarray:
        """1 + a weighted mean of the last three weeks. Outcomes are scaled by it."""
        return _level(self.weeks)

    def features(self) -> np.ndarray:
        """The networks' inputs."""
        led = self.lead[:, :3].sum(axis=1) > 0
        ratio = np.clip(np.log(_level(self.lead) / self.level), 0, 8) - 4
        lead = np.column_stack([_shape(self.lead), ratio]) * led[:, None]
        size = np.minimum(np.log(self.level), 9)
        flags = [size, self.level**-0.5, led, self.monthly, self.deaths]
        return np.column_stack([_shape(self.weeks), lead, *flags])

    def total_features(self, days: np.ndarray, new_waves: np.ndarray) -> np.ndarray:
        """`features`, with the days ahead and whether a new wave may start within them."""
        return np.column_stack([self.features(), np.log(days), np.sqrt(days), new_waves])


@dataclass(frozen=True, eq=False)
class Course:
    """Quantiles, by origin and level, of the rest of a wave whose end is not given."""

    remaining: np.ndarray
    highest_rate: np.ndarray
    """The highest count a day from now on."""
    days_to_highest: np.ndarray
    days_to_end: np.ndarray


@dataclass(frozen=True, eq=False)
class QuantileNetworks:
    """Trained networks: of the ``total`` by a given day, and of the wave's remaining ``course``.

    The quantiles of several networks are averaged on the log scale.
    """

    total: Sequence[Network]
    course: Sequence[Network]

    def remaining(self, past: Histories, days: np.ndarray, new_waves: bool = False) -> np.ndarray:
        """Quantiles of the count to come, by origin, `FRACTIONS` of the ``days``, and level."""
        ahead = np.minimum(days, LONGEST_DAYS)
        features = past.total_features(ahead, np.full(len(days), new_waves))
        logs = np.mean([network.quantiles(features) for network in self.total], axis=0)
        counts = np.maximum(np.exp(logs) * total_scale(past, ahead)[..., None] - 1, 0)
        return np.asarray(np.minimum.accumulate(counts[:, ::-1], axis=1)[:, ::-1])

    def remaining_course(self, past: Histories) -> Course:
        """Quantiles of the count to come, and of the peak, until the wave has died down."""
        features = past.features()
        logs = np.mean([network.quantiles(features) for network in self.course], axis=0)
        values = (np.exp(logs) * course_scale(past)[..., None] - COURSE_SHIFTS[:, None]).clip(0)
        return Course(values[:, 0], values[:, 1] / 7, values[:, 2], values[:, 3])


COURSE_SHIFTS = np.array([1, 1, 7, 7])
"""Added before logs to a course's outcomes: count to come, peak a week, days to peak and to end."""


def total_scale(past: Histories, days: np.ndarray) -> np.ndarray:
    """One more than the count to come, were the recent level to last."""
    return np.asarray(1 + past.level[:, None] * days[:, None] * FRACTIONS / 7)


def course_scale(past: Histories) -> np.ndarray:
    """Typical sizes of the four outcomes in `COURSE_SHIFTS`."""
    ones = np.ones(len(past.level))
    return np.column_stack([6 * past.level, past.level, 14 * ones, 60 * ones])


def weeks_before(daily: np.ndarray, origins: np.ndarray, pace: ArrayLike = 1) -> np.ndarray:
    """The sums of the `WEEKS` weeks before each origin, which is a number of days observed.

    With a ``pace``, a week is that many times as long, which makes a wave look faster.
    """
    edges = origins[:, None] - 7 * np.arange(WEEKS + 1) * np.reshape(pace, (-1, 1))
    return np.asarray(np.maximum(-np.diff(total_by(daily, edges)), 0))


def total_by(daily: np.ndarray, days: np.ndarray) -> np.ndarray:
    """The sum of the first so many days, which need not be whole."""
    return np.asarray(np.interp(days, np.arange(len(daily) + 1), np.append(0, daily.cumsum())))


def chance_above(quantiles: np.ndarray, value: float) -> float:
    """The probability of exceeding a value, interpolated between the outermost quantiles."""
    return float(1 - np.interp(np.log1p(value), np.log1p(quantiles), LEVELS))


def _level(weeks: np.ndarray) -> np.ndarray:
    return np.asarray(weeks[:, :3] @ [0.6, 0.3, 0.1] + 1)


def _shape(weeks: np.ndarray) -> np.ndarray:
    """The past relative to the recent level: in blocks, and by its highest and lowest points."""
    level = _level(weeks)[:, None]
    blocks = np.add.reduceat(weeks, _BLOCKS, axis=1) / np.diff(_BLOCKS, append=WEEKS)
    logs = np.clip(np.log((blocks + 1) / level), -6, 4)
    pairs = (weeks[:, 1:] + weeks[:, :-1]) / 2 + 1
    extremes = np.column_stack([pairs[:, :8].max(axis=1), pairs.max(axis=1), pairs.min(axis=1)])
    recent = np.log(weeks[:, :8] + 1)
    return np.column_stack(
        [
            logs,
            np.clip(np.diff(logs[:, :5]), -1.5, 1.5),
            np.clip(np.log(extremes / level), -6, 4),
            np.log1p(pairs.argmax(axis=1)),
            np.log1p(np.minimum(weeks.sum(axis=1) / pairs.max(axis=1), WEEKS)),
            np.log(np.minimum(np.abs(np.diff(recent, 2)).mean(axis=1), 3) + 0.05),
        ]
    )
