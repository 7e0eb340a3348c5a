"""The charts of a wave that several pages share."""

from dataclasses import astuple

import altair as alt
import numpy as np
import pandas as pd

from epibook.figures import theme
from epibook.models.waves.likelihood import CurveFit, Periods
from epibook.waves.forecasting import Outlook
from epibook.waves.paper import DatedWave
from epibook.waves.preparation import Known

PAPER = "The paper's curve"
METHODS = {
    "Combined": "Our forecast",
    "Precedent": "Precedent alone",
    "Ensemble": "The five curves together",
    "Paper": PAPER,
}
"""What the pages call the methods that are not single curves."""

_DAY = alt.Tooltip("date:T", title="Date", format="%-d %b %Y")


def running_total(wave: DatedWave, printed: pd.Series | None = None) -> alt.LayerChart:
    """Deaths since the wave began, with its curve, any projection, and any printed curve."""
    rows = wave.table().assign(printed=printed)
    base = alt.Chart(rows[rows["date"] <= wave.last]).encode(x=theme.dates())
    title = "Deaths since the wave began"
    tooltip = [_DAY, *theme.tips(total="Reported", curve_total="Curve")]
    layers = [
        base.mark_line(**theme.FITTED).encode(y=alt.Y("curve_total:Q", title=title)),
        base.mark_circle(color=theme.INK, size=9, opacity=0.8).encode(y="total:Q", tooltip=tooltip),
    ]
    key = {"Reported": theme.OBSERVED, "Fitted curve": theme.FITTED}
    if printed is not None:
        layers.insert(1, base.mark_line(**theme.PRINTED).encode(y="printed:Q"))
        key["Printed curve"] = theme.PRINTED
    if wave.projected:
        ahead = alt.Chart(wave.projection()).encode(x=theme.dates())
        layers += [
            ahead.mark_area(**theme.PROJECTED_BAND).encode(y="lo:Q", y2="hi:Q"),
            ahead.mark_line(**theme.PROJECTED).encode(y="value:Q"),
        ]
        key["Projected, with 95% band"] = theme.PROJECTED
    return _stack([*layers, theme.key(key)])


def daily_deaths(
    daily: pd.Series, fitted: list[DatedWave], tallest: float | None = None
) -> alt.LayerChart:
    """Reported deaths by day, under the curve of each wave.

    A correction below zero is drawn at zero, and a day above ``tallest`` is cut off there.
    """
    rows = daily.rename("deaths").reset_index()
    rows["drawn"] = rows["deaths"].clip(0, tallest)
    reported = alt.Chart(rows).mark_rule(color=theme.GREY, strokeWidth=min(450 / len(rows), 4))
    layers = [
        reported.encode(
            x=theme.dates(),
            y=alt.Y("drawn:Q", title="Deaths a day"),
            tooltip=[_DAY, alt.Tooltip("deaths:Q", title="Reported", format=",")],
        )
    ]
    key = {"Reported": theme.RAW}
    for wave in fitted:
        curve = wave.table()[["date", "curve"]]
        parts = [("Fitted curve", theme.FITTED, curve["date"] <= wave.last)]
        if wave.projected:
            parts.append(("Projected", theme.PROJECTED, curve["date"] >= wave.last))
        for label, style, chosen in parts:
            line = alt.Chart(curve[chosen]).mark_line(**style)
            layers.append(line.encode(x=theme.dates(), y="curve:Q"))
            key[label] = style
    return _stack([*layers, theme.key(key)] if fitted else layers)


def _stack(layers: list[alt.Chart]) -> alt.LayerChart:
    return alt.LayerChart(layer=layers)


def toll_so_far(wave: Outlook) -> alt.LayerChart:
    """The running total with the paper's curve and, for a wave under way, our projection."""
    rows = wave.paper.table()[["date", "total", "curve_total"]]
    top = 1.1 * max(wave.toll.hi, rows["total"].max())
    title = f"{wave.known.noun.capitalize()} since the wave began"
    y = alt.Y("curve_total:Q", title=title).scale(domain=[0, top], nice=False)
    base = alt.Chart(_thinned(rows)).encode(x=theme.dates())
    layers = [
        base.mark_line(**theme.PRINTED, clip=True).encode(y),
        base.mark_line(**theme.OBSERVED).encode(y="total:Q"),
    ]
    key = {"Reported": theme.OBSERVED, PAPER: theme.PRINTED}
    if wave.projected:
        ahead = alt.Chart(_thinned(wave.projection())).encode(x=theme.dates())
        tooltip = [_DAY, *theme.tips(value="Forecast", lo="From", hi="To")]
        layers += [
            ahead.mark_area(**theme.PROJECTED_BAND).encode(y="lo:Q", y2="hi:Q", tooltip=tooltip),
            ahead.mark_line(**theme.PROJECTED).encode(y="value:Q"),
        ]
        key["Our forecast, with 95% band"] = theme.PROJECTED
    return _stack([*layers, theme.key(key)])


