"""Our values for the claims in ``data/travellers/claims.yml``."""

import numpy as np

from epibook.data import examples, jhu
from epibook.models import travellers
from epibook.series import places
from epibook.stats.intervals import equal_tailed, highest_density
from epibook.travellers import inputs

SOURCES = ("imports", "flights_2018", "surveillance", "jhu_cases")


def from_shipped() -> dict[str, float]:
    """What follows from the eight totals."""
    posterior = inputs.paper_posterior()
    overall = posterior.global_theta
    estimates = {
        "global": equal_tailed(100 * overall),
        **{level: equal_tailed(100 * posterior.detection(level)) for level in inputs.LEVELS},
        "multiplier": highest_density(1 / overall),
        "missed": highest_density(1 / overall - 1),
    }
    values: dict[str, float] = {}
    for name, estimate in estimates.items():
        values |= {name: estimate.value, f"{name}-lo": estimate.lo, f"{name}-hi": estimate.hi}
    for stay in (7, 3):
        ratio = float(travellers.visitor_prevalence_ratio(stay, 5, 11))
        values[f"visitors-{stay}"] = ratio
        values[f"underestimate-{stay}"] = 100 * (1 - ratio * overall.mean())
    totals = examples.printed("travellers-totals")
    per_case = totals["passengers"] / totals["cases"]
    return values | {
        "global-hpdi": highest_density(100 * overall).hi,
        "cases": totals["cases"].sum(),
        "per-case-high": per_case["high"],
        "per-case-singapore": per_case["reference"],
        "severity": estimates["multiplier"].value,
    }


def from_downloads() -> dict[str, float]:
    """What needs the places one by one."""
    table = inputs.wuhan()
    by_thirds = travellers.posterior(inputs.wuhan(thirds=True), 400_000, np.random.default_rng(0))
    cases = {code: jhu.load(code, "cases").daily()[:"2020-03-09"].sum() for code in jhu.countries()}
    large = table[table.index.isin([places.find(c).name for c, n in cases.items() if n > 500])]
    return {
        "global-thirds": 100 * by_thirds.global_theta.mean(),
        "unlisted": table.loc[~table["listed"], "passengers"].mean(),
        "large-outbreaks": len(large),
        "large-connected": large["listed"].sum(),
    }
