"""Our values for the claims in ``data/excess/claims.yml``."""

import numpy as np

from epibook.data import examples
from epibook.excess import paper
from epibook.models import excess

SOURCES = ("world_mortality", "jhu_deaths")

NEIGHBOURS = ("POL", "ROU", "RUS", "MDA")


def from_shipped() -> dict[str, float]:
    """What follows from Table 1's printed rows alone."""
    last = paper.table1().iloc[-1]
    return {
        f"{name}-from-rows": last[f"{name}_total"] for name in ("balance", "positive", "undercount")
    }


def from_downloads() -> dict[str, float]:
    """What needs Ukraine's monthly deaths."""
    ukraine = paper.ukraine()
    ours, printed = paper.table1(ukraine.over_trend), examples.printed("excess-table1")
    gaps = (ours.drop(columns=["end", "peak"]) - printed.drop(columns=["end", "peak"])).abs()
    last, end_of_2021 = ours.iloc[-1], ours.iloc[-2]
    ratios = ours.loc[ours["peak"], "ratio"].to_numpy()
    baseline, history = ukraine.baseline, ukraine.history
    reference = history[history.index.year.isin(baseline.years)]
    expected = baseline.expected(reference.index)
    freedom = len(reference) - 13  # Twelve monthly means and a slope.
    return {
        "balance": last["balance_total"],
        "positive": last["positive_total"],
        "undercount": last["undercount_total"],
        "cells-1-2": gaps[["over_trend", "balance_total", "positive_total"]].max(axis=None),
        "cells-3": gaps[["undercount", "undercount_total"]].max(axis=None),
        **{f"lambda-{number}": ratio for number, ratio in enumerate(ratios, 1)},
        "ministry-low": last["balance_total"] / last["ministry_total"],
        "ministry-high": last["undercount_total"] / last["ministry_total"],
        "statistics-low": last["balance_total"] / last["confirmed_total"],
        "statistics-high": last["undercount_total"] / last["confirmed_total"],
        "uncertainty": ukraine.balance.half_width / 1000,
        "who": excess.balance(history["2020-01":"2021-12"], baseline).value / 1000,
        "ihme": end_of_2021["undercount_total"],
        "ihme-ratio": end_of_2021["undercount_total"] / end_of_2021["confirmed_total"],
        "first-highest": ratios[0] / ratios[1:].max(),
        "neighbours": sum(paper.peak_ratios(code).argmax() == 0 for code in NEIGHBOURS),
        "beyond-poisson": np.sqrt(((reference - expected) ** 2 / expected).sum() / freedom),
        "early-2020": excess.balance(history["2020-01":"2020-06"], baseline).value / 1000,
    }