def together(known: Known, fits: list[CurveFit]) -> alt.LayerChart:
    """The counts, under each wave's curve and their sum."""
    parts, sums = [], []
    for run, fit in enumerate(fits):
        days = _grid(fit.data.start[0], fit.data.stop[-1] - 1, 500 // len(fits))
        dates = known.date(0) + pd.to_timedelta(days, "D")
        sums.append(pd.DataFrame({"date": dates, "rate": fit.expected(days, days + 1)}))
        for number, rate in enumerate(fit.each(days, days + 1)):
            part = pd.DataFrame({"date": dates, "rate": rate, "wave": f"{run}.{number}"})
            parts.append(part[rate >= 0.003 * rate.max()])
    each = {"color": theme.GREEN, "strokeWidth": 1.4, "strokeDash": [4, 2]}
    lines = [
        alt.Chart(rows.round({"rate": 3})).mark_line(**style).encode(theme.dates(), y="rate:Q")
        for rows, style in ((pd.concat(sums), theme.FITTED), (pd.concat(parts), each))
    ]
    key = {"Reported": theme.RAW, "Each wave": each, "Their sum, with background": theme.FITTED}
    bars = _bars(known, [fit.data for fit in fits])
    return _stack([bars, lines[0], lines[1].encode(detail="wave:N"), theme.key(key)])


def five_curves(wave: Outlook) -> alt.LayerChart:
    """The counts under all five curves, which run on to ``until``."""
    known, data = wave.known, next(iter(wave.curves.values())).data
    days = _grid(data.start[0], known.position(wave.until), 120)
    dates = known.date(0) + pd.to_timedelta(days, "D")
    rows = pd.concat(
        pd.DataFrame({"date": dates, "rate": fit.expected(days, days + 1), "curve": name})
        for name, fit in wave.curves.items()
    )
    tallest = np.max(data.count / (data.stop - data.start))
    top = 1.05 * np.clip(rows["rate"].max(), tallest, 4 * tallest)
    y = alt.Y("rate:Q").scale(domain=[0, top], nice=False)
    lines = alt.Chart(rows).mark_line(clip=True, strokeWidth=1.8)
    coloured = theme.by("curve", list(wave.curves))
    return _stack([_bars(known, [data]), lines.encode(theme.dates(), y, **coloured)])


def moving_estimate(views: list[Outlook], outcome: float | None = None) -> alt.LayerChart:
    """The toll as it was forecast on each day, by us and by the paper's curve."""
    rows = pd.DataFrame(
        {"date": view.last, "paper": view.paper.toll.value, **vars(view.toll)} for view in views
    )
    ends = [rows["lo"].min(), rows["hi"].max(), outcome or rows["hi"].max()]
    scale = alt.Scale(type="log", domain=[min(ends) / 1.2, max(ends) * 1.2], nice=False)
    y = alt.Y("lo:Q", title=f"Forecast {views[0].known.noun} (log scale)", scale=scale)
    base = alt.Chart(rows).encode(x=theme.dates().title("Last day of data"))
    tooltip = [_DAY, *theme.tips(value="Forecast", lo="From", hi="To", paper=PAPER)]
    layers = [
        base.mark_area(**theme.PROJECTED_BAND).encode(y.axis(tickCount=4), y2="hi:Q"),
        base.mark_line(**theme.PRINTED, clip=True).encode(y="paper:Q"),
        base.mark_line(**theme.PROJECTED).encode(y="value:Q"),
        base.mark_circle(color=theme.ORANGE, size=40, opacity=1).encode(
            y="value:Q", tooltip=tooltip
        ),
    ]
    key = {"Our forecast, with 95% band": theme.PROJECTED, PAPER: theme.PRINTED}
    if outcome is not None:
        layers.append(base.mark_line(**theme.OBSERVED).encode(y=alt.datum(outcome)))
        key["Outcome"] = theme.OBSERVED
    return _stack([*layers, theme.key(key)])


def _bars(known: Known, data: list[Periods]) -> alt.Chart:
    start, stop, count = (np.concatenate(part) for part in zip(*map(astuple, data), strict=True))
    first, after = (known.date(0) + pd.to_timedelta(days, "D") for days in (start, stop))
    rows = pd.DataFrame({"date": first, "to": after, "rate": count / (stop - start)})
    title = f"{known.noun.capitalize()} a day"
    chart: alt.Chart = (
        alt.Chart(rows)
        .mark_rect(color=theme.GREY, opacity=0.45)
        .encode(
            x=theme.dates(),
            x2="to:T",
            y=alt.Y("rate:Q", title=title),
            y2=alt.datum(0),
            tooltip=[_DAY, *theme.tips(rate=title)],
        )
    )
    return chart


def _grid(first: float, last: float, most: int) -> np.ndarray:
    return np.unique(np.linspace(first, last, most).round())


def _thinned(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.iloc[_grid(0, len(rows) - 1, 400).astype(int)]
