# ---
# jupyter:
#   epibook:
#     sources:
#     - ecdc_may
#     - ecdc_december
#     - ecdc_hospital
#     - ecdc_measures
#     - women
#     - men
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
# # Replicating ECDC's projections
#
# **The trends replicate. Neither ECDC's intervals nor ours can be trusted.** ECDC's 95% intervals
# {cite:p}`ecdc2020` covered the most ICU beds in {glue:text}`ecdc_held` of {glue:text}`scored` countries. Those of our rebuilt model covered
# {glue:text}`our_held`, and it misses the deaths that it was fitted to by {glue:text}`our_gap`. It comes within a factor of two of
# ECDC's beds in {glue:text}`within_two` of {glue:text}`printed` countries. Assuming no change would have beaten both, but it needs
# the latest count of beds, which ECDC lacked for many countries. {glue:text}`convergence`
#
# The report warns that its projections are **not fit for comparing countries**. Nor are ours.

# %%
from epibook.projections import replication

joint, countries = replication.joint()
ours = replication.summarise(countries)

# %% tags=["hide-input"]
import altair as alt
import numpy as np
import pandas as pd

from epibook.claims import ledger as claims
from epibook.claims.tables import show_headlines
from epibook.data import examples
from epibook.figures import glue, show, table, text, theme
from epibook.models.projections import calibration, equations
from epibook.models.projections.parameters import TABLE, Parameters
from epibook.projections import plots as charts
from epibook.projections import situation
from epibook.series import places
from epibook.stats.intervals import Estimate

names = {code: places.find(code).name for code in countries}
ledger = claims.ledger("projections")
show_headlines(ledger)

# %% [markdown]
# ## What we reconstructed, and what we assumed
#
# The equations are **reconstructed** from the descriptions in the report's Table 2. The rest is ours:
#
# - **The likelihood and the priors' widths**, which are not printed. See {doc}`the model page <model>`.
#   A *logit* scale stretches the range between a parameter's bounds to the whole line. On it, a prior is normal about Table 4's value. Its standard
#   deviation is {glue:text}`prior_sd`, that of a uniform; for a pooled parameter's mean it is {glue:text}`mean_sd`.
# - **Imports.** The text fits their number, one to two weeks before the outbreak. Table 4 fixes 100, one
#   week before. We follow the text, at two weeks; {numref}`projections-readings` shows why.
# - **The generation time.** If people infect only once they are ill, Table 4 implies 10.6 days. We take the
#   6.5 of {cite:t}`ferguson2020`, the report's source for severity: 3 days latent, and 3.5 infectious. Both
#   lie within Table 4's bounds, but depart from its values.
# - **Who is infectious.** Severe cases are, at home or in hospital, until they are sent home.
# - **The ward after ICU** lasts {glue:text}`step_down` days. Table 4 omits it.
# - **Measures** are from ECDC's database of June 2021. A partial measure counts as in force, and a
#   partial order as advice. Those of 2 May 2020 stay to the end.
# - **Data.** Cases and deaths are ECDC's file of 12 May 2020. The hospital series were published
#   later; we use only those that Table 5 lists, where we could find them. Belgium's own cases and
#   deaths, which the report used, are replaced by ECDC's.
#
# ## Figure 1 and Table 2: the compartments

# %% tags=["hide-input"]
show(
    charts.flow_diagram(),
    "projections-figure-1",
    "The 20 compartments of each age group, as we read the report.",
)
stays = {
    "susceptible": (np.nan, "exposed"),
    "exposed": (Parameters().latent_days, "a prognosis"),
}
stays |= equations.stays(Parameters())
infectious = equations.infectiousness(Parameters())
rows = pd.DataFrame(
    [name, *stays.get(name, (np.nan, "–")), infectious.get(name, 0)]
    for name in equations.COMPARTMENTS
).replace("_", " ", regex=True)
rows.columns = ["Compartment", "Mean days", "Empties into", "Infectiousness"]
table(
    rows,
    "projections-table-2",
    "The report's Table 2, at Table 4's values.",
    {"Mean days": 1, "Infectiousness": 1},
)

# %% [markdown]
# ## Tables 3 to 5: weights, parameters and data

