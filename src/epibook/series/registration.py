"""Deaths from all causes that are not yet all registered, or were never reported."""

from dataclasses import replace

import numpy as np
import pandas as pd

from epibook.series import cleaning
from epibook.series.counts import Counts

SHORTFALL = 0.1
"""A last period is incomplete if it is this share, and two Poisson SDs, under the usual."""
BUSY = 20
"""Where a period usually has this many deaths, a zero is no count."""

_TAIL = {"daily": 28, "weekly": 8, "monthly": 3}


def settle(counts: Counts) -> tuple[Counts, pd.DataFrame, list[str]]:
    """The periods that can be trusted, the incomplete last ones, and notes on any other repair."""
    mended, findings = cleaning.repair(counts)
    mended, notes = _without_blanks(mended)
    notes += [found.note for found in findings if found.kind in {"correction", "skipped"}]
    if mended.periods.empty:
        return mended, counts.periods, notes
    kept = mended.periods.iloc[: len(mended.periods) - _short_for_the_season(mended)]
    incomplete = counts.periods[counts.periods["start"] > kept["start"].iloc[-1]]
    return replace(counts, periods=kept), incomplete, notes


def mend(counts: Counts) -> Counts:
    """The same repairs for a piece of the past, whose last periods are as complete as any."""
    frame = counts.periods
    if counts.step == "daily" or frame["value"].min() < 0:  # Or there is nothing to repair.
        frame = cleaning.repair(counts)[0].periods
    if len(frame) < len(counts.periods):
        last = counts.periods.iloc[len(frame) :]
        frame = pd.concat([frame, last[last["value"] >= 0]], ignore_index=True)
    return _without_blanks(replace(counts, periods=frame))[0]


def _without_blanks(counts: Counts) -> tuple[Counts, list[str]]:
    """Take a zero among busy periods as unknown, unless the next period makes up for it."""
    frame, notes = counts.periods, []
    values, usual = frame["value"].to_numpy(), frame["value"].median()
    caught_up = np.roll(values, -1) > 1.5 * usual
    if (blank := (values == 0) & ~caught_up & (usual >= BUSY)).any():
        notes.append(
            f"Periods with no deaths, where about {usual:,.0f} are usual, are taken as unknown: "
            f"{blank.sum()}, the first from {frame['start'][blank].iloc[0]:%Y-%m-%d}."
        )
    return replace(counts, periods=frame[~blank]), notes


def _short_for_the_season(counts: Counts) -> int:
    """How many last periods are well under the same dates of past years, as those before were not.

    `quality.repair` knows no seasons, and a winter week that lacks a fifth passes for a summer one.
    """
    step, frame = counts.step, counts.periods
    start, end = (frame[side].to_numpy("datetime64[D]").astype(int) for side in ("start", "end"))
    tail, values, days = _TAIL[step], frame["value"].to_numpy(), end - start + 1
    if len(frame) < 3 * tail:
        return 0
    rates = np.convolve(values, np.ones(7) / 7, "same") if step == "daily" else values / days
    dates = (start + end)[-3 * tail :] // 2 - np.round(365.25 * np.arange(1, 7))[:, None]
    at = np.searchsorted(end, dates)
    past = np.sort(np.where(start[at] <= dates, rates[at], np.inf), axis=0)
    # The second lowest of six years, as up to four of them may have had an epidemic.
    usual = np.where(np.isfinite(past[3]), past[1], past[0]) * days[-3 * tail :]
    if not (np.isfinite(usual) & (usual > 0)).all():
        return 0
    values = values[-3 * tail :]
    usual *= min(np.median(values[:-tail] / usual[:-tail]), 1)
    short = values < (1 - SHORTFALL) * usual - 2 * np.sqrt(usual)
    return int(np.logical_and.accumulate(short[::-1][:tail]).sum())
