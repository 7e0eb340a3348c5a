# ---
# jupyter:
#   epibook:
#     sources:
#     - jhu_deaths
#     - jhu_cases
#     - jhu_places
#     - ecdc_hospital
#     - ecdc_may
#     - ecdc_december
#     - women
#     - men
#     - contacts
#     - oxford_closures
#     - oxford_closures_scope
#     - oxford_gatherings
#     - oxford_gatherings_scope
#     - oxford_stay_home
#     - oxford_stay_home_scope
#     - oxford_schools
#     - owid_hospital_beds
#     - owid_icu_beds
#     - owid_admissions
#     - owid_icu_admissions
#   jupytext:
#     formats: ipynb,py:percent
#     notebook_metadata_filter: epibook,-jupytext.text_representation
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # A forecast with a known record
#
# **A model that lets contacts and reporting drift forecasts far better than the rigid one.** Joined
# with simple statistical forecasts, it scores {glue:text}`ours` against the European hub's baseline for weekly
# deaths, where the hub's own ensemble scored {glue:text}`theirs`. Lower is better. Both had the data as they stood
# on each of seven Mondays, which is few: our lead is {glue:text}`lead`. Our 95% intervals covered
# {glue:text}`covered` of the outcomes.
#
# ## Let the model keep up
#
# ECDC's model ties contacts to four measures and holds testing fixed, so an error in March is still
# there in May. We keep its compartments and loosen the rest. Once infected, people move through the
# compartments at fixed rates, whatever others do. So one infection has a fixed *response*
# $f_{k,s}$: what it adds, on average, to series $k$ after $s$ days. Its infectiousness has a response
# $g_s$ too, scaled to sum to 1. With $i_t$ infections on day $t$, this is the *renewal equation*, and
# $g$ is the distribution of the generation time:
#
# $$
# i_t = \mathcal{R}_t \sum_s g_s \, i_{t-s}, \qquad \mu_{k,t} = e^{u_{k,t}} \sum_s f_{k,s} \, i_{t-s}.
# $$ (projections-renewal)
#
# The reproduction number $\mathcal{R}_t$ now stands for
# contacts and immunity together, and it wanders from week to week. The drift $u_{k,t}$ lets the share
# of infections that are found, admitted or fatal wander too, which also starts each forecast from the
# last reports. We fit the last {glue:text}`weeks` weeks of every series that a country has.
#
# | In real reports | What the model does |
# |---|---|
# | Counts scatter more than chance allows | Their variance is $\mu + \mu^2 / \kappa$, with $\kappa$ from the series' own roughness |
# | Weekends are quiet | It fits whole weeks, and gives each day ahead its weekday's usual share |
# | Old deaths arrive in one batch | A backlog or a correction is spread over the weeks before |
# | Delays differ between countries | Each response is a fitted blend of a quick and a slow one |
# | Testing widens early in an outbreak | The share found grows with the outbreak's age |
#
# Here is Italy, as it looked on 16 November 2020.

# %%
import pandas as pd

import epibook as eb

italy = eb.projections.fit("ITA", as_of="2020-11-16")
r_now = italy.latest_r

# %% tags=["hide-input"]
import altair as alt
import numpy as np

from epibook.figures import glue, show, table, text, theme
from epibook.models.projections import renewal
from epibook.projections import evaluation, replication
from epibook.projections import forecast_plots as charts
from epibook.surveillance.forecasts import MEMBERS
from epibook.surveillance.plots import fan, weekly_rows

peak = italy.r.loc[italy.r["median"].idxmax()]
show(
    charts.reproduction(italy.r),
    "beyond-r",
    f"Italy's R reached {peak['median']:.1f} about {text.day(peak['date'])}, and was {r_now.value:.1f} ten days before the "
    "forecast. The band is a 95% interval. It widens at the end, where infections have not yet been reported.",
)

