"""pandas as people have it, and whatever else the public functions take, as `Counts`."""

import calendar
from collections.abc import Callable
from typing import TYPE_CHECKING, Protocol, TypeAlias, runtime_checkable

import numpy as np
import pandas as pd

from epibook.errors import InputError
from epibook.results import ByPlace, R
from epibook.series import steps
from epibook.series.counts import SERIES, UNNAMED, Counts, is_rate, periods

if TYPE_CHECKING:
    from epibook.series.cleaning import Cleaned

_RUNNING_PERIODS = 28


@runtime_checkable
class Selectable(Protocol):
    """A collection of series, such as `epibook.read` returns."""

    def select(
        self, place: str | None = None, series: str | None = None, *, prefer: str = ""
    ) -> Counts:
        """One place's series of one kind. Either may be left out if there is no choice."""


CountsLike: TypeAlias = "pd.Series | pd.DataFrame | Counts | Cleaned | Selectable"


def as_counts(counts: CountsLike, series: str = UNNAMED, *, argument: str = "counts") -> Counts:
    """One series. ``series`` is its kind if it states none, and ``argument`` names it in errors."""
    if isinstance(counts, Counts):
        return counts
    if isinstance(counts, pd.Series):
        return _from_pandas(counts, "", series, argument)
    if isinstance(counts, pd.DataFrame):
        found = by_place(counts, series, argument=argument)
        if len(found) != 1:
            raise InputError(
                f"{argument} has {len(found)} columns. Give one, as in {argument}[NAME]."
            )
        return next(iter(found.values()))
    if isinstance(counts, Selectable):
        return counts.select(prefer="" if series == UNNAMED else series)
    if isinstance(cleaned := getattr(counts, "counts", None), Counts):
        return cleaned
    raise InputError(
        f"{argument} is of type {type(counts).__name__}, and has no dates. Give a pandas Series "
        "indexed by date, or what epibook.read or epibook.load returns."
    )


def by_place(
    counts: CountsLike, series: str = UNNAMED, *, argument: str = "counts"
) -> dict[str, Counts]:
    """The series of each place: a DataFrame has a column for each, and the rest are one place."""
    if not isinstance(counts, pd.DataFrame):
        found = as_counts(counts, series, argument=argument)
        return {found.place: found}
    if counts.columns.has_duplicates:
        twice = counts.columns[counts.columns.duplicated()][0]
        raise InputError(f"{argument} has two columns named {twice!r}. Give each place one.")
    return {
        str(name): _from_pandas(column, str(name), series, f"{argument}[{name!r}]")
        for name, column in counts.items()
    }


def for_each_place(
    analyse: Callable[[Counts], R], counts: CountsLike, series: str, *, argument: str = "counts"
) -> R | ByPlace[R]:
    """The result of one series or, of a DataFrame, that of each column."""
    if not isinstance(counts, pd.DataFrame):
        return analyse(as_counts(counts, series, argument=argument))
    results = {}
    for place, each in by_place(counts, series, argument=argument).items():
        try:
            results[place] = analyse(each)
        except InputError as error:
            raise type(error)(f"{argument}[{place!r}]: {error}") from None
    return ByPlace(results)


def _from_pandas(values: pd.Series, place: str, series: str, argument: str) -> Counts:
    if str(values.name) in SERIES or is_rate(str(values.name)):
        place, series = "", str(values.name)
    index, numbers = _dates(values.index, argument), _numbers(values, argument)
    if np.isnan(numbers).all():
        raise InputError(f"{argument} holds no number. Give a count for each period.")
    notes: list[str] = []
    if isinstance(index, pd.PeriodIndex):
        start, end = index.start_time.normalize(), index.end_time.normalize()
    else:
        start, end = _bounds(index, numbers, series, argument, notes)
    if (end - start).days.max() > 30:
        raise InputError(f"{argument} has periods of over a month. Give days, weeks or months.")
    if start.has_duplicates:
        raise InputError(
            f"{argument} has several values for {start[start.duplicated()][0]:%Y-%m-%d}. Give each "
            "period one: if they are parts of a whole, add them up first."
        )
    frame = periods(start, end, numbers)
    rises = np.diff(frame["value"])
    if len(rises) >= _RUNNING_PERIODS and (rises >= 0).all() and (rises > 0).mean() > 0.5:
        notes.append(f"{argument} never falls. If it is a running total, give its differences.")
    return Counts(place, series, frame, "your data", place or "your data", notes=tuple(notes))


def _dates(index: pd.Index, argument: str) -> pd.DatetimeIndex | pd.PeriodIndex:
    """The index as local days or as periods. Text must be ISO 8601, which has only one reading."""
    if not isinstance(index, pd.PeriodIndex):
        try:
            if index.inferred_type not in {"datetime64", "datetime", "date", "string"}:
                raise ValueError
            index = pd.to_datetime(index, format="ISO8601").tz_localize(None).normalize()
        except ValueError:
            raise InputError(
                f"{argument} has no dates: its index starts {list(map(str, index[:3]))}. Give it a "
                "DatetimeIndex or a PeriodIndex, as with set_index(pandas.to_datetime(...))."
            ) from None
    if index.hasnans:
        raise InputError(f"{argument} has a value with no date. Date it, or drop it.")
    return index


def _numbers(values: pd.Series, argument: str) -> np.ndarray:
    if values.dtype.kind in "bmM":
        raise InputError(f"{argument} holds {values.dtype} values. Give a count for each period.")
    # Text is refused even if it looks like a number, since 1.204 has two readings.
    wrong = values.map(lambda value: isinstance(value, str)).to_numpy(bool)
    numbers = np.asarray(pd.to_numeric(values, errors="coerce").to_numpy(float, na_value=np.nan))
    if (wrong := wrong | (~np.isfinite(numbers) & values.notna().to_numpy())).any():
        raise InputError(
            f"{argument} has {values[wrong].tolist()[0]!r} on {values.index[wrong][0]}, which is "
            "not a number. Give numbers, with NaN for what is unknown."
        )
    return numbers


def _bounds(
    index: pd.DatetimeIndex, numbers: np.ndarray, series: str, argument: str, notes: list[str]
) -> tuple[pd.DatetimeIndex, pd.DatetimeIndex]:
    """The first and last day of the period that each lone date marks, by the rules of a file."""
    days, census = index.to_numpy("datetime64[D]").astype(int), series.endswith("beds")
    step = steps.step_of(np.unique(days)) or "daily"
    if step == "weekly":
        weekday, shift = steps.usual_weekday(days)
        edge = steps.marked_edge(weekday, snapshot=census)
        notes.append(
            f"Each date, a {calendar.day_name[weekday]}, is taken as the {edge} of its week. If it "
            f"is not, give {argument} a PeriodIndex."
        )
        start = index + pd.to_timedelta(shift - 6 * (edge == "end"), "D")
        return start, start + pd.Timedelta(days=6)
    if step == "monthly":
        months = index.to_period("M")
        return months.start_time, months.end_time.normalize()
    known, first = np.unique(days[~np.isnan(numbers)], return_index=True)
    uneven = steps.uneven_from(known, numbers[~np.isnan(numbers)][first], "daily")
    if step == "daily" and (census or uneven is None):
        return index, index
    raise InputError(
        f"The dates of {argument} are not a day, a week or a month apart throughout. Give it a "
        "PeriodIndex of days, weeks or months, which says what each number covers."
    )
