"""What the forecast by precedent has learnt from the Johns Hopkins counts, and from whom.

Countries fall into groups. For each group there are networks that never saw any of its countries,
at any date, and a country is only ever forecast by those.
"""

import json
import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from epibook import resources
from epibook.data import catalogue, downloads, jhu
from epibook.errors import EpibookError
from epibook.models.waves import segmentation, training
from epibook.models.waves.quantile_regression import Precedent
from epibook.series import cleaning, places
from epibook.series.counts import Counts
from epibook.stats.network import Network

STORED = resources.DATA / "waves/quantile-networks.json"
FORMAT = 1
GROUPS = 5
LAST_DAY = pd.Timestamp("2022-12-31")
"""Many countries stopped reporting soon after."""

_MIN_DEATHS = 50


@dataclass(frozen=True, eq=False)
class Learnt:
    """Networks, and the waves of deaths that taught them, in no place of ``left_out``."""

    precedent: Precedent
    left_out: frozenset[str]
    countries: int
    waves: int
    first_day: pd.Timestamp
    last_day: pd.Timestamp


def for_place(code: str | None, groups: list[Learnt] | None = None) -> Learnt:
    """The networks that never saw this place. A place that none of them saw gets them all."""
    groups = groups or stored()
    if own := [group for group in groups if code in group.left_out]:
        return own[0]
    every = Precedent(
        [network for group in groups for network in group.precedent.toll],
        [network for group in groups for network in group.precedent.course],
    )
    # Each country taught all the groups but its own.
    countries = sum(group.countries for group in groups) // (len(groups) - 1)
    waves = sum(group.waves for group in groups) // (len(groups) - 1)
    return Learnt(every, frozenset(), countries, waves, groups[0].first_day, groups[0].last_day)


@cache
def stored() -> list[Learnt]:
    """The groups that ship with the book."""
    content = json.loads(STORED.read_text(encoding="utf-8"))
    if content.get("format") != FORMAT:
        raise EpibookError(f"{STORED} is of another format. Run scripts/store_waves.py.")

    def networks(rows: list[list[Any]]) -> list[Network]:
        return [Network(tuple(map(np.array, layers))) for layers in rows]

    return [
        Learnt(
            Precedent(networks(group["toll"]), networks(group["course"])),
            frozenset(group["left_out"]),
            group["countries"],
            group["waves"],
            pd.Timestamp(group["first_day"]),
            pd.Timestamp(group["last_day"]),
        )
        for group in content["groups"]
    ]


def as_json(groups: Iterable[Learnt]) -> str:
    """The text of `STORED`, with one line for each group and weights to four decimals."""

    def rows(networks: Iterable[Network]) -> list[list[Any]]:
        return [[layer.round(4).tolist() for layer in network.layers] for network in networks]

    lines = (
        {
            "left_out": sorted(group.left_out),
            "countries": group.countries,
            "waves": group.waves,
            "first_day": f"{group.first_day:%Y-%m-%d}",
            "last_day": f"{group.last_day:%Y-%m-%d}",
            "toll": rows(group.precedent.toll),
            "course": rows(group.precedent.course),
        }
        for group in groups
    )
    body = ",\n".join(json.dumps(line, separators=(",", ":")) for line in lines)
    return f'{{"format": {FORMAT}, "groups": [\n{body}\n]}}\n'


def sovereigns() -> dict[str, str]:
    """Each place in the file, and the country towards whose counts it goes."""
    rows = pd.read_csv(downloads.locate(catalogue.source("jhu_deaths")), usecols=[0, 1]).dropna()
    pairs = ((places.match(part), places.match(whole)) for part, whole in rows.to_numpy())
    parts = {part.code: whole.code for part, whole in pairs if part and whole}
    return {code: parts.get(code, code) for code in jhu.countries()}


def group_of(country: str) -> int:
    """Fixed by the country's code, so that nobody chose it."""
    return zlib.crc32(country.encode()) % GROUPS


def learn(last_day: pd.Timestamp = LAST_DAY, seed: int = 1) -> list[Learnt]:
    """Learn afresh, from the counts up to a day. It takes about a minute."""
    owners = sovereigns()
    taught: dict[str, tuple[int, list[training.Lessons]]] = {}
    for country in sorted(set(owners.values())):
        deaths = jhu.load(country).before(last_day + pd.Timedelta(days=1))
        if deaths.periods["value"].sum() >= _MIN_DEATHS:
            cases = jhu.load(country, "cases").before(last_day + pd.Timedelta(days=1))
            rng = np.random.default_rng([seed, zlib.crc32(country.encode())])
            taught[country] = _lessons(deaths, cases, rng)
    groups = []
    for group in range(GROUPS):
        others = [found for country, found in taught.items() if group_of(country) != group]
        examples = [lesson for _, drawn in others for lesson in drawn]
        groups.append(
            Learnt(
                training.learn(examples, np.random.default_rng([seed, group])),
                frozenset(code for code, owner in owners.items() if group_of(owner) == group),
                sum(waves > 0 for waves, _ in others),
                sum(waves for waves, _ in others),
                jhu.FIRST_DAY,
                last_day,
            )
        )
    return groups


def _lessons(
    deaths: Counts, cases: Counts, rng: np.random.Generator
) -> tuple[int, list[training.Lessons]]:
    """How many finished waves of deaths a country has, and examples from its deaths and cases."""

    def both(counts: Counts) -> tuple[np.ndarray, np.ndarray]:
        reported = counts.daily()
        repaired = cleaning.clean(counts).counts.daily().reindex(reported.index, fill_value=0)
        return reported.to_numpy(), repaired.to_numpy()

    (raw, died), (raw_cases, ill) = both(deaths), both(cases)
    drawn = training.draw(training.Record(raw, died, ill, deaths=True), rng, rounds=10)
    drawn += training.draw(training.Record(raw_cases, ill, 0 * ill, deaths=False), rng, rounds=2)
    return len(segmentation.episodes(segmentation.smooth(died), segmentation.troughs(died))), drawn
