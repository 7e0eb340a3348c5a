"""People by decade of age in 2020, from the UN."""

from pathlib import Path

import numpy as np
import pandas as pd

from epibook.data import downloads

WORLD, EUROPE = 900, 908


def by_decade(un_code: int) -> np.ndarray | None:
    """People aged 0-9, 10-19 and so on to 80 and over, or None if the UN gives no ages."""
    table = _read("women", "men")
    return 1000 * np.asarray(table.loc[un_code], float) if un_code in table.index else None


@downloads.parser
def _read(*paths: Path) -> pd.DataFrame:
    rows = pd.concat(
        pd.read_csv(path, sep="\t", usecols=["country_code", "age", "2020"]) for path in paths
    )
    decade = (rows["age"].str.extract(r"(\d+)", expand=False).astype(int) // 10).clip(upper=8)
    return rows.assign(decade=decade).pivot_table("2020", "country_code", "decade", "sum")
