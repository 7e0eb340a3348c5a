"""FluSight and RespiCast: their series as they stood in each round, and their models' forecasts."""

from dataclasses import dataclass

import pandas as pd

from epibook.data import gathered
from epibook.series.counts import Counts, periods

KEYS = ["season", "origin_date", "location", "horizon", "target_end_date"]
FALSE_RATE = 100_000
"""Latvia's rate for five weeks of 2023/24, which is no outcome."""


@dataclass(frozen=True, eq=False)
class Hub:
    """``series`` has each season's places with their vintages, and ``truth`` its final values by
    location and week. ``rounds`` gives each round the day before which its data were published.
    ``forecasts`` has the `KEYS`, a ``model``, and a column for each quantile.
    """

    series: dict[str, dict[str, Counts]]
    truth: dict[str, pd.Series]
    rounds: pd.Series
    forecasts: pd.DataFrame
    baseline: str
    ensemble: str


def flusight() -> Hub:
    """Weekly influenza admissions in 52 places. Horizons count from 1, the first unknown week."""
    rows = pd.read_csv(gathered.locate("flusight/vintages.csv.gz"), dtype={"location": str})
    which = pd.read_csv(
        gathered.locate("flusight/which_vintage.csv"), parse_dates=["reference_date"]
    )
    # Of a day's commits, a round may have had only the first.
    day = rows["as_of"].str[:10]
    rows = rows[rows["as_of"].isin(which["as_of"]) | ~day.isin(which["as_of"].str[:10])]
    series, truth = _with_vintages(rows[rows["location"] != "US"], "admissions", "influenza")
    made = pd.read_csv(gathered.locate("flusight/forecasts.csv.gz"), dtype={"location": str})
    made = _dated(
        made.rename(columns={"reference_date": "origin_date"}).query(
            "horizon >= 0 and location != 'US'"
        )
    )
    rounds = _days(which["as_of"]).set_axis(which["reference_date"]) + pd.Timedelta(days=1)
    seasons = made["season"].unique()
    made = made.assign(horizon=made["horizon"] + 1)
    return Hub(
        dict.fromkeys(seasons, series),
        dict.fromkeys(seasons, truth),
        rounds,
        made,
        "FluSight-baseline",
        "FluSight-ensemble",
    )


def respicast() -> Hub:
    """Weekly rates of influenza-like illness in Europe. A round has what was out before its day."""
    rows = pd.read_csv(gathered.locate("respicast/vintages.csv.gz")).query(
        "target == 'ILI incidence'"
    )
    made = pd.read_csv(gathered.locate("respicast/forecasts.csv.gz")).query(
        "target == 'ILI incidence' and horizon >= 1"
    )
    made = _dated(
        made.replace(
            {
                "model": {
                    "respicast-quantileBaseline": "baseline",
                    "respicast-hubEnsemble": "ensemble",
                }
            }
        )
    )
    series, truth = {}, {}
    for season, hub in made.groupby("season")["hub"].first().items():
        series[season], final = _with_vintages(
            rows[rows["hub"] == hub], "ili_rate", "influenza-like illness"
        )
        truth[season] = final[final < FALSE_RATE]
    days = made["origin_date"].drop_duplicates()
    return Hub(series, truth, days.set_axis(days), made, "baseline", "ensemble")


def _days(times: pd.Series) -> pd.Series:
    return pd.to_datetime(times.str[:10])


def _dated(made: pd.DataFrame) -> pd.DataFrame:
    made = made.astype(dict.fromkeys(["origin_date", "target_end_date"], "datetime64[us]"))
    year = (made["origin_date"] - pd.DateOffset(months=7)).dt.year
    return made.assign(season=year.astype(str) + "/" + (year - 1999).astype(str))


def _with_vintages(
    rows: pd.DataFrame, kind: str, pathogen: str
) -> tuple[dict[str, Counts], pd.Series]:
    """Each place's series, and the last word on each week. A week stands until it is revised."""
    rows = rows.dropna(subset="value").sort_values("as_of", kind="stable")
    rows = rows.assign(day=_days(rows["as_of"]), end=pd.to_datetime(rows["week_end"]))
    found = {}
    for place, own in rows.groupby("location"):
        table = own.pivot_table("value", "day", "end", aggfunc="last").ffill()
        start = table.columns - pd.Timedelta(days=6)
        vintages = {
            day: Counts(place, kind, periods(start, table.columns, values), pathogen=pathogen)
            for day, values in zip(table.index, table.to_numpy(), strict=True)
        }
        found[place] = Counts(
            place, kind, vintages[table.index[-1]].periods, pathogen=pathogen, vintages=vintages
        )
    return found, rows.groupby(["location", "end"])["value"].last()
