"""Tables as people lay them out. Each case gives a file and the series that it must come to."""

import openpyxl
import pytest

from epibook.errors import InputError
from epibook.reader import Options, read


def summary(reading):
    """Each series as its first day, the length of its first period, and its values."""
    return {
        f"{s.place} {s.name}".strip(): (
            f"{s.counts.periods['start'].iloc[0]:%Y-%m-%d}", int(s.end[0] - s.start[0]) + 1, *s.value.tolist(),
        )
        for s in reading.series
    }  # fmt: skip


@pytest.fixture
def load(tmp_path):
    """Read text as a CSV, or a dictionary of texts as a workbook. A bar ends a line."""

    def run(content, **options):
        if isinstance(content, str):
            (path := tmp_path / "t.csv").write_text(content.replace("|", "\n"), encoding="utf-8")
        else:
            book = openpyxl.Workbook()
            book.remove(book.active)
            for name, text in content.items():
                sheet = book.create_sheet(name)
                for line in text.split("|"):
                    sheet.append([int(c) if c.isdigit() else c or None for c in line.split(",")])
            book.save(path := tmp_path / "t.xlsx")
        return read([path], Options.from_mapping(options, "test"))

    return run


DAYS = {"deaths": ("2021-03-14", 1, 5, 3)}
WEEKS = {"deaths": ("2021-03-08", 7, 5, 3)}
MONTHS = {"deaths": ("2021-03-01", 31, 5, 3)}
TWO = {"North deaths": ("2021-03-08", 7, 5, 3), "South deaths": ("2021-03-08", 7, 7, 4)}
NEW_YEAR = {"deaths": ("2020-12-21", 7, 5, 3, 4)}
BOTH = {"cases": ("2021-03-14", 1, 50, 30)} | DAYS

