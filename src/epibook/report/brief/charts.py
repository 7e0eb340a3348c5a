"""The brief's figures, with their text in its language."""

from collections.abc import Iterator
from dataclasses import replace

import altair as alt
import pandas as pd
import vl_convert

from epibook.figures import theme
from epibook.report import briefing
from epibook.report.brief import bulletin
from epibook.report.brief.blocks import Figure
from epibook.report.brief.language import Language
from epibook.report.brief.names import full_name, series_name
from epibook.report.briefing import AHEAD_DAYS, Briefing
from epibook.surveillance import plots, season_plots
from epibook.surveillance.indicators import Indicator
from epibook.surveillance.inputs import ALL_CAUSE

_USUAL = {**theme.GUIDE, "strokeWidth": 1.6}


def figures(found: Briefing, say: Language, height: int) -> Iterator[Figure]:
    """The lead series and the excess or, where one of those is missing, what else there is."""
    others = [name for name in briefing.BY_INTEREST if name in found.series and name != ALL_CAUSE]
    names = list(dict.fromkeys([*filter(None, [found.lead]), *others]))
    room, seasonal = 2 - bool(found.event), [*found.others.values()]
    plain = names or [ALL_CAUSE] * (not found.event and ALL_CAUSE in found.series)
    for index, name in enumerate(plain[:room]):
        forecast = found.ahead and name in found.ahead.reported
        yield (_forecast if forecast else _reported)(found, name, say, height, spare=index > 0)
    for index, each in enumerate(seasonal[: max(room - len(plain), 0)], len(plain)):
        if index == 0 or not each.series.stopped:
            yield _season(each, say, height, spare=index > 0)
    if found.event:
        yield replace(_excess(found, say, height), spare=bool(found.indicators))
    if found.monthly == ALL_CAUSE and not names:
        yield from _twelve_months(found, say, height)


def _forecast(found: Briefing, name: str, say: Language, height: int, *, spare: bool) -> Figure:
    assert found.ahead is not None
    past, seasonal = found.ahead.reported[name], found.ahead.known.people is None
    rows = plots.weekly_rows(found.ahead.forecasts[name], past, 64 if seasonal else 26, AHEAD_DAYS)
    rows = rows.sort_values("date", ignore_index=True)
    weeks = (
        past.periods.set_index("end")["value"]
        if name.endswith("beds")
        else past.daily().rolling("7D").sum()
    )
    earlier = pd.DataFrame(
        {
            back: weeks.reindex(
                rows["date"] - pd.DateOffset(years=back), method="ffill", tolerance="6D"
            ).to_numpy()
            for back in range(1, 11)
        }
    )
    key = {say("l.reported"): theme.OBSERVED, say("l.forecast"): theme.PROJECTED}
    layers = plots.fan(theme.dates(), say("l.beds" if name.endswith("beds") else "l.weekly"), 10)
    if seasonal and (earlier.count(axis=1) >= 3).all():
        rows["usual"], key[say("l.usual")] = earlier.median(axis=1), _USUAL
        layers.insert(0, alt.Chart().mark_line(**_USUAL).encode(theme.dates(), y="usual:Q"))
    top = (
        1.4 * rows[["reported", "q75"]].max(axis=None) + 5
    )  # Or the last week would dwarf the rest.
    limits = found.indicators[name].thresholds if name in found.indicators else None
    if limits:
        layers += season_plots.rules(limits, top, _words(say))
    chart = alt.layer(*layers, theme.key(key), data=rows.assign(hi=rows["hi"].clip(upper=top)))
    caption = say("c.forecast", series=series_name(found, name, say))
    caption += f" {say('c.thresholds')}" if limits else ""
    caption += f" {say('c.nowcast')}" if found.nowcast(name) else ""
    caption += f" {say('c.cut')}" if (rows["hi"] > top).any() else ""
    return Figure(say("sheet.forecast"), caption, _svg(chart, say, height), rows, spare)


