"""The impulse responses of ECDC's compartments: what one infection adds on each later day.

Past the susceptible, the model is linear. So any series is the infections convolved with its
response, and a fit need not step through the compartments again.
"""

from functools import cache

import numpy as np

from epibook.models.projections import equations
from epibook.models.projections.parameters import Parameters

DAYS = 120


@cache
def responses(p: Parameters) -> dict[str, np.ndarray]:
    """By day since infection and by age: each of the six series, and ``infectious``.

    A case is anyone's onset, to be scaled by the share found. The reports of cases and deaths leave
    a queue of ``home_report_days`` and of ``death_report_days``, as people leave a compartment.
    """
    stay, weight = equations.stays(p), equations.infectiousness(p)
    infected = np.zeros((DAYS, 9))
    infected[0] = 1
    onsets = _pass(infected, p.latent_days)[1]
    held = {name: np.zeros((DAYS, 9)) for name in equations.COMPARTMENTS}
    entering = {name: np.zeros((DAYS, 9)) for name in equations.COMPARTMENTS}
    for name, chance in equations.prognoses(p).items():
        flow = onsets * chance
        while name in stay:
            entering[name] += flow
            inside, flow = _pass(flow, stay[name][0])
            held[name] += inside
            name = stay[name][1]
        entering[name] += flow

    def total(counts: dict[str, np.ndarray], *names: str) -> np.ndarray:
        return np.asarray(sum(counts[name] for name in names))

    # A day's infections come from those who were infectious at the end of the day before.
    infectious = np.asarray(sum(share * held[name] for name, share in weight.items()))
    return {
        "infectious": np.vstack([np.zeros(9), infectious[:-1]]),
        "cases": _pass(onsets, p.home_report_days)[1],
        "deaths": _pass(entering["dead"], p.death_report_days)[1],
        "hospital_beds": total(held, *equations.WARD, *equations.ICU),
        "icu_beds": total(held, *equations.ICU),
        "admissions": total(entering, "ward", "ward_to_icu", "ward_to_icu_death"),
        "icu_admissions": total(entering, *equations.ICU),
    }


def _pass(entering: np.ndarray, mean_days: float) -> tuple[np.ndarray, np.ndarray]:
    """Those in a compartment at the end of each day, and those who leave it each day."""
    since = np.subtract.outer(np.arange(DAYS), np.arange(DAYS))
    inside = np.tril((1 - 1 / mean_days) ** since.clip(0)) @ entering
    return inside, np.vstack([np.zeros(9), inside[:-1] / mean_days])
