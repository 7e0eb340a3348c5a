r"""Nowcasting by the chain ladder, with intervals from its own past errors.

A *release* is the series as it was published on one day. :math:`C_{k,d}` is what release
:math:`k` showed for the period :math:`d` periods before its newest. By the next release such a
count has grown, on average, by

.. math:: g_d = \sum_k w_k (C_{k+1,d+1} - C_{k,d}) \Big/ \sum_k w_k C_{k,d},

where the weight :math:`w_k` halves every `HALF_LIFE` releases. So the share that is known after
a delay :math:`d` is :math:`p_d = \prod_{j \ge d} 1 / (1 + g_j)`, and a count :math:`x` will end
near :math:`x / p_d`. Arrays run over releases, oldest first, and then over delays.
"""

from dataclasses import dataclass

import numpy as np

from epibook.errors import UnsupportedError

HALF_LIFE = 26
"""Releases after which a revision, or a past error, has half its weight."""
PAST_NOWCASTS = 90
"""How many earlier releases are nowcast again, to learn the size of the errors."""
WINSOR = 3
"""A revision counts for at most this many usual deviations from the median at its delay."""
WEEKDAY_RELEASES = 21
"""Daily releases that must be seen before their weekdays are told apart."""
LEVEL_CV = 0.3
"""How far a period's expected count may lie from the one before. It matters for small counts."""
PRIOR_ERROR, LEAST_ERROR, PRIOR_WEIGHT = 0.3, 0.005, 2
"""The relative error that is assumed at first: a share of the revisions to come, plus a little,
and how many past errors that is worth."""
TAILS = 4
"""The degrees of freedom of the errors' Student t distribution, whose mean absolute value is 1."""
LARGEST_ERROR = 8
"""In scales. No past error counts for more, and no draw goes further."""
LEAST_SHARE = 0.1
"""If less than this seems known of all the periods together, the ladder is not to be trusted."""
LARGEST_TAIL = 0.25
"""A bound on the mean share that is added for delays longer than any that was seen."""
DRAWS = 4000


@dataclass(frozen=True, eq=False)
class Triangle:
    """The cumulative reporting triangle, with NaN where a release lacks a period.

    ``reported[k, d]`` is release ``k``'s value of the period numbered ``newest[k] - d``. A value
    at the last delay is final. Releases are usually ``stride`` periods apart, and a missed one has
    no row. ``cycle`` is 7 if they come daily, so that weekdays matter. Rates are not ``counts``.
    """

    reported: np.ndarray
    newest: np.ndarray
    stride: int = 1
    cycle: int = 1
    counts: bool = True

    @property
    def consecutive(self) -> np.ndarray:
        """For each release but the first, whether it followed the one before at the usual gap."""
        return np.asarray(np.abs(np.diff(self.newest) - self.stride) < self.stride / 2)

    @property
    def unit(self) -> float:
        """What is added to a divisor that may be zero: one event, or a tenth of a usual rate."""
        positive = self.reported[self.reported > 0]
        return 1.0 if self.counts or not positive.size else float(np.median(positive)) / 10

    @property
    def weights(self) -> np.ndarray:
        """Each release's weight, as a column. The newest has 1."""
        age = (self.newest[-1] - self.newest) / self.stride
        return np.asarray(0.5 ** (age / HALF_LIFE))[:, None]

    def revisions(self) -> tuple[np.ndarray, np.ndarray]:
        """Each value before and after the next release, or NaN if that release was missed."""
        width = self.reported.shape[1]
        delay = np.arange(width) + np.diff(self.newest)[:, None]
        before = self.reported[:-1]
        after = np.take_along_axis(self.reported[1:], delay.clip(max=width - 1), axis=1)
        seen = self.consecutive[:, None] & (delay < width) & ~np.isnan(before + after)
        return np.where(seen, before, np.nan), np.where(seen, after, np.nan)


@dataclass(frozen=True, eq=False)
class Completion:
    """The newest release, completed. Both arrays run over its delays."""

    share: np.ndarray
    """:math:`p_d`, the share of the final value that is known. Above 1, it tends to fall."""
    paths: np.ndarray
    """Joint draws of the final values, a row each. A period that the release lacks is NaN."""


