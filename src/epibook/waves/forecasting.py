"""The toll and the peak of one wave of a dated series, by precedent and by the curves."""

from collections.abc import Iterable
from dataclasses import astuple, dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import interpolate

from epibook.errors import UnsupportedError
from epibook.models import waves
from epibook.models.waves import likelihood, quantile_regression, segmentation
from epibook.models.waves.curves import CURVES
from epibook.series import calendar
from epibook.series.counts import Counts
from epibook.stats.intervals import Estimate
from epibook.stats.network import LEVELS
from epibook.waves import paper, training
from epibook.waves.preparation import DAY, Known, Span, known_before, parse_splits

DEFAULT_HORIZON = 28 * DAY
MIN_DAYS = 14
MIN_PERIODS = 3
MIN_KNOWN_SHARE = 2 / 3
"""Of the wave's days, and of the last four weeks before a forecast."""
CURVES_WEIGHT = 0.25
"""The ensemble's share in the combined forecast. More helps after the peak, and harms before it."""
STRETCH = np.array([0, 0.85, 1.1])
"""Of the way from the median to each bound. Design trials then miss about 2.5% on each side."""
MOST_WAVES = 3
"""A forecast fits only the last few waves between its dates."""
PLATEAU = 0.85
"""Any day whose level is within this share of the highest might have been the true peak."""

