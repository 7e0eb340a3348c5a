"""The brief's indicators: a line for each, their table, and the season's chart."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from epibook.report.brief.blocks import Block, Point, Table
from epibook.report.brief.language import Language, messages
from epibook.report.brief.names import full_name, short
from epibook.report.briefing import Briefing
from epibook.surveillance.indicators import Indicator
from epibook.surveillance.reported import DAY
from epibook.surveillance.weekly import YEAR

MAX_INDICATORS = 12
"""Those that the table has room for. The workbook has all."""


def line(each: Indicator, say: Language, *, spare: bool) -> Point:
    """How much there is, whether it is rising or unusual, who has it, and what comes next."""
    series, name = each.series, full_name(each.counts, say)
    day, recent = say.day(series.last_day), series.recent
    if series.stopped:
        return Point(say("stopped", series=name, day=day), "", spare)
    before = series.earlier(7 * DAY)
    change = say("latest.week.before", before=say.amount(before)) if np.isfinite(before) else ""
    key = "amount.nowcast" if series.completed.nowcast else "amount"
    said = [say(key, day=day, value=with_unit(series.values.iloc[-1], each, say), change=change)]
    said += context(each, say)
    if series.break_day and not each.thresholds:
        said.append(say("break", day=say.day(series.break_day)))
    elif not each.thresholds and each.counts.pathogen != "COVID-19" and not spare:
        said.append(say("intensity.none"))
    if each.forecast:
        end, *numbers = each.forecast.to_frame().iloc[-1]
        value, lo, hi = map(say.amount, numbers)
        span = say("span", lo=lo, hi=hi)
        said.append(say("ahead.week", day=say.day(end), value=value, span=span))
    trend = recent.direction
    is_past = (series.as_of - recent.last_day).days > 7
    trend += ".past" * (is_past and trend not in ("unknown", "withheld"))
    return Point(say(trend, series=name, day=say.day(recent.last_day)), " ".join(said), spare)


def context(each: Indicator, say: Language) -> list[str]:
    """The last week's level for the season, and the age group that is most affected."""
    said, ages = [], each.series.ages
    if each.thresholds and each.intensity and not each.series.recent.doubt:
        threshold = say.amount(each.thresholds.values[0])
        key = "intensity.baseline" if each.intensity == "baseline" else "intensity"
        said.append(say(key, level=say(f"level.{each.intensity}"), threshold=threshold))
    if len(ages) > 1 and ages.max() > 0:
        key = "ages.rate" if each.counts.is_rate else "ages.count"
        said.append(say(key, ages=short(ages.idxmax()), share=say.percent(ages.max() / ages.sum())))
    return said


def table(found: Briefing, say: Language) -> Iterator[Block]:
    """Each indicator against the week before and the same week last year."""
    if not found.indicators:
        return
    numbers, cells = [], []
    for each in found.indicators.values():
        series, unit = each.series, unit_name(each, say)
        name = short(full_name(each.counts, say), 70) + (f", {unit}" if unit else "")
        values = series.values.iloc[-1], series.earlier(7 * DAY), series.earlier(YEAR)
        level = None if series.recent.doubt else each.intensity
        words = [say(f"trend.{series.trend}") if series.trend else "–"]
        words.append(say(f"level.{level}") if level else "–")
        cells.append([name, say.short_day(series.last_day), *map(say.amount, values), *words])
        numbers.append([name, series.last_day, *values, *words])
    keys = ["indicator", "date", "value", "week_before", "year_before", "trend", "intensity"]
    header, data = [say(f"k.{key}") for key in keys], pd.DataFrame(numbers, columns=keys)
    widths = [3.7, 1.7, 1.45, 1.35, 1.25, 1.55, 1.45]
    yield Table(say("sheet.indicators"), "", header, cells[:MAX_INDICATORS], widths, data)


def unit_name(each: Indicator, say: Language) -> str:
    """A rate's denominator. One that only the user's file names stays as it is."""
    return say(f"u.{each.unit}") if f"u.{each.unit}" in messages() else each.unit


def with_unit(value: float, each: Indicator, say: Language) -> str:
    """A value, and its unit if it has one."""
    return f"{say.amount(value)}{' ' * (each.unit != '%')}{unit_name(each, say)}".strip()
