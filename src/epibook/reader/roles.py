"""One column's role, from its heading and a sample of its cells."""

import re

import numpy as np

from epibook.reader import blocks, dates, groups, measures, words
from epibook.reader.blocks import NUMBER, TEXT, TIME, UNKNOWN, Block
from epibook.reader.options import TIME_ROLES
from epibook.reader.sheets import Cell, as_text

_SAMPLE = 2000
_AGES = re.compile(
    r"(?i)(?:^|[\s<>≤≥])(?:\d\d?\s*(?:[-–+]|to)\s*)?\d\d?\+?\s*(?:months?|years?|yrs?|мес|міс|рок|рік|лет|год)"
)


def role_of(block: Block, column: int) -> str:
    """A role, or "text" for words whose role is not plain."""
    codes = block.codes[:, column]
    codes = codes[codes > 0]
    codes = codes[:: len(codes) // _SAMPLE + 1]
    kinds = block.kinds[codes]
    counts = np.bincount(kinds, minlength=TEXT + 1)
    totals = sum(words.is_total(str(block.cells[code])) for code in codes[kinds == TEXT][:20])
    kind = max((counts[NUMBER], NUMBER), (counts[TIME], TIME), (counts[TEXT] - totals - 0.5, TEXT))[
        1
    ]

    lowest, whole = words.plain(block.lowest(column)), words.plain(block.heading(column))
    key = lowest if words.role(lowest) or not words.role(whole) else whole
    role, counted = words.role(key), bool(measures.series(whole))
    only_role = role is not None and not counted and not words.beyond_roles(key)
    if not counts[[NUMBER, TIME, TEXT]].any():
        if only_role:
            return "place" if role == "place" and counts[UNKNOWN] else "ignore"  # NA is Namibia.
        return "value" if lowest else "ignore"
    if (
        only_role
        and role in ("place", "age", "sex", "ignore")
        and not (kind == TIME and _dated_heads(block))
    ):
        return str(role)
    cells = blocks.distinct(block.cells, codes[kinds == kind])[0][:200]
    if kind == NUMBER and words.REPORTING.search(whole) and not words.CASES.search(whole):
        return "reporting"
    when = words.DELAY.search(key) or words.AS_OF.fullmatch(key)
    if kind == NUMBER and when and not re.search(r"\d", key):
        return "as_of"
    if (
        kind == NUMBER
        and re.match(r"\D", key[-1:])
        and words.DELAY_HEADING.fullmatch(block.lowest(column))
    ):
        return "value"
    if kind != NUMBER and role not in TIME_ROLES and _are_ages(block.distinct(column)[0][:200]):
        return "age"
    if kind == NUMBER and _AGES.search(block.lowest(column)):
        return "value"  # "0-11 months" is whom it counts, and not when.
    if timed := _time_role(block, cells[:50], key, kind):
        return timed
    if kind == NUMBER:
        return "ignore" if _numbers_rows(block.lowest(column), cells) else "value"
    if role in ("place", "age", "sex", "ignore") and not (counted and counts[NUMBER]):
        return role
    said = [measures.measure(as_text(cell)) for cell in cells]
    if words.PATHOGEN.search(key) and not any(m.series for m in said):
        return "pathogen"
    if role == "series" or np.mean([bool(m.series or m.pathogen) for m in said] or [False]) >= 0.5:
        return "series"
    if counted or (counts[NUMBER] and dates.stamp(block.lowest(column))):
        return "value"
    if only_role and not _dated_heads(block) and re.search(r"\d", str(cells)):
        return str(role)  # Dates that cannot be read, which an error will name.
    grouped = [
        bool(m.group) or m.total or as_text(c).upper() in groups.SEX_CODES
        for m, c in zip(said, cells, strict=True)
    ]
    return "group" if len(cells) > 1 and np.mean(grouped) > 0.7 else "text"


def _are_ages(cells: list[Cell]) -> bool:
    """Whether these are bands such as 00-19 and 60+, and not days such as 01-19, or seasons."""
    bands = [band for cell in cells if isinstance(cell, str) and (band := groups.band(cell))]
    wide = sum(high - low > 1 for low, high, _ in bands)
    apart = len({low for low, _, _ in bands}) >= 0.6 * len(bands)
    return (
        1 < wide >= len(cells) / 2 and apart and not any(groups.SEX.search(str(c)) for c in cells)
    )


def _dated_heads(block: Block) -> bool:
    return any(sum(bool(dates.stamp(cell)) for cell in head[:50]) > 1 for head in block.heads)


def _time_role(block: Block, cells: list[Cell], key: str, kind: int) -> str | None:
    named = [
        role for role, pattern in words.ROLES.items() if role in TIME_ROLES and pattern.search(key)
    ]
    role = next(iter(named), None)
    edge = "end" if words.ENDS.search(key) else "start" if words.STARTS.search(key) else None
    if kind == NUMBER and not (_heads_time(block, key, role) or (edge and " " not in key)):
        return None
    stamps = [found for cell in cells if (found := dates.stamp(cell, role or "date"))]
    if len(stamps) <= len(cells) / 2:
        return None
    days = sum("d" in found or "a" in found for found in stamps) > len(stamps) / 2
    if days and edge and not any("D" in found or "A" in found for found in stamps):
        return edge
    if role == "date" and not days:  # As in "Period (week)".
        return next((other for other in named if other in ("week", "month")), role)
    return role or "date"


def _heads_time(block: Block, key: str, role: str | None) -> bool:
    """Whether numbers under this heading are times: "week of death", but not "deaths this week"."""
    if role is None or (words.beyond_roles(key) and (role == "day" or _dated_heads(block))):
        return False
    if words.VALUE.fullmatch(key):  # One word means both a number and a day of the month.
        headings = (words.plain(block.lowest(at)) for at in range(len(block.columns)))
        return "month" in map(words.role, headings)
    said = measures.measure(key)
    trails = said.series and not words.ROLES[role].match(key)
    return not (said.total or said.unfit or trails) or words.ROLES["date"].match(key) is not None


def _numbers_rows(heading: str, cells: list[Cell]) -> bool:
    """Whether a column only numbers the rows."""
    if not re.fullmatch(r"(no|nr|row|x|unnamed 0)?( ?[зп] п)?", words.plain(heading)):
        return False
    labels = "".join(as_text(cell).removesuffix(".") for cell in cells[:3])
    return heading in ("№", "#") or labels in ("012"[: len(cells)], "123"[: len(cells)])