# fmt: off
LAYOUTS = [
    ("DATE,DEATHS|14 March 2021,5|15 Mar 2021,3", DAYS),
    ('Date of death,Number of deaths|"Sunday, March 14, 2021",5|"Mar 15th, 2021",3', DAYS),
    ("Дата;Умерло, чел.|14 марта 2021 г.;5|15 марта 2021 г.;3", DAYS),
    ("date,deaths|44269,5|44270,3", DAYS),
    ("date,deaths|20210314,5|20210315,3", DAYS),
    ("date,deaths|3/14/21 0:00,5|3/15/21 12:30 PM,3", DAYS),
    ("date,deaths|2021-03-14T23:00:00+02:00,5|2021-03-15T23:00:00Z,3", DAYS),
    ("year,month,day,deaths|2021,3,14,5|2021,3,15,3", DAYS),
    ("№;Дата;День тижня;Померло;Примітка|1;14.03.2021;неділя;5;|2;15.03.2021;понеділок;3;уточнено", DAYS),
    (",date,deaths|0,2021-03-14,5|1,2021-03-15,3", DAYS),
    ("sep=;|date;deaths|2021-03-14;5|2021-03-15;3", DAYS),
    ("date  deaths|2021-03-14  5|2021-03-15  3", DAYS),
    ("# made by hand, 2021|date,deaths|2021-03-14,5|# a remark, 7|2021-03-15,3", DAYS),
    ("Report no.,17|Made on,2021-04-01||date,deaths|2021-03-14,5|2021-03-15,3||Rows,2", DAYS),
    ("Deaths, by day, 2021|date,deaths|2021-03-14,5|date,deaths|2021-03-15,3|Mean,4", DAYS),
    ("Date,Deaths|,persons|2021-03-13,|2021-03-14,5*|2021-03-15,3 (p)|2021-03-16,n/a|* provisional", DAYS),
    ("Дата;Померло|А;1|14.03.2021;5|15.03.2021;3", DAYS),
    ("Померлі у 2021 році|Дата;Кількість|14.03;5|15.03;3", DAYS),
    ("date,new deaths,total deaths,deaths per 100k,7-day average|2021-03-14,5,105,0.5,4.1|2021-03-15,3,108,0.3,4", DAYS),
    ("date,cumulative deaths|2021-03-13,1000|2021-03-14,1005|2021-03-15,1008", DAYS),
    ("Дата;Померло (наростаючим підсумком)|15.03.2021;8|14.03.2021;5", DAYS),
    ("date,sex,deaths|2021-03-14,F,2|2021-03-14,M,3|2021-03-15,F,1|2021-03-15,M,2", DAYS),
    ("date,age,deaths|2021-03-14,0-64,1|2021-03-14,65+,2|2021-03-14,All ages,5|2021-03-15,0-64,1|2021-03-15,65+,2|2021-03-15,All ages,3", DAYS),
    ("Deaths|date,0-14,15-64,65+|2021-03-14,1,1,3|2021-03-15,0,1,2", DAYS),
    ("date,male deaths,female deaths,total deaths|2021-03-14,2,3,5|2021-03-15,1,2,3", DAYS),
    ("Deaths in 2021|Day,March,April|14,5,|15,3,|31,,", DAYS),
    ("date,cases,deaths,tests|2021-03-14,50,5,900|2021-03-15,30,3,800", BOTH),
    ("date,indicator,value|2021-03-14,Cases,50|2021-03-14,Deaths,5|2021-03-15,Cases,30|2021-03-15,Deaths,3", BOTH),
    ("Date,2021-03-14,2021-03-15|Cases,50,30|Deaths,5,3", BOTH),
    ("date,cases,,date,deaths|2021-03-14,50,,2021-03-14,5|2021-03-15,30,,2021-03-15,3", BOTH),
    ("Cases|date,count|2021-03-14,50|2021-03-15,30||Deaths|date,count|2021-03-14,5|2021-03-15,3", BOTH),
    (",Cases,,Deaths,|Date,New,Total,New,Total|2021-03-14,50,950,5,95|2021-03-15,30,980,3,98", BOTH),
    ({"Read me": "About|Made in,2021", "Cases": "date,n|2021-03-14,50|2021-03-15,30", "Deaths": "date,n|2021-03-14,5|2021-03-15,3"}, BOTH),
    ("week,deaths|2021-W10,5|2021-W11,3", WEEKS),
    ("year_week,deaths|2021-10,5|2021-11,3", WEEKS),
    ("yearweek,deaths|202110,5|202111,3", WEEKS),
    ("Рік;Тиждень;Померлі|2021;10;5|;11;3", WEEKS),
    ("Неделя;Умерло|10 неделя 2021;5|11 неделя 2021;3", WEEKS),
    ("Week ending,deaths|14/03/2021,5|21/03/2021,3", WEEKS),
    ("date,deaths|2021-03-08,5|2021-03-15,3", WEEKS),
    ("from,to,deaths|2021-03-08,2021-03-14,5|2021-03-15,2021-03-21,3", WEEKS),
    ("Період;Померло|08.03–14.03.2021;5|15.03.2021 - 21.03.2021;3", WEEKS),
    ("Period,deaths|8-14 March 2021,5|15 to 21 March 2021,3", WEEKS),
    ("year,week,week start,week end,deaths|2021,10,2021-03-08,2021-03-14,5|2021,11,2021-03-15,2021-03-21,3", WEEKS),
    ("MMWR year,MMWR week,deaths|2021,10,5|2021,11,3", {"deaths": ("2021-03-07", 7, 5, 3)}),
    ("Week starting,deaths|2021-03-07,5|2021-03-14,3", {"deaths": ("2021-03-07", 7, 5, 3)}),
    ("Deaths|Week,2020,2021|1,,4|52,5,|53,3,|Total,8,4", NEW_YEAR),
    ("Deaths|Week,2019/20,2020/21|52,,5|53,,3|1,,4", NEW_YEAR),
    ("season,week,deaths|2020-21,52,5|2020-21,53,3|2020-21,1,4", NEW_YEAR),
    ("Year,2020,,2021|Week,52,53,1|Deaths,5,3,4", NEW_YEAR),
    ("year,week,dates,deaths|2020,52,21.12-27.12,5|,53,28.12-03.01,3|2021,1,04.01-10.01,4", NEW_YEAR),
    ("year,week,week ending,deaths|2020,52,27.12.2020,5|,53,03.01.2021,3|Total,,,8|2021,1,10.01.2021,4", NEW_YEAR),
    ("week,deaths|2020,|52,5|53,3|2021,|1,4", NEW_YEAR),
    ({"2020": "week,deaths|52,5|53,3", "2021": "week,deaths|1,4"}, NEW_YEAR),
    ("month,deaths|2021-03,5|2021-04,3", MONTHS),
    ("month,deaths|Mar-21,5|Apr-21,3", MONTHS),
    ("Місяць;Померло|03.2021;5|04.2021;3", MONTHS),
    ("period,deaths|2021M03,5|2021M04,3", MONTHS),
    ("date,deaths|2021-03-31,5|2021-04-30,3", MONTHS),
    ("Month,deaths|01/03/2021,5|01/04/2021,3", MONTHS),
    ("Год;Месяц;Число умерших|2021;март;5|;I квартал;5|;апрель;3|;Итого;8", MONTHS),
    ("Померлі|Рік;Березень;Квітень;Разом|2021;5;3;8", MONTHS),
    ("Померлі|Місяць;2021 р.|III;5|IV;3", MONTHS),
    ("Month,Deaths 2021,Average 2015-2019|March,5,4.2|April,3,4.4", MONTHS),
    ("Deaths by month|Month,2020*,2021*|March,…,5|April,…,3", MONTHS),
    ("Deaths|Year,1,2,3,4,5,6,7,8,9,10,11,12|2021,,,5,3,,,,,,,,", MONTHS),
    ("region,week,deaths|North,2021-W10,5|,2021-W11,3|South,2021-W10,7|,2021-W11,4", TWO),
    ("week,region,deaths|2021-W10,North,5|,South,7|,Total,12|2021-W11,North,3|,South,4|,Total,7", TWO),
    ("region code,region,week,deaths|1,North,2021-W10,5|1,North,2021-W11,3|2,South,2021-W10,7|2,South,2021-W11,4", TWO),
    ("hospital,week,deaths|North,2021-W10,5|North,2021-W11,3|South,2021-W10,7|South,2021-W11,4", TWO),
    ("Weekly deaths|week,North,South,Total|2021-W10,5,7,12|2021-W11,3,4,7|Total,8,11,19", TWO),
    ("week,North,South,Total deaths|2021-W10,5,7,12|2021-W11,3,4,7", TWO),
    ("week,deaths_North,deaths_South|2021-W10,5,7|2021-W11,3,4", TWO),
    ("Week,Deaths,|,North,South|2021-W10,5,7|2021-W11,3,4", TWO),
    ("Deaths|Region,2021-W10,2021-W11,Total|North,5,3,8|South,7,4,11|All regions,12,7,19", TWO),
    ("Deaths by week in 2021|Region,10,11,12|North,5,3,|South,7,4,", TWO),
    ("week,deaths|North|2021-W10,5|2021-W11,3|Total,8||South|2021-W10,7|2021-W11,4|Total,11", TWO),
    ("North|week,deaths|2021-W10,5|2021-W11,3||South|week,deaths|2021-W10,7|2021-W11,4", TWO),
    ("North,,,South,|week,deaths,,week,deaths|2021-W10,5,,2021-W10,7|2021-W11,3,,2021-W11,4", TWO),
    ({"North": "week,deaths|2021-W10,5|2021-W11,3", "South": "week,deaths|2021-W10,7|2021-W11,4", "Total": "week,deaths|2021-W10,12|2021-W11,7"}, TWO),
    ("week,region,deaths|2021-W10,North,5|2021-W10,South,7|2021-W10,Україна,12|2021-W11,North,3|2021-W11,South,4|2021-W11,Україна,7", TWO | {"UKR deaths": ("2021-03-08", 7, 12, 7)}),
    ({"Weeks": "week,deaths|2021-W10,5|2021-W11,3", "Months": "month,deaths|2021-03,8", "Years": "year,deaths|2021,8"}, WEEKS),
    (",North,,South,|week,Cases,Deaths,Cases,Deaths|2021-W10,50,5,70,7|2021-W11,30,3,40,4",
     TWO | {"North cases": ("2021-03-08", 7, 50, 30), "South cases": ("2021-03-08", 7, 70, 40)}),
    ("Deaths|date,New York,Upper Austria,Київська область|2021-03-14,1,2,3",
     {f"{name} deaths": ("2021-03-14", 1, n) for n, name in enumerate(["New York", "Upper Austria", "Київська область"], 1)}),
    ("Країна;Дата;Померло|Україна;14.03.2021;5|Польща;14.03.2021;3|Германия;14.03.2021;2",
     {f"{code} deaths": ("2021-03-14", 1, n) for code, n in [("UKR", 5), ("POL", 3), ("DEU", 2)]}),
    ("Deaths|date,Region A,Region B,Район В|2021-03-14,1,2,3",
     {f"{name} deaths": ("2021-03-14", 1, n) for n, name in enumerate(["Region A", "Region B", "Район В"], 1)}),
    ("state,date,deaths|Georgia,2021-03-14,5|Ohio,2021-03-14,3", {"Georgia deaths": ("2021-03-14", 1, 5), "Ohio deaths": ("2021-03-14", 1, 3)}),
    ("region,date,deaths|NE,2021-03-14,5|SE,2021-03-14,3", {"NE deaths": ("2021-03-14", 1, 5), "SE deaths": ("2021-03-14", 1, 3)}),
    ("geo,date,deaths|NA,2021-03-14,5|NA,2021-03-15,3", {"NAM deaths": DAYS["deaths"]}),
    ("date,COVID-19 deaths,Total deaths|2021-03-14,5,50|2021-03-15,3,30", DAYS | {"all_cause_deaths": BOTH["cases"]}),
    ("date,cause,deaths|2021-03-14,All causes,50|2021-03-14,COVID-19,5|2021-03-15,All causes,30|2021-03-15,COVID-19,3", DAYS | {"all_cause_deaths": BOTH["cases"]}),
    ("date,Hospital admissions,Patients in hospital,ICU admissions,ICU beds occupied|2021-03-14,1,2,3,4",
     {name: ("2021-03-14", 1, n) for n, name in enumerate(["admissions", "hospital_beds", "icu_admissions", "icu_beds"], 1)}),
    ("Дата;Захворіло;Госпіталізовано;Перебувають у стаціонарі;У реанімації;Одужало|14.03.2021;1;2;3;4;5",
     {name: ("2021-03-14", 1, n) for n, name in enumerate(["cases", "admissions", "hospital_beds", "icu_beds"], 1)}),
    ("week,Influenza A cases,Influenza B cases|2021-W10,4,1|2021-W11,1,2", {"cases": WEEKS["deaths"]}),
    ("Умершие, человек|,2020 год,2021 год|март,,5|апрель,,3", MONTHS),
    ("Date of death,count|2021-03-14,5|2021-03-15,3", DAYS),
    ("date,newDeaths28DaysByDeathDate|2021-03-14,5|2021-03-15,3", DAYS),
    ("date,total deaths|2021-03-13,27000|2021-03-14,27005|2021-03-15,27008", DAYS),
    ("date,deaths|2021-03-14,4.999999999999999|2021-03-15,3", DAYS),
    ("2021-03-14,5|2021-03-15,3", {"value": DAYS["deaths"]}),
    ('date,deaths|2021-03-14,"1,204"|2021-03-15,998', {"deaths": ("2021-03-14", 1, 1204, 998)}),
    ("date;deaths|2021-03-14;1.204|2021-03-15;1.187", {"deaths": ("2021-03-14", 1, 1204, 1187)}),
    ("Deaths (thousands)|month,value|2021-03,57.7|2021-04,48", {"deaths": ("2021-03-01", 31, 57700, 48000)}),
    ("date,running total of deaths|2021-03-14,2|2021-03-15,6|2021-03-16,|2021-03-17,12", {"deaths": ("2021-03-14", 1, 2, 4, 3, 3)}),
    ("Місяць;Померло з початку року|2020-11;110|2020-12;121|2021-01;9|2021-02;21", {"deaths": ("2020-12-01", 31, 11, 9, 12)}),
]

