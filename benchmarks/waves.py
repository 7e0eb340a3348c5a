"""Our forecast of 57 waves from three origins each: the time in one process, and the scores."""

import json
import time

import pandas as pd

from epibook.waves import backtest


def main() -> None:
    start = time.perf_counter()
    trials = backtest.first_trials().query("after >= 0")
    totals = [backtest.view(trial).total for _, trial in trials.iterrows()]
    seconds = time.perf_counter() - start

    bounds = pd.DataFrame(map(vars, totals), trials.index)
    found = backtest.with_outcomes(trials.join(bounds.set_axis(["x", "x lo", "x hi"], axis=1)))
    result = {"forecasts": len(found), "seconds": seconds, **backtest.score(found, "x")}
    for after, part in found.groupby("after"):
        result[f"error_after_{after}_days"] = backtest.score(part, "x")["error"]
    print(json.dumps(result))


if __name__ == "__main__":
    main()
