"""What a heading or a title says of its numbers: the series, pathogen, unit and the rest."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from epibook.reader import groups, words
from epibook.series.counts import SERIES

# These are also parts of names, as in New York, Upper Austria and Long Island.
_WEAK = re.compile(r"new|lower|upper|free|long|нов\w+")
_KNOWN = (
    *words.PATHOGENS.values(), words.ALL_CAUSES, words.BEDS, words.DEATHS, words.ICU,
    words.ADMISSIONS, words.CASES, words.RUNNING, words.NEW, words.WEEKLY, words.TOTAL, words.VALUE,
    *words.SCALES.values(), words.RATE, words.DERIVED, words.OTHER,
)  # fmt: skip
_STRATA = (groups.AGE, groups.SEX, groups.SUBTYPE)
_PER = {1e5: re.compile("100 ?(k|000|тис|тыс)"), 1e6: re.compile("million|мільйон|миллион")}
_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?: ?[/–-] ?(?:\d\d){1,2})?(?!\d)")


@dataclass(frozen=True)
class Measure:
    """``running`` is None unless the words say. ``per`` is the people to whom a rate refers.
    ``headed`` marks a label that names its own series or pathogen.

    ``unfit`` says why the numbers are no counts. ``strata`` are an age, a sex and a subtype, and
    ``rest`` the words left over, level by level, which may name a place.
    """

    series: str | None = None
    pathogen: str | None = None
    headed: bool = False
    bare: bool = False
    running: bool | None = None
    total: bool = False
    weekly: bool = False
    scale: float = 1
    per: float | None = None
    unfit: str = ""
    unit: str = ""
    strata: tuple[str, ...] = ("", "", "")
    rest: tuple[str, ...] = ()

    @property
    def group(self) -> str:
        """Its strata, as one text."""
        return " ".join(filter(None, self.strata))


@lru_cache(maxsize=4096)
def measure(*levels: str) -> Measure:
    """The meaning of a label, which may have several levels."""
    levels = tuple(_YEAR.sub("", level) for level in levels)
    spaced = list(map(_spaced, levels))
    strata = (" ".join(m[0] for text in spaced for m in one.finditer(text)) for one in _STRATA)
    parts = [_split(level) for level in levels]
    key = " ".join(known for known, _ in parts)
    rate = words.RATE.search(key)
    unfit = ""
    per = next((people for people, unit in _PER.items() if rate and unit.search(key)), None)
    if rate:
        percent = re.match(r"%|per ?cent|pct|p |відсот|процент", rate[0])
        unfit = "percentages" if percent else "rates"
    elif words.DERIVED.search(key):
        unfit = "estimates, averages or capacities"
    elif words.OTHER.search(key) and not (series(key) and re.search("test|тест|days", key)):
        unfit = "something else"
    running = True if words.RUNNING.search(key) else False if words.NEW.search(key) else None
    return Measure(
        series=next((s for level in levels if (s := level.lower()) in SERIES), None) or series(key),
        pathogen=words.pathogen(key),
        headed=bool(series(key) or words.pathogen(key)),
        running=running,
        total=bool(words.TOTAL.search(key)) or any(map(words.is_total, levels)),
        weekly=bool(words.WEEKLY.search(key)),
        scale=1 if rate else scale(key),
        per=per,
        unit=f"per {per:,.0f}" if per else "%" * (unfit == "percentages" or "%" in key),
        unfit=unfit,
        strata=tuple(strata),
        rest=tuple(rest for _, rest in parts if rest),
    )


def series(key: str) -> str | None:
    """The series that a `plain` text names. "Fatal cases" are deaths, and "ICU" alone is beds."""
    if words.ALL_CAUSES.search(key) and not words.ADMISSIONS.search(key):
        return "all_cause_deaths"
    if words.DEATHS.search(key):
        return "deaths"
    occupied = words.BEDS.search(key) and not re.search(r"\badmissions?\b", key)
    admitted = words.ADMISSIONS.search(key) and not occupied
    if words.ICU.search(key):
        return (
            "icu_admissions" if admitted or (words.NEW.search(key) and not occupied) else "icu_beds"
        )
    if admitted or occupied:
        return "admissions" if admitted else "hospital_beds"
    return "cases" if words.CASES.search(key) else None


def scale(key: str) -> float:
    """1000 if a `plain` text says that its numbers are in thousands."""
    for factor, pattern in words.SCALES.items():
        if (said := pattern.search(key)) and not re.search(r"\d $", key[: said.start()]):
            return factor
    return 1


def named_in(title: str) -> list[tuple[str | None, str | None]]:
    """Each series and pathogen of a title such as "Influenza admissions and all-cause deaths"."""
    clauses = [
        words.plain(part) for part in re.split(r"(?i)[;&+]| (?:and|та|\u0456|и) |_and_", title)
    ]
    named = [(series(clause), words.pathogen(clause)) for clause in clauses]
    if re.search("pandemic|during|before|пандемі|пандеми|під час|во время", words.plain(title)):
        named = [(name, None if name == "deaths" or not name else germ) for name, germ in named]
    return list(dict.fromkeys(pair for pair in named if any(pair)))


def context(name: str | None, titles: Sequence[str]) -> tuple[str | None, str | None]:
    """The series and the pathogen that the nearest titles give to a column of this series."""
    pathogen = None
    for named in map(named_in, titles):
        said = {series for series, _ in named if series}
        if name is None and len(said) == 1:
            name = min(said)
        if (
            name == "deaths"
            and not pathogen
            and said & {"deaths", "all_cause_deaths"} == {"all_cause_deaths"}
        ):
            return "all_cause_deaths", None
        germs = {germ for series, germ in named if germ and series in (name, None)}
        if (
            not germs and name != "deaths"
        ):  # Deaths beside an epidemic's counts may be of any cause.
            germs = {germ for _, germ in named if germ}
        pathogen = pathogen or (germs.pop() if len(germs) == 1 else None)
    return name, pathogen


def _spaced(label: str) -> str:
    """With spaces between the words of "new_deaths" and "newDeaths28". Ages keep their 0_14."""
    return re.sub(r"(?<!\d)_|_(?!\d)|" + words.CAMEL_JOINT, " ", label[:400])


def _split(label: str) -> tuple[str, str]:
    """A label's known words as `plain` text, and the rest of it as it was written."""
    if words.WHOLE.fullmatch(key := words.plain(label)):
        return key, ""
    text = _spaced(label)
    for stratum in _STRATA:
        text = stratum.sub(" ", text)
    tokens = [
        (m, part)
        for m in re.finditer(r"[\w'’\u02bc]+|%", text)
        for part in words.plain(m[0]).split()
    ]
    key = " ".join(part for _, part in tokens)
    known, filler = _covered(key, _KNOWN), _covered(key, (words.FILLER,))
    for at, (_, part) in enumerate(tokens):
        beside = {at + 1} if at + 1 < len(tokens) else {at - 1} if not known - {at} else set()
        if _WEAK.fullmatch(part) and beside - known - filler - {-1}:
            known.discard(at)
    left = [at for at in range(len(tokens)) if at not in known | filler]
    said = " ".join(part for at, (_, part) in enumerate(tokens) if at in known | filler)
    if not known and text.replace(" ", "") == label.replace(" ", "").replace("_", ""):
        return said, label.strip() if left or len(key.rpartition(" ")[2]) <= 1 else ""
    return said, text[tokens[left[0]][0].start() : tokens[left[-1]][0].end()] if left else ""


def _covered(key: str, patterns: Sequence[re.Pattern[str]]) -> set[int]:
    """The positions of the words that any of the patterns match."""
    return {
        at
        for pattern in patterns
        for match in pattern.finditer(key)
        for at in range(key.count(" ", 0, match.start()), key.count(" ", 0, match.end()) + 1)
    }
