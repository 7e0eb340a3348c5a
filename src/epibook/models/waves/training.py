"""Draw training examples from finished waves, and train the quantile networks on them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from epibook.models.waves import quantile_regression, segmentation
from epibook.models.waves.paper import MIN_DEATHS
from epibook.models.waves.quantile_regression import FRACTIONS, LONGEST_DAYS, WEEKS, Histories
from epibook.models.waves.segmentation import Episode
from epibook.stats import network

ALWAYS_DAYS = 28
"""Up to this horizon, examples count even if a new wave began."""
PACE_SD = 0.15
"""Data augmentation: examples are sped up or slowed down by about this share."""
OVERRUN_SHARE = 0.3
"""The share of horizons that reach into the next wave which are kept, with that wave taken out."""
FADING_DAYS = 20.0
MONTH_DAYS = 30


@dataclass(frozen=True, eq=False)
class Record:
    """A place's counts by day, as ``reported`` and ``repaired``, and any that ``lead`` them."""

    reported: np.ndarray
    repaired: np.ndarray
    lead: np.ndarray
    deaths: bool


class Examples(NamedTuple):
    """Features and outcomes, for the network of totals and for that of a wave's course."""

    total_features: np.ndarray
    total_outcomes: np.ndarray
    course_features: np.ndarray
    course_outcomes: np.ndarray


def draw_examples(record: Record, rng: np.random.Generator, rounds: int) -> list[Examples]:
    """Training examples from random origins, with no regard to where the peak lay.

    People end a wave at different points, so each round draws its own rule for the end.
    """
    level, cuts = segmentation.smooth(record.repaired), segmentation.troughs(record.repaired)
    examples = []
    for _ in range(rounds):
        died_down, deep = rng.uniform(0.03, 0.1), rng.uniform(0.15, 0.35)
        if episodes := segmentation.episodes(level, cuts, died_down, deep):
            examples.append(_round(record, level, episodes, rng))
    return examples


def train(
    examples: Sequence[Examples], rng: np.random.Generator, members: int = 2
) -> quantile_regression.QuantileNetworks:
    """Train ``members`` networks of totals, and one of a wave's course, by the pinball loss."""
    every = Examples(*map(np.concatenate, zip(*examples, strict=True)))
    return quantile_regression.QuantileNetworks(
        [network.train(every.total_features, every.total_outcomes, rng) for _ in range(members)],
        [network.train(every.course_features, every.course_outcomes, rng, (32, 16), 3)],
    )


def _round(
    record: Record, level: np.ndarray, episodes: list[Episode], rng: np.random.Generator
) -> Examples:
    origins, past, pace = _origins(record, episodes[-1].stop, rng)
    size = len(origins)
    stops, ends = (np.array([getattr(e, name) for e in episodes]) for name in ("stop", "end"))
    which = np.searchsorted(stops, origins)
    to_end, to_next = ends[which] + 1 - origins, stops[which] - origins

    def remaining(days: np.ndarray) -> np.ndarray:
        totals = quantile_regression.total_by(record.reported, origins[:, None] + days)
        so_far = quantile_regression.total_by(record.reported, origins)
        return np.asarray(np.maximum(totals - so_far[:, None], 0))

    # People ask for the total at the wave's end, or on some other day.
    new_waves = rng.random(size) < 0.15
    at_end = ~new_waves & (rng.random(size) < 0.5) & (to_end >= 7)
    any_day = rng.uniform(1, np.sqrt(LONGEST_DAYS), size) ** 2
    any_day = np.where(rng.random(size) < 0.5, any_day, rng.uniform(1, 8, size) ** 2)
    days = np.where(at_end, to_end / pace, any_day)
    overrun = ~new_waves & ~at_end & (days > np.maximum(to_next / pace, ALWAYS_DAYS))
    # A day may be picked too late, to be safe. Then the next wave is taken out, and this one fades.
    alone = overrun & (to_end >= 7) & (rng.random(size) < OVERRUN_SHARE)
    spans = (days * pace)[:, None] * FRACTIONS
    fading = np.maximum(spans - to_next[:, None], 0) * alone[:, None]
    tail = level[stops[which] - 1, None] * FADING_DAYS * -np.expm1(-fading / FADING_DAYS)
    outcomes = (1 + remaining(spans - fading) + tail) / quantile_regression.total_scale(past, days)
    usable = alone | (~overrun & (origins + days * pace <= len(level)))
    usable &= days <= LONGEST_DAYS

    left = np.maximum(to_end, 0)
    ahead = [level[day - 1 : day + more] for day, more in zip(origins, left, strict=True)]
    course = np.column_stack(
        [
            remaining(left[:, None]),
            7 * pace * np.array([rest.max() for rest in ahead]),
            np.array([rest.argmax() for rest in ahead]) / pace,
            left / pace,
        ]
    )
    course = (course + quantile_regression.COURSE_SHIFTS) / quantile_regression.course_scale(past)
    return Examples(
        past.total_features(days, new_waves)[usable].astype(np.float32),
        np.log(outcomes)[usable],
        past.features().astype(np.float32),
        np.log(course),
    )


def _origins(
    record: Record, last: int, rng: np.random.Generator
) -> tuple[np.ndarray, Histories, np.ndarray]:
    """Random forecast origins, as numbers of days observed, with each one's history and pace."""
    monthly = rng.random() < 0.1
    days, seen = np.arange(1, last + 1), record.repaired
    if monthly:
        edges = np.arange(-rng.integers(MONTH_DAYS), len(seen) + MONTH_DAYS, MONTH_DAYS)
        months = np.diff(quantile_regression.total_by(seen, edges)) / MONTH_DAYS
        seen = np.repeat(months, MONTH_DAYS)[-edges[0] :]
        days = np.repeat(np.intersect1d(days, edges), 4)
    else:  # A forecast starts from a day with a report, not from one that a later report filled.
        days = days[(record.reported[:last] > 0) | (seen[:last] == 0)]
        days = days[rng.random(len(days)) < 0.3]
    pace = np.exp(rng.normal(0, 0 if monthly else PACE_SD, len(days)))
    weeks = quantile_regression.weeks_before(seen, days, pace)
    # Quiet weeks are many and matter less. Only the past decides which are dropped.
    busy = (weeks[:, 0] + 1) / (weeks[:, :13].max(axis=1) + 1) * np.minimum(weeks[:, 0] / 20, 1)
    keep = (weeks.sum(axis=1) >= MIN_DEATHS / 2) & (rng.random(len(days)) < 0.15 + 2 * busy)
    days, pace, weeks = days[keep], pace[keep], weeks[keep]
    # A user's file may lack the leading series, or begin in the middle of a wave.
    led = (rng.random(len(days)) < 0.65) & (not monthly)
    begun = np.where(rng.random(len(days)) < 0.07, rng.integers(2, 16, len(days)), WEEKS)
    shown = np.arange(WEEKS) < begun[:, None]
    lead = quantile_regression.weeks_before(record.lead, days, pace) * led[:, None]
    flags = np.full(len(days), monthly), np.full(len(days), record.deaths)
    return days, Histories(weeks * shown, lead * shown, *flags), pace
