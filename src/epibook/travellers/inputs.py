"""Tables of places for the detection model: the paper's, variants of it, and a user's."""

import difflib
from collections.abc import Mapping, Sequence
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from epibook.data import examples, travel
from epibook.errors import InputError, UnsupportedError
from epibook.models import travellers
from epibook.models.travellers import REFERENCE, Posterior
from epibook.reader import Options
from epibook.series import places

LEVELS = ["high", "medium", "low"]


def paper_totals() -> pd.DataFrame:
    """The paper's cases and passengers summed by level, as a table of four places."""
    totals = examples.printed("travellers-totals")
    return totals.assign(level=totals.index).rename_axis("place")


def paper_posterior(draws: int = 400_000, seed: int = 0) -> Posterior:
    """The paper's posterior, from the eight totals that ship with the book."""
    return travellers.posterior(paper_totals(), draws, np.random.default_rng(seed))


def wuhan(reference: str = "Singapore", *, thirds: bool = False) -> pd.DataFrame:
    """The paper's places with their levels: by the 20th and 80th percentiles, or by thirds."""
    table = travel.wuhan()
    if thirds:
        rank = np.arange(len(table))
        high, low = rank < 65, rank >= 129
    else:
        bottom, top = table["score"].quantile([0.2, 0.8])
        high, low = table["score"] > top, table["score"] <= bottom
    table["level"] = np.select([high, low], ["high", "low"], "medium")
    return with_reference(table, reference)


def with_flights_2020(table: pd.DataFrame) -> pd.DataFrame:
    """Those of the places that have modelled volumes for January 2020, with these volumes."""
    return table.assign(passengers=travel.flights_2020()).dropna(subset="passengers")


def load(
    inputs: Sequence[str], reference: str, reading: Mapping[str, Any] | None = None
) -> pd.DataFrame:
    """The table that a page's settings name. Its messages name the command's flags."""
    paths = [Path(name) for name in ([inputs] if isinstance(inputs, str) else inputs)]
    if len(paths) > 1:
        raise InputError("This chapter takes one --input. Put all the places in one table.")
    table = travel.read(paths[0], Options.from_mapping(reading, "reading")) if paths else None
    try:
        table = wuhan(reference) if table is None else with_reference(table, reference)
        travellers.totals(table)
    except InputError as error:
        message = str(error).replace("reference=NAME", "--set reference=NAME")
        raise InputError(f"{paths[0].name}: {message}") if paths else type(error)(message) from None
    return table


def from_frame(frame: pd.DataFrame) -> pd.DataFrame:
    """A user's DataFrame, checked. Its columns may have any heading that a file's may."""
    table = frame.rename(columns=lambda name: str(name).replace("_", " ").strip().casefold())
    if "place" not in table and frame.index.inferred_type in {"string", "categorical"}:
        table = table.assign(place=frame.index)
    for role, headings in travel.COLUMNS.items():
        found = [name for name in table if name in ([role] if role in table else headings)]
        if len(found) != 1:
            raise InputError(f"places needs one column named {role}. It has {list(frame)}.")
        table = table.rename(columns={found[0]: role})
    for role in ("place", "level"):
        table[role] = table[role].astype("string").fillna("").str.strip().astype(str)
    table = table.assign(level=table["level"].str.casefold()).set_index("place")
    for name in table.index[table.index.map(travel.identity).duplicated() | (table.index == "")]:
        raise InputError(f"places needs one row for each place, with its name. See {name!r}.")
    for role, kind in (("cases", "a whole number"), ("passengers", "a number")):
        for name, value in table[role].items():
            number = isinstance(value, Real) and np.isfinite(float(value))
            if not number or (role == "cases" and value % 1):
                raise InputError(f"places: {role} of {name} is {value!r}. Give {kind}.")
    return table.astype({"cases": float, "passengers": float})


def find(table: pd.DataFrame, name: str, setting: str = "--country") -> str:
    """The table's own name for a place, which may be given by any name or code."""
    by_identity = {travel.identity(own): str(own) for own in table.index}
    if (own := by_identity.get(travel.identity(name))) is not None:
        return own
    place = places.match(name)
    near = [] if place else difflib.get_close_matches(name, list(table.index), 3, 0.7)
    hint = "Did you mean" if near else "The table's places include"
    raise UnsupportedError(
        f"{place.name if place else name} is not among the table's {len(table)} places. {hint}: "
        f"{', '.join(near or table.index[:5])}{'?' if near else '.'} Name one with {setting}."
    )


def default_reference(table: pd.DataFrame) -> str:
    """The place whose level is "reference", or else Singapore, or else the one with no level."""
    singapore = table.index.map(travel.identity) == "SGP"
    choices = table["level"] == REFERENCE, singapore, table["level"] == ""
    return next((str(table.index[rows][0]) for rows in choices if rows.any()), "Singapore")


def with_reference(table: pd.DataFrame, reference: str) -> pd.DataFrame:
    """The table with the level "reference" at that place. Every other place must have a level."""
    name = find(table, reference, "reference=NAME")
    others = table.drop(name)
    for place in others.index[others["level"].isin(["", REFERENCE])]:
        raise InputError(
            f"{place} needs a level, such as high, medium or low. "
            f"Only the reference place, {name}, may go without."
        )
    return table.assign(level=table["level"].mask(table.index == name, REFERENCE))
