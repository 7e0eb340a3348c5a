"""A piece's number for everyone in each period, with its ages, sexes and vintages beside it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from epibook.reader import vintages
from epibook.reader.history import History
from epibook.reader.pieces import Piece
from epibook.reader.strata import Adder, Columns
from epibook.series.counts import is_rate

Twice = Callable[[Piece, np.ndarray, np.ndarray], None]
"""Refuses these pairs of a piece's numbers, which are of one period and stratum."""


@dataclass(frozen=True, eq=False)
class Whole:
    """``piece`` has no strata or vintages left."""

    piece: Piece
    history: History | None = None
    ages: Mapping[str, "Whole"] = field(default_factory=dict)
    sexes: Mapping[str, "Whole"] = field(default_factory=dict)


def of(piece: Piece, notes: list[str], twice: Twice) -> Whole:
    """The total that the piece states, or the sum of its parts, in the newest vintage."""
    strata, options = piece.strata, piece.options
    if not strata.dimensions and piece.published is None:
        return Whole(piece)
    day, additions = np.zeros(len(piece.value)), False
    if piece.published is not None:
        piece, day = vintages.dated(piece)
        if not len(day):
            return Whole(piece)
    known = np.flatnonzero(~np.isnan(piece.value))
    _, period = np.unique(piece.start * 4096 + (piece.end - piece.start), return_inverse=True)
    used, column = np.unique(piece.group, return_inverse=True)
    days, release = np.unique(day, return_inverse=True)
    _, first, row = np.unique(period * len(days) + release, return_index=True, return_inverse=True)
    cell = row * len(used) + column
    order = known[np.argsort(cell[known], kind="stable")]
    if (again := np.diff(cell[order]) == 0).any() and not options.duplicates:
        twice(piece, order[:-1][again], order[1:][again])
    grid = np.full((len(first), len(used)), np.nan)
    grid.flat[cell] = np.inf
    grid.flat[cell[known]] = piece.value[known]
    if options.duplicates == "sum":
        grid.flat[cell[known]] = np.bincount(cell[known], piece.value[known])[cell[known]]
    if piece.published is not None:
        additions = vintages.are_additions(piece, period * len(used) + column, day)
        grid = vintages.as_it_stood(grid, period[first], additions=additions)
    individuals = piece.layout.block.individuals
    zeros = options.blanks == "zero" or additions
    adder = Adder(strata.dimensions, is_rate(piece.choice.series), zeros, individuals, notes)
    rows = _Rows(replace(piece.take(first), published=None), day[first], len(days) > 1)
    columns = {strata.key(group): grid[:, at] for at, group in enumerate(used.tolist())}
    return rows.whole(adder, columns, ("sex", "age"))


@dataclass(frozen=True, eq=False)
class _Rows:
    """The rows of a grid, by period and then by ``day`` of publication."""

    piece: Piece
    day: np.ndarray
    revised: bool

    def whole(self, adder: Adder, columns: Columns, roles: tuple[str, ...]) -> Whole:
        value, piece = adder.whole(columns), self.piece
        value = np.where(np.isfinite(value), value, np.nan)
        newest = np.append((np.diff(piece.start) != 0) | (np.diff(piece.end) != 0), True)
        quiet, parts = replace(adder, notes=[]), {}
        for at, role in enumerate(roles):
            split = adder.parts(columns, role).items()
            parts[role] = {k: self.whole(quiet, some, roles[at + 1 :]) for k, some in split}
        piece = replace(piece, value=value).take(newest)
        return Whole(piece, self._history(value), parts.get("age", {}), parts.get("sex", {}))

    def _history(self, value: np.ndarray) -> History | None:
        if not self.revised or not (known := ~np.isnan(value)).any():
            return None
        return History.of_snapshots(self.piece.start[known], self.day[known], value[known])
