"""Excess deaths for one place and period, and the paper's Table 1."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from epibook.data import examples, jhu, mortality
from epibook.errors import InputError, UnsupportedError
from epibook.excess.settings import PANDEMIC
from epibook.models import excess
from epibook.series import calendar
from epibook.series.counts import Counts
from epibook.stats.intervals import Estimate


@dataclass(frozen=True, eq=False)
class Study:
    """A place's monthly deaths against its baseline.

    ``history`` is every known month, ``deaths`` is the known months among those ``asked`` for, and
    ``notes`` says wherever the data forced a change to what was asked.
    """

    history: pd.Series
    deaths: pd.Series
    asked: pd.PeriodIndex
    baseline: excess.Baseline
    notes: tuple[str, ...]

    @property
    def balance(self) -> Estimate:
        """Method I."""
        return excess.balance(self.deaths, self.baseline)

    @property
    def positive(self) -> float:
        """Method II."""
        return excess.positive(self.deaths, self.baseline)

    @property
    def over_trend(self) -> pd.Series:
        """Deaths less expected deaths, in each month of the period."""
        return self.deaths - self.baseline.expected(self.deaths.index)

    def table(self, first_year: int | None = None) -> pd.DataFrame:
        """Each month to the period's end, with the baseline and its 95% band.

        It starts with the period or, if given, with ``first_year``. Unknown months are empty.
        """
        first = self.deaths.index[0] if first_year is None else pd.Period(f"{first_year}-01", "M")
        months = pd.period_range(first, self.deaths.index[-1])
        bands = [self.baseline.total(months[i : i + 1]) for i in range(len(months))]
        deaths = self.history.reindex(months).to_numpy()
        expected = np.array([band.value for band in bands])
        return pd.DataFrame(
            {
                "month": months,
                "deaths": deaths,
                "expected": expected,
                "expected_lo": [max(band.lo, 0) for band in bands],
                "expected_hi": [band.hi for band in bands],
                "excess": deaths - expected,
            }
        )


@dataclass(frozen=True, eq=False)
class Undercount:
    """Method III: each month's ratio, the peaks in which it was measured, and the total."""

    ratios: pd.Series
    peaks: list[pd.PeriodIndex]
    total: float


def study(
    counts: Counts,
    start: str = "2020-03",
    end: str = "2021-12",
    reference_start: int = 2015,
    reference_end: int = 2019,
    exclude: str = PANDEMIC,
) -> Study:
    """Set the deaths from ``start`` to ``end`` against the trend of the reference years.

    The baseline needs whole years, so a year that touches ``exclude`` or the period is left out.
    """
    asked = calendar.parse_period(start, end)
    if not 1700 <= reference_start <= reference_end < 2200:
        raise InputError(
            f"reference_start={reference_start} and reference_end={reference_end} must be years, "
            "in order, such as 2015 and 2019."
        )
    years = set(range(reference_start, reference_end + 1))
    barred = {
        year for span in [asked, *calendar.parse_spans(exclude, "exclude")] for year in span.year
    }
    history = counts.monthly()
    deaths = history[history.index.isin(asked)]
    if deaths.empty:
        raise UnsupportedError(
            f"The data for {counts.territory} run from {history.index[0]} to {history.index[-1]}, "
            f"and miss {asked[0]} to {asked[-1]}. Choose another start and end."
        )
    baseline = excess.trend_baseline(history, years - barred)

    notes = []
    if absent := sorted(asked.difference(deaths.index)):
        notes.append(
            f"The data lack {len(absent)} of the {len(asked)} months asked for ({runs(absent)}). "
            "Every total leaves them out."
        )
    if left_out := sorted(years & barred):
        notes.append(f"Left out of the reference, as excluded or under study: {runs(left_out)}.")
    if incomplete := sorted(years - barred - set(baseline.years)):
        notes.append(f"Left out of the reference, as missing or incomplete: {runs(incomplete)}.")
    coverage = counts.coverage()[history.index]
    used = coverage.index.isin(deaths.index) | coverage.index.year.isin(baseline.years)
    if scaled := list(coverage.index[used & (coverage < 1)]):
        notes.append(f"Scaled up to a whole month, as a few days are unknown: {runs(scaled)}.")
    if deaths.index[-1] > history.index[-1] - 2:
        notes.append(
            "The period reaches the last two months of this series. Deaths are registered late, so "
            "a series' last months are often too low."
        )
    return Study(history, deaths, asked, baseline, tuple(notes))


