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
# # A transmission model for hospital beds
#
# In May 2020 Europe's governments were about to lift their lockdowns. To judge what lifting would do,
# they first needed to know what would happen if nothing changed: how many cases, deaths and beds over
# the next 30 days? {cite:t}`ecdc2020` answered for 31 countries with one model.
#
# Unlike {doc}`the lognormal curve <../waves/model>`, this model has a mechanism. Unlike
# {doc}`the rotavirus model <../rotavirus/model>`, its force of infection depends on how many people are
# infectious, so an epidemic can feed on itself, and a lockdown can turn it.
#
# :::{admonition} What you will learn
# :class: objectives
# - Follow an infection through illness, the ward and intensive care, and into the reports.
# - Say why next month's beds are largely decided today.
# - See what lifting a measure does, and what waiting buys.
# - Fit the model to several series at once, and tell when the fit should not be believed.
# :::
#
# :::{admonition} These equations are reconstructed
# :class: important
# The formulas are missing from the translation that we have, and we found no code. We rebuilt them
# from the report's tables and prose. {doc}`The replication <replication>` lists what we had to assume.
# :::
#
# ## What the model assumes
#
# 1. Everyone **mixes alike**, whatever their age or region. Age decides only how ill they become.
# 2. Contacts change only when a **measure**, such as a ban on gatherings, starts or ends. Only the strongest
#    measure counts.
# 3. Only **severe cases** are ever confirmed, and always the same share of them.
# 4. The recovered are **immune**, and hospitals never fill.
#
# ## The compartments

# %% tags=["hide-input"]
import altair as alt
import pandas as pd

from epibook.figures import glue, show, table, text, theme
from epibook.figures.sliders import Slider
from epibook.projections import plots as charts

show(
    charts.flow_diagram(),
    "projections-flows",
    "On leaving the exposed stage, each person draws a prognosis and then follows its row. These 20 "
    "compartments repeat for 9 decades of age. Wards and intensive care (ICU) are the beds.",
)

# %% [markdown]
# Time moves in steps of one day. A compartment $X$ with a mean stay of $D$ days loses $X / D$ people
# each day, to the next box in its row. The newly infected are *exposed*, and not yet infectious:
#
# $$
# S_{t+1} = S_t - \lambda_t S_t, \qquad E_{t+1} = E_t + \lambda_t S_t - E_t / D_E,
# $$ (projections-infection)
#
# where the force of infection counts the mild cases in full, and the severe at a tenth:
#
# $$
# \lambda_t = \beta \, c \, (1 - e_t) \, \frac{M_t + 0.1 \, Z_t}{N}.
# $$ (projections-force)
#
# The measures remove a share $e_t$ of contacts. Each ramps up to its full effect over a week:
#
# $$
# e_t = \min \left( 0.99, \; \omega \max_k \left( \varepsilon_k \, \rho_{k,t} \right) \right).
# $$ (projections-effect)
#
# | Symbol | In the code | Meaning |
# |---|---|---|
# | $S$, $E$, $N$ | | The susceptible, the exposed and the population |
# | $M$, $Z$ | | The infectious: mild or without symptoms, and severe |
# | $\beta$ | `beta` | The chance that a contact infects |
# | $c$ | | Contacts a day, worked out from $\mathcal{R}_0$ |
# | $\mathcal{R}_0$ | `r0` | The basic reproduction number |
# | $\omega$ | `effect` | The country's cut in contacts under a stay-at-home order |
# | $\varepsilon_k$, $\rho_{k,t}$ | | Measure $k$'s strength against an order, and its ramp from 0 to 1 |
#
# As in {eq}`basics-r0`, $\mathcal{R}_0$ is $\beta c$ times the mean days for which a case is infectious, with severe days at a tenth.
# Here is a country of Italy's size and ages that orders everyone home on day 45.

# %%
import numpy as np

from epibook.data import examples
from epibook.models.projections import calibration, equations
from epibook.models.projections.parameters import Country, Parameters


def country(order_day, days=150, outbreak_day=14, lift_day=None):
    measures = np.zeros((days, 4), dtype=bool)
    measures[order_day:lift_day, 0] = True  # The first is the stay-at-home order.
    return Country(examples.italy_by_age().to_numpy(), outbreak_day, measures)


truth = Parameters(r0=4, effect=0.88, imports=300)
run = equations.run(truth, country(order_day=45))

