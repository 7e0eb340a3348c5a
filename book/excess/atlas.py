# ---
# jupyter:
#   epibook:
#     sources:
#     - world_mortality
#     - jhu_deaths
#     - women
#     - men
#     - economist_weekly
#     - economist_monthly
#   jupytext:
#     formats: ipynb,py:percent
#     notebook_metadata_filter: epibook,-jupytext.text_representation
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # An atlas of excess deaths
#
# **From March 2020 to December 2021, the {glue:text}`count` countries and territories that we can measure had about
# {glue:text}`total` million more deaths than expected.** Those with a count of COVID-19 deaths had
# {glue:text}`ratio` times as many excess deaths as confirmed ones. The excess is clearly above zero in
# {glue:text}`above` places, and clearly below it in {glue:text}`below`.
#
# This is not the world's excess. These places hold {glue:text}`share` of its people: China, India and most of
# Africa are not in the World Mortality Dataset {cite:p}`karlinsky2021`.

# %%
from epibook.excess import atlas as excess_atlas

events, refused = excess_atlas.events("2020-03", "2021-12")
atlas = excess_atlas.table(events)

# %% [markdown]
# ## The map
#
# Each baseline is {doc}`the damped trend <beyond>` of 2015 to 2019. The map shows the *P-score*, which is
# the excess as a percentage of expected deaths. It compares young and old countries more fairly than
# deaths per head do, since an old country expects more deaths to begin with.

# %% tags=["hide-input"]
import altair as alt
import pandas as pd

from epibook.data import ages
from epibook.excess import plots
from epibook.figures import glue, show, table, text, theme
from epibook.series import places

partial = atlas["days_missing"] > 0
names = atlas["country"] + partial.map({True: " *", False: ""})


def with_bounds(name):
    columns = atlas[[name, f"{name}_lo", f"{name}_hi"]].dropna()
    return columns.map(text.number).apply(
        lambda row: "{} ({} to {})".format(*row), axis=1
    )


shades = pd.DataFrame(
    {
        "value": atlas["p_score"],
        "Country": names,
        "Per cent": with_bounds("p_score"),
        "Deaths": with_bounds("excess"),
    }
)
top = atlas.nlargest(3, "p_score")
show(
    plots.world_map(
        shades, "Excess, in per cent of expected deaths", [0, 10, 20, 30, 40]
    ),
    "excess-map",
    "Deaths rose most in "
    + text.listing(
        f"{row.country} ({row.p_score:.0f}%)" for row in top.itertuples()
    )
    + ". Dots are small places, and grey is no data. Crimea, which Ukraine's figures omit, is grey "
    "too. Outlines: Natural Earth.",
)

# %% [markdown]
# ## Beside two other estimates
#
# Karlinsky and Kobak carry a straight line forward from 2015 to 2019; we run their method on our data.
# The Economist published its own expected deaths, which we add up over the same days as ours.

# %% tags=["hide-input"]
OTHERS = {"karlinsky_kobak": "Karlinsky and Kobak", "economist": "The Economist"}
shared = atlas.dropna(subset=list(OTHERS))
table(
    pd.DataFrame(
        {
            "Estimate": label,
            "Excess deaths": shared[name].sum(),
            "Median gap from ours": (
                (shared[name] - shared["excess"]).abs() / shared["expected"]
            ).median(),
            "Within our interval": shared[name]
            .between(shared["excess_lo"], shared["excess_hi"])
            .sum(),
        }
        if name in OTHERS
        else {"Estimate": label, "Excess deaths": shared[name].sum()}
        for name, label in {"excess": "Ours", **OTHERS}.items()
    ),
    "excess-totals",
    f"The {len(shared)} places that have all three estimates. The gap is a share of expected deaths.",
    {
        "Excess deaths": -4,
        "Median gap from ours": lambda share: text.percent(share, 1),
    },
)

# %% [markdown]
# A sum of countries gets no interval here, because we have not tested how their errors move together.
# Where single countries differ, one cause stands out.

# %% tags=["hide-input"]
rows = pd.concat(
    pd.DataFrame(
        {
            "country": atlas["country"],
            "source": label,
            "growth": atlas["line_growth"],
            "gap": (atlas[name] - atlas["excess"]) / atlas["expected"],
        }
    )
    for name, label in OTHERS.items()
).dropna()
points = alt.Chart(rows).encode(
    x=alt.X("growth:Q", title="Yearly change in deaths, 2015 to 2019").axis(
        format="%"
    ),
    y=alt.Y("gap:Q", title="Their excess less ours, over expected").axis(
        format="%"
    ),
)
chart = alt.Chart().mark_rule(**theme.GUIDE).encode(
    y=alt.datum(0)
) + points.mark_point(size=28, strokeWidth=1.2).encode(
    color=alt.Color("source:N", title=None),
    shape=alt.Shape("source:N", title=None),
    tooltip=["country:N", "source:N", alt.Tooltip("gap:Q", format=".1%")],
)
show(
    chart.properties(height=260),
    "excess-gaps",
    "Where deaths had been falling, the others find more excess than we do. Where they had been "
    f"rising fast, they find less (correlation {text.number(rows['growth'].corr(rows['gap']), 2)}).",
)

