"""Download today's files from their publishers, and keep each as a vintage if it is sound."""

import datetime as dt
import tempfile
from pathlib import Path

import pandas as pd

from epibook.cache import store
from epibook.data import catalogue, downloads, eurostat, network, respiratory
from epibook.data.catalogue import Source
from epibook.errors import EpibookError, InputError

LEAST_PLACES = 10
LEAST_KEPT = 0.8
"""A new file must have this share of the places of the last good one."""


class MalformedError(EpibookError):
    """A publisher's file is not what it used to be."""


def sources() -> list[Source]:
    """Those whose publishers keep them up to date."""
    return [source for source in catalogue.sources().values() if source.live_url]


def update(source: Source, today: dt.date) -> pd.Timestamp:
    """Fetch a source, keep it under today's date if it has changed, and return its data's last day.

    If anything is wrong, nothing is kept, and the error says why.
    """
    content = network.get(source.live_url)
    target = downloads.vintage_path(source, today)
    with tempfile.TemporaryDirectory(prefix="epibook-", ignore_cleanup_errors=True) as folder:
        (draft := Path(folder, target.name)).write_bytes(content)
        count, last = extent(source, draft)
    earlier = downloads.newest_vintage(source)
    before = earlier or downloads.local_copies(source)[0]
    try:
        had, until = extent(source, before) if before else (0, last)
    except MalformedError:  # It was damaged on this computer, and today's replaces it.
        had, until = 0, last
    if count < max(LEAST_PLACES, LEAST_KEPT * had):
        raise MalformedError(f"it has only {count} places")
    if not until <= last <= pd.Timestamp(today) + pd.Timedelta(days=7):
        raise MalformedError(
            f"it ends on {last:%Y-%m-%d}, and the last good file on {until:%Y-%m-%d}"
        )
    if not (earlier and earlier.read_bytes() == content):
        try:
            store.write_atomically(target, content)
        except OSError as error:
            raise InputError(f"{target} cannot be written: {error.strerror}") from None
    return last


def extent(source: Source, path: Path) -> tuple[int, pd.Timestamp]:
    """How many places a file has, and its last day, as the book's own readers find them."""
    try:
        match source.name:
            case "eurostat_population":
                index = eurostat.read_population(path).dropna().index
                return len(index.unique("code")), index.unique("day").max()
            case "eurostat_recent":
                weeks = eurostat.read_recent(path)
            case "eurostat_ages":
                weeks = sum(eurostat.read_by_age(path).values())
            case "who_covid":
                return respiratory.measure(source.name, respiratory.read_who(path))
            case _:
                return respiratory.measure(source.name, respiratory.read_published(path))
        weeks = weeks.dropna(how="all").dropna(how="all", axis=1)
        return weeks.shape[1], weeks.index[-1] + pd.Timedelta(days=6)
    except (InputError, ValueError, LookupError, NameError) as error:
        said = str(error).partition("\n")[0][:200].rstrip(".")
        raise MalformedError(f"it has not the expected shape ({said})") from None
