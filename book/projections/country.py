# ---
# jupyter:
#   epibook:
#     sources:
#     - jhu_deaths
#     - jhu_cases
#     - jhu_places
#     - ecdc_may
#     - ecdc_december
#     - ecdc_hospital
#     - ecdc_measures
#     - women
#     - men
#     - contacts
#     - owid_hospital_beds
#     - owid_icu_beds
#     - owid_admissions
#     - owid_icu_admissions
#     - oxford_closures
#     - oxford_closures_scope
#     - oxford_gatherings
#     - oxford_gatherings_scope
#     - oxford_stay_home
#     - oxford_stay_home_scope
#     - oxford_schools
#     title: Thirty days ahead
#   jupytext:
#     formats: ipynb,py:percent
#     notebook_metadata_filter: epibook,-jupytext.text_representation
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% tags=["parameters"]
country = "UKR"
as_of = ""  # Use data dated before this day. Empty: 2020-05-13, or where your file ends.
hospital = "all"  # Public hospital series to fit: all, none, or the report's.
seed = 1
inputs = []  # Your own files.
reading = {}  # How to read them.
plain_deaths = True  # Whether a column called just "deaths" is of this disease.

scenario = ""  # Such as "lift order 2020-05-20; close schools +7". Empty: examples.
scenario_days = 56
in_force = ""  # Measures now in force, or "none". Empty: from the public record.
hospital_capacity = None  # Beds.
icu_capacity = None
effects = ""  # first_wave, second_wave or ecdc. Empty: the study of that period.
order_cut = 0.72  # By ECDC's rule, the share of contacts that an order removes.
school_cut = 0.6  # Of contacts among the under-20s, by closing schools.
shielding_cut = 0.6  # Of the contacts of those aged 70 and over.
child_susceptibility = 0.5  # Of the under-20s, against adults.

# The report's Table 4, for its own model. None: fitted, or at the table's value.
r0 = None  # Basic reproduction number.
beta = None  # Chance of infection in one contact (share).
mild_reduction = None  # Lower infectiousness of mild cases (share).
severe_reduction = None  # Fewer contacts of severe cases (share).
youth_protection = None  # Fall in susceptibility with youth (per decade).
asymptomatic = None  # Non-severe cases with no symptoms (share).
latent_days = None  # Infected but not infectious (days).
mild_days = None  # Infectious, if not severe (days).
severe_days = None  # Ill, if severe (days).
isolation = None  # Non-severe cases who isolate (share).
seek_care = None  # Severe cases who go to hospital (share).
days_to_admission = None  # From onset to hospital (days).
hospital_report_days = None  # From onset to report, in hospital (days).
home_report_days = None  # From onset to report, at home (days).
home_testing = None  # Severe cases at home who are tested (share).
ward_days = None  # On the ward, if not critical (days).
days_to_icu = None  # On the ward before ICU (days).
icu_days = None  # In ICU, for survivors (days).
icu_death_days = None  # In ICU before death (days).
home_death_days = None  # From onset to death, at home (days).
death_report_days = None  # From death to report (days).
severe_factor = None  # Factor on the severe share.
critical_factor = None  # Factor on the critical share.
icu_fatality = None  # Critical cases who die in ICU (share).
home_fatality = None  # Critical cases who die at home (share).
import_lead_days = None  # From the imports to the outbreak date (days).
imports = None  # Infections imported (people).
contacts_tested = None  # Contacts tested for each severe case found (people).
effect = None  # Cut in contacts by a stay-at-home order.
gatherings_efficacy = None  # A ban on gatherings, against an order (share).
closure_efficacy = None  # Closed public places, against an order (share).
advice_efficacy = None  # Advice to stay home, against an order (share).
ramp_days = None  # Until a measure has its full effect (days).
step_down_days = None  # On the ward after ICU (our assumption) (days).

# %% [markdown]
# # Thirty days ahead in {glue:text}`country`
#
# *{glue:text}`scope`*

