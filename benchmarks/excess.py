"""Every country's excess deaths with intervals, from the file on disk; and the placebo scores."""

import json
import time

from epibook.excess import atlas, backtest
from epibook.models.excess import BEST


def main() -> None:
    start, cpu = time.perf_counter(), time.process_time()
    events, refused = atlas.events("2020-03", "2021-12")
    result = {
        "all_countries_seconds": time.perf_counter() - start,
        "all_countries_cpu_seconds": time.process_time() - cpu,
        "countries": len(events),
        "refused": len(refused),
    }
    tests = {
        "world": backtest.WORLD,
        "europe": backtest.EUROPE,
        "today": backtest.TODAY,
    }
    for key, name in tests.items():
        rows = backtest.run(backtest.TESTS[name](), [BEST])
        scores = backtest.summarise(rows).loc[BEST]
        result |= {f"{key}_{k}": scores[k] for k in ("error", "coverage", "half_width", "score")}
    print(json.dumps(result))


if __name__ == "__main__":
    main()
