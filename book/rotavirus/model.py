# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#     notebook_metadata_filter: epibook,-jupytext.text_representation
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Rotavirus, infection by infection
#
# Rotavirus gives small children severe diarrhoea, and most catch it more than once. Each infection
# makes the next less likely and usually milder. A vaccine given in the first months of life protects
# one year's babies at a time, so how soon would a country see the benefit, and how large would it be?
#
# {cite:t}`solovyov2013` asked that for Ukraine, with {doc}`a model of boxes and rates <../basics/compartments>`.
#
# :::{admonition} What you will learn
# :class: objectives
# - Add ages, seasons and repeat infections to a compartmental model.
# - Find the state that it repeats each year, and start a programme from there.
# - Turn a vaccine's coverage and efficacy into infections prevented.
# - See what a model with no transmission can show, and what it cannot.
# :::
#
# :::{admonition} These equations are reconstructed
# :class: important
# The paper's equations are lost from the text that we have. What follows is our reading of its prose
# and its tables. {doc}`The replication <replication>` sets it beside four other readings.
# :::
#
# ## What the model assumes
#
# 1. The risk of infection depends on **age and season only**. It does not fall when fewer children
#    are infectious, so there is no herd protection.
# 2. After each infection, some children become **immune**, and the rest stay susceptible to the next.
# 3. The vaccine protects a child **fully or not at all**, from birth. The protection slowly fades, or *wanes*.
# 4. Births are constant, and no child dies.
#
# ## The compartments
#
# $S_k$ holds the children susceptible to a $k$-th infection, and $I_k$ those who have it. $R$ holds the
# immune, and $V_1$ and $V_2$ those protected by one dose and by two.

# %% tags=["hide-input"]
import altair as alt
import pandas as pd

from epibook.figures import glue, show, table, text, theme
from epibook.figures.sliders import Slider
from epibook.rotavirus import plots

show(
    plots.flow_diagram(),
    "rotavirus-flows",
    "A child climbs a ladder of infections, and may step off into immunity after each. These 11 "
    "compartments repeat at each of 6 ages, which makes 66.",
)

# %% [markdown]
# Each arrow in {numref}`rotavirus-flows` takes people from one box and gives them to another. Write
# $X'$ for a box's rate of change, and leave the age out of the symbols:
#
# $$
# \begin{aligned}
# S_1' &= b \, (1 - v_1 - v_2) - \lambda S_1 \\
# S_k' &= \alpha_{k-1} \gamma I_{k-1} - \lambda S_k \qquad (k = 2, 3) \\
# S_4' &= \alpha_3 \gamma I_3 + \omega_1 R + \omega_2 (V_1 + V_2) - \lambda S_4 \\
# I_k' &= \lambda S_k - \gamma I_k \\
# R' &= \gamma \sum_k (1 - \alpha_k) I_k - \omega_1 R \\
# V_j' &= b \, v_j - \omega_2 V_j
# \end{aligned}
# $$ (rotavirus-equations)
#
# Births enter the youngest age only. Every box also gains $\delta (X_{i-1} - X_i)$ at age $i$, as
# children grow older.
#
# | Symbol | Meaning | Unit |
# |---|---|---|
# | $b$ | Births | 1/day |
# | $\lambda$ | The force of infection | 1/day |
# | $\gamma$, $\delta$ | The rates of recovery and of ageing | 1/day |
# | $\alpha_k$ | The share still susceptible after infection $k$; $\alpha_4 = 0$ | none |
# | $\omega_1$, $\omega_2$ | The rates at which natural and vaccine immunity wane | 1/day |
# | $q_1$, $q_2$ | The *coverage*: the shares of infants given a first dose, and a second | none |
# | $e$ | The *efficacy* of two doses: the share by which they lower the risk | none |
# | $m$ | One dose's share of that efficacy | none |
# | $v_1$, $v_2$ | The shares protected: $v_1 = m e (q_1 - q_2)$ and $v_2 = e q_2$ | none |
#
# The force of infection has a peak $\lambda_i^{*}$ for each age, and follows the seasons:
#
# $$
# \lambda_i(t) = \lambda_i^{*} \, A \left( \frac{1 + \cos(2 \pi (t - \phi) / 365)}{2} \right)^n.
# $$ (rotavirus-season)
#
# The paper's $A$, $\phi$ and $n$ are lost too. We assume $A = 1$, $n = 1$ and a peak $\phi$ on 15 January.
#
# ## Solving it
#
# Since $\lambda$ does not depend on the boxes, {eq}`rotavirus-equations` is *linear*: twice the children give
# twice the flows. List the 66 boxes as $x$. A year turns them into $M x + u$, where the table $M$, a *matrix*,
# says what share of each box ends up in each other, and $u$ holds that year's babies. Before vaccination every
# year is like the last. This *steady state* solves
#
# $$
# x = M x + u.
# $$ (rotavirus-steady)
#
# These are 66 equations in 66 unknowns, which is quicker than running for decades until things settle. The
# programme begins from that state on 1 July.

