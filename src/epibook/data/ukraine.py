"""The State Statistics Service of Ukraine: COVID-19 deaths by month, and deaths by region."""

from pathlib import Path

import pandas as pd

from epibook.data import downloads

PARTLY_OCCUPIED = ("Donetsk", "Luhansk")
"""Their registrations fell from 2019 to 2020, probably for want of access to an office."""


def covid_deaths() -> pd.Series:
    """By month of 2020 and 2021, whether or not the virus was identified."""
    return _causes("ukraine_causes")["2020":]


def regions() -> pd.DataFrame:
    """By region: ``deaths_2019``, ``deaths_2020``, and the ``covid`` deaths of 2020."""
    return _yearbooks("ukraine_2019", "ukraine_2020")


@downloads.parser
def _causes(path: Path) -> pd.Series:
    table = pd.read_csv(path, sep=";", index_col="date_str")
    return table.filter(like="covid-19").sum(axis=1).set_axis(pd.PeriodIndex(table.index, freq="M"))


@downloads.parser
def _yearbooks(earlier: Path, later: Path) -> pd.DataFrame:
    def sheet(path: Path, name: str) -> pd.DataFrame:
        rows = pd.read_excel(path, name, header=None, engine="calamine")
        return rows[pd.to_numeric(rows[1], errors="coerce").notna()].set_index(0).rename(str.strip)

    every, causes = sheet(later, "119"), sheet(later, "136")
    table = pd.DataFrame(
        {
            "deaths_2019": sheet(earlier, "5.3")[1],
            "deaths_2020": every[1],
            "covid": causes.iloc[:, -4],  # U00 to U85.
        }
    )
    return table.astype(float).rename(every.iloc[:, -1].str.strip()).drop("Ukraine")
