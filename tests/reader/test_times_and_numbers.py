"""Faults of dates, numbers and workbooks, each of which once gave a wrong number or a dead end."""

import datetime as dt
import itertools

import epiweeks
import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlsxwriter

from epibook.errors import InputError
from epibook.reader import Options, read, regions
from epibook.series import calendar


@pytest.fixture
def load(tmp_path):
    """Read text as a CSV, in which a bar ends a line, or rows as a workbook."""
    names = (tmp_path / str(n) for n in itertools.count())

    def run(content, encoding_used="utf-8", prepare=lambda sheet: None, **options):
        path = next(names)
        if isinstance(content, str):
            path.write_text(content.replace("|", "\n"), encoding=encoding_used)
        else:
            book = openpyxl.Workbook()
            for row in content:
                book.active.append(row)
            prepare(book.active)
            book.save(path)
        return read([path], Options.from_mapping(options, "test"))

    return run


def table(heading, dates, *columns):
    rows = zip(pd.Index(dates).astype(str), *columns, strict=True)
    return "|".join([heading, *(",".join(map(str, row)) for row in rows)])


def by_start(reading):
    rows = reading.tidy()
    return dict(zip(rows["start"].astype(str), rows["value"], strict=True))


def values(reading, name=None):
    (series,) = (one for one in reading.series if name in (None, one.name))
    return series.value.tolist()


def poisson(mean, size, seed=0):
    return np.random.default_rng(seed).poisson(mean, size)


DAYS = pd.date_range("2024-01-04", periods=60)
SUNDAYS = pd.date_range("2023-01-01", periods=20, freq="7D")


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1250", ["Středočeský kraj", "Plzeňský kraj"]),
        ("cp1250", ["Łódzkie", "Śląskie"]),
        ("cp1251", ["Київська", "Суми"]),
        ("cp1252", ["São Paulo", "Ceará"]),
        ("cp1253", ["Αττική", "Κρήτη"]),
        ("koi8-u", ["Київська", "Суми"]),
        ("cp866", ["Север", "Центр"]),
        ("utf-16-le", ["Київська", "Суми"]),
        ("utf-16-be", ["North", "South"]),
        ("utf-32", ["Київська", "Суми"]),
    ],
)
def test_names_in_each_encoding(load, encoding, names):
    content = "region;date;cases|" + "|".join(f"{n};2021-03-1{d};5" for n in names for d in "45")
    assert list(load(content, encoding).counts) == names


def test_the_encoding_option_overrides_detection(load):
    content = "region,date,cases|Thüringen,2021-03-14,5"
    assert list(load(content, "cp850", encoding="cp850").counts) == ["Thüringen"]


