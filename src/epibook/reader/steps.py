"""Lone dates as periods: whether each stands for a day, a week or a month."""

import calendar
import re
from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from epibook.errors import InputError
from epibook.reader import running, timing, words
from epibook.reader.dates import LONE
from epibook.reader.messages import day, quoted
from epibook.reader.options import TIME_ROLES, how
from epibook.reader.pieces import Piece
from epibook.reader.sheets import as_text
from epibook.series.counts import is_rate
from epibook.series.steps import STEP_DAYS, marked_edge, step_of, stray, uneven_from, usual_weekday

_STEPS = tuple(STEP_DAYS)
_WINDOW = re.compile(r"\b(7|14) ?(?:[dtj]|days?|tage\w*|d[ií]as|jours|giorni|дн\w+)(?![a-z])")
_SINCE_LAST = re.compile(r"since (the )?(last|previous)|з попередн|предыдущ")
_ENOUGH_DATES = 8
"""A place with fewer dates takes its step from all the places of its table."""


def commonest(pieces: list[Piece]) -> str | None:
    """The step of most of these pieces, for a table that has a single date."""
    found: Counter[str | None] = Counter()
    for piece in pieces[:50]:
        length = (piece.end - piece.start).max()
        stated = _STEPS[int(length > 0) + int(length > 6)]
        found[stated if length >= 0 else step_of(np.unique(piece.start))] += 1
    return next((step for step, _ in found.most_common() if step in _STEPS), None)


def bound(pieces: list[Piece], notes: list[str], usual: str | None) -> list[Piece]:
    """One table's pieces, with a first and a last day for each lone date."""
    pooled: dict[str, list[np.ndarray]] = defaultdict(list)
    for piece in pieces:
        pooled[piece.choice.series].append(piece.start[piece.end == LONE])
    shared = {name: step_of(np.unique(np.concatenate(days))) for name, days in pooled.items()}
    layout, options = pieces[0].layout, pieces[0].options
    stated, edge = timing.stated_step(layout), options.date_marks or timing.stated_edge(layout)
    totals = {p.choice.series for p in pieces[:200] if running.could_be(p, _by_day(p)[1])}
    every = np.unique(np.concatenate([np.unique(piece.start) for piece in pieces]))
    done = []
    for piece in pieces:
        _refuse_stray(piece, every)
        if not len(days := np.unique(piece.start[piece.end == LONE])):
            done.append(piece)
            continue
        shown, common = step_of(days), shared[piece.choice.series]
        if len(days) < _ENOUGH_DATES or shown == "irregular":
            shown = common
        if stated == "weekly" and len(days) > 1 and np.diff(days).min() >= 7:
            shown = stated
        step = options.step or shown or stated or usual or "daily"
        if _is_seven_day_sum(piece, shown or step):
            piece = _every_seventh(piece, notes)
            done.append(_spanned(piece, "weekly", edge or "end", notes))
            continue
        if not (options.step or shown or stated):
            notes.append(f"Its one date is read as {step}. If not, set {how('step', *_STEPS)}.")
        if not options.step and piece.choice.series not in totals and _covers_more(piece, step):
            done.append(_since_last_date(piece, notes))
        else:
            done.append(_spanned(piece, step, edge, notes))
    return done


def _quote(piece: Piece, date: int) -> str:
    """Where a date is written, and how."""
    layout, block, at = piece.layout, piece.layout.block, int((piece.start == date).argmax())
    row, same_row = piece.row[at], piece.row == piece.row[at]
    if not layout.having(*TIME_ROLES) or (piece.start[same_row] != date).any():
        return f"{block.sheet.where}: the heading {quoted(block.heading(piece.column[at]))}"
    cells = (as_text(block.cells[code]) for code in block.codes[row, layout.having(*TIME_ROLES)])
    return f"{block.sheet.at(block.rows[row])}: {quoted(' '.join(cells).strip())}"


def _by_day(piece: Piece) -> tuple[np.ndarray, np.ndarray]:
    """The lone dates that have a number, in order, and the largest of each one's."""
    known = (piece.end == LONE) & ~np.isnan(piece.value)
    days, index = np.unique(piece.start[known], return_inverse=True)
    np.maximum.at(largest := np.full(len(days), -np.inf), index, piece.value[known])
    return days, largest


def _refuse_stray(piece: Piece, every: np.ndarray) -> None:
    """Stop at a date far from the piece's others, unless the table has ``every`` date around it."""
    found = not piece.options.step and stray(np.unique(piece.start[piece.end < piece.start + 92]))
    if found and (np.abs(every - found[0]) <= 62).sum() < 3:
        raise InputError(
            f"{_quote(piece, found[0])} is far from all the other dates, and would fit among them "
            f"in {day(found[1] + 3)[:4]}. Correct its year, or if it is right, set "
            f"{how('step', *_STEPS)}."
        )


def _is_seven_day_sum(piece: Piece, shown: str) -> bool:
    """Whether each number sums the week to its date, by the heading or by the user's word."""
    step, block = piece.options.step, piece.layout.block
    heading = block.heading(piece.column[0])
    said = _WINDOW.search(words.plain(heading)) if not _is_snapshot(piece) else None
    if piece.choice.weekly:
        return True
    window = int(said[1]) if said else 0
    if shown in ("daily", "irregular") and (window == 7 or (step, shown) == ("weekly", "daily")):
        return window == 7 or (np.diff(np.unique(piece.start)) == 1).mean() > 0.5
    if step or _is_snapshot(piece) or is_rate(piece.choice.series):
        return False
    if window := window * (window > 7) or (shown == "daily" and running.window(*_by_day(piece))):
        remedy = f"set {how('step', 'weekly')}" if window == 7 else "give daily or weekly counts"
        raise InputError(
            f"{block.sheet.where}: the numbers under {quoted(block.name(piece.column[0]))} seem to "
            f"be sums over {window} days, which overlap. If so, {remedy}. If each is of its own "
            f"period, set {how('step', shown if shown in _STEPS else 'daily')}."
        )
    return False


