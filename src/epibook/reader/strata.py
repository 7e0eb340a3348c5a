"""The whole of a series from its strata, such as ages and sexes: only parts of a whole are added.

In a grid here, NaN is a row that the file lacks, and infinity a number that it calls unknown.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NoReturn

import numpy as np

from epibook.errors import InputError
from epibook.reader import groups, measures, totals, words
from epibook.reader.messages import listed, quoted
from epibook.reader.options import as_column, as_keep, how

LABEL = "label"
"""The role of a column that tells rows apart, of which nothing says that they are parts."""
_NEVER_ZERO = 5
"""A group whose usual count is above this lacks a row because it is unknown, and not zero."""
_WHOLE_CODES = {"age": ("t", "tot"), "sex": ("t", "tot", "b", "mf")}

Key = tuple[int, ...]
Columns = dict[Key, np.ndarray]
"""The numbers of each stratum, under the position of its label in each dimension."""


@dataclass(frozen=True, eq=False)
class Dimension:
    """A way in which a table splits its numbers. ``heading`` is empty if the headings do so."""

    where: str
    heading: str
    role: str
    labels: list[str]

    def is_whole(self, at: int) -> bool:
        """Whether a label's words say that it is everyone."""
        label = self.labels[at]
        ages = groups.band(label) if self.role == "age" else None
        coded = label.casefold() in _WHOLE_CODES.get(self.role, ("t",) * (self.role == "group"))
        everyone = bool(ages) and ages is not None and ages[0] == 0 and ages[1] >= 99
        typed = (
            self.role == "subtype" and words.pathogen(label) and not groups.SUBTYPE.search(label)
        )
        everyone |= bool(typed) and not measures.measure(label).rest
        return coded or everyone or words.is_total(label) or not (label or self.heading)

    def refuse(self, some: Sequence[int], fault: str, *, parts: bool = False) -> NoReturn:
        """Stop, and give the config for each choice. With ``parts``, the labels may be such."""
        labels = [self.labels[at] for at in some]
        lead = f"{self.where}: {listed(list(map(quoted, labels)))}"
        if not self.heading:
            raise InputError(
                f"{lead} {fault}. Leave some out, with {as_column('HEADING', 'ignore')}."
            )
        choices = as_keep(self.heading, *[label for label in labels if label][:12])
        more = f" If they are parts of a whole, set {as_column(self.heading, 'group')}."
        versions = any(words.VERSION.search(words.plain(label)) for label in labels)
        raise InputError(
            f"{lead} under {quoted(self.heading)} {fault}. Choose with {choices}."
            + more * (parts and not versions)
        )


@dataclass(frozen=True, eq=False)
class Strata:
    """A table's dimensions: those of its rows, and then those of its headings.

    A stratum is one of the ``rows`` with one of the ``headings``, each of which has its label's
    position in each dimension. ``delay_unit`` is set if vintages are given as delays.
    """

    dimensions: Sequence[Dimension] = ()
    rows: Sequence[Key] = ((),)
    headings: Sequence[Key] = ((),)
    delay_unit: int | None = None

    def key(self, stratum: int) -> Key:
        """A stratum's labels."""
        row, heading = divmod(stratum, len(self.headings))
        return *self.rows[row], *self.headings[heading]


