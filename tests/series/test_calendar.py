import datetime as dt

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from epibook.errors import InputError
from epibook.series import calendar
from epibook.series.counts import Counts, absorb_corrections, periods


def weekly(start, values):
    first = pd.date_range(start, periods=len(values), freq="7D")
    return Counts("X", "deaths", periods(first, first + pd.Timedelta(days=6), values), "", "")


def test_week_systems():
    assert calendar.week_start(2020, 53) == dt.date(2020, 12, 28)
    assert calendar.week_start(2015, 1) == dt.date(2014, 12, 29)
    assert calendar.week_start(2015, 1, "cdc") == dt.date(2015, 1, 4)
    assert calendar.week_start(2015, 2, "iso_from_sunday") == dt.date(2015, 1, 4)


def test_a_steady_rate_gives_each_month_its_days_even_in_a_year_of_53_weeks():
    monthly = weekly("2019-12-30", [70] * 53).monthly()
    assert monthly.index.equals(pd.period_range("2020-01", "2020-12", freq="M"))
    assert monthly.to_numpy() == pytest.approx(10 * monthly.index.days_in_month)


@given(
    st.dates(dt.date(2000, 1, 1), dt.date(2030, 1, 1)), st.lists(st.integers(-50, 5000), min_size=1)
)
def test_spreading_over_days_keeps_the_total(start, values):
    daily = weekly(start, values).daily()
    assert len(daily) == 7 * len(values)
    assert daily.sum() == pytest.approx(sum(values), abs=1e-6)


def test_one_missing_week_is_scaled_and_two_drop_the_month():
    values = [70.0] * 13
    values[1] = values[5] = values[6] = None  # One in January, two in February.
    monthly = weekly("2021-01-01", values).monthly()
    assert monthly.to_dict() == {pd.Period("2021-01"): 310, pd.Period("2021-03"): 310}


def test_before_keeps_only_periods_that_had_ended():
    counts = weekly("2021-01-04", [1, 2, 3]).before(pd.Timestamp("2021-01-17"))
    assert counts.tidy().iloc[-1].tolist() == [
        "X",
        "deaths",
        pd.Timestamp("2021-01-04"),
        pd.Timestamp("2021-01-10"),
        1,
    ]


def test_periods_are_inclusive_and_a_year_is_whole():
    assert len(calendar.parse_period("2020-03", "2021-12")) == 22
    assert len(calendar.parse_period(2020, "2021")) == 24
    assert [len(span) for span in calendar.parse_spans("2020-10:2020-12, 2021-04", "x")] == [3, 1]


@pytest.mark.parametrize("text", ["2020-13", "March", "03/2020", "", "0001-01"])
def test_a_bad_month_names_its_setting(text):
    with pytest.raises(InputError, match=r"start.*2020-03"):
        calendar.parse_period(text, "2021-12")


@pytest.mark.parametrize("text", ["2020-02-30", "01/02/2020", "2020-03"])
def test_a_bad_day_names_its_setting(text):
    with pytest.raises(InputError, match=f"as_of={text}"):
        calendar.parse_day(text, "as_of")


def test_a_correction_comes_out_of_earlier_days_in_proportion():
    assert list(absorb_corrections(pd.Series([10, 30, -20, 5]))) == [5, 15, 0, 5]
    assert list(absorb_corrections(pd.Series([1, -5, 2]))) == [0, 0, 2]
