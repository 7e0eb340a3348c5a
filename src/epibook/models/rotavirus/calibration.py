"""Bayesian calibration of the transmission model to counts from before vaccination.

Only a series' shape is fitted, since its reporting fraction is unknown. The posterior is a Laplace
approximation: normal about its mode, on the scales of the priors.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields

import numpy as np
import pandas as pd
from scipy import optimize

from epibook.models.rotavirus import transmission
from epibook.models.rotavirus.paper import YEAR_DAYS
from epibook.models.rotavirus.transmission import UNDER_FIVE, Arm, Run, Spread
from epibook.models.rotavirus.uncertainty import Range, central

AgeMix = Mapping[tuple[float, float], float]
"""The share of a series' reports in each span of ages, in months."""

CHILDREN: AgeMix = {(0, 60): 1.0}
DISPERSION = 10.0
"""The size of the negative binomial whose variance `_anscombe` stabilises."""
MOST_CASES = 250
"""The cap on the effective sample size of cases by age: one hospital is not a whole country."""

_PERIODS = 72
_JULY = pd.Timestamp("2001-07-01")


@dataclass(frozen=True, eq=False)
class Series:
    """Counts with the columns ``start``, ``end`` (inclusive) and ``value``, and their ages."""

    periods: pd.DataFrame
    ages: AgeMix


@dataclass(frozen=True, eq=False)
class Fit:
    """Every input of `Spread`, and the correlations of those that were fitted."""

    ranges: dict[str, Range]
    correlation: pd.DataFrame

    @property
    def spread(self) -> Spread:
        """The transmission parameters at the posterior mode."""
        return spread_of(central(self.ranges))


def spread_of(values: Mapping[str, float]) -> Spread:
    """The transmission parameters among these named inputs."""
    return Spread(**{field.name: values[field.name] for field in fields(Spread)})


def reports(run: Run, ages: AgeMix) -> np.ndarray:
    """Reported cases by arm and period, as a share of all those reported in the baseline.

    Under five, reports follow severe illness. Older people seldom have that, so theirs follow any
    illness.
    """
    reported = np.where(UNDER_FIVE, run.severe, run.illnesses)
    groups = [(reported @ transmission.within(*span), share) for span, share in ages.items()]
    mixed = sum(share * group / group[Arm.BASELINE].sum() for group, share in groups)
    return np.asarray(mixed / sum(ages.values()))