SETTLED = [
    ("date,deaths|03/04/2021,5|03/05/2021,3|03/06/2021,4", "--date-order dmy", {"date_order": "mdy"}, {"deaths": ("2021-03-04", 1, 5, 3, 4)}),
    ("date,deaths|2021-03-14,1.204|2021-03-15,1.187", '`decimal: "."`', {"decimal": ","}, {"deaths": ("2021-03-14", 1, 1204, 1187)}),
    ("week,deaths|10,5|11,3", "`year: 2024`", {"year": 2021}, WEEKS),
    ("Deaths 2020|week,deaths|52,5|53,3|1,4", "`year: 2024`", {"year": 2020}, NEW_YEAR),
    ("week,deaths|2014-W52,5|2014-W53,3", "`week_system: cdc`", {"week_system": "cdc"}, {"deaths": ("2014-12-21", 7, 5, 3)}),
    ("date,deaths|2021-03-14,2|2021-03-14,3|2021-03-15,3", "`duplicates: sum`", {"duplicates": "sum"}, DAYS),
    ("date,deaths|2021-03-14,2|2021-03-14,5|2021-03-15,3", "line 2 and line 3", {"duplicates": "last"}, DAYS),
    ("date,sex,deaths|2021-03-14,F,9|2021-03-14,M,3|2021-03-14,F,2|2021-03-15,F,3", "line 2 and line 4", {"duplicates": "last"}, DAYS),
    ({"Old": "date,deaths|2021-03-14,4|2021-03-15,3", "Final": "date,deaths|2021-03-14,5|2021-03-15,3"}, "`sheet: Final`", {"sheet": "final"}, DAYS),
    ("date of death,report date,deaths|2021-03-14,2021-03-20,5|2021-03-15,2021-03-22,3|2021-03-16,2021-03-23,", "`columns: ", {"columns": {"Date of death": "date"}}, DAYS),
    ("vuosi,viikko,kuolleet|2021,10,5|2021,11,3", "`columns: ", {"columns": {"vuosi": "year", "B": "week", "kuolleet": "deaths"}}, WEEKS),
    ("date,deaths|2021-03-01,5|2021-03-11,3|2021-03-21,1|2021-03-31,2", "`step: daily`", {"step": "daily"}, {"deaths": ("2021-03-01", 1, 5, 3, 1, 2)}),
    ("date,deaths|" + "|".join(f"2021-03-{d:02},{d * d}" for d in range(1, 32)), "`running_totals: true`", {"running_totals": True}, {"deaths": ("2021-03-01", 1, *range(1, 62, 2))}),
]

