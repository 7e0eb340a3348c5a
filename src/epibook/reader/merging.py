"""The pieces of one place's series, from any number of tables, as one series."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from epibook.reader import populations, wholes, words
from epibook.reader.history import History
from epibook.reader.messages import day, quoted, refuse
from epibook.reader.options import TIME_ROLES, Options, as_keep, how, in_yaml, is_measure
from epibook.reader.pieces import Piece
from epibook.reader.result import Series
from epibook.reader.sheets import as_text, letters
from epibook.reader.wholes import Whole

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
    row: np.ndarray
    column: np.ndarray

    @classmethod
    def of(cls, place: str, pieces: list[Piece]) -> "_Numbers":
        table = np.repeat(np.arange(len(pieces)), [len(piece.value) for piece in pieces])
        names = ("start", "end", "value", "row", "column")
        arrays = (np.concatenate([getattr(piece, name) for piece in pieces]) for name in names)
        return cls(place, pieces, table, *arrays)

    def refuse_twice(self, first: np.ndarray, second: np.ndarray) -> None:
        """Stop at these pairs of numbers, each of one period."""
        if len(first):
            self.refuse(first, second, "is given twice", _remedy(self, first, second))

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


def merge(
    place: str, pieces: list[Piece], days: Mapping[str, int], notes: list[str]
) -> Series | None:
    """The series, or None if no number is known. A period may come only once.

    ``days`` are those in the names of dated files, which are vintages if their periods overlap.
    """
    found = [
        wholes.of(piece, notes, lambda one, *pairs: _Numbers.of(place, [one]).refuse_twice(*pairs))
        for piece in pieces
        if not np.isnan(piece.value).all()
    ]
    files = [whole.piece.layout.block.sheet.file for whole in found]
    if len(set(files)) > 1 and set(files) <= set(days):
        starts = np.concatenate([np.unique(whole.piece.start) for whole in found])
        if len(np.unique(starts)) < len(starts):
            notes.append(
                "The files are read as vintages, by the dates in their names. The newest are used."
            )
            return _of_vintages(place, found, days, notes)
    return _joined(place, found, notes)


def _of_vintages(
    place: str, found: list[Whole], days: Mapping[str, int], notes: list[str]
) -> Series | None:
    by_day: dict[int, list[Whole]] = {}
    for whole in found:
        by_day.setdefault(days[whole.piece.layout.block.sheet.file], []).append(whole)
    each = {day: one for day in sorted(by_day) if (one := _joined(place, by_day[day], notes))}
    return _newest(each) if each else None


def _newest(each: Mapping[int, Series]) -> Series:
    """Each period as the last of these vintages to give it has it, with their history."""
    some = list(each.values())
    start, end, value = (
        np.concatenate([getattr(s, k) for s in some]) for k in ("start", "end", "value")
    )
    day = np.repeat(list(each), [len(one.value) for one in some])
    last = len(start) - 1 - np.unique(start[::-1], return_index=True)[1]
    shared = [age for age in some[-1].ages if all(age in one.ages for one in some)]
    return replace(
        some[-1],
        start=start[last],
        end=end[last],
        value=value[last],
        history=History.of_snapshots(start, day, value),
        ages={age: _newest({day: one.ages[age] for day, one in each.items()}) for age in shared},
        sexes={},
    )


def _joined(place: str, found: list[Whole], notes: list[str]) -> Series | None:
    """The wholes end to end, and likewise each age and sex that all of them have."""
    found = [whole for whole in found if not np.isnan(whole.piece.value).all()]
    if not found:
        return None

    def parts(each: list[Mapping[str, Whole]]) -> dict[str, Series]:
        shared = [label for label in each[0] if all(label in some for some in each)]
        joined = {label: _joined(place, [some[label] for some in each], []) for label in shared}
        return {label: series for label, series in joined.items() if series}

    series = _end_to_end(place, _finest([whole.piece for whole in found], notes), notes)
    apart = len(found) == 1 or sum((~np.isnan(w.piece.value)).sum() for w in found) == len(
        series.value
    )
    return replace(
        series,
        ages=parts([whole.ages for whole in found]),
        sexes=parts([whole.sexes for whole in found]),
        history=History.joined([whole.history for whole in found]) if apart else None,
    )


def _end_to_end(place: str, pieces: list[Piece], notes: list[str]) -> Series:
    found, options = _Numbers.of(place, pieces), pieces[0].options
    order = np.flatnonzero(~np.isnan(found.value))
    order = _once_each(found, order[np.argsort(found.start[order], kind="stable")], options, notes)
    overlap = found.start[order[1:]] <= found.end[order[:-1]]
    remedy = "Correct the dates, or keep one of them"
    found.refuse(order[:-1][overlap], order[1:][overlap], "overlaps the period before", remedy)
    titles = (title for piece in pieces for title in piece.layout.block.context)
    series = Series(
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
        unit=pieces[0].choice.unit,
        population=populations.of(pieces[-1]),
    )
    return replace(series, reporting=_reporting(series, pieces, order))


def _reporting(series: Series, pieces: list[Piece], order: np.ndarray) -> Series | None:
    """The sites that reported in the series' periods, if every table gives them."""
    layout, given = pieces[0].layout, [piece.sites for piece in pieces if piece.sites is not None]
    if len(given) < len(pieces) or layout.reporting is None:
        return None
    sites = np.concatenate(given)[order]
    unit = "%" * bool(words.RATE.search(words.plain(layout.block.heading(layout.reporting))))
    start, end, value = (each[~np.isnan(sites)] for each in (series.start, series.end, sites))
    return Series(series.place, "reporting", start, end, value, series.source, unit=unit)


