"""Excess deaths by age, and death rates standardised to the European Standard Population."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
import pandas as pd

from epibook.data import eurostat
from epibook.errors import InputError, MissingDataError, UnsupportedError
from epibook.excess.reference import fit
from epibook.excess.settings import Settings
from epibook.reader import groups
from epibook.series.cleaning import clean
from epibook.series.counts import Counts
from epibook.stats.intervals import Estimate

STANDARD = pd.Series(
    [1000, 4000, *[5500] * 3, 6000, 6000, 6500, *[7000] * 4,
     6500, 6000, 5500, 5000, 4000, 2500, 1500, 800, 200],
    [0, 1, *range(5, 100, 5)],
)  # fmt: skip
"""The European Standard Population of 2013, by each band's youngest age. It adds up to 100,000."""
AGREEMENT = 0.05
"""In a month whose ages add up to further than this from the whole, they are not used."""
LEAST_COVERED = 0.95
"""The share of a period's days that the ages must cover."""
PLAUSIBLE = (0.004, 0.025)
"""A country's deaths a year for each person. Outside these, the deaths are not the country's."""
CARRIED_YEARS = 3
"""For so long after the last known population, each band keeps its last year's growth."""
YEAR_DAYS = 365.25


@dataclass(frozen=True, eq=False)
class Ages:
    """``deaths`` by day and band, on the days on which they add up to the whole.

    ``bands`` has each band's series, and ``youngest`` the age at which it starts. ``census`` has
    the people in each band on some days, if they are known.
    """

    deaths: pd.DataFrame
    bands: Mapping[str, Counts]
    youngest: Mapping[str, float]
    census: pd.DataFrame | None
    notes: tuple[str, ...]

    def covers(self, days: pd.DatetimeIndex) -> bool:
        """Whether nearly all of these days are known by age."""
        return bool(days.isin(self.deaths.index).mean() >= LEAST_COVERED)

    @cached_property
    def people(self) -> pd.DataFrame | None:
        """By day and band, with steady growth between the known days."""
        if self.census is None:
            return None
        if len(self.census) == 1:
            return pd.DataFrame(self.census.iloc[0].to_dict(), self.deaths.index)
        known, day = (
            (each.index - pd.Timestamp(0)).days.to_numpy() for each in (self.census, self.deaths)
        )
        logs, beyond = np.log(self.census), (day - known[-1]).clip(0)
        growth = (logs.iloc[-1] - logs.iloc[-2]) / (known[-1] - known[-2])
        found = {b: np.exp(np.interp(day, known, logs[b]) + beyond * growth[b]) for b in logs}
        within = (day >= known[0] - YEAR_DAYS) & (beyond <= CARRIED_YEARS * YEAR_DAYS)
        return pd.DataFrame(found, self.deaths.index)[within]

    def rates(self, days: pd.DatetimeIndex) -> pd.Series | None:
        """Each band's deaths a year per 100,000 of its people."""
        if self.people is None or days.isin(self.people.index).mean() < LEAST_COVERED:
            return None
        days = days[days.isin(self.people.index)]
        return 1e5 * YEAR_DAYS * self.deaths.loc[days].sum() / self.people.loc[days].sum()

    def standardised_rate(self, days: pd.DatetimeIndex) -> float | None:
        """Deaths a year per 100,000, had the people the ages of the `STANDARD`."""
        starts = list(self.youngest.values())
        if (rates := self.rates(days)) is None or not set(starts) <= set(STANDARD.index):
            return None
        weights = STANDARD.groupby(np.searchsorted(starts, STANDARD.index, "right")).sum()
        return float(rates @ weights.to_numpy() / STANDARD.sum())

    def by_year(self) -> pd.DataFrame:
        """The ``crude`` and the ``standardised`` rate of each year that is known."""
        rows = {}
        for year in self.deaths.index.year.unique():
            days = pd.date_range(f"{year}-01-01", f"{year}-12-31")
            if (rate := self.standardised_rate(days)) is not None and self.people is not None:
                days = days[days.isin(self.people.index)]
                deaths, people = (x.loc[days].sum(axis=None) for x in (self.deaths, self.people))
                rows[year] = 1e5 * YEAR_DAYS * deaths / people, rate
        return pd.DataFrame.from_dict(rows, "index", columns=["crude", "standardised"])

    def excess(self, asked: Settings) -> pd.DataFrame:
        """Each band's ``deaths``, ``expected`` deaths, and ``excess`` with its 95% interval.

        Where the people are known, the baseline is of the band's death rate, so it follows the
        band's size.
        """
        known = self.deaths if self.people is None else self.deaths.loc[self.people.index]
        days, rows = asked.days[asked.days.isin(known.index)], {}
        if len(days) < LEAST_COVERED * len(asked.days):
            raise UnsupportedError("The ages or their populations do not cover the period.")
        for name, counts in self.bands.items():
            frame = counts.periods[counts.periods["end"].isin(known.index)]
            if self.people is not None:  # As if the band had always had its size in the period.
                size = self.people[name] / self.people.loc[days, name].mean()
                frame = frame.assign(value=frame["value"] / frame["end"].map(size))
            expected = fit(replace(counts, periods=frame), asked).totals([days])[0]
            deaths = known.loc[days, name].sum()
            excess = deaths - np.array([expected.value, expected.hi, expected.lo])
            rows[name] = deaths, expected.value, *excess
        columns = ["deaths", "expected", "excess", "excess_lo", "excess_hi"]
        return pd.DataFrame.from_dict(rows, "index", columns=columns)


