r"""Fit overlapping waves together, by maximum a posteriori with a negative binomial likelihood.

A period's count has variance :math:`\mu + \mu^2 / \kappa`. Its mean :math:`\mu` is the rise over
the period in each wave's curve :math:`F`, plus a constant background. Weak priors keep what the
data do not determine finite. Time is in days from the start of the series: day 0 runs from 0 to 1.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import optimize, special

from epibook.models.waves.curves import Curve
from epibook.models.waves.paper import MAX_GROWTH
from epibook.stats.intervals import Estimate

_STEP = 1e-5
_PEAK_UNIT = 30.0
"""The peak is searched for in months, which gives it the scale of the other parameters' logs."""
_SIZES = np.geomspace(0.3, 3000, 61)
_LIMITS = np.array([4, 6, 3.5, 3])
"""Where each parameter's prior is truncated, in standard deviations."""


@dataclass(frozen=True, eq=False)
class Periods:
    """Counts from each ``start`` up to each ``stop``, in order. Unknown periods are left out."""

    start: np.ndarray
    stop: np.ndarray
    count: np.ndarray


@dataclass(frozen=True, eq=False)
class Priors:
    """Normal priors, each truncated at ``limit`` standard deviations from its mean."""

    centre: np.ndarray
    sd: np.ndarray
    limit: np.ndarray


@dataclass(frozen=True, eq=False)
class CurveFit:
    r"""The posterior mode ``x``, and the ``covariance`` of the Laplace approximation around it.

    ``x`` holds each wave's parameters in turn, then the background rate. All are logs but the
    peak. ``size`` is the negative binomial's :math:`\kappa`.
    """

    curve: Curve
    data: Periods
    priors: Priors
    x: np.ndarray
    covariance: np.ndarray
    size: float

    @property
    def waves(self) -> list[dict[str, float]]:
        """Each wave's final size, peak day, width in days and any shape."""
        rows = self.x[:-1].reshape(-1, len(self.curve.parameters))
        values = np.exp(rows)
        values[:, 1] = _PEAK_UNIT * rows[:, 1]
        return [dict(zip(self.curve.parameters, row.tolist(), strict=True)) for row in values]

    @property
    def log_likelihood(self) -> float:
        """The negative binomial log likelihood of the counts, at the posterior mode."""
        mean = self.expected(self.data.start, self.data.stop)
        return float(_log_likelihood(self.data.count, mean, self.size).sum())

    @property
    def aic(self) -> float:
        """Akaike's information criterion. Lower is better, and a gap under 4 means little."""
        return 2 * (len(self.x) + 1 - self.log_likelihood)

    def each(self, start: np.ndarray, stop: np.ndarray) -> np.ndarray:
        """The mean count in these periods, with one row for each wave."""
        return _each(self.curve, self.x[:-1].reshape(-1, len(self.curve.parameters)), start, stop)

    def expected(self, start: np.ndarray, stop: np.ndarray) -> np.ndarray:
        """The mean count in these periods, from all the waves and the background."""
        return _mean(self.curve, self.x, start, stop)

    def correlation(self, wave: int = -1) -> np.ndarray:
        """The posterior correlation matrix of one wave's parameters."""
        own = np.arange(len(self.x) - 1).reshape(-1, len(self.curve.parameters))[wave]
        block = self.covariance[np.ix_(own, own)]
        return np.asarray(block / np.sqrt(np.outer(block.diagonal(), block.diagonal())))

    def most_correlated(self, wave: int = -1) -> tuple[str, str, float]:
        """The two parameters of a wave with the strongest correlation, and that correlation."""
        above = np.triu(self.correlation(wave), 1)
        row, column = np.unravel_index(np.abs(above).argmax(), above.shape)
        names = self.curve.parameters
        return names[row], names[column], float(above[row, column])

    def log_remaining(self, stop: float) -> tuple[float, float]:
        """The mean and standard deviation of log(1 + the count from the data's end to ``stop``).

        The variance is that of the parameters, by the delta method, plus that of the counts.
        """
        last = self.data.stop[-1]
        length = np.max(self.data.stop - self.data.start)
        edges = np.linspace(last, stop, max(round((stop - last) / length), 1) + 1)
        mean, slopes = _linearise(self.curve, self.x, edges[:-1], edges[1:])
        slope = slopes.sum(axis=0)
        variance = slope @ self.covariance @ slope + np.sum(mean + mean**2 / self.size)
        return float(np.log1p(mean.sum())), float(np.sqrt(variance + 0.01) / (1 + mean.sum()))


