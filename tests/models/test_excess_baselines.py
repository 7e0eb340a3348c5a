from dataclasses import astuple, replace

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats

from epibook.errors import UnsupportedError
from epibook.models import excess
from epibook.models.excess import baselines, damped_trend
from epibook.stats.intervals import Estimate

MONTHS = pd.period_range("2015-01", "2024-12", freq="M")
TIME, DAYS = np.arange(120) / 12, MONTHS.days_in_month.to_numpy()
NEXT = MONTHS[60:72]


def mean_deaths(per_day=500, growth=0.01):
    return pd.Series(
        per_day * DAYS * np.exp(growth * TIME + 0.1 * np.cos(2 * np.pi * TIME)), MONTHS
    )


def noisy(rng, per_day=500):
    """A level that wanders and months that swing, by another recipe than the model's."""
    luck = np.repeat(rng.normal(0, 0.012, 10).cumsum(), 12) + rng.normal(0, 0.05, 120)
    mean = mean_deaths(per_day, rng.normal(0.005, 0.01)) * np.exp(luck)
    return pd.Series(rng.poisson(mean), MONTHS, dtype=float)


@pytest.mark.parametrize("name", excess.BASELINES)
def test_every_baseline_recovers_a_steady_series(name):
    truth = mean_deaths(growth=0)
    baseline = excess.BASELINES[name](np.random.default_rng(0).poisson(truth[:60]) + 0 * truth[:60])
    assert list(baseline.expected(NEXT)) == pytest.approx(list(truth[NEXT]), rel=0.025)
    total = baseline.total(NEXT)
    assert total.value == pytest.approx(baseline.expected(NEXT).sum())
    assert total.holds(truth[NEXT].sum())


@pytest.mark.parametrize("growth", [-0.03, 0.03])
def test_a_clear_trend_is_followed_in_part_and_its_going_on_is_within_the_interval(growth):
    truth = mean_deaths(growth=growth)
    model = damped_trend.fit(np.random.default_rng(0).poisson(truth[:60]) + 0 * truth[:60])
    assert 0.5 < model.growth(2020) / growth < 1
    assert model.total(NEXT).holds(truth[NEXT].sum())
    assert model.total(MONTHS[62:84]).holds(truth[62:84].sum())


def test_the_negative_binomial_agrees_with_statsmodels():
    deaths = noisy(np.random.default_rng(1))[:60]
    ours = baselines.negative_binomial(deaths)
    waves = [f(2 * np.pi * k * TIME) for k in (1, 2, 3) for f in (np.sin, np.cos)]
    x = sm.add_constant(np.column_stack([TIME, *waves]))
    family = sm.families.NegativeBinomial(alpha=ours.dispersion)
    theirs = sm.GLM(deaths.to_numpy(), x[:60], family, exposure=DAYS[:60]).fit()
    assert list(ours.expected(NEXT)) == pytest.approx(
        theirs.predict(x[60:72], exposure=DAYS[60:72])
    )
    assert theirs.pearson_chi2 == pytest.approx(theirs.df_resid)


def test_the_means_interval_is_students():
    deaths = noisy(np.random.default_rng(2))[:60]
    julys = deaths[deaths.index.month == 7]
    lo, hi = stats.t.interval(0.95, 4, julys.mean(), julys.std() * np.sqrt(1.2))
    assert astuple(baselines.mean(deaths).total(NEXT[6:7])) == pytest.approx((julys.mean(), lo, hi))


def test_the_lasting_change_is_a_walk_plus_a_fading_slope():
    model, rng, prior = (
        damped_trend.fit(mean_deaths()[:60]),
        np.random.default_rng(3),
        damped_trend.DEFAULT_PRIOR,
    )
    keep, slope, level = np.exp(-1 / 120), rng.normal(0, prior.slope, 20_000), []
    for _ in range(60):
        level.append(slope / 12 + rng.normal(0, prior.walk / np.sqrt(12), len(slope)))
        slope = keep * slope + rng.normal(0, prior.slope * np.sqrt(1 - keep**2), len(slope))
    time = MONTHS.asi8[[71, 119]]
    simulated = np.cov(np.cumsum(level, axis=0)[[11, 59]])
    assert model._persistent(time, time) == pytest.approx(simulated, rel=0.04)


