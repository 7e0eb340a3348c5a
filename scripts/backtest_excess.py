"""Run every placebo test of the excess baselines, and store the scores. It takes about a minute."""

import pandas as pd

from epibook.excess import backtest


def main() -> None:
    tests = {
        name: backtest.summarise(backtest.run(make())) for name, make in backtest.TESTS.items()
    }
    tables = {
        backtest.STORED: pd.concat(tests, names=["test"]),
        backtest.STORED_SHORT: backtest.short_periods(backtest.TESTS[backtest.WORLD]()),
    }
    for path, table in tables.items():
        table.to_csv(path, float_format="%.5f", lineterminator="\n")


if __name__ == "__main__":
    main()
