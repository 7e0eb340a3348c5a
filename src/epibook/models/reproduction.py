r"""The reproduction number through time, from counts: by Cori's method, or by a renewal model."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, special

from epibook.models import renewal

WINDOW = 7
PRIOR_SHAPE, PRIOR_RATE = 1, 0.2
"""Of R's gamma prior in Cori's method, as in EpiEstim: a mean and an SD of 5."""
KNOT_DAYS = 3.5
STEPS = np.geomspace(0.02, 0.8, 17)
"""The SDs of a week's change in log R among which the marginal likelihood chooses."""
DRAWS = 2000
_MAX_LOG_R = 3.5


def discretise(mean: float, sd: float, days: int, shift: int = 1) -> np.ndarray:
    """The chance of each whole number of days, for a gamma distribution that starts at ``shift``.

    Each event falls at a uniform time of its day (Cori et al. 2013, as in EpiEstim's ``discr_si``).

    >>> discretise(2.6, 1.5, 4).round(3)
    array([0.   , 0.233, 0.359, 0.198])
    """
    k = np.arange(days) - shift + 1.0
    if sd == 0 or mean == shift:
        return np.asarray((1 - np.abs(np.arange(days) - mean)).clip(0))
    shape, scale = ((mean - shift) / sd) ** 2, sd**2 / (mean - shift)

    def area(x: np.ndarray) -> np.ndarray:
        u = x.clip(0) / scale
        return np.asarray(
            x * special.gammainc(shape, u) - shape * scale * special.gammainc(shape + 1, u)
        )

    return np.asarray((area(k) - 2 * area(k - 1) + area(k - 2)).clip(0))


