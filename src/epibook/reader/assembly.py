"""The pieces of all the tables as one series for each place and name."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from epibook.errors import InputError
from epibook.reader import merging, naming, publishers, regions, running
from epibook.reader.meanings import ALL_CAUSE
from epibook.reader.melt import Piece
from epibook.reader.messages import listed
from epibook.reader.options import Options, as_column, how
from epibook.reader.result import Reading, Series
from epibook.series.counts import SERIES, UNNAMED


def assemble(pieces: list[Piece], options: Options, notes: list[str]) -> Reading:
    """The series, without their notes, which are added to ``notes``."""
    pieces = _one_pathogen(_renamed(pieces, options, notes), options, notes)
    pieces = naming.name_tables(_with_all_causes(pieces, notes), notes)
    keys, parents = naming.keys([piece.location for piece in pieces])
    groups: dict[tuple[str, str], list[Piece]] = defaultdict(list)
    for piece in pieces:
        groups[keys[piece.location.path], piece.choice.series].append(piece)
    merged = {}  # Running totals are joined across tables first, since they run on across them.
    for (place, _), group in groups.items():
        alike = running.alike(group)
        if series := merging.merge(place, alike, options, notes):
            merged[series] = alike[0]
    found = [one for one in running.as_counts(merged, notes) if len(one.value)]
    if not found:
        where = pieces[0].layout.block.sheet.where
        raise InputError(f"{where} has no count for any period. Fill in its numbers.")
    if options.blanks == "zero":
        found = _with_zeros(found)
        notes.append("Empty cells, dashes and periods with no row are read as zero, as asked.")
    if all(piece.layout.block.published == publishers.JHU for piece in pieces):
        found, parents = publishers.sum_provinces(found, parents)
    found, parents = naming.find_country(found, parents, notes)
    found, totals = naming.set_totals_apart(found, parents, notes)
    for source in dict.fromkeys(one.source for one in found if one.name == UNNAMED):
        remedy = f"Pass {how('series', 'NAME')}, one of: {', '.join(SERIES)}"
        notes.append(f"{source} does not say what it counts. {remedy}.")
    return Reading(tuple(found), (), tuple(totals), parents)


def _as(piece: Piece, series: str) -> Piece:
    return replace(piece, choice=replace(piece.choice, series=series, bare=False))


def _renamed(pieces: list[Piece], options: Options, notes: list[str]) -> list[Piece]:
    """With the files' only series under the name that the user gives it.

    One flag is too little to make deaths of something else, or to change their stated cause.
    """
    names = {piece.choice.series for piece in pieces}
    if not options.series or options.series in names:
        return pieces
    if len(names) == 1 and all(
        piece.choice.bare or "deaths" not in piece.choice.series + options.series
        for piece in pieces
    ):
        notes.append(f"The {min(names)} are taken as {options.series}, as asked.")
        return [_as(piece, options.series) for piece in pieces]
    notes.append(
        f"No column is {options.series}, since the headings name other series. To overrule one, "
        f"set {as_column('HEADING', options.series)}."
    )
    return pieces


def _one_pathogen(pieces: list[Piece], options: Options, notes: list[str]) -> list[Piece]:
    """Where a series is given for several pathogens, that of the one which the user chose."""
    pathogens: dict[str, dict[str, None]] = defaultdict(dict)
    for piece in pieces:
        if piece.choice.pathogen:
            pathogens[piece.choice.series][piece.choice.pathogen] = None
    several = {series: list(found) for series, found in pathogens.items() if len(found) > 1}
    for series, found in several.items():
        file = next(p for p in pieces if p.choice.series == series).layout.block.sheet.file
        if options.pathogen not in found:
            raise InputError(
                f"{file} has the {series} of {listed(found)}. Choose one, with "
                f"{how('pathogen', *found)}."
            )
        notes.append(f"Of the {series} of {listed(found)}, those of {options.pathogen} are used.")
    wanted = (None, options.pathogen)
    return [p for p in pieces if p.choice.series not in several or p.choice.pathogen in wanted]


def _with_all_causes(pieces: list[Piece], notes: list[str]) -> list[Piece]:
    """Bare deaths, in a file with a pathogen's deaths for the same days, are of all causes."""
    caused = {p.layout: p for p in pieces if p.choice.series == "deaths" and p.choice.pathogen}
    bare = {piece.layout: piece for piece in pieces if piece.choice.bare}
    for one in caused.values():
        for other in bare.values():
            file = one.layout.block.sheet.file
            if other.layout.block.sheet.file == file and np.isin(one.start, other.start).any():
                notes.append(
                    f"{file}: deaths of no stated cause, beside those from {one.choice.pathogen}, "
                    f"are read as {ALL_CAUSE}."
                )
                return [_as(piece, ALL_CAUSE) if piece.choice.bare else piece for piece in pieces]
    return pieces


def _with_zeros(found: list[Series]) -> list[Series]:
    """With a zero for each period that has no row, between the first and last of any place."""
    filled = {}
    for name in {series.name for series in found}:
        some = [series for series in found if series.name == name]
        start, end = regions.bounds(regions.side_by_side(some))
        if (start[1:] > end[:-1]).all():
            start, end = running.every_period(start, end)
            for series in some:
                value = np.zeros(len(start))
                value[np.searchsorted(start, series.start)] = series.value
                filled[series] = replace(series, start=start, end=end, value=value)
    return [filled.get(series, series) for series in found]
