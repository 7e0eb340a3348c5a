"""The lognormal curve of a wave's deaths, by Medvedev and Yusypiv.

Day 1 is the wave's first day, and deaths before it are not counted. The symbols are those of the
book's page "A curve for a wave of deaths".
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special

from epibook.errors import UnsupportedError
from epibook.stats.intervals import Estimate, t_interval

MIN_DEATHS = 10
MIN_DAYS_WITH_DEATHS = 5
MAX_LAG_DAYS = 1000.0
"""As the lag grows the curve tends to a normal one, which this lag is too close to tell from."""
MAX_GROWTH = 100.0
"""The largest multiple of the deaths so far that a fit may take as the final size."""


@dataclass(frozen=True)
class Wave:
    r"""A lognormal curve of cumulative deaths.

    .. math:: F(t) = A \, \Phi\left(\frac{1}{\sigma} \ln\frac{t + d}{t_0 + d} - \sigma\right)

    Parameters
    ----------
    toll
        The final size, :math:`A`.
    shape
        The variance of the log of the day of death, :math:`\sigma^2`, which sets the skew.
    peak_day
        The day of the most deaths, :math:`t_0`.
    lag_days
        How long the curve had run before day 1, :math:`d`.

    Examples
    --------
    >>> wave = Wave(1000, shape=0.2, peak_day=40)
    >>> print(wave.cumulative(40).round())
    327.0
    """

    toll: float
    shape: float
    peak_day: float
    lag_days: float = 0.0

    @property
    def inflection_share(self) -> float:
        r"""The share of the final size that is reached at the peak, :math:`\Phi(-\sigma)`."""
        return float(special.ndtr(-np.sqrt(self.shape)))

    def cumulative(self, day: ArrayLike) -> np.ndarray:
        """:math:`F(t)`: the expected deaths up to and including each day."""
        age = np.maximum(np.asarray(day, float) + self.lag_days, np.finfo(float).tiny)
        z = (np.log(age) - np.log(self.peak_day + self.lag_days) - self.shape) / np.sqrt(self.shape)
        return np.asarray(self.toll * special.ndtr(z))

    def daily(self, day: ArrayLike) -> np.ndarray:
        """:math:`F(t) - F(t - 1)`: the expected deaths on each day."""
        return np.asarray(self.cumulative(day) - self.cumulative(np.asarray(day) - 1))


@dataclass(frozen=True, eq=False)
class Fit:
    """A curve and the daily deaths that it was fitted to."""

    wave: Wave
    deaths: np.ndarray

    @property
    def days(self) -> np.ndarray:
        """The day numbers, from 1."""
        return np.arange(1, len(self.deaths) + 1)

    @property
    def rmse(self) -> float:
        """The root mean square residual of the cumulative deaths."""
        residuals = self.wave.cumulative(self.days) - self.deaths.cumsum()
        return float(np.sqrt(np.mean(residuals**2)))

    @property
    def curve_at_end(self) -> float:
        """The curve's total on the last day fitted."""
        return float(self.wave.cumulative(len(self.deaths)))

    @property
    def end_error(self) -> float:
        """The paper's measure of fit: the last day's residual, as a share of the deaths."""
        return float(abs(self.curve_at_end / self.deaths.sum() - 1))


def fit(daily_deaths: ArrayLike, lag_days: float | None = None) -> Fit:
    r"""Fit a `Wave` by nonlinear least squares on the cumulative deaths, as the paper does.

    It minimises :math:`\sum_t (F(t) - \sum_{u \le t} y_u)^2`, from two starting points.

    Parameters
    ----------
    daily_deaths
        The deaths :math:`y_t` on each day from day 1, with none missing.
    lag_days
        The lag :math:`d`. By default it is fitted too.

    Examples
    --------
    >>> deaths = Wave(1000, shape=0.2, peak_day=40).daily(np.arange(1, 151))
    >>> round(fit(deaths, lag_days=0).wave.peak_day, 1)
    40.0
    """
    deaths = np.asarray(daily_deaths, float)
    total, busy_days = deaths.sum().round(6), np.count_nonzero(deaths > 0)
    if not total >= MIN_DEATHS or busy_days < MIN_DAYS_WITH_DEATHS:
        raise UnsupportedError(
            f"Too few deaths to fit a wave: {total:,.0f} in all (days with a death: {busy_days}). "
            f"A curve needs {MIN_DEATHS} deaths on {MIN_DAYS_WITH_DEATHS} different days. "
            "Choose other dates or another country."
        )
    days, share = np.arange(1, len(deaths) + 1), deaths.cumsum() / total
    free = slice(None) if lag_days is None else slice(3)

    def wave(x: np.ndarray, scale: float = 1.0) -> Wave:
        return _unpack(x, np.expm1(x[3]) if lag_days is None else lag_days, scale)

    early, middle, late = days[np.argmax(share >= np.array([[0.16], [0.5], [0.84]]), axis=1)]
    lower = np.log([0.1, 0.5, 0.5, 1])[free]
    upper = np.log([MAX_GROWTH, 20 * len(days), 20 * len(days), 1 + MAX_LAG_DAYS])[free]
    width = max(late - early, 2) / 2
    starts = np.log([[1, width, middle, 2], [2, 2 * width, len(days), 100]])[:, free]
    solutions = [
        optimize.least_squares(
            lambda x: wave(x).cumulative(days) - share,
            x,
            jac=lambda x: _jacobian(wave(x), days)[:, free],
            bounds=(lower, upper),
            gtol=1e-12,
        )
        for x in starts
    ]
    return Fit(wave(min(solutions, key=lambda solution: solution.cost).x, total), deaths)


