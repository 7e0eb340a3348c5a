"""Deaths beyond the expected, by the three methods of Ivanov and Brovchenko (2022).

Deaths come as a series indexed by calendar month. A month that is not known is absent.
"""

from calendar import monthrange
from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from epibook.errors import UnsupportedError
from epibook.stats.intervals import Estimate, t_interval
from epibook.stats.peaks import split_at_troughs

MIN_REFERENCE_YEARS = 3
"""Two years fix a line and leave nothing from which to judge its error."""


@dataclass(frozen=True)
class ObservedExpected:
    """A period's observed deaths, taken as exact, and a baseline's prediction of them."""

    deaths: float
    expected: Estimate

    @property
    def excess(self) -> Estimate:
        """Deaths less expected deaths."""
        return self.per(1)

    def per(self, units: float) -> Estimate:
        """The excess divided by a denominator, such as confirmed deaths or 100,000s of people."""
        value, lo, hi = ((self.deaths - x) / units for x in astuple(self.expected))
        return Estimate(value, hi, lo)


@dataclass(frozen=True, eq=False)
class Baseline:
    r"""Expected deaths, :math:`T_{Y,M} = n_{Y,M} (\bar r_M + k (Y - \bar Y))`.

    ``reference`` holds deaths per day, with the reference years down and the months across.
    ``slope`` is :math:`k`, the yearly change in deaths per day.
    """

    reference: pd.DataFrame
    slope: float

    @property
    def years(self) -> list[int]:
        """The reference years."""
        return [int(year) for year in self.reference.index]

    def expected(self, months: pd.PeriodIndex) -> pd.Series:
        """Expected deaths in these months."""
        season = self.reference.to_numpy().mean(axis=0)[months.month - 1]
        per_day = season + self.slope * (months.year.to_numpy() - np.mean(self.years))
        if (per_day <= 0).any():
            raise UnsupportedError(
                f"The trend of the reference years expects no deaths in {months[per_day <= 0][0]}, "
                "so it cannot be carried that far. Choose a period nearer to those years."
            )
        return pd.Series(per_day * months.days_in_month.to_numpy(), months, name="expected")

    def sd(self, months: pd.PeriodIndex) -> float:
        """The standard deviation of total deaths about the baseline, if nothing unusual happens.

        A year's level strays from the line as the reference years did, and never by less than a
        Poisson count would. The line is itself uncertain. Part of a year also strays from that
        year's level, as the same months did in the reference years.
        """
        years, n = np.array(self.years), len(self.years)
        offsets = years - years.mean()
        level = _annual_rates(self.reference)
        scatter = level - level.mean() - self.slope * offsets
        level_variance = max(scatter @ scatter / (n - 2), level.mean() / 365)

        spanned, row = np.unique(months.year, return_inverse=True)
        days = np.zeros((len(spanned), 12))
        days[row, months.month - 1] = months.days_in_month
        exposure = days.sum(axis=1)
        lever = exposure @ (spanned - years.mean())
        line = exposure.sum() ** 2 / n + lever**2 / (offsets @ offsets)
        within_year = (self.reference.to_numpy() - level[:, None]) @ days.T
        variance = level_variance * (exposure @ exposure + line)
        variance += within_year.var(axis=0, ddof=1).sum() * (1 + 1 / n)
        return float(np.sqrt(max(variance, self.expected(months).sum())))

    def total(self, months: pd.PeriodIndex) -> Estimate:
        """Expected deaths in all these months together, with a 95% prediction interval."""
        return t_interval(self.expected(months).sum(), self.sd(months), len(self.years) - 2)


def trend_baseline(deaths: pd.Series, reference_years: Iterable[int]) -> Baseline:
    """Fit the paper's baseline: each month's mean rate, and a least-squares line through the years.

    Parameters
    ----------
    deaths
        Deaths by month, with a PeriodIndex.
    reference_years
        The years to fit. Those that lack a month are left out, and three must remain.

    Examples
    --------
    >>> months = pd.period_range("2015-01", "2019-12", freq="M")
    >>> deaths = pd.Series((100 + 2 * (months.year - 2015)) * months.days_in_month, months)
    >>> round(trend_baseline(deaths, range(2015, 2020)).slope, 6)
    2.0
    """
    rates = whole_years(deaths / deaths.index.days_in_month, reference_years)
    years = rates.index.to_numpy()
    return Baseline(rates, float(np.polyfit(years - years.mean(), _annual_rates(rates), 1)[0]))


