"""A series with its last periods nowcast, for the analyses that build on it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from epibook.errors import UnsupportedError
from epibook.series.cleaning import Cleaned, clean
from epibook.series.counts import Counts
from epibook.surveillance.nowcasts import Nowcast, nowcast


@dataclass(frozen=True, eq=False)
class Completed:
    """A series as ``reported``, and its ``nowcast`` if its releases allow one and show revisions.

    ``notes`` say how the nowcast was made, or why there is none.
    """

    reported: Counts
    nowcast: Nowcast | None = None
    notes: tuple[str, ...] = ()

    @cached_property
    def cleaned(self) -> Cleaned:
        """The series with the nowcast's medians, cleaned."""
        return self.draw(None) if self.nowcast else clean(self.reported)

    def draw(self, number: int | None) -> Cleaned:
        """The same with one of the nowcast's draws. Each region gets the whole's share to come."""
        assert self.nowcast is not None
        final, known = self.nowcast.completed(number).periods, self.nowcast.reported.periods
        growth = (final["value"] / known["value"].where(known["value"] > 0)).set_axis(final["end"])
        older = self.reported.periods[self.reported.periods["end"] < final["end"].iloc[0]]
        final = pd.concat([older, final], ignore_index=True)

        def whole(counts: Counts, frame: pd.DataFrame) -> Counts:
            return replace(counts, periods=frame, vintages={}, kept={}, ages={}, provisional=0)

        def scaled(part: Counts) -> Counts:
            frame = part.periods[part.periods["end"] <= final["end"].iloc[-1]]
            values = frame["value"] * frame["end"].map(growth).fillna(1)
            return whole(part, frame.assign(value=values if part.is_rate else values.round()))

        regions = {name: scaled(part) for name, part in self.reported.regions.items()}
        return clean(replace(whole(self.reported, final), regions=regions), final=True)

    def week(self, last_day: pd.Timestamp) -> np.ndarray:
        """Draws of the seven days to this one: their total or, of a rate or beds, their last.

        It is empty if those days are not nowcast.
        """
        if self.nowcast is None or last_day - pd.Timedelta(days=6) < self.nowcast.paths.columns[0]:
            return np.empty(0)
        days = self.nowcast.paths.loc[:, last_day - pd.Timedelta(days=6) : last_day].to_numpy()
        level = self.reported.is_rate or self.reported.series.endswith("beds")
        return np.asarray((days[:, -1:] if level else days).sum(axis=1))

    def level_errors(self, draws: int, unit: float = 1) -> np.ndarray:
        """Draws of the log of the last week's final value over its median, or else zeros."""
        week = self.week(self.nowcast.paths.columns[-1]) if self.nowcast else np.empty(0)
        logs = np.log(week.clip(0) + unit)
        return np.resize(logs - np.median(logs), draws) if len(week) else np.zeros(draws)


def complete(counts: Counts) -> Completed:
    """Nowcast a series if it has vintages, or releases that a report kept."""
    if not (counts.vintages or counts.kept) or counts.periods.empty or counts.step == "monthly":
        return Completed(counts)
    try:
        made = nowcast(replace(counts, notes=()))
    except UnsupportedError as error:
        return Completed(counts, None, (f"There is no nowcast. {error}",))
    assert isinstance(made, Nowcast)
    if not np.ptp(made.paths.to_numpy(), axis=0).any():
        return Completed(counts, None, made.notes)
    said = f"The last periods are nowcast, from the revisions in {made.releases} releases."
    return Completed(counts, made, (said, *made.notes))
