"""The lognormal curve on dated deaths: one wave, the paper's three, and others to test it on."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from epibook import resources
from epibook.data import examples, jhu
from epibook.errors import InputError, UnsupportedError
from epibook.models import waves
from epibook.series.counts import absorb_corrections
from epibook.stats.intervals import Estimate

DAY = pd.Timedelta(days=1)
MAX_HORIZON = 730 * DAY


@dataclass(frozen=True, eq=False)
class DatedWave:
    """A curve fitted from ``start`` to ``last``, and the toll from ``start`` to ``until``."""

    fit: waves.Fit
    start: pd.Timestamp
    until: pd.Timestamp

    @property
    def last(self) -> pd.Timestamp:
        """The last day that the fit saw."""
        return self.date(len(self.fit.deaths))

    @property
    def projected(self) -> bool:
        """Whether the toll reaches past the data."""
        return bool(self.until > self.last)

    @property
    def peak(self) -> pd.Timestamp:
        """The day on which the curve is steepest."""
        return self.date(self.fit.wave.peak_day)

    @property
    def toll(self) -> Estimate:
        """Deaths from ``start`` to ``until``."""
        return waves.toll_until(self.fit, (self.until - self.start).days + 1)

    def date(self, day: float) -> pd.Timestamp:
        """The date of a day number."""
        return self.start + (round(day) - 1) * DAY

    def table(self) -> pd.DataFrame:
        """Reported and modelled deaths for each day. The reported are unknown after ``last``."""
        dates = pd.date_range(self.start, self.until)
        days = np.arange(1, len(dates) + 1)
        reported = pd.Series(self.fit.deaths).reindex(days - 1).to_numpy()
        return pd.DataFrame(
            {
                "date": dates,
                "deaths": reported,
                "curve": self.fit.wave.daily(days),
                "total": reported.cumsum(),
                "curve_total": self.fit.wave.cumulative(days),
            }
        )

    def projection(self) -> pd.DataFrame:
        """The toll to each day from ``last`` to ``until``, with its interval."""
        days = range(len(self.fit.deaths), (self.until - self.start).days + 2)
        rows = [{"date": self.date(d), **vars(waves.toll_until(self.fit, d))} for d in days]
        return pd.DataFrame(rows)


def fit_dates(
    daily: pd.Series, start: pd.Timestamp, until: pd.Timestamp, lag_days: float | None = None
) -> DatedWave:
    """Fit the days from ``start`` to ``until`` that the data have."""
    check_dates(daily, start, until)
    start = max(start, daily.index[0])
    return DatedWave(waves.fit(daily[start:until], lag_days), start, until)


def check_dates(daily: pd.Series, start: pd.Timestamp, until: pd.Timestamp) -> None:
    """Refuse dates that are out of order, or out of the data's reach."""
    if until < start:
        raise InputError(f"until={until:%Y-%m-%d} is before the wave's start, {start:%Y-%m-%d}.")
    if start > daily.index[-1]:
        raise UnsupportedError(
            f"The data known at as_of end on {daily.index[-1]:%Y-%m-%d}, before "
            f"start={start:%Y-%m-%d}. Choose an earlier start or a later as_of."
        )
    if until > daily.index[-1] + MAX_HORIZON:
        raise InputError(
            f"until={until:%Y-%m-%d} is over {MAX_HORIZON.days} days after the data end. "
            "No single wave lasts so long: choose an earlier day."
        )


def fit_corrected(daily: pd.Series, start: pd.Timestamp, until: pd.Timestamp) -> DatedWave:
    """The same, with each downward revision taken out of earlier days, if they hold enough."""
    days = absorb_corrections(daily[start:until])
    enough = np.isclose(days.sum(), daily[start:until].sum())
    return fit_dates(days.combine_first(daily) if enough else daily, start, until)


def printed_waves() -> dict[str, waves.Wave]:
    """The paper's three curves, from their printed parameters."""
    table = examples.printed("waves")[["toll", "shape", "peak_day", "lag_days"]]
    return {name: waves.Wave(**row) for name, row in table.iterrows()}


def refit_printed(*, free_lag: bool = False) -> dict[str, DatedWave]:
    """The paper's three waves on the Johns Hopkins counts, with the printed lag or a fitted one."""
    return {
        name: fit_dates(
            jhu.load(row["country"]).daily(),
            pd.Timestamp(row["start"]),
            pd.Timestamp(row["end"]),
            None if free_lag else row["lag_days"],
        )
        for name, row in examples.printed("waves").iterrows()
    }


def other_waves() -> pd.DataFrame:
    """Waves to test the curve on: country, start, peak and end, with their daily ``deaths``."""
    dates = ["start", "peak", "end"]
    table = pd.read_csv(resources.DATA / "waves/test-waves.csv", comment="#", parse_dates=dates)
    deaths = [jhu.load(row.country).daily()[row.start : row.end] for row in table.itertuples()]
    return table.assign(deaths=pd.Series(deaths, dtype=object))