def _finest(pieces: list[Piece], notes: list[str]) -> list[Piece]:
    """Without a table's longer periods where another table gives them by day or by week."""
    pieces = [_without_covered_months(piece, notes) for piece in pieces]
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


def _without_covered_months(piece: Piece, notes: list[str]) -> Piece:
    """Without the calendar months and years that the same table also gives in shorter periods."""
    length = piece.end - piece.start + 1
    if length.max() <= 2 * length.min():
        return piece
    edges = np.stack([piece.start, piece.end + 1]).astype("datetime64[D]")
    whole = (edges == edges.astype("datetime64[M]")).all(axis=0)
    covered = np.zeros(len(length), bool)
    for at in np.flatnonzero(whole):
        inside = (piece.start <= piece.end[at]) & (piece.end >= piece.start[at])
        covered[at] = (inside & (2 * length < length[at]) & ~np.isnan(piece.value)).any()
    if covered.any():
        where = piece.layout.block.sheet.where
        notes.append(f"{where}: Months and years are not used where it has shorter periods.")
    return piece.take(~covered)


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
        found.refuse_twice(first[clash], second[clash])
    lasts = order[np.append(~again, True)]
    if options.duplicates == "sum":
        firsts = np.flatnonzero(np.append(True, ~again))
        found.value[lasts] = np.add.reduceat(found.value[order], firsts)
    if not found.pieces[0].layout.block.individuals:
        notes.append(f"Periods that are given more than once {_REPEATS[options.duplicates]}.")
    return np.asarray(lasts)


def _remedy(found: _Numbers, first: np.ndarray, second: np.ndarray) -> str:
    """Never to add them, if anything in the table tells them apart, or if many come twice."""
    sheets = [piece.layout.block.sheet for piece in found.pieces]
    if len({sheet.name for sheet in sheets}) > len({sheet.file for sheet in sheets}) == 1:
        names = list(dict.fromkeys(in_yaml(sheet.name) for sheet in sheets))
        return f"Name the sheet to use, with {how('sheet', *names[:8])}"
    layout, other = (found.pieces[found.table[at]].layout for at in (first[0], second[0]))
    block, rows = layout.block, found.row[[first[0], second[0]]]
    for at, role in enumerate(layout.roles if layout is other else ()):
        labels = list(dict.fromkeys(as_text(block.cells[code]) for code in block.codes[rows, at]))
        if (
            len(labels) > 1
            and all(labels)
            and not (is_measure(role) or role in (*TIME_ROLES, "reporting"))
        ):
            heading = block.lowest(at) or letters(block.columns[at])
            return f"If {quoted(heading)} tells them apart, choose with {as_keep(heading, *labels)}"
    return (
        f"Keep one, or set {how('duplicates', 'last')}. Only if they count different people, set "
        f"{how('duplicates', 'sum')}"
    )
