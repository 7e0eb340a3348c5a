"""The brief's findings, in plain sentences."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from epibook.projections import scenarios
from epibook.report.brief import bulletin
from epibook.report.brief.blocks import Point
from epibook.report.brief.language import Language, rough
from epibook.report.brief.names import plain_name, series_name, short
from epibook.report.briefing import AHEAD_DAYS, BY_INTEREST, Briefing
from epibook.series.steps import STEP_DAYS
from epibook.stats.intervals import Estimate
from epibook.surveillance.inputs import ALL_CAUSE
from epibook.surveillance.reported import DAY

MAX_LINES = 6
"""Later pathogens' lines go if page 1 is full."""

Summaries = Mapping[str, Mapping[str, Any]]
"""Each chapter's ``summary.json``."""


def points(found: Briefing, say: Language) -> Iterator[Point]:
    """The most pressing first."""
    names = [name for name in dict.fromkeys([found.lead, *BY_INTEREST]) if name in found.series]
    beside_excess = found.event and not (len(names) == 1 and found.own)
    names = [name for name in names if name != ALL_CAUSE or not beside_excess]
    for index, name in enumerate(names[:3]):
        assert name is not None
        yield from _series(found, name, say, spare=index > 1)
    yield from _reproduction(found, say)
    told = {found.series[name].pathogen for name in names[:3] if name}
    for each in found.others.values():
        # A line for each pathogen. The table has its other indicators, and those that stopped.
        if not told or (each.counts.pathogen not in told and not each.series.stopped):
            yield bulletin.line(each, say, spare=len(told) >= MAX_LINES)
            told.add(each.counts.pathogen)
    yield from _capacity(found, say)
    yield from _excess(found, say)
    yield from _regions(found, say)
    yield from _silent(found, say)
    yield from _faults(found, say)


def in_sentence(name: str, say: Language) -> str:
    """A series' name inside an English sentence. In Ukrainian it opens its own."""
    return name[0].lower() + name[1:] if say.code == "en" and name[1].islower() else name


def lowered(names: Iterable[str], say: Language) -> str:
    """Series' names as a list in mid-sentence."""
    return say.listing(n[0].lower() + n[1:] if n[1].islower() else n for n in names)


def chance(share: float, say: Language) -> str:
    """A chance that never reads as certain."""
    return (
        say("chance.low")
        if share < 0.01
        else say("chance.high")
        if share > 0.99
        else say.percent(share)
    )


def _series(found: Briefing, name: str, say: Language, *, spare: bool) -> Iterator[Point]:
    recent, census, said = found.recent(name), name.endswith("beds"), []
    kind = "beds" if census else "week" if recent.days == 7 else "month"
    if np.isfinite(recent.count):
        before = say(f"latest.{kind}.before", before=say.number(recent.before))
        count, change = say.count(recent.count, name), before if np.isfinite(recent.before) else ""
        day = say.day(recent.last_day)
        if nowcast := found.nowcast(name):
            so_far, final = say.count(nowcast[0], name), nowcast[1]
            said.append(say("latest.so_far." + kind, day=day, count=so_far))
            count = say.number(final.value)
            said.append(say("latest.nowcast", count=count, span=say.span(final), change=change))
        else:
            said.append(say(f"latest.{kind}", day=day, count=count, change=change))
    if np.isfinite(recent.usual) and found.seasonal(name):
        usual = rough(Estimate(recent.usual, 0, 2 * recent.usual)).value
        said.append(say("usual", usual=say.number(usual)))
    if (each := found.indicators.get(name)) and each.series.last_day == recent.last_day:
        said += bulletin.context(each, say)
    if recent.doubt == "zeros":
        yield Point(say("all_zero", series=series_name(found, name, say)), say("f.zeros"))
        return
    if found.ahead and name in found.ahead.reported and recent.doubt != "coverage":
        start, total = found.ahead.as_of, found.expected(name)
        days, count = (
            say.days(start, start + (AHEAD_DAYS - 1) * DAY),
            say.count(rough(total).value, name),
        )
        said.append(
            say("ahead.beds" if census else "ahead", days=days, count=count, span=say.span(total))
        )
        if name == found.lead and name in found.record.index:
            said.append(say("standing", held=say.percent(found.record.loc[name, "covered_95"])))
    periods = found.cleaned[name].counts.periods
    if not said:
        days, total = say.days(periods["start"].iloc[0], periods["end"].iloc[-1]), periods["value"]
        count = say.count(total.max() if census else total.sum(), name)
        said.append(say("in_all.beds" if census else "in_all", days=days, count=count))
    trend = recent.direction
    trend += ".past" * (trend not in ("unknown", "withheld") and not found.is_current(name))
    lead = say(trend, series=series_name(found, name, say), day=say.day(recent.last_day))
    yield Point(lead, " ".join(said), spare)


