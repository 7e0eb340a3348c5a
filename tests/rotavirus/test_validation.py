from dataclasses import replace

import pandas as pd
import pytest

from epibook.data import examples
from epibook.data import rotavirus as data
from epibook.models import rotavirus
from epibook.rotavirus import fits, validation

FIVE = list(validation.SEASONS)


def test_the_stored_fits_are_current(mirror):
    fresh = fits.to_store()["countries"]
    assert fresh.keys() == fits.stored().keys()
    for code, rows in fits.stored().items():
        for name, found in rows.items():
            again = [fresh[code][name][key] for key in ("value", "lo", "hi")]
            assert again == pytest.approx([found.value, found.lo, found.hi], rel=0.02), name


def test_no_count_from_after_the_vaccine_reaches_the_fit(mirror):
    national, by_age = fits.german_series()
    assert max(s.periods["end"].max() for s in [national, *by_age]) < pd.Timestamp("2006-07-01")
    assert national.ages[0, 60] == by_age[0].periods["value"].sum()


def test_the_models_against_england_and_germany(mirror):
    german = fits.germany()
    england, germany = validation.england(german), validation.germany(german)
    assert 0.69 - 0.15 < england.falls(england.run()).mean() < 0.83 + 0.15
    assert 0.41 - 0.15 < germany.falls(germany.run())[FIVE].mean() < 0.56 + 0.15
    paper = rotavirus.solve(programme=rotavirus.Programme(0.94, 0.89), years=5).reductions()
    assert list(england.paper_falls()) == pytest.approx(list(paper))

    late = england.coverage.mul([0, 0, 1, 1, 1], axis=0)
    assert list(replace(england, coverage=late).paper_falls()) == pytest.approx([0, 0, *paper[:3]])


def test_the_readers(mirror):
    falls = [validation.german_falls(*years)[FIVE].mean() for years in ((2001, 2006), (2006, 2008))]
    assert falls == pytest.approx([0.41, 0.56], abs=0.005)
    assert (data.germany().periods["start"].diff().dropna().dt.days == 7).all()
    infants = [cases[0, 12] / sum(cases.values()) for cases in data.bangladesh().values()]
    assert infants == pytest.approx([0.69, 0.54], abs=0.005)
    assert data.brandenburg()[0, 60].equals(examples.load("brandenburg").periods)


def test_the_default_vaccine_is_near_the_trials():
    found = validation.trials()
    gaps = (found["model"] - found["trials"]).abs()
    assert gaps["first"].max() < 0.05
    assert gaps["second"].max() < 0.1
