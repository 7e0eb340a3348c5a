"""COVID-19 patients in hospital and in intensive care, from ECDC and Our World in Data."""

from pathlib import Path

import pandas as pd

from epibook.data import catalogue, downloads
from epibook.series import calendar, places
from epibook.series.counts import Counts, periods

_INDICATORS = {
    "hospital_beds": "Daily hospital occupancy",
    "icu_beds": "Daily ICU occupancy",
    "admissions": "Weekly new hospital admissions per 100k",
    "icu_admissions": "Weekly new ICU admissions per 100k",
}
_SIX_DAYS = pd.Timedelta(days=6)


def load(country: str, series: str, before: pd.Timestamp, population: float) -> Counts:
    """A series from whichever source has more days of it before that day. It may be empty.

    Beds are by day and admissions by week. ``population`` turns ECDC's rates into counts.
    """
    return max(from_each_source(country, series, before, population), key=lambda c: len(c.periods))


def from_each_source(
    country: str, series: str, before: pd.Timestamp, population: float
) -> list[Counts]:
    """The series as ECDC has it, and as Our World in Data has it."""
    place = places.find(country)
    frames = {
        "ecdc_hospital": _ecdc(place.code, series, population),
        f"owid_{series}": _owid(place.code, series, before),
    }
    return [
        Counts(
            place.code, series, frame, catalogue.source(name).citation, place.in_sentence
        ).before(before)
        for name, frame in frames.items()
    ]


def every_series(country: str, series: str, population: float) -> tuple[Counts, ...]:
    """The series from each source that has it, whole. Each period depends on no later one."""
    place = places.find(country)
    frames = {
        "ecdc_hospital": _ecdc(place.code, series, population),
        f"owid_{series}": _owid_weeks(place.code, series),
    }
    return tuple(
        Counts(place.code, series, frame, catalogue.source(name).citation, place.in_sentence)
        for name, frame in frames.items()
        if len(frame)
    )


def _owid_weeks(code: str, series: str) -> pd.DataFrame:
    """Of seven-day sums given daily, those that end on a Saturday."""
    if series.endswith("beds"):
        return _owid(code, series, pd.Timestamp.max)
    table = _read_owid(f"owid_{series}")
    rows = table[table["Code"] == code]
    rows = rows[(rows["Day"].dt.day_of_week == 5) | ~(rows["Day"].diff() <= _SIX_DAYS)]
    rows = rows[~(rows["Day"].diff() <= _SIX_DAYS)]
    return periods(rows["Day"] - _SIX_DAYS, rows["Day"], rows.iloc[:, 3])


def _ecdc(code: str, series: str, population: float) -> pd.DataFrame:
    table = _read_ecdc("ecdc_hospital")
    rows = table[(table["place"] == code) & (table["indicator"] == _INDICATORS[series])]
    if series.endswith("beds"):
        rows = rows.drop_duplicates("date")
        return periods(rows["date"], rows["date"], rows["value"])
    start = pd.DatetimeIndex(
        [calendar.week_start(int(w[:4]), int(w[6:])) for w in rows["year_week"]]
    )
    return periods(start, start + _SIX_DAYS, rows["value"] * population / 1e5)


def _owid(code: str, series: str, before: pd.Timestamp) -> pd.DataFrame:
    table = _read_owid(f"owid_{series}")
    rows = table[(table["Code"] == code) & (table["Day"] < before)]
    if series.endswith("beds"):
        return periods(rows["Day"], rows["Day"], rows.iloc[:, 3])
    # Some countries have a seven-day sum for every day. Keep those that do not overlap.
    rows = rows[rows["Day"].dt.day_of_week == rows["Day"].max().weekday()] if len(rows) else rows
    return periods(rows["Day"] - _SIX_DAYS, rows["Day"], rows.iloc[:, 3])


@downloads.parser
def _read_ecdc(path: Path) -> pd.DataFrame:
    table = pd.read_csv(path, parse_dates=["date"])
    codes = {name: places.find(name).code for name in table["country"].unique()}
    return table.assign(place=table["country"].map(codes))


@downloads.parser
def _read_owid(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, parse_dates=["Day"])
