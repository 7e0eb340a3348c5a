"""Excess deaths in any period against the damped trend, with the paper's methods beside it."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import astuple, dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from epibook.data import jhu, population
from epibook.errors import InputError, MissingDataError, UnsupportedError
from epibook.excess import ages as age_groups
from epibook.excess import paper
from epibook.excess.reference import fit
from epibook.excess.settings import PANDEMIC, Settings, When, require_deaths, resolve, whole_years
from epibook.models.excess import BASELINES, ObservedExpected, days
from epibook.results import Result
from epibook.series.cleaning import clean
from epibook.series.counts import ALL_CAUSE, MIN_MONTH_COVERAGE, Counts
from epibook.stats.intervals import Estimate

if TYPE_CHECKING:
    import altair as alt

ELSEWHERE = "Not in these regions"

_COLUMNS = ["deaths", "expected", "expected_lo", "expected_hi", "excess", "excess_lo", "excess_hi"]


@dataclass(frozen=True, eq=False, repr=False)
class ExcessDeaths(Result):
    """Observed and expected deaths in a period. `epibook.excess.estimate` returns it.

    ``total`` is the period's deaths, baseline and excess. ``counts`` is the cleaned series,
    ``history`` its deaths by day, and ``days`` the known days of the period. ``incomplete`` holds
    the last periods of the series that were left out as not yet fully registered.
    """

    counts: Counts
    settings: Settings
    history: pd.Series
    days: pd.DatetimeIndex
    baseline: days.DailyBaseline
    total: ObservedExpected
    incomplete: pd.DataFrame
    repairs: tuple[str, ...]
    country: str | None = None
    population: float | None = None
    peaks: str = ""
    populations: str = ""

    _headline = ("excess", "excess_lo", "excess_hi", "p_score")

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed, repaired or left out, and any reason to doubt the baseline."""
        return *self.settings.notes, *self.repairs, *_caveats(self), *self.context.notes

    def summary(self) -> dict[str, Any]:
        """The keys of ``summary.json``. A figure that the data cannot support is ``None``."""
        by_paper = undercount = None
        by_age = self.by_age
        with suppress(UnsupportedError, MissingDataError):
            by_paper = self.by_the_paper()
            undercount = self.undercount().total
        return {
            **self.context.summary,
            **_with_bounds("balance", by_paper.balance if by_paper else None),
            "positive": by_paper and by_paper.positive,
            "undercount": undercount,
            "months": len(self.months),
            "months_missing": len(self.settings.months) - len(self.months),
            "reference_years": len(whole_years(self.reference)),
            "reference_start": self.settings.reference_start,
            "reference_end": self.settings.reference_end,
            "incomplete_periods": len(self.incomplete),
            **_with_bounds("excess_by_age", None if by_age is None else age_groups.total(by_age)),
            "standardised_rate": self.ages and self.ages.standardised_rate(self.days),
        }

    @cached_property
    def ages(self) -> age_groups.Ages | None:
        """The deaths and the people by age, if the series has age groups that can be used."""
        with suppress(UnsupportedError):
            return age_groups.of(self.counts, self.country, self.populations)
        return None

    @cached_property
    def by_age(self) -> pd.DataFrame | None:
        """Each age group's excess against its own baseline, if the ages cover the period."""
        with suppress(UnsupportedError):
            return self.ages.excess(self.settings) if self.ages else None
        return None

    def to_frame(self) -> pd.DataFrame:
        """Excess deaths in each day, week or month of the data, with a 95% prediction interval.

        ``date`` is the first day counted. The medians add up to the total, but the bounds do not.
        """
        names = {"start": "date", "excess": "median", "excess_lo": "lo", "excess_hi": "hi"}
        return self.table(self.counts.step[0].upper())[list(names)].rename(columns=names)

    def plot(self) -> "alt.TopLevelMixin":
        """Deaths against the baseline: by month since the reference, or a short period close up."""
        from epibook.excess import plots  # Altair is slow to import.
        from epibook.figures import theme

        return theme.styled(plots.against_trend(self, plots.with_run_up(self, self.step)))

    @cached_property
    def context(self) -> "Measures":
        """The P-score, the excess rate and the ratio to confirmed COVID-19 deaths."""
        return measures(self, self.country, self.population)

    @property
    def step(self) -> str:
        """The finest step at which a chart of the period is legible: "D", "W" or "M"."""
        if self.counts.step == "daily" and len(self.days) <= 125:
            return "D"
        return "W" if self.counts.step != "monthly" and len(self.days) <= 370 else "M"

    @property
    def reference(self) -> pd.Series:
        """Deaths in the months to which the baseline was fitted."""
        return self.baseline.monthly.deaths

    @property
    def months(self) -> pd.PeriodIndex:
        """The months of the period that have most of the days asked for."""
        known, asked = (d.to_period("M").value_counts() for d in (self.days, self.settings.days))
        return known.index[known >= MIN_MONTH_COVERAGE * asked[known.index]].sort_values()

    def totals(self, windows: Sequence[pd.DatetimeIndex]) -> list[ObservedExpected]:
        """Observed and expected deaths in each set of known days."""
        deaths = (float(self.history[window].sum()) for window in windows)
        return list(map(ObservedExpected, deaths, self.baseline.totals(windows)))

    def table(
        self, step: str = "M", *, running: bool = False, since: object = None
    ) -> pd.DataFrame:
        """Deaths, the baseline and the excess by year ("Y"), month ("M"), week ("W") or day ("D").

        ``running`` gives totals to date. ``since`` starts at a day before the period. Weeks of
        weekly data are the data's own.
        """
        known = self.days if since is None else self.history[since : self.days[-1]].index
        if step == "W" and self.counts.step == "weekly":
            keys = self.counts.periods["start"].searchsorted(known, "right")
        elif step == "W":
            keys = (known - self.settings.first).days // 7
        else:
            keys = known.to_period(step).asi8
        starts = np.unique(keys, return_index=True)[1]
        stops = np.r_[starts[1:], len(known)]
        windows = [known[0 if running else a : b] for a, b in zip(starts, stops, strict=True)]
        rows = pd.DataFrame(map(_row, self.totals(windows)), columns=_COLUMNS)
        dates = {"start": known[starts], "end": known[stops - 1], "days": stops - starts}
        return pd.concat([pd.DataFrame(dates), rows], axis=1)

    def by_the_paper(self) -> paper.Study:
        """The paper's methods, on the whole months that the period touches."""
        asked = self.settings
        first, last = map(str, asked.months[[0, -1]])
        years = asked.reference_start, asked.reference_end
        found = paper.study(self.counts, first, last, *years, asked.exclude)
        found.baseline.expected(found.deaths.index)  # Refuses a line that falls to zero.
        return found

    def undercount(self) -> paper.Undercount:
        """The paper's method III, from Johns Hopkins University's confirmed COVID-19 deaths."""
        if not self.country:
            raise UnsupportedError("We have those only for real countries.")
        study = self.by_the_paper()
        confirmed = paper.confirmed_deaths(self.country, study.deaths.index)
        return paper.undercount(study, confirmed, self.peaks)

    def by_each_baseline(self) -> dict[str, ObservedExpected]:
        """Observed and expected deaths in whole months, by each baseline that the data support."""
        deaths, found = self.counts.monthly(), {}
        deaths = deaths[deaths.index.isin(self.settings.months)]
        for name, method in BASELINES.items() if len(deaths) else ():
            with suppress(UnsupportedError):
                expected = method(self.reference).total(deaths.index)
                found[name] = ObservedExpected(float(deaths.sum()), expected)
        return found


