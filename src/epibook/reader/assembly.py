"""The pieces of all the tables as one series for each place and name."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from epibook.errors import InputError
from epibook.reader import hierarchy, merging, naming, publishers, regions, running, words
from epibook.reader.history import History
from epibook.reader.meanings import ALL_CAUSE
from epibook.reader.messages import listed, quoted
from epibook.reader.options import Options, as_column, how, in_yaml
from epibook.reader.pieces import Piece
from epibook.reader.result import Reading, Series
from epibook.series.counts import SERIES, UNNAMED, is_rate


def assemble(
    pieces: list[Piece], days: Mapping[str, int], options: Options, notes: list[str]
) -> Reading:
    """The series, without their notes, which are added to ``notes``. ``days`` are dated files'."""
    pieces, several = _one_pathogen(_renamed(pieces, options, notes), options, notes)
    pieces = naming.name_tables(_with_all_causes(pieces, notes), notes)
    keys, parents = naming.keys([piece.location for piece in pieces])
    groups: dict[tuple[str, str, str | None], list[Piece]] = defaultdict(list)
    for piece in pieces:
        pathogen = piece.choice.pathogen if piece.choice.series in several else None
        groups[keys[piece.location.path], piece.choice.series, pathogen].append(piece)
    merged = {}  # Running totals are joined across tables first, since they run on across them.
    for (place, *_), group in groups.items():
        alike = running.alike(group)
        if series := merging.merge(place, alike, days, notes):
            merged[series] = alike[0]
    _refuse_too_few_of_all_causes(merged)
    found = [one for one in running.as_counts(merged, notes) if len(one.value)]
    if not found:
        where = pieces[0].layout.block.sheet.where
        raise InputError(f"{where} has no count for any period. Fill in its numbers.")
    zeros = {p.choice.series for p in pieces if p.options.blanks == "zero"}
    found = _with_zeros(found, {name for name in zeros if not is_rate(name)})
    if options.blanks == "zero":
        notes.append("Empty cells, dashes and periods with no row are read as zero, as asked.")
    if all(piece.layout.block.published == publishers.JHU for piece in pieces):
        found, parents = publishers.sum_provinces(found, parents)
    if len(published := {piece.layout.block.published for piece in pieces}) == 1:
        found = publishers.with_units(found, published.pop())
    origins = {series.place: piece for series, piece in merged.items()}
    codes = {place: piece.location.code for place, piece in origins.items() if piece.location.code}
    found, parents, wholes = naming.find_country(found, parents, notes)
    parents, sums = hierarchy.arrange(found, parents, origins, notes)
    found, totals = naming.set_totals_apart(_with_provisional(found, options), parents, notes)
    found = [replace(one, total=True) if one.place in wholes | sums else one for one in found]
    for source in dict.fromkeys(one.source for one in found if one.name == UNNAMED):
        remedy = f"Pass {how('series', 'NAME')}, one of: {', '.join(SERIES)}"
        notes.append(f"{source} does not say what it counts. {remedy}.")
    return Reading(tuple(found), (), tuple(totals), parents, codes)


def _as(piece: Piece, series: str) -> Piece:
    return replace(piece, choice=replace(piece.choice, series=series, bare=False))


def _renamed(pieces: list[Piece], options: Options, notes: list[str]) -> list[Piece]:
    """With the files' only series under the name that the user gives it.

    One flag is too little to make deaths of something else, or to change their stated cause.
    """
    names = {piece.choice.series for piece in pieces}
    if not options.series or options.series in names or all(map(is_rate, names)):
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


def _one_pathogen(
    pieces: list[Piece], options: Options, notes: list[str]
) -> tuple[list[Piece], set[str]]:
    """Those of the pathogen that the user chose, or else the series that are given for several."""
    pathogens: dict[str, dict[str, None]] = defaultdict(dict)
    for piece in pieces:
        if piece.choice.pathogen:
            pathogens[piece.choice.series][piece.choice.pathogen] = None
    several = {series for series, found in pathogens.items() if len(found) > 1}
    found = list(dict.fromkeys(name for names in pathogens.values() for name in names))
    if not (several and options.pathogen):
        notes += [f"The pathogens {listed(found)} are kept apart."] * bool(several)
        return pieces, several
    chosen = next((name for name in found if name.casefold() == options.pathogen.casefold()), None)
    if not chosen:
        raise InputError(
            f"{pieces[0].layout.block.sheet.file} has nothing for {options.pathogen}. Choose with "
            f"{how('pathogen', *map(in_yaml, found))}."
        )
    notes.append(f"Of {listed(found)}, only {chosen} is used.")
    return [piece for piece in pieces if piece.choice.pathogen in (None, chosen)], set()


def _with_provisional(found: list[Series], options: Options) -> list[Series]:
    """With the files' last periods marked as incomplete, in each series that reaches them."""
    if not options.provisional:
        return found
    since = {}
    for name in {one.name for one in found}:
        starts = np.unique(np.concatenate([one.start for one in found if one.name == name]))
        since[name] = starts[-options.provisional :][0]
    return [replace(one, provisional=int((one.start >= since[one.name]).sum())) for one in found]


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


def _refuse_too_few_of_all_causes(merged: dict[Series, Piece]) -> None:
    """Deaths that are hardly more than a pathogen's are another definition of those."""
    caused = {(p.layout, s.place): s for s, p in merged.items() if s.name == "deaths"}
    for every, piece in merged.items():
        one = caused.get((piece.layout, every.place)) if every.name == ALL_CAUSE else None
        heading = piece.layout.block.lowest(piece.column[0])
        if (
            one
            and piece.column[0] not in piece.layout.given
            and not words.ALL_CAUSES.search(words.plain(heading))
        ):
            sums = regions.side_by_side([every, one]).dropna().sum().to_numpy()
            if sums[1] > 20 and sums[0] < 1.1 * sums[1] and not piece.layout.having("series"):
                raise InputError(
                    f"{piece.layout.block.sheet.where}: {quoted(heading)} are too few to be deaths "
                    f"from all causes. Set {as_column(heading, 'deaths', 'ignore')}."
                )


def _with_zeros(found: list[Series], names: set[str]) -> list[Series]:
    """With a zero for each period that has no row, between the first and last of any place."""
    filled: dict[Series, Series] = {}
    for name in names & {series.name for series in found}:
        some = [series for series in found if series.name == name]
        start, end = regions.bounds(regions.side_by_side(some))
        if (start[1:] > end[:-1]).all():
            start, end = running.every_period(start, end)
            filled |= {series: _zero_filled(series, start, end) for series in some}
    return [filled.get(series, series) for series in found]


def _zero_filled(series: Series, start: np.ndarray, end: np.ndarray) -> Series:
    value = np.zeros(len(start))
    value[np.searchsorted(start, series.start)] = series.value
    nothing = History(start, end, np.zeros(len(start)), np.zeros(0, int))
    return replace(
        series,
        start=start,
        end=end,
        value=value,
        ages={age: _zero_filled(part, start, end) for age, part in series.ages.items()},
        sexes={sex: _zero_filled(part, start, end) for sex, part in series.sexes.items()},
        history=History.joined([series.history, nothing]),
    )
