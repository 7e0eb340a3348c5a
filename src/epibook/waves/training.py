"""The quantile networks that ship with the book, and their training on the Johns Hopkins counts.

This is grouped cross-validation. Countries fall into five groups, and each group has a fold of
networks that were trained on the other four. A country is only ever forecast by its own fold.
"""

import json
import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from epibook import resources
from epibook.data import catalogue, downloads, jhu
from epibook.errors import EpibookError
from epibook.models.waves import segmentation, training
from epibook.models.waves.quantile_regression import QuantileNetworks
from epibook.series import cleaning, places
from epibook.series.counts import Counts
from epibook.stats.network import Network

STORED = resources.DATA / "waves/quantile-networks.json"
FORMAT = 1
GROUPS = 5
LAST_DAY = pd.Timestamp("2022-12-31")
"""Many countries stopped reporting soon after."""

_MIN_DEATHS = 50
_NETWORKS = ("toll", "course")
"""The keys in `STORED` of the networks of totals, and of a wave's course."""


@dataclass(frozen=True, eq=False)
class Fold:
    """Networks trained on so many ``waves`` of deaths, in no place that is ``left_out``."""

    networks: QuantileNetworks
    left_out: frozenset[str]
    countries: int
    waves: int
    first_day: pd.Timestamp
    last_day: pd.Timestamp


def for_place(code: str | None, folds: list[Fold] | None = None) -> Fold:
    """The fold that left this place out. Any other place gets all the folds' networks."""
    folds = folds or stored()
    if own := [fold for fold in folds if code in fold.left_out]:
        return own[0]
    every = QuantileNetworks(
        [network for fold in folds for network in fold.networks.total],
        [network for fold in folds for network in fold.networks.course],
    )
    # Each country is in the training set of all the folds but its own.
    countries = sum(fold.countries for fold in folds) // (len(folds) - 1)
    waves = sum(fold.waves for fold in folds) // (len(folds) - 1)
    return Fold(every, frozenset(), countries, waves, folds[0].first_day, folds[0].last_day)


@cache
def stored() -> list[Fold]:
    """The folds that ship with the book."""
    content = json.loads(STORED.read_text(encoding="utf-8"))
    if content.get("format") != FORMAT:
        raise EpibookError(f"{STORED} is of another format. Run scripts/regenerate.py.")
    folds = []
    for row in content["groups"]:
        total, course = ([Network(tuple(map(np.array, n))) for n in row[key]] for key in _NETWORKS)
        networks, left_out = QuantileNetworks(total, course), frozenset(row["left_out"])
        days = pd.Timestamp(row["first_day"]), pd.Timestamp(row["last_day"])
        folds.append(Fold(networks, left_out, row["countries"], row["waves"], *days))
    return folds


def as_json(folds: Iterable[Fold]) -> str:
    """The text of `STORED`, with one line for each fold and weights to four decimals."""
    lines = []
    for fold in folds:
        row = {"left_out": sorted(fold.left_out), "countries": fold.countries, "waves": fold.waves}
        row |= {"first_day": f"{fold.first_day:%Y-%m-%d}", "last_day": f"{fold.last_day:%Y-%m-%d}"}
        for key, networks in zip(_NETWORKS, vars(fold.networks).values(), strict=True):
            row[key] = [[layer.round(4).tolist() for layer in each.layers] for each in networks]
        lines.append(json.dumps(row, separators=(",", ":")))
    return f'{{"format": {FORMAT}, "groups": [\n' + ",\n".join(lines) + "\n]}\n"


def sovereigns() -> dict[str, str]:
    """Each place in the file, and the country towards whose counts it goes."""
    rows = pd.read_csv(downloads.locate(catalogue.source("jhu_deaths")), usecols=[0, 1]).dropna()
    pairs = ((places.match(part), places.match(whole)) for part, whole in rows.to_numpy())
    parts = {part.code: whole.code for part, whole in pairs if part and whole}
    return {code: parts.get(code, code) for code in jhu.countries()}


def group_of(country: str) -> int:
    """A country's group, from a hash of its code, so that nobody chose it."""
    return zlib.crc32(country.encode()) % GROUPS


def train(last_day: pd.Timestamp = LAST_DAY, seed: int = 1) -> list[Fold]:
    """Train every fold afresh, on the counts up to a day. It takes about a minute."""
    owners, as_of = sovereigns(), last_day + pd.Timedelta(days=1)
    drawn: dict[str, tuple[int, list[training.Examples]]] = {}
    for country in sorted(set(owners.values())):
        deaths = jhu.load(country).before(as_of)
        if deaths.periods["value"].sum() >= _MIN_DEATHS:
            rng = np.random.default_rng([seed, zlib.crc32(country.encode())])
            drawn[country] = _examples(deaths, jhu.load(country, "cases").before(as_of), rng)
    folds = []
    for group in range(GROUPS):
        others = [found for country, found in drawn.items() if group_of(country) != group]
        examples = [each for _, some in others for each in some]
        networks = training.train(examples, np.random.default_rng([seed, group]))
        left_out = frozenset(code for code, owner in owners.items() if group_of(owner) == group)
        countries, waves = sum(n > 0 for n, _ in others), sum(n for n, _ in others)
        folds.append(Fold(networks, left_out, countries, waves, jhu.FIRST_DAY, last_day))
    return folds


def _examples(
    deaths: Counts, cases: Counts, rng: np.random.Generator
) -> tuple[int, list[training.Examples]]:
    """How many finished waves of deaths a country has, and examples from its deaths and cases."""

    def both(counts: Counts) -> tuple[np.ndarray, np.ndarray]:
        reported = counts.daily()
        repaired = cleaning.clean(counts).counts.daily().reindex(reported.index, fill_value=0)
        return reported.to_numpy(), repaired.to_numpy()

    (raw, died), (raw_cases, ill) = both(deaths), both(cases)
    drawn = training.draw_examples(training.Record(raw, died, ill, deaths=True), rng, 10)
    drawn += training.draw_examples(training.Record(raw_cases, ill, 0 * ill, deaths=False), rng, 2)
    return len(segmentation.episodes(segmentation.smooth(died), segmentation.troughs(died))), drawn
