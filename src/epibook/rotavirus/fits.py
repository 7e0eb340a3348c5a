"""The transmission model fitted to Germany and Bangladesh before they vaccinated.

The results are stored, so that a country's page needs neither file.
"""

import json
from dataclasses import asdict, replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from epibook import resources
from epibook.data import contacts
from epibook.data import rotavirus as data
from epibook.errors import EpibookError
from epibook.models.rotavirus import calibration, transmission
from epibook.models.rotavirus.calibration import Fit, Series
from epibook.models.rotavirus.uncertainty import Range
from epibook.rotavirus import defaults

STORED = resources.DATA / "rotavirus/fits.json"
STORED_FORMAT = 1
FITTED = ("median_age_weeks", "later_spread", "amplitude", "peak_day")
ANY_AGE = Range(55, 28, 108)
"""The prior of the median age, in weeks, where there are cases by age to fit it to."""


def contacts_of(code: str) -> np.ndarray:
    """A country's contacts between the model's age bands."""
    return transmission.by_band(contacts.load(code)[0])


def priors(diarrhoea_deaths: float) -> dict[str, Range]:
    """The defaults where so many children in 1,000 die of diarrhoea, before any fit."""
    inputs = defaults.complete(defaults.checked({"diarrhoea_deaths": diarrhoea_deaths}))
    return defaults.ranges(inputs) | {"peak_day": Range.fixed(0)}


def german_series() -> tuple[Series, list[Series]]:
    """Germany's weeks and Brandenburg's months by age, up to the vaccine's arrival.

    The national counts have no ages, so they are given Brandenburg's.
    """
    until = pd.Timestamp(data.published("observed")["germany"]["vaccine_from"])
    groups = {span: rows[rows["end"] < until] for span, rows in data.brandenburg().items()}
    ages = {span: float(rows["value"].sum()) for span, rows in groups.items()}
    national = Series(data.germany().before(until).periods, ages)
    return national, [Series(rows, {span: 1}) for span, rows in groups.items()]


def germany(**held: float) -> Fit:
    """The fit to `german_series`, with any inputs held as given."""
    national, by_age = german_series()
    start = priors(0) | {name: Range.fixed(value) for name, value in held.items()}
    free = [name for name in FITTED if name not in held]
    return calibration.fit(start, free, contacts_of("DEU"), [national, *by_age])


def bangladesh(german: Fit) -> dict[str, Fit]:
    """Each site's median age, from its cases by age and a wide prior. The rest is Germany's."""
    start = german.ranges | {"median_age_weeks": ANY_AGE}
    return {
        site: calibration.fit(start, ["median_age_weeks"], contacts_of("BGD"), (), cases)
        for site, cases in data.bangladesh().items()
    }


def to_store() -> dict[str, Any]:
    """What `stored` reads, computed afresh. Bangladesh's range spans both its sites'."""
    german = germany()
    sites = [fit.ranges["median_age_weeks"] for fit in bangladesh(german).values()]
    both = replace(
        sites[0],
        value=float(np.mean([site.value for site in sites])),
        lo=min(site.lo for site in sites),
        hi=max(site.hi for site in sites),
    )
    fitted = {"DEU": {name: german.ranges[name] for name in FITTED}, "BGD": {FITTED[0]: both}}
    rows = {code: {k: asdict(v) for k, v in found.items()} for code, found in fitted.items()}
    return {"format": STORED_FORMAT, "countries": rows}


@cache
def stored() -> dict[str, dict[str, Range]]:
    """The fitted inputs, by country."""
    content = json.loads(STORED.read_text(encoding="utf-8"))
    if content.get("format") != STORED_FORMAT:
        raise EpibookError(f"{STORED} is from another version. Run scripts/regenerate.py fits.")
    return {
        code: {name: Range(**row) for name, row in rows.items()}
        for code, rows in content["countries"].items()
    }
