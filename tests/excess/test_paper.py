from dataclasses import replace

import pandas as pd
import pytest

from epibook.data import examples, mortality
from epibook.errors import InputError, UnsupportedError
from epibook.excess import paper as study
from epibook.models import excess

PRINTED = examples.printed("excess-table1")


def test_ukraines_totals(mirror):
    ukraine = study.ukraine()
    assert ukraine.baseline.slope == pytest.approx(-5.954351, abs=1e-6)
    assert round(ukraine.balance.value) == 182_807
    assert round(ukraine.positive) == 194_220
    assert round(1000 * study.table1(ukraine.over_trend)["undercount_total"].iloc[-1]) == 209_339


@pytest.mark.parametrize(
    ("row", "tolerance"),
    [
        ("over_trend", 0.05), ("balance_total", 0.05), ("positive_total", 0.05), ("ratio", 0.005),
        ("undercount", 0.2), ("undercount_total", 0.2),
    ],
)  # fmt: skip
def test_each_cell_of_table_1(mirror, row, tolerance):
    ours = study.table1(study.ukraine().over_trend)
    assert list(ours[row]) == pytest.approx(list(PRINTED[row]), abs=tolerance)


def test_the_printed_rows_alone_give_the_three_methods():
    last = study.table1().iloc[-1][["balance_total", "positive_total", "undercount_total"]]
    assert [round(total, 1) for total in last] == [182.8, 194.2, 209.3]


def test_karlinsky_and_kobaks_own_figures(check_file):
    theirs = pd.read_csv(check_file("karlinsky_kobak/excess-mortality.csv"), index_col=0).loc[
        "Ukraine"
    ]
    ukraine = study.ukraine()
    ours = excess.karlinsky_kobak(ukraine.history, ukraine.deaths.index, range(2015, 2020))
    assert (
        [round(x) for x in ours]
        == [theirs["Excess deaths"], theirs["Excess deaths std"]]
        == [183_524, 21_325]
    )


def test_the_baseline_sees_nothing_after_its_reference_years():
    counts = examples.load("momo")
    changed = counts.periods.copy()
    changed.loc[changed["start"] >= "2005-01-01", "value"] *= 2
    first, second = (
        study.study(c, "2006", "2006", 2000, 2004)
        for c in (counts, replace(counts, periods=changed))
    )
    assert first.baseline.total(first.asked) == second.baseline.total(second.asked)
    assert second.balance.value > first.balance.value + 50_000


def test_excluded_and_studied_years_stay_out_of_the_reference():
    found = study.study(examples.load("momo"), "2005-06", "2005-08", 2000, 2005, "2002-03")
    assert found.baseline.years == [2000, 2001, 2003, 2004]
    assert "2002, 2005" in found.notes[0]


def test_months_without_data_are_left_out_and_named():
    found = study.study(examples.load("momo"), "2008-07", "2009-02", 2003, 2007)
    assert len(found.deaths) == 6
    assert "lack 2 of the 8 months asked for (2009-01 to 2009-02)" in found.notes[0]


def test_peaks_are_found_and_can_be_overridden(mirror):
    found = study.ukraine()
    confirmed = study.confirmed_deaths("UKR", found.deaths.index)
    assert len(study.undercount(found, confirmed).peaks) == 3
    one = study.undercount(found, confirmed, "2021-11")
    assert one.total == pytest.approx(confirmed.sum() * (found.over_trend / confirmed)["2021-11"])
    with pytest.raises(InputError, match="peaks=2019-01"):
        study.undercount(found, confirmed, "2019-01")


def test_every_country_with_three_reference_years_gets_an_estimate(mirror):
    refused = []
    for code in mortality.countries():
        try:
            found = study.study(mortality.load(code))
        except UnsupportedError as error:
            assert "Too few reference years" in str(error)
            refused.append(code)
        else:
            assert found.balance.lo < found.balance.value <= found.positive + 1e-6
    assert refused == ["ARE", "BTN", "DZA", "FJI", "PSE"]
