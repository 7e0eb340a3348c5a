import datetime as dt

import numpy as np
import pandas as pd
import pytest

import epibook as eb
from epibook.series.conversion import as_counts, by_place


def spans(values, **keys):
    frame = as_counts(values, **keys).periods
    return [(f"{a:%m-%d}", f"{b:%m-%d}", n) for a, b, n in frame.itertuples(index=False)]


DAYS = ["2024-03-04", "2024-03-05", "2024-03-07"]


@pytest.mark.parametrize(
    "index",
    [
        pd.DatetimeIndex(DAYS),
        pd.DatetimeIndex(DAYS).as_unit("s") + pd.Timedelta(hours=23),
        pd.DatetimeIndex(DAYS, tz="Europe/Kyiv"),
        pd.PeriodIndex(DAYS, freq="D"),
        list(map(dt.date.fromisoformat, DAYS)),
        DAYS,
    ],
)
def test_days_in_any_type_and_order(index):
    right = [("03-04", "03-04", 1), ("03-05", "03-05", 2), ("03-07", "03-07", 3)]
    assert spans(pd.Series([1, 2, 3], index)) == right
    assert spans(pd.Series([1, 2, 3], index, dtype="Int64")[::-1]) == right


@pytest.mark.parametrize("weekday", ["MON", "SAT", "SUN"])
def test_a_lone_date_marks_its_week_as_in_a_file(tmp_path, weekday):
    dates = pd.date_range("2024-01-01", periods=9, freq=f"W-{weekday}", name="date").delete(4)
    counts = pd.Series([5, 9, 4, 7, 3, 8, 2, 6], dates, name="cases")
    counts.to_csv(tmp_path / "weeks.csv")
    assert as_counts(counts).periods.equals(as_counts(eb.read(tmp_path / "weeks.csv")).periods)


@pytest.mark.parametrize("freq", ["MS", "ME"])
def test_any_day_of_a_month_marks_it(freq):
    counts = pd.Series([1, pd.NA, 3], pd.date_range("2024-01", periods=3, freq=freq), dtype="Int64")
    right = [("01-01", "01-31", 1), ("03-01", "03-31", 3)]
    assert spans(counts) == spans(counts.to_period("M")) == right


@pytest.mark.parametrize("freq", ["D", "W-SAT", "M"])
def test_to_series_is_the_way_back(freq):
    counts = pd.Series([3.0, 1, 4, 1, 5], pd.period_range("2024-01-01", periods=5, freq=freq))
    assert spans(as_counts(counts).to_series()) == spans(counts)


def test_a_frame_has_a_place_in_each_column():
    found = by_place(pd.DataFrame({"North": [1, 2, 3], "South": [4, np.nan, 6]}, DAYS), "cases")
    assert [(c.place, c.series, len(c.periods)) for c in found.values()] == [
        ("North", "cases", 3),
        ("South", "cases", 2),
    ]


@pytest.mark.parametrize(
    ("counts", "cause"),
    [
        (pd.Series([1, 2, 3]), "no dates"),
        (pd.Series([1, 2, 3], [2019, 2020, 2021]), "no dates"),
        (pd.Series([1, 2], ["01/02/2024", "02/02/2024"]), "no dates"),
        ([1, 2, 3], "no dates"),
        (pd.Series([1, "1.204", 3], DAYS), "'1.204' on 2024-03-05"),
        (pd.Series([1, np.inf, 3], DAYS), "inf on 2024-03-05"),
        (pd.Series([1, 2, 3], [*DAYS[:2], DAYS[0]]), "several values for 2024-03-04"),
        (pd.Series([1, 2], pd.DatetimeIndex([DAYS[0], None])), "no date"),
        (pd.Series(np.nan, DAYS), "no number"),
        (pd.Series(1, pd.period_range("2020", periods=5, freq="Q")), "over a month"),
        (pd.Series(1, pd.date_range("2020", periods=9, freq="14D")), "apart"),
        (pd.DataFrame({"a": 1, "b": 2}, DAYS), "2 columns"),
    ],
)
def test_a_refusal_names_the_argument_and_no_flag(counts, cause):
    with pytest.raises(eb.InputError, match=cause) as error:
        as_counts(counts, argument="deaths")
    assert "deaths" in str(error.value) and "--" not in str(error.value)