# %% tags=["hide-input"]
design = situation.report_countries()
rows = design[list(charts.NAMES)].rename(columns=charts.NAMES).rename(names)
default = (
    examples.printed("projections-countries")
    .loc["default", list(charts.NAMES)]
    .to_numpy(float)
)
rows = rows[(rows != default).any(axis=1)]
rows.loc["All others"] = default
table(
    rows.rename_axis("Country").reset_index(),
    "projections-table-3",
    "The report's Table 3: each series' weight in the fit.",
)

fitted_in = pd.Series(
    [name for each in countries.values() for name in each.fit.case.fitted]
).value_counts()
rows = pd.DataFrame(
    {
        "Parameter": f"{row.meaning} ({name})",
        "Value": f"{getattr(Parameters(), name):g} {row.unit}".replace(
            " share", ""
        ),
        "Bounds": f"{row.lower:g} to {row.upper:g}",
        "Fitted in": fitted_in.get(name, np.nan),
    }
    for name, row in TABLE.items()
)
table(
    rows,
    "projections-table-4",
    "The report's Table 4, with each setting's name and the number of countries in which we fit it. "
    "Where the report gives no bounds, they are ours.",
)

rows = pd.DataFrame(
    {
        "Country": names[code],
        "Hospital series in the report": ", ".join(
            charts.NAMES[s] for s in listed.split()
        ),
        "Not found": ", ".join(
            charts.NAMES[s]
            for s in listed.split()
            if s not in countries[code].situation.reported
        )
        or "–",
    }
    for code, listed in design["series"].items()
    if listed
)
table(
    rows,
    "projections-table-5",
    f"The report's Table 5. The other {len(design) - len(rows)} countries had only cases and deaths, and "
    "borrow what they need from these.",
)

# %% [markdown]
# ## The fit
#
# One MCMC run fits all {glue:text}`parameters` parameters together, from four chains that start apart.

# %% tags=["hide-input"]
labels = [name for each in countries.values() for name in each.fit.case.fitted]
labels += ["shared means and spreads"] * 2 * joint.means.shape[1]
rows = pd.DataFrame(vars(joint.diagnostics)).groupby(np.array(labels), sort=False)
rows = rows.agg(
    {"rhat": ["size", "max"], "bulk_ess": "min", "tail_ess": "min"}
).reset_index()
rows.columns = [
    "Parameter",
    "Number",
    "Largest R-hat",
    "Least bulk ESS",
    "Least tail ESS",
]
table(
    rows,
    "projections-diagnostics",
    f"Checks of convergence. R-hat is at most 1.01 for {(joint.diagnostics.rhat <= 1.01).sum()} of the "
    f"{len(labels)} parameters. ESS is the effective number of draws, for the middle and for the tails.",
    {"Largest R-hat": 3},
)

# %% tags=["hide-input"]
ridges = pd.concat(
    countries[code].fit.draws[::20].assign(country=names[code])
    for code in ("BGR", "AUT", "POL")
)
chart = (
    alt.Chart(ridges[["r0", "imports", "country"]])
    .mark_circle(color=theme.BLUE, size=8)
    .encode(
        x=alt.X("r0:Q", title="R₀").scale(zero=False),
        y=alt.Y("imports:Q", title="Infections imported"),
    )
)
show(
    chart.properties(width=170, height=150).facet(
        alt.Facet("country:N", title=None), columns=3
    ),
    "projections-ridges",
    "Why a plain random walk fails here. Few imports with fast growth fit as well as many with slow "
    "growth, so the draws lie on a thin, curved ridge that ends at a bound. Our sampler straightens it.",
)

# %% tags=["hide-input"]
rows = []
for name in fitted_in.index:
    mean, sd = calibration.prior(name)
    prior = calibration.from_logit(name, mean + sd * np.array([-1.96, 1.96]))
    draws = sorted(
        (
            e.fit.draws[name]
            for e in countries.values()
            if name in e.fit.case.fitted
        ),
        key=np.median,
    )
    rows.append({"name": name, "prior_lo": prior[0], "prior_hi": prior[1]})
    for rank, each in enumerate(draws):
        lo, median, hi = each.quantile([0.025, 0.5, 0.975])
        rows.append(
            {
                "name": name,
                "rank": (rank + 0.5) / len(draws),
                "lo": lo,
                "median": median,
                "hi": hi,
            }
        )
