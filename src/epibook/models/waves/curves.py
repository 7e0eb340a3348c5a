r"""Five growth curves for a wave's cumulative count: :math:`F(t) = A \, C(z, s)`.

:math:`A` is the final size, :math:`C` a distribution function with shape :math:`s`, and
:math:`z = (t - t_0) / w`, where :math:`t_0` is the peak day. The width :math:`w` is the standard
deviation of the normal curve with as sharp a peak, so the parameters mean the same in all five.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

_TINY = 1e-300


@dataclass(frozen=True)
class Curve:
    """A growth curve. ``cdf(z, shape)`` is :math:`C`, and ``prior_shape`` the prior median of
    :math:`s`, or None if the curve has no shape parameter.
    """

    name: str
    cdf: Callable[[np.ndarray, np.ndarray], np.ndarray]
    prior_shape: float | None = None

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names of one wave's parameters."""
        return ("final size", "peak", "width", "shape")[: 3 if self.prior_shape is None else 4]


def _lognormal(z: np.ndarray, sigma: np.ndarray) -> np.ndarray:
    r""":math:`\Phi(\ln(1 + \sigma z) / \sigma - \sigma)`: the paper's, whose lag is
    :math:`d = w / \sigma - t_0`.
    """
    return np.asarray(special.ndtr(np.log(np.maximum(1 + sigma * z, _TINY)) / sigma - sigma))


def _gompertz(z: np.ndarray, _: np.ndarray) -> np.ndarray:
    r""":math:`\exp(-e^{-z})`."""
    return np.asarray(np.exp(-np.exp(np.minimum(-z, 50))))


def _richards(z: np.ndarray, nu: np.ndarray) -> np.ndarray:
    r""":math:`(1 + \nu e^{-z \sqrt{1 + \nu}})^{-1 / \nu}`: Gompertz's at 0, and logistic at 1."""
    return np.asarray(np.exp(-np.logaddexp(0, np.log(nu) - z * np.sqrt(1 + nu)) / nu))


def _logistic(z: np.ndarray, _: np.ndarray) -> np.ndarray:
    r""":math:`1 / (1 + e^{-z \sqrt{2}})`."""
    return np.asarray(special.expit(np.sqrt(2) * z))


def _gamma(z: np.ndarray, s: np.ndarray) -> np.ndarray:
    r"""The gamma distribution function of shape :math:`1 + s^{-2}`, at :math:`(1 + s z) / s^2`."""
    return np.asarray(special.gammainc(1 + s**-2, np.maximum(1 + s * z, 0) / s**2))


CURVES = {
    curve.name: curve
    for curve in (
        Curve("Lognormal", _lognormal, 0.3),
        Curve("Gompertz", _gompertz),
        Curve("Richards", _richards, 0.5),
        Curve("Logistic", _logistic),
        Curve("Gamma", _gamma, 0.3),
    )
}
