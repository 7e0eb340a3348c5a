# ---
# jupyter:
#   epibook:
#     sources:
#     - world_mortality
#     - eurostat_deaths
#     - italy_regions
#   jupytext:
#     formats: ipynb,py:percent
#     notebook_metadata_filter: epibook,-jupytext.text_representation
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # A baseline with an honest interval
#
# **A straight line through five years gives either an interval that misses too often, or one too wide
# to use. A damped trend avoids both.** In {glue:text}`cases` tests on ordinary years, its 95% interval held the
# deaths {glue:text}`held` of the time. Karlinsky and Kobak's held {glue:text}`kk_held`. One on the
# paper's line held {glue:text}`paper_held`, but was {glue:text}`paper_wider` times as wide as ours.
#
# ## Test where the answer is known
#
# No one knows how many would have died in 2020 without COVID-19. But in 2019 nothing of the kind
# happened, so a baseline fitted to the years before should find no excess, and its interval should hold
# zero 19 times in 20. We try six baselines on such {term}`placebo years <placebo year>`.
#
# | Baseline | Expects | Its interval comes from |
# |---|---|---|
# | Mean of past years | Each month's usual deaths, with no trend | The scatter of the years |
# | The paper's | The same, on a {doc}`straight line <model>` | The scatter of the years about the line |
# | Karlinsky and Kobak | Almost the same line {cite:p}`karlinsky2021` | The scatter of the months, taken as independent |
# | Negative binomial | Steady growth in per cent and a smooth season, after {cite:t}`who2022` | That of the paper's line, in proportion |
# | Damped trend | The recent level, on a cautious slope | The model below |
# | Ensemble | The mean of all these but Karlinsky and Kobak's | The mean of their bounds |
#
# Each takes the reference months and nothing else, so they can be swapped. Here they are on Spain.

# %%
from epibook.data import mortality
from epibook.models import excess

deaths = mortality.load("ESP").monthly()
reference, placebo = deaths["2015":"2018"], deaths["2019":"2019"]
totals = {
    name: excess.ObservedExpected(
        placebo.sum(), fit(reference).total(placebo.index)
    )
    for name, fit in excess.BASELINES.items()
}

# %% tags=["hide-input"]
import altair as alt
import pandas as pd

from epibook.excess import plots
from epibook.figures import glue, intervals, show, table, text, theme
from epibook.models.excess import damped_trend

rows = pd.DataFrame(
    {"name": name, **vars(total.excess)} for name, total in totals.items()
)
show(
    intervals.dots(rows, "name", "Excess deaths in Spain in 2019"),
    "excess-six",
    f"In an ordinary Spanish year the baselines find from {text.number(rows['value'].min(), -3)} to "
    f"{text.number(rows['value'].max(), -3)} excess deaths. Bars are 95% intervals.",
)

# %% [markdown]
# ## The damped trend
#
# The straight line has two faults. One hard winter at either end tilts it, and the tilt is carried
# forward for ever. And five points say little of how far years stray, so an honest interval from them
# alone must be very wide.
#
# Both have one cure: {doc}`borrow from other places <../basics/bayes>`. A month of $D_t$ days at time $t$
# expects $\mu_t$ deaths. Write the logarithm of its deaths per day, so that sums are percentages, as
#
# $$
# \ln \frac{\mu_t}{D_t} = a + s_t + r \, t + w_t + u_t.
# $$ (excess-damped)
#
# | Symbol | Meaning | What is usual |
# |---|---|---|
# | $a$, $s_t$ | The country's level and its seasons | Its own data decide |
# | $r$ | The growth rate that countries share, with $t$ in years | {glue:text}`growth` a year |
# | $w_t$ | Lasting change. The level takes a random step each year, and follows a slope of its own that slowly fades, or is *damped* | Steps of {glue:text}`walk`, and slopes of {glue:text}`slope` a year |
# | $u_t$ | Passing change, such as influenza or heat. It is largest in the deadliest season | {glue:text}`passing` in a month, fading over {glue:text}`fading` months |
#
# The count $y_t$ then varies about $\mu_t$ by chance, as a Poisson count does. The last column is the
# {term}`prior`. A country's own months then show whether it is steadier or wilder than usual, and what its
# slope is.
#
# Because $u_t$ is large in winter, a hard winter hardly moves the level, and a high summer does. Because
# $w_t$ lasts, errors persist through a year and grow with each year ahead. A last step scales the fit so
# that it adds up to the reference years' deaths.
#
# We learnt the prior from years that no test below scores: Denmark's from 1994 to 2008, the first five of
# each country in Eurostat's table, and those of other countries before 2019. In the same years, the
# intervals scored best when narrowed by {glue:text}`narrowed`, so we narrow them.
#
# ## Every country's 2019
#
# We now do for every country what we did for Spain, with three of the baselines.

