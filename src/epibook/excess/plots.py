"""The charts of excess deaths that several pages share."""

import altair as alt
import pandas as pd

from epibook.data import maps
from epibook.excess.event import ExcessDeaths
from epibook.excess.paper import Study
from epibook.figures import text, theme

MONTH = alt.Tooltip("date:T", title="Month", format="%B %Y")

_MONTH = pd.Timedelta(days=31)
_SHADES = ("#c6dbef", "#fff3c4", "#fec44f", "#ec7014", "#b23a04", "#752804")
"""Blue under zero, then ever darker, so that the order survives in greyscale."""


def per_day(monthly: pd.DataFrame) -> pd.DataFrame:
    """A table with a ``month`` column as rates per day, each dated at the middle of its month."""
    months = pd.PeriodIndex(monthly["month"])
    rates = monthly.drop(columns="month").div(months.days_in_month.to_numpy(), axis=0)
    return rates.assign(date=months.to_timestamp() + pd.Timedelta(days=14))


def deaths_against_baseline(study: Study, confirmed: pd.Series | None = None) -> alt.LayerChart:
    """Deaths per day since the first reference year, on the baseline and its band."""
    monthly = study.table(min(study.baseline.years[0], study.deaths.index[0].year))
    monthly["confirmed"] = float("nan") if confirmed is None else monthly["month"].map(confirmed)
    rows = per_day(monthly)
    rows["with_confirmed"] = rows["expected"] + rows["confirmed"]
    layers, key = _layers(rows.assign(run=0), [study.deaths.index[0].start_time], MONTH)
    if confirmed is not None:
        key["Baseline plus COVID-19 deaths"] = style = {**theme.SECOND, "strokeDash": [4, 2]}
        line = alt.Chart(rows).mark_line(**style).encode(theme.dates(), y="with_confirmed:Q")
        layers.insert(-2, line)
    return alt.LayerChart(layer=[*layers, theme.key(key)])


def _layers(
    rates: pd.DataFrame, edges: list[pd.Timestamp], when: alt.Tooltip
) -> tuple[list[alt.Chart], dict[str, theme.Style]]:
    """The band, uprights at ``edges``, the baseline and the deaths, and their legend."""
    base = alt.Chart(rates).encode(x=theme.dates())
    level = alt.Y("expected_lo:Q", title="Deaths a day", scale=alt.Scale(zero=False))
    tooltip = [when, *theme.tips(deaths="Deaths a day", expected="Expected")]
    guides = alt.Chart(pd.DataFrame({"date": edges})).mark_rule(**theme.GUIDE)
    layers = [
        base.mark_area(**theme.FITTED_BAND).encode(y=level, y2="expected_hi:Q"),
        *([guides.encode(x=theme.dates())] if edges else []),
        base.mark_line(**theme.FITTED).encode(y="expected:Q"),
        base.mark_line(**theme.OBSERVED).encode(y="deaths:Q", detail="run:N"),
        base.mark_circle(color=theme.INK, size=14, opacity=1).encode(y="deaths:Q", tooltip=tooltip),
    ]
    return layers, {"All deaths": theme.OBSERVED, "Baseline, with 95% band": theme.FITTED}


def period(days: pd.DatetimeIndex, *, short: bool = False) -> str:
    """March to May 2020 if the days are whole months, or 4 August to 17 August 2003."""
    first, last = days[0], days[-1]
    if first.is_month_start and last.is_month_end:
        return text.months(pd.period_range(first, last, freq="M"), short=short)
    start, end = text.day(first, short=short), text.day(last, short=short)
    if first == last:
        return start
    return f"{start.removesuffix(f' {last.year}')} to {end}"


def printed_periods(table: pd.DataFrame) -> list[str]:
    """The periods of the paper's Table 1, whose rows run from their index to ``end``."""
    spans = (pd.period_range(first, last, freq="M") for first, last in table["end"].items())
    return [text.months(span, short=True) for span in spans]


def stretches(months: pd.PeriodIndex) -> str:
    """Months that need not be in a row: "2016 to 2019 and 2023"."""
    runs = months.groupby(months.asi8 - range(len(months))).values()
    return text.listing(
        " to ".join(map(str, dict.fromkeys([run[0].year, run[-1].year])))
        if (run[0].month, run[-1].month) == (1, 12)
        else text.months(run)
        for run in runs
    )


