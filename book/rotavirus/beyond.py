# ---
# jupyter:
#   epibook:
#     sources:
#     - rotavirus_germany
#     - rotavirus_bangladesh
#     - contacts
#     - coverage
#     - births
#     - births_projected
#     - diarrhoea_deaths
#     - gdp
#     - gavi
#     - world_bank_regions
#     - gapminder_places
#     - life_expectancy
#   jupytext:
#     formats: ipynb,py:percent
#     notebook_metadata_filter: epibook,-jupytext.text_representation
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Herd protection, and what vaccination is worth
#
# **Once children infect each other, the model comes close to what vaccination did at all ages, in two rich
# countries.** We built it knowing the outcomes, and it does less well by age. In England, confirmed
# rotavirus fell by {glue:text}`england_seen` in each of the programme's first five years. The paper's model
# gives a mean of {glue:text}`england_paper`. A transmission model, fitted only to years before vaccination, gives
# {glue:text}`england`. For Germany it gives {glue:text}`germany`, where {glue:text}`germany_seen` was seen.
#
# This page builds that model, fits it, tests it, and then puts a price on its results.
#
# ## Let children infect each other
#
# In {doc}`the paper's model <model>`, the force of infection $\lambda$ is a given curve. In life it
# comes from the infected. A vaccinated child is then one source fewer for everyone else, which is
# *herd protection*. So we keep the paper's four infections and its rates, and set
#
# $$
# \lambda_a(t) = \left(1 + A \cos \frac{2 \pi (t - \phi)}{365}\right)
# \left(\beta \sum_j c_{aj} \frac{\sum_k w_k I_{kj}}{N_j} + \epsilon_a\right).
# $$ (rotavirus-force)
#
# | Symbol | Meaning | From |
# |---|---|---|
# | $c_{aj}$ | The *contact matrix*: contacts a day that someone in age band $a$ has with band $j$ | The country's, by Prem and others |
# | $I_{kj} / N_j$ | The share of band $j$ who are infectious with their $k$-th infection | The model |
# | $\beta$ | The chance that a contact infects | Fitted, through the median age at admission |
# | $w_k$ | How much a $k$-th infection spreads, against a first | Fitted |
# | $A$, $\phi$ | The size and the timing of the seasonal swing | Fitted |
# | $\epsilon_a$ | Infections from abroad | Assumed to be few |
#
# Published models disagree on $w_k$. In one family, repeat infections spread little
# {cite:p}`pitzercode`. In another, everyone with symptoms spreads alike {cite:p}`atchison2010`. Our
# input `later_spread` runs from 0, for the first view, to 1, for the second.
#
# Both give babies about three months of immunity from their mothers, and so do we. Ages go by month in
# the first year, and in wider steps up to 80. From the first family we also take the share of
# infections that are moderate or severe: 13% of first ones, 3% of second ones, and none after that.
# Admissions and deaths follow those.

# %% tags=["hide-input"]
from itertools import pairwise

import altair as alt
import numpy as np
import pandas as pd

import epibook as eb
from epibook.data import rotavirus as data
from epibook.figures import diagram, glue, show, table, text, theme
from epibook.models import rotavirus
from epibook.models.rotavirus import calibration, transmission
from epibook.models.rotavirus.transmission import Arm
from epibook.rotavirus import defaults, fits, plots, validation
from epibook.series import places

observed = data.published("observed")
chain = ["M", "S1", "I1", "S2", "I2", "S3", "I3", "S4", "I4"]
boxes = {name: (column, 1.2) for column, name in enumerate(chain)}
boxes |= {"V1": (3, 0), "V2": (5, 0), "R": (6, 2.5)}
arrows = [(a, b, "λ" if a.startswith("S") else "") for a, b in pairwise(chain)]
arrows += [(name, "R", "") for name in chain[2::2]] + [("R", "S4", "")]
arrows += [("S1", "V1", "dose"), ("V1", "V2", "dose")]
arrows += [("V1", "I2", "λ"), ("V2", "I3", "λ")]
colours = dict.fromkeys(chain[2::2], theme.RED) | {"R": theme.GREEN}
colours |= {"M": theme.GREEN, "V1": theme.PINK, "V2": theme.PINK}
show(
    diagram.flows(boxes, arrows, colours=colours),
    "rotavirus-transmission",
    "Babies start in M, immune from their mothers. A dose that takes moves a child one rung up the "
    "ladder without illness. Not drawn: like an infection, it leaves some fully immune; and "
    "protection that lapses before the child meets the virus leads back to S1.",
)

