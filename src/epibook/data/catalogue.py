"""The public files that the book reads, as listed in ``data/catalogue.yml``."""

from dataclasses import dataclass
from functools import cache

import yaml

from epibook import resources
from epibook.errors import InputError

_OPEN = ("CC BY ", "CC0", "MIT", "GPL-", "EUPL", "ECDC's notice", "Free to use")


@dataclass(frozen=True)
class Source:
    """One pinned public file. ``file`` is its path inside a mirror or the cache.

    ``live_url`` is where its publisher keeps today's version, if there is one. ``mirrors`` serve
    the same bytes as ``url``. ``formerly`` is the file and the checksum that an earlier release
    pinned, which still serve.
    """

    name: str
    title: str
    publisher: str
    licence: str
    citation: str
    territory: str
    file: str
    url: str
    sha256: str
    bytes: int
    live_url: str = ""
    mirrors: tuple[str, ...] = ()
    formerly: tuple[str, ...] = ()


@cache
def sources() -> dict[str, Source]:
    """Every source, by name."""
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    rows = yaml.load((resources.DATA / "catalogue.yml").read_text(encoding="utf-8"), loader)
    lists = ("mirrors", "formerly")
    return {
        name: Source(name=name, **row | {key: tuple(row.get(key, ())) for key in lists})
        for name, row in rows.items()
    }


def is_open(licence: str) -> bool:
    """Whether data may be passed on with credit. A licence that is not known here is not open."""
    return licence.startswith(_OPEN)


def source(name: str) -> Source:
    """The source of that name."""
    if name not in sources():
        raise InputError(f"There is no data source {name!r}. Choose from: {', '.join(sources())}.")
    return sources()[name]
