"""Weekly deaths from all causes in European countries, from Eurostat's table demo_r_mwk_ts."""

from pathlib import Path

import pandas as pd

from epibook.data import catalogue, downloads
from epibook.errors import UnsupportedError
from epibook.series import calendar, places
from epibook.series.counts import Counts, periods

_UNKNOWN_WEEK = "W99"


def load(country: str) -> Counts:
    """Deaths of both sexes by ISO week. Those whose week is unknown are left out."""
    place, source = places.find(country), catalogue.source("eurostat_deaths")
    table = _read(source.name)
    if place.code not in table:
        raise UnsupportedError(
            f"Eurostat has no weekly deaths for {place.in_sentence}. Leave out source=eurostat."
        )
    frame = periods(table.index, table.index + pd.Timedelta(days=6), table[place.code])
    return Counts(place.code, "all_cause_deaths", frame, source.citation, place.in_sentence)


def countries() -> list[str]:
    """The codes of the countries in the table."""
    return sorted(_read("eurostat_deaths"))


@downloads.parser
def _read(path: Path) -> pd.DataFrame:
    """Each week's Monday down, and countries across. A cell is a count and its flags, or ":"."""
    table = pd.read_csv(path, sep="\t", index_col=0, dtype=str).rename(columns=str.strip)
    table = table.loc[table.index.str.startswith("T,"), ~table.columns.str.endswith(_UNKNOWN_WEEK)]
    return pd.DataFrame(
        [[None if ":" in cell else cell.split()[0] for cell in row] for row in table.to_numpy().T],
        pd.DatetimeIndex([calendar.week_start(int(week[:4]), int(week[5:])) for week in table]),
        [places.find(key.split(",")[-1]).code for key in table.index],
    ).astype(float)
