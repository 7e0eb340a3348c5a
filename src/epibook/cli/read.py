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


def print_reading(paths: Sequence[str | Path], options: reader.Options) -> None:
    """Print the series as CSV, and on stderr the notes and the faults of reporting."""
    found = reader.read(paths, options)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    sys.stdout.write("place,series,start,end,value\n")
    for series in found.series:
        sys.stdout.write(_rows(series))
    sys.stdout.flush()
    for note in found.notes:
        progress.say(note)
    for series in found.series[:MAX_CHECKED]:
        for finding in cleaning.clean(series.counts).findings:
            progress.say(f"{', '.join(filter(None, [series.place, series.name]))}: {finding.note}")
    if len(found.series) > MAX_CHECKED:
        progress.say(
            f"Only the first {MAX_CHECKED} of {len(found.series):,} series were checked for gaps, "
            "corrections and backlogs. `run` and `report` check those that they use."
        )


def _rows(series: reader.Series) -> str:
    formula = series.place.startswith(("=", "+", "-", "@"))  # A spreadsheet would run it.
    csv.writer(names := io.StringIO(), lineterminator=",").writerow(
        ["'" * formula + series.place, series.name]
    )
    lead = names.getvalue()
    start, end = (map(_day, days.tolist()) for days in (series.start, series.end))
    whole = not (series.value % 1).any()
    values = map(
        str if whole else "{:.15g}".format, series.value.astype(int if whole else float).tolist()
    )
    return lead + f"\n{lead}".join(map(",".join, zip(start, end, values, strict=True))) + "\n"
