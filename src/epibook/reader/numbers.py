# ruff: noqa: RUF001
"""Numbers as people type them: thousands marks, decimal commas, flags, and signs of the unknown."""

import itertools
import math
import re
from dataclasses import dataclass

import numpy as np

from epibook.reader.messages import plural, quoted
from epibook.reader.options import Options, how
from epibook.reader.sheets import Cell
from epibook.reader.xlsx import UNCALCULATED

MAX_COUNT = 1e10

ERROR = re.compile(rf"#[A-ZА-Я/0 ]+[!?]|#N/A|#Н/Д|#{{3,}}|{UNCALCULATED}|Err:\d+")
"""What a spreadsheet shows in place of a value."""
_SUPPRESSED = re.compile(r"(?i)(?:<=?|≤|less than) ?(\d{1,2})|(\d) ?(?:[-–]|to|\.\.) ?(\d{1,2})")
_CODE = re.compile(r"-(9+[6-9]|88+|77+)(\.9+)?")
_UNKNOWN = re.compile(
    r"(?i)[-–—−:.…?xх*]{1,3}( ?[a-z]{1,3})?|#?n[/.]? ?[ad]\.?|nan|null|none|missing"
    r"|unknown|tb[cda]|\\n"
    r"|no data|not (available|reported)|pending|suppressed|(<=?|≤) ?\d{1,2}|<na>|н[/.]? ?д\.?"
    r"|нема[є]?( даних)?|дані відсутні|нет( данных)?|невідомо|неизвестно"
)
_DASH = re.compile("[-–—−]")
_FLAG = re.compile(
    r"(?<=\d)( ?[*†‡¹²³⁰-⁹]+\)?| ?[(\[]\w{1,4}\.?[)\]]| [bcdefnprsuz]{1,3}| ?[pP]|e)$"
)
_PATTERNS = {
    mark: re.compile(
        rf"[+-]?((\d+|[1-9]\d{{0,2}}(?P<g>[ '’{group}])\d{{3}}((?P=g)\d{{3}})*"
        rf"|[1-9]\d?(,\d\d)+,\d{{3}})"
        rf"(\{mark}\d*)?|\{mark}\d+)([eE][+-]?\d{{1,2}})?"
    )
    for mark, group in (".,", ",.")
}
_PLAIN = {".": re.compile(r"-?\d+(\.\d+)?").fullmatch, ",": re.compile(r"-?\d+").fullmatch}
_GROUPED = re.compile(r"-?[1-9]\d{0,2}\.\d{3}").fullmatch
_DIGITS = {".": str.maketrans("", "", " '’,"), ",": str.maketrans(",", ".", " '’.")}


def is_unknown(cell: Cell) -> bool:
    """Whether the cell says that there is no number, as ":" and "n/a" do."""
    return isinstance(cell, str) and bool(_UNKNOWN.fullmatch(cell) or ERROR.fullmatch(cell))


def midpoint(cell: Cell) -> float:
    """The middle of the range in which a small count is hidden, as by "<5" or "1-4", or NaN."""
    if not (found := _SUPPRESSED.fullmatch(str(cell))):
        return math.nan
    low, high = int(found[2] or 0), int(found[1] or found[3])
    return (low + high) / 2 if low < high else math.nan


def placeholders(values: np.ndarray) -> np.ndarray:
    """Which numbers of a grid are codes for the unknown, such as -99 and 9999.

    A true correction can be -99, but then there are others of other sizes. A true count can be
    9999, but then its column has others nearly as large.
    """
    negatives, uses = np.unique(values[values < 0], return_counts=True)
    coded = np.array([bool(_CODE.fullmatch(f"{number:.15g}")) for number in negatives], bool)
    if len(negatives) == 1 and uses[0] > 1:  # No correction comes to the same -1 again and again.
        coded |= negatives[0] == -9 or (values > 10).sum() > (values >= 0).sum() / 2
    if (~coded).sum() > 2:
        coded &= negatives < 3 * negatives[~coded].min()
    nines = np.isin(values, 10.0 ** np.arange(3, 10) - 1)
    others = np.where(nines | np.isnan(values), 0, values)
    far = (values > 4 * others.max(axis=0)) & (values > 4 * others.max(axis=1, keepdims=True))
    alone = (values > 20 * others.max(axis=0)) & (len(values) > 5)
    return np.asarray(np.isin(values, negatives[coded]) | (nines & (far | alone) & others.any()))


def value(cell: Cell, mark: str) -> float:
    """The cell's number with this decimal mark, or NaN."""
    if isinstance(cell, float) or _PLAIN[mark](cell):
        return float(cell)
    if not _PATTERNS[mark].fullmatch(cell):
        cell = re.sub(r"^[−–]|^\((?=[\d ,.]+\)$)", "-", _FLAG.sub("", cell)).removesuffix(")")
        if not _PATTERNS[mark].fullmatch(cell):
            return math.nan
    if mark == "," and cell.count(",") > 1:
        return math.nan
    return float(cell.translate(_DIGITS[mark]))


def is_number(cell: Cell) -> bool:
    """Whether the cell is a number with either decimal mark."""
    return not (math.isnan(value(cell, ".")) and math.isnan(value(cell, ",")))


@dataclass(frozen=True, eq=False)
class Parsed:
    """Cells as numbers, NaN where unknown. ``faults`` say what is wrong, by position."""

    values: np.ndarray
    faults: dict[int, str]
    notes: list[str]


