"""A user's files as the series to forecast, joined to the public ones if they are of COVID-19."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd

from epibook.data import public as public_data
from epibook.errors import InputError, MissingDataError, UnsupportedError
from epibook.models.projections.parameters import SERIES
from epibook.reader import select
from epibook.reader.dataset import Dataset, Inputs
from epibook.reader.options import how
from epibook.series import cleaning, places
from epibook.series.counts import UNNAMED, Counts
from epibook.surveillance import reported
from epibook.surveillance.reported import Surveillance

COVID = reported.COVID
ALL_CAUSE = "all_cause_deaths"
EVENTS = ("cases", "admissions", "icu_admissions", "deaths")


def gather(
    files: Dataset,
    country: str,
    *,
    needs: str | None = None,
    public: Callable[[str], Surveillance] = reported.public,
) -> tuple[Surveillance, dict[str, select.Chosen]]:
    """The place's series, and those of them that are the user's.

    Deaths of no stated cause are all-cause deaths, unless ``needs`` is "deaths".
    """
    mine = _named(files, country, needs)
    first = next(iter(mine.values()))
    options, theirs = files.options, _public(first.place, public)
    notes: list[str] = []
    for name in [name for name in mine if name in SERIES and mine[name].pathogen in {None, COVID}]:
        sources = theirs.sources.get(name, ()) if theirs else ()
        if not sources:
            continue
        longest = max(sources, key=lambda counts: len(counts.periods))
        if mine[name].pathogen is None and _agree(mine[name].counts, longest):
            notes.append(
                f"Your {reported.words(name)} are close to the public ones of COVID-19, so "
                f"they are taken as such. If not, set {how('pathogen', 'NAME')}."
            )
        elif mine[name].pathogen is None and options.combine != "extend":
            continue
        joined = select.choose(country, name, files, None, partial(replace, longest))
        mine[name] = joined.of(COVID)

    pathogens = {each.pathogen for name, each in mine.items() if name in SERIES}
    sources_by_name = {name: (complete(each),) for name, each in mine.items()}
    notes += [
        reported.left_out(name, kept.periods["end"].iloc[-1])
        for name, (kept,) in sources_by_name.items()
        if kept.periods["end"].max() < mine[name].counts.periods["end"].max()
        and not (mine[name].counts.vintages or mine[name].counts.kept)
    ]
    notes = [*dict.fromkeys(note for each in mine.values() for note in each.notes), *notes]
    own = {name: each.counts for name, each in mine.items()}
    if COVID not in pathogens or pathogens - {COVID, None}:
        return Surveillance(first.name, sources_by_name, None, tuple(notes), own), mine
    people, said = reported.population_or_example(first.place, options.population)
    others = {} if theirs is None or options.combine == "replace" else theirs.sources
    return Surveillance(
        first.name, {**others, **sources_by_name}, people, (*notes, *said), own
    ), mine


def events(
    country: str, series: str, inputs: Inputs, reading: Mapping[str, Any] | None
) -> select.Chosen:
    """The series to take R from: the one named, or else the user's nearest to infection, or else
    the public cases of COVID-19.
    """
    if series not in ("", *EVENTS):
        raise InputError(f"series={series} gives no R. Choose from: {', '.join(EVENTS)}.")
    if not inputs:
        kind = series or "cases"
        return select.choose(country, kind, [], {}, partial(public_data.load, country, kind)).of(
            COVID
        )
    files = Dataset.of(inputs, reading)
    held = {"deaths" if each.bare else each.name for each in files.held.series}
    kind = UNNAMED if held == {UNNAMED} else series
    kind = kind or next((name for name in (*EVENTS, UNNAMED) if name in held), "cases")
    return select.choose(country, kind, files, None, None)


def day_after(series: Iterable[select.Chosen]) -> pd.Timestamp:
    """The day after the last report. A template's future zeros are no reports."""
    return max(cleaning.clean(each.counts).last_report for each in series) + reported.DAY


def complete(chosen: select.Chosen) -> Counts:
    """A series without its incomplete last periods. The rest is cleaned for each forecast."""
    return reported.complete(chosen.counts)


def _named(files: Dataset, country: str, needs: str | None) -> dict[str, select.Chosen]:
    try:
        mine = select.available(files, country)
    except InputError as error:
        if needs is None or isinstance(error, UnsupportedError):
            raise
        named = Dataset.of(files.paths, files.options.to_mapping() | {"series": needs})
        return select.available(named, country)
    if needs == "deaths" and needs not in mine:
        try:
            deaths = select.choose(country, needs, files, None, None)
        except UnsupportedError:
            return mine
        return {name: each for name, each in mine.items() if name != ALL_CAUSE} | {needs: deaths}
    return mine


def _public(place: places.Place | None, load: Callable[[str], Surveillance]) -> Surveillance | None:
    try:
        return load(place.code) if place else None
    except (MissingDataError, UnsupportedError):
        return None


def _agree(mine: Counts, theirs: Counts) -> bool:
    """Whether two series have much the same total over two shared weeks or more, and the user's
    has nothing from before the pandemic.
    """
    a, b = mine.daily().align(theirs.daily(), join="inner")
    early = mine.periods.loc[mine.periods["end"] < "2019-12-01", "value"].any()
    return bool(len(a) >= 14 and not early and b.sum() / 1.5 < a.sum() < 1.5 * b.sum())
