"""The study period and the reference years, from a user's settings and the dates of the data."""

import datetime as dt
import re
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import pandas as pd

from epibook.errors import InputError, UnsupportedError
from epibook.series import calendar
from epibook.series.counts import Counts

PANDEMIC = "2020-03:2022-12"
REFERENCE_YEARS = 5

When: TypeAlias = str | int | dt.date | np.datetime64 | pd.Period
"""A day, a month or a year."""

_FIRST, _LAST, _OVER = map(pd.Timestamp, ("2020-03-01", "2021-12-31", "2023-01-01"))
_DAY, _YEAR = pd.Timedelta(days=1), pd.DateOffset(years=1)


@dataclass(frozen=True)
class Settings:
    """The first and last day of the period, and the reference years, with defaults filled in."""

    first: pd.Timestamp
    last: pd.Timestamp
    reference_start: int
    reference_end: int
    exclude: str
    notes: tuple[str, ...] = ()

    @property
    def days(self) -> pd.DatetimeIndex:
        """The days asked for."""
        return pd.date_range(self.first, self.last, unit="us")

    @property
    def months(self) -> pd.PeriodIndex:
        """The months that they touch."""
        return pd.period_range(self.first, self.last, freq="M")

    def usable(self, periods: pd.DataFrame) -> pd.DataFrame:
        """The periods that lie wholly in the reference years, and in no excluded month.

        Nor may they lie between the start of the event and the end of its last year.
        """
        start, end = (periods[side].to_numpy("datetime64[D]") for side in ("start", "end"))
        first_year, last_year = (
            day.astype("datetime64[Y]").astype(int) + 1970 for day in (start, end)
        )
        keep = (first_year >= self.reference_start) & (last_year <= self.reference_end)
        keep &= (end < self.first.to_numpy()) | (first_year > self.last.year)
        for span in calendar.parse_spans(self.exclude, "exclude"):
            keep &= (end < span[0].start_time.to_numpy()) | (start > span[-1].end_time.to_numpy())
        return periods[keep]


def resolve(
    counts: Counts,
    start: When = "",
    end: When = "",
    reference_start: int = 0,
    reference_end: int = 0,
    exclude: str = PANDEMIC,
    *,
    follow_data: bool = False,
) -> Settings:
    """Fill in what is empty or 0: March 2020 to December 2021, against 2015 to 2019.

    With ``follow_data``, as for a user's file, or with ``end="latest"``, the reference is the five
    usable years before the period. The period is then the latest twelve months, unless the data end
    during the pandemic.
    """
    known = counts.periods["end"].iloc[-1]
    latest, notes = str(end).strip().lower() == "latest", []
    pandemic = not latest and (not follow_data or _FIRST <= _last_whole_month(counts) < _OVER)
    first = _day(start, "start", 0) if start else None
    if end and not latest:
        last = _day(end, "end", -1)
    elif pandemic and (first is None or first <= _LAST):
        last = _LAST
    elif first is None:
        last = _last_whole_month(counts)
    else:
        last = max(known, first)
    if first is None:
        first = _FIRST if pandemic and last >= _FIRST else last + _DAY - _YEAR
        if not pandemic and (latest or not end):
            notes.append(
                "The period is the latest twelve months. Set start and end for another, or start "
                "alone to count to the end of the data."
            )
    if last < first:
        raise InputError(f"end={end} is before start={start}. Set both, in order.")

    asked = first, last
    first, last = _whole_periods(counts, first, last)
    if (first, last) != asked:
        notes.append(
            f"The deaths are {counts.step}, so the period is widened to {first:%Y-%m-%d} to "
            f"{last:%Y-%m-%d}."
        )

    for name, year in (("reference_start", reference_start), ("reference_end", reference_end)):
        if year and year not in range(1700, 2200):
            raise InputError(f"{name}={year!r} is not a year. Write it as in {name}=2015.")
    if follow_data or latest:
        excluded = {year for span in calendar.parse_spans(exclude, "exclude") for year in span.year}
        whole = sorted(whole_years(counts.monthly()) - excluded)
        # The months of the period's own year that come before it are the freshest evidence.
        fresh = first.month > 1 and first.year not in excluded
        before = [year for year in whole if year < first.year] or [first.year - 1]
        reference_end = reference_end or max(first.year if fresh else before[-1], reference_start)
        earlier = [year for year in whole if year <= reference_end and year != first.year]
        enough = len(earlier) >= REFERENCE_YEARS
        oldest = earlier[-REFERENCE_YEARS] if enough else counts.periods["start"].iloc[0].year
        reference_start = reference_start or min(oldest, reference_end)
    reference_start, reference_end = int(reference_start or 2015), int(reference_end or 2019)
    if reference_start > reference_end:
        raise InputError(
            f"reference_start={reference_start} and reference_end={reference_end} must be years, "
            "in order, such as 2015 and 2019."
        )
    return Settings(first, last, reference_start, reference_end, exclude, tuple(notes))


def whole_years(monthly: pd.Series) -> set[int]:
    """The years that have all twelve months."""
    months = monthly.index.year.value_counts()
    return set(months.index[months == 12])


def require_deaths(counts: Counts) -> None:
    """Refuse a series with nothing in it, or one that is coarser than months."""
    if counts.periods.empty:
        raise UnsupportedError(f"There are no deaths from all causes for {counts.territory}.")
    if np.median(counts.periods["end"].to_numpy() - counts.periods["start"].to_numpy()) > 31 * _DAY:
        raise UnsupportedError(
            f"The deaths for {counts.territory} come in periods of over a month, which hide the "
            "seasons. Give them by day, week or month."
        )


def _day(value: object, setting: str, side: int) -> pd.Timestamp:
    """A day, or the first (``side`` 0) or last (-1) day of a month or a year."""
    if isinstance(value, pd.Period):
        value = value.end_time if side else value.start_time
    if isinstance(value, dt.date | np.datetime64):
        value = str(value)[:10]
    if re.fullmatch(r"\s*\d+-\d+-\d+\s*", str(value)):
        return calendar.parse_day(value, setting)
    month = calendar.parse_months(value, setting)[side]
    return month.end_time.normalize() if side else month.start_time


def _last_whole_month(counts: Counts) -> pd.Timestamp:
    """The end of the last month that lacks less than one period, as weeks seldom end with it."""
    slack = 7 if counts.step == "weekly" else 1
    beyond = counts.periods["end"].iloc[-1] + slack * _DAY
    return beyond.replace(day=1) - _DAY


def _whole_periods(
    counts: Counts, first: pd.Timestamp, last: pd.Timestamp
) -> tuple[pd.Timestamp, pd.Timestamp]:
    """Move a day that cuts a week or a month to its edge. A week may be cut where a month ends."""
    start, end = counts.periods["start"], counts.periods["end"]
    if first.is_month_start and last.is_month_end:
        return first, last
    touched = (end >= first) & (start <= last)
    return min([first, *start[touched]]), max([last, *end[touched]])
