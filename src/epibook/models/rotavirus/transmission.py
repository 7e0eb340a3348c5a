r"""The paper's ladder of four infections, with a force of infection that the infected cause.

.. math:: \lambda_a(t) = \left(1 + A \cos \frac{2 \pi (t - \phi)}{365}\right)
    \left(q \sum_b C_{ab} \frac{\sum_k w_k I_{kb}}{N_b} + \epsilon_a\right)

It adds immunity from the mother, ages by month, and doses at their ages. A dose that takes acts as
an infection without illness, and ends any immunity from the mother. Doses do nothing for the few
who were infected before them. One child is born a year, so results are per yearly birth.
"""

import math
from dataclasses import dataclass
from enum import IntEnum
from itertools import pairwise

import numpy as np
from scipy import optimize

from epibook.errors import InputError
from epibook.models.rotavirus import compiled, paper
from epibook.models.rotavirus.compiled import I1, I4, S1, S4, V1, V2, VR, M, System

EDGES_MONTHS = np.array([*range(12), 12, 15, 18, 21, 24, 36, 48, 60, 120, 180, 480, 840, 960])
BANDS_YEARS = np.array([0, 5, 10, 15, 40, 70, 80])
"""Contacts are between these wider bands."""
UNDER_FIVE = EDGES_MONTHS[:-1] < 60
MONTH_DAYS = paper.YEAR_DAYS / 12
START_DAY = paper.Programme.start_day

ILL = np.array(paper.Disease.symptomatic)
SEVERE = np.array([0.13, 0.03, 0, 0])
"""The share of each order of infection that is moderate or severe, as in Pitzer's models."""
LEAST_INFECTIOUS = np.array([1, 0.25, 0.05, 0.05])
"""Each order's spread in Pitzer's models: relative infectiousness times relative duration."""
MOST_INFECTIOUS = ILL / ILL[0]
"""Each order's spread if all who are ill spread alike, as in Atchison's model."""

MEDIAN_AGE_LIMITS = (25.0, 130.0)
LAST_DOSE_MONTH = 11
STEPS_A_MONTH = 3
"""Illness changes over weeks, so this gives the falls to five decimals."""
BURN_IN_YEARS = 10

_BAND = np.searchsorted(12 * BANDS_YEARS, EDGES_MONTHS[:-1], "right") - 1
_AGEING = 1 / (np.diff(EDGES_MONTHS) * MONTH_DAYS)
_WEEKS = EDGES_MONTHS[: UNDER_FIVE.sum() + 1] * MONTH_DAYS / 7
_SUSCEPTIBLE = [S1, compiled.S2, compiled.S3, S4]


class Arm(IntEnum):
    """The scenarios. ``DIRECT`` has the vaccine but the force of infection of ``BASELINE``."""

    BASELINE = 0
    DIRECT = 1
    VACCINATED = 2


@dataclass(frozen=True)
class Spread:
    """How the virus spreads before vaccination.

    ``median_age_weeks``, of severe illness under five and without seasons, sets :math:`q`, and
    ``peak_day``, the day of the year on which that illness peaks, sets :math:`\\phi`.
    ``later_spread`` runs from 0, for `LEAST_INFECTIOUS`, to 1, for `MOST_INFECTIOUS`.
    ``imported_share`` is the part of the force that comes from outside.
    """

    median_age_weeks: float
    amplitude: float
    peak_day: float
    later_spread: float
    maternal_months: float
    imported_share: float


