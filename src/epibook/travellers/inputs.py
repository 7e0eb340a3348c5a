"""The detection model on the paper's places, on variants of them, and on a user's table."""

import difflib
from collections.abc import Mapping, Sequence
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


def paper_posterior(draws: int = 400_000, seed: int = 0) -> Posterior:
    """The paper's posterior, from the eight totals that ship with the book."""
    totals = examples.printed("travellers-totals")
    table = totals.assign(level=totals.index).rename_axis("place")
    return travellers.posterior(table, draws, np.random.default_rng(seed))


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
    return _with_reference(table, reference)


def with_flights_2020(table: pd.DataFrame) -> pd.DataFrame:
    """Those of the places that have modelled volumes for January 2020, with these volumes."""
    return table.assign(passengers=travel.flights_2020()).dropna(subset="passengers")


def load(
    inputs: Sequence[str], reference: str, reading: Mapping[str, Any] | None = None
) -> pd.DataFrame:
    """The user's table if there is one, and otherwise the paper's."""
    if isinstance(inputs, str):  # As `papermill -p inputs FILE` gives it.
        inputs = [inputs]
    if not inputs:
        return wuhan(reference)
    if len(inputs) > 1:
        raise InputError("This chapter takes one --input. Put all the places in one table.")
    path = Path(inputs[0])
    table = travel.read(path, Options.from_mapping(reading, "reading"))
    try:
        table = _with_reference(table, reference)
        travellers.totals(table)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None
    return table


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


def misfit_chance(table: pd.DataFrame, posterior: Posterior, rng: np.random.Generator) -> float:
    """The chance that counts simulated from the model stray from it as far as the real ones do.

    This is a posterior predictive check, on the squared gaps between square roots.
    """
    real, simulated = np.zeros((2, len(posterior.beta)))
    for cases, passengers, level in table[["cases", "passengers", "level"]].to_numpy():
        root = np.sqrt(posterior.beta * passengers * posterior.detection(level))
        real += (np.sqrt(cases) - root) ** 2
        simulated += (np.sqrt(posterior.found(passengers, level, rng)) - root) ** 2
    return float(np.mean(simulated >= real))


def _with_reference(table: pd.DataFrame, reference: str) -> pd.DataFrame:
    name = find(table, reference, "--set reference=NAME")
    others = table.drop(name)
    for place in others.index[others["level"].isin(["", REFERENCE])]:
        raise InputError(
            f"{place} needs a level, such as high, medium or low. "
            f"Only the reference place, {name}, may go without."
        )
    return table.assign(level=table["level"].mask(table.index == name, REFERENCE))