# %%
from epibook.excess import backtest
from epibook.models.excess.baselines import BEST, KARLINSKY_KOBAK, PAPER

cases = list(backtest.world(2019, first=2015, last=2018))
world = backtest.score(backtest.run(cases, [PAPER, KARLINSKY_KOBAK, BEST]))

# %% tags=["hide-input"]
rows = world.assign(
    **{
        side: 1 - world[bound] / world["deaths"]
        for side, bound in {
            "found": "expected",
            "top": "lo",
            "bottom": "hi",
        }.items()
    },
    rank=world.groupby("baseline")["deaths"].rank(method="first"),
    verdict=world["coverage"].map({True: "Holds zero", False: "False alarm"}),
)[["place", "baseline", "found", "top", "bottom", "rank", "verdict"]]
colour = alt.Color("verdict:N", title=None).scale(
    domain=["Holds zero", "False alarm"], range=[theme.SKY, theme.RED]
)
y = alt.Y("bottom:Q", title="False excess").scale(domain=[-0.3, 0.3], clamp=True)
x = alt.X("rank:Q", title="Countries, from the fewest deaths to the most").axis(
    labels=False, ticks=False
)
base = alt.Chart().encode(x.scale(nice=False, padding=4))
chart = (
    alt.layer(
        base.mark_rule(strokeWidth=2.5).encode(
            y.axis(format="%", values=[-0.2, 0, 0.2]), y2="top:Q", color=colour
        ),
        alt.Chart().mark_rule(**theme.GUIDE).encode(y=alt.datum(0)),
        base.mark_circle(color=theme.INK, size=9, opacity=1).encode(
            y="found:Q", tooltip=["place:N", alt.Tooltip("found:Q", format=".1%")]
        ),
        data=rows,
    )
    .properties(width=560, height=105)
    .facet(
        alt.Facet("baseline:N", title=None, sort=[PAPER, KARLINSKY_KOBAK]),
        columns=1,
        spacing=8,
    )
)
alarms = (~world["coverage"]).groupby(world["baseline"]).sum()
show(
    chart,
    "excess-world-placebo",
    f"The excess found in 2019, as a share of deaths, with 95% intervals cut off at 30%. Among "
    f"{len(cases)} countries, about {0.05 * len(cases):.0f} false alarms are due. The paper's line "
    f"gives {alarms[PAPER]}, Karlinsky and Kobak's {alarms[KARLINSKY_KOBAK]}, and the damped trend "
    f"{alarms[BEST]}.",
)

# %% [markdown]
# Four numbers sum up such a test, all in per cent. The *error* is the median gap between expected and
# actual deaths. The interval's {term}`coverage` is how often it held them, and the *margin* is its median half-width. As
# {doc}`for waves <../waves/beyond>`, the *interval score* is its width plus 40 times any miss, on average.
# Lower is better.
#
# Eurostat's weekly deaths go back to 2000, and give a second test. We predict each year to 2019 from the
# five before it.

# %% tags=["hide-input"]
scores = backtest.stored()
COLUMNS = {
    "error": "Error",
    "coverage": "Coverage",
    "half_width": "Margin",
    "score": "Interval score",
}
FORMATS = dict.fromkeys(COLUMNS.values(), 1) | {"Error": 2}


def scoreboard(test, name, caption):
    rows = scores.loc[test]
    ranks = rows.rank().astype(int).loc[BEST]
    ranks = ranks.map(
        lambda n: {1: "first", 2: "second", 3: "third"}.get(n, f"{n}th")
    )
    shown = (100 * rows[list(COLUMNS)]).rename(columns=COLUMNS)
    shown["Clearly worse than the damped trend in"] = [
        ""
        if baseline == BEST
        else " and ".join(k for k in ("error", "score") if row[f"{k}_gap_lo"] > 0)
        or "neither"
        for baseline, row in rows.iterrows()
    ]
    table(
        shown.rename_axis("Baseline").reset_index(),
        name,
        f"{caption}: {rows['cases'].max()} cases, in per cent. The damped trend ranks "
        f"{ranks['error']} of {len(rows)} on error, and {ranks['score']} on the score.",
        FORMATS,
        right=True,
    )