@dataclass(frozen=True, eq=False)
class _Nowcasts:
    """The point nowcasts that the last releases allowed, each from the releases up to it."""

    newest: np.ndarray
    known: np.ndarray
    share: np.ndarray
    share_variance: np.ndarray  # Of its logarithm.
    to_come: np.ndarray
    shape: np.ndarray  # Of the gamma distribution of the expected count.

    @property
    def final(self) -> np.ndarray:
        return np.asarray(self.known + self.to_come)

    def hindsight(self) -> np.ndarray:
        """For each nowcast, the latest estimate of its period."""
        period = self.newest[:, None] - np.arange(self.known.shape[1])
        period -= period.min()
        latest = np.full(period.max() + 1, np.nan)
        for periods, values in zip(period, self.final, strict=True):
            latest[periods] = np.where(np.isnan(values), latest[periods], values)
        return np.asarray(latest[period])


def complete(triangle: Triangle, *, draws: int = DRAWS, seed: int = 1) -> Completion:
    r"""Draw the final values of the newest release's periods.

    What is still to come of a count is negative binomial, with mean :math:`\lambda (1 - p_d)`,
    where :math:`\lambda` is the period's expected count. The total is then multiplied by
    :math:`1 + s_d t`, where :math:`t` is Student's, and shared in part by all periods. The scale
    :math:`s_d` is fitted to the errors of earlier nowcasts. No value falls further than one has.

    Examples
    --------
    Each week starts at half of its final count:

    >>> triangle = Triangle(np.tile([5000.0, 10000.0], (30, 1)), np.arange(30))
    >>> complete(triangle).share.round(3)
    array([0.5, 1. ])
    """
    nowcasts, unit = _point_nowcasts(triangle), triangle.unit
    known, to_come, shape = nowcasts.known[-1], nowcasts.to_come[-1], nowcasts.shape[-1]
    if np.nansum(known + unit) < LEAST_SHARE * np.nansum(known + to_come):
        raise UnsupportedError(
            f"The revisions so far imply that under {LEAST_SHARE:.0%} of the recent total has been "
            "reported. That is usual while a backlog is cleared or reporting starts up, and allows "
            "no nowcast. Try again after a few more releases."
        )
    scale, correlation = _error_model(triangle, nowcasts)
    rng, size = np.random.default_rng(seed), (draws, len(known))
    shared, own = rng.standard_normal((draws, 1)), rng.standard_normal(size)
    normal = np.sqrt(correlation) * shared + np.sqrt(1 - correlation) * own
    student = normal / np.sqrt(rng.chisquare(TAILS, (draws, 1)) / TAILS)
    error = scale * student.clip(-LARGEST_ERROR, LARGEST_ERROR)
    if triangle.counts:
        error += np.sqrt(nowcasts.share_variance[-1]) * rng.standard_normal((draws, 1))
        mean = np.abs(np.nan_to_num(to_come)) * rng.gamma(shape, 1 / shape, size)
        to_come = np.sign(to_come) * rng.poisson(mean)
    paths = (known + to_come + unit) * (1 + error) - unit

    kept = np.fmin.reduce((nowcasts.hindsight() + unit) / (nowcasts.known + unit), initial=1)
    paths = np.maximum(paths, known * np.minimum.accumulate(kept[::-1])[::-1])
    paths = np.where(scale > 0, paths, known)
    return Completion(nowcasts.share[-1], np.round(paths) if triangle.counts else paths)