# %% [markdown]
# With $\beta = 0$, the paper's curve for $\epsilon_a$, and the other additions off, these are the paper's
# equations again. The two programs share no solver, so that makes a test of both.

# %%
same = transmission.as_paper(rotavirus.Disease(), rotavirus.Programme())
infections = same.infections.sum(axis=(2, 3))
falls = 1 - infections[Arm.VACCINATED] / infections[Arm.BASELINE]
gap = abs(falls - rotavirus.solve().reductions()).max()
print(f"The largest difference in any year's fall is {gap:.6%}")

# %% [markdown]
# ## The vaccine, from the trials
#
# Doses are given at 2 and 3 months. They take less often, and last less long, where more children die.
# We pooled the trials listed by {cite:t}`clark2019`, and chose an efficacy and a length of protection
# for each level of child mortality to come near them.

# %% tags=["hide-input"]
trials = validation.trials().iloc[:, [0, 2, 1, 3]]
trials.columns = [
    "Trials, first",
    "Model, first",
    "Trials, second",
    "Model, second",
]
start, middle, end = observed["trials"]["ages"]
table(
    trials.reset_index(names="Child mortality"),
    "rotavirus-trials",
    f"Severe illness prevented in the trials' first period (about {start} to {middle} months of age) "
    f"and their second (to about {end}). Where mortality is high, the model's protection fades "
    "more slowly than the trials'.",
    dict.fromkeys(trials.columns, text.percent),
)

# %% [markdown]
# ## Fit it to the years before vaccination
#
# Germany has counted rotavirus each week since 2001, and its state of Brandenburg gives five age
# groups. The vaccines came on the market in 2006, so we stop that June. Nobody knows what share of
# illnesses is reported, so we fit each series' shape and not its size.

# %%
national, by_age = fits.german_series()
german = calibration.fit(
    fits.priors(diarrhoea_deaths=0),
    free=fits.FITTED,
    contacts=fits.contacts_of("DEU"),
    series=[national, *by_age],
)

# %% tags=["hide-input"]
year = calibration.before_vaccination(german.spread, fits.contacts_of("DEU"))
weeks = national.periods.assign(fitted=calibration.expected(year, national))
base = alt.Chart(weeks).encode(alt.X("start:T", title=None).axis(tickCount="year"))
key = {"Notified": theme.OBSERVED, "Fitted": theme.FITTED}
show(
    base.mark_line(**theme.FITTED).encode(y="fitted:Q")
    + base.mark_line(**theme.OBSERVED).encode(
        alt.Y("value:Q", title="Cases a week in Germany")
    )
    + theme.key(key),
    "rotavirus-germany-fit",
    f"A swing of only {text.percent(german.spread.amplitude)} in transmission makes the peak "
    f"{weeks['fitted'].max() / weeks['fitted'].min():.0f} times the trough. Each year's babies refill "
    "the pool of susceptible children just in time for the next push. The model repeats one season, "
    "and so misses the differences between years.",
)


# %% tags=["hide-input"]
def by_month(series):
    [(first, last)] = series.ages
    rows = series.periods.assign(fitted=calibration.expected(year, series))
    means = rows.groupby(rows["start"].dt.month)[["value", "fitted"]].mean()
    ages = f"{first // 12} to {last // 12 - 1}" if last < 960 else f"{first // 12}+"
    return (
        (means / means.sum()).reset_index(names="month").assign(age=f"Aged {ages}")
    )


