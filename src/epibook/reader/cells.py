"""A table's numbers: read, refused if they or their dates are bad, and checked against totals."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from epibook.errors import InputError
from epibook.reader import blocks, dates, measures, numbers, words
from epibook.reader.axes import DATED, IMPOSSIBLE, SUMMARY, TOTAL, UNDATED, WRONG, Axis
from epibook.reader.blocks import NUMBER, TEXT, Block
from epibook.reader.layout import Layout
from epibook.reader.messages import plural, quoted, refuse
from epibook.reader.options import Options, as_column
from epibook.reader.sheets import as_text, letters
from epibook.reader.timing import Periods

_MAX_CHECKED_CELLS = 2_000_000
_NO_DATE = re.compile(
    r"(?i)(\d{4} )?(n/?[ad]|na[nt]|null|none|[-–—?.]+|\(blank\)|undated|not (reported|available)"
    r"|(no|missing)( date)?|date missing|без даты|без дати|н/д)"
)


@dataclass(frozen=True, eq=False)
class Grid:
    """The numbers in a table's columns ``at``, NaN where unknown, and the status of each."""

    block: Block
    at: np.ndarray
    values: np.ndarray
    status: np.ndarray


def read(
    layout: Layout,
    kept: np.ndarray,
    wanted: np.ndarray,
    rows: Axis,
    periods: Periods,
    options: Options,
    notes: list[str],
    *,
    scaled: bool,
    rates: bool,
) -> Grid:
    """The ``wanted`` cells of the ``kept`` columns of numbers. Only ``rates`` may end in "%"."""
    block, at = layout.block, np.array(layout.values)[kept]
    _refuse_hidden(layout, at)
    codes, status = block.codes[:, at], np.where(wanted, periods.status[periods.index], SUMMARY)
    if rows.grain:
        _excuse(block, rows, status, notes)
    numeric = block.kinds[codes] == NUMBER
    used = (status == DATED) | (numeric & (status != SUMMARY))
    found, index = blocks.distinct(block.cells, codes[used])
    bare = (
        [c.removesuffix("%").rstrip() if isinstance(c, str) else c for c in found]
        if rates
        else found
    )
    scaled |= rates
    parsed = numbers.parse(bare, np.bincount(index), block.sheet.separator, options, scaled=scaled)
    values, faulty = np.full(codes.shape, np.nan), np.zeros(codes.shape, bool)
    values[used], faulty[used] = parsed.values[index], np.isin(index, list(parsed.faults))
    why = {found[position]: fault for position, fault in parsed.faults.items()}
    # A zero may fill the place of 30 February, or of a week 53 that a year lacks.
    misdated = numeric & ((status == WRONG) | ((status == IMPOSSIBLE) & (values != 0)))
    misdated &= misdated.cumsum(axis=1) == 1

    def faults() -> Iterator[str]:
        for row, column in np.argwhere(faulty | misdated):
            cell, heading = block.cells[codes[row, column]], block.heading(at[column])
            under = f" under {quoted(heading)}" if heading and not block.sheet.name else ""
            if misdated[row, column]:
                reason = periods.reasons[periods.index[row, column]]
                yield f"{block.sheet.at(block.rows[row])}: {reason}."
            else:
                yield f"{block.at(row, at[column])}: {quoted(cell)}{under} {why[cell]}."

    refuse(faults(), int((faulty | misdated).sum()))
    notes += parsed.notes
    if (coded := numbers.placeholders(values)).any():
        row, column = np.argwhere(coded)[0]
        notes.append(
            f"Taken for a code for the unknown: {plural(coded.sum(), 'number')}, such as "
            f"{quoted(block.cells[codes[row, column]])} in {_address(block, row, at[column])}."
        )
        values[coded] = np.nan
    known = values[(status == DATED) & ~np.isnan(values)]
    if (
        not (scaled or layout.given & set(layout.values))
        and (known % 1 != 0).sum() > len(known) / 2
    ):
        notes.append(
            "The numbers are not whole, but are read as counts. Check that they are no rates."
        )
    return Grid(block, at, values, status)


