"""``epibook read``: how a user's files are understood."""

import csv
import io
import sys
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from epibook import progress, reader
from epibook.reader import messages
from epibook.series import cleaning

MAX_CHECKED = 60
"""Series whose faults of reporting are listed. More would bury the notes."""

_day = cache(messages.day)


def print_reading(
    paths: Sequence[str | Path], options: reader.Options, by: Sequence[str] = ()
) -> None:
    """Print the series as CSV, and on stderr the notes and the faults of reporting."""
    found = reader.read(paths, options)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    more, runs = found.runs(by)
    sys.stdout.write(",".join(["place", "series", "start", "end", "value", *more]) + "\n")
    for labels, series in runs:
        sys.stdout.write(_rows(series, labels))
    sys.stdout.flush()
    for note in found.notes:
        progress.say(note)
    for series in found.series[:MAX_CHECKED]:
        for finding in cleaning.clean(series.counts).findings:
            names = [series.place, series.pathogen if "pathogen" in more else "", series.name]
            progress.say(f"{', '.join(filter(None, names))}: {finding.note}")
    if len(found.series) > MAX_CHECKED:
        progress.say(
            f"Only the first {MAX_CHECKED} of {len(found.series):,} series were checked for gaps, "
            "corrections and backlogs. `run` and `report` check those that they use."
        )


def _cells(texts: Sequence[str]) -> str:
    """With a quote before any that a spreadsheet would run as a formula."""
    safe = ["'" * text.startswith(("=", "+", "-", "@")) + text for text in texts]
    csv.writer(line := io.StringIO(), lineterminator="").writerow(safe)
    return line.getvalue()


def _rows(series: reader.Series, labels: Sequence[str]) -> str:
    lead, tail = _cells([series.place, series.name, ""]), _cells(["", *labels]) * bool(labels)
    start, end = (map(_day, days.tolist()) for days in (series.start, series.end))
    whole = not (series.value % 1).any()
    values = map(
        str if whole else "{:.15g}".format, series.value.astype(int if whole else float).tolist()
    )
    return (
        lead
        + f"{tail}\n{lead}".join(map(",".join, zip(start, end, values, strict=True)))
        + f"{tail}\n"
    )
