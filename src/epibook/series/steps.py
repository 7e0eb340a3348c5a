"""What a lone date stands for, in a file or in pandas. Days are counted from 1970."""

import calendar

import numpy as np

_EPOCH_WEEKDAY = calendar.THURSDAY


def step_of(days: np.ndarray) -> str | None:
    """The step that sorted, distinct days show, or None if there is only one."""
    if len(days) < 2:
        return None
    gaps = np.diff(days)
    least, in_weeks = gaps.min(), (gaps % 7 == 0).all()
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
    """The weekday of most weekly dates, and how far each must move to fall on the nearest one."""
    weekday = int(np.bincount((days + _EPOCH_WEEKDAY) % 7).argmax())
    return weekday, (weekday - days - _EPOCH_WEEKDAY + 3) % 7 - 3


def marked_edge(weekday: int, *, snapshot: bool) -> str:
    """A Monday is its week's "start", and any other day its "end", as is the date of a census."""
    return "start" if weekday == calendar.MONDAY and not snapshot else "end"


def turn_to_weeks(days: np.ndarray) -> int | None:
    """The first of seven sorted dates in a row that are a week apart, if there are any."""
    if len(days) < 8:
        return None
    weekly = np.convolve(np.diff(days) == 7, np.ones(6), "valid") == 6
    return int(days[weekly.argmax()]) if weekly.any() else None