rows = pd.concat(map(by_month, by_age))
x = alt.X("month:Q", title="Month").scale(domain=[1, 12], nice=False)
base = alt.Chart().encode(x.axis(values=[1, 4, 7, 10]))
y = alt.Y("value:Q", title="Share of the year's cases").axis(format="%")
panel = alt.layer(
    base.mark_line(**theme.FITTED).encode(y="fitted:Q"),
    base.mark_circle(color=theme.INK, opacity=1).encode(y),
    data=rows,
)
show(
    panel.properties(width=98, height=150).facet(
        alt.Facet("age:N", title=None, sort=list(rows["age"].unique())),
        columns=5,
        spacing=12,
    ),
    "rotavirus-brandenburg-fit",
    "Brandenburg's cases (dots) and the fit (lines). Every age has much the same season as the small "
    "children, as it would if they drive the epidemic.",
)

# %% tags=["hide-input"]
rows = pd.DataFrame(
    {
        "Input": defaults.label(name),
        "Fitted": german.ranges[name].value,
        "95% from": german.ranges[name].lo,
        "95% to": german.ranges[name].hi,
    }
    for name in fits.FITTED
)
table(
    rows,
    "rotavirus-fitted",
    "The counts fix the season. They hardly say how much later infections spread, so that doubt is "
    "carried into every interval below. The median age leans on its prior, the usual age where "
    "mortality is low.",
    dict.fromkeys(rows.columns[1:], lambda value: f"{value:.2g}"),
)

# %% [markdown]
# The faster the virus spreads, the younger its patients. {cite:t}`hasso2019` found a median age at
# admission of 65 weeks where child mortality is low, and 38 where it is very high. A country with no
# counts of its own gets an age between those, by its deaths from diarrhoea. Two sites in Bangladesh have
# counts by age, and we fit each one's median.

# %% tags=["hide-input"]
spans = [(0, 12), (12, 24), (24, 60)]
sites = fits.bangladesh(german)
england = validation.england(german)
english_run = england.run()


def row(name, shares):
    return [name, *(np.array(shares) / np.nansum(shares))]


rows = []
for site, cases in data.bangladesh().items():
    run = calibration.before_vaccination(
        sites[site].spread, fits.contacts_of("BGD")
    )
    rows += [row(f"{site}, observed", list(cases.values()))]
    rows += [row(f"{site}, fitted", calibration.age_shares(run, spans))]
by_age_paper = rotavirus.solve().baseline.yearly[0].sum(axis=0)
rows += [
    row("Low mortality, the model", calibration.age_shares(english_run, spans))
]
rows += [row("The paper's model", [*by_age_paper[:2], by_age_paper[2:5].sum()])]
rows = pd.DataFrame(
    rows, columns=["Cases under five", "Under 1", "Aged 1", "2 to 4"]
)
welsh = [cases for *_, cases in observed["wales"]["ages"][:2]]
table(
    rows,
    "rotavirus-ages",
    f"Infants' share of cases. The model for low mortality gives {text.percent(rows['Under 1'].iloc[-2])}, "
    f"and Wales saw {text.percent(welsh[0] / sum(welsh))} before it vaccinated. The paper's model "
    f"gives {text.percent(rows['Under 1'].iloc[-1])}. At Matlab the model has too few one-year-olds.",
    dict.fromkeys(rows.columns[1:], text.percent),
)

# %% [markdown]
# ## Test it on what followed
#
# Now we add each country's real coverage, and change nothing else. The model and its fit were fixed
# before its first run against these years. The test is still not blind, since we knew the observed
# falls when we wrote it.
#
# England began in July 2013, and reached 94% with a first dose {cite:p}`hungerford2018`. We have none
# of its counts, so it gets the usual age for low mortality, Germany's season, and the mix of ages in
# Wales's reports {cite:p}`wales2024`. Germany's coverage crept up from 2007 {cite:p}`uhlig2011`.
#
# Each run follows three worlds: one with no vaccine, one with it, and one with the vaccine but the old
# force of infection. That last gives the *direct* effect, and the rest is the herd's.

# %%
rng = np.random.default_rng(seed=1)
histories = {"England": england, "Germany": validation.germany(german)}
runs = {name: history.run() for name, history in histories.items()}
drawn = {name: history.drawn_falls(200, rng) for name, history in histories.items()}

# %% tags=["hide-input"]
yearly = {
    name: pd.DataFrame(
        {
            plots.TRANSMISSION: history.falls(runs[name]),
            plots.DIRECT: history.falls(runs[name], arm=Arm.DIRECT),
            plots.PAPER: history.paper_falls(),
            "lo": drawn[name].quantile(0.025, axis=1),
            "hi": drawn[name].quantile(0.975, axis=1),
        }
    )
    for name, history in histories.items()
}