_SHOWN = [len(LEVELS) // 2, 0, -1]


@dataclass(frozen=True)
class Peak:
    """The day and height of the smoothed counts' peak, and the chance that it is yet to come."""

    day: pd.Timestamp
    earliest: pd.Timestamp
    latest: pd.Timestamp
    height: Estimate
    chance_ahead: float


@dataclass(frozen=True, eq=False)
class Outlook:
    """The wave from ``start`` to ``until``. ``lead`` holds the cases, if they are to be used."""

    known: Known
    start: pd.Timestamp
    until: pd.Timestamp
    learnt: training.Learnt
    lead: Counts | None = None

    @property
    def projected(self) -> bool:
        """Whether the toll reaches past the data. Last days with no report are in the data."""
        known = self.known
        return bool(
            self.until > (known.reported.index[-1] if known.period_days == 1 else known.last)
        )

    @property
    def last(self) -> pd.Timestamp:
        """The wave's last day with a complete count."""
        return min(self.until, self.known.last)

    @cached_property
    def reported(self) -> float:
        """The count so far, as it was reported."""
        return round(float(self.known.reported[self.start : self.until].sum()), 6)

    @cached_property
    def so_far(self) -> Estimate:
        """The count up to ``last``. Unknown days may have held from none to thrice their guess."""
        days = self.known.reported[self.start : self.last]
        counted = round(float(days.sum()), 6)
        guess = float(self.known.daily[self.start : self.last][days.isna()].sum())
        return Estimate(counted + guess, counted, counted + 3 * (guess + days.hasnans))

    @cached_property
    def toll(self) -> Estimate:
        """The count from ``start`` to ``until``, if no separate wave begins before then."""
        return self._total(self._combined()) if self.projected else self.so_far

    @property
    def toll_with_new_waves(self) -> Estimate:
        """The same whatever comes. A new wave can only add, so the lower bound stays."""
        if not self.projected:
            return self.so_far
        toll, whatever = self.toll, self._total(self._by_precedent(new_waves=True)[-1])
        return Estimate(max(toll.value, whatever.value), toll.lo, max(toll.hi, whatever.hi))

    @property
    def final_toll(self) -> Estimate:
        """The count from ``start`` until the wave has died down, whenever that is."""
        return self._total(self._course.to_come[0, _SHOWN])

    @property
    def whole_toll(self) -> Estimate:
        """`final_toll`, made to be no less than `toll`, for quoting beside it."""
        return Estimate(*np.maximum(astuple(self.final_toll), astuple(self.toll)).tolist())

    @cached_property
    def peak(self) -> Peak:
        """The highest level so far or, if the wave is under way, any higher one to come."""
        level = self.known.level[self.start : self.last]
        day, top = level.idxmax(), float(level.max())
        noise = 2 * np.sqrt(top / max(18, self.known.period_days))  # Of 18 days' Poisson mean.
        near = level.index[level >= min(PLATEAU * top, top - noise)]
        if not self.projected:
            return Peak(day, near[0], near[-1], Estimate(top, top, top), 0.0)
        rates, days = self._course.highest_rate[0], self._course.days_to_highest[0]
        # A higher peak is a later one, so the two share their quantiles.
        middle, earliest, latest = (
            self.last + round(days[index]) * DAY if rates[index] > top else past
            for index, past in zip(_SHOWN, (day, near[0], near[-1]), strict=True)
        )
        heights = np.maximum(rates[_SHOWN], top)
        if heights[1] == top:  # The smoothed height will still move, as days are added.
            heights[1:] = max(top - noise, 0), max(heights[2], top + noise)
        chance = quantile_regression.chance_above(rates, top)
        return Peak(middle, earliest, latest, Estimate(*heights.tolist()), chance)

    @cached_property
    def curves(self) -> dict[str, likelihood.CurveFit]:
        """The five curves, each fitted to the wave and to any others that the dates take in."""
        spans = self.known.waves_between(self.start, self.last)
        start = spans[-MOST_WAVES][0] if len(spans) > MOST_WAVES else self.start
        data, cuts = self.known.periods(start, self.last), self.known.cuts(start, self.last)
        return {name: likelihood.fit(curve, data, cuts) for name, curve in CURVES.items()}

    def tolls(self) -> dict[str, Estimate]:
        """The toll by each method. With nothing to project, they agree."""
        sets = {"Ensemble": list(self.curves.values())} | {k: [v] for k, v in self.curves.items()}
        if not self.projected:
            return dict.fromkeys(["Combined", "Precedent", *sets, "Paper"], self.so_far)
        stop = self.known.position(self.until) + 1
        return {
            "Combined": self.toll,
            "Precedent": self._total(self._by_precedent()[-1]),
            **{name: self._total(_by_curves(fits, stop)) for name, fits in sets.items()},
            "Paper": self.paper.toll,
        }

    @cached_property
    def paper(self) -> paper.DatedWave:
        """The paper's curve, fitted in the paper's way."""
        return paper_curve(self.known, self.start, self.until)

    def projection(self) -> pd.DataFrame:
        """The running total on each day from ``last`` to ``until``, with its interval."""
        dates = pd.date_range(self.last, self.until)
        points = np.vstack(
            [np.zeros(3), *map(self._combined, range(len(quantile_regression.FRACTIONS)))]
        )
        points = np.minimum.accumulate(points[::-1])[::-1]
        path = interpolate.PchipInterpolator(np.append(0, quantile_regression.FRACTIONS), points)
        totals = [vars(self._total(row)) for row in path(np.linspace(0, 1, len(dates)))]
        return pd.DataFrame(totals).assign(date=dates)[["date", "value", "lo", "hi"]]

    def earlier(self, most: int = 10) -> list["Outlook"]:
        """The same question as it stood on up to so many earlier days, whole weeks apart.

        None lies further from ``until`` than precedent reaches.
        """
        days = (
            self.last - max(self.start, self.until - quantile_regression.LONGEST_DAYS * DAY)
        ).days
        days = max(days, 0)
        step = 7 * max(-(-days // (7 * most)), 1) * DAY
        found: dict[pd.Timestamp, Outlook] = {}
        for last in pd.date_range(end=self.last, periods=days * DAY // step + 1, freq=step)[:-1]:
            try:
                known = known_before(self.known.counts, last + DAY)
                then = outlook(known, self.start, self.until, self.learnt, self.lead)
            except UnsupportedError:
                continue
            found[then.last] = then
        found.pop(self.last, None)
        return list(found.values())

    def using(self, learnt: training.Learnt, lead: Counts | None) -> "Outlook":
        """The same question, with other networks or another leading series."""
        return replace(self, learnt=learnt, lead=lead)

    @cached_property
    def history(self) -> quantile_regression.Histories:
        """All that the networks see."""
        days = np.array([len(self.known.daily)])
        weeks = quantile_regression.weeks_before(self.known.daily.to_numpy(), days)
        # Waves of cases help the networks learn, but those of deaths are the better precedent for
        # every series, cases included.
        flags = [self.known.period_days > 7], [True]
        return quantile_regression.Histories(weeks, self._lead_weeks(), *map(np.array, flags))

    def _lead_weeks(self) -> np.ndarray:
        """Cases up to the last day of the deaths. Stale or monthly cases are no guide."""
        none = np.zeros((1, quantile_regression.WEEKS))
        if self.lead is None or self.known.period_days > 7:
            return none
        try:
            cases = known_before(self.lead, self.known.last + DAY)
        except UnsupportedError:
            return none
        if cases.period_days > 7 or cases.last < self.known.last - 7 * DAY:
            return none
        return quantile_regression.weeks_before(
            cases.daily.to_numpy(), np.array([len(cases.daily)])
        )

    @cached_property
    def _course(self) -> quantile_regression.Course:
        return self.learnt.precedent.rest(self.history)

    def _combined(self, point: int = -1) -> np.ndarray:
        """What is to come by a point on the way: a weighted mean of the two methods' logs."""
        days = quantile_regression.FRACTIONS[point] * (self.until - self.last).days
        curves = _by_curves(self.curves.values(), self.known.position(self.last) + 1 + days)
        logs = np.log1p([self._by_precedent()[point], curves])
        mean = np.average(logs, 0, [1 - CURVES_WEIGHT, CURVES_WEIGHT])
        return np.asarray(np.expm1(mean[0] + STRETCH * (mean - mean[0])))

    def _by_precedent(self, *, new_waves: bool = False) -> np.ndarray:
        days = np.array([(self.until - self.last).days])
        coming = self.learnt.precedent.to_come(self.history, days, new_waves=new_waves)
        return np.asarray(coming[0][:, _SHOWN])

    def _total(self, to_come: np.ndarray) -> Estimate:
        """From the median and bounds of what is to come. A period left out as late is a floor."""
        so_far = self.so_far
        totals = np.array([so_far.value, so_far.lo, so_far.hi]) + to_come
        return Estimate(*np.maximum(totals, self.reported).tolist())


def assess(
    counts: Counts,
    start: str = "",
    as_of: str = "",
    until: str = "",
    *,
    splits: str = "",
    lead: Counts | None = None,
    current: bool = False,
) -> Outlook:
    """The wave that a page's settings mean.

    With no dates it is the deadliest wave or, with ``as_of``, the latest. It ends where it was
    found to end, or four weeks on if it is still under way. ``current`` says that the data run up
    to today, so that a wave which has not died down by their end is the one meant.
    """
    first, cut, last = (
        calendar.parse_day(value, name) if value else None
        for name, value in (("start", start), ("as_of", as_of), ("until", until))
    )
    known = known_before(counts, cut, parse_splits(splits, counts))
    level = known.level[known.spans[-1][0] :]
    live = bool(as_of) or (current and level.iloc[-1] > segmentation.DIED_DOWN * level.max())
    span = _span(known, first, last, live=live)
    end = span[1]
    if live and end == known.last:
        end = known.reported.index[-1] + DEFAULT_HORIZON
        end += pd.offsets.MonthEnd(0) if known.period_days > 7 else 0 * DAY
    return outlook(known, first or span[0], last or end, training.for_place(counts.place), lead)


def outlook(
    known: Known,
    start: pd.Timestamp,
    until: pd.Timestamp,
    learnt: training.Learnt,
    lead: Counts | None = None,
) -> Outlook:
    """The wave between two days, or a refusal if the data cannot support a result."""
    paper.check_dates(known.daily, start, until)
    found = Outlook(known, max(start, known.daily.index[0]), until, learnt, lead)
    days = known.reported[found.start : found.last]
    counts = known.counts.periods
    counts = counts["value"][(counts["end"] >= found.start) & (counts["start"] <= found.last)]
    # Weekly reports in a daily file have few days with a count until they are shared out.
    shared = known.daily[found.start : found.last]
    if known.period_days == 1 and shared.sum() >= waves.MIN_DEATHS:
        counts = max(counts, shared[days.notna()], key=lambda values: (values > 0).sum())
    needed = waves.MIN_DAYS_WITH_DEATHS if known.period_days == 1 else MIN_PERIODS
    unit = {1: "days", 7: "weeks", 30: "months"}[known.period_days]
    if round(days.sum(), 6) < waves.MIN_DEATHS or (counts > 0).sum() < needed:
        raise UnsupportedError(
            f"Too few {known.noun} to fit a wave: {days.sum():,.0f} in all ({unit} with any: "
            f"{(counts > 0).sum()}). A wave needs {waves.MIN_DEATHS} {known.noun} in {needed} "
            f"different {unit}. Choose other dates or another country."
        )
    recent = known.reported[: known.last].iloc[-28:] if found.projected else days
    for name, part in (("the wave", days), ("the last four weeks", recent)):
        if part.notna().mean() < MIN_KNOWN_SHARE:
            raise UnsupportedError(
                f"Too many gaps to fit a wave: {part.isna().mean():.0%} of {name} has no count. "
                f"Add the missing {unit}, with 0 where there were none, or choose other dates."
            )
    if len(known.daily) < MIN_DAYS:
        raise UnsupportedError(
            f"The series has only {len(known.daily)} days, and a wave needs {MIN_DAYS}. "
            "Add the days before, with 0 where there were none, or choose a later as_of."
        )
    if segmentation.is_flat(known.daily, known.period_days):
        raise UnsupportedError(
            f"The {known.noun} up to {known.last:%Y-%m-%d} are flat: they neither rise nor fall by "
            "much more than their noise, so there is no wave to fit. Give a longer series."
        )
    return found


def paper_curve(known: Known, start: pd.Timestamp, until: pd.Timestamp) -> paper.DatedWave:
    """The paper's fit to the counts as reported or, if those are too sparse for it, as repaired."""
    reported = known.reported.fillna(known.daily)
    if until > known.last and (known.period_days > 1 or until > reported.index[-1]):
        reported = reported[: known.last]
    try:
        return paper.fit_corrected(reported, start, until)
    except UnsupportedError:
        return paper.fit_dates(known.daily, start, until)


def _by_curves(fits: Iterable[likelihood.CurveFit], stop: float) -> np.ndarray:
    return np.array(astuple(likelihood.to_come(list(fits), stop)))


def _span(
    known: Known, first: pd.Timestamp | None, last: pd.Timestamp | None, *, live: bool
) -> Span:
    spans = known.spans
    if first is not None:
        return next((s for s in spans if s[1] >= first + 14 * DAY), (first, known.last))
    if last is not None:
        return next((s for s in reversed(spans) if s[0] <= last), spans[0])
    return spans[-1] if live else max(spans, key=lambda s: known.reported[s[0] : s[1]].sum())
