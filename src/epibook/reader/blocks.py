"""A table on a sheet: its titles, its rows of headings, and its body."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from epibook.reader import dates, numbers
from epibook.reader.sheets import Cell, Sheet, as_text, letters

EMPTY, NUMBER, UNKNOWN, TIME, TEXT = range(5)


@dataclass(frozen=True, eq=False)
class Block:
    """One table. ``codes`` are its body, pointing into ``cells`` and ``kinds``.

    ``heads`` has a row of cells for each level of the header, from the top. ``rows`` and
    ``columns`` are the body's places on the sheet. ``titles`` start with the nearest.
    ``published`` names its publisher, and ``individuals`` marks a line list.
    """

    sheet: Sheet
    cells: list[Cell]
    kinds: np.ndarray
    codes: np.ndarray
    rows: np.ndarray
    columns: np.ndarray
    heads: list[list[Cell]]
    titles: tuple[str, ...]
    published: str = ""
    individuals: bool = False

    @property
    def context(self) -> tuple[str, ...]:
        """The titles and the sheet's name, from the one that says most about this table."""
        return (*self.titles[:1], self.sheet.name, *self.titles[1:])

    def heading(self, column: int) -> str:
        """All the levels of a column's heading, as one text."""
        return " ".join(dict.fromkeys(filter(None, (as_text(h[column]) for h in self.heads))))

    def lowest(self, column: int) -> str:
        """The level of a column's heading that is nearest to its cells."""
        return next(filter(None, (as_text(h[column]) for h in reversed(self.heads))), "")

    def name(self, column: int) -> str:
        """What to call a column in a message."""
        return self.heading(column) or f"column {letters(self.columns[column])}"

    def at(self, row: int, column: int) -> str:
        """A cell's address."""
        return self.sheet.at(self.rows[row], self.columns[column])

    def distinct(self, column: int) -> tuple[list[Cell], np.ndarray]:
        """A column's distinct cells in order of appearance, and each row's place among them."""
        return distinct(self.cells, self.codes[:, column])

    def only(self, rows: np.ndarray | slice, columns: np.ndarray | slice = slice(None)) -> "Block":
        """A part of the table."""
        kept = np.arange(len(self.columns))[columns]
        return replace(
            self,
            codes=self.codes[rows][:, columns],
            rows=self.rows[rows],
            columns=self.columns[columns],
            heads=[[head[at] for at in kept] for head in self.heads],
        )

    def with_column(
        self, heading: str, cells: list[str], index: np.ndarray, source: int
    ) -> "Block":
        """With a further column that holds ``cells[index]``, made from the one at ``source``."""
        known = {"": 0}
        for cell in cells:
            known.setdefault(cell, len(self.cells) + len(known) - 1)
        new, codes = list(known)[1:], np.array([known[cell] for cell in cells], np.int32)
        heads = self.heads or [[""] * len(self.columns)]
        return replace(
            self,
            cells=[*self.cells, *new],
            kinds=np.append(self.kinds, np.fromiter(map(kind_of, new), np.int8)),
            codes=np.column_stack([self.codes, codes[index]]),
            columns=np.append(self.columns, self.columns[source]),
            heads=[[*head, heading if head is heads[-1] else ""] for head in heads],
        )


def distinct(cells: list[Cell], codes: np.ndarray) -> tuple[list[Cell], np.ndarray]:
    """The cells that these codes stand for, once each, and each code's place among them."""
    index, used = pd.factorize(codes.ravel())
    return [cells[code] for code in used.tolist()], index.reshape(codes.shape)


def combinations(indexes: list[np.ndarray], size: int) -> tuple[np.ndarray, np.ndarray]:
    """The first row of each distinct combination of these columns, and each row's combination."""
    combined = np.zeros(size, np.int64)
    for index in indexes:
        combined = pd.factorize(combined * (int(index.max()) + 1) + index)[0]
    return np.unique(combined, return_index=True)[1], combined


def filled_down(values: np.ndarray, blank: np.ndarray) -> np.ndarray:
    """With each blank taking the value above it, as under a merged cell."""
    return np.asarray(values[np.maximum.accumulate(np.where(blank, 0, np.arange(len(values))))])


def kind_of(cell: Cell) -> int:
    """EMPTY, NUMBER, UNKNOWN, TIME or TEXT. A bare year is a NUMBER."""
    if isinstance(cell, float) or cell.replace(".", "", 1).isdecimal():
        return NUMBER
    if not cell:
        return EMPTY
    if numbers.is_number(cell.removesuffix("%").rstrip()):
        return NUMBER
    if numbers.is_unknown(cell):
        return UNKNOWN
    return TIME if dates.stamp(cell) else TEXT
