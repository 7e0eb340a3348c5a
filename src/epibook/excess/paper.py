"""The paper's three methods applied to a place's series, and its Table 1."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass

import numpy as np
import pandas as pd

from epibook.data import examples, jhu, mortality
from epibook.errors import InputError, UnsupportedError
from epibook.excess.settings import PANDEMIC
from epibook.models import excess
from epibook.models.excess.paper import Baseline
from epibook.series import calendar
from epibook.series.counts import Counts
from epibook.stats.intervals import Estimate


@dataclass(frozen=True, eq=False)
class Study:
    """A place's monthly deaths against the paper's linear baseline.

    ``history`` is every known month, and ``deaths`` the known months of the period.
    """

    history: pd.Series
    deaths: pd.Series
    baseline: Baseline

    @property
    def balance(self) -> Estimate:
        """Method I: observed less expected deaths, with a 95% prediction interval."""
        return excess.balance(self.deaths, self.baseline)

    @property
    def positive(self) -> float:
        """Method II: the same sum over only the months above the baseline."""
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
        bands = [astuple(self.baseline.total(months[i : i + 1])) for i in range(len(months))]
        rows = pd.DataFrame(bands, months, ["expected", "expected_lo", "expected_hi"]).clip(lower=0)
        rows.insert(0, "deaths", self.history)
        return rows.assign(excess=rows["deaths"] - rows["expected"]).reset_index(names="month")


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
    barred = {y for span in [asked, *calendar.parse_spans(exclude, "exclude")] for y in span.year}
    history = counts.monthly()
    deaths = history[history.index.isin(asked)]
    if deaths.empty:
        raise UnsupportedError(
            f"The data for {counts.territory} run from {history.index[0]} to {history.index[-1]}, "
            f"and miss {asked[0]} to {asked[-1]}. Choose another start and end."
        )
    return Study(history, deaths, excess.trend_baseline(history, years - barred))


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
    """The paper's study: Ukraine, from March 2020 to January 2022."""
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


def runs(items: Sequence[pd.Period]) -> str:
    """Sorted months as text: "2015-01 to 2015-03, 2016-07"."""
    firsts = [item for item in items if item - 1 not in items]
    lasts = [item for item in items if item + 1 not in items]
    ends = zip(firsts, lasts, strict=True)
    return ", ".join(f"{a}" if a == b else f"{a} to {b}" for a, b in ends)
