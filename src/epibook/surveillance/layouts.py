"""Forecasts as the hubs take them: each hub's dates, targets and location codes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import pandas as pd
import pycountry

from epibook.errors import InputError
from epibook.series import places
from epibook.surveillance.forecasts import WEEKDAYS
from epibook.surveillance.reported import DAY

_STATES = """
    AL AK AZ AR CA CO CT DE DC FL GA HI ID IL IN IA KS KY LA ME MD MA MI MN MS MO MT NE NV NH NJ
    NM NY NC ND OH OK OR PA RI SC SD TN TX UT VT VA WA WV WI WY PR
"""
_CODES = [f"{code:02}" for code in (*range(1, 57), 72) if code not in {3, 7, 14, 43, 52}]
_FIPS = dict(zip(_STATES.split(), _CODES, strict=True))


def _state(name: str) -> str | None:
    """The FIPS code of a state, from that code, its postal one or its name."""
    states = pycountry.subdivisions.get(country_code="US")  # type: ignore[no-untyped-call]
    named = {each.name.lower(): each.code[3:] for each in states}
    code = _FIPS.get(named.get(name.lower(), name.upper()), name.zfill(2))
    if code in _FIPS.values():
        return code
    return {"US": "US", "PR": _FIPS["PR"]}.get(_country(name) or "")


def _country(name: str) -> str | None:
    place = places.match(name)
    return place.alpha2 if place else None


@dataclass(frozen=True)
class Layout:
    """A hub's rounds fall on ``round_day`` and its weeks end on ``week_end``. The first week
    forecast ends ``offset`` days after the round, and is its ``first_horizon``.
    """

    hub: str
    date_column: str
    round_day: str
    week_end: str
    offset: int
    first_horizon: int
    targets: Mapping[str, str]
    location: Callable[[str], str | None]

    def first_week(self, as_of: pd.Timestamp | None, last_day: pd.Timestamp) -> pd.Timestamp:
        """The last day of the first week to forecast: that of the first round from ``as_of`` on
        or, with no such date, of the week after the data.
        """
        if as_of is None:
            return _next(last_day + DAY, self.week_end)
        return _next(as_of, self.round_day) + self.offset * DAY

    def table(self, rows: pd.DataFrame) -> pd.DataFrame:
        """Our quantiles, in the hub's terms."""
        codes = {name: self.location(name) for name in rows["location"].unique()}
        if unknown := [name for name, code in codes.items() if code is None]:
            raise InputError(
                f"{self.hub} has no location {unknown[0]!r}. Rename it in the file, or name the "
                "others with --countries."
            )
        rows = rows.assign(
            origin_date=rows["target_end_date"].min() - self.offset * DAY,
            target=rows["target"].map(self.targets),
            horizon=rows["horizon"] - 1 + self.first_horizon,
            location=rows["location"].map(codes),
        )
        return rows.rename(columns={"origin_date": self.date_column})


def _next(day: pd.Timestamp, weekday: str) -> pd.Timestamp:
    return day + (WEEKDAYS.index(weekday) - day.day_of_week) % 7 * DAY


LAYOUTS = {
    "flusight": Layout(
        "FluSight",
        "reference_date",
        "saturday",
        "saturday",
        0,
        0,
        {"admissions": "wk inc flu hosp"},
        _state,
    ),
    "respicast": Layout(
        "RespiCast",
        "origin_date",
        "wednesday",
        "sunday",
        -3,
        1,
        {"ili_rate": "ILI incidence", "ari_rate": "ARI incidence"},
        _country,
    ),
}
