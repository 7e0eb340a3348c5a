"""What changed since the last report, and whether revised data or new data changed it."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

import epibook
from epibook.errors import UnsupportedError
from epibook.report import preparation
from epibook.report.briefing import AHEAD_DAYS, Briefing
from epibook.series.counts import Counts
from epibook.surveillance import inputs, panels
from epibook.surveillance.forecasts import Forecaster
from epibook.surveillance.inputs import ALL_CAUSE
from epibook.surveillance.reported import DAY

Snapshot = Mapping[str, Any]
"""What a report said and saw, as plain values for JSON."""


@dataclass(frozen=True)
class Update:
    """One series since last time: periods added and removed at its end, and others revised."""

    series: str
    step: str
    added: int
    removed: int
    revised: int
    revised_by: float
    is_rate: bool = False


@dataclass(frozen=True)
class Move:
    """A headline then and now. ``revised`` is what the last report would have said, given today's
    numbers for the periods that it had. It is None if that cannot be computed. ``moved``
    says that the two are of different periods.
    """

    name: str
    then: float
    revised: float | None
    now: float
    moved: bool


@dataclass(frozen=True)
class Changes:
    """``same_method`` is False if the settings or epibook's version differ too.

    ``levels`` has the level then and now of each indicator whose level has changed.
    """

    last_day: pd.Timestamp
    same_place: bool
    same_method: bool = True
    updates: tuple[Update, ...] = ()
    moves: tuple[Move, ...] = ()
    levels: Mapping[str, tuple[str, str]] = field(default_factory=dict)


def snapshot(now: Briefing) -> Snapshot:
    """What the next report needs of this one."""
    series = {
        name: dict(zip(rows["end"].dt.strftime("%Y-%m-%d"), rows["value"].round(6), strict=True))
        for name, rows in ((name, each.periods) for name, each in now.reported.items())
    }
    headlines = {"excess": now.event.total.excess.value} if now.event else {}
    periods = {"excess": f"{now.event.days[0]:%Y-%m-%d}"} if now.event else {}
    if now.ahead and now.lead:
        headlines[now.lead] = now.expected(now.lead).value
        periods[now.lead] = f"{now.ahead.as_of:%Y-%m-%d}"
    plain: Snapshot = json.loads(
        json.dumps(
            {
                "place": now.place.code if now.place else now.name,
                "method": {"epibook": epibook.__version__, "settings": now.settings},
                "last_day": max(max(periods) for periods in series.values()),
                "as_of": f"{now.ahead.as_of:%Y-%m-%d}" if now.ahead else None,
                "headlines": headlines,
                "periods": periods,
                "series": series,
                "levels": {key: each.intensity for key, each in now.indicators.items()},
            }
        )
    )
    return plain


def compare(then: Snapshot, now: Briefing) -> Changes:
    """Split each headline's change into the part from revisions and the part from new periods."""
    today, last_day = snapshot(now), pd.Timestamp(then["last_day"])
    if then["place"] != today["place"]:
        return Changes(last_day, same_place=False)
    updates = []
    for name, new in today["series"].items():
        old = then["series"].get(name, {})
        end = max(old, default="")
        past = [day for day in old | new if day <= min(end, max(new))]
        gaps = [new.get(day, 0) - old.get(day, 0) for day in past if new.get(day) != old.get(day)]
        added = sum(day > end for day in new)
        removed, step = sum(day > max(new) for day in old), now.reported[name].step
        if gaps or added or removed:
            rate = now.reported[name].is_rate
            updates.append(Update(name, step, added, removed, len(gaps), sum(gaps), rate))
    same_method = then["method"] == today["method"]
    untouched = same_method and not any(update.revised for update in updates)
    shorter = any(update.removed for update in updates)
    moves = [
        Move(
            name,
            was,
            None if shorter else was if untouched else _again(then, now, name),
            value,
            then["periods"][name] != today["periods"][name],
        )
        for name, value in today["headlines"].items()
        if (was := then["headlines"].get(name)) is not None and round(was) != round(value)
    ]
    levels = {
        key: (was, level)
        for key, level in today["levels"].items()
        if level and (was := then.get("levels", {}).get(key)) and was != level
    }
    return Changes(last_day, True, same_method, tuple(updates), tuple(moves), levels)


def _newest(counts: Counts) -> Counts:
    """Today's numbers alone, so that cutting it short does not bring back an older vintage."""
    regions = {name: _newest(part) for name, part in counts.regions.items()}
    return replace(counts, vintages={}, kept={}, regions=regions, ages={})


def _again(then: Snapshot, now: Briefing, headline: str) -> float | None:
    """A headline from today's numbers, cut where the last report's ended."""
    cut = {
        name: preparation.before(
            replace(each, counts=_newest(each.counts)),
            pd.Timestamp(max(then["series"][name])) + DAY,
        )
        for name, each in now.series.items()
        if name in then["series"]
    }
    if any(each.counts.periods.empty for each in cut.values()):
        return None
    try:
        if headline == "excess":
            return preparation.excess(cut[ALL_CAUSE], now.settings).total.excess.value
        assert now.ahead is not None
        own = {name: (inputs.complete(each),) for name, each in cut.items() if each.own}
        known = replace(now.ahead.known, sources={**now.ahead.known.sources, **own}, nowcasts={})
        known = replace(known, own={name: cut[name].counts for name in own})
        pools = {n: panels.of([cut[n].counts]) for n in now.ahead.forecaster.pools if n in cut}
        forecaster = Forecaster(known, seed=now.ahead.forecaster.seed, pools=pools)
        return forecaster.forecast(headline, pd.Timestamp(then["as_of"])).headline(AHEAD_DAYS).value
    except UnsupportedError:
        return None
