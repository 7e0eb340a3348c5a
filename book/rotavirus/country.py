# ---
# jupyter:
#   epibook:
#     bulk:
#       draws: 200
#     example:
#       births: 500050
#       country: UKR
#       diarrhoea_deaths: 0.1
#       dose1: 0.98
#       dose2: 0.52
#       draws: 200
#       gdp_per_person: 2000
#       life_expectancy: 70
#     pathogen: rotavirus
#     sources:
#     - coverage
#     - births
#     - births_projected
#     - contacts
#     - diarrhoea_deaths
#     - gdp
#     - gavi
#     - world_bank_regions
#     - gapminder_places
#     - life_expectancy
#     title: Rotavirus vaccination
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
year = 2024  # The programme starts on 1 July of this year.
dose1 = None  # Shares of infants given a first and a second dose. None: from WHO and UNICEF.
dose2 = None
dose1_month = 2  # The ages at those doses.
dose2_month = 3
births = None  # A year's births. None: from the UN.
draws = 1000  # Runs of the model with random inputs, for the intervals.
seed = 1

# Your own counts of cases or admissions, from before vaccination.
inputs = []
reading = {}
before = ""  # Fit only the counts dated before this day.
catchment_births = None  # Births a year among those whose admissions they count.

# None: the default in the page's last table. A number holds the input there.
price_per_dose = None  # US$, as are all costs.
delivery_per_dose = None
wastage = None  # Share of the doses bought.
visit_cost = None
admission_cost = None
threshold = None  # The most worth paying for a DALY.
discount_rate = None  # A year (share).
efficacy = None  # Against severe illness, just after the second dose (share).
protection_years = None
visit_risk = None  # Clinic visits by age five, per child.
admission_risk = None  # Admissions by age five, per child.
diarrhoea_deaths = None  # Under five, per 1,000 births.
death_share = None  # Rotavirus's share of those.
gdp_per_person = None
life_expectancy = None  # Years.
mild_weight = None  # Health lost while ill (share).
severe_weight = None
illness_days = None
median_age_weeks = None  # At admission, under five.
peak_day = None  # The day of the year on which admissions peak.
amplitude = None  # Seasonal swing in transmission (share).
later_spread = None  # How infectious repeat infections are, from 0 to 1.
maternal_months = None
imported_share = None

# %% [markdown]
# # Rotavirus vaccination in {glue:text}`country`
#
# *{glue:text}`scope`*
#
# **{glue:text}`finding`** {glue:text}`detail`
#
# **{glue:text}`verdict`** {glue:text}`prices`
#
# A DALY, or disability-adjusted life year, is one year of healthy life lost to illness or death. The
# numbers come from {doc}`a transmission model <beyond>` that we checked against England and Germany.
# Ranges are 95% intervals, and every comparison is with no vaccination at all.
#
# {glue:text}`coverage` {glue:text}`births`

# %%
import epibook as eb
from epibook.rotavirus import defaults

impact = eb.rotavirus.impact(
    country,
    year=year,
    dose1=dose1,
    dose2=dose2,
    dose1_month=dose1_month,
    dose2_month=dose2_month,
    births=births,
    draws=draws,
    seed=seed,
    inputs=inputs,
    reading=reading,
    before=before,
    catchment_births=catchment_births,
    peak_day=peak_day,
    **{
        name: globals()[name] for name in defaults.names()
    },  # Prices, risks and so on.
)

# %% tags=["hide-input"]
import altair as alt
import numpy as np
import pandas as pd

from epibook.figures import export, glue, notice, record, show, table, text, theme
from epibook.models.rotavirus import transmission
from epibook.models.rotavirus.transmission import Arm
from epibook.rotavirus import cost_effectiveness, plots
from epibook.rotavirus.cost_effectiveness import central_interval
from epibook.rotavirus.plots import dollars, percent_range, roughly

