"""The times that a table states down its rows and across its headings."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from epibook.errors import InputError
from epibook.reader import blocks, dates, words
from epibook.reader.dates import DAY, MONTH, QUARTER, YEAR, Stamp
from epibook.reader.layout import Layout
from epibook.reader.messages import listed, quoted
from epibook.reader.options import DIMENSIONS, TIME_ROLES, Options, as_column
from epibook.reader.sheets import Cell, as_text

DATED, TOTAL, SUMMARY, UNDATED, WRONG, IMPOSSIBLE = range(6)
"""What a number is: of a period, a sum of periods, their mean, of no known period, under a label
that is no time, or of a time that the calendar lacks.
"""

_COARSE_FIRST = ("year", "season", "quarter", "month", "week", "day", "date", "start", "end")


@dataclass(frozen=True, eq=False)
class Axis:
    """Times, each with its status and its label as written. ``index`` gives each row or column its
    own among them.
    """

    stamps: list[Stamp]
    status: list[int]
    labels: list[str]
    index: np.ndarray

    @cached_property
    def grain(self) -> int:
        """How fine most of the times are."""
        grains = np.array(list(map(dates.grain, self.stamps))) * (np.array(self.status) == DATED)
        counts = np.bincount(grains[self.index], minlength=2)[:0:-1]
        return int(len(counts) - counts.argmax()) if counts.any() else 0


@dataclass(frozen=True, eq=False)
class _Column:
    at: int
    role: str
    cells: list[Cell]
    stamps: list[Stamp | None]
    index: np.ndarray

    @cached_property
    def grain(self) -> int:
        return max(map(dates.grain, filter(None, self.stamps)), default=0)

    @cached_property
    def has_days(self) -> bool:
        return any("d" in one and dates.has_year(one) for one in filter(None, self.stamps))


def down(layout: Layout, options: Options, notes: list[str]) -> Axis:
    """The times that the rows state."""
    columns = _filled(layout, _needed(layout, _read(layout, options, notes), notes))
    first, index = blocks.combinations([c.index for c in columns], len(layout.block.rows))
    axis = Axis([], [], [], index)
    ranged = any(c.role in ("date", "start", "week") and c.grain == DAY for c in columns)
    for row in first.tolist():
        found: Stamp = {}
        status, labels = DATED, []
        for column in columns:
            label, one = as_text(column.cells[column.index[row]]), column.stamps[column.index[row]]
            if one and column.has_days:
                found.pop("w", None)
            if one and ranged and column.role == "end":
                found |= {key.upper(): number for key, number in one.items()}
            elif one:
                found |= one
            elif label:
                status = min(status or WRONG, _status(label))
            labels.append(label)
        axis.stamps.append(found)
        axis.status.append(status)
        axis.labels.append(" ".join(filter(None, labels)))
    cells = (cell for at in layout.having(*TIME_ROLES) for cell in layout.block.distinct(at)[0])
    if marked := [quoted(c) for c in cells if str(c).endswith("*") and dates.stamp(c)]:
        notes.append(f"Periods with a footnote, which are kept: {listed(marked, 3)}.")
    return axis


def _read(layout: Layout, options: Options, notes: list[str]) -> list[_Column]:
    """The columns of time, but for a date that is the same in every row, as an export's is."""
    block, columns = layout.block, []
    found = {at: block.distinct(at) for at in layout.having(*TIME_ROLES)}
    others_vary = any(len(cells) > 1 for cells, _ in found.values())
    for at in sorted(found, key=lambda at: _COARSE_FIRST.index(layout.roles[at])):
        (cells, index), role = found[at], layout.roles[at]
        if others_vary and len(cells) == 1 and len(dates.stamp(cells[0], role) or ()) > 2:
            continue
        reader = dates.Labels(block.sheet.where, role, block.heading(at), options, notes)
        columns.append(_Column(at, role, cells, reader.read(cells), index))
    return columns


def _needed(layout: Layout, columns: list[_Column], notes: list[str]) -> list[_Column]:
    """One column of first days and one of last days, if there are any. A week's number is then
    needed only for rows that have no date.
    """
    starts = [column for column in columns if column.has_days and column.role != "end"]
    ends = [column for column in columns if column.has_days and column.role == "end"]
    dated = [_one_of(layout, rivals, notes) for rivals in (starts, ends) if rivals]
    if not dated:
        return columns
    partial = not layout.block.codes[:, [column.at for column in dated]].all()
    numbered = [c for c in columns if c.role in ("year", "week") and not c.has_days]
    return numbered * partial + dated