@dataclass(frozen=True, eq=False)
class Measures:
    """The excess relative to expected deaths, to the population and to confirmed deaths."""

    event: ExcessDeaths
    confirmed: pd.Series | None
    people: float | None
    notes: tuple[str, ...]

    @property
    def measures(self) -> dict[str, Estimate | None]:
        """The excess as a count, as a P-score (per cent of expected deaths), per 100,000 people,
        and per confirmed death. One whose denominator is unknown is ``None``.
        """
        total, confirmed = self.event.total, 0 if self.confirmed is None else self.confirmed.sum()
        return {
            "excess": total.excess,
            "p_score": total.per(total.expected.value / 100),
            "per_100k": total.per(self.people / 1e5) if self.people else None,
            "ratio": total.per(float(confirmed)) if confirmed > 0 else None,
        }

    @property
    def summary(self) -> dict[str, float | None]:
        """The headline numbers, flat. ``_lo`` and ``_hi`` bound each measure."""
        event = self.event
        found: dict[str, float | None] = {"deaths": event.total.deaths}
        found["expected"] = event.total.expected.value
        for name, each in self.measures.items():
            found |= _with_bounds(name, each)
        return found | {
            "population": self.people,
            "confirmed": None if self.confirmed is None else float(self.confirmed.sum()),
            "days": len(event.days),
            "days_missing": len(event.settings.days) - len(event.days),
            "reference_months": len(event.reference),
        }


