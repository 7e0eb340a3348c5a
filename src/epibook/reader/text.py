"""Bytes as text, and text as rows of cells, whatever the encoding or separator."""

import codecs
import csv
import io
import itertools
import re
from collections.abc import Iterator, Sequence

import charset_normalizer

from epibook.errors import InputError

BATCH = 256
"""Rows that are handled at once, so that the work on each is done in C."""

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CYRILLIC = ("cp1251", "koi8_u", "cp866")
_COMMON_LETTERS = "оаеиінтрслвмд"
_SEPARATORS = "\t;|,"
_SAMPLE = 1 << 18
_END = "\uffff"
_ENCODING_OPTION = "`encoding: NAME` under `reading:` in the --config file"


def decode(name: str, content: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """The text, and a note if its encoding had to be worked out."""
    marked = next((codec for mark, codec in _MARKS.items() if content.startswith(mark)), None)
    if not marked and content.count(b"\0") * 25 < len(content):  # Too few for UTF-16.
        content = content.replace(b"\0", b"").rstrip(b"\x1a")
    if marked or encoding or b"\0" not in content:
        declared = "utf-8" if content.startswith(codecs.BOM_UTF8) else marked or encoding
        try:
            return content.decode(declared or "utf-8").lstrip("\ufeff"), []
        except UnicodeError as error:
            if declared:
                line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
                raise InputError(
                    f"{name}, line {line}: this is not {declared} text. Save the file as CSV in "
                    f"UTF-8, or set {_ENCODING_OPTION}."
                ) from None
    if not (guess := _guess(content)):
        raise InputError(f"{name} is not text or a workbook. Save it as xlsx, or as CSV in UTF-8.")
    note = f"{name} is read as {guess} text. If names look wrong, set {_ENCODING_OPTION}."
    return content.decode(guess, errors="replace"), [note]


def _guess(content: bytes) -> str | None:
    if b"\0" in content:
        sample, candidates = content[:_SAMPLE], ["utf_16_le", "utf_16_be"]
    else:
        odd = (line for line in io.BytesIO(content) if not line.isascii())
        sample, candidates = b"".join(itertools.islice(odd, 200))[:_SAMPLE], ["cp1252", "cp1250"]
        if re.search(rb"[\x01-\x08\x0e-\x19]", sample):
            return None
        # Cyrillic has whole words outside ASCII, and Latin alphabets only the odd letter.
        if re.search(rb"(?<![A-Za-z])[\x80-\xff]{3}", sample):
            texts = {codec: sample.decode(codec, "replace").lower() for codec in _CYRILLIC}
            return max(texts, key=lambda codec: sum(map(texts[codec].count, _COMMON_LETTERS)))
    best = charset_normalizer.from_bytes(sample, cp_isolation=candidates).best()
    return best.encoding if best else None if b"\0" in content else "cp1252"


def separator(text: str) -> str:
    """The mark that sets a number apart on most lines. A comma may also be a decimal mark, so it
    comes last.
    """
    if declared := re.match(r'"?sep=(.)"?\s', text):
        return declared[1]
    sample = re.sub(r'"[^"]*"', lambda m: "0" if m[0][1:2].isdigit() else "x", text[:_SAMPLE])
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
