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
# # Replicating the missed imports
#
# **The estimates replicate.** We find that the world detected {glue:text}`overall` as many of its imported cases
# as Singapore would have, as {cite:t}`niehus2020` did. Their intervals are not of the kind that they
# name, and two figures in their introduction do not follow from their data.

# %% tags=["hide-input"]
import altair as alt
import numpy as np
import pandas as pd

from epibook.claims import ledger as claims
from epibook.claims.tables import show_headlines
from epibook.data import examples
from epibook.figures import glue, show, table, text
from epibook.stats.intervals import equal_tailed, highest_density
from epibook.travellers import plots

ledger = claims.ledger("travellers")
show_headlines(ledger)

# %% [markdown]
# The cases are those that WHO listed on 4 February 2020, and the passengers are from February 2018.
# A place's level is its score for detection and reporting in the Global Health Security Index: high
# above the 80th percentile, low at or below the 20th. {doc}`The model page <model>` shows why eight
# totals are all that the fit needs.
#
# ## Figure 1: detection relative to Singapore

# %%
from epibook.models import travellers
from epibook.travellers import inputs

posterior = inputs.paper_posterior()
draws = {"global": posterior.global_theta}
draws |= {level: posterior.detection(level) for level in ("high", "medium", "low")}

# %% tags=["hide-input"]
names = {
    "global": "All places",
    **{level: f"{level.title()} surveillance" for level in inputs.LEVELS},
}
show(
    plots.densities(
        {names[key]: value for key, value in draws.items()},
        "Detection, relative to Singapore",
    ),
    "travellers-figure-1",
    "Places with high and with medium surveillance scores did about equally badly. Each panel is a "
    "posterior density, with its mean (upright) and its narrowest 80% (dark) and 95% (light) intervals.",
)

# %% [markdown]
# ## Two kinds of interval
#
# A *highest-density* interval is the narrowest that holds 95% of the posterior. An *equal-tailed* one
# leaves 2.5% on each side. They differ when the posterior is skewed, as these are.

# %% tags=["hide-input"]
printed = examples.printed("travellers")
rows = []
for key, values in (draws | {"multiplier": 1 / draws["global"]}).items():
    scale, decimals = (1, 2) if key == "multiplier" else (100, 1)
    theirs, narrow, even = (
        scale * printed.loc[key],
        highest_density(scale * values),
        equal_tailed(scale * values),
    )
    rows.append(
        {
            "Detection, %": names.get(key, "Cases per case found"),
            "Printed": f"{theirs['value']:g} ({theirs['lo']:g} to {theirs['hi']:g})",
            "Our mean": f"{even.value:.{decimals}f}",
            "Highest density": f"{narrow.lo:.{decimals}f} to {narrow.hi:.{decimals}f}",
            "Equal tails": f"{even.lo:.{decimals}f} to {even.hi:.{decimals}f}",
        }
    )
table(
    pd.DataFrame(rows),
    "travellers-intervals",
    "The paper calls all its intervals highest-density. Those for detection match the equal-tailed "
    "ones instead. The last row is a ratio, not a percentage.",
    right=True,
)

# %% [markdown]
# ## Figure 2: visitors against residents

# %%
grid = pd.MultiIndex.from_product(
    [(5, 7), range(1, 15), range(5, 20, 2)],
    names=["doubling", "stay", "detectable"],
).to_frame(index=False)
grid["ratio"] = travellers.visitor_prevalence_ratio(
    grid["stay"], grid["doubling"], grid["detectable"]
)

