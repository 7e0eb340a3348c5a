from dataclasses import replace

import pandas as pd
import pytest

from epibook.data import examples, mortality
from epibook.errors import InputError, UnsupportedError
from epibook.excess import paper
from epibook.excess.event import excess_deaths
from epibook.models import excess

PRINTED = examples.printed("excess-table1")


def test_ukraines_totals(mirror):
    ukraine = paper.ukraine()
    assert ukraine.baseline.slope == pytest.approx(-5.954351, abs=1e-6)
    assert round(ukraine.balance.value) == 182_807
    assert round(ukraine.positive) == 194_220
    assert round(1000 * paper.table1(ukraine.over_trend)["undercount_total"].iloc[-1]) == 209_339


@pytest.mark.parametrize(
    ("row", "tolerance"),
    [
        ("over_trend", 0.05), ("balance_total", 0.05), ("positive_total", 0.05), ("ratio", 0.005),
        ("undercount", 0.2), ("undercount_total", 0.2),
    ],
)  # fmt: skip
def test_each_cell_of_table_1(mirror, row, tolerance):
    ours = paper.table1(paper.ukraine().over_trend)
    assert list(ours[row]) == pytest.approx(list(PRINTED[row]), abs=tolerance)


def test_the_printed_rows_alone_give_the_three_methods():
    last = paper.table1().iloc[-1][["balance_total", "positive_total", "undercount_total"]]
    assert [round(total, 1) for total in last] == [182.8, 194.2, 209.3]


def test_karlinsky_and_kobaks_own_figures(check_file):
    theirs = pd.read_csv(check_file("karlinsky_kobak/excess-mortality.csv"), index_col=0).loc[
        "Ukraine"
    ]
    ukraine = paper.ukraine()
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
        paper.study(c, "2006", "2006", 2000, 2004)
        for c in (counts, replace(counts, periods=changed))
    )
    assert first.baseline.total(first.deaths.index) == second.baseline.total(second.deaths.index)
    assert second.balance.value > first.balance.value + 50_000


def test_excluded_and_studied_years_stay_out_of_the_reference():
    found = paper.study(examples.load("momo"), "2005-06", "2005-08", 2000, 2005, "2002-03")
    assert found.baseline.years == [2000, 2001, 2003, 2004]


def test_months_without_data_are_left_out_and_named():
    found = paper.study(examples.load("momo"), "2008-07", "2009-02", 2003, 2007)
    assert len(found.deaths) == 6
    event = excess_deaths(examples.load("momo"), "2008-07", "2009-02", 2003, 2007)
    assert "asked for, in 2008-12 to 2009-02" in event.notes[0]


def test_peaks_are_found_and_can_be_overridden(mirror):
    found = paper.ukraine()
    confirmed = paper.confirmed_deaths("UKR", found.deaths.index)
    assert len(paper.undercount(found, confirmed).peaks) == 3
    one = paper.undercount(found, confirmed, "2021-11")
    assert one.total == pytest.approx(confirmed.sum() * (found.over_trend / confirmed)["2021-11"])
    with pytest.raises(InputError, match="peaks=2019-01"):
        paper.undercount(found, confirmed, "2019-01")


def test_every_country_with_three_reference_years_gets_an_estimate(mirror):
    refused = []
    for code in mortality.countries():
        try:
            found = paper.study(mortality.load(code))
        except UnsupportedError as error:
            assert "Too few reference years" in str(error)
            refused.append(code)
        else:
            assert found.balance.lo < found.balance.value <= found.positive + 1e-6
    assert refused == ["ARE", "BTN", "DZA", "FJI", "PSE"]
