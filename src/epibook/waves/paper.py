"""The lognormal curve on dated deaths: one wave, the paper's three, and others to test it on."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from epibook import resources
from epibook.data import examples, jhu
from epibook.errors import InputError, UnsupportedError
from epibook.models import waves
from epibook.models.waves.paper import Fit
from epibook.series.counts import absorb_corrections
from epibook.stats.intervals import Estimate
from epibook.waves.preparation import DAY, Incidence

MAX_HORIZON = 730 * DAY


@dataclass(frozen=True, eq=False)
class DatedWave:
    """The paper's curve, fitted from ``start`` on, and the deaths from ``start`` to ``until``."""

    fit: Fit
    start: pd.Timestamp
    until: pd.Timestamp

    @property
    def peak(self) -> pd.Timestamp:
        """The day on which the curve is steepest."""
        return self.start + (round(self.fit.wave.peak_day) - 1) * DAY

    @property
    def total(self) -> Estimate:
        """Deaths from ``start`` to ``until``: those counted, and the curve's after the data."""
        return waves.total_until(self.fit, (self.until - self.start).days + 1)

    def table(self) -> pd.DataFrame:
        """Reported and fitted deaths, daily and cumulative. The reported are NaN past the data."""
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


def fit_dates(
    daily: pd.Series, start: pd.Timestamp, until: pd.Timestamp, lag_days: float | None = None
) -> DatedWave:
    """Fit the paper's curve, by least squares, to the daily deaths from ``start`` to ``until``."""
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


def fit_incidence(incidence: Incidence, start: pd.Timestamp, until: pd.Timestamp) -> DatedWave:
    """`fit_dates` on the counts as reported or, if those are too sparse for it, as cleaned.

    A negative count is first taken out of the wave's earlier days, if they hold enough.
    """
    daily = incidence.reported.fillna(incidence.daily)
    if until > incidence.last and (incidence.period_days > 1 or until > daily.index[-1]):
        daily = daily[: incidence.last]
    corrected = absorb_corrections(daily[start:until])
    if np.isclose(corrected.sum(), daily[start:until].sum()):
        daily = corrected.combine_first(daily)
    try:
        return fit_dates(daily, start, until)
    except UnsupportedError:
        return fit_dates(incidence.daily, start, until)


def printed_waves() -> dict[str, waves.Wave]:
    """The paper's three curves, from their printed parameters."""
    table = examples.printed("waves")[["toll", "shape", "peak_day", "lag_days"]]
    return {name: waves.Wave(**row) for name, row in table.iterrows()}


def refit_printed(*, free_lag: bool = False) -> dict[str, DatedWave]:
    """The paper's three waves on the Johns Hopkins counts, with the printed lag or a fitted one."""
    fits = {}
    for name, row in examples.printed("waves").iterrows():
        daily, lag_days = jhu.load(row.country).daily(), None if free_lag else row.lag_days
        fits[name] = fit_dates(daily, pd.Timestamp(row.start), pd.Timestamp(row.end), lag_days)
    return fits


def other_waves() -> pd.DataFrame:
    """Waves to test the curve on: country, start, peak and end, with their daily ``deaths``."""
    dates = ["start", "peak", "end"]
    table = pd.read_csv(resources.DATA / "waves/test-waves.csv", comment="#", parse_dates=dates)
    deaths = [jhu.load(row.country).daily()[row.start : row.end] for row in table.itertuples()]
    return table.assign(deaths=pd.Series(deaths, dtype=object))