outcomes, found, summary = impact.outcomes, impact.estimates(), impact.summary()
plan, paper, fitted = impact.plan, impact.paper, impact.calibration
notice(*impact.notes)
if fitted:
    counts = alt.Chart(fitted.periods).encode(theme.dates("start"))
    y = alt.Y("value:Q", title="Count in each period")
    show(
        counts.mark_line(**theme.OBSERVED).encode(y)
        + counts.mark_line(**theme.FITTED).encode(y="fitted:Q")
        + theme.key({"Your counts": theme.OBSERVED, "Fitted": theme.FITTED}),
        "calibration",
        f"The model's season, fitted to your {text.number(fitted.periods['value'].sum())} cases, "
        f"accounts for {text.percent(fitted.explained)} of their variation.",
    )
    export(fitted.periods, "fitted")

# %% [markdown]
# ## What it averts
#
# The vaccine protects the children who get it, which is its *direct* effect. They then infect fewer
# others, which is its *herd* effect. That can be negative, when infection is only put off.

# %% tags=["hide-input"]
events = {
    "cases": "Illnesses",
    "visits": "Clinic visits",
    "admissions": "Admissions",
    "deaths": "Deaths",
    "dalys": "DALYs",
}
rows = []
for event, label in events.items():
    total = central_interval(outcomes.averted(event).sum(axis=1))
    direct = outcomes.averted(event, Arm.DIRECT)[0].sum()
    without = outcomes.count(event, Arm.BASELINE)[0].sum()
    rows.append(
        [label, without, *vars(total).values(), direct, total.value - direct]
    )
columns = ["Without vaccine", "Averted", "95% from", "95% to", "Direct", "Herd"]
table(
    pd.DataFrame(rows, columns=["Under five", *columns]),
    "averted",
    f"Over ten years the programme averts {text.percent(outcomes.reduction(slice(None))[0])} of "
    "admissions. The last two columns split what is averted. A DALY counts in the year that it "
    "arises, and all numbers are rounded to two digits.",
    dict.fromkeys(columns, roughly),
)

# %% tags=["hide-input"]
yearly = impact.reductions().rename(columns=plots.LABELS)
reductions = paper.reductions()
show(
    plots.falls(yearly, "Year of the programme", "Fall against no vaccine")
    + theme.key(plots.MODELS),
    "falls",
    f"Admissions fall by {text.percent(yearly[plots.TRANSMISSION][0])} in the first year and "
    f"{text.percent(yearly[plots.TRANSMISSION][9])} in the tenth. The paper's model, which counts "
    f"infections, gives {text.percent(reductions[1])} and {text.percent(reductions[10])}. The band "
    "is the 95% interval, and any zigzag in it is from big and small seasons alternating.",
)
export(yearly, "falls")

# %% [markdown]
# ## Seasons and ages
#
# With fewer children to infect, an epidemic takes longer to build, and those who escape it are older
# when their turn comes. {glue:text}`season`

# %% tags=["hide-input"]
monthly = impact.admissions_by_month()
monthly = monthly.set_axis(["without", "direct", "with"], axis=1).rename_axis(
    "month"
)
base = alt.Chart(monthly.reset_index()).encode(alt.X("month:T", title=None))
key = {"Without vaccine": theme.RAW, "With vaccine": theme.PROJECTED}
y = alt.Y("without:Q", title="Admissions a month, under five")
show(
    base.mark_line(**theme.RAW).encode(y)
    + base.mark_line(**theme.PROJECTED).encode(y="with:Q")
    + theme.key(key),
    "seasons",
    f"The busiest month of the last four years has {roughly(monthly['with'][-48:].max())} admissions "
    f"with the vaccine, and {roughly(monthly['without'][-48:].max())} without.",
)
export(monthly.reset_index(), "admissions")

