r"""Rotavirus by age and order of infection, reconstructed from the prose of Solovyov (2013).

Children are in one of 11 compartments at each of 6 ages. The force of infection is a given curve,
so the model is linear: :math:`x' = (A + s(t) B) x + b`, where :math:`s` is the season. A year is
therefore one matrix, and the periodic steady state is one linear solve.
"""

from dataclasses import dataclass
from enum import Enum

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import integrate, optimize

from epibook.errors import InputError

YEAR_DAYS = 365
STEP_DAYS = 5
AGES = ("under 1", "1 to 2", "2 to 3", "3 to 4", "4 to 5", "over 5")
ORDERS = ("first", "second", "third", "fourth")
COMPARTMENTS = ("S1", "S2", "S3", "S4", "I1", "I2", "I3", "I4", "R", "V1", "V2")

_STEPS = YEAR_DAYS // STEP_DAYS
_STATES = len(COMPARTMENTS) * len(AGES)


class Reading(Enum):
    """What the paper's lost equations may have said of the vaccine."""

    WANES_TO_S4 = "All or nothing, wanes to S4"
    WANES_TO_S1 = "All or nothing, wanes to S1"
    LEAKY = "Leaky, wanes to S1"
    DOSE_AS_INFECTION = "Each dose acts as an infection"
    COMPLETERS_ONLY = "Only completers are protected"


@dataclass(frozen=True)
class Season:
    r"""The curve :math:`s(t) = A ((1 + \cos(2 \pi (t - \phi) / 365)) / 2)^n`.

    The paper's values are lost, and these defaults are assumed.
    """

    amplitude: float = 1.0
    peak_day: float = 15.0
    power: float = 1.0

    def __call__(self, day: ArrayLike) -> np.ndarray:
        """Its height on these days of the year."""
        angle = 2 * np.pi * (np.asarray(day) - self.peak_day) / YEAR_DAYS
        return np.asarray(self.amplitude * ((1 + np.cos(angle)) / 2) ** self.power)


@dataclass(frozen=True)
class Disease:
    """The population and the infection. The defaults are the paper's Tables 1 and 2."""

    births_per_day: float = 1370.0
    detected_shares: tuple[float, ...] = (0.01041, 0.40625, 0.66667, 0.80208, 0.88542, 0.90625)
    infectious_days: float = 5.0
    still_susceptible: tuple[float, float, float] = (0.62, 0.65, 0.85)
    symptomatic: tuple[float, float, float, float] = (0.47, 0.25, 0.32, 0.20)
    waning_per_day: float = 6.37e-5
    season: Season = Season()

    @property
    def peak_force_per_day(self) -> np.ndarray:
        r"""By age, :math:`-\ln(1 - (p_i - p_{i-1})) / 365`."""
        return np.asarray(-np.log1p(-np.diff(self.detected_shares, prepend=0)) / YEAR_DAYS)


@dataclass(frozen=True)
class Programme:
    """Vaccination at birth, from ``start_day`` of the year. The defaults are the paper's."""

    dose1: float = 0.98
    dose2: float = 0.52
    efficacy: float = 0.804
    one_dose_share: float = 0.625
    waning_per_day: float = 1.342e-4
    start_day: float = 181.0
    reading: Reading = Reading.WANES_TO_S4

    def __post_init__(self) -> None:
        for name in ("dose1", "dose2", "efficacy", "one_dose_share"):
            if not 0 <= (value := getattr(self, name)) <= 1:
                raise InputError(f"{name}={value:g} must be a share from 0 to 1, such as 0.9.")
        if self.dose2 > self.dose1:
            raise InputError(
                f"dose2={self.dose2:g} is above dose1={self.dose1:g}, but a child needs the first "
                "dose to have the second. Set both, with dose2 no higher."
            )


@dataclass(frozen=True, eq=False)
class Trajectory:
    """A solution, at every fifth day from the programme's start to the end of its last year.

    ``people`` is indexed by day, compartment and age, and ``incidence`` (infections a day) by day,
    order of infection and age.
    """

    days: np.ndarray
    people: np.ndarray
    incidence: np.ndarray

    @property
    def yearly(self) -> np.ndarray:
        """Infections by year, order and age."""
        firsts = np.arange(0, len(self.days) - 1, _STEPS)
        years = self.incidence[firsts[:, None] + np.arange(_STEPS + 1)]
        return np.asarray(integrate.simpson(years, dx=STEP_DAYS, axis=1))


