"""A piece: one table's numbers for one place and series."""

from dataclasses import dataclass, replace

import numpy as np

from epibook.reader.layout import Layout
from epibook.reader.locations import Location
from epibook.reader.options import Options
from epibook.reader.selection import Choice
from epibook.reader.strata import Strata

_ARRAYS = ("start", "end", "value", "group", "row", "column", "published", "sites")


@dataclass(frozen=True, eq=False)
class Piece:
    """The numbers are NaN where unknown, and ``row`` and ``column`` are their cells'.

    ``group`` is each number's stratum among the ``strata``. ``published`` is its day of publication
    or its delay, and ``sites`` how many sites reported it, if the table says.
    """

    layout: Layout
    options: Options
    location: Location
    choice: Choice
    strata: Strata
    start: np.ndarray
    end: np.ndarray
    value: np.ndarray
    group: np.ndarray
    row: np.ndarray
    column: np.ndarray
    published: np.ndarray | None = None
    sites: np.ndarray | None = None

    def take(self, which: np.ndarray) -> "Piece":
        """Some of the numbers."""
        arrays = {name: getattr(self, name) for name in _ARRAYS}
        return replace(self, **{k: v[which] for k, v in arrays.items() if v is not None})