REFUSED = [
    ({"2021": "Deaths||week,North,South|1,5,12.5k|2,1O,4"}, r'(?s)sheet "2021", cell C4: "12.5k" is not a number.*cell B5'),
    ("date,deaths|2021-02-28,5|2021-02-30,3|2021-03-0l,4|2021-03-02,x1", r'(?s)line 3: "2021-02-30".*line 4: "2021-03-0l".*line 5: "x1"'),
    ("date,deaths|2021-03-14,5|,3|2021-03-16,4", "line 3: the date is empty"),
    ("date,deaths|14/03/2021,5|03/15/2021,3", "other dates do not"),
    ("date,deaths|2021-03-14,1,204|2021-03-15,998", "line 2: there are more cells than headings"),
    ('date,deaths|2021-03-14,"5|2021-03-15,3', "line 2: a quote is not closed"),
    ("date,deaths|2021-03-14,5%|2021-03-15,3%", "is a percentage"),
    ("date,excess deaths|2021-03-14,5", "estimates"),
    ("start,end,deaths|2021-03-08,2021-03-14,5|2021-03-14,2021-03-20,3", "overlaps"),
    ("year,deaths|2020,5|2021,3", "only years"),
    ("date,region,deaths|2021-03-14,N,5|2021-03-15,N,5|2021-03-16,N,5|2021-03-14,,3|2021-03-15,S,5|2021-03-16,S,5", "line 5: the place is empty"),
    ("Region,2021-03-14,2021-03-l5,2021-03-16|North,1,2,3", 'heading "2021-03-l5"'),
    ("date,deaths|" + "|".join(f"2021-{d},5" for d in ["02-26", "02-27", "02-28", "03-07", "03-14", "03-21", "03-28", "04-04", "04-11"]), 'line 2: "2021-02-26" is in the same week as another date'),
    ("date,deaths|2021-03-14,12k", 'line 2: "12k"'),
    ("date,deaths,deaths|2021-03-14,1,2", "line 2 and its columns B and C"),
    ("week,total deaths|2021-W01,17751|2021-W02,18042|2021-W03,18676", "running totals or counts"),
    ("date,deaths", "no rows of numbers"),
    ("", "no rows of numbers"),
    ("<html><table></table></html>", "web page"),
    ('{"a": 1}', "not JSON-stat"),
]
# fmt: on


