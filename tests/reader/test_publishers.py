"""Published files as downloaded, against the package's own loaders or a plain second reading."""

import json

import numpy as np
import pandas as pd
import pytest

from epibook.data import catalogue, downloads, ecdc, hospitals, jhu, mortality
from epibook.errors import InputError
from epibook.reader import Options, read


def published(name, **options):
    return read([downloads.locate(catalogue.source(name))], Options(**options))


def assert_same(ours, theirs):
    pd.testing.assert_frame_equal(
        ours.periods, theirs.periods.reset_index(drop=True), obj=theirs.place
    )


@pytest.mark.usefixtures("mirror")
class TestAgainstTheLoaders:
    def test_johns_hopkins(self):
        found = published("jhu_deaths")
        for code in [*jhu.countries()[::10], "FRA", "GBR", "CHN", "GRL", "AUS"]:
            assert_same(found.counts[code]["deaths"], jhu.load(code))
        assert {series.pathogen for series in found.series} == {"COVID-19"}
        assert found.parents["Hubei"] == "CHN"

    def test_the_world_mortality_dataset(self):
        found = published("world_mortality").counts
        assert sorted(found) == mortality.countries()
        for code in [*list(found)[::10], "USA", "PRI", "ZAF", "FJI"]:
            assert_same(found[code]["all_cause_deaths"], mortality.load(code))

    def test_ecdc(self):
        found = published("ecdc_may").counts
        for code in ("NAM", "GRC", "GBR", "ESP", "XKX"):
            for series in ("cases", "deaths"):
                assert_same(found[code][series], ecdc.load(code, series, "ecdc_may"))

    @pytest.mark.parametrize(
        "series", ["hospital_beds", "icu_beds", "admissions", "icu_admissions"]
    )
    def test_hospitals(self, series):
        sources = published("ecdc_hospital", population=1e7), published(f"owid_{series}")
        for at, found in enumerate(sources):
            codes = [code for code, has in found.counts.items() if series in has and len(code) == 3]
            assert len(codes) > 5
            for code in codes[::3]:
                theirs = hospitals.from_each_source(code, series, pd.Timestamp("2030"), 1e7)[at]
                assert_same(found.counts[code][series], theirs)

    def test_rates_without_a_population_are_left_out(self):
        found = published("ecdc_hospital")
        assert {series.name for series in found.series} == {"hospital_beds", "icu_beds"}
        assert "`population: NUMBER`" in " ".join(found.notes)

    def test_the_economist(self):
        found = published("italy_regions")
        for ours, theirs in zip(
            ("all_cause_deaths", "deaths"), mortality.italian_regions()["Lombardy"], strict=True
        ):
            assert_same(found.counts["Lombardy"][ours], theirs)
        assert set(found.parents.values()) == {"ITA"}


def test_eurostats_bulk_file(check_file):
    path = check_file("eurostat_weekly_deaths/demo_r_mwk_ts.tsv")
    row = pd.read_csv(path, sep="\t", index_col=0).loc["T,NR,SE"].str.strip(" p:")
    dated = row[(row != "") & ~row.index.str.contains("W99")].astype(float)
    found = read([path])
    sweden = found.counts["SWE"]["all_cause_deaths"].periods
    assert sweden["value"].tolist() == dated.tolist()[::-1]
    assert sweden["end"].iloc[-1] == pd.to_datetime(dated.index[0].strip() + "7", format="%GW%V%u")
    assert "25,247 in SWE" in " ".join(found.notes)


def test_eurostats_json(check_file):
    path = check_file("eurostat_weekly_deaths/demo_r_mwk_ts.json")
    data = json.loads(path.read_text(encoding="utf-8"))
    first = data["dimension"]["geo"]["category"]["index"]["EL"] * data["size"][-1]
    expected = [data["value"].get(str(first + week), np.nan) for week in range(data["size"][-1])]
    assert (
        read([path]).counts["GRC"]["all_cause_deaths"].periods["value"].tolist()
        == pd.Series(expected).dropna().tolist()
    )


@pytest.mark.parametrize(
    "options", [{}, {"series": "deaths"}, {"columns": {"p_proj_all_ages": "deaths"}}]
)
def test_p_scores_are_refused_with_the_reason(check_file, options):
    path = check_file("owid_excess/excess-mortality-p-scores-projected-baseline.csv")
    with pytest.raises(InputError, match="percentages, not counts of deaths"):
        read([path], Options(**options))


