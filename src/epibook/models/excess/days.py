"""The damped trend day by day, for events that do not keep to calendar months."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.interpolate import CubicSpline

from epibook.models.excess.damped_trend import Damped
from epibook.stats.intervals import Estimate

_SPELL_DAYS = 5.0
"""How long a swing within a month lasts: about a spell of weather."""
_WEEKDAY_CHI_SQUARE = 22.5
"""Seven weekdays differ by more than this by chance 1 time in 1,000."""


@dataclass(frozen=True, eq=False)
class Daily:
    """``expected`` is deaths on each day of an unbroken run of months.

    ``weekly`` is, for each calendar month, the variance in logs of a week about its month.
    """

    monthly: Damped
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
        short = _spell(days.clip(min=1)) - _spell(months.days_in_month.to_numpy())
        variance = self.weekly[months.month - 1] * short / (_spell(7) - _spell(30.4))
        extra = (amounts**2 * variance).sum(axis=1) / amounts.sum(axis=1) ** 2
        used = amounts.any(axis=0)
        return self.monthly.totals(months[used], amounts[:, used], extra)


def spread(monthly: Damped, reference: pd.Series, span: pd.PeriodIndex) -> Daily:
    """Share each month among its days, along a smooth curve and by any habit of the weekdays.

    ``reference`` is deaths by day in the months that were fitted, and ``span`` the months wanted.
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
    seen, due = np.bincount(weekday[at], deaths, 7), np.bincount(weekday[at], curve[at], 7)
    due *= seen.sum() / due.sum()
    if ((seen - due) ** 2 / due).sum() > _WEEKDAY_CHI_SQUARE:
        curve *= ((seen + 1) / (due + 1))[weekday]
    curve *= (totals / np.bincount(month, curve))[month]
    weekly = _weekly_variance(deaths, curve[at], at, month[at], reference.index.month.to_numpy())
    return Daily(monthly, pd.Series(curve, days, name="expected"), weekly)


def _weekly_variance(
    deaths: np.ndarray, curve: np.ndarray, day: np.ndarray, month: np.ndarray, calendar: np.ndarray
) -> np.ndarray:
    """How far weeks strayed from their months beyond Poisson noise, pooled over three months."""
    level = np.bincount(month, deaths)[month] / np.bincount(month, curve)[month]
    week = (day - day[0]) // 7
    seen, due = np.bincount(week, deaths), np.bincount(week, curve * level)
    whole = (np.bincount(week) == 7) & (due > 0)
    squares = (seen[whole] / due[whole] - 1) ** 2 - (1 - 7 / 30.4) / due[whole]
    of_year = calendar[np.searchsorted(week, np.flatnonzero(whole))]
    near = (np.arange(1, 13)[:, None] - of_year + 1) % 12 <= 2
    return np.asarray((near @ squares / near.sum(axis=1).clip(min=1)).clip(min=0))


def _spell(days: np.ndarray | float) -> np.ndarray:
    """The variance of the mean, over so many days, of a swing whose variance is 1."""
    x = np.asarray(days) / _SPELL_DAYS
    return np.asarray(2 * (x + np.expm1(-x)) / x**2)
