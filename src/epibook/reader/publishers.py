"""The published files that are known by their headings, and what their publishers say of them."""

import contextlib
import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from epibook.errors import InputError
from epibook.reader import blocks, dates, regions, words
from epibook.reader.blocks import Block
from epibook.reader.messages import day
from epibook.reader.options import Options
from epibook.reader.result import Series
from epibook.reader.sheets import as_text, letters
from epibook.series import calendar, places

JHU = "Johns Hopkins University"


@dataclass(frozen=True)
class Publisher:
    """A file is this one's if it has all the headings ``known_by``, as `words.plain` gives them.

    ``columns`` gives roles, and all other columns but those headed by dates are left out. With no
    ``columns``, the usual rules find them. ``title`` stands in for the one that the file lacks.
    """

    name: str
    known_by: tuple[str, ...]
    title: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)
    options: Mapping[str, Any] = field(default_factory=dict)
    prepare: Callable[[Block, list[str]], Block] | None = None


def recognise(block: Block, options: Options, notes: list[str]) -> tuple[Block, Options]:
    """The table and the options as its publisher's file needs them. The user's own come first."""
    heads = set(_headings(block))
    if any(head.endswith(("geo time", "geo time period")) for head in heads):
        block = _split_dimensions(block)
        heads = {*_headings(block), "obs value"}
    known = next((p for p in _PUBLISHERS if heads >= set(p.known_by)), None)
    if known is None:
        return block, options
    notes.append(f"Recognised as a file of {known.name}.")
    block = known.prepare(block, notes) if known.prepare else block
    block = replace(
        block,
        titles=(*block.titles, known.title) if known.title else block.titles,
        published=known.name,
    )
    roles = {}
    for at, head in enumerate(_headings(block) if known.columns else []):
        if head in known.columns or not dates.stamp(block.lowest(at), "date"):
            roles[block.lowest(at) or letters(block.columns[at])] = known.columns.get(
                head, "ignore"
            )
    defaults = {key: value for key, value in known.options.items() if getattr(options, key) is None}
    return block, replace(options, columns=roles | dict(options.columns), **defaults)


def _headings(block: Block) -> list[str]:
    return [words.plain(block.lowest(at)) for at in range(len(block.columns))]


def _texts(block: Block, heading: str) -> tuple[list[str], np.ndarray]:
    cells, index = block.distinct(_headings(block).index(heading))
    return list(map(as_text, cells)), index


def _split_dimensions(block: Block) -> Block:
    """Eurostat's bulk files pack their dimensions into the first column, as in "T,NR,BE"."""
    names = re.split(r"\\", block.lowest(0))[0].split(",")
    cells, index = block.distinct(0)
    for at, name in enumerate(names):
        parts = [[*as_text(cell).split(","), *[""] * at][at] for cell in cells]
        block = block.with_column(name, parts, index, 0)
    added = len(block.columns) - len(names)
    return block.only(slice(None), np.r_[added : len(block.columns), 1:added])


def _eurostat(block: Block, notes: list[str]) -> Block:
    heads = _headings(block)
    if "unit" in heads:
        units, index = _texts(block, "unit")
        counts = np.array([unit.split(":")[0] in ("NR", "Number", "") for unit in units])[index]
        if not counts.any():
            raise InputError(
                f"{block.sheet.where} holds Eurostat's unit {units[0]}, which is a percentage or a "
                "rate, not counts. Download a table whose unit is NR, such as demo_r_mwk_ts."
            )
        block = block.only(counts)
    times = [
        *heads,
        *(
            label
            for name in {"time", "time period"} & set(heads)
            for label in _texts(block, name)[0]
        ),
    ]
    if any(
        re.fullmatch(r"\d{4}[ -]?[wW]\d\d", label) for label in times
    ):  # It counts nothing else by week.
        block = replace(block, titles=("Deaths from all causes", *block.titles))
    names, index = _texts(block, "geo")
    codes = [name.split(":")[0] for name in names]
    nuts = [bool(re.fullmatch(r"[A-Z]{2}[0-9A-Z]{1,3}", c) and places.match(c[:2])) for c in codes]
    block = block.with_column(
        "geo country", [c[:2] if n else c for c, n in zip(codes, nuts, strict=True)], index, 0
    )
    # A region's country has its own row, so regions of different levels are never added up.
    return (
        block.with_column("geo region", [c * n for c, n in zip(codes, nuts, strict=True)], index, 0)
        if any(nuts)
        else block
    )


def _world_mortality(block: Block, notes: list[str]) -> Block:
    """One column of periods from the year, the number and its unit, in each country's own weeks."""
    columns = [_texts(block, name) for name in ("iso3c", "year", "time", "time unit")]
    first, index = blocks.combinations([rows for _, rows in columns], len(block.rows))
    labels = []
    for row in first:
        code, year, number, unit = (names[rows[row]] for names, rows in columns)
        label = f"{year} {unit[:1]}{number}"  # As in 2020 w53 or 2020 m12.
        if (
            code in calendar.WORLD_MORTALITY_WEEKS
            and (found := dates.stamp(label))
            and "w" in found
        ):
            with contextlib.suppress(ValueError):
                label = "{} to {}".format(
                    *map(day, dates.period(found, calendar.WORLD_MORTALITY_WEEKS[code]))
                )
        labels.append("average" if year == "0" else label)
    if "average" in labels:
        notes.append("Rows of the year 0 are means of several years, and are left out.")
    return block.with_column("period", labels, index, _headings(block).index("time"))


