"""Excess deaths by age, on Eurostat's data and on a simulated population."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import epibook as eb
from epibook.data import eurostat
from epibook.excess import ages

MONTHS = pd.period_range("2014-01", "2019-12", freq="M")


def simulated(tmp_path, labels=("0-64", "65+"), extra=0):
    """One in 500 of a million young die each year, and one in 25 of 200,000 old."""
    share = MONTHS.days_in_month.to_numpy() / 365.25
    deaths = np.random.default_rng(1).poisson(np.outer([2000, 8000], share))
    deaths[1, -12:] += extra
    rows = {"month": np.tile(MONTHS.astype(str), 2), "age": np.repeat(labels, len(MONTHS))}
    pd.DataFrame(rows | {"deaths": deaths.ravel()}).to_csv(path := tmp_path / "d.csv", index=False)
    return eb.read(path)


def test_the_standard_population_has_the_published_bands():
    bands = ages.STANDARD.groupby(np.minimum(ages.STANDARD.index // 20, 4)).sum()
    assert bands.tolist() == [21_500, 25_500, 27_500, 20_500, 5_000]


@pytest.mark.parametrize(("year", "rate"), [("2019", 1136), ("2021", 1453)])
def test_polands_standardised_rates(mirror, year, rate):
    found = eb.excess.estimate(eb.load("Poland", "all_cause_deaths", "eurostat"), year, year)
    assert found.summary()["standardised_rate"] == pytest.approx(rate, rel=0.015)
    assert found.by_age["deaths"].sum() == pytest.approx(found.total.deaths, rel=0.001)


def test_eurostat_runs_from_2000_to_its_newest_week(mirror):
    deaths = eurostat.load("Poland")
    assert deaths.periods["start"].iloc[0].year == 2000
    assert deaths.periods["end"].iloc[-1].year == 2026
    assert eb.excess.estimate(deaths).summary()["standardised_rate"] is None  # The ages end sooner.


def test_ages_that_fall_short_of_the_whole_give_no_rate(mirror):
    found = eb.excess.estimate(eurostat.load("Romania"), "2024", "2024")
    assert found.summary()["standardised_rate"] is None
    assert "do not add up" in found.ages.notes[0]


def test_a_users_ages_give_the_true_rate_and_the_true_excess(tmp_path):
    found = eb.excess.estimate(
        simulated(tmp_path, extra=100), "2019", "2019", populations=[1e6, 2e5]
    )
    truth = 80_500 * 2000 / 1e6 + 19_500 * 9200 / 2e5
    assert found.summary()["standardised_rate"] == pytest.approx(truth, rel=0.02)
    for (_, row), excess in zip(found.by_age.iterrows(), [0, 1200], strict=True):
        assert row["excess_lo"] < excess < row["excess_hi"]


def test_growth_of_the_old_is_no_excess_by_age(tmp_path):
    counts = simulated(tmp_path, extra=100).select(series="all_cause_deaths")
    found = eb.excess.estimate(counts, "2019", "2019")
    days = pd.to_datetime(["2014-01-01", "2018-12-31", "2019-01-01", "2020-01-01"])
    census = pd.DataFrame({"0-64": 1e6, "65+": [2e5, 2e5, 2.3e5, 2.3e5]}, days)
    assert not ages.total(found.by_age).holds(0)
    assert ages.total(replace(found.ages, census=census).excess(found.settings)).holds(0)


def test_what_is_missing_gives_no_rate(tmp_path):
    assert eb.excess.estimate(simulated(tmp_path)).summary()["standardised_rate"] is None
    assert eb.excess.estimate(simulated(tmp_path, ("15-64", "65+"))).by_age is None
    with pytest.raises(eb.InputError, match="one number for each of 0-64, 65"):
        eb.excess.estimate(simulated(tmp_path), populations=[1e6])
