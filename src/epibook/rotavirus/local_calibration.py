"""Calibrate a place's transmission model to the user's own surveillance counts."""

import contextlib
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from epibook.data import children
from epibook.data.rotavirus import OLDEST_MONTHS, Span
from epibook.errors import InputError, MissingDataError, UnsupportedError
from epibook.models.rotavirus import calibration
from epibook.models.rotavirus.calibration import Series
from epibook.models.rotavirus.uncertainty import Range
from epibook.reader import select
from epibook.reader.dataset import Dataset, Inputs
from epibook.rotavirus import defaults, fits
from epibook.rotavirus.defaults import Input
from epibook.rotavirus.inputs import Plan
from epibook.series import cleaning
from epibook.series.counts import Counts, periods

MIN_CASES = 50
MIN_CALENDAR_MONTHS = 11
COUNTED_FACTOR = 1.25
"""We assume that a file's yearly admissions are right to within this factor."""
FITTED = "Fitted to your file"

_FREE = ("median_age_weeks", "amplitude", "peak_day")
"""Not ``later_spread``, which even Germany's counts hardly identify."""
_AGES = re.compile(
    r"(?:aged? )?(?:(?:<|under) ?(?P<below>\d+)"
    r"|(?P<first>\d+)(?: ?(?:-|–|to) ?(?P<last>\d+)|(?P<up> ?\+))?)"
    r" ?(?P<unit>m|mo|months?|y|yrs?|years?)?"
)


@dataclass(frozen=True, eq=False)
class Calibrated:
    """The plan with its fitted inputs, and the user's periods with the column ``fitted``."""

    plan: Plan
    periods: pd.DataFrame

    @property
    def explained(self) -> float:
        """R squared: the share of the counts' variance that the fitted season accounts for."""
        counts = self.periods["value"]
        left = ((counts - self.periods["fitted"]) ** 2).mean()
        return max(float(1 - left / counts.var(ddof=0)), 0) if counts.var() > 0 else 0.0


def calibrated(
    plan: Plan,
    country: str,
    inputs: Inputs,
    reading: Mapping[str, Any],
    before: str = "",
    catchment_births: float | None = None,
    cases: Counts | None = None,
) -> Calibrated | None:
    """`calibrate` to ``cases``, or to the cases or else the admissions in the files ``inputs``.

    With neither, the result is None.
    """
    if inputs:
        wanted = ["cases", "admissions"] if catchment_births is None else ["admissions"]
        held = select.available(files := Dataset.of(inputs, reading), country)
        kind = next((kind for kind in wanted if kind in held), wanted[0])
        chosen = held.get(kind) or select.choose(country, kind, files, {}, None)  # Refuses.
        cases = replace(chosen.counts, regions=chosen.regions, notes=chosen.notes)
        plan = replace(plan, name=chosen.name)
    if cases is None and (before or catchment_births is not None):
        name = "before" if before else "catchment_births"
        raise InputError(f"{name} describes your own cases, and none were given. Leave it out.")
    return None if cases is None else calibrate(plan, cases, before, catchment_births)


def calibrate(
    plan: Plan, cases: Counts, before: str = "", catchment_births: float | None = None
) -> Calibrated:
    """Fit the season, and the age at infection, to counts dated before vaccination.

    Regions named as ages, such as "0-11 months" and "1-4", are age groups. With
    ``catchment_births``, the counts are all the admissions where so many are born a year.
    """
    if catchment_births is not None and not catchment_births >= 1:
        raise InputError(f"catchment_births={catchment_births:g} must be 1 or more births a year.")
    until, notes = _cut_off(plan, cases, before)
    groups = _age_groups(cases.ages or cases.regions)
    if groups:
        counts, by_age = _under_five(cases, groups, until)
    else:
        counts, by_age = cases.before(until), {}
        notes.append(
            "We take all of your counts as children under five. They then fix the season, and say "
            "little about the age at infection. To give ages, have a column for each age group or, "
            "if one column of a file holds them, read it with `columns: {HEADING: place}`."
        )
    cleaned = cleaning.clean(counts)
    counts, findings = cleaned.counts, cleaned.findings
    series = Series(_usable(counts, until), calibration.CHILDREN)

    priors = defaults.ranges(plan.inputs)
    free = [name for name in _FREE if plan.inputs[name].source != defaults.SET]
    if "amplitude" in free:
        priors["amplitude"] = defaults.complete({})["amplitude"].range
    if by_age and "median_age_weeks" in free:
        priors["median_age_weeks"] = fits.ANY_AGE
    fit = calibration.fit(priors, free, plan.contacts, [series], by_age)
    inputs = plan.inputs | {name: Input(fit.ranges[name], FITTED) for name in free}

    year = calibration.before_vaccination(fit.spread, plan.contacts)
    if catchment_births is None:
        notes.append(
            "The size of your counts is not used. If they are all the admissions of a known "
            "population, set catchment_births=N to its births a year."
        )
    elif inputs["admission_risk"].source != defaults.SET:
        inputs["admission_risk"] = _risk(calibration.yearly_count(year, series), catchment_births)
    notes = [*plan.notes, *cases.notes, *(finding.note for finding in findings), *notes]
    fitted = replace(plan, inputs=inputs, correlation=fit.correlation, notes=tuple(notes))
    return Calibrated(fitted, series.periods.assign(fitted=calibration.expected(year, series)))


