import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from epibook.errors import InputError, UnsupportedError
from epibook.models.rotavirus import calibration, uncertainty
from epibook.models.rotavirus.transmission import Arm
from epibook.publish import execute, pages
from epibook.rotavirus import cost_effectiveness, defaults, inputs, local_calibration


def given(name="Testland", dose1=0.9, dose2=0.8, **settings):
    """A plan that needs no public data."""
    return inputs.plan(name, 2024, dose1, dose2, births=100_000, settings=settings)


def test_the_burden_without_vaccine_is_what_the_risks_say():
    plan = given(admission_risk=0.02, visit_risk=0.3, diarrhoea_deaths=4, death_share=0.25)
    found = cost_effectiveness.evaluate(plan)
    before = found.arms[Arm.BASELINE]
    yearly = [each.mean() for each in (before.admissions, before.visits, before.deaths)]
    assert yearly == pytest.approx([2000, 30_000, 100])
    assert found.doses_given[:2] == pytest.approx([90_000 + 80_000 * 11 / 12, 170_000])


def test_zero_coverage_averts_nothing_and_has_no_cost_per_daly():
    summary = cost_effectiveness.assess(given(dose1=0, dose2=0), 20).summary()
    assert summary["cost_per_daly"] is summary["cost_per_daly_hi"] is None
    assert {value for key, value in summary.items() if "averted" in key or "reduction" in key} == {
        0
    }
    json.dumps(summary, allow_nan=False)


def test_the_summary_hangs_together():
    found = cost_effectiveness.assess(given(), 60)
    summary = found.summary()
    assert summary == cost_effectiveness.assess(given(), 60).summary()
    assert (
        summary["cost_per_daly"]
        == cost_effectiveness.assess(given(), 20, 2).summary()["cost_per_daly"]
    )
    assert all(each.lo < each.value < each.hi for each in found.estimates().values())
    assert summary["median_age_weeks_after"] > summary["median_age_weeks"]
    assert found.budget()["net"] @ 1.03 ** -np.arange(10) == pytest.approx(summary["net_cost"])
    by_month = found.admissions_by_month().sum()
    assert by_month[Arm.BASELINE] - by_month[Arm.VACCINATED] == pytest.approx(
        summary["admissions_averted"]
    )
    at_even = cost_effectiveness.evaluate(given(price_per_dose=summary["break_even_price"]))
    assert at_even.appraisal.net_cost == pytest.approx([0], abs=1e-3)


def test_the_only_uncertain_input_is_the_one_that_matters():
    plan = given()
    fixed = {
        name: replace(each, range=uncertainty.Range.fixed(each.range.value))
        for name, each in plan.inputs.items()
        if name != "admission_cost"
    }
    found = cost_effectiveness.one_way_sensitivity(replace(plan, inputs=plan.inputs | fixed))
    assert set(found.index) == {"admission_cost", "discount_rate"}
    assert found.loc["admission_cost", "at_lo"] < found.loc["admission_cost", "at_hi"]


@pytest.mark.parametrize(
    ("code", "least", "most"), [("GBR", 0.3, 0.45), ("BGD", 0.54, 0.69), ("NER", 0.6, 0.75)]
)
def test_infants_share_of_admissions_suits_the_setting(mirror, code, least, most):
    assert least < cost_effectiveness.assess(inputs.plan(code), 20).summary()["infant_share"] < most


def test_a_countrys_own_figures_are_used(mirror):
    malawi, australia = inputs.plan("MWI"), inputs.plan("AUS")
    price = malawi.inputs["price_per_dose"]
    assert (price.range.lo, price.range.value, price.range.hi) == (1.94, 1.94, 1.94)
    assert price.source == "Through Gavi, as in Wenger 2024"
    assert australia.inputs["price_per_dose"].source.startswith("Assumed")
    assert 200 < australia.inputs["peak_day"].range.value < 290
    assert australia.inputs["threshold"].range.value == pytest.approx(
        australia.inputs["gdp_per_person"].range.value / 2, rel=1e-3
    )
    assert malawi.births[-1] > malawi.births[0]
    assert "GDP per person in US$ for North Korea" in inputs.plan("PRK").notes[0]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: given(price_per_dose=-1), "price_per_dose=-1 is out of range"),
        (lambda: given(wastage=5), "wastage=5 is out of range"),
        (lambda: inputs.plan("UKR", months=(4, 2)), "impossible schedule"),
        (lambda: inputs.plan("Testland"), "'Testland' is not a country.*births"),
        (lambda: cost_effectiveness.assess(given(), 0), "draws=0"),
        (
            lambda: local_calibration.calibrated(given(), "Testland", [], {}, "2010-01-01"),
            "before describes",
        ),
    ],
)
def test_bad_settings_are_named(make, message):
    with pytest.raises(InputError, match=message):
        make()