# %%
from epibook.models import rotavirus

scenario = rotavirus.solve(
    rotavirus.Disease(), rotavirus.Programme(dose1=0.9, dose2=0.8)
)
reductions = scenario.reductions()
for year in (1, 3, 10):
    print(f"Year {year}: {reductions[year]:.0%} fewer infections")

# %% tags=["hide-input"]
coverage = Slider("coverage", "Coverage, %", low=0, high=100, step=10, start=80)
runs = {
    share: rotavirus.solve(programme=rotavirus.Programme(share / 100, share / 100))
    for share in coverage.values
}


def infections(course):
    years, daily = (
        course.days / rotavirus.YEAR_DAYS,
        course.incidence.sum(axis=(1, 2)),
    )
    return pd.DataFrame({"year": years.round(3), "infections": daily.round()})[::3]


x = alt.X("year:Q", title="Years since the programme began")
x = x.axis(format="d", tickCount=10).scale(domain=[0, 10])
y = alt.Y("infections:Q", title="Infections a day")
vaccinated = coverage.frame(lambda share: infections(runs[share].vaccinated))
chart = (
    alt.Chart(infections(scenario.baseline)).mark_line(**theme.GUIDE).encode(x, y)
    + coverage.chart(vaccinated).mark_line(**theme.FITTED).encode(x, y)
    + theme.key({"Without vaccine": theme.GUIDE, "With vaccine": theme.FITTED})
)
fall = {
    share: run.reductions().abs().map(text.percent) for share, run in runs.items()
}
show(
    coverage.attach(
        chart,
        lambda share: (
            f"{share:.0f}% of infants have both doses",
            f"{fall[share][1]} fewer in year 1, and {fall[share][10]} in year 10",
        ),
    ),
    "rotavirus-course",
    "The benefit waits for the vaccinated to reach the ages at which children are infected. Even "
    f"with every infant vaccinated, infections fall by only {fall[100][1]} in the first year.",
)

# %% [markdown]
# ## Simulate, then recover
#
# The season is the one part of the model that is fitted to counts. To test the fit, we draw twelve
# monthly counts from a known season.

# %%
import numpy as np

rng = np.random.default_rng(seed=1)
mid_month = np.arange(12) * 365 / 12 + 15
truth = rotavirus.Season(amplitude=400, peak_day=60, power=2)
fits = [
    rotavirus.fit_season(mid_month, rng.poisson(truth(mid_month)))
    for _ in range(200)
]

# %% tags=["hide-input"]
found = pd.DataFrame(map(vars, fits))
rows = pd.DataFrame(
    {
        "Parameter": ["Height A, cases", "Peak day φ", "Sharpness n"],
        "Truth": vars(truth).values(),
        "Mean of the fits": found.mean(),
        "95% from": found.quantile(0.025),
        "95% to": found.quantile(0.975),
    }
)
table(
    rows,
    "rotavirus-recovery",
    f"Simulated data: {len(fits)} fits of the seasonal curve land around the truth.",
    dict.fromkeys(rows.columns, 1),
)

# %% [markdown]
# ## A real season: Brandenburg
#
# Ukraine's counts are not published, but the German state of Brandenburg's are. We average its cases
# in children under five over 2002 to 2006, before the vaccines came into use.

# %%
from epibook.data import examples