x = alt.X("rank:Q", axis=None).scale(domain=[0, 1])
y = alt.Y("prior_lo:Q", title=None).scale(zero=False).axis(tickCount=4)
chart = alt.layer(
    alt.Chart()
    .mark_rect(color=theme.GREY, opacity=0.25)
    .encode(y, y2="prior_hi:Q"),
    alt.Chart().mark_rule(color=theme.BLUE).encode(x, y="lo:Q", y2="hi:Q"),
    alt.Chart()
    .mark_circle(color=theme.INK, size=10, opacity=1)
    .encode(x, y="median:Q"),
    data=pd.DataFrame(rows),
).properties(width=165, height=80)
r0 = pd.Series(
    {code: each.fit.draws["r0"].median() for code, each in countries.items()}
)
show(
    chart.facet(
        alt.Facet("name:N", title=None, sort=list(fitted_in.index)), columns=3
    ).resolve_scale(y="independent"),
    "projections-posteriors",
    f"Prior (grey, 95%) against posterior (one bar for each country, in order). R₀ is above 4 in "
    f"{(r0 > 4).sum()} countries, and the critical factor is pushed far below 1. Both make up for "
    "things that the model fixes, such as that no mild case is ever confirmed.",
)

# %% [markdown]
# ### Which reading?
#
# We fit each reading that the report leaves open, one country at a time and to the data up to 12 May
# alone. We keep the one with the highest likelihood in all. Fixing the imports saves one parameter in
# each country, and most countries prefer it, but a few then fit far worse.

# %% tags=["hide-input"]
variants = replication.variants()
readings = {"Ours": variants["alone"]} | {
    f"With {name}": variants[name] for name in replication.READINGS
}
rows = pd.DataFrame(
    {
        "Reading": name,
        "Log-likelihood, against ours": (
            each["log_likelihood"] - readings["Ours"]["log_likelihood"]
        ).sum(),
        "Countries that prefer it": (
            each["log_likelihood"] > readings["Ours"]["log_likelihood"]
        ).sum()
        if name != "Ours"
        else np.nan,
        "Past deaths, gap": each["misfit"].sum() / each["reported"].sum(),
    }
    for name, each in readings.items()
)
table(
    rows,
    "projections-readings",
    "The mean log-likelihood over the posterior, summed over countries. The gap is the sum of the weekly "
    "differences between fitted and reported deaths, as a share of the deaths.",
    {"Past deaths, gap": text.percent},
)

# %% [markdown]
# ### Does it fit?
#
# A chain can converge on a bad model. In a *posterior predictive check* we simulate each week's count
# from the fit, and see where the real one falls. If the model were right, the residuals would scatter
# about zero with no pattern.

# %% tags=["hide-input"]
checks = pd.concat(
    each.checks().assign(country=code) for code, each in countries.items()
)
checks = checks[checks["date"] >= "2020-03-01"].sort_values("date")
before = checks.groupby(["country", "series"])["residual"].shift()
shown = checks[checks["series"].isin(["cases", "deaths", "icu_beds"])]
rows = shown.groupby(["series", pd.Grouper(key="date", freq="W")])["residual"]
rows = (
    rows.quantile([0.1, 0.5, 0.9])
    .unstack()
    .set_axis(["lo", "median", "hi"], axis=1)
)
rows = rows.reset_index().replace({"series": charts.NAMES})
base = alt.Chart().encode(theme.dates(ticks=3))
chart = alt.layer(
    base.mark_area(**theme.FITTED_BAND).encode(
        alt.Y("lo:Q", title="Reported less fitted, in SDs"), y2="hi:Q"
    ),
    base.mark_line(**theme.FITTED).encode(y="median:Q"),
    alt.Chart().mark_rule(**theme.GUIDE).encode(y=alt.datum(0)),
    data=rows,
).properties(width=165, height=140)
inside = checks.groupby("series")["inside"].mean()
show(
    chart.facet(alt.Facet("series:N", title=None), columns=3),
    "projections-checks",
    "Residuals by week: their median over countries, and the central 80%. The 95% predictive intervals hold "
    f"{text.percent(inside['cases'])} of weeks of cases and {text.percent(inside['deaths'])} of deaths, but only because "
    f"each country's noise is fitted to its misses. A week's residual has a correlation of {checks['residual'].corr(before):.2f} "
    "with the last, where the likelihood assumes none. So the posterior is far too narrow.",
)

# %% [markdown]
# ## Figure 2: contacts

