"""What a lone date stands for, in a file or in pandas. Days are counted from 1970."""

import calendar

import numpy as np

STEP_DAYS = {"daily": 1, "weekly": 7, "monthly": 30}

_EPOCH_WEEKDAY = calendar.THURSDAY
_YEAR_DAYS = 365.25


def step_of(days: np.ndarray) -> str | None:
    """The step that sorted, distinct days show, or None if there is only one."""
    if len(days) < 2:
        return None
    gaps = np.diff(days)
    least, in_weeks = gaps.min(), (gaps % 7 == 0).all()
    weekday = np.bincount(days % 7).max() / len(days)
    if len(days) >= 6 and weekday >= 0.75 and np.median(gaps) == 7:
        return "weekly"
    if least >= 26 and (not in_weeks or _same_day_of_month(days)):
        longer = "yearly" if least > 360 else "quarterly" if 85 < least < 95 else "monthly"
        return longer if len(days) > 2 else "monthly"
    if least >= 4 and (in_weeks or np.quantile(gaps, 0.5, method="lower") == 7):
        return "weekly" if least <= 7 or len(days) < 4 else "irregular"
    return "daily" if least < 7 or len(days) < 4 else "irregular"


def _same_day_of_month(days: np.ndarray) -> bool:
    after = (days + 1).astype("datetime64[D]")
    return len(np.unique(after - after.astype("datetime64[M]"))) == 1


def usual_weekday(days: np.ndarray) -> tuple[int, np.ndarray]:
    """The weekday of most weekly dates, and how far each must move to fall on one."""
    weekday = int(np.bincount((days + _EPOCH_WEEKDAY) % 7).argmax())
    shift = (weekday - days - _EPOCH_WEEKDAY + 3) % 7 - 3
    if shift.any():  # If the nearest is taken, the next may be the one week that has no date.
        usual, other = days[shift == 0], days + shift - 7 * np.sign(shift)
        between = np.isin(other - 7, usual) & np.isin(other + 7, usual) & ~np.isin(other, usual)
        shift = np.where(between, other - days, shift)
    return weekday, shift


def marked_edge(weekday: int, *, snapshot: bool) -> str:
    """A Monday is its week's "start", and any other day its "end", as is the date of a census."""
    return "start" if weekday == calendar.MONDAY and not snapshot else "end"


def uneven_from(days: np.ndarray, values: np.ndarray, step: str) -> int | None:
    """The first of the sorted dates that seem to report for more than one ``step``, if any do.

    Such are reports twice a week, days that turn into weeks, and weeks that turn into months.
    Small counts may just lack their zeros, so it takes a longer run to suspect them.
    """
    gaps, length = np.diff(days), STEP_DAYS[step]
    if step == "daily" and len(days) >= 6 and np.median(gaps) > 1:
        weekdays = np.sort(np.bincount(days % 7))[-3:].sum()
        if weekdays >= 0.9 * len(days) >= 9 or np.median(values) >= 10:
            return int(days[0])
    for usual in (7, 14, 30, 91):
        longer = np.abs(gaps - usual) <= 2 * (usual > 14)
        if usual < 2.5 * length or not longer.any():
            continue
        run = 3 if np.median(values[1:][longer]) >= 5 else 6
        if len(gaps) >= run and (found := np.convolve(longer, np.ones(run), "valid") == run).any():
            return int(days[found.argmax()])
        if longer[-1] and values[-1] > 2.5 * np.median(values[-9:-1]) + 10:
            return int(days[-2])
    return None


def stray(days: np.ndarray) -> tuple[int, int] | None:
    """Of sorted dates, one with a mistyped year, and the day whose place it would take.

    Up to three dates lie far from all the others, and in another year would join them exactly.
    """
    gaps = np.diff(days)
    step = np.median(gaps) if len(days) >= 6 else np.inf
    if step > 31 or (gaps < 1.2 * step).mean() < 0.6:
        return None
    slack = min(step, 6) + 0.5
    for run in np.split(days, np.flatnonzero(gaps > max(4 * step, 60)) + 1):
        if len(run) > min(3, len(days) / 4):
            continue
        rest, room = np.setdiff1d(days, run), run[-1] - run[0] + step
        holes = rest[:-1][np.abs(np.diff(rest) - room - step) <= slack / 2]
        for free in (*(holes + step), rest[-1] + step, rest[0] - room):
            years = round((run[0] - free) / _YEAR_DAYS)
            if years and abs(run[0] - free - years * _YEAR_DAYS) <= slack:
                return int(run[0]), int(free)
    return None
