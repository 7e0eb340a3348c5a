"""Scenarios as users write them, what they do to a forecast, and when beds would run out."""

import difflib
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from epibook.errors import InputError
from epibook.models.projections.measures import KINDS, STUDIES
from epibook.models.projections.parameters import TABLE, Parameters
from epibook.models.projections.scenarios import MEASURES, Assumptions, Change, Effect
from epibook.series import calendar
from epibook.surveillance.prediction import Forecast

EXAMPLE = '"lift order 2020-05-20, close schools +14"'

SHARES = ("order_cut", "school_cut", "shielding_cut", "child_susceptibility")
EFFECTS = (*STUDIES, "ecdc")
SECOND_WAVE_FROM = pd.Timestamp("2020-09-01")

_VERBS = {
    **dict.fromkeys(("lift", "end", "stop", "open", "reopen"), False),
    **dict.fromkeys(("start", "bring in", "introduce", "impose", "close"), True),
}
_CHANGE = re.compile(rf"({'|'.join(_VERBS)})\s+(.+?)\s+(?:on\s+|from\s+)?(\S+)")
_ALIASES = {"lockdown": "order", "school": "schools", "closures": "closure", "shield": "shielding"}


@dataclass(frozen=True)
class Scenario:
    """Changes of measures, under the user's name for them if they gave one."""

    changes: tuple[Change, ...]
    name: str = ""
    lifts_all: bool = False

    def assumed_in_force(self, recorded: Collection[str]) -> set[str]:
        """The measures in force at the start. Whatever is first lifted counts as in force."""
        first = {c.measure: c.on for c in sorted(self.changes, key=lambda c: c.day, reverse=True)}
        return {name for name in MEASURES if not first.get(name, name not in recorded)}


STATUS_QUO = Scenario(())


@dataclass(frozen=True)
class Crossing:
    """The chance of passing a capacity and, if it is passed, the likely days from the start."""

    chance: float
    day: int | None = None
    earliest: int | None = None
    latest: int | None = None


def study_for(day: pd.Timestamp) -> str:
    """The study of that period. People had changed their ways by the second wave."""
    return "second_wave" if day >= SECOND_WAVE_FROM else "first_wave"


def assumptions(settings: Mapping[str, Any], as_of: pd.Timestamp) -> Assumptions:
    """Those that the settings give. To change a number of the report's rule is to ask for it."""
    table = Parameters(**{n: v for n in TABLE if (v := settings.get(n)) is not None})
    given = Assumptions(**{n: v for n in SHARES if (v := settings.get(n)) is not None}, table=table)
    usual = Assumptions()
    efficacies = any(settings.get(name) is not None for name in TABLE if name.endswith("_efficacy"))
    by_rule = efficacies or given.order_cut != usual.order_cut
    effects = settings.get("effects") or ("ecdc" if by_rule else study_for(as_of))
    if effects not in EFFECTS:
        raise InputError(f"effects={effects} is not a choice. Choose from: {', '.join(EFFECTS)}.")
    return replace(given, effects=effects, schools_by_age=given.school_cut != usual.school_cut)


def parse(text: str, as_of: pd.Timestamp, days: int, in_force: Collection[str]) -> list[Scenario]:
    """Scenarios with semicolons between, each an optional ``name:`` and a list of changes.

    A change is a verb, a measure and a day, which is a date or ``+N`` days after ``as_of``.
    """
    scenarios = []
    for part in filter(str.strip, text.split(";")):
        name, _, body = part.rpartition(":")
        pieces = filter(str.strip, re.split(r",|\band\b", body.lower()))
        changes = [c for piece in pieces for c in _changes(piece.strip(), as_of, days, in_force)]
        scenarios.append(Scenario(tuple(changes), name.strip(), " all " in body.lower()))
        if not body.strip():
            raise InputError(f"scenario: {part.strip()!r} changes nothing. Write it as {EXAMPLE}.")
    if len(scenarios) > 5:
        raise InputError(f"There are {len(scenarios)} scenarios. Give at most 5 in one run.")
    return scenarios


