"""Quantile regression by a small neural network.

It has two hidden layers, and gives several outcomes' quantiles at once, which cannot cross.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import special

LEVELS = np.array([0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975])

_BATCH = 256
_MIDDLE = len(LEVELS) // 2
_ROW, _COLUMN = np.indices((len(LEVELS), len(LEVELS)))
# Each quantile is the median, plus or minus the positive steps that lead out to it.
_STEPS = (
    (_ROW == _MIDDLE)
    + 1.0 * ((_ROW > _MIDDLE) & (_COLUMN >= _ROW))
    - 1.0 * ((_ROW < _MIDDLE) & (_COLUMN <= _ROW))
).astype(np.float32)
_IS_STEP = np.arange(len(LEVELS)) != _MIDDLE


@dataclass(frozen=True, eq=False)
class Network:
    """One matrix for each layer, whose last row is its bias."""

    layers: tuple[np.ndarray, ...]

    def quantiles(self, features: np.ndarray) -> np.ndarray:
        """An array of cases by outcomes by `LEVELS`."""
        return _ordered(_forward(self.layers, features)[-1])


def gradients(
    layers: tuple[np.ndarray, ...], features: np.ndarray, outcomes: np.ndarray
) -> list[np.ndarray]:
    """The derivative by each layer of the pinball loss, summed within a case and averaged."""
    values = _forward(layers, features)
    raw = values[-1].reshape(len(features), -1, len(LEVELS))
    slope = (_ordered(values[-1]) > outcomes[..., None]) - LEVELS.astype(raw.dtype)
    slope = (slope.reshape(-1, len(LEVELS)) @ _STEPS.T).reshape(raw.shape)
    back = (slope * np.where(_IS_STEP, special.expit(raw), 1)).reshape(len(raw), -1) / len(raw)
    found = []
    for layer, below in zip(layers[::-1], values[-2::-1], strict=True):
        found.append(np.vstack([below.T @ back, back.sum(axis=0)]))
        if below is not features:
            back = (back @ layer[:-1].T) * (below > 0)
    return found[::-1]


def train(
    features: np.ndarray,
    outcomes: np.ndarray,
    rng: np.random.Generator,
    hidden: tuple[int, ...] = (48, 32),
    passes: float = 5,
    decay: float = 0.1,
) -> Network:
    """Minimise the pinball loss by AdamW, in so many ``passes`` (epochs) over the cases.

    The learning rate warms up and then falls linearly. ``decay`` is the weight decay.
    """
    centre, spread = features.mean(axis=0), features.std(axis=0)
    spread = np.where(spread > 1e-6, spread, 1)
    x, y = ((features - centre) / spread).astype(np.float32), outcomes.astype(np.float32)
    sizes = [x.shape[1], *hidden, y.shape[1] * len(LEVELS)]
    layers = tuple(
        np.vstack([rng.normal(0, a**-0.5, (a, b)), np.zeros(b)]).astype(np.float32)
        for a, b in pairwise(sizes)
    )
    steps = max(round(passes * len(x) / _BATCH), 200)
    means, squares = ([np.zeros_like(layer) for layer in layers] for _ in range(2))
    for step in range(1, steps + 1):
        batch = rng.integers(len(x), size=_BATCH)
        rate = 0.006 * min(step / 100, 1 - (step - 1) / steps)
        slopes = gradients(layers, x[batch], y[batch])
        for layer, slope, mean, square in zip(layers, slopes, means, squares, strict=True):
            mean += 0.1 * (slope - mean)
            square += 0.01 * (slope**2 - square)
            layer[:-1] *= 1 - rate * decay
            layer -= rate * mean / (np.sqrt(square / (1 - 0.99**step)) + 1e-8)
    weights = layers[0][:-1] / spread[:, None]
    first = np.vstack([weights, layers[0][-1] - centre @ weights])
    return Network(tuple(layer.astype(float) for layer in (first, *layers[1:])))


def _forward(layers: tuple[np.ndarray, ...], features: np.ndarray) -> list[np.ndarray]:
    values = [features]
    for layer in layers:
        value = values[-1] @ layer[:-1] + layer[-1]
        values.append(value if layer is layers[-1] else np.maximum(value, 0))
    return values


def _ordered(output: np.ndarray) -> np.ndarray:
    raw = output.reshape(-1, len(LEVELS))
    positive = np.maximum(raw, 0) + np.log1p(np.exp(-np.abs(raw)))
    return np.asarray(np.where(_IS_STEP, positive, raw) @ _STEPS).reshape(
        len(output), -1, len(LEVELS)
    )
