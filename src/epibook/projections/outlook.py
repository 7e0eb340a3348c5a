"""All that is said of one place's next weeks: forecasts, their record, R, and scenarios."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from epibook.data import contacts, ecdc, measures
from epibook.errors import InputError, MissingDataError, UnsupportedError
from epibook.models.projections import renewal
from epibook.models.projections import scenarios as model
from epibook.models.projections.parameters import SERIES
from epibook.projections import scenarios, situation
from epibook.reader import select as own
from epibook.reader.dataset import Dataset, Inputs
from epibook.series import calendar, places
from epibook.series.counts import Counts
from epibook.stats.intervals import Estimate
from epibook.surveillance import backtests
from epibook.surveillance import reported as surveillance
from epibook.surveillance.forecasts import Forecast, Forecaster
from epibook.surveillance.inputs import gather
from epibook.surveillance.reported import DAY, Surveillance

DAYS = 31
"""From ``as_of`` to 30 days after."""
SCENARIO_DAYS, MAX_SCENARIO_DAYS = 56, 180
MIN_ORIGINS = 4
R_LAG_DAYS = 10
"""Later infections have hardly reached the reports, so R is quoted for this long before."""


@dataclass(frozen=True, eq=False)
class Outlook:
    """A place's forecasts from ``as_of``. ``own`` holds the series that came from the user."""

    forecaster: Forecaster
    place: places.Place | None
    as_of: pd.Timestamp
    own: Mapping[str, own.Chosen]

    @property
    def known(self) -> Surveillance:
        """The series as reported."""
        return self.forecaster.known

    @cached_property
    def forecasts(self) -> dict[str, Forecast]:
        """By series, reported or inferred."""
        return self.forecaster.every(self.as_of)

    @property
    def reported(self) -> dict[str, Counts]:
        """The past of each series that is forecast from its own reports."""
        found = (name for name, each in self.forecasts.items() if not each.inferred)
        return {
            n: surveillance.require(self.known, n, self.as_of).before(self.as_of) for n in found
        }

    def week_end(self, series: str) -> int:
        """The weekday on which a weekly series' weeks end, or else that of the last day known."""
        counts = self.reported[series]
        last = counts.periods["end"].iloc[-1] if counts.step == "weekly" else self.as_of - DAY
        return int(last.day_of_week)

    @cached_property
    def r(self) -> pd.DataFrame | None:
        """The reproduction number by day over the weeks fitted: date, median, lo and hi."""
        if (tracked := self.forecaster.tracked(self.as_of)) is None:
            return None
        draws = tracked.r(tracked.draws(1000, np.random.default_rng(self.forecaster.seed)))
        bands = bands_by_day(draws, self.as_of - renewal.PAST * DAY)
        starts = [
            counts.periods["start"][counts.periods["value"].cumsum() >= 10].min()
            for counts in self.reported.values()
        ]
        first = max(self.as_of - 7 * renewal.WEEKS * DAY, pd.Series(starts).min() - 7 * DAY)
        return bands[bands["date"].between(min(first, self.as_of - 21 * DAY), self.as_of - DAY)]

    @property
    def latest_r(self) -> Estimate | None:
        """R as it was `R_LAG_DAYS` before ``as_of``."""
        return None if self.r is None else Estimate(*self.r.iloc[-R_LAG_DAYS, 1:])

    def record(self) -> pd.DataFrame:
        """This place's back-test: a quarter of COVID-19, or a year of what has seasons.

        A series with under `MIN_ORIGINS` earlier forecasts has no record.
        """
        weeks = 52 if self.known.people is None else 12
        origins = pd.date_range(end=self.as_of - 7 * DAY, periods=weeks, freq="7D")
        run = partial(backtests.rolling, self.forecaster, origins=origins, known_before=self.as_of)
        parts = {name: run(name, week_end=self.week_end(name)) for name in self.reported}
        enough = (name for name in parts if parts[name]["origin_date"].nunique() >= MIN_ORIGINS)
        scored = [parts[name].assign(target=name) for name in enough]
        return pd.concat(scored) if scored else pd.DataFrame(columns=[*backtests.COLUMNS, "target"])

    def in_force(self, given: str = "") -> set[str] | None:
        """The measures that the user lists, or else those on record, if there is a record."""
        if given.strip():
            names = [] if given.strip().lower() == "none" else given.split(",")
            return {scenarios.measure(name, "in_force") for name in names}
        try:
            return measures.on(self.place.code, self.as_of - DAY) if self.place else None
        except MissingDataError:
            return None

    def what_if(
        self,
        text: str,
        in_force: set[str],
        days: int,
        assumed: model.Assumptions,
        *,
        examples: bool = False,
    ) -> tuple[dict[scenarios.Scenario, dict[str, np.ndarray]], list[str]]:
        """The draws of each series under the status quo and under each scenario, and notes.

        With ``examples`` and no ``text``, the scenarios are some that suit the measures in force.
        """
        wanted = text or (scenarios.examples(in_force) if examples else "")
        asked = scenarios.parse(wanted, self.as_of, days, in_force)
        tracked, notes = self.forecaster.tracked(self.as_of), []
        effects: dict[scenarios.Scenario, model.Effect | None] = {scenarios.STATUS_QUO: None}
        if tracked is None and text.strip():
            raise UnsupportedError(
                f"Scenarios need the COVID-19 model, and {self.known.name} has too few reports of "
                "COVID-19 for it. If your file is of COVID-19, set `pathogen: COVID-19` under "
                "`reading:` in --config. Otherwise leave the scenarios out."
            )
        if tracked is not None and asked:
            matrix, note = _contacts(self.place)
            mixing, notes = model.by_decade(matrix, tracked.people), [note] if note else []
            for each in asked:
                before = each.assumed_in_force(in_force)
                notes += [
                    f"We take the measure {name!r} as {'in' if name in before else 'not in'} "
                    f"force on {self.as_of:%Y-%m-%d}, because a scenario changes it."
                    for name in sorted(before ^ in_force)
                ]
                seed = self.forecaster.seed
                effects[each] = model.effect(tracked, mixing, before, each.changes, assumed, seed)
        most = self.forecaster.most_cases if tracked else np.inf
        draws = {
            each: {
                name: scenarios.apply(found, effect if name in SERIES else None, most)[:, :days]
                for name, found in self.forecasts.items()
            }
            for each, effect in effects.items()
        }
        return draws, list(dict.fromkeys(notes))