cases = examples.load("brandenburg").monthly()["2002":"2006"]
by_month = cases.groupby(cases.index.month).mean()
season = rotavirus.fit_season(mid_month, by_month)

# %% tags=["hide-input"]
year = pd.date_range("2001-01-01", "2001-12-31")
assumed = rotavirus.Season(amplitude=2 * by_month.mean())
curves = pd.DataFrame(
    {
        "date": year,
        "fitted": season(year.day_of_year),
        "assumed": assumed(year.day_of_year),
    }
)
points = pd.DataFrame(
    {"date": year[mid_month.astype(int)], "cases": by_month.to_numpy()}
)
x = alt.X("date:T", title=None).axis(format="%b", tickCount=12)
key = {
    "Brandenburg": theme.OBSERVED,
    "Fitted curve": theme.FITTED,
    "Our assumed season": theme.GUIDE,
}
chart = (
    alt.Chart(curves)
    .mark_line(**theme.GUIDE)
    .encode(x, y=alt.Y("assumed:Q", title="Cases a month"))
    + alt.Chart(curves).mark_line(**theme.FITTED).encode(x, y="fitted:Q")
    + alt.Chart(points)
    .mark_circle(color=theme.INK, size=50, opacity=1)
    .encode(x, y="cases:Q")
    + theme.key(key)
)
peak = year[round(season.peak_day) - 1]
show(
    chart,
    "rotavirus-brandenburg",
    f"Brandenburg's season peaks on {peak.day} {peak.month_name()} and is sharper (n = {season.power:.1f}) "
    "than the one that we assume for Ukraine, drawn here for the same number of cases.",
)

# %% tags=["remove-cell"]
from epibook.exercises import answer

scale = (
    rotavirus.Season()(year.day_of_year).mean() / season(year.day_of_year).mean()
)
local = rotavirus.Season(scale * season.amplitude, season.peak_day, season.power)
with_local = rotavirus.solve(
    rotavirus.Disease(season=local), rotavirus.Programme(0.9, 0.8)
).reductions()
glue(
    assumed_mean=text.percent(reductions[:5].mean(), 1),
    local_mean=text.percent(with_local[:5].mean(), 1),
)

# %% [markdown]
# Does the shape matter? With Brandenburg's season, scaled to the same yearly risk, the programme above
# averts {glue:text}`local_mean` of infections over five years, against {glue:text}`assumed_mean`. The season decides when
# the wards fill, but hardly how much a vaccine prevents.
#
# ## Exercises
#
# ::::{exercise} Read the coverage
# :label: rotavirus-slider
#
# Move the slider of {numref}`rotavirus-course`. What is the lowest coverage on it, in per cent, that prevents
# over 60% of the infections of year 10?
#
# :::{hint}
# :class: dropdown
# Watch the line above the chart. On paper, scale the fall that it gives, since the benefit is in
# proportion to the coverage.
# :::
# ::::
#
# ::::{solution-start} rotavirus-slider
# :class: dropdown
# ::::
#
# The model is linear, so twice the coverage gives exactly twice the benefit. In a real population the
# vaccinated also stop infecting others, and less would do.

# %%
everyone = rotavirus.solve(programme=rotavirus.Programme(dose1=1, dose2=1))
needed = 100 * 0.6 / everyone.reductions()[10]
print(f"It takes {needed:.0f}%")
answer("rotavirus-slider", 10 * np.ceil(needed / 10), within=0.1)

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ::::{exercise} The long run, by hand
# :label: rotavirus-long-run
#
# Nine infants in ten have a first dose, and eight in ten a second. Take $e = 0.804$ and $m = 0.625$. If the
# vaccine never waned, what share of infections would it prevent in the end?
#
# :::{hint}
# :class: dropdown
# The protected are never infected, and the rest are infected just as before. Find $v_1$ and $v_2$.
# :::
# ::::
#
# ::::{solution-start} rotavirus-long-run
# :class: dropdown
# ::::
#
# It is $v_1 + v_2$, and the model agrees after 40 years.

