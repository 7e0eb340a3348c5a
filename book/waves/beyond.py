# ---
# jupyter:
#   epibook:
#     sources:
#     - jhu_deaths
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
# # A better forecast of a wave's final size
#
# **Other waves are a better guide than the paper's curve, but a wave's final size is hard to know.** At
# the peak of {glue:text}`first_waves` past waves, the paper's curve missed it by a median of {glue:text}`paper_error`, and the forecast on
# this page by {glue:text}`our_error`. The same curve, fitted with care, did better there ({glue:text}`lognormal_error`), but worse from
# other days. Four weeks later the paper's curve and we missed by {glue:text}`paper_late` and {glue:text}`our_late`. Our 95% intervals held
# {glue:text}`our_held` of the outcomes, but at the peak their upper bound was {glue:text}`untold_ratio` times the lower. The count by
# a given day is an easier question: told the day on which the wave really ended, we missed by {glue:text}`told_error`.
#
# We get there in four steps: find the waves, fit curves to them properly, learn how other waves went
# on, and test it all.
#
# ## Find the waves, and fit them together
#
# The paper picks its waves by eye, and they stand well apart. Most do not. We smooth the counts over
# about two weeks, and cut at each trough that is a quarter below the peaks on both sides and too deep
# to be noise. Each piece gets a curve, and **the sum of the curves** is fitted to the counts, so that
# one wave's tail is not taken for the next one's start. Here the curve is Richards's, a flexible one
# from the next section.

# %%
import numpy as np
import pandas as pd

import epibook as eb
from epibook.data import jhu
from epibook.models.waves import likelihood
from epibook.models.waves.curves import CURVES
from epibook.waves import preparation

ukraine = preparation.incidence_before(jhu.load("UKR"), pd.Timestamp("2022-04-01"))
together = ukraine.fit_all(CURVES["Richards"])

# %% tags=["hide-input"]
import altair as alt

from epibook.data import examples
from epibook.figures import glue, show, table, text, theme
from epibook.waves import backtest, plots, training

show(
    plots.together(ukraine, together),
    "waves-together",
    f"Ukraine had {text.plural(len(ukraine.spans), 'wave')} by March 2022, and each began before the "
    f"last was over. Delta gave way to Omicron on {text.day(ukraine.spans[-1][0])}, when deaths still "
    f"ran at {text.number(ukraine.level[ukraine.spans[-1][0]], -1)} a day. The fall at the very end "
    "coincides with the invasion, and may be partly one of reporting.",
)

# %% [markdown]
# Where you know better, as from the dates of a new variant, give the cuts yourself with the country
# page's setting `splits`.
#
# ## Five curves, one likelihood
#
# The lognormal is one shape among many. We write five in the same terms: a final size $A$, a peak day $t_0$
# and a width $w$, in days. With $z = (t - t_0) / w$, the running total $F(t)$ is $A$ times this share:
#
# | Curve | Share of the final size by $z$ | Its fall, against its rise |
# |---|---|---|
# | Lognormal | $\Phi(\ln(1 + s z) / s - s)$ | Slower, the more so the larger $s$ |
# | Gompertz | $\exp(-e^{-z})$ | Slower, by a fixed amount |
# | Richards | $(1 + s \, e^{-z \sqrt{1 + s}})^{-1/s}$ | Slower if $s < 1$, and faster if $s > 1$ |
# | Logistic | $1 / (1 + e^{-z \sqrt{2}})$ | The same |
# | Gamma | $G((1 + s z) / s^2)$ | Slower, with a shorter tail than the lognormal |
#
# Three of them have a fourth parameter, $s$, for their shape. The lognormal's is the $\sigma$ of
# {doc}`the model page <model>`, and its width is $w = \sigma (t_0 + d)$. $G$ is to the gamma distribution
# what $\Phi$ is to the normal, here for the one whose mean and variance are both $1 + 1/s^2$.
#
# The paper fits the running total, in which every early error is counted again on each later day. We
# fit **each week's count**, by {doc}`its likelihood <../basics/likelihood>`. A count is taken to be
# negative binomial, with variance $\mu + \mu^2 / \kappa$. Its mean $\mu$ is the week's rise in $F$ plus a
# small steady background, and $\kappa$ is fitted too. Weak {doc}`priors <../basics/bayes>`, such as a final size
# within about fifty times the deaths so far, keep a young wave's fit finite.
#
# Here is Italy's first wave, as it stood a week after its peak.


