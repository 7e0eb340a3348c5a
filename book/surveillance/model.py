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
# # What is happening this week?
#
# On 2 June 2011, Germany was in a large outbreak of *E. coli*. By the reports at hand, admissions to
# hospital had fallen almost to nothing. Was it over? And when counts do rise, how fast is the
# disease really spreading?
#
# The five papers look back, or weeks ahead. An institute's weekly work starts with the present, which is
# harder to see than it sounds.
#
# :::{admonition} What you will learn
# :class: objectives
# - Recognise right truncation, which makes nearly every series end on a false fall.
# - Nowcast the latest counts from a reporting triangle, by the chain ladder.
# - Estimate the reproduction number through time with the renewal equation.
# :::
#
# ## The false fall
#
# A case is counted by the day on which it happened, but only once its report arrives. So the latest days
# hold only the cases with short delays. This is *right truncation*. Each of the 630 patients below has
# two dates, so we can redraw the series as it stood on any day. Such a version is a {term}`vintage`.

# %%
import numpy as np
import pandas as pd

import epibook as eb
from epibook.data import examples

patients = examples.hus()


def vintage(day):
    """Admissions by day, from the reports that had arrived before `day`."""
    known = patients[patients["reported"] < day]
    days = pd.date_range("2011-05-07", day, inclusive="left")
    return known.groupby("admitted")["cases"].sum().reindex(days, fill_value=0)


then, final = vintage("2011-06-02"), vintage("2011-07-06")

# %% tags=["hide-input"]
import altair as alt

from epibook.exercises import answer
from epibook.figures import glue, show, table, text, theme

versions = {"In the end": final[:"2011-06-15"], "As known on 2 June": then}
rows = pd.concat(versions, names=["version", "date"]).reset_index()
show(
    alt.Chart(rows, height=200)
    .mark_line()
    .encode(
        theme.dates(),
        alt.Y("cases:Q", title="Admissions a day"),
        **theme.by("version", list(versions)),
        tooltip=["date:T", "version:N", "cases:Q"],
    ),
    "surveillance-truncation",
    f"On 2 June the last seven days showed {then.tail(7).sum()} admissions with haemolytic uraemic syndrome. "
    f"In the end they had {final[then.index[-7:]].sum()}. The outbreak had peaked, but was far from over.",
)

# %% [markdown]
# ## The reporting triangle
#
# To estimate what has happened but is not yet reported is to {term}`nowcast`. It rests on one
# assumption: **reports will be as late as they have lately been.**
#
# Set the counts out with a row for each week and a column for each delay. The newest rows are unfinished,
# which gives the *reporting triangle* its name. Here is a simulated one, whose truth we know.

# %%
rng = np.random.default_rng(seed=1)
weeks = pd.period_range("2024-09-02", periods=24, freq="W")
expected = 200 * np.exp(0.08 * np.arange(24))
added = rng.poisson(np.outer(expected, [0.6, 0.25, 0.1, 0.05]))
truth = pd.Series(added.sum(axis=1), weeks)

arrived = np.add.outer(np.arange(24), np.arange(4)) < 24
triangle = pd.DataFrame(added.cumsum(axis=1), weeks).where(arrived)

# %% tags=["hide-input"]
rows = triangle.tail(6).rename(columns=lambda d: f"After {text.plural(d, 'week')}")
rows.insert(0, "Week ending", rows.index.end_time.normalize())
table(
    rows.assign(Truth=truth).reset_index(drop=True),
    "surveillance-triangle",
    "The last rows of a simulated reporting triangle. Each cell is all that was known of a week after that "
    "delay. The newest counts seem to fall, while the truth rises.",
)

# %% [markdown]
# The *chain ladder*, a method from insurance, fills in the corner. Let $C_{t,d}$ be the count of week $t$
# as known after $d$ weeks. Over the weeks that show both, a count grows from one delay to the next by
#
# $$
# f_d = \frac{\sum_t C_{t,d+1}}{\sum_t C_{t,d}}, \qquad \text{so week } t \text{ will end near } C_{t,d} \prod_{j \ge d} f_j.
# $$ (surveillance-ladder)

