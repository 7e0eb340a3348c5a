"""A first look at the numbers under each label, before any is chosen."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from epibook.errors import InputError
from epibook.reader import blocks, locations, numbers
from epibook.reader.axes import Axis
from epibook.reader.layout import Layout
from epibook.reader.meanings import Label
from epibook.reader.options import STRATA, Options

_MAX_CELLS = 50_000
_MAX_PERIODS = 3000


@dataclass(frozen=True, eq=False)
class Sample:
    """``label_of`` has each cell's place among the ``labels``, or one row that serves for all."""

    layout: Layout
    options: Options
    labels: list[Label]
    label_of: np.ndarray
    rows: Axis
    columns: Axis

    @cached_property
    def fractional(self) -> dict[Label, float]:
        """The labels most of whose numbers are not whole, with their mean."""
        every = slice(None, None, (self._cells.size // _MAX_CELLS + 1) | 1)
        label = self._cells[every].ravel()
        values = self._parsed(self.layout.block.codes[every][:, self.layout.values]).ravel()
        used = (label >= 0) & (np.abs(values) > 0)
        size, broken, sums = (
            np.bincount(label[used], weights, len(self.labels))
            for weights in (None, values[used] % 1 != 0, values[used])
        )
        return {self.labels[n]: sums[n] / size[n] for n in np.flatnonzero(broken > size / 2)}

    def of(self, labels: Sequence[Label]) -> np.ndarray:
        """A column for each label, and a row for each period of the first places, in file order."""
        position = np.full(len(self.labels) + 1, -1)
        position[list(map(self.labels.index, labels))] = np.arange(len(labels))
        row, column = np.nonzero(position[self._cells] >= 0)
        key = self._strata[row] * len(self.rows.stamps) + self.rows.index[row]
        keys, at = np.unique(
            key * len(self.columns.index) + self.columns.index[column], False, True
        )
        row, column, at = (each[at < _MAX_PERIODS] for each in (row, column, at))
        grid = np.full((min(len(keys), _MAX_PERIODS), len(labels)), np.nan)
        codes = self.layout.block.codes[row, np.array(self.layout.values)[column]]
        grid[at, position[self._cells[row, column]]] = self._parsed(codes)
        return grid

    def adds_up(self, total: Label, parts: Sequence[Label]) -> bool:
        """Whether the numbers under one label are about the sum of those under others."""
        grid = self.of([total, *parts])
        stated, added = grid[grid[:, 0] > 0, 0], np.nansum(grid[grid[:, 0] > 0, 1:], axis=1)
        return bool(np.isclose(added, stated, rtol=0.05).sum() > 0.7 * len(stated))

    @cached_property
    def _cells(self) -> np.ndarray:
        return np.broadcast_to(self.label_of, (len(self.layout.block.rows), self.label_of.shape[1]))

    @cached_property
    def _strata(self) -> np.ndarray:
        block, columns = self.layout.block, self.layout.having("place", "as_of", *STRATA)
        levels = [locations.labels_down(block, at)[1] for at in columns]
        return blocks.combinations(levels, len(block.rows))[1]

    def _parsed(self, codes: np.ndarray) -> np.ndarray:
        block = self.layout.block
        found, index = blocks.distinct(block.cells, codes)
        with contextlib.suppress(InputError):  # It is raised again if these cells are needed.
            uses, mark = np.bincount(index.ravel()), block.sheet.separator
            return np.asarray(
                numbers.parse(found, uses, mark, self.options, scaled=False).values[index]
            )
        return np.full(codes.shape, np.nan)