# %% tags=["hide-input"]
contacts = pd.DataFrame(
    {names[code]: each.contacts for code, each in countries.items()}
)
contacts = contacts.fillna(1)["2020-03-01":"2020-05-12"]
lowest = contacts.min().sort_values()
rows = (
    contacts[::2]
    .reset_index()
    .melt("date", var_name="country", value_name="contacts")
)
chart = (
    alt.Chart(rows.assign(until=rows["date"] + pd.Timedelta(days=2)))
    .mark_rect()
    .encode(
        theme.dates(),
        x2="until:T",
        y=alt.Y("country:N", title=None, sort=list(lowest.index)).axis(
            labelFontSize=11
        ),
        color=alt.Color("contacts:Q", title="Contacts, as a share of usual")
        .scale(domain=[0, 1], scheme="viridis")
        .legend(format="%"),
        tooltip=["country:N", "date:T", alt.Tooltip("contacts:Q", format=".0%")],
    )
)
show(
    chart.properties(width=500, height=13 * len(lowest)),
    "projections-figure-2",
    f"At their lowest, contacts fell to a median of {lowest.median():.2f} of the usual "
    f"({lowest.min():.2f} to {lowest.max():.2f}). The report has 0.28 (0.09 to 0.47).",
)

# %% [markdown]
# ## Figure 3: cases and deaths
#
# In each panel the upper curve is daily cases and the lower is daily deaths. Dots are weekly means as
# reported, the solid line is the fit, and the dashed line is the projection, with its 95% band. The
# bars on top are the measures: from the top, an order to stay at home, a ban on gatherings, closed
# public places, and advice to stay home.

# %% tags=["hide-input"]
short = "format(datum.value, datum.value < 1000 ? '~g' : '~s')"
months = [alt.DateTime(year=2020, month=month, date=1) for month in (3, 5)]
x = alt.X("date:T", title=None).axis(format="%b", values=months)
panels = {
    code: charts.panel_rows(each, misfit=False, step_days=5).query(
        "date >= '2020-02-15'"
    )
    for code, each in countries.items()
}
error = ours["misfit"] / ours["reported"]


def worst(codes):
    code = error[codes][7 * ours["reported"][codes] > 100].idxmax()
    return f"Of those with over 100 deaths, {names[code]}'s are fitted worst, with weekly gaps of {text.percent(error[code])}."


for letter, codes in zip("ab", np.array_split(list(countries), 2), strict=True):
    rows = [panels[code].query("series in ['Cases', 'Deaths']") for code in codes]
    for code in codes:
        runs = charts.measure_runs(countries[code])
        height = (
            runs["measure"].map(list(charts.MEASURE_NAMES.values()).index) * 4 + 3
        )
        rows.append(runs.assign(country=names[code], part="measure", height=height))
    y = (
        alt.Y(title=None)
        .scale(type="symlog", domain=[0, 60_000])
        .axis(values=[0, 10, 100, 1000, 10_000], labelExpr=short)
    )
    bars = (
        alt.Chart()
        .transform_filter(alt.datum.part == "measure")
        .mark_rule(color=theme.GREEN, strokeWidth=2.5)
    )
    chart = alt.layer(
        *charts.panel(x, y, 9),
        bars.encode(
            x,
            x2="until:T",
            y=alt.Y("height:Q", scale=None, axis=None),
            tooltip="measure:N",
        ),
        data=pd.concat(rows),
    ).properties(width=132, height=160)
    show(
        chart.facet(alt.Facet("country:N", title=None), columns=4, spacing=10),
        f"projections-figure-3{letter}",
        f"Cases and deaths a day on a log scale, {names[codes[0]]} to {names[codes[-1]]}. {worst(codes)}",
    )

# %% [markdown]
# ## Figure 4: all six series
#
# Each panel has its own scale. A panel with no dots had no data, and its curve is borrowed.

# %% tags=["hide-input"]
for letter, codes in zip("abcd", np.array_split(list(countries), 4), strict=True):
    y = alt.Y(title=None).axis(
        tickCount=2,
        labelExpr=short,
        labelFontSize=10,
        minExtent=24,
        maxExtent=24,
        labelPadding=2,
    )
    chart = alt.layer(
        *charts.panel(x, y, 8), data=pd.concat(panels[code] for code in codes)
    )
    chart = chart.properties(width=72, height=72).facet(
        row=alt.Row("country:N", title=None).header(labelFontSize=10),
        column=alt.Column(
            "series:N", title=None, sort=list(charts.NAMES.values())
        ).header(labelFontSize=11),
        spacing=8,
    )
    show(
        chart.resolve_scale(y="independent"),
        f"projections-figure-4{letter}",
        f"The six series by day, {names[codes[0]]} to {names[codes[-1]]}. {worst(codes)}",
    )

