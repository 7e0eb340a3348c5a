"""The places of all the tables together: those that sheets name, their keys, and their totals."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from epibook.reader import locations, measures, regions, words
from epibook.reader.layout import Layout
from epibook.reader.locations import Location
from epibook.reader.messages import day, listed, plural
from epibook.reader.pieces import Piece
from epibook.reader.result import Series
from epibook.series import places
from epibook.series.counts import is_rate

_NAMES: tuple[Callable[[Layout], str], ...] = (
    lambda layout: layout.block.sheet.name,
    lambda layout: "".join(layout.block.titles[:1]),
    lambda layout: "".join(layout.block.titles[1:2]),
    lambda layout: layout.block.heading(layout.values[0]),
)
_NAMESAKES = {"BLZ", "DJI", "GEO", "GTM", "LUX", "MEX", "NER", "PAN"}
"""Countries whose name is also that of a state or a province."""
_TYPED = str.maketrans("\u2019\u02bc`\u2013\u2014", "'''--")

Path = tuple[str, ...]


def name_tables(pieces: list[Piece], notes: list[str]) -> list[Piece]:
    """Give placeless tables of the same periods the places that their sheets or titles name."""
    rivals: dict[tuple[str, str], list[Piece]] = defaultdict(list)
    for piece in pieces:
        if piece.location == Location():
            rivals[piece.layout.block.sheet.file, piece.choice.series].append(piece)
    named: dict[Piece, Location] = {}
    for (file, _), some in rivals.items():
        for text_of in _NAMES if _run_in_parallel(some) else ():
            names = [_place_in(text_of(piece.layout)) for piece in some]
            if all(names) and len(set(names)) > 1:
                countries = locations.are_countries(names) and max(map(len, names)) > 2
                for piece, name in zip(some, names, strict=True):
                    named[piece] = locations.locate((name,), countries=countries)
                distinct = listed(list(dict.fromkeys(names)))
                notes.append(f"{file}: its tables are read as the places {distinct}.")
                break
    return [replace(piece, location=named[piece]) if piece in named else piece for piece in pieces]


def _run_in_parallel(pieces: list[Piece]) -> bool:
    """Whether the tables give the same periods, and are not just copies."""
    if len(pieces) < 2:
        return False
    rows = [np.column_stack([p.start, p.end, p.value])[~np.isnan(p.value)] for p in pieces]
    spans = np.concatenate([np.unique(some[:, :2], axis=0) for some in rows])
    copies = all(np.array_equal(some, rows[0]) for some in rows) and rows[0][:, 2].sum() > 100
    return len(np.unique(spans, axis=0)) <= 0.75 * len(spans) and not copies


def _place_in(text: str) -> str:
    said = measures.measure(text)
    name = " ".join(said.rest) or said.group or ("Total" if said.total else "")
    key = words.plain(name)
    return "" if words.DRAFT.search(key) or not words.beyond_roles(key) else name


def keys(found: list[Location]) -> tuple[dict[Path, str], dict[str, str]]:
    """A name of its own for each path, and the place that each region lies in.

    Spellings that differ only in case, apostrophes or dashes are one place, named as it first is.
    """
    in_country = {one.path[: n + 1]: one.in_country for one in found for n in range(len(one.path))}
    spellings: dict[Path, Path] = {}
    first = {
        path: spellings.setdefault(tuple(name.casefold().translate(_TYPED) for name in path), path)
        for path in in_country
    }
    uses = Counter(path[-1] for path in spellings.values())
    names: dict[Path, str] = {(): ""}
    for path, (*outer, name) in first.items():
        names[path] = f"{name} ({', '.join(outer)})" if outer and uses[name] > 1 else name
    inner = [path for path in in_country if len(path) > 1 or not in_country[first[path]]]
    return names, {names[path]: names[path[:-1]] for path in inner}


def find_country(
    series: list[Series], parents: dict[str, str], notes: list[str]
) -> tuple[list[Series], dict[str, str], set[str]]:
    """Take one country that stands beside regions, and is the largest, for their whole.

    The set holds its code, if there is one.
    """
    top = [key for key, parent in parents.items() if not parent]
    beside = {one.place for one in series} - set(parents) - {""}
    coded = {
        key for key in top if len(key) <= 2 and key.isalpha()
    }  # "US" among names, but not "DE" among codes.
    spelt = [
        key for key in top if len(key) > 3 or (key.isupper() and (len(key) == 3 or coded == {key}))
    ]
    candidates = [*beside, *filter(places.match, spelt)]
    if not beside and len(candidates) > 1:  # Georgia and Puerto Rico may stand beside the US.
        means = {one.place: one.value.mean() for one in series if one.name == series[0].name}
        candidates = [key for key in candidates if 2.2 * means.get(key, 0) >= sum(means.values())]
    if not top or len(candidates) != 1:
        return series, parents, set()
    key, country = candidates[0], places.match(candidates[0])
    own = next((one for one in series if one.place == key), None)
    if not (country and own):
        return series, parents, set()
    rest = set(top) - {key}
    sizes = [one.value.mean() for one in series if one.place in rest and one.name == own.name]
    size = own.value.mean()
    adds_up = len(sizes) > 1 and np.isclose(size, sum(sizes), rtol=0.1)
    if not (
        key in beside
        or adds_up
        or (country.code not in _NAMESAKES and size >= max(sizes, default=np.inf))
    ):
        return series, parents, set()
    notes.append(f"{country.name} is read as the whole of the other places.")
    parents = {k: country.code if k in rest else p for k, p in parents.items() if k != key}
    parents = {k: country.code if parent == key else parent for k, parent in parents.items()}
    renamed = [replace(s, place=country.code, total=False) if s.place == key else s for s in series]
    return renamed, parents, {country.code}


def set_totals_apart(
    series: list[Series], parents: dict[str, str], notes: list[str]
) -> tuple[list[Series], list[Series]]:
    """The series of places, and those that only add them up, each checked against that sum."""
    inside: dict[tuple[str, str, str | None], list[Series]] = defaultdict(list)
    for one in series:
        if one.place in parents:
            inside[parents[one.place], one.name, one.pathogen].append(one)
    outer, kept, totals = set(parents.values()), list[Series](), list[Series]()
    for one in series:
        parts, apart = inside[one.place, one.name, one.pathogen], False
        if parts and (one.total or not one.place) and not is_rate(one.name):
            differs = _differs(one, parts)
            # A country that is far more than the regions given is a series in its own right.
            apart = not (one.place and one.place not in parents and differs.mean() > 0.5)
            if apart and not outer & {part.place for part in parts}:
                notes.append(_verdict(one, differs))
        elif one.total and words.is_total(one.place):
            apart = True
            notes.append(f"{one.source}: the total of the countries is left out.")
        printed = not (one.place or one.total)  # It has a table of its own, as a nation's may.
        (totals if apart and not printed else kept).append(
            one if one.total == apart else replace(one, total=apart)
        )
    return kept, totals


def _differs(total: Series, parts: list[Series]) -> pd.Series:
    """For each period that both have, whether the total is not the sum of the parts."""
    grid = regions.side_by_side([total, *parts])
    stated, added = grid.iloc[:, 0], grid.iloc[:, 1:].sum(axis=1, min_count=1)
    return (stated - added).dropna().abs() > 0.5


def _verdict(total: Series, differs: pd.Series) -> str:
    lead = f"{total.source}: the total of the regions' {total.name} is set apart, and"
    if differs.empty:
        return f"{lead} is for other periods than theirs."
    if not differs.any():
        return f"{lead} agrees with their sum."
    count, first = plural(differs.sum(), "period"), day(differs.idxmax()[0])
    return f"{lead} differs from their sum in {count}, the first from {first}."
