import numpy as np
import pytest
from scipy import optimize, stats

from epibook.models import waves
from epibook.models.waves import likelihood
from epibook.models.waves.curves import CURVES

EVERY = pytest.mark.parametrize("curve", CURVES.values(), ids=CURVES)
EDGES = np.arange(0.0, 281, 7)
Z = np.linspace(-2, 6, 33)


def mean(curve, final_size, peak, width, shape=0.3):
    return final_size * np.diff(curve.cdf((EDGES - peak) / width, np.array(shape)))


def weeks(counts):
    return likelihood.Periods(EDGES[: len(counts)], EDGES[1 : len(counts) + 1], 1.0 * counts)


def noisy(means, rng, size=40):
    return rng.negative_binomial(size, size / (size + means))


def test_the_curves_are_scipys_distributions_and_the_papers():
    s = np.array(0.4)
    theirs = {
        "Lognormal": waves.Wave(1, 0.16, 30, 20).cumulative(30 + Z * 0.4 * 50),
        "Gompertz": stats.gumbel_r.cdf(Z),
        "Richards": stats.genlogistic.cdf(Z * np.sqrt(1.4) - np.log(0.4), 1 / 0.4),
        "Logistic": stats.logistic.cdf(Z, scale=2**-0.5),
        "Gamma": stats.gamma.cdf(Z, 1 + 1 / 0.16, loc=-1 / 0.4, scale=0.4),
    }
    for name, curve in CURVES.items():
        assert curve.cdf(Z, s) == pytest.approx(theirs[name])


@EVERY
def test_peak_and_width_mean_the_same_in_every_curve(curve):
    log = np.log(np.diff(curve.cdf(np.array([-1.5, -0.5, 0.5, 1.5]) * 0.01, np.array(0.6))))
    assert (log[2] - log[0]) / 0.02 == pytest.approx(0, abs=1e-3)
    assert np.diff(log, 2)[0] / 1e-4 == pytest.approx(-1, abs=1e-2)


@EVERY
def test_two_overlapping_waves_are_recovered(curve):
    counts = mean(curve, 30_000, 80, 18) + mean(curve, 12_000, 150, 14) + 7
    found = likelihood.fit(curve, weeks(counts), cuts=[125]).waves
    for wave, truth in zip(found, [(30_000, 80, 18), (12_000, 150, 14)], strict=True):
        assert (wave["final size"], wave["peak"], wave["width"]) == pytest.approx(truth, rel=0.02)


def test_the_fit_is_the_maximum_of_scipys_negative_binomial():
    curve = CURVES["Gompertz"]
    counts = noisy(mean(curve, 20_000, 90, 20) + 14, np.random.default_rng(0))
    fit = likelihood.fit(curve, weeks(counts))

    def deviance(p):
        mu = mean(curve, *np.exp(p[:3])) + 7 * np.exp(p[3])
        return -stats.nbinom.logpmf(counts, fit.size, fit.size / (fit.size + mu)).sum()

    best = optimize.minimize(deviance, np.log([15_000, 80, 15, 1]), method="Nelder-Mead")
    assert list(fit.waves[0].values()) == pytest.approx(np.exp(best.x[:3]), rel=0.005)
    assert fit.log_likelihood == pytest.approx(-best.fun, abs=0.05)


def test_a_curves_interval_holds_when_the_curve_is_right():
    curve, rng = CURVES["Gamma"], np.random.default_rng(1)
    draws = [noisy(mean(curve, 8000, 70, 18) + 2, rng)[:24] for _ in range(150)]
    held = [
        likelihood.remaining([likelihood.fit(curve, weeks(d[:14]))], EDGES[24]).holds(d[14:].sum())
        for d in draws
    ]
    assert 0.88 <= np.mean(held) <= 0.995


def test_final_size_and_peak_are_correlated_only_while_the_wave_rises():
    curve = CURVES["Gompertz"]
    counts = noisy(mean(curve, 50_000, 90, 25) + 1, np.random.default_rng(2))
    rising, over = (likelihood.fit(curve, weeks(counts[:n])) for n in (10, 40))
    assert rising.correlation()[0, 1] > 0.9 > 0.5 > abs(over.correlation()[0, 1])
    assert abs(rising.most_correlated()[2]) >= rising.correlation()[0, 1]


def test_the_profile_of_the_final_size_agrees_with_its_standard_error():
    curve = CURVES["Gompertz"]
    fit = likelihood.fit(
        curve, weeks(noisy(mean(curve, 5e4, 90, 25) + 1, np.random.default_rng(2)))
    )
    steps = np.arange(-2, 3)
    logs = likelihood.profile(fit, np.exp(fit.x[0] + steps * np.sqrt(fit.covariance[0, 0])))
    assert fit.log_likelihood - logs == pytest.approx(steps**2 / 2, abs=0.25)


def test_the_ensemble_is_an_equal_mixture():
    rng = np.random.default_rng(3)
    counts = noisy(mean(CURVES["Lognormal"], 8000, 70, 18), rng)[:13]
    fits = [likelihood.fit(curve, weeks(counts)) for curve in CURVES.values()]
    draws = np.expm1([rng.normal(*fit.log_remaining(200), 100_000) for fit in fits])
    found = likelihood.remaining(fits, 200)
    expected = np.quantile(draws, [0.5, 0.025, 0.975])
    assert [found.value, found.lo, found.hi] == pytest.approx(expected, rel=0.02)