# %% [markdown]
# ## Figure 5 and Table 1: intensive care
#
# The report sets its projections beside those of the Institute for Health Metrics and Evaluation
# (IHME), of which only the printed maxima are available. We add ours, and what happened.

# %%
happened = replication.happened()
forecasts = {
    "ECDC": replication.printed_icu("ecdc"),
    "IHME": replication.printed_icu("ihme"),
    "Ours": ours["icu"],
}

# %% tags=["hide-input"]
listed = forecasts["ECDC"].index
order = [
    names[code]
    for code in sorted(listed, key=lambda code: -forecasts["ECDC"][code].value)
]
rows = pd.DataFrame(
    {"country": names[code], "team": team, **vars(found[code])}
    for team, found in forecasts.items()
    for code in listed
)
beds = alt.X("lo:Q", title="Most ICU beds (log scale)")
beds = beds.scale(type="symlog", constant=10).axis(
    values=[0, 10, 30, 100, 300, 1000, 3000, 10_000], grid=True
)
y = (
    alt.Y("country:N", title=None)
    .scale(domain=order, paddingInner=0.35)
    .axis(grid=False, labelFontSize=11)
)
base = alt.Chart(rows).encode(
    y, yOffset="team:N", color=alt.Color("team:N", title=None)
)
seen = happened["icu"].dropna().rename(names).rename_axis("country").reset_index()
chart = (
    base.mark_rule(strokeWidth=1.5).encode(beds, x2="hi:Q")
    + base.mark_point(filled=True, size=22, opacity=1).encode(x="value:Q")
    + alt.Chart(seen)
    .mark_tick(color=theme.INK, thickness=2, size=15, opacity=1)
    .encode(y, x="icu:Q")
)
show(
    chart.properties(width=500, height=19 * len(order)),
    "projections-figure-5",
    "The most ICU beds on one day from 13 May to 12 June: ECDC, IHME and ours, from the top in each row, with 95% intervals, and what happened (upright strokes). They agree "
    "on the order of size, but the intervals often miss each other and the outcome.",
)


def cell(found):
    return f"{found.value:,.0f} ({found.lo:,.0f}–{found.hi:,.0f})"


rows = pd.DataFrame(
    {team: found[listed].map(cell) for team, found in forecasts.items()}
)
table(
    rows.assign(Happened=happened["icu"])
    .rename(names)
    .rename_axis("Country")
    .reset_index(),
    "projections-table-1",
    "The report's Table 1, with ours and the outcome: the most ICU beds needed on one day. The United "
    "Kingdom's outcome counts ventilated patients only, so it is too low.",
    right=True,
)

# %% [markdown]
# ## How good were they?
#
# We score each projection by its mean error in $\ln(x + 10)$; an error of 0.4 is a factor of about 1.5.
# Other readings of the report, and a forecast of no change, stand beside the three. “No change” starts
# from beds that were mostly published later, so it is no fair rival. The report rounds its bounds, mostly to
# tens, and we take them as printed. With five beds to spare on each side, ECDC's held {glue:text}`ecdc_rounded` outcomes and
# IHME's {glue:text}`ihme_rounded`. The United Kingdom is counted, though its outcome is too low.


# %% tags=["hide-input"]
def steady(values):
    return values.dropna().map(lambda value: Estimate(value, np.nan, np.nan))


entries = {
    "ECDC": (forecasts["ECDC"], None, None),
    "IHME": (forecasts["IHME"], None, None),
    "Ours": (ours["icu"], ours["deaths"], ours),
    "Ours, with residual error": (
        ours["icu_outcome"],
        ours["deaths_outcome"],
        ours,
    ),
    **{
        f"Ours, {name}": (each["icu"], each["deaths"], each)
        for name, each in variants.items()
        if name != "alone"
    },
    "No change": (
        steady(happened["icu_before"]),
        steady(31 * happened["deaths_before"]),
        None,
    ),
}
rows = {}
for name, (icu, deaths, fit) in entries.items():
    row = rows[name] = {
        "Past deaths, gap": np.nan
        if fit is None
        else fit["misfit"].sum() / fit["reported"].sum()
    }
    for label, forecast, outcome in (
        ("ICU", icu, happened["icu"]),
        ("Deaths", deaths, happened["deaths"]),
    ):
        found = None if forecast is None else replication.score(forecast, outcome)
        row[f"{label} error"] = found and found["error"]
        row[f"{label} coverage"] = (
            f"{found['held']} of {found['countries']}"
            if found and name != "No change"
            else "–"
        )
