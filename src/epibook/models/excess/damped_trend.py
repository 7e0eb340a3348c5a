r"""A baseline whose level wanders and whose slope fades: a Bayesian damped trend.

The log of a month's deaths per day is

.. math:: x_t = \mu + s_{M(t)} + g t + w_t + u_t,

a level, a season, the growth that countries usually have, a lasting departure from that, and a
passing one. :math:`w` is a random walk, plus a slope that drifts back to zero. :math:`u` is weather
and influenza: it fades within months, and is largest in the deadliest season. All are Gaussian, so
the forecast has a closed form. A place's own sizes of :math:`w` and :math:`u` are unknown, and the
forecast averages over a grid of them.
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

_SLOPE_YEARS = 10.0
"""How long a slope lasts. Five years of data cannot tell, so it is assumed."""
_STEPS = np.arange(-2.0, 5.0)
_PASSING, _LASTING = (steps.ravel() for steps in np.meshgrid(_STEPS, _STEPS))
_LOG_PRIOR = special.log_softmax(-(_PASSING**2 + _LASTING**2) / 2)
_HARMONICS = np.arange(1, 7)
_WAVES = np.cos(2 * np.pi * np.outer(np.arange(12), _HARMONICS) / 12)


@dataclass(frozen=True)
class Prior:
    """What countries' deaths are usually like. Sizes are standard deviations of log deaths.

    ``scripts/learn_excess.py`` finds the likeliest, in years that no back-test scores.
    """

    growth: float = 0.0082
    """The usual rise in a year."""
    slope: float = 0.0105
    """How far a place's yearly rise is from that."""
    walk: float = 0.0102
    """The lasting change of level in one year."""
    passing: float = 0.0421
    passing_months: float = 1.32
    winter: float = 5.29
    """Passing swings grow as this power of the season's height."""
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
class Damped:
    """The model given some months' deaths. They need not be whole years, or in a row."""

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
        """Many totals at once. A row of ``amounts`` has one total's expected deaths by month,
        and ``extra`` is its further variance in logs, from swings shorter than a month.
        """
        time, total = months.asi8, amounts.sum(axis=1)
        shares, (passing, lasting) = amounts / total[:, None], self._scales

        def own(covariance: np.ndarray) -> np.ndarray:
            return np.asarray(((shares @ covariance) * shares).sum(axis=1))

        cross = self._steady(self._time, time) @ shares.T
        cross = cross + lasting[:, None, None] * (self._lasting(self._time, time) @ shares.T)
        variance = (
            own(self._steady(time, time))
            + np.outer(lasting, own(self._lasting(time, time)))
            + np.outer(passing, own(self._passing(time)))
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
        """Of the reference months under the prior, less a constant."""
        return float(special.logsumexp(self._log_weights))

    @property
    def misfit(self) -> float:
        """The mean squared surprise of a reference month, which is about 1 if the model fits."""
        return float(self._weights @ self._solved @ self._observed[0]) / len(self._time)

    @cached_property
    def too_smooth(self) -> bool:
        """Whether months repeat from year to year far more closely than counts of deaths can."""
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
        half of its own shortfall, or less where deaths are too few to show one.
        """
        month = self._time % 12
        seen, fitted = (
            np.bincount(month, x) for x in (self.deaths, self._shape(self.deaths.index))
        )
        due = fitted * seen.sum() / fitted.sum()
        factors = 1 + (seen - due) / (due + 1000) / 2
        return np.asarray(factors * seen.sum() / (factors @ fitted))

    def _shape(self, months: pd.PeriodIndex) -> np.ndarray:
        time, (passing, lasting) = months.asi8, self._scales
        logs = self._weights @ self._solved @ self._steady(self._time, time)
        logs += (self._weights * lasting) @ self._solved @ self._lasting(self._time, time)
        logs += self.prior.growth * self._years(time)
        logs += (
            self._weights @ passing * self._swing[time % 12] ** 2 / 2
        )  # The mean of a lognormal.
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
    def _swing(self) -> np.ndarray:
        """The usual size of a passing swing in each calendar month."""
        month = self._time % 12
        spectrum = np.fft.rfft(np.bincount(month, self._observed[0]) / np.bincount(month))
        spectrum[0], spectrum[3:] = 0, 0
        height = np.fft.irfft(spectrum).clip(-0.25, 0.25)
        return np.asarray(self.prior.passing * np.exp(self.prior.winter * height))

    @property
    def _scales(self) -> tuple[np.ndarray, np.ndarray]:
        return np.exp(2 * self.prior.spread * _PASSING), np.exp(2 * self.prior.spread * _LASTING)

    def _steady(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """The covariance of a level of which nothing is known, and of the season."""
        season = _WAVES @ (self.prior.season * _HARMONICS**-self.prior.season_decay) ** 2
        return np.asarray(1 + season[np.subtract.outer(first, second) % 12])

    def _lasting(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """The covariance of ``w``, counted from the last reference month."""

        def half_variance(years: np.ndarray) -> np.ndarray:
            faded = np.abs(years) / _SLOPE_YEARS
            from_slope = (self.prior.slope * _SLOPE_YEARS) ** 2 * (faded + np.expm1(-faded))
            return np.asarray(from_slope + self.prior.walk**2 * np.abs(years) / 2)

        a, b = self._years(first)[:, None], self._years(second)
        return np.asarray(half_variance(a) + half_variance(b) - half_variance(a - b))

    def _passing(self, time: np.ndarray) -> np.ndarray:
        swing, apart = self._swing[time % 12], np.abs(np.subtract.outer(time, time))
        return np.asarray(np.outer(swing, swing) * np.exp(-apart / self.prior.passing_months))

    @cached_property
    def _covariance(self) -> np.ndarray:
        """Of the reference months, at each point of the grid."""
        time, (passing, lasting) = self._time, self._scales
        covariance = np.multiply.outer(passing, self._passing(time))
        covariance += np.multiply.outer(lasting, self._lasting(time, time))
        return np.asarray(covariance + (self._steady(time, time) + np.diag(self._observed[1])))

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


USUAL = Prior()


def fit(deaths: pd.Series, prior: Prior = USUAL) -> Damped:
    """The damped trend of these reference months, or a refusal if they cannot support one."""
    deaths = deaths.iloc[-MAX_MONTHS:]
    remedy = (
        "Choose others with reference_start, reference_end and exclude, if the data reach them."
    )
    if len(deaths) < MIN_MONTHS or deaths.index.month.nunique() < 12:
        raise UnsupportedError(
            f"Too few reference years: a baseline needs {MIN_MONTHS} months, with every month of "
            f"the year among them, and of those asked for the data have {len(deaths)}. {remedy}"
        )
    if deaths.sum() < MIN_DEATHS:
        raise UnsupportedError(
            f"Too few deaths: a baseline needs {MIN_DEATHS} in the reference years, which have "
            f"{deaths.sum():.0f}. Join this place with its neighbours, or take more years."
        )
    model = Damped(deaths, prior)
    if model.misfit > 2:
        raise UnsupportedError(
            "The reference years jump about too much to give a baseline. Check them for a change "
            f"of territory, of units or of registration. {remedy}"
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