@dataclass(frozen=True, eq=False)
class Vaccination:
    """Two doses, at whole months of age.

    ``dose1`` and ``dose2`` are shares of those due their first dose: one number, or one for each
    month of the programme. ``efficacy`` is against severe illness, just after the second dose.
    """

    dose1: float | np.ndarray
    dose2: float | np.ndarray
    efficacy: float
    protection_years: float
    dose1_month: int = 2
    dose2_month: int = 3

    def __post_init__(self) -> None:
        if not 1 <= self.dose1_month < self.dose2_month <= LAST_DOSE_MONTH:
            raise InputError(
                f"dose1_month={self.dose1_month} and dose2_month={self.dose2_month} are an "
                "impossible schedule. Give the ages in whole months, from 1 to "
                f"{LAST_DOSE_MONTH}, with the second dose after the first."
            )

    @property
    def take(self) -> float:
        r"""The chance :math:`t` that a dose takes: :math:`1 - e = (1 - t)^2 + 2 t (1 - t) r`, where
        :math:`r` is the risk of severe illness after one infection.
        """
        r = paper.Disease.still_susceptible[0] * SEVERE[1] / SEVERE[0]
        root = math.sqrt((1 - r) ** 2 - (1 - 2 * r) * self.efficacy)
        return float(self.efficacy / (1 - r + root))

    def given(self, months: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """By month: the shares given a first dose, due a second, and given a second."""
        first, second = np.broadcast_to(self.dose1, months), np.broadcast_to(self.dose2, months)
        wait = np.zeros(self.dose2_month - self.dose1_month)
        due, completed = (np.concatenate([wait, shares])[:months] for shares in (first, second))
        return first, due, completed


@dataclass(frozen=True, eq=False)
class Run:
    """``infections`` by arm, period, order and age, and ``people`` at the end by arm, compartment
    and age. Both are per yearly birth, and time runs from 1 July.
    """

    infections: np.ndarray
    people: np.ndarray

    @property
    def illnesses(self) -> np.ndarray:
        """Infections with symptoms, by arm, period and age."""
        return np.asarray(ILL @ self.infections)

    @property
    def severe(self) -> np.ndarray:
        """Moderate or severe illnesses, by arm, period and age."""
        return np.asarray(SEVERE @ self.infections)


def by_band(contacts: np.ndarray) -> np.ndarray:
    """Contacts between 16 five-year bands, gathered into this model's bands."""
    firsts = BANDS_YEARS[:-1] // 5
    totals = np.add.reduceat(np.add.reduceat(contacts, firsts, axis=1), firsts, axis=0)
    return np.asarray(totals / (np.diff(BANDS_YEARS)[:, None] / 5))


def assumed_contacts(own_band_share: float = 0.15) -> np.ndarray:
    """For want of data: some contacts are within one's band, and the rest with anyone.

    By default a fifth of small children's contacts are with each other, as in an average country.
    """
    anyone = np.diff(BANDS_YEARS) / BANDS_YEARS[-1]
    return np.asarray(own_band_share * np.eye(len(anyone)) + (1 - own_band_share) * anyone)


def age_quantile(by_age: np.ndarray, share: float = 0.5) -> float:
    """The age in weeks by which this share of the events under five have happened."""
    total = np.cumsum(by_age[UNDER_FIVE])
    return float(np.interp(share * total[-1], np.concatenate([[0], total]), _WEEKS))


def within(first_month: float, last_month: float) -> np.ndarray:
    """The share of each of the model's ages that lies between these two."""
    return np.asarray(np.diff(EDGES_MONTHS.clip(first_month, last_month)) / np.diff(EDGES_MONTHS))


def peak_day(one_year: np.ndarray) -> float:
    """The day of the year on which counts for equal periods from 1 July are highest."""
    top, periods = int(one_year.argmax()), len(one_year)
    before, here, after = one_year[[top - 1, top, (top + 1) % periods]]
    bend = before - 2 * here + after
    offset = (before - after) / (2 * bend) if bend < 0 else 0
    return float((START_DAY + (top + 0.5 + offset) * paper.YEAR_DAYS / periods) % paper.YEAR_DAYS)


def simulate(
    spread: Spread,
    contacts: np.ndarray,
    vaccination: Vaccination | None = None,
    years: int = 10,
    periods_a_year: int = 12,
    steps_a_month: int = STEPS_A_MONTH,
) -> Run:
    """Solve the model by Runge-Kutta for each arm, after a burn-in without vaccine.

    Parameters
    ----------
    spread
        The transmission parameters.
    contacts
        The contact matrix between `BANDS_YEARS`.
    vaccination
        The programme. With None, only the baseline is run.
    years, periods_a_year, steps_a_month
        The length of the run, of its results and of the solver's steps. ``periods_a_year`` must
        divide the number of steps in a year.

    Examples
    --------
    >>> spread = Spread(60, 0.05, 75, 0.5, 3, 0.003)
    >>> run = simulate(spread, assumed_contacts(), Vaccination(0.9, 0.8, 0.9, 5), years=3)
    >>> bool(run.severe[Arm.VACCINATED].sum() < run.severe[Arm.BASELINE].sum())
    True
    """
    system, settled = _burn_in(spread, contacts, steps_a_month)
    periods = years * periods_a_year
    if vaccination is None:
        return _run(system, settled, _no_doses(years), periods, steps_a_month)
    system = system._replace(vaccine_waning=1 / (vaccination.protection_years * paper.YEAR_DAYS))
    ages = (vaccination.dose1_month, vaccination.dose2_month)
    return _run(system, settled, _moves(vaccination, 12 * years), periods, steps_a_month, ages)


def endemic(spread: Spread, contacts: np.ndarray) -> tuple[System, np.ndarray]:
    """The endemic equilibrium without seasons, with :math:`q` solved to give the median age."""
    weights = LEAST_INFECTIOUS + spread.later_spread * (MOST_INFECTIOUS - LEAST_INFECTIOUS)
    system = _paper_system(paper.Disease(), _AGEING, _BAND)._replace(
        amplitude=float(spread.amplitude),
        infectiousness=tuple(weights.tolist()),
        maternal_waning=1 / (spread.maternal_months * MONTH_DAYS),
        born_into=M,
        wanes_to=S1,
        boosting=1.0,
    )
    state, force = np.zeros((compiled.COMPARTMENTS, len(_BAND))), np.empty(len(contacts))

    def median_age_gap(log_force: float) -> float:
        force[:] = math.exp(log_force) / paper.YEAR_DAYS
        compiled.equilibrium(system, force, state)
        return age_quantile(SEVERE @ state[_SUSCEPTIBLE]) - spread.median_age_weeks

    lowest, highest = math.log(0.05), math.log(20)  # Infections a year.
    if (
        median_age_gap(highest) < 0
    ):  # Otherwise the mother's protection lasts too long for that age.
        median_age_gap(
            optimize.brentq(median_age_gap, lowest, highest, xtol=1e-9)
            if median_age_gap(lowest) > 0
            else lowest
        )

    # The force on children is now known, and that on the other bands follows from the contacts.
    mixing = contacts / np.diff(BANDS_YEARS)
    for _ in range(200):
        exposure = mixing @ np.bincount(_BAND, weights @ state[I1 : I4 + 1])
        scale = force[0] / exposure[0]
        if np.abs(scale * exposure - force).max() < 1e-7 * force[0]:
            break
        force[:] = scale * exposure
        compiled.equilibrium(system, force, state)
    local = (1 - spread.imported_share) * scale * mixing
    return system._replace(mixing=local, outside=spread.imported_share * force), state


def trial(spread: Spread, vaccination: Vaccination, ages_months: list[int]) -> np.ndarray:
    """Direct vaccine efficacy against severe illness between these ages, as a trial measures it."""
    last_year = simulate(spread, assumed_contacts(), vaccination, 5, 1).severe[:, -1]
    spans = np.array([within(*pair) for pair in pairwise(ages_months)])
    return np.asarray(1 - spans @ last_year[Arm.DIRECT] / (spans @ last_year[Arm.BASELINE]))


def as_paper(disease: paper.Disease, programme: paper.Programme, years: int = 10) -> Run:
    """The transmission model with every extension off, which reduces it to the paper's model."""
    ages = len(paper.AGES)
    system = _paper_system(disease, np.full(ages, 1 / paper.YEAR_DAYS), np.arange(ages))._replace(
        vaccine_waning=float(programme.waning_per_day)
    )
    state = np.zeros((compiled.COMPARTMENTS, ages))
    settled = _run(system, state, _no_doses(50), 1, 6).people[0]
    moves, one_only = _no_doses(years), programme.dose1 - programme.dose2
    covered = programme.one_dose_share * one_only + programme.dose2
    moves[:, 0, S1, VR] = programme.efficacy * covered
    return _run(system, settled, moves, years, 6, dose_ages=(0, 0))


def _paper_system(disease: paper.Disease, ageing: np.ndarray, band: np.ndarray) -> System:
    """The paper's season, :math:`(1 + \\cos) / 2`, is an amplitude of 1 about half the peak."""
    outside = disease.season.amplitude * disease.peak_force_per_day / 2
    return System(
        ageing=ageing,
        band=band,
        mixing=np.zeros((len(outside), len(outside))),
        outside=outside,
        amplitude=1.0,
        forcing_day=float(disease.season.peak_day),
        infectiousness=(0.0, 0.0, 0.0, 0.0),
        still_susceptible=disease.still_susceptible,
        recovery=1 / disease.infectious_days,
        natural_waning=disease.waning_per_day,
        maternal_waning=0.0,
        born_into=S1,
        vaccine_waning=0.0,
        wanes_to=S4,
        boosting=0.0,
    )


def _burn_in(spread: Spread, contacts: np.ndarray, steps_a_month: int) -> tuple[System, np.ndarray]:
    """The state on 1 July once the seasons repeat.

    Illness peaks some time after transmission does. So run with any season, see when illness
    peaks, and run on until the day that must be called 1 July for that to be the right day.
    """
    system, state = endemic(spread, contacts)
    periods = 12 * steps_a_month
    run = _run(system, state, _no_doses(BURN_IN_YEARS), periods * BURN_IN_YEARS, steps_a_month)
    recent = run.severe[Arm.BASELINE, -2 * periods :] @ UNDER_FIVE
    days = (peak_day(recent[:periods] + recent[periods:]) - spread.peak_day) % paper.YEAR_DAYS
    state = _run(system, run.people[0], _no_doses(1), 1, steps_a_month, days=days).people[0]
    return system._replace(forcing_day=system.forcing_day - days), state


def _no_doses(years: int) -> np.ndarray:
    return np.zeros((12 * years, 2, compiled.NEVER_INFECTED, compiled.NEVER_INFECTED))


def _moves(vaccination: Vaccination, months: int) -> np.ndarray:
    """By month and dose, the share of each compartment that moves to each other."""
    first, due, second = vaccination.given(months)
    take, (a1, a2, _) = vaccination.take, paper.Disease.still_susceptible
    again = take * np.divide(second, due, out=np.zeros(months), where=due > 0)
    # Those still naive at the second dose either had no first dose, or had one that did not take.
    failed = due * (1 - take) / np.maximum(1 - due * take, 1e-12)
    moves = _no_doses(months // 12)
    for dose, share in enumerate((first * take, failed * again)):
        for source in (M, S1):
            moves[:, dose, source, V1], moves[:, dose, source, VR] = a1 * share, (1 - a1) * share
    moves[:, 1, V1, V2], moves[:, 1, V1, VR] = a2 * again, (1 - a2) * again
    return moves


def _run(
    system: System,
    start: np.ndarray,
    moves: np.ndarray,
    periods: int,
    steps_a_month: int,
    dose_ages: tuple[int, int] | None = None,
    days: float | None = None,
) -> Run:
    """Every arm or, without ``dose_ages``, the baseline. ``days`` shortens the months to fit."""
    arms, ages = len(Arm) if dose_ages else 1, start.shape[1]
    state = np.zeros((arms, compiled.ROWS, ages))
    state[:, : compiled.COMPARTMENTS] = start
    infections = np.zeros((arms, periods, len(paper.ORDERS), ages))
    span = len(moves) * MONTH_DAYS if days is None else float(days)
    work = np.zeros((3, *state.shape)), np.zeros((3, ages))
    doses = dose_ages or (0, 0)
    compiled.advance(system, START_DAY, span, steps_a_month, doses, moves, state, infections, *work)
    return Run(infections, state[:, : compiled.COMPARTMENTS])
