"""Running totals: telling them from counts per period, and turning them into those."""

from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np

from epibook.errors import InputError
from epibook.reader import publishers, words
from epibook.reader.layout import Layout
from epibook.reader.melt import Piece
from epibook.reader.options import how
from epibook.reader.result import Series

_LONG = 28
"""Counts per period hardly ever go this many periods without a fall."""
_EITHER, _YES, _NO = (how("running_totals", *v) for v in (["true", "false"], ["true"], ["false"]))


def stated(piece: Piece) -> bool | None:
    """Whether the user or the heading says that these are running totals. Beds never are."""
    if piece.choice.series.endswith("beds"):
        return False
    given = piece.options.running_totals
    return piece.choice.running if given is None else given


def alike(pieces: list[Piece]) -> list[Piece]:
    """Of one series' pieces, those with counts, if others give the same days as running totals."""
    totals, counts = ([p for p in pieces if bool(stated(p)) == kind] for kind in (True, False))
    if not (totals and counts):
        return pieces
    days, covered = (np.concatenate([p.start for p in some]) for some in (totals, counts))
    if not np.isin(days, covered).all():
        first, second = (some[0].layout.block.sheet.where for some in (totals, counts))
        raise InputError(
            f"{first} has running totals, and {second} has counts per period of the same series. "
            "Save the first as counts, with `epibook read`."
        )
    return counts


def as_counts(merged: dict[Series, Piece], notes: list[str]) -> list[Series]:
    """The series, with running totals differenced. The places of one table are judged together."""
    together: dict[tuple[Layout, str], list[Series]] = defaultdict(list)
    for series, piece in merged.items():
        together[piece.layout, series.name].append(series)
    done: dict[Series, Series] = {}
    for (layout, _), parts in together.items():
        if _are_totals(parts, merged[parts[0]], notes):
            from_zero = layout.block.published == publishers.JHU
            done |= {series: _differenced(series, notes, from_zero=from_zero) for series in parts}
    return [done.get(series, series) for series in merged]


def _are_totals(parts: list[Series], piece: Piece, notes: list[str]) -> bool:
    """ "Total" may mean a sum over time, causes or places, so then the numbers decide.

    With no such word, numbers that keep rising are taken as they are if they are few, and are
    otherwise refused.
    """
    block, name = piece.layout.block, f"{parts[0].source}: the {parts[0].name}"
    if (known := stated(piece)) is not None:
        notes += [f"{name} are running totals, and are turned into counts per period."] * known
        return known
    titles = map(words.plain, (*block.context, Path(block.sheet.file).stem))
    all_causes = parts[0].name == "all_cause_deaths"
    called = (piece.choice.says_total and not all_causes) or any(map(words.RUNNING.search, titles))
    changes = np.concatenate([np.diff(part.value)[~_restarts(part)[1:]] for part in parts])
    rises, falls = changes[changes > 0], -changes[changes < 0]
    lost = falls.sum() / rises.sum() if len(rises) else np.inf
    seldom = len(falls) <= max(len(rises) / 3, 1)
    # A few numbers on a high level, which move by more than chance, may just as well be counts.
    level = sum(part.value[0] for part in parts)
    unclear = (
        len(changes) < 8
        and level > 10 * rises.sum()
        and np.abs(changes).sum() > len(changes) * np.sqrt(level)
    )
    if called and seldom and lost <= 0.25 and not unclear:
        notes.append(
            f"{name} are called totals and hardly fall, so they are read as running totals, and "
            f"turned into counts per period. If not, set {_NO}."
        )
        return True
    if called and seldom and lost <= 0.5:
        raise InputError(
            f"{name} are called totals, and could be running totals or "
            f"counts per period. Set {_EITHER}."
        )
    grown = sum(part.value.max() for part in parts) > 2 * level
    rising = grown and len(rises) >= 4 and len(falls) <= 0.05 * len(rises) and lost <= 0.1
    bounded = piece.layout.having("start") and piece.layout.having("end")
    long = max(len(part.value) for part in parts) > _LONG and len(np.unique(rises)) > 2
    if rising and long and not bounded:
        raise InputError(
            f"{name} keep rising, as running totals do, but their heading does not say so. Set "
            f"{_EITHER}."
        )
    if rising or called:
        seem = "keep rising, but" if rising else "are called totals but do not keep rising, so they"
        notes.append(f"{name} {seem} are read as counts per period. If not, set {_YES}.")
    return False


def _restarts(series: Series) -> np.ndarray:
    """The periods in which a total since the start of the year starts again."""
    years = ((series.start + series.end) // 2).astype("datetime64[D]").astype("datetime64[Y]")
    halved = series.value[1:] < series.value[:-1] / 2
    return np.append(False, (years[1:] != years[:-1]) & halved)


def _differenced(series: Series, notes: list[str], *, from_zero: bool) -> Series:
    """A rise over missing periods is shared among them, which keeps the total.

    Unless ``from_zero``, a first total that is far above the next rises is no period's count.
    """
    start, end, restarts = series.start, series.end, _restarts(series) & (not from_zero)
    value = np.where(restarts, series.value, np.diff(series.value, prepend=0))
    said = ["the running totals start again each year."] * bool(restarts.any())
    keep = from_zero or value[0] <= 2 * value[1:8].max(initial=0)
    if not keep:
        said.append("a first running total that holds earlier periods too is left out.")
    elif value[0] and not from_zero:
        said.append("a small first running total is counted in its own period.")
    if (start[1:] > end[:-1] + 1).any():
        start, end = every_period(start, end)
        owner = np.searchsorted(series.end, end)
        value = (value / np.bincount(owner))[owner]
        said.append("where a running total is missing, the next rise is shared evenly.")
    notes += [f"{series.source}: {note}" for note in said]
    first = int(not keep)
    return replace(series, start=start[first:], end=end[first:], value=value[first:].round(9))


def every_period(start: np.ndarray, end: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """These periods, and between them as many of the same length as fit."""
    starts, length = [start], int(np.median(end - start)) + 1
    for at in np.flatnonzero(start[1:] > end[:-1] + 1):
        days = np.arange(end[at] + 1, start[at + 1])
        months = days.astype("datetime64[D]").astype("datetime64[M]")
        starts.append(days[::length] if length < 28 else days[np.unique(months, True)[1]])
    joined = np.unique(np.concatenate(starts))
    return joined, np.append(joined[1:] - 1, end[-1])