scoreboard(
    backtest.WORLD, "excess-scores-world", "The world's 2019, from four years"
)
scoreboard(
    backtest.EUROPE, "excess-scores-europe", "Europe's years, each from five"
)

# %% [markdown]
# **Some of these differences are within noise.** The last column names only those that survive when we
# redraw the countries and the years at random, 95 times in 100. A hard winter strikes all Europe at once,
# so its cases hold less evidence than their number suggests. The largest gain over the paper's line is in
# the interval.
#
# We give Karlinsky and Kobak's method months. They use weeks where a country has them, which takes still
# more of the errors as independent. The paper's method II fails the test outright: in the median country
# it finds an excess of {glue:text}`positive` in 2019.
#
# ## Fewer years, and further ahead
#
# A registry may be young, and an event may last for years. Beside the damped trend's four numbers, we show
# the paper's error and score, and how often Karlinsky and Kobak's (K&K) interval held.


# %% tags=["hide-input"]
def ours_and_theirs(tests):
    rows = pd.DataFrame(index=pd.Index(tests.values(), name="Test"))
    ours = scores.xs(BEST, level="baseline").loc[list(tests)]
    rows["Cases"] = ours["cases"].to_numpy()
    rows[list(COLUMNS.values())] = 100 * ours[list(COLUMNS)].to_numpy()
    for name, label, column in (
        (PAPER, "Paper's error", "error"),
        (PAPER, "Paper's score", "score"),
        (KARLINSKY_KOBAK, "K&K coverage", "coverage"),
    ):
        theirs = scores.xs(name, level="baseline")[column]
        rows[label] = 100 * theirs.reindex(list(tests)).to_numpy()
    return rows.reset_index()


WIDE = FORMATS | {"Paper's error": 2, "Paper's score": 1, "K&K coverage": 1}
further = ours_and_theirs(
    {
        "World, 2019 from two years": "World, from two years",
        "Europe, from four years": "Europe, from four years",
        "Europe, two years ahead": "Europe, two years ahead",
        "Europe, five years ahead": "Europe, five years ahead",
    }
)
table(
    further,
    "excess-scores-further",
    f"The damped trend's interval held from {further['Coverage'].min():.0f} to "
    f"{further['Coverage'].max():.0f}% of these harder cases. Its margin grows with the years ahead. "
    "The others need three years.",
    WIDE,
)

# %% [markdown]
# ## A baseline for today
#
# Which years should predict 2024? The last five hold a pandemic. Those before it are five years stale.
# The country page leaves out March 2020 to December 2022, and takes the five usable years that remain.

# %% tags=["hide-input"]
today = ours_and_theirs(
    {
        "2024 from 2019 to 2023": "2019 to 2023",
        "2024 from 2015 to 2019": "2015 to 2019",
        backtest.TODAY: "2016 to 2019, and 2023",
    }
).rename(columns={"Test": "Reference"})
table(
    today,
    "excess-scores-today",
    f"Predicting 2024, in per cent. Skipping the pandemic brings the damped trend's error from "
    f"{today['Error'].iloc[0]:.1f}% to {today['Error'].iloc[-1]:.1f}%.",
    WIDE,
)

# %% [markdown]
# This is no pure placebo. COVID-19 still killed in 2023, and in the median country our baseline for 2024
# was {glue:text}`today_bias`. It answers "are deaths unusual for these days?", and not "are they
# back where they would have been?". For that, keep to the years before 2020.
#
# ## Days and weeks
#
# A heat wave or a hurricane does not keep to months. We spread the baseline over the days along a smooth
# curve, and widen its interval by how far the reference years' weeks strayed from their months.

# %% tags=["hide-input"]
short = backtest.stored_short()
rows = (100 * short.drop(columns="cases")).rename(columns=COLUMNS)
rows.insert(0, "Cases", short["cases"])
table(
    rows.rename_axis("Period").reset_index(),
    "excess-scores-short",
    f"Parts of 2019 in the world's countries, in per cent. The interval held from "
    f"{rows['Coverage'].min():.0f} to {rows['Coverage'].max():.0f}% of them.",
    FORMATS,
)

# %% [markdown]
# Now two real events. Each baseline sees only the months before it.

# %%
import epibook as eb
from epibook.excess.event import regional_excess

