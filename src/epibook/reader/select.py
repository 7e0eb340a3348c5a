"""The series that a country page runs on: the public one, the user's, or the two joined."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from epibook.errors import InputError, MissingDataError, UnsupportedError
from epibook.reader import joining, words
from epibook.reader.dataset import Dataset, Inputs, said
from epibook.reader.joining import Span
from epibook.reader.messages import listed
from epibook.reader.options import how
from epibook.series import places
from epibook.series.counts import SERIES, UNNAMED, Counts, is_rate

_ALL_CAUSE = "all_cause_deaths"


@dataclass(frozen=True, eq=False)
class Chosen:
    """One place's series, as reported, and where its numbers came from.

    ``name`` follows "in". ``place`` is None if the place is no country. ``own`` says whether any
    number is the user's, and ``notes`` say which numbers came from where and how they were read.
    ``spans`` say the first of these as data.
    """

    counts: Counts
    name: str
    place: places.Place | None
    own: bool = False
    notes: tuple[str, ...] = ()
    spans: tuple[Span, ...] = ()

    @property
    def regions(self) -> Mapping[str, Counts]:
        """The series of the place's regions, if the user's files have any."""
        return self.counts.regions

    @property
    def pathogen(self) -> str | None:
        """The pathogen, if something names it."""
        return self.counts.pathogen

    @property
    def simulated(self) -> bool:
        """Whether the title of the user's table calls its numbers simulated."""
        return self.counts.simulated

    def of(self, pathogen: str | None) -> "Chosen":
        """The same, taken to be of this pathogen."""
        return replace(self, counts=replace(self.counts, pathogen=pathogen))


def choose(
    country: str,
    series: str,
    inputs: Inputs,
    reading: Mapping[str, Any] | None,
    public: Callable[[], Counts] | None,
) -> Chosen:
    """The series of that name. ``inputs`` and ``reading`` are the page's settings of those names,
    and ``public`` loads the public series, if there is one.

    If the user's files lack the series, it is the public one, and ``own`` is False.
    """
    if not inputs:
        if public is None:
            raise UnsupportedError(f"There is no public series of {said(series)}. Give --input.")
        return _public(places.find(country), public())
    files = Dataset.of(inputs, reading)
    chosen = _own(files, country, series, ["cause", "kind"] if series.endswith("deaths") else [])
    if chosen is None:
        return _instead(files, country, series, public)
    combine = files.options.combine or ("replace" if chosen.simulated else None)
    if public and chosen.place and combine != "replace":
        chosen = _extended(chosen, public, insist=combine == "extend")
    return _with_origins(chosen, files)


def available(files: Dataset, country: str) -> dict[str, Chosen]:
    """Every series that the user's files have for the place, by name, with no public number."""
    every = {name: _own(files, country, name, ["cause"] * (name == _ALL_CAUSE)) for name in SERIES}
    if not any(every.values()):
        raise InputError(
            f"{files.sources} does not say what it counts. Name it with "
            f"{how('series', 'NAME')}, one of: {', '.join(SERIES)}."
        )
    return {name: _with_origins(chosen, files) for name, chosen in every.items() if chosen}


def _public(place: places.Place, counts: Counts) -> Chosen:
    pathogen = None if counts.series == _ALL_CAUSE else words.pathogen(counts.source)
    return Chosen(counts, place.in_sentence, place, spans=joining.spans(counts)).of(pathogen)


def _own(files: Dataset, country: str, series: str, unstated: list[str]) -> Chosen | None:
    if (counts := files.find(country, series, unstated=unstated)) is None:
        return None
    place = _country(files, country)
    spans = joining.spans(counts, own=True)
    return Chosen(replace(counts, notes=()), counts.territory, place, True, counts.notes, spans)


def _country(files: Dataset, name: str) -> places.Place | None:
    key = files.locate(name)
    return files.country(key) if key else places.match(name)


def _instead(
    files: Dataset, country: str, series: str, public: Callable[[], Counts] | None
) -> Chosen:
    """The public series, where the user's files lack the one that is needed."""
    held = dict.fromkeys("deaths" if s.bare else said(s.name) for s in files.held.series)
    place = _country(files, country)
    lack = (
        f"{files.sources} has no {said(series)} for {place.in_sentence if place else country}. "
        f"It holds {listed(list(held))}."
    )
    if all(is_rate(s.name) for s in files.held.series):
        raise UnsupportedError(
            f"{lack} Rates are no counts. Give the counts, or for a rate per 100,000, set "
            f"{how('population', 'NUMBER')}."
        )
    if public and place:
        try:
            chosen = _public(place, public())
        except (MissingDataError, UnsupportedError):
            pass
        else:
            return replace(chosen, notes=(f"{lack} The public series is used.",))
    remedy = f"If a column is that series, set {how('columns', f'{{HEADING: {series}}}')}."
    if any(s.bare or s.name == UNNAMED for s in files.held.series):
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
    joined = replace(chosen, counts=counts, spans=spans, notes=(*chosen.notes, *notes))
    if len(spans) > 1 and counts.series != _ALL_CAUSE:
        return joined.of(chosen.pathogen or pathogen)
    return joined


def _with_origins(chosen: Chosen, files: Dataset) -> Chosen:
    origins = " ".join(span.note for span in chosen.spans)
    what = said(chosen.counts.series, chosen.pathogen)
    lead = f"{what[0].upper()}{what[1:]}: {origins}"
    return replace(chosen, notes=(lead, *chosen.notes, *files.notes))
