"""Line lists: a row for each patient, counted by the date that the user names."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from epibook.reader import measures, words
from epibook.reader.blocks import EMPTY, UNKNOWN, Block
from epibook.reader.messages import NoTableError, plural, quoted
from epibook.reader.options import TIME_ROLES, Options, as_column, how, in_yaml, is_measure
from epibook.reader.sheets import as_text

_DAYS = ("date", "start", "end")
_OUTCOME = re.compile(r"birth|dob|death|died|discharg|outcome|recover|vaccin")


def is_one(block: Block, roles: list[str], given: set[int]) -> bool:
    """Whether the rows have dates, and no column of counts, or an identifier each."""
    dated = [at for at, role in enumerate(roles) if role in _DAYS]
    keys = [words.plain(block.heading(at)) for at in range(len(roles))]
    named = [at for at, key in enumerate(keys) if words.IDENTIFIER.search(key) and at not in dated]
    values = [at for at, role in enumerate(roles) if is_measure(role) and at not in named]
    flags = [at for at in values if set(map(as_text, block.distinct(at)[0])) <= {"0", "1", ""}]
    said = {at: measures.measure(block.heading(at)) for at in values}
    flags = [at for at in flags if said[at].group or said[at].rest]
    counts = [
        at for at, m in said.items() if m.series or (at not in flags and (m.headed or not m.rest))
    ]
    if not dated or given & set(values) or len(block.rows) < 2:
        return False
    if any(not said[at].unfit for at in counts):
        return False
    if not values:
        return True
    unique = any(len(np.unique(block.codes[:, at])) > 0.9 * len(block.rows) for at in named)
    personal = any(role in ("age", "sex", "group") for role in roles) or len(dated) > 1
    repeated = len(np.unique(block.codes[:, dated[0]])) < len(block.rows)
    return bool(unique or (flags and len(dated) > 1)) and personal and repeated


def counted(
    block: Block, roles: list[str], given: set[int], options: Options, notes: list[str]
) -> tuple[Block, list[str]]:
    """With a column of ones. A second date says when each patient became known."""
    dated = [at for at, role in enumerate(roles) if role in _DAYS]
    named = [at for at in dated if at in given]
    if len(named) != 1:
        choices = how("columns", *(f"{{{in_yaml(block.lowest(at))}: date}}" for at in dated))
        raise NoTableError(
            f"{block.sheet.where} has no column of counts. If it has a row for each patient, name "
            f"the date to count them by, with {choices}. If a column holds counts, set "
            f"{as_column('HEADING', 'cases')}."
        )
    by, heading = named[0], block.lowest(named[0])
    roles = [
        "ignore" if at != by and (role in (*TIME_ROLES, "series") or is_measure(role)) else role
        for at, role in enumerate(roles)
    ]
    later = [at for at in dated if at != by and not _OUTCOME.search(block.lowest(at).lower())]
    later = [at for at in later if words.PUBLISHED.search(words.plain(block.lowest(at)))] or later
    if "as_of" not in roles and len(later) == 1 and (block.codes[:, later[0]] > 0).mean() > 0.9:
        roles[later[0]] = "as_of"
    known = ~np.isin(block.kinds[block.codes[:, by]], (EMPTY, UNKNOWN))
    notes.append(f"Each row is counted once, by its {quoted(heading)}.")
    if not known.all():
        notes.append(f"Left out for want of that date: {plural(int((~known).sum()), 'row')}.")
    stated = measures.context(None, [heading, *block.context, Path(block.sheet.file).stem])[0]
    series = options.series or stated or "cases"
    block = replace(block.only(known), individuals=True)
    return block.with_column("count", ["1"], np.zeros(known.sum(), int), by), [*roles, series]


def settings(options: Options) -> Options:
    """What holds for any line list: rows add up, and a day with no row has no patient."""
    return replace(options, step="daily", running_totals=False, duplicates="sum", blanks="zero")
