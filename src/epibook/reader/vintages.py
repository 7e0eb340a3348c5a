"""When each number was published: by a column, by the headings of a triangle, or by a file's name.

A table gives either snapshots, each the count as it then stood, or additions, which are summed.
"""

import contextlib
import datetime as dt
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from epibook.errors import InputError
from epibook.reader import dates, locations, numbers, words
from epibook.reader.axes import Axis
from epibook.reader.layout import Layout
from epibook.reader.messages import listed, quoted
from epibook.reader.options import Options, how
from epibook.reader.pieces import Piece
from epibook.reader.sheets import Cell, as_text
from epibook.series.counts import is_rate

Texts = list[tuple[str, ...]]
_DATE = re.compile(r"(?<!\d)(20\d\d)[-_.]?(\d\d)[-_.]?(\d\d)(?!\d)")


@dataclass(frozen=True, eq=False)
class Published:
    """The day or the delay of each row, or ``across``, of each column of numbers.

    ``delay_unit`` is in days, 0 for the series' own period, and None if these are days.
    """

    when: np.ndarray
    delay_unit: int | None
    across: bool

    def at(self, row: np.ndarray, column: np.ndarray) -> np.ndarray:
        """That of each of these cells."""
        return np.asarray(self.when[column if self.across else row])


def of_table(
    layout: Layout, rows: Axis, texts: Texts, options: Options, notes: list[str]
) -> tuple[Published | None, Texts]:
    """The table's vintages, if it has any, and the headings without them."""
    if layout.having("as_of"):
        return _down(layout, options, notes), texts
    timed = rows.grain > dates.YEAR and any(map(dates.has_year, rows.stamps))
    if timed and (found := _across(layout, texts, options, notes)):
        notes.append("It is read as a reporting triangle, with a column for each release.")
        others = [
            quoted(t[-1]) for t, n in zip(texts, found.when, strict=True) if t and np.isnan(n)
        ]
        notes += [f"Left out (no delay in the heading): {listed(others)}."] * bool(others)
        return found, [(*levels[:-1], "value") for levels in texts]
    return None, texts


def _down(layout: Layout, options: Options, notes: list[str]) -> Published:
    block, at = layout.block, layout.having("as_of")[0]
    (cells, index), heading = locations.labels_down(block, at), block.heading(at)
    delays = np.array([numbers.value(cell, ".") for cell in cells])
    notes.append(f"{quoted(heading)} says when each number became known. The newest are used.")
    if np.nanmax(np.abs(delays), initial=0) < 1000 and not np.isnan(delays).all():
        return Published(delays[index], _unit(heading), across=False)
    reader = dates.Labels(block.sheet.where, "date", heading, options, notes)
    return Published(_days(cells, reader)[index], None, across=False)


def _days(cells: Sequence[Cell], reader: dates.Labels) -> np.ndarray:
    """Days since 1970, or NaN. A fraction keeps the releases of one day in order."""
    days = np.full(len(cells), np.nan)
    for at, found in enumerate(reader.read(cells)):
        with contextlib.suppress(ValueError, KeyError):
            days[at] = max(dates.period(found or {}, reader.options.week_system or "iso"))
    rank = np.argsort(np.argsort([as_text(cell) for cell in cells]))
    return np.asarray(days + rank / (len(cells) + 1))


def _unit(heading: str) -> int:
    """The days in a unit of delay, or 0 if it is the series' own period."""
    key = re.sub(r"\d+", " ", words.plain(heading))
    return (
        7 if re.search(r"\b(w|wk|weeks?)\b", key) else int(bool(re.search(r"\b(d|days?)\b", key)))
    )


