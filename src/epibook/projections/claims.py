"""Our values for the claims in ``data/projections/claims.yml``."""

import numpy as np

SOURCES = (
    "ecdc_may", "ecdc_december", "ecdc_hospital", "ecdc_measures", "women", "men",
    "owid_hospital_beds", "owid_icu_beds", "owid_admissions", "owid_icu_admissions",
)  # fmt: skip


def from_shipped() -> dict[str, float]:
    """Every claim of this report needs its data."""
    return {}


def from_downloads() -> dict[str, float]:
    """What needs the joint fit."""
    from epibook.projections import replication  # Compiles, which stored values need not.

    _, countries = replication.joint()
    fewest = [each.contacts.min() for each in countries.values()]
    growth = {code: each.growth("cases") for code, each in countries.items()}
    icu = {code: each.peak(each.curves, "icu_beds").value for code, each in countries.items()}
    printed = replication.printed_icu("ecdc")
    record = replication.score(printed, replication.happened()["icu"])
    return {
        "contacts-median": float(np.median(fewest)),
        "contacts-least": min(fewest),
        "contacts-most": max(fewest),
        "most-fall": sum(ratio < 1 for ratio in growth.values()),
        "rising": sum(growth[code] >= 0.9 for code in ("BGR", "POL")),
        "slow-fall": sum(0.5 <= growth[code] < 1 for code in ("HUN", "ROU", "SWE", "GBR")),
        "coverage": 100 * record["held"] / record["countries"],
        **{f"icu-{code.lower()}": icu[code] for code in printed.index},
    }
