"""`epibook.read`, and what it returns: the places and series in a user's files."""

import contextlib
import difflib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from epibook.errors import InputError, UnsupportedError
from epibook.reader import files, kept, regions, words
from epibook.reader.messages import listed
from epibook.reader.options import Options, how, in_python, in_yaml
from epibook.reader.result import BY, Reading, Series
from epibook.results import Result
from epibook.series import places
from epibook.series.counts import UNNAMED, Counts, is_rate
from epibook.series.places import Place

if TYPE_CHECKING:
    import altair as alt

NAMELESS = {"all regions": "regions", "your data": "data"}
"""What stands for the place, where the files name none."""

_LONGEST_DAYS = 35
_MAX_PLOTTED = 12


def read(path: str | Path | Sequence[str | Path], **options: Any) -> "Dataset":
    """The series in a CSV file or a workbook, as people save it, or in several.

    It takes what the file proves, and raises `InputError` with the choices where it could be read
    in more than one way.

    Parameters
    ----------
    path
        A file, or a list of files.
    **options
        Those of ``reading:`` in a config file, such as ``series="deaths"``, ``date_order="dmy"``,
        ``columns={"Onset": "date"}`` or ``keep={"Pathogen": "RSV"}``.

    Examples
    --------
    >>> import epibook as eb
    >>> from epibook.resources import DATA
    >>> files = eb.read(DATA / "examples/simulated-regions.xlsx")
    >>> files.select("Ambermoor", "admissions")
    <Counts: weekly influenza admissions in Ambermoor, 2014-12-29 to 2026-12-13>
    """
    paths = [path] if isinstance(path, str | Path) else path
    with in_python():
        return Dataset.of([Path(each).expanduser() for each in paths], options, "read")