def fit(curve: Curve, data: Periods, cuts: Sequence[float] = ()) -> CurveFit:
    r"""Fit a sum of curves, one for each stretch of the data between the ``cuts``.

    It alternates between the posterior mode given :math:`\kappa`, by Levenberg-Marquardt on the
    deviance residuals, and :math:`\kappa` on a grid, by the Cox-Reid adjusted profile likelihood.

    Parameters
    ----------
    curve
        One of `epibook.models.waves.curves.CURVES`.
    data
        The counts, and the days that each covers.
    cuts
        The days on which a new wave opens.

    Examples
    --------
    >>> from epibook.models.waves.curves import CURVES
    >>> edges = np.arange(0.0, 141, 7)
    >>> counts = np.diff(5000 * np.exp(-np.exp(-(edges - 50) / 12)))
    >>> found = fit(CURVES["Gompertz"], Periods(edges[:-1], edges[1:], counts))
    >>> round(found.waves[0]["peak"])
    50
    """
    priors, x = _priors(curve, data, cuts)
    size = 10.0
    for _ in range(4):
        x = _mode(curve, data, priors, x, size)
        mean, slopes = _linearise(curve, x, data.start, data.stop)
        weights = 1 / (mean + mean**2 / _SIZES[:, None])
        information = (slopes.T * weights[:, None]) @ slopes + np.diag(priors.sd**-2.0)
        # Cox and Reid's adjustment: without it, a few counts and many parameters look noiseless.
        score = _log_likelihood(data.count, mean, _SIZES[:, None]).sum(axis=1)
        score -= (np.linalg.slogdet(information)[1] + np.log(_SIZES / 30) ** 2 / 4) / 2
        before, size = size, float(_SIZES[best := np.argmax(score)])
        if abs(np.log(size / before)) < 0.2:
            break
    return CurveFit(curve, data, priors, x, np.linalg.inv(information[best]), size)


def profile(fitted: CurveFit, final_sizes: np.ndarray) -> np.ndarray:
    """The profile log likelihood of the last wave's final size, at each of ``final_sizes``.

    They must rise in small steps. Each fit starts from its neighbour's, to stay on the ridge.
    """
    held = np.arange(len(fitted.x)) == len(fitted.x) - 1 - len(fitted.curve.parameters)
    middle = np.searchsorted(final_sizes, fitted.waves[-1]["final size"])
    logs = np.empty(len(final_sizes))
    for side in (range(middle, len(final_sizes)), reversed(range(middle))):
        x = fitted.x
        for index in side:
            centre = np.where(held, np.log(final_sizes[index]), fitted.priors.centre)
            sd = np.where(held, 1e-3, fitted.priors.sd)
            priors = replace(fitted.priors, centre=centre, sd=sd)
            x = _mode(fitted.curve, fitted.data, priors, np.where(held, centre, x), fitted.size)
            logs[index] = replace(fitted, x=x).log_likelihood
    return logs


def remaining(fits: Sequence[CurveFit], stop: float) -> Estimate:
    """The median and 95% prediction interval of the count from the data's end to ``stop``.

    Each fit's forecast is lognormal, and several make an equally weighted mixture: an ensemble.
    """
    means, sds = np.array([fitted.log_remaining(stop) for fitted in fits]).T
    most = np.log1p((MAX_GROWTH - 1) * fits[0].data.count.sum())

    def quantile(level: float) -> float:
        def excess(log: float) -> float:
            return float(special.ndtr((log - means) / sds).mean() - level)

        inside = excess(0) < 0 < excess(most)
        log = optimize.brentq(excess, 0, most) if inside else most * (excess(0) < 0)
        return float(np.expm1(log))

    return Estimate(quantile(0.5), quantile(0.025), quantile(0.975))