def _one_of(layout: Layout, rivals: list[_Column], notes: list[str]) -> _Column:
    block = layout.block
    best = (
        [c for c in rivals if c.at in layout.given]
        or [c for c in rivals if c.role == "start"]
        or [c for c in rivals if words.ROLES["date"].fullmatch(words.plain(block.lowest(c.at)))]
        or rivals
    )
    if any(column.stamps != best[0].stamps for column in best):
        raise InputError(
            f"{block.sheet.where}: {listed([quoted(block.name(c.at)) for c in best])} each hold "
            f"dates. Name the one to use, with {as_column(block.lowest(best[0].at), 'date')}."
        )
    if len(rivals) > 1:
        notes.append(f"The dates are those of {quoted(block.name(best[0].at))}.")
    return best[0]


def _filled(layout: Layout, columns: list[_Column]) -> list[_Column]:
    """With a year carried down its months, and a date carried down its regions."""
    finest, filled = max((column.grain for column in columns), default=0), []
    labelled = layout.having(*DIMENSIONS)
    for column in columns:
        blank = layout.block.codes[:, column.at] == 0
        alone = all(
            other.grain <= YEAR or other.has_days for other in columns if other is not column
        )
        merged = column.grain < finest or (labelled and alone and blank.mean() >= 0.4)
        index = blocks.filled_down(column.index, blank) if merged else column.index
        filled.append(replace(column, index=index))
    return filled


def _status(label: str) -> int:
    key = words.plain(label)
    if words.SUMMARY.search(key) or words.DERIVED.search(key) or words.RATE.search(key):
        return SUMMARY
    if words.is_total(label) or words.TOTAL.search(key) or words.WHOLE_YEAR.fullmatch(key):
        return TOTAL
    return UNDATED if words.UNKNOWN.search(key) else WRONG


def across(
    layout: Layout, rows: Axis, options: Options, notes: list[str]
) -> tuple[Axis, list[tuple[str, ...]]]:
    """The times in the headings of the columns of numbers, and those headings' other words."""
    block, values = layout.block, layout.values
    stamps: list[Stamp] = [{} for _ in values]
    texts: list[tuple[str, ...]] = [() for _ in values]
    has_year = any(map(dates.has_year, rows.stamps))
    complete = has_year and rows.grain > YEAR
    for head in block.heads:
        cells = [head[at] for at in values]
        role = _heading_role(layout, head, rows, stamps, complete=complete)
        reader = dates.Labels(block.sheet.where, role or "", as_text(head[0]), options, notes)
        for at, one in enumerate(reader.read(cells) if role else [None] * len(cells)):
            if one:
                stamps[at] |= one
            elif cells[at] != "":
                texts[at] += (as_text(cells[at]),)
    years = [dates.year_in(" ".join(levels)) for levels in texts]
    bare = [tuple(filter(None, map(dates.without_year, levels))) for levels in texts]
    yearly = Counter(text for text, year in zip(bare, years, strict=True) if year)
    for at, one in enumerate(stamps):
        if years[at] and not dates.has_year(one) and (not complete or yearly[bare[at]] > 1):
            stamps[at], texts[at] = one | years[at], bare[at]
    finest, status = max(map(dates.grain, stamps)), [DATED] * len(values)
    for at, one in enumerate(stamps):
        if dates.grain(one) < min(finest, QUARTER + 1) and (finest > YEAR or not has_year):
            status[at] = TOTAL if one and not texts[at] else _status(" ".join(texts[at]))
    first: dict[tuple[object, ...], int] = {}
    index = [first.setdefault((*one.items(), status[at]), at) for at, one in enumerate(stamps)]
    return Axis(stamps, status, [block.heading(at) for at in values], np.array(index)), texts


def _heading_role(
    layout: Layout, head: list[Cell], rows: Axis, above: list[Stamp], *, complete: bool
) -> str | None:
    """What a row of headings would count, if they are times. None if the rows leave no need."""
    labels = [as_text(head[at]) for at in layout.values]
    numbers = {int(label) for label in labels if label.isdecimal() and len(label) < 3}
    if numbers and max(numbers) <= 31:
        in_months = rows.grain == MONTH or any("m" in one for one in above)
        if in_months and (len(numbers) >= 28 or not complete) and max(numbers) > 5:
            return "day"
    if complete:
        return None
    if rows.grain > YEAR:
        return "date"
    corner = [*reversed(head[: layout.values[0]]), *layout.block.titles[:2]]
    keys = [words.plain(as_text(cell)) for cell in corner]
    for role in (
        role for key in keys for role in ("week", "month") if words.ROLES[role].search(key)
    ):
        return role if numbers or role in map(words.role, keys[:1]) else "date"
    return "month" if numbers == set(range(1, 13)) and rows.grain == YEAR else "date"
