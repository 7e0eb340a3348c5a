"""The series that a country page runs on: the public one, the user's, or the two joined."""

import difflib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from epibook.errors import InputError, MissingDataError, UnsupportedError
from epibook.reader import Options, Reading, Series, joining, read, regions, words
from epibook.reader.joining import Span
from epibook.reader.messages import listed
from epibook.reader.options import how
from epibook.series import places
from epibook.series.counts import SERIES, UNNAMED, Counts

_ALL_CAUSE = "all_cause_deaths"
_LONGEST_DAYS = 35


@dataclass(frozen=True, eq=False)
class Chosen:
    """One place's series, as reported, and its regions if the user's file has any.

    ``name`` follows "in". ``place`` is None if the place is no country. ``own`` says whether any
    number is the user's, and ``notes`` say which numbers came from where and how they were read.
    ``spans`` say the first of these as data. ``pathogen`` is None unless something names it.
    ``simulated`` is set if the title of the user's table calls it so.
    """

    counts: Counts
    name: str
    place: places.Place | None
    own: bool = False
    regions: Mapping[str, Counts] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    pathogen: str | None = None
    spans: tuple[Span, ...] = ()
    simulated: bool = False


def choose(
    country: str,
    series: str,
    inputs: Sequence[str],
    reading: Mapping[str, Any],
    public: Callable[[], Counts] | None,
) -> Chosen:
    """The series of that name. ``inputs`` and ``reading`` are the page's settings of those names,
    and ``public`` loads the public series, if there is one.

    If the user's files lack the series, it is the public one, and ``own`` is False.
    """
    if not inputs:
        if public is None:
            raise UnsupportedError(f"There is no public series of {_said(series)}. Give --input.")
        return _public(places.find(country), public())
    options = Options.from_mapping(reading, "reading")
    found = read(inputs, options)
    key = _locate(found, country)
    chosen = _own(found, key, country, series, bare_as=series, unnamed=series.endswith("deaths"))
    if chosen is None:
        return _instead(found, key, country, series, public)
    combine = options.combine or ("replace" if chosen.simulated else None)
    if public and chosen.place and combine != "replace":
        chosen = _extended(chosen, public, insist=options.combine == "extend")
    return _with_origins(chosen, found)


def available(country: str, inputs: Sequence[str], reading: Mapping[str, Any]) -> dict[str, Chosen]:
    """Every series that the user's files have for the place, by name, with no public number."""
    found = read(inputs, Options.from_mapping(reading, "reading"))
    key = _locate(found, country)
    every = {name: _own(found, key, country, name, bare_as=_ALL_CAUSE) for name in SERIES}
    if not any(every.values()):
        raise InputError(
            f"{_sources(found)} does not say what it counts. Name it with "
            f"{how('series', 'NAME')}, one of: {', '.join(SERIES)}."
        )
    return {name: _with_origins(chosen, found) for name, chosen in every.items() if chosen}


def _public(place: places.Place, counts: Counts) -> Chosen:
    pathogen = None if counts.series == _ALL_CAUSE else words.pathogen(counts.source)
    return Chosen(counts, place.in_sentence, place, pathogen=pathogen, spans=joining.spans(counts))


def _locate(found: Reading, country: str) -> str:
    """The files' own name for the place. It is empty for all that they hold."""
    keys = dict.fromkeys([*(s.place for s in found.series + found.totals), *found.parents.values()])
    place = places.match(country)
    if place and place.code in keys and place.code not in found.parents:
        return place.code
    for name in (str, str.casefold, words.plain, words.region):
        matches = [key for key in keys if key and name(key) == name(country)]
        if len(matches) == 1 and name(country):
            return matches[0]
    named = [key for key in keys if key]
    inner = [key for key in found.parents if place and places.match(key) == place]
    countries = all(map(places.match, named))
    if inner and (countries or len(inner[0]) > 2):  # The region SE, among others, is not Sweden.
        return inner[0]
    near = difflib.get_close_matches(country, named, 3, 0.8)
    if "" in keys and (place or not near):
        return ""
    hint = f"Did you mean {' or '.join(near)}?" if near else f"It has {listed(named)}."
    raise UnsupportedError(
        f"{_sources(found)} has nothing for {place.in_sentence if place else country}. {hint} "
        "Name the place with --country."
    )


