"""Numbers and dates as the book writes them."""

import math
from collections.abc import Iterable

import pandas as pd

from epibook.stats.intervals import Estimate

OLD_DAYS = 35


def number(value: float, decimals: int = 0) -> str:
    """1,234.5, with a true minus sign. Negative ``decimals`` round to tens, hundreds and so on."""
    if not math.isfinite(value):
        raise ValueError(f"{value} cannot be printed as a number")
    return f"{round(float(value), decimals):z,.{max(decimals, 0)}f}".replace("-", "−")


def percent(share: float, decimals: int = 0) -> str:
    """0.123 as 12%."""
    return f"{number(100 * share, decimals)}%"


def about(count: float, uncertainty: float) -> str:
    """A count, rounded to the second digit of its uncertainty."""
    return number(count, min(1 - math.floor(math.log10(max(uncertainty, 1))), 0))


def bounds(estimate: Estimate) -> str:
    """The interval of a count: "110 to 250"."""
    nearer = min(estimate.value - estimate.lo, estimate.hi - estimate.value)
    if 0 < estimate.lo < estimate.value / 3:  # Or it would round to nothing.
        nearer = min(nearer, estimate.lo)
    return f"{about(estimate.lo, nearer)} to {about(estimate.hi, estimate.half_width)}"


def rounded(estimate: Estimate) -> str:
    """A count, to the precision that its interval supports."""
    return about(estimate.value, min(estimate.value - estimate.lo, estimate.hi - estimate.value))


def day(date: pd.Timestamp, *, short: bool = False) -> str:
    """1 March 2020."""
    return f"{date.day} {month(date.to_period('M'), short=short)}"


def month(period: pd.Period, *, short: bool = False) -> str:
    """March 2020, in English whatever the locale."""
    return f"{period.start_time.month_name()[: 3 if short else None]} {period.year}"


def months(span: pd.PeriodIndex, *, short: bool = False) -> str:
    """March to May 2020, or March 2020 to January 2022."""
    first, last = month(span[0], short=short), month(span[-1], short=short)
    if first == last:
        return first
    return f"{first.split()[0] if span[0].year == span[-1].year else first} to {last}"


def listing(items: Iterable[object]) -> str:
    """A, B and C."""
    *most, last = map(str, items)
    return f"{', '.join(most)} and {last}" if most else last


def plural(count: int, noun: str) -> str:
    """1 wave, 2 waves."""
    return f"{number(count)} {noun}{'' if count == 1 else 's'}"


def scope(subject: str, last_day: pd.Timestamp) -> str:
    """What a page is about and where its data end, with a warning if that is long ago."""
    warning = " These data are old, so this page is not about today." * is_old(last_day)
    return f"{subject[0].upper()}{subject[1:]}, with data up to {day(last_day)}.{warning}"


def is_old(last_day: pd.Timestamp) -> bool:
    """Whether data that end on this day are too old to be called current."""
    return bool((pd.Timestamp.today() - last_day).days > OLD_DAYS)