def brief(value):
    return str(value)[:40] if isinstance(value, str) else ""


@pytest.mark.parametrize(("content", "expected"), LAYOUTS, ids=brief)
def test_a_layout_gives_its_series(load, content, expected):
    assert summary(load(content)) == expected


@pytest.mark.parametrize(("content", "named", "options", "expected"), SETTLED, ids=brief)
def test_an_ambiguity_names_the_option_that_settles_it(load, content, named, options, expected):
    with pytest.raises(InputError) as error:
        load(content)
    assert named in str(error.value)
    assert summary(load(content, **options)) == expected


@pytest.mark.parametrize(("content", "message"), REFUSED, ids=brief)
def test_a_fault_is_named_with_its_place(load, content, message):
    with pytest.raises(InputError, match=message):
        load(content)


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("date,deaths|2021-03-14,5|2021-03-15,3|Total,9", "is 9, but its numbers add up to 8"),
        ("date,A1,B1,Total|2021-03-14,5,3,9", "differs from their sum in 1 period"),
        ("date,deaths|01.02.2021,5|01.03.2021,3", "--date-order mdy"),
        ("date,deaths|2021-03-07,5|2021-03-14,3", "`date_marks: start`"),
        ("date,deaths|2021-03-14,5|2021-03-15,-", "`blanks: zero`"),
        ('date,deaths|2021-03-14,"1,204"', '"1,204" is read as 1204'),
        ("date,deaths,foo|2021-03-14,5,1", '"foo"'),
        ("date,total deaths|2021-03-14,50|2021-03-15,40", "`running_totals: true`"),
        ("date,count|2021-03-14,5", "--series"),
    ],
)
def test_what_is_assumed_is_said(load, content, note):
    assert note in " ".join(load(content).notes)


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("date,deaths|2021-03-14,5", {}, ("deaths", None, True)),
        ("date,deaths|2021-03-14,5", {"series": "all_cause_deaths"}, ("all_cause_deaths", None, False)),
        ("date,deaths|2021-03-14,5", {"pathogen": "covid"}, ("deaths", "COVID-19", False)),
        ("COVID-19 in 2021|date,deaths|2021-03-14,5", {}, ("deaths", "COVID-19", False)),
        ("Deaths during the COVID-19 pandemic|date,deaths|2021-03-14,5", {}, ("deaths", None, True)),
        ("Flu admissions and deaths|date,deaths|2021-03-14,5", {}, ("deaths", None, True)),
        ("Flu admissions and all-cause deaths|date,deaths|2021-03-14,5", {}, ("all_cause_deaths", None, False)),
        ({"Грип": "Дата,Госпіталізовано|2021-03-14,5"}, {}, ("admissions", "influenza", False)),
        ("date,ICU|2021-03-14,5", {"series": "icu_admissions"}, ("icu_admissions", None, False)),
        ("Flu admissions|date,n|2021-03-14,5", {"series": "deaths"}, ("admissions", "influenza", False)),
    ],
)  # fmt: skip
def test_the_series_and_its_pathogen(load, content, options, expected):
    (series,) = load(content, **options).series
    assert (series.name, series.pathogen, series.bare) == expected


