"""The CPU seconds of ``import epibook``, and of reaching each of its names, in a new process."""

import json
import statistics
import subprocess
import sys

import epibook

TIMED = "import time; start = time.process_time(); {}; print(time.process_time() - start)"


def cpu_seconds(code: str) -> float:
    line = [sys.executable, "-c", TIMED.format(code)]
    return statistics.median(float(subprocess.check_output(line)) for _ in range(5))


if __name__ == "__main__":
    names = [name for name in epibook.__all__ if name.islower()]
    first_use = {name: cpu_seconds(f"from epibook import {name}") for name in names}
    print(
        json.dumps(
            {
                "import_seconds": cpu_seconds("import epibook"),
                "pandas_seconds": cpu_seconds("import pandas"),
                "first_use_seconds": first_use,
            }
        )
    )
