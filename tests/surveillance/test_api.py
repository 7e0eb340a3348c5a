import datetime as dt
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import scoringrules

import epibook as eb
from epibook.series.conversion import as_counts
from epibook.stats.scores import LEVELS

WEEKS = pd.period_range("2024-09-02", periods=30, freq="W")
MEAN = 300 * np.exp(np.sin(np.arange(30) / 5))
FLU = pd.Series(np.random.default_rng(1).poisson(MEAN), WEEKS, name="admissions")
"""Simulated."""
DAYS = pd.date_range("2025-01-01", periods=70)
DAILY = pd.Series(np.random.default_rng(2).poisson(40, 70), DAYS)
DAY = pd.Timestamp("2025-02-03")
DIPPED = FLU.mask(WEEKS.end_time.normalize() == "2025-02-02", FLU // 4)
"""The week before DAY looks incomplete on that day, and no longer does afterwards."""


@pytest.mark.parametrize("counts", [FLU, DIPPED])
@pytest.mark.parametrize("as_of", [None, "2025-02-03"])
def test_a_series_gives_the_file_that_the_command_writes(cli, tmp_path, counts, as_of):
    counts.set_axis(WEEKS.end_time.date).rename_axis("week ending").to_csv(tmp_path / "flu.csv")
    flags = ["--input", tmp_path / "flu.csv", "--target=admissions", "--out=-", "--jobs=1"]
    code, text, said = cli("forecast", *flags, *[f"--as-of={as_of}"] * bool(as_of))
    assert code == 0, said
    found = eb.forecast(counts, as_of, week_end="saturday")
    assert found.quantiles().to_csv(index=False).splitlines() == text.splitlines()
    assert "--week-end sunday" in said
    assert "week_end=sunday" in found.notes[-1]


@pytest.mark.parametrize("counts", [FLU, DIPPED, DAILY])
def test_nothing_on_or_after_the_day_changes_a_forecast(counts):
    late = (counts.index.end_time if counts is not DAILY else DAYS) >= DAY
    usual = eb.forecast(counts, DAY).quantiles()
    for changed in (
        counts[~late],
        counts.mask(late, 0),
        counts.mask(late, -9000),
        counts * 9**late,
    ):
        assert eb.forecast(changed, DAY).quantiles().equals(usual)
    assert not eb.forecast(counts * 2, DAY).quantiles().equals(usual)


def test_an_incomplete_last_week_is_left_out_and_said_to_be():
    found = eb.forecast(DIPPED, DAY)
    assert found.quantiles().equals(eb.forecast(FLU[:"2025-01-26"], DAY).quantiles())
    assert any("after 2025-01-26 are too low" in note for note in found.notes)


def test_a_forecast_sees_the_vintage_of_its_day():
    then = as_counts(FLU[:"2025-01-26"] // 2)
    counts = replace(as_counts(FLU), vintages={pd.Timestamp("2025-01-29"): then})
    assert eb.forecast(counts, DAY).quantiles().equals(eb.forecast(then, DAY).quantiles())


def test_the_same_numbers_give_the_same_forecast_however_pandas_holds_them():
    usual, sundays = eb.forecast(FLU, DAY).to_frame(), WEEKS.end_time.normalize()
    assert list(usual) == ["date", "median", "lo", "hi"]
    assert usual["date"].tolist() == list(pd.date_range("2025-02-09", periods=4, freq="7D"))
    for counts, as_of in [
        (FLU.astype("Int64")[::-1], "2025-02-03"),
        (FLU.astype("uint16").set_axis(sundays), dt.date(2025, 2, 3)),
        (FLU.astype("Float64").set_axis(WEEKS.start_time), np.datetime64("2025-02-03")),
        (FLU.set_axis(sundays.tz_localize("Europe/Kyiv")), DAY.tz_localize("Europe/Kyiv")),
    ]:
        assert eb.forecast(counts, as_of).to_frame().equals(usual)
    gap = FLU.astype("Int64").mask(WEEKS[9] == WEEKS)
    assert eb.forecast(gap).summary() == eb.forecast(gap.dropna()).summary()


def test_zeros_and_five_weeks_get_a_sound_forecast():
    zeros = eb.forecast(FLU * 0).to_frame()
    assert (zeros["median"] == 0).all() and (zeros["hi"] < 10).all()
    short = eb.forecast(pd.Series(100, WEEKS[:5])).summary()
    assert short["week_4_lo"] < short["week_1_lo"] < 100 < short["week_1_hi"] < short["week_4_hi"]


def test_each_column_is_a_place_and_is_scored_against_its_own():
    places = pd.DataFrame({"North": FLU, "Poland": FLU // 10})
    found = eb.forecast(places, DAY)
    assert found["North"].summary()["week_1"] == eb.forecast(FLU, DAY).summary()["week_1"]
    rows = eb.score(found, places.rename(columns={"Poland": "PL"}).iloc[:, ::-1]).rows
    for name in places:
        assert rows.query("location == @name")["observed"].tolist() == list(places[name][22:26])
    assert found.plot().to_dict()["vconcat"][1]["title"] == "Poland"


@pytest.mark.parametrize("counts", [DIPPED, DAILY.rename("icu_beds")])
def test_a_backtest_is_the_forecasts_made_one_by_one(counts):
    origins = ["2025-02-03", "2025-02-12", "2025-02-24"]
    found = eb.backtest(counts, ["2020-01-06", *origins])
    ours = found.rows.query("model == 'ensemble'").reset_index(drop=True)
    singly = eb.score([eb.forecast(counts, day) for day in origins], counts).rows
    pd.testing.assert_frame_equal(
        ours.drop(columns="model"), singly.drop(columns="model"), check_like=True, check_dtype=False
    )
    baseline = found.rows.query("model == 'no-change'")["wis"].mean()
    assert found.summary()["relative"] == pytest.approx(ours["wis"].mean() / baseline)
    assert "1 of the 4 origins" in found.notes[-1]
    assert found.plot().to_dict()["encoding"]["x"]["field"] == "horizon"


@pytest.mark.parametrize("log", [True, False])
def test_a_hubs_file_is_scored_as_scoringrules_scores_it(tmp_path, log):
    hub = eb.forecast(FLU, DAY).quantiles()
    hub.sample(frac=1, random_state=1).to_csv(tmp_path / "hub.csv", index=False)
    rows = eb.score(pd.read_csv(tmp_path / "hub.csv"), FLU.rename(None), log=log).rows
    scale = np.log1p if log else np.float64
    quantiles, seen = scale(hub["value"].to_numpy().reshape(4, 23)), scale(FLU[22:26].to_numpy())
    expected = scoringrules.crps_quantile(seen, quantiles, LEVELS, backend="numpy")
    assert rows["wis"].to_numpy() == pytest.approx(expected)


def hub(**columns):
    return eb.forecast(FLU, DAY).quantiles().assign(**columns)


MONTHLY = pd.Series(100, pd.period_range("2022-01", "2025-06", freq="M"))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: eb.forecast(pd.Series([1, 2, 3])), "counts has no dates"),
        (lambda: eb.forecast(MONTHLY), "by month"),
        (lambda: eb.forecast(FLU[:2]), "needs 3 recent weeks"),
        (lambda: eb.forecast(FLU.rename("ili_rate"), model="trend"), "is a rate"),
        (lambda: eb.forecast(FLU, "2026-01-05"), "more than 28 days before"),
        (lambda: eb.forecast(FLU, "2020-01-06"), "no reports"),
        (lambda: eb.forecast(FLU, "3.2.2025"), "as_of="),
        (lambda: eb.forecast(FLU, week_end=6), "week_end=6"),
        (lambda: eb.forecast(FLU, series="deaths"), "series='deaths'"),
        (lambda: eb.forecast(FLU, model="oracle"), "no model 'oracle'"),
        (lambda: eb.backtest(FLU, []), "origins is empty"),
        (lambda: eb.backtest(FLU, "2025-03-31"), "earlier origins"),
        (lambda: eb.score(hub(), FLU[:20]), "observed has none"),
        (lambda: eb.score(hub(), MONTHLY), "observed is by month"),
        (lambda: eb.score(hub(), FLU.rename("deaths")), "observed has no admissions"),
        (lambda: eb.score(hub(location="PL"), FLU.to_frame("Italy")), "for 'PL'"),
        (lambda: eb.score(pd.concat([hub(), hub(target="cases")]), FLU.rename(None)), "has no"),
        (lambda: eb.score(pd.concat([hub(), hub()]), FLU), "repeats a quantile"),
        (lambda: eb.score(hub()[1:], FLU), "23 levels"),
        (lambda: eb.score(hub().drop(columns="value"), FLU), "no column value"),
    ],
)
def test_a_refusal_names_the_cause_and_no_flag(call, message):
    with pytest.raises(eb.InputError, match=message) as error:
        call()
    assert "--" not in str(error.value)


def test_forecasting_loads_nothing_that_draws_typesets_or_compiles():
    code = """
import sys, epibook as eb, epibook.surveillance
assert "pandas" not in sys.modules
deaths = eb.load("DNK", "all_cause_deaths", source="momo").to_series()[-30:]
repr(eb.score(eb.forecast(deaths, "2008-11-03"), deaths)), repr(eb.backtest(deaths, "2008-11-03"))
print(*{"altair", "sphinx", "papermill", "typst", "IPython", "numba"} & set(sys.modules))
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == ""