# %% tags=["hide-input"]
spans = {
    "Under 6 months": (0, 6),
    "6 to 11 months": (6, 12),
    "1 year": (12, 24),
    "2 to 4 years": (24, 60),
}
shares = np.array([transmission.within(*span) for span in spans.values()])
without, vaccinated = (
    shares @ impact.steady_state(arm).sum(axis=0)
    for arm in (Arm.BASELINE, Arm.VACCINATED)
)
rows = pd.DataFrame(
    {
        "Age": list(spans),
        "Share without vaccine": without / without.sum(),
        "Share with vaccine": vaccinated / vaccinated.sum(),
        "Change in admissions": vaccinated / without - 1,
    }
)
table(
    rows,
    "ages",
    f"Admissions by age in the last four years. Their median age is {summary['median_age_weeks']:.0f} "
    f"weeks without the vaccine, and {summary['median_age_weeks_after']:.0f} with it.",
    dict.fromkeys(rows.columns[1:], text.percent),
)

# %% [markdown]
# ## What it costs
#
# Costs are the health service's. The budget is in each year's own terms, but the cost per DALY is
# *discounted*: money and health count for {glue:text}`discount` less with each year that they lie ahead.

# %% tags=["hide-input"]
budget = impact.budget().reset_index()
money = ["Vaccine, US$", "Delivery, US$", "Care saved, US$", "Net, US$"]
budget.columns = ["From July", "Births", "Doses bought", *money]
spent = budget[money[:2]].sum(axis=1)
table(
    budget,
    "budget",
    f"The programme takes {dollars(spent.mean())} in an average year, and saves "
    f"{dollars(budget[money[2]].mean())} in care.",
    dict.fromkeys(budget.columns, lambda value: roughly(value, 3))
    | {"From July": str},
)

# %% tags=["hide-input"]
threshold_used, price = summary["threshold"], summary["price_per_dose"]
if impact.averts:
    ratios = outcomes.appraisal.cost_per_daly
    top = 1.2 * max(
        np.quantile(ratios[np.isfinite(ratios)], 0.95), threshold_used, 1
    )
    curve = pd.DataFrame({"threshold": np.linspace(0, top, 101)})
    curve["chance"] = impact.acceptability(curve["threshold"].to_numpy())
    x = alt.X("threshold:Q", title="Most worth paying for a DALY, US$")
    y = alt.Y("chance:Q", title="Probability of being cost-effective")
    guide = alt.Chart(pd.DataFrame({"threshold": [threshold_used]}))
    show(
        alt.Chart(curve)
        .mark_line(**theme.FITTED)
        .encode(x.scale(nice=False), y.axis(format="%").scale(domain=[0, 1]))
        + guide.mark_rule(**theme.GUIDE).encode(x="threshold:Q"),
        "acceptability",
        f"The cost-effectiveness acceptability curve. If a DALY is worth {dollars(threshold_used)} (dashed), the programme "
        f"is cost-effective in {text.percent(summary['chance_cost_effective'])} of "
        f"{text.number(draws)} draws of the inputs.",
    )
    export(curve, "acceptability")

# %% tags=["hide-input"]
if impact.averts:
    moved = cost_effectiveness.one_way_sensitivity(plan)
    export(moved.reset_index(names="input"), "influences")
    ends = {"at_lo": "Input at its low end", "at_hi": "At its high end"}
    bars = moved.head(8).rename(index=defaults.label, columns=ends)
    rows = bars.reset_index(names="input").melt("input", var_name="end")
    colours = alt.Scale(domain=list(ends.values()), range=[theme.SKY, theme.RED])
    show(
        alt.Chart(rows.assign(middle=found["threshold_price"].value))
        .mark_bar(opacity=0.85)
        .encode(
            alt.X("value:Q", title="Price worth paying, US$").scale(zero=False),
            alt.Y("input:N", title=None, sort=None),
            alt.Color("end:N", title=None, scale=colours),
            x2="middle:Q",
        )
        .properties(width=360, height=24 * len(bars)),
        "influences",
        f"A one-way sensitivity analysis: the inputs that matter most, each moved alone across its range. The first, “{bars.index[0]}”, "
        f"takes the highest price worth paying from {dollars(bars.iloc[0].min())} to "
        f"{dollars(bars.iloc[0].max())}.",
    )

# %% [markdown]
# ## What better coverage would add

