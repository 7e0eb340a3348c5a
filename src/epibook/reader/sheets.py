"""A user's file as grids of cells, whatever its format, within stated limits."""

import array
import collections
import datetime as dt
import gzip
import io
import itertools
import operator
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import python_calamine

from epibook.errors import InputError
from epibook.reader import jsonstat, text, xlsx
from epibook.reader.messages import listed, quoted

MAX_BYTES = 250_000_000
MAX_UNPACKED_BYTES = 500_000_000
MAX_ROWS = 2_000_000
MAX_COLUMNS = 20_000
MAX_CELLS = 50_000_000
"""Rows times columns, over all the sheets of a file."""

Cell = str | float
Batch = tuple[Sequence[int], Sequence[Sequence[object]]]
"""Some rows' numbers, and their cells."""

_INVISIBLE = re.compile(
    "\x1b\\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]"
)
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_ADVICE = "Save the table alone, with only the places and columns that you need."


@dataclass(frozen=True, eq=False)
class Sheet:
    """A grid. Each distinct cell is held once, in ``cells``, and ``codes`` point into that list.

    Code 0 is the empty cell. ``lines`` are the rows' numbers, from 1. A workbook's sheet has a
    ``name``, and a text file a ``separator``.
    """

    file: str
    name: str
    codes: np.ndarray
    cells: list[Cell]
    lines: np.ndarray
    separator: str = ""
    hidden: bool = False
    notes: tuple[str, ...] = ()
    hidden_columns: tuple[int, ...] = ()

    @property
    def where(self) -> str:
        """The file and the sheet, for a message."""
        return f'{self.file}, sheet "{self.name}"' if self.name else self.file

    def at(self, row: int, column: int | None = None) -> str:
        """A row's or a cell's address, for a message."""
        line = self.lines[row]
        if self.name and column is None:
            return f"{self.where}, row {line}"
        return f"{self.where}, " + (
            f"cell {letters(column or 0)}{line}" if self.name else f"line {line}"
        )

    @cached_property
    def rows(self) -> dict[int, list[Cell]]:
        """The cells by line, without the empty ones at a row's end. For small tables."""
        return {
            int(line): [self.cells[code] for code in np.trim_zeros(row, "b")]
            for line, row in zip(self.lines, self.codes, strict=True)
        }


def letters(column: int) -> str:
    """A spreadsheet's name for a column: A for 0, and AA for 26."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def as_text(cell: Cell) -> str:
    """A cell as it would be typed."""
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def read(path: Path, encoding: str | None = None) -> list[Sheet]:
    """The file's grids. Its first bytes, not its name, say what it is."""
    try:
        _limit(path.name, path.stat().st_size // 10**6, MAX_BYTES // 10**6, "MB")
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check its name.") from None
    _limit(path.name, len(content), MAX_BYTES, "bytes")
    name = path.name
    try:
        if content.startswith(b"\x1f\x8b"):
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_BYTES + 1)
            _limit(name, len(content), MAX_BYTES, "bytes once unpacked")
        elif content.startswith(b"PK"):
            content = _unzipped(name, content)
        if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            return _workbook(name, content)
    except (
        python_calamine.CalamineError,
        ElementTree.ParseError,
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        OSError,
        RuntimeError,
    ) as error:
        raise InputError(
            f"{name} cannot be opened as a workbook ({error}). Save it again as xlsx or CSV, with "
            "no password."
        ) from None
    _limit(name, max(content.count(b"\n"), content.count(b"\r")), MAX_ROWS, "rows")
    decoded, notes = text.decode(name, content, encoding)
    del content
    if re.match(r"\s*(%PDF|<(!doctype|html|table|\?xml|meta))", decoded[:200], re.IGNORECASE):
        raise InputError(f"{name} is a web page or a document. Save its table as xlsx or CSV.")
    if re.match(r'\s*\[?\s*\{\s*"', decoded[:200]):
        return [_grid(name, "", _batched(iter(jsonstat.rows(name, decoded))), ",")]
    mark = text.separator(decoded)
    grid = _grid(name, "", text.rows(name, decoded, mark), mark)
    return [_unpacked(replace(grid, notes=tuple(notes)))]


def _limit(name: str, count: int, most: int, unit: str) -> None:
    if count > most:
        raise InputError(f"{name} is over the limit of {most:,} {unit}. {_ADVICE}")


