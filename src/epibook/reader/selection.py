"""Which of a table's numbers to keep, and which of its headings are places."""

from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

from epibook.reader import meanings, measures, rivals, words
from epibook.reader.layout import Layout
from epibook.reader.meanings import RATE, Label, Said
from epibook.reader.messages import NoTableError, listed
from epibook.reader.options import Options, as_column, how
from epibook.reader.samples import Sample
from epibook.series.counts import SERIES, UNNAMED, is_rate

_UNKNOWN = "not known as a series"
_REMEDIES = {
    _UNKNOWN: f" To use one, set {as_column('HEADING', 'SERIES')}.",
    "rates": f" To turn a rate per 100,000 into counts, set {how('population', 'NUMBER')}. To read "
    f"it as a rate, set {as_column('HEADING', 'cases_rate')}.",
}


@dataclass(frozen=True)
class Choice:
    """What a label's numbers are. ``place`` is set if the label names one, and ``whole`` if it is
    their total. ``running`` is None where the numbers must show it, helped by ``says_total``.
    ``strata`` are its age, its sex, its subtype, and any other part that the user has added up.
    """

    series: str
    pathogen: str | None
    bare: bool
    running: bool | None
    says_total: bool
    weekly: bool
    scale: float
    from_rate: bool
    unit: str
    strata: tuple[str, ...]
    place: tuple[str, ...]
    whole: bool


def select(sample: Sample, notes: list[str]) -> dict[Label, Choice]:
    """The labels to keep, with notes on what became of each."""
    layout, options = sample.layout, sample.options
    left_out: dict[str, list[Label]] = defaultdict(list)

    def without(said: Said, reasons: dict[Label, str]) -> Said:
        for label, reason in reasons.items():
            left_out[reason].append(label)
        return {label: measure for label, measure in said.items() if label not in reasons}

    said = {label: meanings.own(label, options) for label in sample.labels}
    said = _as_rates(_with_rates(_with_fractions(said, sample), options, notes))
    said = without(said, {label: m.unfit for label, m in said.items() if m.unfit})
    if not said:
        raise NoTableError(_no_counts(layout, left_out))
    said = meanings.from_neighbours(said, sample.adds_up)
    named = {k for k, m in said.items() if m.series} or {k for k, m in said.items() if m.headed}
    if named:
        said = without(said, {k: _UNKNOWN for k in said if k not in named and not k.role})
    said = meanings.in_context(said, layout.block, options)
    chosen = _choose(said, sample)
    without(said, {k: "a part of another, or the same again" for k in said if k not in chosen})
    notes += _account(chosen, left_out)
    return chosen


def _with_fractions(said: Said, sample: Sample) -> Said:
    """Fractions are rates, unless something calls them counts and nothing calls them rates."""
    block = sample.layout.block
    titles = [*block.context, Path(block.sheet.file).stem]
    rated = next(filter(None, (words.RATE.search(words.plain(title)) for title in titles)), None)
    if not rated and meanings.title_scale(block) > 1:
        return said
    called = sample.options.series or measures.context(None, block.context)[0]
    for label, mean in sample.fractional.items():
        measure = said[label]
        counted = (measure.series or called) and abs(mean) >= 1 and not rated
        if not (counted or measure.unfit or measure.scale > 1 or label.role not in (None, "value")):
            unit = measures.measure(rated.string) if rated else measure
            said[label] = replace(measure, unfit="rates", per=unit.per, unit=unit.unit)
    return said


def _as_rates(said: Said) -> Said:
    """A table with no counts is read as rates. A P-score is no series at all."""
    if not all(measure.unfit for measure in said.values()):
        return said
    for label, measure in said.items():
        derived = words.P_SCORE.search(key := words.plain(str(label))) or words.DERIVED.search(key)
        if measure.unfit in ("rates", "percentages") and not derived:
            said[label] = replace(measure, series=RATE, unfit="", scale=1, per=None)
    return said


def _with_rates(said: Said, options: Options, notes: list[str]) -> Said:
    """With a rate made fit for use, if the population is given and the table lacks the count."""
    counted = {measure.series for measure in said.values() if not measure.unfit}
    for label, measure in said.items():
        if measure.unfit and measure.per and options.population and measure.series not in counted:
            said[label] = replace(measure, unfit="", scale=options.population / measure.per)
            notes.append(f"{label} is turned into counts for {options.population:,.0f} people.")
        elif not measure.unfit:
            said[label] = replace(measure, per=None)
    return said


