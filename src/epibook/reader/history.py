"""A series' vintages, held as what each release added. Histories of parts add up by joining."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True, eq=False)
class History:
    """On each ``day``, ``added`` was added to the period that begins on ``start``.

    Days count from 1970. ``releases`` are all the days of publication, in order.
    """

    start: np.ndarray
    day: np.ndarray
    added: np.ndarray
    releases: np.ndarray

    @classmethod
    def of_snapshots(cls, start: np.ndarray, day: np.ndarray, value: np.ndarray) -> "History":
        """From each period's number as it stood on each day."""
        order = np.lexsort((day, start))
        start, day, value = start[order], day[order].astype(int), value[order]
        first = np.append(True, np.diff(start) != 0)
        added = np.where(first, value, np.diff(value, prepend=0))
        kept = first | (added != 0)
        return cls(start[kept], day[kept], added[kept], np.unique(day))

    @classmethod
    def joined(cls, some: Sequence["History | None"]) -> "History | None":
        """The history of a sum, or of periods end to end. None unless each part has one."""
        parts = [part for part in some if part]
        if not parts or len(parts) < len(some):
            return None
        start, day, added, releases = (
            np.concatenate([getattr(part, name) for part in parts])
            for name in ("start", "day", "added", "releases")
        )
        return cls(start, day, added, np.unique(releases))

    def on(self, day: int, starts: np.ndarray) -> np.ndarray:
        """The numbers of these periods, which are in order, on that day. NaN if not yet given."""
        at = np.searchsorted(starts, self.start).clip(max=len(starts) - 1)
        known = (self.day <= day) & (starts[at] == self.start)
        sums = np.bincount(at[known], self.added[known], len(starts)).round(9)
        return np.where(np.bincount(at[known], minlength=len(starts)) > 0, sums, np.nan)
