"""The series and the pathogen of each label, from its own words, its titles and the options."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from epibook.reader import measures, words
from epibook.reader.blocks import Block
from epibook.reader.measures import Measure
from epibook.reader.messages import quoted
from epibook.reader.options import Options
from epibook.series.counts import SERIES, UNNAMED, is_rate

ALL_CAUSE = "all_cause_deaths"
RATE = "_rate"
"""Stands for the name of a series of rates, until the titles have been read."""
_SYNDROMES = {"influenza-like illness": "ili", "ARI": "ari", "SARI": "sari"}


@dataclass(frozen=True)
class Label:
    """The words over some numbers: those of their column, and of their row if rows name a series.

    ``role`` is the one that the user gave either, if any, and ``pathogen`` is the row's.
    """

    column: tuple[str, ...]
    row: tuple[str, ...] = ()
    role: str | None = None
    pathogen: str = ""

    def __str__(self) -> str:
        said = [t for t in self.column if not (self.row and words.VALUE.fullmatch(words.plain(t)))]
        return quoted(" ".join([*self.row, *said])) if self.row or said else "the numbers"


Said = dict[Label, Measure]
AddsUp = Callable[[Label, list[Label]], bool]
"""Tells whether one label's numbers are the sum of the others'."""


def own(label: Label, options: Options) -> Measure:
    """What a label says by itself, or as the user overrules it. A P-score is never a count."""
    known = words.pathogen(label.pathogen)
    measure = measures.measure(*[label.pathogen] * bool(known), *label.row, *label.column)
    if label.pathogen:  # "Avian influenza" beside "Influenza" is another pathogen.
        other = measures.measure(label.pathogen).rest or not known
        named = label.pathogen if other else known
        measure = measures.measure(*label.row, *label.column) if other else measure
        measure = replace(measure, pathogen=named)
    if label.role and is_rate(label.role):
        return replace(measure, series=label.role, unfit="", scale=1, per=None)
    if label.role == "ignore":
        return replace(measure, unfit="set to ignore")
    if label.role in SERIES or (label.role == "value" and not label.row):
        kept = (measure.per and options.population) or words.P_SCORE.search(words.plain(str(label)))
        series = label.role if label.role in SERIES else measure.series
        return replace(measure, series=series, unfit=measure.unfit if kept else "")
    return measure


def from_neighbours(said: dict[Label, Measure], adds_up: AddsUp) -> dict[Label, Measure]:
    """Name the series of "North" beside "Total deaths", of "Total" beside "North deaths", and of
    "COVID-19" beside "All causes".
    """
    named = [label for label, measure in said.items() if measure.series]
    parts = [label for label, measure in said.items() if not measure.series and measure.rest]
    if len(named) == 1 and len(parts) > 1 and adds_up(named[0], parts):
        model = replace(said[named[0]], total=False)
        inherited = {label: replace(model, rest=said[label].rest) for label in parts}
        return said | inherited | {named[0]: replace(model, total=True)}
    ages = [label for label, m in said.items() if m.group and not (m.series or m.rest)]
    if len(named) == 1 and len(ages) > 1 and not said[named[0]].group and adds_up(named[0], ages):
        return said | {k: replace(said[named[0]], strata=said[k].strata) for k in ages}
    if len({said[label].series for label in named}) == 1 and all(
        said[k].rest or said[k].group for k in named
    ):
        totals = [k for k, m in said.items() if m.total and not (m.series or m.rest)]
        return said | {
            k: replace(said[named[0]], rest=(), strata=("", "", ""), total=True) for k in totals
        }
    if named and all(_is_every_death(said[label]) for label in named):
        causes = [label for label, m in said.items() if m.pathogen and not m.series]
        return said | {label: replace(said[label], series="deaths") for label in causes}
    return said


def _is_every_death(measure: Measure) -> bool:
    return measure.series == ALL_CAUSE or (measure.series == "deaths" and measure.total)


def in_context(said: dict[Label, Measure], block: Block, options: Options) -> dict[Label, Measure]:
    """With the series, pathogen and unit that the titles and the options give."""
    kinds = {(m.series, bool(m.pathogen)) for m in said.values()}
    places = {m.rest for m in said.values() if m.pathogen} | {()}
    caused, every_cause = ("deaths", True) in kinds, (ALL_CAUSE, False) in kinds
    scale = title_scale(block) if all(m.scale == 1 for m in said.values()) else 1
    done = {}
    for label, measure in said.items():
        stated = measures.measure(*label.row, *label.column).series
        series, pathogen = _from_titles(stated if measure.series == RATE else measure.series, block)
        settled = (
            label.role in SERIES
            or is_rate(measure.series or "")
            or bool(measure.series and (measure.pathogen or every_cause))
        )
        if measure.series == RATE:
            series = _rate(series, measure.pathogen or pathogen, str(label), options)
        elif settled:
            series = measure.series
        elif series == "deaths" and caused and measure.rest in places:
            series, settled = ALL_CAUSE, True
        elif options.series and (not series or ("deaths" in series and "deaths" in options.series)):
            series, settled = options.series, True
        pathogen = None if series == ALL_CAUSE else measure.pathogen or options.pathogen or pathogen
        done[label] = replace(
            measure,
            series=series or UNNAMED,
            pathogen=pathogen,
            bare=series == "deaths" and not (settled or pathogen),
            scale=measure.scale * scale,
        )
    return done


def _rate(series: str | None, pathogen: str | None, label: str, options: Options) -> str:
    """The name of a series of rates."""
    if words.POSITIVITY.search(words.plain(label)):
        return "positivity"
    syndrome = _SYNDROMES.get(pathogen or "") if series in (None, "cases") else None
    return f"{syndrome or series or options.series or UNNAMED}_rate"


def _from_titles(series: str | None, block: Block) -> tuple[str | None, str | None]:
    series, pathogen = measures.context(series, block.context)
    stem = Path(block.sheet.file).stem
    # A file's name gives deaths a cause only if it speaks of deaths.
    if not (series and pathogen) and (series != "deaths" or words.DEATHS.search(words.plain(stem))):
        series, by_name = measures.context(series, [stem])
        return series, pathogen or by_name
    return series, pathogen


def title_scale(block: Block) -> float:
    """1000 if the titles say that the counts are in thousands."""
    keys = map(words.plain, block.context)
    counts = [key for key in keys if not (words.RATE.search(key) or words.OTHER.search(key))]
    return 1e3 if 1e3 in map(measures.scale, counts) else 1
