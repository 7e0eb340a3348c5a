# ---
# jupyter:
#   epibook:
#     sources:
#     - imports
#     - flights_2018
#     - surveillance
#     - flights_2020
#     - jhu_cases
#   jupytext:
#     formats: ipynb,py:percent
#     notebook_metadata_filter: epibook,-jupytext.text_representation
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # How far can the detection be trusted?
#
# **The outbreak was far larger than its count. The share of imports found is much less sure.** The paper's {glue:text}`paper` rises as far
# as {glue:text}`most` under choices just as reasonable. Carrying all the doubts through, we put
# the outbreak at about {glue:text}`size` infections when Wuhan was closed (95% interval {glue:text}`size_bounds`). China had then
# confirmed {glue:text}`confirmed`.
#
# ## Does the model fit?
#
# The paper does not set its model against the counts of single places. We do, and we ask how often
# counts simulated from the fitted model stray from it as far as the real ones. This is a *posterior
# predictive check*, and that chance is its *p-value*. A small one means a poor fit.

# %%
import numpy as np

from epibook.models import travellers
from epibook.travellers import inputs

rng = np.random.default_rng(seed=1)
places = inputs.wuhan()
paper = travellers.posterior(places, 100_000, rng)

few = travellers.posterior(places, 5000, rng)
chance_all = travellers.predictive_p_value(places, few, rng)
chance_listed = travellers.predictive_p_value(places[places["listed"]], few, rng)

# %% tags=["hide-input"]
import pandas as pd

from epibook.data import jhu, travel
from epibook.figures import glue, intervals, show, table, text
from epibook.stats.intervals import Estimate, equal_tailed
from epibook.travellers import plots

show(
    plots.cases_against_passengers(
        places, paper, ["Thailand", "Indonesia", "India", "Japan"]
    ),
    "travellers-fit",
    "Cases rise with passengers, but places scatter widely about both lines. India found more per "
    "passenger than Singapore, and Indonesia found none. The dots on the far left stand for the "
    f"{(~places['listed']).sum()} places with no listed volume.",
)

# %% [markdown]
# Over all places the chance is {glue:text}`chance_all`. But most of them have hardly a passenger and no case,
# which any model gets right. Over the {glue:text}`listed` places with a listed volume it is {glue:text}`chance_listed`. They
# differ more than the model allows.
#
# ## Leave each place out

# %%
left_out = {
    name: equal_tailed(
        travellers.posterior(places.drop(name), 40_000, rng).global_theta
    )
    for name in places.index.drop("Singapore")
}


# %% tags=["hide-input"]
def detections(estimates):
    rows = pd.DataFrame(
        {"name": name, **vars(found)} for name, found in estimates.items()
    )
    guide = paper.global_theta.mean()
    return intervals.dots(
        rows, "name", "Global detection", shares=True, guide=guide
    )


shift = (
    pd.Series({name: found.value for name, found in left_out.items()})
    - paper.global_theta.mean()
)
largest = shift[shift.abs().nlargest(8).index].sort_values(ascending=False)
show(
    detections({f"Without {name}": left_out[name] for name in largest.index}),
    "travellers-left-out",
    f"Of {len(left_out)} places, these eight move the estimate most. Without {largest.index[0]} it is "
    f"{text.percent(left_out[largest.index[0]].value)}. Bars are 95% intervals, and the dashed line "
    "is the paper's estimate.",
)

# %% [markdown]
# Singapore cannot be left out, since it is the reference. It can be replaced, and
# {numref}`travellers-variants` shows that too, though the result is then relative to another place.
#
# ## Let places differ
#
# Flight counts two years old are a rough guide to who flew, and travellers come in families. So let
# each place's imports be off by a random factor, whose spread we estimate. The counts are then
# {doc}`overdispersed <../basics/likelihood>`, and negative binomial. Singapore gets such a factor too: its high count may be
# partly luck.