def _reproduction(found: Briefing, say: Language) -> Iterator[Point]:
    doubted = found.lead and found.recent(found.lead).doubt
    if doubted or not found.ahead:
        return
    r, assumed = found.ahead.latest_r, ""
    if found.lead and found.is_current(found.lead) and found.reproduction:
        r, fitted = found.reproduction
        days = say.number(fitted.generation_days, 1)
        assumed = say("r.assumed", day=say.day(fitted.latest), days=days)
    if r:
        value, lo, hi = (say.number(each, 2) for each in vars(r).values())
        trend = "rising" if r.lo > 1 else "falling" if r.hi < 1 else "level"
        said = say("r", value=value, span=say("span", lo=lo, hi=hi))
        # The series' own headline has given its trend, and a second verdict could differ from it.
        lead = say("r.lead" if assumed else f"r.{trend}")
        yield Point(lead, f"{said} {assumed}".strip(), spare=bool(assumed))


def _capacity(found: Briefing, say: Language) -> Iterator[Point]:
    for name, beds in found.capacity.items():
        assert found.ahead is not None
        draws, start = found.what_if[scenarios.STATUS_QUO][name], found.ahead.as_of
        passing, last = scenarios.crossing(draws, beds), start + (draws.shape[1] - 1) * DAY
        odds, past = chance(passing.chance, say), found.ahead.reported.get(name)
        if past and past.periods["value"].iloc[-1] > beds:
            yield Point(say("capacity.passed", beds=say.count(beds, name)))
            continue
        yield Point(
            say("capacity", beds=say.count(beds, name), day=say.day(last), chance=odds),
            ""
            if passing.day is None
            else say("capacity.day", day=say.day(start + passing.day * DAY)),
        )


def _excess(found: Briefing, say: Language) -> Iterator[Point]:
    if event := found.event:
        excess, expected = event.total.excess, event.total.expected
        level = "above" if excess.lo > 0 else "below" if excess.hi < 0 else "level"
        if event.total.deaths == 0:
            return
        if found.cleaned[ALL_CAUSE].having("spike")["end"].isin(event.days).any():
            level = "doubtful" if level == "above" else level
        lacking = (event.days[-1] - event.days[0]).days + 1 - len(event.days)
        yield Point(
            say(f"excess.{level}"),
            say(
                "excess.partial" if lacking else "excess",
                lacking=say.count(lacking, "daily"),
                days=say.days(event.days[0], event.days[-1]),
                deaths=say.count(event.total.deaths, "deaths"),
                expected=say.number(rough(expected).value),
                excess=say.number(rough(excess).value),
                span=say.span(excess),
                share=say.percent(excess.value / expected.value, 1),
            ),
        )


def _regions(found: Briefing, say: Language) -> Iterator[Point]:
    rows, lead, detail = found.regions, "", ""
    key = next((k for k in ("against", "change") if k in rows and rows[k].count() > 1), None)
    doubted = found.ranked_by and (
        found.recent(found.ranked_by).doubt or not found.is_current(found.ranked_by)
    )
    if key and not doubted and rows[key].max() > {"against": 1.25, "change": 0.25}[key]:
        value, series = (
            rows[key].max(),
            in_sentence(plain_name(found, str(found.ranked_by), say), say),
        )
        lead = say(f"regions.{key}", region=short(rows[key].idxmax()))
        numbers = {"ratio": say.number(value, 1), "change": say.percent(value, sign=True)}
        detail = say(f"regions.{key}.detail", series=series, **numbers)
    if "rate" in rows and rows["rate"].count() > 1 and not doubted:
        lead = say("regions.rate", region=short(rows["rate"].idxmax()))
        detail = say("regions.rate.detail", rate=say.amount(rows["rate"].max()))
    dying = ""
    if "excess" in rows and rows["excess"].count():
        clear = rows["p_score"][rows["excess_lo"] > 0].sort_values(ascending=False)
        named = [f"{short(name)} ({say.percent(x, sign=True)})" for name, x in clear[:3].items()]
        named += [say("regions.more", count=len(clear) - 3)] if len(clear) > 3 else []
        dying = (
            say("regions.excess", regions=say.listing(named))
            if named
            else say("regions.excess.none")
        )
    if lead or dying:
        yield Point(lead or dying, f"{detail} {dying}".strip() if lead else "")