def examples(in_force: Collection[str]) -> str:
    """Scenarios to show where the user gives none."""
    if not in_force:
        return "start gatherings +7; close schools +7; start shielding +7"
    schools = "open schools +7; " if "schools" in in_force and len(in_force) > 1 else ""
    return f"{schools}lift all +7; lift all +7, start shielding +7"


def measure(word: str, setting: str) -> str:
    """The measure of that name."""
    name = _ALIASES.get(word.strip().lower(), word.strip().lower())
    if name not in MEASURES:
        near = difflib.get_close_matches(name, MEASURES, n=1)
        hint = f" Did you mean {near[0]!r}?" if near else ""
        raise InputError(
            f"{setting}: there is no measure {word!r}.{hint} Choose from: {', '.join(MEASURES)}."
        )
    return name


def apply(forecast: Forecast, effect: Effect | None, most_cases: float = np.inf) -> np.ndarray:
    """Counts by draw and day under a scenario or, with none, under the status quo.

    The largest epidemics of the forecast are paired with the largest of the scenario's model.
    """
    if effect is None:
        return forecast.paths.counts()
    ratios, expected = effect.ratios[forecast.series], forecast.paths.expected
    rank = np.argsort(np.argsort(expected.sum(axis=1), kind="stable"))
    ceiling = effect.ceilings[forecast.series] * (np.median(expected, axis=0) + 0.05)
    most = np.maximum(ceiling / (expected + 1e-9), 1)
    factor = np.minimum(ratios[rank * len(ratios) // len(rank)], most)
    if forecast.series == "cases":
        changed = expected * factor
        factor = factor * ((most_cases - changed.cumsum(axis=1)) / (changed + 1e-9) + 1).clip(0, 1)
    return forecast.paths.counts(factor)


def crossing(beds: np.ndarray, capacity: float) -> Crossing:
    """When these paths first need more than ``capacity``: the median day, and the central 80%."""
    over = beds > capacity
    first = over.argmax(axis=1)[over.any(axis=1)]
    if len(first) < 0.01 * len(beds):
        return Crossing(len(first) / len(beds))
    days = np.quantile(first, [0.5, 0.1, 0.9], method="inverted_cdf")
    return Crossing(len(first) / len(beds), *map(int, days))


def _changes(text: str, as_of: pd.Timestamp, days: int, in_force: Collection[str]) -> list[Change]:
    if not (found := _CHANGE.fullmatch(text)):
        raise InputError(
            f"scenario: {text!r} is not understood. Write lift or start, a measure "
            f"({', '.join(MEASURES)}) and a day, as in {EXAMPLE}."
        )
    verb, what, when = found.groups()
    everything = what == "all" and not _VERBS[verb]
    names = [m for m in MEASURES if m in in_force] if everything else [measure(what, "scenario")]
    for kind in KINDS[:2] if not _VERBS[verb] and not everything else ():
        if names == [kind[0]]:  # To allow gatherings is to lift whatever limit there is.
            names = [name for name in kind if name in in_force] or names
    try:
        relative = re.fullmatch(r"\+\d{1,4}", when)
        day = int(when) if relative else (calendar.parse_day(when, "scenario") - as_of).days
    except InputError:
        raise InputError(
            f"scenario: {when!r} in {text!r} is not a day. Write a date such as "
            f"{as_of:%Y-%m-%d}, or +7 for a week after as_of."
        ) from None
    if day < 0:
        raise InputError(
            f"scenario: {text!r} is before the forecast's start, {as_of:%Y-%m-%d}. Choose that "
            "day or a later one, or an earlier as_of."
        )
    if day >= days:
        raise InputError(
            f"scenario: {text!r} is after the {days} days that are followed. Choose an earlier "
            "day, or raise scenario_days."
        )
    return [Change(name, _VERBS[verb], day) for name in names]
