"""What each column of a table is for, by the user's word, by its heading, or by its cells."""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from epibook.errors import InputError
from epibook.reader import dates, dimensions, linelists, measures, words
from epibook.reader.blocks import TEXT, Block
from epibook.reader.messages import NoTableError, quoted
from epibook.reader.options import TIME_ROLES, Options, as_column, as_keep, is_measure
from epibook.reader.roles import role_of
from epibook.reader.sheets import as_text, letters


@dataclass(frozen=True, eq=False)
class Layout:
    """A table with a role for each column. ``given`` are the columns whose role the user gave."""

    block: Block
    roles: list[str]
    given: frozenset[int]
    notes: list[str]

    def having(self, *roles: str) -> list[int]:
        """The columns with any of these roles."""
        return [at for at, role in enumerate(self.roles) if role in roles]

    @property
    def values(self) -> list[int]:
        """The columns of numbers."""
        return [at for at, role in enumerate(self.roles) if is_measure(role)]

    @property
    def reporting(self) -> int | None:
        """The column of the sites that reported: that of their share, if there is one."""
        found = self.having("reporting")
        return max(
            found, key=lambda at: bool(measures.measure(self.block.heading(at)).unit), default=None
        )


def given_roles(block: Block, columns: Mapping[str, str]) -> dict[int, tuple[str, str]]:
    """For each column that the user names, by heading or else by letter, that name and its role."""
    found, every = {}, range(len(block.columns) if columns else 0)
    labels = [{block.heading(at), *(as_text(head[at]) for head in block.heads)} for at in every]
    keys = [{words.plain(label) or label for label in some} for some in labels]
    for name, role in columns.items():
        named = [at for at in every if (words.plain(name) or name) in keys[at]]
        for at in named or [at for at in every if letters(block.columns[at]) == name]:
            found[at] = name, role
    return found


def arrange(block: Block, options: Options) -> list[Layout]:
    """The table's layout, or one for each table if several stand side by side."""
    block = _spread_heads(block)
    given = {at: role for at, (_, role) in given_roles(block, options.columns).items()}
    roles = [given.get(at) or role_of(block, at) for at in range(len(block.columns))]
    timed = [at for at, role in enumerate(roles) if role in TIME_ROLES]
    again = [
        at
        for at in timed[1:]
        if block.lowest(at) == block.lowest(timed[0]) != "" and "value" in roles[timed[0] : at]
    ]
    starts = [0, *(at - timed[0] for at in again), len(roles)]
    return [
        _finish(
            block.only(slice(None), slice(a, b)),
            roles[a:b],
            {at - a for at in given if a <= at < b},
            options,
        )
        for a, b in itertools.pairwise(starts)
    ]


def _spread_heads(block: Block) -> Block:
    """Give an upper heading to all the columns under it, as a merged cell shows it."""
    heads = [list(head) for head in block.heads]
    for level, head in enumerate(heads[:-1]):
        for at in range(1, len(head)):
            below = any(lower[at] != "" for lower in block.heads[level + 1 :])
            parted = any(upper[at] != "" for upper in block.heads[:level])
            if head[at] == "" and below and not parted:
                head[at] = head[at - 1]
    return replace(block, heads=heads)


def _finish(block: Block, roles: list[str], given: set[int], options: Options) -> Layout:
    """Settle what needs the whole table: stray columns, titles among the headings, and sections."""
    notes = _drop_unheaded(block, roles, given)
    if linelists.is_one(block, roles, given):
        block, roles = linelists.counted(block, roles, given, options, notes)
        given = {*given, len(roles) - 1}
    if not any(map(is_measure, roles)):
        roles = ["value" if role == "reporting" else role for role in roles]
    values = [at for at, role in enumerate(roles) if is_measure(role)]
    if not values:
        raise NoTableError(
            f"{block.sheet.where} has no column of counts. It needs a row for each period, with "
            f"its count. If a column holds them, set {as_column('HEADING', 'deaths')}."
        )
    # The corner may say what is counted, as "Date of death" or "Deaths by month" does.
    corner = [h for h in map(block.heading, range(values[0])) if measures.series(words.plain(h))]
    block = _lift_titles(replace(block, titles=(*block.titles, *corner)), values)
    _refuse_stacked(block, roles, values)
    block, roles = _with_sections(block, roles, values)
    dimensions.find_subtypes(block, roles, given)
    dimensions.find_vintages(block, roles, given)
    dimensions.find_names(block, roles)
    for at in [at for at, role in enumerate(roles) if role == "text"]:
        cells = [cell for cell in block.distinct(at)[0] if cell != ""]
        if "place" not in roles and dimensions.could_be_places(block, roles, at):
            roles[at] = "place"
            if heading := block.lowest(at):
                remedy = f"name one label to use, with {as_keep(heading, as_text(cells[0]))}"
                notes.append(f"{quoted(heading)} is read as places. If not, {remedy}.")
        elif len(cells) == 1 and (block.codes[:, at] > 0).mean() > 0.9:
            roles[at] = "ignore"
            block = replace(block, titles=(as_text(cells[0]), *block.titles))
    block, roles = dimensions.with_namesakes_apart(block, roles, given)
    return Layout(block, roles, frozenset(given), notes)