def _no_counts(layout: Layout, left_out: dict[str, list[Label]]) -> str:
    named = {why: listed(list(map(str, labels)), 4) for why, labels in left_out.items()}
    reasons = "; ".join(f"{labels} holds {why}" for why, labels in named.items())
    scores = " P-scores are excess deaths as a percentage of expected deaths."
    return (
        f"{layout.block.sheet.where}: {reasons}, not counts of deaths, cases or patients."
        f"{scores if words.P_SCORE.search(words.plain(reasons)) else ''} Give a file with the "
        f"counts.{_REMEDIES['rates'] if 'rates' in named else ''}"
    )


def _choose(said: Said, sample: Sample) -> dict[Label, Choice]:
    """One label for each series, place and stratum."""
    by_series: dict[tuple[str | None, str | None], Said] = defaultdict(dict)
    named = {m.series for k, m in said.items() if k.role in SERIES and not m.pathogen}
    for label, measure in said.items():
        if label.role or measure.series not in named:
            by_series[measure.series, measure.pathogen][label] = measure
    in_rows = sample.layout.having("place") or any(measures.measure(*k.row).rest for k in said)
    most = max(len({m.rest for m in some.values()} - {()}) for some in by_series.values())
    chosen: dict[Label, Choice] = {}
    for (series, _), every in by_series.items():
        every = {label: m for label, m in every.items() if label.role} or every
        plain = {label: m for label, m in every.items() if not m.rest}
        wide = not in_rows and (
            any(rivals.is_country(m.rest) for m in every.values())
            or (most > 1 and all(m.total for m in plain.values()) and rivals.could_be_places(every))
        )
        if wide:
            rivals.check_places(every, sample)
        elif len(plain) == 1 < len(every) and any(m.group and not m.headed for m in plain.values()):
            rivals.refuse(list(every), series, sample)
        elif plain:
            rivals.check_total(plain, sample)
        elif len({m.rest for m in every.values()}) > 1 and not all(k.role == series for k in every):
            rivals.refuse(list(every), series, sample)
        chosen |= _choices(
            *rivals.best(every if wide else plain or every, every, sample), wide=wide
        )
    return chosen


def _choices(kept: Said, sums: set[Label], *, wide: bool) -> dict[Label, Choice]:
    """A part takes after its whole, and is dropped if it is counted in another way."""
    slots = [(m.rest if wide else (), m.strata) for m in kept.values()]
    wholes = {m.rest: m for m in kept.values() if not m.group}
    chosen = {}
    for (label, measure), slot in zip(kept.items(), slots, strict=True):
        whole = wholes.get(measure.rest, measure)
        parted = len(set(slots)) > 1 and not (whole.rest or whole.group)
        part = str(label).strip('"') if slots.count(slot) > 1 else ""
        if (whole.running, whole.weekly) == (measure.running, measure.weekly):
            chosen[label] = Choice(
                series=str(measure.series),
                pathogen=measure.pathogen,
                bare=whole.bare,
                running=measure.running,
                says_total=whole.total and not (parted or part or label in sums),
                weekly=measure.weekly,
                scale=measure.scale,
                from_rate=measure.per is not None and not is_rate(str(measure.series)),
                unit=whole.unit if is_rate(str(measure.series)) else "",
                strata=(*measure.strata, part),
                place=slot[0],
                whole=wide and not measure.rest,
            )
    return chosen


def _account(chosen: dict[Label, Choice], left_out: dict[str, list[Label]]) -> list[str]:
    became: dict[str, dict[str, None]] = defaultdict(dict)
    for label, choice in chosen.items():
        what = choice.series + (f" ({choice.pathogen})" if choice.pathogen else "")
        if choice.series != UNNAMED and str(label).strip('"').lower() != what:
            became[what]["the numbers" if choice.place or choice.whole else str(label)] = None
    read = [f"{listed(list(labels), 3)} as {what}" for what, labels in became.items()]
    notes = [f"Read {'; '.join(read)}."] if read else []
    if names := list(dict.fromkeys(c.place[-1] for c in chosen.values() if c.place)):
        notes.append(f"These headings are read as places: {listed(names)}.")
    for scale in {c.scale for c in chosen.values() if not c.from_rate} - {1}:
        notes.append(f"As their unit says, the numbers are multiplied by {scale:,.0f}.")
    for why, labels in left_out.items():
        notes.append(
            f"Left out ({why}): {listed(list(map(str, labels)), 5)}.{_REMEDIES.get(why, '')}"
        )
    return notes