def against(name, seen, label):
    dots = alt.Chart(seen.rename("seen").rename_axis("year").reset_index())
    return plots.falls(
        yearly[name].reset_index(names="year"),
        "Season's end",
        "Fall in reported cases",
    ) + alt.layer(
        dots.mark_line(point={"color": theme.INK}, **theme.OBSERVED).encode(
            x="year:Q", y="seen:Q"
        ),
        theme.key(plots.MODELS | {label: theme.OBSERVED}),
    )


first = yearly["England"].iloc[0]
limits = alt.Chart(pd.DataFrame({"fall": observed["england"]["fall"]}))
show(
    against("England", validation.welsh_falls(), "Wales, observed")
    + limits.mark_rule(**theme.GUIDE).encode(y="fall:Q"),
    "rotavirus-england",
    "England's observed falls all lie between the grey lines, and Wales had the same programme. In "
    f"the first year the model gives {text.percent(first[plots.TRANSMISSION])}, and its direct "
    f"effect only {text.percent(first[plots.DIRECT])}: protecting that year's babies starves the "
    f"winter epidemic. The paper's model gives {text.percent(first[plots.PAPER])}. The band is the "
    "95% interval.",
)

# %% tags=["hide-input"]
seen = validation.german_falls(2006, 2008).loc[yearly["Germany"].index]
show(
    against("Germany", seen, "Observed"),
    "rotavirus-germany",
    "Germany's notifications at all ages, against the mean of 2006 to 2008. Uptake was slow, and so "
    "was the fall. Single years stray far outside the band, which is for an ordinary season.",
)

# %% tags=["hide-input"]
five = list(validation.SEASONS)
german_seen = [
    validation.german_falls(*years)[five].mean()
    for years in ((2001, 2006), (2006, 2008))
]


def span(pair):
    return f"{text.number(100 * min(pair))} to {text.percent(max(pair))}"


def mean_fall(name, ages=None):
    return histories[name].falls(runs[name], ages)[five].mean()


def interval(name):
    return span(drawn[name].loc[five].mean().quantile([0.025, 0.975]))


tests = {
    "England, all ages": ("England", None, observed["england"]["fall"]),
    "England, infants": (
        "England",
        {(0, 12): 1},
        observed["england"]["fall_in_infants"],
    ),
    "Germany, all ages": ("Germany", None, german_seen),
    "Germany, under five": (
        "Germany",
        calibration.CHILDREN,
        observed["germany"]["fall_under_five"],
    ),
}
rows = pd.DataFrame(
    {
        "Cases": label,
        "Observed": span(seen),
        "Transmission model": (fall := mean_fall(name, ages)),
        "95% interval": None if ages else interval(name),
        "Points outside": 100 * (fall - np.clip(fall, *seen)),
        "Paper's model": np.nan if ages else yearly[name][plots.PAPER][five].mean(),
    }
    for label, (name, ages, seen) in tests.items()
)
table(
    rows,
    "rotavirus-validation",
    "The mean fall in the five seasons to 2018. Germany's observed fall at all ages is against 2001 "
    "to 2006, and against 2006 to 2008; it depends on the choice because notifications were rising.",
    dict.fromkeys(["Transmission model", "Paper's model"], text.percent),
    right=True,
)
misses = rows.set_index("Cases")["Points outside"]

# %% [markdown]
# By age the model does less well. It overshoots England's infants {cite:p}`gower2022` by {glue:text}`infant_miss` points,
# and falls {glue:text}`child_miss` points short of Germany's under-fives {cite:p}`tephinet`. That study puts
# coverage at 81% by 2017, well above the estimate that we use, which may be why. Germany's agreement at
# all ages may thus be partly chance, if more testing hid some of the true fall. Nor does Germany tell the
# two models apart as England does, since slow uptake gave the paper's model time to catch up.
#
# Does the result hang on the one input that the counts could not fix? We hold it at each end, and fit
# the rest again.

