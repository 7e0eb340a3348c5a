"""Six baselines behind one interface: reference months in, expected deaths and an interval out."""

from collections.abc import Callable, Iterable
from dataclasses import astuple, dataclass
from typing import Protocol

import numpy as np
import pandas as pd

from epibook.models.excess import damped_trend, paper
from epibook.stats.intervals import Estimate, t_interval


class Expectation(Protocol):
    """A fitted baseline."""

    def expected(self, months: pd.PeriodIndex) -> pd.Series:
        """Expected deaths in each of these months."""

    def total(self, months: pd.PeriodIndex) -> Estimate:
        """Expected deaths in all of them together, with a 95% prediction interval."""


@dataclass(frozen=True, eq=False)
class Mean:
    """Each calendar month's mean rate, with no trend. ``rates`` has years down, months across."""

    rates: pd.DataFrame

    def expected(self, months: pd.PeriodIndex) -> pd.Series:
        """Expected deaths in these months."""
        return paper.Baseline(self.rates, 0).expected(months)

    def total(self, months: pd.PeriodIndex) -> Estimate:
        """Their total, with a t interval from the same months of the reference years."""
        days = np.bincount(months.month - 1, months.days_in_month, 12)
        totals, n = self.rates.to_numpy() @ days, len(self.rates)
        variance = max(totals.var(ddof=1), totals.mean()) * (1 + 1 / n)
        return t_interval(totals.mean(), np.sqrt(variance), n - 1)


@dataclass(frozen=True, eq=False)
class KarlinskyKobak:
    """Monthly totals regressed on month effects and the year, with independent errors.

    That is their own assumption, kept so that it can be tested. ``totals`` has years down.
    """

    totals: pd.DataFrame

    def expected(self, months: pd.PeriodIndex) -> pd.Series:
        """Expected deaths in these months."""
        season, slope, _ = self._fit()
        deaths = season[months.month - 1] + slope * self._offsets(months.year)
        return pd.Series(deaths, months, name="expected")

    def sd(self, months: pd.PeriodIndex) -> float:
        """The standard deviation of total deaths about the baseline."""
        known, repeats = self._offsets(self.totals.index), np.bincount(months.month)
        line = repeats @ repeats / len(known)
        line += self._offsets(months.year).sum() ** 2 / (12 * known @ known)
        return float(np.sqrt(self._fit()[2] * (len(months) + line)))

    def total(self, months: pd.PeriodIndex) -> Estimate:
        """Expected deaths in all these months, with a normal 95% prediction interval."""
        return t_interval(self.expected(months).sum(), self.sd(months), np.inf)

    def _offsets(self, years: pd.Index) -> np.ndarray:
        return np.asarray(years.to_numpy() - self.totals.index.to_numpy().mean())

    def _fit(self) -> tuple[np.ndarray, float, float]:
        totals, offsets = self.totals.to_numpy(), self._offsets(self.totals.index)
        season, slope = totals.mean(axis=0), offsets @ totals.mean(axis=1) / (offsets @ offsets)
        squares = ((totals - season - slope * offsets[:, None]) ** 2).sum()
        return season, slope, squares / (totals.size - 13)


@dataclass(frozen=True, eq=False)
class NegativeBinomial:
    """A log-linear trend and a smooth season, fitted to negative-binomial counts, as WHO does.

    Three harmonics stand for WHO's cyclic spline. Months are not taken as independent: the interval
    is that of the paper's ``line`` through the same years, in proportion.
    """

    coefficients: np.ndarray
    dispersion: float
    line: paper.Baseline

    def expected(self, months: pd.PeriodIndex) -> pd.Series:
        """Expected deaths in these months."""
        rates = np.exp(_design(months, self.line.years[-1]) @ self.coefficients)
        return pd.Series(rates * months.days_in_month.to_numpy(), months, name="expected")

    def total(self, months: pd.PeriodIndex) -> Estimate:
        """Expected deaths in all these months, with the relative interval of the paper's line."""
        total, line = float(self.expected(months).sum()), self.line.total(months)
        return Estimate(total, total * line.lo / line.value, total * line.hi / line.value)


