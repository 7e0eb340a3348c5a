r"""A Bayesian damped-trend baseline, computed as a Gaussian process.

The log of a month's deaths per day is

.. math:: x_t = \mu + s_{M(t)} + g t + w_t + u_t,

a level, a season, the drift that countries usually have, a persistent departure from that, and a
transient one. :math:`w` is a random walk, plus a slope that is damped towards zero. :math:`u` is
first-order autoregressive noise, from weather and influenza, and is largest in the deadliest
season. All are Gaussian, so the forecast has a closed form. A place's variances of :math:`w` and
:math:`u` are unknown, and the forecast averages over their posterior on a grid.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import special

from epibook.errors import UnsupportedError
from epibook.stats.intervals import Estimate

MIN_MONTHS = 24
MIN_DEATHS = 20
MAX_MONTHS = 360
"""Older months tell nothing of today's level, and the work grows as their cube."""

_REMEDY = "Choose others with reference_start, reference_end and exclude, if the data reach them."
_SLOPE_YEARS = 10.0
"""The damping time of the slope. Five years of data cannot tell, so it is assumed."""
_STEPS = np.arange(-2.0, 5.0)
_TRANSIENT, _PERSISTENT = (steps.ravel() for steps in np.meshgrid(_STEPS, _STEPS))
_LOG_PRIOR = special.log_softmax(-(_TRANSIENT**2 + _PERSISTENT**2) / 2)
_HARMONICS = np.arange(1, 7)
_COSINES = np.cos(2 * np.pi * np.outer(np.arange(12), _HARMONICS) / 12)


@dataclass(frozen=True)
class Prior:
    """The hyperparameters. Sizes are standard deviations of log deaths.

    They are empirical Bayes estimates: they maximise the marginal likelihood of
    `backtest.training_series`, whose years no back-test scores.
    """

    growth: float = 0.0082
    """The drift :math:`g`, a year."""
    slope: float = 0.0105
    """The standard deviation of a place's slope about :math:`g`."""
    walk: float = 0.0102
    """The standard deviation of the random walk's change in one year."""
    transient: float = 0.0421
    """The standard deviation of :math:`u` in an average month."""
    transient_months: float = 1.32
    """The correlation time of :math:`u`."""
    winter: float = 5.29
    """The standard deviation of :math:`u` grows as this power of the seasonal factor."""
    season: float = 0.0559
    season_decay: float = 1.54
    """The season's k-th harmonic is smaller than the first by this power of k."""
    spread: float = 0.443
    """How places differ in the size of each kind of change, on the log scale."""
    width: float = 0.884
    """Scales a forecast's spread. It is the one with the best interval score in the same years.

    None of those skips a year, so a reference that does, as over a pandemic, is not narrowed.
    """


