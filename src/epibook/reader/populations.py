"""A place's people, where a table gives them beside its counts."""

import numpy as np

from epibook.reader import numbers, preparing
from epibook.reader.options import STRATA
from epibook.reader.pieces import Piece
from epibook.reader.sheets import as_text

HEADINGS = ("population", "pop", "inhabitants", "residents", "населення", "население")
FLUSIGHT_RATE = "weekly rate"
"""Per 100,000, so the count over it gives the people."""
LEAST = 1000
"""A smaller number is likelier to be in thousands, or to be written with a point."""


def of(piece: Piece) -> float | None:
    """Those of its latest row. A table by age or by sex has only each part's, and gives none."""
    block = piece.layout.block
    names = (FLUSIGHT_RATE,) if block.published == "FluSight" else HEADINGS
    columns = [at for at, heading in enumerate(preparing.headings(block)) if heading in names]
    rows = np.flatnonzero(piece.value > 0)
    if len(columns) != 1 or piece.layout.having(*STRATA) or not len(rows):
        return None
    latest = rows[piece.start[rows].argmax()]
    cells, index = block.distinct(columns[0])
    people = numbers.value(as_text(cells[index[piece.row[latest]]]), ".")
    if block.published == "FluSight" and people > 0:
        people = 1e5 * piece.value[latest] / people
    return float(people) if people >= max(LEAST, piece.value[latest]) else None
