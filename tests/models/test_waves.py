import math
from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from epibook.errors import UnsupportedError
from epibook.models import waves
from epibook.models.waves import segmentation

DAYS = np.arange(1, 201)
CURVES = st.builds(
    waves.Wave, st.floats(100, 1e6), st.floats(0.01, 0.4), st.floats(20, 80), st.floats(0, 60)
)


def as_printed(t, a, s2, t0, d):
    return a / 2 * (1 + math.erf((math.log((t + d) / (t0 + d)) - s2) / math.sqrt(2 * s2)))


@given(CURVES)
def test_the_curve_is_the_papers_formula_and_scipys_lognormal(wave):
    scale = (wave.peak_day + wave.lag_days) * np.exp(wave.shape)
    share = stats.lognorm.cdf(DAYS, np.sqrt(wave.shape), -wave.lag_days, scale)
    assert wave.cumulative(DAYS) == pytest.approx(wave.toll * share)
    assert wave.cumulative(50) == pytest.approx(as_printed(50, *astuple(wave)), abs=1e-6)


@given(CURVES)
def test_the_peak_is_the_inflection_and_lies_under_half_the_final_size(wave):
    fine = np.arange(1, 200, 0.01)
    assert fine[np.gradient(wave.cumulative(fine)).argmax()] == pytest.approx(
        wave.peak_day, abs=0.02
    )
    assert wave.cumulative(wave.peak_day) / wave.toll == pytest.approx(wave.inflection_share)
    assert wave.inflection_share < 0.5


@given(CURVES)
def test_all_four_parameters_are_recovered_without_noise(wave):
    found = waves.fit(np.diff(wave.cumulative(DAYS), prepend=0)).wave
    assert astuple(found) == pytest.approx(astuple(wave), rel=1e-2, abs=1e-2)


def test_parameters_are_recovered_from_noisy_counts():
    truth, rng = waves.Wave(5000, 0.1, 45, 10), np.random.default_rng(0)
    fits = np.array(
        [astuple(waves.fit(rng.poisson(truth.daily(DAYS)), 10).wave) for _ in range(60)]
    )
    standard_error = fits.std(axis=0) / np.sqrt(len(fits))
    assert (abs(fits.mean(axis=0) - astuple(truth)) <= 4 * standard_error).all()


def test_the_fit_agrees_with_curve_fit_on_the_printed_formula():
    deaths = np.random.default_rng(1).poisson(waves.Wave(800, 0.05, 50, 20).daily(DAYS))
    theirs, _ = optimize.curve_fit(
        lambda days, *p: [as_printed(t, *p, 20) for t in days],
        DAYS,
        deaths.cumsum(),
        [700, 0.1, 40],
    )
    assert astuple(waves.fit(deaths, 20).wave)[:3] == pytest.approx(theirs, rel=1e-4)


@pytest.mark.parametrize("known", [55, 80])
def test_the_interval_holds_on_lognormal_waves(known):
    truth, rng = waves.Wave(5000, 0.15, 45), np.random.default_rng(2)
    draws = rng.negative_binomial(truth.daily(DAYS) / 2 + 1e-9, 1 / 3, size=(200, len(DAYS)))
    held = [waves.total_until(waves.fit(d[:known], 0), len(d)).holds(d.sum()) for d in draws]
    assert 0.9 <= np.mean(held) <= 0.995


def test_deaths_already_counted_are_not_modelled():
    deaths = np.random.default_rng(3).poisson(waves.Wave(500, 0.1, 30).daily(DAYS[:40]))
    fit = waves.fit(deaths)
    assert astuple(waves.total_until(fit, 35)) == (deaths[:35].sum(),) * 3
    later = waves.total_until(fit, 90)
    assert deaths.sum() <= later.lo < later.value < later.hi


@pytest.mark.parametrize("deaths", [[], [0] * 50, [1] * 9, [0, 500, 0, 0], [3] * 10 + [-40]])
def test_too_few_deaths_are_refused(deaths):
    with pytest.raises(UnsupportedError, match="Too few deaths"):
        waves.fit(deaths)


def test_two_waves_are_found_and_a_backlog_is_not_a_third():
    days = np.arange(1, 501)
    mean = waves.Wave(3000, 0.1, 50).daily(days) + waves.Wave(6000, 0.01, 300).daily(days)
    deaths = np.random.default_rng(4).poisson(mean + 0.5)
    deaths[440] += 1500
    found = sorted(segmentation.find_waves(deaths), key=lambda piece: -deaths[piece].sum())
    assert found[1].start < 50 < found[1].stop <= found[0].start < 300 < 440 < found[0].stop