# %%
filled = triangle.copy()
for d in range(3):
    both = triangle[d + 1].notna()
    factor = triangle[d + 1][both].sum() / triangle[d][both].sum()
    filled[d + 1] = filled[d + 1].fillna(factor * filled[d])

nowcast = eb.nowcast(triangle, max_delay=3)

# %% tags=["remove-cell"]
last = nowcast.summary()
glue(
    so_far=text.number(last["reported"]),
    by_hand=text.number(filled[3].iloc[-1]),
    ours=f"{text.number(last['median'])} (95% interval {text.number(last['lo'])} to {text.number(last['hi'])})",
    truth=text.number(truth.iloc[-1]),
)

# %% [markdown]
# The newest week shows {glue:text}`so_far` cases. Our four lines make that {glue:text}`by_hand`, and the
# truth is {glue:text}`truth`. `eb.nowcast` gives {glue:text}`ours`. It is the same ladder, but it weighs
# recent releases most, allows for weekdays in daily data, and sizes its interval by its own errors on
# earlier releases.
#
# ## When the delays change
#
# Now the real outbreak. Each nowcast below has only the vintages of its own day.

# %%
vintages = {
    day - pd.Timedelta(days=1): vintage(day)
    for day in pd.date_range("2011-05-19", "2011-06-14")
}
tried = []
for day in pd.date_range("2011-05-31", "2011-06-14", freq="2D"):
    week = eb.nowcast(vintages, as_of=day).paths.iloc[:, -7:]
    bounds = week.sum(axis=1).quantile([0.5, 0.025, 0.975])
    tried.append(
        [day, vintage(day).tail(7).sum(), *bounds, final[week.columns].sum()]
    )

# %% tags=["hide-input"]
names = ["Made on", "Reported", "Nowcast", "95% from", "95% to", "In the end"]
rows = pd.DataFrame(tried, columns=names)
held = rows["In the end"].between(rows["95% from"], rows["95% to"])
table(
    rows,
    "surveillance-hus",
    f"Admissions in the seven days before each date. The interval held the outcome {held.sum()} times in "
    f"{len(rows)}, but is very wide, and the median was too high {(rows['Nowcast'] > rows['In the end']).sum()} times.",
)
delays = (patients["reported"] - patients["admitted"]).dt.days
early, late = (
    np.average(delays[when] <= 4, weights=patients["cases"][when])
    for when in (
        patients["admitted"] < "2011-05-23",
        patients["admitted"] >= "2011-05-30",
    )
)
glue(early=text.percent(early), late=text.percent(late))

# %% [markdown]
# The nowcast rightly denies that the outbreak is over, and then overshoots. Its assumption failed. Of those
# admitted before 23 May, {glue:text}`early` were reported within four days. From 30 May it was
# {glue:text}`late`. A ladder learnt on slow reports expects too many more. {cite:t}`hoehle2014`, who
# nowcast this outbreak, let the delay change. In routine surveillance, delays are steadier, and
# {doc}`the next page <beyond>` scores the method there.
#
# ## The renewal equation
#
# Counts say how many. The {term}`reproduction number` $\mathcal{R}_t$ says how many people each case
# infects, and so how much transmission must fall to stop the rise. Today's infections $i_t$ were caused
# by earlier ones, weighted by the share $w_k$ of {term}`generation times <generation time>` that last $k$
# days {cite:p}`fraser2007`:
#
# $$
# i_t = \mathcal{R}_t \sum_{k \ge 1} w_k \, i_{t-k}.
# $$ (surveillance-renewal)
#
# This is the {term}`renewal equation`. It needs no compartments, so it serves for any disease whose
# generation time is known. Moments of infection are seldom seen, so the {term}`serial interval`, from one
# person's symptoms to the next's, often stands in.
#
# We simulate an epidemic in which $\mathcal{R}_t$ falls from 1.4 to 0.8 on day 50, and in which a case is
# reported a week after infection, on average.

