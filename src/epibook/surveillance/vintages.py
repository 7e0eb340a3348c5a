"""Vintages as people have them in pandas, or as `Counts`, in one long form."""

import datetime as dt
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from epibook.errors import InputError, UnsupportedError
from epibook.series.conversion import as_counts
from epibook.series.counts import SERIES, UNNAMED, Counts, is_rate

MOST_RELEASES = 400
"""Older ones would have no weight in a nowcast, and are not looked at."""

_HEADINGS = {
    "as_of": ("as_of", "vintage"),
    "date": ("date", "target_end_date", "week_end", "reference_date"),
    "place": ("place", "location", "location_name", "region"),
    "value": ("value", "observation", "count"),
}
_DELAY = re.compile(r"(?:(?:value|delay)_)?(?P<open>>?)(?P<delay>-?\d{1,3})(?P<unit>[dw]?)")
_FORMS = (
    "Give a frame with the columns date, as_of and value; a frame indexed by date, with a column "
    "for each day of publication or for each delay; a mapping from the day of publication to a "
    "Series; or what epibook.read returns."
)


@dataclass(frozen=True, eq=False)
class Vintages:
    """One series as it was published. ``about`` has its place, kind, step and notes.

    Each of the ``rows`` has the day it was ``published``, the ``end`` of a period, and its
    ``value`` then. They are in the order of publication. A value stands until another replaces it.
    """

    about: Counts
    rows: pd.DataFrame


def by_place(
    given: Any, as_of: pd.Timestamp | None, cumulative: bool | None = None
) -> Vintages | dict[str, Vintages]:
    """What was published before ``as_of``: of one place or, if places are named, of each."""
    if isinstance(given, pd.Series) and given.index.nlevels > 1:
        given = given.to_frame(given.name or "value")
    if isinstance(given, pd.DataFrame):
        return _from_frame(given, as_of, cumulative)
    if not isinstance(given, Mapping):
        return from_counts(as_counts(given, argument="vintages"), as_of)
    if not given:
        raise InputError(f"vintages is empty. {_FORMS}")
    if not any(map(_is_date, given)):
        return _each_place(given, as_of, cumulative)
    if all(isinstance(each, pd.DataFrame) for each in given.values()):
        names = dict.fromkeys(name for frame in given.values() for name in frame)
        columns = {n: {day: f[n] for day, f in given.items() if n in f} for n in names}
        return _each_place(columns, as_of, cumulative)
    series = [
        each if isinstance(each, pd.Series) else as_counts(each, argument="vintages").to_series()
        for each in given.values()
    ]
    values = pd.concat(series)
    published = _times(pd.Index(list(given))).repeat([len(each) for each in series])
    return _from_long(values, published, as_of)


def from_counts(counts: Counts, as_of: pd.Timestamp | None) -> Vintages:
    """The vintages of a `Counts` that were published before ``as_of``."""
    if not (released := counts.vintages or counts.kept):
        raise UnsupportedError(
            "A nowcast needs vintages: the series as it was published on several days. This has "
            "only one version. Give a column as_of, a reporting triangle, several dated files, or "
            "a line list with a date of report."
        )
    days = sorted(day for day in released if as_of is None or day < as_of)[-MOST_RELEASES:]
    frames = [released[day].periods for day in days] or [counts.periods.iloc[:0]]
    rows = {name: np.concatenate([each[name] for each in frames]) for name in ("end", "value")}
    published = pd.DatetimeIndex(days).repeat([len(each) for each in frames][: len(days)])
    about = replace(counts, regions={}, ages={}, reporting=None, provisional=0)
    about = replace(about, vintages={}, kept={})
    return _vintages(about, pd.DataFrame({"published": published, **rows}), as_of)


def _each_place(
    given: Mapping[Any, Any], as_of: pd.Timestamp | None, cumulative: bool | None
) -> dict[str, Vintages]:
    found = {}
    for place, each in given.items():
        try:
            one = by_place(each, as_of, cumulative)
            if not isinstance(one, Vintages):
                raise InputError("It holds several places. Give each its own key.")
        except InputError as error:
            raise type(error)(f"vintages[{place!r}]: {error}") from None
        found[str(place)] = replace(one, about=replace(one.about, place=str(place)))
    return found


