"""One country on one day, as ECDC's model needs it: series by week, ages and measures."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from epibook.data import ages, ecdc, examples, hospitals, measures
from epibook.errors import InputError, UnsupportedError
from epibook.models.projections.calibration import Case, by_week
from epibook.models.projections.parameters import MEASURES, SERIES, TABLE, Country, Parameters
from epibook.series import calendar, places
from epibook.series.counts import Counts, absorb_corrections
from epibook.surveillance.reported import DAY

REPORT_DAY = pd.Timestamp("2020-05-13")
REPORT_MEASURES_DAY = pd.Timestamp("2020-05-02")
HORIZON = 30 * DAY

FITTED_EVERYWHERE = ("r0", "effect", "seek_care", "critical_factor", "imports")
IMPORT_LEAD_DAYS = 14.0
"""The report's text fits the imports, one to two weeks before the outbreak. Its Table 4 fixes them
at 100, one week before, from which a large epidemic is out of reach. We follow the text."""
GENERATION_DAYS = {"latent_days": 3.0, "mild_days": 3.5}
"""Table 4's 4.6 and 6 days make a generation time of 10.6, if people infect only once they are ill.
These make the 6.5 of Ferguson and others, the report's source for severity. Both lie within Table
4's bounds, and they fit the data up to 12 May far better."""
SMALL_POPULATION = 1e6
"""Under this, the outbreak dates from the first case. The report chose such countries by hand."""
MIN_CASES, MIN_DAYS = 20, 7


@dataclass(frozen=True, eq=False)
class Situation:
    """What was known of a country before ``as_of``.

    ``in_force`` covers the model's calendar, and is frozen after ``measures_day``. ``reported``
    has each fitted series by day, with gaps as NaN, and ``notes`` says what was repaired or
    assumed.
    """

    place: places.Place
    as_of: pd.Timestamp
    measures_day: pd.Timestamp
    case: Case
    weights: pd.Series
    in_force: pd.DataFrame
    reported: pd.DataFrame
    credits: tuple[str, ...]
    notes: tuple[str, ...]

    @property
    def dates(self) -> pd.DatetimeIndex:
        """The model's calendar."""
        return self.in_force.index


def report_countries() -> pd.DataFrame:
    """The report's 31 countries, with their weights, hospital series and fitted parameters."""
    return examples.printed("projections-countries").drop("default").fillna("")


def load(
    country: str,
    as_of: object = REPORT_DAY,
    hospital: str = "report",
    settings: Mapping[str, float] | None = None,
    own: Mapping[str, Counts] | None = None,
) -> Situation:
    """Gather a country's data from before ``as_of``.

    ``hospital`` picks the hospital series: those that the "report" had, "all" or "none". A
    parameter in ``settings`` is held at that value, even if the report fits it. A series in
    ``own`` takes the place of the public one.
    """
    place, day = places.find(country), calendar.parse_day(as_of, "as_of")
    notes: list[str] = []
    chosen, own = hospital_series(place, hospital), own or {}
    reading = {"import_lead_days": IMPORT_LEAD_DAYS, **GENERATION_DAYS}
    parameters = Parameters(**{**reading, **(settings or {})})
    vintage = _vintage(day)
    table = examples.printed("projections-countries").fillna("")
    row = table.loc[place.code if place.code in table.index else "default"]
    people = _people(place, vintage, notes)

    events = {n: own.get(n) or ecdc.load(country, n, vintage) for n in ("cases", "deaths")}
    daily: dict[str, pd.Series] = {name: _daily(each, day, notes) for name, each in events.items()}
    outbreak = _outbreak(place, daily["cases"], people.sum(), day)
    credits = [each.source for each in events.values()]
    for name in (name for name in SERIES[2:] if name in chosen or name in own):
        counts = (own.get(name) or hospitals.load(country, name, day, people.sum())).before(day)
        if len(counts.periods) and not counts.periods["value"].any():
            notes.append(
                f"The published {name.replace('_', ' ')} are all zero, so we take them as unknown."
            )
        elif len(counts.periods):
            census = counts.periods.set_index("end")["value"]
            daily[name] = (census if name.endswith("beds") else counts.daily()).clip(lower=0)
            credits.append(counts.source)

    dates = pd.date_range(
        outbreak - round(parameters.import_lead_days) * DAY, day + HORIZON, name="date"
    )
    frozen = REPORT_MEASURES_DAY if day == REPORT_DAY else day - DAY
    # Earlier days tell for how long a measure had already held.
    history = pd.date_range(dates[0] - TABLE["ramp_days"].upper * DAY, dates[-1], name="date")
    in_force, source = measures.load(country, history[history <= max(frozen, history[0])])
    in_force = in_force.reindex(history, method="ffill")[list(MEASURES)]
    reported = pd.DataFrame(daily).reindex(history[history < day])
    weights = row[list(SERIES)].astype(float)

    fitted = [*FITTED_EVERYWHERE, *row["fitted"].split()]
    fitted = [name for name in fitted if name not in (settings or {})]
    if not fitted:
        raise InputError("Every fitted parameter has been set. Leave at least one to fit.")
    land = Country(people, history.get_loc(outbreak), in_force.to_numpy())
    observed = by_week(reported.reset_index(drop=True)[history.get_loc(dates[0]) :], weights)
    case = Case(land, observed, tuple(fitted), parameters)
    sources = tuple(dict.fromkeys([*credits, source]))
    return Situation(place, day, frozen, case, weights, in_force, reported, sources, tuple(notes))


