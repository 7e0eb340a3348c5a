"""Ages, sexes, pathogens, vintages, rates and line lists. All the numbers are invented."""

import pandas as pd
import pytest

import epibook as eb

WEEKS = ["2024-01-07", "2024-01-14", "2024-01-21", "2024-01-28"]
PATIENTS = (
    "case_id,age,sex,date_onset,date_report,temp|a1,4,M,2024-01-01,2024-01-03,38.5"
    "|a2,40,F,2024-01-01,2024-01-02,39|a3,40,,2024-01-04,2024-01-05,37|a4,7,F,,2024-01-05,37"
)


def weekly(header, *rows):
    """Each row in each week. Its last number grows, as its multiple of the week's position."""
    cut = [row.rsplit(",", 1) for row in rows]
    lines = (f"{w},{lead},{int(n) * k}" for k, w in enumerate(WEEKS, 1) for lead, n in cut)
    return "|".join([header, *lines])


@pytest.fixture
def load(tmp_path):
    def run(text, name="t.csv", **options):
        (tmp_path / name).write_text(text.replace("|", "\n"), encoding="utf-8")
        return eb.read(tmp_path / name, **options)

    return run


def values(counts):
    return counts.periods["value"].tolist()


@pytest.mark.parametrize(
    ("text", "first"),
    [
        (weekly("week,group,cases", "Male,40", "Female,60", "0-14,30", "15+,70"), 100),
        (weekly("week,age,cases", "0-14,40", "15+,60", "unknown,5"), 105),
        (weekly("week,sx,cases", "1,40", "2,61", "9,101"), 101),
        (weekly("week,region,cases", "North,400", "of which Port,60", "South,100"), 500),
        (weekly("week,region,cases", "A,30", "B,50", "C,20", "D,10", "Whole land,120"), 120),
        (weekly("week,region,cases", "A,30", "B,50", "East,80", "C,21", "D,10", "West,31"), 111),
        (weekly("week,virus,cases", "Influenza A,30", "Influenza B,7"), 37),
        ("date,hospital deaths,care home deaths,all deaths|2024-01-07,40,5,45", 45),
        ("date,cases,new cases|2024-01-07,10,10|2024-01-08,14,4|2024-01-09,21,7", 10),
    ],
)
def test_only_parts_of_a_whole_are_added(load, text, first):
    assert values(load(text).select())[0] == first


@pytest.mark.parametrize(
    ("text", "advice", "options", "first"),
    [
        (weekly("week,age,cases", "0-17,40", "15-64,60"), "overlap", {"keep": {"age": "0-17"}}, 40),
        (weekly("week,type,cases", "raw,40", "adjusted,44"), "keep={'type': 'raw'}", {"keep": {"type": "RAW"}}, 40),
        (weekly("week,Kennzahl,value", "Faelle,40", "Tote,4"), "keep=", {"keep": {"Kennzahl": "Tote"}}, 4),
        (weekly("week,virus,cases", "hMPV,40", "RSV,4"), "pathogen='RSV'", {"pathogen": "rsv"}, 4),
        ("date,flu deaths,RSV deaths|2021-03-14,5,1", "pathogen='influenza'", {"pathogen": "flu"}, 5),
        ("week,numerator,denominator|2024-W01,4,50", "could each be", {"columns": {"numerator": "cases"}}, 4),
        ("date,deaths in 28 days,COVID-19 deaths|2021-03-14,50,49", "too few", {"columns": {"deaths in 28 days": "deaths"}}, 50),
        (PATIENTS, "columns={'date_onset': 'date'}", {"columns": {"date_onset": "date"}}, 2),
    ],
)  # fmt: skip
def test_a_choice_is_left_to_the_user(load, text, advice, options, first):
    with pytest.raises(eb.InputError) as refusal:
        load(text).select()
    assert advice in str(refusal.value)
    assert values(load(text, **options).select())[0] == first


def test_keep_names_what_it_cannot_find(load):
    text = weekly("week,type,cases", "raw,40", "adjusted,44")
    with pytest.raises(eb.InputError, match='"raw" and "adjusted"'):
        load(text, keep={"type": "final"})
    with pytest.raises(eb.InputError, match='"week", "type" and "cases"'):
        load(text, keep={"kind": "raw"})


