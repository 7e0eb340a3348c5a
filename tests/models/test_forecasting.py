import numpy as np
import pytest
from scipy import stats

from epibook.models.forecasting import ensemble, growth, members, paths, weeks

DAY = np.arange(-140, 0)


@pytest.mark.parametrize("census", [False, True])
def test_every_member_carries_a_level_series_on(census):
    level = np.full(1100, 500.0)
    for member in (members.no_change, members.damped_trend, members.seasonal, growth.latest_growth):
        assert member(level, census, 28) == pytest.approx(500, rel=1e-3)
    assert growth.lagged_cases(
        level, census, 28, 30 * level, growth.LAGS["deaths"]
    ) == pytest.approx(500, rel=1e-3)


@pytest.mark.parametrize("member", [members.damped_trend, growth.latest_growth])
@pytest.mark.parametrize("rate", [-0.03, 0.03])
def test_growth_goes_on_and_fades(member, rate):
    ahead = member(5000 * np.exp(rate * DAY), False, 28)
    assert ahead[0] == pytest.approx(5000, rel=0.04)
    assert 0.25 < np.log(ahead[-1] / ahead[0]) / (27 * rate) < 0.9


def test_the_seasonal_member_foresees_a_rise_that_has_not_begun():
    def season(day):
        return 200 * np.exp(1.5 * np.cos(2 * np.pi * (day - 120) / 365.25))

    past = np.random.default_rng(1).poisson(season(np.arange(-2000, 0))).astype(float)
    assert members.seasonal(past, False, 56) == pytest.approx(season(np.arange(56)), rel=0.05)
    assert members.seasonal(past[-600:], False, 56) is None


def test_deaths_follow_a_rise_in_cases_that_they_do_not_show_yet():
    cases = np.where(DAY < -7, 1000.0, 2000)
    ahead = growth.lagged_cases(np.full(140, 20.0), False, 28, cases, growth.LAGS["deaths"])
    assert ahead[0] < 23 < 30 < ahead[-1]


def test_weeks_end_on_the_last_day_known_and_skip_those_mostly_unknown():
    daily = np.ones(30)
    daily[[3, 8, 9, 10, 11, 28, 29]] = np.nan
    found = weeks.by_week(daily, False, 6)
    assert (found.last_day.tolist(), found.count.tolist()) == ([-24, -10, -3], [7, 7, 7])


def test_weekday_factors_are_recovered_despite_growth():
    pattern = np.array([1.6, 1.2, 1.1, 1.1, 1, 0.6, 0.4])
    reported = 3000 * np.exp(0.03 * DAY) * pattern[DAY % 7]
    assert weeks.weekday_factors(reported) == pytest.approx(pattern, abs=0.05)


def test_the_quick_poisson_quantile_is_scipys():
    rng = np.random.default_rng(0)
    mean, z = np.exp(rng.uniform(-4, 8, 5000)), rng.normal(size=5000)
    gaps = paths.poisson_quantile(mean, z) - stats.poisson.ppf(stats.norm.cdf(z), mean)
    assert abs(gaps).max() <= 1
    assert (gaps != 0).mean() < 0.003


def record(rng, sds, origins=100):
    outcomes = np.full((origins, 4), 10.0)
    errors = rng.standard_t(5, (origins, len(sds), 4)) * np.array(sds)[:, None]
    return ensemble.Hindcasts(10 + errors, outcomes, np.arange(1, origins + 1))


@pytest.mark.parametrize("sd", [0.03, 0.2, 0.8])
def test_the_spread_is_that_of_the_earlier_errors(sd):
    earlier, rules = record(np.random.default_rng(3), [sd]), ensemble.Rules(half_life=100)
    spread = ensemble.spread(np.full((1, 4), 10.0), np.ones(1), earlier, False, rules)
    assert np.exp(np.log(spread).mean()) == pytest.approx(sd, rel=0.2)


def test_a_member_that_erred_less_gains_weight_and_no_record_changes_nothing():
    rng, prior, rules = np.random.default_rng(4), np.array([0.5, 0.5]), ensemble.Rules()
    assert ensemble.weigh(prior, record(rng, [0.1, 0.4]), rules)[0] > 0.85
    assert ensemble.weigh(prior, record(rng, [0.1, 0.4], origins=0), rules) == pytest.approx(prior)


def test_paths_have_the_spread_asked_for_and_a_longer_horizon_keeps_the_first_days():
    def draw(count):
        return paths.draw(
            np.full(7 * count, 1e5),
            np.full(count, 0.2),
            census=False,
            silent_days=0,
            degrees_of_freedom=5,
            seed=1,
        )

    logs = np.log(draw(4).counts()[:, 10] / 1e5)
    assert np.quantile(logs, [0.5, 0.9]) == pytest.approx([0, 0.2 * stats.t.ppf(0.9, 5)], abs=0.02)
    np.testing.assert_allclose(draw(8).expected[:, :28], draw(4).expected)