# %%
ends = {}
for later_spread in (0, 1):
    refit = fits.germany(later_spread=later_spread)
    for history in (validation.england(refit), validation.germany(refit)):
        fall = history.falls(history.run())[five].mean()
        ends.setdefault(later_spread, []).append(fall)

# %% [markdown]
# England's fall moves from {glue:text}`england_ends`, and Germany's from {glue:text}`germany_ends`. The more that repeat
# infections spread, the less a vaccine for babies can protect the herd.
#
# ## What it is worth
#
# A ministry must weigh this against other uses of its money. The usual measure of health is the
# *disability-adjusted life year*, or DALY: one year of healthy life lost. A child's death costs a whole
# life expectancy $L$, and an illness costs its length times a weight for how bad it is. The future is
# *discounted*, or counted for less, at a yearly rate $\rho$, so a death counts for
#
# $$
# \int_0^L (1 + \rho)^{-t} \, dt = \frac{1 - (1 + \rho)^{-L}}{\ln(1 + \rho)}
# $$ (rotavirus-life)
#
# years. The *cost per DALY* is the programme's cost, less the care that it saves, over the DALYs that
# it averts. It is worth paying if it is below a *threshold*, for which we take half of GDP per person.
#
# The model says how far illness falls, and other sources say how much there was. One child in five
# visits a clinic, and one in 60 is admitted {cite:p}`parashar2003`. We put 28% of a country's diarrhoea
# deaths down to rotavirus {cite:p}`clark2017`. Costs and weights are Malawi's {cite:p}`wenger2024`.
# Income is the World Bank's, in current dollars. The price depends on how a country buys: through Gavi,
# through the Pan American Health Organization (PAHO), or alone. **We found no price for a middle-income
# country that buys alone, so ours is a guess, as are the costs of care outside Malawi.** There, read the
# price worth paying, and roughly: it needs no guess at the price, but still rests on the costs of care.

# %%
impacts = {
    code: eb.rotavirus.impact(code, draws=80)
    for code in ("NGA", "MWI", "UKR", "GBR")
}

# %% tags=["hide-input"]
found = pd.DataFrame({code: each.summary() for code, each in impacts.items()}).T
names = {
    "admissions_reduction_5y": "Fall, %",
    "herd_reduction_5y": "Herd, points",
    "price_per_dose": "Price, US$",
    "cost_per_daly": "US$ per DALY",
    "threshold": "Threshold, US$",
    "threshold_price": "Worth paying, US$",
}
rows = found[list(names)].astype(float).rename(columns=names)
rows.index = [places.find(code).name for code in rows.index]
table(
    rows.reset_index(names="Country"),
    "rotavirus-worth",
    "The fall in admissions over five years, and the cost over ten, at each country's coverage. The "
    f"fall is least in {rows['Fall, %'].idxmin()}, and a DALY is cheapest in "
    f"{rows['US$ per DALY'].idxmin()}: what a vaccine is worth depends more on how many children die "
    "than on how well it works. Ukraine's price is a guess.",
    {"Price, US$": 2, "Worth paying, US$": 2}
    | dict.fromkeys(["US$ per DALY", "Threshold, US$"], plots.roughly),
)

# %% [markdown]
# ### Against the published studies
#
# We tuned nothing to these. Where we could not see a study's price, we use Gavi's, since Gavi has
# supported the country. Kazakhstan's study gives a price at which the programme breaks even.

# %% tags=["hide-input"]
from epibook.data.rotavirus import published

studies, gavi = (
    published("observed")["appraisals"],
    published("observed")["prices"]["Gavi"],
)
rows = []
for code, study in studies.items():
    price = None if "break_even" in study else study.get("price", gavi["dose"])
    found = eb.rotavirus.impact(code, draws=20, price_per_dose=price).summary()
    cost = found["cost_per_daly"]
    rows.append(
        {
            "Country": places.find(code).name,
            "Whose costs": study["view"],
            "Published": " to ".join(map(text.number, study["cost"])),
            "Ours": plots.roughly(cost) if cost > 0 else "Saves money",
            "At a price of": found["price_per_dose"],
            "Deaths averted": plots.roughly(found["deaths_averted"]),
        }
    )