# %% tags=["hide-input"]
programme = plan.paper.programme
options = {
    "As set": (programme.dose1, programme.dose2),
    "All who start finish": (programme.dose1, programme.dose1),
    "Every infant has both": (1, 1),
}
rows = []
for name, shares in options.items():
    option = cost_effectiveness.evaluate(plan.with_coverage(*shares))
    ratio = option.appraisal.cost_per_daly[0]
    rows.append(
        [name, *shares, option.reduction()[0], ratio if ratio < np.inf else np.nan]
    )
columns = ["Dose 1", "Dose 2", "Fall in admissions"]
rows = pd.DataFrame(rows, columns=["Coverage", *columns, "US$ per DALY"])
table(
    rows,
    "coverage",
    "With every infant given both doses, admissions would fall by "
    f"{text.percent(rows[columns[2]].iloc[-1])} over the first five years.",
    dict.fromkeys(columns, text.percent) | {"US$ per DALY": roughly},
)

# %% [markdown]
# ## By the paper's model
#
# {doc}`Our reconstruction <model>` of Solovyov's model has no herd effect, and gives every country
# Ukraine's ages at infection. Fewer than half of its children are ever infected, so its counts are too
# low.

# %% tags=["hide-input"]
years = plots.by_year(paper)
precision = min(3 - len(str(round(years["Without vaccine"][0]))), 0)
table(
    years,
    "years",
    "Infections in children up to about six, by the paper's model. They fall by "
    f"{text.percent(reductions[:5].mean())} over the first five years.",
    dict.fromkeys(years.columns[1:], precision)
    | {"Reduction": lambda share: text.percent(share, 1)},
)

# %% [markdown]
# ## The inputs, and what to replace
#
# Each input is a setting: change it with `epibook run rotavirus --set NAME=VALUE`. The ranges of those
# that were not fitted are mostly our assumptions. {doc}`The model's page <beyond>` cites the sources.
# {glue:text}`trial`


# %% tags=["hide-input"]
def digits(value):
    return roughly(value, 3) if value >= 100 else f"{value:.3g}"


rows = pd.DataFrame(
    {
        "Input": f"{defaults.label(name)} ({name})",
        "Value": each.range.value,
        "95% from": each.range.lo if each.range.varies else np.nan,
        "95% to": each.range.hi if each.range.varies else np.nan,
        "Source": each.source,
    }
    for name, each in plan.inputs.items()
)
assumed = rows["Source"].str.startswith(defaults.ASSUMED).sum()
table(
    rows,
    "inputs",
    f"The inputs of this run. Replace those marked as assumed, here {assumed} of {len(rows)}, before "
    "deciding anything.",
    dict.fromkeys(rows.columns[1:4], digits),
)

# %% tags=["remove-cell"]
published = plan.paper.coverage
if published is None:
    origin = "Both shares were set for this run."
elif published.rotavirus is None:
    origin = (
        f"WHO and UNICEF list no rotavirus vaccination here in {published.year}, so we start from "
        f"their estimates for the first and third doses of DTP, {text.percent(published.dtp1)} and "
        f"{text.percent(published.dtp3)}."
    )
else:
    origin = (
        f"WHO and UNICEF estimate that {text.percent(published.rotavirus)} had a full course of rotavirus "
        f"vaccine in {published.year}, and we assume the same drop-out as for DTP."
    )

ratio, even, most = (
    found[key] for key in ("cost_per_daly", "break_even_price", "threshold_price")
)
if not impact.averts:
    verdict, prices = "As set, it saves no DALYs, so there is no cost per DALY.", ""
