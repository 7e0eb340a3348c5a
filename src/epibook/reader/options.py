"""What a user can say about a file, where the file itself does not."""

import codecs
import contextlib
import difflib
import json
import math
import re
import zoneinfo
from collections.abc import Callable, Iterator, Mapping
from contextvars import ContextVar
from dataclasses import dataclass, field, fields
from typing import Any

import yaml

from epibook.errors import InputError
from epibook.reader import words
from epibook.series.calendar import WeekSystem
from epibook.series.counts import SERIES, is_rate

TIME_ROLES = ("date", "start", "end", "year", "season", "quarter", "month", "week", "day")
STRATA = ("group", "age", "sex", "subtype")
DIMENSIONS = ("place", "series", "pathogen", *STRATA, "as_of")
ROLES = (*TIME_ROLES, *DIMENSIONS, "value", "reporting", "ignore")

_FLAGS = {"series": "--series", "date_order": "--date-order", "place": "--country"}

IN_PYTHON = ContextVar("in_python", default=False)
"""Whether advice names arguments, and not flags or the config file."""


@dataclass(frozen=True)
class Options:
    """Each is optional. ``docs/inputs.md`` says what each settles."""

    series: str | None = None
    date_order: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    sheet: tuple[str, ...] = ()
    keep: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    running_totals: bool | tuple[str, ...] | None = None
    provisional: int | None = None
    week_system: WeekSystem | None = None
    date_marks: str | None = None
    step: str | None = None
    year: int | None = None
    time_zone: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    blanks: str | None = None
    duplicates: str | None = None
    population: float | None = None
    pathogen: str | None = None
    combine: str | None = None
    vintages: str | None = None

    @classmethod
    def from_mapping(cls, mapping: Mapping[str, Any] | None, where: str) -> "Options":
        """Checked options. ``where`` names their origin in a message; None stands for not set."""
        if not isinstance(mapping, Mapping | None):
            raise InputError(f"{where}: write keys with values, as in `date_order: dmy`.")
        values, faults = {}, []
        for given, value in (mapping or {}).items():
            if (key := str(given).replace("-", "_")) not in _CHECKS:
                near = "".join(
                    f" Did you mean {k}?" for k in difflib.get_close_matches(key, _CHECKS, 1)
                )
                faults.append(f"{given} is not an option.{near} Choose from: {', '.join(_CHECKS)}.")
            elif value is not None:
                try:
                    values[key] = _CHECKS[key](value)
                except ValueError as error:
                    faults.append(f"{key} cannot be {value!r}. {error}.")
        if faults:
            raise InputError("\n".join(f"{where}: {fault}" for fault in faults))
        return cls(**values)

    def to_mapping(self) -> dict[str, Any]:
        """The options that are set, as plain values that `from_mapping` takes back."""
        given = {option.name: getattr(self, option.name) for option in fields(self)}
        given |= {
            "columns": dict(self.columns) or None,
            "keep": {heading: list(labels) for heading, labels in self.keep.items()} or None,
            "sheet": self.sheet or None,
        }
        return {
            key: list(value) if isinstance(value, tuple) else value
            for key, value in given.items()
            if value is not None
        }


@contextlib.contextmanager
def in_python() -> Iterator[None]:
    """Have `how` advise a caller of the Python API."""
    token = IN_PYTHON.set(True)
    try:
        yield
    finally:
        IN_PYTHON.reset(token)


def how(key: str, *values: str) -> str:
    """The way to set an option, for a message: "--date-order dmy or --date-order mdy"."""
    if IN_PYTHON.get():
        return " or ".join(f"{key}={yaml.load(value, yaml.BaseLoader)!r}" for value in values)
    if key in _FLAGS:
        return " or ".join(f"{_FLAGS[key]} {value}" for value in values)
    settings = " or ".join(f"`{key}: {value}`" for value in values)
    return f"{settings} under `reading:` in the --config file"


def as_column(heading: str, *roles: str) -> str:
    """The way to give a column a role, for a message."""
    return how("columns", *(f"{{{in_yaml(heading)}: {role}}}" for role in roles))


def as_keep(heading: str, *labels: str) -> str:
    """The ways to keep the rows of one label, for a message."""
    return how("keep", *(f"{{{in_yaml(heading)}: {in_yaml(label)}}}" for label in labels))


