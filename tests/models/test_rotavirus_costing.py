from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate

from epibook.models.rotavirus import costing

VALUES = costing.Valuation(
    price_per_dose=2,
    delivery_per_dose=1,
    wastage=0.2,
    visit_cost=10,
    admission_cost=100,
    mild_weight=0.2,
    severe_weight=0.5,
    illness_days=7.3,
    life_expectancy=60,
    discount_rate=0,
    threshold=50,
)
AVERTED = costing.Burden(
    cases=np.array([0, 600]),
    severe=np.array([0, 100]),
    visits=np.array([0, 50]),
    admissions=np.array([0, 10]),
    deaths=np.array([0, 2]),
)
DOSES = np.array([1000, 1000])


def test_a_case_worked_by_hand():
    """A year buys 1,250 doses for 2,500 and delivers 1,000 for 1,000. The second saves 500 + 1,000
    in care, 2 x 60 years of life, and (500 x 0.2 + 100 x 0.5) x 0.02 = 3 years of illness.
    """
    found = costing.appraise(AVERTED, DOSES, VALUES)
    assert (found.net_cost, found.dalys_averted) == pytest.approx((5500, 123))
    assert found.cost_per_daly == pytest.approx(5500 / 123)
    assert found.price_for(0) == pytest.approx((1500 - 2000) / 2500)
    assert found.price_for(50) == pytest.approx((50 * 123 - 500) / 2500)


def test_the_same_case_with_the_second_year_worth_half():
    found = costing.appraise(AVERTED, DOSES, replace(VALUES, discount_rate=1))
    assert found.net_cost == pytest.approx(3500 + (3500 - 1500) / 2)
    assert found.dalys_averted == pytest.approx((2 / np.log(2) + 3) / 2)


@pytest.mark.parametrize("rate", [0.001, 0.03, 0.4])
def test_discounting_against_its_closed_forms(rate):
    annuity = (1 - (1 + rate) ** -10) * (1 + rate) / rate
    assert costing.present_value(np.ones(10), rate) == pytest.approx(annuity)
    life = integrate.quad(lambda t: (1 + rate) ** -t, 0, 70)[0]
    assert costing.discounted_years(70, rate) == pytest.approx(life)


@pytest.mark.parametrize("target", [0, 50, 4000])
def test_at_the_price_for_a_cost_per_daly_it_costs_that(target):
    values = replace(VALUES, discount_rate=0.03)
    price = costing.appraise(AVERTED, DOSES, values).price_for(target)
    again = costing.appraise(AVERTED, DOSES, replace(values, price_per_dose=price))
    assert again.cost_per_daly == pytest.approx(target, abs=1e-9)


def test_averting_nothing_has_no_cost_per_daly():
    assert costing.appraise(AVERTED - AVERTED, DOSES, VALUES).cost_per_daly == np.inf


def test_acceptability_counts_savings_and_never_harm():
    dalys, costs = np.array([1, 1, 1, -1]), np.array([-5, 10, 30, 5])
    assert list(costing.acceptability(dalys, costs, [0, 20, 1000])) == [0.25, 0.5, 0.75]