def _hub(block: Block, notes: list[str]) -> Block:
    names, index = _texts(block, "indicator")
    notes.append(
        'The hub has turned admissions into counts, though it still calls them "per 100k".'
    )
    return block.with_column("series", [name.replace(" per 100k", "") for name in names], index, 0)


_COVID = "COVID-19"
_ECDC = {"date_order": "dmy", "running_totals": False, "week_system": "iso"}
_DAILY = {"step": "daily", "running_totals": False, "week_system": "iso"}
_OWID = {
    "date": "date", "new cases": "cases", "new deaths": "deaths", "hosp patients": "hospital_beds",
    "icu patients": "icu_beds", "weekly hosp admissions": "admissions",
    "weekly icu admissions": "icu_admissions",
}  # fmt: skip
_OWID_CHARTS = {
    "daily hospital occupancy": "hospital_beds",
    "daily icu occupancy": "icu_beds",
    "weekly new hospital admissions": "admissions",
    "weekly new icu admissions": "icu_admissions",
}
_PUBLISHERS = (
    Publisher(
        "ECDC",
        ("date rep", "geo id", "countries and territories", "cases weekly"),
        _COVID,
        {
            "year week": "week",
            "geo id": "place",
            "cases weekly": "cases",
            "deaths weekly": "deaths",
        },
        _ECDC,
    ),
    Publisher(
        "ECDC",
        ("date rep", "geo id", "countries and territories"),
        _COVID,
        {"date rep": "date", "geo id": "place", "cases": "cases", "deaths": "deaths"},
        _ECDC | _DAILY,
    ),
    Publisher(
        "ECDC",
        ("country", "indicator", "year week", "weekly count"),
        _COVID,
        {"country": "place", "indicator": "series", "year week": "week", "weekly count": "value"},
        _ECDC,
    ),
    Publisher(
        "ECDC",
        ("country", "indicator", "date", "year week", "value"),
        _COVID,
        {
            "country": "place",
            "indicator": "series",
            "date": "date",
            "year week": "week",
            "value": "value",
        },
        _DAILY,
    ),
    Publisher(
        "ECDC, through the European forecast hub",
        ("location name", "indicator", "date", "value", "type"),
        _COVID,
        {"location name": "place", "series": "series", "date": "date", "value": "value"},
        _DAILY,
        _hub,
    ),
    Publisher(
        JHU,
        ("province state", "country region", "combined key", "admin2"),
        _COVID,
        {"country region": "place", "province state": "place", "combined key": "group"},
        {"running_totals": True, "date_order": "mdy"},
    ),
    Publisher(
        JHU,
        ("province state", "country region", "lat", "long"),
        _COVID,
        {},
        {"running_totals": True},
    ),
    Publisher(
        "Our World in Data",
        ("location", "date", "new cases", "total deaths"),
        _COVID,
        _OWID | {"location": "place"},
        _DAILY,
    ),
    Publisher(
        "Our World in Data",
        ("country", "date", "new cases", "total deaths per million"),
        _COVID,
        _OWID | {"country": "place"},
        _DAILY,
    ),
    Publisher(
        "Our World in Data",
        ("entity", "iso code", "date", "indicator", "value"),
        _COVID,
        {"entity": "place", "date": "date", "indicator": "series", "value": "value"},
        _DAILY,
    ),
    *(
        Publisher(
            "Our World in Data",
            ("entity", "day", heading),
            _COVID,
            {"entity": "place", "day": "date", heading: series},
            _DAILY | {"date_marks": "end"},
        )
        for heading, series in _OWID_CHARTS.items()
    ),
    Publisher("Our World in Data", ("entity", "code", "day")),
    Publisher(
        "the World Mortality Dataset",
        ("iso3c", "year", "time", "time unit", "deaths"),
        "",
        {"iso3c": "place", "period": "date", "deaths": "all_cause_deaths"},
        {"running_totals": False, "week_system": "iso"},
        _world_mortality,
    ),
    Publisher(
        "Eurostat",
        ("geo", "obs value"),
        "",
        {
            "geo country": "place",
            "geo region": "place",
            "sex": "group",
            "age": "group",
            "time": "date",
            "time period": "date",
            "obs value": "value",
        },
        {"running_totals": False, "week_system": "iso"},
        _eurostat,
    ),
    Publisher(
        "The Economist",
        ("country", "region", "start date", "end date", "total deaths", "covid deaths"),
        "",
        {
            "country": "place",
            "region": "place",
            "start date": "start",
            "end date": "end",
            "total deaths": "all_cause_deaths",
            "covid deaths": "deaths",
        },
        {"running_totals": False},
    ),
)


def sum_provinces(
    series: list[Series], parents: dict[str, str]
) -> tuple[list[Series], dict[str, str]]:
    """Each country of the Johns Hopkins file as the sum of its rows, as `jhu.load` has it.

    A territory that is listed as a province keeps a series too, under its own code.
    """
    rows: dict[tuple[str, str], list[Series]] = defaultdict(list)
    for one in series:
        rows[parents.get(one.place) or one.place, one.name].append(one)
    done, inside = [], {}
    for (country, _), parts in rows.items():
        total = regions.side_by_side(parts).dropna().sum(axis=1) if len(parts) > 1 else None
        done.append(
            replace(parts[0], place=country)
            if total is None
            else regions.with_values(parts[0], country, total)
        )
        divided = all(part.place != country for part in parts)
        for part in parts:
            territory = places.match(part.place) if country != "USA" else None
            if part.place != country and territory:
                done.append(replace(part, place=territory.code))
            elif divided:
                done.append(part)
                inside[part.place] = country
    return done, inside
