"""Which of a table's numbers to keep, and which of its headings are places."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from epibook.errors import InputError
from epibook.reader import meanings, measures, words
from epibook.reader.layout import Layout
from epibook.reader.meanings import AddsUp, Label
from epibook.reader.measures import Measure
from epibook.reader.messages import NoTableError, listed
from epibook.reader.options import Options, as_column, how
from epibook.series import places
from epibook.series.counts import SERIES, UNNAMED

_UNKNOWN = "not known as a series"
_REMEDIES = {
    _UNKNOWN: f" To use one, set {as_column('HEADING', 'SERIES')}.",
    "rates": f" To turn a rate per 100,000 into counts, set {how('population', 'NUMBER')}.",
}

Said = dict[Label, Measure]


@dataclass(frozen=True)
class Choice:
    """What a label's numbers are. ``place`` is set if the label names one, and ``whole`` if it is
    their total. ``running`` is None where the numbers must show it, helped by ``says_total``.
    """

    series: str
    pathogen: str | None
    bare: bool
    running: bool | None
    says_total: bool
    weekly: bool
    scale: float
    from_rate: bool
    group: str
    place: tuple[str, ...]
    whole: bool


def select(
    labels: Sequence[Label], layout: Layout, options: Options, notes: list[str], adds_up: AddsUp
) -> dict[Label, Choice]:
    """The labels to keep, with notes on what became of each."""
    left_out: dict[str, list[Label]] = defaultdict(list)

    def without(said: Said, reasons: dict[Label, str]) -> Said:
        for label, reason in reasons.items():
            left_out[reason].append(label)
        return {label: measure for label, measure in said.items() if label not in reasons}

    said = _with_rates({label: meanings.own(label, options) for label in labels}, options, notes)
    said = without(said, {label: m.unfit for label, m in said.items() if m.unfit})
    if not said:
        raise NoTableError(_no_counts(layout, left_out))
    said = meanings.from_neighbours(said, adds_up)
    if any(measure.series for measure in said.values()):
        said = without(said, {k: _UNKNOWN for k, m in said.items() if not (m.series or k.role)})
    said = meanings.in_context(said, layout.block, options)
    chosen = _choose(said, layout)
    without(said, {k: "a part of another, or the same again" for k in said if k not in chosen})
    notes += _account(chosen, left_out)
    return chosen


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


def _choose(said: Said, layout: Layout) -> dict[Label, Choice]:
    """One label for each series, place and group."""
    by_series: dict[tuple[str | None, str | None], Said] = defaultdict(dict)
    for label, measure in said.items():
        by_series[measure.series, measure.pathogen][label] = measure
    placeless = not layout.having("place") and not any(measures.measure(*k.row).rest for k in said)
    most = max(len({m.rest for m in rivals.values()} - {()}) for rivals in by_series.values())
    chosen = {}
    for rivals in by_series.values():
        rivals = {label: m for label, m in rivals.items() if label.role} or rivals
        plain = {label: m for label, m in rivals.items() if not m.rest}
        countries = placeless and any(_is_country(m.rest) for m in rivals.values())
        wide = countries or (placeless and most > 1 and all(m.total for m in plain.values()))
        if not wide:
            rivals = plain or _all_meant(rivals, layout)
        several = len({m.rest for m in rivals.values()}) > 1
        parted = several or any(m.group for m in rivals.values())
        for label, measure in _best(rivals).items():
            chosen[label] = Choice(
                series=str(measure.series),
                pathogen=measure.pathogen,
                bare=measure.bare,
                running=measure.running,
                says_total=measure.total
                and not (parted and not measure.rest and not measure.group),
                weekly=measure.weekly,
                scale=measure.scale,
                from_rate=measure.per is not None,
                group=" ".join([measure.group, *measure.rest * (several and not wide)]).strip(),
                place=measure.rest if wide else (),
                whole=wide and not measure.rest,
            )
    return chosen


def _is_country(rest: tuple[str, ...]) -> bool:
    return len(rest) == 1 and len(rest[0]) > 3 and places.match(rest[0]) is not None


def _all_meant(rivals: Said, layout: Layout) -> Said:
    """Labels that differ in words of unknown meaning, which only the user may add up."""
    if len({m.rest for m in rivals.values()}) > 1 and not all(k.role in SERIES for k in rivals):
        label, measure = next(iter(rivals.items()))
        series = measure.series if measure.series in SERIES else None
        raise InputError(
            f"{layout.block.sheet.where}: {listed(list(map(str, rivals)))} could each be the "
            f"{series or 'counts'}. Name the one to use, or each one to add up, as in "
            f"{as_column((label.row or label.column)[-1], series or 'SERIES')}."
        )
    return rivals


def _best(rivals: Said) -> Said:
    """For each place, its whole before its groups, and counts before running or rolling sums."""
    has_whole = {measure.rest for measure in rivals.values() if not measure.group}
    best: dict[tuple[object, str], Label] = {}
    ranks = {
        k: (bool(m.running), m.total and m.running is None, m.weekly) for k, m in rivals.items()
    }
    for label in sorted(rivals, key=ranks.__getitem__):
        if not (rivals[label].group and rivals[label].rest in has_whole):
            best.setdefault((rivals[label].rest, rivals[label].group), label)
    kept = set(best.values())
    return {label: measure for label, measure in rivals.items() if label in kept}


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
    if groups := list(dict.fromkeys(c.group for c in chosen.values() if c.group)):
        notes.append(
            f"Added up: {listed(groups)}." if groups[1:] else f"Only {groups[0]} is given."
        )
    for scale in {c.scale for c in chosen.values() if not c.from_rate} - {1}:
        notes.append(f"As their unit says, the numbers are multiplied by {scale:,.0f}.")
    for why, labels in left_out.items():
        notes.append(
            f"Left out ({why}): {listed(list(map(str, labels)), 5)}.{_REMEDIES.get(why, '')}"
        )
    return notes
