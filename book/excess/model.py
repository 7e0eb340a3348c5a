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
# # Counting deaths beyond the expected
#
# Hurricane Maria struck Puerto Rico on 20 September 2017. How many people did it kill? Few death
# certificates will say "hurricane". They will say heart failure or sepsis, in people who had lost
# their power, their water or their doctor.
#
# An epidemic poses the same problem, since the untested die of "pneumonia". The way round it is to
# ignore causes: count **all** deaths, and subtract those that would have happened anyway. The rest
# are *excess deaths*. This page builds the three estimates that {cite:t}`ivanov2022` made for
# COVID-19 in Ukraine, and adds the interval that they need.
#
# :::{admonition} What you will learn
# :class: objectives
# - Build a baseline of expected deaths from past seasons and their trend.
# - Add up the excess in three ways, and say which of them overcounts.
# - Put an interval on it, and see why that is far wider than chance alone would make it.
# - Test a baseline on years when nothing happened.
# :::
#
# ## What the method assumes
#
# 1. Deaths are **registered as completely** during the event as before it.
# 2. Without the event, deaths would have kept their **usual seasons** and their **straight-line trend**.
# 3. Whatever departs from that belongs to the event, be it a death that it caused or one that it
#    prevented.
#
# The second cannot be checked, since the year without the event never happened. Most of the
# uncertainty comes from there.
#
# ## The baseline
#
# In {doc}`scoring <../basics/scoring>`, a baseline was a forecast to beat. Here a *baseline* is the deaths
# to be expected with no event, and we learn it from some *reference years* before. Months differ in
# length, so work with deaths per day. The baseline for month $M$ of year $Y$ is that month's usual rate,
# moved along the trend:
#
# $$
# \mu_{Y,M} = D_{Y,M} \left( b_M + k \, (Y - Y_0) \right).
# $$ (excess-baseline)
#
# The slope $k$ is that of a straight line through the years' rates, fitted by {term}`least squares`.
#
# | Symbol | In the paper | Meaning | Unit |
# |---|---|---|---|
# | $y$ | $D$ | A month's observed deaths, from all causes | deaths |
# | $\mu$ | $T$ | Its baseline: the deaths expected | deaths |
# | $D_{Y,M}$ | | The length of the month | days |
# | $b_M$ | $\bar{D}_M$ | The mean rate in month $M$ over the reference years | deaths a day |
# | $Y_0$ | 2017 | The middle of the reference years | year |
# | $k$ | $k$ | The yearly change in the rate | deaths a day, per year |
# | $C$ | $C$ | A month's deaths confirmed as due to the disease | deaths |
# | $U$ | $\lambda$ | The undercount ratio: excess deaths for each confirmed one | none |
# | $X$ | $E$ | The excess over a period | deaths |
#
# ## Three ways to add up
#
# **Method I, the balance,** lets months below the baseline offset months above it:
#
# $$
# X_1 = \sum (y - \mu).
# $$ (excess-balance)
#
# **Method II, positive only,** counts a month below the baseline as zero:
#
# $$
# X_2 = \sum \max(y - \mu, 0).
# $$ (excess-positive)
#
# **Method III, the undercount ratio,** trusts the baseline only at the peak of each wave, where the
# excess dwarfs its error. It measures $U$ there, and scales up the confirmed deaths of every month:
#
# $$
# U = \frac{\sum_{\text{peak}} (y - \mu)}{\sum_{\text{peak}} C}, \qquad X_3 = \sum U \, C.
# $$ (excess-undercount)
#
# Between two peaks, $U$ is the mean of theirs. Before the first and after the last, it is the nearest one.
#
# The paper's Table 1 prints $y - \mu$ and $C$ for eight periods, in thousands. That is enough to redo
# all three sums. Counting from 0, the peaks are periods 2, 4 and 6.

# %%
from epibook.data import examples
from epibook.models import excess

ukraine = examples.printed("excess-table1")
over_trend, confirmed = ukraine["over_trend"], ukraine["confirmed"]
ratio = excess.undercount_ratios(over_trend, confirmed, peaks=[[2], [4], [6]])

methods = {
    "I": over_trend,
    "II": over_trend.clip(lower=0),
    "III": ratio * confirmed,
}

# %% tags=["hide-input"]
import altair as alt
import pandas as pd

from epibook.excess import plots
from epibook.figures import glue, intervals, show, table, text, theme

rows = pd.DataFrame(
    {"y − μ": over_trend, "C": confirmed, "U": ratio, **methods}
).set_axis(plots.printed_periods(ukraine))
rows.loc["Total"] = rows.drop(columns="U").sum()
totals = ukraine.iloc[-1][["balance_total", "positive_total", "undercount_total"]]
table(
    rows.rename_axis("Period").reset_index(),
    "excess-from-rows",
    "Ukraine's excess deaths in thousands by the three methods, from the paper's printed y − μ and C. "
    f"Its own totals are {text.listing(text.number(total, 1) for total in totals)}.",
    dict.fromkeys(rows.columns, 1) | {"U": 2},
)

