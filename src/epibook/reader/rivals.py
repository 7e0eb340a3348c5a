"""Labels that name the same series: whether they are places, parts, or the same thing twice."""

import re
from collections import defaultdict
from typing import NoReturn

import numpy as np

from epibook.errors import InputError
from epibook.reader import words
from epibook.reader.meanings import Label, Said
from epibook.reader.messages import listed
from epibook.reader.options import TIME_ROLES, as_column, how, in_yaml
from epibook.reader.samples import Sample
from epibook.series import places
from epibook.series.counts import SERIES, UNNAMED, is_rate

_OUR_WORDS = re.compile(r"date|time|period|week|month|year|day|[а-яії]")  # noqa: RUF001


def is_country(rest: tuple[str, ...]) -> bool:
    """Whether a heading's other words name a country."""
    return len(rest) == 1 and len(rest[0]) > 3 and places.match(rest[0]) is not None


def could_be_places(rivals: Said) -> bool:
    """Not if they are confirmed and probable cases, or raw and adjusted ones."""
    keys = [words.plain(" ".join(measure.rest)) for measure in rivals.values()]
    return not any(words.QUALIFIER.fullmatch(key) or words.VERSION.fullmatch(key) for key in keys)


def refuse(labels: list[Label], series: str | None, sample: Sample, more: str = "") -> NoReturn:
    """Stop, since nothing says which of these is the series."""
    names = [(label.row or label.column or ("HEADING",))[-1] for label in labels]
    role = "SERIES" if series == UNNAMED else str(series)
    choices = how("columns", *(f"{{{in_yaml(name)}: {role}}}" for name in names[:20]))
    kinds = f" SERIES is one of: {', '.join(SERIES)}." * (series == UNNAMED)
    raise InputError(
        f"{sample.layout.block.sheet.where}: {listed(list(map(str, labels)))} could each be the "
        f"{'counts' if series == UNNAMED else series}. Name the one to use, or each one to add up, "
        f"with {choices}.{kinds}{more}"
    )


def check_places(rivals: Said, sample: Sample) -> None:
    """Stop unless something shows that headings which name no series are places.

    They might be the words for cases and deaths in another language.
    """
    parts = {k: m for k, m in rivals.items() if m.rest and not (k.role or k.row)}
    wholes = [label for label, measure in rivals.items() if not measure.rest]
    series = next(iter(rivals.values())).series
    if len({m.rest for m in parts.values()}) + len(wholes) < 2 or not parts:
        return
    if any(m.headed or is_country(m.rest) for m in parts.values()):
        return
    if wholes and sample.adds_up(wholes[0], list(parts)):
        return
    block = sample.layout.block
    names = [" ".join(measure.rest) for measure in parts.values()]
    variables = any(re.search(r"_|^[a-z]", label.column[-1]) for label in parts if label.column)
    timed = " ".join(map(block.heading, sample.layout.having(*TIME_ROLES))).lower()
    foreign = bool(timed) and not _OUR_WORDS.search(timed)
    said = any(words.role(words.plain(text)) == "place" for text in (*names, *block.context))
    unlike = len({_keeps_rising(one) for one in sample.of(list(parts)).T} - {None}) > 1
    if unlike or (series == UNNAMED and not said and (variables or foreign)):
        more = f" If they are places that all count one thing, pass {how('series', 'SERIES')}."
        refuse([*wholes, *parts], series, sample, "" if unlike or series != UNNAMED else more)


def _keeps_rising(values: np.ndarray) -> bool | None:
    """Whether they look like a running total, in either order, or None if they are too few."""
    moves = np.diff(values[~np.isnan(values)])
    rises, falls = (moves > 0).sum(), (moves < 0).sum()
    if rises + falls < 12:
        return None
    share = min(rises, falls) / (rises + falls)
    return True if share < 0.03 else False if share > 0.25 else None


def check_total(rivals: Said, sample: Sample) -> None:
    """Stop if a total that names no series is far more than the ages: it is their denominator."""
    wholes = [k for k, m in rivals.items() if not (m.group or m.headed or k.role)]
    parts = [label for label, measure in rivals.items() if measure.group]
    if len(wholes) == 1 and len(parts) > 2 and not is_rate(str(rivals[wholes[0]].series)):
        sums = np.nansum(sample.of([*wholes, *parts]), axis=0)
        if sums[1:].sum() < sums[0] / 2:
            refuse([*wholes, *parts], rivals[wholes[0]].series, sample)


def best(rivals: Said, every: Said, sample: Sample) -> tuple[Said, set[Label]]:
    """One label for each place and stratum, and those among them that add up ``every`` other."""
    slots: dict[object, Said] = defaultdict(dict)
    for label, measure in rivals.items():
        slots[measure.rest, measure.strata][label] = measure
    kept, sums = set[Label](), set[Label]()
    for slot in slots.values():
        for label in slot if len(slots) == 1 and 2 < len(every) < 10 and not sums else ():
            if not sums and sample.adds_up(label, [other for other in every if other != label]):
                sums.add(label)
        kept |= sums & set(slot) or _one(slot, sample)
    return {label: measure for label, measure in rivals.items() if label in kept}, sums


def _one(slot: Said, sample: Sample) -> set[Label]:
    """Counts before running or rolling sums. Otherwise the numbers must show that one will do."""
    ranks = {label: (bool(m.running), m.weekly) for label, m in slot.items()}
    tied = [label for label in slot if ranks[label] == min(ranks.values())]
    if len(tied) == 1 or all(label.role and label.role != "value" for label in tied):
        return set(tied)
    grid = sample.of(tied)
    tied_by_word = sorted(tied, key=lambda k: (slot[k].running is not False, slot[k].total))
    for label in tied_by_word:
        own = grid[:, tied.index(label)]
        if all(_restates(grid[:, at], own, total=slot[k].total) for at, k in enumerate(tied)):
            return {label}
    refuse(tied, slot[tied[0]].series, sample, _census_hint(tied, slot))


def _restates(other: np.ndarray, own: np.ndarray, *, total: bool) -> bool:
    """Whether the other numbers are these again, or their running total, in either order."""
    both = ~np.isnan(other + own)
    if not both.any():
        return bool(np.isnan(other).all())
    other, own = other[both], own[both]
    if (other == own).all():
        return True
    moved = np.diff(other)
    hits = max(
        (np.isclose(moved, own[1:]) & (moved != 0)).sum(),
        np.isclose(-moved, own[:-1])[moved != 0].sum(),
    )
    exceeds = total and (other >= own).all() and (other.sum() > 3 * own.sum())
    return bool(hits > 0.5 * (moved != 0).sum() or exceeds)


def _census_hint(tied: list[Label], slot: Said) -> str:
    vague = [k for k in tied if slot[k].series == "admissions" and "admi" not in str(k).lower()]
    if not vague or not vague[0].column:
        return ""
    remedy = as_column(vague[0].column[-1], "hospital_beds")
    return f" If {vague[0]} are the patients in hospital, set {remedy}."