# fmt: off
@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("period,cases|2024SunW1,5|2024SunW2,3", {"2023-12-31": 5, "2024-01-07": 3}),
        ("period,cases|2024WedW1,5|2024WedW2,3", {"2024-01-03": 5, "2024-01-10": 3}),
        ("period,cases|Week 1 2024-01-01 - 2024-01-07,5", {"2024-01-01": 5}),
        ("month,cases|März 2021,5|avril 2021,3|mayo de 2021,4", {"2021-03-01": 5, "2021-04-01": 3, "2021-05-01": 4}),
        ("year,week,cases|2024,51,1|2024,52,2|2024,1,3|2025,2,4", {"2024-12-16": 1, "2024-12-23": 2, "2024-12-30": 3, "2025-01-06": 4}),
        ("year,week,cases|2025,2,4|2024,1,3|2024,52,2|2024,51,1|2024,50,7", {"2024-12-09": 7, "2024-12-16": 1, "2024-12-23": 2, "2024-12-30": 3, "2025-01-06": 4}),
        ("year,week,cases|2021,53,1|2021,1,2|2021,2,3|2021,3,4", {"2020-12-28": 1, "2021-01-04": 2, "2021-01-11": 3, "2021-01-18": 4}),
        ("year,week,cases|2008,53,1|2014,53,2|2015,1,3", {"2008-12-28": 1, "2014-12-28": 2, "2015-01-04": 3}),
        ("date,week,cases|2024-03-03,202410,5|2024-03-10,202411,3", {"2024-03-03": 5, "2024-03-10": 3}),
        ("date,cases|2024-03-30T23:00:00.000Z,5|2024-03-31T22:00:00.000Z,3", {"2024-03-31": 5, "2024-04-01": 3}),
        ("date,cases|1711839600000,5|1711922400000,3", {"2024-03-31": 5, "2024-04-01": 3}),
        ("date,cases|2024-03-30T05:00:00Z,5|2024-03-31T05:00:00Z,3", {"2024-03-30": 5, "2024-03-31": 3}),
        ("date,cases|2024-03-30T18:00:00,5|2024-03-31T17:00:00,3", {"2024-03-30": 5, "2024-03-31": 3}),
        ("date,cases|NA,9|2024-03-30,5|No date,2|2024-03-31,3|,7", {"2024-03-30": 5, "2024-03-31": 3}),
        ("week,cases|2021-W23,1-4|2021-W24,16|2021-W25,0-2|2021-W26,<=5|2021-W27,#REF!|2021-W28,9", {"2021-06-14": 16, "2021-07-12": 9}),
        ("month,deaths_2019,deaths_2020|March,5,7", {"2019-03-01": 5, "2020-03-01": 7}),
        ("date,deaths_2019_all_ages,deaths_2020_all_ages|2020-01-31,5,7|2020-02-29,3,4", {"2019-01-01": 5, "2019-02-01": 3, "2020-01-01": 7, "2020-02-01": 4}),
        ("Week ended,2022-01-07,2022-01-14|Deaths,5,3||Source: the registry,Released:,3 March 2022", {"2022-01-01": 5, "2022-01-08": 3}),
        ("Week ended,2022-01-07,2022-01-14|Deaths,5,3||Source: the registry,,2022", {"2022-01-01": 5, "2022-01-08": 3}),
        ("date,cumulative deaths|2022-08-13,21|2022-08-14,0|2022-08-15,31|2022-08-16,0", {"2022-08-14": 5, "2022-08-15": 5}),
        ("week,cumulative cases|2023-W38,900|2023-W39,905|2023-W40,4|2023-W41,10", {"2023-09-25": 5, "2023-10-02": 4, "2023-10-09": 6}),
    ],
)
def test_a_table_gives_its_periods(load, content, expected):
    assert by_start(load(content)) == expected


@pytest.mark.parametrize(
    ("content", "advice", "options", "expected"),
    [
        ("year,week,cases|2020,52,9|2020,53,5|2021,0,3|2021,1,7", "line 4.*`duplicates: sum`", {"duplicates": "sum"}, {"2020-12-21": 9, "2020-12-28": 8, "2021-01-04": 7}),
        ("year,week,cases|2024,51,9|2024,52,7|2024,1,5|2025,1,3|2025,2,6", "line 4.*`duplicates: sum`", {"duplicates": "sum"}, {"2024-12-16": 9, "2024-12-23": 7, "2024-12-30": 8, "2025-01-06": 6}),
        ("year,week,cases|2023,51,9|2023,52,7|2023,1,5|2023,2,3", "year: season", {"columns": {"year": "season"}}, {"2023-12-18": 9, "2023-12-25": 7, "2024-01-01": 5, "2024-01-08": 3}),
        ("date,cases|2024-03-30T16:00:00Z,5|2024-03-31T16:00:00Z,3", "`time_zone: Asia/Manila`", {"time_zone": "Asia/Manila"}, {"2024-03-31": 5, "2024-04-01": 3}),
    ],
)
def test_following_a_refusal_gives_the_periods(load, content, advice, options, expected):
    with pytest.raises(InputError, match=advice):
        load(content)
    assert by_start(load(content, **options)) == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("period,periodname,cases|201501,Meskerem 2015,5|201502,Tikimt 2015,3", "no month of the Gregorian"),
        ("year,week,cases|2019,52,9|2020,0,3|2020,1,7", "no ISO week 0"),
        ("date,deaths 2019,deaths 2020|2020-01-05,5,7|2020-01-12,3,4", "different years"),
        ("date,cases_14d|2024-03-30,5|2024-03-31,3", "sums over 14 days"),
        (table("date,cases", [*SUNDAYS, SUNDAYS[-1] + pd.Timedelta(days=2)], poisson(50, 21)), 'line 22: "2023-05-16" is in the same week'),
        (table("date,cases", [*SUNDAYS, *pd.date_range("2023-06-01", periods=4, freq="ME")], poisson(50, 24)), "different lengths"),
        (table("date,cumulative cases", DAYS, poisson(50, 60)), "running totals or counts"),
    ],
)
def test_a_doubt_is_named(load, content, message):
    with pytest.raises(InputError, match=message):
        load(content)
