"""Our values for the claims in ``data/rotavirus/claims.yml``."""

from epibook.data import children
from epibook.models import rotavirus

SOURCES = ("coverage",)


def from_shipped() -> dict[str, float]:
    """What follows from the paper's tables, on our reading of its equations."""
    scenario, disease = rotavirus.solve(), rotavirus.Disease()
    reductions = 100 * scenario.reductions()
    before, after = scenario.baseline.yearly[7], scenario.vaccinated.yearly[7]
    by_age, by_order = before.sum(axis=0), before.sum(axis=1)
    ranked = by_age[[1, 2, 3, 4, 5, 0]]
    return {
        **{f"force-{age}": 1e6 * force for age, force in enumerate(disease.peak_force_per_day)},
        "largest-fall": reductions[8],
        "mean-fall": reductions[:5].mean(),
        "earlier-study": reductions[:5].mean(),
        "first-dominate": 100 * by_order[0] / by_order.sum(),
        "age-order": (ranked[:-1] > ranked[1:])[[0, 1, 3, 4]].sum(),
        "ages-equal": by_age[3] / by_age[4],
        "first-three-fall": (after.sum(axis=1) < by_order)[:3].sum(),
        "fourth-slight": after[3].sum() / by_order[3],
        "all-ages-fall": (after.sum(axis=0) < by_age)[:5].sum(),
        "immunity-years": 1 / (rotavirus.YEAR_DAYS * disease.waning_per_day),
    }


def from_downloads() -> dict[str, float]:
    """What needs WHO and UNICEF's estimates."""
    coverage = children.coverage("UKR", 2010)
    return {"dose1": 100 * coverage.dtp1, "dose2": 100 * coverage.dtp3}
