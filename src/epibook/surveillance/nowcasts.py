"""`nowcast`: the latest periods of a series, as they will finally be reported."""

from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Integral
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from epibook.errors import InputError, UnsupportedError
from epibook.models import nowcasting
from epibook.results import ByPlace, Result
from epibook.series.calendar import parse_day
from epibook.series.cleaning import clean
from epibook.series.counts import Counts, periods
from epibook.stats.scores import LEVELS, interval
from epibook.surveillance import releases
from epibook.surveillance.vintages import Vintages, by_place

if TYPE_CHECKING:
    import altair as alt

MAX_DELAY_WEEKS = (12, 52)
"""After how long a value is final: the first of these by which revisions have died down."""
SHOWN_DAYS = 28
MATERIAL = 0.01
"""A correction under this share is not worth showing."""
FEW_RELEASES = 10


@dataclass(frozen=True, eq=False, repr=False)
class Nowcast(Result):
    """A series as ``reported`` on the day it was last ``published``, and how it will end.

    ``paths`` are joint draws of the final values: a row for each draw, and a column for the last
    day of each period that may still change. Add up along a row to get a total with its right
    uncertainty. ``share`` is the part of each that is usually known by now, and ``releases`` is
    how many releases that was learnt from.
    """

    reported: Counts
    published: pd.Timestamp
    paths: pd.DataFrame
    share: pd.Series
    releases: int
    notes: tuple[str, ...] = ()

    _headline = ("last_day", "reported", "median", "lo", "hi")

    @cached_property
    def quantiles(self) -> pd.DataFrame:
        """The hubs' 23 quantiles of the last four weeks, and of earlier periods for as long as
        1% or more of them is still to come.
        """
        dates = self.paths.columns
        recent = dates >= dates[-1] - pd.Timedelta(days=SHOWN_DAYS)
        shown = np.logical_or.accumulate(recent | ((self.share - 1).abs() >= MATERIAL).to_numpy())
        values = np.quantile(self.paths.to_numpy()[:, shown], LEVELS, axis=0, method="inverted_cdf")
        return pd.DataFrame(values.T, dates[shown], LEVELS)

    def completed(self, draw: int | None = None) -> Counts:
        """The whole series with the final values of one draw or, by default, with their medians.

        To carry the uncertainty into another analysis, repeat that on several draws.
        """
        final = (
            self.paths.quantile(0.5, interpolation="lower")
            if draw is None
            else self.paths.iloc[draw]
        )
        frame = self.reported.periods
        values = frame["end"].map(final).fillna(frame["value"])
        return replace(self.reported, periods=frame.assign(value=values))

    def summary(self) -> dict[str, Any]:
        """The newest period: as reported, and its final value with a 95% interval."""
        last = self.to_frame().iloc[-1]
        return {
            "published": f"{self.published:%Y-%m-%d}",
            "last_day": f"{last['date']:%Y-%m-%d}",
            **{name: float(last[name]) for name in ("reported", "median", "lo", "hi")},
            "share_reported": float(self.share.iloc[-1]),
            "releases": self.releases,
        }

    def to_frame(self) -> pd.DataFrame:
        """Each period's last ``date``, ``median``, 95% interval, and value as ``reported``."""
        frame = pd.DataFrame(interval(self.quantiles.to_numpy()), self.quantiles.index)
        return frame.assign(reported=self.reported.periods.set_index("end")["value"]).reset_index()

    def plot(self) -> "alt.TopLevelMixin":
        """The nowcast and its 95% interval, over the series as reported."""
        from epibook.surveillance import estimate_plots  # Altair is slow to import.

        return estimate_plots.completed(self.reported, self.to_frame())


