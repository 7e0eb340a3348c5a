"""A language's sentences, plurals, numbers and dates. The wording is in ``messages.yml``."""

import math
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

import babel
import pandas as pd
import yaml
from babel import dates, lists, numbers

from epibook.series.places import Place
from epibook.stats.intervals import Estimate

_LOCALES = {"en": "en_GB", "uk": "uk_UA"}


class Language:
    """Call it with a message's key and the values that fill it."""

    def __init__(self, code: str) -> None:
        self.code, self.locale = code, babel.Locale.parse(_LOCALES[code])

    def __call__(self, key: str, **values: object) -> str:
        return str(messages()[key][self.code].format(**values))

    def count(self, value: float, noun: str) -> str:
        """A whole number with its noun in the right form: 1 тиждень, 2 тижні, 5 тижнів."""
        forms = messages()[f"n.{noun}"][self.code]
        index = {"one": 0, "few": 1}.get(self.locale.plural_form(abs(round(value))), -1)
        return f"{self.number(value)}\N{NO-BREAK SPACE}{forms[index]}"

    def number(self, value: float, decimals: int = 0, *, sign: bool = False) -> str:
        """With the language's separators and a true minus sign. An unknown one is a dash."""
        if not math.isfinite(value):
            return "–"
        rounded, pattern = round(value, decimals) + 0.0, f"#,##0.{'0' * decimals}".rstrip(".")
        plus = "+" if sign and rounded > 0 else ""
        return plus + numbers.format_decimal(rounded, pattern, self.locale).replace("-", "−")

    def amount(self, value: float) -> str:
        """A count, or a rate to about three digits."""
        whole = not math.isfinite(value) or abs(value) >= 100 or value % 1 == 0
        return self.number(value, 0 if whole else 1 if abs(value) >= 1 else 2)

    def short_day(self, date: pd.Timestamp) -> str:
        """13 Dec 2026, for a table."""
        return dates.format_date(date, "d MMM y" if self.code == "en" else "dd.MM.y", self.locale)

    def percent(self, share: float, decimals: int = 0, *, sign: bool = False) -> str:
        """0.123 as 12%."""
        return self.number(100 * share, decimals, sign=sign) + "%" * math.isfinite(share)

    def span(self, estimate: Estimate, *, short: bool = False) -> str:
        """The interval in words, rounded as `rough` does."""
        found = rough(estimate)
        return self(
            "span.short" if short else "span", lo=self.number(found.lo), hi=self.number(found.hi)
        )

    def day(self, date: pd.Timestamp, *, year: bool = True) -> str:
        """13 December 2026, with the month in the form that a date takes."""
        pattern = "d\N{NO-BREAK SPACE}MMMM" + " y" * year
        return dates.format_date(date, pattern, self.locale) + self("year") * year

    def days(self, first: pd.Timestamp, last: pd.Timestamp) -> str:
        """From one day to another, as it opens a sentence."""
        return self(
            "days", first=self.day(first, year=first.year != last.year), last=self.day(last)
        )

    def listing(self, items: Iterable[str]) -> str:
        """A, B and C."""
        return lists.format_list(list(items), locale=self.locale)

    def place(self, place: Place) -> str:
        """A country's name."""
        own = None if self.code == "en" else self.locale.territories.get(place.alpha2)
        return str(own or place.name)

    def chart_locale(self) -> dict[str, Any]:
        """The same numbers and months for Vega."""
        months, days = self.locale.months["stand-alone"], self.locale.days["stand-alone"]
        return {
            "number": {
                "decimal": numbers.get_decimal_symbol(self.locale),
                "thousands": numbers.get_group_symbol(self.locale),
                "grouping": [3],
                "currency": ["", ""],
            },
            "time": {
                **{"dateTime": "%x %X", "date": "%d.%m.%Y", "time": "%H:%M"},
                "periods": ["AM", "PM"],
                "days": [days["wide"][(day + 6) % 7] for day in range(7)],
                "shortDays": [days["abbreviated"][(day + 6) % 7] for day in range(7)],
                "months": [months["wide"][month] for month in range(1, 13)],
                "shortMonths": [months["abbreviated"][month] for month in range(1, 13)],
            },
        }


def rough(estimate: Estimate) -> Estimate:
    """Each number to two digits, or to more where its interval is narrow."""

    def rounded(value: float) -> float:
        size = max(min(abs(value), estimate.half_width), 1)
        return round(value, min(1 - math.floor(math.log10(size)), 0))

    return Estimate(*map(rounded, vars(estimate).values()))


@cache
def messages() -> dict[str, dict[str, Any]]:
    """Each message, by language."""
    text = Path(__file__).with_name("messages.yml").read_text(encoding="utf-8")
    return dict(yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)))
