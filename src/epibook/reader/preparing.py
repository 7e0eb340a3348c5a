"""What a few publishers' files need before their columns can be given roles."""

import contextlib
import re
from dataclasses import replace

import numpy as np

from epibook.errors import InputError
from epibook.reader import blocks, dates, words
from epibook.reader.blocks import Block
from epibook.reader.messages import day
from epibook.reader.sheets import as_text
from epibook.series import calendar, places


def headings(block: Block) -> list[str]:
    """The lowest heading of each column, as `words.plain` gives it."""
    return [words.plain(block.lowest(at)) for at in range(len(block.columns))]


def _texts(block: Block, heading: str) -> tuple[list[str], np.ndarray]:
    cells, index = block.distinct(headings(block).index(heading))
    return list(map(as_text, cells)), index


def split_dimensions(block: Block) -> Block:
    """Eurostat's bulk files pack their dimensions into the first column, as in "T,NR,BE"."""
    names = re.split(r"\\", block.lowest(0))[0].split(",")
    cells, index = block.distinct(0)
    for at, name in enumerate(names):
        parts = [[*as_text(cell).split(","), *[""] * at][at] for cell in cells]
        block = block.with_column(name, parts, index, 0)
    added = len(block.columns) - len(names)
    return block.only(slice(None), np.r_[added : len(block.columns), 1:added])


def eurostat(block: Block, notes: list[str]) -> Block:
    """Only the counts, with each NUTS region under its country."""
    heads = headings(block)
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


def world_mortality(block: Block, notes: list[str]) -> Block:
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
    return block.with_column("period", labels, index, headings(block).index("time"))


def european_hub(block: Block, notes: list[str]) -> Block:
    """With the series named as the counts that they are."""
    names, index = _texts(block, "indicator")
    notes.append(
        'The hub has turned admissions into counts, though it still calls them "per 100k".'
    )
    return block.with_column("series", [name.replace(" per 100k", "") for name in names], index, 0)
