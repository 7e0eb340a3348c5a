"""The brief's tables: regions, scenarios, the forecast's record and the data's quality."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import get_args

import numpy as np
import pandas as pd

from epibook.projections import scenarios
from epibook.report.brief.blocks import Block, Heading, Point, Table
from epibook.report.brief.findings import chance, lowered
from epibook.report.brief.language import Language, rough
from epibook.report.brief.names import plain_name, series_name, short
from epibook.report.briefing import Briefing
from epibook.series import faults as checks
from epibook.stats.intervals import Estimate
from epibook.surveillance.prediction import headline
from epibook.surveillance.reported import DAY


def regions(found: Briefing, say: Language, most: int) -> Iterator[Block]:
    """The ``most`` worst regions."""
    if (rows := found.regions).empty:
        return
    writers: dict[str, Callable[[pd.Series], str]] = {
        **{key: partial(_count, key=key, say=say) for key in ("count", "month", "beds", "total")},
        **{key: partial(_rate, key=key, say=say) for key in ("mean", "rate")},
        "change": lambda row: say.percent(row["change"], sign=True),
        "against": lambda row: say.number(row["against"], 1),
        "ahead": lambda row: _ranged(row, "ahead", say),
        "excess": lambda row: _ranged(row, "excess", say),
        "p_score": lambda row: say.percent(row["p_score"], 1, sign=True),
    }
    keys = [key for key in writers if key in rows and rows[key].count()]
    cells = [
        [short(name, 40), *(writers[key](row) for key in keys)]
        for name, row in rows[:most].iterrows()
    ]
    caption = [
        say(
            "t.regions.by_rate" if "rate" in keys else "t.regions.lead",
            series=series_name(found, found.ranked_by, say),
        )
        if found.ranked_by
        else "",
        say("t.regions.change") if "change" in keys else "",
        say("t.regions.ahead") if "ahead" in keys else "",
        say("t.regions.excess") if "excess" in keys else "",
        say("t.regions.rest", count=say.count(len(rows) - most, "regions"))
        if len(rows) > most
        else "",
    ]
    yield Heading(say("h.regions"))
    yield Table(
        say("sheet.regions"),
        " ".join(filter(None, caption)),
        [say(f"k.{key}") for key in ("region", *keys)],
        cells,
        [1.7, *(2.3 if key in {"ahead", "excess"} else 1.3 for key in keys)],
        rows.reset_index(),
    )


def years(found: Briefing, say: Language) -> Iterator[Block]:
    """A monthly series' last years side by side. A year's total needs all of its months."""
    if (name := found.monthly) is None:
        return
    months = found.cleaned[name].counts.periods
    rows = months.assign(year=months["start"].dt.year, month=months["start"].dt.month)
    rows = rows.pivot_table("value", "year", "month").reindex(columns=range(1, 13)).iloc[-6:]
    rows["total"] = rows.sum(axis=1, skipna=False)
    names = [say.locale.months["stand-alone"]["abbreviated"][month] for month in range(1, 13)]
    yield Heading(say("h.years"))
    yield Table(
        say("sheet.years"),
        say("t.years", series=series_name(found, name, say)),
        [say("k.year"), *names, say("k.total")],
        [[str(year), *map(say.number, row)] for year, row in rows.iterrows()],
        [0.9, *[1] * 12, 1.25],
        rows.set_axis([*names, "total"], axis=1).reset_index(),
    )


def what_if(found: Briefing, say: Language) -> Iterator[Block]:
    """The scenarios that the user asked for."""
    if found.ahead is None or len(found.what_if) < 2:
        return
    start, numbers, cells = found.ahead.as_of, [], []
    for scenario, draws in found.what_if.items():
        label, totals = _label(scenario, start, say), []
        for name in ("deaths", "icu_beds"):
            total = headline(name, draws[name])
            totals.append(f"{say.number(rough(total).value)} ({say.span(total, short=True)})")
            numbers.append([label, say(f"s.{name}"), *vars(total).values(), None])
        over = [(draws[name] > beds).any(axis=1) for name, beds in found.capacity.items()]
        for name, passed in zip(found.capacity, over, strict=True):
            numbers.append([label, say(f"s.{name}"), None, None, None, passed.mean()])
        cells.append(
            [label, *totals, *([chance(np.any(over, axis=0).mean(), say)] if over else [])]
        )
    header = [say("k.scenario"), say("s.deaths"), say("k.peak"), say("k.chance")][: len(cells[0])]
    yield Heading(say("h.scenarios"))
    yield Table(
        say("sheet.scenarios"),
        say("t.scenarios", days=say.days(start, start + (draws["deaths"].shape[1] - 1) * DAY)),
        header,
        cells,
        [3, 2.8, 2.8, 1.8][: len(header)],
        pd.DataFrame(numbers, columns=["scenario", "series", "median", "lo", "hi", "chance"]),
    )


def record(found: Briefing, say: Language) -> Iterator[Block]:
    """The back-test on this place's own series."""
    if found.ahead is None and not any(each.forecast for each in found.others.values()):
        return
    yield Heading(say("h.record"))
    if (means := found.record).empty:
        yield Point("", say("record.none"), small=True)
        return
    keys = ["forecasts", "relative", "covered_95"]
    rows = means[keys].rename(lambda key: plain_name(found, key, say)).rename_axis("series")
    worse = rows.index[rows["relative"] > 1.005]
    yield Table(
        say("sheet.record"),
        say("t.record", weeks=found.scored["origin_date"].nunique())
        + (" " + say("record.worse", series=lowered(worse, say)) if len(worse) else ""),
        [say(f"k.{key}") for key in ("series", *keys)],
        [
            [name, say.number(a), say.number(b, 2), say.percent(c)]
            for name, a, b, c in rows.itertuples()
        ],
        [3, 1.5, 3, 2.5],
        rows.reset_index(),
    )


