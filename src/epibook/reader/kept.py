"""``vintages.json``: each week's series as it then stood, for users whose file has only the newest.

A release is dated by the last day that it reports on, so the clock plays no part.
"""

import json
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from epibook.errors import InputError
from epibook.series.cleaning import clean
from epibook.series.counts import Counts, periods

FILE = "vintages.json"
FORMAT = 1
KEPT_WEEKS = 53
"""Of each release. Older periods are taken as final."""
SETTLED_WEEKS, SAME_SERIES = 4, 0.25
"""A release is of another series if its periods older than this differ in all by this share."""

Releases = dict[str, dict[str, float]]
"""By the day of the release, and then by each period's last day."""


def read(path: Path) -> dict[str, Releases]:
    """The releases of each series in the file."""
    try:
        stored = json.loads(path.read_text(encoding="utf-8"))
        if stored["format"] != FORMAT:
            raise InputError(f"{path} is from a later epibook. Upgrade to read it.")
        return {
            name: {
                _day(day): {_day(end): float(value) for end, value in values.items()}
                for day, values in releases.items()
            }
            for name, releases in stored["series"].items()
        }
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror}. Check its name.") from None
    except (ValueError, LookupError, TypeError, AttributeError):
        raise InputError(f"{path} is not a report's {FILE}, or is damaged. Move it away.") from None


def attach(counts: Counts, path: Path) -> Counts:
    """The series with its earlier releases, and itself as the newest, as ``kept``."""
    if not _needs_keeping(counts) or not (stored := read(path).get(_name(counts))):
        return counts
    today, now = _release(counts)
    earlier = {day: values for day, values in stored.items() if day < today}
    same = {day: values for day, values in earlier.items() if _same(values, now, day)}
    notes = counts.notes
    if others := len(earlier) - len(same):
        notes += (
            f"{others} of the releases in {path.name} differ from today's file even in their older "
            "periods. They are taken to be of another series, and are not used.",
        )
    days = pd.Timedelta(days=0 if counts.step == "daily" else 6)

    def series(values: dict[str, float]) -> Counts:
        ends = pd.to_datetime(list(values))
        return Counts(counts.place, counts.series, periods(ends - days, ends, [*values.values()]))

    kept = {pd.Timestamp(day): series(same[day]) for day in sorted(same)}
    frame = counts.periods[counts.periods["end"] <= today]
    kept[pd.Timestamp(today)] = Counts(counts.place, counts.series, frame)
    return replace(counts, kept=kept if same else {}, notes=notes)


def updated(stored: dict[str, Releases], series: Iterable[Counts]) -> dict[str, Any]:
    """The file's contents with today's releases. One of the same day is replaced."""
    found = dict(stored)
    for counts in filter(_needs_keeping, series):
        releases = found.get(_name(counts), {}) | dict([_release(counts)])
        found[_name(counts)] = dict(sorted(releases.items()))
    return {"format": FORMAT, "series": found}


def _needs_keeping(counts: Counts) -> bool:
    return bool(len(counts.periods)) and not counts.vintages and counts.step != "monthly"


def _name(counts: Counts) -> str:
    return " | ".join([counts.place, counts.pathogen or "", counts.series, counts.step])


def _release(counts: Counts) -> tuple[str, dict[str, float]]:
    last, frame = clean(counts).last_report, counts.periods
    frame = frame[frame["end"].between(last - pd.Timedelta(weeks=KEPT_WEEKS), last)]
    return _day(last), dict(zip(map(_day, frame["end"]), map(float, frame["value"]), strict=True))


def _same(then: dict[str, float], now: dict[str, float], day: str) -> bool:
    settled = _day(pd.Timestamp(day) - pd.Timedelta(weeks=SETTLED_WEEKS))
    shared = [end for end in then if end <= settled and end in now]
    before, after = (sum(values[end] for end in shared) for values in (then, now))
    return abs(after - before) <= SAME_SERIES * max(before, after) + 10


def _day(day: str | pd.Timestamp) -> str:
    return f"{pd.Timestamp(day):%Y-%m-%d}"