# %% [markdown]
# The estimate of $\mathcal{R}$ depends on the {term}`generation time`. The report's {glue:text}`their_generation` days are too long for the
# early growth, as {doc}`the replication <replication>` found, so we assume {glue:text}`generation`.
# A shorter time brings it nearer to 1.
#
# ## Join it with simple forecasts
#
# Different forecasts err in different ways, so their {term}`ensemble` is often better than any one of them.
# Ours has six members, of which the first four work for any disease.
#
# | Member | Says that the next weeks |
# |---|---|
# | No change | Repeat the last |
# | Damped trend | Follow the smoothed growth of recent weeks, which fades |
# | Latest growth | Follow the growth of the last few days, which fades |
# | Seasonal | Follow the usual course of the year, plus today's gap from it |
# | Lagged cases | Follow the cases of some days before, at their recent ratio |
# | Compartments | Follow {eq}`projections-renewal` |
#
# Before each forecast, we run every member again from each earlier week, and compare it with what has
# since been reported. These are *hindcasts*. A member that erred less gains weight. The size of those errors sets the width
# of the intervals, which also grows when the members disagree. Nothing later than the forecast's date
# is used.

# %%
from epibook.surveillance import reported
from epibook.surveillance.forecasts import Forecaster

forecaster = Forecaster(reported.public("ITA"))
mondays = pd.date_range("2020-09-07", "2021-05-31", freq="5W-MON")
made = [eb.forecast(forecaster, monday, series="deaths") for monday in mondays]

# %% tags=["hide-input"]
fans = pd.concat(
    weekly_rows(each, None, 0, 28).assign(origin=n) for n, each in enumerate(made)
)
seen = (
    forecaster.known.sources["deaths"][0]
    .daily()
    .resample("W-SUN")
    .sum()["2020-08":"2021-06"]
)
rows = pd.concat([fans, seen.rename("reported").reset_index().assign(origin=-1)])
layers = [
    layer.encode(detail="origin:N") for layer in fan(theme.dates(), "Deaths a week")
]
inside = seen[fans["date"]].between(fans["lo"].to_numpy(), fans["hi"].to_numpy())
show(
    alt.layer(*layers, data=rows),
    "beyond-fans",
    f"Italy's weekly deaths, and {len(made)} forecasts of four weeks with their 50% and 95% intervals. The wider "
    f"covered {inside.sum()} of the {len(inside)} weeks. The fourth week is several times less sure than the first.",
)

# %% [markdown]
# ## Against the European hub
#
# The European COVID-19 Forecast Hub joined the weekly forecasts of many teams. We have its forecasts of
# seven Mondays from March 2021 to February 2022, for 32 countries and four weeks ahead.
#
# The *score* is {doc}`the weighted interval score <../basics/scoring>` of {eq}`basics-wis`, over a baseline's. We
# take logarithms of the counts first, so that Iceland weighs as much as Italy.

# %% tags=["hide-input"]
hub = evaluation.stored("hub")
means = evaluation.pooled(hub, ["model"]).drop("seasonal").sort_values("relative")
shares = {
    "Inside the 50% interval": text.percent,
    "Inside the 95% interval": text.percent,
    "Score": 3,
    "Bias": 2,
}


def scores(means):
    columns = dict(
        zip(
            ["relative", "covered_50", "covered_95", "bias"],
            ["Score", *list(shares)[:2], "Bias"],
            strict=True,
        )
    )
    return means[list(columns)].rename(columns=columns).reset_index(drop=True)


# Forecasts of one Monday share their surprises, so whole Mondays are resampled.
by_monday = evaluation.pooled(hub, ["origin_date", "model"]).unstack()
picks = np.random.default_rng(1).integers(
    len(by_monday), size=(4000, len(by_monday))
)
lead = (by_monday["wis", "hub-ensemble"] - by_monday["wis", "ensemble"]).to_numpy()
gain = lead[picks].sum(axis=1) / by_monday["baseline", "ensemble"].to_numpy()[
    picks
].sum(axis=1)
rows = scores(means)
rows.insert(0, "Forecast", means.index.map(charts.MODELS))
table(
    rows,
    "beyond-hub",
    f"Weekly deaths: {text.number(means.loc['ensemble', 'forecasts'])} forecasts, scored against the hub's baseline. Our "
    f"ensemble beat the hub's on {(lead > 0).sum()} of the {len(lead)} Mondays. Each member has intervals from its own earlier errors.",
    shares,
)