@pytest.mark.parametrize(
    "text",
    [
        "date,value_0w,value_1w,value_2w|2024-01-07,50,20,5|2024-01-14,60,22,|2024-01-21,70,,",
        "date,value_0w,value_1w,value_2w|2024-01-07,50,20,5|2024-01-14,60,22,0|2024-01-21,70,0,0",
        "date,value_-1w,value_0w,value_1w,value_2w|2024-01-07,,50,20,5|2024-01-14,,60,22,|2024-01-21,,70,,",
        "date,d0,d7,d14|2024-01-07,50,70,75|2024-01-14,60,82,|2024-01-21,70,,",
        "week ending,2024-01-08,2024-01-14,2024-01-21|2024-01-07,50,70,75|2024-01-14,,60,82|2024-01-21,,,70",
        "date,delay,cases|2024-01-07,0,50|2024-01-07,1,20|2024-01-07,2,5|2024-01-14,0,60|2024-01-14,1,22|2024-01-21,0,70",
        "date,as_of,cases|2024-01-07,2024-01-08,50|2024-01-07,2024-01-14,70|2024-01-07,2024-01-21,75|2024-01-14,2024-01-14,60|2024-01-14,2024-01-21,82|2024-01-21,2024-01-21,70",
    ],
)
def test_every_form_of_vintages_gives_the_newest_and_hides_later_releases(load, text):
    counts = load(text).select()
    assert values(counts) == [75, 82, 70]
    assert values(counts.before(pd.Timestamp("2024-01-21"))) == [70, 60]


def test_dated_files_are_vintages_only_if_they_overlap(load, tmp_path):
    load("date,cases|2024-01-07,5|2024-01-14,3", "flu_2024-01-15.csv")
    load("date,cases|2024-01-07,5|2024-01-14,8|2024-01-21,4", "flu_2024-01-22.csv")
    counts = eb.read(sorted(tmp_path.iterdir())).select()
    assert values(counts) == [5, 8, 4]
    assert values(counts.before(pd.Timestamp("2024-01-22"))) == [5, 3]
    load("date,cases|2024-01-21,4|2024-01-28,6", "flu_2024-01-22.csv")
    assert not eb.read(sorted(tmp_path.iterdir())).select().vintages


def test_a_line_list_has_its_empty_days_and_its_days_of_report(load):
    counts = load(PATIENTS, columns={"date_onset": "date"}).select()
    assert values(counts) == [2, 0, 0, 1]
    assert values(counts.before(pd.Timestamp("2024-01-03"))) == [1, 0]
    text = "Name,Date of death|A,2024-01-01|B,2024-01-01|C,2024-01-03"
    deaths = load(text, columns={"Date of death": "date"}).select()
    assert (deaths.series, values(deaths)) == ("deaths", [2, 0, 1])


@pytest.mark.parametrize(
    ("text", "series", "unit"),
    [
        ("week,ILI rate per 100000|2024-W01,12.5|2024-W02,15", "ili_rate", "per 100,000"),
        ("week,influenza positivity (%)|2024-W01,12.5%|2024-W02,15%", "positivity", "%"),
        (
            "Deaths per 100,000|week,deaths|2024-W01,12.5|2024-W02,15.5",
            "deaths_rate",
            "per 100,000",
        ),
        ("week,value|2024-W01,12.5|2024-W02,15.5", "value_rate", ""),
    ],
)
def test_rates_are_series_of_their_own(load, text, series, unit):
    counts = load(text).select()
    assert (counts.series, counts.unit, values(counts)[0]) == (series, unit, 12.5)
    with pytest.raises(eb.InputError, match="rate"):
        eb.waves.fit(counts)


def test_regions_rates_have_no_sum_and_a_population_makes_counts(load):
    with pytest.raises(eb.InputError, match="has no cases_rate"):
        load(weekly("week,region,cases per 100k", "North,4", "South,5")).select()
    counts = load("date,deaths per 100k|2021-03-14,0.5|2021-03-15,0.3", population=1e6).select()
    assert values(counts) == [5, 3]


def test_read_prints_the_dimensions_that_are_asked_for(load, cli, tmp_path):
    load(weekly("week,age,cases", "0-14,4", "15+,6", "=all,1", "Total,11"))
    lines = cli("read", tmp_path / "t.csv", "--by", "age,as_of")[1].splitlines()
    assert lines[:2] == [
        "place,series,start,end,value,age,as_of",
        ",cases,2024-01-01,2024-01-07,4,0-14,",
    ]
    assert lines[-1].endswith(",4,'=all,")
    assert cli("read", tmp_path / "t.csv", "--by", "height")[0] == 2


def test_provisional_periods_are_left_out_of_the_cleaned_series(load):
    counts = load(weekly("week,region,cases", "North,4", "South,5"), provisional=2).select()
    assert values(eb.clean(counts).counts) == [9, 18]