# %%
overdispersed = travellers.overdispersed_posterior(places, 100_000, rng)
chance_loose = travellers.predictive_p_value(
    places[places["listed"]],
    travellers.overdispersed_posterior(places, 5000, rng),
    rng,
)

# %% [markdown]
# The check now gives {glue:text}`chance_loose` for the listed places, so this model can explain the scatter. Its
# estimate is {glue:text}`overdispersed`, with an interval that covers most of the possible range.
#
# ## Use other flight volumes
#
# The same research group later published modelled volumes for January 2020. They cover {glue:text}`covered` of
# the places, so we also refit those places with the old volumes, to tell the two changes apart.

# %%
january = inputs.with_flights_2020(places)
tables = {
    "Levels in thirds": inputs.wuhan(thirds=True),
    "Without Thailand": places.drop("Thailand"),
    "Australia as the reference": inputs.wuhan(reference="Australia"),
    "2018 volumes, fewer places": places.loc[january.index],
    "2020 volumes": january,
}
variants = {
    name: travellers.posterior(rows, 100_000, rng) for name, rows in tables.items()
}
variants["Overdispersed"] = overdispersed
variants["Overdispersed, 2020 volumes"] = travellers.overdispersed_posterior(
    january, 100_000, rng
)

# %% tags=["hide-input"]
estimates = {
    name: equal_tailed(fit.global_theta)
    for name, fit in {"The paper": paper, **variants}.items()
}
show(
    detections(estimates),
    "travellers-variants",
    f"The 2020 volumes alone lift the estimate to {text.percent(estimates['2020 volumes'].value)}, "
    f"because they give Singapore {january.loc['Singapore', 'passengers'] / places.loc['Singapore', 'passengers']:.1f} "
    "times as many passengers. Every interval ends below 100%, but the model allows nothing else.",
)

# %% [markdown]
# Since no level may beat Singapore, those intervals cannot test whether it did better at all. The raw
# counts can. For each passenger, Singapore found {glue:text}`lead_2018` times as many cases as everyone else by
# the 2018 volumes, and {glue:text}`lead_2020` times by those of 2020.
#
# ## Singapore missed cases too
#
# If Singapore found a share $s$ of its imports, the world found $s \, \pi_{\text{global}}$ of its own.
# Halving $s$ and doubling the outbreak leaves every count unchanged, so **these data say nothing about
# $s$**. The paper notes that Singapore already had cases with no known source, so $s$ is below 1.

# %% tags=["hide-input"]
rows = pd.DataFrame(
    {
        "Singapore finds": text.percent(share),
        **vars(equal_tailed(share * overdispersed.global_theta)),
    }
    for share in (1, 0.75, 0.5, 0.25)
).rename(columns={"value": "The world finds", "lo": "95% from", "hi": "95% to"})
table(
    rows,
    "travellers-absolute",
    "The share of all imports that were found, by the overdispersed model, under four assumptions.",
    dict.fromkeys(rows.columns, text.percent),
)

# %% [markdown]
# ## The outbreak at its source
#
# This is what the method was for. Suppose that $n$ people have been infected, of $N$ whom the airport serves,
# and that each has $w$ days in which to fly before being found. A place with $x$ passengers a day then
# receives $n w x / N$ of them. Setting that, times what is seen of it, equal to $b x$ gives
#
# $$
# n = \frac{b N}{w \, s \, V}.
# $$ (travellers-source)
#
# We take $N$ as 19 million and $w$ as 10 days, from {cite:t}`imai2020`. Flights stopped on 23 January,
# so $n$ is the count up to about then. Each row below adds one doubt to those above it. Three are
# **our assumptions**, which no data here can test:
#
# - The three sets of volumes are equally likely. They are the paper's, the same divided by 14 days and
#   not 30 (as the authors' related files have it), and those of 2020.
# - Singapore found between half and all of its imports.
# - Travellers were anything from three-day visitors to residents.