# %% [markdown]
# We had only the cases and deaths that the hub's teams had on that Monday. With today's corrected
# series and with the hospitals', the same ensemble scores {glue:text}`revised`: that is what hindsight would add. Some
# is left, since we designed the method years later. Our own “no change” scores {glue:text}`no_change`, against 1 for the
# hub's baseline, which is much the same idea. So much of our lead over that baseline is in repairing
# backlogs and in sizing intervals.
#
# ## Against ECDC, from 12 May 2020
#
# Here we read ECDC's file of cases and deaths as it stood on 12 May. We run the test twice: with
# every hospital series that was later published, and with only those that ECDC had. Only the second is
# a comparison with ECDC.

# %% tags=["hide-input"]
may = evaluation.stored("may")
outcome = replication.happened()["icu"]
found = may.groupby(["data", "quantity"])[["error", "no_change", "held"]].mean()
quantities = {"icu_max": "ICU maximum", "icu_path": "ICU path", "deaths": "Deaths"}
rows = [
    {
        "Forecast": name,
        **found.loc[data, "error"].rename(quantities),
        "ICU coverage": found.loc[(data, "icu_max"), "held"],
    }
    for data, name in (
        ("all", "Ours, with every series"),
        ("report", "Ours, with ECDC's series"),
    )
]
printed = {
    team: replication.score(replication.printed_icu(team.lower()), outcome)
    for team in ("ECDC", "IHME")
}
rows += [
    {
        "Forecast": team,
        "ICU maximum": each["error"],
        "ICU coverage": each["held"] / each["countries"],
    }
    for team, each in printed.items()
]
rows += [
    {
        "Forecast": "No change, with every series",
        **found.loc["all", "no_change"].rename(quantities),
    }
]
table(
    pd.DataFrame(rows)[["Forecast", *quantities.values(), "ICU coverage"]],
    "beyond-may",
    f"Mean absolute error in log(x + 10) from 13 May to 12 June 2020, in {outcome.count()} countries for beds and "
    f"{may['country'].nunique()} for deaths, and the share of maxima inside the 95% intervals. An error of 0.1 is about 10%.",
    dict.fromkeys(quantities.values(), 2) | {"ICU coverage": text.percent},
)

# %% [markdown]
# With ECDC's series our error in the ICU maximum is {glue:text}`icu_fair`, against ECDC's {glue:text}`icu_ecdc`. It is {glue:text}`icu_seen` in the
# {glue:text}`seen` countries whose ICU beds we could see, and {glue:text}`icu_unseen` in the {glue:text}`unseen` where we had to infer them. Most
# maxima fell on the first day, so knowing today's beds is most of the skill, and the whole path is the
# harder test. Our deaths were too high in {glue:text}`too_high` of the 31 countries: the model expects $\mathcal{R}$ to drift back
# towards 1, and that spring it stayed low. In the countries with ICU outcomes, the error in deaths is
# {glue:text}`icu_deaths`. We tried letting $\mathcal{R}$ drift back to a level of each country's own. In 46 countries outside
# the report, that spring, it made the forecasts worse, so we left it out.
#
# ## By series, horizon and country
#
# The rest of this page's scores are from {glue:text}`mondays` other Mondays of the hub's year, in the same 32
# countries, against our own “no change”.