# %%
def italy(as_of):
    return eb.waves.forecast(
        eb.load("Italy", "deaths"),
        start="2020-02-29",
        as_of=as_of,
        until="2020-06-18",
        lead=eb.load("Italy", "cases"),
    )


april = italy("2020-04-05")
totals = april.totals()

# %% tags=["hide-input"]
single = pd.Series({name: totals[name].value for name in CURVES})
finished = italy("2020-06-19")
show(
    plots.five_curves(april),
    "waves-five",
    f"Fitted to the same weeks, the five curves soon part. Their totals run from "
    f"{text.number(single.min(), -3)} to {text.number(single.max(), -3)}. The outcome was "
    f"{text.number(finished.reported)}.",
)

# %% [markdown]
# A few weeks cannot say which shape the fall will take, so we keep all five. Their {term}`ensemble` gives each curve's
# forecast, with its uncertainty, a fifth of the probability.
#
# ### What the data cannot tell apart
#
# The *profile likelihood* of the final size shows how much the counts say about it. The data allow those values
# whose log-likelihood is within about 2 of the top.

# %%
views = {
    "21 March, rising": italy("2020-03-22"),
    "4 April, just past the peak": april,
    "2 May, falling": italy("2020-05-03"),
}
grid = np.geomspace(8e3, 4e5, 160)
profiles = {
    name: likelihood.profile(view.curves["Lognormal"], grid)
    for name, view in views.items()
}

# %% tags=["hide-input"]
rows = pd.concat(
    pd.DataFrame({"size": grid, "drop": logs - logs.max(), "day": name})
    for name, logs in profiles.items()
)
allowed = (
    rows[rows["drop"] > -2].groupby("day", sort=False)["size"].agg(["min", "max"])
)
x = alt.X("size:Q", title="Final size (log scale)").scale(type="log", nice=False)
y = alt.Y("drop:Q", title="Log-likelihood, below its top").scale(domain=[-8, 0])
chart = alt.Chart(rows).mark_line(clip=True).encode(
    x.axis(values=[1e4, 2e4, 5e4, 1e5, 2e5, 4e5]),
    y,
    **theme.by("day", list(views), "Data to"),
) + alt.Chart().mark_rule(**theme.GUIDE).encode(y=alt.datum(-2))
rising, _, falling = (
    f"{text.number(lo, -3)} to {text.number(hi, -3)}"
    for lo, hi in allowed.to_numpy()
)
show(
    chart,
    "waves-toll-profile",
    f"Of the final sizes tried, the lognormal curve allowed {rising} while Italy's wave was rising. Six "
    f"weeks later it allowed {falling}: the part of its profile above the dashed line.",
)

# %% tags=["hide-input"]
names = CURVES["Lognormal"].parameters
rows = pd.DataFrame(
    {"Pair": f"{names[a].capitalize()} and {names[b]}"}
    | {
        name.split(",")[0]: view.curves["Lognormal"].correlation()[a, b]
        for name, view in views.items()
    }
    for a, b in zip(*np.triu_indices(len(names), 1), strict=True)
)
table(
    rows,
    "waves-correlations",
    "Correlations between the lognormal's parameters, with Italy's data up to each day. Near 1 or −1, "
    "a change in one can be made up for by the other. On the way up, a larger, later and wider wave "
    "looks just like a smaller, earlier and narrower one.",
    dict.fromkeys(rows.columns, 2),
)

# %% [markdown]
# ## Learn from other waves
#
# A curve assumes how a wave goes on. We can instead look up how waves *did* go on. Take a country and
# a day at random. Note the last half year's weekly deaths, and its weekly cases, which turn a week or
# two before deaths do. Then note how many more died by some later day. From a great many
# such examples, a small *neural network*, which is a very flexible formula, learns three
# {term}`quantiles <quantile>` of the deaths to come: their median, and the bounds that they stay within 95%
# of the time. This is *quantile regression*.
#
# The network is given no country, no date, and nothing of where the peak turned out to be. It is
# given the number of days ahead. Beyond four weeks it answers for this wave alone, and a second answer
# allows for new ones. Other networks learn the wave's highest level, the day of that, and its final size
# when no end is given.
#
# **The training data.** The examples come from {glue:text}`trained_waves` waves of deaths, and the waves of
# cases, in {glue:text}`trained_countries` countries, from {glue:text}`trained_dates`. The countries are dealt into {glue:text}`groups` groups, and
# each group is forecast by networks trained only on the others. So no forecast in this book was
# trained on its own country, at any date. It was trained on other countries' later waves, and we
# test that advantage below.
#
# **Our forecast** is three parts quantile regression and one part the ensemble of curves, averaged on a log
# scale. {numref}`waves-italy` shows it at work.

