"""A place's inputs to the transmission model: from settings, its data, or the defaults."""

import contextlib
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from epibook.data import children, contacts
from epibook.data import rotavirus as data
from epibook.errors import MissingDataError, UnsupportedError
from epibook.models.rotavirus import YEAR_DAYS, Programme, Season, transmission
from epibook.models.rotavirus.transmission import Vaccination
from epibook.models.rotavirus.uncertainty import Range
from epibook.rotavirus import defaults, fits, paper
from epibook.rotavirus.defaults import Input
from epibook.series import places

YEARS = 10
DEATHS_FACTOR = 1.5
"""Published diarrhoea deaths are modelled. We assume them right to within this factor."""


@dataclass(frozen=True, eq=False)
class Plan:
    """A programme in a place, from 1 July of ``year``.

    ``name`` follows "in". ``births`` are by year, ``paper`` is the paper's model of the same
    programme, and ``correlation`` is of any inputs that were fitted together.
    """

    name: str
    place: places.Place | None
    year: int
    births: np.ndarray
    vaccination: Vaccination
    inputs: dict[str, Input]
    contacts: np.ndarray
    paper: paper.Setting
    notes: tuple[str, ...] = ()
    correlation: pd.DataFrame | None = None

    @property
    def central(self) -> dict[str, float]:
        """Each input's median."""
        return {name: each.range.value for name, each in self.inputs.items()}

    def with_coverage(self, dose1: float, dose2: float) -> "Plan":
        """This plan with other shares of infants given each dose."""
        return replace(self, vaccination=replace(self.vaccination, dose1=dose1, dose2=dose2))


def plan(
    country: str,
    year: int = 2024,
    dose1: float | None = None,
    dose2: float | None = None,
    *,
    months: tuple[int, int] = (2, 3),
    births: float | None = None,
    peak_day: float | None = None,
    settings: Mapping[str, float | None] | None = None,
) -> Plan:
    """Gather a place's inputs: each is as set, or else published or fitted for it, or else the
    default.

    ``months`` are the ages at the doses, and ``settings`` any of `defaults.names`. A place that is
    no country needs its births and its coverage to be given.
    """
    known = defaults.checked(settings or {})
    schedule = Vaccination(0, 0, 0, 1, *months)
    place = places.match(country)
    if place is None and None in (births, dose1, dose2):
        raise UnsupportedError(
            f"{country!r} is not a country, so it has no published births or coverage. Name its "
            "country, or set births=N, dose1=SHARE and dose2=SHARE."
        )
    efficacy = known["efficacy"].range.value if "efficacy" in known else Programme.efficacy
    paper_peak = Season.peak_day if peak_day is None else peak_day
    setting = paper.for_country(country, year, dose1, dose2, efficacy, paper_peak, births)
    name = place.in_sentence if place else country

    inputs = defaults.complete(_fitted(place) | (_published(place, year) if place else {}) | known)
    inputs["peak_day"] = _peak(place, peak_day)
    mixing, stand_in = _contacts(place)
    vaccination = replace(schedule, dose1=setting.programme.dose1, dose2=setting.programme.dose2)
    yearly = np.full(YEARS, births) if births else _births(country, year)
    notes = [*_assumed(name, inputs), *filter(None, [stand_in])]
    return Plan(name, place, year, yearly, vaccination, inputs, mixing, setting, tuple(notes))


def _births(country: str, year: int) -> np.ndarray:
    """Births in each year of the programme. The UN projection's last year is carried forward."""
    yearly = [children.births(country, year)]
    with contextlib.suppress(UnsupportedError):
        for later in range(year + 1, year + YEARS):
            yearly.append(children.births(country, later))
    return np.pad(yearly, (0, YEARS - len(yearly)), "edge")


def _fitted(place: places.Place | None) -> dict[str, Input]:
    """The inputs fitted to Germany that all places share, and any fitted to this place."""
    stored = fits.stored()
    found = {k: Input(stored["DEU"][k], "Fitted to Germany") for k in ("later_spread", "amplitude")}
    if place and place.code in stored:
        age = stored[place.code]["median_age_weeks"]
        found["median_age_weeks"] = Input(age, f"Fitted to {place.in_sentence}")
    return found


def _published(place: places.Place, year: int) -> dict[str, Input]:
    readers = {
        "gdp_per_person": (children.gdp_per_person, "World Bank"),
        "life_expectancy": (children.life_expectancy, "UN"),
        "diarrhoea_deaths": (children.diarrhoea_deaths, "Gapminder"),
    }
    found = {}
    for name, (read, publisher) in readers.items():
        with contextlib.suppress(MissingDataError):
            if figure := read(place.code, year):
                found[name] = Input(Range.fixed(figure.value), f"{publisher}, for {figure.year}")
                if name == "diarrhoea_deaths" and figure.value > 0:
                    found[name] = _without_vaccine(place, figure, found[name].source)
    prices, buyer = data.published("observed")["prices"], place.code
    with contextlib.suppress(MissingDataError):
        buyer = children.buys_through(place.code, year) or buyer
    if price := prices.get(buyer):
        found["price_per_dose"] = Input(Range.fixed(price["dose"]), price["source"])
    return found


def _without_vaccine(place: places.Place, deaths: children.Figure, source: str) -> Input:
    """Diarrhoea deaths, with those that the country's own programme had prevented added back."""
    covered = 0.0
    with contextlib.suppress(MissingDataError, UnsupportedError):
        covered = children.coverage(place.code, deaths.year).rotavirus or 0
    share = defaults.complete({})["death_share"].range.value
    efficacy = data.published("observed")["trials"]["strata"]["High"]["efficacy"][0]
    value = deaths.value / (1 - share * covered * efficacy)
    return Input(
        Range(value, value / DEATHS_FACTOR, value * DEATHS_FACTOR),
        f"{source}, raised to undo vaccination" if covered else source,
    )


def _peak(place: places.Place | None, day: float | None) -> Input:
    if day is not None:
        return Input(Range.fixed(day), defaults.SET)
    german = fits.stored()["DEU"]["peak_day"]
    if place and place.code == "DEU":
        return Input(german, "Fitted to Germany")
    with contextlib.suppress(MissingDataError):
        if place and children.southern(place.code):
            opposite = Range.fixed(german.value + YEAR_DAYS / 2)
            return Input(opposite, f"{defaults.ASSUMED}: Germany's, six months on")
    return Input(Range.fixed(german.value), f"{defaults.ASSUMED}: Germany's")


def _contacts(place: places.Place | None) -> tuple[np.ndarray, str | None]:
    try:
        matrix, note = contacts.load(place.code if place else "")
    except MissingDataError:
        note = "The contacts by age are not on this computer, so an assumed pattern stands in."
        return transmission.assumed_contacts(), note
    return transmission.by_band(matrix), note


def _assumed(name: str, inputs: Mapping[str, Input]) -> list[str]:
    """A note for each of the country's figures that is unknown, and so assumed."""
    figures = {
        "diarrhoea_deaths": "diarrhoea deaths per 1,000 births",
        "gdp_per_person": "GDP per person in US$",
        "life_expectancy": "life expectancy in years",
    }
    return [
        f"We have no {what} for {name}, so {inputs[key].range.value:,g} is assumed. The cost per "
        f"DALY rests on it: set {key}=N to the true figure."
        for key, what in figures.items()
        if inputs[key].source == defaults.ASSUMED
    ]