def _from_frame(
    frame: pd.DataFrame, as_of: pd.Timestamp | None, cumulative: bool | None
) -> Vintages | dict[str, Vintages]:
    if frame.index.nlevels > 1 or frame.index.name in _HEADINGS["as_of"]:
        frame = frame.reset_index()
    if frame.columns.has_duplicates:
        twice = frame.columns[frame.columns.duplicated()][0]
        raise InputError(f"vintages has two columns named {twice}. Keep one.")
    named = {str(column).lower(): column for column in frame}
    role = {
        role: next((named[name] for name in names if name in named), None)
        for role, names in _HEADINGS.items()
    }
    if role["place"] is not None and frame[role["place"]].nunique() > 1:
        places = dict(iter(frame.groupby(role["place"], sort=False, observed=True)))
        return _each_place(places, as_of, cumulative)
    if role["date"] is not None:
        frame = frame.set_index(role["date"])
    if role["as_of"] is not None:
        numbers = [c for c in frame.select_dtypes("number") if c not in role.values()]
        if role["value"] is None and len(numbers) != 1:
            raise InputError(f"vintages has {len(numbers)} columns of numbers. Name one `value`.")
        values = frame[numbers[0] if role["value"] is None else role["value"]]
        return _from_long(values, _times(pd.Index(frame[role["as_of"]])), as_of)
    if days := [column for column in frame if _is_date(column)]:
        values = pd.concat([frame[day] for day in days]).rename(None)
        return _from_long(values, _times(pd.Index(days)).repeat(len(frame)), as_of)
    delays = {column: found for column in frame if (found := _DELAY.fullmatch(_heading(column)))}
    if len(delays) < 2:
        raise InputError(f"vintages does not say when each value was published. {_FORMS}")
    return _from_triangle(frame, delays, as_of, cumulative)


def _from_long(
    values: pd.Series, published: pd.DatetimeIndex, as_of: pd.Timestamp | None
) -> Vintages:
    """From values indexed by their periods' dates, and when each was published."""
    if as_of is not None:
        values, published = values[published < as_of], published[published < as_of]
    _require_some(len(values), as_of)
    about, ends = _periods(values.index, str(values.name))
    rows = pd.DataFrame({"published": published, "end": ends, "value": _numbers(values)})
    rows = rows.dropna().drop_duplicates()
    if (twice := rows.duplicated(["published", "end"])).any():
        when, end = rows.loc[twice, ["published", "end"]].iloc[0]
        raise InputError(
            f"vintages has several values for {end:%Y-%m-%d} as of {when:%Y-%m-%d}. Keep one "
            "series or, if they are parts of a whole, add them up first."
        )
    return _vintages(about, rows, as_of)


def _from_triangle(
    frame: pd.DataFrame,
    delays: Mapping[Any, re.Match[str]],
    as_of: pd.Timestamp | None,
    cumulative: bool | None,
) -> Vintages:
    """A value at a delay of d periods counts as published d periods after its own last day."""
    about, ends = _periods(frame.index, UNNAMED)
    if ends.has_duplicates:
        raise InputError(
            f"vintages has several rows for {ends[ends.duplicated()][0]:%Y-%m-%d}. Keep one "
            "series, such as one age group."
        )
    length = {"d": 1, "w": 7, "": 1 if about.step == "daily" else 7}
    days = {c: int(d["delay"]) * length[d["unit"]] for c, d in delays.items() if not d["open"]}
    columns = sorted(days, key=days.__getitem__)
    cells = np.column_stack([_numbers(frame[column]) for column in columns])
    published = ends.to_numpy()[:, None] + np.array([days[c] for c in columns], "timedelta64[D]")
    if as_of is not None:
        cells[published >= as_of] = np.nan
    future = published > ends.max()
    if not np.nan_to_num(cells[future]).any():  # Zeros that fill the corner yet to be seen.
        cells[future] = np.nan
    _require_some(np.isfinite(cells).sum(), as_of)
    seen = published <= published[np.isfinite(cells)].max()
    if cumulative is None:
        cumulative = _is_cumulative(cells)
    notes = [
        "Each cell of the triangle is taken as "
        + ("all that was known by its delay." if cumulative else "what was added at its delay."),
        *(f"The column {c} has no one delay, and is left out." for c in delays if c not in days),
    ]
    rows = {
        "published": published[seen],
        "end": ends.repeat(seen.sum(axis=1)),
        "value": (cells if cumulative else np.nancumsum(cells, axis=1))[seen],
    }
    about = replace(about, notes=(*about.notes, *notes))
    return _vintages(about, pd.DataFrame(rows).dropna(), as_of)