# %% tags=["hide-input"]
earlier = finished.earlier(most=16)
late = min(earlier, key=lambda view: abs(view.last - pd.Timestamp("2020-04-25")))
show(
    plots.moving_estimate([*earlier, finished], finished.reported),
    "waves-italy",
    f"Italy's deaths by 18 June 2020, as forecast each week. On {text.day(earlier[0].last)} the upper "
    f"bound was {earlier[0].total.hi / earlier[0].total.lo:.0f} times the lower, and on "
    f"{text.day(late.last)} it was {late.total.hi / late.total.lo:.1f} times.",
)

# %% [markdown]
# ## The back-test
#
# We use the waves of {doc}`the replication <replication>`. Each method gets the data up to the peak,
# or up to two or four weeks after it, and is asked for the final size. It is not told which of the three
# it has. The forecasts were made by `scripts/regenerate.py waves`, and are scored here.
#
# An *error* is the gap between forecast and outcome, as a share of the outcome. The
# {term}`coverage` is the share of outcomes that the 95% intervals held. The *interval score* is {doc}`the weighted one <../basics/scoring>`
# cut down to a single interval: its width plus 40 times any miss, here on a log scale. Lower is better.

# %% tags=["hide-input"]
trials = backtest.stored().dropna(subset="Combined")
first_waves = trials[(trials["set"] == "first") & (trials["after"] >= 0)]
at_origin = dict(list(first_waves.groupby("after")))

LABELS = plots.METHODS | {
    "Precedent": "Quantile regression alone",
    "Deaths only": "Ours, without cases",
    "Early": "Ours, trained on 2020 only",
    "New waves": "Allowing for new waves",
}
UNTOLD = [f"Untold {name}" for name in backtest.UNTOLD_METHODS]
LABELS |= {
    f"Untold {name}": LABELS.get(name, name) for name in backtest.UNTOLD_METHODS
}
METHODS = [
    "Combined",
    "Deaths only",
    "Precedent",
    "Ensemble",
    *CURVES,
    "Paper",
]
SCORES = {
    "held": "Coverage",
    "ratio": "Upper ÷ lower",
    "interval_score": "Interval score",
}
FORMATS = {"Upper ÷ lower": 1, "Interval score": 2, "Trials": 0}


def show_scores(rows, name, caption):
    rows = pd.DataFrame(rows).rename(columns=SCORES | {"error": "Error"})
    table(rows, name, caption, dict.fromkeys(rows.columns, text.percent) | FORMATS)


def compare(origins, pooled, methods):
    rows = [
        {"Method": LABELS.get(method, method)}
        | {
            name: backtest.score(part, method)["error"]
            for name, part in origins.items()
        }
        | backtest.score(pooled, method)[list(SCORES)].to_dict()
        for method in methods
    ]
    best = {
        name: backtest.best_multiplier(part)[1] for name, part in origins.items()
    }
    return [*rows, {"Method": "Hindsight multiplier"} | best]


origins = {
    f"{after:.0f} days on" if after else "At peak": part
    for after, part in at_origin.items()
}
later = trials[(trials["set"] == "later") & (trials["after"] >= 0)]
design = trials[trials["set"] == "design"]
rows = compare(
    origins | {"Later waves": later, "Any day": design}, first_waves, UNTOLD
)
rows[backtest.UNTOLD_METHODS.index("Paper")] |= dict.fromkeys(SCORES, np.nan)
best = min(rows[:-1], key=lambda row: row["At peak"])
show_scores(
    rows,
    "waves-untold",
    "Median errors of the final size with no end given, as in real time. The intervals are those of the first "
    f"three columns' {len(at_origin[0])} waves. At their peak the best is “{best['Method']}”, with "
    f"{text.percent(best['At peak'])}. The other two columns are described below.",
)

# %% [markdown]
# With no end given, the networks say when the wave will end, and our forecast runs the curves to that
# day. It is one of seven designs that we tried on days drawn at random. The rivals run on for a year.
#
# Most users ask for the count by some day, and set `until`. So we test that too, with the day on which
# each wave really ended. **That day is chosen with hindsight, and is a strong hint**: a wave that ends
# soon must be falling fast. Every method gets it.

# %% tags=["hide-input"]
ours = backtest.score(first_waves, "Combined")
show_scores(
    compare(origins, first_waves, METHODS),
    "waves-first",
    f"Median errors when told the end, on {len(at_origin[0])} waves, and the 95% intervals over all three "
    f"origins. Ours held {text.percent(ours['held'])} of outcomes, with a median upper bound "
    f"{ours['ratio']:.1f} times the lower.",
)

