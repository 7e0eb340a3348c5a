"""The pooled forecast made in real time, and scored beside FluSight's and RespiCast's models."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from epibook.data.forecast_hubs import KEYS, Hub
from epibook.stats import scores
from epibook.surveillance.panels import Panel

OURS = "epibook"


def run(hub: Hub, season: str, rounds: Iterable[pd.Timestamp] | None = None) -> pd.DataFrame:
    """By model, the relative WIS on the ``log`` and the ``natural`` scale, and the 95% coverage.

    They are of the forecasts that we, the hub's ensemble and its baseline all made.
    """
    theirs = hub.forecasts[hub.forecasts["season"] == season]
    levels = [column for column in theirs if column.startswith("q0")]
    panel, made = Panel(hub.series[season]), []
    for origin in hub.rounds.index.intersection(rounds or theirs["origin_date"].unique()):
        day = hub.rounds[origin]
        for place, ahead in panel.on(day).ahead(day).items():
            for weeks, quantiles in enumerate(ahead.quantiles, 1):
                made.append(
                    [origin, place, ahead.last_day + pd.Timedelta(weeks=weeks), *quantiles[1:-1]]
                )
    ours = pd.DataFrame(made, columns=["origin_date", "location", "target_end_date", *levels])
    ours = theirs.loc[theirs["model"] == hub.baseline, KEYS].merge(ours).assign(model=OURS)
    rows = pd.concat([ours, theirs[theirs["model"].isin([hub.baseline, hub.ensemble])]])
    weeks = pd.MultiIndex.from_frame(rows[["location", "target_end_date"]])
    rows = rows.assign(observed=hub.truth[season].reindex(weeks).to_numpy()).dropna(
        subset="observed"
    )
    rows = rows[rows.groupby(KEYS)["observed"].transform("size") == 3]
    quantiles, observed = rows[levels].to_numpy(float).clip(0), rows["observed"].to_numpy()
    means = (
        pd.DataFrame(
            {
                "log": scores.weighted_interval_score(np.log1p(quantiles), np.log1p(observed)),
                "natural": scores.weighted_interval_score(quantiles, observed),
                "covered_95": scores.covers(quantiles, observed, 0.95),
            }
        )
        .groupby(rows["model"].to_numpy())
        .mean()
    )
    means[["log", "natural"]] /= means.loc[hub.baseline, ["log", "natural"]]
    return means.assign(forecasts=len(rows) // 3)
