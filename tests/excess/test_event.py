from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from epibook.data import examples, mortality
from epibook.errors import InputError, UnsupportedError
from epibook.excess.event import ELSEWHERE, excess_deaths, measures, regional_excess
from epibook.series.cleaning import clean
from epibook.series.counts import Counts, periods


def simulated(step="W", first="2012-01-02", last="2025-06-29", per_day=200, seed=0, extra=None):
    days = pd.date_range(first, last)
    mean = per_day * (1 + 0.15 * np.cos(2 * np.pi * (days.day_of_year.to_numpy() - 20) / 365.25))
    deaths = pd.Series(np.random.default_rng(seed).poisson(mean), days, dtype=float)
    for (start, end), added in (extra or {}).items():
        deaths[start:end] += added
    sums = deaths.groupby(days.to_period(step)).sum()
    frame = periods(sums.index.start_time, sums.index.end_time.normalize(), sums)
    return Counts("X", "all_cause_deaths", frame, "simulated", "Simland")


def scaled(counts, where, factor):
    values = counts.periods["value"]
    return replace(counts, periods=counts.periods.assign(value=values.mask(where, values * factor)))


def span(event):
    asked = event.settings
    return f"{asked.first:%F} {asked.last:%F} {asked.reference_start} {asked.reference_end}"


@pytest.mark.parametrize("step", ["D", "W", "M"])
def test_a_file_past_the_pandemic_gets_the_latest_year_against_usable_years(step):
    extra = {("2020-03", "2022-11"): 80, ("2025-01", "2025-02"): 100}
    event = excess_deaths(
        simulated(step, last="2025-06-30" if step != "W" else "2025-06-29", extra=extra),
        follow_data=True,
    )
    assert span(event) == "2024-07-01 2025-06-30 2016 2024"
    assert not event.reference["2020-03":"2022-12"].size
    assert str(event.reference.index[-1]) == "2024-06"
    assert event.total.excess.value == pytest.approx(5900, abs=800)
    assert event.total.excess.lo > 0


@pytest.mark.parametrize(
    ("last", "settings", "expected"),
    [
        ("2024-12-31", {"follow_data": False}, "2020-03-01 2021-12-31 2015 2019"),
        ("2024-12-31", {"follow_data": False, "end": "latest"}, "2024-01-01 2024-12-31 2016 2023"),
        ("2022-06-30", {}, "2020-03-01 2021-12-31 2015 2019"),
        ("2018-12-31", {}, "2018-01-01 2018-12-31 2013 2017"),
        ("2024-12-31", {"start": "2020-03", "end": "2021"}, "2020-03-01 2021-12-31 2015 2019"),
        ("2024-12-31", {"start": "2023-01"}, "2023-01-01 2024-12-31 2015 2019"),
        ("2024-12-31", {"end": "2019"}, "2019-01-01 2019-12-31 2014 2018"),
        ("2024-12-31", {"reference_end": 2019}, "2024-01-01 2024-12-31 2015 2019"),
        ("2024-12-31", {"exclude": "none"}, "2024-01-01 2024-12-31 2019 2023"),
        ("2024-12-31", {"start": "2019-08-05", "end": "2019-08-09"}, "2019-08-01 2019-08-31 2014 2019"),
    ],
)  # fmt: skip
def test_defaults(last, settings, expected):
    counts = simulated("M", "2012-01-01", last)
    assert span(excess_deaths(counts, **{"follow_data": True} | settings)) == expected


@pytest.mark.parametrize("factor", [3, 0, -1])
@pytest.mark.parametrize("step", ["D", "W"])
def test_nothing_after_the_reference_years_reaches_the_baseline(step, factor):
    counts = simulated(step)
    ends = counts.periods["end"]
    changed = scaled(counts, (ends >= "2020-01-01") & (ends < "2020-02-01"), factor)
    changed = scaled(changed, ends >= "2020-02-01", 2)
    first, second = excess_deaths(counts), excess_deaths(changed)
    assert first.total.expected == second.total.expected
    assert second.total.excess.value > 100_000


def test_a_heat_wave_is_recovered_to_the_day():
    counts = simulated("D", extra={("2019-07-28", "2019-08-06"): 60})
    event = excess_deaths(counts, "2019-07-28", "2019-08-06", follow_data=True)
    assert event.total.excess.holds(600)
    assert 0 < event.total.excess.lo < 600 < event.total.excess.hi < 900
    assert event.reference.index[-1] < pd.Period("2019-08")
    assert event.table("D")["excess"].sum() == pytest.approx(event.total.excess.value)
    assert event.table("D", running=True)["excess_hi"].iloc[-1] == event.total.excess.hi


def test_days_that_cut_a_week_are_widened_to_it():
    event = excess_deaths(simulated(), "2019-07-31", "2019-08-06", follow_data=True)
    assert span(event).startswith("2019-07-29 2019-08-11")
    assert "widened" in event.notes[0]


def test_a_registry_that_is_slow_at_weekends_has_no_excess_on_weekdays():
    counts = simulated("D")
    counts = scaled(counts, counts.periods["start"].dt.day_of_week > 4, 0.3)
    assert excess_deaths(counts, "2019-07-01", "2019-07-05", follow_data=True).total.excess.holds(0)