# %% tags=["hide-input"]
import altair as alt
import pandas as pd

import epibook as eb
from epibook.figures import export, glue, notice, record, show, table, text, theme
from epibook.models.projections.parameters import TABLE
from epibook.projections import forecast_plots as charts
from epibook.projections import outlook, scenarios, situation
from epibook.projections import plots as paper_charts
from epibook.surveillance import backtests
from epibook.surveillance.prediction import headline
from epibook.surveillance.reported import words

settings = {name: globals()[name] for name in outlook.SETTINGS}
ahead = eb.projections.fit(country, as_of, **settings)
forecasts, reported, start = ahead.forecasts, ahead.reported, ahead.as_of
covid = ahead.known.people is not None
notice(*ahead.notes)

# %% [markdown]
# **{glue:text}`finding`** {glue:text}`beds` {glue:text}`trend`
#
# {glue:text}`standing` The forecast is {doc}`our ensemble's <beyond>`, and takes it that people and
# governments go on as they have lately.
#
# ## The forecast

# %% tags=["hide-input"]
inferred = [name for name in forecasts if name not in reported]
show(
    charts.fans(ahead),
    "forecast",
    f"Counts by week, and beds at each week's end, as reported (dots) and as forecast from {text.day(start)} "
    "(dashed), with 50% and 95% intervals."
    + (
        " A series that is not reported is inferred from the others, and could be off several times over."
        if inferred
        else ""
    ),
)
paths = ahead.to_frame()
export(paths, "projection")

# %% tags=["hide-input"]
totals = ahead.totals
period = f"{text.day(start)} to {text.day(paths['date'].max())}"


def quantity(name):
    return f"{charts.NAMES[name]}, {'most on one day' if name.endswith('beds') else 'in all'}"


def estimates(found):
    return pd.DataFrame(
        [[quantity(name), *vars(each).values()] for name, each in found.items()],
        columns=["Quantity", "Median", "95% from", "95% to"],
    )


rough = dict.fromkeys(["Median", "95% from", "95% to"], lambda x: text.about(x, x))
basis = ["Inferred" if name in inferred else "Reported" for name in totals]
table(
    estimates(totals).assign(Series=basis),
    "totals",
    f"The forecast for {period}.",
    rough,
)
if r := ahead.latest_r:
    when = text.day(start - pd.Timedelta(days=outlook.R_LAG_DAYS))
    show(
        charts.reproduction(ahead.r),
        "reproduction",
        f"On {when}, each infection led to about {r.value:.2f} more (95% interval {r.lo:.2f} to {r.hi:.2f}). "
        "Later infections have hardly reached the reports, so the last days are mostly assumption.",
    )
    export(ahead.r, "reproduction")

# %% [markdown]
# ## Its record here
#
# {glue:text}`verdict`

# %% tags=["hide-input"]
scored = ahead.record()
export(scored, "backtest")
means = backtests.summarise(scored, ["target"]).query("model == 'ensemble'")
if len(means):
    rows = pd.DataFrame(
        {
            "Series": means["target"].map(charts.NAMES),
            "Forecasts": means["forecasts"],
            "Score against no change": means["relative"],
            "Inside the 95% interval": means["covered_95"],
            "Bias": means["bias"],
        }
    )
    table(
        rows,
        "record",
        "The forecast's back-test here. The score is the relative weighted interval score: under 1 beats repeating the last week. Bias runs from −1, "
        "always far too low, to 1, always far too high.",
        {
            "Score against no change": 2,
            "Inside the 95% interval": text.percent,
            "Bias": 2,
        },
    )

# %% [markdown]
# ## What if?
#
# **A scenario is an assumption, not a forecast.** {glue:text}`what_if`