def in_yaml(text: str) -> str:
    """The text, in quotes if YAML would take it for anything else."""
    bare = re.fullmatch(r"[^\W\d][\w -]*", text) and yaml.safe_load(text) == text
    return text if bare else json.dumps(text, ensure_ascii=False)


def is_measure(role: str) -> bool:
    """Whether a column with this role holds numbers to read."""
    return role == "value" or role in SERIES or is_rate(role)


def _choice(*choices: str, **aliases: str) -> Callable[[object], str]:
    def check(value: object) -> str:
        text = str(value).strip().lower()
        text = text.replace("-", "_").replace(" ", "_")
        if (text := aliases.get(text, text)) not in choices:
            raise ValueError(
                f"Choose from: {', '.join(c if c[0].isalpha() else repr(c) for c in choices)}"
            )
        return text

    return check


def _columns(value: object) -> dict[str, str]:
    if not isinstance(value, Mapping):
        raise ValueError("Give each column's heading and its role, as in `Died: deaths`")
    columns = {}
    for name, role in value.items():
        if isinstance(name, bool):
            raise ValueError('Quote a heading such as "No", which YAML takes for true or false')
        rates = (
            "positivity",
            str(role) if re.fullmatch(r"[a-z_]+_rate", str(role)) else "ili_rate",
        )
        try:
            check = _choice(*SERIES, *rates, *ROLES, region="place", country="place")
            columns[str(name)] = check(role)
        except ValueError as error:
            raise ValueError(f'"{name}" has the unknown role {role!r}. {error}') from None
    return columns


def _text(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int) or not str(value).strip():
        raise ValueError("Give a name, in quotes")
    return str(value).strip()


def _names(value: object) -> tuple[str, ...]:
    return tuple(map(_text, value if isinstance(value, list | tuple) else [value]))


def _keep(value: object) -> dict[str, tuple[str, ...]]:
    if not isinstance(value, Mapping):
        raise ValueError("Give a heading and the label to keep, as in `Type: Raw`")
    return {_text(heading): _names(labels) for heading, labels in value.items()}


def _running_totals(value: object) -> bool | tuple[str, ...]:
    if isinstance(value, list | tuple):
        return _names(value) or False
    try:
        return _choice("true", "false", yes="true", no="false")(value) == "true"
    except ValueError as error:
        raise ValueError(f"{error}, or a list of headings such as [Deaths]") from None


def _periods(value: object) -> int:
    if not str(value).isdecimal():
        raise ValueError("Give the number of periods at the end that are incomplete")
    return int(str(value))


def _year(value: object) -> int:
    if not str(value).isdecimal() or not 1700 <= int(str(value)) < 2200:
        raise ValueError("Give a year of four digits")
    return int(str(value))


def _time_zone(value: object) -> str:
    if _text(value) not in zoneinfo.available_timezones():
        raise ValueError("Name a time zone, such as Europe/Kyiv or UTC")
    return _text(value)


def _population(value: object) -> float:
    try:
        people = float(str(value))
    except ValueError:
        people = math.nan
    if not 1 <= people < 1e11:
        raise ValueError("Give the number of people, in digits")
    return people


def _encoding(value: object) -> str:
    try:
        "".encode(name := codecs.lookup(_text(value)).name)
    except LookupError:
        raise ValueError("Name an encoding, such as utf-8, cp1251 or cp1252") from None
    return name


def _pathogen(value: object) -> str:
    return words.pathogen(_text(value)) or _text(value)


_CHECKS: dict[str, Callable[[object], Any]] = {
    "series": _choice(*SERIES),
    "date_order": _choice("dmy", "mdy"),
    "columns": _columns,
    "sheet": _names,
    "keep": _keep,
    "running_totals": _running_totals,
    "provisional": _periods,
    "vintages": _text,
    "week_system": _choice("iso", "cdc", mmwr="cdc"),
    "date_marks": _choice("start", "end"),
    "step": _choice("daily", "weekly", "monthly"),
    "year": _year,
    "time_zone": _time_zone,
    "decimal": _choice(".", ",", point=".", comma=","),
    "encoding": _encoding,
    "blanks": _choice("unknown", "zero"),
    "duplicates": _choice("sum", "last"),
    "population": _population,
    "pathogen": _pathogen,
    "combine": _choice("extend", "replace"),
}
