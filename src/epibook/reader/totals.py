"""What the numbers show: that one column is the sum of others, or that two count the same people.

Each grid has a row for each period and a column for each label, with NaN where there is no number.
"""

import numpy as np

SHARES = (0.85, 1.03)
"""How much of a total its parts may make, since some people's age or region is unknown."""
_ODDS = 1000
"""An exact sum counts as proof when chance would give it once in this many tables."""
_MANY_PARTS = 4
"""Of this many labels and one more, it is hardly ever a part that is as large as all the rest."""


def _paired(total: np.ndarray, parts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The total and the sum of the parts, each distinct pair once, where they are not nothing."""
    used = (total > 0) & np.isfinite(total) & np.isfinite(parts).any(axis=1)
    added = np.where(np.isfinite(parts), parts, 0).sum(axis=1)
    pairs = np.unique(total[used] + 1j * added[used])
    return pairs.real, pairs.imag


def share(total: np.ndarray, parts: np.ndarray) -> float:
    """How much of the total the parts make, or NaN if they never stand beside it."""
    stated, added = _paired(total, parts)
    return float(added.sum() / stated.sum()) if len(stated) else np.nan


def _exact(stated: np.ndarray, added: np.ndarray, tries: int = 1) -> bool:
    """Whether they agree too often for chance, which would part them by Poisson noise."""
    same = np.abs(stated - added) < 0.5
    evidence = np.log(4 * np.pi * stated[same]).sum() / 2
    return bool(same.sum() >= 0.8 * len(same) and evidence >= np.log(_ODDS * tries))


def _share_noise(stated: np.ndarray, added: np.ndarray) -> bool:
    """Whether they keep closer in step than counts of different people could, at the 0.1% level.

    This is Pearson's test of a constant ratio, with the quantile of Wilson and Hilferty.
    """
    if (freedom := len(stated) - 1) < 3 or added.sum() <= 0:
        return False
    ratio = added.sum() / stated.sum()
    scatter = ((added - ratio * stated) ** 2 / (ratio * np.abs(stated + added).clip(1))).sum()
    return bool(
        scatter / freedom < (1 - 2 / (9 * freedom) - 3.09 * (2 / (9 * freedom)) ** 0.5) ** 3
    )


def proved(grid: np.ndarray, at: int) -> bool:
    """Whether this column follows the sum of the others too closely to count other people."""
    stated, added = _paired(grid[:, at], np.delete(grid, at, axis=1))
    return _exact(stated, added) or _exact(stated, added / 2) or _share_noise(stated, added)


def find(grid: np.ndarray) -> tuple[int | None, bool]:
    """The column that is about the sum of the others, and whether a large part could not be so."""
    sizes = np.where(np.isfinite(grid), grid, 0).sum(axis=0)
    if grid.shape[1] < 3:
        return None, True
    means = sizes / np.isfinite(grid).sum(axis=0).clip(1)
    at = int(means.argmax())
    stated, added = _paired(grid[:, at], np.delete(grid, at, axis=1))
    many = (sizes > 0).sum() > _MANY_PARTS
    if (sizes > 0).sum() < 3 or not len(stated):
        return None, True
    twice = many and means[at] > np.partition(means, -2)[-2]  # As by state, and by group of states.
    if _exact(stated, added) or (twice and _exact(stated, added / 2)):
        return at, True
    low, high = SHARES
    if not low <= added.sum() / stated.sum() <= high or len(stated) < 3:
        return None, True
    if _share_noise(stated, added):
        return at, True
    steady = stated[(added >= low * stated) & (added <= high * stated)].sum() >= 0.9 * stated.sum()
    return (at, bool(many)) if steady else (None, True)


def subtotals(grid: np.ndarray) -> dict[int, range]:
    """The columns that are exactly the sum of those just before or after them, with those."""
    values = np.where(np.isfinite(grid), grid, 0)
    sizes, found = values.sum(axis=0), {}
    edges = np.append(0, sizes.cumsum())
    for at in np.flatnonzero(sizes > 0).tolist():
        first = int(np.searchsorted(edges, edges[at] - sizes[at] - 0.25))
        last = int(np.searchsorted(edges, edges[at + 1] + sizes[at] + 0.25)) - 1
        for run in (range(first, at), range(at + 1, last)):
            alike = abs(sizes[run].sum() - sizes[at]) < 0.5 and (sizes[run] > 0).sum() > 1
            if alike and _exact(*_paired(grid[:, at], grid[:, run]), tries=len(sizes)):
                found[at] = run
    return found


def versions(grid: np.ndarray) -> bool:
    """Whether the two largest columns are the same in most periods, as raw and adjusted are."""
    if not 2 <= grid.shape[1] <= _MANY_PARTS:
        return False
    second, first = np.nansum(grid, axis=0).argsort()[-2:]
    one, other = _paired(grid[:, first], grid[:, [second]])
    same = (one == other) & (one > 50)
    return bool((one != other).any() and same.sum() > max(len(one) / 2, 2))
