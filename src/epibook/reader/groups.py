# ruff: noqa: RUF001
"""Ages, sexes and subtypes as people write them, and which of them overlap.

Each group is a set of atoms, held as the bits of a number. Groups that share no atom may be added.
"""

import math
import re
from collections.abc import Sequence
from functools import lru_cache

_UNIT = (
    r"(?: ?(?:y(?:ea)?rs?|y|months?|mo?|weeks|days|рок\w*|рік|лет|год\w*|міс\w*|мес\w*|jahre?n?|ans"
    r"|años|anni)\b)?"
)
_ONWARDS = (
    r"(?:and|or|&|und|u\.?|et|y|і|и|та) ?(?:over|older|above|more|up|mehr|älter|plus|más|старше)"
)
_AGES = {
    "range": rf"(?<![\d-])\b[ayd]?\d\d?{_UNIT} ?(?:[-–_]|to|bis|до) ?a?\d{{1,3}}{_UNIT}\b(?![-\d])",
    "open": rf"\b[ayd]?\d{{1,3}}{_UNIT} ?(?:\+{_UNIT}|(?:plus|p|up|{_ONWARDS})\b)"
    rf"|(?:[>≥]=?|\b(?:over|above|ge|старше|понад)) ?\d{{1,3}}{_UNIT}\b",
    "under": rf"(?:[<≤]=?|\b(?:under|below|less than|lt|unter|до)) ?\d\d?{_UNIT}\b",
    "single": r"(?:(?<=\bage )|(?<=\baged ))\d\d?\b",
    "child": r"\b(?:child\w*|pa?ediatrics?|діт\w*|дети|детей)\b",
    "adult": r"\b(?:adults?|доросл\w*|взросл\w*)\b",
}
AGE = re.compile("(?i)" + "|".join(f"(?P<{name}>{pattern})" for name, pattern in _AGES.items()))
SEX = re.compile(
    r"(?i)\b(?:(?:fe)?males?|(?:wo)?men|boys|girls|чолові\w*|жін\w*|мужч\w*|женщ\w*|männlich"
    r"|weiblich)\b"
)
SEX_CODES = ("M", "F", "W", "T", "B", "Ч", "Ж", "М")
SUBTYPE = re.compile(
    r"(?i)(?:(?<=influenza\W)|(?<=flu\W)|(?<=грип\W)|(?<=грипп\W)|(?<=rsv\W))"
    r"(?:type )?[abав]\b(?:\W{1,2}(?:unknown|(?:not |un)subtyped)\b\)?)?"
    r"|\b(?:a\W{0,2})?h\d(?:n\d)?\)? ?(?:pdm ?(?:09)?)?(?![^\W_])"
    r"|\bb\W(?:vic|yam)\w*|\b(?:un|not )(?:sub)?typed\b"
)
_ADULT_YEARS = 18
_PER_YEAR = {"m": 12, "м": 12, "w": 52, "d": 365}


@lru_cache(maxsize=4096)
def band(label: str) -> tuple[float, float, float] | None:
    """The youngest and the oldest age in years, and the unit in which the oldest is counted.

    >>> band("5-14"), band("Y_GE85"), band("under 6 months")
    ((5.0, 14.0, 1.0), (85.0, inf, 0), (0, 0.5, 0))
    """
    text = re.sub(r"(?<!\d)_|_(?!\d)", " ", label.casefold())
    found = AGE.search(text)
    kind = found.lastgroup if found else "single"
    if not (found or re.fullmatch(rf"y?\d\d?{_UNIT}", text)):
        return None
    parts = re.findall(r"(\d+) ?(m(?=o|\b)|міс|мес|w|d|y)?", found[0] if found else text)
    per = [_PER_YEAR.get((unit or parts[-1][1])[:1], 1) for _, unit in parts]
    ages = [int(number) / each for (number, _), each in zip(parts, per, strict=True)]
    if kind in ("child", "adult"):
        return (0, _ADULT_YEARS, 0) if kind == "child" else (_ADULT_YEARS, math.inf, 0)
    if kind == "open":
        return ages[0], math.inf, 0
    if kind == "under":
        return 0, ages[0], 1 / per[0] if re.search("≤|<=", text) else 0
    return (ages[0], ages[-1], 1 / per[-1]) if ages[0] <= ages[-1] else None


def _intervals(labels: Sequence[str]) -> dict[str, tuple[float, float]]:
    """Each band without its upper bound: 0-4 ends at 5, but 0-30 beside 30-35 ends at 30."""
    bands = {label: found for label in labels if (found := band(label))}
    starts = {round(low, 6) for low, _, _ in bands.values()}
    intervals = {}
    for label, (low, high, unit) in bands.items():
        end, after = round(high, 6), round(high + unit, 6)
        touches = low < high and end in starts and after not in starts
        intervals[label] = round(low, 6), end if touches else after
    return intervals


def _lineage(label: str) -> tuple[str, ...]:
    """A subtype from its type down: ("a", "h3") for A(H3N2)."""
    text = re.sub(r"(?i)influenza|rsv|type\b", " ", label).casefold()
    text = re.sub(r"(h\d)n\d", r"\1", text).translate(str.maketrans("ав", "ab"))
    path = tuple(dict.fromkeys(re.findall(r"h\d|pdm|[^\W\d]+", text)))
    return ("a", *path) if path and re.fullmatch(r"h\d", path[0]) else path


@lru_cache(maxsize=256)
def atoms(labels: tuple[str, ...], role: str) -> tuple[int, ...]:
    """Each label's atoms. One that is not understood overlaps no other."""
    spans = _intervals(labels) if role == "age" else {}
    edges = sorted({edge for span in spans.values() for edge in span})
    paths = [_lineage(label) for label in labels] if role == "subtype" else []
    found = []
    for at, label in enumerate(labels):
        if label in spans:
            low, high = map(edges.index, spans[label])
            found.append((1 << high) - (1 << low))
        elif paths and paths[at]:
            within = (n for n, path in enumerate(paths) if path[: len(paths[at])] == paths[at])
            found.append(sum(1 << n for n in within))
        else:
            found.append(1 << (len(edges) + at))
    return tuple(found)


def union(sets: Sequence[int]) -> int:
    """All the atoms of these groups."""
    joined = 0
    for one in sets:
        joined |= one
    return joined


@lru_cache(maxsize=4096)
def cover(sets: tuple[int, ...]) -> tuple[int, ...] | None:
    """The positions of groups that hold each atom just once, widest first, if there are such."""
    if sum(sets) == union(sets):
        return tuple(range(len(sets)))
    widest = sorted(range(len(sets)), key=lambda at: -sets[at].bit_count())
    tried, ways = set(), [(union(sets), tuple[int, ...]())]
    while ways:
        left, chosen = ways.pop()
        if not left:
            return chosen
        if left not in tried:
            tried.add(left)
            fit = [at for at in widest if sets[at] & left & -left and not sets[at] & ~left]
            ways += [(left & ~sets[at], (*chosen, at)) for at in reversed(fit)]
    return None


def finest(labels: tuple[str, ...], role: str) -> list[str]:
    """The labels, in order, without those that others make up, or that lie within another."""
    sets = dict(zip(labels, atoms(labels, role), strict=True))

    def inside(outer: int) -> list[int]:
        return [one for one in sets.values() if one != outer and not one & ~outer]

    whole = {one: label for label, one in sets.items() if union(inside(one)) != one}
    nested = {one for outer in whole for one in inside(outer)}
    return [whole[one] for one in sorted(whole) if one not in nested]