def nowcast(
    vintages: Any,
    *,
    as_of: Any = None,
    max_delay: int | None = None,
    cumulative: bool | None = None,
    seed: int = 1,
) -> Nowcast | ByPlace[Nowcast]:
    r"""Estimate what the latest days or weeks will come to, once the late reports are in.

    This is the chain ladder. Earlier vintages show by what share :math:`g_d` a value grows from a
    delay of :math:`d` periods to the next, so a value :math:`x` is expected to end at

    .. math:: x \prod_{j \ge d} (1 + g_j).

    Recent releases weigh most, daily ones have weekday effects, and values may fall as well as
    rise. The intervals are fitted to the errors of the same method on earlier releases.

    Parameters
    ----------
    vintages
        A daily or weekly series of counts or rates, as published on at least four days:

        - what `epibook.read` returns, or a `Counts` with vintages;
        - a frame with the columns ``date``, ``as_of`` and ``value``;
        - a frame indexed by date, with a column for each day of publication;
        - a mapping from the day of publication to a Series;
        - a reporting triangle: a frame indexed by date, with a column for each delay.

        For many places, add a column ``place``, or map each place's name to one of these.
    as_of
        Use only what was published before this day.
    max_delay
        The delay, in periods, at which a value is final. By default it is 12 weeks, or 52 if
        values still grow by then, and the intervals allow for reports that come later still.
    cumulative
        Whether a triangle's cells hold all that was known by their delay, rather than what was
        added at it. It is needed only if the numbers do not show which.
    seed
        Of the random draws.

    Examples
    --------
    Each week gets 800 reports at once, and 200 more a week later:

    >>> import pandas as pd, epibook as eb
    >>> weeks = pd.period_range("2025-01-06", periods=30, freq="W")
    >>> triangle = pd.DataFrame({0: 800, 1: 200, 2: 0}, weeks)
    >>> last = eb.nowcast(triangle, as_of="2025-07-01").summary()
    >>> last["last_day"], last["reported"], round(last["median"], -1)
    ('2025-06-29', 800.0, 1000.0)
    """
    if max_delay is not None and not (isinstance(max_delay, Integral) and 1 <= max_delay <= 730):
        raise InputError(f"max_delay={max_delay!r} is not a whole number of periods from 1 to 730.")
    day = None if as_of is None else parse_day(as_of, "as_of")
    found = by_place(vintages, day, cumulative)
    if isinstance(found, Vintages):
        return _nowcast(found, day, max_delay, seed)
    results = {}
    for place, each in found.items():
        try:
            results[place] = _nowcast(each, day, max_delay, seed)
        except InputError as error:
            raise type(error)(f"vintages[{place!r}]: {error}") from None
    return ByPlace(results)


def _nowcast(
    vintages: Vintages, as_of: pd.Timestamp | None, max_delay: int | None, seed: int
) -> Nowcast:
    made = releases.tabulate(vintages)
    per_week = 7 // made.period_days
    for limit in [max_delay] if max_delay else [weeks * per_week for weeks in MAX_DELAY_WEEKS]:
        triangle = made.triangle(limit)
        if not (growing := _still_growing(triangle)) or growing < limit - triangle.stride:
            break
    held = ~np.isnan(triangle.reported[-1])
    if not held.any():
        raise UnsupportedError(f"The newest vintage has no period within {limit} of its own day.")
    completion = nowcasting.complete(triangle, seed=seed)
    delays = np.flatnonzero(held)[::-1]
    ends = _dates(made.ends[0] + made.period_days * (triangle.newest[-1] - delays))
    paths = completion.paths[:, delays]
    if not max_delay:
        paths = nowcasting.with_tail(paths, triangle, seed)
    if vintages.about.series == "positivity":
        paths = paths.clip(max=100)
    result = Nowcast(
        _as_reported(vintages, ends[-1], made.period_days),
        _dates(made.days)[-1],
        pd.DataFrame(paths, columns=ends),
        pd.Series(completion.share[delays], ends, name="share"),
        len(triangle.newest),
    )
    notes = _caveats(vintages, triangle, result, as_of, 0 if max_delay else growing)
    return _allow_for_a_shortfall(replace(result, notes=(*vintages.about.notes, *notes)), per_week)


def _dates(days: np.ndarray) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(days.astype("datetime64[D]"), name="date").as_unit("us")


