"""From vintages to a reporting triangle: when releases are due, and which were missed."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from epibook.errors import UnsupportedError
from epibook.models.nowcasting import Triangle
from epibook.surveillance.vintages import MOST_RELEASES, Vintages

MIN_RELEASES = 4
BUSY = 10
"""Where a release usually changes this many events, one that changes none was missed."""


@dataclass(frozen=True, eq=False)
class Releases:
    """The releases that were made. ``values`` runs over their ``days``, and then over the periods
    that end on ``ends``, with no period skipped. Days are counted from 1970.
    """

    days: np.ndarray
    ends: np.ndarray
    values: np.ndarray
    period_days: int
    counts: bool
    sparse: bool
    """Whether a day may well pass with nothing to report."""

    def triangle(self, max_delay: int) -> Triangle:
        """Those that keep the usual interval, counting back from the newest."""
        gaps = np.diff(self.days)[-26:]
        gap = np.quantile(gaps, 0.5, method="lower") if len(gaps) else 7
        if self.period_days == 1 and (gap == 1 or (self.sparse and gap < 5)):
            stride, cycle, (rows, days) = 1, 7, self._every_day()
        else:
            interval = 7 * max(round(gap / 7), 1)
            stride, cycle, (rows, days) = interval // self.period_days, 1, self._every(interval)
        newest = (days - self.ends[0]) // self.period_days
        period = newest[:, None] - np.arange(max_delay + 1)
        held = (period >= 0) & (period < len(self.ends))
        cells = self.values[rows[:, None], period.clip(0, len(self.ends) - 1)]
        triangle = Triangle(np.where(held, cells, np.nan), newest, stride, cycle, self.counts)
        followed = np.isfinite(triangle.revisions()[0]).any(axis=1).sum()
        if min(followed + 1, len(self.days)) < MIN_RELEASES:
            raise UnsupportedError(
                f"A nowcast needs {MIN_RELEASES} vintages at regular intervals that show the same "
                f"recent periods, and there {'are' if followed and len(gaps) else 'is'} "
                f"{min(followed + 1, len(self.days))}. Keep each new release, and try again."
            )
        return triangle

    def _every_day(self) -> tuple[np.ndarray, np.ndarray]:
        """Each day's release. The last one stands on a day when none is due, such as a Sunday."""
        days = np.arange(self.days[0], self.days[-1] + 1)[-MOST_RELEASES:]
        made, weekday = np.isin(days, self.days), days % 7
        due = np.bincount(weekday[-56:], made[-56:], 7) > np.bincount(weekday[-56:], None, 7) / 2
        days = days[made | ~due[weekday] | self.sparse]
        return np.searchsorted(self.days, days, "right") - 1, days

    def _every(self, interval: int) -> tuple[np.ndarray, np.ndarray]:
        """The release nearest to each day that is a whole number of intervals before the newest."""
        ago = self.days[-1] - self.days
        slot = np.round(ago / interval).astype(int)
        nearest = np.lexsort((-ago, np.abs(ago - slot * interval), -slot))
        rows = nearest[np.diff(slot[nearest], prepend=-1) != 0]
        # A week's count is much the same a day early or late, but a day's count is not.
        late = ago[rows] if self.period_days == 1 else 7 * np.round(ago[rows] / 7).astype(int)
        return rows, self.days[-1] - late


def tabulate(vintages: Vintages) -> Releases:
    """Each release's value of each period. A release that changed nothing is left out, unless the
    counts are so small that there may have been nothing to report.
    """
    about, rows = vintages.about, vintages.rows
    published, end = (
        rows[name].to_numpy("datetime64[D]").astype(int) for name in ("published", "end")
    )
    period_days = 1 if about.step == "daily" else 7
    if about.step == "monthly" or ((end - end[0]) % period_days).any():
        raise UnsupportedError("A nowcast needs days, or weeks that all end on the same weekday.")
    days = np.unique(published)[-MOST_RELEASES:]
    first = end[end >= min(days[0] - 2 * 366, end.max())].min()
    cells = pd.DataFrame(
        {
            "row": np.searchsorted(days, published),
            "period": (end - first) // period_days,
            "value": rows["value"].to_numpy().clip(0),
        }
    )
    cells = cells[cells["period"] >= 0].drop_duplicates(["row", "period"], keep="last")
    values = np.full((len(days), cells["period"].max() + 1), np.nan)
    values[cells["row"], cells["period"]] = cells["value"]
    values = pd.DataFrame(values).ffill().to_numpy()

    counts = not about.is_rate and bool((cells["value"] % 1 == 0).all())
    changes = np.abs(np.diff(np.nan_to_num(values), axis=0)).sum(axis=1)
    usual = pd.Series(changes).rolling(8, min_periods=1).quantile(0.75).to_numpy()
    busy = usual >= BUSY if counts else usual > 0
    made = np.concatenate([[True], (changes > 0) | ~busy])
    ends = first + period_days * np.arange(values.shape[1])
    return Releases(days[made], ends, values[made], period_days, counts, not busy[-1:].any())