@dataclass(frozen=True)
class Adder:
    """Finds wholes. A ``rate`` is never added. With ``zeros``, a row that is lacking is a zero.

    ``individuals`` are the rows of a line list, which has no totals.
    """

    dimensions: Sequence[Dimension]
    rate: bool
    zeros: bool
    individuals: bool
    notes: list[str]

    def whole(self, columns: Columns) -> np.ndarray:
        """The numbers for everyone."""
        if self.individuals:
            return np.asarray(np.nansum(list(columns.values()), axis=0))
        # A dimension that divides another has more labels, and must be added up first.
        for at, dimension in sorted(enumerate(self.dimensions), key=lambda d: -len(d[1].labels)):
            first, *others = {key[at] for key in columns}
            if dimension.labels[first] and not (others or dimension.is_whole(first)):
                self.notes.append(
                    f"Some series are given for {quoted(dimension.labels[first])} alone."
                )
            split: dict[Key, dict[int, np.ndarray]] = defaultdict(dict)
            for key, values in columns.items():
                split[(*key[:at], -1, *key[at + 1 :])][key[at]] = values
            columns = {key: self._over(dimension, some) for key, some in split.items()}
        return next(iter(columns.values()))

    def parts(self, columns: Columns, role: str) -> dict[str, Columns]:
        """The columns of each age or each sex, without totals or bands that overlap."""
        for at, dimension in reversed(list(enumerate(self.dimensions))):
            used = {key[at] for key in columns} if dimension.role == role else set()
            named = {dimension.labels[n]: n for n in sorted(used) if not dimension.is_whole(n)}
            if len(named) > 1:
                split = {n: {k: v for k, v in columns.items() if k[at] == n} for n in used}
                if len(named) == len(used) and not (self.rate or self.individuals):
                    quiet = replace(self, notes=[])
                    grid = np.column_stack([quiet.whole(split[n]) for n in named.values()])
                    for total in self._totals(dimension, list(named.values()), grid):
                        del named[list(named)[total]]
                kept = groups.finest(tuple(filter(None, named)), role)
                return {label: split[named[label]] for label in kept}
        return {}

    def _over(self, dimension: Dimension, some: dict[int, np.ndarray]) -> np.ndarray:
        """The whole in one dimension: the stated total, or else the sum of the parts."""
        ids, grid = list(some), np.column_stack(list(some.values()))
        name = quoted(dimension.heading) if dimension.heading else f"the headings' {dimension.role}"
        every = range(len(dimension.labels))
        if len(ids) == 1:
            return grid[:, 0]
        whole = self._totals(dimension, ids, grid)
        rest = [at for at in range(len(ids)) if at not in whole]
        rest_ids = [ids[at] for at in rest]
        if not whole and self.rate and any(map(dimension.is_whole, every)):
            return np.full(len(grid), np.nan)
        if not whole and (self.rate or dimension.role == LABEL):
            return self._either(dimension, ids, grid)
        if not whole:
            self.notes.append(f"Of {name}, the parts are added up.")
            return self._sum(dimension, ids, grid)
        stated = self._either(dimension, [ids[at] for at in whole], grid[:, whole])
        label = quoted(dimension.labels[ids[whole[0]]] or "Total")
        self.notes.append(f"Of {name}, {label} is the total, and is not added to its parts.")
        if self.rate or not rest or np.isfinite(stated).all():
            return stated
        if dimension.role == LABEL and np.isnan(totals.share(stated, grid[:, rest])):
            return self._either(dimension, ids, grid)
        try:
            added = self._sum(dimension, rest_ids, grid[:, rest])
        except InputError:
            return stated
        share = totals.share(stated, added[:, None])
        complete = abs(share - 1) <= 0.02 or (np.isnan(share) and len(rest) > 1)
        return np.where(np.isfinite(stated), stated, added if complete else np.inf)

    def _totals(self, dimension: Dimension, ids: list[int], grid: np.ndarray) -> list[int]:
        """The columns that are everyone, by their labels or else by their numbers."""
        if said := [at for at, n in enumerate(ids) if dimension.is_whole(n)]:
            return said
        labels = [dimension.labels[n] for n in ids]
        if "" in labels and dimension.role != LABEL:  # An empty label is everyone, or the unknown.
            blank = labels.index("")
            others = np.delete(np.where(np.isfinite(grid), grid, np.nan), blank, axis=1)
            if self.rate or not totals.share(grid[:, blank], others) > totals.SHARES[1] * 1.5:
                return [blank]
        if (
            dimension.role == "age"
            and not self.rate
            and (found := _beyond_bands(dimension, ids, grid))
        ):
            return found
        at, sure = (None, True) if self.rate else totals.find(grid)
        if at is not None and dimension.role in ("age", "sex", "subtype"):
            worded = groups.AGE.search(labels[at]) or groups.SEX.search(labels[at])
            one_age = dimension.role == "age" and groups.band(labels[at])  # Or 99, for all.
            part = (
                worded or dimension.role == "subtype" or (one_age and not totals.proved(grid, at))
            )
            return [] if part else [at]
        if at is not None and not sure and dimension.role != "group":
            dimension.refuse(
                ids, f"could be parts, or {quoted(labels[at])} their total", parts=True
            )
        return [] if at is None or not sure else [at]

    def _either(self, dimension: Dimension, ids: list[int], grid: np.ndarray) -> np.ndarray:
        """The one number that each period has, under whichever label."""
        known = np.where(np.isfinite(grid), grid, np.nan)
        low, high = np.fmin.reduce(known, axis=1), np.fmax.reduce(known, axis=1)
        if (low < high).any():
            fault = (
                "each have a number for one period, and nothing shows them to be parts of a whole"
            )
            fault = "have rates, which cannot be added up" if self.rate else fault
            dimension.refuse(
                ids,
                fault,
                parts=dimension.role == LABEL and not (self.rate or totals.versions(known)),
            )
        return np.where(np.isnan(low) & np.isinf(grid).any(axis=1), np.inf, low)

    def _sum(self, dimension: Dimension, ids: list[int], grid: np.ndarray) -> np.ndarray:
        """The sum of labels that do not overlap. It is unknown where one that matters is."""
        labels = tuple(dimension.labels[n] for n in ids)
        nested = {
            n for run in totals.subtotals(grid).values() for n in run if dimension.role == "group"
        }
        nested |= {n for n, label in enumerate(labels) if words.OF_WHICH.match(words.plain(label))}
        if nested and len(nested) < len(ids):
            kept = [n for n in range(len(ids)) if n not in nested]
            return self._sum(dimension, [ids[n] for n in kept], grid[:, kept])
        sets, known = groups.atoms(labels, dimension.role), np.isfinite(grid)
        if len(set(sets)) < len(sets):
            dimension.refuse([ids[n] for n, s in enumerate(sets) if sets.count(s) > 1], "overlap")
        values = np.where(known, grid, 0)
        usual = known.sum(axis=0) > known.any(axis=1).sum() / 2
        large = (values > _NEVER_ZERO).sum(axis=0) > known.sum(axis=0) / 2
        expected = large & (usual | (dimension.role in ("age", "sex"))) & (not self.zeros)
        expected &= [bool(x) and not words.UNKNOWN.search(words.plain(x)) for x in labels]
        missed = ~known & (expected | (np.isinf(grid) & usual))
        if sum(sets) == groups.union(sets):
            added, lacking = values.sum(axis=1), missed.any(axis=1)
        else:
            added, lacking = np.zeros(len(grid)), np.zeros(len(grid), bool)
            patterns, pattern_of = np.unique(known, axis=0, return_inverse=True)
            for n, pattern in enumerate(patterns):
                rows, present = pattern_of == n, np.flatnonzero(pattern)
                chosen = groups.cover(tuple(sets[at] for at in present))
                if chosen is None:
                    dimension.refuse([ids[at] for at in present], "overlap, and so have no sum")
                held = groups.union([sets[at] for at in present])
                added[rows] = values[rows][:, present[list(chosen)]].sum(axis=1)
                lacking[rows] = missed[rows][:, [bool(one & ~held) for one in sets]].any(axis=1)
        if (lacking & known.any(axis=1)).any():
            self.notes.append(
                "A period that lacks one of its usual parts is unknown. If no number means none, "
                f"set {how('blanks', 'zero')}."
            )
        nothing = np.where(np.isinf(grid).any(axis=1), np.inf, np.nan)
        return np.where(known.any(axis=1), np.where(lacking, np.inf, added), nothing)


def _beyond_bands(dimension: Dimension, ids: list[int], grid: np.ndarray) -> list[int]:
    """The labels that are no age, and are about the sum of the bands. A larger one is doubtful."""
    labels = [dimension.labels[n] for n in ids]
    bands = groups.finest(tuple(label for label in labels if groups.band(label)), "age")
    parts, found = grid[:, list(map(labels.index, bands))], []
    for at, label in enumerate(labels if len(bands) > 1 else ()):
        if label and not (groups.band(label) or words.UNKNOWN.search(words.plain(label))):
            share = totals.share(grid[:, at], parts)
            if share < totals.SHARES[0] or totals.SHARES[1] < share < 1.2:
                dimension.refuse(ids, f"could be parts, or {quoted(label)} their total")
            found += [at] * (share <= totals.SHARES[1])
    return found
