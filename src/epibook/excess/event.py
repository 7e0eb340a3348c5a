"""Excess deaths in any period, by the best baseline, with the paper's methods beside it."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import astuple, dataclass, replace

import numpy as np
import pandas as pd

from epibook.data import jhu, population
from epibook.errors import InputError, MissingDataError, UnsupportedError
from epibook.excess import paper
from epibook.excess.settings import PANDEMIC, Settings, require_deaths, resolve
from epibook.models.excess import BASELINES, Toll, damped_trend, days
from epibook.series.cleaning import clean
from epibook.series.counts import ALL_CAUSE, MIN_MONTH_COVERAGE, Counts
from epibook.stats.intervals import Estimate

ELSEWHERE = "Not in these regions"

_COLUMNS = ["deaths", "expected", "expected_lo", "expected_hi", "excess", "excess_lo", "excess_hi"]


@dataclass(frozen=True, eq=False)
class Event:
    """A period's deaths against the damped trend.

    ``history`` is deaths on every trusted day, and ``days`` are those of them that were asked for.
    ``incomplete`` holds the last periods of the series, if they were too low to trust.
    """

    counts: Counts
    settings: Settings
    history: pd.Series
    days: pd.DatetimeIndex
    baseline: days.Daily
    toll: Toll
    incomplete: pd.DataFrame
    repairs: tuple[str, ...]

    @property
    def notes(self) -> tuple[str, ...]:
        """Wherever the data forced a change to what was asked, or give cause for doubt."""
        return *self.settings.notes, *self.repairs, *_doubts(self)

    @property
    def reference(self) -> pd.Series:
        """Deaths in the months that the baseline learnt from."""
        return self.baseline.monthly.deaths

    @property
    def months(self) -> pd.PeriodIndex:
        """The months of the period that have most of the days asked for."""
        known, asked = (d.to_period("M").value_counts() for d in (self.days, self.settings.days))
        return known.index[known >= MIN_MONTH_COVERAGE * asked[known.index]].sort_values()

    def tolls(self, windows: Sequence[pd.DatetimeIndex]) -> list[Toll]:
        """The toll in each set of known days."""
        deaths = (float(self.history[window].sum()) for window in windows)
        return list(map(Toll, deaths, self.baseline.totals(windows)))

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
        rows = pd.DataFrame(map(_row, self.tolls(windows)), columns=_COLUMNS)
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

    def by_each_baseline(self) -> dict[str, Toll]:
        """The toll in the period's whole months, by every baseline that the data support."""
        deaths, tolls = self.counts.monthly(), {}
        deaths = deaths[deaths.index.isin(self.settings.months)]
        for name, fit in BASELINES.items() if len(deaths) else ():
            try:
                tolls[name] = Toll(float(deaths.sum()), fit(self.reference).total(deaths.index))
            except UnsupportedError:
                continue
        return tolls


@dataclass(frozen=True, eq=False)
class Context:
    """An event beside its days' confirmed COVID-19 deaths and its population, where known."""

    event: Event
    confirmed: pd.Series | None
    people: float | None
    notes: tuple[str, ...]

    @property
    def measures(self) -> dict[str, Estimate | None]:
        """The excess as a count, in per cent of expected deaths, for each 100,000 people, and for
        each confirmed death.
        """
        toll, confirmed = self.event.toll, 0 if self.confirmed is None else self.confirmed.sum()
        return {
            "excess": toll.excess,
            "p_score": toll.per(toll.expected.value / 100),
            "per_100k": toll.per(self.people / 1e5) if self.people else None,
            "ratio": toll.per(float(confirmed)) if confirmed > 0 else None,
        }

    @property
    def summary(self) -> dict[str, float | None]:
        """The headline numbers, flat. ``_lo`` and ``_hi`` bound each measure."""
        event = self.event
        return {
            "deaths": event.toll.deaths,
            "expected": event.toll.expected.value,
            **{
                name + side: value
                for name, found in self.measures.items()
                for side, value in zip(
                    ("", "_lo", "_hi"), astuple(found) if found else [None] * 3, strict=True
                )
            },
            "population": self.people,
            "confirmed": None if self.confirmed is None else float(self.confirmed.sum()),
            "days": len(event.days),
            "days_missing": len(event.settings.days) - len(event.days),
            "reference_months": len(event.reference),
        }


