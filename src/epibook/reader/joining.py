"""A user's series joined to the public one, with a record of which numbers came from where."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from epibook.reader.options import how
from epibook.series.counts import Counts, periods

MAX_RATIO = 1.5
"""Two series that differ by more than this factor do not count the same thing."""
MAX_GAP_DAYS = 31
"""An epidemic's series that starts later than this after the public one ends stands alone."""

_STEPS = ["daily", "weekly", "monthly"]
_DAY = pd.Timedelta(days=1)


@dataclass(frozen=True)
class Span:
    """The days, both included, whose numbers came from one source. ``own`` if it is the user's."""

    source: str
    first: pd.Timestamp
    last: pd.Timestamp
    own: bool = False

    @property
    def note(self) -> str:
        """The same in English."""
        source = f"your file {self.source}" if self.own else f"the public series: {self.source}"
        return f"{self.first:%Y-%m-%d} to {self.last:%Y-%m-%d} is from {source.rstrip('.')}."


def spans(counts: Counts, *, own: bool = False) -> tuple[Span, ...]:
    """The one span of a series, or none if it is empty."""
    frame = counts.periods
    if frame.empty:
        return ()
    return (Span(counts.source, frame["start"].iloc[0], frame["end"].iloc[-1], own),)


def join(
    own: Counts, public: Counts, *, insist: bool
) -> tuple[Counts, tuple[Span, ...], list[str]]:
    """The user's series, led in by the public one if the two agree.

    With ``insist`` they are joined even if they do not, and the public one also follows on.
    """
    alone = own, spans(own, own=True)
    mine, theirs = own.daily(), public.daily()
    if not ((theirs.index < mine.index[0]) | (insist & (theirs.index > mine.index[-1]))).any():
        return *alone, []
    if (doubt := _doubt(mine, theirs, own.series)) and not insist:
        remedy = f"To join them all the same, set {how('combine', 'extend')}."
        return *alone, [f"The public series is not used, because {doubt}. {remedy}"]
    notes = [f"The two series are joined as asked, although {doubt}."] if doubt else []
    model = max(own, public, key=lambda counts: _STEPS.index(counts.step))
    ours, others = (_in_steps_of(counts, model) for counts in (own, public))
    if ours.empty:
        return *alone, [f"The public series is {public.step}, and yours is too short to join it."]
    before = others[others["end"] < ours["start"].iloc[0]]
    after = others[insist & (others["start"] > ours["end"].iloc[-1])]
    if before.empty and after.empty:
        return *alone, []
    if own.step != public.step:
        notes.append(
            f"Your series is {own.step} and the public one {public.step}, so both are taken as "
            f"{model.step}, in whole periods."
        )
    if not insist:
        notes.append(f"To use your numbers alone, set {how('combine', 'replace')}.")
    parts = [(public, before), (own, ours), (public, after)]
    joined = replace(
        own,
        periods=pd.concat([frame for _, frame in parts], ignore_index=True),
        source=f"{own.source}; {public.source}",
    )
    origins = [spans(replace(c, periods=frame), own=c is own) for c, frame in parts]
    return joined, sum(origins, ()), notes


def _doubt(mine: pd.Series, theirs: pd.Series, series: str) -> str:
    """Why two daily series may not be of the same thing, if there is a reason."""
    shared = mine.index.intersection(theirs.index)
    if len(shared):
        ours, others, where = mine[shared].sum(), theirs[shared].sum(), "on the days that both have"
    elif series == "all_cause_deaths":
        ours, others, where = mine[:365].mean() * 365, theirs[-365:].mean() * 365, "in a year"
    else:
        gap = (mine.index[0] - theirs.index[-1]).days
        return f"it ends {gap:,} days before yours starts" if gap > MAX_GAP_DAYS else ""
    if max(ours, others) <= MAX_RATIO * min(ours, others) + 3 * np.sqrt(abs(others) + 1):
        return ""
    return f"it has {others:,.0f} {where}, and yours has {ours:,.0f}"


def _in_steps_of(counts: Counts, model: Counts) -> pd.DataFrame:
    """The periods of one series, cut as the other's are. One with an unknown day is unknown."""
    last = model.periods["end"].iloc[-1]
    aligned = counts.step != "weekly" or (counts.periods["end"].iloc[-1] - last).days % 7 == 0
    if counts is model or (counts.step == model.step and aligned):
        return counts.periods
    daily = counts.daily()
    unit = "M" if model.step == "monthly" else f"W-{last.day_name()[:3].upper()}"
    groups = daily.groupby(daily.index.to_period(unit))
    index = groups.size().index
    start, end = index.start_time, (index + 1).start_time - _DAY
    if counts.series.endswith("beds"):
        census = counts.periods.set_index("end")["value"]
        return periods(start, end, census.reindex(end))
    return periods(start, end, groups.sum().where(groups.size() == (end - start).days + 1))