@dataclass(frozen=True, eq=False)
class Scenario:
    """The trajectories without the programme and with it, over the same years."""

    baseline: Trajectory
    vaccinated: Trajectory

    def totals(self) -> pd.DataFrame:
        """Infections by year, in the columns ``baseline``, ``vaccinated`` and ``averted``."""
        rows = pd.DataFrame({name: arm.yearly.sum(axis=(1, 2)) for name, arm in vars(self).items()})
        return rows.assign(averted=rows["baseline"] - rows["vaccinated"]).set_axis(rows.index + 1)

    def reductions(self, weights: ArrayLike = (1, 1, 1, 1)) -> pd.Series:
        """The share of infections averted in each year, with each order weighted as given."""
        before, after = (c.yearly.sum(axis=2) @ weights for c in (self.baseline, self.vaccinated))
        return pd.Series(1 - after / before, pd.RangeIndex(1, len(after) + 1, name="year"))


def solve(
    disease: Disease = Disease(), programme: Programme = Programme(), years: int = 10
) -> Scenario:
    """Solve the paper's model from its periodic steady state, with and without vaccination.

    Parameters
    ----------
    disease, programme
        The parameters, which are by default the paper's.
    years
        The length of the programme.

    Examples
    --------
    >>> print(f"{solve().reductions()[:5].mean():.1%}")
    30.2%
    """
    constant, seasonal = _matrices(disease, programme)
    steps = _step_matrices(constant, seasonal, disease.season, programme.start_day)
    year = np.eye(len(constant))
    for step in steps:
        year = step @ year

    # The last two states are switches, for births without and with the programme.
    inner = year[:_STATES, :_STATES]
    steady = np.linalg.solve(np.eye(_STATES) - inner, year[:_STATES, _STATES])
    starts = [np.column_stack([np.append(steady, switches) for switches in np.eye(2)])]
    for _ in range(years):
        starts.append(year @ starts[-1])
    within = [np.hstack(starts)]  # All years go through their steps together.
    for step in steps[:-1]:
        within.append(step @ within[-1])
    paths = np.reshape(within, (_STEPS, -1, years + 1, 2)).transpose(3, 2, 0, 1)
    days = np.arange(years * _STEPS + 1) * float(STEP_DAYS)
    paths = paths.reshape(2, -1, len(constant))[:, : len(days)]

    infected = slice(_at("I1").start, _at("I4").stop)
    rates = paths @ seasonal[infected].T * disease.season(programme.start_day + days)[:, None]
    shape = (len(days), -1, len(AGES))
    pairs = zip(paths[..., :_STATES], rates, strict=True)
    return Scenario(*(Trajectory(days, x.reshape(shape), rate.reshape(shape)) for x, rate in pairs))


def fit_season(days: ArrayLike, cases: ArrayLike) -> Season:
    """The seasonal curve nearest to these cases, by least squares."""
    day, count = np.asarray(days, float), np.asarray(cases, float)
    guess = [count.max(), day[count.argmax()], 1]
    fitted = optimize.least_squares(
        lambda x: Season(*x)(day) - count, guess, bounds=([0, -np.inf, 0.1], np.inf)
    ).x
    return Season(float(fitted[0]), float(fitted[1] % YEAR_DAYS), float(fitted[2]))


def _at(compartment: str) -> slice:
    first = COMPARTMENTS.index(compartment) * len(AGES)
    return slice(first, first + len(AGES))


