"""Other teams' forecasts from a hub's files, scored on the weeks of one of our back-tests."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from epibook.errors import InputError
from epibook.series import places
from epibook.stats.scores import LEVELS
from epibook.surveillance import backtests
from epibook.surveillance.layouts import LAYOUTS

SAME_ROUND = pd.Timedelta(days=3)
"""A hub's round is set beside our origin if they are no further apart than this."""

_KEYS = ["model", "origin_date", "target", "location", "target_end_date"]


def read(paths: Iterable[str | Path]) -> pd.DataFrame:
    """The quantiles in hubverse CSV files: a row for each forecast, and a column for each level.

    A file with no column ``model_id`` is named for its model, as in 2024-01-06-team-model.csv. One
    that has a column for each level already, such as ``q0.025``, is taken too.
    """
    return pd.concat(map(_read, map(Path, paths)), ignore_index=True)


def _read(path: Path) -> pd.DataFrame:
    try:
        rows = pd.read_csv(path, dtype=str, keep_default_na=False, na_values=[""])
    except (OSError, ValueError) as error:
        raise InputError(f"{path} cannot be read as CSV: {error}. Give a hub's file.") from None
    rows = rows.rename(columns={"model_id": "model", "reference_date": "origin_date"})
    named = re.sub(r"^\d{4}-\d\d-\d\d-|\.csv(\.gz)?$", "", path.name)
    rows = rows.assign(**{k: v for k, v in {"model": named, "target": ""}.items() if k not in rows})
    wide = {name: name[1:] for name in rows if re.fullmatch(r"q0\.\d+", name)}
    needed = _KEYS if wide else [*_KEYS, "output_type", "output_type_id", "value"]
    if lacking := [name for name in needed if name not in rows]:
        raise InputError(f"{path} has no column {lacking[0]}. Give it the hubverse's columns.")
    rows = rows[~rows["target_end_date"].isin(["NA", np.nan])]  # As a season's peak is.
    try:
        if wide:
            table = rows.set_index(_KEYS)[list(wide)].rename(columns=wide)
        else:
            rows = rows[rows["output_type"] == "quantile"]
            table = rows.pivot(index=_KEYS, columns="output_type_id", values="value")
        table = table.set_axis(table.columns.astype(float).to_numpy().round(3), axis=1)
        table = table.replace("NA", np.nan).astype(float).reindex(columns=LEVELS).dropna()
        return table.reset_index().astype(dict.fromkeys(_KEYS[1::3], "datetime64[us]"))
    except ValueError:
        raise InputError(
            f"{path} repeats a quantile, or has text for a number or a date. Give each forecast "
            "one row for each level, with dates as in 2025-01-04."
        ) from None


def beside(ours: pd.DataFrame, theirs: pd.DataFrame) -> pd.DataFrame:
    """The rows of a back-test, and then those of each of their forecasts of the same weeks."""
    weeks = ours.loc[
        ours["model"] == backtests.BASELINE, ["target", "location", *backtests.COLUMNS[1:5]]
    ]
    parts = []
    for name, rows in theirs.groupby("target"):
        target, code = _meaning(str(name), ours["target"].unique().tolist())
        mine, rows = (
            frame.assign(
                code=frame["location"].map({p: code(p) for p in frame["location"].unique()})
            )
            for frame in (weeks[weeks["target"] == target], rows)
        )
        rows = rows.drop(columns=["target", "location"]).rename(columns={"origin_date": "round"})
        both = mine.dropna(subset="code").merge(rows, on=["code", "target_end_date"])
        both = both[(both["round"] - both["origin_date"]).abs() <= SAME_ROUND]
        quantiles = np.sort(both[list(LEVELS)].to_numpy(float).clip(0))
        parts.append(
            both.assign(**backtests.score_quantiles(quantiles, both["observed"].to_numpy()))
        )
    if not any(map(len, parts)):
        raise InputError(
            "None of the hub's forecasts is of the same series, place and week as ours, from a "
            f"round within {SAME_ROUND.days} days of our origin. Check --target, --start and "
            "--week-end."
        )
    return pd.concat([ours, *(each[ours.columns] for each in parts)], ignore_index=True)


def _meaning(target: str, ours: list[str]) -> tuple[str, Callable[[str], str | None]]:
    """Our name for a hub's target, and the function that gives a place the hub's code."""
    for hub in LAYOUTS.values():
        for series, theirs in hub.targets.items():
            if target == theirs or (not target and ours == [series] and hub.hub == "FluSight"):
                return series, hub.location
    only = ours[0] if len(ours) == 1 else ""
    return target or only, lambda name: getattr(places.match(name), "code", name)
