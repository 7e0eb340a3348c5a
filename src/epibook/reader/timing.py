"""The period of each number in a table, from its row, its column and the titles."""

import itertools
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from epibook.errors import InputError
from epibook.reader import dates, weeks, words
from epibook.reader.axes import DATED, IMPOSSIBLE, TOTAL, UNDATED, WRONG, Axis
from epibook.reader.dates import DAY, MONTH, WEEK, YEAR, Stamp
from epibook.reader.layout import Layout
from epibook.reader.messages import NoTableError, quoted
from epibook.reader.options import TIME_ROLES, Options, as_column, how
from epibook.reader.sheets import as_text
from epibook.series import calendar

_USUAL_SEASON_START = {"w": 40, "m": 7}
_OTHER_MONTHS = re.compile(  # Ethiopian, Nepali, Persian and Islamic.
    r"(?i)(?:\d+\W*)?(meskerem|t[ie][kq]\w?mt|h[ie]dar|tah[ie]?sas|yekatit|megabit|mi\w?azi\w?a"
    r"|g[ie]nbot|hamle|nehas+i?e|baisa[k]h|jestha|as[h]?a[dr]h?|shrawan|bhadra|kartik|mangsir|poush"
    r"|falgun|chaitra|farvardin|ordibehesht|khordad|mordad|shahrivar|esfand|muharram|safar|rajab"
    r"|ramadan|shawwal|መስከረም|ጥቅምት|ኅዳር|ታኅሣሥ|የካቲት|መጋቢት|ግንቦት|ሐምሌ|ነሐሴ)\W*\d*"
)


@dataclass(frozen=True, eq=False)
class Periods:
    """For each distinct time: its first and last day, its status, and why it is wrong if it is.

    ``index`` has a row for each of the table's, and a column for each column of numbers.
    """

    start: np.ndarray
    end: np.ndarray
    status: np.ndarray
    reasons: dict[int, str]
    index: np.ndarray


def periods(
    layout: Layout,
    rows: Axis,
    columns: Axis,
    chosen: np.ndarray,
    options: Options,
    notes: list[str],
) -> Periods:
    """The period of each cell in the ``chosen`` columns of numbers."""
    _refuse_other_calendar(layout)
    finer = rows if rows.grain >= columns.grain else columns
    if finer.grain <= YEAR:
        raise NoTableError(
            f"{layout.block.sheet.where} has {'only years, and ' * finer.grain}no dates, weeks or "
            f"months that can be read. If a column holds them, set {as_column('HEADING', 'date')}."
        )
    rows = weeks.with_own_years(layout, rows, options, notes)
    table = _Calendar(layout, finer, options, notes)
    used, across = np.unique(columns.index[chosen], return_inverse=True)
    start, end, status = np.zeros((3, len(rows.stamps) * len(used)), np.int64)
    reasons = {}
    for at, (row, column) in enumerate(itertools.product(range(len(rows.stamps)), used.tolist())):
        found = columns.stamps[column] | rows.stamps[row]
        state, fault = rows.status[row] or columns.status[column] or table.status(found), ""
        if state == DATED:
            try:
                start[at], end[at] = table.period(table.in_year(found, columns.stamps[column]))
            except ValueError as error:
                state, fault = IMPOSSIBLE, f"is not in the calendar: {error}"
        if state >= WRONG:
            label = (
                f"{rows.labels[row]} {columns.labels[column] if fault and columns.grain else ''}"
            )
            fault = fault or "is not a date. Write it as in 2021-03-14, 2021-W10 or 2021-03"
            empty = "the date is empty. Write it, or take the row out"
            reasons[at] = f"{quoted(label.strip())} {fault}" if label.strip() else empty
        status[at] = state
    index = rows.index[:, None] * len(used) + across
    return Periods(start, end, status.astype(np.int8), reasons, index)