# %% tags=["hide-input"]
base = alt.Chart().encode(
    x=alt.X("stay:O", title="Length of stay, days").axis(labelAngle=0),
    y=alt.Y("detectable:O", title="Days detectable", sort="descending"),
)
shade = alt.Color("ratio:Q", legend=None).scale(
    domain=[0, 1], range=["#08456e", "#f2f8fc"], interpolate="lab"
)
ink = (
    alt.when(alt.datum.ratio < 0.5)
    .then(alt.value("white"))
    .otherwise(alt.value("black"))
)
chart = alt.layer(
    base.mark_rect().encode(shade),
    base.mark_text().encode(text=alt.Text("ratio:Q", format=".2f"), color=ink),
    data=grid.assign(panel="Doubling in " + grid["doubling"].astype(str) + " days"),
).properties(width=540, height=160)
show(
    chart.facet(alt.Facet("panel:N", title=None), columns=1),
    "travellers-figure-2",
    "Prevalence among visitors over that among residents. The length of stay matters far more than "
    "the doubling time or how long an infection can be detected.",
)

# %% [markdown]
# ## The two biases together
#
# An analyst who takes every traveller for a resident, and every case for found, sees only a share
# $\pi_{\text{global}} V$ of the outbreak. The paper's appendix also lets visitors mix less or more
# than residents do. That multiplies $V$ by their relative *hazard*, or daily risk of infection.


# %%
def underestimate(stay, hazard):
    visitors = hazard * travellers.visitor_prevalence_ratio(stay, 5, 11)
    return 1 - draws["global"] * visitors


underestimates = {
    (stay, hazard): underestimate(stay, hazard)
    for stay in (3, 7)
    for hazard in (0.5, 1, 1.5)
}

# %% tags=["hide-input"]
rows = pd.DataFrame(
    {
        "Stay": f"{stay} days",
        "Visitors' hazard": hazard,
        **vars(equal_tailed(values)),
    }
    for (stay, hazard), values in underestimates.items()
).rename(columns={"value": "Underestimate", "lo": "95% from", "hi": "95% to"})
table(
    rows,
    "travellers-combined",
    "How far the outbreak is underestimated if all travellers are visitors, with doubling in 5 days "
    "and 11 days detectable. The paper prints the rows with a hazard of 1, as 81% and 70%.",
    {
        "Visitors' hazard": 1,
        **dict.fromkeys(rows.columns[2:], lambda x: text.percent(x, 1)),
    },
)

# %% tags=["remove-cell"]
multiplier = np.mean(1 / draws["global"])
with_stay = multiplier / float(travellers.visitor_prevalence_ratio(7, 5, 11))
glue(
    overall=text.percent(draws["global"].mean()),
    true_cases=text.number(4000 * multiplier, -2),
    true_fatality=text.percent(100 / (4000 * multiplier), 1),
    stay_fatality=text.percent(100 / (4000 * with_stay), 1),
)

# %% [markdown]
# ### What that does to severity
#
# Take an invented example. Travellers suggest 4,000 cases at the source, and 100 of the source's cases
# die: a fatality ratio of 2.5%. Had every place matched Singapore, the same travellers would have
# suggested {glue:text}`true_cases` cases, and the ratio is {glue:text}`true_fatality`. If they were visitors for a week, it
# is {glue:text}`stay_fatality`. The paper's warning of a severalfold error stands.
#
# ## Errata
#
# - The intervals for detection are equal-tailed, though called highest-density.
# - The text groups the places in two ways: by the 20th and 80th percentiles, and in thirds. The
#   percentiles give the printed results. The authors' code, and their list of places at risk, use
#   thirds.
# - The formula for global detection has a factor $1 / n$ that should not be there.
# - The text counts 124 imported cases. The authors' file has 125.
# - The text gives unlisted places 3 passengers a day. The code gives them 1.5.
# - The introduction has one case for each 10.3 daily passengers in Singapore, and for each 31 under
#   high surveillance. The volumes that the model uses give about half of each. The first comes out
#   exactly if they are totals for 14 days and not 30. Detection is a ratio, so it is unaffected;
#   {doc}`the outbreak's size <beyond>` is not.
#
# ## Key points
#
# - With the authors' data and code published, every estimate comes out again.
# - Say which kind of interval you give. On a skewed posterior they differ.
# - Missed cases and short stays both hide infections, and so make a disease look deadlier than it is.
