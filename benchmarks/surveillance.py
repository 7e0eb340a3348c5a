"""A FluSight round as a whole command, one nowcast, one R(t), and how they grow with the data."""

import os

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import json
import tempfile
from functools import partial

import numpy as np
import pandas as pd
from measure import command, median_seconds

import epibook as eb
from epibook.data import downloads, nowcast_hubs


def round_cpu_seconds() -> float:
    file = f"{downloads.mirror_folder()}/flusight/target-hospital-admissions.csv"
    flags = "--target", "admissions", "--as-of", "2025-01-11", "--layout", "flusight"
    with tempfile.TemporaryDirectory() as folder:
        before = os.times()
        command("forecast", "--input", file, *flags, "--out", f"{folder}/f.csv")
        after = os.times()
    return sum(after[2:4]) - sum(before[2:4])


def simulated_places(count: int) -> pd.DataFrame:
    weeks = pd.period_range("2021-10-03", periods=200, freq="W-SAT")
    mean = 300 * np.exp(1.5 * np.cos(2 * np.pi * np.arange(200) / 52.18))
    counts = np.random.default_rng(1).poisson(mean[:, None], (200, count))
    return pd.DataFrame(counts, weeks, [f"Place {number}" for number in range(count)])


if __name__ == "__main__":
    triangle = nowcast_hubs.triangles("covid-19")[nowcast_hubs.NATION]
    nowcast = [median_seconds(partial(eb.nowcast, triangle[-days:])) for days in (90, 360)]
    places = [median_seconds(partial(eb.forecast, simulated_places(n)), 3) for n in (25, 100)]
    daily = triangle.sum(axis=1)
    results = {
        "round_cpu_seconds": sorted(round_cpu_seconds() for _ in range(3))[1],
        "nowcast_seconds": nowcast[1],
        "rt_seconds": median_seconds(partial(eb.rt, daily[-180:], (5, 2), (9, 4))),
        "four_times_the_vintages": nowcast[1] / nowcast[0],
        "four_times_the_places": places[1] / places[0],
    }
    print(json.dumps({name: round(value, 2) for name, value in results.items()}))
