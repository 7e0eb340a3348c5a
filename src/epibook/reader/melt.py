"""A table as pieces of series: each number with its place, its period and its cell."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from epibook.errors import InputError
from epibook.reader import axes, blocks, cells, locations, numbers, selection, timing, words
from epibook.reader.axes import DATED, TOTAL, UNDATED, WRONG, Axis
from epibook.reader.layout import Layout
from epibook.reader.locations import Location
from epibook.reader.meanings import Label
from epibook.reader.messages import listed, quoted, refuse
from epibook.reader.options import Options
from epibook.reader.selection import Choice

MAX_LABELS = 20_000
_ARRAYS = ("start", "end", "value", "group", "row", "column")


@dataclass(frozen=True, eq=False)
class Piece:
    """One table's numbers for one place and series, NaN where unknown.

    ``group`` tells apart the ages or sexes to add up, and ``row`` and ``column`` are the cells'.
    """

    layout: Layout
    options: Options
    location: Location
    choice: Choice
    start: np.ndarray
    end: np.ndarray
    value: np.ndarray
    group: np.ndarray
    row: np.ndarray
    column: np.ndarray

    def take(self, which: np.ndarray) -> "Piece":
        """Some of the numbers."""
        return replace(self, **{name: getattr(self, name)[which] for name in _ARRAYS})


def melt(layout: Layout, options: Options, notes: list[str]) -> list[Piece]:
    """The table's pieces. Every bad cell is named in one error."""
    notes += layout.notes
    rows = axes.down(layout, options, notes)
    columns, texts = axes.across(layout, rows, options, notes)
    labels, label_of = _labels(layout, options, texts, np.array(columns.status) == DATED)
    adds_up = partial(_adds_up, layout, labels, label_of)
    chosen = selection.select(labels, layout, options, notes, adds_up)
    notes += _undated_columns(layout, columns)

    wanted = np.array([*(label in chosen for label in labels), False])[label_of]
    wanted |= (np.array(columns.status) == TOTAL) & wanted.any(axis=1)[:, None]
    kept = np.flatnonzero(wanted.any(axis=0))
    periods = timing.periods(layout, rows, columns, kept, options, notes)
    wanted, label_of = (
        np.broadcast_to(a[:, kept], periods.index.shape) for a in (wanted, label_of)
    )
    scaled = any(choice.scale != 1 for choice in chosen.values())
    running = options.running_totals or any(c.running or c.says_total for c in chosen.values())
    strict = (
        replace(options, blanks=None) if running else options
    )  # A total never falls to a blank.
    grid = cells.read(layout, kept, wanted, rows, periods, strict, notes, scaled=scaled)

    dated = grid.status == DATED
    places, place_of = locations.of_rows(layout, (dated & ~np.isnan(grid.values)).any(axis=1))
    group_of, in_use = _groups(layout, place_of, notes)
    notes += cells.check_totals(grid, place_of, np.array([not p.total for p in places])[place_of])
    undated = np.where((grid.status == UNDATED) & in_use[:, None], grid.values, 0)
    notes += _undated_rows(np.bincount(place_of, np.nansum(undated, axis=1)), places)

    kinds, kind_of, subgroup_of = _kinds(labels, chosen)
    _refuse_shared_population(layout, kinds, places)
    countries = locations.are_countries([kind.place[0] for kind in kinds if kind.place])
    row, column = np.nonzero(dated & in_use[:, None])
    key = place_of[row] * len(kinds) + kind_of[label_of[row, column]]
    order, pieces = np.argsort(key, kind="stable"), []
    for run in np.split(order, np.flatnonzero(np.diff(key[order])) + 1) if len(key) else ():
        r, c = row[run], column[run]
        location, kind = places[place_of[r[0]]], kinds[key[run[0]] % len(kinds)]
        if kind.place or kind.whole:
            location = replace(locations.locate(kind.place, countries=countries), total=kind.whole)
        value = (grid.values[r, c] * kind.scale).round(6) if kind.scale != 1 else grid.values[r, c]
        group = group_of[r] * len(labels) + subgroup_of[label_of[r, c]]
        days = periods.start[periods.index[r, c]], periods.end[periods.index[r, c]]
        pieces.append(Piece(layout, options, location, kind, *days, value, group, r, grid.at[c]))
    return pieces


