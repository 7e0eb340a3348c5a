"""Lone dates as periods: whether each stands for a day, a week or a month."""

import calendar
from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from epibook.errors import InputError
from epibook.reader import running, timing
from epibook.reader.dates import LONE
from epibook.reader.melt import Piece
from epibook.reader.messages import day
from epibook.reader.options import how
from epibook.series.steps import marked_edge, step_of, turn_to_weeks, usual_weekday

_STEPS = ("daily", "weekly", "monthly")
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
    done = []
    for piece in pieces:
        if not len(days := np.unique(piece.start[piece.end == LONE])):
            done.append(piece)
            continue
        shown = step_of(days) if len(days) >= _ENOUGH_DATES else shared[piece.choice.series]
        if stated == "weekly" and len(days) > 1 and np.diff(days).min() >= 7:
            shown = stated
        step = options.step or shown or stated or usual or "daily"
        if piece.choice.weekly and step in ("daily", "irregular"):
            done.append(_spanned(_every_seventh(piece, notes), "weekly", edge or "end", notes))
            continue
        if not (options.step or shown or stated):
            notes.append(f"Its one date is read as {step}. If not, set {how('step', *_STEPS)}.")
        done.append(_spanned(piece, step, edge, notes))
    return done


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
    if step == "irregular":
        first, second = map(day, np.unique(days)[:2])
        raise InputError(
            f"{where}: the dates, such as {first} and {second}, are not a day, a week or a month "
            f"apart. Add a column for each period's end, or set {how('step', *_STEPS)}."
        )
    if step == "daily":
        _refuse_turn_to_weeks(piece, np.unique(days))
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


def _is_snapshot(piece: Piece) -> bool:
    """Whether each number is as of its date, as a running total or a census is."""
    return bool(running.stated(piece)) or piece.choice.series.endswith("beds")


def _week_starts(piece: Piece, days: np.ndarray, edge: str | None, notes: list[str]) -> np.ndarray:
    weekday, shift = usual_weekday(days)
    name = calendar.day_name[weekday]
    if shift.any():
        odd = day(days[shift != 0][0])
        notes.append(f"Dates such as {odd} are moved to the nearest {name}, as most are one.")
    if not edge:
        edge = marked_edge(weekday, snapshot=_is_snapshot(piece))
        remedy = how("date_marks", "end" if edge == "start" else "start")
        notes.append(
            f"Each date, a {name}, is read as the {edge} of its week. If not, set {remedy}."
        )
    return np.asarray(days + shift - (6 if edge == "end" else 0))


def _refuse_turn_to_weeks(piece: Piece, days: np.ndarray) -> None:
    """Days that turn into weeks would have a week's count pass for one day's."""
    if piece.options.step or piece.choice.says_total or _is_snapshot(piece):
        return
    if (turn := turn_to_weeks(days)) is not None:
        raise InputError(
            f"{piece.layout.block.sheet.where}: the dates are daily, but a week apart from "
            f"{day(turn)}. Add a column for each period's end. If each number is "
            f"one day's, set {how('step', 'daily')}."
        )
