"""Running totals and rolling sums: telling them from counts, and turning totals into those."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from epibook.errors import InputError
from epibook.reader import dates, numbers, publishers, words
from epibook.reader.history import History
from epibook.reader.layout import Layout, given_roles
from epibook.reader.messages import day, listed, quoted
from epibook.reader.options import as_column, how
from epibook.reader.pieces import Piece
from epibook.reader.result import Series
from epibook.reader.sheets import as_text
from epibook.series.counts import is_rate

_LONG = 28
"""Counts per period hardly ever go this many periods without a fall."""
_EITHER, _YES, _NO = (how("running_totals", *v) for v in (["true", "false"], ["true"], ["false"]))


def stated(piece: Piece) -> bool | None:
    """Whether the user or the heading calls these running totals. Beds and rates never are."""
    given = piece.options.running_totals
    if piece.choice.series.endswith("beds") or is_rate(piece.choice.series):
        return False
    if isinstance(given, tuple):
        return any(_is_named(piece, name) for name in given) or bool(piece.choice.running)
    return piece.choice.running if given is None else given


def _labels(piece: Piece) -> list[str]:
    """The words over a piece's numbers: its row's, where rows name the series, and its column's."""
    block = piece.layout.block
    codes = block.codes[piece.row[0], piece.layout.having("series")]
    return [*(as_text(block.cells[code]) for code in codes), block.lowest(piece.column[0])]


def _is_named(piece: Piece, name: str) -> bool:
    names = {*map(words.plain, _labels(piece)), words.plain(piece.choice.series)}
    return words.plain(name) in names or piece.column[0] in given_roles(
        piece.layout.block, {name: ""}
    )


def could_be(piece: Piece, values: np.ndarray) -> bool:
    """Whether `as_counts` will take these numbers, in order, for running totals or ask."""
    shape = _Shape.of([values])
    return stated(piece) is None and (
        shape.keeps_rising(0.25) or (piece.choice.says_total and shape.seldom_falls)
    )


def window(days: np.ndarray, values: np.ndarray) -> int:
    """7 or 14 if daily numbers behave as sums over so many days, and otherwise 0.

    Such a sum changes by the newest day's count less that of the day that leaves the window. So its
    changes are correlated by -1/2 at that lag, and are too small for counts of that size.
    """
    if len(days) < 21 or days[-1] - days[0] >= 1.05 * len(days) or np.median(values) < 10:
        return 0
    # For Poisson counts these have variance 1. For sums of seven they have 2/21.
    bends = np.diff(values, 2) / np.sqrt(6 * np.maximum(values[1:-1], 1))
    smooth = 0.02 < np.mean(bends**2) < 0.25 and np.mean(np.diff(values, 2) ** 2) > 2
    bends = np.clip(bends, *np.quantile(bends, [0.05, 0.95]))
    bends -= bends.mean()
    # A curve that was worked out, and not counted, bends the same way from day to day.
    lagged = {lag: bends[lag:] @ bends[:-lag] / (bends @ bends or 1) for lag in (1, 7, 14)}
    limit = -0.15 if smooth else -max(0.3, 5.5 / np.sqrt(len(bends)))
    lag = min((7, 14), key=lagged.__getitem__)
    return lag * bool(lagged[lag] < limit and lagged[1] < 0 and np.mean(bends**2) > 0.005)


@dataclass(frozen=True)
class _Shape:
    """How some series move. ``lost`` is their falls over their rises, apart from lone slips.

    ``too_smooth`` is set if they scatter as sums of counts do, and far less than counts would.
    """

    rises: int
    falls: int
    lost: float
    grown: bool
    too_smooth: bool

    @classmethod
    def of(cls, series: list[np.ndarray]) -> "_Shape":
        series = [values[~_no_report(values)] for values in series if len(values)] or [np.zeros(1)]
        changes = np.concatenate([np.diff(values) for values in series])
        steady = np.concatenate([np.diff(_without_slips(values)) for values in series])
        gained, jerks = steady[steady > 0].sum(), np.concatenate([np.diff(v, 3) for v in series])
        # Third differences of Poisson counts have 20 times their mean for variance, and those of
        # their running total 6 times. The median of a square is 0.45 of its mean.
        scatter = min(np.mean(jerks**2), np.median(jerks**2) / 0.3) if len(jerks) >= 6 else 0
        level = np.concatenate(series).mean()
        return cls(
            int((changes > 0).sum()),
            int((changes < 0).sum()),
            -steady[steady < 0].sum() / gained if gained else np.inf,
            sum(v.max() for v in series) > 2 * sum(v[0] for v in series),
            bool(3 + gained / max(len(steady), 1) < scatter < 3 * level),
        )

    @property
    def seldom_falls(self) -> bool:
        return self.falls <= max(self.rises / 3, 1) and self.lost <= 0.5

    def keeps_rising(self, falls: float) -> bool:
        """Whether it grows, with at most this share of falls, and small ones."""
        few = self.rises >= 4 and self.falls <= falls * self.rises and self.lost <= 0.1
        return few and (self.grown or self.too_smooth)