# %% tags=["hide-input"]
recorded, capacity = ahead.in_force(in_force), ahead.capacity
draws = {
    charts.label(each, start): found for each, found in ahead.scenario_draws.items()
}
shown = ["cases", "deaths", "hospital_beds", "icu_beds"]
if len(draws) > 1:
    show(
        charts.scenario_paths(draws, shown, start, capacity),
        "scenario-paths",
        "Each series by day under each assumption: the median, and the central half of the draws. The axes "
        "are logarithmic." + (" A level line is a capacity." if capacity else ""),
    )
    found = {
        (label, name): headline(name, each[name])
        for label, each in draws.items()
        for name in shown
    }
    cells = {
        key: f"{text.rounded(each)} ({text.bounds(each)})"
        for key, each in found.items()
    }
    rows = pd.DataFrame(
        {"Assumption": label}
        | {quantity(name): cells[label, name] for name in ("deaths", "icu_beds")}
        for label in draws
    )
    table(
        rows,
        "scenario-totals",
        f"The {scenario_days} days from {text.day(start)}, on the same draws, with 95% intervals.",
        right=True,
    )
    numbers = [[*key, *vars(each).values()] for key, each in found.items()]
    export(
        pd.DataFrame(numbers, columns=["scenario", "series", "median", "lo", "hi"]),
        "scenarios",
    )
crossings = {
    (label, name): scenarios.crossing(each[name], beds)
    for name, beds in capacity.items()
    for label, each in draws.items()
}


def date(day):
    return pd.NaT if day is None else start + pd.Timedelta(days=day)


if crossings:
    rows = pd.DataFrame(
        {
            "Assumption": label,
            "Capacity": f"{text.number(capacity[name])} {words(name)}",
            "Chance": each.chance,
            "Likely day": date(each.day),
            "Earliest": date(each.earliest),
            "Latest": date(each.latest),
        }
        for (label, name), each in crossings.items()
    )
    table(
        rows,
        "capacity",
        f"The chance of needing more beds than there are within {scenario_days} days. If that happens, it first "
        "does so between the earliest and the latest day four times in five.",
        {"Chance": text.percent},
    )

# %% [markdown]
# ## The paper's model
#
# {glue:text}`paper`

# %% tags=["hide-input"]
if paper := ahead.paper:
    fit, known = paper.fit, paper.situation
    chart = alt.layer(
        *paper_charts.panel(
            theme.dates(ticks=3), alt.Y(title=None).axis(tickCount=4)
        ),
        data=paper_charts.panel_rows(paper, misfit=True, step_days=3),
    ).properties(width=255, height=90)
    chart = chart.facet(
        alt.Facet("series:N", title=None, sort=list(charts.NAMES.values())),
        columns=2,
    )
    show(
        chart.resolve_scale(y="independent"),
        "paths",
        "The paper's model by day: weekly means as reported (dots), the fit (solid) and the projection (dashed), "
        "with 95% bands that include its residual error in the last four weeks. It ends with contacts at "
        f"{text.percent(paper.contacts.iloc[-1])} of the usual.",
    )
    bands = paper.bands(paper.outcomes)
    export(bands[bands["date"] >= start], "paper-projection")
    theirs = {name: paper.headline(name) for name in shown}
    rows = pd.DataFrame(
        {
            "Parameter": [
                f"{TABLE[name].meaning} ({name})" for name in fit.case.fitted
            ],
            "Median": fit.draws.median(),
            "95% from": fit.draws.quantile(0.025),
            "95% to": fit.draws.quantile(0.975),
            "R-hat": fit.diagnostics.rhat,
            "ESS": fit.diagnostics.bulk_ess.clip(max=fit.diagnostics.tail_ess),
        }
    )
    table(
        rows,
        "parameters",
        f"Its fitted parameters. The four chains {'agree' if fit.converged else 'do not agree'}. ESS is the "
        "smaller of the bulk and tail effective draws.",
        dict.fromkeys(
            rows.columns[1:4],
            lambda value: f"{value:.3g}" if value < 999 else f"{value:,.0f}",
        )
        | {"R-hat": 3},
    )


# %% tags=["remove-cell"]
def about(found):
    return f"about {text.rounded(found)} ({text.bounds(found)})"


