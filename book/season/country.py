# ---
# jupyter:
#   epibook:
#     sources:
#     - erviss_rates
#     - erviss_sari
#     - erviss_positivity
#     - flusight_admissions
#     - who_covid
#     title: This season
#   jupytext:
#     formats: ipynb,py:percent
#     notebook_metadata_filter: epibook,-jupytext.text_representation
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% tags=["parameters"]
country = "IRL"
as_of = ""  # Use data dated before this day. Empty: all of them.
series = (
    ""  # The kind to lead with, such as sari_rate. Empty: the first that there is.
)
inputs = []  # Your own files, of counts or of rates.
reading = {}  # How to read them.

# %% [markdown]
# # This season in {glue:text}`country`
#
# *{glue:text}`scope`*

# %%
from epibook.surveillance import indicators

season = indicators.load(country, as_of, inputs, reading, series)
lead = season.lead

# %% tags=["hide-input"]
import altair as alt
import pandas as pd

from epibook.figures import export, glue, notice, record, show, table, text, theme
from epibook.surveillance import backtests, season_plots, season_words

notice(*dict.fromkeys((*season.notes, *lead.series.notes)))
record(**season.summary())
glue(
    country=season.name + " (simulated data)" * lead.counts.simulated,
    scope=text.scope(
        "Your series" if season.own else "Respiratory illness", season.last_day
    ),
    finding=season_words.headline(lead),
    detail=f"{season_words.amount(lead)} {season_words.ages(lead)}",
    ahead=season_words.ahead(lead),
    others=season_words.others(season),
    thresholds=season_words.thresholds(lead),
    sources="; ".join(
        dict.fromkeys(each.counts.source for each in season.indicators)
    ),
)

# %% [markdown]
# **{glue:text}`finding`** {glue:text}`detail` {glue:text}`ahead` {glue:text}`others`
#
# ## The indicators

# %% tags=["hide-input"]
rows = pd.DataFrame(each.row() for each in season.indicators)
names = [
    "Indicator",
    "Week to",
    "Value",
    "Week before",
    "Year before",
    "Trend",
    "Level",
]
labels = (rows["indicator"] + ", " + rows["unit"]).str.rstrip(", ")
shown = rows.drop(columns="unit").assign(indicator=labels.map(season_words.opening))
shown = shown.replace({"trend": {"level": "unclear"}})
shown = shown.fillna({"trend": "–", "intensity": "–"}).set_axis(names, axis=1)
table(
    shown,
    "indicators",
    "Each indicator's last week. A series that has stopped has no trend and no level.",
    dict.fromkeys(names[2:5], season_words.number),
    download=rows,
)

# %% [markdown]
# ## Against earlier seasons
#
# The levels are those of the *Moving Epidemic Method* (Vega and others, 2013). Its epidemic threshold marks
# the top of what was seen in the weeks before earlier epidemics. Medium, high and very high are what
# 40%, 90% and 97.5% of earlier epidemics' highest weeks stay under. {glue:text}`thresholds`

# %% tags=["hide-input"]
viruses = [
    each for each in season.indicators[1:] if each.counts.series == "positivity"
]
for number, each in enumerate(x for x in season.indicators if x not in viruses):
    title = season_words.opening(each.unit or "each week")
    show(
        season_plots.season(each.series, each.thresholds, each.forecast, title),
        f"season-{number + 1}",
        f"{season_words.headline(each)} {each.why_no_thresholds if number else ''}",
    )
export(season_plots.rows(lead.series, lead.forecast), "season")

if viruses:
    rows = pd.concat(
        {each.counts.pathogen or "All": each.series.values for each in viruses},
        names=["virus"],
    )
    rows = rows.reset_index()
    rows = rows[rows["date"] > rows["date"].max() - pd.Timedelta(weeks=104)]
    show(
        alt.Chart(rows)
        .mark_line()
        .encode(
            theme.dates(),
            alt.Y("value:Q", title="Per cent of tests that are positive"),
            **theme.by("virus", list(rows["virus"].unique())),
            tooltip=["date:T", "virus:N", "value:Q"],
        ),
        "positivity",
        "Positivity by virus"
        + (
            ""
            if season.own
            else ", in patients with severe acute respiratory infection"
        )
        + ". It shows which virus is behind the illness, and jumps about when tests are few.",
    )

# %% [markdown]
# ## The next four weeks
#
# {glue:text}`standing`

# %% tags=["hide-input"]
standing = "There is no forecast, because the series has stopped, is too short, or is in doubt."
if lead.forecast:
    names = ["Week to", "Median", "95% from", "95% to"]
    table(
        lead.forecast.to_frame().set_axis(names, axis=1),
        "forecast",
        f"The forecast of {lead.name}{f', {lead.unit}' if lead.unit else ''}.",
        dict.fromkeys(names[1:], season_words.number),
        download=lead.forecast.to_frame(),
    )
    standing = "The series is too short for this forecast to have a record."
if len(lead.scored):
    export(lead.scored, "backtest")
    means = backtests.summarise(lead.scored, []).set_index("model").loc["ensemble"]
    standing = (
        f"We made the same forecast from {lead.scored['origin_date'].nunique()} weeks of the past year. "
        f"Its weighted interval score was {means['relative']:.2f} times that of expecting no change, where "
        f"under 1 is better. Its 95% intervals held {text.percent(means['covered_95'])} of the weeks."
        + (
            ""
            if lead.counts.vintages
            else " That test used the data as later revised, which flatters it."
        )
    )
glue(standing=standing)

# %% [markdown]
# ## Caveats
#
# - A level compares a place with its own past. Case definitions and denominators differ between
#   countries, so their rates cannot be compared with each other.
# - A fivefold jump in a rate's scale is noticed. A smaller change of definition or of reporting sites is not.
# - Without vintages, the last week or two may be incomplete. Consultations also dip at holidays.
# - {doc}`The forecast's method <../surveillance/beyond>` is on its own page. Sources: {glue:text}`sources`.
