"""Run the forecasts' long back-tests, and save their scores for the book. It takes ten minutes."""

import os

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import sys
from functools import partial

import pandas as pd

from epibook.projections import evaluation
from epibook.publish import progress, workers

EUROPE = evaluation.countries()
TESTS = {
    "may": (evaluation.from_may, [code for code in EUROPE if code != "CHE"]),
    "hub": (evaluation.against_hub, EUROPE),
    "seasons": (evaluation.seasons, evaluation.SEASON_COUNTRIES),
    "rolling": (evaluation.rolling, EUROPE),
}

if __name__ == "__main__":
    for name in sys.argv[1:] or TESTS:
        test, codes = TESTS[name]
        step, found = progress.steps(name, len(codes)), {}
        for code, rows in workers.run({code: partial(test, code) for code in codes}):
            found[code] = rows
            step(code)
        evaluation.FOLDER.mkdir(exist_ok=True)
        pd.concat(found[code] for code in codes).to_csv(
            evaluation.FOLDER / f"{name}.csv", index=False, float_format="%.5g", lineterminator="\n"
        )