def _across(layout: Layout, texts: Texts, options: Options, notes: list[str]) -> Published | None:
    """Each column's delay or its day of publication, if the headings give one."""
    block = layout.block
    lowest = [levels[-1] if levels else "" for levels in texts]
    found = [words.DELAY_HEADING.fullmatch(text) for text in lowest]
    matches = [match for match in found if match]
    if len(matches) >= 3:
        said = words.DELAY.search(
            words.plain(" ".join([*block.context, Path(block.sheet.file).stem, *lowest]))
        )
        first, last = (pick(int(match["n"]) for match in matches) for pick in (min, max))
        if first <= 1 and (said or (first <= 0 and (matches[0]["lead"] or matches[0]["unit"]))):
            delays = [
                np.nan if not m else last + 1 if m["open"] == ">" else int(m["n"]) for m in found
            ]
            return Published(np.array(delays, float), _unit(matches[0][0]), across=True)
    bare = [words.PUBLISHED.sub("", text.lower().replace("_", " ")).strip() for text in lowest]
    if len(bare) > 1 and all({"d", "w", "a"} & set(dates.stamp(text) or ()) for text in bare):
        reader = dates.Labels(block.sheet.where, "date", "", options, notes)
        return Published(_days(bare, reader), None, across=True)
    return None


def of_files(paths: Sequence[Path]) -> dict[str, int]:
    """The day in the name of each file that is named like another, but for that day."""
    alike: dict[str, dict[str, int]] = {}
    for path in paths:
        if found := _DATE.search(path.name):
            with contextlib.suppress(ValueError):
                day = (dt.date(*map(int, found.groups())) - dt.date(1970, 1, 1)).days
                alike.setdefault(_DATE.sub("", path.name), {})[path.name] = day
    return {name: day for some in alike.values() if len(some) > 1 for name, day in some.items()}


def dated(piece: Piece) -> tuple[Piece, np.ndarray]:
    """Each number's day of publication. One that has none counts as the newest.

    Zeros that fill the future half of a triangle are dropped.
    """
    day, unit = np.asarray(piece.published), piece.strata.delay_unit
    if unit is not None:
        day = piece.end + day * (unit or piece.end - piece.start + 1)
    newest = np.nanmax(day[np.abs(piece.value) > 0], initial=piece.end.max())
    day = np.where(np.isnan(day), newest, day)
    kept = (day <= newest) | (unit is None)
    return piece.take(kept), day[kept]


def are_additions(piece: Piece, cell: np.ndarray, day: np.ndarray) -> bool:
    """Whether later numbers add to the earlier ones, which they do if they fall away.

    ``cell`` is each number's period and stratum.
    """
    if piece.options.duplicates:
        return piece.options.duplicates == "sum"
    order = np.lexsort((day, cell))
    order = order[~np.isnan(piece.value[order])]
    value, again = piece.value[order], np.diff(cell[order]) == 0
    repeated = pd.Series(value).groupby(cell[order]).agg(["max", "size"])
    size = repeated["max"][repeated["size"] > 1].sum()
    lost = -np.diff(value)[again].clip(max=0).sum()
    heading = " ".join(map(piece.layout.block.heading, piece.layout.having("as_of")))
    if (
        lost <= 0.15 * size
        or is_rate(piece.choice.series)
        or words.AS_OF.search(words.plain(heading))
    ):
        return False
    if lost < 0.4 * size:
        raise InputError(
            f"{piece.layout.block.sheet.where}: each release's number could be the count as it "
            f"then stood, or what was added to it. Set {how('duplicates', 'last', 'sum')}."
        )
    return True


def as_it_stood(grid: np.ndarray, period: np.ndarray, *, additions: bool) -> np.ndarray:
    """Each stratum as it stood at each row's vintage. The rows are by period, then by vintage."""
    if not additions:
        stood = pd.DataFrame(np.where(np.isinf(grid), np.nan, grid)).groupby(period).ffill()
        return np.where(stood.isna(), grid, stood)
    sums = pd.DataFrame(np.where(np.isfinite(grid), grid, 0)).groupby(period).cumsum().to_numpy()
    begun = pd.Series(np.isfinite(grid).any(axis=1)).groupby(period).cummax().to_numpy()
    return np.where(np.isfinite(grid).any(axis=0) & begun[:, None], sums, np.nan)