# %% [markdown]
# A straight line trusts the slope of five years in full, and the damped trend only in part. In a small
# place that slope is mostly chance, so the largest gaps in per cent are in small places. In a large one, a
# small gap is still many deaths. {numref}`excess-disputes` lists both kinds.
#
# The Economist's gap from us splits into three parts: other counts of deaths, the straight line, and the
# rest of its fit. The table names the largest. The rest comes in part from January and February 2020,
# which its baseline learns from and ours does not.

# %%
disputes = excess_atlas.disagreements(atlas, share=0.05, deaths=20_000)

# %% tags=["hide-input"]
ESTIMATES = {"excess": "Ours", **OTHERS}
table(
    disputes[["country", *ESTIMATES, "line_growth", "cause"]].rename(
        columns={
            "country": "Place",
            "line_growth": "Past slope",
            "cause": "Main cause",
            **ESTIMATES,
        }
    ),
    "excess-disputes",
    "Excess deaths where another estimate is far from ours: by 5% of expected deaths, by 20,000 "
    f"deaths, or outside our interval. The slope is the main cause in "
    f"{(disputes['cause'] == excess_atlas.CAUSES['trend']).sum()} of {len(disputes)}.",
    {"Past slope": lambda share: text.percent(share, 1)},
)

# %% [markdown]
# In {glue:text}`largest`, deaths had been {glue:text}`largest_slope` a year. The gap of {glue:text}`largest_gap` is a
# judgement on whether that would have gone on, which no count of deaths can settle. The placebo tests
# favour caution on average, and not in every country.
#
# ## Every country
#
# A ratio far above 1 means that most excess deaths were never confirmed as COVID-19. It is shown only
# where the excess is clearly above zero. The download has every interval, the dates and the populations.

# %% tags=["hide-input"]
HEADINGS = {
    "country": "Place",
    "excess": "Excess deaths",
    "excess_lo": "95% from",
    "excess_hi": "95% to",
    "p_score": "Per cent",
    "per_100k": "Per 100,000",
    "ratio": "Ratio",
    "karlinsky_kobak": "K&K",
    "economist": "The Economist",
}
listed = atlas.assign(
    country=names, ratio=atlas["ratio"].where(atlas["excess_lo"] > 0)
)
table(
    listed.sort_values("p_score", ascending=False)[list(HEADINGS)].rename(
        columns=HEADINGS
    ),
    "excess-atlas",
    "Excess deaths from March 2020 to December 2021, the highest P-score first. The ratio is to "
    "confirmed COVID-19 deaths, and K&K is Karlinsky and Kobak's method. A star marks a place "
    "whose data lack part of the period.",
    {"Ratio": 1},
    sortable=True,
    download=atlas.reset_index(),
)

# %% tags=["remove-cell"]
counted = atlas.dropna(subset="confirmed")
largest = disputes.loc[
    disputes.query("cause == @excess_atlas.CAUSES['trend']")["gap"].abs().idxmax()
]
glue(
    count=str(len(atlas)),
    total=text.number(atlas["excess"].sum() / 1e6, 1),
    ratio=text.number(counted["excess"].sum() / counted["confirmed"].sum(), 1),
    above=str((atlas["excess_lo"] > 0).sum()),
    below=str((atlas["excess_hi"] < 0).sum() or "none"),
    share=text.percent(
        atlas["population"].sum() / ages.by_decade(ages.WORLD).sum()
    ),
    largest=places.find(largest.name).in_sentence,
    largest_slope=f"{'rising' if largest['line_growth'] > 0 else 'falling'} by "
    f"{text.percent(abs(largest['line_growth']), 1)}",
    largest_gap=f"{text.number(abs(largest['gap']), -3)} deaths",
    refused=text.listing(places.find(code).in_sentence for code in refused),
    brief=text.listing(
        places.find(code).in_sentence
        for code in atlas.query("reference_months < 36").index
    ),
)

# %% [markdown]
# ## Caveats
#
# - Only registered deaths count. Where many go unregistered, the excess and its rate are too low. If
#   registration improved during the period, they may be too high.
# - Other events count too, such as the war of 2020 between Armenia and Azerbaijan.
# - There are too few years before 2020 for {glue:text}`refused`. The baselines of {glue:text}`brief` rest on under three years.
# - Populations are the UN's, or The Economist's for the smallest places, Serbia and Cyprus. Ukraine's and
#   Moldova's cover more territory than their deaths do, so their rates are too low.
