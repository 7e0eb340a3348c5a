import numpy as np
import pytest
from scipy import stats

from epibook.stats import network


def test_the_gradients_are_those_of_the_loss():
    rng = np.random.default_rng(0)
    layers = tuple(rng.normal(size=shape) for shape in [(4, 5), (6, 4), (5, 14)])
    x, y = rng.normal(size=(20, 3)), rng.normal(size=(20, 2))

    def loss():
        miss = y[..., None] - network.Network(layers).quantiles(x)
        return np.maximum(network.LEVELS * miss, (network.LEVELS - 1) * miss).sum() / len(x)

    for layer, slope in zip(layers, network.gradients(layers, x, y), strict=True):
        for index in np.ndindex(layer.shape):
            before = loss()
            layer[index] += 1e-7
            assert (loss() - before) / 1e-7 == pytest.approx(slope[index], abs=1e-3)


def test_it_learns_quantiles_that_are_known_and_they_never_cross():
    rng = np.random.default_rng(1)
    x = rng.uniform(100, 102, (30_000, 1))
    y = (x - 101) ** 2 + (x - 99.5) / 4 * rng.normal(size=x.shape)
    learnt = network.train(x, y, rng, passes=10)
    at = np.array([[100.3], [101], [101.7]])
    truth = (at - 101) ** 2 + (at - 99.5) / 4 * stats.norm.ppf(network.LEVELS)
    assert learnt.quantiles(at)[:, 0] == pytest.approx(truth, abs=0.08)
    assert (np.diff(learnt.quantiles(rng.normal(0, 500, (50, 1)))) >= 0).all()