def estimate(
    counts: Counts,
    start: str = "",
    end: str = "",
    reference_start: int = 0,
    reference_end: int = 0,
    exclude: str = PANDEMIC,
    *,
    follow_data: bool = False,
) -> Event:
    """Set the deaths from ``start`` to ``end`` against the damped trend of the reference years.

    Each is a day, a month or a year. `excess_settings.resolve` has the defaults.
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
    toll = Toll(float(history[known].sum()), baseline.totals([known])[0])
    return Event(trusted, asked, history, known, baseline, toll, incomplete, tuple(repairs))


def fit(counts: Counts, asked: Settings) -> days.Daily:
    """The baseline. The reference is cut out before any repair, so nothing later can reach it."""
    reference = replace(counts, periods=asked.usable(counts.periods), regions={})
    reference = clean(reference, final=True).counts
    model = damped_trend.fit(reference.monthly())
    daily = reference.daily()
    return days.spread(
        model, daily[daily.index.to_period("M").isin(model.deaths.index)], asked.months
    )


def regions(event: Event, parts: Mapping[str, Counts]) -> pd.DataFrame:
    """Each region's toll, largest first. One factor scales their baselines to add up to the whole.

    A region with missing days or too few deaths goes to a last row, with any deaths that are in no
    region. That row keeps its share of the reference years' deaths, and has no interval.
    """
    learnt = event.history.index[event.history.index.to_period("M").isin(event.reference.index)]
    tolls, rest = {}, event.history
    for name, counts in parts.items():
        daily = counts.daily()
        if not event.days.isin(daily.index).all():
            continue
        try:
            own = fit(counts, event.settings).totals([event.days])[0]
        except UnsupportedError:
            continue
        tolls[name], rest = Toll(float(daily[event.days].sum()), own), rest - daily
    rows = pd.DataFrame(map(_row, tolls.values()), list(tolls), _COLUMNS, dtype=float)
    before = rest[learnt].dropna()
    share = before.sum() / max(event.history[before.index].sum(), 1)
    whole, expected = event.toll.expected.value, _COLUMNS[1:4]
    if tolls:
        rows[expected] *= (1 - share) * whole / rows["expected"].sum()
    rows = rows.loc[(rows["expected"] - rows["deaths"]).sort_values().index]
    if abs(left := event.toll.deaths - rows["deaths"].sum()) > 1e-6 or abs(share) > 1e-9:
        rows.loc[ELSEWHERE, ["deaths", "expected"]] = left, share * whole
    rows[["excess", "excess_hi", "excess_lo"]] = rows[["deaths"]].to_numpy() - rows[expected].values
    return rows


def context(event: Event, country: str | None, people: float | None = None) -> Context:
    """What public data add, as far as they are at hand. ``people`` overrides the population."""
    if people is not None and not people >= 1:
        raise InputError(f"population={people} is not a number of people. Write it as in 5000000.")
    confirmed, notes = None, [] if people is None else ["The population is the one you gave."]
    if country is None:
        return Context(event, None, people, tuple(notes))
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
    return Context(event, confirmed, people, tuple(notes))


def _row(toll: Toll) -> tuple[float, ...]:
    return toll.deaths, *astuple(toll.expected), *astuple(toll.excess)


def _doubts(event: Event) -> list[str]:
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
    if len(newer := later.usable(event.counts.periods)) and (
        (newer["end"] - newer["start"]).dt.days.add(1).sum() > 350
    ):
        notes.append(
            "The data have usable years between the reference and the period. With "
            f"reference_end={newer['end'].iloc[-1].year} the baseline would be surer."
        )
    return notes
