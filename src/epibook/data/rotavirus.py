"""Rotavirus cases in Germany and Bangladesh, and published figures. Ages are spans of months."""

from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml

from epibook import resources
from epibook.data import catalogue, downloads
from epibook.series.counts import Counts, periods

Span = tuple[float, float]

OLDEST_MONTHS = 960


def germany() -> Counts:
    """Notifications at all ages, by ISO week from 2001."""
    source = catalogue.source("rotavirus_germany")
    return Counts("DEU", "cases", _weeks(source.name), source.citation, source.territory)


def brandenburg() -> dict[Span, pd.DataFrame]:
    """Monthly notifications from 2002 to 2013 in five age groups, which ship with the book."""
    table = pd.read_csv(resources.DATA / "examples/brandenburg-ages.csv")
    firsts = [12 * int(name[:2]) for name in table.columns[2:]]
    spans = zip(firsts, [*firsts[1:], OLDEST_MONTHS], strict=True)
    return {
        span: periods(table["start"], table["end"], table[name])
        for span, name in zip(spans, table.columns[2:], strict=True)
    }


def bangladesh() -> dict[str, dict[Span, float]]:
    """Cases under five from 2001 to 2008, by site and age."""
    path = downloads.locate("rotavirus_bangladesh")
    sites = {}
    for site in ("Dhaka", "Matlab"):
        rows = pd.read_excel(path, f"{site}_ageincidence", engine="calamine")
        months = 12 * rows["Age"].str.extract(r"(\d+), (\d+)").astype(int).to_numpy()
        pairs = zip(months.tolist(), rows["Cases"], strict=True)
        sites[site] = {(first, last): float(n) for (first, last), n in pairs if last <= 60}
    return sites


@cache
def published(name: str) -> dict[str, Any]:
    """The shipped file ``rotavirus/NAME.yml``: ``inputs`` or ``observed``."""
    path = resources.DATA / f"rotavirus/{name}.yml"
    return dict(yaml.safe_load(path.read_text(encoding="utf-8")))


@downloads.parser
def _weeks(path: Path) -> pd.DataFrame:
    import rdata  # Slow to import.

    by_county = rdata.read_rda(path)["rota"]
    labels = pd.Index(by_county.coords[by_county.dims[1]].to_numpy())
    start = pd.to_datetime(labels + "-1", format="%G-%V-%u")
    return periods(start, start + pd.Timedelta(days=6), np.asarray(by_county).sum(axis=0))
