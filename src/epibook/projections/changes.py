"""Real changes of measures in 2020 and 2021, against what the scenarios' rules expect of them."""

import numpy as np
import pandas as pd

from epibook.data import jhu, measures
from epibook.errors import UnsupportedError
from epibook.models.projections import renewal
from epibook.models.projections.measures import STUDIES
from epibook.models.projections.responses import responses
from epibook.models.projections.scenarios import MEASURES, Assumptions
from epibook.models.renewal import r_of_growth
from epibook.projections import scenarios
from epibook.series import cleaning
from epibook.surveillance.reported import DAY

MONDAYS = pd.date_range("2020-03-16", "2021-12-06", freq="W-MON")
LEAST_CHANGE = 0.15
"""In log R, by either rule."""
LEAST_CASES = 100
RULES = ("evidence", "ecdc")


def of_country(code: str) -> pd.DataFrame:
    """Each change: its ``date``, and the change in log R that was ``observed`` and by each rule.

    A change is a fortnight's. R before it is from the growth of cases between the week before and
    its first week, which it cannot yet have touched, and R after it from weeks four to five. The
    next change is at least five weeks later.
    """
    daily, rows = cleaning.clean(jhu.load(code, "cases", dependencies=False)).counts.daily(), []
    try:
        record = measures.by_strength(code)
    except UnsupportedError:
        return pd.DataFrame()
    free = MONDAYS[0]
    for monday in MONDAYS:
        before, soon, after = (
            set(record.columns[record.loc[monday + n * DAY]]) for n in (-1, 6, 13)
        )
        weeks = [daily[monday + 7 * n * DAY :].iloc[:7].sum() for n in (-1, 0, 3, 4)]
        study = STUDIES[scenarios.study_for(monday)]
        expected = study.log_r(after) - study.log_r(before), _by_ecdc(after) - _by_ecdc(before)
        large = before != soon and np.abs(expected).max() >= LEAST_CHANGE
        if large and monday >= free and min(weeks) >= LEAST_CASES:
            growth = np.diff(np.log(weeks))[[0, 2]] / 7
            rows.append((code, monday, _log_r(growth[1]) - _log_r(growth[0]), *expected))
            free = monday + 35 * DAY
    return pd.DataFrame(rows, columns=["country", "date", "observed", *RULES])


def scores(changes: pd.DataFrame) -> pd.DataFrame:
    """For each rule, and for expecting nothing: the mean absolute ``error`` in log R, the ``slope``
    of the observed changes on the expected, and the share in the expected ``direction``.
    """
    seen, rows = changes["observed"], {}
    for rule in RULES:
        expected = changes[rule]
        agreed = (np.sign(seen) == np.sign(expected))[expected != 0]
        rows[rule] = (
            (seen - expected).abs().mean(),
            seen @ expected / (expected @ expected),
            agreed.mean(),
        )
    rows["nothing"] = seen.abs().mean(), np.nan, np.nan
    return pd.DataFrame.from_dict(rows, "index", columns=["error", "slope", "direction"])


def _by_ecdc(in_force: set[str]) -> float:
    assumed = Assumptions()
    active = {name: float(name in in_force) for name in MEASURES}
    return float(np.log1p(-assumed.order_cut * assumed.efficacy(active)))


def _log_r(growth: float) -> float:
    generation = responses(renewal.QUICK)["infectious"].mean(axis=1)
    return float(np.log(r_of_growth(np.array(growth), generation)))
