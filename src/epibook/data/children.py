"""Births and life expectancy (UN), vaccine coverage (WHO and UNICEF), income, and child deaths."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from epibook.data import downloads
from epibook.errors import UnsupportedError
from epibook.series import places

_PAHO, _US = "Latin America & Caribbean", ("PRI", "VIR")


@dataclass(frozen=True)
class Coverage:
    """Shares of infants in one year. ``rotavirus`` is a full course, or None if it is not given."""

    year: int
    dtp1: float
    dtp3: float
    rotavirus: float | None


@dataclass(frozen=True)
class Figure:
    """A published number, and the year that it is for."""

    value: float
    year: int


def births(country: str, year: int) -> float:
    """Live births in a year: the UN's estimate or, from 2024, its medium projection."""
    place = places.find(country)
    for source in ("births", "births_projected"):
        table = _un_table(source)
        if place.un_code in table.index and str(year) in table:
            return 1000 * float(table.loc[place.un_code, str(year)])
    raise UnsupportedError(f"The UN has no births for {place.in_sentence} in {year}. Set births=N.")


def coverage(country: str, year: int) -> Coverage:
    """Coverage in that year or, failing that, in the last one before it with an estimate."""
    place = places.find(country)
    vaccines = _vaccines("coverage")
    table = pd.DataFrame(
        {name: rows.reindex([place.code]).iloc[0] for name, rows in vaccines.items()}
    )
    known = table.sort_index().loc[:year].dropna(subset=["DTP1", "DTP3"])
    if known.empty:
        raise UnsupportedError(
            f"WHO and UNICEF have no vaccine coverage for {place.in_sentence} up to {year}. "
            "Set dose1=SHARE and dose2=SHARE."
        )
    dtp1, dtp3, rotavirus = map(float, known.iloc[-1] / 100)
    return Coverage(int(known.index[-1]), dtp1, dtp3, rotavirus if rotavirus > 0 else None)


def first_rotavirus_year(country: str) -> int | None:
    """The first year for which any rotavirus vaccination is estimated."""
    row = _vaccines("coverage")["ROTAC"].reindex([places.find(country).code]).iloc[0]
    return int(row.index[row > 0].min()) if (row > 0).any() else None


def life_expectancy(country: str, year: int) -> Figure | None:
    """Years at birth, in that year or the nearest with an estimate."""
    table = _un_table("life_expectancy").filter(regex=r"^\d{4}$").rename(columns=int)
    return _nearest(table.reindex([places.find(country).un_code]).iloc[0], year)


def gdp_per_person(country: str, year: int) -> Figure | None:
    """In current US dollars, in that year or the nearest with an estimate."""
    table = _table("gdp")
    rows = table[table["Country Code"] == places.find(country).code]
    return _nearest(rows.set_index("Year")["Value"], year)


def buys_through(country: str, year: int) -> str | None:
    """Gavi while it supports the country, or else PAHO in Latin America and the Caribbean."""
    code, phases = places.find(country).code, _gavi("gavi")
    phase = phases[phases["Year"] == np.clip(year, *phases["Year"].agg(["min", "max"]))]
    supported = phase[~phase.iloc[:, 2].str.contains("(?i)fully|graduated|not", na=True)]
    if code in set(supported["code"]):
        return "Gavi"
    return "PAHO" if _regions("world_bank_regions").get(code) == _PAHO and code not in _US else None


def diarrhoea_deaths(country: str, year: int) -> Figure | None:
    """Deaths at 1 to 59 months per 1,000 births, in that year or the nearest with an estimate."""
    if not (deaths := _nearest(_gapminder("diarrhoea_deaths", country), year)):
        return None
    try:
        return Figure(1000 * deaths.value / births(country, deaths.year), deaths.year)
    except UnsupportedError:
        return None


def southern(country: str) -> bool:
    """Whether the middle of the country is south of the equator."""
    return bool((_entities(country)["latitude"] < 0).any())


def _nearest(by_year: pd.Series, year: int) -> Figure | None:
    if (known := by_year.dropna()).empty:
        return None
    nearest = min(known.index, key=lambda other: abs(other - year))
    return Figure(float(known[nearest]), int(nearest))


def _gapminder(source: str, country: str) -> pd.Series:
    table = _table(source)
    return table[table["geo"].isin(_entities(country)["country"])].set_index("time").iloc[:, -1]


def _entities(country: str) -> pd.DataFrame:
    table = _table("gapminder_places")
    return table[table["iso3166_1_alpha3"] == places.find(country).code]


@downloads.parser
def _gavi(path: Path) -> pd.DataFrame:
    table = pd.read_excel(path, engine="calamine")
    names = table["Country"].replace({"Korea DPR": "PRK", "Lao PDR": "LAO"})
    return table.assign(code=[places.find(name).code for name in names])


@downloads.parser
def _regions(path: Path) -> pd.Series:
    return pd.read_excel(path, index_col="Code", engine="calamine")["Region"]


@downloads.parser
def _table(path: Path) -> pd.DataFrame:
    return pd.read_csv(path)


@downloads.parser
def _un_table(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, sep="\t", index_col="country_code")


@downloads.parser
def _vaccines(path: Path) -> dict[str, pd.DataFrame]:
    sheets = pd.read_excel(path, ["DTP1", "DTP3", "ROTAC"], index_col="iso3", engine="calamine")
    return {
        name: rows.filter(regex=r"^\d{4}$").rename(columns=int) for name, rows in sheets.items()
    }
