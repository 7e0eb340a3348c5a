"""What a user's files hold, once read."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from epibook.reader.history import History
from epibook.reader.messages import day
from epibook.series.counts import Counts, periods
from epibook.series.lazy import Lazy

BY = ("pathogen", "sex", "age", "as_of")
"""The dimensions that a series can be split by."""


@dataclass(frozen=True, eq=False)
class Series:
    """One place's counts of one thing. ``start`` and ``end`` are days since 1970.

    ``place`` is a country's code, a region's name, or empty if the file names none. ``bare`` marks
    deaths of no stated cause. ``total`` marks a row or column that adds up the place's regions.
    ``suppressed`` has the middle of the range of each count that is hidden, as by "<5", for use in
    sums. The other fields are those of `Counts`.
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
    unit: str = ""
    provisional: int = 0
    ages: Mapping[str, "Series"] = field(default_factory=dict)
    sexes: Mapping[str, "Series"] = field(default_factory=dict)
    history: History | None = None
    reporting: "Series | None" = None
    population: float | None = None

    @cached_property
    def counts(self) -> Counts:
        """The series in the book's one tidy form."""
        start, end = (days.astype("datetime64[D]") for days in (self.start, self.end))
        releases = self.history.releases if self.history else np.zeros(0, int)
        return Counts(
            self.place,
            self.name,
            periods(start, end, self.value),
            self.source,
            self.place,
            self.pathogen,
            self.unit,
            ages={age: self._own(part).counts for age, part in self.ages.items()},
            vintages=Lazy(pd.to_datetime(releases, unit="D").as_unit("us"), self._vintage) or {},
            reporting=self.reporting.counts if self.reporting else None,
            simulated=self.simulated,
            provisional=self.provisional,
            population=self.population,
        )

    def alone(self) -> "Series":
        """Without its parts, its vintages and its sites."""
        return replace(self, ages={}, sexes={}, history=None, reporting=None, suppressed=None)

    def on(self, release: int) -> "Series":
        """As it was published on that day."""
        value = self.history.on(release, self.start) if self.history else self.value
        known = ~np.isnan(value)
        start, end = self.start[known], self.end[known]
        return replace(self.alone(), start=start, end=end, value=value[known], provisional=0)

    def split(self, by: Sequence[str]) -> Iterator[tuple[list[str], "Series"]]:
        """Its parts in these dimensions, each with its labels. One that it lacks is left empty."""
        if not by:
            yield [], self
            return
        parts = {"pathogen": {self.pathogen or "": self}, "sex": self.sexes, "age": self.ages}
        if by[0] == "as_of":
            releases = self.history.releases.tolist() if self.history else []
            parts["as_of"] = {day(release): self.on(release) for release in releases}
        for label, part in (parts[by[0]] or {"": self}).items():
            yield from (([label, *labels], one) for labels, one in part.split(by[1:]))

    def _own(self, part: "Series") -> "Series":
        return replace(part, place=self.place, provisional=self.provisional)

    def _vintage(self, when: pd.Timestamp) -> Counts:
        return self.on((when - pd.Timestamp(0)).days).counts


@dataclass(frozen=True, eq=False)
class Reading:
    """The series, and notes on all that was assumed, changed or left out.

    ``totals`` are rows that add up regions, kept apart so that nothing counts twice. ``parents``
    gives each region the place that it lies in, which is empty if the file does not say. ``codes``
    gives a place the code that the file has beside its name.
    """

    series: tuple[Series, ...]
    notes: tuple[str, ...] = ()
    totals: tuple[Series, ...] = ()
    parents: Mapping[str, str] = field(default_factory=dict)
    codes: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def rival_pathogens(self) -> bool:
        """Whether some kind of series is given for several pathogens."""
        named = {(series.name, series.pathogen) for series in self.series if series.pathogen}
        return max(Counter(name for name, _ in named).values(), default=0) > 1

    @cached_property
    def counts(self) -> dict[str, dict[str, Counts]]:
        """The series by place and then by name, as "RSV cases" if pathogens need telling apart."""
        found: dict[str, dict[str, Counts]] = {}
        for series in self.series:
            lead = f"{series.pathogen} " if series.pathogen and self.rival_pathogens else ""
            found.setdefault(series.place, {})[lead + series.name] = series.counts
        return found

    def runs(self, by: Sequence[str] = ()) -> tuple[list[str], list[tuple[list[str], Series]]]:
        """The columns that follow ``value``, and each run of rows with its labels in them."""
        by = [name for name in BY if name in by or (name == "pathogen" and self.rival_pathogens)]
        return by, [
            (labels, part if part is series else replace(part, place=series.place))
            for series in self.series
            for labels, part in series.split(by)
            if len(part.value)
        ]

    def tidy(self, by: Sequence[str] = ()) -> pd.DataFrame:
        """The columns place, series, start, end and value, and then any that it is split ``by``."""
        names, runs = self.runs(by)
        cells = np.array([[part.place, part.name, *labels] for labels, part in runs], object)
        cells = np.repeat(cells, [len(part.value) for _, part in runs], axis=0)
        frame = pd.DataFrame(dict(zip(["place", "series", *names], cells.T, strict=True)))
        for at, name in enumerate(("start", "end", "value"), 2):
            joined = np.concatenate([getattr(part, name) for _, part in runs])
            days = joined if name == "value" else joined.astype("datetime64[D]").astype("M8[us]")
            frame.insert(at, name, days)
        return frame
