"""Eurostat's weekly deaths from all causes, in all and by age, and its populations by age."""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from epibook.data import catalogue, downloads
from epibook.errors import MissingDataError, UnsupportedError
from epibook.reader import jsonstat
from epibook.series import calendar, places
from epibook.series.counts import Counts, periods

BANDS = {"Y_LT20": "0-19", "Y20-39": "20-39", "Y40-59": "40-59", "Y60-79": "60-79", "Y_GE80": "80+"}
FIVE_YEARS = {"Y_LT5": 0, **{f"Y{age}-{age + 4}": age for age in range(5, 85, 5)}, "Y_GE85": 85}
"""The population's bands that do not overlap, by their youngest age."""
_UNKNOWN_WEEK = "W99"


def load(country: str) -> Counts:
    """Deaths of both sexes by ISO week, from 2000 to the newest week, with their ages from 2015.

    Where the files overlap, the newer one stands. Deaths whose week is unknown are left out.
    """
    place, notes, parts = places.find(country), [], [_early("eurostat_deaths")]
    try:
        parts.insert(0, _recent("eurostat_recent"))
        ages = _by_age("eurostat_ages")
    except MissingDataError as error:
        ages = {}
        notes.append(f"The newer weeks or the ages are left out. {error}")
    held = [table[place.code].dropna() for table in parts if place.code in table]
    if not any(map(len, held)):
        raise _absent(place)
    whole = _counts(place, held[0].combine_first(held[-1]))
    bands = {
        band: _counts(place, table[place.code])
        for band, table in ages.items()
        if place.code in table and table[place.code].count()
    }
    return replace(whole, ages=bands if len(bands) == len(BANDS) else {}, notes=tuple(notes))


def early(country: str) -> Counts:
    """The same from the older file alone, on which the baselines are tested."""
    place, table = places.find(country), _early("eurostat_deaths")
    if place.code not in table:
        raise _absent(place)
    return _counts(place, table[place.code])


def countries() -> list[str]:
    """The codes of the countries in the older file."""
    return sorted(_early("eurostat_deaths"))


def population(country: str) -> pd.DataFrame | None:
    """People on each 1 January that has every band, by the youngest age of each five years."""
    table, code = _population("eurostat_population"), places.find(country).code
    found = table.loc[code].dropna() if code in table.index else ()
    return found if len(found) > 1 else None


def read_recent(path: Path) -> pd.DataFrame:
    """Each week's Monday down, and countries across, from the API's table demo_r_mwk_ts."""
    return _by_week(_from_api(path))


def read_by_age(path: Path) -> dict[str, pd.DataFrame]:
    """The same for each band, from the API's table demo_r_mwk_20 or the Data Browser's export."""
    rows = _from_api(path) if path.suffix == ".json" else _from_export(path)
    return {band: _by_week(rows[rows["age"] == code]) for code, band in BANDS.items()}


def read_population(path: Path) -> pd.DataFrame:
    """By country and day down, and by age across, from the table demo_pjangroup."""
    if path.suffix == ".json":
        rows = _from_api(path)
    else:
        rows = pd.read_csv(path, usecols=["age", "geo", "TIME_PERIOD", "OBS_VALUE"])
        rows = rows.rename(columns={"TIME_PERIOD": "time"})
    rows = _with_codes(rows[rows["age"].isin(FIVE_YEARS)])
    rows = rows.assign(day=pd.to_datetime(rows["time"].astype(str), format="%Y"))
    table = rows.pivot(index=["code", "day"], columns="age", values="OBS_VALUE")
    return table[list(FIVE_YEARS)].rename(columns=FIVE_YEARS)


_recent, _by_age = downloads.parser(read_recent), downloads.parser(read_by_age)
_population = downloads.parser(read_population)


@downloads.parser
def _early(path: Path) -> pd.DataFrame:
    """Each week's Monday down, and countries across. A cell is a count and its flags, or ":"."""
    table = pd.read_csv(path, sep="\t", index_col=0, dtype=str).rename(columns=str.strip)
    table = table.loc[table.index.str.startswith("T,"), ~table.columns.str.endswith(_UNKNOWN_WEEK)]
    return pd.DataFrame(
        [[None if ":" in cell else cell.split()[0] for cell in row] for row in table.to_numpy().T],
        _mondays(table.columns),
        [places.find(key.split(",")[-1]).code for key in table.index],
    ).astype(float)


def _from_api(path: Path) -> pd.DataFrame:
    """The rows for both sexes together."""
    _, header, *cells = jsonstat.rows(path.name, path.read_text(encoding="utf-8"))
    rows = pd.DataFrame(cells, columns=header).query("sex == 'T'")
    return rows.assign(OBS_VALUE=pd.to_numeric(rows["OBS_VALUE"]))


def _from_export(path: Path) -> pd.DataFrame:
    """Its first sheet of data has both sexes. Every other column holds flags."""
    sheet = pd.read_excel(path, "Sheet 1", header=8, engine="calamine", na_values=[":"])
    labels = sheet.iloc[:, [0, 2]].set_axis(["geo", "age"], axis=1)
    rows = pd.concat([labels, sheet.filter(regex=r"^\d{4}-W\d\d$")], axis=1)
    return rows.melt(["geo", "age"], var_name="time", value_name="OBS_VALUE").dropna()


def _by_week(rows: pd.DataFrame) -> pd.DataFrame:
    rows = _with_codes(rows[~rows["time"].str.endswith(_UNKNOWN_WEEK)])
    table = rows.pivot(index="time", columns="code", values="OBS_VALUE").astype(float)
    return table.set_axis(_mondays(table.index))


def _with_codes(rows: pd.DataFrame) -> pd.DataFrame:
    """Without the sums of several countries, whose codes are longer."""
    found = {geo: places.match(geo) for geo in rows["geo"].unique() if len(geo) == 2}
    codes = rows["geo"].map({geo: place.code for geo, place in found.items() if place})
    return rows.assign(code=codes).dropna(subset="code")


def _mondays(weeks: pd.Index) -> pd.DatetimeIndex:
    return pd.DatetimeIndex([calendar.week_start(int(week[:4]), int(week[-2:])) for week in weeks])


def _counts(place: places.Place, deaths: pd.Series) -> Counts:
    frame = periods(deaths.index, deaths.index + pd.Timedelta(days=6), deaths)
    citation = catalogue.source("eurostat_deaths").citation
    return Counts(place.code, "all_cause_deaths", frame, citation, place.in_sentence)


def _absent(place: places.Place) -> UnsupportedError:
    return UnsupportedError(
        f"Eurostat has no weekly deaths for {place.in_sentence}. Choose another source."
    )