# fmt: on


def test_weeks_from_any_weekday_agree_with_epiweeks():
    for year, (system, weekday) in itertools.product(range(1990, 2040), [("iso", 0), ("cdc", 6)]):
        assert (
            calendar.numbered_week(year, 9, weekday) == epiweeks.Week(year, 9, system).startdate()
        )


@pytest.mark.parametrize("unit", ["D", "7D", "MS"])
@pytest.mark.parametrize(("at", "years"), [(0, -1), (9, 36), (17, 2), (19, 1)])
def test_a_mistyped_year_is_quoted_with_its_line(load, unit, at, years):
    dates = list(pd.date_range("2026-03-01", periods=20, freq=unit))
    dates[at] += pd.DateOffset(years=years)
    written = [f"{date:%d.%m.%Y}" for date in dates]
    with pytest.raises(InputError, match=f'line {at + 2}: "{written[at]}" is far from'):
        load(table("date,cases", written, poisson(50, 20)))


def test_a_mistyped_day_takes_the_one_week_that_has_no_date(load):
    dates = SUNDAYS.where(SUNDAYS != "2023-03-05", pd.Timestamp("2023-03-01"))
    found = by_start(load(table("week start,cases", dates, counts := poisson(50, 20))))
    assert found == dict(zip(SUNDAYS.astype(str), counts, strict=True))


def test_days_that_a_spreadsheet_swapped_are_swapped_back(load):
    cells = [dt.date(2021, d, 3) if d <= 12 else f"{d}/03/2021" for d in range(9, 16)]
    found = load([["date", "cases"], *([cell, 5] for cell in cells)])
    assert list(by_start(found)) == [f"2021-03-{d:02}" for d in range(9, 16)]


def test_reports_twice_a_week_cover_the_days_between(load):
    dates = DAYS[DAYS.day_of_week.isin([0, 3])]
    counts = np.where(dates.day_of_week == 0, 40, 30)
    with pytest.raises(InputError, match="`date_marks: end`"):
        load(content := table("date,cases", dates, counts))
    for found in (
        load(content, date_marks="end"),
        load(content.replace("cases", "cases since last report")),
    ):
        assert by_start(found) == dict.fromkeys(
            pd.date_range("2024-01-02", dates[-1]).astype(str), 10
        )


def test_days_that_turn_into_weeks_are_not_read_as_days(load):
    content = table("date,cases", DAYS[[*range(14), 20, 27]], [10] * 14 + [70, 70])
    with pytest.raises(InputError, match="7 days apart"):
        load(content)
    assert values(load(content, date_marks="end")) == [10] * 28


def test_rare_cases_with_no_rows_of_zeros_stay_days(load):
    counts = poisson(0.4, 60)
    assert values(load(table("date,cases", DAYS[counts > 0], counts[counts > 0]))) == list(
        counts[counts > 0]
    )


@pytest.mark.parametrize(
    ("counts", "kept"),
    [
        ([16, -99, 12, -99], [16, 12]),
        ([16, 20, -999], [16, 20]),
        ([16, -1, 12, -1, 20], [16, 12, 20]),
        ([16, 9999, 12], [16, 12]),
        ([9000, 9999, 8200], [9000, 9999, 8200]),
        ([160, -30, 120], [160, -30, 120]),
        ([2, -1, 0, -1, 1], [2, -1, 0, -1, 1]),
        ([900, -99, -40, 800, -130, -7], [900, -99, -40, 800, -130, -7]),
    ],
)
def test_codes_are_unknown_and_corrections_stay(load, counts, kept):
    assert values(load(table("date,cases", DAYS[: len(counts)], counts))) == kept


