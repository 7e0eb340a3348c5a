"""Placebo tests: predict periods with no known event, in which a baseline should find no excess."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import astuple, dataclass, replace

import numpy as np
import pandas as pd

from epibook import resources
from epibook.data import eurostat, examples, mortality
from epibook.errors import UnsupportedError
from epibook.excess.reference import fit
from epibook.excess.settings import PANDEMIC, Settings, whole_years
from epibook.models.excess import BASELINES, BEST, positive
from epibook.models.excess.baselines import line
from epibook.series.counts import Counts

STORED = resources.DATA / "excess/backtest.csv"
STORED_SHORT = resources.DATA / "excess/backtest-short.csv"

WORLD, EUROPE, TODAY = "World, 2019", "Europe", "World, 2024"


@dataclass(frozen=True, eq=False)
class Case:
    """A country's year to predict, and the years to predict it from."""

    counts: Counts
    settings: Settings
    deaths: pd.Series

    @property
    def reference(self) -> pd.Series:
        """Deaths by month. A week that runs past the reference years is left out."""
        return replace(self.counts, periods=self.settings.usable(self.counts.periods)).monthly()


def world(year: int, first: int, last: int, exclude: str = PANDEMIC) -> Iterator[Case]:
    """The World Mortality Dataset's countries that have all these years, bar the excluded."""
    needed = {year, *range(first, last + 1)}
    if year > 2022:  # The same countries, whichever years are used.
        needed = {year, *range(2015, 2020), 2023} | (needed if exclude == "none" else set())
    for counts in map(mortality.load, mortality.countries()):
        if needed <= whole_years(monthly := counts.monthly()):
            yield _case(counts, monthly, year, first, last, exclude)


def europe(years: int = 5, ahead: int = 1) -> Iterator[Case]:
    """Each of Eurostat's years to 2019, except a country's first five, which train the prior."""
    for counts in map(eurostat.early, eurostat.countries()):
        whole = whole_years(monthly := counts.monthly())
        for year in sorted(whole):
            last = year - ahead
            if year < 2020 and set(range(last - 4, last + 1)) <= whole:
                yield _case(counts, monthly, year, last - years + 1, last, PANDEMIC)


TESTS: dict[str, Callable[[], Iterable[Case]]] = {
    WORLD: lambda: world(2019, 2015, 2018),
    EUROPE: europe,
    "Europe, from four years": lambda: europe(years=4),
    "Europe, two years ahead": lambda: europe(ahead=2),
    "Europe, five years ahead": lambda: europe(ahead=5),
    TODAY: lambda: world(2024, 2016, 2023),
    "2024 from 2015 to 2019": lambda: world(2024, 2015, 2019),
    "2024 from 2019 to 2023": lambda: world(2024, 2019, 2023, "none"),
    "World, 2019 from two years": lambda: world(2019, 2017, 2018),
}


def training_series() -> list[pd.Series]:
    """The series to which the damped trend's prior is fitted. No test scores any of their years.

    They are Denmark from 1994 to 2008, the first five years of Eurostat's countries, and the other
    countries of the World Mortality Dataset, all before 2019.
    """
    europeans = eurostat.countries()
    others = [code for code in mortality.countries() if code not in europeans]
    series = [examples.load("momo").monthly()["1994":"2008"]]
    for counts in (*map(eurostat.early, europeans), *map(mortality.load, others)):
        monthly = counts.monthly()
        years = sorted(year for year in whole_years(monthly) if year < 2019)[:5]
        if len(years) >= 3:
            series.append(monthly[monthly.index.year.isin(years)])
    return series


def run(cases: Iterable[Case], names: Iterable[str] = tuple(BASELINES)) -> pd.DataFrame:
    """A row for each case and each baseline that it supports: the deaths, and the prediction."""
    rows = []
    for case in cases:
        reference, months = case.reference, case.deaths.index
        for name in names:
            with suppress(UnsupportedError):
                total = astuple(BASELINES[name](reference).total(months))
                rows.append((case.counts.place, months[0].year, name, case.deaths.sum(), *total))
    columns = ["place", "year", "baseline", "deaths", "expected", "lo", "hi"]
    return pd.DataFrame(rows, columns=columns)


