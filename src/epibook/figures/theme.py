"""One look for every chart. A role keeps its colour and its dashes in every chapter.

The colours are Okabe and Ito's, which colour-blind readers can tell apart; the dashes do the same
in greyscale.
"""

from collections.abc import Mapping
from typing import Any

import altair as alt
import pandas as pd

Style = Mapping[str, Any]

INK = "#30363d"
"""Dark mode swaps this exact colour for a light one, wherever a chart uses it."""
GREY, BLUE, ORANGE, RED, GREEN, PINK, SKY = (
    "#9199a1", "#0072b2", "#e69f00", "#d55e00", "#009e73", "#cc79a7", "#56b4e9",
)  # fmt: skip

OBSERVED: Style = {"color": INK, "strokeWidth": 1.4}
RAW: Style = {"color": GREY, "strokeWidth": 1}
"""Noisy counts behind a curve."""
SECOND: Style = {"color": RED, "strokeWidth": 1.4}
"""A second observed series, such as confirmed deaths beside all deaths."""
FITTED: Style = {"color": BLUE, "strokeWidth": 2.4}
PROJECTED: Style = {"color": ORANGE, "strokeWidth": 2.4, "strokeDash": [7, 3]}
PRINTED: Style = {"color": PINK, "strokeWidth": 2.4, "strokeDash": [2, 3]}
"""What the paper prints."""
GUIDE: Style = {"color": GREY, "strokeWidth": 1, "strokeDash": [4, 3]}
FITTED_BAND: Style = {"color": BLUE, "opacity": 0.16}
PROJECTED_BAND: Style = {"color": ORANGE, "opacity": 0.2}

_COLOURS = (BLUE, RED, GREEN, PINK, ORANGE, SKY)
_DASHES = ([1, 0], [7, 3], [2, 2], [9, 3, 2, 3], [4, 4], [12, 2])
_TEXT = {"labelFontSize": 12, "titleFontSize": 12, "labelColor": INK, "titleColor": INK}

CONFIG = {
    "font": "Liberation Sans, Arial, Helvetica, sans-serif",
    "background": "transparent",
    "aria": False,
    "view": {"continuousWidth": 580, "continuousHeight": 240, "stroke": None},
    "axis": {
        **_TEXT,
        "titleFontWeight": "normal",
        "domainColor": GREY,
        "tickColor": GREY,
        "gridColor": GREY,
        "gridOpacity": 0.2,
        "labelLimit": 260,
        "labelSeparation": 6,
    },
    "axisX": {"grid": False},
    "axisY": {"domain": False, "ticks": False, "labelPadding": 6},
    "legend": {**_TEXT, "orient": "top", "titleFontWeight": "normal", "labelLimit": 320},
    "header": {**_TEXT, "labelFontWeight": "bold", "labelPadding": 3},
    "title": {"color": INK, "fontSize": 12},
    "text": {"color": INK, "fontSize": 11},
    "range": {"category": list(_COLOURS)},
}


def key(styles: Mapping[str, Style]) -> alt.Chart:
    """A legend to add as a layer, from each label to the style that its marks have."""
    labels, looks = list(styles), list(styles.values())

    def scale(name: str, default: object) -> alt.Scale:
        return alt.Scale(domain=labels, range=[look.get(name, default) for look in looks])

    legend = alt.Legend(title=None, symbolType="stroke", symbolSize=500, symbolStrokeWidth=2.5)
    chart: alt.Chart = (
        alt.Chart(pd.DataFrame({"key": labels}))
        .mark_line(size=0)
        .encode(
            color=alt.Color("key:N", scale=scale("color", INK), legend=legend),
            strokeDash=alt.StrokeDash("key:N", scale=scale("strokeDash", [1, 0]), legend=legend),
        )
    )
    return chart


def by(field: str, order: list[str], title: str | None = None) -> dict[str, Any]:
    """Encodings that tell up to six lines apart by both colour and dashes."""
    legend = alt.Legend(title=title, symbolType="stroke", symbolSize=500, titleOrient="left")
    colours = alt.Scale(domain=order, range=list(_COLOURS[: len(order)]))
    dashes = alt.Scale(domain=order, range=list(_DASHES[: len(order)]))
    return {
        "color": alt.Color(f"{field}:N", scale=colours, legend=legend),
        "strokeDash": alt.StrokeDash(f"{field}:N", scale=dashes, legend=legend),
    }


def dates(field: str = "date", ticks: int | None = None) -> alt.X:
    """A date axis whose labels give the year at the first tick and at each New Year."""
    month = "timeFormat(datum.value, date(datum.value) == 1 ? '%b' : '%-d %b')"
    new_year = "(month(datum.value) == 0 && date(datum.value) <= 7)"
    label = f"[{month}, datum.index == 0 || {new_year} ? year(datum.value) : '']"
    count = ticks or alt.ExprRef("max(2, width / 75)")
    axis = alt.Axis(labelExpr=label, tickCount=count, labelFlush=False)
    return alt.X(f"{field}:T", title=None, axis=axis)


def tips(**fields: str) -> list[alt.Tooltip]:
    """Tooltips for numbers, from each field to its label."""
    return [alt.Tooltip(f"{name}:Q", title=title, format=",.4~r") for name, title in fields.items()]


def observed(frame: pd.DataFrame, title: str) -> alt.Chart:
    """The columns date and value, as a line."""
    line = alt.Chart(frame[["date", "value"]]).mark_line(**OBSERVED)
    chart: alt.Chart = line.encode(dates(), alt.Y("value:Q", title=title))
    return chart


def styled(chart: alt.TopLevelMixin) -> alt.TopLevelMixin:
    """A chart with the book's look, on white, to show or to save outside the book."""
    config: dict[str, Any] = CONFIG | {"background": "white"}
    configured: alt.TopLevelMixin = chart.configure(**config)
    return configured


def stack(charts: Mapping[str, alt.TopLevelMixin]) -> alt.TopLevelMixin:
    """Styled charts one under another, each with its name as its title."""
    plain: list[Any] = [chart.copy(deep=False) for chart in charts.values()]
    for title, chart in zip(charts, plain, strict=True):
        chart.config, chart.title = alt.Undefined, title
    own_legends = dict.fromkeys(("color", "strokeDash"), "independent")
    return styled(alt.vconcat(*plain).resolve_scale(**own_legends))  # type: ignore[arg-type]
