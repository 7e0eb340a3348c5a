"""Nowcasts made in real time, scored beside those of Germany's two nowcast hubs.

Scores are on the natural scale and on the hubs' seven quantiles. ``relative`` is the weighted
interval score over the absolute error of the count as it then stood.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from epibook import resources
from epibook.data import nowcast_hubs as hubs
from epibook.stats.scores import weighted_interval_score
from epibook.surveillance.nowcasts import Nowcast, nowcast

OURS = "epibook"
LEVELS = np.array([0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975])

_QUANTILES = [f"q{level}" for level in LEVELS]
_KEYS = ["location", "age_group", "forecast_date", "target_end_date"]
_SUMS = ["nowcasts", "wis", "uncorrected", "covered_50", "covered_95"]


@dataclass(frozen=True)
class Trial:
    """A hub's task. Its target is the sum of ``window`` periods, at each of ``horizons``.

    That is final after ``max_delay`` periods if one is given. The hub's ``ensemble`` ran on the
    ``days``, and a day's nowcast saw that day's release.
    """

    disease: hubs.Disease
    days: pd.DatetimeIndex
    horizons: int
    window: int = 1
    max_delay: int | None = None
    ensemble: str = ""


_THURSDAYS = pd.date_range("2024-10-17", "2025-03-27", freq="7D").drop(["2024-12-26", "2025-01-02"])
TRIALS = {
    "sari": Trial("sari", _THURSDAYS, 4, max_delay=4, ensemble="KIT-EnsembleNowcast"),
    "covid-19": Trial(
        "covid-19",
        pd.date_range("2021-11-22", "2022-04-29"),
        29,
        window=7,
        ensemble="NowcastHub-MeanEnsemble",
    ),
    "influenza": Trial("influenza", _THURSDAYS, 4),
}


def run(trial: Trial, series: Iterable[tuple[str, str]] | None = None) -> pd.DataFrame:
    """A scored row for each model, series, day and horizon. A series is a location and an age
    group, and by default they are all that the hub has.
    """
    triangles, parts = hubs.triangles(trial.disease), []
    final = hubs.final_admissions() if trial.disease == "covid-19" else None
    for key in series or triangles:
        triangle = triangles[key]
        truth = triangle.iloc[:, : trial.max_delay and trial.max_delay + 1].sum(axis=1)
        for day in trial.days:
            made = nowcast(triangle, as_of=day + pd.Timedelta(days=1), max_delay=trial.max_delay)
            assert isinstance(made, Nowcast)
            rows = _targets(made, trial)
            rows["observed"] = rows["target_end_date"].map(truth if final is None else final[key])
            parts.append(rows.assign(location=key[0], age_group=key[1], forecast_date=day))
    rows = pd.concat(parts, ignore_index=True).assign(model=OURS)
    if trial.disease != "influenza":
        theirs = hubs.submitted(trial.disease)[["model", *_KEYS, *_QUANTILES]]
        rows = pd.concat([rows, theirs.merge(rows.drop(columns=["model", *_QUANTILES]), on=_KEYS)])
    quantiles, observed = rows[_QUANTILES].to_numpy(float), rows["observed"].to_numpy(float)
    return rows.assign(
        group=np.select(
            [rows["location"] != hubs.NATION[0], rows["age_group"] != hubs.NATION[1]],
            ["states", "ages"],
            "nation",
        ),
        nowcasts=1,
        wis=weighted_interval_score(quantiles, observed, LEVELS),
        uncorrected=np.abs(observed - rows["reported"]),
        covered_50=(quantiles[:, 2] <= observed) & (observed <= quantiles[:, 4]),
        covered_95=(quantiles[:, 0] <= observed) & (observed <= quantiles[:, 6]),
    )


def _targets(made: Nowcast, trial: Trial) -> pd.DataFrame:
    """The quantiles of the last sums of ``window`` periods, each added up within its draw."""

    def sums(values: np.ndarray) -> np.ndarray:
        windows = np.lib.stride_tricks.sliding_window_view(values, trial.window, axis=-1)
        return np.asarray(windows[..., -trial.horizons :, :].sum(axis=-1))

    quantiles = np.quantile(sums(made.paths.to_numpy()), LEVELS, axis=0, method="inverted_cdf")
    return pd.DataFrame(quantiles.T, columns=_QUANTILES).assign(
        target_end_date=made.paths.columns[-trial.horizons :],
        horizon=np.arange(1 - trial.horizons, 1),
        reported=sums(made.reported.periods["value"].to_numpy()),
    )


def scores(rows: pd.DataFrame) -> pd.DataFrame:
    """The ``relative`` score and the coverage, by group and model."""
    sums = rows.groupby(["group", "model"])[_SUMS].sum()
    shares = sums[["covered_50", "covered_95"]].div(sums["nowcasts"], axis=0)
    return shares.assign(nowcasts=sums["nowcasts"], relative=sums["wis"] / sums["uncorrected"])


def stored() -> pd.DataFrame:
    """The national `scores` of each trial that has a hub, as they ship."""
    return pd.read_csv(resources.DATA / "surveillance/backtest-nowcasts.csv")