def _without_slips(values: np.ndarray) -> np.ndarray:
    """Of a long series that seldom falls, each number as the median of it and its neighbours."""
    if len(values) < 10 or (np.diff(values) < 0).mean() > 0.15:
        return values
    padded = np.pad(values, 1, "edge")
    return np.asarray(np.median([padded[:-2], values, padded[2:]], axis=0))


def _no_report(values: np.ndarray) -> np.ndarray:
    """The zeros after which a running total goes on where it was, or ends."""
    positive = np.flatnonzero(values > 0)
    around = np.concatenate([[0], values[positive], [np.inf]])
    at = np.searchsorted(positive, np.arange(len(values)))
    before, after = around[at], around[at + 1]
    return np.asarray((values == 0) & (before >= 3) & (after >= before / 2))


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
    together: dict[tuple[Layout, str, str | None], list[Series]] = defaultdict(list)
    for series, piece in merged.items():
        together[piece.layout, series.name, series.pathogen].append(series)
    _refuse_unknown_names(list(merged.values()))
    verdicts = {key: _are_totals(parts, merged[parts[0]], notes) for key, parts in together.items()}
    for (layout, *_), verdict in verdicts.items():
        if verdict is None:
            beside = {key: v for key, v in verdicts.items() if key[0] is layout}
            _ask([merged[s] for key, v in beside.items() if v is not False for s in together[key]])
    done = {series: _with_suppressed(series, piece) for series, piece in merged.items()}
    for key in filter(verdicts.get, together):
        from_zero = key[0].block.published == publishers.JHU
        done |= {one: _all_differenced(one, notes, from_zero=from_zero) for one in together[key]}
    return list(done.values())


def _all_differenced(series: Series, notes: list[str], *, from_zero: bool) -> Series:
    """The series with each of its ages, sexes and vintages."""
    quiet = partial(_all_differenced, notes=[], from_zero=from_zero)
    history = series.history
    if history:
        stood = {
            day: one for day in history.releases.tolist() if len((one := series.on(day)).value)
        }
        some = list(map(quiet, stood.values()))
        start, value = (
            np.concatenate([s.start for s in some]),
            np.concatenate([s.value for s in some]),
        )
        day = np.repeat(list(stood), [len(one.value) for one in some])
        history = History.of_snapshots(start, day, value) if len(day) else None
    return replace(
        _differenced(series, notes, from_zero=from_zero),
        ages={age: quiet(part) for age, part in series.ages.items()},
        sexes={sex: quiet(part) for sex, part in series.sexes.items()},
        history=history,
    )


def _refuse_unknown_names(pieces: list[Piece]) -> None:
    given = pieces[0].options.running_totals if pieces else None
    blocks = {piece.layout.block for piece in pieces}
    for name in given if isinstance(given, tuple) else ():
        unused = any(name in block.cells or given_roles(block, {name: ""}) for block in blocks)
        if not (unused or any(_is_named(piece, name) for piece in pieces)):
            choices = listed(list(dict.fromkeys(quoted(_labels(p)[0]) for p in pieces)))
            raise InputError(f"`running_totals` names {quoted(name)}. Choose from: {choices}.")


def _ask(pieces: list[Piece]) -> None:
    names = list(dict.fromkeys(_labels(piece)[0] for piece in pieces))
    alone = how("running_totals", f"[{', '.join(map(quoted, names))}]")
    raise InputError(
        f"{pieces[0].layout.block.sheet.where}: the {pieces[0].choice.series} could be running "
        "totals or counts per period, since their heading and their rises and falls do not agree "
        f"on one. Set {_EITHER}."
        + (len(names) < 6 and not dates.stamp(names[0]))
        * f" For these columns alone, set {alone}."
    )