# The publishers' other layouts, with invented numbers.
@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (
            "DATAFLOW,LAST UPDATE,freq,sex,unit,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG\n"
            + "".join(f"ESTAT:DEMO_R_MWK_TS(1.0),01/02/24 23:00:00,W,{sex},NR,EL,2021-W10,{n},p\n" for sex, n in zip("FMT", (2, 3, 5), strict=True)),
            [["GRC", "all_cause_deaths", "03-08", "03-14", 5]],
        ),
        (
            "freq,age,sex,unit,geo\\TIME_PERIOD\t2021-W10 \t2021-W11 \nW,TOTAL,T,NR,BE\t9 \t: \nW,Y_LT5,T,NR,BE\t1 \t: \nW,TOTAL,T,NR,BE1\t5 p\t: \n",
            [["BEL", "all_cause_deaths", "03-08", "03-14", 9], ["BE1", "all_cause_deaths", "03-08", "03-14", 5]],
        ),
        (
            "Dataset:,Deaths by week and sex [demo_r_mwk_ts]\nLast updated:,01/02/2024 23:00\n\nSex,,Total\nUnit of measure,,Number\n\nTIME,2021-W10,,2021-W11,\nGEO (Labels),,,,\nBelgium,5,p,3,p\nGreece,:,,4,\n\nSpecial value\n:,not available\n",
            [["BEL", "deaths", "03-08", "03-14", 5], ["BEL", "deaths", "03-15", "03-21", 3], ["GRC", "deaths", "03-15", "03-21", 4]],
        ),
        (
            "iso_code,continent,location,date,total_cases,new_cases,total_deaths,new_deaths,new_deaths_smoothed,icu_patients,tests_units\nUKR,Europe,Ukraine,2021-03-14,900,50,90,5,4.1,,tests\n",
            [["UKR", "cases", "03-14", "03-14", 50], ["UKR", "deaths", "03-14", "03-14", 5]],
        ),
        (
            "Entity,Code,Day,Total confirmed deaths due to COVID-19\nUkraine,UKR,2021-03-13,100\nUkraine,UKR,2021-03-14,105\nUkraine,UKR,2021-03-15,108\n",
            [["UKR", "deaths", "03-14", "03-14", 5], ["UKR", "deaths", "03-15", "03-15", 3]],
        ),
        (
            "country,country_code,continent,population,indicator,weekly_count,year_week,rate_14_day,cumulative_count,source\nGreece,GRC,Europe,10,deaths,5,2021-10,1.5,90,TESSy\n",
            [["GRC", "deaths", "03-08", "03-14", 5]],
        ),
        (
            "dateRep,year_week,cases_weekly,deaths_weekly,countriesAndTerritories,geoId\n15/03/2021,2021-10,50,5,Namibia,NA\n",
            [["NAM", "cases", "03-08", "03-14", 50], ["NAM", "deaths", "03-08", "03-14", 5]],
        ),
        (
            "UID,iso2,FIPS,Admin2,Province_State,Country_Region,Lat,Long_,Combined_Key,Population,3/1/21,3/2/21\n1,US,1,A,Georgia,US,1.5,2.5,A_GA,9,1,3\n2,US,2,B,Georgia,US,1.5,2.5,B_GA,9,0,1\n3,US,3,C,Ohio,US,1.5,2.5,C_OH,9,2,2\n",
            [[place, "deaths", f"03-0{day}", f"03-0{day}", n] for place, counts in {"USA": (3, 3), "Georgia": (1, 3), "Ohio": (2, 0)}.items() for day, n in enumerate(counts, 1)],
        ),
    ],
    ids=["SDMX", "bulk", "browser", "OWID", "chart", "ECDC long", "ECDC weekly", "JHU US"],
)  # fmt: skip
def test_other_published_layouts(tmp_path, content, expected):
    (path := tmp_path / "deaths.csv").write_text(content)
    table = read([path]).tidy()
    table[["start", "end"]] = table[["start", "end"]].map("{:%m-%d}".format)
    assert table.to_numpy().tolist() == expected
