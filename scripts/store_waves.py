"""Learn the waves' precedents afresh and save them with their back-test, in about seven minutes."""

import pandas as pd

from epibook.waves import backtest
from epibook.waves import training as learnt

if __name__ == "__main__":
    learnt.STORED.write_text(learnt.as_json(learnt.learn()), encoding="utf-8", newline="\n")
    sets = (
        backtest.first_trials(),
        backtest.later_trials(),
        backtest.design_trials(),
        backtest.calendar_trials(),
    )
    found = backtest.run(pd.concat(sets, ignore_index=True), learnt.learn(backtest.EARLY_LAST_DAY))
    with backtest.STORED.open("w", encoding="utf-8", newline="\n") as file:
        file.write(
            "# Our forecasts, by scripts/store_waves.py. Peak day counts from last, Peak height is "
            "deaths in ten days, and Peak ahead is a per cent chance.\n"
        )
        found.to_csv(file, index=False, float_format="%.0f", lineterminator="\n")
