"""ECDC's daily cases and deaths of 2020, as they stood on two days."""

from dataclasses import replace
from pathlib import Path
from typing import Literal

import pandas as pd

from epibook.data import catalogue, downloads
from epibook.errors import UnsupportedError
from epibook.series import places
from epibook.series.counts import Counts, periods

Vintage = Literal["ecdc_may", "ecdc_december"]

LAST_DAY: dict[Vintage, pd.Timestamp] = {
    "ecdc_may": pd.Timestamp("2020-05-12"),
    "ecdc_december": pd.Timestamp("2020-12-14"),
}


def load(country: str, series: Literal["cases", "deaths"], vintage: Vintage) -> Counts:
    """Counts by day of report. The file skips some days, whose counts fall on the next."""
    place, rows = places.find(country), _rows(country, vintage)
    frame = periods(rows["dateRep"], rows["dateRep"], rows[series])
    return Counts(place.code, series, frame, catalogue.source(vintage).citation, place.in_sentence)


def every_day(country: str, series: Literal["cases", "deaths"], vintage: Vintage) -> Counts:
    """The same with a zero for each day that the file skips, from 2020 to its last day."""
    counts, days = load(country, series, vintage), pd.date_range("2019-12-31", LAST_DAY[vintage])
    return replace(counts, periods=periods(days, days, counts.daily().reindex(days, fill_value=0)))


def population(country: str, vintage: Vintage) -> tuple[float, str]:
    """The population that the file gives a country, and its continent."""
    row = _rows(country, vintage).iloc[0]
    return float(pd.to_numeric(row.filter(like="popData").iloc[0], errors="coerce")), row[
        "continentExp"
    ]


def _rows(country: str, vintage: Vintage) -> pd.DataFrame:
    place, table = places.find(country), _read(vintage)
    rows = table[table["place"] == place.code]
    if rows.empty:
        raise UnsupportedError(
            f"ECDC's file of {LAST_DAY[vintage]:%Y-%m-%d} has no cases for {place.in_sentence}. "
            "Choose another country or a later as_of."
        )
    return rows


@downloads.parser
def _read(path: Path) -> pd.DataFrame:
    table = pd.read_excel(path, engine="calamine", keep_default_na=False)
    codes = {code: place.code for code in table["geoId"].unique() if (place := places.match(code))}
    return table.assign(place=table["geoId"].map(codes))
