"""`thresholds`: how high this week is, against the same place's earlier seasons."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from epibook.errors import InputError, UnsupportedError
from epibook.models import moving_epidemic
from epibook.results import ByPlace, Result
from epibook.series.calendar import parse_day
from epibook.series.conversion import CountsLike, for_each_place
from epibook.series.counts import UNNAMED, Counts
from epibook.surveillance.weekly import Weekly

if TYPE_CHECKING:
    import altair as alt

LEVELS = ("baseline", "low", "medium", "high", "very high")
KEYS = ("epidemic_threshold", "medium_threshold", "high_threshold", "very_high_threshold")
PANDEMIC_SEASONS = (2020, 2021)
MIN_SEASONS, MAX_SEASONS = 3, 10
MIN_WEEKS = 22
"""Of a season's 33, for it to be used."""
NORTH, SOUTH = (40, 20), (14, 46)
"""The first and the last ISO week of a season."""


@dataclass(frozen=True, eq=False, repr=False)
class Thresholds(Result):
    """The four ``values`` that a series' earlier ``seasons`` give, each named by its first year.

    ``span`` is the first and the last ISO week of a season.
    """

    series: Weekly
    values: tuple[float, ...]
    seasons: tuple[int, ...]
    span: tuple[int, int]

    _headline = (*KEYS, "intensity")

    @property
    def notes(self) -> tuple[str, ...]:
        """How the series was read and cleaned, and which seasons the thresholds rest on."""
        said = f"The thresholds rest on the seasons {', '.join(map(self.name, self.seasons))}."
        said += " With fewer than five, they are rough." * (len(self.seasons) < 5)
        return *self.series.notes, said

    @property
    def intensity(self) -> str | None:
        """The level of the last week, unless the series has stopped."""
        return None if self.series.stopped else self.level(self.series.values.iloc[-1])

    @property
    def in_season(self) -> bool:
        """Whether the last week is one of those that the thresholds are made for."""
        return bool(calendar(self.series.values.index[-1:], self.span)["within"].iloc[0])

    def level(self, value: float) -> str:
        """One of `LEVELS`. Under the epidemic threshold it is "baseline", whatever the others."""
        return LEVELS[int((value > np.maximum.accumulate(self.values)).sum())]

    def name(self, season: int) -> str:
        """A season as it is written, such as 2024/25."""
        return f"{season}/{(season + 1) % 100:02}" if self.span == NORTH else str(season)

    def summary(self) -> dict[str, Any]:
        """The thresholds, and the last week's ``date``, ``value``, ``intensity`` and ``trend``."""
        found = dict(zip(KEYS, self.values, strict=True)) | {"intensity": self.intensity}
        return found | self.series.summary() | {"seasons": len(self.seasons)}

    def to_frame(self) -> pd.DataFrame:
        """Each week's last ``date``, ``season``, ``value``, and ``intensity``."""
        values = self.series.values
        rows = {"season": calendar(values.index, self.span)["season"].map(self.name)}
        rows |= {"value": values, "intensity": values.map(self.level)}
        return pd.DataFrame(rows).rename_axis("date").reset_index()

    def plot(self) -> "alt.TopLevelMixin":
        """This season over the earlier ones, with the thresholds."""
        from epibook.figures import theme  # Altair is slow to import.
        from epibook.surveillance import season_plots

        return theme.styled(season_plots.season(self.series, self))


