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
# # Replicating rotavirus vaccination
#
# **The headline does not replicate.** {cite:t}`solovyov2013` predicts that vaccination would cut
# Ukraine's rotavirus by 48.4% after seven or eight years. We get {glue:text}`year_8`. The paper's equations are
# lost from the text that we have, and **ours are reconstructed from its prose**, so the fault may lie
# in our reading. Its first table and most of its qualitative findings do hold.

# %% tags=["hide-input"]
import itertools

import altair as alt
import numpy as np
import pandas as pd

from epibook.claims import ledger as claims
from epibook.claims.tables import show_headlines
from epibook.data import examples
from epibook.figures import glue, show, table, text, theme
from epibook.rotavirus import plots

ledger = claims.ledger("rotavirus")
show_headlines(ledger)

# %% [markdown]
# ## Tables 1 and 2: the parameters
#
# The paper's data are 566 children admitted with diarrhoea from 2006 to 2009. Its Table 1 turns a
# share $p_i$ at each age into a peak force of infection. The formula is lost, but
# $-\ln(1 - (p_i - p_{i-1})) / 365$ gives all six values, one of them off by a rounding.

# %%
from epibook.models import rotavirus
from epibook.models.rotavirus import Disease, Programme, Reading, Season

disease, programme = Disease(), Programme()
scenario = rotavirus.solve(disease, programme, years=10)

# %% tags=["hide-input"]
printed = examples.printed("rotavirus-table1")
rows = pd.DataFrame(
    {
        "Age, years": printed.index,
        "Share p": printed["detected_share"],
        "Printed force": 1e6 * printed["peak_force_per_day"],
        "Our force": 1e6 * disease.peak_force_per_day,
    }
)
table(
    rows,
    "rotavirus-table-1",
    "The paper's Table 1. The force of infection, per million susceptible children a day at the "
    "season's peak, is highest in the second year of life.",
    {"Share p": 5, "Our force": 2},
)


# %% tags=["hide-input"]
def each(values):
    return ", ".join(f"{value:.2f}" for value in values)


rows = [
    ("Births, b", f"{disease.births_per_day:,.0f} a day"),
    ("Length of an infection, 1/γ", f"{disease.infectious_days:g} days"),
    (
        "Still susceptible after infections 1 to 3, α",
        each(disease.still_susceptible),
    ),
    ("With symptoms in infections 1 to 4", each(disease.symptomatic)),
    ("Ageing, δ", f"1/{rotavirus.YEAR_DAYS} a day"),
    ("Waning of natural immunity, ω₁", f"{disease.waning_per_day:.7f} a day"),
    ("Waning of vaccine immunity, ω₂", f"{programme.waning_per_day:.7f} a day"),
    (
        "Coverage of doses 1 and 2, q₁ and q₂",
        each([programme.dose1, programme.dose2]),
    ),
    ("Efficacy of two doses, e", f"{programme.efficacy}"),
    ("One dose's share of that, m", f"{programme.one_dose_share}"),
]
table(
    pd.DataFrame(rows, columns=["Parameter", "Value"]),
    "rotavirus-table-2",
    "The paper's Table 2, as our model uses it. Coverage is that of the first and third doses of the "
    "diphtheria, tetanus and pertussis vaccine (DTP).",
)

# %% tags=["hide-input"]
show(
    plots.flow_diagram(),
    "rotavirus-reading",
    "Our main reading of the paper's model. The other readings differ only in what the vaccine does.",
)

# %% [markdown]
# ## Figure 1: the season

# %% tags=["hide-input"]
year = pd.date_range("2001-07-01", "2002-06-30")
curve = pd.DataFrame({"date": year, "height": disease.season(year.day_of_year)})
chart = (
    alt.Chart(curve)
    .mark_line(**theme.FITTED)
    .encode(
        x=alt.X("date:T", title=None).axis(format="%b", tickCount=12),
        y=alt.Y("height:Q", title="Force of infection, share of peak").axis(
            format="%"
        ),
    )
)
show(
    chart.properties(height=180),
    "rotavirus-figure-1",
    "The season that we assume, from the paper's words: highest from December to February, and "
    "lowest in summer. The paper's data points and fitted values are not available.",
)

# %% [markdown]
# ## Figures 2 and 3: before vaccination

# %% tags=["hide-input"]
before = scenario.baseline.yearly[0]
orders, ages = before.sum(axis=1) / before.sum(), before.sum(axis=0) / before.sum()
show(
    plots.incidence(scenario.baseline, "order", 3),
    "rotavirus-figure-2",
    f"First infections are {text.percent(orders[0])} of the {text.number(before.sum())} a year, "
    f"among {text.number(scenario.baseline.people[0].sum())} children.",
)
show(
    plots.incidence(scenario.baseline, "age", 3),
    "rotavirus-figure-3",
    f"Ages 1 to 2 have {text.percent(ages[1])} of infections and infants {text.percent(ages[0])}. "
    f"The order is the paper's, except that ages 3 to 4 ({text.percent(ages[3])}) and 4 to 5 "
    f"({text.percent(ages[4])}) are not equal.",
)

# %% [markdown]
# ## Figures 4 and 5: with vaccination

# %% tags=["hide-input"]
after, reductions = scenario.vaccinated.yearly[7], scenario.reductions()
show(
    plots.incidence(scenario.vaccinated, "order", 10),
    "rotavirus-figure-4",
    f"The first three infections fall. Fourth infections rise, from {text.number(before[3].sum(), -2)} "
    f"a year to {text.number(after[3].sum(), -2)} in year 8, as the vaccine wanes.",
)
show(
    plots.incidence(scenario.vaccinated, "age", 10),
    "rotavirus-figure-5",
    f"Each age benefits in turn. Over all ages the fall is {text.percent(reductions[1], 1)} in year 1, "
    f"{text.percent(reductions[5], 1)} in year 5 and {text.percent(reductions[10], 1)} in year 10.",
)