# %% [markdown]
# The *hindsight multiplier* takes the deaths so far times the number that turns out best for that
# column. It knows the outcomes and how far it is from the peak, so nobody could have used it. The paper's
# curve scores a little differently than in the replication, because here a count that was later
# withdrawn is first taken out of the earlier days.
#
# Two things stand out. Fitting by likelihood, with priors, helps the lognormal a great deal, but single
# curves are too sure of themselves. Cases help most at the peak, when deaths have yet to show the turn.
#
# So few waves cannot settle small differences. To see how far chance could move one, we use the
# *bootstrap*: we draw the waves again at random, many times, with repeats allowed. With no end given, our gain at the peak, in percentage points, is
# {glue:text}`gain_paper` over the paper's curve, and {glue:text}`gain_lognormal` over the lognormal fitted by
# likelihood.
#
# ### The waves of 2021 and 2022
#
# Vaccines and variants changed the waves. We take every one of at least {glue:text}`min_size` deaths that peaked from
# March 2021 to the end of 2022, and lasted three weeks before its peak and four after. Each gets one of
# the three origins, in turn.

# %% tags=["hide-input"]
early = backtest.score(later, "Early")
show_scores(
    compare({"Error": later}, later, [METHODS[0], "Early", *METHODS[1:]]),
    "waves-later",
    f"On {len(later)} later waves, from mixed origins and told the end, our median error is "
    f"{text.percent(backtest.score(later, 'Combined')['error'])}. The best single multiplier's is "
    f"{text.percent(backtest.best_multiplier(later)[1])}.",
)

# %% [markdown]
# The second row uses nothing from any country's future: its networks were trained on other countries, and
# only up to the end of 2020. Its error is {glue:text}`early_error`, and its intervals held {glue:text}`early_held` of outcomes. Past
# waves are few for a new disease too. But these are still waves of COVID-19, and the end is given: on
# cholera, below, we do worse.
#
# ### Before the peak, and on any day
#
# In real time nobody knows that a wave has peaked, or when it will end. So we also stop two weeks
# short of each peak, and on days drawn at random from within waves. Those two tests are still told the
# end. Last, with no hindsight, we forget about waves, and forecast every country with enough recent deaths at the end of each quarter.

# %% tags=["hide-input"]
calendar = trials[trials["set"] == "calendar"]
ahead = (calendar["until"] - calendar["last"]).dt.days
before = trials[(trials["after"] < 0) & trials["set"].isin(["first", "later"])]
tests = [
    ("Two weeks before the peak, told the end", before, "Combined"),
    ("Any day of a wave, told the end", design, "Combined"),
    ("Quarter's end, 4 weeks ahead", calendar[ahead == 28], "Combined"),
    ("Quarter's end, 12 weeks ahead", calendar[ahead == 84], "Combined"),
    ("The same, allowing for new waves", calendar[ahead == 84], "New waves"),
]
show_scores(
    [
        {"Origin": name, "Trials": len(part), **backtest.score(part, method)}
        for name, part, method in tests
    ],
    "waves-harder",
    f"Two weeks before the peak, our upper bound is {backtest.score(before, 'Combined')['ratio']:.0f} "
    "times the lower. Months ahead, the forecast for one wave is too sure, because new ones come. The "
    "total at a quarter's end counts from eight weeks before.",
)

# %% [markdown]
# ### The peak
#
# The peak is the highest point of the smoothed counts. Until it has clearly passed, a higher one may
# still come, so the interval for its day reaches far ahead.

# %% tags=["hide-input"]
peaks = backtest.peak_scores(trials[trials["set"].isin(["first", "later"])])
peaks.insert(
    0,
    "Data end",
    [
        f"{abs(days):.0f} days {'before' if days < 0 else 'after'}"
        if days
        else "At the peak"
        for days in peaks.index
    ],
)
peaks.columns = [
    "Data end",
    "Chance that it is ahead",
    "Day's error, days",
    "Day's coverage",
    "Height's error",
    "Height's coverage",
]
table(
    peaks,
    "waves-peaks",
    "Forecasts of the peak, over both sets of waves. The chances and errors are medians. At the peak "
    "itself, the counts alone do not show that it has come.",
    dict.fromkeys(peaks.columns, text.percent) | {"Day's error, days": 0},
)

# %% [markdown]
# ### Other diseases
#
# The networks were trained on COVID-19 alone. We try them on two other epidemics that ship with the book:
# daily cholera deaths in 1849, and monthly rotavirus cases in Brandenburg, season by season. Cholera
# is forecast every fortnight from July to October, and each rotavirus season in March, April and May.

