"""A table as pieces of series: each number with its place, its period and its cell."""

from dataclasses import replace

import numpy as np

from epibook.errors import InputError
from epibook.reader import (
    axes,
    blocks,
    cells,
    linelists,
    locations,
    numbers,
    selection,
    stratifying,
    timing,
    vintages,
    words,
)
from epibook.reader.axes import DATED, TOTAL, UNDATED, WRONG, Axis
from epibook.reader.layout import Layout
from epibook.reader.locations import Location
from epibook.reader.meanings import Label
from epibook.reader.messages import listed, quoted, refuse
from epibook.reader.options import Options, is_measure
from epibook.reader.pieces import Piece
from epibook.reader.samples import Sample
from epibook.reader.selection import Choice
from epibook.reader.sheets import as_text
from epibook.series.counts import is_rate

MAX_LABELS = 20_000


def melt(layout: Layout, options: Options, notes: list[str]) -> list[Piece]:
    """The table's pieces. Every bad cell is named in one error."""
    notes += layout.notes
    options = linelists.settings(options) if layout.block.individuals else options
    rows = axes.down(layout, options, notes)
    columns, texts = axes.across(layout, rows, options, notes)
    published, texts = vintages.of_table(layout, rows, texts, options, notes)
    timed = np.array(columns.status) == DATED
    timed &= ~np.isnan(published.when) if published and published.across else True
    labels, label_of = _labels(layout, options, texts, timed)
    chosen = selection.select(Sample(layout, options, labels, label_of, rows, columns), notes)
    notes += _undated_columns(layout, columns)

    wanted = np.array([*(label in chosen for label in labels), False])[label_of]
    wanted |= (np.array(columns.status) == TOTAL) & wanted.any(axis=1)[:, None]
    kept = np.flatnonzero(wanted.any(axis=0))
    periods = timing.periods(layout, rows, columns, kept, options, notes)
    wanted, label_of = (
        np.broadcast_to(a[:, kept], periods.index.shape) for a in (wanted, label_of)
    )
    scaled = any(choice.scale != 1 for choice in chosen.values())
    rates = any(is_rate(choice.series) for choice in chosen.values())
    running = options.running_totals or any(c.running or c.says_total for c in chosen.values())
    strict = replace(options, blanks=None) if running or published else options  # Never a zero.
    grid = cells.read(
        layout, kept, wanted, rows, periods, strict, notes, scaled=scaled, rates=rates
    )

    dated = grid.status == DATED
    counted = (dated & ~np.isnan(grid.values)).any(axis=1)
    places, place_of = locations.of_rows(layout, counted)
    kinds, kind_of, parts, part_of = _kinds(labels, chosen)
    unread = np.delete(layout.values, kept).tolist()
    strata, stratum_of = stratifying.of_table(
        layout, options, rows, place_of, counted, parts, unread, notes
    )
    strata = replace(strata, delay_unit=published.delay_unit if published else None)
    if not rates:
        notes += cells.check_totals(
            grid, place_of, np.array([not p.total for p in places])[place_of]
        )
        in_use = stratifying.counted_once(strata, stratum_of, place_of)
        undated = np.where((grid.status == UNDATED) & in_use[:, None], grid.values, 0)
        notes += _undated_rows(np.bincount(place_of, np.nansum(undated, axis=1)), places)

    _refuse_shared_population(layout, kinds, places)
    countries = locations.are_countries([kind.place[0] for kind in kinds if kind.place])
    sites = _sites(layout)
    row, column = np.nonzero(dated)
    key = place_of[row] * len(kinds) + kind_of[label_of[row, column]]
    order, pieces = np.argsort(key, kind="stable"), []
    for run in np.split(order, np.flatnonzero(np.diff(key[order])) + 1) if len(key) else ():
        r, c = row[run], column[run]
        location, kind = places[place_of[r[0]]], kinds[key[run[0]] % len(kinds)]
        if kind.place or kind.whole:
            location = replace(locations.locate(kind.place, countries=countries), total=kind.whole)
        value = (grid.values[r, c] * kind.scale).round(6) if kind.scale != 1 else grid.values[r, c]
        group = stratum_of[r] * len(parts) + part_of[label_of[r, c]]
        days = periods.start[periods.index[r, c]], periods.end[periods.index[r, c]]
        more = published.at(r, kept[c]) if published else None, None if sites is None else sites[r]
        pieces.append(
            Piece(
                layout, options, location, kind, strata, *days, value, group, r, grid.at[c], *more
            )
        )
    return pieces


def _labels(
    layout: Layout, options: Options, texts: list[tuple[str, ...]], timed: np.ndarray
) -> tuple[list[Label], np.ndarray]:
    """The distinct labels, and each cell's, or -1. With no series in the rows, one row serves."""
    block, germs = layout.block, layout.having("pathogen")[:1]
    levels = [locations.labels_down(block, at) for at in (*germs, *layout.having("series"))]
    size = len(block.rows) if levels else 1
    first, index = blocks.combinations([rows for _, rows in levels], size)
    if len(first) * len(set(texts)) > MAX_LABELS:
        raise InputError(
            f"{block.sheet.where} is over the limit of {MAX_LABELS:,} kinds of count. Keep those "
            "that you need."
        )
    given = {words.plain(name): role for name, role in options.columns.items()}
    given = {name: role for name, role in given.items() if is_measure(role) or role == "ignore"}
    roles = [layout.roles[at] if at in layout.given else None for at in layout.values]
    found: dict[Label, int] = {}
    table = np.full((len(first), len(texts)), -1, np.int32)
    for n, row in enumerate(first):
        names = [names[rows[row]] for names, rows in levels]
        role = next(filter(None, (given.get(words.plain(name)) for name in names if name)), None)
        pathogen, said = "".join(names[: len(germs)]), tuple(filter(None, names[len(germs) :]))
        for at in np.flatnonzero(timed):
            label = Label(texts[at], said, role or roles[at], pathogen)
            table[n, at] = found.setdefault(label, len(found))
    return list(found), table[index]


def _sites(layout: Layout) -> np.ndarray | None:
    """Each row's number of sites that reported, or rather their share."""
    if (at := layout.reporting) is None:
        return None
    found, index = layout.block.distinct(at)
    bare = (as_text(cell).removesuffix("%").strip().replace(",", ".") for cell in found)
    return np.asarray(np.array([numbers.value(cell, ".") for cell in bare])[index])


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


def _kinds(
    labels: list[Label], chosen: dict[Label, Choice]
) -> tuple[list[Choice], np.ndarray, list[tuple[str, ...]], np.ndarray]:
    """The distinct choices apart from their strata, and each label's; the same for the strata."""
    kinds: dict[Choice, int] = {}
    parts: dict[tuple[str, ...], int] = {}
    kind_of, part_of = np.zeros((2, len(labels)), int)
    for at, label in enumerate(labels):
        if choice := chosen.get(label):
            kind_of[at] = kinds.setdefault(replace(choice, strata=()), len(kinds))
            part_of[at] = parts.setdefault(choice.strata, len(parts))
    return list(kinds), kind_of, list(parts), part_of


def _refuse_shared_population(layout: Layout, kinds: list[Choice], places: list[Location]) -> None:
    rates = [kind for kind in kinds if kind.from_rate]
    regions = {kind.place for kind in rates} | {p.path for p in places if not p.in_country}
    if rates and len(regions - {()}) > 1:
        raise InputError(
            f"{layout.block.sheet.where} has rates for several regions, and `population` is that "
            "of one. Give their counts."
        )
