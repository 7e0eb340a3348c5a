"""Weekly deaths as the European COVID-19 Forecast Hub forecast them, in real time."""

from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from epibook.data import catalogue, downloads
from epibook.series import places
from epibook.series.counts import Counts, periods

MONDAYS = pd.date_range("2021-03-08", periods=7, freq="8W-MON")


def deaths(model: Literal["ensemble", "baseline"], monday: pd.Timestamp, alpha2: str) -> np.ndarray:
    """The 23 quantiles of each of the four weeks ahead."""
    table = _read(f"hub_{model}_{monday:%Y-%m-%d}")
    return np.asarray(table.loc[alpha2], float)


def as_it_stood(series: str, monday: pd.Timestamp, code: str) -> Counts:
    """Daily cases or deaths, as the hub's teams had them on the morning of that Monday."""
    name, place = f"hub_{series}_{monday:%Y-%m-%d}", places.find(code)
    rows = _truth(name)[place.alpha2]
    frame = periods(rows["date"], rows["date"], rows["value"])
    return Counts(code, series, frame, catalogue.source(name).citation, place.in_sentence)


@downloads.parser
def _truth(path: Path) -> dict[str, pd.DataFrame]:
    return dict(list(pd.read_csv(path, parse_dates=["date"]).groupby("location")))


@downloads.parser
def _read(path: Path) -> pd.DataFrame:
    table = pd.read_csv(path).query("type == 'quantile'")
    rows = table[table["target"].str.fullmatch("[1-4] wk ahead inc death")]
    return rows.pivot_table("value", ["location", "target"], "quantile")
