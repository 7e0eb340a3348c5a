"""Deaths from all causes: countries from the World Mortality Dataset, and Italy's regions."""

from pathlib import Path

import numpy as np
import pandas as pd

from epibook.data import catalogue, downloads, eurostat, examples
from epibook.errors import InputError, UnsupportedError
from epibook.series import calendar, places
from epibook.series.counts import Counts, periods

_TERRITORIES = {"UKR": "Ukraine without Crimea"}

_ITALIAN_NAMES = {"Valle d'Aosta/Vallée d'Aoste": "Aosta Valley", "Piemonte": "Piedmont"}


def load(country: str, source: str = "world_mortality") -> Counts:
    """Weekly or monthly deaths from all causes.

    ``source`` may also be "eurostat", or name a shipped example.
    """
    place = places.find(country)
    if source == "eurostat":
        return eurostat.load(country)
    if source != "world_mortality":
        return _example(place, source)
    entry = catalogue.source(source)
    frame = _read(entry.name).get(place.code)
    if frame is None:
        raise UnsupportedError(
            f"The World Mortality Dataset has no deaths for {place.in_sentence}, so there is "
            "nothing to compare with a baseline. Choose another country."
        )
    territory = _TERRITORIES.get(place.code, place.in_sentence)
    return Counts(
        place.code, "all_cause_deaths", _periods(place.code, frame), entry.citation, territory
    )


def countries() -> list[str]:
    """The codes of the countries and territories in the World Mortality Dataset."""
    return sorted(_read("world_mortality"))


def italian_regions() -> dict[str, tuple[Counts, Counts]]:
    """Weekly deaths from all causes, and from COVID-19, for each region in The Economist's file."""
    source = catalogue.source("italy_regions")
    table = pd.read_csv(downloads.locate(source))
    table["region"] = table["region"].replace(_ITALIAN_NAMES)

    def counts(rows: pd.DataFrame, series: str, column: str) -> Counts:
        region = rows["region"].iloc[0]
        frame = periods(rows["start_date"], rows["end_date"], rows[column])
        return Counts(region, series, frame, source.citation, region)

    return {
        region: (
            counts(rows, "all_cause_deaths", "total_deaths"),
            counts(rows, "deaths", "covid_deaths"),
        )
        for region, rows in table[table["region"] != "Italy"].groupby("region")
    }


def italy_by_region() -> tuple[Counts, dict[str, Counts]]:
    """The sum of those regions' deaths from all causes, and each region's."""
    parts = {name: deaths for name, (deaths, _) in italian_regions().items()}
    weeks = pd.concat(part.periods for part in parts.values()).groupby(["start", "end"])
    total = weeks["value"].sum(min_count=len(parts)).dropna().reset_index()
    source = catalogue.source("italy_regions").citation
    return Counts("ITA", "all_cause_deaths", total, source, "Italy's listed regions"), parts


def _example(place: places.Place, name: str) -> Counts:
    shipped = {e.name: e for e in examples.listed() if e.series == "all_cause_deaths"}
    if name not in shipped:
        choices = ", ".join(["world_mortality", "eurostat", *shipped])
        raise InputError(f"source={name} is not a source of deaths. Choose from: {choices}.")
    if (home := shipped[name].place) != place.code:
        raise InputError(f"source={name} holds {home} only. Use --country {home}, or leave it out.")
    return examples.load(name)


def _periods(code: str, rows: pd.DataFrame) -> pd.DataFrame:
    years, numbers = rows["year"].to_numpy(), rows["time"].to_numpy()
    if rows["time_unit"].iloc[0] == "weekly":
        system, (known, year) = (
            calendar.WORLD_MORTALITY_WEEKS.get(code, "iso"),
            np.unique(years, return_inverse=True),
        )
        firsts = np.array([calendar.week_start(int(y), 1, system) for y in known], "datetime64[D]")
        start = firsts[year] + 7 * (numbers - 1)
        return periods(start, start + 6, rows["deaths"])
    month = (12 * (years - 1970) + numbers - 1).astype("datetime64[M]")
    start, after = month.astype("datetime64[D]"), (month + 1).astype("datetime64[D]")
    return periods(start, after - 1, rows["deaths"])


@downloads.parser
def _read(path: Path) -> dict[str, pd.DataFrame]:
    table = pd.read_csv(path, keep_default_na=False)
    table = table[table["year"] > 0]  # Fiji's year 0 is a mean of 2015 to 2019.
    return {places.find(code).code: rows for code, rows in table.groupby("iso3c")}
