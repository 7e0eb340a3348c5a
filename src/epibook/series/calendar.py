"""All calendar logic: weeks, months, and the dates that users type."""

import datetime as dt
import re
from typing import Literal

import epiweeks
import numpy as np
import pandas as pd

from epibook.errors import InputError

WeekSystem = Literal["iso", "cdc", "iso_from_sunday"]

WORLD_MORTALITY_WEEKS: dict[str, WeekSystem] = {
    "PRI": "cdc",
    "ZAF": "cdc",
    "USA": "iso_from_sunday",
}
"""Every other weekly series of the World Mortality Dataset has ISO weeks. These three show their
calendar in the file: Puerto Rico and South Africa have no week 53 in 2015, and the United States
has no week 1.
"""

_YEARS = range(1700, 2200)


def week_start(year: int, week: int, system: WeekSystem = "iso") -> dt.date:
    """The first day of a numbered week.

    ISO weeks start on Monday, and the CDC's on Sunday. ``iso_from_sunday`` is a CDC week that
    was given the number of the ISO week with which it shares six days.
    """
    start: dt.date = epiweeks.Week(year, week, "cdc" if system == "cdc" else "iso").startdate()
    return start - dt.timedelta(days=system == "iso_from_sunday")


def numbered_week(year: int, week: int, weekday: int) -> dt.date:
    """The first day of a week that starts on any weekday (0 is Monday). Week 1 holds 4 January."""
    fourth = dt.date(year, 1, 4)
    return fourth + dt.timedelta(days=7 * (week - 1) - (fourth.weekday() - weekday) % 7)


def parse_day(value: object, setting: str) -> pd.Timestamp:
    """A date, or text written as 2020-03-01. A time and its zone are dropped."""
    if isinstance(value, dt.date | np.datetime64):
        value = str(value)[:10]
    try:
        day = dt.datetime.strptime(str(value).strip(), "%Y-%m-%d")
    except ValueError:
        day = None
    if day is None or day.year not in _YEARS:
        raise InputError(f"{setting}={value} is not a date. Write it as in {setting}=2020-03-01.")
    return pd.Timestamp(day)


def parse_months(value: object, setting: str) -> pd.PeriodIndex:
    """The month 2020-03, the month of the day 2020-03-15, or the twelve months of 2020."""
    for layout, count in (("%Y-%m", 1), ("%Y-%m-%d", 1), ("%Y", 12)):
        try:
            day = dt.datetime.strptime(str(value).strip(), layout)
        except ValueError:
            continue
        if day.year in _YEARS:
            return pd.period_range(day, periods=count, freq="M")
    raise InputError(f"{setting}: {str(value)!r} is not a month. Write it as in 2020-03.")


def parse_period(start: object, end: object) -> pd.PeriodIndex:
    """The months from ``start`` to ``end``, both included."""
    months = pd.period_range(parse_months(start, "start")[0], parse_months(end, "end")[-1])
    if months.empty:
        raise InputError(f"end={end} is before start={start}. Set both, in order.")
    return months


def parse_spans(value: object, setting: str) -> list[pd.PeriodIndex]:
    """Runs of months, written as ``2020-10:2020-12,2021-04``. Empty text or "none" is no run."""
    if str(value).strip().lower() in {"", "none"}:
        return []
    spans = []
    for text in str(value).split(","):
        ends = re.split(r":|\.\.|/|\sto\s", text, maxsplit=1)
        span = pd.period_range(
            parse_months(ends[0], setting)[0], parse_months(ends[-1], setting)[-1]
        )
        if span.empty:
            raise InputError(f"{setting}: {text!r} ends before it starts. Put the earlier first.")
        spans.append(span)
    return spans
