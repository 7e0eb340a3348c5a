"""The Economist's tracker of excess deaths: its counts, its baseline and its populations."""

from pathlib import Path

import pandas as pd

from epibook.data import downloads
from epibook.series import places

SOURCES = ("economist_weekly", "economist_monthly")

_COLUMNS = {
    "country": "country",
    "start_date": "start",
    "end_date": "end",
    "total_deaths": "deaths",
    "expected_deaths": "expected",
    "population": "population",
}


def load() -> dict[str, pd.DataFrame]:
    """By country's code: each period's start, end, deaths, expected deaths and population."""
    return _read(*SOURCES)


@downloads.parser
def _read(*paths: Path) -> dict[str, pd.DataFrame]:
    dates = ["start_date", "end_date"]
    table = pd.concat(pd.read_csv(p, usecols=list(_COLUMNS), parse_dates=dates) for p in paths)
    return {
        places.find(name).code: rows.drop(columns="country").sort_values("start")
        for name, rows in table.rename(columns=_COLUMNS).groupby("country")
    }