def _unzipped(name: str, content: bytes) -> bytes:
    """A workbook as it is, once its size is checked, or the one table in an archive."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    size = sum(member.file_size for member in archive.infolist())
    _limit(name, size // 10**6, MAX_UNPACKED_BYTES // 10**6, "MB once unpacked")
    members = archive.namelist()
    if {"[Content_Types].xml", "content.xml"} & set(members):
        return content
    tables = [m for m in members if m.lower().endswith((".csv", ".tsv")) and "__MACOSX" not in m]
    if len(tables) != 1:
        raise InputError(f"{name} holds {len(tables)} CSV files. Unpack it, and give the table.")
    _limit(name, size // 10**6, MAX_BYTES // 10**6, "MB once unpacked")
    return archive.read(tables[0])


def _workbook(name: str, content: bytes) -> list[Sheet]:
    zipped = content.startswith(b"PK")
    flaws = xlsx.flaws(zipfile.ZipFile(io.BytesIO(content)), MAX_CELLS) if zipped else {}
    for width, height in (found.extent for found in flaws.values()):
        if width * height > MAX_CELLS:  # Before a stray cell fills the memory.
            raise InputError(
                f"{name} is over the limit of {MAX_CELLS:,} cells: a sheet reaches column "
                f"{letters(width - 1)} and row {height:,}. Delete any stray cell far from the "
                "table."
            )
    book = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets, cells = [], 0
    for entry in book.sheets_metadata:
        if entry.typ != python_calamine.SheetTypeEnum.WorkSheet:
            continue
        sheet, flawed = book.get_sheet_by_name(entry.name), flaws.get(entry.name, xlsx.Flaws())
        if sheet.start is None or sheet.end is None:
            continue
        cells += (sheet.end[0] + 1) * (sheet.end[1] + 1)
        _limit(name, cells, MAX_CELLS, "cells")
        rows: Iterator[Sequence[object]] = sheet.iter_rows()
        if indent := sheet.start[1]:  # The rows come without the empty columns on their left.
            rows = ([*[""] * indent, *row] for row in rows)
        grid = _grid(name, str(_clean(entry.name)), _batched(rows))
        hidden = entry.visible != python_calamine.SheetVisibleEnum.Visible
        sheets.append(_unpacked(replace(_with_flaws(grid, flawed), hidden=hidden)))
    return sheets


def _with_flaws(sheet: Sheet, flaws: xlsx.Flaws) -> Sheet:
    """With its errors as the spreadsheet shows them, and notes on those and on what is hidden."""
    height, width = sheet.codes.shape
    broken = {at: sign for at, sign in sorted(flaws.broken.items()) if at[0] <= height}
    width = max([width, *(column + 1 for _, column in broken)])
    codes = np.pad(sheet.codes, ((0, 0), (0, width - sheet.codes.shape[1])))
    signs = list(dict.fromkeys(broken.values()))
    for (line, column), sign in broken.items():
        codes[line - 1, column] = len(sheet.cells) + signs.index(sign)
    columns = tuple(at for at in flaws.hidden_columns if at < width and codes[:, at].any())
    said = {
        "Unknown, for an error or a formula that was never calculated": [
            f"{letters(column)}{line} ({quoted(sign)})" for (line, column), sign in broken.items()
        ],
        "Hidden columns": list(map(letters, columns)),
        "Hidden rows": list(map(str, flaws.hidden_rows)),
    }
    notes = tuple(f"{sheet.where}: {what}: {listed(at, 5)}." for what, at in said.items() if at)
    return replace(
        sheet, codes=codes, cells=sheet.cells + signs, notes=notes, hidden_columns=columns
    )


def _batched(rows: Iterator[Sequence[object]]) -> Iterator[Batch]:
    for first in itertools.count(1, text.BATCH):
        if not (batch := list(itertools.islice(rows, text.BATCH))):
            return
        yield range(first, first + len(batch)), batch


def _unpacked(sheet: Sheet) -> Sheet:
    """Split a single column, which a spreadsheet makes of a CSV with another separator."""
    if sheet.codes.shape[1] != 1:
        return sheet
    lines = "\n".join(as_text(sheet.cells[code]) for code in sheet.codes[:, 0])
    if (mark := text.separator(lines)) == " ":
        return sheet
    grid = _grid(sheet.file, sheet.name, text.rows(sheet.where, lines, mark), mark)
    return replace(grid, hidden=sheet.hidden, notes=sheet.notes)


def _grid(file: str, name: str, batches: Iterable[Batch], separator: str = "") -> Sheet:
    index: dict[object, int] = collections.defaultdict(itertools.count().__next__)
    code_of = index.__getitem__
    code_of("")
    flat, widths, lines, width = array.array("i"), array.array("i"), array.array("i"), 0
    for numbers, batch in batches:
        width = max([width, *map(len, batch)])
        lines.extend(numbers)
        _limit(file, width, MAX_COLUMNS, "columns")
        _limit(file, len(lines), MAX_ROWS, "rows")
        _limit(file, len(lines) * width, MAX_CELLS, "cells")
        widths.fromlist(list(map(len, batch)))
        flat.fromlist(list(map(code_of, itertools.chain.from_iterable(batch))))
    cells = list(map(_clean, index))
    same = np.arange(len(cells), dtype=np.int32)
    changed = itertools.compress(range(len(cells)), list(map(operator.ne, index, cells)))
    for code in changed:  # "Kyiv " and "Kyiv" are one cell.
        same[code] = index.setdefault(cells[code], code)
    codes = np.zeros((len(lines), width), np.int32)
    codes[np.arange(width) < np.asarray(widths)[:, None]] = same[np.asarray(flat)]
    used = np.flatnonzero(codes.any(axis=0)).max(initial=-1) + 1
    return Sheet(file, name, codes[:, :used], cells, np.asarray(lines), separator)


def _clean(value: object) -> Cell:
    if isinstance(value, str):
        if value.isascii() and value.replace(".", "").isalnum():
            return value
        if not value.isascii():
            value = unicodedata.normalize("NFC", value).translate(_FULL_WIDTH)
        if not value.isprintable():
            value = _INVISIBLE.sub("", value)
        if value.startswith(("'", '="')):  # As spreadsheets mark what must stay text.
            value = re.sub(r"""^'(?=[-+=@\d])|^="(.*)"$""", lambda match: match[1] or "", value)
        return " ".join(value.split())
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, dt.datetime):  # A sum of fractions of a day can fall short of midnight.
        moment = min(value, dt.datetime(9999, 1, 1)) + dt.timedelta(seconds=0.5)
        return moment.isoformat(" ", "minutes").removesuffix(" 00:00")
    return str(value)
