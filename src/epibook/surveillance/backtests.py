"""Forecasts made again at earlier dates, and scored against what was then reported."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from epibook.errors import UnsupportedError
from epibook.stats import scores
from epibook.surveillance.forecasts import HORIZONS, SATURDAY, Forecaster
from epibook.surveillance.reported import DAY, Surveillance

BASELINE = "no-change"
COLUMNS = (
    "model", "origin_date", "horizon", "target_end_date", "observed", "median", "lo", "hi", "wis",
    "covered_50", "covered_95", "bias",
)  # fmt: skip


def rolling(
    forecaster: Forecaster,
    series: str,
    origins: Iterable[pd.Timestamp],
    models: Sequence[str] = ("ensemble", BASELINE),
    *,
    week_end: int = SATURDAY,
    known_before: pd.Timestamp | None = None,
) -> pd.DataFrame:
    """A row for each model, origin and horizon whose outcome was reported before ``known_before``.

    An origin that a model cannot forecast from is left out.
    """
    parts = []
    for origin in origins:
        for model in models:
            try:
                ends, quantiles = forecaster.forecast(series, origin, model).by_week(week_end)
            except UnsupportedError:
                continue
            observed = outcomes(forecaster.known, series, ends, known_before)
            keys = {"model": model, "origin_date": origin, "horizon": HORIZONS}
            parts.append(
                pd.DataFrame(keys | {"target_end_date": ends} | score(quantiles, observed))
            )
    if not parts:
        return pd.DataFrame(columns=COLUMNS)
    return pd.concat(parts).dropna(subset="observed").reset_index(drop=True)


def outcomes(
    known: Surveillance, series: str, ends: pd.DatetimeIndex, before: pd.Timestamp | None = None
) -> np.ndarray:
    """The weeks that end on these days, as reported. One that is negative or has a gap is NaN."""
    cut = min(ends[-1] + 7 * DAY, before or pd.Timestamp.max)
    reported = known.daily(series, cut, repaired=False)
    found = np.full(len(ends), np.nan)
    for index, back in enumerate((cut - ends).days):
        if reported is not None and 0 < back <= len(reported) - 6:
            week = reported[len(reported) - back - 6 :][:7]
            found[index] = week[-1] if series.endswith("beds") else week.sum()
    return np.where(found >= 0, np.round(found), np.nan)


def score(quantiles: np.ndarray, observed: np.ndarray) -> dict[str, np.ndarray]:
    """Each forecast's scores. The weighted interval score is on log(count + 1)."""
    return {
        "observed": observed,
        "median": quantiles[:, 11],
        "lo": quantiles[:, 1],
        "hi": quantiles[:, 21],
        "wis": scores.weighted_interval_score(np.log1p(quantiles), np.log1p(observed)),
        "covered_50": scores.covers(quantiles, observed, 0.5).astype(int),
        "covered_95": scores.covers(quantiles, observed, 0.95).astype(int),
        "bias": scores.bias(quantiles, observed),
    }


def summarise(rows: pd.DataFrame, by: Sequence[str], baseline: str = BASELINE) -> pd.DataFrame:
    """Mean scores by model and these columns. ``relative`` is over the baseline's, on the same
    forecasts.
    """
    keys = [key for key in ("location", "target", "origin_date", "horizon") if key in rows]
    base = rows.loc[rows["model"] == baseline, [*keys, "wis"]].rename(columns={"wis": "baseline"})
    groups = rows.merge(base, on=keys).groupby(["model", *by], sort=False)
    means = groups[["wis", "baseline", "covered_50", "covered_95", "bias"]].mean()
    relative = (means["wis"] + 1e-9) / (means["baseline"] + 1e-9)
    return means.assign(forecasts=groups.size(), relative=relative).reset_index()


def own_record(
    forecaster: Forecaster, series: str, as_of: pd.Timestamp, weeks: int, week_end: int = SATURDAY
) -> pd.DataFrame:
    """The back-test of the last weeks, as it could have been made on ``as_of``."""
    origins = [as_of - 7 * back * DAY for back in range(weeks, 0, -1)]
    return rolling(forecaster, series, origins, week_end=week_end, known_before=as_of)
