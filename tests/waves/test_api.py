import datetime as dt
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from release import offered

import epibook as eb
from epibook.models.waves import Wave
from epibook.waves import training

RUNS = json.loads((Path(offered.__file__).with_name("f31f379") / "runs.json").read_bytes())
DAYS = pd.date_range("2024-01-01", periods=196)
TRUTH = Wave(8000, 0.1, 60)
PEAK = DAYS[59]
DAILY = pd.Series(np.random.default_rng(0).poisson(TRUTH.daily(np.arange(1, 197))), DAYS)
WEEKLY = DAILY.resample("W").sum()


def peak(result):
    return pd.Timestamp(result.summary()["peak_date"])


@pytest.mark.parametrize(
    "counts",
    [
        DAILY,
        DAILY.drop(DAYS[30:35]),
        DAILY.astype("Int64").mask(DAYS.isin(DAYS[90:97])),
        WEEKLY,
        WEEKLY[::-1],
        WEEKLY.drop(WEEKLY.index[13]),
        WEEKLY.to_period("W"),
        DAILY.resample("W-MON", label="left", closed="left").sum(),
    ],
)
def test_days_and_weeks_with_gaps_recover_a_simulated_wave(counts):
    wave = eb.waves.fit(counts)
    assert abs(peak(wave) - PEAK).days <= 3
    assert abs(peak(wave) - peak(eb.waves.fit(DAILY))).days <= 2
    assert wave.total.value == pytest.approx(8000, rel=0.03)
    (fitted,) = wave.curves["Lognormal"].waves
    assert fitted["final size"] == pytest.approx(8000, rel=0.03)
    assert wave.summary()["peak_day"] + (wave.start - DAYS[0]).days == pytest.approx(60, abs=1.5)


@pytest.mark.parametrize(
    "counts",
    [
        DAILY[::-1],
        DAILY.sample(frac=1, random_state=0),
        DAILY.astype("UInt16"),
        DAILY.astype("Float32"),
        DAILY.tz_localize("Europe/Kyiv"),
        DAILY.to_period("D"),
        DAILY.set_axis(DAYS.date),
    ],
)
def test_order_dtype_and_time_zone_change_nothing(counts):
    assert eb.waves.fit(counts).summary() == eb.waves.fit(DAILY).summary()


def test_months_give_a_peak_within_the_true_one():
    wave = eb.waves.fit(DAILY[:"2024-06"].resample("MS").sum())
    assert wave.peak.earliest <= PEAK <= wave.peak.latest
    assert wave.total.value == DAILY[:"2024-06"].sum()


