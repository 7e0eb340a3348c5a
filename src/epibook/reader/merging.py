"""The pieces of one place's series, from any number of tables, as one series."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from epibook.reader import words
from epibook.reader.melt import Piece
from epibook.reader.messages import day, quoted, refuse
from epibook.reader.options import Options, as_column, how
from epibook.reader.result import Series
from epibook.reader.sheets import letters

_NEVER_ZERO = 5
"""A group whose usual count is above this lacks a row because it is unknown, and not zero."""
_REPEATS = {
    "sum": "are added up",
    "last": "have their last number",
    None: "are the same each time, and count once",
}


@dataclass(frozen=True, eq=False)
class _Numbers:
    """The pieces' numbers end to end. ``table`` says which piece each is from."""

    place: str
    pieces: list[Piece]
    table: np.ndarray
    start: np.ndarray
    end: np.ndarray
    value: np.ndarray
    group: np.ndarray
    row: np.ndarray
    column: np.ndarray

    def refuse(self, first: np.ndarray, second: np.ndarray, what: str, remedy: str) -> None:
        """Stop at these pairs of numbers, naming both cells of each."""

        def faults() -> Iterator[str]:
            for a, b in zip(first, second, strict=True):
                one, other = (self.pieces[self.table[at]].layout.block for at in (a, b))
                there = other.at(self.row[b], self.column[b])
                there = there.rpartition(", ")[2] if one.sheet is other.sheet else there
                if one is other and self.row[a] == self.row[b] and one.sheet.separator:
                    pair = (letters(one.columns[self.column[at]]) for at in (a, b))
                    there = "its columns {} and {}".format(*pair)
                when = " to ".join(map(day, dict.fromkeys([self.start[b], self.end[b]])))
                yield (
                    f"{one.at(self.row[a], self.column[a])} and {there}: "
                    f"{' in '.join(filter(None, [when, self.place]))} {what} "
                    f"({self.value[a]:.15g} and {self.value[b]:.15g}). {remedy}."
                )

        refuse(faults(), len(first))


def merge(place: str, pieces: list[Piece], options: Options, notes: list[str]) -> Series | None:
    """The series, or None if no number is known. A period may come only once."""
    pieces = _finest([piece for piece in pieces if not np.isnan(piece.value).all()], notes)
    if not pieces:
        return None
    table = np.repeat(np.arange(len(pieces)), [len(piece.value) for piece in pieces])
    names = ("start", "end", "value", "group", "row", "column")
    arrays = (np.concatenate([getattr(piece, name) for piece in pieces]) for name in names)
    found = _Numbers(place, pieces, table, *arrays)
    if any(np.ptp(piece.group) for piece in pieces):
        found = _sum_groups(found, options)
    order = np.flatnonzero(~np.isnan(found.value))
    if not len(order):
        return None
    order = _once_each(found, order[np.argsort(found.start[order], kind="stable")], options, notes)
    overlap = found.start[order[1:]] <= found.end[order[:-1]]
    remedy = "Correct the dates, or keep one of them"
    found.refuse(order[:-1][overlap], order[1:][overlap], "overlaps the period before", remedy)
    titles = (title for piece in pieces for title in piece.layout.block.context)
    return Series(
        place,
        pieces[0].choice.series,
        found.start[order],
        found.end[order],
        found.value[order],
        ", ".join(dict.fromkeys(piece.layout.block.sheet.file for piece in pieces)),
        next(filter(None, (piece.choice.pathogen for piece in pieces)), None),
        bare=all(piece.choice.bare for piece in pieces),
        total=pieces[0].location.total,
        simulated=any(words.SIMULATED.search(words.plain(title)) for title in titles),
    )


def _finest(pieces: list[Piece], notes: list[str]) -> list[Piece]:
    """Without a table's longer periods where another table gives them by day or by week."""
    if len(pieces) < 2:
        return pieces
    lengths = [np.median(piece.end - piece.start) + 1 for piece in pieces]
    kept = []
    for piece, length in zip(pieces, lengths, strict=True):
        outside = np.ones(len(piece.value), bool)
        if finer := [p for p, other in zip(pieces, lengths, strict=True) if 2 * other < length]:
            first, last = min(p.start.min() for p in finer), max(p.end.max() for p in finer)
            outside = (piece.end < first) | (piece.start > last)
        if not outside.all():
            where = piece.layout.block.sheet.where
            notes.append(f"{where}: Not used where another table has shorter periods.")
        if outside.any():
            kept.append(piece.take(outside))
    return kept


def _once_each(
    found: _Numbers, order: np.ndarray, options: Options, notes: list[str]
) -> np.ndarray:
    """One number for each period. Two tables may repeat each other, and the user may allow more."""
    again = (np.diff(found.start[order]) == 0) & (np.diff(found.end[order]) == 0)
    if not again.any():
        return order
    if not options.duplicates:
        first, second = order[:-1][again], order[1:][again]
        clash = (found.table[first] == found.table[second]) | (
            found.value[first] != found.value[second]
        )
        found.refuse(first[clash], second[clash], "is given twice", _remedy(found.pieces))
    lasts = order[np.append(~again, True)]
    if options.duplicates == "sum":
        firsts = np.flatnonzero(np.append(True, ~again))
        found.value[lasts] = np.add.reduceat(found.value[order], firsts)
    notes.append(f"Periods that are given more than once {_REPEATS[options.duplicates]}.")
    return np.asarray(lasts)


def _sum_groups(found: _Numbers, options: Options) -> _Numbers:
    """With each period's sum in its first cell. A period that lacks a usual group is unknown."""
    cell, period, group = ["table", "start", "group"], ["table", "start"], ["table", "group"]
    frame = pd.DataFrame({name: getattr(found, name) for name in (*cell, "value")})
    if not options.duplicates:
        first = frame.index.to_series().groupby([frame[name] for name in cell]).transform("first")
        again = np.flatnonzero(first != frame.index)
        found.refuse(first.to_numpy()[again], again, "is given twice", _remedy(found.pieces))
    elif options.duplicates == "last":
        frame = frame.drop_duplicates(cell, keep="last")
    periods = frame.groupby("table")["start"].transform("nunique")
    usual = frame.groupby(group)["value"].transform("count") > periods / 2
    large = frame.groupby(group)["value"].transform("median") > _NEVER_ZERO
    frame["present"] = usual & large & frame["value"].notna() & ~frame.duplicated(cell)
    frame["unknown"] = usual & frame["value"].isna()
    sums = frame.groupby(period)[["value", "present", "unknown"]].transform("sum", min_count=1)
    complete = sums["present"] == sums["present"].groupby(frame["table"]).transform("max")
    kept = sums["value"][complete & (sums["unknown"] == 0) & ~frame.duplicated(period)]
    return replace(found, value=kept.reindex(range(len(found.value))).to_numpy(float, copy=True))


def _remedy(pieces: list[Piece]) -> str:
    sheets = [piece.layout.block.sheet for piece in pieces]
    if len({sheet.name for sheet in sheets}) > len({sheet.file for sheet in sheets}) == 1:
        return f"Name the sheet to use, with {how('sheet', 'NAME')}"
    layout = pieces[0].layout
    for heading in filter(None, map(layout.block.lowest, layout.having("text"))):
        return f"If {quoted(heading)} tells them apart, set {as_column(heading, 'place', 'group')}"
    return f"Keep one, or set {how('duplicates', 'last', 'sum')}"