def confirmed_deaths(country: str, months: pd.PeriodIndex) -> pd.Series:
    """Confirmed COVID-19 deaths in each of these months, without the country's dependencies."""
    if months[-1].end_time < jhu.FIRST_DAY:
        raise UnsupportedError("The period ends before COVID-19 began.")
    known = jhu.load(country, dependencies=False).daily()
    monthly = known.groupby(known.index.to_period("M")).sum()
    if months[-1].end_time.normalize() > known.index[-1]:
        raise UnsupportedError(f"The count of COVID-19 deaths stops on {known.index[-1]:%Y-%m-%d}.")
    return monthly.reindex(months, fill_value=0).rename("confirmed")


def undercount(found: Study, confirmed: pd.Series, peaks: str = "") -> Undercount:
    """Method III, with the peaks given as ``2020-10:2020-12,2021-04`` or found in ``confirmed``."""
    months = found.deaths.index
    spans = [months.get_indexer(span).tolist() for span in calendar.parse_spans(peaks, "peaks")]
    chosen = [position for run in spans for position in run]
    if -1 in chosen or len(set(chosen)) < len(chosen):
        raise InputError(
            f"peaks={peaks}: peaks must not overlap, and must lie among the months studied, "
            f"{runs(list(months))}."
        )
    spans = sorted(spans) or excess.find_peaks(confirmed)
    ratios = pd.Series(excess.undercount_ratios(found.over_trend, confirmed, spans), months)
    return Undercount(ratios, [months[run] for run in spans], float(ratios @ confirmed))


def ukraine() -> Study:
    """The paper's own study."""
    return study(mortality.load("UKR"), end="2022-01")


def table1(over_trend: pd.Series | None = None) -> pd.DataFrame:
    """The paper's Table 1 in thousands, with its columns as rows, as in the shipped file.

    It is computed from monthly ``over_trend`` or, without that, from the table's own printed row.
    Confirmed deaths are always the printed ones.
    """
    table = examples.printed("excess-table1")
    positive = table["over_trend"].clip(lower=0)
    if over_trend is not None:
        columns = [over_trend[start:end] / 1000 for start, end in table["end"].items()]
        table["over_trend"] = [column.sum() for column in columns]
        positive[:] = [column.clip(lower=0).sum() for column in columns]
    peaks = [[int(position)] for position in np.flatnonzero(table["peak"])]
    table["ratio"] = excess.undercount_ratios(table["over_trend"], table["confirmed"], peaks)
    table["undercount"] = table["ratio"] * table["confirmed"]
    table["balance_total"] = table["over_trend"].cumsum()
    table["positive_total"] = positive.cumsum()
    for name in ("ministry", "confirmed", "undercount"):
        table[f"{name}_total"] = table[name].cumsum()
    return table


def peak_ratios(country: str) -> pd.Series:
    """A country's undercount ratio in each of the three periods that were Ukraine's peaks."""
    found = study(mortality.load(country), end="2022-01")
    confirmed = confirmed_deaths(country, found.deaths.index)
    peaks = examples.printed("excess-table1").query("peak")["end"]
    return pd.Series(
        {a: found.over_trend[a:b].sum() / confirmed[a:b].sum() for a, b in peaks.items()}
    )


def runs(items: Sequence[pd.Period] | Sequence[int]) -> str:
    """Sorted months or years as text: "2015 to 2017, 2019"."""
    firsts = [item for item in items if item - 1 not in items]
    lasts = [item for item in items if item + 1 not in items]
    return ", ".join(
        f"{a}" if a == b else f"{a} to {b}" for a, b in zip(firsts, lasts, strict=True)
    )