def _matrices(disease: Disease, programme: Programme) -> tuple[np.ndarray, np.ndarray]:
    """A and B, with two more columns in A for the births."""
    constant, seasonal = np.zeros((2, _STATES + 2, _STATES + 2))

    def flow(matrix: np.ndarray, source: str, target: str, rate: float | np.ndarray) -> None:
        rates = np.eye(len(AGES)) * rate
        matrix[_at(source), _at(source)] -= rates
        matrix[_at(target), _at(source)] += rates

    force, recovery = disease.peak_force_per_day, 1 / disease.infectious_days
    for order, again in enumerate((*disease.still_susceptible, 0), start=1):
        flow(seasonal, f"S{order}", f"I{order}", force)
        flow(constant, f"I{order}", f"S{min(order + 1, 4)}", recovery * again)
        flow(constant, f"I{order}", "R", recovery * (1 - again))
    flow(constant, "R", "S4", disease.waning_per_day)

    naive_again = programme.reading in {Reading.WANES_TO_S1, Reading.LEAKY}
    for name, strength in (("V1", programme.one_dose_share), ("V2", 1)):
        flow(constant, name, "S1" if naive_again else "S4", programme.waning_per_day)
        if programme.reading is Reading.LEAKY:
            flow(seasonal, name, "I1", force * (1 - strength * programme.efficacy))

    ageing = (np.eye(len(AGES), k=-1) - np.eye(len(AGES))) / YEAR_DAYS
    constant[:_STATES, :_STATES] += np.kron(np.eye(len(COMPARTMENTS)), ageing)
    constant[_at("S1").start, _STATES:] = disease.births_per_day
    for name, share in _vaccinated_births(disease, programme).items():
        constant[_at("S1").start, -1] -= disease.births_per_day * share
        constant[_at(name).start, -1] += disease.births_per_day * share
    return constant, seasonal


def _vaccinated_births(disease: Disease, programme: Programme) -> dict[str, float]:
    """The shares of births that the vaccine moves out of S1, by where they go."""
    both, efficacy = programme.dose2, programme.efficacy
    one_only = programme.dose1 - both
    if programme.reading is Reading.LEAKY:
        return {"V1": one_only, "V2": both}
    if programme.reading is Reading.COMPLETERS_ONLY:
        return {"V2": efficacy * programme.dose1 * both}
    if programme.reading is Reading.DOSE_AS_INFECTION:
        first, second, _ = disease.still_susceptible
        # Each dose takes or fails on its own.
        once, twice = efficacy * (one_only + 2 * both * (1 - efficacy)), both * efficacy**2
        s2, s3 = once * first, twice * first * second
        return {"S2": s2, "S3": s3, "R": once + twice - s2 - s3}
    return {"V1": programme.one_dose_share * efficacy * one_only, "V2": efficacy * both}


def _step_matrices(
    constant: np.ndarray, seasonal: np.ndarray, season: Season, start_day: float
) -> np.ndarray:
    """The matrix that carries the state across each of the year's steps.

    It is a smooth, periodic function of the step's first day. So Runge-Kutta finds it on a few
    days, and a Fourier series through those gives it on the rest. A whole power of the season has
    that many harmonics, and so few children are infected in a step that those above three times
    the power are negligible. Any other power has no last harmonic, so all days are solved.
    """
    samples = min(6 * int(season.power) + 1, _STEPS) if season.power % 1 == 0 else _STEPS
    sampled_days = np.arange(samples) * YEAR_DAYS / samples

    def slope(elapsed: float) -> np.ndarray:
        height = season(start_day + sampled_days + elapsed)
        return np.asarray(constant + height[:, None, None] * seasonal)

    substeps = max(STEP_DAYS, int(np.ceil(-4 * STEP_DAYS * constant.diagonal().min())))
    h, across = STEP_DAYS / substeps, np.tile(np.eye(len(constant)), (samples, 1, 1))
    for elapsed in np.arange(substeps) * h:
        middle = slope(elapsed + h / 2)
        k1 = slope(elapsed) @ across
        k2 = middle @ (across + h / 2 * k1)
        k3 = middle @ (across + h / 2 * k2)
        k4 = slope(elapsed + h) @ (across + h * k3)
        across = across + h / 6 * (k1 + 2 * (k2 + k3) + k4)
    weights = np.fft.irfft(np.fft.rfft(np.eye(samples), axis=0), _STEPS, axis=0) * _STEPS / samples
    return np.tensordot(weights, across, axes=1)
