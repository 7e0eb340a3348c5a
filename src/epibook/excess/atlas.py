"""Every country's excess deaths in one period, beside two other published estimates."""

from contextlib import suppress

import numpy as np
import pandas as pd

from epibook.data import economist, mortality
from epibook.errors import UnsupportedError
from epibook.excess.event import ExcessDeaths, excess_deaths, measures
from epibook.models.excess import baselines
from epibook.series import places

CAUSES = {"data": "Other counts", "trend": "The slope", "rest": "Their fit"}


def events(start: str = "", end: str = "") -> tuple[dict[str, ExcessDeaths], dict[str, str]]:
    """The estimate for each country of the World Mortality Dataset, and why the rest have none."""
    found, refused = {}, {}
    for code in mortality.countries():
        try:
            found[code] = excess_deaths(mortality.load(code), start, end)
        except UnsupportedError as reason:
            refused[code] = str(reason)
    return found, refused


def table(found: dict[str, ExcessDeaths]) -> pd.DataFrame:
    """A row for each country, by its code. What a country lacks is empty.

    ``karlinsky_kobak`` is their method on our data, and ``economist`` is The Economist's own figure
    for the same days. ``economist_counts`` is the part of its gap from ours that is in the deaths.
    """
    rows = {
        code: _ours(code, event) | _other_estimates(code, event) for code, event in found.items()
    }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("code")


def disagreements(rows: pd.DataFrame, share: float, deaths: float) -> pd.DataFrame:
    """Where another estimate is outside our interval, or is further from our figure than either a
    ``share`` of expected deaths or a number of ``deaths``.

    ``gap`` is that estimate less ours. ``cause`` is the largest of three parts that add up to The
    Economist's: its counts of deaths, a straight line in place of our trend, and all else in its
    fit. Karlinsky and Kobak's method has our counts, so only the trend can differ.
    """
    others = rows[["karlinsky_kobak", "economist"]]
    gaps = others.sub(rows["excess"], axis=0)
    outside = others.lt(rows["excess_lo"], axis=0) | others.gt(rows["excess_hi"], axis=0)
    large = outside.any(axis=1) | (
        gaps.abs().max(axis=1) > (share * rows["expected"]).clip(upper=deaths)
    )
    gaps, rows = gaps[large], rows[large]
    parts = pd.DataFrame({"data": rows["economist_counts"], "trend": gaps["karlinsky_kobak"]})
    parts["rest"] = gaps["economist"] - parts.sum(axis=1)
    gap = gaps.apply(lambda both: both[both.abs().idxmax()], axis=1)
    cause = parts.abs().idxmax(axis=1).map(CAUSES)
    rows = rows.assign(gap=gap, outside=outside.any(axis=1)[large], cause=cause)
    return rows.loc[(gap / rows["expected"]).abs().sort_values(ascending=False).index]


def _ours(code: str, event: ExcessDeaths) -> dict[str, object]:
    summary = measures(event, code).summary
    where = {"country": places.find(code).name, "start": event.days[0], "end": event.days[-1]}
    return where | {key: np.nan if value is None else value for key, value in summary.items()}


def _other_estimates(code: str, event: ExcessDeaths) -> dict[str, object]:
    row: dict[str, object] = {}
    months = event.days.to_period("M").value_counts()
    with suppress(UnsupportedError):
        line = baselines.regression(event.reference)
        expected = line.expected(months.index) @ (months / months.index.days_in_month)
        annual = line.totals.sum(axis=1)
        row["karlinsky_kobak"] = event.total.deaths - expected
        row["line_growth"] = np.polyfit(annual.index, annual / annual.mean(), 1)[0]
    if (theirs := economist.load().get(code)) is not None:
        inside = event.days.searchsorted(theirs["end"], "right")
        inside = inside - event.days.searchsorted(theirs["start"])
        share = inside / ((theirs["end"] - theirs["start"]).dt.days + 1)
        if inside.sum() >= len(event.days) - 7:
            deaths = share @ theirs["deaths"]
            row["economist"] = deaths - share @ theirs["expected"]
            row["economist_counts"] = deaths - event.total.deaths
    return row