def total(rows: pd.DataFrame) -> Estimate:
    """The bands' excess together. Their bounds are added, since their baselines err together."""
    return Estimate(*map(float, rows[["excess", "excess_lo", "excess_hi"]].sum()))


def of(whole: Counts, country: str | None, populations: str = "") -> Ages:
    """The ages of a cleaned series, or the reason why they cannot be used."""
    youngest = _youngest(whole.ages)
    bands = {name: replace(whole.ages[name], series=whole.series) for name in youngest}
    deaths = pd.DataFrame({name: clean(each).counts.daily() for name, each in bands.items()})
    deaths = deaths.assign(whole=whole.daily()).dropna()
    months = deaths.groupby(deaths.index.to_period("M")).transform("sum")
    agree = (months[list(bands)].sum(axis=1) / months["whole"] - 1).abs() <= AGREEMENT
    if not agree.any():
        raise UnsupportedError("The age groups do not add up to the whole.")
    notes = []
    if not agree.all():
        first = deaths.index[~agree][0]
        notes.append(
            f"On {(~agree).sum():,} days, the first in {first:%B %Y}, the ages do not add up to "
            "the whole, and are not used."
        )
    deaths = deaths.loc[agree, list(bands)]
    census, note = (
        (_given(populations, youngest), "The populations by age are those you gave.")
        if populations
        else _public(country, youngest, deaths)
    )
    return Ages(deaths, bands, youngest, census, (*notes, note))


def _youngest(ages: Mapping[str, Counts]) -> dict[str, float]:
    """Each band's youngest age, in order. The bands must run from birth, with no gap."""
    bands = {name: band for name in ages if (band := groups.band(name))}
    names = sorted(bands, key=bands.__getitem__)
    if len(names) < 2:
        raise UnsupportedError("The deaths are not given by age.")
    joined = all(bands[b][0] - bands[a][1] in (0, bands[a][2]) for a, b in pairwise(names))
    if not joined or bands[names[0]][0] or bands[names[-1]][1] < STANDARD.index[-1]:
        raise UnsupportedError(f"The age groups {', '.join(names)} do not cover each age once.")
    return {name: bands[name][0] for name in names}


def _given(text: str, youngest: Mapping[str, float]) -> pd.DataFrame:
    try:
        people = [float(each) for each in text.strip("[]() ").split(",")]
    except ValueError:
        people = []
    if len(people) != len(youngest) or not all(1 <= each < 1e10 for each in people):
        raise InputError(
            f"populations={text} is not one number for each of {', '.join(youngest)}. Give them in "
            "that order, with commas between them and none inside."
        )
    return pd.DataFrame([people], columns=list(youngest))


def _public(
    country: str | None, youngest: Mapping[str, float], deaths: pd.DataFrame
) -> tuple[pd.DataFrame | None, str]:
    unknown = (
        "The populations by age are not known, so there are no rates, and each age's baseline is "
        f"of its counts. To give them, set populations to those of {', '.join(youngest)}."
    )
    try:
        table = eurostat.population(country) if country else None
    except MissingDataError:
        table = None
    starts = list(youngest.values())
    if table is None or not set(starts) <= set(table.columns):
        return None, unknown
    if (
        not PLAUSIBLE[0]
        < YEAR_DAYS * deaths.sum(axis=1).mean() / table.iloc[-1].sum()
        < PLAUSIBLE[1]
    ):
        return None, unknown
    census = table.T.groupby(np.searchsorted(starts, table.columns, "right")).sum().T
    note = f"The populations by age are Eurostat's, up to {table.index[-1].year}."
    changes = table.sum(axis=1)[deaths.index[0] :].pct_change()
    if len(steps := changes[(changes - changes.median()).abs() > 0.015]):
        note += (
            f" They step by {steps.iloc[-1]:+.1%} in {steps.index[-1].year - 1}, as at a census. "
            "That moves the rates, and the excess by age, with no change in deaths."
        )
    return census.set_axis(list(youngest), axis=1), note
