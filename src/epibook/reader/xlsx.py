"""What an xlsx file holds besides values: errors, uncalculated formulas, and hidden cells."""

import re
import zipfile
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from xml.etree import ElementTree

UNCALCULATED = "#UNCALCULATED"
"""Stands in for a formula that was saved without its value."""

_CHUNK = 1 << 22
_TRUE = rb'="(?:1|true)"'
_ERROR = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]* t="e"[^>]*>(?:<f[^<]*(?:</f>)?)?<v>([^<]*)')
_FORMULA = re.compile(rb'<c r="([A-Z]+)(\d+)"([^>]*)><f[^<]*(?:</f>)?(?:<v>([^<]*))?')


@dataclass
class Flaws:
    """One sheet's. Rows count from 1 and columns from 0. ``extent`` is its width and height."""

    broken: dict[tuple[int, int], str] = field(default_factory=dict)
    hidden_columns: list[int] = field(default_factory=list)
    hidden_rows: list[int] = field(default_factory=list)
    extent: tuple[int, int] = (0, 0)


def flaws(archive: zipfile.ZipFile, most_cells: int) -> dict[str, Flaws]:
    """Each sheet's flaws, by its name. calamine gives an error as an empty cell, and shows none."""
    if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= set(archive.namelist()):
        return {}
    book = archive.read("xl/workbook.xml")
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    # A program that cannot calculate writes 0, and asks the spreadsheet to do it on opening.
    deferred, found = bool(re.search(b"fullCalcOnLoad" + _TRUE, book)), {}
    for sheet in ElementTree.fromstring(book).iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        member = str(PurePosixPath("/xl", targets.get(link, "")))[1:]
        if member in archive.namelist():
            found[sheet.get("name", "")] = _scan(archive, member, most_cells, deferred=deferred)
    return found


def _scan(archive: zipfile.ZipFile, member: str, most_cells: int, *, deferred: bool) -> Flaws:
    found, zeros = Flaws(), dict[tuple[int, int], str]()
    with archive.open(member) as file:
        chunk = file.read(_CHUNK)
        for column in re.findall(rb"<col [^>]*hidden" + _TRUE + rb"[^>]*", chunk):
            ends = dict(re.findall(rb' (min|max)="(\d{1,5})"', column))
            found.hidden_columns += range(int(ends.get(b"min", 1)) - 1, int(ends.get(b"max", 0)))
        stated = re.search(rb'dimension ref="[A-Z]+\d+:([A-Z]+)(\d+)"', chunk[:4096])
        small = stated and (_column(stated[1]) + 1) * int(stated[2]) <= most_cells
        while chunk:
            rows, _, rest = chunk.rpartition(b"</row>")
            if b"hidden=" in rows:
                hidden = re.findall(rb'<row r="(\d+)"[^>]*hidden' + _TRUE + rb"[^>/]*><c", rows)
                found.hidden_rows += map(int, hidden)
            for column, row, kind, value in _FORMULA.findall(rows) if b"<f" in rows else ():
                deferred &= value in (b"", b"0") or b't="e"' in kind
                if value == b"0" or not (value or b't="str"' in kind):
                    (zeros if value else found.broken)[int(row), _column(column)] = UNCALCULATED
            for column, row, value in _ERROR.findall(rows) if b't="e"' in rows else ():
                found.broken[int(row), _column(column)] = value.decode(errors="replace")
            if not small:
                found.extent = _extent(rows, *found.extent)
            more = file.read(_CHUNK)
            chunk = more and rest[-_CHUNK:] + more
    found.broken |= zeros if deferred else {}
    return found


def _extent(xml: bytes, width: int, height: int) -> tuple[int, int]:
    """How far the cells reach that hold something. The stated size counts mere formatting too."""
    filled = rb' r="(%s)(\d+)"[^>/]*><(?!/)'
    wide = {column for column, _ in re.findall(filled % b"[A-Z]{2,3}", xml)}
    last = re.match(rb"(?s).*" + filled % b"[A-Z]+", xml)
    return max(26, width, *(_column(c) + 1 for c in wide)), max(height, int(last[2]) if last else 0)


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1
