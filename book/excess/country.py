# ---
# jupyter:
#   epibook:
#     example:
#       country: DNK
#       end: 2008-12
#       reference_end: 2007
#       reference_start: 2003
#       source: momo
#       start: 2008-01
#     sources:
#     - world_mortality
#     - eurostat_deaths
#     - eurostat_recent
#     - eurostat_ages
#     - eurostat_population
#     - jhu_deaths
#     - women
#     - men
#     - economist_weekly
#     - economist_monthly
#     title: Excess deaths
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
# The first and last month or day to count. Empty: 2020-03 and 2021-12. With end="latest", or with
# your own file if it runs past the pandemic, the latest twelve months.
start = ""
end = ""
# The baseline's years. 0: 2015 and 2019 or, in those two cases, the last five usable years.
reference_start = 0
reference_end = 0
exclude = "2020-03:2022-12"  # Months kept out of the baseline, or "none".
peaks = ""  # Method III's peaks, such as 2020-10:2020-12,2021-04. Empty: found from the data.
source = "world_mortality"  # Or "eurostat". "momo" (Denmark) and "maria" need no download.
population = None  # For the rate. None: the UN's estimate.
populations = ""  # Of your file's age groups, youngest first. Empty: Eurostat's.
inputs = []
reading = {}

# %% [markdown]
# # Excess deaths in {glue:text}`country`
#
# *{glue:text}`scope`*
#
# **{glue:text}`finding`** {glue:text}`meaning` {glue:text}`either`
#
# {glue:text}`worst` {glue:text}`comparison` {glue:text}`beside`
#
# *Excess deaths* are deaths from all causes, less a *baseline*: those to be expected had nothing
# unusual happened. Ours is the damped trend, which {doc}`we test in ordinary years <beyond>`.

# %%
from functools import partial

import epibook as eb
from epibook.data import mortality
from epibook.reader import select

public = partial(mortality.load, country, source)
chosen = select.choose(country, "all_cause_deaths", inputs, reading, public)
code = chosen.place.code if chosen.place and not chosen.simulated else ""
event = eb.excess.estimate(
    chosen.counts,
    start,
    end,
    reference_start=reference_start,
    reference_end=reference_end,
    exclude=exclude,
    country=code,
    population=population,
    peaks=peaks,
    populations=populations,
    follow_data=chosen.own or source != "world_mortality",
)

# %% tags=["hide-input"]
from contextlib import suppress

import altair as alt
import pandas as pd

from epibook.errors import MissingDataError, UnsupportedError
from epibook.excess import ages, plots
from epibook.excess.event import regional_excess
from epibook.figures import export, glue, notice, record, show, table, text, theme
from epibook.models.excess.baselines import PAPER
from epibook.stats.intervals import Estimate

context, notes = event.context, [*chosen.notes, *event.notes]
if chosen.own and code and (context.confirmed is not None or context.people):
    notes.append(
        f"Any figure for each person or each confirmed death takes your deaths as those of all "
        f"{chosen.name}. If they are not, give the place its own name with --country."
    )
# The notes on the population and the confirmed deaths go under "Caveats".
notice(*(note for note in dict.fromkeys(notes) if note not in context.notes))
excess, measures, confirmed = (
    event.total.excess,
    context.measures,
    context.confirmed,
)
try:
    paper = event.by_the_paper()
except UnsupportedError as reason:
    paper, no_paper = None, str(reason)

labels = {
    "p_score": ("Per cent of expected deaths (the P-score)", 1),
    "per_100k": ("For each 100,000 people", 1 if len(event.days) < 90 else 0),
    "ratio": ("For each confirmed COVID-19 death", 1),
}
rows = [["Deaths", text.rounded(excess), text.bounds(excess)]]
for name, (label, decimals) in labels.items():
    if measures[name]:
        value, lo, hi = (
            text.number(x, decimals) for x in vars(measures[name]).values()
        )
        rows.append([label, value, f"{lo} to {hi}"])
table(
    pd.DataFrame(rows, columns=["The excess", "Estimate", "95% interval"]),
    "measures",
    f"There were {text.number(event.total.deaths)} deaths, where the baseline expects about "
    f"{text.rounded(event.total.expected)}. An interval that holds zero means that ordinary "
    "variation could explain the difference.",
    right=True,
    download=pd.DataFrame(
        {"measure": name, **vars(found)}
        for name, found in measures.items()
        if found
    ),
)

# %% [markdown]
# ## Deaths against the baseline
#
# The baseline learns the seasons, the level and the trend from {glue:text}`reference`. {glue:text}`trend`
# The band shows how far deaths stray in ordinary times.