else:
    chance = text.percent(summary["chance_cost_effective"])
    chance = (
        {"100%": "over 99%", "0%": "under 1%"}.get(chance, chance)
        if draws >= 200
        else chance
    )
    upper = dollars(ratio.hi) if ratio.hi < np.inf else "no gain at any cost"
    lower = dollars(ratio.lo) if ratio.lo > 0 else "from a net saving"
    verdict = f"At US${text.number(price, 2)} a dose, " + (
        f"each DALY averted costs {dollars(ratio.value)} ({lower} to {upper})."
        if ratio.value > 0
        else f"it saves the health service {dollars(-found['net_cost'].value)} in ten years."
    )
    prices = (
        f"If a DALY is worth {dollars(threshold_used)}, the probability that the programme is "
        f"cost-effective is {chance}, and "
        + (
            f"the highest price worth paying is {dollars(most.value)} a dose. "
            if most.value > 0
            else "on the central inputs even a free vaccine is not. "
        )
        + (
            f"At {dollars(even.value)} a dose it would break even, paid for by the care that it saves."
            if even.value > 0
            else "No price lets it break even, since delivery alone costs more than the care it saves."
        )
    )
    if plan.inputs["price_per_dose"].source.startswith(defaults.ASSUMED):
        worth = f"If a DALY is worth {dollars(threshold_used)}, "
        guess = f"We know no price here, so the tables below use a guess. {verdict} Set your own with price_per_dose."
        verdict = worth + (
            f"a dose is worth up to {dollars(most.value)} ({dollars(max(most.lo, 0))} to {dollars(most.hi)})."
            if most.value > 0
            else "on the central inputs even a free vaccine is not worth its delivery."
        )
        prices = (
            f"Under {dollars(even.value)}, it would pay for itself by the care that it saves. "
            if even.value > 0
            else ""
        ) + guess


def some(noun):
    count = found[f"{noun}s_averted"].value
    if count < 1.5:
        return (
            f"about one {noun}"
            if count >= 0.5
            else f"less than one {noun}"
            if count > 0
            else f"no {noun}s"
        )
    return f"about {roughly(round(count), 1 + (count >= 9.5))} {noun}s"


shift, fall = summary["peak_shift_days"], found["admissions_reduction_5y"]
weeks = round((shift or 0) / 7)
first_year, second_year = impact.efficacy_by_age([dose2_month, 12, 24])
glue(
    country=plan.name,
    scope="Rotavirus: a model of ten years of vaccination, and no report on any one season.",
    finding=f"Vaccinating infants in {plan.name} cuts rotavirus admissions under five by "
    f"{text.number(fall.value)}% over a programme's first five years ({percent_range(fall)}).",
    detail=f"The direct effect alone gives {text.number(found['direct_reduction_5y'].value)}%, and the "
    f"paper's model {text.percent(reductions[:5].mean())} fewer infections. In ten years the "
    f"programme averts {some('admission')} and {some('death')}.",
    verdict=verdict,
    prices=prices or "Raise the coverage or the efficacy to see what it would buy.",
    coverage=f"We take it that {text.percent(programme.dose1)} of infants have a first dose at "
    f"{text.plural(dose1_month, 'month')}, and {text.percent(programme.dose2)} a second at "
    f"{dose2_month} months. {origin}",
    births=f"There are {roughly(plan.births[0], 3)} births a year"
    + (
        ", as set."
        if births
        else f" in {year}, and later years follow the UN's figures."
    ),
    season=f"Here the model's peak comes {text.plural(abs(weeks), 'week')} "
    f"{'later' if weeks > 0 else 'earlier'} once the programme has settled."
    if weeks
    else "Here the model's peak does not move by as much as a week.",
    discount=f"{100 * plan.inputs['discount_rate'].range.value:g}%",
    trial=f"With these inputs, two doses prevent {text.percent(first_year)} of severe illness up to "
    f"the first birthday, and {text.percent(second_year)} in the year after.",
)
record(**summary)

# %% [markdown]
# ## Caveats
#
# - The model was checked only where few children die. Where many do, it rests on the trials alone.
# - Unless you give your own figures, the risks of a visit and an admission are global averages, and
#   the season is Germany's. Trust the percentages more than the counts.
# - Deaths from diarrhoea stay at their latest rate. Where they are falling, the benefit is overstated.
# - It is understated by leaving out everyone over five, families' costs, and all that the last doses
#   prevent after the tenth year.
# - Start-up costs are left out, as is intussusception, a rare blockage of the bowel after a dose.
