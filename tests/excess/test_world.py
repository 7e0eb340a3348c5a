"""The placebo tests and the atlas, on the public data."""

import numpy as np
import pandas as pd
import pytest

from epibook.data import downloads, eurostat, maps, mortality, population
from epibook.excess import atlas, backtest
from epibook.models.excess import BEST
from epibook.series.cleaning import clean


def test_the_stored_scores_are_fresh(mirror):
    names = ["The paper's", BEST]
    fresh = backtest.summarise(backtest.run(backtest.TESTS[backtest.WORLD](), names))
    stored = backtest.stored().loc[backtest.WORLD].loc[names]
    assert fresh.to_numpy() == pytest.approx(stored.to_numpy(), abs=2e-5), (
        "Run scripts/regenerate.py excess/backtest"
    )
    assert list(backtest.stored().index.unique("test")) == list(backtest.TESTS)


@pytest.mark.parametrize(
    ("test", "error"),
    [(backtest.WORLD, 0.02), (backtest.EUROPE, 0.0175), ("Europe, from four years", 0.0175)],
)
def test_the_best_baseline_is_accurate_honest_and_narrow(test, error):
    scores = backtest.stored().loc[test, BEST]
    assert scores["error"] <= error
    assert 0.92 <= scores["coverage"] <= 0.97
    assert scores["half_width"] < 0.1


def test_no_scored_year_taught_the_prior(mirror):
    def years(deaths):
        return {(year, tuple(part)) for year, part in deaths.groupby(deaths.index.year)}

    taught = set().union(*map(years, backtest.training_series()))
    scored = set().union(*(years(case.deaths) for case in backtest.europe(years=4)))
    assert min(len(taught), len(scored)) > 300
    assert not taught & scored
    assert max(year for year, _ in taught) < 2019


def test_the_interval_score_by_hand():
    rows = pd.DataFrame({"deaths": 100, "expected": [102, 80], "lo": [95, 70], "hi": [105, 90]})
    scored = backtest.score(rows)
    assert list(scored["score"]) == pytest.approx([0.1, 0.2 + 40 * 0.1])
    assert list(scored["coverage"]) == [True, False]


def test_the_atlas_agrees_with_published_figures_and_explains_its_gaps(mirror, monkeypatch):
    monkeypatch.setattr(mortality, "countries", lambda: ["BTN", "GUF", "JPN", "RUS", "UKR"])
    events, refused = atlas.events("2020-03", "2022-01")
    rows = atlas.table(events)
    assert list(refused) == ["BTN"]
    assert list(rows.loc["UKR", ["karlinsky_kobak", "economist"]].round()) == [183_524, 192_311]
    assert np.isnan(rows.loc["GUF", "economist"])
    causes = atlas.disagreements(rows, share=0.05, deaths=20_000)["cause"]
    assert (causes["RUS"], causes["JPN"]) == ("The slope", "Their fit")


def test_every_country_is_on_the_map(mirror):
    topology, points = maps.world()
    drawn = {shape["id"] for shape in topology["objects"]["countries"]["geometries"]}
    assert set(mortality.countries()) <= drawn ^ set(points)


def test_eurostats_weeks_are_those_of_the_world_mortality_dataset(mirror):
    ours, theirs = (
        c.periods.set_index("start")["value"] for c in (eurostat.load("EL"), mortality.load("GRC"))
    )
    assert (ours / theirs - 1)["2015":"2019"].abs().max() < 0.01
    assert pd.Timestamp("2015-12-28") in ours.index  # Week 53.


def test_populations(mirror):
    middle = pd.Timestamp("2020-07-01")
    assert population.on("ITA", middle).people == pytest.approx(60_461_828, rel=1e-4)
    assert (
        population.on("EGY", middle + pd.DateOffset(years=3)).people
        > 1.05 * population.on("EGY", middle).people
    )
    assert population.on("SRB", middle).people < 7.5e6  # Without Kosovo.
    assert (population.on("SMR", middle).people, population.on("TRA", middle)) == (33_690, None)


def test_a_week_that_was_later_revised_up_is_found(check_file, monkeypatch):
    vintage = check_file("world_mortality/2023_vintage/world_mortality.csv")
    assert clean(mortality.load("ROU")).incomplete.empty
    monkeypatch.setattr(downloads, "locate", lambda source: vintage)
    monkeypatch.setattr(downloads, "PARSED", {})
    assert list(clean(mortality.load("ROU")).incomplete["value"]) == [3316]