portugal = eb.load("Portugal", "all_cause_deaths", source="eurostat")
heat = eb.excess.estimate(portugal, "2003-07-28", "2003-08-17", country="")
puerto_rico = eb.load("Puerto Rico", "all_cause_deaths", source="maria")
maria = eb.excess.estimate(puerto_rico, "2017-09-20", "2017-12-31", country="")
for event, name, what, since in (
    (heat, "excess-heat", "Portugal's heat wave", "2003-03-03"),
    (maria, "excess-hurricane", "Hurricane Maria in Puerto Rico", "2017-05-03"),
):
    found = event.total.excess
    show(
        plots.against_trend(event, event.table("W", since=since)).properties(
            height=170
        ),
        name,
        f"{what}, by week. From {plots.period(event.days)} there were about "
        f"{text.rounded(found)} excess deaths (95% interval {text.bounds(found)}).",
    )

# %% [markdown]
# ## Regions that add up
#
# Baselines fitted to each region do not quite sum to the one fitted to the country. The country's is the
# surer, so we scale the regions' by one factor until they do. Here is Italy's first wave, without
# Trentino-Alto Adige, which the file lacks.

# %%
italy, parts = mortality.italy_by_region()
spring = eb.excess.estimate(italy, "2020-03", "2020-05", country="")
regions = regional_excess(spring, parts)

# %% tags=["hide-input"]
rows = regions[["excess", "excess_lo", "excess_hi"]].div(
    regions["expected"], axis=0
)
rows = rows.set_axis(["value", "lo", "hi"], axis=1).reset_index(names="region")
show(
    intervals.dots(
        rows.sort_values("value", ascending=False),
        "region",
        "Excess, as a share of expected deaths",
        shares=True,
    ),
    "excess-regions",
    f"From March to May 2020 the regions' excess deaths sum to {text.number(regions['excess'].sum())}, "
    f"and the whole has {text.number(spring.total.excess.value)}. {regions['excess'].idxmax()} had "
    f"{text.percent(regions['excess'].max() / regions['excess'].sum())} of them. In "
    f"{(regions['excess_lo'] <= 0).sum()} of {len(regions)} regions the 95% interval holds zero.",
)

# %% tags=["remove-cell"]
both = scores.loc[[backtest.WORLD, backtest.EUROPE]]
count = both["cases"].groupby("baseline").sum()
pooled = (
    both[["coverage", "half_width"]]
    .mul(both["cases"], axis=0)
    .groupby("baseline")
    .sum()
).div(count, axis=0)
prior, bias = damped_trend.DEFAULT_PRIOR, scores.loc[(backtest.TODAY, BEST), "bias"]
glue(
    cases=text.number(count[BEST]),
    held=text.percent(pooled["coverage"][BEST]),
    kk_held=text.percent(pooled["coverage"][KARLINSKY_KOBAK]),
    paper_held=text.percent(pooled["coverage"][PAPER]),
    paper_wider=text.number(
        pooled["half_width"][PAPER] / pooled["half_width"][BEST], 1
    ),
    growth=text.percent(prior.growth, 1),
    walk=text.percent(prior.walk, 1),
    slope=text.percent(prior.slope, 1),
    passing=text.percent(prior.transient),
    fading=text.number(prior.transient_months, 1),
    narrowed=text.percent(1 - prior.width),
    positive=text.percent(backtest.positive_only(cases).median(), 1),
    today_bias=f"{text.percent(abs(bias), 1)} too {'high' if bias > 0 else 'low'}",
)

# %% [markdown]
# ## What these tests do not show
#
# - **They are not blind.** No number in the model is fitted to a scored year, but we saw the scores while
#   we chose its form. We narrowed the interval after finding it a little wide in Europe. We left it
#   unnarrowed for a reference that skips a year, after finding it too narrow for 2024.
# - The prior comes partly from years later than Europe's early cases. A country's own later deaths never
#   enter its fit.
# - Ordinary years have heat waves and hard winters too, so some "false" alarms are true.
# - Its interval is narrower on average, not everywhere. Where five years lie close to a line, as
#   Ukraine's do, the line's can be the narrower.
# - The damped trend pulls every slope toward the usual one. Where deaths really fall or rise fast year
#   after year, it lags. {doc}`The atlas <atlas>` shows where that matters.
#
# The tables of scores are stored, since they take over a minute. `scripts/regenerate.py excess` makes them again.
#
# ## Key points
#
# - Choose a baseline by how it does in years when nothing happened.
# - Five years say little of a slope, or of how far years stray. Other countries can supply both.
# - Taking months as independent makes an interval too narrow.
# - Keep a pandemic out of the reference years.
