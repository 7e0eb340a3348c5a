"""What the brief calls a series or a place."""

from epibook.report.brief.language import Language, messages
from epibook.report.briefing import Briefing
from epibook.series.counts import Counts

_NAMED_FOR_THEIR_ILLNESS = ("ili_rate", "ari_rate", "sari_rate")


def full_name(counts: Counts, say: Language) -> str:
    """A series with its pathogen, as in Admissions (influenza)."""
    kind, pathogen = counts.series, counts.pathogen
    if kind in _NAMED_FOR_THEIR_ILLNESS:
        return say(f"s.{kind}")
    if f"p.{pathogen}" in messages():
        pathogen = say(f"p.{pathogen}")
    if f"s.{kind}" not in messages():
        kind, pathogen = "rate", " ".join(filter(None, [pathogen, kind.removesuffix("_rate")]))
    return say(f"s.{kind}") + (f" ({pathogen})" if pathogen else "")


def series_name(found: Briefing, key: str, say: Language) -> str:
    """The `full_name` of one of a brief's series."""
    return full_name(found.reported[key], say) if key in found.reported else say(f"s.{key}")


def plain_name(found: Briefing, key: str, say: Language) -> str:
    """Without the pathogen, where the kind alone tells the series from the others."""
    return say(f"s.{key}") if key in found.series else series_name(found, key, say)


def short(name: str, most: int = 60) -> str:
    """A user's name on one line, cut if it would crowd out the rest."""
    line = " ".join(name.split())
    return line if len(line) <= most else f"{line[: most - 1]}…"