def _labels(
    layout: Layout, options: Options, texts: list[tuple[str, ...]], timed: np.ndarray
) -> tuple[list[Label], np.ndarray]:
    """The distinct labels, and each cell's, or -1. With no series in the rows, one row serves."""
    block = layout.block
    levels = [locations.labels_down(block, at) for at in layout.having("series")]
    size = len(block.rows) if levels else 1
    first, index = blocks.combinations([rows for _, rows in levels], size)
    if len(first) * len(set(texts)) > MAX_LABELS:
        raise InputError(
            f"{block.sheet.where} is over the limit of {MAX_LABELS:,} kinds of count. Keep those "
            "that you need."
        )
    given = {words.plain(name): role for name, role in options.columns.items()}
    roles = [layout.roles[at] if at in layout.given else None for at in layout.values]
    found: dict[Label, int] = {}
    table = np.full((len(first), len(texts)), -1, np.int32)
    for n, row in enumerate(first):
        names = tuple(filter(None, (names[rows[row]] for names, rows in levels)))
        role = next(filter(None, (given.get(words.plain(name)) for name in names)), None)
        for at in np.flatnonzero(timed):
            table[n, at] = found.setdefault(Label(texts[at], names, role or roles[at]), len(found))
    return list(found), table[index]


def _adds_up(
    layout: Layout, labels: list[Label], label_of: np.ndarray, total: Label, parts: list[Label]
) -> bool:
    """Whether the first rows' numbers under one label are about the sum of those under others."""
    block, sums = layout.block, []
    if layout.having("place", "series"):
        return False
    for some in ([total], parts):
        columns = np.array(layout.values)[np.isin(label_of[0], list(map(labels.index, some)))]
        found, index = blocks.distinct(block.cells, block.codes[:50, columns])
        sums.append(np.nansum(np.array([numbers.value(c, ".") for c in found])[index], axis=1))
    return bool(np.isclose(sums[0], sums[1], rtol=0.05).mean() > 0.7)


def _undated_columns(layout: Layout, columns: Axis) -> list[str]:
    """A note on those beside the dated ones. One among them is a slip, and must not go missing."""
    dated = np.flatnonzero(np.array(columns.status) == DATED)
    slips = [
        f"{layout.block.sheet.where}: the heading {quoted(columns.labels[at])} is not a date, a "
        "week or a month. Correct it, or take the column out."
        for at in range(dated[0], dated[-1])
        if columns.status[at] == WRONG
    ]
    refuse(slips, len(slips))
    states = zip(columns.labels, columns.status, strict=True)
    others = [quoted(label) for label, state in states if state not in (DATED, TOTAL)]
    return [f"Left out (no period in the heading): {listed(others)}."] if others else []


def _undated_rows(sums: np.ndarray, places: list[Location]) -> list[str]:
    each = [" in ".join([f"{sums[at]:,.0f}", *places[at].path[-1:]]) for at in np.flatnonzero(sums)]
    return [f"Of unknown date, as in week 99, and so in no period: {listed(each)}."] if each else []


def _groups(
    layout: Layout, place_of: np.ndarray, notes: list[str]
) -> tuple[np.ndarray, np.ndarray]:
    """Each row's group, and the rows to use: those for all ages, where a place has them."""
    block, levels = layout.block, []
    in_use = np.ones(len(block.rows), bool)
    for at in layout.having("group"):
        names, index = locations.labels_down(block, at)
        whole = np.array([name in ("", "T") or words.is_total(name) for name in names])[index]
        has_whole = (np.bincount(place_of, whole) > 0)[place_of]
        in_use &= whole | ~has_whole
        if len(names) > 1:
            done = "only the total is used" if has_whole.all() else "the rows are added up"
            notes.append(f"Of {quoted(block.name(at))}, {done}.")
        elif not whole.all():
            notes.append(f"Of {quoted(block.name(at))}, only {quoted(names[0])} is given.")
        levels.append(index)
    return blocks.combinations(levels, len(block.rows))[1], in_use


def _kinds(
    labels: list[Label], chosen: dict[Label, Choice]
) -> tuple[list[Choice], np.ndarray, np.ndarray]:
    """The distinct choices apart from their groups, and each label's choice and group."""
    kinds: dict[Choice, int] = {}
    groups: dict[str, int] = {}
    kind_of, group_of = np.zeros((2, len(labels)), int)
    for at, label in enumerate(labels):
        if choice := chosen.get(label):
            kind_of[at] = kinds.setdefault(replace(choice, group=""), len(kinds))
            group_of[at] = groups.setdefault(choice.group, len(groups))
    return list(kinds), kind_of, group_of


def _refuse_shared_population(layout: Layout, kinds: list[Choice], places: list[Location]) -> None:
    rates = [kind for kind in kinds if kind.from_rate]
    regions = {kind.place for kind in rates} | {p.path for p in places if not p.in_country}
    if rates and len(regions - {()}) > 1:
        raise InputError(
            f"{layout.block.sheet.where} has rates for several regions, and `population` is that "
            "of one. Give their counts."
        )