def _drop_unheaded(block: Block, roles: list[str], given: set[int]) -> list[str]:
    """Set to ignore the numbers that have no heading, where others have one."""
    values = [at for at, role in enumerate(roles) if role == "value"]
    stray = [at for at in values if not block.heading(at) and at not in given]
    if len(stray) == len(values):
        return []
    for at in stray:
        if block.sheet.separator and not any(map(block.heading, range(at, len(roles)))):
            row = int(np.flatnonzero(block.codes[:, at])[0])
            raise InputError(
                f"{block.at(row, at)}: there are more cells than headings. Put quotes around a "
                f'number that holds "{block.sheet.separator}", or give the column a heading.'
            )
        roles[at] = "ignore"
    return [f"Left out for want of a heading: {block.name(at)}." for at in stray]


def _lift_titles(block: Block, values: list[int]) -> Block:
    """Take an upper heading that is the same over all the numbers for a title."""
    if any(head[at] == "" for head in block.heads[-1:] for at in values):
        return block
    heads, titles = [], block.titles
    for head in block.heads[:-1]:
        over = {as_text(head[at]) for at in values}
        if len(over) == 1 and over != {""}:
            titles = (over.pop(), *titles)
        else:
            heads.append(head)
    return replace(block, heads=heads + block.heads[-1:], titles=titles)


def _refuse_stacked(block: Block, roles: list[str], values: list[int]) -> None:
    """Stop at a total with blocks under it, each of which splits it in another way."""
    if values[0] < 2 or set(roles) & set(TIME_ROLES):
        return
    counted, (outer, inner) = block.codes[:, values].any(axis=1), block.codes[:, :2].T > 0
    alone = np.flatnonzero(counted & outer & ~inner)
    if len(alone) and (~counted & ~outer & inner).sum() > 1:
        label = as_text(block.cells[block.codes[alone[0], 0]])
        remedy = as_keep(letters(block.columns[0]), label)
        raise InputError(
            f"{block.sheet.where} has several tables under one row of dates. Put the one to use on "
            f"a sheet of its own, or for its first row alone, set {remedy}."
        )


def _with_sections(block: Block, roles: list[str], values: list[int]) -> tuple[Block, list[str]]:
    """Make a column of the lone labels, such as regions or years, that each head a run of rows."""
    lone = np.flatnonzero((block.codes > 0).sum(axis=1) == 1)
    if len(lone) < 2 or lone[0] > 1:
        return block, roles
    columns = block.codes[lone].argmax(axis=1)
    codes = block.codes[lone, columns]
    labels = [as_text(block.cells[code]) for code in codes]
    stamps = [dates.stamp(label) for label in labels]
    yearly = [bool(found) and set(found or ()) <= {"y", "s"} for found in stamps]
    named = [
        not found and block.kinds[code] == TEXT and label[0] not in "*("
        for found, code, label in zip(stamps, codes, labels, strict=True)
    ]
    heading = np.array(yearly if yearly[0] else named)
    if heading.sum() < 2 or not heading[0]:
        return block, roles
    labels, lone = (
        [label for label, is_one in zip(labels, heading, strict=True) if is_one],
        lone[heading],
    )
    others = np.delete(block.codes, lone, axis=0)[
        :, [at for at in range(len(roles)) if at not in values]
    ]
    if (
        not pd.DataFrame(others).duplicated().any()
        and not yearly[0]
        and not any(measures.measure(x).series for x in labels)
    ):
        return block, roles  # Each row is told apart without them, so they are remarks.
    index = np.searchsorted(lone, np.arange(len(block.rows)), "right")
    block = block.with_column("", ["", *labels], index, int(columns[0]))
    block = block.only(np.delete(np.arange(len(block.rows)), lone))
    role = "year" if yearly[0] else role_of(block, len(roles))
    return block, [*roles, "place" if role == "text" else role]