def with_tail(paths: np.ndarray, triangle: Triangle, seed: int = 1) -> np.ndarray:
    """Allow for reports after the longest delay that was seen, which no release can show.

    All periods grow by one further share. It is exponentially distributed, and its mean is how
    much values have lately grown over the last quarter of the delays.
    """
    before, after = triangle.revisions()
    known, added = (np.nansum(triangle.weights[1:] * x, axis=0) for x in (before, after - before))
    seen = np.flatnonzero(known > 0)
    last = seen[len(seen) * 3 // 4 :]
    mean = np.clip(np.sum(added[last] / known[last]) / triangle.stride, 0, LARGEST_TAIL)
    grown = paths * (1 + np.random.default_rng([seed, 1]).exponential(mean, (len(paths), 1)))
    return np.asarray(np.round(grown) if triangle.counts else grown)


def _point_nowcasts(triangle: Triangle) -> _Nowcasts:
    """The chain ladder of each of the last releases, but for the first, which has no revision."""
    growth, variance = (each[-PAST_NOWCASTS:] for each in _growth(triangle))
    newest, known = triangle.newest[-len(growth) :], triangle.reported[-len(growth) :]
    today = np.arange(len(newest)), newest % triangle.cycle
    share = np.exp(-_chain(np.log1p(growth), triangle.stride)[today])
    to_come, shape = known * (1 / share - 1), np.ones_like(known)
    if triangle.counts:
        level, shape = _expected_counts(known, share)
        to_come = np.where((share < 1) & ~np.isnan(known), level * (1 - share), to_come)
    share_variance = _chain(variance, triangle.stride)[today] * triangle.counts
    return _Nowcasts(newest, known, share, share_variance, to_come, shape)


def _growth(triangle: Triangle) -> tuple[np.ndarray, np.ndarray]:
    """:math:`g`, and the variance that chance gives :math:`\\log(1 + g)`, by release, weekday and
    delay. A weekday's own growth is shrunk towards that of its delay times a weekday factor.
    """
    before, after = triangle.revisions()
    weekday, unit = triangle.newest[:-1] % triangle.cycle, triangle.unit
    for day in np.unique(weekday):
        after[weekday == day] = _winsorise(before[weekday == day], after[weekday == day], triangle)
    terms = np.nan_to_num(np.stack([before, after - before, np.abs(after - before)]))
    sums = np.zeros((3, len(before), triangle.cycle, before.shape[1]))
    for k, day in enumerate(weekday):
        # Daily reporting changes fast while it is new, so its first days are soon forgotten.
        half_life = min(max(k / 4, 2), HALF_LIFE) if triangle.cycle > 1 else HALF_LIFE
        sums[:, k] = sums[:, k - 1] * 0.5 ** (1 / half_life) if k else 0
        sums[:, k, day] += terms[:, k]
    known, added, moved = sums
    all_known, all_added, all_moved = sums.sum(axis=2, keepdims=True)
    all_known += unit
    growth = np.broadcast_to(all_added / all_known, known.shape).copy()
    variance = np.broadcast_to(all_moved / all_known / (all_known + all_added), known.shape)
    if triangle.cycle > 1:
        usual = (known * all_moved / all_known).sum(axis=2, keepdims=True)
        pooled = growth * (moved.sum(axis=2, keepdims=True) + 10 * unit) / (usual + 10 * unit)
        credibility = all_known / triangle.cycle / 2 + 10 * unit / (np.abs(pooled) + 1e-9)
        own = (added + credibility * pooled) / (known + credibility)
        growth[WEEKDAY_RELEASES:] = own[WEEKDAY_RELEASES:]
    return growth.clip(-0.9), variance


def _winsorise(before: np.ndarray, after: np.ndarray, triangle: Triangle) -> np.ndarray:
    """Rein in the odd revisions at each delay, such as a holiday's or a corrected slip.

    The usual deviation is the upper quartile of their ratios' deviations, plus Poisson noise.
    """
    base = before + triangle.unit
    ratio = (after + triangle.unit) / base
    median = _quantile(ratio, 0.5)
    usual = median * base - triangle.unit
    chance = np.sqrt(np.abs(usual - before) + 1) * triangle.counts
    limit = WINSOR * (_quantile(np.abs(ratio - median), 0.75) * base + chance)
    return np.asarray(after.clip(usual - limit, usual + limit))


def _quantile(values: np.ndarray, level: float) -> np.ndarray:
    """Each column's next higher quantile, without its NaN. NumPy's own loops over columns."""
    rank = np.ceil(level * (np.sum(~np.isnan(values), axis=0) - 1)).astype(int)
    return np.asarray(np.sort(values, axis=0)[rank, np.arange(values.shape[1])])


def _chain(steps: np.ndarray, stride: int) -> np.ndarray:
    """Add to each step all that follow it, each a release later: on the next weekday, and at a
    longer delay. Those are the last two axes.
    """
    total = steps.copy()
    for delay in reversed(range(total.shape[-1] - stride)):
        total[..., delay] += np.roll(total[..., delay + stride], -1, axis=-1)
    return total


def _expected_counts(known: np.ndarray, share: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The mean and shape of each period's expected count, by a gamma-Poisson filter.

    The period before is the prior, and is worth at most ``1 / LEVEL_CV**2`` events. So a large
    count speaks for itself, while a zero that is barely reported leans on its neighbour.
    """
    events, exposure = np.nan_to_num(known), np.where(np.isnan(known), 0, share)
    level, shape = np.empty_like(known), np.empty_like(known)
    a, b = np.full(len(known), 0.5), np.zeros(len(known))
    for delay in reversed(range(known.shape[1])):
        a, b = a + events[:, delay], b + exposure[:, delay]
        level[:, delay], shape[:, delay] = a / np.maximum(b, 1e-9), a
        discount = 1 / (1 + a * LEVEL_CV**2)
        a, b = np.maximum(a * discount, 0.5), b * discount
    return level, shape


def _error_model(triangle: Triangle, past: _Nowcasts) -> tuple[np.ndarray, float]:
    """The scale of the relative errors at each delay, beyond chance, and their correlation.

    A past error is judged by today's estimate, so only part of it has shown: as much as of the
    revisions that usually follow. The scale makes the standardised errors' mean size 1.
    """
    before, after = triangle.revisions()
    unit, width = triangle.unit, before.shape[1]
    change = np.abs(after - before) / (np.maximum(before, after) + unit)
    weight = triangle.weights[1:] * ~np.isnan(change)
    usual = np.nansum(weight * change, axis=0) / np.maximum(weight.sum(axis=0), 1e-9)
    if not usual.any():
        return np.zeros(width), 0.0
    outstanding = _chain(usual[None], triangle.stride)[0]
    delay_now = np.arange(width) + (past.newest[-1] - past.newest)[:, None]
    unseen = outstanding[delay_now.clip(max=width - 1)] / np.maximum(outstanding, 1e-12)
    shown = np.where(delay_now > np.arange(width), 1 - unseen.clip(max=1), 0)

    error = (past.hindsight() - past.final) / (past.final + unit)
    weight = triangle.weights[-len(error) :] * shown * ~np.isnan(error)
    error = np.nan_to_num(error) / np.sqrt(np.maximum(shown, 1e-3))
    counting = (np.abs(past.to_come) + past.to_come**2 / past.shape) / (past.final + unit) ** 2
    # The square of a normal error's mean size is 2 / π of its variance.
    chance = 2 / np.pi * np.nan_to_num(counting + past.share_variance) * triangle.counts
    prior = PRIOR_ERROR * outstanding + LEAST_ERROR

    low, high = np.full(width, 1e-5), np.ones(width)
    for _ in range(14):  # Bisection, for all delays at once.
        scale = np.sqrt(low * high)
        size = np.sqrt(chance + scale**2)
        standard = (error / size).clip(-LARGEST_ERROR, LARGEST_ERROR)
        excess = (weight * (np.abs(standard) - 1)).sum(axis=0) + PRIOR_WEIGHT * (prior / scale - 1)
        low, high = np.where(excess > 0, scale, low), np.where(excess > 0, high, scale)
    return scale, _correlation(standard, scale / size, weight)


def _correlation(errors: np.ndarray, loading: np.ndarray, weight: np.ndarray) -> float:
    """The correlation of the errors of periods up to three apart, shrunk towards a half.

    ``loading`` is the share of each standardised error that is not chance, and can be shared.
    """
    products, squares = PRIOR_WEIGHT / 2, float(PRIOR_WEIGHT)
    for lag in (1, 2, 3):
        one, other = np.s_[:, lag:], np.s_[:, :-lag]
        both = loading[one] * loading[other]
        pair = np.sqrt(weight[one] * weight[other]) * both
        products += np.sum(pair * errors[one] * errors[other])
        squares += np.sum(pair * both * (errors[one] ** 2 + errors[other] ** 2) / 2)
    return float(np.clip(products / squares, 0, 1))
