"""A place's series from its regions', with care for the periods that some of them lack."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from epibook.errors import UnsupportedError
from epibook.reader import totals
from epibook.reader.history import History
from epibook.reader.messages import day, listed, plural
from epibook.reader.options import how
from epibook.reader.result import Series
from epibook.series import boundaries

MAX_LACKING = 0.25
"""A region that lacks more than this share of the periods would leave too little of a sum."""
MAX_LATE = 8
"""A region that lacks more of the latest periods than this has stopped reporting."""


def side_by_side(parts: Sequence[Series]) -> pd.DataFrame:
    """A column for each series, and a row for each start and end that any of them has."""
    spans = np.concatenate([part.start * 4096 + (part.end - part.start) for part in parts])
    keys, rows = np.unique(spans, return_inverse=True)
    grid = np.full((len(keys), len(parts)), np.nan)
    columns = np.repeat(np.arange(len(parts)), [len(part.value) for part in parts])
    grid[rows, columns] = np.concatenate([part.value for part in parts])
    index = pd.MultiIndex.from_arrays([keys // 4096, keys // 4096 + keys % 4096])
    return pd.DataFrame(grid, index, [part.place for part in parts])


def bounds(grid: pd.DataFrame | pd.Series) -> tuple[np.ndarray, np.ndarray]:
    """The first and last days of the rows that `side_by_side` has indexed."""
    return grid.index.get_level_values(0).to_numpy(), grid.index.get_level_values(1).to_numpy()


def add_up(place: str, parts: Sequence[Series], total: Series | None) -> tuple[Series, list[str]]:
    """The sum of the regions, or the file's own total where that holds more than they do."""
    if total is not None and not parts:
        return total, []
    grid = side_by_side(parts)
    if total is not None:
        stated = side_by_side([total]).iloc[:, 0]
        known = grid.reindex(stated.index)
        same = np.isclose(stated, known.sum(axis=1), rtol=1e-9, atol=0.5)
        if not same.all():
            short = same & known.isna().any(axis=1).to_numpy() & (same.mean() > 0.5)
            notes = ["The file's own total is used, and not the sum of its regions."]
            if short.any():
                notes.append(_lacking(known[short]))
            further = grid.dropna().sum(axis=1)
            start, end = bounds(further)
            further = further[(end < total.start[0]) | (start > total.end[-1])]
            if len(further):
                notes.append("Before and after that total, the regions are added up.")
            return with_values(
                total, place, pd.concat([stated[~short], further]).sort_index()
            ), notes
    if totals.versions(grid.to_numpy()):
        raise UnsupportedError(
            f"{listed(list(grid.columns))} have the same numbers in most periods, so they may be "
            f"versions of one count, and are not added up. Name one with {how('place', 'NAME')}."
        )
    grid, guessed = _with_suppressed(grid, parts)
    start, end = bounds(grid)
    if (start[1:] <= end[:-1]).any():
        raise UnsupportedError(
            "The regions do not all have the same periods, so they cannot be added up. Name one "
            f"of them with {how('place', 'NAME')}, or add their total to the file."
        )
    grid, notes = _steady(boundaries.filled(grid))
    notes += guessed
    whole = grid.notna().all(axis=1)
    if not whole.any():
        raise UnsupportedError(
            "No period has a number for every region, so they cannot be added up. Name one with "
            f"{how('place', 'NAME')}. If no number means none, set {how('blanks', 'zero')}."
        )
    names = listed(list(grid.columns))
    notes.insert(
        0, f"The whole is the sum of {names}." if len(parts) > 1 else f"The only place is {names}."
    )
    if not whole.all():
        notes.append(_lacking(grid[~whole]))
    source = ", ".join(dict.fromkeys(part.source for part in parts))
    added = [part for part in parts if part.place in grid.columns]
    return replace(summed(place, added, grid[whole].sum(axis=1)), source=source), notes


def _with_suppressed(grid: pd.DataFrame, parts: Sequence[Series]) -> tuple[pd.DataFrame, list[str]]:
    """With the middle of its range for each "<5", in periods where that is little of the sum."""
    hidden = [replace(part.suppressed, place=part.place) for part in parts if part.suppressed]
    if not hidden:
        return grid, []
    middles = side_by_side(hidden).reindex(grid.index)
    middles = middles[middles.sum(axis=1).between(0.1, grid.sum(axis=1) / 4)]
    note = (
        f"In {plural(len(middles), 'period')}, the whole counts the middle of the range in which "
        f"a small count of {listed(list(middles.columns))} is hidden. It is off by at most "
        f"{middles.sum(axis=1).max():g}."
    )
    return grid.fillna(middles), [note] * (len(middles) > 0)


def _steady(grid: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """Without the regions that lack much, unless they are most of the whole."""
    lacks = grid.isna()
    patchy = (lacks.mean() > MAX_LACKING) | lacks.iloc[-MAX_LATE - 1 :].all()
    size = grid.mean().abs()
    if len(grid) <= 2 * MAX_LATE or not patchy.any() or size[patchy].sum() >= size.sum() / 2:
        return grid, []
    note = (
        "Left out of the sum, so that it covers one territory throughout: "
        f"{listed(list(grid.columns[patchy]))}, with no numbers for many periods or for the latest."
    )
    return grid.loc[:, ~patchy].dropna(how="all"), [note]


def _lacking(rows: pd.DataFrame) -> str:
    return (
        f"The whole is unknown in {plural(len(rows), 'period')}, the first from "
        f"{day(rows.index[0][0])}, for want of {listed(list(rows.columns[rows.isna().any()]))}."
    )


def with_values(model: Series, place: str, values: pd.Series) -> Series:
    """A series like the model, of a column that `side_by_side` has indexed."""
    start, end = bounds(values)
    return replace(model, place=place, start=start, end=end, value=values.to_numpy(), total=False)


def summed(place: str, parts: Sequence[Series], values: pd.Series) -> Series:
    """The sum of these regions, with those of their ages, their vintages and their sites."""

    def across(some: Sequence[Series | None]) -> Series | None:
        found = [one for one in some if one]
        sums = side_by_side(found).dropna().sum(axis=1) if len(found) == len(some) else []
        return summed(place, found, sums) if len(sums) else None

    sites = across([part.reporting for part in parts])
    ages = {age: across([part.ages.get(age) for part in parts]) for age in parts[0].ages}
    return replace(
        with_values(parts[0].alone(), place, values),
        ages={age: series for age, series in ages.items() if series},
        history=History.joined([part.history for part in parts]),
        population=None,
        reporting=replace(sites, value=sites.value / len(parts)) if sites and sites.unit else sites,
        provisional=max(part.provisional for part in parts),
    )
