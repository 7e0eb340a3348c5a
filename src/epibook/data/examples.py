"""What ships with the book: small real series, and the tables that the papers print."""

from dataclasses import dataclass
from functools import cache

import pandas as pd
import yaml

from epibook import resources
from epibook.series.counts import Counts, periods


@dataclass(frozen=True)
class Example:
    """A shipped extract of open data, with its credit."""

    name: str
    title: str
    place: str
    series: str
    territory: str
    citation: str
    licence: str


@cache
def listed() -> tuple[Example, ...]:
    """Every shipped example."""
    rows = yaml.safe_load((resources.DATA / "examples/index.yml").read_text(encoding="utf-8"))
    return tuple(Example(name=name, **row) for name, row in rows.items())


def load(name: str) -> Counts:
    """The shipped series of that name."""
    example = {example.name: example for example in listed()}[name]
    table = pd.read_csv(resources.DATA / f"examples/{name}.csv")
    frame = periods(table["start"], table["end"], table["value"])
    return Counts(example.place, example.series, frame, example.citation, example.territory)


def italy_by_age() -> pd.Series:
    """Italy's people in 2020, by decade of age."""
    return pd.read_csv(resources.DATA / "examples/italy-ages.csv", index_col="age")["people"]


def hus() -> pd.DataFrame:
    """Germany's outbreak of 2011: ``cases`` by the days they were ``admitted`` and ``reported``.

    The source sets a delay of over 15 days to 15.
    """
    return pd.read_csv(resources.DATA / "examples/hus.csv", parse_dates=["admitted", "reported"])


def printed(name: str) -> pd.DataFrame:
    """Figures printed in a paper, indexed by their first column. ``name`` is as "excess-table1"."""
    chapter, dash, table = name.partition("-")
    path = resources.DATA / chapter / f"printed{dash}{table}.csv"
    return pd.read_csv(path, index_col=0, comment="#")