table(
    pd.DataFrame(rows),
    "rotavirus-studies",
    "US dollars per DALY averted, or for Kazakhstan per year of life, and our deaths averted in ten years. "
    f"Kazakhstan breaks even at US${studies['KAZ']['break_even']} a dose in the study, and at "
    f"US${found['break_even_price']:.2f} here.",
    {"At a price of": 2},
    right=True,
)

# %% [markdown]
# The studies are of earlier years, with their own costs and deaths, and we read only their abstracts. In
# Armenia and Mongolia few children now die of diarrhoea, so the ratio turns on the care saved, which we
# assume. Malawi is the real test, because its costs are the ones that we borrow. We take on two of that
# study's figures in turn: its DALYs, by raising the deaths, and its share of admissions that end in
# death, by raising the admissions.

# %% tags=["hide-input"]
theirs, ours = studies["MWI"], impacts["MWI"].plan.central
at_first = impacts["MWI"].summary()
deaths = ours["diarrhoea_deaths"] * theirs["dalys"] / at_first["dalys_averted"]
admitted = deaths / 1000 * ours["death_share"] / theirs["fatality"]
steps = {
    "Ours": {},
    "With about their DALYs": {"diarrhoea_deaths": deaths},
    "And their deaths per admission": {
        "diarrhoea_deaths": deaths,
        "admission_risk": admitted,
    },
}
held = {
    name: ours[name]
    for name in ("efficacy", "protection_years", "median_age_weeks")
}
names = {
    "deaths_averted": "Deaths averted",
    "admissions_averted": "Admissions averted",
    "dalys_averted": "DALYs averted",
    "net_cost": "Net cost, US$",
    "cost_per_daly": "US$ per DALY",
}
rows = (
    pd.DataFrame(
        {
            step: eb.rotavirus.impact("MWI", draws=20, **held, **settings).summary()
            for step, settings in steps.items()
        }
    )
    .T[list(names)]
    .astype(float)
)
table(
    rows.rename(columns=names).reset_index(names="Malawi"),
    "rotavirus-malawi",
    f"From our US${rows['cost_per_daly'].iloc[0]:.0f} towards the study's {theirs['cost'][0]}. Here "
    f"{text.percent(at_first['deaths_averted'] / at_first['admissions_averted'], 1)} of admissions averted are deaths, "
    f"and there {text.percent(theirs['fatality'], 1)}.",
    dict.fromkeys(names.values(), plots.roughly),
)

# %% [markdown]
# **Our ratios do not match the published ones, and for Malawi the decision turns on it**: ours is above half
# of GDP per person, and the study's is well below. Two changes to the burden are enough to close that gap.
# We chose them to match, so they show where the gap could lie, and do not check our sums. Our deaths are a global model's estimate for
# 2021, and our admissions a global average, which is probably too low where the disease is severe. The
# second step overstates the admissions if many children die at home. A ministry should set
# `diarrhoea_deaths` and `admission_risk` from its own records before it trusts our ratio.

# %% tags=["remove-cell"]
glue(
    england_seen=span(observed["england"]["fall"]),
    england=f"{text.percent(mean_fall('England'))} (95% interval {interval('England')})",
    england_paper=text.percent(yearly["England"][plots.PAPER].mean()),
    germany=f"{text.percent(mean_fall('Germany'))} ({interval('Germany')})",
    germany_seen=span(german_seen),
    infant_miss=text.number(misses["England, infants"]),
    child_miss=text.number(-misses["Germany, under five"]),
    england_ends=" to ".join(text.percent(pair[0]) for pair in ends.values()),
    germany_ends=" to ".join(text.percent(pair[1]) for pair in ends.values()),
)

# %% [markdown]
# These prices are before any subsidy. Each country's page gives the budget, the price at which the programme breaks even, and the inputs
# that matter most.
#
# ## Key points
#
# - Herd protection matters most in a programme's first years, and where the virus spreads slowly.
# - A model earns trust by predicting years that it was not fitted to. This one has not yet: we knew
#   the outcomes, they are rich countries', and it misses them by age.
# - Counts from before vaccination leave the size of the herd effect uncertain, and the intervals say so.
# - A weaker vaccine can be the better buy, where the disease kills.