def hospital_series(place: places.Place, hospital: str) -> tuple[str, ...]:
    """The hospital series that the setting picks: those that the "report" had, "all" or "none"."""
    if hospital not in {"report", "all", "none"}:
        raise InputError(f"hospital={hospital} is not a choice. Write report, all or none.")
    in_report = report_countries()["series"].get(place.code, "").split()
    return {"report": tuple(in_report), "all": SERIES[2:], "none": ()}[hospital]


def _vintage(day: pd.Timestamp) -> ecdc.Vintage:
    """The earliest file that has every day before this one."""
    for vintage, last in ecdc.LAST_DAY.items():
        if day <= last + DAY:
            return vintage
    raise UnsupportedError(
        f"as_of={day:%Y-%m-%d} is past the data: ECDC's daily file ends on {last:%Y-%m-%d}, and "
        f"this model knows no vaccines or variants. Choose a day up to {last + DAY:%Y-%m-%d}."
    )


def _people(place: places.Place, vintage: ecdc.Vintage, notes: list[str]) -> np.ndarray:
    if (people := ages.by_decade(place.un_code)) is not None:
        return people
    total, continent = ecdc.population(place.code, vintage)
    region, name = (ages.EUROPE, "Europe") if continent == "Europe" else (ages.WORLD, "the world")
    shape = ages.by_decade(region)
    if shape is None or not total > 0:
        raise UnsupportedError(f"There is no population for {place.in_sentence}. Choose another.")
    notes.append(f"The UN gives no ages for {place.in_sentence}, so those of {name} stand in.")
    return np.asarray(total * shape / shape.sum())


def _daily(counts: Counts, day: pd.Timestamp, notes: list[str]) -> pd.Series:
    known, series = counts.before(day).daily(), counts.series
    if len(fell := known[known < 0]):
        notes.append(
            f"The total of {series} was revised down by {-fell.sum():,.0f}, most of all on "
            f"{fell.idxmin():%Y-%m-%d}. We take that out of the earlier days, in proportion."
        )
    # A day without a report is a day whose count comes in the next one.
    return absorb_corrections(known).reindex(pd.date_range("2019-12-01", day - DAY), fill_value=0)


def _outbreak(
    place: places.Place, cases: pd.Series, population: float, day: pd.Timestamp
) -> pd.Timestamp:
    """The first of three days running with cases or, in a small country, the first case."""
    busy = cases > 0
    running = busy & busy.shift(-1, fill_value=False) & busy.shift(-2, fill_value=False)
    starts = cases.index[running if running.any() and population >= SMALL_POPULATION else busy]
    if cases.sum() < MIN_CASES or starts[0] > day - MIN_DAYS * DAY:
        raise UnsupportedError(
            f"Before {day:%Y-%m-%d}, {place.in_sentence} had reported {cases.sum():,.0f} cases. "
            f"A fit needs {MIN_CASES}, and an outbreak at least {MIN_DAYS} days old. Choose a "
            "later as_of."
        )
    return starts[0]
