"""Print the damped trend's prior, learnt from years that no back-test scores. Two minutes' work.

Copy the values to ``Prior`` in ``models/excess/damped_trend.py``, then run
``regenerate.py excess/backtest``.
"""

from dataclasses import asdict, astuple, replace

import numpy as np
import pandas as pd
from scipy import optimize

from epibook.excess import backtest
from epibook.models.excess import damped_trend


def likeliest(series: list[pd.Series]) -> damped_trend.Prior:
    def loss(logs: np.ndarray) -> float:
        prior = damped_trend.Prior(*np.exp(logs))
        return -float(
            np.mean([damped_trend.DampedTrend(deaths, prior).log_likelihood for deaths in series])
        )

    # The likelihood does not depend on the last value, the width.
    start = np.log(astuple(damped_trend.DEFAULT_PRIOR)[:-1])
    found = optimize.minimize(loss, start, method="L-BFGS-B", options={"eps": 1e-5, "ftol": 1e-6})
    return damped_trend.Prior(*np.exp(found.x))


def best_width(series: list[pd.Series], prior: damped_trend.Prior) -> float:
    """By the interval score of each year from the third on, predicted from those before it."""
    cases = [
        (deaths[deaths.index.year < year], deaths[deaths.index.year == year])
        for deaths in series
        for year in deaths.index.year.unique()[2:]
    ]

    def loss(width: float) -> float:
        tried = replace(prior, width=width)
        rows = [
            (year.sum(), *astuple(damped_trend.DampedTrend(past, tried).total(year.index)))
            for past, year in cases
        ]
        table = pd.DataFrame(rows, columns=["deaths", "expected", "lo", "hi"])
        return float(backtest.score(table)["score"].mean())

    return float(optimize.minimize_scalar(loss, bounds=(0.5, 1.5), options={"xatol": 0.005}).x)


def main() -> None:
    series = backtest.training_series()
    prior = likeliest(series)
    for name, value in asdict(replace(prior, width=best_width(series, prior))).items():
        print(f"{name} = {value:.3g}")


if __name__ == "__main__":
    main()
