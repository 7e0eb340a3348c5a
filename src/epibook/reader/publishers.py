"""The published files that are known by their headings. ``publishers.yml`` declares them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from epibook.reader import dates, preparing, regions, words
from epibook.reader.blocks import Block
from epibook.reader.options import Options
from epibook.reader.result import Series
from epibook.reader.sheets import as_text, letters
from epibook.series import places

JHU = "Johns Hopkins University"


@dataclass(frozen=True)
class Publisher:
    """One declaration. ``publishers.yml`` says what each field means."""

    name: str
    headings: Sequence[str]
    titled: str = ""
    title: str = ""
    place: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)
    others: str = "ignore"
    labels: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    options: Mapping[str, Any] = field(default_factory=dict)
    prepare: str = ""
    units: Mapping[str, Mapping[str, str]] = field(default_factory=dict)


@cache
def _declared() -> list[Publisher]:
    text = Path(__file__).with_suffix(".yml").read_text(encoding="utf-8")
    return [Publisher(**entry) for entry in yaml.safe_load(text)]


def recognise(block: Block, options: Options, notes: list[str]) -> tuple[Block, Options]:
    """The table and the options as its publisher's file needs them. The user's own come first."""
    heads = {words.plain(as_text(cell)) for head in block.heads for cell in head}
    if any(head.endswith(("geo time", "geo time period")) for head in heads):
        block = preparing.split_dimensions(block)
        heads = {*preparing.headings(block), "obs value"}
    titles = words.plain(" ".join(block.titles))
    for known in _declared():
        if heads >= set(map(words.plain, known.headings)) and words.plain(known.titled) in titles:
            notes.append(f"Recognised as a file of {known.name}.")
            block = _prepared(block, known, notes)
            defaults = Options.from_mapping(known.options, known.name)
            unset = {
                k: getattr(defaults, k) for k in known.options if getattr(options, k) in (None, {})
            }
            return block, replace(
                options, columns=_roles(block, known) | dict(options.columns), **unset
            )
    return block, options


def _prepared(block: Block, known: Publisher, notes: list[str]) -> Block:
    block = getattr(preparing, known.prepare)(block, notes) if known.prepare else block
    renamed = {words.plain(heading): names for heading, names in known.labels.items()}
    for at, head in enumerate(preparing.headings(block)):
        if names := renamed.get(head):
            cells, index = block.distinct(at)
            labels = [names.get(text, text) for text in map(as_text, cells)]
            order = np.r_[:at, len(block.columns), at + 1 : len(block.columns)]
            block = block.with_column(block.lowest(at), labels, index, at).only(slice(None), order)
    if known.place:
        block = block.with_column(
            "place", [known.place], np.zeros(len(block.rows), int), len(block.columns) - 1
        )
    titles = (*block.titles, known.title) if known.title else block.titles
    return replace(block, titles=titles, published=known.name)


def _roles(block: Block, known: Publisher) -> dict[str, str]:
    roles = dict(known.columns) | ({"place": "place"} if known.place else {})
    named = set(map(words.plain, roles))
    for at, head in enumerate(preparing.headings(block)):
        dated = dates.stamp(block.lowest(at), "date")
        if known.columns and known.others == "ignore" and head not in named and not dated:
            roles[block.lowest(at) or letters(block.columns[at])] = "ignore"
    return roles


def with_units(series: list[Series], publisher: str | None) -> list[Series]:
    """With the unit of each rate whose publisher states it outside the file."""
    units = next((known.units for known in _declared() if known.name == publisher), {})
    return [
        replace(one, unit=stated.get(one.place, stated["others"]))
        if (stated := units.get(one.name))
        else one
        for one in series
    ]


def sum_provinces(
    series: list[Series], parents: dict[str, str]
) -> tuple[list[Series], dict[str, str]]:
    """Each country of the Johns Hopkins file as the sum of its rows, as `jhu.load` has it.

    A territory that is listed as a province keeps a series too, under its own code.
    """
    rows: dict[tuple[str, str], list[Series]] = defaultdict(list)
    for one in series:
        rows[parents.get(one.place) or one.place, one.name].append(one)
    done, inside = [], {}
    for (country, _), parts in rows.items():
        total = regions.side_by_side(parts).dropna().sum(axis=1) if len(parts) > 1 else None
        done.append(
            replace(parts[0], place=country)
            if total is None
            else regions.summed(country, parts, total)
        )
        divided = all(part.place != country for part in parts)
        for part in parts:
            territory = places.match(part.place) if country != "USA" else None
            if part.place != country and territory:
                done.append(replace(part, place=territory.code))
            elif divided:
                done.append(part)
                inside[part.place] = country
    return done, inside
