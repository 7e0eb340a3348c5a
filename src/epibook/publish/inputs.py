"""The user's files in a book: which places they hold, and which page gets which file."""

import contextlib
from dataclasses import dataclass, field, replace
from pathlib import Path

from epibook.cache import fingerprint
from epibook.data import travel
from epibook.errors import InputError
from epibook.publish.config import Config
from epibook.publish.pages import Page
from epibook.reader import Options, tables, words
from epibook.reader.dataset import Dataset
from epibook.series import places
from epibook.series.places import Place

_OWN = "own-"


@dataclass(frozen=True)
class Files:
    """Files of ``series``, and ``tables`` of places for the travellers' chapter.

    ``names`` are the places in the series, and ``main`` those that lie in no other of them.
    ``nameless`` says that some series name no country. Those belong to the ``owner``.
    """

    series: list[str] = field(default_factory=list)
    tables: list[str] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    main: list[Place] = field(default_factory=list)
    nameless: bool = False
    pathogens: frozenset[str] = frozenset()
    owner: Place | None = None

    def for_page(self, page: Page, place: Place) -> tuple[list[str], str]:
        """The files for a place's page or, if the user gave some and it gets none, the reason."""
        if not self.series and not self.tables:
            return [], ""
        if "inputs" not in page.defaults:
            return [], "This chapter does not read your files."
        if page.declared.get("input") == "places":
            why = "This chapter needs a table of places, cases, passengers and levels."
            return self.tables, "" if self.tables else f"{why} Your files have none."
        if not self.series:
            return [], "This chapter needs counts over time. Your files have none."
        if (pathogen := page.declared.get("pathogen")) and pathogen not in self.pathogens:
            return [], f"No heading or name of your files says that they count {pathogen}."
        if place == self.owner or self.holds(place):
            return self.series, ""
        return [], f"Your files have nothing for {place.in_sentence}."

    def holds(self, place: Place) -> bool:
        """Whether the series name this place."""
        return place in self.main or (not is_country(place) and place.name in self.names)

    def find(self, name: str) -> Place:
        """A country, or else a place in the files."""
        if country := places.match(name):
            return country
        same = (each for each in self.names if words.region(each) == words.region(name))
        if known := name if name in self.names else next(same, None):
            return _own(known)
        return _own(name) if self.nameless and not self.names else places.find(name)


def is_country(place: Place) -> bool:
    """Whether public data can have it."""
    return not place.code.startswith(_OWN)


def survey(config: Config, countries: str | None) -> tuple[Files, list[Place] | None]:
    """The files, and the places of the book. None stands for every country."""
    options = Options.from_mapping(config.reading, "reading")
    lists = [path for path in config.inputs if _is_table(Path(path), options)]
    if len(lists) > 1:
        raise InputError(f"{' and '.join(lists)} are tables of places. Put them in one table.")
    files = Files(tables=lists)
    if series := [path for path in config.inputs if path not in lists]:
        found = Dataset.of(series, config.reading)
        names = [name for name in found.places if name]
        main = [found.country(n) or _own(n) for n in names if not found.held.parents.get(n)]
        pathogens = frozenset((each.pathogen or "").casefold() for each in found.held.series)
        files = Files(series, lists, names, main, "" in found.places, pathogens)
    chosen = _chosen(files, config.country, countries, options)
    if not files.nameless:
        return files, chosen
    sole = chosen[0] if chosen and len(chosen) == 1 else None
    owner = files.find(config.country) if config.country else sole
    if owner is None and not any(map(files.holds, chosen or [])):
        raise InputError(
            "Your files do not say which country they are for. Give just that one with "
            "--countries, or name it as `country:` in --config."
        )
    return replace(files, owner=owner), chosen


def _chosen(
    files: Files, country: str | None, countries: str | None, options: Options
) -> list[Place] | None:
    if countries is None and country:
        return [files.find(country)]
    if countries is None and files.series:
        return files.main
    if countries is None and files.tables:
        names = travel.read(Path(files.tables[0]), options).index
        return list(dict.fromkeys(places.match(name) or _own(name) for name in names))
    countries = "UKR,ITA,AUS" if countries is None else countries
    if countries.strip().lower() == "all":
        return None
    return places.listed(countries, files.find)


def _own(name: str) -> Place:
    """A place that only the user knows. Its code serves in file names, whatever its alphabet."""
    return Place(f"{_OWN}{fingerprint.of(name)[:8]}", "", name)


def _is_table(path: Path, options: Options) -> bool:
    with contextlib.suppress(InputError):
        tables.read(path, travel.COLUMNS, options)
        return True
    return False