def _season(each: Indicator, say: Language, height: int, *, spare: bool) -> Figure:
    title = bulletin.unit_name(each, say) or say("l.weekly")
    chart = season_plots.season(each.series, each.thresholds, each.forecast, title, _words(say))
    caption = say("c.season", series=full_name(each.counts, say))
    caption += f" {say('c.thresholds')}" if each.thresholds else ""
    rows = season_plots.rows(each.series, each.forecast)
    return Figure(say("sheet.season"), caption, _svg(chart, say, max(height, 170)), rows, spare)


def _words(say: Language) -> dict[str, str]:
    return {key: say(f"w.{key}") for key in season_plots.WORDS}


def _reported(found: Briefing, name: str, say: Language, height: int, *, spare: bool) -> Figure:
    counts = found.cleaned[name].complete
    rows = counts.periods.iloc[-{"daily": 365, "weekly": 156, "monthly": 60}[counts.step] :]
    y = alt.Y("value:Q", title=say("l.beds" if name.endswith("beds") else f"l.{counts.step}"))
    chart = (
        alt.Chart(rows).mark_line(**theme.OBSERVED).encode(theme.dates("end", min(len(rows), 8)), y)
    )
    caption = say("c.series", series=series_name(found, name, say))
    return Figure(say("sheet.series"), caption, _svg(chart, say, height), rows, spare)


def _twelve_months(found: Briefing, say: Language, height: int) -> Iterator[Figure]:
    """The trend without the seasons: each month with the eleven before it."""
    months = found.cleaned[ALL_CAUSE].counts.to_series().resample("M").sum(min_count=1)
    sums = months.rolling(12).sum().iloc[-180:]
    if sums.count() < 6:
        return
    rows = pd.DataFrame({"end": sums.index.end_time.normalize(), "value": sums.to_numpy()})
    domain = [0.95 * sums.min(), 1.05 * sums.max()]  # Or chance would look like a trend.
    y = alt.Y("value:Q", title=say("l.yearly")).scale(domain=domain).axis(tickCount=4)
    chart = alt.Chart(rows).mark_line(**theme.OBSERVED).encode(theme.dates("end", 8), y)
    yield Figure(say("sheet.trend"), say("c.trend"), _svg(chart, say, height), rows, spare=True)


def _excess(found: Briefing, say: Language, height: int) -> Figure:
    event = found.event
    assert event is not None
    weekly = event.counts.step != "monthly" and len(event.days) < 800
    rows = event.table("W" if weekly else "M")
    whole = rows[rows["days"] >= (7 if weekly else 21)]
    base = alt.Chart(whole.assign(date=whole["start"] + (whole["end"] - whole["start"]) / 2))
    base = base.encode(theme.dates())
    y = alt.Y("expected_lo:Q", title=say("l.weekly" if weekly else "l.monthly"))
    chart = alt.layer(
        base.mark_area(**theme.FITTED_BAND).encode(
            y.scale(zero=False).axis(tickCount=4), y2="expected_hi:Q"
        ),
        base.mark_line(**theme.FITTED).encode(y="expected:Q"),
        base.mark_line(**theme.OBSERVED).encode(y="deaths:Q"),
        theme.key({say("l.reported"): theme.OBSERVED, say("l.expected"): theme.FITTED}),
    )
    return Figure(say("sheet.excess"), say("c.excess"), _svg(chart, say, height), rows)


def _svg(chart: alt.Chart | alt.LayerChart | alt.FacetChart, say: Language, height: int) -> str:
    spec = chart.properties(width=660, height=height).to_dict()
    spec["config"] = theme.CONFIG | {"background": "white"}
    locale = say.chart_locale()
    return vl_convert.vegalite_to_svg(
        spec,
        allowed_base_urls=[],
        format_locale=locale["number"],
        time_format_locale=locale["time"],
    )
