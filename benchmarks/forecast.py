"""The time to forecast the European hub's 32 countries at one date, as a user would."""

import json
import tempfile

from measure import command

from epibook.projections import evaluation

if __name__ == "__main__":
    results = {}
    for name, targets in (("deaths", "deaths"), ("cases_and_deaths", "cases,deaths")):
        with tempfile.TemporaryDirectory() as folder:
            flags = ["--countries", ",".join(evaluation.countries()), "--target", targets]
            seconds, gigabytes = command(
                "forecast", *flags, "--as-of", "2021-10-18", "--out", f"{folder}/f.csv"
            )
        results |= {f"{name}_seconds": round(seconds, 1), f"{name}_gb": round(gigabytes, 2)}
    print(json.dumps(results))