def data_quality(found: Briefing, say: Language) -> Iterator[Block]:
    """The commonest kinds of fault, whether or not there was any, and others that were found."""
    every, cells = list(found.findings()), []
    for kind in dict.fromkeys([*get_args(checks.Kind)[:5], *(each.kind for *_, each in every)]):
        faults = [(series, region, each) for series, region, each in every if each.kind == kind]
        whole = [
            f"{plain_name(found, series, say)}: {say.count(each.count, each.step)}"
            for series, region, each in faults
            if not region
        ]
        said = "; ".join(whole) or say("q.in_regions" if faults else "q.none")
        cells.append([say(f"q.{kind}"), said, say(f"q.{kind}.done") if faults else "–"])
    data = pd.DataFrame(
        [
            [
                plain_name(found, name, say),
                region,
                say(f"q.{f.kind}"),
                f.count,
                f.day,
                say(f"q.{f.kind}.done"),
            ]
            for name, region, f in every
        ],
        columns=["series", "region", "check", "periods", "day", "done"],
    )
    header = [say(f"k.{key}") for key in ("check", "found", "done")]
    yield Heading(say("h.quality"))
    yield Table(say("sheet.quality"), "", header, cells, [2.3, 5, 3.1], data, left=3)


def _count(row: pd.Series, key: str, say: Language) -> str:
    return say.number(row[key])


def _rate(row: pd.Series, key: str, say: Language) -> str:
    return say.amount(row[key])


def _ranged(row: pd.Series, key: str, say: Language) -> str:
    total = Estimate(*row[[key, f"{key}_lo", f"{key}_hi"]])
    known = np.isfinite(list(vars(total).values())).all()
    return f"{say.number(rough(total).value)} ({say.span(total, short=True)})" if known else "–"


def _label(scenario: scenarios.Scenario, start: pd.Timestamp, say: Language) -> str:
    if scenario.name or not scenario.changes:
        return short(scenario.name) or say("status_quo")
    by_day: dict[int, dict[str, None]] = {}
    for change in sorted(scenario.changes, key=lambda change: change.day):
        key = f"{change.measure}.{'on' if change.on else 'off'}"
        key = "all" if scenario.lifts_all and not change.on else key
        by_day.setdefault(change.day, {})[say(f"m.{key}")] = None
    said = "; ".join(
        say("m.dated", changes=", ".join(words), day=say.day(start + day * DAY, year=False))
        for day, words in by_day.items()
    )
    return said[0].upper() + said[1:]
