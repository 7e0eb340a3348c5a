"""A series of incidence as it stood on some day: cleaned, smoothed, and split into waves."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from epibook.errors import InputError, UnsupportedError
from epibook.models.waves import likelihood, segmentation
from epibook.models.waves.curves import Curve
from epibook.series import calendar, cleaning
from epibook.series.counts import UNNAMED, Counts

DAY = pd.Timedelta(days=1)
NOUNS = {
    "deaths": "deaths",
    "cases": "cases",
    "admissions": "admissions",
    "icu_admissions": "intensive care admissions",
}
"""The series that come in waves and add up to a final size, with what to call them."""

OFF_SEASON = pd.Timedelta(weeks=12)
"""A gap as long as this parts two waves."""

Span = tuple[pd.Timestamp, pd.Timestamp]


@dataclass(frozen=True, eq=False)
class Incidence:
    """A cleaned series by day, and its waves.

    ``splits`` are the days that open a wave, or None to find them from the data.
    """

    cleaned: cleaning.Cleaned
    splits: Sequence[pd.Timestamp] | None = None

    @property
    def noun(self) -> str:
        """What is counted, in the plural."""
        return NOUNS.get(self.cleaned.counts.series, "events")

    @cached_property
    def period_days(self) -> int:
        """About how many days one count covers."""
        return {"daily": 1, "weekly": 7, "monthly": 30}[self.cleaned.reported.step]

    @cached_property
    def reported(self) -> pd.Series:
        """The counts by day, with no value for an unknown day."""
        return _every_day(self.cleaned.reported.daily())

    @cached_property
    def daily(self) -> pd.Series:
        """The cleaned counts by day. A gap is interpolated between 13-day means on either side."""
        days = _every_day(self.cleaned.counts.daily())
        if not days.hasnans:
            return days
        around = days.rolling(13, center=True, min_periods=1).mean().where(days.notna())
        return days.fillna(around.interpolate())

    @property
    def last(self) -> pd.Timestamp:
        """The last day whose count looks complete."""
        return self.daily.index[-1]

    @cached_property
    def level(self) -> pd.Series:
        """The smoothed count a day."""
        return pd.Series(segmentation.smooth(self.daily, self.period_days), self.daily.index)

    @cached_property
    def spans(self) -> list[Span]:
        """Each wave's first and last day. Counts too scattered to form waves are taken as one."""
        days = self.daily.index
        if (splits := self.splits) is None:  # A wave opens with the whole of its trough's period.
            starts = pd.DatetimeIndex(self.cleaned.counts.periods["start"])
            troughs = days[segmentation.troughs(self.daily, self.period_days)]
            splits = starts[starts.searchsorted(troughs, "right") - 1]
        cuts = days.searchsorted(splits).tolist()
        found = segmentation.find_waves(self.daily, self.period_days, cuts)
        spans = [(days[wave][0], days[wave][-1]) for wave in found or [self.daily > 0]]
        spans = [each for span in spans for each in self._in_season(*span)] or spans
        if spans[-1][1] > self.last - 14 * DAY:
            spans[-1] = spans[-1][0], self.last
        return spans

    def _in_season(self, first: pd.Timestamp, last: pd.Timestamp) -> list[Span]:
        """A wave's parts on either side of an off-season with no reports, less any scraps."""
        known = self.reported[first:last].dropna().index
        breaks = np.flatnonzero(np.diff(known) > OFF_SEASON) + 1
        if len(known) and not len(breaks) and known[-1] - known[0] > last - first - OFF_SEASON:
            return [(first, last)]
        parts = (known[at] for at in np.split(np.arange(len(known)), breaks))
        return [(days[0], days[-1]) for days in parts if len(days) >= 28]

    def position(self, day: pd.Timestamp) -> int:
        """How many days of the series come before this one."""
        return int((day - self.daily.index[0]).days)

    def date(self, position: float) -> pd.Timestamp:
        """The day in which a time, counted from the start of the series, falls."""
        return self.daily.index[0] + int(np.floor(position)) * DAY

    def periods(self, start: pd.Timestamp, end: pd.Timestamp) -> likelihood.Periods:
        """The cleaned counts between two days. Days are summed to weeks, unless there are few."""
        rows = self.cleaned.counts.periods
        rows = rows[(rows["end"] >= start) & (rows["start"] <= end)]
        first, final = ((rows[side] - self.daily.index[0]).dt.days for side in ("start", "end"))
        starts, stops = first.to_numpy(float), final.to_numpy(float) + 1
        values = rows["value"].to_numpy()
        if self.period_days > 1 or len(rows) <= 28:
            return likelihood.Periods(starts, stops, values)
        week = (stops[-1] - stops) // 7
        opens = np.flatnonzero(np.append(True, (np.diff(week) != 0) | (starts[1:] > stops[:-1])))
        closes = np.append(opens[1:], len(rows)) - 1
        return likelihood.Periods(starts[opens], stops[closes], np.add.reduceat(values, opens))

    def waves_between(self, start: pd.Timestamp, end: pd.Timestamp) -> list[Span]:
        """The waves, cut to these dates. A scrap of one that the dates cut into does not count."""
        cut = [(max(first, start), min(last, end), last - first) for first, last in self.spans]
        inside = [(a, b) for a, b, whole in cut if b - a >= min(14 * DAY, whole)]
        return inside or [(start, end)]

    def fit(self, curve: Curve, start: pd.Timestamp, end: pd.Timestamp) -> likelihood.CurveFit:
        """Fit a sum of curves, one for each wave between two days, by `likelihood.fit`."""
        cuts = [self.position(first) for first, _ in self.waves_between(start, end)[1:]]
        return likelihood.fit(curve, self.periods(start, end), cuts)

    def fit_all(self, curve: Curve, together: int = 15) -> list[likelihood.CurveFit]:
        """Fit every wave. A long series is fitted in runs, since distant waves do not overlap."""
        runs = [self.spans[i : i + together] for i in range(0, len(self.spans), together)]
        return [self.fit(curve, run[0][0], run[-1][1]) for run in runs]

    def shares(self, fits: Sequence[likelihood.CurveFit]) -> list[float]:
        """The count that each wave's curve accounts for, from the fits of `fit_all`."""
        each = (fit.each(fit.data.start[:1], fit.data.stop[-1:]) for fit in fits)
        return [float(count) for counts in each for count in counts[:, 0]]


