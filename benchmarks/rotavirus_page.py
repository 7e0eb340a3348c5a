"""A country page with 1,000 uncertainty draws, as the whole command; and the draws alone.

The first run, which may have to compile the model, is reported apart.
"""

import json
import tempfile
from pathlib import Path

import measure

from epibook.rotavirus import cost_effectiveness, inputs

DRAWS = 1000


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        arguments = ("run", "rotavirus", "--country", "UKR", "--set", f"draws={DRAWS}", "--out")
        runs = [measure.command(*arguments, Path(folder, str(run))) for run in range(4)]
    seconds, peak_gb = sorted(runs[1:])[1]
    plan = inputs.plan("UKR")
    alone = measure.median_seconds(lambda: cost_effectiveness.assess(plan, DRAWS), 3)
    result = {"draws": DRAWS, "seconds": seconds, "first_seconds": runs[0][0], "peak_gb": peak_gb}
    print(json.dumps(result | {"draws_seconds": alone}))


if __name__ == "__main__":
    main()