def before_vaccination(spread: Spread, contacts: np.ndarray) -> Run:
    """The mean of two years without vaccine, in 72 periods. Two, in case the cycle is biennial."""
    run = transmission.simulate(spread, contacts, None, 2, _PERIODS, _PERIODS // 12)
    return Run((run.infections[:, :_PERIODS] + run.infections[:, _PERIODS:]) / 2, run.people)


def expected(year: Run, series: Series) -> np.ndarray:
    """The counts of a series if every year were this one, scaled to the same total."""
    return np.asarray(yearly_count(year, series) * _shares_of_year(year, series))


def yearly_count(year: Run, series: Series) -> float:
    """The series' expected count in a whole year, whichever seasons it happens to cover."""
    return float(series.periods["value"].sum() / _shares_of_year(year, series).sum())


def _shares_of_year(year: Run, series: Series) -> np.ndarray:
    so_far = np.concatenate([[0], np.cumsum(reports(year, series.ages)[Arm.BASELINE])])

    def by(dates: pd.Series, later_days: int) -> np.ndarray:
        whole, part = np.divmod(((dates - _JULY).dt.days.to_numpy() + later_days) / 365.25, 1)
        return np.asarray(whole + np.interp(part, np.linspace(0, 1, len(so_far)), so_far))

    return np.asarray(by(series.periods["end"], 1) - by(series.periods["start"], 0))


def age_shares(year: Run, spans: Sequence[tuple[float, float]]) -> np.ndarray:
    """How severe illness divides between these spans of age, in months."""
    by_age = year.severe[Arm.BASELINE].sum(axis=0)
    counts = np.array([by_age @ transmission.within(*span) for span in spans])
    return np.asarray(counts / counts.sum())


def fit(
    priors: Mapping[str, Range],
    free: Sequence[str],
    contacts: np.ndarray,
    series: Sequence[Series] = (),
    cases_by_age: AgeMix | None = None,
) -> Fit:
    """Find the posterior mode of the inputs named in ``free``, by penalised least squares.

    A first pass estimates the variance and lag-one autocorrelation of each series' residuals. The
    second weights each series by its long-run variance, so that a run of high weeks is not taken as
    independent evidence. The other inputs keep their priors.
    """
    priors = {field.name: priors[field.name] for field in fields(Spread)}
    if not free:
        return Fit(priors, pd.DataFrame())
    if "peak_day" in free:
        guess = _mean_day(series[0])
        priors["peak_day"] = Range(guess, guess - YEAR_DAYS / 2, guess + YEAR_DAYS / 2, "linear")

    def raw_residuals(z: np.ndarray) -> tuple[list[np.ndarray], np.ndarray]:
        moved = {name: float(priors[name].at(step)) for name, step in zip(free, z, strict=True)}
        year = before_vaccination(spread_of(central(priors) | moved), contacts)
        in_time = [_anscombe(s.periods["value"]) - _anscombe(expected(year, s)) for s in series]
        return in_time, _age_residuals(year, cases_by_age) if cases_by_age else np.empty(0)

    def weighted(z: np.ndarray, noise: list[float]) -> np.ndarray:
        in_time, in_age = raw_residuals(z)
        return np.concatenate([*(r / sd for r, sd in zip(in_time, noise, strict=True)), in_age, z])

    z, noise = np.zeros(len(free)), [np.sqrt(len(s.periods)) / 2 for s in series]
    for _ in range(2):
        found = optimize.least_squares(weighted, z, bounds=(-5, 5), args=(noise,), ftol=1e-10)
        z = found.x
        noise = [_long_run_sd(residuals) for residuals in raw_residuals(z)[0]]
    covariance = np.linalg.inv(found.jac.T @ found.jac)
    sd = np.sqrt(covariance.diagonal())
    fitted = {name: priors[name].posterior(at, s) for name, at, s in zip(free, z, sd, strict=True)}
    if peak := fitted.get("peak_day"):
        turns = peak.value // YEAR_DAYS * YEAR_DAYS
        fitted["peak_day"] = Range(peak.value - turns, peak.lo - turns, peak.hi - turns, "linear")
    return Fit(priors | fitted, pd.DataFrame(covariance / np.outer(sd, sd), free, free))


def _anscombe(counts: np.ndarray | pd.Series) -> np.ndarray:
    """An Anscombe transform, which stabilises the variance of negative-binomial counts."""
    return np.asarray(2 * np.sqrt(DISPERSION) * np.arcsinh(np.sqrt((counts + 0.375) / DISPERSION)))


def _long_run_sd(residuals: np.ndarray) -> float:
    """The long-run standard deviation of residuals that are first-order autoregressive."""
    variance = max(float(np.mean(residuals**2)), 0.25)
    autocorrelation = np.clip(np.mean(residuals[1:] * residuals[:-1]) / variance, 0, 0.95)
    return float(np.sqrt(variance * (1 + autocorrelation) / (1 - autocorrelation)))


def _age_residuals(year: Run, cases: AgeMix) -> np.ndarray:
    counts = np.array(list(cases.values()), float)
    gap = np.sqrt(counts / counts.sum()) - np.sqrt(age_shares(year, list(cases)))
    return np.asarray(2 * np.sqrt(min(counts.sum(), MOST_CASES)) * gap)


def _mean_day(series: Series) -> float:
    """The middle of the season: the circular mean of the days of the year, weighted by cases."""
    frame = series.periods
    middle = frame["start"] + (frame["end"] - frame["start"]) / 2
    turn = np.exp(2j * np.pi * middle.dt.day_of_year.to_numpy() / YEAR_DAYS)
    above_mean = (frame["value"] - frame["value"].mean()).to_numpy()
    return float(np.angle(turn @ above_mean) / (2 * np.pi) * YEAR_DAYS % YEAR_DAYS)