scores = pd.DataFrame.from_dict(rows, orient="index")
table(
    scores.rename_axis("Projection").reset_index(),
    "projections-scores",
    "The ICU maximum and the deaths of 13 May to 12 June 2020: errors, and the coverage of the 95% intervals. "
    "The first column is the gap between fit and data before 13 May, as a share of the deaths.",
    {"Past deaths, gap": text.percent, "ICU error": 2, "Deaths error": 2},
    right=True,
)

# %% tags=["remove-cell"]
close = sum(
    theirs.value / 2 <= ours["icu"][code].value <= 2 * theirs.value
    for code, theirs in forecasts["ECDC"].items()
)
rounded = {
    team: replication.score(
        forecasts[team].map(lambda e: Estimate(e.value, e.lo - 5, e.hi + 5)),
        happened["icu"],
    )["held"]
    for team in ("ECDC", "IHME")
}
record = replication.score(forecasts["ECDC"], happened["icu"])
glue(
    within_two=str(close),
    ecdc_rounded=str(rounded["ECDC"]),
    ihme_rounded=str(rounded["IHME"]),
    printed=str(len(listed)),
    ecdc_held=str(record["held"]),
    scored=str(record["countries"]),
    convergence=""
    if joint.converged
    else "OUR JOINT FIT HAS NOT CONVERGED, so none of our figures on this page can be trusted.",
    parameters=str(len(joint.diagnostics.rhat)),
    prior_sd=f"{calibration.PRIOR_SD:.1f}",
    mean_sd=f"{calibration.MEAN_SD:g}",
    step_down=f"{Parameters().step_down_days:g}",
    our_held=str(replication.score(ours["icu"], happened["icu"])["held"]),
    our_gap=text.percent(scores.loc["Ours", "Past deaths, gap"]),
)

# %% [markdown]
# We chose our reading on the fit to the past alone, but the outcomes were known to us,
# so our scores are no blind test, as ECDC's are. "With residual error" widens each
# curve by its relative error in the last four weeks, as the country pages do. "All series" adds hospital data that ECDC did
# not have, so it is no fair rival to ECDC. The variants fit one country at a time.
#
# No change carries forward the beds of 10 May and the mean daily deaths of the last week. It has an
# easy task for ICU, since beds were emptying and most maxima fell on the first day. Even so, a model
# that runs from February without looking up can be far from the last count, and should be anchored to it,
# as {doc}`the next page <beyond>` does. A negative day among the outcomes revises earlier deaths, and is left out.
#
# ## Figure 6: the measures' strength

# %% tags=["hide-input"]
p = Parameters()
rows = pd.DataFrame(
    {
        "measure": charts.MEASURE_NAMES.values(),
        "strength": [
            1,
            p.gatherings_efficacy,
            p.closure_efficacy,
            p.advice_efficacy,
        ],
    }
)
chart = (
    alt.Chart(rows)
    .mark_bar(color=theme.BLUE, size=16)
    .encode(
        x=alt.X("strength:Q", title="Cut in contacts, against an order").axis(
            format="%"
        ),
        y=alt.Y("measure:N", title=None, sort=None),
    )
)
show(
    chart.properties(width=420, height=110),
    "projections-figure-6",
    "The strengths come from a survey of 16 experts, and not from data. Only the values in Table 4 "
    "are available, without the spread of the answers.",
)

# %% [markdown]
# ## Errata
#
# - The projection ends on 7 June in one place, and on 12 June elsewhere.
# - The measures are as of 2 May in the text, and of 29 April in a note.
# - Imports are calibrated in the text, and fixed in Table 4.
# - Only the stay-at-home measures ramp up in the text. All do in Table 4.
# - Advice to stay home is said to be equally strong everywhere, but is fitted in Greece and Ireland.
#
# ## Key points
#
# - Tables and prose were enough to rebuild the trends, but not the numbers.
# - The intervals, ECDC's and ours, reflect the uncertainty in the parameters and none in the model. They
#   are far too narrow.
# - A rigid model can be far from the last count. Assuming no change then beats it.
