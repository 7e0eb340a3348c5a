"""The columns whose role shows only beside the others: subtypes, vintages, names and codes.

Each ``find_`` function changes the ``roles`` that it is given.
"""

import numpy as np

from epibook.reader import blocks, groups, measures, words
from epibook.reader.blocks import Block
from epibook.reader.options import DIMENSIONS, TIME_ROLES
from epibook.reader.sheets import as_text
from epibook.series import places

_SAMPLE = 100_000


def _count(block: Block, columns: list[int]) -> int:
    """How many distinct rows these columns have."""
    return len(blocks.combinations([block.codes[:, at] for at in columns], len(block.rows))[0])


def _having(roles: list[str], *wanted: str) -> list[int]:
    return [at for at, role in enumerate(roles) if role in wanted]


def _labels(block: Block, column: int) -> list[str]:
    return [as_text(cell) for cell in block.distinct(column)[0] if cell != ""]


def _repeated(block: Block, columns: list[int]) -> float:
    """The share of the first rows that repeat an earlier one in these columns."""
    codes = block.codes[:_SAMPLE, columns]
    codes = codes[codes.any(axis=1)]
    return (
        1 - len(blocks.combinations(list(codes.T), len(codes))[0]) / len(codes) if len(codes) else 0
    )


def find_subtypes(block: Block, roles: list[str], given: set[int]) -> None:
    """Of several columns of pathogens, the coarsest names the pathogen and the rest divide it."""

    def divides(at: int) -> bool:
        said = [(measures.measure(x), groups.SUBTYPE.search(x)) for x in _labels(block, at)[:200]]
        viral = sum(bool(m.pathogen or subtype) for m, subtype in said) > len(said) / 2
        typed = "subtype" in words.plain(block.lowest(at))
        return (viral or typed) and not any(m.series for m, _ in said)

    found = [at for at in _having(roles, "series", "text", "group") if at not in given]
    named = sorted(
        _having(roles, "pathogen"), key=lambda at: (at not in given, _count(block, [at]))
    )
    for at in [*named[1:], *filter(divides, found)] if named else ():
        roles[at] = "subtype"


def find_vintages(block: Block, roles: list[str], given: set[int]) -> None:
    """A date of publication, beside other times: one on which several periods were published."""
    timed = _having(roles, *TIME_ROLES)
    for at in (at for at in timed if at not in given and "as_of" not in roles):
        key, others = words.plain(block.lowest(at)), [other for other in timed if other != at]
        if words.PUBLISHED.search(key) and {roles[other] for other in others} - {"year", "season"}:
            several = _count(block, timed) > 1.2 * _count(block, [at]) > 1.2
            if words.AS_OF.search(key) or (
                several and _count(block, timed) > _count(block, others)
            ):
                roles[at] = "as_of"


def is_code(block: Block, column: int) -> bool:
    """Whether a column's labels have digits, but for one such as "US" among them."""
    digits = [any(map(str.isdigit, label)) for label in _labels(block, column)[:20]]
    return sum(digits) >= len(digits) - (len(digits) > 2)


def find_names(block: Block, roles: list[str]) -> None:
    """Where places are given only by number, the column of countries or names beside them."""
    for at in _having(roles, "place"):  # "States: 56" says how many reported.
        if block.lowest(at).endswith("s") and is_code(block, at) and _having(roles, *TIME_ROLES):
            alone = _count(block, _having(roles, *TIME_ROLES)) == len(block.rows) > 1
            roles[at] = "reporting" if alone else "place"
    coded = _having(roles, "place")
    if not coded or not all(is_code(block, at) for at in coded):
        return
    for at in _having(roles, "text"):
        labels = _labels(block, at)
        countries = all(len(label) > 2 and places.match(label) for label in labels[:50])
        paired = len(labels) == _count(block, coded) == _count(block, [*coded, at])
        named = len(labels) > 1 or "name" in words.plain(block.lowest(at))
        if labels and (countries or (paired and named and not is_code(block, at))):
            roles[at] = "place"
    for at in coded if len(_having(roles, "place")) > len(coded) else ():
        if _count(block, [at]) == 1 and not _labels(block, at)[0].startswith("0"):
            roles[at] = "ignore"


def could_be_places(block: Block, roles: list[str], column: int) -> bool:
    """Whether a column of unknown words tells rows apart, and names no versions of one count."""
    keys, names = _having(roles, *TIME_ROLES, *DIMENSIONS), _labels(block, column)
    if not block.codes[:2, column].any() or block.individuals:
        return False
    if len(names) > 1 and any(words.VERSION.search(words.plain(name)) for name in names[:10]):
        return False
    if len(names) > 1 and words.CATEGORY.search(words.plain(block.lowest(column))):
        return False
    lone_country = len(names) == 1 and len(names[0]) > 2 and places.match(names[0])
    return bool(not keys or _repeated(block, keys) >= 0.25 or lone_country)


def code_column(block: Block, roles: list[str], name: int) -> int | None:
    """The column that gives each place under ``name`` its code."""
    for at in (at for at, role in enumerate(roles) if role in ("place", "value", "text")):
        headed = words.CODE.search(words.plain(block.lowest(at)))
        if at != name and (headed or (roles[at] == "place" and is_code(block, at))):
            names, codes = _count(block, [name]), _count(block, [at])
            if names <= codes == _count(block, [name, at]) <= 2 * names:
                return at
    return None


def with_namesakes_apart(
    block: Block, roles: list[str], given: set[int]
) -> tuple[Block, list[str]]:
    """With its code after the name of each place whose name another has in the same periods."""
    named = [at for at in _having(roles, "place") if not is_code(block, at)]
    name = max(named, key=lambda at: _count(block, [at]), default=None)
    code = None if name is None or block.individuals else code_column(block, roles, name)
    if (
        name is None
        or code is None
        or code in given
        or _count(block, [code]) == _count(block, named)
    ):
        return block, roles
    keys = [at for at in _having(roles, *TIME_ROLES, *DIMENSIONS) if at != code]
    if _count(block, keys) == _count(block, [*keys, code]):
        return block, roles  # The code changed at some time.
    first, index = blocks.combinations([block.codes[:, code]], len(block.rows))
    pairs = [
        [as_text(block.cells[cell]) for cell in block.codes[row, [name, code]]] for row in first
    ]
    _, place, uses = np.unique(block.codes[first][:, named], False, True, True, axis=0)
    shared = uses[place.ravel()] > 1
    labels = [f"{a} ({b})" if twice else a for (a, b), twice in zip(pairs, shared, strict=True)]
    roles = ["ignore" if at == name else role for at, role in enumerate(roles)]
    return block.with_column(block.lowest(name), labels, index, name), [*roles, "place"]