# %% tags=["hide-input"]
def outside(rows, noun):
    above = (rows["deaths"] > rows["expected_hi"]).sum()
    below = (rows["deaths"] < rows["expected_lo"]).sum()
    return (
        f"above the band in {above or 'none'} of {text.plural(len(rows), noun)}, and "
        f"below it in {below or 'none'}"
    )


monthly = event.table("M")
show(
    plots.against_trend(event, plots.with_run_up(event, "M"), paper),
    "baseline",
    f"Deaths by month. In the period, between the dashed uprights, they were "
    f"{outside(monthly, 'month')}.",
)

step = event.step
noun = {"D": "day", "W": "week", "M": "month"}[step]
close = monthly if step == "M" else event.table(step)
if step != "M":
    show(
        plots.against_trend(event, plots.with_run_up(event, step)),
        "close-up",
        f"The period by {noun}. Deaths were {outside(close, noun)}.",
    )
    export(close, "daily" if step == "D" else "weekly")

by_month = monthly.set_index(monthly["start"].dt.to_period("M").rename("month"))
by_month = by_month.reindex(event.settings.months.rename("month"))
if paper:
    by_month["balance"] = paper.over_trend
export(by_month.drop(columns=["start", "end"]).reset_index(), "monthly")

# %% [markdown]
# ## The running total
#
# The band widens as time goes by, because an error in the baseline adds up.

# %% tags=["hide-input"]
running = event.table(step, running=True).rename(columns={"end": "date"})
running = running[["date", "excess", "excess_lo", "excess_hi"]]
running.loc[-1] = [event.days[0] - pd.Timedelta(days=1), 0, 0, 0]
key = {"Excess deaths, with 95% band": theme.FITTED}
if confirmed is not None:
    running["confirmed"] = running["date"].map(confirmed.cumsum()).fillna(0)
base = alt.Chart(running).encode(x=theme.dates())
layers = [
    base.mark_area(**theme.FITTED_BAND).encode(
        alt.Y("excess_lo:Q", title="Deaths to date"), y2="excess_hi:Q"
    ),
    alt.Chart().mark_rule(**theme.GUIDE).encode(y=alt.datum(0)),
    base.mark_line(**theme.FITTED).encode(y="excess:Q"),
    base.mark_circle(color=theme.BLUE, size=20, opacity=1).encode(
        y="excess:Q",
        tooltip=[
            alt.Tooltip("date:T", title="By"),
            *theme.tips(excess="Excess", excess_lo="From", excess_hi="To"),
        ],
    ),
]
caption = (
    f"By {text.day(event.days[-1])} the excess was about {text.rounded(excess)}."
)
if confirmed is not None:
    layers.append(base.mark_line(**theme.SECOND).encode(y="confirmed:Q"))
    key["Confirmed COVID-19 deaths"] = theme.SECOND
    caption += f" Confirmed COVID-19 deaths came to {text.number(confirmed.sum())}."
show(alt.layer(*layers, theme.key(key)), "running-total", caption)

# %% tags=["hide-input"]
HEADINGS = {
    "deaths": "Deaths",
    "expected": "Expected",
    "excess": "Excess",
    "excess_lo": "95% from",
    "excess_hi": "95% to",
    "p_score": "Over expected",
}
FORMATS = {"Over expected": lambda share: text.percent(share, 1)}


def with_headings(rows, label):
    share = rows["excess"] / rows["expected"]
    rows = rows.assign(p_score=share.where(rows["excess_lo"].notna()))
    return (
        rows[list(HEADINGS)]
        .rename(columns=HEADINGS)
        .rename_axis(label)
        .reset_index()
    )


years = event.table("Y")
years.index = [
    plots.period(pd.DatetimeIndex(ends), short=True)
    for ends in zip(years["start"], years["end"], strict=True)
]
caption = "Deaths and the excess in the period."
if len(years) > 1:
    years.loc["Whole period"] = event.table("Y", running=True).iloc[-1]
    caption = (
        "Deaths and the excess by calendar year. The years' bounds do not add up, since their "
        "errors partly cancel."
    )
table(with_headings(years, "Period"), "years", caption, FORMATS)