def _address(block: Block, row: int, column: int) -> str:
    return block.at(row, column).rpartition(", ")[2]


def _refuse_hidden(layout: Layout, used: np.ndarray) -> None:
    """A hidden year is still a year, but a hidden region may be an old copy of another."""
    block = layout.block
    for at in used[np.isin(block.columns[used], block.sheet.hidden_columns)]:
        heading = block.lowest(at)
        settled = at in layout.given or dates.stamp(heading, "date")
        if measures.measure(heading).rest and not settled:
            raise InputError(
                f"{block.sheet.where}: column {letters(block.columns[at])}, {quoted(heading)}, is "
                f"hidden. If it counts, unhide it. If not, set {as_column(heading, 'ignore')}."
            )


def _excuse(block: Block, rows: Axis, status: np.ndarray, notes: list[str]) -> None:
    """Of the rows with no date, tell apart totals, counts of unknown date, and remarks."""
    wrong = (status == WRONG).any(axis=1)
    dated = np.flatnonzero((status == DATED).any(axis=1))
    first, last = dated[[0, -1]] if len(dated) else (0, len(wrong))
    for row in np.flatnonzero(wrong)[:20_000]:
        label, codes = rows.labels[rows.index[row]], block.codes[row]
        texts = [as_text(block.cells[code]) for code in codes if block.kinds[code] == TEXT]
        worded = len(label) > 3 and not any(map(str.isdigit, label))
        if not label and any(map(words.is_total, texts)):
            status[row, status[row] == WRONG] = TOTAL
        elif _NO_DATE.fullmatch(label) or (not label and not first <= row <= last):
            status[row, status[row] == WRONG] = UNDATED
        elif (row > last and worded) or (texts[1:] and NUMBER not in block.kinds[codes]):
            status[row] = SUMMARY
            notes.append(
                f"Row {block.sheet.lines[block.rows[row]]} is passed over: {quoted(label)}."
            )


def check_totals(grid: Grid, place_of: np.ndarray, is_part: np.ndarray) -> list[str]:
    """Notes on the totals over time. ``is_part`` marks the rows that are no total over places."""
    dated = grid.status == DATED
    stated = np.argwhere((grid.status == TOTAL) & ~np.isnan(grid.values))
    # Where a row and a column of totals meet, there is nothing in line to add up.
    stated = stated[dated.any(axis=1)[stated[:, 0]] | dated.any(axis=0)[stated[:, 1]]]
    if not len(stated):
        return []
    amounts, wrong = np.where(dated, np.nan_to_num(grid.values), 0), []
    sample = stated[:: len(stated) // max(_MAX_CHECKED_CELLS // len(amounts), 20) + 1]
    for row, column in sample:
        if dated[row].any():
            sums = _sums(amounts[row], grid.status[row], column)
        else:
            line = amounts[:, column]
            sums = _sums(line, grid.status[:, column], row)
            sums += [line[place_of == place_of[row]].sum(), line[is_part].sum()]
        total = grid.values[row, column]
        if not np.isclose(total, sums, rtol=1e-9, atol=0.051).any():
            cell = _address(grid.block, row, grid.at[column])
            nearest = min(sums[:2], key=lambda one: abs(one - total))
            wrong.append(
                f"The total in {cell} is {total:,.15g}, but its numbers add up to {nearest:,.15g}. "
                "Check that none is missing or mistyped."
            )
    verdict = f"{len(wrong):,} of {len(sample):,} did not agree" if wrong else "they agree"
    lead = f"Totals are checked against the sum and dropped: {verdict}."
    return [lead, *wrong[:3]]


def _sums(line: np.ndarray, status: np.ndarray, here: int) -> list[float]:
    """What a total could add up: the run before it, all, the run after it, or several runs."""
    edges = np.flatnonzero(status == TOTAL)
    before, after = [-1, *edges[edges < here]], [*edges[edges > here], len(line)]
    back = [line[edge + 1 : here].sum() for edge in before[:-18:-1]]
    ahead = line[here : after[0]].sum()
    return [back[0] or ahead, line.sum(), ahead, *back]
