"""`epibook.excess.estimate`, on pandas as people have it."""

import datetime as dt
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import epibook as eb
from epibook.data import examples

RUNS = json.loads((Path(__file__).parents[1] / "release/f31f379/runs.json").read_bytes())
WEEKS = examples.load("momo").to_series()
MONTHS = examples.load("momo").monthly().round()


def excess(deaths, start="2008-01", end="2008-06", **settings):
    return eb.excess.estimate(deaths, start, end, **settings).summary()["excess"]


def test_a_loaded_series_gives_the_commands_whole_summary(mirror):
    found = eb.excess.estimate(eb.load("UKR", "all_cause_deaths"), "2020-03", "2021-12")
    said = {
        k: v for k, v in found.summary().items() if "by_age" not in k and "standardised" not in k
    }
    assert said == pytest.approx(RUNS["excess-monthly"]["summary"])
    assert any("Crimea" in note for note in found.notes)


@pytest.mark.parametrize(
    ("country", "run", "start", "end"),
    [("UKR", "excess-monthly", "2020-03", "2021-12"), ("POL", "excess-latest", "", "latest")],
)
def test_a_monthly_or_weekly_series_gives_the_commands_excess(mirror, country, run, start, end):
    deaths = eb.load(country, "all_cause_deaths").to_series()
    starts, ends = deaths.index.start_time, deaths.index.end_time.normalize()
    for index in (deaths.index, starts, ends):
        found = excess(deaths.set_axis(index), start, end)
        assert found == pytest.approx(RUNS[run]["summary"]["excess"])


@pytest.mark.parametrize("deaths", [WEEKS, MONTHS], ids=["weeks", "months"])
def test_the_form_of_a_series_changes_nothing(deaths):
    dated = deaths.to_timestamp()
    forms = [
        deaths[::-1].rename("deaths"),
        deaths.astype(int).rename(None),
        deaths.astype("Int64").reindex(pd.period_range(deaths.index[0] - 3, deaths.index[-1] + 3)),
        dated.tz_localize("Pacific/Auckland"),
        dated.set_axis(dated.index.date),
    ]
    assert [excess(form) for form in forms] == [excess(deaths)] * len(forms)


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ("2008-01-01", "2008-06-30"),
        (pd.Period("2008-01"), pd.Period("2008-06")),
        (pd.Period("2008Q1"), pd.Period("2008Q2")),
        (pd.Timestamp("2008-01-01", tz="Asia/Tokyo"), pd.Timestamp("2008-06-01 12:00")),
        (dt.date(2008, 1, 1), dt.date(2008, 6, 30)),
        (2008, np.datetime64("2008-06")),
    ],
)
def test_the_form_of_a_date_changes_nothing(start, end):
    assert excess(MONTHS, start, end) == excess(MONTHS)


def test_a_frame_is_many_places_and_a_known_excess_is_recovered():
    struck = MONTHS.copy()
    struck["2008-03"] += 3000
    found = eb.excess.estimate(
        pd.DataFrame({"GEO": MONTHS, "Struck": struck}), "2008-01", "2008-06"
    )
    summary = found.summary()
    assert summary["Struck.excess"] - summary["GEO.excess"] == pytest.approx(3000)
    assert found["GEO"].country is None
    rows = found["Struck"].to_frame()
    assert list(rows) == ["date", "median", "lo", "hi"]
    assert rows["median"].sum() == pytest.approx(summary["Struck.excess"])
    assert list(rows.loc[rows["lo"] > 1000, "date"]) == [pd.Timestamp("2008-03-01")]
    assert len(found.plot().to_dict()["vconcat"]) == 2


def test_a_file_gives_what_its_series_gives(tmp_path):
    MONTHS.rename("deaths").to_csv(tmp_path / "deaths.csv")
    assert excess(eb.read(tmp_path / "deaths.csv")) == excess(MONTHS)


def test_an_end_after_the_data_counts_what_there_is_and_says_so():
    found = eb.excess.estimate(MONTHS, "2008-01", "2009-03")
    assert found.summary()["excess"] == excess(MONTHS, end="2008-12")
    assert found.summary()["months_missing"] == 3
    assert any("2009-01 to 2009-03" in note for note in found.notes)


def test_large_fractions_are_taken_as_counts_with_a_note():
    assert "not as rates" in eb.excess.estimate(MONTHS + 0.5, 2008, 2008).notes[0]


@pytest.mark.parametrize(
    ("deaths", "settings", "message"),
    [
        (MONTHS.reset_index(drop=True), {}, "deaths has no dates"),
        (MONTHS["2007":], {}, "Too few reference years"),
        (MONTHS / 54.3, {}, "deaths has small fractions"),
        (100 * (MONTHS / MONTHS.mean() - 1), {}, "deaths has small fractions"),
        (MONTHS.rename("death_rate"), {}, "deaths is a series of death_rate"),
        (examples.load("brandenburg"), {}, "deaths is a series of .*cases"),
        (MONTHS, {"start": "spring"}, "start: 'spring' is not a month"),
        (MONTHS, {"start": pd.NaT}, "start: 'NaT' is not a month"),
        (MONTHS, {"start": "2008-09"}, "end=2008-06 is before start=2008-09"),
        (MONTHS, {"start": 2030, "end": 2030}, "another start and end"),
        (MONTHS, {"reference_start": "2003"}, "reference_start='2003' is not a year"),
        (MONTHS, {"population": 0}, "population=0"),
    ],
)
def test_bad_input_names_the_argument_and_no_flag(deaths, settings, message):
    with pytest.raises(eb.InputError, match=message) as caught:
        excess(deaths, **settings)
    assert "--" not in str(caught.value)


def test_estimating_loads_nothing_that_draws_or_publishes():
    program = """
import sys, epibook as eb
deaths = eb.load("DNK", "all_cause_deaths", "momo").to_series()
repr(eb.excess.estimate(deaths, 2008, 2008))
eb.rotavirus.impact("Utopia", births=1000, dose1=0.9, dose2=0.8, draws=20).to_frame()
print({"altair", "sphinx", "papermill", "typst", "IPython"} & set(sys.modules))
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "set()"