def balance(deaths: pd.Series, baseline: Baseline) -> Estimate:
    r"""Method I, :math:`\sum (D - T)`. The interval is ours: the paper derives none."""
    return ObservedExpected(float(deaths.sum()), baseline.total(deaths.index)).excess


def positive(deaths: pd.Series, baseline: Baseline) -> float:
    r"""Method II, :math:`\sum \max(D - T, 0)`, month by month."""
    return float((deaths - baseline.expected(deaths.index)).clip(lower=0).sum())


def undercount_ratios(
    over_trend: ArrayLike, confirmed: ArrayLike, peaks: Sequence[Sequence[int]]
) -> np.ndarray:
    r"""Method III's :math:`\lambda` for each period. Its estimate is :math:`\sum \lambda C`.

    Each peak is a run of positions, in which :math:`\lambda = \sum (D - T) / \sum C`. Between two
    peaks it is the mean of theirs, and before the first or after the last it is the nearest.
    """
    over, counted = np.asarray(over_trend, float), np.asarray(confirmed, float)
    if not peaks:
        raise UnsupportedError("No wave of confirmed deaths is large enough to measure it in.")
    ratios = pd.Series(np.nan, range(len(over)))
    for peak in map(list, peaks):
        if counted[peak].sum() <= 0:
            raise UnsupportedError("A peak has no confirmed deaths to divide by.")
        if over[peak].sum() <= 0:
            raise UnsupportedError("Deaths were not above the baseline at the peak of every wave.")
        ratios[peak] = over[peak].sum() / counted[peak].sum()
    return np.asarray(pd.concat([ratios.ffill(), ratios.bfill()], axis=1).mean(axis=1))


def find_peaks(confirmed: ArrayLike, min_deaths: float = 50) -> list[list[int]]:
    """The peak months of each wave: those around its maximum that have at least half its deaths.

    A maximum under a fifth of the highest, or under ``min_deaths``, is too small to give a ratio.
    """
    counts = np.maximum(np.asarray(confirmed, float), 0)
    peaks = []
    for piece in split_at_troughs(counts):
        wave = counts[piece]
        top = int(wave.argmax())
        if wave[top] < max(min_deaths, counts.max() / 5):
            continue
        low = np.flatnonzero(wave < wave[top] / 2)
        first = low[low < top].max(initial=0 if piece.start else -1) + 1  # Never the trough.
        stop = low[low > top].min(initial=len(wave))
        peaks.append(list(range(piece.start + first, piece.start + stop)))
    return peaks


def whole_years(monthly: pd.Series, years: Iterable[int]) -> pd.DataFrame:
    """A table with a row for each of these years that is complete, and a column for each month."""
    wanted = sorted(years)
    cells = {(month.year, month.month): deaths for month, deaths in monthly.items()}
    rows = [[cells.get((year, month), np.nan) for month in range(1, 13)] for year in wanted]
    table = pd.DataFrame(rows, wanted, range(1, 13), dtype=float).dropna()
    if len(table) < MIN_REFERENCE_YEARS:
        have = ", ".join(map(str, table.index)) or "none"
        raise UnsupportedError(
            f"Too few reference years: a trend and its error need {MIN_REFERENCE_YEARS} complete "
            f"years, and of those asked for the data have {have}. Choose other years with "
            "reference_start, reference_end and exclude, if the data reach them."
        )
    return table.rename_axis(index="year", columns="month")


def _annual_rates(rates: pd.DataFrame) -> np.ndarray:
    """Each year's deaths over its days."""
    days = [[monthrange(year, month)[1] for month in rates.columns] for year in rates.index]
    return np.asarray(np.average(rates.to_numpy(), axis=1, weights=days))
