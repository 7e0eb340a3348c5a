"""What a table's week numbers show of their calendar, above all around New Year."""

import datetime as dt
from dataclasses import replace

import numpy as np

from epibook.errors import InputError
from epibook.reader import blocks, dates
from epibook.reader.axes import Axis
from epibook.reader.dates import WEEK, Stamp
from epibook.reader.layout import Layout
from epibook.reader.messages import quoted
from epibook.reader.options import DIMENSIONS, Options, as_column, how
from epibook.series.calendar import numbered_week

_MONDAY, _SUNDAY = 0, 6


def _last_week(year: int, weekday: int) -> int:
    return (numbered_week(year + 1, 1, weekday) - numbered_week(year, 1, weekday)).days // 7


def show_cdc(stamps: list[Stamp]) -> bool:
    """Whether several years have a week 53, and each has one in the CDC's calendar."""
    years = {one["y"] for one in stamps if one.get("w") == 53 and "y" in one}
    return all(_last_week(year, _SUNDAY) == 53 for year in years) and (
        len(years) > 1 and any(_last_week(year, _MONDAY) < 53 for year in years)
    )


def start_on_their_dates(layout: Layout) -> bool:
    """Whether the dates are Sundays beside the CDC's numbers of the weeks that they start."""
    block = layout.block
    sample = block.codes[:: len(block.codes) // 50 + 1, :40]

    def stamps(at: int, role: str) -> list[Stamp]:
        return [dates.stamp(block.cells[code], role) or {} for code in sample[:, at]]

    for dated in (at for at in layout.having("date") if at < sample.shape[1]):
        spans = [dates.day_of(one) if "d" in one else None for one in stamps(dated, "date")]
        sundays = {n: day for n, day in enumerate(spans) if day and day.weekday() == _SUNDAY}
        for at in range(sample.shape[1]) if len(sundays) > len(spans) / 2 else ():
            numbers = [one.get("w") or one.get("x") for one in stamps(at, "week")]
            cdc, iso = (
                sum(numbers[n] == _number(day, weekday) for n, day in sundays.items())
                / len(sundays)
                for weekday in (_SUNDAY, _MONDAY)
            )
            if cdc > max(iso, 0.9) and (len(sundays) > 3 or layout.roles[at] == "week"):
                return True
    return False


def _number(day: dt.date, weekday: int) -> int:
    middle = day + dt.timedelta(days=3 - (day.weekday() - weekday) % 7)
    return (middle.timetuple().tm_yday + 6) // 7


def with_own_years(layout: Layout, rows: Axis, options: Options, notes: list[str]) -> Axis:
    """With each week's own year, where the rows give the calendar's: 2024 for 30 December."""
    if rows.grain != WEEK:
        return rows
    block = layout.block
    year, week = (np.array([s.get(key, -1) for s in rows.stamps])[rows.index] for key in "yw")
    part = blocks.combinations(
        [block.codes[:, at] for at in layout.having(*DIMENSIONS)], len(year)
    )[1]
    order = np.argsort(part, kind="stable")
    order = order[(year[order] > 0) & (week[order] >= 0) & (week[order] <= 53)]
    moves = np.diff(week[order])
    order = order[::-1] if (moves == -1).sum() > (moves == 1).sum() else order
    # One number for each row, so that the next week is 1 more, and another place's is far off.
    time = np.pad(part[order] * 10**6 + year[order] * 100 + week[order], 2, constant_values=-1000)
    turns = np.flatnonzero(np.isin(np.diff(time), (-51, -52)) & (time[1:] % 100 == 1))
    fixed = {}
    for at in turns if (np.abs(moves) == 1).sum() >= len(moves) / 2 else ():
        last, first = order[at - 2], order[at - 1]
        led_up, goes_on = time[at - 1] == time[at] - 1, 0 < time[at + 2] - time[at + 1] < 53
        if not goes_on:
            fixed[first] = {"y": int(year[first]) + 1}
        elif not led_up:
            fixed[last] = {"y": int(year[last]) - 1}
        elif len(np.unique(time[2:-2])) == len(order) and layout.having("year"):
            raise InputError(
                f"{block.sheet.at(block.rows[first])}: {quoted(rows.labels[rows.index[first]])} "
                "follows the end of that year. Correct it, or if the year is that in which a "
                f"season starts, set {as_column(block.lowest(layout.having('year')[0]), 'season')}."
            )
    for row in np.flatnonzero((week == 0) & (year > 0)):
        before = {"y": int(year[row]) - 1, "w": _last_week(year[row] - 1, _MONDAY)}
        if before in rows.stamps and numbered_week(year[row], 1, _MONDAY).year == year[row]:
            fixed[row] = before
    return _fixed(layout, rows, fixed, options, notes) if fixed else rows


def _fixed(
    layout: Layout, rows: Axis, fixed: dict[int, Stamp], options: Options, notes: list[str]
) -> Axis:
    new = replace(rows, stamps=[*rows.stamps], status=[*rows.status], labels=[*rows.labels])
    index, known = rows.index.copy(), dict[int, int]()
    for row, fields in fixed.items():
        if (old := rows.index[row]) not in known:
            known[old], found, label = len(new.stamps), rows.stamps[old] | fields, rows.labels[old]
            said = f"{quoted(label)} is read as week {found['w']} of {found['y']}"
            if found in rows.stamps and options.duplicates != "sum":
                raise InputError(
                    f"{layout.block.sheet.at(layout.block.rows[row])}: {said}, which has another "
                    f"row. If New Year splits it in two parts, set {how('duplicates', 'sum')}."
                )
            notes.append(f"By its place among the rows, {said}.")
            new.stamps.append(found)
            new.status.append(rows.status[old])
            new.labels.append(label)
        index[row] = known[old]
    return replace(new, index=index)
