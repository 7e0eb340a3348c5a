"""Put the brief together: findings and figures on one page, and what backs them on the other."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import pandas as pd

import epibook
from epibook.figures.text import OLD_DAYS
from epibook.publish.config import LATEST, Config
from epibook.reader.dataset import NAMELESS
from epibook.report.brief import bulletin, charts, findings, tables
from epibook.report.brief.blocks import Block, Brief, Heading, Point
from epibook.report.brief.findings import Summaries, in_sentence
from epibook.report.brief.language import Language
from epibook.report.brief.names import plain_name, short
from epibook.report.briefing import MAX_REGIONS, Briefing
from epibook.report.changes import Changes


def brief(
    found: Briefing,
    chapters: Summaries,
    changes: Changes | None,
    say: Language,
    *,
    config: Config,
    simulated: bool = False,
    bare_deaths: bool = False,
) -> Brief:
    """All that there is to say. `shorter` cuts it to fit."""
    place = say.place(found.place) if found.place else short(found.name)
    place = say(f"title.{NAMELESS[found.name]}") if found.name in NAMELESS else place
    points = list(findings.points(found, say))
    if found.season and not found.own and not any(c.is_rate for c in found.reported.values()):
        points.append(Point("", say("no_erviss"), small=True))
    points += [Point("", say("caveat.bare"), small=True)] * bare_deaths
    others = findings.of_chapters(chapters, say, forecast=found.ahead is not None)
    further = [replace(each, small=True) for each in others]
    height = 200 if len(points) < 5 else 140
    pictures = [
        replace(each, caption=f"{say('figure', number=number)} {each.caption}")
        for number, each in enumerate(charts.figures(found, say, height), 1)
    ]
    first: list[Block] = [
        Heading(say("h.findings")),
        *([Point(say("commentary"), config.commentary)] if config.commentary else []),
        *points,
        *bulletin.table(found, say),
        *pictures,
    ]
    second: list[Block] = [
        *_changes(found, changes, say),
        *tables.regions(found, say, MAX_REGIONS),
        *tables.years(found, say),
        *tables.what_if(found, say),
        *[Heading(say("h.further"))] * bool(further),
        *further,
        *tables.record(found, say),
        *tables.data_quality(found, say),
        Heading(say("h.caveats")),
        *(Point("", text, small=True) for text in _caveats(found, say)),
    ]
    return Brief(
        say.code,
        short(config.title, 120) if config.title else say("title", place=place),
        say("subtitle.own" if found.own else "subtitle.public", day=say.day(found.data_day)),
        f"{say('simulated') * simulated} {_old(found, config, say)}".strip(),
        [[_tidy(block) for block in page] for page in (first, second)],
        say("footer", version=epibook.__version__),
        short(config.institute or "", 120),
        Path(config.logo).read_bytes() if config.logo else b"",
    )


def _old(found: Briefing, config: Config, say: Language) -> str:
    """A warning if the data end long before today, or before the day that the user named."""
    today = pd.Timestamp(config.as_of if config.as_of not in (None, LATEST) else "today")
    monthly = all(each.step == "monthly" for each in found.reported.values())
    is_old = (today - found.data_day).days > OLD_DAYS * (3 if monthly else 1)
    return say("old", day=say.day(found.data_day)) if is_old else ""


def shorter(page: list[Block]) -> list[Block] | None:
    """The page without its last spare block, if it has one. The annex keeps what goes."""
    spare: list[Block] = [block for block in page if isinstance(block, Point) and block.spare]
    spare = spare or [block for block in page if getattr(block, "spare", False)]
    return [block for block in page if block is not spare[-1]] if spare else None


def _tidy(block: Block) -> Block:
    """A Ukrainian date ends in a full stop of its own."""
    if not isinstance(block, Point):
        return block
    lead, text = (
        re.sub("(?<=\N{NO-BREAK SPACE}\u0440)\\.\\.", ".", x) for x in (block.lead, block.text)
    )
    return replace(block, lead=lead, text=text)


def _changes(found: Briefing, changes: Changes | None, say: Language) -> Iterator[Block]:
    if changes is None:
        return
    yield Heading(say("h.changes"))
    day = say.day(changes.last_day)
    if not changes.same_place or not (changes.updates or changes.moves):
        yield Point(
            "", say("changes.none" if changes.same_place else "changes.other", day=day), small=True
        )
        return
    said = [say("changes.since" if changes.updates else "changes.none", day=day)]
    added, updates = {(each.added, each.step) for each in changes.updates}, changes.updates
    if len(updates) == len(found.reported) > 2 and len(added) == 1 and updates[0].added:
        said.append(say("changes.added.all", count=say.count(*added.pop())))
        updates = tuple(replace(each, added=0) for each in updates)
    for each in updates:
        series, by = plain_name(found, each.series, say), say.number(each.revised_by, sign=True)
        for kind, count in ((key, getattr(each, key)) for key in ("added", "removed", "revised")):
            key = f"changes.{kind}" + ".rate" * (kind == "revised" and each.is_rate)
            if count:
                said.append(say(key, series=series, count=say.count(count, each.step), by=by))
    for key, (then, now) in changes.levels.items():
        levels = {"then": say(f"level.{then}"), "now": say(f"level.{now}")}
        said.append(say("changes.level", series=plain_name(found, key, say), **levels))
    said += [] if changes.same_method else [say("changes.method")]
    yield Point("", " ".join(said), small=True)
    for move in changes.moves:
        key, why = "changes.excess" if move.name == "excess" else "changes.forecast", ""
        if move.revised is not None and changes.updates:
            revised, new = (
                round(move.revised) - round(move.then),
                round(move.now) - round(move.revised),
            )
            cause = "by_both" if revised and new else "by_new" if new else "by_revised"
            why = say(
                f"changes.{cause}",
                revised=say.number(revised, sign=True),
                new=say.number(new, sign=True),
            )
        why = f"{why} {say('changes.moved')}".strip() if move.moved else why
        series = in_sentence(say(f"s.{move.name}"), say)
        yield Point(
            say(key, series=series, then=say.number(move.then), now=say.number(move.now)),
            why,
            small=True,
        )


def _caveats(found: Briefing, say: Language) -> Iterator[str]:
    if found.ahead:
        yield f"{say('caveat.ranges')} {say('caveat.forecast')}"
        used = [*found.capacity, *(["deaths", "icu_beds"] if len(found.what_if) > 1 else [])]
        if guessed := [say(f"s.{n}") for n in dict.fromkeys(used) if n not in found.ahead.reported]:
            yield say("caveat.inferred", series=findings.lowered(guessed, say))
        if len(found.what_if) > 1:
            yield say("caveat.scenarios")
        if (
            found.lead
            and (found.ahead.as_of - (last := found.recent(found.lead).last_day)).days > 8
        ):
            yield say("caveat.stale", day=say.day(last))
        if not found.own:
            yield say("caveat.past", day=say.day(found.ahead.as_of))
    else:
        ahead = any(each.forecast for each in found.others.values())
        yield f"{say('caveat.ranges')} {say('caveat.forecast' if ahead else 'caveat.projections')}"
    if any(each.thresholds for each in found.indicators.values()):
        yield say("caveat.thresholds")
    if found.own or found.indicators:
        yield say(
            "caveat.nowcast"
            if any(each.nowcast for each in found.completed.values())
            else "caveat.incomplete"
        )
    if found.event:
        years = found.event.reference.index.year
        yield say("caveat.excess", first=years[0], last=years[-1])
    elif "excess" in found.refusals:
        yield say("caveat.no_excess")
    used_series = [each.counts for each in found.series.values() if not each.spans]
    sources = [span.source for each in found.series.values() for span in each.spans]
    sources += [
        each.source
        for each in (
            *(each.counts for each in found.others.values()),
            *used_series,
            *(found.ahead.reported.values() if found.ahead else ()),
        )
    ]
    named = "; ".join(short(source, 130).rstrip(".") for source in dict.fromkeys(sources))
    yield say("caveat.sources", sources=short(named, 450))