lead = next(name for name in ("deaths", *reported) if name in reported)
first = totals[lead]
what = "deaths from COVID-19" if covid and lead == "deaths" else words(lead)
what += " at the most" if lead.endswith("beds") else ""
worse = [words(name) for name in means.query("relative > 1.005")["target"]]
mine = means.set_index("target").reindex([lead]).iloc[0]
measures = [
    charts.MEASURES[name].lower()
    for name in charts.MEASURES
    if name in (recorded or ())
]
glue(
    country=ahead.known.name,
    scope=text.scope(
        "COVID-19" if covid else "Your series", start - pd.Timedelta(days=1)
    ),
    finding=f"From {period}, we expect about {text.rounded(first)} {what} in {ahead.known.name} (95% interval {text.bounds(first)}).",
    beds=""
    if "icu_beds" not in totals or lead == "icu_beds"
    else f"The most ICU beds needed on one day is {about(totals['icu_beds'])}"
    + (
        ", though there were no ICU counts to check that on."
        if "icu_beds" in inferred
        else "."
    ),
    trend=""
    if not r
    else f"Infections are {'rising' if r.lo > 1 else 'falling' if r.hi < 1 else 'not clearly rising or falling'}: R is about {r.value:.2f} ({r.lo:.2f} to {r.hi:.2f}).",
    standing="The series is too short for this forecast to have a record here."
    if pd.isna(mine["relative"])
    else f"In the weeks before, its 95% intervals covered {text.percent(mine['covered_95'])} of weekly {words(lead)} here, and it did "
    + (
        "worse than"
        if mine["relative"] > 1.005
        else "better than"
        if mine["relative"] < 0.995
        else "as well as"
    )
    + " a no-change baseline.",
    verdict="The series are too short to score earlier forecasts on."
    if means.empty
    else f"We made the same forecast in {scored['origin_date'].nunique()} earlier weeks, from the data dated "
    "before each, and scored it one to four weeks on. It "
    + (
        f"did worse than a no-change baseline for {text.listing(worse)}."
        if worse
        else "did at least as well as a no-change baseline for every series."
    ),
    what_if="Scenarios need the COVID-19 model, which does not run on these series."
    if len(draws) == 1
    else (
        f"In force at the start: {text.listing(measures)}. "
        if measures
        else "We know of no measure in force at the start. "
    )
    + charts.assumptions_in_words(ahead.assumed)
    + " No one reacts to what follows, as people would.",
    paper=ahead.why_no_paper
    if paper is None
    else f"ECDC's model, with the measures held as on {text.day(known.measures_day)}, projects {about(theirs['deaths'])} deaths "
    f"and at most {about(theirs['icu_beds'])} ICU beds. Its record as a forecast is poor. "
    + (
        "What the fit of 31 European countries learnt serves as its prior."
        if start >= situation.REPORT_DAY
        else "Its priors are the report's Table 4, since the fit of 31 countries saw later data."
    ),
    credits=text.listing(
        dict.fromkeys(
            [
                *(each.source for each in reported.values()),
                *(known.credits if paper else ()),
            ]
        )
    ),
    settings=text.listing(
        f"{k}={v}"
        for k, v in {
            "as_of": f"{start:%Y-%m-%d}",
            "hospital": hospital,
            "seed": seed,
            **{k: v for k, v in ahead.settings.items() if k in TABLE},
        }.items()
    ),
)
record(**ahead.summary())

# %% [markdown]
# ## Caveats
#
# - The forecast sees no new variant, holiday or change of policy until it shows in the reports.
# - ECDC warns that such projections are **not fit for comparing countries**, which test and count
#   differently.
# - No count dated on or after the first day forecast is used. But the files may hold later revisions
#   of earlier days, which flatters the record.
# - Sources: {glue:text}`credits`.
#
# This page used {glue:text}`settings`. To change them, or to give your own scenarios and capacity, run
# `epibook run projections` with `--set`.
