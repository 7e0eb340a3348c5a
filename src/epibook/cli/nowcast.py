"""``epibook nowcast``: the quantiles of the latest periods' final values, as CSV."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from epibook import progress
from epibook.cli.output import Output
from epibook.errors import InputError, UnsupportedError
from epibook.reader.dataset import Dataset
from epibook.series import calendar, places
from epibook.series.counts import UNNAMED
from epibook.surveillance.nowcasts import Nowcast, nowcast


def write(
    inputs: Sequence[str],
    reading: Mapping[str, Any],
    out: Path,
    *,
    country: str | None,
    target: str | None,
    as_of: str | None,
    seed: int,
) -> None:
    """Nowcast one place of the files or, by default, each that has the vintages for it."""
    if not inputs:
        raise InputError("Give the file with the vintages, as in --input triangle.csv.")
    day = None if as_of is None else calendar.parse_day(as_of, "--as-of")
    output, files = Output(out), Dataset.of(inputs, reading)
    kinds = sorted({each.name for each in files.held.series})
    if (target is None and len(kinds) > 1) or (
        target and target not in kinds and kinds != [UNNAMED]
    ):
        raise InputError(f"{files.sources} holds {', '.join(kinds)}. Choose one with --target.")
    names, target = (
        [country] if country else [name or "Total" for name in files.places],
        target or kinds[0],
    )
    frames, notes, refusals = [], list(files.notes), []
    for name in names:
        try:
            if (counts := files.find(name, target, unstated=["kind"])) is None:
                raise UnsupportedError(f"{files.sources} has no {target} for it.")
            made = nowcast(counts, as_of=day, seed=seed)
        except UnsupportedError as error:
            refusals.append(error)
            notes.append(f"Left out {name}. {error}")
            continue
        assert isinstance(made, Nowcast)
        place = files.country(files.locate(name)) if name != "Total" else places.match(name)
        frames.append(_quantiles(made, day, place.alpha2 if place else name))
        notes += [note if len(names) == 1 else f"{name}: {note}" for note in made.notes]
    if not frames:
        raise refusals[0]
    for note in (notes := list(dict.fromkeys(notes))):
        progress.say(f"Note: {note}")
    settings = {"target": target, "as_of": as_of, "reading": dict(reading)}
    output.write(
        pd.concat(frames), inputs, command="nowcast", settings=settings, seed=seed, notes=notes
    )


def _quantiles(made: Nowcast, as_of: pd.Timestamp | None, location: str) -> pd.DataFrame:
    """In the columns of a forecast. The newest period is horizon 0."""
    table, days = made.quantiles, 1 if made.reported.step == "daily" else 7
    ends, values = table.index.repeat(table.shape[1]), table.to_numpy().ravel()
    return pd.DataFrame(
        {
            "origin_date": as_of or made.published,
            "target": made.reported.series,
            "horizon": (ends - table.index[-1]).days // days,
            "target_end_date": ends,
            "location": location,
            "output_type": "quantile",
            "output_type_id": np.tile(table.columns, len(table)),
            "value": values if (values % 1).any() else values.astype(int),
        }
    )
