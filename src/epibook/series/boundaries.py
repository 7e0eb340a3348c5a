"""Regions that merge, split or are renamed, told from those that stop or start to report."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

WINDOW = 26
"""Periods compared on each side of a change."""


@dataclass(frozen=True)
class Change:
    """From ``row`` on, regions have ``ended`` and ``begun``, and others were ``resized``."""

    row: int
    ended: tuple[str, ...]
    begun: tuple[str, ...]
    resized: tuple[str, ...]

    @property
    def names(self) -> tuple[str, ...]:
        """All of them, which together cover one territory throughout."""
        return *self.resized, *self.begun, *self.ended


def changes(table: pd.DataFrame) -> Iterator[Change]:
    """Where regions come or go but their sum carries on, in a table with a column for each.

    The regions that stay say how the sum should have moved.
    """
    values, known = table.to_numpy(float), table.notna().to_numpy()
    first, stop = known.argmax(axis=0), len(table) - known[::-1].argmax(axis=0)
    edges = np.unique([0, len(table), *first, *stop])
    for opens, row, closes in zip(edges, edges[1:], edges[2:], strict=False):
        ended, begun, stay = stop == row, first == row, (first < row) & (stop > row)
        for span in (WINDOW, 2):
            sides = values[max(opens, row - span) : row], values[row : min(closes, row + span)]
            before, after = (
                np.nansum(side, axis=0) / np.isfinite(side).sum(axis=0).clip(1) for side in sides
            )
            growths = np.sort(after[stay & (before > 0)] / before[stay & (before > 0)])
            if span == 2 and len(growths) > 1:  # Or too few stay, and the sum must be level.
                break
            # Of two in the middle, one may have gained or lost the territory.
            middle = (len(growths) - (before[ended].sum() > after[begun].sum())) // 2
            growth = growths[middle] if len(growths) and span > 2 else 1
            gains = after - growth * before
            size = max(-gains[ended].sum(), gains[begun].sum())
            variance = after * (1 / len(sides[0]) + 1 / len(sides[1]))
            scatter = np.abs(gains[stay]) / np.sqrt(variance[stay].clip(1))
            sd = np.sqrt(variance.sum()) * max(1.5 * np.median(scatter) if stay.sum() > 3 else 1, 1)
            if abs(gains.sum()) < size / 2 and (size > 4 * sd or (ended.any() and begun.any())):
                moved = np.abs(gains) > np.maximum(3 * np.sqrt(variance), size / 10)
                unmatched = abs(gains[ended | begun].sum()) > size / 4
                groups = ended, begun, stay & moved & unmatched
                yield Change(int(row), *(tuple(table.columns[each]) for each in groups))
                break


def filled(table: pd.DataFrame) -> pd.DataFrame:
    """The table with zeros wherever a region did not exist, because others held its territory."""
    whole = table.copy()
    for change in changes(table):
        whole.loc[whole.index[change.row :], list(change.ended)] = 0
        whole.loc[whole.index[: change.row], list(change.begun)] = 0
    return whole