def total_until(fitted: Fit, day: int) -> Estimate:
    r"""The deaths from day 1 to ``day``: those counted, plus :math:`F(day) - F(last)`.

    The 95% prediction interval is by the delta method, with quasi-Poisson errors whose dispersion
    comes from the Pearson residuals of the *weekly* counts. It assumes that the wave stays
    lognormal, with the fitted lag. Cumulative counts are not independent, and an interval that
    takes them to be is several times too narrow.

    Examples
    --------
    >>> deaths = Wave(1000, shape=0.2, peak_day=40).daily(np.arange(1, 61))
    >>> round(total_until(fit(deaths, lag_days=0), day=400).value)
    1000
    """
    wave, last = fitted.wave, len(fitted.deaths)
    counted = round(float(fitted.deaths[:day].sum()), 6)
    if day <= last:
        return Estimate(counted, counted, counted)

    # Derivatives of the curve on the days fitted and on the day wanted, by the fit's parameters.
    jacobian = _jacobian(wave, np.append(fitted.days, day))[:, :3]
    # A death on one day lifts every later total, and through them the deaths to come.
    sensitivity = (jacobian[-1] - jacobian[-2]) @ np.linalg.pinv(jacobian[:-1])
    influence = sensitivity[::-1].cumsum()[::-1]

    mean = np.maximum(np.diff(wave.cumulative(fitted.days), prepend=0), 0)
    weeks = (last - fitted.days) // 7
    observed, expected = np.bincount(weeks, fitted.deaths), np.bincount(weeks, mean)
    freedom = max(len(observed) - 3, 1)
    dispersion = max(np.sum((observed - expected) ** 2 / np.maximum(expected, 1)) / freedom, 1)
    remaining = max(float(wave.cumulative(day)) - fitted.curve_at_end, 0)
    variance = dispersion * (influence**2 @ mean + remaining + 1)

    # On a log scale, shifted by the noise of one count so that it also serves near zero.
    shifted = remaining + dispersion
    log = t_interval(0, np.sqrt(variance) / shifted, freedom)
    most = max(MAX_GROWTH * counted - counted, remaining)
    hi = min(shifted * np.exp(min(log.hi, 50)) - dispersion, most)
    lo = max(shifted * np.exp(log.lo) - dispersion, 0)
    return Estimate(counted + remaining, counted + float(lo), counted + float(hi))


def _unpack(x: np.ndarray, lag_days: float, scale: float = 1.0) -> Wave:
    """A `Wave` from the logs of the final size, the width and the peak day.

    The width, sigma times the days from the curve's origin to its peak, hardly moves with the lag,
    whereas sigma does. Searching over it keeps the fit off a narrow ridge.
    """
    final_size, width_days, peak_day = np.exp(x[:3])
    shape = (width_days / (peak_day + lag_days)) ** 2
    return Wave(float(final_size * scale), float(shape), float(peak_day), float(lag_days))


def _jacobian(wave: Wave, days: np.ndarray) -> np.ndarray:
    """The Jacobian of :math:`F` by the logs of the final size, width, peak day and 1 + lag."""
    sigma, age, rise = np.sqrt(wave.shape), days + wave.lag_days, wave.peak_day + wave.lag_days
    z = np.log(age / rise) / sigma - sigma
    density = wave.toll * np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi)
    by_width = -z - 2 * sigma
    by_rise = -(1 / sigma + by_width) / rise
    by_lag = (1 / (age * sigma) + by_rise) * (1 + wave.lag_days)
    by_shape = density * [by_width, by_rise * wave.peak_day, by_lag]
    return np.column_stack([wave.cumulative(days), *by_shape])
