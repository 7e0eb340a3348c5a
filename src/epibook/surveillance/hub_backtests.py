"""The pooled forecast made in real time, and scored beside FluSight's and RespiCast's models."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from epibook import resources
from epibook.data.forecast_hubs import KEYS, Hub
from epibook.stats import scores
from epibook.surveillance.panels import Panel

OURS = "epibook"
LEAST_SHARE = 0.75
SEASONS = ("2023/24", "2024/25")


def run(hub: Hub, season: str, rounds: Iterable[pd.Timestamp] | None = None) -> pd.DataFrame:
    """By model, the relative WIS on the ``log`` and the ``natural`` scale, and the 95% coverage.

    They are of the forecasts that we, the hub's ensemble and its baseline all made. Another model
    is scored on those of them that it made, if that is `LEAST_SHARE` of them.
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
    rows = pd.concat([ours, theirs.dropna(subset=levels)])
    weeks = pd.MultiIndex.from_frame(rows[["location", "target_end_date"]])
    rows = rows.assign(observed=hub.truth[season].reindex(weeks).to_numpy())
    shared = ours[KEYS].merge(theirs.loc[theirs["model"] == hub.ensemble, KEYS])
    rows = rows.dropna(subset="observed").merge(shared)
    quantiles, observed = rows[levels].to_numpy(float).clip(0), rows["observed"].to_numpy()
    rows = rows[["model", *KEYS]].assign(
        log=scores.weighted_interval_score(np.log1p(quantiles), np.log1p(observed)),
        natural=scores.weighted_interval_score(quantiles, observed),
        covered_95=scores.covers(quantiles, observed, 0.95),
    )
    base = rows[rows["model"] == hub.baseline]
    groups = rows.merge(base.drop(columns="model"), on=KEYS, suffixes=("", "_base")).groupby(
        "model"
    )
    means = groups.mean(numeric_only=True).assign(forecasts=groups.size())
    for scale in ("log", "natural"):
        means[scale] /= means[f"{scale}_base"]
    roles = {OURS: "ours", hub.ensemble: "ensemble", hub.baseline: "baseline"}
    means["role"] = [roles.get(model, "other") for model in means.index]
    enough = means["forecasts"] >= LEAST_SHARE * len(base)
    return means.loc[enough, ["role", "forecasts", "log", "natural", "covered_95"]]


def stored() -> pd.DataFrame:
    """The scores of `run` for each hub and season, as they ship."""
    return pd.read_csv(resources.DATA / "surveillance/backtest-forecasts.csv")