def age_span(label: str) -> Span | None:
    """The months that a label such as "6-11 months", "1-4" or "<1 year" covers."""
    found = _AGES.fullmatch(label.strip().lower())
    if not found or not (found["unit"] or found["below"] or found["last"] or found["up"]):
        return None  # A bare number may be a district's code.
    unit = 1 if (found["unit"] or "y").startswith("m") else 12
    if found["below"]:
        return 0, unit * int(found["below"])
    after = unit * (int(found["last"] or found["first"]) + 1)
    return unit * int(found["first"]), OLDEST_MONTHS if found["up"] else after


def _cut_off(plan: Plan, counts: Counts, before: str) -> tuple[pd.Timestamp, list[str]]:
    """The day from which counts may show the vaccine's effect."""
    if before:
        try:
            return pd.to_datetime(str(before), format="ISO8601").tz_localize(None), []
        except ValueError:
            raise InputError(f"before={before} is not a date. Write it as 2013-07-01.") from None
    last = counts.periods["end"].max()
    with contextlib.suppress(MissingDataError):
        first = plan.place and children.first_rotavirus_year(plan.place.code)
        if first and last.year >= first - 1:
            return pd.Timestamp(first - 1, 1, 1), [
                f"WHO and UNICEF list rotavirus vaccination in {plan.name} from {first}, so only "
                f"counts from before {first - 1} are fitted. To change that, set before=DATE."
            ]
    note = "We take all your counts as before vaccination. If not, set before=DATE."
    return last + pd.Timedelta(days=1), [note]


def _age_groups(regions: Mapping[str, Counts]) -> dict[Span, Counts]:
    """The regions in order of age, if every one is an age group."""
    named = [(span, name) for name in regions if (span := age_span(name))]
    if len(named) < len(regions):
        return {}
    named.sort()
    reached, earlier = 0.0, "birth"
    for (first, last), name in named:
        if first < 60 and (first != reached or not first < last <= 60):
            raise InputError(
                f"The age group {name!r} does not follow on from {earlier} and end by age five. "
                'Leave no gap or overlap, as in "0-11 months" and "1-4 years".'
            )
        reached, earlier = last, repr(name)
    if named and named[0][0][0] >= 60:
        raise UnsupportedError(
            "Your counts have no age group under five. Add the children's counts."
        )
    return {span: regions[name] for span, name in named}


def _under_five(
    whole: Counts, groups: Mapping[Span, Counts], until: pd.Timestamp
) -> tuple[Counts, dict[Span, float]]:
    """The sum of the groups under five and, if there are several, each one's total.

    Only periods that all of them report are counted.
    """
    young = [span for span in groups if span[1] <= 60]
    columns = [groups[s].before(until).periods.set_index(["start", "end"])["value"] for s in young]
    table = pd.concat(columns, axis=1, ignore_index=True).dropna()
    start, end = (table.index.get_level_values(level) for level in ("start", "end"))
    frame = periods(start, end, table.sum(axis=1))
    by_age = dict(zip(young, table.sum().clip(lower=0), strict=True)) if len(young) > 1 else {}
    return replace(whole, periods=frame, ages={}, regions={}), by_age


def _usable(counts: Counts, until: pd.Timestamp) -> pd.DataFrame:
    frame = counts.periods
    monthly = counts.monthly() if len(frame) else pd.Series(index=pd.PeriodIndex([], freq="M"))
    months, cases = monthly.index.month.nunique(), frame["value"].sum()
    if months < MIN_CALENDAR_MONTHS or cases < MIN_CASES:
        raise UnsupportedError(
            f"Before {until:%Y-%m-%d}, your counts have {cases:,.0f} cases in {months} of the 12 "
            f"calendar months. A season needs {MIN_CASES} cases and {MIN_CALENDAR_MONTHS} months "
            "from before vaccination. Add earlier counts, or set before=DATE."
        )
    if counts.step == "daily":  # Months even out the days of the week.
        return periods(monthly.index.start_time, monthly.index.end_time.normalize(), monthly)
    return frame


def _risk(yearly_admissions: float, births: float) -> Input:
    if (risk := yearly_admissions / births) > 1:
        raise InputError(
            f"catchment_births={births:g} is below your {yearly_admissions:,.0f} "
            "admissions a year. Give the births a year of all whom the hospitals serve."
        )
    return Input(Range(risk, risk / COUNTED_FACTOR, risk * COUNTED_FACTOR), "From your file")
