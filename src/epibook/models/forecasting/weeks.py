"""A daily series as weeks, which rids it of the pattern of weekdays, and that pattern itself."""

from dataclasses import dataclass

import numpy as np

USUAL_NOISE = {False: 0.08, True: 0.02}
"""Of a week's log count beyond Poisson's, for events and for a census, before any data."""


@dataclass(frozen=True, eq=False)
class Weeks:
    """Weeks counted back from a series' last known day, oldest first. Unknown ones are left out.

    ``count`` covers the last ``days`` of each: all seven or, for a census such as beds, one.
    """

    last_day: np.ndarray
    count: np.ndarray
    days: int

    @property
    def census(self) -> bool:
        """Whether it counts people present, not events."""
        return self.days == 1

    @property
    def middle(self) -> np.ndarray:
        """The day that each count stands for."""
        return np.asarray(self.last_day - (self.days - 1) / 2)

    def noise(self) -> float:
        """The overdispersion: the SD of the log counts beyond Poisson, from third differences."""
        third_differences = np.diff(np.log1p(self.count), 3) / np.sqrt(20)
        poisson_variance = 1 / (self.count[1:-2] / 2 + self.count[2:-1] / 2 + 1)
        usual = USUAL_NOISE[self.census] ** 2
        weight = (usual / (usual + poisson_variance)) ** 2
        extra = np.minimum(third_differences**2, 0.25 + 3 * poisson_variance)
        extra -= poisson_variance * (0.1 if self.census else 1)
        return float(np.sqrt(max((weight @ extra + 2 * usual) / (weight.sum() + 2), usual / 6)))


def by_week(daily: np.ndarray, census: bool, most: int) -> Weeks:
    """The last ``most`` weeks. A week of events that lacks up to three days is scaled to seven."""
    known = np.flatnonzero(~np.isnan(daily))
    end = known[-1] + 1 if len(known) else 0
    days = np.concatenate([np.full(7 * most, np.nan), daily[:end]])[-7 * most :].reshape(most, 7)
    seen = ~np.isnan(days)
    last_day = end - len(daily) - 1 - 7 * np.arange(most)[::-1]
    if census:
        back, kept = seen[:, ::-1].argmax(axis=1), seen.any(axis=1)
        return Weeks((last_day - back)[kept], days[np.arange(most), 6 - back][kept], 1)
    kept = seen.sum(axis=1) >= 4
    return Weeks(last_day[kept], 7 * np.nanmean(days[kept], axis=1), 7)


def week_ends(daily: np.ndarray, days: int, most: int) -> Weeks:
    """The last few days of each of the last ``most`` weeks, which are the same weekdays in each."""
    last_day = np.flatnonzero(~np.isnan(daily))[-1] - len(daily) - 7 * np.arange(most)[::-1]
    last_day = last_day[last_day - days >= -len(daily)]
    count = daily[last_day[:, None] - np.arange(days)].sum(axis=1)
    return Weeks(last_day[~np.isnan(count)], count[~np.isnan(count)], days)


def weekday_factors(reported: np.ndarray, weeks: int = 6) -> np.ndarray:
    """The day-of-week effects of days 0 to 6, as ratios to a centred 7-day moving average."""
    days = np.concatenate([np.full(7 * weeks + 6, np.nan), reported.clip(0)])[-7 * weeks - 6 :]
    even = np.convolve(days, np.full(7, 1 / 7), "valid")  # Centred, so that growth cancels.
    days, usable = days[3:-3], ~np.isnan(even)
    weight = np.where(usable, 1 / (np.nan_to_num(even) + 5), 0)
    got, due = ((np.nan_to_num(x) * weight).reshape(weeks, 7).sum(axis=0) for x in (days, even))
    factors = np.roll((got + 0.3) / (due + 0.3), -3)
    return np.asarray(factors / factors.mean())