@dataclass(frozen=True, eq=False, repr=False)
class Dataset(Result):
    """The series in a user's files. It is the one way to pick a place and a series from them."""

    held: Reading
    paths: tuple[str | Path, ...]
    options: Options

    _headline = ("places", "series", "first", "last")

    @classmethod
    def of(
        cls, inputs: "Inputs", reading: Mapping[str, Any] | None = None, where: str = "reading"
    ) -> "Dataset":
        """The files that a page's or a config's ``inputs`` and ``reading`` describe."""
        if isinstance(inputs, Dataset):
            return inputs
        options = Options.from_mapping(reading, where)
        return cls(files.read(inputs, options), tuple(inputs), options)

    @property
    def notes(self) -> tuple[str, ...]:
        """All that was assumed, changed or left out in reading."""
        return self.held.notes

    @property
    def sources(self) -> str:
        """The files' names, for a message."""
        return " with ".join(dict.fromkeys(series.source for series in self.held.series))

    @cached_property
    def places(self) -> list[str]:
        """Each place, a whole before its regions. The name of a whole that has none is empty."""
        named = (series.place for series in self.held.series + self.held.totals)
        return list(dict.fromkeys([*self.held.parents.values(), *named]))

    def country(self, name: str) -> Place | None:
        """The country that one of the `places` is, unless the files make it a region."""
        return None if name in self.held.parents else places.match(name)

    def subject(self, place: str | None = None) -> str:
        """The place that the files are about: the one named, or the only whole that they hold.

        Files of a single region are about that region, and not about its country.
        """
        named = {series.place for series in self.held.series + self.held.totals}
        if len(named) == 1 and named <= set(self.held.parents):
            return named.pop()
        wholes = [name for name in self.places if name not in self.held.parents]
        if not place and len(wholes) > 1:
            raise InputError(
                f"The files hold {len(wholes)} places, such as {max(wholes)}. Choose one with "
                f"{how('place', 'NAME')}."
            )
        return place or wholes[0] or ("all regions" if self.held.parents else "your data")

    def locate(self, place: str) -> str:
        """The one of the `places` that this names. It is empty for all that the files hold."""
        country, parents = places.match(place), self.held.parents
        coded = [
            name for name, code in self.held.codes.items() if code == place and name in self.places
        ]
        if len(coded) == 1 and place not in self.places:
            return coded[0]
        if country and country.code in self.places and country.code not in parents:
            return country.code
        named = [key for key in self.places if key]
        for spelling in (str, str.casefold, words.plain, words.region):
            matches = [key for key in named if spelling(key) == spelling(place)]
            if len(matches) == 1 and spelling(place):
                return matches[0]
        inner = [key for key in parents if country and places.match(key) == country]
        if inner and (all(map(places.match, named)) or len(inner[0]) > 2):
            return inner[0]  # But the region SE, among others, is not Sweden.
        near = difflib.get_close_matches(place, named, 3, 0.8)
        if "" in self.places and (country or not near):
            return ""
        hint = f"Did you mean {' or '.join(near)}?" if near else f"It has {listed(named)}."
        raise UnsupportedError(
            f"{self.sources} has nothing for {country.in_sentence if country else place}. {hint} "
            f"Name the place with {how('place', 'NAME')}."
        )

    def find(self, place: str, series: str, *, unstated: Sequence[str] = ()) -> Counts | None:
        """A place's series with its regions, or None if the files lack it.

        ``unstated`` lists what else may be taken for it: "cause", for deaths of no stated cause,
        and "kind", for numbers that do not say what they count.
        """
        key, every = self.locate(place), self.held.series + self.held.totals
        for pool in (
            [s for s in every if s.name == series and not s.bare],
            [s for s in every if s.bare and "cause" in unstated and series.endswith("deaths")],
            [s for s in every if s.name == UNNAMED and "kind" in unstated],
        ):
            self._refuse_rival_pathogens(pool)
            by_place = {s.place: s for s in pool}
            whole, parts, notes = self._whole(by_place, key)
            if whole is None and key and key not in self.held.parents:
                whole, parts, notes = self._whole(by_place, "")  # A second file may name no place.
            if whole is not None:
                break
        else:
            return None
        if not (short := whole.end - whole.start < _LONGEST_DAYS).any():
            raise UnsupportedError(
                f"{whole.source} has periods longer than a month. Give days, weeks or months."
            )
        if not short.all():
            notes.append(f"{whole.source}: periods longer than a month are left out.")
            start, end, value = whole.start[short], whole.end[short], whole.value[short]
            whole = replace(whole.alone(), start=start, end=end, value=value)
        if series != UNNAMED and (whole.bare or whole.name == UNNAMED):
            other = "deaths" if series == "all_cause_deaths" else "all_cause_deaths"
            unsaid = "of what people died" if whole.bare else "what it counts"
            notes.append(
                f"{whole.source} does not say {unsaid}, so its numbers are taken as "
                f"{said(series)}. If they are {said(other)}, pass {how('series', other)}."
            )
        if whole.simulated:
            notes.append("The file says that its numbers are simulated.")
        country = None if key in self.held.parents else places.match(key or place)
        name = country.in_sentence if country else key or place

        def counts(part: Series, code: str, territory: str) -> Counts:
            pathogen = None if series == "all_cause_deaths" else part.pathogen
            named = replace(part.counts, place=code, series=series, territory=territory)
            return replace(named, pathogen=pathogen, simulated=part.simulated)

        inside = {p.place: counts(p, p.place, p.place) for p in parts} if len(parts) > 1 else {}
        mine = counts(whole, country.code if country else name, name)
        mine = replace(mine, regions=inside, notes=tuple(notes))
        return kept.attach(mine, Path(self.options.vintages)) if self.options.vintages else mine

    def every(self, place: str) -> list[Counts]:
        """Each of a place's series, of every kind and pathogen. Bare deaths are of all causes."""
        self.locate(place)  # It says so if the files lack the place.
        found = []
        for kind in dict.fromkeys((s.name, s.pathogen, s.bare) for s in self.held.series):
            series, totals = (
                tuple(s for s in pool if (s.name, s.pathogen, s.bare) == kind)
                for pool in (self.held.series, self.held.totals)
            )
            alone = replace(self, held=replace(self.held, series=series, totals=totals))
            with contextlib.suppress(UnsupportedError):
                name = "all_cause_deaths" if kind[2] else kind[0]
                if counts := alone.find(place, name, unstated=["cause"]):
                    found.append(counts)
        return found

    def select(
        self, place: str | None = None, series: str | None = None, *, prefer: str = ""
    ) -> Counts:
        """One place's series of one kind. Either may be left out if the files leave no choice.

        Parameters
        ----------
        place
            A country or a region. By default, the whole that the files are about.
        series
            Its kind, such as "cases" or "all_cause_deaths".
        prefer
            The kind to take if ``series`` is not given and the files hold several, or do not say.
        """
        with in_python():
            place, kinds = self.subject(place), self._kinds()
            deaths = prefer.endswith("deaths") and any(s.bare for s in self.held.series)
            wanted = series or (prefer if deaths or prefer in kinds or kinds == [UNNAMED] else "")
            if not wanted and len(kinds) > 1:
                raise InputError(
                    f"{self.sources} holds {listed(kinds)}. Choose one, as in "
                    f".select(series={kinds[0]!r})."
                )
            wanted = wanted or kinds[0]
            unstated = ["cause", "kind"] if kinds == [UNNAMED] else ["cause"]
            if (found := self.find(place, wanted, unstated=unstated)) is None:
                raise UnsupportedError(
                    f"{self.sources} has no {wanted} for {place}. It holds {listed(kinds)}."
                )
        return replace(found, notes=(*self.notes, *found.notes))

    def summary(self) -> dict[str, Any]:
        """How many places there are, the kinds of series, and the first and last day."""
        frame = self.to_frame()
        return {
            "places": int(frame["place"].nunique()),
            "series": " ".join(self._kinds()),
            "first": f"{frame['start'].min():%Y-%m-%d}",
            "last": f"{frame['end'].max():%Y-%m-%d}",
        }

    def to_frame(self, by: Sequence[str] = ()) -> pd.DataFrame:
        """The rows that ``epibook read`` prints: place, series, start, end and value.

        ``by`` adds any of the columns "pathogen", "sex", "age" and "as_of".
        """
        return self.held.tidy(split_by(by, "by"))

    def plot(self) -> "alt.TopLevelMixin":
        """The first few series, as reported."""
        from epibook.figures import theme  # Altair is slow to import.

        shown = self.held.series[:_MAX_PLOTTED]
        names = (", ".join(filter(None, [s.place, s.pathogen, s.name])) for s in shown)
        return theme.stack({name: s.counts.plot() for name, s in zip(names, shown, strict=True)})

    def _refuse_rival_pathogens(self, pool: Sequence[Series]) -> None:
        if len(found := list(dict.fromkeys(s.pathogen for s in pool if s.pathogen))) > 1:
            what = pool[0].name.replace("_", " ")
            raise InputError(
                f"{self.sources} has the {what} of {listed(found)}. Choose one, "
                f"with {how('pathogen', *map(in_yaml, found))}."
            )

    def _kinds(self) -> list[str]:
        return list(dict.fromkeys(series.name for series in self.held.series))

    def _whole(
        self, by_place: Mapping[str, Series], key: str
    ) -> tuple[Series | None, list[Series], list[str]]:
        """A place's series, its regions', and notes on how they were added up."""
        inside = [region for region, parent in self.held.parents.items() if parent == key]
        outer = set(self.held.parents.values())
        parts = [self._whole(by_place, r)[0] if r in outer else by_place.get(r) for r in inside]
        known, stated = [part for part in parts if part], by_place.get(key)
        if not known or (stated and not stated.total) or is_rate(known[0].name):
            return stated, known, []
        whole, notes = regions.add_up(key, known, stated)
        return whole, known, notes


def split_by(names: Sequence[str], argument: str) -> list[str]:
    """The dimensions that the user names, in a list or with commas between."""
    found = [n.strip() for n in names.split(",")] if isinstance(names, str) else list(names)
    for name in (name for name in found if name not in BY):
        raise InputError(f"{argument} cannot be {name!r}. Choose from: {', '.join(BY)}.")
    return found


Inputs = Sequence[str | Path] | Dataset
"""Files, or what was read from them."""


def said(series: str, pathogen: str | None = None) -> str:
    """A kind of series, in a sentence."""
    if series == "deaths":
        return f"deaths from {pathogen or 'the epidemic'}"
    names = {"all_cause_deaths": "deaths from all causes", UNNAMED: "counts with no name"}
    return names.get(series, series.replace("_", " ").replace("icu", "ICU"))