def _is_cumulative(cells: np.ndarray) -> bool:
    """Totals seldom fall along a row, and they level off. Additions dwindle."""
    earlier, later = cells[:, :-1], cells[:, 1:]
    pairs = (earlier > 0) & np.isfinite(later)
    holding = np.mean(later[pairs] >= 0.8 * earlier[pairs]) if pairs.any() else 0
    if holding < 0.7:
        return False
    last = np.flatnonzero(pairs.any(axis=0))[-1]
    if (
        holding > 0.9
        and later[pairs[:, last], last].sum() < 1.2 * earlier[pairs[:, last], last].sum()
    ):
        return True
    raise InputError(
        "The triangle's cells could be what was added at each delay, or all that was known by "
        "then. Say which, with cumulative=False or cumulative=True."
    )


def _vintages(about: Counts, rows: pd.DataFrame, as_of: pd.Timestamp | None) -> Vintages:
    """In order, with the last of a day's releases, and no period that had not ended."""
    rows = rows[rows["end"] <= rows["published"]].sort_values("published", kind="stable")
    _require_some(len(rows), as_of)
    rows = rows.assign(published=rows["published"].dt.normalize())
    return Vintages(about, rows.drop_duplicates(["published", "end"], keep="last"))


def _require_some(count: int, as_of: pd.Timestamp | None) -> None:
    if not count:
        raise UnsupportedError(
            f"No value was published before {as_of:%Y-%m-%d}. Choose a later day."
            if as_of
            else "No value was published after its period had ended. Check the dates."
        )


def _periods(dates: pd.Index, name: str) -> tuple[Counts, pd.DatetimeIndex]:
    """A series with these periods, and the last day of the period that each date marks."""
    codes, distinct = dates.factorize(sort=True, use_na_sentinel=False)
    kind = name if name in SERIES or is_rate(name) else None
    about = as_counts(pd.Series(0, distinct, name=kind), argument="vintages")
    return about, pd.DatetimeIndex(about.periods["end"])[codes]


def _numbers(values: pd.Series) -> np.ndarray:
    values = values.infer_objects()
    if values.dtype.kind in "iuf" or values.isna().all():
        numbers = np.array(values.to_numpy(float, na_value=np.nan))
        if not np.isinf(numbers).any():
            return numbers
    raise InputError(
        "vintages holds text or other values that are not numbers. Give numbers, with NaN for what "
        "is unknown."
    )


def _heading(column: object) -> str:
    return f"{column:g}" if isinstance(column, float) else str(column).lower()


def _is_date(label: object) -> bool:
    text = isinstance(label, str) and re.match(r"\d{4}-\d\d-\d\d", label)
    return bool(text) or isinstance(label, dt.date | np.datetime64)


def _times(labels: pd.Index) -> pd.DatetimeIndex:
    """When each was published, by the publisher's clock."""
    try:
        if not all(map(_is_date, labels.unique())) or labels.hasnans:
            raise ValueError
        return pd.to_datetime(labels, format="ISO8601").tz_localize(None)
    except ValueError:
        raise InputError(
            "vintages has days of publication that are missing, are not dates, or are in several "
            "time zones. Write each as in 2025-01-30."
        ) from None
