r"""A renewal model with ECDC's delays, in which R and reporting drift, fitted to the last weeks.

Infections renew themselves, :math:`i_t = R_t \sum_s g_s i_{t-s}`, and series :math:`k` has the mean

.. math:: \mu_{k,t} = e^{u_{k,t}} \sum_s f_{k,s} i_{t-s},

where :math:`g` and :math:`f_k` are the compartments' `responses`. :math:`\log R` and each drift
:math:`u_k` have Gaussian-process priors. Weekly counts have variance :math:`\mu + \phi^2\mu^2`
and heavy tails. Gauss-Newton steps find the posterior's mode, and the draws are from
Laplace's approximation there.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from scipy import linalg

from epibook.models import renewal
from epibook.models.forecasting.weeks import Weeks, by_week, week_ends
from epibook.models.projections.parameters import SERIES, Parameters
from epibook.models.projections.responses import DAYS, responses

WEEKS = 12
"""How many weeks of data are fitted."""
PAST = 7 * (WEEKS + 6)
"""Days of infections before the forecast, enough to fill the beds of the first week fitted."""

_SHARED = {"latent_days": 3, "mild_days": 3.5}
QUICK = Parameters(
    **_SHARED, home_report_days=1, days_to_admission=2, ward_days=6, days_to_icu=1, icu_days=7,
    icu_death_days=5, home_death_days=7, death_report_days=1,
)  # fmt: skip
SLOW = Parameters(
    **_SHARED, home_report_days=4, days_to_admission=8, ward_days=14, days_to_icu=4, icu_days=10,
    icu_death_days=14, home_death_days=14, death_report_days=7,
)  # fmt: skip
"""Each series' response is a fitted blend of these two, so a country finds its own delays."""


LATEST_DAYS = 3
NU = 5
"""The degrees of freedom of a count's Student's t error."""

# The log of each series' level against the compartments', and how unsure that is.
_USUAL = np.log([0.3, 1, 1, 1, 1, 1])
_LEVEL_SD = np.array([0.7, 0.4, 0.6, 0.6, 0.6, 0.6])
_SEVERITY_SD = 1.2


@dataclass(frozen=True)
class Priors:
    """How fast things change, on the log scale and by the week.

    log R returns to ``r_mean`` over ``r_weeks``, and tends to swing back after half of
    ``r_period``. A ``step`` is the SD of a week's drift. Severity also has a trend that lasts
    ``trend_weeks``. The share of infections found grows as the outbreak's age to the power
    ``testing``.
    """

    r_mean: float = -0.03
    r_sd: float = 0.22
    r_weeks: float = 3.1
    r_period: float = 27.0
    case_step: float = 0.09
    death_step: float = 0.15
    hospital_step: float = 0.07
    severity_step: float = 0.07
    severity_trend: float = 0.04
    trend_weeks: float = 8.0
    testing: float = 1.0


@dataclass(frozen=True, eq=False)
class RenewalFit:
    """A fit, and its paths from day ``-PAST`` on.

    ``mode`` and ``covariance`` are of the log of the first infections, the blend of each series,
    and log R at weekly knots. ``drift`` is by series and day.
    """

    people: np.ndarray
    mode: np.ndarray
    covariance: np.ndarray
    drift: np.ndarray
    converged: bool

    @property
    def days(self) -> np.ndarray:
        """The days of the paths, of which 0 is the first forecast."""
        return np.arange(self.drift.shape[1]) - PAST

    @cached_property
    def curves(self) -> dict[str, np.ndarray]:
        """Each series' expected count by day, at the mode."""
        infections = self.infections(self.mode[None])[0]
        past = np.concatenate([np.full(DAYS - 1, np.exp(self.mode[0])), infections])
        kernels, slow = _kernels(self.people), self.blend
        return {
            name: np.exp(self.drift[k])
            * np.convolve(past, kernels[name] @ [1 - slow[k], slow[k]], "valid")
            for k, name in enumerate(SERIES)
        }

    @property
    def blend(self) -> np.ndarray:
        """For each series, the share of the slow response in its own."""
        return _blend(self.mode)

    def draws(self, count: int, rng: np.random.Generator) -> np.ndarray:
        """Draws of the parameters in ``mode``, from Laplace's approximation to their posterior."""
        values, vectors = np.linalg.eigh(self.covariance)
        root = vectors * np.sqrt(values.clip(0)) @ vectors.T
        return np.asarray(self.mode + rng.standard_normal((count, len(self.mode))) @ root)

    def r(self, draws: np.ndarray) -> np.ndarray:
        """The reproduction number by draw and day."""
        return _r(draws, len(self.days))

    def infections(self, draws: np.ndarray) -> np.ndarray:
        """Infections by draw and day."""
        generation = _kernels(self.people)["infectious"][:, 0]
        return np.array([_renew(draw, generation, len(self.days))[0] for draw in draws])


