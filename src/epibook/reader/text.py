"""Bytes as text, and text as rows of cells, whatever the encoding or separator."""

import csv
import io
import itertools
import re
from collections.abc import Iterator, Sequence

import chardet

from epibook.errors import InputError

BATCH = 256
"""Rows that are handled at once, so that the work on each is done in C."""

# Those of today's systems, and DOS Cyrillic. Among all that chardet knows, short tables go astray.
_ENCODINGS = (
    "ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1250", "cp1251",
    "cp1252", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp1258", "cp874", "cp932", "cp949",
    "gb18030", "big5hkscs", "koi8-u", "cp866",
)  # fmt: skip
_SEPARATORS = "\t;|,"
_END = "\uffff"
_ENCODING_OPTION = "`encoding: NAME` under `reading:` in the --config file"


def decode(name: str, content: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """The text, and a note if its encoding was detected and is not one of Unicode's."""
    codec = encoding or chardet.detect(
        content, max_bytes=len(content) + 1, include_encodings=_ENCODINGS, compat_names=False
    ).get("encoding")
    if not codec:
        raise InputError(f"{name} is not text or a workbook. Save it as xlsx, or as CSV in UTF-8.")
    try:
        decoded = content.decode(codec).lstrip("\ufeff")
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"{name}, line {line}: this is not {codec} text. Save the file as CSV in UTF-8, or set "
            f"{_ENCODING_OPTION}."
        ) from None
    note = f"{name} is read as {codec} text. If names look wrong, set {_ENCODING_OPTION}."
    return decoded, [] if encoding or codec.startswith(("utf", "ascii")) else [note]


def separator(text: str) -> str:
    """The mark that sets a number apart on most lines. A comma may also be a decimal mark, so it
    comes last. (CleverCSV takes Eurostat's tab-separated files for comma-separated ones.)
    """
    if declared := re.match(r'"?sep=(.)"?\s', text):
        return declared[1]
    sample = re.sub(r'"[^"]*"', lambda m: "0" if m[0][1:2].isdigit() else "x", text[:50_000])
    lines = sample.splitlines()[:300]
    number = re.compile(r"\s*[-+]?\d[\d\s.,]*[a-z*]?\s*")
    scores = {
        mark: sum(mark in line and any(map(number.fullmatch, line.split(mark))) for line in lines)
        for mark in _SEPARATORS
    }
    if not any(scores.values()):
        scores = {mark: sum(mark in line for line in lines) for mark in _SEPARATORS}
    if not any(scores.values()):
        return " "
    return next(mark for mark in _SEPARATORS if scores[mark] > max(scores.values()) / 2)


def rows(name: str, text: str, mark: str) -> Iterator[tuple[Sequence[int], list[list[str]]]]:
    """The rows in batches, with the line on which each starts."""
    stream = io.TextIOWrapper(io.BytesIO(text.encode(errors="replace")), "utf-8", newline="")
    reader = csv.reader(itertools.chain(stream, [_END]), delimiter=mark, skipinitialspace=True)
    while True:
        first, batch = reader.line_num + 1, list[list[str]]()
        try:
            batch.extend(itertools.islice(reader, BATCH))
        except csv.Error:  # A cell grew too long.
            batch.append(["\n" + _END])
        lines: Sequence[int] = range(first, reader.line_num + 1)
        if len(lines) != len(batch) or (batch[-1] != [_END] and _swallowed(batch[-1], mark)):
            lines = _first_lines(name, batch, first, mark)
        if batch[-1] == [_END]:
            yield lines[:-1], batch[:-1]
            return
        yield lines, batch


def _first_lines(name: str, batch: list[list[str]], line: int, mark: str) -> list[int]:
    """Each row's line, where some cells run over several."""
    lines = []
    for row in batch:
        if row != [_END] and _swallowed(row, mark):
            raise InputError(
                f"{name}, line {line}: a quote is not closed. Close it, or take it out."
            )
        lines.append(line)
        line += 1 + len(re.findall(r"\r\n?|\n", " ".join(row)))
    return lines


def _swallowed(row: list[str], mark: str) -> bool:
    """Whether a cell of several lines holds rows of the table, and not just a long remark."""
    mark = re.escape(mark)
    record = re.compile(rf"[\r\n](\d[^\s{mark}]*{mark}\d|.*\d{mark}\d+{mark})")
    return any(cell.endswith(_END) or record.search(cell) for cell in row)