def excess_deaths(
    counts: Counts,
    start: When = "",
    end: When = "",
    reference_start: int = 0,
    reference_end: int = 0,
    exclude: str = PANDEMIC,
    *,
    follow_data: bool = False,
) -> ExcessDeaths:
    """Clean the series, fit the damped trend to the reference years, and sum the period's excess.

    `epibook.excess.estimate` describes the arguments, and `settings.resolve` has their defaults.
    """
    require_deaths(counts)
    counts = counts if counts.series == ALL_CAUSE else replace(counts, series=ALL_CAUSE)
    cleaned = clean(counts)
    trusted, incomplete = cleaned.counts, cleaned.incomplete
    repairs = [each.note for each in cleaned.findings if each.kind not in {"gap", "incomplete"}]
    require_deaths(trusted)
    years = reference_start, reference_end
    asked = resolve(trusted, start, end, *years, exclude, follow_data=follow_data)
    history = trusted.daily()
    known = history[asked.first : asked.last].index
    if known.empty:
        raise UnsupportedError(
            f"The complete data for {counts.territory} run from {history.index[0]:%Y-%m-%d} to "
            f"{history.index[-1]:%Y-%m-%d}, and miss {asked.first:%Y-%m-%d} to "
            f"{asked.last:%Y-%m-%d}. Choose another start and end."
        )
    baseline = fit(counts, asked)
    total = ObservedExpected(float(history[known].sum()), baseline.totals([known])[0])
    return ExcessDeaths(trusted, asked, history, known, baseline, total, incomplete, tuple(repairs))


def regional_excess(event: ExcessDeaths, parts: Mapping[str, Counts]) -> pd.DataFrame:
    """Each region's excess, largest first, with baselines scaled in proportion to add up to the
    whole.

    A region with missing days or too few deaths goes to a last row, with any deaths that are in no
    region. That row keeps its share of the reference years' deaths, and has no interval.
    """
    reference = event.history.index[event.history.index.to_period("M").isin(event.reference.index)]
    totals, rest = {}, event.history
    for name, counts in parts.items():
        daily = counts.daily()
        if event.days.isin(daily.index).all():
            with suppress(UnsupportedError):
                baseline = fit(counts, event.settings).totals([event.days])[0]
                totals[name] = ObservedExpected(float(daily[event.days].sum()), baseline)
                rest = rest - daily
    rows = pd.DataFrame(map(_row, totals.values()), list(totals), _COLUMNS, dtype=float)
    before = rest[reference].dropna()
    share = before.sum() / max(event.history[before.index].sum(), 1)
    whole, expected = event.total.expected.value, _COLUMNS[1:4]
    if totals:
        rows[expected] *= (1 - share) * whole / rows["expected"].sum()
    rows = rows.loc[(rows["expected"] - rows["deaths"]).sort_values().index]
    if abs(left := event.total.deaths - rows["deaths"].sum()) > 1e-6 or abs(share) > 1e-9:
        rows.loc[ELSEWHERE, ["deaths", "expected"]] = left, share * whole
    rows[["excess", "excess_hi", "excess_lo"]] = rows[["deaths"]].to_numpy() - rows[expected].values
    return rows


