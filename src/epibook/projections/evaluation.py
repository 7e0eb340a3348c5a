"""The long back-tests of the forecasts, and their scores as they ship with the book.

They are too long for a build. ``scripts/regenerate.py`` runs them, a country at a time.
"""

import contextlib
from dataclasses import replace
from typing import Literal

import numpy as np
import pandas as pd

from epibook import resources
from epibook.data import ecdc, hub, mortality
from epibook.errors import UnsupportedError
from epibook.projections import replication, situation
from epibook.projections.situation import HORIZON, REPORT_DAY
from epibook.series import places
from epibook.surveillance import backtests, reported
from epibook.surveillance.forecasts import MEMBERS, MODELS, Forecaster
from epibook.surveillance.prediction import HORIZONS

FOLDER = resources.DATA / "projections"
TARGETS = ("deaths", "cases", "admissions", "hospital_beds", "icu_beds")
OTHER_MONDAYS = pd.date_range("2021-03-22", "2022-01-24", freq="2W-MON").difference(hub.MONDAYS)
"""Every second Monday of the hub's year, apart from its seven."""
ABLATED = ("deaths", "cases", "icu_beds")
"""The targets for which each member is also left out in turn."""
SEASON_COUNTRIES = ("AUT", "BEL", "FRA", "NLD", "POL", "PRT", "ESP", "SWE")
SEASON_MONDAYS = pd.date_range("2018-01-01", "2019-12-31", freq="4W-MON")


def countries() -> list[str]:
    """The hub's 32: those of ECDC's report, and Switzerland."""
    return sorted([*situation.report_countries().index, "CHE"])


def stored(name: Literal["may", "hub", "rolling", "seasons"]) -> pd.DataFrame:
    """The scores of one test."""
    return pd.read_csv(FOLDER / f"backtest-{name}.csv")


def against_hub(code: str, mondays: pd.DatetimeIndex = hub.MONDAYS) -> pd.DataFrame:
    """Our models' and the hub's scores for weekly deaths, as means by model and Monday.

    Ours have only that Monday's cases and deaths. "revised" is our ensemble on today's data, with
    the hospital series.
    """
    forecaster, alpha2 = Forecaster(reported.public(code)), places.find(code).alpha2
    parts = [backtests.rolling(forecaster, "deaths", mondays, ["ensemble"]).assign(model="revised")]
    parts[0] = parts[0].drop(columns="target_end_date")
    for monday in mondays:
        ends = pd.date_range(monday, periods=len(HORIZONS), freq="W-SAT")
        observed = backtests.outcomes(forecaster.known, "deaths", ends)
        sources = {name: (hub.as_it_stood(name, monday, code),) for name in ("cases", "deaths")}
        then = Forecaster(replace(forecaster.known, sources=sources))
        quantiles = {f"hub-{k}": hub.deaths(k, monday, alpha2) for k in ("ensemble", "baseline")}
        for model in MODELS:
            with contextlib.suppress(UnsupportedError):
                quantiles[model] = then.forecast("deaths", monday, model).by_week()[1]
        for model, each in quantiles.items():
            scores = backtests.score_quantiles(each, observed)
            keys = {"model": model, "origin_date": monday, "horizon": HORIZONS}
            parts.append(pd.DataFrame(keys | scores).dropna(subset="observed"))
    return _means(pd.concat(parts), ["origin_date"], "hub-baseline").assign(country=code)


def rolling(
    code: str, mondays: pd.DatetimeIndex = OTHER_MONDAYS, targets: tuple[str, ...] = TARGETS
) -> pd.DataFrame:
    """Mean scores by target and model. The ensemble's are also by horizon, where 0 is all."""
    forecaster, parts = Forecaster(reported.public(code)), []
    for target in targets:
        rows = backtests.rolling(forecaster, target, mondays, _models(target))
        if len(rows):
            by_horizon = _means(rows, ["horizon"], backtests.BASELINE).query("model == 'ensemble'")
            overall = _means(rows, [], backtests.BASELINE).assign(horizon=0)
            parts.append(pd.concat([overall, by_horizon]).assign(target=target, country=code))
    return pd.concat(parts, ignore_index=True)


def seasons(code: str, mondays: pd.DatetimeIndex = SEASON_MONDAYS) -> pd.DataFrame:
    """Mean scores by model for a series with seasons: weekly deaths of all causes."""
    counts = mortality.load(code)
    forecaster = Forecaster(reported.Surveillance(code, {counts.series: (counts,)}))
    rows = backtests.rolling(forecaster, counts.series, mondays, _models("deaths"), week_end=6)
    return _means(rows, [], backtests.BASELINE).assign(target=counts.series, country=code)


def from_may(code: str) -> pd.DataFrame:
    """Forecasts of 13 May to 12 June 2020 from ECDC's file of 12 May, with all hospital series and
    with the report's. Each has its error in log(x + 10), and that of carrying the past forward.
    """
    window = pd.date_range(REPORT_DAY, REPORT_DAY + HORIZON)
    beds = replication.observed_icu(code)
    deaths = replication.observed_deaths(code)
    last_week = ecdc.every_day(code, "deaths", "ecdc_may").daily().iloc[-7:].mean()
    rows = []
    for data in ("all", "report"):
        hospital = situation.hospital_series(places.find(code), data)
        forecaster = Forecaster(reported.public(code, "ecdc_may", hospital))
        found = forecaster.every(REPORT_DAY)
        total = found["deaths"].headline()
        rows.append(
            {"data": data, "quantity": "deaths", **vars(total), "held": total.holds(deaths)}
            | {"error": _error(total.value, deaths), "no_change": _error(31 * last_week, deaths)}
        )
        if beds is None:
            continue
        icu, seen, before = found["icu_beds"], beds.reindex(window), beds.asof("2020-05-10")
        most, known = icu.headline(), {"data": data, "reported": not icu.inferred}
        lo, median, hi = np.quantile(icu.draws[:, :31], [0.025, 0.5, 0.975], axis=0)
        rows.append(
            {**known, "quantity": "icu_max", **vars(most), "held": most.holds(seen.max())}
            | {"error": _error(most.value, seen.max()), "no_change": _error(before, seen.max())}
        )
        rows.append(
            {**known, "quantity": "icu_path", "held": seen.between(lo, hi).sum() / seen.count()}
            | {"error": _error(median, seen), "no_change": _error(before, seen)}
        )
    return pd.DataFrame(rows).astype({"held": float}).assign(country=code)


def pooled(rows: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """Stored means, joined over all but these columns. ``relative`` is over the baseline."""
    columns = ["wis", "baseline", *backtests.SCORES[1:]]
    sums = rows[columns].mul(rows["forecasts"], axis=0).assign(forecasts=rows["forecasts"])
    sums = sums.groupby([rows[key] for key in by], sort=False).sum()
    means = sums[columns].div(sums["forecasts"], axis=0)
    return means.assign(forecasts=sums["forecasts"], relative=means["wis"] / means["baseline"])


def _models(target: str) -> list[str]:
    return [*MODELS, *(f"without-{name}" for name in MEMBERS if target in ABLATED)]


def _means(rows: pd.DataFrame, by: list[str], baseline: str) -> pd.DataFrame:
    return backtests.summarise(rows, by, baseline).drop(columns="relative")


def _error(forecast: float | np.ndarray, outcome: float | pd.Series) -> float:
    return float(pd.Series(np.log((forecast + 10) / (outcome + 10))).abs().mean())
