"""Imported cases, passengers and surveillance by place: Wuhan's in 2020, or a user's own."""

import re
import warnings
from pathlib import Path

import pandas as pd

from epibook.data import downloads
from epibook.errors import InputError
from epibook.reader import Options, measures, tables, words
from epibook.series import places

LAI_DAYS = 30
"""The authors divide Lai's volumes by this. Their related files call them totals for 14 days."""
UNLISTED_PASSENGERS = 1.5
"""The authors' code gives this to a place that Lai omits. Their text says 3."""

COLUMNS = {
    "place": (
        "place", "country", "location", "destination", "region", "territory", "name",
        "країна", "страна", "місце", "место", "регіон", "регион",
    ),
    "cases": (
        "cases", "imported cases", "imports", "detected cases", "case count",
        "випадки", "завезені випадки", "випадків", "случаи", "завозные случаи", "случаев",
    ),
    "passengers": (
        "passengers", "travellers", "travelers", "volume",
        "пасажири", "пасажирів", "пассажиры", "пассажиров",
    ),
    "level": (
        "level", "surveillance level", "surveillance", "group",
        "рівень", "рівень нагляду", "уровень", "уровень надзора",
    ),
}  # fmt: skip
_DAYS = {
    "da(y|ily)|d$|д(ень|н)|доб|сут": 1,
    "week|wk|тиж|щотиж|недел": 7,
    "month|mo$|міс|щоміс|мес": 365.25 / 12,
    "quarter|квартал": 365.25 / 4,
    "year|yr|annu|рік|річн|год": 365.25,
}
_LEVELS = {
    "високий": "high", "высокий": "high", "середній": "medium", "средний": "medium",
    "низький": "low", "низкий": "low",
}  # fmt: skip


def wuhan() -> pd.DataFrame:
    """The paper's 194 places by name: cases, passengers a day, ``listed`` by Lai, and ``score``."""
    return _wuhan("surveillance", "imports", "flights_2018").copy()


def flights_2020() -> pd.Series:
    """Modelled passengers a day from Wuhan, over the 22 days of 2020 before it was closed."""
    rows = pd.read_csv(downloads.locate("flights_2020")).query("origin_city == 'Wuhan'")
    dates = pd.to_datetime(rows["date"], format="%m/%d/%y")
    rows = rows[dates.between("2020-01-01", "2020-01-22")]
    return _by_name(rows.groupby("destination_country")["daily_volume"].mean())


def read(path: Path, options: Options | None = None) -> pd.DataFrame:
    """A user's table of place, cases, passengers and level, indexed by place.

    Passengers a week, a month or a year become passengers a day, with a note in ``attrs``.
    """
    table = tables.read(path, COLUMNS, options or Options())
    levels = [text.casefold().rstrip(".") for text in table.texts("level")]
    factor = _per_day(heading := table.headings["passengers"], table.sheet.where)
    frame = pd.DataFrame(
        {
            "cases": table.counts("cases", whole=True),
            "passengers": [count * factor for count in table.counts("passengers")],
            "level": [_LEVELS.get(level, level) for level in levels],
        },
        index=pd.Index(table.names("place", key=identity), name="place"),
    )
    table.raise_problems()
    note = f'The numbers under "{heading}" are multiplied by {factor:.4g}, to give those of a day.'
    frame.attrs["notes"] = [note] * (factor != 1)
    return frame


def _per_day(heading: str, where: str) -> float:
    """What turns passengers under a heading such as "thousands a month" into passengers a day."""
    key = words.plain(heading)
    for unit, days in _DAYS.items():
        if said := re.search(rf"(?:\b(\d{{1,3}}) ?)?\b(?:{unit})", key):
            return measures.scale(key) / (days * (int(said[1] or 1) or 1))
    if re.search(r"\bper\b|/", heading):
        raise InputError(f'{where}: "{heading}" has an unknown unit. Give passengers per day.')
    return measures.scale(key)


def identity(name: str) -> str:
    """What two spellings of one place have in common."""
    place = places.match(name)
    return place.code if place else " ".join(name.casefold().split())


@downloads.parser
def _wuhan(surveillance: Path, imports: Path, flights: Path) -> pd.DataFrame:
    import rdata  # Slow to import, and needed only here.

    def column(path: Path) -> pd.Series:
        return _by_name(pd.read_csv(path, header=None, index_col=0)[1])

    with warnings.catch_warnings(action="ignore", category=UserWarning):
        reported = rdata.read_rda(imports)["df"]
    score = column(surveillance).drop("China")
    cases = _by_name(reported.set_index("Country")["Cases_lm"]).reindex(score.index, fill_value=0)
    passengers = column(flights).reindex(score.index) / LAI_DAYS
    return pd.DataFrame(
        {
            "cases": cases.astype(int),
            "passengers": passengers.fillna(UNLISTED_PASSENGERS),
            "listed": passengers.notna(),
            "score": score,
        }
    ).rename_axis("place")


def _by_name(values: pd.Series) -> pd.Series:
    return values.set_axis([places.find(str(name)).name for name in values.index])
