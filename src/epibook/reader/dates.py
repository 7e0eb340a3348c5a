# ruff: noqa: RUF001
"""Dates, weeks and months as people write them.

A label becomes a `Stamp`, the fields that it states: y, m, d, w (week), q (quarter) and s (the
first year of a season), and Y, M and D for the last day of a range. Stamps from a row's cells, its
column's heading and the title add up to a period.
"""

import datetime as dt
import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from babel.dates import get_month_names

from epibook.errors import InputError
from epibook.reader import clocks, words
from epibook.reader.messages import quoted
from epibook.reader.options import Options, how
from epibook.reader.sheets import Cell, as_text
from epibook.series import calendar

Stamp = dict[str, int]

LONE = -(10**9)
"""The end of a period of which the file gives one date, and not the length."""
UNKNOWN_WEEK = 99
YEAR, QUARTER, MONTH, WEEK, DAY = range(1, 6)
"""The grains of a stamp."""

_YEARS = range(1700, 2200)
_EPOCH = dt.date(1970, 1, 1).toordinal()
_SERIAL_DAYS = range(20_000, 70_000)
_SERIAL_ZERO = dt.date(1899, 12, 30).toordinal()
_CLOCK = re.compile(
    r"(?:t|,? (?:at )?)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]\.?m\.?)?"
    r"(?: ?(?:z|utc|gmt|[ce]es?t))?(?: ?[+-]\d\d(?::?\d\d)?)?"
)
_BAND = re.compile(r"(\d\d?) ?(?:[-–] ?(\d\d?)|\+)")
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_OWN_WEEK = re.compile(  # DHIS2's 2024SunW1.
    rf"(?P<year>[12]\d{{3}})? ?(?P<day>{'|'.join(_WEEKDAYS)})w(?P<week>[0-5]?\d)"
    r"(?: (?P<later>[12]\d{3}))?"
)
_LANGUAGES = ("de", "es", "fr", "it", "nl", "pl", "pt")
_OF_STEP = {"daily": "d", "weekly": "w", "monthly": "m"}
_ROMAN = {
    "i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5, "vi": 6, "vii": 7, "viii": 8, "ix": 9, "x": 10,
    "xi": 11, "xii": 12,
}  # fmt: skip

# By the kinds of a label's parts: a year of four digits (Y), a smaller number (n), a month's name
# (M), and the words for week (W) and quarter (Q). a and b are a day and a month in either order,
# and x is a number that only its column can explain.
_SHAPES = {
    "Y": "y", "n": "x", "M": "m", "Yn": "yx", "nY": "xy", "YY": "sY", "nn": "ab",
    "Ynn": "ymd", "nnY": "aby", "nnn": "aby",
    "nMY": "dmy", "nMn": "dmy", "MnY": "mdy", "Mnn": "mdy", "YMn": "ymd", "YnM": "ydm",
    "MY": "my", "YM": "ym", "Mn": "mx", "nM": "xm",
    "Wn": "w", "nW": "w", "YWn": "yw", "YnW": "yw", "WnY": "wy", "nWY": "wy",
    "nWn": "yw", "Wnn": "wy",
    "Qn": "q", "nQ": "q", "YQn": "yq", "YnQ": "yq", "QnY": "qy", "nQY": "qy",
    "YnnYnn": "ymdYMD", "nnYnnY": "abyABY", "nnnnnn": "abyABY", "nnnnY": "abABY", "nnnY": "dABY",
    "nnnn": "abAB", "nnMY": "dDMY", "nMnMY": "dmDMY", "nMYnMY": "dmyDMY", "MnnY": "mdDY",
    "MnMnY": "mdMDY", "MnYMnY": "mdyMDY", "nnM": "dDM", "nMnM": "dmDM", "MnMn": "mdMD",
}  # fmt: skip


def stamp(cell: Cell, role: str = "") -> Stamp | None:
    """What one label says, before its column settles a, b and x. None if it is no time."""
    text = as_text(cell).casefold()
    if len(text) > 80:
        return None
    if iso := re.fullmatch(r"(\d{4})-(\d\d)-(\d\d)", text):
        return {"y": int(iso[1]), "m": int(iso[2]), "d": int(iso[3])}
    if (band := _BAND.fullmatch(text)) and not role and int(band[1]) < int(band[2] or 200):
        return None  # Ages, or the range of a small count.
    if (own := _OWN_WEEK.fullmatch(text)) and (year := own["year"] or own["later"]):
        first = calendar.numbered_week(int(year), int(own["week"]), _WEEKDAYS.index(own["day"]))
        days = (*first.timetuple()[:3], *(first + dt.timedelta(days=6)).timetuple()[:3])
        return dict(zip("ymdYMD", days, strict=True))
    if isinstance(cell, float) and role in ("week", "month") and int(cell) in _YEARS and cell % 1:
        text = f"{cell:.2f}"  # A spreadsheet takes 2021.10 for 2021.1.
    if re.fullmatch(r"\d{5,}([.,]\d+)?", text):
        return _from_digits(re.split("[.,]", text)[0], role)
    text = re.sub(r"^(\d{1,4})\.0$|[¹²³⁰-⁹]|\[\w{1,2}\]", r"\1", _CLOCK.sub("", text))
    if aside := re.fullmatch(r"(.*)\((.*)\)\W*", text):
        outer, inner = _from_parts(aside[1], role), _from_parts(aside[2], role)
        if outer and inner and ("y" in outer or not {"y", "Y"} & set(inner)):
            return outer
        return _from_parts(text, role) or (inner if outer and inner else outer)
    return _from_parts(text, role)