# %%
from epibook.models.reproduction import discretise

days = pd.date_range("2025-01-01", periods=100)
true_r = pd.Series(np.where(np.arange(100) < 50, 1.4, 0.8), days)
w = discretise(mean=5, sd=2, days=20)  # w[0] is 0.

infections = list(20 * np.exp(0.07 * np.arange(-20, 0)))
for r in true_r:
    infections.append(r * w[1:] @ infections[:-20:-1])

to_report = discretise(mean=7, sd=3, days=20, shift=0)
cases = pd.Series(rng.poisson(np.convolve(infections, to_report)[20:120]), days)

# %% [markdown]
# The method of {cite:t}`cori2013`, known from the R package EpiEstim, turns the equation round. It takes
# reports for infections, and divides a week's cases by the same week's sum $\sum_k w_k \, i_{t-k}$. The
# *renewal model* works forwards instead: $\log \mathcal{R}_t$ is a random walk, infections follow
# {eq}`surveillance-renewal`, and reports follow after the delay, with negative binomial noise.

# %%
given = {"generation_time": (5, 2), "delay": (7, 3)}
fits = {
    "Cori's method": eb.rt(cases, **given, method="cori"),
    "Renewal model": eb.rt(cases, **given),
}

# %% tags=["hide-input"]
frames = {name: fit.to_frame() for name, fit in fits.items()}
rows = pd.concat(frames, names=["method"]).reset_index(level=0)
rows = rows[rows["date"] >= days[14]].assign(truth=lambda x: x["date"].map(true_r))
inside = (
    rows["truth"].between(rows["lo"], rows["hi"]).groupby(rows["method"]).mean()
)
base = alt.Chart(width=270, height=190).encode(theme.dates(ticks=4))
y = alt.Y("lo:Q", title="Reproduction number").scale(zero=False)
show(
    alt.layer(
        base.mark_area(**theme.FITTED_BAND).encode(y, y2="hi:Q"),
        base.mark_line(**theme.FITTED).encode(y="median:Q"),
        base.mark_line(**theme.OBSERVED).encode(y="truth:Q"),
        data=rows[["method", "date", "median", "lo", "hi", "truth"]],
    ).facet(alt.Facet("method:N", title=None), columns=2),
    "surveillance-step",
    "Both methods smooth the simulated step (black) into a slope. The 95% band holds the truth on "
    + " and ".join(
        f"{text.percent(x)} of days for {name.replace('Ren', 'the ren')}"
        for name, x in inside.items()
    )
    + ".",
)

# %% [markdown]
# Neither can know the last days, whose infections have not yet been reported. Cori's curve, moved back by
# the mean delay, stops a week short. The renewal model's band fans out, and its `summary()` is of a week
# before the end. {cite:t}`gostic2020` discuss these choices.
#
# ## A real outbreak
#
# In 2009, pandemic influenza went through a school in Pennsylvania. Its cases are dated by the onset of
# symptoms, and we give no delay, so $\mathcal{R}_t$ is dated by onset too.

# %%
school = examples.load("school-flu")
found = eb.rt(school, generation_time="influenza")

# %% tags=["hide-input"]
rows = found.to_frame()
turned = rows["date"][rows["median"] > 1].max()
show(
    theme.stack({"Cases": school.plot(), "R": found.plot()}),
    "surveillance-school",
    f"The reproduction number's median was last above 1 on {text.day(turned)}. With "
    f"{text.number(school.periods['value'].sum())} cases in all, its 95% interval is wide.",
)

