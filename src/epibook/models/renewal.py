r"""The renewal equation, :math:`i_t = R_t \sum_s g_s i_{t-s}`, with log R linear between knots."""

from functools import cache

import numpy as np
from scipy import linalg

MAX_LOG_R = 2.5


@cache
def interpolation(days: int, spacing: float = 7) -> np.ndarray:
    """From knots so many days apart to days, by straight lines."""
    knots = np.arange(np.ceil(days / spacing) + 1)
    return np.asarray((1 - np.abs(np.arange(days)[:, None] / spacing - knots)).clip(0))


def reproduction(knots: np.ndarray, basis: np.ndarray, most: float = MAX_LOG_R) -> np.ndarray:
    """R by day, from log R at the knots, which lie along the last axis."""
    return np.asarray(np.exp((knots[..., : basis.shape[1]] @ basis.T).clip(-most, most)))


def solve(
    r: np.ndarray, generation: np.ndarray, first: float, basis: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """The infections by day, from a triangular system. Earlier days each had ``first``.

    With the ``basis`` of log R, their derivatives by its knots too.
    """
    lags = _lags(len(r), len(generation))
    system = -r[:, None] * generation[lags]
    older = (1 - np.cumsum(generation))[lags[:, 0]].clip(0)

    def solved(right: np.ndarray) -> np.ndarray:
        return np.asarray(
            linalg.solve_triangular(
                system, right, lower=True, unit_diagonal=True, check_finite=False
            )
        )

    infections = solved(r * older * first)
    return infections, np.empty(0) if basis is None else solved(infections[:, None] * basis)


def r_of_growth(growth: np.ndarray, generation: np.ndarray) -> np.ndarray:
    r"""R from the daily growth rate, by Euler and Lotka's :math:`1/R = \sum_s g_s e^{-rs}`."""
    discount = np.exp(-np.multiply.outer(growth, np.arange(len(generation))))
    return np.asarray(generation.sum() / (discount @ generation))


def growth_of_r(r: np.ndarray, generation: np.ndarray) -> np.ndarray:
    """The inverse of `r_of_growth`."""
    rates = np.sinh(np.linspace(-1.2, 1.5, 2001))
    return np.asarray(np.interp(np.log(r), np.log(r_of_growth(rates, generation)), rates))


@cache
def _lags(days: int, longest: int) -> np.ndarray:
    return np.subtract.outer(np.arange(days), np.arange(days)).clip(0, longest - 1)
