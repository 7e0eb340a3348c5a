"""Our values for the claims in ``data/waves/claims.yml``."""

from epibook.data import jhu
from epibook.models import waves
from epibook.waves import paper

SOURCES = ("jhu_deaths", "jhu_cases")

_KEYS = ("aus1", "aus2", "ita")


def from_shipped() -> dict[str, float]:
    """What follows from the printed parameters alone."""
    printed = zip(_KEYS, paper.printed_waves().values(), strict=True)
    return {f"{key}-height": wave.inflection_share for key, wave in printed}


def from_downloads() -> dict[str, float]:
    """What needs the daily counts."""
    fits = dict(zip(_KEYS, (dated.fit for dated in paper.refit_printed().values()), strict=True))
    free = dict(zip(_KEYS, paper.refit_printed(free_lag=True).values(), strict=True))
    values: dict[str, float] = {}
    for key, fit in fits.items():
        values |= {
            f"{key}-toll": fit.wave.toll,
            f"{key}-shape": fit.wave.shape,
            f"{key}-peak": fit.wave.peak_day,
            f"{key}-lag": free[key].fit.wave.lag_days,
            f"{key}-curve-at-end": fit.curve_at_end,
            f"{key}-deaths": fit.deaths.sum(),
            f"{key}-error": 100 * fit.end_error,
        }
    printed = [wave.shape for wave in paper.printed_waves().values()]
    shapes = paper.other_waves()["deaths"].map(lambda deaths: waves.fit(deaths).wave.shape)
    australia = jhu.load("AUS").daily()
    return values | {
        "largest-error": 100 * max(fit.end_error for fit in fits.values()),
        "narrow-shape": 100 * shapes.between(min(printed), max(printed)).mean(),
        "aus-length-ratio": len(fits["aus2"].deaths) / len(fits["aus1"].deaths),
        "aus1-worst-day": fits["aus1"].deaths.max(),
        "aus2-worst-day": fits["aus2"].deaths.max(),
        "aus2-abstract": fits["aus2"].deaths.sum(),
        "aus-pause": australia["2020-05-24":"2020-06-23"].sum(),
        "aus-deaths": australia[:"2020-11-02"].sum(),
        "aus-cases": jhu.load("AUS", "cases").daily()[:"2020-11-02"].sum(),
        "ita-last-day": fits["ita"].deaths[-1],
    }