def _as_reported(vintages: Vintages, last: pd.Timestamp, period_days: int) -> Counts:
    rows = vintages.rows.drop_duplicates("end", keep="last")
    rows = rows[rows["end"] <= last]
    frame = periods(rows["end"] - pd.Timedelta(days=period_days - 1), rows["end"], rows["value"])
    return replace(vintages.about, periods=frame)


def _still_growing(triangle: nowcasting.Triangle) -> int:
    """The longest delay that was seen, if values grew by 3% over its last quarter, or else 0."""
    before, after = triangle.revisions()
    seen = np.flatnonzero(np.nansum(before, axis=0) > 0)
    tail = seen[len(seen) * 3 // 4 :]
    growth = np.nansum(after - before, axis=0)[tail] / np.nansum(before, axis=0)[tail]
    return int(seen[-1]) + triangle.stride if growth.sum() / triangle.stride > 3 * MATERIAL else 0


def _caveats(
    vintages: Vintages,
    triangle: nowcasting.Triangle,
    result: Nowcast,
    as_of: pd.Timestamp | None,
    growing: int,
) -> list[str]:
    unit, days = ("days", 1) if vintages.about.step == "daily" else ("weeks", 7)
    before, after = triangle.revisions()
    missed = int((~triangle.consecutive[-nowcasting.HALF_LIFE :]).sum())
    waited = max(as_of or result.published, vintages.rows["published"].iloc[-1]) - result.published
    said = {
        "No value was ever revised in these vintages, so each is taken as final.": not (
            np.nansum(np.abs(after - before))
        ),
        f"There are only {result.releases} releases to learn from, so the intervals rest partly "
        "on an assumption.": result.releases < FEW_RELEASES,
        f"Values still grew after {growing} {unit}, the longest delay that was seen. Later reports "
        "are extrapolated, so the nowcast may be too low.": growing,
        f"The recent releases have {missed} {'gap' if missed == 1 else 'gaps'}. Revisions across "
        "a missed release are not learnt from.": missed,
        f"Nothing new was published after {result.published:%Y-%m-%d}, so the nowcast is from "
        "that day.": waited.days > days * triangle.stride,
        "Negative values are taken as zero.": (
            result.reported.periods["value"].iloc[-len(result.share) :] < 0
        ).any(),
        "The values are rates or are not whole numbers, so they are given no Poisson noise.": not (
            triangle.counts or vintages.about.is_rate
        ),
    }
    return [note for note, holds in said.items() if holds]


def _allow_for_a_shortfall(result: Nowcast, per_week: int) -> Nowcast:
    """Deal with last periods that `clean` finds too low even when completed, as after a holiday.

    Those reported as zero are left out. The others may be a true fall or a slow release, so half
    of their draws move part of the way, or a little beyond, to the value of a week before.
    """
    low = clean(result.completed()).incomplete["end"]
    low = low[low.isin(result.paths.columns[per_week:])]
    if low.empty:
        return result
    frame, paths = result.reported.periods, result.paths.copy()
    said = f"From {low.iloc[0]:%Y-%m-%d} the values are lower than the usual delays explain"
    if not frame.loc[frame["end"].isin(low), "value"].any():
        kept = paths.columns < low.iloc[0]
        return replace(
            result,
            reported=replace(result.reported, periods=frame[frame["end"] < low.iloc[0]]),
            paths=paths.loc[:, kept],
            share=result.share[kept],
            notes=(*result.notes, f"{said}. They are zero, and are taken as not yet reported."),
        )
    way = np.resize(np.linspace(-1.25, 1.25, 41).clip(0), len(paths))
    whole = (result.paths % 1 == 0).all(axis=None)
    for end in low:
        gap = paths.iloc[:, paths.columns.get_loc(end) - per_week] - paths[end]
        paths[end] += (way * gap.clip(0)).round(0 if whole else 10)
    note = f"{said}. That may be a true fall or a holiday, and the interval allows for both."
    return replace(result, paths=paths, notes=(*result.notes, note))
