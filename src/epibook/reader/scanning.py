# ruff: noqa: RUF001
"""Find a sheet's tables, by telling its rows apart: titles, headings, numbers and footnotes."""

import itertools
import re
from collections.abc import Iterator

import numpy as np

from epibook.reader import dates, measures, numbers, words
from epibook.reader.blocks import EMPTY, NUMBER, TEXT, TIME, Block, kind_of
from epibook.reader.sheets import Cell, Sheet, as_text

_MAX_HEADER_ROWS = 4
_MAX_TITLES = 20
_LAST_WEEK = 53
_FOOTER = re.compile(r"(?i)(sources?|notes?|released|published|updated|джерело|источник)\b|©")


def tables(sheet: Sheet) -> Iterator[Block]:
    """The sheet's tables, from the top."""
    scan, top = _Scan(sheet), 0
    if not len(scan.data) and scan.is_dated.sum() > 1 and (first := scan.is_dated.argmax()):
        rows = first + np.flatnonzero(scan.filled[first:] > 1)  # A line list may have no numbers.
        every, heads = np.arange(sheet.codes.shape[1]), [scan.cells(int(first) - 1)]
        yield Block(sheet, sheet.cells, scan.by_code, sheet.codes[rows], rows, every, heads, ())
    while (first := scan.first_data(top)) is not None:
        header = scan.header(top, first)
        start = header[-1] + 1 if header else first
        rows = start + np.flatnonzero(scan.filled[start : scan.next_header(first)])
        above = range(top, header[0] if header else first)[::-1]
        titles = tuple(itertools.islice(filter(None, map(scan.text, above[:200])), _MAX_TITLES))
        # Lines of words after the last number are footnotes, or the next table's titles.
        top = rows[scan.is_data[rows] | scan.is_dated[rows]][-1] + 1
        rows = scan.without_footer(rows[rows < top], first)
        if header and scan.numbers_columns(first):
            rows = rows[rows != first]
        if len(rows):
            body = sheet.codes[rows]
            used = np.flatnonzero(sheet.codes[header].any(axis=0) | body.any(axis=0))
            heads = [[sheet.cells[code] for code in sheet.codes[row, used]] for row in header]
            yield Block(sheet, sheet.cells, scan.by_code, body[:, used], rows, used, heads, titles)


def _is_corner(cell: Cell) -> bool:
    """Whether the cell could stand at the left of a row of headings."""
    key = words.plain(as_text(cell))
    return not key or (words.role(key) not in (None, "ignore") and not words.beyond_roles(key))