@dataclass(frozen=True, eq=False)
class DampedTrend:
    """The posterior, given some months' deaths. They need not be whole years, or in a row."""

    deaths: pd.Series
    prior: Prior

    def expected(self, months: pd.PeriodIndex) -> pd.Series:
        """Expected deaths in these months."""
        return pd.Series(self._expected(months), months, name="expected")

    def total(self, months: pd.PeriodIndex) -> Estimate:
        """Expected deaths in all these months together, with a 95% prediction interval."""
        return self.totals(months, self._expected(months)[None])[0]

    def totals(
        self, months: pd.PeriodIndex, amounts: np.ndarray, extra: np.ndarray | float = 0.0
    ) -> list[Estimate]:
        """Prediction intervals for many sums of deaths at once.

        A row of ``amounts`` has one sum's expected deaths by month, and ``extra`` is its further
        variance in logs, from noise within months.
        """
        time, total = months.asi8, amounts.sum(axis=1)
        shares, (transient, persistent) = amounts / total[:, None], self._scales

        def quadratic_form(covariance: np.ndarray) -> np.ndarray:
            return np.asarray(((shares @ covariance) * shares).sum(axis=1))

        cross = self._level_and_season(self._time, time) @ shares.T
        cross = cross + persistent[:, None, None] * (self._persistent(self._time, time) @ shares.T)
        variance = (
            quadratic_form(self._level_and_season(time, time))
            + np.outer(persistent, quadratic_form(self._persistent(time, time)))
            + np.outer(transient, quadratic_form(self._transient(time)))
            - (cross * np.linalg.solve(self._covariance, cross)).sum(axis=1)
        )
        means = np.einsum("knw,kn->kw", cross, self._solved)
        # Counts too smooth to be real say nothing of the noise, so the usual noise is assumed.
        weights = np.exp(_LOG_PRIOR) if self.too_smooth else self._weights
        width = self.prior.width if np.diff(self._time).max() <= 12 else 1
        variance = width**2 * variance + extra
        lo, hi = _quantiles(total, means - self._weights @ means, variance, weights)
        bounds = zip(total, np.floor(lo), np.ceil(hi), strict=True)
        return [Estimate(*map(float, row)) for row in bounds]

    def growth(self, year: int) -> float:
        """The share by which expected deaths a day rise from the year before to this one."""
        months = pd.period_range(f"{year - 1}-01", periods=24, freq="M")
        rates = (self._expected(months) / months.days_in_month.to_numpy()).reshape(2, 12)
        return float(rates[1].sum() / rates[0].sum() - 1)

    @property
    def log_likelihood(self) -> float:
        """The log marginal likelihood of the reference months, less a constant."""
        return float(special.logsumexp(self._log_weights))

    @property
    def reduced_chi_square(self) -> float:
        """The mean squared standardised residual, which is about 1 if the model fits."""
        return float(self._weights @ self._solved @ self._observed[0]) / len(self._time)

    @cached_property
    def too_smooth(self) -> bool:
        """Whether year-on-year changes are far less variable than Poisson counts can be."""
        logs, variances = self._observed
        unbroken = self._time[13:] - self._time[:-13] == 13
        changes = np.diff(logs[12:] - logs[:-12])[unbroken] / np.sqrt(4 * variances[13:][unbroken])
        return bool(unbroken.any() and np.median(np.abs(changes)) < 0.15)  # By chance, 0.67.

    def _expected(self, months: pd.PeriodIndex) -> np.ndarray:
        return np.asarray(self._levels[months.asi8 % 12] * self._shape(months))

    @cached_property
    def _levels(self) -> np.ndarray:
        """For each calendar month, the factor that makes the reference months add up.

        A fit to logs runs low, and its smooth season blunts a sharp peak. So a month also gets back
        half of its quadratic_form shortfall, or less where deaths are too few to show one.
        """
        month = self._time % 12
        observed, fitted = (
            np.bincount(month, x) for x in (self.deaths, self._shape(self.deaths.index))
        )
        expected = fitted * observed.sum() / fitted.sum()
        factors = 1 + (observed - expected) / (expected + 1000) / 2
        return np.asarray(factors * observed.sum() / (factors @ fitted))

    def _shape(self, months: pd.PeriodIndex) -> np.ndarray:
        time, (transient, persistent) = months.asi8, self._scales
        logs = self._weights @ self._solved @ self._level_and_season(self._time, time)
        logs += (self._weights * persistent) @ self._solved @ self._persistent(self._time, time)
        logs += self.prior.growth * self._years(time)
        variance = self._weights @ transient * self._transient_sd[time % 12] ** 2
        logs += variance / 2  # The mean of a lognormal.
        return np.asarray(np.exp(logs) * months.days_in_month.to_numpy())

    @cached_property
    def _time(self) -> np.ndarray:
        return np.asarray(self.deaths.index.asi8)

    def _years(self, time: np.ndarray) -> np.ndarray:
        return np.asarray((time - self._time[-1]) / 12)

    @cached_property
    def _observed(self) -> tuple[np.ndarray, np.ndarray]:
        """Log rates about the mean rate and the usual growth, and their Poisson variances.

        Where counts are small the log is its tangent near the mean, so zero is a valid count.
        """
        deaths, days = self.deaths.to_numpy(float), self.deaths.index.days_in_month.to_numpy()
        mean = deaths.sum() / days.sum() * days
        near = mean + (deaths - mean) * mean / (mean + 100)
        logs = np.log(near / mean) + (deaths - near) / near
        return logs - self.prior.growth * self._years(self._time), 1 / near

    @cached_property
    def _transient_sd(self) -> np.ndarray:
        """The standard deviation of :math:`u` in each calendar month."""
        month = self._time % 12
        spectrum = np.fft.rfft(np.bincount(month, self._observed[0]) / np.bincount(month))
        spectrum[0], spectrum[3:] = 0, 0
        height = np.fft.irfft(spectrum).clip(-0.25, 0.25)
        return np.asarray(self.prior.transient * np.exp(self.prior.winter * height))

    @property
    def _scales(self) -> tuple[np.ndarray, np.ndarray]:
        return np.exp(2 * self.prior.spread * _TRANSIENT), np.exp(
            2 * self.prior.spread * _PERSISTENT
        )

    def _level_and_season(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """The covariance of the level, whose prior is diffuse, and of the season."""
        season = _COSINES @ (self.prior.season * _HARMONICS**-self.prior.season_decay) ** 2
        return np.asarray(1 + season[np.subtract.outer(first, second) % 12])

    def _persistent(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """The covariance of ``w``, counted from the last reference month."""

        def half_variance(years: np.ndarray) -> np.ndarray:
            faded = np.abs(years) / _SLOPE_YEARS
            from_slope = (self.prior.slope * _SLOPE_YEARS) ** 2 * (faded + np.expm1(-faded))
            return np.asarray(from_slope + self.prior.walk**2 * np.abs(years) / 2)

        a, b = self._years(first)[:, None], self._years(second)
        return np.asarray(half_variance(a) + half_variance(b) - half_variance(a - b))

    def _transient(self, time: np.ndarray) -> np.ndarray:
        sd, apart = self._transient_sd[time % 12], np.abs(np.subtract.outer(time, time))
        return np.asarray(np.outer(sd, sd) * np.exp(-apart / self.prior.transient_months))

    @cached_property
    def _covariance(self) -> np.ndarray:
        """The covariance of the reference months, at each point of the grid."""
        time, (transient, persistent) = self._time, self._scales
        covariance = np.multiply.outer(transient, self._transient(time))
        covariance += np.multiply.outer(persistent, self._persistent(time, time))
        return np.asarray(
            covariance + (self._level_and_season(time, time) + np.diag(self._observed[1]))
        )

    @cached_property
    def _solved(self) -> np.ndarray:
        return np.asarray(np.linalg.solve(self._covariance, self._observed[0]))

    @cached_property
    def _log_weights(self) -> np.ndarray:
        roots = np.linalg.cholesky(self._covariance).diagonal(axis1=1, axis2=2)
        return np.asarray(
            _LOG_PRIOR - np.log(roots).sum(axis=1) - self._solved @ self._observed[0] / 2
        )

    @cached_property
    def _weights(self) -> np.ndarray:
        return np.asarray(special.softmax(self._log_weights))


DEFAULT_PRIOR = Prior()


def fit(deaths: pd.Series, prior: Prior = DEFAULT_PRIOR) -> DampedTrend:
    """Condition the damped trend on the reference months, or refuse if they cannot support it.

    Parameters
    ----------
    deaths
        Deaths by month, with a PeriodIndex. At most the last 30 years are used.
    prior
        The hyperparameters.

    Examples
    --------
    >>> months = pd.period_range("2015-01", "2019-12", freq="M")
    >>> deaths = pd.Series(np.random.default_rng(1).poisson(100 * months.days_in_month), months)
    >>> fit(deaths).total(pd.period_range("2020-01", "2020-12", freq="M")).holds(36_600)
    True
    """
    deaths = deaths.iloc[-MAX_MONTHS:]
    if len(deaths) < MIN_MONTHS or deaths.index.month.nunique() < 12:
        raise UnsupportedError(
            f"Too few reference years: a baseline needs {MIN_MONTHS} months, with every month of "
            f"the year among them, and of those asked for the data have {len(deaths)}. {_REMEDY}"
        )
    if deaths.sum() < MIN_DEATHS:
        raise UnsupportedError(
            f"Too few deaths: a baseline needs {MIN_DEATHS} in the reference years, which have "
            f"{deaths.sum():.0f}. Join this place with its neighbours, or take more years."
        )
    model = DampedTrend(deaths, prior)
    if model.reduced_chi_square > 2:
        raise UnsupportedError(
            "The reference years jump about too much to give a baseline. Check them for a change "
            f"of territory, of units or of registration. {_REMEDY}"
        )
    return model


def _quantiles(
    total: np.ndarray, means: np.ndarray, variances: np.ndarray, weights: np.ndarray
) -> np.ndarray:
    """The 2.5 and 97.5% points of Poisson counts, whose log means over ``total`` are mixed normals.

    Poisson noise is normal on the scale of square roots, which holds down to a handful of deaths.
    """
    point = np.zeros((2, 1, len(total)))
    step = (np.abs(means) + 4 * np.sqrt(variances + 1 / total.clip(min=0.1))).max(axis=0)
    for _ in range(24):
        step = step / 2
        sds = np.sqrt(variances + 1 / (total * special.exprel(point / 2) ** 2))
        below = weights @ special.ndtr((point - means) / sds) < [[0.025], [0.975]]
        point += np.where(below, step, -step)[:, None]
    return np.asarray(total * np.exp(point[:, 0]))