# %% [markdown]
# ## How sure can we be?
#
# If deaths were independent accidents, they would be {doc}`Poisson counts <../basics/likelihood>`, and vary
# by about $\sqrt{\mu}$. Real years vary far more, since a hard winter or a bad influenza strikes everyone
# at once. So we measure how far the totals of the $n$ reference years lie from their own trend line, as a
# standard deviation $\sigma$. For one whole year $Y$, the 95% interval is
#
# $$
# X_1 \pm q \, \sigma \sqrt{1 + \frac{1}{n} + \frac{(Y - Y_0)^2}{\sum_i (Y_i - Y_0)^2}},
# $$ (excess-interval)
#
# where the $Y_i$ are the reference years. What follows the $\pm$ is the *margin*. The three terms under the
# root are the year's own noise, the error in the line's height, and the error in its slope, which grows
# with every year ahead.
#
# If $\sigma$ were known, the factor $q$ would be 1.96, the normal distribution's 97.5% {term}`quantile`.
# But the line uses up two of the $n$ years, and leaves only $n - 2$ *degrees of freedom* from which to
# guess $\sigma$. *Student's distribution* allows for that, and with five years it makes $q$ {glue:text}`t_factor`.
#
# For several years the code adds up each year's noise, and lets them share the error of the line. For
# part of a year it adds how much those months varied in the reference years.
#
# ## Simulate, then recover
#
# We invent a country with a winter season, a slow trend, and good and bad years. Then we add an
# epidemic of known size to 2020, and see what methods I and II make of it.

# %%
import numpy as np
import pandas as pd

rng = np.random.default_rng(seed=1)
months = pd.period_range("2015-01", "2020-12", freq="M")
years, month = months.year.to_numpy() - 2015, months.month.to_numpy()


def simulate(epidemic_deaths):
    per_day = 150 + 20 * np.cos(2 * np.pi * (month - 1) / 12) + 1.5 * years
    noise = rng.normal(1, 0.01, size=6)[years]  # Shared by a year's months.
    noise *= rng.normal(1, 0.03, size=len(months))
    deaths = pd.Series(rng.poisson(per_day * noise * months.days_in_month), months)
    deaths["2020-10":"2020-12"] += epidemic_deaths // 3
    return deaths


def estimate(deaths):
    baseline = excess.trend_baseline(deaths, reference_years=range(2015, 2020))
    event = deaths["2020":]
    return excess.balance(event, baseline), excess.positive(event, baseline)


# %% tags=["hide-input"]
rows, repeats = [], 300
for truth in (6000, 0):
    balances, positives = zip(
        *(estimate(simulate(truth)) for _ in range(repeats)), strict=True
    )
    rows.append(
        {
            "True excess": text.number(truth),
            "Method I, mean": np.mean([balance.value for balance in balances]),
            "Coverage of its interval": np.mean(
                [balance.holds(truth) for balance in balances]
            ),
            "Method II, mean": np.mean(positives),
        }
    )
table(
    pd.DataFrame(rows),
    "excess-recovery",
    f"Simulated data, {repeats} countries a row. Method I is right on average. Method II finds "
    f"{text.number(rows[1]['Method II, mean'], -1)} excess deaths where there are none.",
    {
        "Method I, mean": -1,
        "Method II, mean": -1,
        "Coverage of its interval": text.percent,
    },
)

# %% [markdown]
# Method II keeps the noise that goes up and throws away the noise that goes down, so it overcounts
# whenever some months are ordinary. We prefer the balance, and
# {doc}`a later page <beyond>` gives it a better baseline.
#
# ## A real event: hurricane Maria
#
# The registry's daily counts begin in 2015, which leaves two whole years before the storm. That is
# too few for a trend, so we set $k = 0$ in {eq}`excess-baseline` and take each month's mean rate.

# %%
daily = examples.load("maria").daily()
before = daily["2015":"2016"]
usual_rate = before.groupby(before.index.month).mean()
expected = pd.Series(usual_rate[daily.index.month].to_numpy(), daily.index)

after_maria = (daily - expected)["2017-09-20":"2017-12-31"].sum()

