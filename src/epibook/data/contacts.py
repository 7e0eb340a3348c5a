"""Daily contacts between age groups, from the synthetic matrices of Prem and others."""

from pathlib import Path

import numpy as np

from epibook.data import downloads
from epibook.series import places

_STAND_INS = {"AUS": "NZL", "LIE": "CHE"}


def load(code: str) -> tuple[np.ndarray, str | None]:
    """Contacts a day that someone in each five-year band (rows, to 75 and over) has with each
    band, and a note if other countries stand in.
    """
    matrices = _read("contacts")
    if code in matrices:
        return matrices[code].copy(), None
    place, other = places.match(code), _STAND_INS.get(code)
    matrix = matrices[other].copy() if other else np.mean(list(matrices.values()), axis=0)
    whose = places.find(other).in_sentence if other else "an average country"
    where = place.in_sentence if place else "this place"
    return matrix, f"There are no contacts by age for {where}, so those of {whose} stand in."


@downloads.parser
def _read(path: Path) -> dict[str, np.ndarray]:
    import rdata  # Slow to import.

    return {str(k): np.asarray(v, float) for k, v in rdata.read_rda(path)["contact_all"].items()}