@dataclass(frozen=True, eq=False)
class _Observed:
    """Every count to fit, with its series, its week, and its weights on each day's infections."""

    count: np.ndarray
    series: np.ndarray
    week: np.ndarray
    days: np.ndarray
    noise: np.ndarray
    quick: np.ndarray
    slow: np.ndarray


def fit(
    daily: Mapping[str, np.ndarray], people: np.ndarray, days: int, priors: Priors = Priors()
) -> RenewalFit:
    """Fit whichever of the six series are given, and carry the fit ``days`` ahead.

    Each Gauss-Newton step is a Gaussian-process regression on the linearised model. Student's t
    errors enter by iteratively reweighting the counts.
    """
    kernels, age = _kernels(people), _age_in_weeks(daily.get("cases"))
    seen = _observe(daily, kernels)
    y, latest = seen.count, seen.days == LATEST_DAYS
    mean, prior = _prior(priors, days)
    mean = np.append(np.log(people.sum() * 1e-5), mean)
    usual = _expected_drift(priors, age, seen.series, seen.week)
    drifts = _drift_covariance(priors, seen.series, seen.week, seen.series, seen.week)
    drifts += np.outer(latest, latest)  # Their weekdays have a factor of their own.

    theta, u, robust_weight = mean.copy(), np.zeros(len(y)), np.ones(len(y))
    for step in range(40):
        base, jacobian = _linearise(theta, seen, kernels["infectious"][:, 0])
        mu = base * np.exp(usual + u)
        # Like (y - mu) / mu for small counts, and like log(y / mu) for large ones.
        residual = np.log((y + 3) / (mu + 3)) * (mu + 3) / mu
        variance = np.where(seen.days == 1, 0.3, 1) / mu + seen.noise**2
        if step == 0:  # The first guess may be far off, and then only logs are to be trusted.
            residual, variance = np.log((y + 0.3) / mu), 1 / (y + 0.3) + seen.noise**2
        elif step > 2:
            squares = residual**2 / variance * np.minimum(mu, 1)
            robust_weight = (robust_weight + (NU + 1) / (NU + squares)) / 2
        cross = jacobian @ prior
        factor = linalg.cho_factor(cross @ jacobian.T + drifts + np.diag(variance / robust_weight))
        dual_coefficients = linalg.cho_solve(factor, residual + jacobian @ (theta - mean) + u)
        move, shift = mean + cross.T @ dual_coefficients - theta, drifts @ dual_coefficients - u
        change = np.abs(jacobian @ move + shift) / np.sqrt(variance)
        size = min(1 if step < 8 else 0.5, 1 / max(np.abs(move[1:]).max(), 1e-9))
        theta, u = theta + size * move, u + size * shift
        if converged := bool(step > 3 and change.max() < 0.1):
            break

    series, knots = np.arange(len(SERIES)), np.arange(-PAST // 7, days // 7 + 2)
    grid = series.repeat(len(knots)), np.tile(knots, len(SERIES))
    at_knots = _drift_covariance(priors, *grid, seen.series, seen.week) @ dual_coefficients
    week = (np.arange(PAST + days) - PAST) / 7
    drift = np.array([np.interp(week, knots, row) for row in at_knots.reshape(len(SERIES), -1)])
    drift += _expected_drift(priors, age, series[:, None], week)
    covariance = prior - cross.T @ linalg.cho_solve(factor, cross)
    return RenewalFit(people, theta, covariance, drift, converged)


def _observe(daily: Mapping[str, np.ndarray], kernels: Mapping[str, np.ndarray]) -> _Observed:
    parts = []
    for name in filter(daily.__contains__, SERIES):
        weeks = _recent(daily[name], name.endswith("beds"))
        parts.append((name, weeks, weeks.noise() * (2 / 3 if name == "cases" else 1)))
        if name == "cases":  # The latest days tell of a turn first.
            parts.append((name, week_ends(daily[name], LATEST_DAYS, 3), weeks.noise()))
    sizes = [len(weeks.count) for _, weeks, _ in parts]
    return _Observed(
        np.concatenate([weeks.count for _, weeks, _ in parts]),
        np.repeat([SERIES.index(name) for name, _, _ in parts], sizes),
        np.concatenate([weeks.middle for _, weeks, _ in parts]) / 7,
        np.repeat([weeks.days for _, weeks, _ in parts], sizes),
        np.repeat([noise for _, _, noise in parts], sizes),
        *np.concatenate([_weights(kernels[name], weeks) for name, weeks, _ in parts], axis=1),
    )


def _linearise(
    theta: np.ndarray, seen: _Observed, generation: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Each count's mean before its drift, and the derivatives of its log."""
    infections, slopes = _renew(theta, generation, PAST, slopes=True)
    share, past = _blend(theta)[seen.series], np.append(np.exp(theta[0]), infections)
    gap = seen.slow - seen.quick
    weights = seen.quick + share[:, None] * gap
    base, first = weights @ past, 1 + len(SERIES)
    jacobian = np.zeros((len(base), len(theta)))
    jacobian[:, 0] = 1
    jacobian[np.arange(len(base)), 1 + seen.series] = share * (1 - share) * (gap @ past) / base
    jacobian[:, first : first + slopes.shape[1]] = weights[:, 1:] @ slopes / base[:, None]
    return base, jacobian


def _age_in_weeks(cases: np.ndarray | None) -> float:
    """How long ago the outbreak passed 50 cases, if the series reaches back to before that."""
    if cases is None or np.nansum(cases[:7]) >= 50:
        return np.inf
    return float((np.nancumsum(cases) >= 50).sum() / 7)


def _expected_drift(p: Priors, age: float, series: np.ndarray, week: np.ndarray) -> np.ndarray:
    """Testing widens in a young outbreak, so the share found grows as a power of its age."""
    older = np.log1p(np.maximum(week, -age) / (age + 2))
    return np.asarray(_USUAL[series] + (series == 0) * p.testing * older)


def _recent(daily: np.ndarray, census: bool) -> Weeks:
    """The weeks to fit: the last `WEEKS` before the forecast."""
    weeks = by_week(daily, census, WEEKS)
    kept = weeks.last_day >= -7 * WEEKS
    return Weeks(weeks.last_day[kept], weeks.count[kept], weeks.days)


def _kernels(people: np.ndarray) -> dict[str, np.ndarray]:
    """An average person's responses, quick and slow, in two columns. Infectiousness sums to 1."""
    quick, slow, shares = responses(QUICK), responses(SLOW), people / people.sum()
    kernels = {k: np.column_stack([quick[k] @ shares, slow[k] @ shares]) for k in quick}
    return kernels | {"infectious": kernels["infectious"] / kernels["infectious"].sum(axis=0)}


def _blend(theta: np.ndarray) -> np.ndarray:
    return np.asarray(1 / (1 + np.exp(-theta[1 : 1 + len(SERIES)])))


def _weights(kernel: np.ndarray, weeks: Weeks) -> np.ndarray:
    """The design matrix of the convolution: each count's weight on each day's infections.

    The first column is for all the days before the paths, when infections are taken as constant.
    """
    summed = np.array([np.convolve(column, np.ones(weeks.days)) for column in kernel.T])
    padded = np.pad(summed, ((0, 0), (0, 2 * PAST)))  # A negative lag wraps round to a zero.
    within = padded[:, weeks.last_day[:, None] + PAST - np.arange(PAST)]
    before = (summed.sum(axis=1)[:, None] - within.sum(axis=2)).clip(0)
    return np.concatenate([before[..., None], within], axis=2)


def _r(theta: np.ndarray, days: int) -> np.ndarray:
    return renewal.reproduction(theta[..., 1 + len(SERIES) :], renewal.interpolation(days))


def _renew(
    theta: np.ndarray, generation: np.ndarray, days: int, *, slopes: bool = False
) -> tuple[np.ndarray, np.ndarray]:
    """The infections by day and, with ``slopes``, their derivatives by the knots of log R."""
    basis = renewal.interpolation(days) if slopes else None
    return renewal.solve(_r(theta, days), generation, np.exp(theta[0]), basis)


@cache
def _prior(p: Priors, days: int) -> tuple[np.ndarray, np.ndarray]:
    """The mean of all but the first infections, and the covariance of all."""
    knots = np.arange(renewal.interpolation(PAST + days).shape[1])
    apart = np.abs(knots[:, None] - knots)
    rough = np.exp(-apart / p.r_weeks)
    smooth = (1 + 2 * apart / p.r_weeks) * np.exp(-2 * apart / p.r_weeks)
    swing = np.cos(2 * np.pi * apart / p.r_period)
    log_r = p.r_sd**2 * (rough + smooth) / 2 * swing
    mean = np.concatenate([np.zeros(len(SERIES)), np.full(len(knots), p.r_mean)])
    return mean, linalg.block_diag(100, np.eye(len(SERIES)), log_r)


def _drift_covariance(
    p: Priors, series: np.ndarray, week: np.ndarray, other: np.ndarray, other_week: np.ndarray
) -> np.ndarray:
    """The covariance of the drifts: a random walk for each series and, shared by all but cases, a
    random walk and an integrated Ornstein-Uhlenbeck trend in severity.
    """
    a, b = np.abs(week)[:, None], np.abs(other_week)
    apart = np.abs(week[:, None] - other_week)

    def area(span: np.ndarray) -> np.ndarray:
        return np.asarray(p.trend_weeks * (span + p.trend_weeks * np.expm1(-span / p.trend_weeks)))

    walk, bend = (a + b - apart) / 2, area(a) + area(b) - area(apart)
    severity = _SEVERITY_SD**2 + p.severity_step**2 * walk + p.severity_trend**2 * bend
    steps = np.array([p.case_step, p.death_step, *[p.hospital_step] * 4])
    own = _LEVEL_SD[other] ** 2 + steps[other] ** 2 * walk
    return np.asarray(np.outer(series > 0, other > 0) * severity + (series[:, None] == other) * own)