# %% tags=["hide-input"]
rolling = evaluation.stored("rolling")
ours = rolling.query("model == 'ensemble'")
by_horizon = evaluation.pooled(
    ours.query("horizon > 0"), ["target", "horizon"]
).reset_index()
measures = {
    "relative": "Score against no change",
    "covered_95": "Inside the 95% interval",
    "bias": "Bias",
}
rows = by_horizon.assign(series=by_horizon["target"].map(charts.NAMES)).rename(
    columns=measures
)
rows = rows.melt(["series", "horizon"], list(measures.values()), "measure")
chart = (
    alt.Chart(rows)
    .mark_line()
    .encode(
        alt.X("horizon:Q", title="Weeks ahead")
        .axis(values=[1, 2, 3, 4], format="d")
        .scale(domain=[1, 4]),
        alt.Y("value:Q", title=None).scale(zero=False).axis(tickCount=4),
        **theme.by("series", list(rows["series"].unique())),
    )
    .properties(width=150, height=150)
    .facet(alt.Column("measure:N", title=None, sort=list(measures.values())))
)
overall = evaluation.pooled(ours.query("horizon == 0"), ["target"]).rename(
    charts.NAMES
)
best, worst = overall["relative"].idxmin(), overall["relative"].idxmax()
show(
    chart.resolve_scale(y="independent"),
    "beyond-horizons",
    f"The ensemble gains most on {best[0].lower() + best[1:] if best[1].islower() else best} ({overall['relative'].min():.2f}) and least on "
    f"{worst[0].lower() + worst[1:] if worst[1].islower() else worst} ({overall['relative'].max():.2f}). Its 95% intervals covered "
    f"{text.percent(by_horizon['covered_95'].min())} to {text.percent(by_horizon['covered_95'].max())} of outcomes.",
)

# %% tags=["hide-input"]
from epibook.series import places

countries = evaluation.pooled(
    ours.query("horizon == 0 and target == 'deaths'"), ["country"]
).sort_values("relative")
rows = scores(countries).drop(columns="Inside the 50% interval")
rows.insert(0, "Country", [places.find(code).name for code in countries.index])
lost = rows.query("Score > 1")["Country"]
table(
    rows,
    "beyond-countries",
    "Weekly deaths by country. "
    + (
        f"The forecast did worse than a no-change baseline in {text.listing(lost)}."
        if len(lost)
        else "The forecast did at least as well as a no-change baseline everywhere."
    ),
    shares | {"Score": 2},
)

# %% [markdown]
# ## Which members earn their place?
#
# A member earns its place if the ensemble is worse without it. To see the seasonal member at work, we
# add a series with no COVID-19 in it: weekly deaths of all causes in {glue:text}`season_countries` countries, in 2018 and 2019.

# %% tags=["hide-input"]
both = pd.concat([rolling.query("horizon == 0"), evaluation.stored("seasons")])
wis = evaluation.pooled(both, ["target", "model"])["wis"].unstack(0)
targets = [*evaluation.ABLATED, "all_cause_deaths"]
cost = (wis[targets] / wis.loc["ensemble", targets] - 1).loc[
    [f"without-{name}" for name in MEMBERS]
]
cost = cost.set_axis(MEMBERS).where(wis.reindex(MEMBERS)[targets].notna())
rows = (
    cost.rename(columns=charts.NAMES)
    .rename(charts.MODELS)
    .rename_axis("Left out")
    .reset_index()
)
table(
    rows,
    "beyond-members",
    "How much worse the ensemble's score is without each member. A dash means that the member does not run on that series.",
    dict.fromkeys(rows.columns[1:], lambda share: text.percent(share, 1)),
)

# %% [markdown]
# Without each of these, some series scores at least 1% worse: {glue:text}`earn`. {glue:text}`spare`
#
# ## Scenarios
#
# The report was written to prepare a question: what happens when a measure is lifted? Its own rule
# cannot answer. That rests on 16 experts' opinions, and only the strongest measure counts, so with a ban
# on gatherings in force, to close or reopen every business changes nothing. Two later studies estimated
# the effects from many countries' data: {cite:t}`brauner2021` in the first wave, and {cite:t}`sharma2021` in the
# second. In both, the effects $e_k$ of different kinds of measure multiply:
#
# $$
# \mathcal{R} = \mathcal{R}_0 \prod_k (1 - e_k).
# $$ (projections-measures)
#
# We use the first study up to August 2020, and the second after it, since people had changed their ways.