def score(rows: pd.DataFrame) -> pd.DataFrame:
    """Each case's absolute error, coverage, half-width and interval score, as shares of its deaths.

    The interval score of a 95% interval is its width, plus 40 times any distance by which it
    misses.
    """
    deaths, lo, hi = rows["deaths"], rows["lo"], rows["hi"]
    miss = (lo - deaths).clip(lower=0) + (deaths - hi).clip(lower=0)
    return rows.assign(
        error=(rows["expected"] - deaths).abs() / deaths,
        coverage=miss == 0,
        half_width=(hi - lo) / 2 / deaths,
        score=(hi - lo + 40 * miss) / deaths,
    )


def summarise(rows: pd.DataFrame, draws: int = 2000, seed: int = 1) -> pd.DataFrame:
    """Each baseline's median error, bias, coverage, median half-width and mean interval score.

    ``error_gap`` and ``score_gap`` are its figures less the damped trend's. Their 95% bounds are
    from a two-way cluster bootstrap over countries and years, since a hard winter strikes many
    countries at once.
    """
    scored, rng = score(rows), np.random.default_rng(seed)
    wide = scored.pivot(index=["place", "year"], columns="baseline", values=["error", "score"])
    wide = wide.dropna().astype(float)
    weights = np.ones((draws, len(wide)))
    for codes in (pd.factorize(wide.index.get_level_values(level))[0] for level in (0, 1)):
        count = codes.max() + 1
        weights *= rng.multinomial(count, np.full(count, 1 / count), draws)[:, codes]
    weights = weights[weights.any(axis=1)]
    weights /= weights.sum(axis=1, keepdims=True)

    def bootstrap(name: str) -> np.ndarray:
        errors = wide["error", name].to_numpy()
        order = errors.argsort()
        medians = errors[order][(weights[:, order].cumsum(axis=1) >= 0.5).argmax(axis=1)]
        return np.array([medians, weights @ wide["score", name].to_numpy()])

    summary = {}
    for name, part in scored.groupby("baseline", sort=False):
        gaps = np.quantile(bootstrap(name) - bootstrap(BEST), [0.025, 0.975], axis=1)
        summary[name] = {
            "cases": len(part),
            "bias": (part["expected"] / part["deaths"] - 1).median(),
            **part[["error", "half_width"]].median(),
            **part[["coverage", "score"]].mean(),
            **dict(zip(("error_gap_lo", "error_gap_hi"), gaps[:, 0], strict=True)),
            **dict(zip(("score_gap_lo", "score_gap_hi"), gaps[:, 1], strict=True)),
        }
    return pd.DataFrame.from_dict(summary, orient="index").rename_axis("baseline")


def short_periods(cases: Iterable[Case]) -> pd.DataFrame:
    """The best baseline's scores on parts of a year, down to the weeks of weekly data."""
    rows = []
    for case in cases:
        year, daily = case.settings, case.counts.daily()
        known = daily[year.first : year.last].index
        windows = {
            "A quarter": list(known.groupby(known.quarter).values()),
            "A month": list(known.groupby(known.month).values()),
        }
        if case.counts.step == "weekly":
            starts = np.flatnonzero(known.isin(case.counts.periods["start"]))
            for name, days in (("Two weeks", 14), ("A week", 7)):
                chosen = starts[starts + days <= len(known)][:: days // 7]
                windows[name] = [known[at : at + days] for at in chosen]
        baseline = fit(case.counts, year)
        for name, each in windows.items():
            totals = baseline.totals(each)
            rows += [(name, daily[w].sum(), *astuple(t)) for w, t in zip(each, totals, strict=True)]
    table = pd.DataFrame(rows, columns=["period", "deaths", "expected", "lo", "hi"])
    parts = score(table).groupby("period", sort=False)
    return parts.agg(
        cases=("error", "size"),
        error=("error", "median"),
        coverage=("coverage", "mean"),
        half_width=("half_width", "median"),
    )


def positive_only(cases: Iterable[Case]) -> pd.Series:
    """The excess that the paper's method II finds in each case, as a share of its deaths."""
    return pd.Series(positive(c.deaths, line(c.reference)) / c.deaths.sum() for c in cases)


def stored() -> pd.DataFrame:
    """Every test's summary, as ``scripts/regenerate.py`` left it."""
    return pd.read_csv(STORED, index_col=["test", "baseline"])


def stored_short() -> pd.DataFrame:
    """The scores on parts of 2019, from the same script."""
    return pd.read_csv(STORED_SHORT, index_col="period")


def _case(
    counts: Counts, monthly: pd.Series, year: int, first: int, last: int, exclude: str
) -> Case:
    days = pd.Timestamp(year, 1, 1), pd.Timestamp(year, 12, 31)
    return Case(counts, Settings(*days, first, last, exclude), monthly[monthly.index.year == year])
