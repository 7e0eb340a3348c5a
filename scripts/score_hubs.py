"""Score our nowcasts and pooled forecasts in real time, beside the hubs' ensembles.

    python scripts/score_hubs.py flusight respicast sari covid-19

It needs a mirror with the hubs' files, and takes about a minute for each.
"""

import os

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import argparse

from epibook.data import forecast_hubs, nowcast_hubs
from epibook.surveillance import hub_backtests, nowcast_backtests

HUBS = {"flusight": forecast_hubs.flusight, "respicast": forecast_hubs.respicast}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("names", nargs="+", choices=[*HUBS, *nowcast_backtests.TRIALS])
    for name in parser.parse_args().names:
        if name in HUBS:
            hub = HUBS[name]()
            for season in ("2023/24", "2024/25"):
                print(name, season, hub_backtests.run(hub, season).round(3), sep="\n", flush=True)
        else:
            rows = nowcast_backtests.run(nowcast_backtests.TRIALS[name], [nowcast_hubs.NATION])
            print(name, nowcast_backtests.scores(rows).round(3), sep="\n", flush=True)


if __name__ == "__main__":
    main()