# %% [markdown]
# ## Five readings of the lost equations
#
# {numref}`rotavirus-reading` is our main reading, but the prose does not say how the vaccine acts. It may protect some children fully, or all of them
# partly (a *leaky* vaccine). When it wanes, a child may be as if never infected ($S_1$), or as if often
# infected ($S_4$). A dose may count as one infection. Or only the share $q_1 q_2$ may be protected.

# %%
readings = {
    reading: rotavirus.solve(programme=Programme(reading=reading))
    for reading in Reading
}

# %% tags=["hide-input"]
target = {claim.id: claim.printed for claim in ledger}
target = {
    "year_8": target["rotavirus-largest-fall"],
    "mean": target["rotavirus-mean-fall"],
}
rows = [["Printed", target["year_8"], target["mean"], "rise slightly"]]
for reading, found in readings.items():
    falls = 100 * found.reductions()
    fourth = found.vaccinated.yearly[7, 3].sum() / found.baseline.yearly[7, 3].sum()
    rows.append([reading.value, falls[8], falls[:5].mean(), f"× {fourth:.1f}"])
rows = pd.DataFrame(
    rows, columns=["Reading", "Year 8, %", "Years 1 to 5, %", "Fourth infections"]
)
table(
    rows,
    "rotavirus-readings",
    "The fall in infections under each reading. None gives all three of the paper's results. We "
    "chose the first after seeing these: it is near on the five-year mean, and fourth infections rise.",
    dict.fromkeys(rows.columns, 1),
    right=True,
)

# %% [markdown]
# The season, the starting date and what counts as a case are uncertain too. So we ran each reading
# with the programme starting in each quarter, with three sharpnesses of season, and counting either
# infections or illnesses.

# %% tags=["hide-input"]
variants = []
for reading, start, power in itertools.product(
    Reading, (0, 90, 181, 273), (1, 2, 4)
):
    found = rotavirus.solve(
        Disease(season=Season(power=power)),
        Programme(start_day=start, reading=reading),
        8,
    )
    for weights in (np.ones(4), disease.symptomatic):
        falls = 100 * found.reductions(weights)
        variants.append(
            {"reading": reading.value, "year_8": falls[8], "mean": falls[:5].mean()}
        )
variants = pd.DataFrame(variants)
near = (variants[list(target)] - pd.Series(target)).abs() <= 1
x = alt.X("mean:Q", title="Mean fall in years 1 to 5, %").scale(zero=False)
y = alt.Y("year_8:Q", title="Fall in year 8, %").scale(zero=False)
legend = alt.Legend(title=None, columns=2)
mark = alt.Chart(pd.DataFrame([target]))
chart = (
    alt.Chart(variants)
    .mark_point(size=35, strokeWidth=1.2)
    .encode(
        x,
        y,
        alt.Color("reading:N", legend=legend, sort=None),
        alt.Shape("reading:N", legend=legend, sort=None),
    )
    + mark.mark_circle(color=theme.INK, size=90, opacity=1).encode(x, y)
    + mark.mark_text(text="Printed", align="left", dx=9, fontWeight="bold").encode(
        x, y
    )
)
show(
    chart.properties(height=280),
    "rotavirus-variants",
    f"Of {len(variants)} variants, {near['mean'].sum()} come within a point of the printed five-year "
    f"mean, so matching it proves little. Within a point of the eighth year: {near['year_8'].sum() or 'none'}.",
)

# %% tags=["remove-cell"]
england = rotavirus.solve(programme=Programme(dose1=0.94, dose2=0.89)).reductions()
glue(
    year_8=text.percent(reductions[8], 1),
    ever=text.percent(
        before[0].sum() / (disease.births_per_day * rotavirus.YEAR_DAYS)
    ),
    infants=text.percent(ages[0]),
    england_1=text.percent(england[1]),
    england_mean=text.percent(england[:5].mean()),
)

# %% [markdown]
# ## What the model cannot do
#
# England began vaccinating in July 2013. Confirmed infections fell by 69 to 83% in each of the first
# five years, among the unvaccinated too {cite:p}`gower2022`. At a like coverage, of 94% and 89%, this
# model gives {glue:text}`england_1` in the first year and {glue:text}`england_mean` over five. It has no herd protection, and
# it puts only {glue:text}`infants` of infections in infants, who are the first to be vaccinated.
# {doc}`The next page <beyond>` mends both.
#
# Its counts are also too low to believe. Only {glue:text}`ever` of children are ever infected, though nearly all
# real children are. Part of that is our assumed season, which averages half of its peak. Trust the
# percentages more than the numbers.
#
# ## Errata
#
# - Table 1 calls $p_i$ the frequency of detection at each age. It rises with age to 91%, and the
#   formula takes its differences, so it is a cumulative share.
# - That formula ignores the children already infected, and so understates the force at older ages.
# - The text describes immunity from the mother, but lists no compartment for it.
# - The coverage of 98% for a first dose is the figure that Ukraine reported. WHO and UNICEF's estimate
#   for 2010 is far lower.
#
# ## Key points
#
# - Prose does not fix a model. Five fair readings of this one give different answers.
# - With enough variants, one will match a printed number. That proves little.
# - A model with no transmission foresees too slow a benefit.
