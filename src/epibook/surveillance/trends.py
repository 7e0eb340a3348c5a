"""A series' latest weeks against those before and against a usual year, and regions ranked so."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from epibook.series import anomalies, cleaning, places
from epibook.series.counts import Counts
from epibook.series.faults import Kind
from epibook.surveillance.completion import Completed
from epibook.surveillance.reported import DAY


@dataclass(frozen=True)
class Recent:
    """The ``count`` of a series' last complete days, of the span ``before`` them, of the span three
    spans ``earlier``, and of the same span in a ``usual`` year. Each is NaN if it is not known.

    ``dispersion`` is the series' variance over Poisson's. ``doubt`` is a fault that could explain
    any change, and so withholds the direction. ``stretch`` brings earlier months to this length.
    ``nowcast_sd`` is the uncertainty of a ``count`` that is not yet fully reported.
    """

    last_day: pd.Timestamp
    days: int
    count: float
    before: float
    earlier: float
    usual: float
    census: bool
    dispersion: float = 1
    doubt: Kind | None = None
    stretch: tuple[float, float] = (1, 1)
    nowcast_sd: float = 0
    event: float = 1
    """How much one event adds: 1 to a count, and to a rate what its scatter suggests."""

    @property
    def direction(self) -> str:
        """Rising, falling or level: by the last step, or else by the last three if it agrees.

        It is "withheld" for a doubt, and "unknown" with nothing to compare.
        """
        if self.doubt or np.isnan(self.count) or np.isnan([self.before, self.earlier]).all():
            return "withheld" if self.doubt else "unknown"

        def sign(then: float, share: float) -> float:
            # Most of those in beds were there a week ago, so chance moves their count less.
            chance = (1 if self.census else 2) * np.sqrt(self.dispersion * (self.count + then))
            gap, chance = self.count - then, np.hypot(chance, 2 * self.nowcast_sd)
            return float(np.sign(gap)) if abs(gap) > max(share * then, chance) else 0

        before, earlier = np.multiply([self.before, self.earlier], self.stretch)
        longer = sign(earlier, 0.25)
        noise = max(0.05 * before, np.sqrt(self.event * (self.count + before)))
        agrees = not longer * (self.count - before) <= -noise
        return {1: "rising", -1: "falling", 0: "level"}[int(sign(before, 0.1) or longer * agrees)]


def recent(counts: Counts, weeks: int, last_day: pd.Timestamp | None = None) -> Recent:
    """The last weeks, or the last month of a monthly series, before any dip like a holiday's.

    A usual year is the median of up to ten earlier ones, and needs three.
    """
    cleaned = cleaning.clean(counts)
    mended, unsteady = cleaned.counts, cleaned.having("dip", "spike")
    periods, census = mended.periods, counts.series.endswith("beds")
    settled = periods["end"][~periods["end"].isin(cleaned.having("dip")["end"])]
    last_day, monthly = last_day or settled.iloc[-1], counts.step == "monthly"
    daily = periods.set_index("end")["value"] if census else mended.daily()

    def total(end: pd.Timestamp, *, steady: bool = False) -> float:
        end += pd.offsets.MonthEnd(0) if monthly else 0 * DAY
        span = end.day if monthly else 7 * weeks
        known = daily[end - (span - 1) * DAY : end]
        if steady and weeks == 1 and unsteady["end"].isin(known.index).any():
            return np.nan
        if census:
            return float(known.iloc[-1]) if len(known) else np.nan
        if counts.is_rate:
            days = periods.set_index("end")["value"][end - (span - 1) * DAY : end]
            return float(days.mean()) if len(known) == span else np.nan
        return float(known.sum()) if len(known) == span else np.nan

    step = pd.offsets.MonthEnd() if monthly else 7 * weeks * DAY
    years = pd.Series([total(last_day - pd.DateOffset(years=back)) for back in range(1, 11)])
    stretch = [
        last_day.day / (last_day - n * step).day if monthly and not census else 1 for n in (1, 3)
    ]
    ends = pd.date_range(end=last_day, periods=40, freq="7D")
    weekly = np.array(list(map(total, ends))) if weeks == 1 and not monthly else np.empty(0)
    least = np.nanmax(weekly, initial=0) / 1000 if counts.is_rate else 1
    scatter = anomalies.dispersion(weekly, least)
    return Recent(
        last_day,
        last_day.day if monthly else 7 * weeks,
        total(last_day),
        total(last_day - step, steady=True),
        total(last_day - 3 * step, steady=True),
        years.median() if years.count() >= 3 else np.nan,
        census,
        scatter,
        _doubt(cleaned, last_day),
        (stretch[0], stretch[1]),
        event=scatter if counts.is_rate else 1,
    )


def latest(done: Completed) -> Recent:
    """The last week or month, with the uncertainty of its nowcast."""
    found = recent(done.cleaned.counts, 1)
    draws = done.week(found.last_day)
    return replace(found, nowcast_sd=float(draws.std())) if len(draws) else found


def _doubt(cleaned: cleaning.Cleaned, last_day: pd.Timestamp) -> Kind | None:
    """A spike in the last period that is kept, or too few sites in any after it."""
    for finding in cleaned.findings:
        ends = finding.periods["end"]
        if finding.kind == "coverage" and (ends > last_day).any():
            return finding.kind
        if finding.kind in ("spike", "zeros") and (ends == last_day).any():
            return finding.kind
    return None


def by_region(
    parts: Mapping[str, Counts],
    last_day: pd.Timestamp,
    *,
    seasonal: bool,
    people: Mapping[str, float] = {},
) -> pd.DataFrame:
    """Each region's last four weeks or last month, their ``change``, and their ratio ``against`` a
    usual year. Where the series are too short for that, it is each one's ``total``. Where its
    ``people`` are known, it has a ``rate`` per 100,000 too.
    """
    rows = {}
    for name, counts in parts.items():
        if counts.periods.empty:
            continue
        found = recent(counts, 4, last_day)
        rows[name] = {
            "beds"
            if found.census
            else "month"
            if counts.step == "monthly"
            else "mean"
            if counts.is_rate
            else "count": found.count,
            "change": found.count / found.before - 1 if found.before >= 5 else np.nan,
            "against": found.count / found.usual if seasonal and found.usual >= 2 else np.nan,
        }
    table = pd.DataFrame.from_dict(rows, orient="index").dropna(axis=1, how="all")
    totals = {name: counts.periods["value"].sum() for name, counts in parts.items()}
    if people and (size := next((key for key in ("count", "month", "beds") if key in table), None)):
        named = {places.match(name) or name.casefold(): n for name, n in people.items()}
        known = [named.get(places.match(name) or name.casefold(), np.nan) for name in table.index]
        table["rate"] = 1e5 * table[size] / np.array(known)
        table = table.dropna(axis=1, how="all")
    return table if len(table.columns) else pd.DataFrame({"total": totals})