# %% tags=["hide-input"]
shown = {"Infected, not yet ill": run.total("exposed")} | {
    charts.NAMES[name]: run.series[name]
    for name in ("hospital_beds", "cases", "deaths")
}
shares = pd.DataFrame(
    {name: values / values.max() for name, values in shown.items()}
)
x = alt.X("day:Q", title="Day")
chart = alt.Chart(pd.DataFrame({"day": [45]})).mark_rule(**theme.GUIDE).encode(
    x
) + alt.Chart(
    shares.rename_axis("day").reset_index().melt("day", var_name="series")
).mark_line().encode(
    x,
    alt.Y("value:Q", title="Share of its own peak").axis(format="%"),
    **theme.by("series", list(shown)),
)
lags = shares.idxmax() - 45
show(
    chart,
    "projections-delays",
    f"Simulated. After the order (dashed), infections turn in {lags.iloc[0]} days, but reported cases "
    f"go on rising for {lags['Cases']} days and deaths for {lags['Deaths']}. Much of next month is "
    "already decided, which is why a projection can work at all.",
)

# %% [markdown]
# ## Lifting the order
#
# A {term}`projection` says what happens if nothing changes, and a {term}`scenario` what happens if something
# does. The simplest is to end the order, and let contacts go back to what they were.


# %%
def beds_if_lifted(day):
    land = country(order_day=45, days=220, lift_day=day)
    return equations.run(truth, land).series["icu_beds"]


# %% tags=["hide-input"]
lift = Slider("lift", "Lifted on day", low=80, high=160, step=10, start=110)
kept = beds_if_lifted(None)
lifted = {day: beds_if_lifted(int(day)) for day in lift.values}
again = {day: (beds > 1.001 * kept.max()).idxmax() for day, beds in lifted.items()}


def path(beds):
    return beds.round(1).rename_axis("day").reset_index()[24::2]


x = alt.X("day:Q", title="Day").scale(domain=[24, 218], nice=False)
y = alt.Y("icu_beds:Q", title="ICU beds needed (log scale)")
y = y.scale(type="log", domain=[10, 1e6]).axis(values=[10, 100, 1e3, 1e4, 1e5, 1e6])
changed = lift.chart(lift.frame(lambda day: path(lifted[day])))
marker = lift.chart(lift.frame(lambda day: pd.DataFrame({"day": [day]})))
chart = (
    alt.Chart(path(kept)).mark_line(clip=True, **theme.FITTED).encode(x, y)
    + changed.mark_line(clip=True, **theme.PROJECTED).encode(x, y)
    + marker.mark_rule(**theme.GUIDE).encode(x)
    + theme.key({"Order kept": theme.FITTED, "Order lifted": theme.PROJECTED})
)
waits = [again[day] - day for day in (lift.low, lift.high)]
show(
    lift.attach(
        chart,
        lambda day: (
            f"The order is lifted on day {day:.0f}",
            f"Beds pass their first peak on day {again[day]}",
        ),
    ),
    "projections-lifting",
    f"Simulated. Beds climb far faster than they fell. Lifting on day {lift.low} leaves {waits[0]} days "
    f"until they pass their first peak, and waiting until day {lift.high} leaves {waits[1]}.",
)

# %% [markdown]
# ## Fitting it
#
# The report fits a handful of parameters in each country, by {doc}`Markov chain Monte Carlo <../basics/bayes>`.
# A hierarchical prior lets a country with little data borrow from the rest.
#
# The report does not print its likelihood. Ours compares weekly means on a square-root scale, on
# which counts have about the same noise whether large or small:
#
# $$
# \sqrt{y} \sim \text{Normal} \left( \sqrt{\mu}, \; \sigma^2 / w \right).
# $$ (projections-likelihood)
#
# Here $y$ is a week's observed mean, $\mu$ is the model's, $w$ is the report's weight for that series, and
# $\sigma$ is fitted.
#
# ## Simulate, then recover
#
# We add Poisson noise to the first 90 days of the first run, and fit four parameters. Besides
# $\mathcal{R}_0$ and $\omega$, they are the infections imported at the start, and a factor on the share of severe
# cases who become critical.

# %%
import pandas as pd

rng = np.random.default_rng(seed=1)
counts = run.series[["cases", "deaths", "icu_beds"]][:90].apply(rng.poisson)
weights = pd.Series({"cases": 2, "deaths": 4, "icu_beds": 4})
case = calibration.Case(
    country(order_day=45),
    observed=calibration.by_week(counts, weights),
    fitted=("r0", "effect", "imports", "critical_factor"),
)
fit = calibration.fit_country(case)