# %%
lasting = rotavirus.Programme(dose1=0.9, dose2=0.8, waning_per_day=0)
print(
    f"The model: {rotavirus.solve(programme=lasting, years=40).reductions()[40]:.3f}"
)
answer("rotavirus-long-run", 0.625 * 0.804 * (0.9 - 0.8) + 0.804 * 0.8)

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ::::{exercise} Too few doses
# :label: rotavirus-doses
#
# There is one dose for each baby born. You can give `"one"` to every baby, or `"two"` to half of them. Which
# prevents more infections in year 10?
#
# :::{hint}
# :class: dropdown
# Compare `Programme(dose1=1, dose2=0)` with `Programme(dose1=0.5, dose2=0.5)`. Or ask whether $m$ is over a half.
# :::
# ::::
#
# ::::{solution-start} rotavirus-doses
# :class: dropdown
# ::::
#
# The first dose does more than the second. The answer rests wholly on $m$, and on one dose's protection
# lasting as long as that of two, which the model assumes and does not test.

# %%
prevented = {}
for name, doses in {"one": (1, 0), "two": (0.5, 0.5)}.items():
    plan = rotavirus.Programme(*doses)
    prevented[name] = rotavirus.solve(programme=plan).reductions()[10]
    print(f"{name}: {prevented[name]:.0%}")
answer("rotavirus-doses", max(prevented, key=prevented.get))

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ::::{exercise} Illness, not infection
# :label: rotavirus-illness
#
# Later infections less often cause symptoms. In the page's `scenario`, by what per cent does *illness* fall in
# year 10?
#
# :::{hint}
# :class: dropdown
# `reductions` takes `weights` for the four infections. `rotavirus.Disease().symptomatic` has their shares
# with symptoms.
# :::
# ::::
#
# ::::{solution-start} rotavirus-illness
# :class: dropdown
# ::::
#
# By more than infection does. The vaccine prevents first infections, and those that it adds through
# waning count as fourth.

# %%
illness = scenario.reductions(weights=rotavirus.Disease().symptomatic)
print(f"Infections fall by {reductions[10]:.1%}")
answer("rotavirus-illness", 100 * illness[10], within=0.015)

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ::::{exercise} A vaccine that fades
# :label: rotavirus-waning
#
# The paper's vaccine lasts about 20 years. Make it last 2 on average, with the same coverage of 90% and 80%.
# By what per cent do infections fall in year 10?
#
# :::{hint}
# :class: dropdown
# A mean of 2 years is a rate $\omega_2$ of 1/730 a day. `Programme` takes it as `waning_per_day`.
# :::
# ::::
#
# ::::{solution-start} rotavirus-waning
# :class: dropdown
# ::::
#
# Much of the benefit goes, but not all. Those whose protection lapses go to $S_4$, and so have one infection
# left where they could have had four. That arrow is our reading of the paper, and here it matters.

# %%
brief = rotavirus.Programme(dose1=0.9, dose2=0.8, waning_per_day=1 / 730)
left = rotavirus.solve(programme=brief).reductions()[10]
answer("rotavirus-waning", 100 * left)

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ::::{exercise} Let infants be infected
# :label: rotavirus-infants
#
# The paper has only 1% of children infected in their first year, which is far too few. Change the first of
# `Disease().detected_shares` to 30%. For the page's programme, by what per cent do infections fall in year 1?
#
# :::{hint}
# :class: dropdown
# Make a new `Disease(detected_shares=...)` with the other five shares as they were, and `solve` it.
# :::
# ::::
#
# ::::{solution-start} rotavirus-infants
# :class: dropdown
# ::::
#
# The first year's babies are the only ones vaccinated, so the early benefit depends on their share of the
# infections. {doc}`The replication <replication>` shows how far the paper's model lags behind England.

# %%
shares = (0.3, *rotavirus.Disease().detected_shares[1:])
younger = rotavirus.solve(
    rotavirus.Disease(detected_shares=shares), rotavirus.Programme(0.9, 0.8)
)
print(f"Before: {reductions[1]:.1%}")
answer("rotavirus-infants", 100 * younger.reductions()[1], within=0.03)

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ## Key points
#
# - Ages and repeat infections are only more boxes. Start them from their steady state.
# - With a fixed force of infection the model is linear, and the benefit is proportional to coverage.
# - Vaccinating infants takes years to reach its full effect.
# - Without transmission, a model cannot show herd protection. {doc}`A later page <beyond>` adds it.
