"""How many people a country had on a given day."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from epibook.data import downloads, economist
from epibook.series import places

_YEARS = list(range(1950, 2021, 5))

# Where the UN counts a wider territory than the deaths cover. The Economist's figures for the first
# two match the deaths; for the other two there is none that does.
_FROM_ECONOMIST = {"SRB", "CYP"}
_WIDER = {"UKR": "Crimea", "MDA": "Transnistria"}


@dataclass(frozen=True)
class Population:
    """A number of people, and a sentence on where it comes from."""

    people: float
    note: str


def on(country: str, day: pd.Timestamp) -> Population | None:
    """The UN's estimate, with steady growth between its five-year steps and after 2020.

    A country that the UN omits gets The Economist's one figure, or None.
    """
    place, year = places.find(country), day.year + day.day_of_year / 365.25 - 0.5  # From mid-year.
    table = _read("women", "men")
    if place.un_code not in table.index or place.code in _FROM_ECONOMIST:
        rows = economist.load().get(place.code)
        note = "The population is The Economist's, which is the same for all years."
        return None if rows is None else Population(float(rows["population"].iloc[0]), note)
    logs = np.log(1000 * table.loc[place.un_code].to_numpy())
    beyond = max(year - _YEARS[-1], 0) * (logs[-1] - logs[-2]) / 5
    note = "The population is the UN's estimate of 2019, carried to the middle of the period."
    if place.code in _WIDER:
        note += f" It includes {_WIDER[place.code]} and the deaths do not, so the rate is too low."
    return Population(float(np.exp(np.interp(year, _YEARS, logs) + beyond)), note)


@downloads.parser
def _read(*paths: Path) -> pd.DataFrame:
    columns = ["country_code", *map(str, _YEARS)]
    rows = pd.concat(pd.read_csv(path, sep="\t", usecols=columns) for path in paths)
    return rows.groupby("country_code").sum()