def with_run_up(event: ExcessDeaths, step: str) -> pd.DataFrame:
    """`ExcessDeaths.table` from before the period: the reference years, 8 weeks or 14 days."""
    since = event.days[0] - pd.Timedelta(days={"D": 14, "W": 56, "M": 0}[step])
    first = min(event.reference.index[0].start_time, since)
    return event.table(step, since=first if step == "M" else since)


def against_trend(
    event: ExcessDeaths, rows: pd.DataFrame, paper: Study | None = None
) -> alt.LayerChart:
    """Rows of `ExcessDeaths.table` as deaths a day, on the damped trend and its band.

    Incomplete last periods are crosses. A line breaks where the data do.
    """
    rates = rows[["deaths", "expected", "expected_lo", "expected_hi"]].div(rows["days"], axis=0)
    rates["date"] = rows["start"] + (rows["end"] - rows["start"]) // 2
    rates["run"] = ((rows["start"] - rows["end"].shift()).dt.days > 1).cumsum()
    edges = [event.days[0], event.days[-1]] if rows["start"].iloc[0] < event.days[0] else []
    layers, key = _layers(rates, edges, alt.Tooltip("date:T", title="Around", format="%-d %B %Y"))
    if paper is not None:
        expected = paper.baseline.expected(paper.deaths.index).rename_axis("month").reset_index()
        line = alt.Chart(per_day(expected)).mark_line(**theme.PRINTED)
        layers.insert(-2, line.encode(theme.dates(), y="expected:Q"))
        key["The paper's baseline"] = theme.PRINTED
    if len(late := event.incomplete) and late["start"].iloc[0] <= event.settings.last + _MONTH:
        length = late["end"] - late["start"]
        marks = pd.DataFrame(
            {"date": late["start"] + length // 2, "deaths": late["value"] / (length.dt.days + 1)}
        )
        crosses = alt.Chart(marks).encode(theme.dates(), y="deaths:Q")
        layers += [
            crosses.mark_point(shape="cross", angle=45, color=theme.RED, filled=True, size=70),
            crosses.properties(data=marks.head(1)).mark_text(
                text="Incomplete", align="right", dx=-9, color=theme.RED
            ),
        ]
    return alt.LayerChart(layer=[*layers, theme.key(key)])


def world_map(values: pd.DataFrame, title: str, cuts: list[float]) -> alt.LayerChart:
    """Countries shaded by ``value``, with a dot for each small one. Grey is no data.

    ``values`` is indexed by country code. Its other columns are the tooltip.
    """
    topology, points = maps.world()
    cells = values.astype(object).where(values.notna(), None).to_dict("index")
    for shape in topology["objects"]["countries"]["geometries"]:
        shape["properties"] = cells.get(shape["id"], {})
    shapes = alt.InlineData(
        topology, format=alt.TopoDataFormat(type="topojson", feature="countries")
    )
    dots = pd.DataFrame.from_dict(points, "index", columns=["lon", "lat"]).join(values, how="inner")
    colour = alt.Color(
        "value:Q",
        scale=alt.Scale(type="threshold", domain=cuts, range=list(_SHADES[: len(cuts) + 1])),
        legend=alt.Legend(
            title=title, orient="bottom", direction="horizontal", gradientLength=260, titleLimit=300
        ),
    )
    tooltip = [f"{column}:N" for column in values.columns.drop("value")]
    base = alt.Chart(shapes)
    layers = [
        base.mark_geoshape(fill=theme.GREY, fillOpacity=0.25),
        base.transform_filter("isValid(datum.properties.value)")
        .transform_calculate(**{column: f"datum.properties[{column!r}]" for column in values})
        .mark_geoshape(stroke=theme.GREY, strokeWidth=0.4)
        .encode(color=colour, tooltip=tooltip),
        alt.Chart(dots.dropna(subset="value"))
        .mark_circle(size=34, opacity=1, stroke=theme.INK, strokeWidth=0.5)
        .encode(longitude="lon:Q", latitude="lat:Q", color=colour, tooltip=tooltip),
    ]
    chart = alt.LayerChart(layer=layers)
    sized: alt.LayerChart = chart.project("equalEarth").properties(width=720, height=325)
    return sized
