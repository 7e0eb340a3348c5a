"""Germany's two nowcast hubs: their reporting triangles, their truth and their models' nowcasts."""

from typing import Literal

import pandas as pd

from epibook.data import catalogue, downloads, gathered

Disease = Literal["sari", "influenza", "covid-19"]

NATION = ("DE", "00+")
"""The location and the age group of the whole."""


def triangles(disease: Disease) -> dict[tuple[str, str], pd.DataFrame]:
    """Reports by date and delay, for each location and age group.

    Those of COVID-19 are daily admissions, with cells from after the last date too. The others are
    weekly: admissions with severe acute respiratory infection, and notified cases of influenza.
    """
    if disease == "covid-19":
        path = gathered.locate("nowcast_hub_de/triangle.csv.gz")
    else:
        path = downloads.locate(catalogue.source(f"respinow_{disease}"))
    table = pd.read_csv(path, index_col="date", parse_dates=True)
    groups = table.groupby(["location", "age_group"])
    return {key: rows.filter(regex=r"^value_-?\d") for key, rows in groups}


def final_admissions() -> pd.Series:
    """Seven-day sums of COVID-19 admissions as of 8 August 2022, by location, age and last day."""
    path = downloads.locate(catalogue.source("nowcast_hub_truth"))
    table = pd.read_csv(path, parse_dates=["date"])
    return table.set_index(["location", "age_group", "date"])["truth"].sort_index()


def submitted(disease: Literal["sari", "covid-19"]) -> pd.DataFrame:
    """The nowcasts that the hub's models made in real time, with a column for each quantile."""
    path = gathered.locate(
        f"{'respinow' if disease == 'sari' else 'nowcast_hub_de'}/nowcasts.csv.gz"
    )
    table = pd.read_csv(path, parse_dates=["forecast_date", "target_end_date"])
    return table[table["target"] == "icosari-sari"] if disease == "sari" else table