# %% tags=["hide-input"]
cholera, rotavirus = examples.load("cholera"), examples.load("brandenburg")
questions = {
    "Cholera": [
        (cholera, "1849-05-01", f"{day:%Y-%m-%d}", "1849-11-30")
        for day in pd.date_range("1849-07-01", "1849-10-31", freq="14D")
    ],
    "Rotavirus": [
        (rotavirus, f"{year - 1}-09-01", f"{year}-{month}-01", f"{year}-07-31")
        for year in range(2003, 2014)
        for month in ("03", "04", "05")
    ],
}

rows = []
for name, asked in questions.items():
    found = pd.DataFrame(
        backtest.as_columns(eb.waves.fit(counts, start, as_of, until).totals())
        | {"outcome": counts.daily()[start:until].sum()}
        for counts, start, as_of, until in asked
    )
    rows += [
        {"Disease": name, "Method": LABELS[method], **backtest.score(found, method)}
        for method in ("Combined", "Ensemble", "Paper")
    ]
show_scores(
    rows,
    "waves-other-diseases",
    f"Our intervals held {text.percent(rows[0]['held'])} of {len(questions['Cholera'])} outcomes for "
    f"cholera, and {text.percent(rows[3]['held'])} of {len(questions['Rotavirus'])} for rotavirus. "
    "Origins within one wave are not independent, so this is a small test.",
)

# %% [markdown]
# Cholera rose for longer than most waves of COVID-19 and fell faster, and every method was too sure.
# For rotavirus, the curves alone did best. **On another disease, read the curves beside our forecast,
# and take its interval as the least that is uncertain.** This test also changed the method. Examples
# from COVID-19's cases, which leapt with testing and variants, put the rotavirus seasons far too high.
# So every series is now compared with the waves of deaths, whatever it counts.


# %% tags=["remove-cell"]
def error(after, method):
    return text.percent(backtest.score(at_origin[after], method)["error"])


def gain(rival):
    found = backtest.gain(
        at_origin[0], "Untold Combined", f"Untold {rival}", np.random.default_rng(1)
    )
    value, lo, hi = (text.number(100 * share) for share in vars(found).values())
    return f"{value} (95% interval {lo} to {hi})"


fold = training.for_place(None)
glue(
    first_waves=str(len(at_origin[0])),
    paper_error=error(0, "Untold Paper"),
    our_error=error(0, "Untold Combined"),
    lognormal_error=error(0, "Untold Lognormal"),
    told_error=error(0, "Combined"),
    untold_ratio=text.number(
        backtest.score(at_origin[0], "Untold Combined")["ratio"]
    ),
    paper_late=error(28, "Untold Paper"),
    our_late=error(28, "Untold Combined"),
    our_held=text.percent(backtest.score(first_waves, "Untold Combined")["held"]),
    peak_ratio=text.number(backtest.score(at_origin[0], "Combined")["ratio"], 1),
    trained_waves=text.number(fold.waves),
    trained_countries=str(fold.countries),
    trained_dates=f"{text.day(fold.first_day)} to {text.day(fold.last_day)}",
    groups=str(training.GROUPS),
    gain_paper=gain("Paper"),
    gain_lognormal=gain("Lognormal"),
    min_size=str(backtest.MIN_FINAL_SIZE),
    early_error=text.percent(early["error"]),
    early_held=text.percent(early["held"]),
)

# %% [markdown]
# ## How far to trust these scores
#
# - **They are not blind.** The networks' size was chosen on held-out countries. The curves' share, and
#   a small stretch of the bounds, were set on the days drawn at random, which leave out the first set
#   of waves but not the later ones. But we saw the scores on both sets as we went, and they prompted
#   those steps and the choice of examples to learn from. Expect a little worse on new waves.
# - **The counts are today's.** Some were revised after the day on which we pretend to stand.
# - **The intervals are wider than the first test needs.** At the peak, even told the end, their median upper bound is
#   {glue:text}`peak_ratio` times the lower. In that test no wave goes on rising, but the forecast cannot know it. On
#   days drawn at random, the same intervals hold about as often as they claim.
#
# ## Key points
#
# - Fit counts, not running totals, and fit overlapping waves together.
# - While a wave rises, its final size, peak and width cannot be told apart.
# - One curve's interval leaves out the doubt about the curve. Other waves can supply it.
# - A test chosen with hindsight flatters every method. Test on arbitrary days too.