def _refuse_other_calendar(layout: Layout) -> None:
    block = layout.block
    sample = np.unique(block.codes[:: len(block.codes) // 500 + 1])
    labels = [*(block.cells[code] for code in sample), *itertools.chain(*block.heads)]
    months = {m[1].lower(): m[0] for cell in labels if (m := _OTHER_MONTHS.fullmatch(str(cell)))}
    if len(months) > 1:
        raise InputError(
            f"{block.sheet.where}: {quoted(next(iter(months.values())))} is no month of the "
            "Gregorian calendar. In place of these months, give each one's first and last "
            "Gregorian day, under `start` and `end`."
        )


@dataclass(eq=False)
class _Calendar:
    """What a table leaves unsaid about its times. Each is worked out and noted when needed."""

    layout: Layout
    axis: Axis
    options: Options
    notes: list[str]

    def status(self, found: Stamp) -> int:
        grain = dates.grain(found)
        if not grain or ("d" in found and not {"m", "M"} & set(found)):
            return WRONG
        if grain < self.axis.grain and (grain < MONTH or (grain == MONTH and self.months_are_sums)):
            return TOTAL
        return UNDATED if found.get("w") == dates.UNKNOWN_WEEK else DATED

    def in_year(self, found: Stamp, heading: Stamp) -> Stamp:
        """A row's time in its column's year, where each of several years has a column."""
        if heading.get("y", found.get("y")) == found.get("y"):
            return found
        if self.has_one_year_of_months:
            return {"y": heading["y"], "m": found["m"]}
        raise ValueError(
            "the row and the column name different years. Label the rows with weeks or months alone"
        )

    @cached_property
    def has_one_year_of_months(self) -> bool:
        times = [one for one in self.axis.stamps if "y" in one and "m" in one]
        return len({one["y"] for one in times}) == 1 < len(times) == len({t["m"] for t in times})

    def period(self, found: Stamp) -> tuple[int, int]:
        if not dates.has_year(found):
            found = found | self.year
        if "s" in found and "y" not in found:
            early = found.get(self.unit, self.season_start) < self.season_start
            found = found | {"y": found["s"] + early}
        if "w" in found and "d" in found and "y" in found:  # The year is the week's, not the day's.
            month = found.get("M", found.get("m"))
            shift = (month == 1 and found["w"] > 51) - (month == 12 and found["w"] == 1)
            found = found | {"y": found["y"] + shift}
        return dates.period(found, self.weeks if dates.grain(found) == WEEK else "iso")

    @cached_property
    def months_are_sums(self) -> bool:
        grains = list(map(dates.grain, self.axis.stamps))
        return self.axis.grain == DAY and grains.count(MONTH) < len(grains) / 10

    @cached_property
    def unit(self) -> str:
        return "w" if self.axis.grain == WEEK else "m"

    @cached_property
    def order(self) -> list[int]:
        """The weeks' or months' numbers as they first come."""
        numbers = (one.get(self.unit) for one in self.axis.stamps)
        return [n for n in dict.fromkeys(numbers) if n and n != dates.UNKNOWN_WEEK]

    @cached_property
    def turn(self) -> int:
        """1 if the numbers run forwards over New Year, -1 if backwards, and otherwise 0."""
        leap = 40 if self.unit == "w" else 9
        leaps = [a - b for a, b in itertools.pairwise(self.order) if abs(a - b) > leap]
        return int(np.sign(leaps[0])) if leaps else 0

    @cached_property
    def season_start(self) -> int:
        usual = _USUAL_SEASON_START[self.unit]
        first = self.order[-1 if self.turn < 0 else 0] if self.order else usual
        start = first if self.turn or usual / 2 < first == min(self.order) < usual else usual
        unit = "week" if self.unit == "w" else "month"
        self.notes.append(f"A season is taken to start in {unit} {start}.")
        return start

    @cached_property
    def year(self) -> Stamp:
        block = self.layout.block
        if self.options.year:
            return {"s" if self.turn else "y": self.options.year}
        for text in (*block.context, Path(block.sheet.file).stem):
            if (found := dates.year_in(text)) and ("s" in found or not self.turn):
                self.notes.append(f"The year is taken from {quoted(text)}.")
                return found
        raise InputError(
            f"{block.sheet.where} does not say of which year each period is. Add a column for the "
            f"year, or give that of the first period, as in {how('year', '2024')}."
        )

    @cached_property
    def weeks(self) -> calendar.WeekSystem:
        if self.options.week_system:
            return self.options.week_system
        said = " ".join([*_time_headings(self.layout), *self.layout.block.titles])
        cdc = words.CDC_WEEKS.search(words.plain(said)) or weeks.show_cdc(self.axis.stamps)
        kind = "the CDC's weeks, from Sunday" if cdc else "ISO weeks, from Monday"
        remedy = how("week_system", "iso" if cdc else "cdc")
        self.notes.append(f"Numbered weeks are read as {kind}. If not, set {remedy}.")
        return "cdc" if cdc else "iso"


def _time_headings(layout: Layout) -> list[str]:
    block = layout.block
    timed = [block.heading(at) for at in layout.having(*TIME_ROLES)]
    return timed or [as_text(head[0]) for head in block.heads]


def stated_step(layout: Layout) -> str | None:
    """The step that the heading of a lone column of dates names."""
    key = words.plain(" ".join(_time_headings(layout)))
    steps = {"week": "weekly", "month": "monthly"} if len(layout.having(*TIME_ROLES)) < 2 else {}
    return next((step for role, step in steps.items() if words.ROLES[role].search(key)), None)


def stated_edge(layout: Layout) -> str | None:
    """Whether a lone date is its week's "start" or "end", if the table says."""
    block = layout.block
    for at in layout.having("start", "end"):
        return layout.roles[at]
    first = [block.cells[code] for code in block.codes[0, layout.having(*TIME_ROLES)]]
    first = first or [head[layout.values[0]] for head in block.heads]
    said = " ".join([*_time_headings(layout), *map(as_text, first), *block.titles])
    if edge := words.WEEK_EDGE.search(words.plain(said)):
        return "end" if words.ENDS.search(edge[0]) else "start"
    return "start" if weeks.start_on_their_dates(layout) else None