# %% tags=["hide-input"]
rows = pd.DataFrame(
    {
        "deaths": daily,
        "week": daily.rolling(7, center=True).mean(),
        "expected": expected,
    }
)
base = alt.Chart(rows["2017-01":"2018-02"].reset_index()).encode(x=theme.dates())
y = alt.Y("deaths:Q", title="Deaths a day", scale=alt.Scale(zero=False))
chart = (
    base.mark_circle(color=theme.GREY, size=10).encode(
        y, tooltip=["date:T", "deaths:Q"]
    )
    + base.mark_line(**theme.FITTED).encode(y="expected:Q")
    + base.mark_line(**theme.OBSERVED).encode(y="week:Q")
    + theme.key(
        {"Deaths, mean of seven days": theme.OBSERVED, "Baseline": theme.FITTED}
    )
)
show(
    chart,
    "excess-maria",
    f"Deaths in Puerto Rico leapt when Maria struck, and stayed high for weeks. By the end of 2017 "
    f"they were about {text.number(after_maria, -2)} above the baseline.",
)

# %% [markdown]
# The leap is beyond doubt, but its sum is not. Before the storm, from March to August, deaths had run
# {glue:text}`maria_before` this baseline. Had that gone on, the excess would be about {glue:text}`maria_adjusted`.
# People also left the island afterwards, so fewer were there to die.
#
# ## A year with no known event
#
# A method should also find nothing when nothing happened. Such a year is a *placebo year*, and trying
# many is this chapter's {term}`back-test`. We take Denmark's deaths from 1994 to 2008, and predict each
# year from the five before it.

# %%
denmark = examples.load("momo").monthly()
placebos = {
    year: excess.balance(
        denmark[str(year)], excess.trend_baseline(denmark, range(year - 5, year))
    )
    for year in range(1999, 2009)
}

# %% tags=["hide-input"]
rows = pd.DataFrame(
    {"year": year, **vars(found)} for year, found in placebos.items()
)
show(
    intervals.dots(rows, "year", "Excess deaths"),
    "excess-placebo",
    f"In ordinary Danish years method I finds from {text.number(rows['value'].min(), -2)} to "
    f"{text.number(rows['value'].max(), -2)} excess deaths. Its 95% interval holds zero in "
    f"{sum(found.holds(0) for found in placebos.values())} of {len(placebos)} years.",
)

# %% tags=["remove-cell"]
from epibook.exercises import answer
from epibook.stats.intervals import t_interval

spring = slice("2017-03", "2017-08")
level = daily[spring].sum() / expected[spring].sum()
glue(
    t_factor=text.number(t_interval(0, 1, 3).hi, 2),
    maria_before=f"{text.percent(abs(level - 1), 1)} {'above' if level > 1 else 'below'}",
    maria_adjusted=text.number(
        (daily - level * expected)["2017-09-20":"2017-12-31"].sum(), -2
    ),
)

# %% [markdown]
# ## Exercises
#
# ::::{exercise} Read the worst week
# :label: excess-peak
#
# In {numref}`excess-maria`, by what per cent did deaths exceed the baseline in the worst week after the
# storm?
#
# :::{hint}
# :class: dropdown
# Read the top of the seven-day mean, and the baseline under it. Divide the gap by the baseline.
# :::
# ::::
#
# ::::{solution-start} excess-peak
# :class: dropdown
# ::::
#
# The excess as a share of the baseline is the *P-score*. Unlike a count of deaths, it can be compared
# between a small place and a large one.

# %%
week = daily.rolling(7, center=True).mean()
top, usual = week.max(), expected[week.idxmax()]
print(f"{top:.0f} deaths a day, against {usual:.0f}")
answer("excess-peak", 100 * (top / usual - 1), within=0.12)

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ::::{exercise} A margin by hand
# :label: excess-margin
#
# A country's deaths in 2015 to 2019 lie about their line with $\sigma$ = 1,000. What is the margin of
# its excess in 2024, in deaths?
#
# :::{hint}
# :class: dropdown
# In {eq}`excess-interval`, $n = 5$ and $Y_0 = 2017$. The sum under the last term is $4 + 1 + 0 + 1 + 4$.
# :::
# ::::
#
# ::::{solution-start} excess-margin
# :class: dropdown
# ::::
#
# By 2024 the error in the slope outweighs the other two terms together. A baseline goes stale.

# %%
from scipy import stats

q = stats.t.ppf(0.975, df=3)
margin = {
    Y: q * 1000 * np.sqrt(1 + 1 / 5 + (Y - 2017) ** 2 / 10) for Y in (2020, 2024)
}
print(f"In 2020 it was {margin[2020]:,.0f}")
answer("excess-margin", margin[2024])

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ::::{exercise} One ratio for all waves
# :label: excess-one-ratio
#
# Suppose that $U$ had been measured only at Ukraine's first peak, October to December 2020. What total
# would method III then give, in thousands?
#
# :::{hint}
# :class: dropdown
# That one $U$ now multiplies all the confirmed deaths. {numref}`excess-from-rows` has both numbers.
# :::
# ::::
#
# ::::{solution-start} excess-one-ratio
# :class: dropdown
# ::::
#
# The first wave's ratio is much the highest, so the choice of peak moves the total by more than the
# choice of method does. A ratio from one wave should not be carried to the next.