def incidence_before(
    counts: Counts, as_of: pd.Timestamp | None = None, splits: Sequence[pd.Timestamp] | None = None
) -> Incidence:
    """The periods that ended before ``as_of``, or all. They are cut first, and then cleaned."""
    if counts.series not in {*NOUNS, UNNAMED}:
        raise InputError(
            f"counts is a series of {counts.series}, which does not add up to the size of a wave. "
            f"Give numbers of new {', '.join(NOUNS)}. Multiply a rate by its population first."
        )
    counts = counts.cleaned.reported if counts.cleaned else counts  # Its cleaning saw later days.
    cut = counts if as_of is None else counts.before(as_of)
    incidence = Incidence(cleaning.clean(cut), splits)
    if counts.periods.empty:
        raise UnsupportedError(f"There are no {incidence.noun} for {counts.territory}.")
    if cut.periods.empty:
        first = counts.periods["start"].iloc[0]
        raise UnsupportedError(f"The data begin on {first:%Y-%m-%d}. Choose a later as_of.")
    if cut.periods["value"].sum() <= 0 or incidence.cleaned.counts.periods["value"].sum() <= 0:
        raise UnsupportedError(
            f"No {incidence.noun} were reported in {counts.territory} up to "
            f"{cut.periods['end'].iloc[-1]:%Y-%m-%d}, so there is no wave to fit. "
            "Choose another country or a later as_of."
        )
    return incidence


def parse_splits(value: object, counts: Counts) -> list[pd.Timestamp] | None:
    """Days from a list, or from text such as ``2021-07-15,2022-01-20`` or "none".

    None or empty text gives None, which leaves the waves to be found from the data.
    """
    if isinstance(value, str):
        value = {"": None, "none": []}.get(value.strip().lower(), value.split(","))
    if value is None:
        return None
    given = value if isinstance(value, Iterable) else [value]
    days = sorted({calendar.parse_day(day, "splits") for day in given})
    first, last = counts.periods["start"].min(), counts.periods["end"].max()
    if outside := [day for day in days if not first <= day <= last]:
        raise InputError(
            f"splits: {outside[0]:%Y-%m-%d} is outside the data, which run from {first:%Y-%m-%d} "
            f"to {last:%Y-%m-%d}. Give the days on which one wave gives way to the next."
        )
    return days


def _every_day(daily: pd.Series) -> pd.Series:
    return daily.reindex(pd.date_range(daily.index[0], daily.index[-1], name="date"))
