"""Places that the numbers or the words show to be the sum of others, or a part of another."""

import itertools
from collections import defaultdict

import numpy as np

from epibook.errors import InputError
from epibook.reader import regions, totals, words
from epibook.reader.messages import listed, quoted
from epibook.reader.options import as_column
from epibook.reader.pieces import Piece
from epibook.reader.result import Series
from epibook.series import places
from epibook.series.counts import is_rate


def arrange(
    series: list[Series], parents: dict[str, str], pieces: dict[str, Piece], notes: list[str]
) -> tuple[dict[str, str], set[str]]:
    """The place that each lies in, and the places that are the sum of those within them.

    ``pieces`` has one for each place, which says whence it came.
    """
    parents, sums = dict(parents), set[str]()
    order = [place for place in pieces if place in parents]
    for before, place in itertools.pairwise(order):
        if words.OF_WHICH.match(words.plain(place)) and parents[place] == parents[before]:
            parents[place] = before
        elif words.OF_WHICH.match(words.plain(place)):
            parents[place] = parents[before]
        else:
            continue
        notes.append(f"{quoted(place)} is a part of {parents[place]}, and is not added to it.")
    siblings: dict[tuple[str, str, str | None], list[Series]] = defaultdict(list)
    for one in series:
        if one.place in parents and not is_rate(one.name):
            siblings[parents[one.place], one.name, one.pathogen].append(one)
    for (parent, *_), some in sorted(siblings.items(), key=lambda pair: -_size(pair[1])):
        some = [one for one in some if parents.get(one.place) == parent]
        some = [one for one in some if one.place in pieces]
        if len(some) < 3 or pieces[some[0].place].layout.block.individuals:
            continue
        names, grid = [one.place for one in some], regions.side_by_side(some).to_numpy()
        stated = parent in sums or any(one.place == parent for one in series)
        at = None if stated else _total(names, grid, pieces[names[0]])
        if at is not None:
            notes.append(
                f"{quoted(names[at])} is about the sum of the other places, and is read as their "
                f"whole.{_doubt(grid, at, pieces[names[at]])}"
            )
            parents |= {k: names[at] for k, p in parents.items() if p == parent and k != names[at]}
            if not parent:  # It is then the whole that the files are about.
                del parents[names[at]]
            sums.add(names.pop(at))
            grid = np.delete(grid, at, axis=1)
        for at, run in totals.subtotals(grid).items():
            notes.append(f"{quoted(names[at])} is the sum of {listed([names[n] for n in run], 4)}.")
            parents |= {names[n]: names[at] for n in run if names[n] not in parents.values()}
            sums.add(names[at])
    return parents, sums


def _size(some: list[Series]) -> float:
    return float(sum(np.abs(one.value).sum() for one in some))


def _total(names: list[str], grid: np.ndarray, piece: Piece) -> int | None:
    """The place that is the others' total. Where the user calls them all places, it takes proof."""
    at, sure = totals.find(grid)
    if at is None or totals.proved(grid, at):
        return at
    layout = piece.layout
    columns = layout.having("place")
    if layout.given & set(columns or layout.values) and not layout.block.published:
        return None
    if sure or places.match(names[at]):
        return at
    remedy = (
        as_column(layout.block.lowest(columns[-1]), "place") if columns else "each one's series"
    )
    raise InputError(
        f"{layout.block.sheet.where}: {quoted(names[at])} is about the sum of the other places. If "
        f"it is their total, rename it Total. If it is one more place, set {remedy}."
    )


def _doubt(grid: np.ndarray, at: int, piece: Piece) -> str:
    columns = piece.layout.having("place")
    if totals.proved(grid, at) or not columns:
        return ""
    return f" If not, set {as_column(piece.layout.block.lowest(columns[-1]), 'place')}."