def test_maria_is_found_and_ordinary_days_are_not():
    counts = examples.load("maria")
    assert excess_deaths(counts, "2017-09-20", "2017-10-31", follow_data=True).total.excess.lo > 700
    days = excess_deaths(counts, "2017-01", "2017-08", follow_data=True).table("D")
    assert 0.92 < days["deaths"].between(days["expected_lo"], days["expected_hi"]).mean() < 1


def test_an_event_in_the_reference_is_named_and_can_be_excluded():
    counts = simulated(extra={("2017-07-03", "2017-07-30"): 200})
    assert any("2017-07. If that was an event" in note for note in excess_deaths(counts).notes)
    event = excess_deaths(counts, exclude="2017-07")
    assert (len(event.reference), event.total.excess.holds(0)) == (59, True)
    assert event.by_the_paper().baseline.years == [2015, 2016, 2018, 2019]


def test_incomplete_winter_weeks_are_found_and_left_out():
    counts = simulated(last="2025-02-02")
    short = scaled(counts, counts.periods["start"] >= "2025-01-20", 0.78)
    assert clean(counts).incomplete.empty
    event = excess_deaths(short, "2025-01", "2025-01", follow_data=True)
    assert (len(event.incomplete), len(event.days)) == (2, 19)
    assert event.total.excess.holds(0)
    assert "From 2025-01-20 to the end" in event.notes[0]


def test_a_gap_or_a_blank_week_is_not_a_fall_in_deaths():
    counts = simulated()
    starts = counts.periods["start"]
    counts = scaled(counts, starts.isin(pd.to_datetime(["2018-05-07", "2020-05-04"])), 0)
    gappy = replace(counts, periods=counts.periods[~starts.between("2020-09-01", "2020-12-31")])
    event = excess_deaths(gappy)
    assert len(event.settings.days) - len(event.days) == 7 + 17 * 7
    assert event.total.excess.holds(0)


def test_a_tiny_place_gets_a_wide_interval():
    total = excess_deaths(simulated("M", per_day=0.03)).total
    assert total.excess.half_width > 0.4 * total.expected.value


def test_regions_add_up_even_with_one_too_small_and_one_missing():
    sizes = {"North": 150, "South": 40, "Islet": 0.003, "Unlisted": 10}
    parts = {
        name: simulated(per_day=size, seed=len(name) + int(size)) for name, size in sizes.items()
    }
    parts["South"] = scaled(parts["South"], parts["South"].periods["start"].dt.year == 2021, 1.5)
    whole = simulated()
    whole.periods["value"] = sum(part.periods["value"] for part in parts.values())
    del parts["Unlisted"]
    event = excess_deaths(whole)
    rows = regional_excess(event, parts)
    assert list(rows.index) == ["South", "North", ELSEWHERE]
    assert rows["excess"].sum() == pytest.approx(event.total.excess.value)
    assert rows["deaths"].sum() == pytest.approx(event.total.deaths)
    assert list(rows["excess_lo"] > 0) == [True, False, False]
    assert rows["expected"].iloc[-1] == pytest.approx(10 * len(event.days), rel=0.05)


@pytest.mark.parametrize(
    ("settings", "kind", "message"),
    [
        ({"start": "2021-05", "end": "2021-01"}, InputError, "before start"),
        ({"start": "2021-02-30"}, InputError, "not a date"),
        ({"end": "soon"}, InputError, "not a month"),
        ({"reference_start": 15}, InputError, "not a year"),
        ({"reference_start": 2019, "reference_end": 2015}, InputError, "in order"),
        ({"start": "2030", "end": "2030"}, UnsupportedError, "miss 2030-01-01"),
        ({"reference_start": 2001, "reference_end": 2005}, UnsupportedError, "Too few reference"),
    ],
)
def test_bad_settings_say_what_is_wrong(settings, kind, message):
    with pytest.raises(kind, match=message):
        excess_deaths(simulated(), **settings)


def test_quarters_are_refused():
    with pytest.raises(UnsupportedError, match="over a month"):
        excess_deaths(simulated("Q"))


def test_without_public_data_only_what_the_user_gives_is_added():
    event = excess_deaths(simulated())
    assert measures(event, "ITA").summary["per_100k"] is None
    summary = measures(event, None, 2e6).summary
    assert summary["per_100k_hi"] == pytest.approx(summary["excess_hi"] / 20)
    assert summary["p_score"] == pytest.approx(100 * (summary["deaths"] / summary["expected"] - 1))
    with pytest.raises(InputError, match="population=0"):
        measures(event, None, 0)


def test_italys_measures_and_the_papers_figure_beside_them(mirror):
    event = excess_deaths(mortality.load("ITA"))
    summary = measures(event, "ITA").summary
    assert summary["population"] == pytest.approx(60.4e6, rel=0.01)
    assert summary["ratio_lo"] == pytest.approx(summary["excess_lo"] / summary["confirmed"])
    assert event.total.excess.holds(event.by_the_paper().balance.value)
    assert len(event.by_each_baseline()) == 6


def test_a_holiday_at_the_end_of_the_reference_is_not_taken_for_late_registration():
    counts = simulated()
    counts = scaled(
        counts, counts.periods["start"].dt.strftime("%m-%d").between("12-23", "12-29"), 0.5
    )
    assert len(excess_deaths(counts).reference) == 60