if chosen.regions:
    regions = regional_excess(event, chosen.regions)
    merged = [name for name in chosen.regions if name not in regions.index]
    clear = (regions["excess_lo"] > 0).sum()
    table(
        with_headings(regions, "Region"),
        "regions",
        f"The excess is clearly above zero in {clear or 'none'} of "
        f"{text.plural(regions['excess_lo'].count(), 'region')}. Each has its own baseline, "
        "scaled so that the regions add up to the whole."
        + (
            f" Too few or too gappy for one, and so in the last row: {text.listing(merged)}."
            if merged
            else ""
        ),
        FORMATS,
        sortable=True,
    )

# %% [markdown]
# ## By age
#
# {glue:text}`about_ages`

# %% tags=["hide-input"]
either, aged = "", event
if event.ages and event.by_age is None:  # The ages end before the period does.
    until = event.ages.deaths.index[-1] + pd.Timedelta(days=1)
    with suppress(UnsupportedError):
        aged = eb.excess.estimate(
            chosen.counts.before(until),
            end="latest",
            exclude=exclude,
            country=code,
            populations=populations,
        )
if (bands := aged.by_age) is not None:
    summed, whole = ages.total(bands), aged.total.excess
    span = Estimate(whole.value, min(summed.lo, whole.lo), max(summed.hi, whole.hi))
    both = (
        f"A baseline for each age gives an excess of {text.rounded(summed)}, and one for all ages "
        f"together {text.rounded(whole)}. Neither did better in ordinary years, so allow for "
        f"{text.bounds(span)}{', which holds zero' if span.holds(0) else ''}."
    )
    either = both if aged is event else ""
    about_ages = both + (
        ""
        if aged is event
        else f" That is for {plots.period(aged.days)}, as the ages do not cover the period above."
    )
    rows = with_headings(bands, "Age")
    if (rates := aged.ages.rates(aged.days)) is not None:
        rows["Deaths a year per 100,000"] = rates.to_numpy()
    table(
        rows,
        "ages",
        f"Deaths by age in {plots.period(aged.days)}, each against its own baseline.",
        FORMATS,
    )
else:
    about_ages = "There is no excess by age, which needs age groups that cover every age once, over the period and its reference years. For a European country, set source=eurostat."
if event.ages:
    about_ages += f" {' '.join(event.ages.notes)}"
    if len(rates := event.ages.by_year()):
        table(
            rates.set_axis(["Crude", "Standardised"], axis=1)
            .rename(str)
            .rename_axis("Year")
            .reset_index(),
            "standardised",
            "Deaths a year per 100,000 people. The standardised rate gives the people the ages of the "
            "European Standard Population of 2013, so that ageing does not move it. Wide age groups "
            "remove only part of that effect.",
        )

# %% [markdown]
# ## The paper's methods, and other baselines
#
# {glue:text}`methods`

# %% tags=["hide-input"]
if paper:
    about_methods = (
        f"Ivanov and Brovchenko's baseline is a straight line through whole years. Here it is set "
        f"against {text.months(paper.deaths.index)}. Method I is deaths less that line. Method II "
        "leaves out the months below the line, so it finds some excess even in an ordinary year. "
    )
    methods = {
        "I. Balance": paper.balance.value,
        "II. Positive months only": paper.positive,
    }
    try:
        undercount = event.undercount()
        methods["III. Undercount ratio"] = undercount.total
        about_methods += (
            "Method III scales up the confirmed deaths by the ratio of excess to confirmed at "
            "each peak: "
            + text.listing(
                f"{undercount.ratios[peak[0]]:.1f} in {text.months(peak)}"
                for peak in undercount.peaks
            )
            + ". It depends on whose count of confirmed deaths is used, and on the peaks, so it "
            "need not match a published figure."
        )
    except (UnsupportedError, MissingDataError) as reason:
        about_methods += (
            "Method III, which scales up confirmed COVID-19 deaths, gives no result here. "
            + (
                str(reason)
                if isinstance(reason, UnsupportedError)
                else "We have none at hand."
            )
        )
    spread, margin = (
        max(methods.values()) - min(methods.values()),
        paper.balance.half_width,
    )
    table(
        pd.DataFrame(
            {"Method": list(methods), "Excess deaths": list(methods.values())}
        ),
        "methods",
        f"The paper's methods differ by {text.about(spread, spread)}, and the 95% margin of "
        f"its balance is {text.about(margin, margin)} either way.",
    )
else:
    about_methods = (
        f"The methods of Ivanov and Brovchenko give no result here. {no_paper}"
    )
    export(pd.DataFrame(columns=["Method", "Excess deaths"]), "methods")