def simulated_file(path, plan, groups, years=4, series="admissions"):
    """Monthly admissions, 1,500 a year, with a median age of 45 weeks and a peak on day 200."""
    truth = {"median_age_weeks": 45, "peak_day": 200, "amplitude": 0.12}
    values = plan.central | truth
    year = calibration.before_vaccination(calibration.spread_of(values), plan.contacts)
    months = pd.period_range("2010-01", periods=round(12 * years), freq="M")
    frame = pd.DataFrame({"start": months.start_time, "end": months.end_time.normalize()})
    flat = calibration.Series(frame.assign(value=125.0), calibration.CHILDREN)
    mean, rng = calibration.expected(year, flat), np.random.default_rng(1)
    shares = calibration.age_shares(year, list(groups.values()))
    pd.concat(
        frame.assign(place=name, series=series, value=rng.poisson(share * mean))
        for name, share in zip(groups, shares, strict=True)
    ).to_csv(path, index=False)
    return [str(path)]


def test_a_users_file_gives_its_season_ages_and_burden(tmp_path):
    groups = {"0-5 months": (0, 6), "6-11 months": (6, 12), "1-4 years": (12, 60)}
    files = simulated_file(tmp_path / "own.csv", given(), groups)
    found = local_calibration.calibrated(given(), "Testland", files, {}, catchment_births=50_000)
    fitted = found.plan.central
    assert fitted["median_age_weeks"] == pytest.approx(45, abs=2)
    assert fitted["peak_day"] == pytest.approx(200, abs=8)
    assert fitted["admission_risk"] == pytest.approx(0.03, rel=0.05)
    assert found.explained > 0.8


def test_counts_after_the_cut_off_change_nothing(tmp_path):
    files = simulated_file(tmp_path / "own.csv", given(), {"Testland": (0, 60)}, series="cases")
    first = local_calibration.calibrated(given(amplitude=0.1), "Testland", files, {}, "2012-01-01")
    rows = pd.read_csv(files[0])
    rows.assign(value=rows["value"].where(rows["start"] < "2012", 3)).to_csv(files[0], index=False)
    second = local_calibration.calibrated(given(amplitude=0.1), "Testland", files, {}, "2012-01-01")
    assert first.plan.inputs == second.plan.inputs
    assert first.plan.inputs["amplitude"].source == defaults.SET
    assert first.plan.inputs["peak_day"].source == local_calibration.FITTED


def test_a_file_that_cannot_be_fitted_says_why(mirror, tmp_path):
    path, whole = tmp_path / "own.csv", {"Testland": (0, 60)}
    with pytest.raises(UnsupportedError, match="6 of the 12 calendar months"):
        local_calibration.calibrated(
            given(), "Testland", simulated_file(path, given(), whole, 0.5), {}
        )
    with pytest.raises(UnsupportedError, match=r"Before 200\d-01-01.* 0 cases"):
        local_calibration.calibrated(
            given("BRA"), "BRA", simulated_file(path, given(), {"BRA": (0, 60)}), {}
        )
    with pytest.raises(InputError, match="before=soon"):
        local_calibration.calibrated(
            given(), "Testland", simulated_file(path, given(), whole), {}, "soon"
        )
    overlapping = simulated_file(path, given(), {"0-1 years": (0, 12), "1-4 years": (12, 60)})
    with pytest.raises(InputError, match="'1-4 years' does not follow on from '0-1 y"):
        local_calibration.calibrated(given(), "Testland", overlapping, {})


def test_labels_of_age():
    labels = ["<1", "Under 6 months", "00-04", "12 to 23 mo", "1 year", "70+", "12", "Lviv"]
    spans = [(0, 12), (0, 6), (0, 60), (12, 24), (12, 24), (840, 960), None, None]
    assert [local_calibration.age_span(label) for label in labels] == spans


def test_the_page_runs_on_a_users_file_with_no_public_data(tmp_path):
    page = pages.country_page("rotavirus")
    assert set(defaults.names()) < set(page.defaults)
    files = simulated_file(tmp_path / "own.csv", given(), {"Testland": (0, 60)})
    settings = page.declared["example"] | {"country": "Testland", "inputs": files, "draws": 20}
    notebook = execute.execute(page, settings, "rotavirus")
    summary = execute.values(notebook, "summary")
    assert summary["mean_reduction_5y"] == pytest.approx(30.2, abs=0.05)
    assert summary["admissions_reduction_5y"] > 40
    assert "calibration" in [chart["name"] for chart in execute.results(notebook, "chart")]
