"""`estimate`, which checks what a user gives and passes it to `event.excess_deaths`."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from epibook.data import catalogue
from epibook.errors import InputError
from epibook.excess.event import ExcessDeaths, excess_deaths
from epibook.excess.settings import PANDEMIC, When
from epibook.results import ByPlace
from epibook.series import places
from epibook.series.conversion import CountsLike, for_each_place
from epibook.series.counts import UNNAMED, Counts


def estimate(
    deaths: CountsLike,
    start: When = "",
    end: When = "",
    *,
    reference_start: int = 0,
    reference_end: int = 0,
    exclude: str = PANDEMIC,
    country: str | None = None,
    population: float | None = None,
    peaks: str = "",
    populations: str | Sequence[float] = "",
    follow_data: bool | None = None,
) -> ExcessDeaths | ByPlace[ExcessDeaths]:
    r"""Excess deaths in a period, against a Bayesian damped-trend baseline.

    The excess is observed less expected deaths, summed over the period. In the reference years,
    the log of deaths a day in month :math:`t` is modelled as

    .. math:: x_t = \mu + s_{M(t)} + g t + w_t + u_t,

    a level, a season, a drift, a random walk with a damped slope, and autocorrelated noise. The
    95% interval is the baseline's prediction interval, and takes the observed count as exact.

    Parameters
    ----------
    deaths
        Counts of deaths from all causes by day, week or month, with at least 24 months outside
        the period: a Series indexed by date, or what `epibook.read` or `epibook.load` returns. A
        DataFrame gives a result for each column.
    start, end
        The first and last day, month or year to count, as text, a date, a Timestamp or a Period.
        A day that cuts a week or a month of the data widens to it. Days that the data lack are
        left out, with a note. ``end="latest"`` is the latest twelve months, and so is the default
        unless the data end during the pandemic, when it is March 2020 to December 2021.
    reference_start, reference_end
        The years of the baseline. By default, the five usable years before the period.
    exclude
        Months kept out of the baseline, as in "2020-03:2022-12,2017-07", or "none".
    country
        The country whose population and confirmed COVID-19 deaths give ``per_100k``, ``ratio``
        and ``undercount``. By default it is that of what `epibook.read` or `epibook.load`
        returned, and none for pandas. With none, or "", nothing is downloaded.
    population
        People, for ``per_100k``, in place of the UN's estimate.
    peaks
        The peak months of the paper's method III, as in "2020-10:2020-12,2021-04".
    populations
        The people in each age group of ``deaths``, youngest first, for ``standardised_rate``. By
        default, Eurostat's for the country.
    follow_data
        If False, the defaults are the chapter's whatever the data: March 2020 to December 2021,
        against 2015 to 2019. As for ``epibook run excess``, it is False only for a series loaded
        from the World Mortality Dataset.

    Examples
    --------
    Hurricane Maria struck Puerto Rico on 20 September 2017.

    >>> import epibook as eb
    >>> deaths = eb.load("Puerto Rico", "all_cause_deaths", source="maria").to_series()
    >>> maria = eb.excess.estimate(deaths, "2017-09-20", "2017-12-31")
    >>> maria
    <ExcessDeaths: excess=1452, excess_lo=878, excess_hi=2008, p_score=17.3>
    >>> list(maria.to_frame().columns)
    ['date', 'median', 'lo', 'hi']
    """
    from_pandas = isinstance(deaths, pd.Series | pd.DataFrame)

    def one(counts: Counts) -> ExcessDeaths:
        notes = [*counts.notes, *_check(counts, from_pandas=from_pandas)]
        fixed = counts.source == catalogue.source("world_mortality").citation
        follow = not fixed if follow_data is None else follow_data
        years = reference_start, reference_end
        found = excess_deaths(counts, start, end, *years, exclude, follow_data=follow)
        code = places.find(country).code if country else None
        if country is None and not (from_pandas or counts.simulated):
            code = place.code if (place := places.match(counts.place)) else None
            code = code if code == counts.place != counts.territory else None  # Not a region.
        repairs = *notes, *found.repairs
        found = replace(found, repairs=repairs, country=code, population=population, peaks=peaks)
        by_age = populations if isinstance(populations, str) else ",".join(map(str, populations))
        found = replace(found, populations=by_age)
        found.summary()  # So that a wrong population or peak fails here.
        return found

    return for_each_place(one, deaths, "all_cause_deaths", argument="deaths")


def _check(counts: Counts, *, from_pandas: bool) -> list[str]:
    """Refuse what is not a count of all deaths. Its interval would assume the wrong variance."""
    values, remedy = counts.periods["value"], "Give the number of deaths from all causes."
    if counts.series not in {"all_cause_deaths", "deaths", UNNAMED} or counts.pathogen:
        what = " ".join(filter(None, [counts.pathogen, counts.series]))
        raise InputError(f"deaths is a series of {what}. {remedy}")
    if not from_pandas or (values != values.round()).mean() <= 0.5:
        return []
    if values.median() < 100:
        raise InputError(
            f"deaths has small fractions, as rates and percentages do. {remedy} If these are "
            "estimates of it, round them."
        )
    return ["Most of the deaths are not whole numbers. They are taken as counts, not as rates."]