def load(
    country: str,
    as_of: str = "",
    hospital: str = "all",
    inputs: Inputs = (),
    reading: Mapping[str, Any] | None = None,
    *,
    days: int = SCENARIO_DAYS,
    seed: int = 1,
    needs: str | None = "deaths",
) -> Outlook:
    """With no ``as_of``, the day after the user's last report or, with no file, 13 May 2020."""
    check({"scenario_days": days}, None)
    day = calendar.parse_day(as_of, "as_of") if as_of else None
    if not inputs:
        day = day or situation.REPORT_DAY
        known = _public(country, day, hospital)
        return Outlook(Forecaster(known, max(days, 35), seed), places.find(country), day, {})
    files = Dataset.of(inputs, reading)
    if day is None:
        mine = gather(files, country, needs=needs)[1]
        day = max(each.counts.periods["end"].max() for each in mine.values()) + DAY
    public = partial(_public, day=day, hospital=hospital)
    known, mine = gather(files, country, needs=needs, public=public)
    place = next(iter(mine.values())).place
    return Outlook(Forecaster(known, max(days, 35), seed), place, day, mine)


def check(settings: Mapping[str, Any], as_of: pd.Timestamp | None) -> None:
    """Refuse settings that are wrong whatever the data. With no ``as_of``, any date will do."""
    days = settings.get("scenario_days", SCENARIO_DAYS)
    if not DAYS <= days <= MAX_SCENARIO_DAYS:
        raise InputError(
            f"scenario_days={days} is out of bounds. Give {DAYS} to {MAX_SCENARIO_DAYS}."
        )
    for name in ("hospital_capacity", "icu_capacity"):
        if (beds := settings.get(name)) is not None and beds <= 0:
            raise InputError(f"{name}={beds:g} is no capacity. Give a number of beds above 0.")
    for name in ("order_cut", "school_cut", "shielding_cut", "child_susceptibility"):
        if not 0 < (share := settings.get(name, 0.5)) <= 1:
            raise InputError(f"{name}={share:g} is not a share. Give one above 0 and up to 1.")
    if (listed := settings.get("in_force", "").strip()).lower() not in {"", "none"}:
        for name in listed.split(","):
            scenarios.measure(name, "in_force")
    start, span = (as_of, days) if as_of else (pd.Timestamp("1700-01-01"), 10**6)
    scenarios.parse(settings.get("scenario", ""), start, span, model.MEASURES)


def bands_by_day(draws: np.ndarray, first: pd.Timestamp) -> pd.DataFrame:
    """The columns date, median, lo and hi."""
    median, lo, hi = np.quantile(draws, [0.5, 0.025, 0.975], axis=0)
    dates = pd.date_range(first, periods=draws.shape[1])
    return pd.DataFrame({"date": dates, "median": median, "lo": lo, "hi": hi})


def _contacts(place: places.Place | None) -> tuple[np.ndarray, str | None]:
    try:
        return contacts.load(place.code if place else "")
    except MissingDataError:
        return np.ones(
            (16, 16)
        ), "The contacts by age are not on this computer, so all ages mix alike."


def _public(country: str, day: pd.Timestamp, hospital: str) -> Surveillance:
    """With ECDC's file of the time while there is one, which the paper's model also reads."""
    chosen = situation.hospital_series(places.find(country), hospital)
    for vintage, last in ecdc.LAST_DAY.items():
        if day <= last + DAY:
            try:
                return surveillance.public(country, vintage, chosen)
            except UnsupportedError:
                break
    return surveillance.public(country, None, chosen)