class _Scan:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.by_code = np.fromiter(map(kind_of, sheet.cells), np.int8, len(sheet.cells))
        if NUMBER not in self.by_code:  # Take "12k" for one, so that an error can name its cell.
            beside = sheet.codes[(self.by_code[sheet.codes] == TIME).any(axis=1)]
            for code in np.unique(beside[self.by_code[beside] != TIME]):
                if re.search(r"\d|^#", str(sheet.cells[code])):
                    self.by_code[code] = NUMBER
        self.kinds = self.by_code[sheet.codes]
        self.kinds[self._comments()] = EMPTY
        self.filled = (self.kinds != EMPTY).sum(axis=1)
        self.is_data = (self.kinds == NUMBER).any(axis=1) & (self.filled > 1)
        self.is_dated = (self.kinds == TIME).any(axis=1) & (self.filled > 1)
        self.data = np.flatnonzero(self.is_data)
        within = np.concatenate([[False], self.is_data[:-1]]) | self.is_dated
        self.suspects = np.flatnonzero((self.filled > 1) & ~(self.is_data & within))

    def _comments(self) -> np.ndarray:
        """The rows that start with "# ", unless they are as full as a record or a header is."""
        first = self.sheet.codes[:, :1]
        marked = [c for c in np.unique(first) if str(self.sheet.cells[c]).startswith("# ")]
        filled = (self.kinds != EMPTY).sum(axis=1)
        full = filled >= max(3, np.median(filled) if marked else 0)
        return np.asarray(np.isin(first, marked).any(axis=1) & ~full)

    def cells(self, row: int) -> list[Cell]:
        return [self.sheet.cells[code] for code in self.sheet.codes[row]]

    def text(self, row: int) -> str:
        return " ".join(as_text(cell) for cell in self.cells(row) if cell != "")

    def first_data(self, top: int) -> int | None:
        """The first row of numbers that is neither headings nor a title with a number in it."""
        rows = self.data[np.searchsorted(self.data, top) :]
        for at, row in enumerate(rows):
            if self.counts_time(row):
                continue
            following = rows[at + 1 : at + 2]
            header = self.header(row + 1, following[0]) if len(following) else []
            titled = bool(header) and self.has_heading_words(header[-1])
            own = self.header(top, row)
            dated = (self.is_dated[[row, *own]] | self.is_data[own[-1:]].any()).any()
            if not titled or (own and (dated or self.has_heading_words(own[-1]))):
                return int(row)
        return None

    def header(self, top: int, first: int) -> list[int]:
        """The rows of headings above the first row of numbers."""
        above = np.arange(top, first)
        timed = [self.is_data[row] and self.counts_time(row) for row in above[-50:]]
        fit = np.union1d(
            above[self.heads(above, first) & ~self.is_data[above]],
            above[-50:][np.array(timed, bool)],
        )
        if not len(fit):
            return []
        full = fit[self.filled[fit] > 1]  # A lone word under the header opens a section.
        rows = [int(full[-1] if len(full) else fit[-1])]
        while len(rows) < _MAX_HEADER_ROWS and rows[0] > top and self.is_upper(rows[0] - 1, first):
            rows.insert(0, rows[0] - 1)
        return rows

    def next_header(self, first: int) -> int:
        """The row at which another table's headings start."""
        suspects = self.suspects[np.searchsorted(self.suspects, first, "right") :]
        counted = self.kinds[first] == NUMBER
        for at in range(0, len(suspects), 512):
            rows = suspects[at : at + 512]
            for row in rows[self.heads(rows, first) | self.is_data[rows]]:
                if self.is_data[row]:
                    found = _is_corner(self.cells(row)[0]) and self.counts_time(row)
                else:
                    dated = (self.kinds[row, counted] == TIME).sum() > 1
                    indented = not self.kinds[row, 0] and self.filled[row] >= counted.sum()
                    found = dated or indented or self.has_heading_words(row)
                if found:
                    return int(row)
        return len(self.kinds)

    def without_footer(self, rows: np.ndarray, first: int) -> np.ndarray:
        """Without last lines such as "Released:, 3 March 2022", whose cells fit no column."""
        model = self.kinds[first]
        for row in rows[rows > first][:-200:-1]:
            counted = self.kinds[row, model == NUMBER]
            worded = (counted >= TIME).sum() >= (counted == NUMBER).sum()
            apart = not self.is_data[row - 1] and (worded or _FOOTER.match(self.text(row)))
            if TIME in self.kinds[row, model == TIME] or (self.is_data[row] and not apart):
                return np.asarray(rows[rows <= row])
        return rows[rows <= first] if (rows > first).sum() < 200 else rows

    def heads(self, rows: np.ndarray, first: int) -> np.ndarray:
        """Which rows have words where the first has numbers, and no date where it has one."""
        kinds, model = self.kinds[rows], self.kinds[first]
        worded = (kinds[:, model == NUMBER] >= TIME).any(axis=1)
        return np.asarray(worded & ~(kinds[:, model == TIME] == TIME).any(axis=1))

    def has_heading_words(self, row: int) -> bool:
        labels = [
            cell for cell in self.cells(row)[:20] if isinstance(cell, str) and words.plain(cell)
        ]
        said = map(measures.measure, labels)
        return any(map(_is_corner, labels)) or any(m.series and not m.rest for m in said)

    def is_upper(self, row: int, first: int) -> bool:
        """Whether a row just above the headings is a further level of them, and not a title."""
        filled = np.flatnonzero(self.kinds[row])
        left = np.flatnonzero(self.kinds[first])[0]
        if not len(filled) or filled[-1] <= left:
            return False
        unbroken = filled[0] <= left and len(filled) == filled[-1] - filled[0] + 1
        over_a_heading = self.kinds[row + 1, filled[0]] != EMPTY
        return not (unbroken and over_a_heading) or _is_corner(self.cells(row)[filled[0]])

    def counts_time(self, row: int) -> bool:
        """Whether a row's numbers are years, months, weeks or days in order, as headings are."""
        where, cells = np.flatnonzero(self.kinds[row] == NUMBER), self.cells(row)
        corner = _is_corner(cells[0])
        if TIME in self.kinds[row, : where[0]]:
            return False
        if self._has_own_headings(row, where) and not (corner and cells[0]):
            return False
        labels = [as_text(cells[at]) for at in where]
        if all(re.fullmatch(r"\d\d\.\d\d(\d\d)?|\d{4}\.\d\d", label) for label in labels):
            return corner and all(map(dates.stamp, labels))
        values = [numbers.value(cells[at], ".") for at in where]
        pairs = list(itertools.pairwise(values))
        if not all(value % 1 == 0 for value in values):
            return False
        if all(1900 <= value <= 2100 for value in values):
            return corner or max(values) - min(values) + 1 == len(set(values)) > 1
        if min(values) > _LAST_WEEK:  # A spreadsheet's days, or 202110.
            dated = all(dates.stamp(value, "date") for value in values)
            return corner and dated and len(pairs) > 1 and all(a < b for a, b in pairs)
        in_order = all(b in (a + 1, 1) for a, b in pairs) and 1 < max(values) <= _LAST_WEEK
        return in_order and where[0] > 0 and len(pairs) > (0 if corner and cells[0] else 1)

    def _has_own_headings(self, row: int, where: np.ndarray) -> bool:
        """Whether each of these cells has a heading of its own in the row above."""
        for before in range(row - 1, max(row - 4, -1), -1):
            if self.filled[before] > 1:
                worded = not self.is_data[before] and (self.kinds[before, where] >= TIME).all()
                apart = len(set(self.sheet.codes[before, where])) == len(where)
                return bool(worded and apart and self.filled[before] >= self.filled[row])
        return False

    def numbers_columns(self, row: int) -> bool:
        """Whether the row is the "A, 1, 2, 3" that official forms put under their headings."""
        labels = [as_text(cell) for cell in self.cells(row) if cell != ""]
        counted = list(itertools.dropwhile(lambda label: label in "AАБB", labels))
        in_order = counted == [str(n + 1) for n in range(len(counted))]
        below = self.kinds[row + 1 : row + 2, np.flatnonzero(self.kinds[row])[0]]
        unlike = TIME in below or (labels == counted and TEXT in below) or labels[0] == "А"
        return in_order and unlike