# %%
def size(beta, seen=1.0):
    return travellers.cases_at_source(
        beta, population=19e6, window_days=10, seen=seen
    )


def beta_without_each_place(rows):
    names = rows.index[rows["listed"]].drop("Singapore")
    fits = (
        travellers.overdispersed_posterior(rows.drop(n), 1000, rng) for n in names
    )
    return rng.choice(np.concatenate([fit.beta for fit in fits]), 30_000)


old = beta_without_each_place(places)
beta = np.concatenate(
    [old, old * 14 / travel.LAI_DAYS, beta_without_each_place(january)]
)
singapore = rng.uniform(0.5, 1, len(beta))
visitors = rng.uniform(travellers.visitor_prevalence_ratio(3, 5, 11), 1, len(beta))

total = places[["cases", "passengers"]].sum()
steps = {
    "Every case was found": size(
        rng.gamma(total["cases"], 1 / total["passengers"], 30_000)
    ),
    "Only Singapore found all": size(paper.beta),
    "Places differ": size(overdispersed.beta),
    "Any one may be left out": size(old),
    "The volumes are unsure": size(beta),
    "Singapore missed some": size(beta, singapore),
    "Some were visitors": size(beta, singapore * visitors),
}

# %% tags=["hide-input"]
sizes = {
    name: Estimate(*np.quantile(draws, [0.5, 0.025, 0.975]))
    for name, draws in steps.items()
}
rows = pd.DataFrame(
    {"Assumption": name, **vars(found)} for name, found in sizes.items()
)
rows.columns = ["Assumption", "Infections, median", "95% from", "95% to"]
naive, final = sizes["Every case was found"], sizes["Some were visitors"]
table(
    rows,
    "travellers-size",
    f"Infections in Wuhan by 23 January 2020. With every doubt, the upper bound is "
    f"{final.hi / final.lo:.0f} times the lower. With none, it is {naive.hi / naive.lo:.1f} times.",
    dict.fromkeys(rows.columns, lambda count: text.about(count, count)),
)


# %% tags=["remove-cell"]
def lead(rows):
    own, rest = rows.loc["Singapore"], rows.drop("Singapore")
    return f"{own['cases'] / own['passengers'] * rest['passengers'].sum() / rest['cases'].sum():.1f}"


means = [
    found.value for name, found in estimates.items() if "reference" not in name
]
confirmed = jhu.load("CHN", "cases").daily()[:"2020-01-23"].sum()
glue(
    paper=text.percent(estimates["The paper"].value),
    most=text.percent(max(means)),
    size=text.number(final.value, -4),
    size_bounds=f"{text.about(final.lo, final.lo)} to {text.number(final.hi, -4)}",
    confirmed=text.number(confirmed),
    times_confirmed=text.number(final.lo / confirmed),
    chance_all=text.percent(chance_all),
    chance_listed=text.percent(chance_listed, 1),
    chance_loose=text.percent(chance_loose),
    listed=str(places["listed"].sum()),
    overdispersed=text.percent(overdispersed.global_theta.mean()),
    covered=str(len(january)),
    lead_2018=lead(places),
    lead_2020=lead(january),
)

# %% [markdown]
# Even the lower bound is {glue:text}`times_confirmed` times the confirmed count. Part of that gap is delay, since most of
# the infected had yet to fall ill. That the outbreak dwarfed its count was the message worth
# having in January 2020, and it survives every test on this page. The interval still takes the
# population and the window as known, and $n$ scales with their ratio. It counts only cases like those
# that border checks could find, and so leaves out infections with no symptoms.
#
# ## Key points
#
# - Check a fitted model against the single counts, and not only their totals.
# - An estimate that replicates exactly can still move far under other fair choices.
# - No data here say what the reference missed. That takes an assumption, stated as one.
# - Carry every doubt through to the decision. Some conclusions survive them all.
