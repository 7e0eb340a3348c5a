r"""What measures do to R, as two studies of many countries estimated it.

Measures of different kinds multiply: :math:`R = R_0 \prod_k (1 - e_k)`. Of one kind, such as the
limits on gatherings, only the strictest counts.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

KINDS = (
    ("gatherings", "gatherings_10", "gatherings_100", "gatherings_1000"),
    ("closure", "closure_some"),
    ("schools",),
    ("order", "advice"),
)
"""The measures of each kind, strictest first."""
BETWEEN_COUNTRIES = 0.07
"""The SD of log(1 - effect) between countries, which gives Brauner's prediction intervals."""


@dataclass(frozen=True)
class Study:
    """Per cent falls in R. ``strictest`` has each kind's, with its 95% interval, and ``together``
    that of all. ``milder`` has the others', of which the ``assumed`` are not the study's.
    """

    name: str
    strictest: Mapping[str, tuple[float, float, float]]
    together: tuple[float, float, float]
    milder: Mapping[str, float]
    assumed: tuple[str, ...]
    between_countries: float = 0

    def fall(self, measure: str) -> float:
        """The median share by which a measure lowers R."""
        return (self.milder.get(measure) or self.strictest[measure][0]) / 100

    def log_r(self, in_force: Collection[str]) -> float:
        """The median change in log R, against no measures."""
        falls = (max(self.fall(name) * (name in in_force) for name in kind) for kind in KINDS)
        return float(sum(np.log1p(-fall) for fall in falls))

    def draws(self, count: int, rng: np.random.Generator) -> np.ndarray:
        """The change in log R from each kind's strictest measure, by draw and kind.

        Measures came together, so their sum is better known than its parts. One correlation between
        all kinds gives the sum its published spread.
        """
        logs = np.log1p(-np.array([self.strictest[kind[0]] for kind in KINDS]) / 100)
        sd = (logs[:, 1] - logs[:, 2]) / 3.92
        whole = np.diff(np.log1p(-np.array(self.together[:0:-1]) / 100))[0] / 3.92
        correlation = (whole**2 - sd @ sd) / (sd.sum() ** 2 - sd @ sd)
        covariance = correlation * np.outer(sd, sd)
        np.fill_diagonal(covariance, sd**2 + self.between_countries**2)
        return rng.multivariate_normal(logs[:, 0], covariance, count, method="cholesky")

    def strength(self, active: Mapping[str, float]) -> np.ndarray:
        """For each kind, the share of its strictest measure's effect on log R that is in force."""
        logs = [np.log1p([-self.fall(name) for name in kind]) for kind in KINDS]
        shares = (
            each / each[0] * [active[n] for n in k] for each, k in zip(logs, KINDS, strict=True)
        )
        return np.array([each.max() for each in shares])


STUDIES = {
    "first_wave": Study(
        "Brauner and others' study of the first wave",
        # Its strictest limit is 10 people, which stands for a ban too.
        {
            "gatherings": (42, 17, 60),
            "closure": (27, -3, 49),
            "schools": (38, 16, 54),
            "order": (13, -5, 31),
        },
        (77, 67, 85),
        {
            "gatherings_10": 42,
            "gatherings_100": 34,
            "gatherings_1000": 23,
            "closure_some": 18,
            "advice": 6.5,
        },
        ("advice",),
    ),
    "second_wave": Study(
        "Sharma and others' study of the second wave",
        # A curfew stands for the order. It calls the effects of limits of 10 or more small.
        {
            "gatherings": (26, 18, 32),
            "closure": (35, 29, 41),
            "schools": (7, 4, 10),
            "order": (13, 6, 20),
        },
        (66, 61, 69),
        {
            "gatherings_10": 10,
            "gatherings_100": 5,
            "gatherings_1000": 2.5,
            "closure_some": 23,
            "advice": 6.5,
        },
        ("gatherings_10", "gatherings_100", "gatherings_1000", "closure_some", "advice"),
        BETWEEN_COUNTRIES,
    ),
}
"""Advice is taken as half an order. In the second wave, closing some businesses is taken as two
thirds of closing most, as it was in the first.
"""
