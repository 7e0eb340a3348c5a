"""The baseline of a series, fitted to its reference years."""

from dataclasses import replace

from epibook.excess.settings import Settings
from epibook.models.excess import damped_trend, days
from epibook.series.cleaning import clean
from epibook.series.counts import Counts


def fit(counts: Counts, asked: Settings) -> days.DailyBaseline:
    """Fit the baseline. The reference is cut out before cleaning, so no later count reaches it."""
    reference = replace(counts, periods=asked.usable(counts.periods), regions={})
    reference = clean(reference, final=True).counts
    model = damped_trend.fit(reference.monthly())
    daily = reference.daily()
    return days.disaggregate(
        model, daily[daily.index.to_period("M").isin(model.deaths.index)], asked.months
    )