def test_blanks_as_zero_fill_cells_and_missing_rows(load):
    content = "date,region,deaths|2021-03-14,N,5|2021-03-15,N,-|2021-03-17,N,1|2021-03-15,S,2"
    assert summary(load(content, blanks="zero")) == {
        "N deaths": ("2021-03-14", 1, 5, 0, 0, 1),
        "S deaths": ("2021-03-14", 1, 0, 2, 0, 0),
    }


def test_a_blank_running_total_is_never_zero(load):
    content = "date,cumulative deaths|2021-03-14,2|2021-03-15,|2021-03-16,8"
    assert summary(load(content, blanks="zero")) == {"deaths": ("2021-03-14", 1, 2, 3, 3)}


def test_a_period_that_lacks_a_large_group_is_unknown(load):
    content = "date,sex,deaths|2021-03-14,F,20|2021-03-14,M,30|2021-03-15,F,21|2021-03-15,M,31|2021-03-16,F,22"
    assert summary(load(content)) == {"deaths": ("2021-03-14", 1, 50, 52)}


def test_an_age_in_months_heads_a_count_and_not_a_date(load):
    text = "month,0-11 months,1-4 years,5+|2005-01,10,20,5|2005-02,12,22,7"
    assert summary(load(text, series="cases")) == {"cases": ("2005-01-01", 31, 35, 41)}
