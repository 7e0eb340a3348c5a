"""One country's public series, from whichever publisher has it."""

from dataclasses import replace

import pandas as pd

from epibook.data import examples, hospitals, jhu, mortality, population, respiratory
from epibook.errors import InputError, UnsupportedError
from epibook.series import places
from epibook.series.counts import SERIES, Counts

_SOURCES = {
    "all_cause_deaths": ("world_mortality", "eurostat"),
    "cases": ("jhu", "who"),
    "deaths": ("jhu", "who"),
    "admissions": ("flusight",),
}
_CURRENT = {
    "who": "who_covid",
    "flusight": "flusight_admissions",
    "ili_rate": "erviss_rates",
    "ari_rate": "erviss_rates",
    "sari_rate": "erviss_sari",
}
"""The catalogue's name for a source, or for the only source of a rate."""
_KINDS = (*SERIES, "ili_rate", "ari_rate", "sari_rate")


def load(country: str, series: str, source: str | None = None) -> Counts:
    """A country's public series, as reported. It is downloaded once, and checked by its SHA-256.

    Parameters
    ----------
    country
        Its name in English, Ukrainian or Russian, or its ISO 3166 code.
    series
        "all_cause_deaths"; or, of COVID-19, "cases", "deaths", "admissions", "icu_admissions",
        "hospital_beds" or "icu_beds"; or ERVISS's "ili_rate", "ari_rate" or "sari_rate".
    source
        By default, the World Mortality Dataset for all causes, Johns Hopkins for cases and deaths,
        and the longer of ECDC's and Our World in Data's series for hospitals. All-cause deaths
        also come from "eurostat", cases and deaths from "who", and the United States' admissions
        with influenza from "flusight". Five series ship with the book and need no download: "maria"
        (Puerto Rico) and "momo" (Denmark), of all-cause deaths; "cholera" (England, deaths in
        1849); "brandenburg" (Germany, cases of rotavirus); and "school-flu" (United States, cases).

    Examples
    --------
    >>> import epibook as eb
    >>> deaths = eb.load("Denmark", "all_cause_deaths", source="momo")
    >>> deaths
    <Counts: weekly all_cause_deaths in DNK, 1994-01-03 to 2008-12-28>
    >>> len(deaths.to_series())
    782
    """
    place = places.find(country)
    if series not in _KINDS:
        raise InputError(f"series={series!r} is not known. Choose from: {', '.join(_KINDS)}.")
    shipped = {each.name: each.place for each in examples.listed() if each.series == series}
    if source is not None and source not in (choices := [*_SOURCES.get(series, ()), *shipped]):
        remedy = f"Choose from: {', '.join(choices)}." if choices else "Leave it out."
        raise InputError(f"source={source!r} has no {series}. {remedy}")
    if source in shipped:
        if (home := places.find(shipped[source])) != place:
            raise InputError(
                f"source={source!r} is of {home.in_sentence}, not {place.in_sentence}."
            )
        return examples.load(source)
    if name := _CURRENT.get(source or series):
        for counts in respiratory.load(place.code, name):
            if counts.series == series:
                return counts
        raise UnsupportedError(f"There is no public {series} there for {place.in_sentence}.")
    if series == "all_cause_deaths":
        return mortality.load(place.code, source or "world_mortality")
    if series in {"cases", "deaths"}:
        counts = jhu.load(place.code, "cases" if series == "cases" else "deaths")
    else:
        people = population.on(place.code, pd.Timestamp("2020-07-01"))  # ECDC gives rates.
        counts = hospitals.load(
            place.code, series, pd.Timestamp.max, people.people if people else 0
        )
    if counts.periods.empty:
        raise UnsupportedError(f"There are no public {series} for {place.in_sentence}.")
    return replace(counts, pathogen="COVID-19")