def _are_totals(parts: list[Series], piece: Piece, notes: list[str]) -> bool | None:
    """Whether the words and the numbers show running totals, or None if the user must say.

    "Total" may mean a sum over time, causes or places, so then the numbers decide.
    """
    block, name = piece.layout.block, f"{parts[0].source}: the {parts[0].name}"
    known, given = stated(piece), piece.options.running_totals
    _refuse_census(parts, piece)
    if known is False:
        return False
    shape = _Shape.of([v for p in parts for v in np.split(p.value, np.flatnonzero(_restarts(p)))])
    wavers = shape.falls >= 3 and shape.falls > shape.rises / 3
    if given is True and not (piece.choice.running or block.published):
        is_new = piece.choice.running is False and len(piece.layout.values) > 1
        if is_new or (wavers and shape.lost > 0.1):
            notes.append(f"{name} are plainly new counts, and are left as they are.")
            return False
    if known:
        if given is None and wavers and shape.falls >= 5 and shape.lost > 0.7:
            return None
        notes.append(f"{name} are running totals, and are turned into counts per period.")
        return True
    titles = map(words.plain, (*block.context, Path(block.sheet.file).stem))
    all_causes = parts[0].name == "all_cause_deaths"
    called = (piece.choice.says_total and not all_causes) or any(map(words.RUNNING.search, titles))
    longest = max(parts, key=lambda part: len(part.value))
    long = len(longest.value) > _LONG and len(np.unique(np.diff(longest.value).clip(0))) > 3
    gaps = longest.start[1:] - longest.end[:-1]
    if called and shape.seldom_falls and (shape.lost > 0.25 or _few_and_high(parts)):
        return None
    # Counts per period come for every period, but a total is given whenever it is known.
    uneven = long and (gaps > 1).sum() > 0.3 * len(gaps) and shape.keeps_rising(0.2)
    if (called and shape.seldom_falls) or uneven:
        why = "come at uneven dates" if uneven else "are called totals"
        notes.append(
            f"{name} {why} and hardly fall, so they are read as running totals, and turned into "
            f"counts per period. If not, set {_NO}."
        )
        return True
    bounded = piece.layout.having("start") and piece.layout.having("end")
    doubt = shape.too_smooth or (gaps > 1).sum() > 0.3 * len(gaps)
    if shape.keeps_rising(0.25 if doubt else 0.05) and (doubt or (long and not bounded)):
        return None
    if (rising := shape.keeps_rising(0.05)) or called:
        seem = "keep rising, but" if rising else "are called totals but do not keep rising, so they"
        notes.append(f"{name} {seem} are read as counts per period. If not, set {_YES}.")
    return False


def _refuse_census(parts: list[Series], piece: Piece) -> None:
    """The "hospitalized" may be those in hospital, whose number moves too little to be events."""
    label, values = _labels(piece)[0], max(parts, key=lambda part: part.value.sum()).value
    vague = re.fullmatch(r"(total |covid(?: 19)? )?hospitali[sz]ed( patients)?", words.plain(label))
    if vague and not piece.layout.given & {piece.column[0]} and len(values) >= 14:
        falls = (np.diff(values) < 0).mean() > 0.1
        if falls and values.mean() > 20 and np.diff(values, 2).var() < 0.3 * 6 * values.mean():
            remedy = as_column(label, "hospital_beds", "admissions")
            raise InputError(
                f"{piece.layout.block.sheet.where}: {quoted(label)} changes so smoothly that it "
                f"may be the patients in hospital. Set {remedy}."
            )


def _few_and_high(parts: list[Series]) -> bool:
    """A few numbers on a high level, which move by more than chance, may just as well be counts."""
    changes = np.abs(np.concatenate([np.diff(part.value) for part in parts]))
    level = sum(abs(part.value[0]) for part in parts)
    return bool(len(changes) < 8 and len(changes) * np.sqrt(level) < changes.sum() < level / 10)


def _with_suppressed(series: Series, piece: Piece) -> Series:
    """With the middle of the range of each period whose one cell is like "<5"."""
    block, unknown = piece.layout.block, np.flatnonzero(np.isnan(piece.value))
    if not len(unknown) or len(np.unique(piece.start)) < len(piece.start):
        return series
    codes, index = np.unique(
        block.codes[piece.row[unknown], piece.column[unknown]], return_inverse=True
    )
    middles = np.array([numbers.midpoint(block.cells[code]) for code in codes])[index]
    if not (hidden := (middles > 0) & ~np.isin(piece.start[unknown], series.start)).any():
        return series
    start, end = piece.start[unknown][hidden], piece.end[unknown][hidden]
    return replace(series, suppressed=replace(series, start=start, end=end, value=middles[hidden]))


def _restarts(series: Series) -> np.ndarray:
    """The periods in which a total since the start of a year, a season or a month starts again."""
    months = ((series.start + series.end) // 2).astype("datetime64[D]").astype("datetime64[M]")
    years, value = months.astype("datetime64[Y]"), series.value
    share = np.where(years[1:] != years[:-1], 1 / 2, 1 / 4)
    stays_low = np.maximum(value[1:], np.append(value[2:], 0)) < 0.9 * value[:-1]
    low = (value[1:] >= 0) & (value[1:] < share * value[:-1]) & (stays_low | (share == 1 / 2))
    return np.append(False, (months[1:] != months[:-1]) & low & ~_no_report(value)[1:])


def _differenced(series: Series, notes: list[str], *, from_zero: bool) -> Series:
    """A rise over missing periods is shared among them, which keeps the total.

    Unless ``from_zero``, a first total that is far above the next rises is no period's count.
    """
    said, told = [], from_zero | ~_no_report(series.value)
    if not told.all():
        said.append("a running total that drops to zero is taken for no report.")
        start, end, value = series.start[told], series.end[told], series.value[told]
        series = replace(series, start=start, end=end, value=value)
    start, end, restarts = series.start, series.end, _restarts(series) & (not from_zero)
    value = np.where(restarts, series.value, np.diff(series.value, prepend=0))
    if restarts.any():
        said.append(f"the running totals start again, first on {day(start[restarts][0])}.")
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
