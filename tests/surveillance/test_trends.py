import numpy as np
import pandas as pd
import pytest

from epibook.series.counts import Counts, periods
from epibook.surveillance.trends import recent


def weekly(values, series="admissions"):
    end = pd.date_range(end="2026-12-13", periods=len(values), freq="7D")
    return Counts("x", series, periods(end - pd.Timedelta(days=6), end, values), "", "")


@pytest.mark.parametrize(
    ("values", "direction"),
    [
        ([100, 100, 100, 150], "rising"),
        ([100, 120, 150, 160], "rising"),
        ([100, 200, 180, 160], "level"),
        ([2, 3, 2, 5], "level"),
        ([400, 350, 300, 290], "falling"),
    ],
)
def test_the_direction_is_more_than_chance(values, direction):
    assert recent(weekly(values), 1).direction == direction


def test_months_are_compared_whole_and_a_usual_year_is_the_median():
    end = pd.date_range("2022-01-31", "2026-03-31", freq="ME")
    values = np.where(end.month == 3, end.year - 2000, 7)
    found = recent(
        Counts("x", "cases", periods(end.to_period("M").start_time, end, values), "", ""), 1
    )
    assert [found.count, found.before, found.usual] == pytest.approx([26, 7, 23.5])


def test_a_short_month_is_no_fall():
    months = pd.period_range("2024-01", "2026-02", freq="M")
    values = 1000 * months.days_in_month * np.where(months.month == 2, 0.98, 1)
    counts = Counts("x", "cases", periods(months.start_time, months.end_time.normalize(), values))
    assert recent(counts, 1).direction == "level"
