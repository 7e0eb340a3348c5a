"""The strata of a table: which of its columns and headings split the numbers, and into what."""

from collections.abc import Iterator

import numpy as np

from epibook.reader import blocks, groups, locations, measures
from epibook.reader.axes import Axis
from epibook.reader.blocks import TEXT, Block
from epibook.reader.layout import Layout
from epibook.reader.messages import quoted
from epibook.reader.options import STRATA, Options
from epibook.reader.sheets import letters
from epibook.reader.strata import LABEL, Dimension, Strata

_MAX_LABELS = 500
_MAX_CODES = 12
_IN_HEADINGS = ("age", "sex", "subtype", "group")

Level = tuple[Dimension, np.ndarray]
"""A dimension, and each row's label in it."""


def of_table(
    layout: Layout,
    options: Options,
    rows: Axis,
    place_of: np.ndarray,
    counted: np.ndarray,
    parts: list[tuple[str, ...]],
    unread: list[int],
    notes: list[str],
) -> tuple[Strata, np.ndarray]:
    """The strata, and each row's. ``parts`` are the labels that the headings give, and
    ``unread`` the columns of numbers that are no series, and so may be codes.
    """
    block = layout.block
    levels = [
        level for at in layout.having(*STRATA) for level in _levels(block, at, layout.roles[at])
    ]
    if not options.duplicates:
        others = layout.having("series", "pathogen", "as_of")
        known = [rows.index, place_of, *(locations.labels_down(block, at)[1] for at in others)]
        levels += _telling_apart(layout, [*known, *(index for _, index in levels)], counted, unread)
    across = []
    for role, labels in zip(_IN_HEADINGS, zip(*parts, strict=True), strict=True):
        names = list(dict.fromkeys(labels))
        index = np.array(list(map(names.index, labels)))
        across.append((Dimension(block.sheet.where, "", role, names), index))
    for dimension, _ in (*levels, *across):
        if len(dimension.labels) == 1 and dimension.labels[0] and not dimension.is_whole(0):
            lead = f"Of {quoted(dimension.heading)}, only" if dimension.heading else "Only"
            notes.append(f"{lead} {quoted(dimension.labels[0])} is given.")
    levels, across = ([x for x in some if len(x[0].labels) > 1] for some in (levels, across))
    first, stratum_of = blocks.combinations([index for _, index in levels], len(block.rows))
    strata = Strata(
        [dimension for dimension, _ in (*levels, *across)],
        [tuple(int(index[row]) for _, index in levels) for row in first],
        [tuple(int(index[at]) for _, index in across) for at in range(len(parts))],
    )
    return strata, stratum_of


def _levels(block: Block, column: int, role: str) -> Iterator[Level]:
    """A column's dimension, or two where its labels mix ages and sexes."""
    labels, index = locations.labels_down(block, column)
    heading = block.lowest(column) or letters(block.columns[column])
    said = [measures.measure(label) for label in labels] if role in ("group", "age") else []
    ages, sexes = ([measure.strata[at] for measure in said] for at in (0, 1))
    if any(ages) and any(sexes) and not any(measure.rest for measure in said):
        for kind, each in (("age", ages), ("sex", sexes)):
            names = list(dict.fromkeys(label or "Total" for label in each))
            position = np.array([names.index(label or "Total") for label in each])
            yield Dimension(block.sheet.where, heading, kind, names), position[index]
        return
    if role == "group" and sum(map(bool, ages)) > len(labels) / 2:
        role = "age"
    elif role == "group":
        coded = [sex or x.upper() in groups.SEX_CODES for x, sex in zip(labels, sexes, strict=True)]
        role = "sex" if sum(map(bool, coded)) > len(labels) / 2 else role
    yield Dimension(block.sheet.where, heading, role, labels), index


def _telling_apart(
    layout: Layout, known: list[np.ndarray], counted: np.ndarray, unread: list[int]
) -> Iterator[Level]:
    """The columns of unknown words without which many rows would be the same."""
    block, size = layout.block, int(counted.sum())
    spare = [at for at in layout.having("text", "ignore") if at not in layout.given]
    spare = [at for at in spare if TEXT in block.kinds[block.codes[:2000, at]]]
    spare += [at for at in unread if len(np.unique(block.codes[:20_000, at])) <= _MAX_CODES]
    if not spare or not size:
        return
    first, key = blocks.combinations([index[counted] for index in known], size)
    found = {at: locations.labels_down(block, at) for at in spare if len(first) < 0.9 * size}
    for at in sorted(found, key=lambda at: len(found[at][0])):
        labels, index = found[at]
        finer, finer_key = blocks.combinations([key, index[counted]], size)
        if len(labels) <= _MAX_LABELS and len(finer) > 1.1 * len(first):
            first, key = finer, finer_key
            heading = block.lowest(at) or letters(block.columns[at])
            yield Dimension(block.sheet.where, heading, LABEL, labels), index


def counted_once(strata: Strata, stratum_of: np.ndarray, place_of: np.ndarray) -> np.ndarray:
    """The rows that are called totals, or in a place that has none, all of them."""
    in_use = np.ones(len(stratum_of), bool)
    for dimension, labels in zip(strata.dimensions, zip(*strata.rows, strict=True), strict=False):
        whole = np.array(list(map(dimension.is_whole, labels)))[stratum_of]
        in_use &= whole | ~(np.bincount(place_of, whole) > 0)[place_of]
    return in_use