def _silent(found: Briefing, say: Language) -> Iterator[Point]:
    for series, chosen in found.series.items():
        regions, last = found.silent_regions(series)
        if last:
            named = [
                *map(short, regions[:3]),
                *[say("regions.more", count=len(regions) - 3)] * (len(regions) > 3),
            ]
            end = say.day(chosen.counts.periods["end"].iloc[-1])
            detail = say("silent.detail", regions=say.listing(named), day=say.day(last))
            yield Point(say("silent", series=say(f"s.{series}"), day=end), detail)


def _faults(found: Briefing, say: Language) -> Iterator[Point]:
    """The faults that bear on the headlines. The same fault of several series is said once."""
    series_of: dict[str, list[str]] = {}
    for series, finding, rows in found.pressing():
        row = (
            rows.loc[rows["value"].idxmax()]
            if finding.kind in ("outlier", "spike")
            else rows.iloc[0]
        )
        days = (rows["end"] - rows["start"]).dt.days.sum() + len(rows)
        count = round(days / STEP_DAYS[finding.step]) if finding.kind == "gap" else len(rows)
        text = say(
            f"f.{finding.kind}",
            count=say.count(max(count, 1), finding.step),
            first=say.day(row["start"]),
            day=say.day(row["end"]),
            value=say.amount(row["value"]),
            regions=say.listing(map(short, finding.names[:6])),
        )
        if finding.names and finding.kind != "boundary":
            text += " " + say("f.from", regions=say.listing(map(short, finding.names[:3])))
        if finding.kind != "zeros":
            series_of.setdefault(text, []).append(plain_name(found, series, say))
    for number, (text, names) in enumerate(series_of.items()):
        yield Point(say("f.lead", series=lowered(names, say)), text, spare=number > 2, small=True)


def of_chapters(chapters: Summaries, say: Language, *, forecast: bool) -> Iterator[Point]:
    """The wave, the vaccine and the imports, where those chapters ran."""

    def estimate(summary: Mapping[str, Any], key: str) -> Estimate:
        return Estimate(*(summary[key + side] for side in ("", "_lo", "_hi")))

    if wave := chapters.get("waves"):
        toll = estimate(wave, "toll")
        days = say.days(pd.Timestamp(wave["start"]), pd.Timestamp(wave["until"]))
        days = days[0].lower() + days[1:]
        peak = (
            say("wave.ahead", chance=chance(wave["chance_peak_ahead"], say))
            if wave["chance_peak_ahead"] > 0.1
            else say("wave.peak", day=say.day(pd.Timestamp(wave["peak_date"])))
        )
        dates = say(
            "wave.span" if toll.hi > toll.lo else "wave.counted", days=days, span=say.span(toll)
        )
        size = say("wave", count=say.count(rough(toll).value, wave["series"]))
        # One brief gives one forecast of the same weeks. The annex has the curves' beside it.
        yield Point(peak) if forecast and toll.hi > toll.lo else Point(size, f"{dates} {peak}")
    if (rota := chapters.get("rotavirus")) and (cost := rota["cost_per_daly"]) is not None:
        share, lo, hi = (
            say.percent(x / 100) for x in vars(estimate(rota, "admissions_reduction_5y")).values()
        )
        price = say.number(rough(Estimate(cost, 0, 2 * abs(cost))).value)
        worth = say("rotavirus.cost", cost=price) if cost > 0 else say("rotavirus.saves")
        detail = say("rotavirus.detail", span=say("span", lo=lo, hi=hi))
        yield Point(say("rotavirus", share=share), f"{detail} {worth}")
    if imports := chapters.get("travellers"):
        value, lo, hi = (
            say.number(x, 1) for x in vars(estimate(imports, "expected_imports")).values()
        )
        yield Point(
            say("travellers", found=imports["observed_imports"]),
            say("travellers.detail", expected=value, span=say("span", lo=lo, hi=hi)),
        )