@pytest.mark.parametrize("total", [2.0, 30.0, 5000.0])
def test_the_bounds_match_a_simulated_mixture(total):
    rng, sds, weights = np.random.default_rng(4), np.array([0.02, 0.1]), np.array([0.7, 0.3])
    counts = rng.poisson(total * np.exp(rng.normal(0, rng.choice(sds, 200_000, p=weights))))
    bounds = damped_trend._quantiles(
        np.array([total]), np.zeros((2, 1)), sds[:, None] ** 2, weights
    )
    assert bounds[:, 0] == pytest.approx(np.quantile(counts, [0.025, 0.975]), rel=0.005, abs=1)


@pytest.mark.parametrize("per_day", [0.05, 500])
def test_the_interval_holds_in_simulated_countries(per_day):
    rng, held = np.random.default_rng(5), []
    for deaths in (noisy(rng, per_day) for _ in range(120)):
        model = damped_trend.fit(deaths[:60])
        held.append(
            [model.total(m).holds(deaths[m].sum()) for m in (NEXT[3:4], NEXT, MONTHS[-12:])]
        )
    assert (np.mean(held, axis=0) >= 0.9).all()
    assert np.mean(held) < 0.995


def test_errors_persist_within_a_year_and_grow_with_the_years_ahead():
    model = damped_trend.fit(noisy(np.random.default_rng(6))[:60])
    years = [model.total(MONTHS[at : at + 12]) for at in range(60, 120, 12)]
    assert (np.diff([year.half_width / year.value for year in years]) > 0).all()
    apart = np.hypot.reduce([model.total(NEXT[i : i + 1]).half_width for i in range(12)])
    assert years[0].half_width > 1.3 * apart


def test_a_flat_series_gets_a_usual_countrys_interval():
    flat = damped_trend.fit(pd.Series(100_000.0 * DAYS[:60], MONTHS[:60]))
    assert flat.too_smooth
    assert flat.total(NEXT).half_width > 0.04 * flat.total(NEXT).value
    assert not damped_trend.fit(noisy(np.random.default_rng(7), 1)[:60]).too_smooth


@pytest.mark.parametrize(
    ("deaths", "message"),
    [
        (mean_deaths()[:23], "Too few reference years"),
        (mean_deaths()[MONTHS.month != 5], "every month of the year"),
        (0 * mean_deaths(), "Too few deaths"),
        (mean_deaths() * np.where(TIME % 2 < 0.9, 1000, 1), "jump about"),
    ],
)
def test_a_reference_that_supports_nothing_is_refused(deaths, message):
    with pytest.raises(UnsupportedError, match=message):
        damped_trend.fit(deaths)


def test_a_reference_that_skips_a_year_is_not_narrowed():
    deaths, plain = noisy(np.random.default_rng(8)), replace(damped_trend.DEFAULT_PRIOR, width=1)
    skipping, whole = deaths[:84].drop(MONTHS[36:60]), deaths[:84]
    assert damped_trend.fit(skipping).total(MONTHS[84:]) == damped_trend.fit(skipping, plain).total(
        MONTHS[84:]
    )
    assert (
        damped_trend.fit(whole).total(MONTHS[84:]).hi
        < damped_trend.fit(whole, plain).total(MONTHS[84:]).hi
    )


def test_observed_less_expected_by_hand():
    total = excess.ObservedExpected(130, Estimate(100, 90, 115))
    assert (total.excess, total.per(5)) == (Estimate(30, 15, 40), Estimate(6, 3, 8))
