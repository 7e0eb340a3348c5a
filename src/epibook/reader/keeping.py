"""The option ``keep``: only the rows that have certain labels."""

from collections.abc import Mapping, Sequence

import numpy as np

from epibook.errors import InputError
from epibook.reader import layout, locations
from epibook.reader.blocks import TIME, Block, filled_down
from epibook.reader.messages import listed, quoted


class Keeper:
    """Filters each table, and remembers what it has seen, so as to name what matched nothing."""

    def __init__(self, asked: Mapping[str, Sequence[str]]) -> None:
        self._asked, self._headings = asked, dict[str, None]()
        self._seen: dict[str, dict[str, str]] = {}

    def kept(self, block: Block, keep: Mapping[str, Sequence[str]]) -> Block | None:
        """The table's rows that are wanted. A table that lacks the heading keeps them all."""
        if not keep:
            return block
        self._headings |= dict.fromkeys(map(block.name, range(len(block.columns))))
        wanted = np.ones(len(block.rows), bool)
        for at, (heading, _) in layout.given_roles(block, dict.fromkeys(keep, "")).items():
            labels, index = locations.labels_down(block, at)
            self._seen.setdefault(heading, {}).update({_key(x): x for x in labels if x})
            wanted &= np.isin(list(map(_key, labels)), list(map(_key, keep[heading])))[index]
        return _filled(block, wanted) if wanted.any() else None

    def refuse_unmatched(self) -> None:
        """Stop at a heading or a label of the user's that no table has."""
        for heading, labels in self._asked.items():
            if heading not in self._seen:
                choices = listed(list(map(quoted, self._headings)), 30)
                raise InputError(f"`keep` names {quoted(heading)}. Choose from: {choices}.")
            for label in (label for label in labels if _key(label) not in self._seen[heading]):
                choices = listed(list(map(quoted, self._seen[heading].values())), 30)
                raise InputError(
                    f"`keep`: no row has {quoted(label)} under {quoted(heading)}. Choose from: "
                    f"{choices}."
                )


def _key(label: str) -> str:
    return " ".join(label.casefold().split())


def _filled(block: Block, wanted: np.ndarray) -> Block:
    """The wanted rows. A label written once, in a row that goes, moves down to those that stay."""
    kept = block.only(wanted)
    for at in np.flatnonzero((kept.codes == 0).any(axis=0)):
        column = block.codes[:, at]
        worded = (block.kinds[column[column > 0]] >= TIME).all()
        if worded and column[0] and not ((column[1:] > 0) & (column[:-1] > 0)).any():
            kept.codes[:, at] = filled_down(column, column == 0)[wanted]
    return kept