# %%
first, second, third = ratio[[2, 4, 6]] * confirmed.sum()
print(f"By the second peak alone {second:.0f}, and by the third {third:.0f}")
answer("excess-one-ratio", first)

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ::::{exercise} Slice it finer
# :label: excess-finer
#
# From March to August 2017, Puerto Rico had no storm. Apply method II to those months day by day, with
# the page's baseline. How many excess deaths does it find?
#
# :::{hint}
# :class: dropdown
# Take `daily - expected` for those dates. `clip(lower=0)` turns what is negative into zero.
# :::
# ::::
#
# ::::{solution-start} excess-finer
# :class: dropdown
# ::::
#
# Days are noisier than months, and method II counts every upward swing. Its answer depends on how the
# data happen to be published. The balance does not.

# %%
quiet = (daily - expected)["2017-03":"2017-08"]
print(f"Method I: {quiet.sum():.0f}")
print(f"Method II by month: {quiet.resample('MS').sum().clip(lower=0).sum():.0f}")
answer("excess-finer", quiet.clip(lower=0).sum())

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ::::{exercise} Choose other reference years
# :label: excess-reference
#
# Estimate Denmark's excess deaths in 2008 from the 3 years before it, and from the 10 before it. How many
# times as wide is the first interval as the second?
#
# :::{hint}
# :class: dropdown
# Change the range of years in the cell that makes `placebos`. An estimate has a `lo` and a `hi`.
# :::
# ::::
#
# ::::{solution-start} excess-reference
# :class: dropdown
# ::::
#
# A line through three points leaves one degree of freedom, and $q$ in {eq}`excess-interval` is then over
# 12. More years narrow the interval, but they can be trusted only if the trend was straight for that long.

# %%
width = {}
for n in (3, 5, 10):
    line = excess.trend_baseline(denmark, range(2008 - n, 2008))
    found = excess.balance(denmark["2008"], line)
    width[n] = found.hi - found.lo
    print(f"{n} years: {found.value:,.0f} ({found.lo:,.0f} to {found.hi:,.0f})")
answer("excess-reference", width[3] / width[10])

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ::::{exercise} One hard winter
# :label: excess-winter
#
# Give Denmark an invented influenza that kills 2,000 more people in January 2007. With 2003 to 2007 as the
# reference, by how many deaths does method I's excess for 2008 fall?
#
# :::{hint}
# :class: dropdown
# Add them to `denmark.copy()`, fit the baseline again, and compare with `placebos[2008]`.
# :::
# ::::
#
# ::::{solution-start} excess-winter
# :class: dropdown
# ::::
#
# The last year lifts the line's height by a fifth of its extra deaths, and tilts it by three fifths more
# at 2008. The same winter in 2003 would have *raised* the excess. {doc}`The damped trend <beyond>` is built
# to resist this.

# %%
fall = {}
for january in ("2003-01", "2007-01"):
    struck = denmark.copy()
    struck[january] += 2000
    line = excess.trend_baseline(struck, range(2003, 2008))
    fall[january] = (
        placebos[2008].value - excess.balance(struck["2008"], line).value
    )
print(f"In 2003 it raises the excess by {-fall['2003-01']:,.0f}")
answer("excess-winter", fall["2007-01"])

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ::::{exercise} Let the population move
# :label: excess-exodus
#
# The baseline takes no account of people leaving. Suppose, as an invented case, that Puerto Rico's
# population fell in a straight line from 20 September, and was 8% down by 31 December. Those who left were
# as likely to die as the rest. What is the excess over those days now, in deaths?
#
# :::{hint}
# :class: dropdown
# Multiply each day's `expected` by the share who remain. `np.linspace(1, 0.92, n)` gives it for `n` days.
# :::
# ::::
#
# ::::{solution-start} excess-exodus
# :class: dropdown
# ::::
#
# Fewer people means fewer expected deaths, so the excess rises. The correction would be smaller if it
# were mostly the young who left.

# %%
storm = slice("2017-09-20", "2017-12-31")
remain = np.linspace(1, 0.92, len(daily[storm]))
print(f"If no one had left: {after_maria:,.0f}")
answer("excess-exodus", (daily[storm] - remain * expected[storm]).sum())

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ## Key points
#
# - Excess deaths need no diagnosis, but they do need a guess at a year that never happened.
# - The balance is right on average. Counting only positive months turns noise into deaths.
# - Years vary far more than Poisson counts, and the trend's error grows with each year ahead.
# - Test a baseline on years when nothing happened.