# %% tags=["hide-input"]
rows = pd.DataFrame(
    {
        "Parameter": ["R₀", "Cut by an order, ω", "Imports", "Critical factor"],
        "Truth": [getattr(truth, name) for name in case.fitted],
        "Median": fit.draws.median(),
        "95% from": fit.draws.quantile(0.025),
        "95% to": fit.draws.quantile(0.975),
        "R-hat": fit.diagnostics.rhat,
        "Effective draws": fit.diagnostics.bulk_ess,
    }
)
table(
    rows,
    "projections-recovery",
    "Simulated data: when the model is right, the fit pins its parameters down closely.",
    dict.fromkeys(rows.columns[1:5], lambda value: f"{value:.4g}") | {"R-hat": 3},
)

# %% [markdown]
# The four chains agree, with an {term}`R-hat` of 1.01 or less and over 400 {term}`effective draws`.
#
# ## A real wave: Italy
#
# Italy's first wave of deaths is summed up well by the curve printed in
# {doc}`the waves chapter <../waves/model>`. That needs no download, so we fit the model to its first
# 60 days, with Italy's order of 10 March, and project the rest.

# %%
from epibook.waves import paper

dates = pd.date_range("2020-02-01", "2020-06-30")
italy = paper.printed_waves()["Italy, first wave"]
deaths = pd.DataFrame({"deaths": italy.daily(np.arange(len(dates)) - 19)})

land = country(dates.get_loc("2020-03-10"), len(dates), dates.get_loc("2020-02-22"))
observed = calibration.by_week(deaths[:80], weights)
italy_fit = calibration.fit_country(calibration.Case(land, observed, case.fitted))

# %% tags=["hide-input"]
rows = deaths.assign(date=dates, model=np.median(italy_fit.paths()[..., 1], axis=0))
y = alt.Y("deaths:Q", title="Deaths a day")
chart = (
    alt.Chart(rows[::3])
    .mark_circle(color=theme.INK, size=16)
    .encode(theme.dates(), y)
    + alt.Chart(rows[:80])
    .mark_line(**theme.FITTED)
    .encode(theme.dates(), y="model:Q")
    + alt.Chart(rows[79:])
    .mark_line(**theme.PROJECTED)
    .encode(theme.dates(), y="model:Q")
    + theme.key(
        {
            "Italy's printed curve": theme.OBSERVED,
            "Fit": theme.FITTED,
            "Projection": theme.PROJECTED,
        }
    )
)
show(
    chart,
    "projections-italy",
    f"The model follows Italy's curve closely, but needs an R₀ of {italy_fit.median.r0:.1f} to do so, where "
    f"5 is its bound. For the next 30 days it projects {text.number(rows['model'][80:110].sum(), -2)} deaths, "
    f"against {text.number(rows['deaths'][80:110].sum(), -2)}.",
)

# %% tags=["remove-cell"]
from epibook.exercises import answer

glue(generation=text.number(truth.latent_days + truth.mild_days, 1))

# %% [markdown]
# The report fixes the *generation time*, from one infection to the next, at about {glue:text}`generation` days. With so long a
# generation time, only a very large $\mathcal{R}_0$ grows as fast as Europe's epidemics did. A fitted
# parameter that presses against its bound is a sign that some fixed one is wrong. That is why
# {doc}`our replication <replication>` takes a shorter time.
#
# ## Exercises
#
# ::::{exercise} What waiting buys
# :label: projections-slider
#
# Move the slider of {numref}`projections-lifting` from day 100 to day 150. How many days later do beds pass their
# first peak?
#
# :::{hint}
# :class: dropdown
# Watch the line above the chart. In code, find the first day on which `beds_if_lifted(day)` is above the
# highest of `beds_if_lifted(None)`.
# :::
# ::::
#
# ::::{solution-start} projections-slider
# :class: dropdown
# ::::
#
# Fifty of those days are the wait itself, and only the rest are gained. An order alone does not end the
# epidemic. Its use is the time that it gives to prepare something else.

# %%
peak = beds_if_lifted(None).max()
early, late = ((beds_if_lifted(day) > 1.001 * peak).idxmax() for day in (100, 150))
answer("projections-slider", late - early, within=0.04)

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ::::{exercise} The tipping point
# :label: projections-tipping
#
# With $\mathcal{R}_0 = 4$ and almost no one immune, what share of contacts must an order remove to turn the
# epidemic?
#
# :::{hint}
# :class: dropdown
# Each case must infect fewer than one other. An order multiplies $\mathcal{R}_0$ by $1 - e$.
# :::
# ::::
#
# ::::{solution-start} projections-tipping
# :class: dropdown
# ::::
#
# It needs $\mathcal{R}_0 (1 - e) < 1$. The model agrees, on either side of that.