def _covers_more(piece: Piece, step: str) -> bool:
    """Whether the numbers cover the days since the last date. If only the dates say so, ask."""
    if step not in STEP_DAYS or _is_snapshot(piece) or (piece.end != LONE).any():
        return False
    if step != "daily" and np.diff(np.unique(piece.start)).max(initial=0) <= STEP_DAYS[step] + 1:
        return False  # Each period has its row, though some are empty.
    days, values = _by_day(piece)
    if (turn := uneven_from(days, values, step)) is None:
        return False
    heading = words.plain(piece.layout.block.heading(piece.column[0]))
    if piece.options.date_marks == "end" or _SINCE_LAST.search(heading):
        return True
    gap = days[days > turn][0] - turn
    raise InputError(
        f"{_quote(piece, turn)} and the next date are {gap} days apart, so the numbers may cover "
        f"periods of different lengths. If each covers the days since the date before, set "
        f"{how('date_marks', 'end')}. If all are {step} counts, set {how('step', step)}. "
        "Otherwise add columns for each period's start and end."
    )


def _since_last_date(piece: Piece, notes: list[str]) -> Piece:
    """As days. The first date covers as many as the next one on its weekday, or the next, does."""
    piece = piece.take(~np.isnan(piece.value))
    days, index = np.unique(piece.start, return_inverse=True)
    gaps = np.diff(days)
    spans = np.append(gaps[(days[1:] == days[0] + 7).argmax()], gaps)[index]
    each = np.repeat(np.arange(len(spans)), spans)
    start = piece.start[each] - (spans.cumsum()[each] - 1 - np.arange(len(each)))
    notes.append("Each number is shared evenly among the days since the date before.")
    return replace(piece.take(each), start=start, end=start, value=(piece.value / spans)[each])


def _every_seventh(piece: Piece, notes: list[str]) -> Piece:
    last = piece.start[~np.isnan(piece.value)].max(initial=piece.start.min())
    kept = (piece.start - last) % 7 == 0
    if not kept.all():
        notes.append("Sums of seven days overlap. Every seventh is kept, back from the last.")
    return piece.take(kept)


def _spanned(piece: Piece, step: str, edge: str | None, notes: list[str]) -> Piece:
    lone, where = piece.end == LONE, piece.layout.block.sheet.where
    days, start, end = piece.start[lone], piece.start.copy(), piece.end.copy()
    if step == "yearly":
        raise InputError(f"{where} has a number for each year. Give days, weeks or months.")
    if step == "irregular" and not _is_snapshot(piece):
        first, second = map(day, np.unique(days)[:2])
        raise InputError(
            f"{where}: the dates, such as {first} and {second}, are not a day, a week or a month "
            f"apart. Add a column for each period's end, or set {how('step', *_STEPS)}."
        )
    if step == "weekly" and (twice := _twice_in_a_week(days)) and not piece.options.duplicates:
        if not _is_snapshot(piece):
            raise InputError(
                f"{_quote(piece, twice)} is in the same week as another date, and most are a week "
                "apart. Correct it, or add columns for each period's start and end."
            )
        step = "daily"
    if step in ("daily", "irregular"):
        end[lone] = days
    elif step == "weekly":
        start[lone] = _week_starts(piece, days, edge, notes)
        end[lone] = start[lone] + 6
    else:
        length, unit = (3, "quarter") if step == "quarterly" else (1, "month")
        months = days.astype("datetime64[D]").astype("datetime64[M]")
        months -= months.astype(int) % length
        start[lone] = months.astype("datetime64[D]").astype(int)
        end[lone] = (months + length).astype("datetime64[D]").astype(int) - 1
        notes.append(f"Each date stands for its {unit}.")
    return replace(piece, start=start, end=end)


def _twice_in_a_week(days: np.ndarray) -> int | None:
    shift = usual_weekday(days := np.unique(days))[1]
    _, index, uses = np.unique(days + shift, return_inverse=True, return_counts=True)
    return next(iter(days[(uses[index] > 1) & (shift != 0)].tolist()), None)


def _is_snapshot(piece: Piece) -> bool:
    """Whether each number is as of its date, as a running total or a census is."""
    return bool(running.stated(piece)) or piece.choice.series.endswith("beds")


def _week_starts(piece: Piece, days: np.ndarray, edge: str | None, notes: list[str]) -> np.ndarray:
    weekday, shift = usual_weekday(days)
    name = calendar.day_name[weekday]
    if shift.any():
        odd = day(days[shift != 0][0])
        notes.append(f"Dates such as {odd} are moved to a {name}, as most are one.")
    if not edge:
        edge = marked_edge(weekday, snapshot=_is_snapshot(piece))
        remedy = how("date_marks", "end" if edge == "start" else "start")
        notes.append(
            f"Each date, a {name}, is read as the {edge} of its week. If not, set {remedy}."
        )
    return np.asarray(days + shift - (6 if edge == "end" else 0))
