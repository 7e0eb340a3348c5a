"""Two forecasts from the very latest days: by a series' own growth, and by that of cases."""

from dataclasses import dataclass

import numpy as np

WINDOW = 84


@dataclass(frozen=True)
class Growth:
    """The hyperparameters of `latest_growth`.

    Each day is compared with the same weekday before, and counts half as much every ``half_life``
    days back. A ``pseudocount`` on both sides keeps small counts from looking like growth. Weekly
    growth saturates at ``max_growth``, and decays over ``rise_days`` or ``fall_days``.
    """

    half_life: float = 1.0
    pseudocount: float = 40.0
    max_growth: float = 0.52
    rise_days: float = 16.0
    fall_days: float = 23.0
    earlier_week_share: float = 0.2


@dataclass(frozen=True)
class Lag:
    """How a series follows the cases: after a delay of this mean, and to this power. In its ratio
    to them, a day counts half as much every ``half_life`` days back.
    """

    days: float
    power: float
    half_life: float


LAGS = {
    "deaths": Lag(17, 0.83, 2.2),
    "hospital_beds": Lag(13, 0.61, 0.5),
    "icu_beds": Lag(17, 0.61, 0.4),
    "admissions": Lag(3, 0.72, 0.5),
    "icu_admissions": Lag(7, 0.72, 2),
}
"""Of COVID-19."""


def latest_growth(
    daily: np.ndarray, census: bool, days: int, rule: Growth = Growth()
) -> np.ndarray:
    r"""Damped exponential growth, :math:`\mu_t = \mu_0 \exp[r \tau (1 - e^{-t / \tau})]`.

    The daily growth rate :math:`r` is estimated from the last few days against the week before.
    """
    known, silent = _filled(daily)
    return _extrapolate(known, census, silent + days, rule)[silent:]


def lagged_cases(
    daily: np.ndarray, census: bool, days: int, cases: np.ndarray, lag: Lag, rule: Growth = Growth()
) -> np.ndarray:
    r"""A convolution of the cases :math:`c`: :math:`\mu_t = \rho \, (\sum_s f_s c_{t-s})^p`.

    The delay :math:`f` is a gamma distribution of shape 3, and :math:`\rho` the recent ratio of the
    series to that sum. Cases ahead are extrapolated as in `latest_growth`.
    """
    known, silent = _filled(cases)
    # Whole weeks, so that the weekdays of cases do not show through.
    smooth = np.convolve(np.pad(known, (6, 0), "edge"), np.full(7, 1 / 7), "valid")
    ahead = _extrapolate(known, False, silent + days, rule, first=-3)
    path = np.concatenate([smooth[3:], ahead])[-WINDOW - days :]
    wait = np.arange(42) + 0.5
    delay = wait**2 * np.exp(-3 * wait / lag.days)
    convolved = np.convolve(np.pad(path, (41, 0), "edge"), delay / delay.sum(), "valid")
    convolved = (convolved + 0.05) ** lag.power

    own, silent = _filled(daily)
    age = np.arange(56)[::-1]
    # Few events need a longer memory.
    memory = lag.half_life * (1 + (0 if census else 4 / np.sqrt(own[-14:].sum() + 1)))
    weight = 0.5 ** ((age if census else age // 7 * 7) / memory)
    ratio = (weight @ own[-56:] + 0.2) / (weight @ convolved[: WINDOW - silent][-56:])
    return np.asarray(ratio * convolved[WINDOW:])


def _filled(daily: np.ndarray) -> tuple[np.ndarray, int]:
    """`WINDOW` days up to the last one known, with gaps bridged, and how many days have passed."""
    known = np.flatnonzero(~np.isnan(daily))
    days = np.arange(known[-1] - WINDOW, known[-1]) + 1
    return np.interp(days, known, daily[known]), int(len(daily) - 1 - known[-1])


def _extrapolate(
    known: np.ndarray, census: bool, days: int, rule: Growth, first: int = 0
) -> np.ndarray:
    weight = 0.5 ** (np.arange(14)[::-1] / rule.half_life)
    sums = np.log([weight @ known[-14 - back :][:14] + rule.pseudocount for back in (0, 7, 14)])
    growth = -np.diff(sums) @ [1 - rule.earlier_week_share, rule.earlier_week_share]
    growth = rule.max_growth * np.tanh(growth / rule.max_growth)
    decay_days = rule.rise_days if growth > 0 else rule.fall_days
    level, since = (known[-1], 1) if census else (known[-7:].mean(), 4)
    effective_days = -decay_days * np.expm1(-(np.arange(first, days) + since) / decay_days)
    return np.asarray(level * np.exp(growth * effective_days / 7))
