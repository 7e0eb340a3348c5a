"""Find a table with known columns in a user's file, and read its names and numbers."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from epibook.errors import InputError
from epibook.reader import Options, files, numbers, sheets, words
from epibook.reader.messages import refuse
from epibook.reader.options import how
from epibook.reader.sheets import Cell, as_text

_MAX_COUNT = 1e9
_UNIT = re.compile(
    r"(?i)[(\[,].*|( (per|a|in|на|за|в) |/).*|\b(daily|weekly|monthly|yearly|annual)\b"
)


@dataclass(frozen=True)
class Table:
    """The rows under a header, by line number. Faults gather, so that one message names all.

    ``headings`` are the columns' as written, with any unit from the row below.
    """

    sheet: sheets.Sheet
    rows: dict[int, dict[str, Cell]]
    decimal: str | None
    headings: dict[str, str]
    problems: list[tuple[int, str]] = field(default_factory=list)

    def texts(self, column: str) -> list[str]:
        """A column as text."""
        return [as_text(row[column]) for row in self.rows.values()]

    def names(self, column: str, key: Callable[[str], str]) -> list[str]:
        """A column in which each row needs a name of its own, as told apart by ``key``."""
        seen: dict[str, int] = {}
        for line, name in zip(self.rows, self.texts(column), strict=True):
            if not name:
                self.problems.append((line, f"the {column} is empty. Name it."))
            elif (first := seen.setdefault(key(name), line)) != line:
                self.problems.append((line, f'"{name}" is also in row {first}. Keep one row.'))
        return self.texts(column)

    def counts(self, column: str, *, whole: bool = False) -> list[float]:
        """A column of numbers that cannot be negative."""
        mark, values = self.decimal or self._decimal_mark(column, whole=whole), []
        for line, row in self.rows.items():
            value, fault = _number(row[column], mark), ""
            if value is None and _number(row[column], ".") is not None and not mark:
                fault = "could be read two ways. Set " + how("decimal", '"."', '","')
            elif value is None:
                fault = "is not a number. Write it in digits, or remove the row if it is unknown"
            elif value < 0:
                fault = "is negative. Write 0 or more"
            elif value > _MAX_COUNT:
                fault = "is over a billion. Check its unit"
            elif whole and value % 1:
                fault = "is not a whole number. Write a count"
            if fault:
                name = as_text(next(iter(row.values()))) or "this row"
                self.problems.append(
                    (line, f'{column} "{as_text(row[column])}" of {name} {fault}.')
                )
            values.append(value or 0.0)
        return values

    def raise_problems(self) -> None:
        """Stop if any cell was wrong."""
        lines = (f"{self.sheet.where}, row {line}: {what}" for line, what in sorted(self.problems))
        refuse(lines, len(self.problems))

    def _decimal_mark(self, column: str, *, whole: bool) -> str:
        """The mark that the column's numbers prove, else the one its format implies, or none."""
        cells = [row[column] for row in self.rows.values()]
        readable = {m: sum(_number(cell, m) is not None for cell in cells) for m in ".,"}
        if readable["."] != readable[","]:
            return max(readable, key=lambda mark: readable[mark])
        used = {mark for mark in ".," for cell in cells if isinstance(cell, str) and mark in cell}
        if whole and len(used) == 1:  # 1,234 cases are not a case and a bit, but 5.000 may be five.
            grouped = not all(str(c).endswith("000") for c in cells if re.search("[.,]", str(c)))
            return ({".", ","} - used).pop() if grouped else ""
        if self.sheet.separator == ";":
            return "," if used <= {","} else ""
        return "." if self.sheet.separator == "," or used <= {"."} else ""


def read(path: Path, columns: Mapping[str, Sequence[str]], options: Options) -> Table:
    """The table whose header has each of these columns, under any of the names given for it.

    Titles, notes, empty rows, repeated headers and a row of totals are passed over. The first of
    ``columns`` is the one that names a row.
    """
    headers = [
        (sheet, line, _positions(row, columns))
        for sheet in files.chosen_sheets(path, options, [])
        for line, row in sheet.rows.items()
    ]
    sheet, line, found = max(headers, key=lambda h: len(h[2]), default=(None, 0, {}))
    if sheet is None or len(found) < len(columns):
        absent = ", ".join(name for name in columns if name not in found)
        raise InputError(
            f"{path.name} has no column named {absent}. Its header needs: {', '.join(columns)}."
        )
    others = {s.where for s, _, has in headers if len(has) == len(columns)} - {sheet.where}
    if others:
        raise InputError(f"{sheet.where} and {min(others)} both hold such a table. Keep one.")
    for name, positions in found.items():
        if len(positions) > 1:
            raise InputError(f"{sheet.where}, row {line}: two columns could be {name}. Keep one.")

    headings = {name: as_text(sheet.rows[line][at]) for name, (at,) in found.items()}
    table, width = Table(sheet, {}, options.decimal, headings), len(sheet.rows[line])
    body = {n: row for n, row in sheet.rows.items() if n > line and any(c != "" for c in row)}
    last = max((n for n, row in body.items() if _is_record(row, found)), default=line)
    for number, row in body.items():
        cells = {name: (row[at : at + 1] or [""])[0] for name, (at,) in found.items()}
        name = as_text(next(iter(cells.values())))
        note = not _is_record(row, found) and (number > last or name.startswith("#"))
        units = number == line + 1 and not name and not _has_number(row)
        headings |= {key: f"{headings[key]} {cell}" for key, cell in cells.items() if units}
        if note or units or words.is_total(name) or row == sheet.rows[line]:
            continue
        if sheet.separator and any(cell != "" for cell in row[width:]):
            what = f'there are more cells than columns. Quote any that holds "{sheet.separator}".'
            table.problems.append((number, what))
        table.rows[number] = cells
    if not table.rows:
        raise InputError(f"{sheet.where} has a header but no rows. Add them under it.")
    return table


def _positions(row: list[Cell], columns: Mapping[str, Sequence[str]]) -> dict[str, list[int]]:
    """Where each column is in this row. Its best name wins, and units after a name are ignored."""
    labels = [words.plain(_UNIT.sub("", as_text(cell).replace("_", " "))) for cell in row]
    found = {}
    for column, names in columns.items():
        if name := next((name for name in names if name in labels), None):
            found[column] = [at for at, label in enumerate(labels) if label == name]
    return found


def _is_record(row: list[Cell], found: Mapping[str, list[int]]) -> bool:
    """Whether it has a number, or fills most columns, as a note under the table does not."""
    cells = [row[at] for (at,) in found.values() if at < len(row) and row[at] != ""]
    return _has_number(cells) or len(cells) > len(found) / 2


def _has_number(cells: list[Cell]) -> bool:
    return any(map(numbers.is_number, cells))


def _number(cell: Cell, mark: str) -> float | None:
    """The cell's value with this decimal mark. With none, only a number that needs no mark."""
    readings = {numbers.value(cell, each) for each in mark or ".,"}
    return readings.pop() if len(readings) == 1 and not any(map(math.isnan, readings)) else None
