"""The rotavirus model with a country's births and coverage."""

from dataclasses import dataclass

from epibook.data import children
from epibook.errors import InputError
from epibook.models import rotavirus


@dataclass(frozen=True)
class Setting:
    """A country's model, and the published ``coverage`` behind it if any was used."""

    disease: rotavirus.Disease
    programme: rotavirus.Programme
    coverage: children.Coverage | None


def for_country(
    country: str,
    year: int = 2024,
    dose1: float | None = None,
    dose2: float | None = None,
    efficacy: float = rotavirus.Programme.efficacy,
    peak_day: float = rotavirus.Season.peak_day,
    births: float | None = None,
) -> Setting:
    """The paper's model, with whatever is not given taken from the country's data for that year."""
    if not 1 <= peak_day <= 366:
        raise InputError(f"peak_day={peak_day:g} must be a day of the year, from 1 to 366.")
    if births is not None and not births >= 1:
        raise InputError(f"births={births:g} must be the number of births in a year, at least 1.")
    coverage = None
    if dose1 is None or dose2 is None:
        coverage = children.coverage(country, year)
        first, second = doses(coverage)
        dose1, dose2 = first if dose1 is None else dose1, second if dose2 is None else dose2
    programme = rotavirus.Programme(dose1, dose2, efficacy)
    per_day = (births or children.births(country, year)) / rotavirus.YEAR_DAYS
    season = rotavirus.Season(peak_day=peak_day)
    return Setting(rotavirus.Disease(per_day, season=season), programme, coverage)


def doses(coverage: children.Coverage) -> tuple[float, float]:
    """Coverage of a first and a second dose.

    With no rotavirus vaccine, they are DTP's first and third, as in the paper. With one, only the
    full course is published, and as many are taken to drop out as do for DTP.
    """
    if coverage.rotavirus is None:
        return max(coverage.dtp1, coverage.dtp3), coverage.dtp3
    started = coverage.rotavirus * max(coverage.dtp1 / max(coverage.dtp3, 0.01), 1)
    return min(started, max(coverage.dtp1, coverage.rotavirus)), coverage.rotavirus
