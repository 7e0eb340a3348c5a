"""From files to a `Reading`: each table by itself, and then all of them together."""

import itertools
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from epibook.errors import InputError
from epibook.reader import assembly, layout, parsed, publishers, scanning, sheets, steps, vintages
from epibook.reader.blocks import Block
from epibook.reader.keeping import Keeper
from epibook.reader.melt import melt
from epibook.reader.messages import NoTableError, listed, quoted
from epibook.reader.options import Options
from epibook.reader.pieces import Piece
from epibook.reader.result import Reading
from epibook.reader.sheets import Sheet

MAX_TABLES = 1000
MAX_NOTES = 40


def read(paths: Sequence[str | Path] | str | Path, options: Options | None = None) -> Reading:
    """The series in these files. While they and the options stay the same, they are parsed once."""
    files = [Path(path) for path in ([paths] if isinstance(paths, str | Path) else paths)]
    if not files:
        raise InputError("There is no file to read. Name one.")
    options = options or Options()
    return parsed.once(files, options, lambda: _parse(list(dict.fromkeys(files)), options))


def _parse(paths: list[Path], options: Options) -> Reading:
    notes: list[str] = []
    unused = set(options.columns)
    keeper = Keeper(options.keep)
    tables = [table for path in paths for table in _tables(path, options, keeper, notes, unused)]
    keeper.refuse_unmatched()
    if not tables:
        raise InputError("No row has all the labels that `keep` names. Name fewer.")
    if unused:
        names = listed([quoted(name) for name in options.columns if name in unused])
        notes.append(f"`columns` names {names}, which no table has.")
    usual = steps.commonest([piece for table in tables for piece in table[:3]])
    pieces = []
    for table in tables:
        own: list[str] = []
        pieces += steps.bound(table, own, usual)
        notes += _located(table[0].layout.block.sheet, own)
    found = assembly.assemble(pieces, vintages.of_files(paths), options, notes)
    return replace(found, notes=_condensed(notes))


def _tables(
    path: Path, options: Options, keeper: Keeper, notes: list[str], unused: set[str]
) -> list[list[Piece]]:
    """The pieces of each table of counts in a file. Other cells are passed over, with a note."""
    tables: list[list[Piece]] = []
    failures, filtered = [], False
    blocks = list(itertools.islice(_blocks(chosen_sheets(path, options, notes)), MAX_TABLES + 1))
    if len(blocks) > MAX_TABLES:
        raise InputError(
            f"{path.name} is over the limit of {MAX_TABLES:,} tables. Put the rows under one "
            "header."
        )
    for found in blocks:
        own: list[str] = []
        block, settings = publishers.recognise(found, options, own)
        unused -= {name for name, _ in layout.given_roles(block, options.columns).values()}
        unused -= {name for name in unused if name in block.cells}
        if (kept := keeper.kept(block, settings.keep)) is None:
            filtered = True
            continue
        try:
            melted = [melt(part, settings, own) for part in layout.arrange(kept, settings)]
        except NoTableError as error:
            failures.append((block, error))
        else:
            tables += filter(None, melted)
            notes += _located(block.sheet, own)
    if not tables and filtered:
        return []
    if not tables and failures:
        raise max(failures, key=lambda failure: failure[0].codes.size)[1]
    if not tables:
        raise InputError(
            f"{path.name} has no rows of numbers. It needs a heading for each column, and under "
            "them each period's date and count."
        )
    for block, failure in failures:
        first, last = block.sheet.lines[block.rows[[0, -1]]]
        reason = str(failure).removeprefix(block.sheet.where).split(". ")[0].lstrip(": ")
        reason = f"the table {reason}" if reason.startswith("has ") else reason
        notes += _located(block.sheet, [f"Rows {first} to {last} are passed over: {reason}."])
    return tables


def _blocks(found: list[Sheet]) -> Iterator[Block]:
    """Each sheet's tables. The titles over its first hold for the later ones too."""
    for sheet in found:
        overall = None
        for block in scanning.tables(sheet):
            yield replace(block, titles=(*block.titles, *(overall or ())))
            overall = block.titles[1:] if overall is None else overall


def chosen_sheets(path: Path, options: Options, notes: list[str]) -> list[Sheet]:
    """The sheets that the user names, or else those that are not hidden."""
    found = sheets.read(path, options.encoding)
    notes += [note for sheet in found for note in sheet.notes]
    if not (options.sheet and any(sheet.name for sheet in found)):
        notes += [
            f"{sheet.where} is hidden, and is passed over." for sheet in found if sheet.hidden
        ]
        return [sheet for sheet in found if not sheet.hidden]
    names = {sheet.name.casefold(): sheet for sheet in found}
    absent = [quoted(name) for name in options.sheet if name.casefold() not in names]
    if len(absent) == len(options.sheet):
        choices = listed([quoted(sheet.name) for sheet in found], 20)
        raise InputError(f"{path.name} has no sheet {listed(absent)}. Choose from: {choices}.")
    notes += [f"{path.name} has no sheet {name}." for name in absent]
    return [names[name.casefold()] for name in options.sheet if name.casefold() in names]


def _located(sheet: Sheet, notes: list[str]) -> list[str]:
    return [f"{sheet.where}: {note}" for note in dict.fromkeys(notes)]


def _condensed(notes: list[str]) -> tuple[str, ...]:
    """Each note once, with one for all the sheets of which the same is said."""
    sheets_of: dict[tuple[str, str], list[str]] = defaultdict(list)
    for note in dict.fromkeys(notes):
        if parts := re.fullmatch(r'(.*?), sheet ("[^"]*"): (.*)', note):
            sheets_of[parts[1], parts[3]].append(parts[2])
        else:
            sheets_of["", note] = []
    lines = [
        f"{file}, sheet{'s' * (len(names) > 1)} {listed(names, 3)}: {text}" if names else text
        for (file, text), names in sheets_of.items()
    ]
    if len(lines) > MAX_NOTES:
        lines[MAX_NOTES:] = [f"...and {len(lines) - MAX_NOTES:,} more notes."]
    return tuple(lines)