# %% tags=["hide-input"]
from epibook.models.projections.measures import KINDS, STUDIES


def fall(study, name):
    if name in study.strictest:
        return "{}% ({} to {})".format(*study.strictest[name]).replace("-", "−")
    return f"{study.milder[name]:g}%" + ", assumed" * (name in study.assumed)


rows = [
    [
        charts.MEASURES[name],
        name,
        *(fall(study, name) for study in STUDIES.values()),
    ]
    for kind in KINDS
    for name in kind
]
table(
    pd.DataFrame(
        rows, columns=["Measure", "In a scenario", "First wave", "Second wave"]
    ),
    "beyond-effects",
    "The fall in R, with 95% intervals. Of one kind, only the strictest counts. The first study's strictest "
    "limit is 10 people, and the second's order is a curfew. A scenario draws each effect from its interval.",
)

# %% [markdown]
# Shielding touches some people and not others, so we split the infections by decade of age, with the
# contacts between ages of Prem and colleagues. Each draw of the fit then runs twice, with and without the
# change, and their ratio scales the same draw of the forecast. With these *common random numbers* the
# noise cancels, so even a small effect shows.

# %%
autumn = eb.projections.fit(
    "POL",
    as_of="2021-10-18",
    in_force="none",
    scenario="start gatherings +7; start closure +7; start gatherings +7, start closure +7",
)
draws = autumn.scenario_draws

# %% tags=["hide-input"]
named = {charts.label(each, autumn.as_of): found for each, found in draws.items()}
base, *others = (found["cases"].sum(axis=1) for found in named.values())
falls = [text.percent(1 - np.median(each / base)) for each in others]
show(
    charts.scenario_paths(named, ["cases", "deaths"], autumn.as_of, {}),
    "beyond-scenarios",
    "Assumptions, not forecasts: Poland's daily counts from 18 October 2021, with the central half of the draws, on "
    f"logarithmic axes. Over eight weeks, cases fall by {falls[0]} with a ban on gatherings, by {falls[1]} if "
    f"businesses close, and by {falls[2]} with both.",
)

# %% [markdown]
# ### Did real changes do that?
#
# We take each large change of measures in the hub's countries in 2020 and 2021, from Oxford's tracker,
# and measure $\mathcal{R}$ from the growth of cases just before it and a month after.

# %%
from epibook.projections import changes

real = pd.concat(map(changes.of_country, evaluation.countries()))

# %% tags=["hide-input"]
parts = {
    "All": real,
    "Tightening": real[real["evidence"] < 0],
    "Easing": real[real["evidence"] > 0],
    "From September 2020": real[real["date"] >= "2020-09-01"],
}
checked = {name: changes.scores(part) for name, part in parts.items()}
rows = pd.DataFrame(
    {
        "Changes": name,
        "Number": len(parts[name]),
        "Error, studies": each.loc["evidence", "error"],
        "Error, ECDC's rule": each.loc["ecdc", "error"],
        "Error, no effect": each.loc["nothing", "error"],
        "Observed ÷ expected": each.loc["evidence", "slope"],
        "Right direction": each.loc["evidence", "direction"],
    }
    for name, each in checked.items()
)
table(
    rows,
    "beyond-changes",
    "Mean absolute errors in the change of log R. The last two columns are of the studies' effects. "
    f"Tightening did {rows['Observed ÷ expected'][1]:.1f} times what they expect, and easing "
    f"{rows['Observed ÷ expected'][2]:.1f} times.",
    dict.fromkeys(rows.columns[2:], 2) | {"Right direction": text.percent},
)

