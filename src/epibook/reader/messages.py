"""The small parts of notes and errors."""

from collections.abc import Iterable, Sequence

import numpy as np

from epibook.errors import InputError

MAX_SHOWN = 10


class NoTableError(InputError):
    """Cells that are no table of counts by period. Beside a real table, they are passed over."""


def day(number: int) -> str:
    """Days since 1970 as an ISO date."""
    return str(np.datetime64(int(number), "D"))


def plural(count: int, noun: str) -> str:
    """ "1 row", "2 rows"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def quoted(cell: object) -> str:
    """A cell in quotes, cut short if it is long."""
    text = f"{cell:.12g}" if isinstance(cell, float) else str(cell)
    return f'"{text[:57]}..."' if len(text) > 60 else f'"{text}"'


def listed(names: Sequence[str], most: int = 8) -> str:
    """ "a, b and c", with a count in place of a long tail."""
    shown = [*names[:most], f"{len(names) - most:,} more"] if len(names) > most + 1 else list(names)
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def refuse(faults: Iterable[str], count: int) -> None:
    """Stop if there are faults, and name the first few of the ``count``."""
    lines = [fault for _, fault in zip(range(MAX_SHOWN), faults, strict=False)]
    if count > MAX_SHOWN:
        lines.append(f"...and {count - MAX_SHOWN:,} more.")
    if lines:
        raise InputError("\n".join(lines))