def _mode(curve: Curve, data: Periods, priors: Priors, x: np.ndarray, size: float) -> np.ndarray:
    """The posterior mode, searched for from ``x``, with the negative binomial's size fixed."""
    count, centre, sd = data.count, priors.centre, priors.sd
    bounds = centre - priors.limit * sd, centre + priors.limit * sd

    def residuals(x: np.ndarray) -> np.ndarray:
        mean = _mean(curve, x.clip(*bounds), data.start, data.stop)
        return np.append(_deviance_residuals(count, mean, size), (x - centre) / sd)

    def jacobian(x: np.ndarray) -> np.ndarray:
        mean, slopes = _linearise(curve, inside := x.clip(*bounds), data.start, data.stop)
        variance, root = mean + mean**2 / size, _deviance_residuals(count, mean, size)
        near = np.abs(root) < 1e-4
        rate = np.where(near, variance**-0.5, (mean - count) / variance / np.where(near, 1, root))
        return np.vstack([rate[:, None] * slopes * (x == inside), np.diag(1 / sd)])

    # MINPACK is several times faster here than least_squares, but has no bounds of its own.
    options = {"ftol": 1e-5, "maxfev": 80, "diag": 1 / sd, "factor": 0.1}
    found = optimize.leastsq(residuals, x, Dfun=jacobian, full_output=True, **options)
    return np.asarray(found[0].clip(*bounds))


def _priors(curve: Curve, data: Periods, cuts: Sequence[float]) -> tuple[Priors, np.ndarray]:
    """The priors, and a point to start from."""
    middle, rate = (data.start + data.stop) / 2, data.count / (data.stop - data.start)
    stretch, size = np.searchsorted(cuts, middle), len(curve.parameters)
    centres, sds, starts = [], [], []
    for own in (stretch == number for number in np.unique(stretch)):
        total, days = data.count[own].sum() + 1, np.sum((data.stop - data.start)[own])
        weights = (rate[own] + 1e-9) ** 4
        peak = np.average(middle[own], weights=weights) / _PEAK_UNIT
        width = np.clip(total / (2.5 * rate[own].max() + 1e-9), 2, 150)
        shape = np.log(curve.prior_shape or 1)
        centres.append([np.log(total), peak, np.log(1.3 * width), shape][:size])
        sds.append([2, max(days / 3, 20) / _PEAK_UNIT, 1, 0.8][:size])
        starts.append([np.log(total), peak, np.log(width), shape][:size])
    background = np.log(0.3 * np.quantile(rate, 0.1) + 0.002 * rate.mean() + 1e-3)
    limit = np.append(np.tile(_LIMITS[:size], len(centres)), 5)
    priors = Priors(np.append(centres, background), np.append(sds, 1.5), limit)
    return priors, np.append(starts, background)


def _each(curve: Curve, rows: np.ndarray, start: np.ndarray, stop: np.ndarray) -> np.ndarray:
    total, width, shape = (np.exp(rows[..., [column]]) for column in (0, 2, -1))
    z = (np.append(start, stop) - _PEAK_UNIT * rows[..., [1]]) / width
    shares = curve.cdf(z, shape)
    return np.asarray(total * np.maximum(shares[..., len(start) :] - shares[..., : len(start)], 0))


def _mean(curve: Curve, x: np.ndarray, start: np.ndarray, stop: np.ndarray) -> np.ndarray:
    waves = _each(curve, x[:-1].reshape(-1, len(curve.parameters)), start, stop)
    return np.asarray(waves.sum(axis=0) + np.exp(x[-1]) * (stop - start))


def _linearise(
    curve: Curve, x: np.ndarray, start: np.ndarray, stop: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Each period's mean, and its derivative by each parameter, by forward differences."""
    size = len(curve.parameters)
    stepped = x[:-1].reshape(-1, 1, size) + _STEP * np.eye(size + 1, size)
    means = _each(curve, stepped, start, stop)
    slopes = ((means[:, :-1] - means[:, -1:]) / _STEP).reshape(-1, len(start))
    background = np.exp(x[-1]) * (stop - start)
    return means[:, -1].sum(axis=0) + background, np.vstack([slopes, background]).T


def _log_likelihood(count: np.ndarray, mean: np.ndarray, size: np.ndarray | float) -> np.ndarray:
    choose = special.gammaln(count + size) - special.gammaln(size) - special.gammaln(count + 1)
    return np.asarray(choose - size * np.log1p(mean / size) - count * np.log1p(size / mean))


def _deviance_residuals(count: np.ndarray, mean: np.ndarray, size: float) -> np.ndarray:
    """Residuals whose squares sum to minus twice the log likelihood, up to a constant."""
    half = special.xlogy(count, count / mean)
    half -= (count + size) * np.log1p((count - mean) / (mean + size))
    return np.asarray(np.sign(mean - count) * np.sqrt(2 * np.maximum(half, 0)))
