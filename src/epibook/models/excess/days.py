"""Temporal disaggregation of the damped trend into days, for periods that cut months."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.interpolate import CubicSpline

from epibook.models.excess.damped_trend import DampedTrend
from epibook.stats.intervals import Estimate

_CORRELATION_DAYS = 5.0
"""The correlation time of noise within a month: about that of the weather."""
_WEEKDAY_CHI_SQUARE = 22.5
"""The 99.9% point of chi-square on six degrees of freedom, to test for a day-of-week effect."""


@dataclass(frozen=True, eq=False)
class DailyBaseline:
    """``expected`` is deaths on each day of an unbroken run of months.

    ``weekly`` is, for each calendar month, the variance in logs of a week about its month.
    """

    monthly: DampedTrend
    expected: pd.Series
    weekly: np.ndarray

    def totals(self, windows: Sequence[pd.DatetimeIndex]) -> list[Estimate]:
        """Expected deaths in each set of days, with a 95% prediction interval."""
        first, expected = self.expected.index[0], self.expected.to_numpy()
        column, months = pd.factorize(self.expected.index.to_period("M"))
        amounts, days = np.zeros((2, len(windows), len(months)))
        for row, window in enumerate(windows):
            at = (window.to_numpy() - first.to_numpy()) // np.timedelta64(1, "D")
            amounts[row] = np.bincount(column[at], expected[at], len(months))
            days[row] = np.bincount(column[at], minlength=len(months))
        short = _ou_variance(days.clip(min=1)) - _ou_variance(months.days_in_month.to_numpy())
        variance = self.weekly[months.month - 1] * short / (_ou_variance(7) - _ou_variance(30.4))
        extra = (amounts**2 * variance).sum(axis=1) / amounts.sum(axis=1) ** 2
        used = amounts.any(axis=0)
        return self.monthly.totals(months[used], amounts[:, used], extra)


def disaggregate(monthly: DampedTrend, reference: pd.Series, span: pd.PeriodIndex) -> DailyBaseline:
    """Divide each month's expected deaths among its days, by a cubic spline of the running total.

    A day-of-week effect is added if a chi-square test finds one. ``reference`` is deaths by day in
    the months that were fitted, and ``span`` the months wanted.
    """
    fitted = monthly.deaths.index
    months = pd.period_range(min(span[0], fitted[0]) - 6, max(span[-1], fitted[-1]) + 6)
    totals, lengths = monthly.expected(months).to_numpy(), months.days_in_month.to_numpy()
    days = pd.date_range(months[0].start_time, periods=lengths.sum(), unit="us")
    month = np.repeat(np.arange(len(months)), lengths)
    to_date = CubicSpline(np.r_[0, lengths.cumsum()], np.r_[0, totals.cumsum()])
    curve = np.diff(to_date(np.arange(len(days) + 1))).clip(min=1e-9)

    at, deaths = days.get_indexer(reference.index), reference.to_numpy()
    weekday = days.day_of_week.to_numpy()
    observed, expected = (np.bincount(weekday[at], x, 7) for x in (deaths, curve[at]))
    expected *= observed.sum() / expected.sum()
    if ((observed - expected) ** 2 / expected).sum() > _WEEKDAY_CHI_SQUARE:
        curve *= ((observed + 1) / (expected + 1))[weekday]
    curve *= (totals / np.bincount(month, curve))[month]
    weekly = _weekly_variance(deaths, curve[at], at, month[at], reference.index.month.to_numpy())
    return DailyBaseline(monthly, pd.Series(curve, days, name="expected"), weekly)


def _weekly_variance(
    deaths: np.ndarray, curve: np.ndarray, day: np.ndarray, month: np.ndarray, calendar: np.ndarray
) -> np.ndarray:
    """The extra-Poisson variance of weeks about their month's level, pooled over three months."""
    level = np.bincount(month, deaths)[month] / np.bincount(month, curve)[month]
    week = (day - day[0]) // 7
    observed, expected = np.bincount(week, deaths), np.bincount(week, curve * level)
    whole = (np.bincount(week) == 7) & (expected > 0)
    squares = (observed[whole] / expected[whole] - 1) ** 2 - (1 - 7 / 30.4) / expected[whole]
    of_year = calendar[np.searchsorted(week, np.flatnonzero(whole))]
    near = (np.arange(1, 13)[:, None] - of_year + 1) % 12 <= 2
    return np.asarray((near @ squares / near.sum(axis=1).clip(min=1)).clip(min=0))


def _ou_variance(days: np.ndarray | float) -> np.ndarray:
    """The variance of the mean over so many days of an Ornstein-Uhlenbeck process of variance 1."""
    x = np.asarray(days) / _CORRELATION_DAYS
    return np.asarray(2 * (x + np.expm1(-x)) / x**2)