def _own(
    found: Reading, key: str, country: str, series: str, *, bare_as: str, unnamed: bool = False
) -> Chosen | None:
    """The user's series for a place, or None. Deaths of no stated cause count as ``bare_as``."""
    everything = found.series + found.totals
    bare = [s for s in everything if s.bare and series == bare_as and series.endswith("deaths")]
    candidates = (
        [s for s in everything if s.name == series and not s.bare],
        bare,
        [s for s in everything if s.name == UNNAMED and unnamed],
    )
    for pool in candidates:
        by_place = {s.place: s for s in pool}
        whole, parts, notes = _whole(found, by_place, key)
        if whole is None and key and key not in found.parents:
            whole, parts, notes = _whole(found, by_place, "")  # A second file may name no place.
        if whole is not None:
            break
    else:
        return None
    if (whole.end - whole.start).max() >= _LONGEST_DAYS:
        raise UnsupportedError(
            f"{whole.source} has periods longer than a month. Give days, weeks or months."
        )
    if whole.bare or whole.name == UNNAMED:
        other = "deaths" if series == _ALL_CAUSE else _ALL_CAUSE
        unsaid = "of what people died" if whole.bare else "what it counts"
        notes.append(
            f"{whole.source} does not say {unsaid}, so its numbers are taken as {_said(series)}. "
            f"If they are {_said(other)}, pass {how('series', other)}."
        )
    if whole.simulated:
        notes.append("The file says that its numbers are simulated.")
    place = None if key in found.parents else places.match(key or country)
    name = place.in_sentence if place else key or country

    def counts(part: Series, code: str, territory: str) -> Counts:
        return replace(part.counts, place=code, series=series, territory=territory)

    mine = counts(whole, place.code if place else name, name)
    inside = {p.place: counts(p, p.place, p.place) for p in parts} if len(parts) > 1 else {}
    pathogen = None if series == _ALL_CAUSE else whole.pathogen
    spans = joining.spans(mine, own=True)
    return Chosen(mine, name, place, True, inside, tuple(notes), pathogen, spans, whole.simulated)


def _whole(
    found: Reading, by_place: Mapping[str, Series], key: str
) -> tuple[Series | None, list[Series], list[str]]:
    """A place's series, its regions', and notes on how they were added up."""
    inside = [region for region, parent in found.parents.items() if parent == key]
    outer = set(found.parents.values())
    parts = [_whole(found, by_place, r)[0] if r in outer else by_place.get(r) for r in inside]
    known, stated = [part for part in parts if part], by_place.get(key)
    if not known or (stated and not stated.total):
        return stated, known, []
    whole, notes = regions.add_up(key, known, stated)
    return whole, known, notes


def _instead(
    found: Reading, key: str, country: str, series: str, public: Callable[[], Counts] | None
) -> Chosen:
    """The public series, where the user's files lack the one that is needed."""
    held = dict.fromkeys("deaths" if s.bare else _said(s.name) for s in found.series)
    place = None if key in found.parents else places.match(country)
    lack = (
        f"{_sources(found)} has no {_said(series)} for {place.in_sentence if place else country}. "
        f"It holds {listed(list(held))}."
    )
    if public and place:
        try:
            chosen = _public(place, public())
        except (MissingDataError, UnsupportedError):
            pass
        else:
            return replace(chosen, notes=(f"{lack} The public series is used.",))
    remedy = f"If a column is that series, set {how('columns', f'{{HEADING: {series}}}')}."
    if any(s.bare or s.name == UNNAMED for s in found.series):
        remedy = f"If its numbers are that series, pass {how('series', series)}."
    raise UnsupportedError(f"{lack} {remedy}")


def _extended(chosen: Chosen, public: Callable[[], Counts], *, insist: bool) -> Chosen:
    try:
        theirs = public()
    except (MissingDataError, UnsupportedError) as error:
        if insist:
            raise type(error)(f"There is no public series to extend. {error}") from None
        why = "not on this computer" if isinstance(error, MissingDataError) else "not available"
        return replace(chosen, notes=(*chosen.notes, f"The public series is {why}, and not used."))
    pathogen = words.pathogen(theirs.source)
    if chosen.pathogen and chosen.pathogen != (pathogen or "COVID-19"):
        note = f"The public series is not of {chosen.pathogen}, and is not used."
        return replace(chosen, notes=(*chosen.notes, note))
    counts, spans, notes = joining.join(chosen.counts, theirs, insist=insist)
    if len(spans) > 1 and counts.series != _ALL_CAUSE:
        chosen = replace(chosen, pathogen=chosen.pathogen or pathogen)
    return replace(chosen, counts=counts, spans=spans, notes=(*chosen.notes, *notes))


def _with_origins(chosen: Chosen, found: Reading) -> Chosen:
    origins = " ".join(span.note for span in chosen.spans)
    what = _said(chosen.counts.series, chosen.pathogen)
    lead = f"{what[0].upper()}{what[1:]}: {origins}"
    return replace(chosen, notes=(lead, *chosen.notes, *found.notes))


def _said(series: str, pathogen: str | None = None) -> str:
    if series == "deaths":
        return f"deaths from {pathogen or 'the epidemic'}"
    names = {_ALL_CAUSE: "deaths from all causes", UNNAMED: "counts with no name"}
    return names.get(series, series.replace("_", " ").replace("icu", "ICU"))


def _sources(found: Reading) -> str:
    return " with ".join(dict.fromkeys(series.source for series in found.series))