def test_fit_takes_the_largest_wave_and_forecast_the_latest():
    later = (DAILY[:50] // 2).set_axis(DAYS[:50] + pd.Timedelta(days=196))
    counts = pd.concat([DAILY, later])
    largest, latest = eb.waves.fit(counts), eb.waves.forecast(counts)
    assert (largest.summary()["waves"], largest.projected) == (2, False)
    assert abs(peak(largest) - PEAK).days <= 3
    assert latest.start > DAYS[150]
    assert latest.until == later.index[-1] + pd.Timedelta(days=28)
    assert eb.waves.fit(counts, splits=[]).summary()["waves"] == 1
    assert eb.waves.fit(counts, splits=[dt.date(2024, 7, 20)]).summary()["waves"] == 2


def test_a_wave_that_is_still_rising_is_not_said_to_have_peaked():
    wave = eb.waves.fit(DAILY[:40])
    assert wave.summary() == eb.waves.forecast(DAILY, as_of=DAYS[40]).summary()
    assert peak(wave) > DAYS[39]
    assert wave.summary()["chance_peak_ahead"] > 0.8
    assert wave.final_size.holds(8000)


def test_a_cleaned_series_is_cut_before_it_is_cleaned():
    revised = DAILY.mask(DAYS[120] == DAYS, -2000)
    found = eb.waves.forecast(eb.clean(revised), as_of=DAYS[80])
    assert found.summary() == eb.waves.forecast(DAILY[:80]).summary()


def test_the_frame_runs_from_the_counts_to_the_forecast():
    counts = DAILY.drop(DAYS[30:35])
    wave = eb.waves.forecast(counts, as_of=DAYS[80], until=dt.date(2024, 5, 1))
    frame, summary = wave.to_frame().set_index("date"), wave.summary()
    assert frame.index.equals(pd.date_range(wave.start, "2024-05-01"))
    totals = frame[["median", "lo", "hi"]]
    assert totals.loc[DAYS[29]].tolist() == [DAILY[:30].sum()] * 3
    assert totals.iloc[-1].tolist() == pytest.approx(
        [summary[f"toll{s}"] for s in ("", "_lo", "_hi")]
    )
    assert (totals.diff().dropna() >= 0).all().all()
    assert frame["median"].between(frame["lo"], frame["hi"]).all()
    assert frame["reported"].sum() == summary["reported"]
    assert any("5 days are missing" in note for note in wave.notes)


def test_a_dataframe_is_many_places_each_forecast_by_networks_that_never_saw_it():
    found = eb.waves.fit(pd.DataFrame({"Italy": DAILY, "North": DAILY.shift(14, fill_value=0)}))
    assert (peak(found["North"]) - peak(found["Italy"])).days == 14
    assert found["Italy"].fold is training.for_place("ITA") is not found["North"].fold
    assert eb.waves.fit(DAILY, country="Italy").fold is found["Italy"].fold
    assert set(found.to_frame()["place"]) == {"Italy", "North"}
    assert len(found.plot().to_dict()["vconcat"]) == 2


def test_what_is_read_from_a_file_gives_the_same(tmp_path):
    DAILY.rename("deaths").rename_axis("date").to_csv(tmp_path / "own.csv")
    found = eb.waves.fit(eb.read(tmp_path / "own.csv"))
    assert found.summary() == eb.waves.fit(DAILY.rename("deaths")).summary()


def test_fractions_are_noted_since_they_may_be_rates():
    assert not eb.waves.fit(DAILY).notes
    assert "rates" in eb.waves.fit(DAILY / 7.3).notes[0]


@pytest.mark.parametrize(
    ("counts", "arguments", "message"),
    [
        (DAILY.reset_index(drop=True), {}, "counts has no dates"),
        (DAILY.to_numpy(), {}, "counts is of type ndarray"),
        (DAILY.rename("ili_rate"), {}, "counts is a series of ili_rate"),
        (DAILY.rename("icu_beds"), {}, "counts is a series of icu_beds"),
        (0 * DAILY, {}, "No events"),
        (pd.DataFrame({"North": DAILY, "South": 0}), {}, r"counts\['South'\]: No events"),
        (DAILY.to_frame("North"), {"lead": DAILY}, "lead and country are for one place"),
        (DAILY, {"lead": [1, 2]}, "lead is of type list"),
        (DAILY, {"until": "soon"}, "until=soon is not a date"),
        (DAILY, {"until": 28}, "until=28 is not a date"),
        (DAILY, {"as_of": "2020-01-01"}, "later as_of"),
        (DAILY, {"country": "Narnia"}, "Narnia"),
    ],
)
def test_bad_input_names_the_argument_and_no_flag(counts, arguments, message):
    with pytest.raises(eb.InputError, match=message) as error:
        eb.waves.fit(counts, **arguments)
    assert "--" not in str(error.value)


def test_the_api_gives_the_recorded_runs(mirror):
    dates = {"start": "2020-02-21", "as_of": "2020-04-05", "until": "2020-06-18"}
    found = {
        "finished": eb.waves.fit(eb.load("UKR", "deaths")),
        "forecast": eb.waves.forecast(
            eb.load("ITA", "deaths"), lead=eb.load("ITA", "cases"), **dates
        ),
        "workbook": eb.waves.forecast(eb.read(offered.WORKBOOK).select(series="admissions")),
    }
    for name, wave in found.items():
        assert wave.summary() == {
            key: value if isinstance(value, str) else pytest.approx(value, rel=1e-4)
            for key, value in RUNS[f"waves-{name}"]["summary"].items()
        }


def test_fitting_needs_no_download_and_loads_nothing_that_draws_or_typesets(tmp_path):
    code = """
import sys, epibook as eb
wave = eb.waves.forecast(eb.load("GBR", "deaths", source="cholera"), as_of="1849-09-20")
for result in wave, eb.travellers.fit():
    result.summary(), result.to_frame(), result.notes, repr(result)
print(*{"altair", "sphinx", "papermill", "typst", "IPython"} & set(sys.modules))
"""
    bare = {"EPIBOOK_DATA": "", "EPIBOOK_OFFLINE": "1", "EPIBOOK_CACHE": str(tmp_path)}
    done = subprocess.run(
        [sys.executable, "-c", code], env=os.environ | bare, capture_output=True, text=True
    )
    assert (done.returncode, done.stdout.strip()) == (0, ""), done.stderr