if len(others := event.by_each_baseline()) > 1:
    others = {name: total.excess for name, total in others.items()}
    if paper:
        others[PAPER] = paper.balance
    rows = pd.DataFrame(
        ([name, *vars(found).values()] for name, found in others.items()),
        columns=["Baseline", "Excess", "95% from", "95% to"],
    )
    low, high = (
        text.about(x, excess.half_width) for x in rows["Excess"].agg(["min", "max"])
    )
    table(
        rows,
        "baselines",
        f"In whole months, the choice of baseline moves the excess from {low} to {high}.",
    )

# %% tags=["remove-cell"]
share = measures["p_score"].value / 100
when = plots.period(event.days)
when = (
    f"{'From' if ' to ' in when else 'On' if len(event.days) == 1 else 'In'} {when}"
)
size = text.rounded(excess).removeprefix("−")
direction = "more" if excess.value >= 0 else "fewer"
gap = f"{text.percent(abs(share), 1)} {'above' if share >= 0 else 'below'} the baseline"
if abs(share) < 0.0005:
    gap = "level with the baseline"
if excess.holds(0):
    finding = f"{when}, the total of deaths in {chosen.name} was within the baseline's margin of error."
    meaning = f"It was {gap}. The 95% interval for the excess, {text.bounds(excess)}, holds zero."
else:
    finding = (
        f"{when}, {chosen.name} had about {size} {direction} deaths than expected."
    )
    meaning = (
        f"That is {gap}. The 95% interval for the excess is {text.bounds(excess)}."
    )

worst = comparison = beside = ""
full = close[close["days"] >= 0.75 * close["days"].max()]
relative = full["excess"] / full["expected"]
if len(close) > 1 and (full["excess_lo"] > 0).any():
    top = relative[full["excess_lo"] > 0].idxmax()
    first = full["start"][top]
    named = text.month(first.to_period("M")) if step == "M" else text.day(first)
    worst = (
        f"The worst {noun} {'began on' if step == 'W' else 'was'} {named}, at "
        f"{text.percent(relative[top])} above its baseline."
    )
if confirmed is not None:
    comparison = (
        f"Deaths confirmed as COVID-19 came to {text.number(confirmed.sum())}."
    )
    if excess.lo > 0 and measures["ratio"]:
        value, lo, hi = (
            text.number(x, 1) for x in vars(measures["ratio"]).values()
        )
        comparison += f" The excess is {value} times that ({lo} to {hi})."
if paper:
    balance, same = paper.balance, text.months(paper.deaths.index)
    beside = (
        "The straight line of Ivanov and Brovchenko's paper gives an excess of about "
        f"{text.rounded(balance)} ({text.bounds(balance)})"
        f"{'' if same == plots.period(event.days) else f' for {same}'}."
    )


def yearly(share):
    if abs(share) < 0.0005:
        return "changes by under 0.1%"
    return f"{'rises' if share >= 0 else 'falls'} by {text.percent(abs(share), 1)}"


trend = f"It {yearly(event.baseline.monthly.growth(event.days[-1].year))} a year"
if paper:
    slope = paper.baseline.slope / paper.baseline.reference.mean(axis=None)
    trend += f", and the paper's line {yearly(slope)}"

asked = event.settings
glue(
    country=chosen.name + " (simulated data)" * chosen.simulated,
    finding=finding,
    meaning=meaning,
    either=either,
    about_ages=about_ages,
    scope=text.scope("Deaths from all causes", event.history.index[-1]),
    worst=worst,
    comparison=comparison,
    beside=beside,
    trend=f"{trend}.",
    methods=about_methods,
    reference=plots.stretches(event.reference.index),
    step="weekly, and we spread each week evenly over its days"
    if event.counts.step == "weekly"
    else event.counts.step,
    territory=event.counts.territory,
    source=event.counts.source,
    other_sources=" ".join(context.notes),
    settings=f"start={asked.first:%Y-%m-%d}, end={asked.last:%Y-%m-%d}, "
    f"reference_start={asked.reference_start}, reference_end={asked.reference_end} and "
    f"exclude={exclude or 'none'}",
)
record(**event.summary())

# %% [markdown]
# ## Caveats
#
# - The excess is the net effect of everything that happened, and not of one disease. Heat, war and
#   delayed care add to it. A mild influenza season or less traffic takes from it.
# - The baseline for all ages together knows nothing of ageing, of migration or of better registration, and it is less sure
#   with each year that it is carried forward. The interval takes the counts as exact.
# - The deaths cover {glue:text}`territory`. They are {glue:text}`step`. Source: {glue:text}`source`. {glue:text}`other_sources`
#
# This page used {glue:text}`settings`. To change them, run `epibook run excess` with `--set`.
