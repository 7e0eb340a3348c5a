"""A series' latest weeks against those before and against a usual year, and regions ranked so."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from epibook.series import anomalies, cleaning
from epibook.series.counts import Counts
from epibook.series.faults import Kind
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
        longer, noise = sign(earlier, 0.25), max(0.05 * before, np.sqrt(self.count + before))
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
        return float(known.sum()) if len(known) == span else np.nan

    step = pd.offsets.MonthEnd() if monthly else 7 * weeks * DAY
    years = pd.Series([total(last_day - pd.DateOffset(years=back)) for back in range(1, 11)])
    stretch = [
        last_day.day / (last_day - n * step).day if monthly and not census else 1 for n in (1, 3)
    ]
    ends = pd.date_range(end=last_day, periods=40, freq="7D")
    return Recent(
        last_day,
        last_day.day if monthly else 7 * weeks,
        total(last_day),
        total(last_day - step, steady=True),
        total(last_day - 3 * step, steady=True),
        years.median() if years.count() >= 3 else np.nan,
        census,
        1 if monthly or weeks > 1 else anomalies.dispersion(np.array(list(map(total, ends)))),
        _doubt(cleaned, last_day),
        (stretch[0], stretch[1]),
    )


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
    parts: Mapping[str, Counts], last_day: pd.Timestamp, *, seasonal: bool
) -> pd.DataFrame:
    """Each region's last four weeks or last month, their ``change``, and their ratio ``against`` a
    usual year. Where the series are too short for that, it is each one's ``total``.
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
            else "count": found.count,
            "change": found.count / found.before - 1 if found.before >= 5 else np.nan,
            "against": found.count / found.usual if seasonal and found.usual >= 2 else np.nan,
        }
    table = pd.DataFrame.from_dict(rows, orient="index").dropna(axis=1, how="all")
    totals = {name: counts.periods["value"].sum() for name, counts in parts.items()}
    return table if len(table.columns) else pd.DataFrame({"total": totals})