@dataclass(frozen=True, eq=False)
class Ensemble:
    """The mean of several baselines, and of their bounds."""

    members: tuple[Expectation, ...]

    def expected(self, months: pd.PeriodIndex) -> pd.Series:
        """Expected deaths in these months."""
        each = [member.expected(months) for member in self.members]
        return pd.Series(np.mean(each, axis=0), months, name="expected")

    def total(self, months: pd.PeriodIndex) -> Estimate:
        """Expected deaths in all these months, with the mean of the members' bounds."""
        each = [astuple(member.total(months)) for member in self.members]
        return Estimate(*map(float, np.mean(each, axis=0)))


def mean(deaths: pd.Series) -> Mean:
    """Fit the no-trend baseline: each calendar month's mean rate over the whole years given."""
    return Mean(line(deaths).reference)


def line(deaths: pd.Series) -> paper.Baseline:
    """Fit the paper's linear baseline to the whole years among these months."""
    return paper.trend_baseline(deaths, set(deaths.index.year))


def regression(deaths: pd.Series) -> KarlinskyKobak:
    """Fit Karlinsky and Kobak's regression to the whole years among these months."""
    return KarlinskyKobak(paper.whole_years(deaths, set(deaths.index.year)))


def negative_binomial(deaths: pd.Series) -> NegativeBinomial:
    """Fit a negative-binomial GLM by iteratively reweighted least squares.

    The dispersion is the moment estimate, at which Pearson's statistic equals its degrees of
    freedom.
    """
    straight = line(deaths)
    x, y = _design(deaths.index, straight.years[-1]), deaths.to_numpy(float)
    offset = np.log(deaths.index.days_in_month.to_numpy())
    fitted, dispersion = (y + y.mean()) / 2 + 0.1, 0.01
    for _ in range(25):
        weighted = x.T * fitted / (1 + dispersion * fitted)
        working = np.log(fitted) - offset + y / fitted - 1
        coefficients = np.linalg.solve(weighted @ x, weighted @ working)
        fitted = np.exp((offset + x @ coefficients).clip(min=-20))
        pearson = ((y - fitted) ** 2 / (fitted + dispersion * fitted**2)).sum() / -np.diff(x.shape)
        floor = 1 / fitted.mean()
        dispersion = max((dispersion + floor) * pearson[0] - floor, 0)
    return NegativeBinomial(coefficients, dispersion, straight)


def ensemble(deaths: pd.Series) -> Ensemble:
    """Every baseline but Karlinsky and Kobak's, whose line is the paper's over again."""
    return Ensemble(tuple(fit(deaths) for fit in (mean, line, negative_binomial, damped_trend.fit)))


BEST = "Damped trend"
PAPER = "The paper's"
KARLINSKY_KOBAK = "Karlinsky and Kobak"

BASELINES: dict[str, Callable[[pd.Series], Expectation]] = {
    "Mean of past years": mean,
    PAPER: line,
    KARLINSKY_KOBAK: regression,
    "Negative binomial": negative_binomial,
    BEST: damped_trend.fit,
    "Ensemble": ensemble,
}
"""Each takes the deaths of the reference months, and nothing else."""


def karlinsky_kobak(
    deaths: pd.Series, months: pd.PeriodIndex, reference_years: Iterable[int]
) -> tuple[float, float]:
    """Excess deaths and their standard deviation, by Karlinsky and Kobak (2021)."""
    baseline = KarlinskyKobak(paper.whole_years(deaths, reference_years))
    return float((deaths[months] - baseline.expected(months)).sum()), baseline.sd(months)


def _design(months: pd.PeriodIndex, year: int) -> np.ndarray:
    time = months.asi8 / 12 + 1970 - year
    angles = 2 * np.pi * np.outer(time, [1, 2, 3])
    return np.column_stack([np.ones(len(time)), time, np.cos(angles), np.sin(angles)])