def thresholds(
    counts: CountsLike, as_of: object = None, *, exclude: Collection[int] = PANDEMIC_SEASONS
) -> Thresholds | ByPlace[Thresholds]:
    r"""Epidemic and intensity thresholds by the Moving Epidemic Method (MEM), as ECDC uses them.

    Each earlier season's epidemic is the shortest run of weeks that holds most of its total. With
    :math:`x` the highest weeks before the epidemics, and :math:`y` the highest within them,

    .. math:: \bar x + 1.645 \, \sigma_x \quad \text{and} \quad
        \exp(\overline{\log y} + z \, \sigma_{\log y})

    are the epidemic threshold, and those of medium, high and very high intensity at the 40%, 90%
    and 97.5% points :math:`z`. It takes the last three to ten seasons that have ended. A season is
    weeks 40 to 20 or, for a series that peaks in the southern winter, 14 to 46.

    Parameters
    ----------
    counts
        Weekly rates, or daily or weekly counts, as for `epibook.forecast`.
    as_of
        Use only what was dated and published before this day.
    exclude
        Seasons to leave out, each by its first year. By default, those of the COVID-19 pandemic.

    Examples
    --------
    >>> import numpy as np, pandas as pd, epibook as eb
    >>> weeks = pd.period_range("2022-07-04", "2026-01-25", freq="W")
    >>> wave = 20 + 200 * np.exp(-(((np.arange(len(weeks)) % 52 - 29) / 4) ** 2))
    >>> eb.thresholds(pd.Series(wave, weeks, name="ili_rate")).summary()["intensity"]
    'medium'
    """
    day = None if as_of is None else parse_day(as_of, "as_of")
    if isinstance(exclude, str) or not all(isinstance(x, int | np.integer) for x in exclude):
        raise InputError(f"exclude={exclude!r} is no list of years. Write it as in [2020, 2021].")

    def one(each: Counts) -> Thresholds:
        return of(Weekly.of(each, day), exclude)

    return for_each_place(one, counts, UNNAMED)


def of(series: Weekly, exclude: Collection[int] = PANDEMIC_SEASONS) -> Thresholds:
    """The thresholds of a weekly series, or the reason why there are none."""
    values, span = series.values.clip(0), season_span(series.values)
    weeks = calendar(values.index, span)
    # The season of the coming week is not over. Between seasons, that is the next one.
    coming = calendar(pd.DatetimeIndex([series.as_of + pd.Timedelta(days=6)]), span).iloc[0]
    weeks = weeks[weeks["within"] & (weeks["season"] < coming["season"] + (not coming["within"]))]
    seasons = {
        int(season): values[rows.index].asfreq("7D").interpolate().to_numpy()
        for season, rows in weeks.groupby("season")
        if season not in exclude and len(rows) >= MIN_WEEKS and values[rows.index].any()
    }
    seasons = dict(list(seasons.items())[-MAX_SEASONS:])
    if len(seasons) < MIN_SEASONS:
        since = " since its scale changed" if series.break_day else ""
        raise UnsupportedError(
            f"Thresholds need {MIN_SEASONS} earlier seasons outside the pandemic, and the series "
            f"has {len(seasons) or 'none'}{since}. Give a longer one."
        )
    found = moving_epidemic.thresholds(list(seasons.values()))
    if np.isnan(found).any():
        raise UnsupportedError(
            "The earlier seasons have no quiet weeks before their epidemics, so they give no "
            "threshold. The method suits a disease with one wave each winter."
        )
    return Thresholds(series, tuple(map(float, found)), tuple(seasons), span)


def season_span(values: pd.Series) -> tuple[int, int]:
    """`SOUTH` if a series is usually half as high again from June to August as in the northern
    winter, and otherwise `NORTH`.
    """
    month = values.index.month
    south, north = (values[month.isin(months)].median() for months in ((6, 7, 8), (12, 1, 2)))
    return SOUTH if south > 1.5 * north else NORTH


def calendar(ends: pd.DatetimeIndex, span: tuple[int, int]) -> pd.DataFrame:
    """For each week, its ISO ``week``, the ``season`` that last began, and if it is ``within``."""
    year, week = (ends - pd.Timedelta(days=3)).isocalendar().to_numpy(int).T[:2]
    after, before = week >= span[0], week <= span[1]
    within = after | before if span[0] > span[1] else after & before
    return pd.DataFrame({"week": week, "season": year - ~after, "within": within}, ends)
