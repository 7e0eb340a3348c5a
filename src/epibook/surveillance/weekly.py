"""A series week by week, as it stood on one day: cleaned, nowcast, and on one scale."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from epibook.errors import UnsupportedError
from epibook.series.counts import Counts
from epibook.surveillance import trends
from epibook.surveillance.completion import Completed, complete
from epibook.surveillance.reported import DAY, MAX_SILENT_DAYS, words

BREAK_FACTOR = 5
"""A rate that jumps by this factor in a week, and stays so far from earlier years, has a new
denominator or a new definition."""
YEAR = pd.Timedelta(weeks=52)


@dataclass(frozen=True, eq=False)
class Weekly:
    """``values`` are by each week's last day. They start at any ``break_day``, the last day of the
    first week on a new scale. ``as_of`` is the day after the newest data that it is judged beside.
    """

    completed: Completed
    as_of: pd.Timestamp
    values: pd.Series
    break_day: pd.Timestamp | None = None

    @classmethod
    def of(
        cls, counts: Counts, before: pd.Timestamp | None = None, newest: pd.Timestamp | None = None
    ) -> "Weekly":
        """As known ``before`` a day. ``newest`` is the last day that the data beside it reach."""
        counts = counts.before(before) if before else counts
        if counts.periods.empty:
            raise UnsupportedError(
                f"There are no {words(counts.series)} by then. Choose a later day."
            )
        if counts.step == "monthly":
            raise UnsupportedError("This series is by month. Give days or weeks.")
        values = _by_week((done := complete(counts)).cleaned.counts)
        if values.empty:
            raise UnsupportedError("This series has no whole week. Give a longer one.")
        day = _break(values) if counts.series.endswith("_rate") else None
        if day:
            frame = counts.periods[counts.periods["end"] >= day]
            done, values = (
                complete(replace(counts, periods=frame, vintages={}, kept={})),
                values[day:],
            )
        return cls(done, before or (newest or done.cleaned.last_report) + DAY, values, day)

    @property
    def counts(self) -> Counts:
        """The series as it is reported."""
        return self.completed.reported

    @property
    def last_day(self) -> pd.Timestamp:
        """That of the last week that is kept."""
        return self.values.index[-1]

    @property
    def stopped(self) -> bool:
        """Whether its last week is too old to say anything about now."""
        return bool((self.as_of - self.last_day).days > MAX_SILENT_DAYS)

    @property
    def notes(self) -> tuple[str, ...]:
        """How it was read, cleaned and nowcast."""
        notes = (*self.counts.notes, *self.completed.notes, *self.completed.cleaned.notes)
        if self.break_day:
            notes += (
                f"The scale changes abruptly in the week to {self.break_day:%Y-%m-%d}, as it does "
                "with a new denominator or definition. Earlier weeks are not compared.",
            )
        return tuple(dict.fromkeys(notes))

    @cached_property
    def recent(self) -> trends.Recent:
        """The last week against those before it."""
        return trends.latest(self.completed)

    @property
    def trend(self) -> str | None:
        """Whether it is "rising", "falling" or "level", if that can be said."""
        direction = self.recent.direction
        return None if self.stopped or direction in ("withheld", "unknown") else direction

    def earlier(self, gap: pd.Timedelta) -> float:
        """The value so long before the last week, or NaN."""
        return float(self.values.get(self.last_day - gap, np.nan))

    @cached_property
    def ages(self) -> pd.Series:
        """By age group, the last four weeks' mean of a rate or their total of a count."""
        first, found = self.last_day - 27 * DAY, {}
        for label, part in self.counts.ages.items():
            values = part.periods["value"][part.periods["end"].between(first, self.last_day)]
            found[label] = values.mean() if self.counts.is_rate else values.sum(min_count=1)
        return pd.Series(found, dtype=float).dropna()

    def summary(self) -> dict[str, Any]:
        """The last week's ``date``, ``value`` and ``trend``."""
        value = float(self.values.iloc[-1])
        return {"date": f"{self.last_day:%Y-%m-%d}", "value": value, "trend": self.trend}


def _by_week(counts: Counts) -> pd.Series:
    values = counts.periods.set_index("end")["value"].rename_axis("date")
    if len(values) and counts.step == "daily":
        days = values.asfreq("D")
        level = days.rolling(7).mean() if counts.is_rate else days.rolling(7).sum()
        values = (days if counts.series.endswith("beds") else level).iloc[::-7].iloc[::-1]
    return values.dropna()


def _break(values: pd.Series) -> pd.Timestamp | None:
    """The last week from which a rate is on another scale."""
    logs, limit = np.log(values[values > 0]), np.log(BREAK_FACTOR)
    steps = logs.diff()
    for day, step in steps[steps.abs() > limit].iloc[::-1].items():
        old, new = logs[logs.index < day], logs[day : day + YEAR - DAY]
        old = old[~old.index.to_series().between("2020-03-01", "2022-09-30")]
        years = pd.DataFrame({n: old.reindex(new.index - n * YEAR).to_numpy() for n in (1, 2, 3)})
        beyond = (np.sign(step) * years.rsub(new.to_numpy(), axis=0)).min(axis=1).dropna()
        # Among the smallest values, one more patient is a jump too.
        matters = np.exp(max(logs[day], logs[day] - step)) > values[:day].quantile(0.95) / 20
        if matters and len(beyond) and beyond.quantile(0.25) > limit:
            return day
    return None