def cori(daily: np.ndarray, interval: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    r"""The shape and the rate of R's gamma posterior in each week's window, from days 2 to 8 on.

    With :math:`\Lambda_t = \sum_k w_k I_{t-k}`, they are :math:`1 + \sum I_t` and
    :math:`0.2 + \sum \Lambda_t`.
    """
    force = np.convolve(daily, interval)[: len(daily)]
    cases, forces = (np.convolve(each[1:], np.ones(WINDOW), "valid") for each in (daily, force))
    return PRIOR_SHAPE + cases, PRIOR_RATE + forces


@dataclass(frozen=True, eq=False)
class Fit:
    """Draws of R by day, and the periods' ``expected`` counts. ``step`` is the SD of a week's
    change in log R, and ``noise`` the counts' relative scatter beyond Poisson's.
    """

    r: np.ndarray
    expected: np.ndarray
    step: float
    noise: float
    converged: bool


def fit(
    first: np.ndarray,
    last: np.ndarray,
    counts: np.ndarray,
    generation: np.ndarray,
    delay: np.ndarray,
    doubt: np.ndarray | float = 0,
    seed: int = 1,
) -> Fit:
    r"""Fit the renewal model to the counts of periods that run from day ``first`` to day ``last``.

    :math:`\log R` is a random walk. Reports are infections convolved with the ``delay``, with a
    factor for each weekday, and have variance :math:`\mu + \phi^2 \mu^2`. ``doubt`` is each count's
    further relative error, as from a nowcast. Gauss-Newton steps find the mode, and the draws are
    from Laplace's approximation, averaged over the `STEPS` by their marginal likelihood.
    """
    lead = int(sum(np.searchsorted(each.cumsum(), 0.9) for each in (generation, delay))) + 7
    days = lead + int(last[-1]) + 1
    basis, reports = (
        renewal.interpolation(days, KNOT_DAYS),
        _reports(first + lead, last + lead, delay, days),
    )
    weekdays = np.eye(7)[first % 7] if (first == last).all() else np.zeros((len(counts), 0))
    knots, spare = basis.shape[1], weekdays.shape[1]
    level = np.log(counts[:3].sum() / (last - first + 1)[:3].sum() + 0.1)
    fixed = np.diag(np.r_[1 / 5**2, 1, np.zeros(knots - 1), np.full(spare, 1 / 0.3**2)])
    moves = np.diff(np.eye(len(fixed))[1 : 1 + knots], axis=0)
    walk, mean = moves.T @ moves * 7 / KNOT_DAYS, np.r_[level, np.zeros(knots + spare)]

    theta, noise, step, converged = mean.copy(), 0.3, 0.15, False
    for turn in range(60):
        r = renewal.reproduction(theta[1:], basis, _MAX_LOG_R)
        infections, slopes = renewal.solve(r, generation, np.exp(theta[0]), basis)
        base = reports @ np.append(np.exp(theta[0]), infections) + 1e-9
        mu = base * np.exp(weekdays @ theta[1 + knots :])
        jacobian = np.column_stack(
            [np.ones(len(mu)), reports[:, 1:] @ slopes / base[:, None], weekdays]
        )
        # Like (y - mu) / mu for small counts, and like log(y / mu) for large ones.
        residual, chance = np.log((counts + 3) / (mu + 3)) * (mu + 3) / mu, 1 / mu
        if turn < 3:  # The first guesses may be far off, and then only logs are to be trusted.
            residual, chance = np.log((counts + 0.3) / mu), 1 / (counts + 0.3)
        weight = 1 / (chance + noise**2 + doubt**2)
        information = jacobian.T @ (weight[:, None] * jacobian)
        score = jacobian.T @ (weight * (residual + jacobian @ (theta - mean)))
        factor = linalg.cho_factor(information + fixed + walk / step**2)
        move = mean + linalg.cho_solve(factor, score) - theta
        size = min(
            1 if turn < 12 else 0.5,
            1 / max(np.abs(move[1:]).max(), 1e-9),
            2 / max(abs(move[0]), 1e-9),
        )
        theta = theta + size * move
        if converged := bool(turn > 6 and (np.abs(jacobian @ move) * np.sqrt(weight)).max() < 0.05):
            break
        if 3 <= turn < 20:
            used = np.trace(linalg.cho_solve(factor, information))
            noise = _noise(residual - jacobian @ move, chance + doubt**2, len(mu) - used)
            step = float(np.exp(_evidence(information + fixed, walk, score)[0] @ np.log(STEPS)))

    chances, modes, roots = _evidence(information + fixed, walk, score)
    rng = np.random.default_rng(seed)
    which = rng.choice(len(STEPS), DRAWS // 2, p=chances)
    shocks = rng.standard_normal((DRAWS // 2, len(theta))) * roots[1][which]
    draws = mean + np.vstack([modes[which] + shocks, modes[which] - shocks]) @ roots[0].T
    return Fit(
        renewal.reproduction(draws[:, 1:], basis, _MAX_LOG_R)[:, lead:], mu, step, noise, converged
    )


def _reports(first: np.ndarray, last: np.ndarray, delay: np.ndarray, days: int) -> np.ndarray:
    """Each period's weight on each day's infections. The first column is for all earlier days."""
    by_then, day = np.append(0, delay.cumsum()), np.arange(days)
    upto, before = (
        by_then[(edge[:, None] - day).clip(0, len(delay))] for edge in (last + 1, first)
    )
    within = upto - before
    return np.column_stack([(last - first + 1 - within.sum(axis=1)).clip(0), within])


def _noise(residual: np.ndarray, variance: np.ndarray, freedom: float) -> float:
    """The relative scatter at which Pearson's statistic equals its degrees of freedom."""
    tried = np.geomspace(0.01, 2, 80)
    pearson = (residual**2 / (variance + tried[:, None] ** 2)).clip(max=25).sum(axis=1)
    return float(np.interp(-max(freedom, 1), -pearson, tried))


def _evidence(
    precision: np.ndarray, walk: np.ndarray, score: np.ndarray
) -> tuple[np.ndarray, np.ndarray, tuple[np.ndarray, np.ndarray]]:
    """For each of the `STEPS`: its posterior chance and mode, and the SDs about that.

    Modes and SDs are in the basis, also returned, that makes both matrices diagonal.
    """
    values, vectors = linalg.eigh(walk, precision + walk)
    diagonal = 1 - values + values / STEPS[:, None] ** 2
    turned, steps = score @ vectors, np.count_nonzero(np.diag(walk)) - 1
    log = ((turned**2 / diagonal).sum(axis=1) - np.log(diagonal).sum(axis=1)) / 2 - steps * np.log(
        STEPS
    )
    return special.softmax(log), turned / diagonal, (vectors, diagonal**-0.5)
