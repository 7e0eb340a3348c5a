"""Daily COVID-19 deaths and cases, from the Johns Hopkins time series."""

from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from epibook.data import catalogue, downloads
from epibook.errors import UnsupportedError
from epibook.series import places
from epibook.series.counts import Counts, periods

FIRST_DAY = pd.Timestamp("2020-01-22")

_TERRITORIES = {"UKR": "Ukraine with Crimea"}


def load(
    country: str, series: Literal["deaths", "cases"] = "deaths", *, dependencies: bool = True
) -> Counts:
    """Confirmed deaths or cases by day of report, corrections included.

    The file lists some territories, such as Greenland, as provinces of a country. Each can be
    asked for by its own name. With ``dependencies`` it also counts towards that country.
    """
    place = places.find(country)
    source = catalogue.source(f"jhu_{series}")
    rows, days, totals = _read(source.name)
    chosen = rows["place"] == place.code
    outlying = (rows["country"] == place.code) & ~chosen
    territory = _TERRITORIES.get(place.code, place.in_sentence)
    if dependencies and outlying.any():
        chosen |= outlying
        territory += " with " + ", ".join(rows.loc[outlying, "province"])
    if not chosen.any():
        raise UnsupportedError(
            f"The Johns Hopkins file has no COVID-19 {series} for {place.in_sentence}. "
            "Choose another country."
        )
    daily = np.diff(totals[chosen].sum(axis=0), prepend=0)
    return Counts(place.code, series, periods(days, days, daily), source.citation, territory)


def day_after() -> pd.Timestamp:
    """The day after the series end."""
    return load("ITA").periods["end"].iloc[-1] + pd.Timedelta(days=1)


def countries() -> list[str]:
    """The codes of the countries and territories in the file."""
    rows, _, _ = _read("jhu_deaths")
    return sorted(set(rows["place"].dropna()))


def population(code: str) -> float | None:
    """The people of a country or territory, if Johns Hopkins lists them."""
    table = _read_places("jhu_places")
    people = table.loc[table["iso3"] == {"XKX": "XKS"}.get(code, code), "Population"]
    return float(people.max()) if people.notna().any() else None


@downloads.parser
def _read(path: Path) -> tuple[pd.DataFrame, pd.DatetimeIndex, np.ndarray]:
    """Whose each row is, the days, and the running totals. Ships and Olympics have no place."""
    table = pd.read_csv(path, keep_default_na=False)
    totals = table.iloc[:, 4:]
    year_first = totals.columns[0].startswith("2020")
    days = pd.to_datetime(totals.columns, format="%Y/%m/%d" if year_first else "%m/%d/%y")
    country, province = table["Country/Region"].map(_code), table["Province/State"]
    place = province.map(_code).fillna(country)
    rows = pd.DataFrame({"country": country, "province": province, "place": place})
    return rows, days, totals.to_numpy()


@downloads.parser
def _read_places(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, usecols=["iso3", "Population"])


def _code(name: str) -> str | None:
    place = places.match(name)
    return place.code if place else None
