"""The place of each row: a path from the country, if there is one, down to the region."""

import re
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from epibook.errors import InputError
from epibook.reader import blocks, dimensions, words
from epibook.reader.blocks import Block
from epibook.reader.layout import Layout
from epibook.reader.messages import refuse
from epibook.reader.sheets import as_text
from epibook.series import places

MAX_PLACES = 20_000
_US_STATES = frozenset(re.findall("..", (
    "AKALARAZCACOCTDCDEFLGAHIIAIDILINKSKYLAMAMDMEMIMNMOMSMTNCNDNENHNJNMNVNYOHOKORPAPRRISCSDTNTXUTVA"
    "VTWAWIWVWY"
)))  # fmt: skip
"""Half of these codes are also countries'."""


@dataclass(frozen=True)
class Location:
    """``path`` starts with a country's code if ``in_country``. ``total`` marks a row of sums.

    ``code`` is the one that the table has beside its name.
    """

    path: tuple[str, ...] = ()
    in_country: bool = False
    total: bool = False
    code: str = field(default="", compare=False)


def labels_down(
    block: Block, column: int, outer: int | None = None
) -> tuple[list[str], np.ndarray]:
    """A column's labels and each row's, with a label that is written once carried down its rows."""
    cells, index = block.distinct(column)
    codes = block.codes[:, column]
    blank = codes == 0
    once = not ((codes[1:] == codes[:-1]) & ~blank[1:]).any() and not blank[0]
    if once and outer is not None and len(block.distinct(outer)[0]) > 1:
        blank = blank & (block.codes[:, outer] == 0)
    return list(map(as_text, cells)), blocks.filled_down(index, blank) if once else index


def are_countries(names: list[str], heading: str = "") -> bool:
    """Whether these are countries. Georgia among states is not, nor NE and SE among regions."""
    names = [name for name in names if name and not words.is_total(name)]
    names = [name for name in names if not words.BEYOND_COUNTRIES.fullmatch(words.plain(name))]
    key = words.plain(heading)
    share = np.mean([places.match(name) is not None for name in names[:500]] or [False])
    if re.search("countr|iso|країн|стран|держав", key):
        return bool(share > 0)
    if names and all(len(name) == 2 for name in names):
        states = {name.upper() for name in names} <= _US_STATES
        if share < 0.8 or (states and (len(names) > 1 or names[0].islower())):
            return False
    if words.COUNTRY.search(key):
        return bool(share > 0)
    short = all(len(name) <= 3 for name in names)
    neutral = not words.role(key) or key.startswith(("place", "location"))
    return bool(share >= 0.8 and (neutral or not short) and (len(names) > 1 or "state" not in key))


def locate(names: tuple[str, ...], *, countries: bool) -> Location:
    """The place that labels name, from the outermost to the innermost."""
    path: list[str] = []
    country = places.match(names[0]) if countries and names else None
    for level, name in enumerate(names):
        if name and words.is_total(name) and not (country and not level):
            return Location(tuple(path) or (name,) * countries, countries, total=True)
        if name and not (
            level and (name == names[level - 1] or (country and places.match(name) == country))
        ):
            path.append(country.code if country and not level else name)
    return Location(tuple(path), countries)


def of_rows(layout: Layout, counted: np.ndarray) -> tuple[list[Location], np.ndarray]:
    """The distinct places, and each row's. The ``counted`` rows must have one."""
    block, columns = layout.block, _levels(layout)
    if not columns:
        return [Location()], np.zeros(len(block.rows), int)
    levels = [
        labels_down(block, at, outer) for at, outer in zip(columns, [None, *columns], strict=False)
    ]
    folded = [pd.factorize(pd.Index(labels).str.casefold())[0][rows] for labels, rows in levels]
    first, index = blocks.combinations(folded, len(block.rows))
    if len(first) > MAX_PLACES:
        raise InputError(
            f"{block.sheet.where} is over the limit of {MAX_PLACES:,} places. Keep those that you "
            "need."
        )
    outermost = [levels[0][0][at] for at in np.unique(levels[0][1][counted])]
    countries = are_countries(outermost, block.lowest(columns[0]))
    names = [tuple(labels[rows[row]] for labels, rows in levels) for row in first]
    nameless = np.flatnonzero(np.array([not any(path) for path in names])[index] & counted)
    if len(nameless) and len(nameless) < counted.sum() and not _is_whole(index, nameless):
        fault = "the place is empty. Name it, or write Total"
        refuse(
            (f"{block.at(row, columns[0])}: {fault}." for row in nameless.tolist()), len(nameless)
        )
    found = [locate(path, countries=countries) for path in names]
    if (at := dimensions.code_column(block, layout.roles, columns[-1])) is not None:
        codes = (as_text(block.cells[code]) for code in block.codes[first, at])
        found = [replace(place, code=code) for place, code in zip(found, codes, strict=True)]
    return found, index


def _is_whole(index: np.ndarray, nameless: np.ndarray) -> bool:
    """Whether the rows with no place are as many as a place has, as in this book's own output."""
    return bool(len(nameless) >= np.median(np.bincount(index)))


def _levels(layout: Layout) -> list[int]:
    """The columns of places, outermost first. Of a name and its code, one is enough."""
    block = layout.block
    found = {at: block.distinct(at) for at in layout.having("place")}
    names = {at: list(map(as_text, cells)) for at, (cells, _) in found.items()}
    if len(found) < 2:
        return list(found)
    countries = {
        at: sum(bool(places.match(name)) for name in names[at])
        for at in found
        if are_countries(names[at], block.lowest(at))
    }
    coded = {
        at
        for at in found
        if words.CODE.search(words.plain(block.lowest(at))) or dimensions.is_code(block, at)
    }

    def repeats(at: int, other: int) -> bool:
        if at in countries and other in countries:
            return not (block.published and at in layout.given)
        if other in countries and words.WORLD_REGION.search(words.plain(block.lowest(at))):
            return True
        pairs = len(blocks.combinations([found[at][1], found[other][1]], len(block.rows))[0])
        if (
            other in countries
            and pairs == len(names[other])
            and not (at in layout.given and block.published)
        ):
            said = map(words.plain, names[at][:5])
            if len(names[at]) < pairs or any(map(words.WORLD_REGION.search, said)):
                return True  # It holds the countries, and is no part of one.
        if at in coded:
            return pairs == len(names[other])
        return other not in countries and 2 < pairs == len(names[at]) == len(names[other])

    kept: list[int] = []
    for at in sorted(found, key=lambda at: (-countries.get(at, 0), at in coded)):
        if not any(repeats(at, other) for other in kept):
            kept.append(at)
    return sorted(kept, key=lambda at: (at not in countries, len(names[at]), at))
