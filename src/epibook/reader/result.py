"""What a user's files hold, once read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from epibook.series.counts import Counts, periods


@dataclass(frozen=True, eq=False)
class Series:
    """One place's counts of one thing. ``start`` and ``end`` are days since 1970.

    ``place`` is a country's code, a region's name, or empty if the file names none. ``bare`` marks
    deaths of no stated cause. ``total`` marks a row or column that adds up the place's regions.
    ``simulated`` marks numbers whose title calls them so.
    """

    place: str
    name: str
    start: np.ndarray
    end: np.ndarray
    value: np.ndarray
    source: str
    pathogen: str | None = None
    bare: bool = False
    total: bool = False
    simulated: bool = False
    suppressed: "Series | None" = None
    """The middle of the range of each count that is hidden, as by "<5". Only for sums."""

    @cached_property
    def counts(self) -> Counts:
        """The series in the book's one tidy form."""
        start, end = (days.astype("datetime64[D]") for days in (self.start, self.end))
        frame = periods(start, end, self.value)
        return Counts(self.place, self.name, frame, self.source, self.place)


@dataclass(frozen=True, eq=False)
class Reading:
    """The series, and notes on all that was assumed, changed or left out.

    ``totals`` are rows that add up regions, kept apart so that nothing counts twice. ``parents``
    gives each region the place that it lies in, which is empty if the file does not say.
    """

    series: tuple[Series, ...]
    notes: tuple[str, ...] = ()
    totals: tuple[Series, ...] = ()
    parents: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def counts(self) -> dict[str, dict[str, Counts]]:
        """The series by place, and then by name."""
        found: dict[str, dict[str, Counts]] = {}
        for series in self.series:
            found.setdefault(series.place, {})[series.name] = series.counts
        return found

    def tidy(self) -> pd.DataFrame:
        """The columns place, series, start, end and value."""
        sizes = [len(series.value) for series in self.series]

        def days(side: str) -> np.ndarray:
            joined = np.concatenate([getattr(series, side) for series in self.series])
            return np.asarray(joined.astype("datetime64[D]"), "datetime64[us]")

        return pd.DataFrame(
            {
                "place": np.repeat(np.array([s.place for s in self.series], object), sizes),
                "series": np.repeat(np.array([s.name for s in self.series], object), sizes),
                "start": days("start"),
                "end": days("end"),
                "value": np.concatenate([series.value for series in self.series]),
            }
        )