def _from_digits(digits: str, role: str) -> Stamp | None:
    number = int(digits)
    if role and number in _SERIAL_DAYS:
        date = dt.date.fromordinal(_SERIAL_ZERO + number)
    elif role and len(digits) in (10, 13) and digits[0] == "1":  # Seconds or milliseconds.
        date = dt.date.fromordinal(_EPOCH + int(digits[:10]) // 86400)
    elif role and len(digits) in (6, 8) and int(digits[:4]) in _YEARS:
        fields = zip(
            "yx" if len(digits) == 6 else "ymd", (digits[:4], digits[4:6], digits[6:]), strict=False
        )
        return {name: int(part) for name, part in fields}
    else:
        return None
    return {"y": date.year, "m": date.month, "d": date.day}


def _from_parts(text: str, role: str) -> Stamp | None:
    shape, numbers = "", []
    for part in re.findall(r"\d+|[^\W\d_]+", re.sub("['’ʼ]", "", text)):
        roman = _ROMAN.get(part.replace("і", "i").replace("х", "x"))
        if part.isdecimal():
            kind, number = "Y" if len(part) == 4 else "n", int(part)
            if len(part) > 2 and not (kind == "Y" and number in _YEARS):
                return None
        elif roman and (role in ("month", "quarter") or re.search(r"кв|quarter|\d{4}", text)):
            kind, number = "n" if role == "quarter" or re.search("кв|quarter", text) else "M", roman
        elif (word := _word(part)) is None:
            return None
        else:
            kind, number = word
        shape += kind
        numbers += [number] * (kind in ("Y", "n", "M"))
    if shape.startswith("W") and shape[1:] in _SHAPES and len(numbers) >= 3:
        shape = shape[1:]  # "Week ending 7 March 2021".
    elif shape.startswith("Wn") and "D" in _SHAPES.get(shape[2:], "").replace("B", "D"):
        shape, numbers = shape[2:], numbers[1:]  # "Week 1 2024-01-01 - 2024-01-07".
    if shape not in _SHAPES:
        return None
    found = dict(zip(_SHAPES[shape], numbers, strict=True))
    if "s" in found and found.pop("Y") != found["s"] + 1:
        return None
    if shape == "Mn" and re.search(r"\w\.?[-'’/]\d| '\d", text):  # A spreadsheet's Jan-21.
        found["y"] = found.pop("x")
    for key in {"y", "Y"} & set(found):
        if found[key] < 100:
            found[key] += 1900 if found[key] >= 69 else 2000
    return found


@lru_cache(maxsize=4096)
def _word(word: str) -> tuple[str, int] | None:
    for month, pattern in enumerate(words.MONTHS, 1):
        if pattern.fullmatch(word):
            return "M", month
    kinds = (("W", words.WEEK), ("Q", words.QUARTER), ("", words.DATE_FILLER))
    known = next(((kind, 0) for kind, pattern in kinds if pattern.fullmatch(word)), None)
    return known or _foreign_words().get(word)


@lru_cache(maxsize=1)
def _foreign_words() -> dict[str, tuple[str, int]]:
    return {"de": ("", 0)} | {
        name.casefold().rstrip("."): ("M", month)
        for form in itertools.product(
            ("wide", "abbreviated"), ("format", "stand-alone"), _LANGUAGES
        )
        for month, name in get_month_names(*form).items()  # type: ignore[arg-type]
    }


def year_in(text: str) -> Stamp:
    """The one year or season that a title or a heading names, if it does."""
    text = re.sub(r"\d\d?[./]\d\d?[./]\d{4}|\d{4}-\d\d-\d\d", "", text)
    if (season := re.search(r"(?<!\d)(\d{4}) ?[/–_-] ?(?:\d\d)?(\d\d)(?!\d)", text)) and (
        int(season[1]) + 1
    ) % 100 == int(season[2]):
        return {"s": int(season[1])}
    years = {int(year) for year in re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", text)}
    return {"y": years.pop()} if len(years) == 1 else {}


def without_year(text: str) -> str:
    """A heading without the year or the season that `year_in` finds."""
    return re.sub(r"[ _]?(?<!\d)(19|20)\d\d( ?[/–_-] ?(\d\d){1,2})?(?!\d)", "", text).strip(" _")


@dataclass(frozen=True)
class Labels:
    """Reads a column of labels as a whole. ``heading`` may show the order of day and month."""

    where: str
    role: str
    heading: str
    options: Options
    notes: list[str] = field(default_factory=list)

    def read(self, cells: Sequence[Cell]) -> list[Stamp | None]:
        """Each label's stamp, with no field left open."""
        cells = clocks.local_days(cells, self.where, self.options, self.notes)
        stamps = [stamp(cell, self.role) for cell in cells]
        known = [(as_text(c), s) for c, s in zip(cells, stamps, strict=True) if s]
        if numbered := [(text, s) for text, s in known if "x" in s]:
            self._explain(numbered)
        if twofold := [(text, s) for text, s in known if "a" in s or "A" in s]:
            order = self._order(twofold)
            for _, found in twofold:
                settled = _in_order(found, order)
                found.clear()
                found.update(settled)
            self._swap_back(
                [s for _, s in known if s.keys() == set("ymd")], [s for _, s in twofold]
            )
        for _, found in known if self.role == "season" else ():
            if found.keys() == {"y"}:
                found["s"] = found.pop("y")
        return stamps

    def _swap_back(self, days: list[Stamp], texts: list[Stamp]) -> None:
        """A spreadsheet of another country takes 01/03 for 3 January, and leaves 13/03 as text."""
        typed = set(map(id, texts))
        taken = [found for found in days if id(found) not in typed]
        if not taken or any(s["d"] > 12 for s in taken) or any(s["d"] <= 12 for s in texts):
            return

        def zigzag(names: str) -> int:
            fields = ([s[key] for key in ("ymd" if id(s) in typed else names)] for s in days)
            times = [372 * year + 31 * month + day for year, month, day in fields]
            return sum(abs(b - a) for a, b in itertools.pairwise(times))

        if zigzag("ydm") < zigzag("ymd"):
            for found in taken:
                found["m"], found["d"] = found["d"], found["m"]
            self.notes.append(
                "A spreadsheet has swapped the day and the month of the dates up to the 12th, and "
                "left the others as text. They are swapped back."
            )

    def _explain(self, numbered: list[tuple[str, Stamp]]) -> None:
        """Say what the column's bare numbers are: the 10 of "10", "2021-10" or "Jan 10"."""
        stamps = [found for _, found in numbered]
        if self._are_seasons(stamps):
            for found in stamps:
                found["s"] = found.pop("y")
                del found["x"]
            return
        if not (meaning := self._meaning(stamps)):
            raise InputError(
                f"{self.where}: {quoted(numbered[0][0])} could be a day, a week or a month. Say "
                f"so in the heading, or set {how('step', *_OF_STEP)}."
            )
        for found in stamps:
            found[meaning] = found.pop("x") + (2000 if meaning == "y" else 0)

    def _are_seasons(self, stamps: list[Stamp]) -> bool:
        """Whether all are like 2019-20. Alone, 2011-12 is December."""
        if self.role == "week" or not all(
            "y" in s and (s["y"] + 1) % 100 == s["x"] for s in stamps
        ):
            return False
        numbers = {found["x"] for found in stamps}
        return self.role == "season" or len(numbers) > 1 or max(numbers) > 12

    def _meaning(self, stamps: list[Stamp]) -> str | None:
        numbers = {found["x"] for found in stamps}
        if all("m" in found for found in stamps):
            few = len(numbers) < len({found["m"] for found in stamps}) / 2
            return "y" if few or self.role == "month" or max(numbers) > 31 else "d"
        if self.role in ("year", "quarter", "month", "week", "day"):
            return self.role[0]
        in_years = all("y" in found for found in stamps)
        if max(numbers) > (12 if in_years else 31):
            return "w"
        return _OF_STEP.get(self.options.step or ("monthly" if in_years else ""))

    def _order(self, twofold: list[tuple[str, Stamp]]) -> str:
        if self.options.date_order:
            return self.options.date_order
        days = {
            order: [day_of(_in_order(s, order)) for _, s in twofold] for order in ("dmy", "mdy")
        }
        wrong = {order: found.count(None) for order, found in days.items()}
        if days["dmy"] == days["mdy"] or wrong["dmy"] != wrong["mdy"]:
            return min(wrong, key=wrong.__getitem__)
        pairs = zip(twofold, days["dmy"], days["mdy"], strict=True)
        text, first, second = next((t, a, b) for (t, _), a, b in pairs if a != b)
        if first is None or second is None:
            raise InputError(
                f"{self.where}: {quoted(text)} has the {'day' if first else 'month'} first, and "
                f"other dates do not. Write them all alike, and pass "
                f"{how('date_order', 'dmy', 'mdy')}."
            )
        steps = {order: _step([d for d in found if d]) for order, found in days.items()}
        wanted = self.options.step or {"month": "monthly", "week": "weekly"}.get(self.role)
        regular = [order for order, step in steps.items() if step and step == (wanted or step)]
        if shown := re.search(r"(?i)\b(?:(dd?|дд)\W(?:mm?|мм)|mm?\Wdd?)\b", self.heading):
            return "dmy" if shown[1] else "mdy"
        if self.heading == "dateRep":  # ECDC's heading.
            return "dmy"
        if len(regular) == 1 and (wanted or len(set(days["dmy"])) >= 6):
            order, reason = regular[0], f"only then are they {steps[regular[0]]}"
        elif all("." in label and "/" not in label for label, _ in twofold):
            order, reason = "dmy", "they are written with dots"
        else:
            either = f"{steps['dmy']} or {steps['mdy']}"
            raise InputError(
                f"{self.where}: {quoted(text)} could be {first.day} {first:%B} or "
                f"{second.day} {second:%B}"
                + (f", and the dates {either}" if all(steps.values()) else "")
                + f". Pass {how('date_order', 'dmy')} if the day comes first, or "
                f"{how('date_order', 'mdy')} if the month does."
            )
        lead, other = ("day", "mdy") if order == "dmy" else ("month", "dmy")
        self.notes.append(
            f"Dates such as {quoted(text)} are read with the {lead} first, because {reason}. If "
            f"not, pass {how('date_order', other)}."
        )
        return order


def _in_order(found: Stamp, order: str) -> Stamp:
    names = dict(zip("abAB", "dmDM" if order == "dmy" else "mdMD", strict=True))
    return {names.get(key, key): number for key, number in found.items()}


def day_of(found: Stamp) -> dt.date | None:
    """The stamp's last day, in a leap year if it names none, or None if it has no such day."""
    try:
        dt.date(2000, found.get("m", 1), found["d"])
        year = found.get("Y") or found.get("y", 2000)
        return dt.date(year, found.get("M", found.get("m", 0)), found.get("D", found["d"]))
    except ValueError:
        return None


def _step(days: list[dt.date]) -> str | None:
    """How often the days come, if they are regular."""
    gaps = [(b - a).days for a, b in itertools.pairwise(sorted(set(days)))]
    for step, usual in (("daily", (1, 2, 3)), ("weekly", (7, 14)), ("monthly", range(28, 32))):
        if gaps and all(gap in usual for gap in gaps):
            return step
    return None


def has_year(found: Stamp) -> bool:
    """Whether the stamp names a year or a season."""
    return not found.keys().isdisjoint("ysY")


def grain(found: Stamp) -> int:
    """How fine a stamp is, from YEAR to DAY, or 0 if it is empty."""
    return max((" yqmwd".index(key) for key in "yqmwd" if key in found), default=int("s" in found))


def period(found: Stamp, system: calendar.WeekSystem) -> tuple[int, int]:
    """The first and last day, in days since 1970. A ValueError says why there are none."""
    if "D" in found:
        if "d" not in found:
            raise ValueError("its first day is missing")
        last = dt.date(found.get("Y") or found["y"], found.get("M") or found["m"], found["D"])
        month = found.get("m", last.month)
        first = dt.date(
            found["y"] if "y" in found and "Y" in found else last.year, month, found["d"]
        )
        if first > last and month == 12 and not {"y", "Y"} <= set(found):
            first = first.replace(year=first.year - 1)
        if not 0 <= (last - first).days <= 366:
            raise ValueError("it ends before it starts, or over a year later")
    elif found["y"] not in _YEARS:
        raise ValueError(f"the year is {found['y']}")
    elif "d" in found and "m" in found:
        return dt.date(found["y"], found["m"], found["d"]).toordinal() - _EPOCH, LONE
    elif "w" in found:
        try:
            first = calendar.week_start(found["y"], found["w"], system)
        except ValueError:
            other = how("week_system", "iso" if system == "cdc" else "cdc")
            raise ValueError(
                f"{found['y']} has no {system.upper()} week {found['w']}. If the weeks are "
                f"numbered another way, give their dates{f', or set {other}' * (found['w'] == 53)}"
            ) from None
        last = first + dt.timedelta(days=6)
    else:
        month, length = (found["m"], 1) if "m" in found else (3 * found["q"] - 2, 3)
        first = dt.date(found["y"], month, 1)
        last = (first + dt.timedelta(days=31 * length)).replace(day=1) - dt.timedelta(days=1)
    return first.toordinal() - _EPOCH, last.toordinal() - _EPOCH