def measures(event: ExcessDeaths, country: str | None, people: float | None = None) -> Measures:
    """Look up a country's population and confirmed deaths. ``people`` overrides the population."""
    if people is not None and not people >= 1:
        raise InputError(f"population={people} is not a number of people. Write it as in 5000000.")
    confirmed, notes = None, [] if people is None else ["The population is the one you gave."]
    if country is None:
        return Measures(event, None, people, tuple(notes))
    with suppress(UnsupportedError, MissingDataError):
        if event.days[-1] >= jhu.FIRST_DAY:
            reported = jhu.load(country, dependencies=False)
            if event.days[-1] <= reported.periods["end"].iloc[-1]:
                confirmed = reported.daily().reindex(event.days, fill_value=0)
                notes.append(
                    "Confirmed deaths are Johns Hopkins University's, by day of report. They "
                    f"cover {reported.territory}."
                )
    with suppress(MissingDataError):
        if people is None and (found := population.on(country, event.days[len(event.days) // 2])):
            people = found.people
            notes.append(found.note)
    return Measures(event, confirmed, people, tuple(notes))


def _with_bounds(name: str, found: Estimate | None) -> dict[str, float | None]:
    values = astuple(found) if found else (None,) * 3
    return dict(zip((name, f"{name}_lo", f"{name}_hi"), values, strict=True))


def _row(total: ObservedExpected) -> tuple[float, ...]:
    return total.deaths, *astuple(total.expected), *astuple(total.excess)


def _caveats(event: ExcessDeaths) -> list[str]:
    asked, model, notes = event.settings, event.baseline.monthly, []
    if len(event.incomplete) and event.history.index[-1] < asked.last + pd.DateOffset(months=3):
        notes.append(
            f"From {event.incomplete['start'].iloc[0]:%Y-%m-%d} to the end, the series is too low "
            "to be complete. That part is left out."
        )
    if len(absent := asked.days.difference(event.days)):
        notes.append(
            f"The data lack {len(absent):,} of the {len(asked.days):,} days asked for, in "
            f"{paper.runs(list(absent.to_period('M').unique()))}. Every total leaves them out."
        )
    if event.days[-1] > event.history.index[-1] - pd.DateOffset(months=2):
        notes.append(
            "The period reaches the last two months of this series. Deaths are registered late, so "
            "a series' last months are often too low."
        )
    months = model.deaths.index
    if len(months) < 36:
        notes.append(
            f"With {len(months)} reference months, the trend leans on that of other countries."
        )
    if model.too_smooth:
        notes.append(
            "The reference years vary less than real counts of deaths can. They may be estimates, "
            "so the interval assumes a usual country's variation."
        )
    expected = model.expected(months)
    bands = model.totals(months, np.diag(expected))
    margin = np.array([band.half_width for band in bands])
    if odd := list(months[np.abs(model.deaths - expected) > 2 * margin]):
        notes.append(
            f"Far from the baseline among the reference months: {paper.runs(odd)}. If that was an "
            "event or a fault in the data, add it to exclude."
        )
    later = replace(asked, reference_start=asked.reference_end + 1, reference_end=asked.first.year)
    newer = later.usable(event.counts.periods)
    if (newer["end"] - newer["start"]).dt.days.add(1).sum() > 350:
        notes.append(
            "The data have usable years between the reference and the period. With "
            f"reference_end={newer['end'].iloc[-1].year} the baseline would be surer."
        )
    return notes