def test_a_suppressed_count_is_no_row_but_does_not_hide_the_whole(load):
    found = load(
        "region,week,cases|Main,2026-W01,40|Main,2026-W02,90|Isle,2026-W01,6|Isle,2026-W02,<5"
    )
    assert found.tidy()["value"].tolist() == [40, 90, 6]
    whole, notes = regions.add_up("", found.series, None)
    assert whole.value.tolist() == [46, 92.5]
    assert "off by at most 2.5" in " ".join(notes)


@pytest.mark.parametrize("seed", range(5))
def test_sums_of_seven_days_show_in_their_values(load, seed):
    daily = poisson(60, 66, seed)
    sums = np.convolve(daily, np.ones(7, int), "valid")
    weeks = list(daily[3:].reshape(-1, 7).sum(axis=1))
    assert values(load(table("date,admissions_7d", DAYS, sums))) == weeks
    with pytest.raises(InputError, match=r"sums over 7 days.*`step: weekly`"):
        load(content := table("date,admissions", DAYS, sums))
    assert values(load(content, step="weekly")) == weeks
    assert values(load(table("date,admissions", DAYS, daily[:60]))) == list(daily[:60])


@pytest.mark.parametrize(("size", "level"), [(14, 0), (14, 30_000), (60, 0)])
def test_unlabelled_running_totals_are_never_counts(load, size, level):
    totals = level + poisson(40, size).cumsum()
    with pytest.raises(InputError, match="`running_totals: true`"):
        load(table("date,cases", DAYS[:size], totals))


def test_totals_at_uneven_dates_need_no_heading(load):
    totals = poisson(40, 60).cumsum()
    totals[31] = totals[30] - 1
    told = np.arange(60) % 5 % 3 != 2
    told[10:40:7] = False
    found = values(load(table("date,cases", DAYS[told][::-1], totals[told][::-1])))
    assert (len(found), sum(found)) == (60, pytest.approx(totals[-1]))


@pytest.mark.parametrize("given", [True, ["Deaths"], ["C"]])
def test_running_totals_spare_the_new_counts(load, given):
    cases, deaths = poisson(500, 60), poisson(12, 60)
    found = load(table("date,cases,deaths", DAYS, cases, deaths.cumsum()), running_totals=given)
    assert (values(found, "cases"), values(found, "deaths")) == (list(cases), list(deaths))


def test_running_totals_must_name_a_column(load):
    with pytest.raises(InputError, match=r'names "daeths"\. Choose from: "deaths"'):
        load("date,deaths|2021-03-14,5|2021-03-15,8", running_totals=["daeths"])


def test_an_error_or_a_formula_with_no_value_is_named_and_is_no_zero(load):
    cells = zip(DAYS.date, [5, "#REF!", "=1+1", 3], strict=False)
    found = load([["date", "cases"], *cells], blanks="unknown")
    assert values(found) == [5, 3]
    assert 'B3 ("#REF!") and B4 ("#UNCALCULATED")' in " ".join(found.notes)


@pytest.mark.parametrize("value", [0, 7])
def test_formulas_count_only_if_they_were_calculated(tmp_path, value):
    with xlsxwriter.Workbook(path := tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column("A1", ["date", "2021-03-14", "2021-03-15"])
        sheet.write("B1", "cases")
        sheet.write_formula("B2", "=3+4", value=value)
        sheet.write_formula("B3", "=0*4", value=0)
    if value:
        assert values(read([path])) == [7, 0]
    else:
        with pytest.raises(InputError, match='cell B2: "#UNCALCULATED" has no value'):
            read([path])


def test_what_is_hidden_is_named(load):
    def hide(sheet):
        sheet.column_dimensions["C"].hidden = sheet.row_dimensions[2].hidden = True

    rows = [["Cases"], ["date", "Kyiv", "Kyiv old", "Lviv"], *([d, 5, 4, 3] for d in DAYS.date[:3])]
    with pytest.raises(InputError, match='column C, "Kyiv old", is hidden'):
        load(rows, prepare=hide)
    found = load(rows, prepare=hide, columns={"Kyiv old": "ignore"})
    assert list(found.counts) == ["Kyiv", "Lviv"]
    assert "Hidden rows: 2" in " ".join(found.notes)