def parse(
    cells: list[Cell], uses: np.ndarray, separator: str, options: Options, *, scaled: bool
) -> Parsed:
    """Distinct cells, each with its number of ``uses``. ``scaled`` ones need not be whole."""
    point, comma = _both_ways(cells)
    twofold = np.flatnonzero(np.abs(point - comma) > 0)
    mark, notes = options.decimal or _proved(point, comma), []
    if not mark and len(twofold):
        mark = _likely(cells, point, comma, twofold, separator, scaled=scaled)
        if mark:
            example, meant = cells[twofold[0]], (point if mark == "." else comma)[twofold[0]]
            other = '","' if mark == "." else '"."'
            notes.append(
                f"{quoted(example)} is read as {meant:.15g}. If not, set {how('decimal', other)}."
            )
    values, faults = comma if mark == "," else point, {}
    for at in [] if mark else twofold.tolist():
        faults[at] = f"could be {point[at]:.15g} or {comma[at]:.15g}. Set " + how(
            "decimal", '"."', '","'
        )
    for at in np.flatnonzero(np.abs(values) > MAX_COUNT).tolist():
        faults[at] = "is too large for a count. Check its unit"
    # A formula may leave 5000 as 4999.999999999999.
    values = np.where(np.abs(values - values.round()) < 1e-8, values.round(), values)
    blank, none_known = [], np.isnan(values).all()
    for at in map(int, np.flatnonzero(np.isnan(values))):
        cell = str(cells[at])
        if options.blanks == "zero" and (not cell or _DASH.fullmatch(cell)):
            values[at] = 0
        elif none_known and ERROR.fullmatch(cell):
            faults[at] = (
                "has no value. Open the file in a spreadsheet, mend its formulas and save it"
            )
        elif not cell or is_unknown(cell) or midpoint(cell) > 0:
            blank.append(at)
        else:
            faults[at] = _fault(cell, mark or ".")
    if blank:
        signs = ", ".join(quoted(cells[at]) if cells[at] else "empty" for at in blank[:5])
        zero = any(not cells[at] or _DASH.fullmatch(str(cells[at])) for at in blank)
        notes.append(
            f"Unknown, and not zero: {plural(uses[blank].sum(), 'cell')} ({signs})."
            + zero * f" If an empty cell or a dash means none, set {how('blanks', 'zero')}."
        )
    flagged = [
        at
        for at, c in enumerate(cells)
        if isinstance(c, str) and not c[-1:].isdigit() and _FLAG.search(c)
    ]
    if flagged:
        notes.append(
            f"Marked as provisional or with a footnote, and kept: "
            f"{plural(uses[flagged].sum(), 'number')}, such as {quoted(cells[flagged[0]])}."
        )
    return Parsed(values, faults, notes)


def _both_ways(cells: list[Cell]) -> tuple[np.ndarray, np.ndarray]:
    """The cells' values with a decimal point, and with a decimal comma."""
    texts = [cell for cell in cells if isinstance(cell, str)]
    odd = set(itertools.filterfalse(_PLAIN["."], texts))
    point = np.array([value(cell, ".") if cell in odd else float(cell) for cell in cells], float)
    comma = point.copy()
    dotted = [isinstance(cell, str) and "." in cell for cell in cells]
    plain = all(is_unknown(text) or not text for text in odd)
    if plain and any(
        not (text in odd or _GROUPED(str(text))) for text in itertools.compress(cells, dotted)
    ):
        comma[dotted] = np.nan  # One such as 0.25 is proof enough.
    else:
        marked = [at for at, cell in enumerate(cells) if dotted[at] or cell in odd]
        comma[marked] = [value(cells[at], ",") for at in marked]
    return point, comma


def _proved(point: np.ndarray, comma: np.ndarray) -> str:
    """The decimal mark with which more cells are numbers, if there is one."""
    lead = int(np.isnan(comma).sum()) - int(np.isnan(point).sum())
    return "." if lead > 0 else "," if lead < 0 else ""


def _likely(
    cells: list[Cell],
    point: np.ndarray,
    comma: np.ndarray,
    twofold: np.ndarray,
    separator: str,
    *,
    scaled: bool,
) -> str:
    """The decimal mark where all marked cells are like 1,234, or none if nothing speaks for one."""
    used = {mark for mark in ".," for at in twofold if mark in str(cells[at])}
    if len(used) > 1:
        return ""
    seen, other = used.pop(), {".": ",", ",": "."}
    customary = {",": ".", ";": ","}.get(separator)
    if scaled:
        return seen if seen == customary else ""
    small = np.minimum(np.abs(point), np.abs(comma))[twofold]
    plain = np.abs(point[point == comma])
    # Counts are whole, so beside 998, 1.204 is in the thousands. Beside 2, it may not be.
    beside_hundreds = len(plain) > 0 and plain.max() > math.sqrt(1000) * small.min()
    by_custom = other[seen] == customary or (not customary and seen == ",")
    return other[seen] if beside_hundreds or by_custom else ""


def _fault(cell: str, mark: str) -> str:
    if cell.endswith("%"):
        return "is a percentage, not a count. Give the number of people"
    if is_number(cell):
        return f'does not have the decimal mark "{mark}" of the other numbers. Write them all alike'
    return "is not a number. Write it in digits, or leave the cell empty if it is unknown"