# %%
for effect in (0.7, 0.8):
    series = equations.run(Parameters(r0=4, effect=effect), country(30)).series
    change = series["cases"][149] / series["cases"][119]
    print(f"A cut of {effect:.0%}: cases change {change:.2f}-fold in a month")
answer("projections-tipping", 1 - 1 / 4)

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ::::{exercise} A week sooner
# :label: projections-sooner
#
# In the simulated country, bring the order forward from day 45 to day 38. How many times as high was the
# peak in ICU beds before?
#
# :::{hint}
# :class: dropdown
# Run `truth` on `country(38)`. A run's `series` has the column `icu_beds`.
# :::
# ::::
#
# ::::{solution-start} projections-sooner
# :class: dropdown
# ::::
#
# Until the order the epidemic grows exponentially, so a week's head start divides everything after it.

# %%
highest = {}
for day in (45, 38):
    highest[day] = equations.run(truth, country(day)).series["icu_beds"].max()
    print(f"Order on day {day}: {highest[day]:,.0f} beds")
answer("projections-sooner", highest[45] / highest[38])

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ::::{exercise} A longer stay
# :label: projections-stay
#
# Suppose that a treatment saves no one, but keeps those who die in intensive care alive there for 12 days and
# not 6. By what per cent does the simulated country's peak in ICU beds rise?
#
# :::{hint}
# :class: dropdown
# `dataclasses.replace(truth, icu_death_days=12)` changes one parameter.
# :::
# ::::
#
# ::::{solution-start} projections-stay
# :class: dropdown
# ::::
#
# Beds are admissions times the length of stay. The mean stay rises by nearly half, and the peak by
# less, because a longer stay also spreads it out.

# %%
from dataclasses import replace

longer = equations.run(replace(truth, icu_death_days=12), country(45))
rise = longer.series["icu_beds"].max() / run.series["icu_beds"].max() - 1
answer("projections-stay", 100 * rise, within=0.04)

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ::::{exercise} Isolating the mild
# :label: projections-isolation
#
# Take the report's own parameters, `Parameters()`, and no order at all. Let half of the mild cases isolate.
# What per cent of the country is infected within two years?
#
# :::{hint}
# :class: dropdown
# Set `isolation`, and run on `country(730, days=730)`. A run's `total("susceptible")` is by day.
# :::
# ::::
#
# ::::{solution-start} projections-isolation
# :class: dropdown
# ::::
#
# Mild cases do nearly all the spreading, so isolating them acts like a cut in contacts. Halving an
# $\mathcal{R}_0$ of 3 is not enough to stop the epidemic.

# %%
infected = {}
for share in (0, 0.5, 0.75):
    free = equations.run(Parameters(isolation=share), country(730, days=730))
    left = free.total("susceptible")
    infected[share] = 100 * (1 - left[-1] / left[0])
    print(f"{share:.0%} isolate: {infected[share]:.0f}% infected")
answer("projections-isolation", infected[0.5])

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ::::{exercise} An emergency brake
# :label: projections-brake
#
# Change the model's policy. From day 90, let the government look at ICU beds each week. It keeps the order
# for that week if over 1,000 are in use, and lifts it if not. How many beds are needed at the highest, from
# day 90 to day 250?
#
# :::{hint}
# :class: dropdown
# Start from `land = country(45, days=251)`. For each week, run the model, read the day before's beds, and set
# `land.measures[day:, 0]`.
# :::
# ::::
#
# ::::{solution-start} projections-brake
# :class: dropdown
# ::::
#
# The brake is meant to hold 1,000, and beds go far past it. They lag infections by weeks, so a rule that
# waits for them acts too late. It should watch an earlier series.

# %%
ruled = country(45, days=251)
for day in range(90, 251, 7):
    in_use = equations.run(truth, ruled).series["icu_beds"][day - 1]
    ruled.measures[day:, 0] = in_use > 1000
most = equations.run(truth, ruled).series["icu_beds"][90:].max()
answer("projections-brake", most, within=0.1)

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ## Key points
#
# - Beds and deaths lag infections by weeks, and that lag is what a projection rests on.
# - A measure that is lifted with few immune only delays the wave.
# - A fit can converge perfectly on a model that is wrong. Look at the curves, and at the bounds.
# - To forecast, {doc}`let contacts and reporting drift <beyond>`, and score the result.