# %% [markdown]
# **The studies do better than ECDC's rule, but little better than expecting no effect.** A government
# tightens when people are already taking fright, and variants, seasons and testing move $\mathcal{R}$ as much as
# measures do. Nor is the test independent, since the studies drew on some of the same changes. For
# easing, they do no better than no effect. So a scenario shows what would follow if the studies held here.
# It does not count beds, and we have not tested whether it ranks options rightly. The {doc}`country page <country>` takes your own.
#
# ## What the record does not show
#
# - **How the settings were chosen.** We chose them on other cases than those scored here: countries
#   outside the hub, and the hub's countries from June 2020 to February 2021 and from March 2022. Some of
#   those cases are later than the forecasts scored, so the settings hold some hindsight. One is not blind:
#   we added the widening of testing after seeing that May's deaths were too high, and sized it on
#   countries outside the report.
# - **Revisions.** Apart from the hub's seven Mondays and May's cases and deaths, all the data are as later
#   revised.
# - **New variants and new policies** are not foreseen. The intervals widen only after they have missed.
# - **Inferred beds**, where a country reports none, rest on the report's parameters of 2020. They are a
#   rough guide then, and a poor one after vaccines.
#
# The long back-tests ship as stored scores. `epibook backtest` runs one for any countries, dates or file.
#
# ## Key points
#
# - Keep the mechanism for what it knows, the delays, and let the rest follow the data.
# - Start a forecast from the last reports, and size its intervals by its own past errors.
# - An ensemble of unlike methods does about as well as its best member, which nobody knows beforehand.
# - A back-test on revised data flatters a forecast.
# - The average effect of a measure says little about the next time that it is lifted.

# %% tags=["remove-cell"]
from epibook.models.projections.parameters import Parameters

fair = may.query("data == 'report' and quantity == 'icu_max'").groupby("reported")[
    "error"
]
deaths = may.query("data == 'report' and quantity == 'deaths'").set_index("country")
earns = cost.max(axis=1) >= 0.01
spare = [charts.MODELS[name].lower() for name in cost.index[~earns]]
glue(
    ours=f"{means.loc['ensemble', 'relative']:.2f}",
    theirs=f"{means.loc['hub-ensemble', 'relative']:.2f}",
    no_change=f"{means.loc['no-change', 'relative']:.2f}",
    lead=f"{means.loc['hub-ensemble', 'relative'] - means.loc['ensemble', 'relative']:.2f} (95% interval "
    f"{text.number(np.quantile(gain, 0.025), 2)} to {np.quantile(gain, 0.975):.2f}, from resampling Mondays)",
    revised=f"{means.loc['revised', 'relative']:.2f}",
    icu_deaths=f"{deaths['error'][outcome.dropna().index].mean():.2f}",
    covered=text.percent(means.loc["ensemble", "covered_95"]),
    weeks=str(renewal.WEEKS),
    their_generation=f"{Parameters().latent_days + Parameters().mild_days:g}",
    generation=f"{renewal.QUICK.latent_days + renewal.QUICK.mild_days:g}",
    icu_fair=f"{found.loc[('report', 'icu_max'), 'error']:.2f}",
    icu_ecdc=f"{printed['ECDC']['error']:.2f}",
    icu_seen=f"{fair.mean()[True]:.2f}",
    icu_unseen=f"{fair.mean()[False]:.2f}",
    seen=str(fair.size()[True]),
    unseen=str(fair.size()[False]),
    too_high=str(
        (deaths["value"] > replication.happened()["deaths"][deaths.index]).sum()
    ),
    mondays=str(len(evaluation.OTHER_MONDAYS)),
    season_countries=str(len(evaluation.SEASON_COUNTRIES)),
    earn=text.listing(charts.MODELS[name].lower() for name in cost.index[earns]),
    spare=f"These do not earn their place: {text.listing(spare)}. We keep them because we fixed the members before this test."
    if spare
    else "",
)