# %% [markdown]
# Both methods take every case to have been infected by earlier cases in the same series. Imported cases,
# or more testing, raise the estimate without any change in transmission.
#
# ## Exercises
#
# ::::{exercise} Climb the ladder
# :label: surveillance-rungs
#
# A count usually grows by 40% in its first week, by 10% in its second, and then stops. This week's first
# count is 500. What will it come to?
#
# :::{hint}
# :class: dropdown
# Multiply the factors, as in {eq}`surveillance-ladder`.
# :::
# ::::
#
# ::::{solution-start} surveillance-rungs
# :class: dropdown
# ::::
#
# The factors multiply, since the second applies to what the first has added too.

# %%
answer("surveillance-rungs", 500 * 1.4 * 1.1)

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ::::{exercise} How much is known?
# :label: surveillance-known
#
# What share of the patients admitted in Germany's outbreak were reported within seven days?
#
# :::{hint}
# :class: dropdown
# Each row of `patients` stands for `cases` people. Subtract its two dates.
# :::
# ::::
#
# ::::{solution-start} surveillance-known
# :class: dropdown
# ::::
#
# So even a week-old count lacked nearly half of its cases.

# %%
prompt = (patients["reported"] - patients["admitted"]).dt.days <= 7
answer("surveillance-known", np.average(prompt, weights=patients["cases"]))

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ::::{exercise} Cori's method by hand
# :label: surveillance-ratio
#
# Compute $\mathcal{R}_t$ for the last seven days of the simulated `cases`: their sum, over the sum of
# $\sum_k w_k \, i_{t-k}$ on those days.
#
# :::{hint}
# :class: dropdown
# `np.convolve(cases, w)` gives the inner sum for each day. Keep its first 100 values.
# :::
# ::::
#
# ::::{solution-start} surveillance-ratio
# :class: dropdown
# ::::
#
# This is Cori's estimate but for its weak prior, and is near the true 0.8.

# %%
pressure = np.convolve(cases, w)[:100]
answer("surveillance-ratio", cases.tail(7).sum() / pressure[-7:].sum())

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ::::{exercise} The wrong generation time
# :label: surveillance-longer
#
# Fit the first 45 days of `cases` with a generation time of 10 days and an SD of 4. What is the latest
# $\mathcal{R}_t$? Compare it, and the doubling time, with those from the right generation time.
#
# :::{hint}
# :class: dropdown
# Use `eb.rt(cases[:45], ...)` with the same delay, and look at its `summary()`.
# :::
# ::::
#
# ::::{solution-start} surveillance-longer
# :class: dropdown
# ::::
#
# The doubling time hardly moves, because the counts show it. The reproduction number is only as good as
# the generation time that was assumed.

# %%
for generation in ((5, 2), (10, 4)):
    said = eb.rt(cases[:45], generation, delay=(7, 3)).summary()
    print(f"R {said['r']:.2f}, doubling in {said['doubling_days']:.1f} days")
answer("surveillance-longer", said["r"], within=0.05)

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ::::{exercise} R from unfinished counts
# :label: surveillance-unready
#
# Suppose that the last five of the first 45 days have only 90%, 80%, 70%, 60% and 50% of their reports.
# What is the last estimate by the method of Cori? The truth is 1.4.
#
# :::{hint}
# :class: dropdown
# Multiply those days of a copy of `cases[:45]`, and pass `method="cori"`.
# :::
# ::::
#
# ::::{solution-start} surveillance-unready
# :class: dropdown
# ::::
#
# Late reports alone make a fast epidemic look nearly controlled. Given vintages, the renewal model of
# `eb.rt` nowcasts first.

# %%
unfinished = cases[:45] * np.append(np.ones(40), [0.9, 0.8, 0.7, 0.6, 0.5])
hasty = eb.rt(unfinished.round(), (5, 2), method="cori").summary()["r"]
answer("surveillance-unready", hasty, within=0.05)

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ## Key points
#
# - Counts by date of event are right-truncated. Do not read a fall in the last periods until they are
#   nowcast.
# - A nowcast needs vintages, so keep each week's file. It fails when the delays change.
# - The renewal equation turns counts into $\mathcal{R}_t$ for any disease, given a generation time.
# - The growth rate comes from the data. The reproduction number also rests on an assumption.
