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
# # A curve for a wave of deaths
#
# In 1849 cholera killed {glue:text}`cholera_year` people in England. Deaths climbed through the summer, peaked
# in September, and had all but stopped by December. Could a few numbers describe such a wave? And
# could someone in August, with half the curve in hand, have told where it would end?
#
# {cite:t}`medvedev` put the first question to COVID-19, and answered it with the lognormal curve.
#
# :::{admonition} What you will learn
# :class: objectives
# - Read a wave's size, peak and skew from the parameters of a curve.
# - Show that at the peak, most of the deaths are still to come.
# - Fit the curve, and judge the fit on the daily counts.
# - See why describing a wave is much easier than forecasting one.
# :::
#
# ## What the model assumes
#
# 1. There is **one wave**: deaths rise to a single peak and fall away for good.
# 2. It **rises faster than it falls**.
# 3. The counts are complete, or miss a **steady share** of deaths.
#
# Unlike {doc}`a model with compartments <../basics/compartments>`, it says nothing of infection, immunity
# or behaviour. It is a shape, and so it cannot tell you what a lockdown or a new variant would do.
#
# ## The equation
#
# Call the wave's first day $t = 1$, and let $F(t)$ be the deaths expected up to day $t$: their *running
# total*. It ends at the wave's *final size*, or death toll. Suppose that the *logarithm* of a victim's day of death follows
# the bell-shaped normal distribution, so that the day itself is *lognormal*. Then
#
# $$
# F(t) = A \, \Phi\left( \frac{1}{\sigma} \ln\frac{t + d}{t_0 + d} - \sigma \right).
# $$ (waves-curve)
#
# $\Phi(z)$ is the share of a normal distribution that lies below $z$ standard deviations from its mean.
# It climbs from 0 to 1, and $\Phi(0)$ is a half. SciPy has it as `stats.norm.cdf`, and the paper writes
# it with the error function, as $(1 + \operatorname{erf}(z / \sqrt{2})) / 2$.
#
# | Symbol | In the paper | In the code | Meaning | Unit |
# |---|---|---|---|---|
# | $F(t)$ | $y(t)$ | `cumulative` | The running total | deaths |
# | $A$ | $A$ | `toll` | The wave's final size | deaths |
# | $t_0$ | $t_0$ | `peak_day` | The time of the peak in daily deaths | days |
# | $\sigma^2$ | $\sigma^2$ | `shape` | The *shape*, which sets the skew. $\sigma$ is the standard deviation of that logarithm | none |
# | $d$ | $d$ | `lag_days` | The *lag*: how long the curve had run before the count began | days |
# | $m$ | $\mu$ | | The mean of that logarithm, $\ln(t_0 + d) + \sigma^2$ | none |
#
# In code, {eq}`waves-curve` is a `Wave`:

# %%
import numpy as np

from epibook.models import waves

wave = waves.Wave(toll=1000, shape=0.2, peak_day=40, lag_days=0)
for day in (20, 40, 80, 160):
    print(f"By day {day}: {wave.cumulative(day):.0f} deaths")

# %% tags=["hide-input"]
import altair as alt
import pandas as pd

from epibook.figures import glue, show, table, text, theme
from epibook.figures.sliders import Slider
from epibook.waves import paper, plots

days = np.arange(1, 141)
shape = Slider("shape", "Shape σ²", low=0.02, high=0.6, step=0.02, start=0.2)
waves_of = {value: waves.Wave(1000, value, 40) for value in shape.values}
curves = shape.frame(
    lambda value: pd.DataFrame({"day": days, "deaths": waves_of[value].daily(days)})
)
x = alt.X("day:Q", title="Day of the wave")
y = alt.Y("deaths:Q", title="Deaths a day")
ends = curves[curves["shape"].isin([shape.low, shape.high])]
chart = (
    alt.Chart(ends).mark_line(**theme.GUIDE).encode(x, y, detail="shape:N")
    + shape.chart(curves).mark_line(**theme.FITTED).encode(x, y)
    + theme.key(
        {
            "This shape": theme.FITTED,
            f"Shapes {shape.low} and {shape.high}": theme.GUIDE,
        }
    )
)
show(
    shape.attach(
        chart,
        lambda value: (
            f"Shape {value:g}",
            f"{text.percent(1 - waves_of[value].inflection_share)} of the deaths "
            "come after the peak",
        ),
    ),
    "waves-shapes",
    "A larger shape spreads the same final size over a longer tail. Each curve has "
    "1,000 deaths and peaks on day 40.",
)

# %% [markdown]
# ## At the peak, the worst is still to come
#
# Deaths per day are the slope of $F$. With $u = \ln(t + d)$, that is
#
# $$
# F'(t) = \frac{A}{\sigma \sqrt{2 \pi}} \exp\left( -u - \frac{(u - m)^2}{2 \sigma^2} \right).
# $$ (waves-slope)
#
# The slope is greatest where the exponent's derivative, $-1 - (u - m) / \sigma^2$, is zero. That is
# at $u = m - \sigma^2$, which is $t = t_0$. So $t_0$ is the peak of daily deaths, and the *inflection*
# of the running total, where it stops getting steeper. Putting $t = t_0$ in {eq}`waves-curve` gives the
# deaths so far:
#
# $$
# F(t_0) = A \, \Phi(-\sigma) < \frac{A}{2}.
# $$ (waves-height)
#
# Whatever its shape, a lognormal wave has claimed **fewer than half** of its victims when it peaks.
# The paper's three waves show how far under half ({numref}`waves-printed`).

# %% tags=["hide-input"]
printed = paper.printed_waves()
curves = pd.concat(
    pd.DataFrame(
        {"day": days, "share": curve.cumulative(days) / curve.toll, "wave": name}
    )
    for name, curve in printed.items()
)
peaks = pd.DataFrame(
    {"day": curve.peak_day, "share": curve.inflection_share, "wave": name}
    for name, curve in printed.items()
)
x = alt.X("day:Q", title="Day of the wave")
y = alt.Y("share:Q", title="Share of the final size", axis=alt.Axis(format="%"))
chart = (
    alt.Chart(pd.DataFrame({"share": [0.5]})).mark_rule(**theme.GUIDE).encode(y)
    + alt.Chart(curves).mark_line().encode(x, y, **theme.by("wave", list(printed)))
    + alt.Chart(peaks).mark_circle(color=theme.INK, size=45, opacity=1).encode(x, y)
)
show(
    chart,
    "waves-printed",
    f"The paper's waves, drawn from its printed parameters. At their peaks (dots) they had reached "
    f"{text.listing(map(text.percent, peaks['share']))} of their final sizes.",
)

# %% [markdown]
# ## Simulate, then recover
#
# The curve expects $\mu_t = F(t) - F(t - 1)$ deaths on day $t$, which is `wave.daily`. We
# {doc}`draw Poisson counts <../basics/likelihood>` about that, so that the answer is known. Then we fit as
# the paper does: by {term}`least squares` on the running total.

# %%
rng = np.random.default_rng(seed=1)
simulated = rng.poisson(wave.daily(np.arange(1, 151)))
recovered = waves.fit(simulated, lag_days=0).wave

# %% tags=["hide-input"]
repeats = [
    waves.fit(rng.poisson(wave.daily(np.arange(1, 151))), lag_days=0).wave
    for _ in range(200)
]
rows = []
for label, name, decimals in [
    ("Final size", "toll", 0),
    ("Shape", "shape", 3),
    ("Peak day", "peak_day", 1),
]:
    values = [getattr(wave, name), getattr(recovered, name)]
    values += list(
        np.quantile([getattr(fit, name) for fit in repeats], [0.025, 0.975])
    )
    truth, one, lo, hi = (text.number(value, decimals) for value in values)
    rows.append(
        {
            "Parameter": label,
            "Truth": truth,
            "This fit": one,
            "95% of fits": f"{lo} to {hi}",
        }
    )
table(
    pd.DataFrame(rows),
    "waves-recovery",
    f"Simulated data: the fit above, and {len(repeats)} more on fresh draws, land around the truth.",
    right=True,
)

# %% [markdown]
# ## A real wave: cholera in 1849
#
# William Farr's office counted England's cholera deaths for every day of 1849. We take the summer
# wave, from May, and let the fit choose the lag too.

# %%
import pandas as pd

from epibook.data import examples
from epibook.waves import paper

cholera = examples.load("cholera").daily()
may, december = pd.Timestamp("1849-05-01"), pd.Timestamp("1849-12-31")
summer = paper.fit_dates(cholera, may, december)

# %% tags=["hide-input"]
show(
    plots.running_total(summer),
    "cholera-total",
    f"On the running total the curve looks excellent. It ends "
    f"{text.percent(summer.fit.end_error, 1)} from the count.",
)

# %% tags=["hide-input"]
worst, fitted_peak = cholera.idxmax(), summer.table()["curve"].max()
show(
    plots.daily_deaths(cholera, [summer]),
    "cholera-daily",
    f"The same fit, day by day, misses the peak: {text.number(fitted_peak)} deaths on "
    f"{text.day(summer.peak)}, where the count reached {text.number(cholera.max())} on "
    f"{text.day(worst)}.",
)

# %% [markdown]
# {numref}`cholera-total` and {numref}`cholera-daily` are the same curve on the same data. A running
# total flatters any model, because each point repeats all the deaths before it. **Judge a fit on the
# daily counts.** These show that the second assumption fails here: this wave rose slowly and fell
# fast. The fit does what it can, and pushes the lag to its limit of {glue:text}`cholera_lag` days, which makes the curve
# all but symmetric.
#
# ## Could it have forecast the final size?
#
# That calls for {doc}`a back-test <../basics/scoring>`. Go back to each week of that summer, fit only
# the deaths known by then, and ask for the total at the end of the year.

# %%
forecasts = {
    day: paper.fit_dates(cholera[:day], may, december).total
    for day in pd.date_range("1849-07-01", "1849-11-15", freq="7D")
}

# %% tags=["hide-input"]
rows = pd.DataFrame(
    {"date": day, **vars(total)} for day, total in forecasts.items()
)
outcome = cholera[may:].sum()
base = alt.Chart(rows).encode(x=theme.dates())
log = alt.Y("lo:Q", title="Forecast final size (log scale)").scale(
    type="log", nice=False, padding=10
)
chart = (
    base.mark_area(**theme.PROJECTED_BAND).encode(
        log.axis(values=[1e4, 1e5, 1e6]), y2="hi:Q"
    )
    + base.mark_line(**theme.PROJECTED).encode(y="value:Q")
    + base.mark_line(**theme.OBSERVED).encode(y=alt.datum(outcome))
    + theme.key(
        {
            "Forecast on that day, with 95% band": theme.PROJECTED,
            "Outcome": theme.OBSERVED,
        }
    )
)
early = rows[rows["date"] < worst]
show(
    chart,
    "cholera-forecasts",
    f"Before the worst day, the forecasts ran from {text.about(early['value'].min(), 1e4)} to "
    f"{text.about(early['value'].max(), 1e5)} deaths. The outcome, from May on, was {text.number(outcome)}.",
)

# %% tags=["remove-cell"]
from epibook.exercises import answer

glue(
    cholera_year=text.number(cholera.sum()),
    cholera_lag=text.number(summer.fit.wave.lag_days),
    held=str(sum(total.holds(outcome) for total in forecasts.values())),
    forecasts=str(len(forecasts)),
    cap=text.number(waves.MAX_GROWTH),
)

# %% [markdown]
# Until a wave has visibly turned, a small one near its peak and a huge one just starting look alike.
# The fit allows a final size of at most {glue:text}`cap` times the deaths so far, and early bands run into that limit.
#
# The band is our {term}`prediction interval`, as the paper gives none. It carries the week-to-week noise
# of the counts through the fit, and assumes that the wave really is lognormal. This one is not, and the
# band held the outcome in only {glue:text}`held` of these {glue:text}`forecasts` weeks. {doc}`A later page <beyond>` builds
# one that allows for other shapes.
#
# ## Exercises
#
# ::::{exercise} Read the shape
# :label: waves-slider
#
# Move the slider of {numref}`waves-shapes`. At what shape $\sigma^2$ do three quarters of the deaths come
# after the peak?
#
# :::{hint}
# :class: dropdown
# Watch the line above the chart. On paper, use {eq}`waves-height` and $\Phi(-0.674) = 0.25$.
# :::
# ::::
#
# ::::{solution-start} waves-slider
# :class: dropdown
# ::::
#
# A quarter have died by the peak, so $\Phi(-\sigma) = 0.25$. The final size and the peak day play no part.

# %%
from scipy import stats

answer("waves-slider", stats.norm.ppf(0.25) ** 2, within=0.06)

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ::::{exercise} The share still to come
# :label: waves-share
#
# A wave with shape 0.2 has just peaked, with 5,000 dead so far. What final size does the model imply?
#
# :::{hint}
# :class: dropdown
# {eq}`waves-height` gives the share that has died by the peak, and a `Wave` has it as
# `inflection_share`.
# :::
# ::::
#
# ::::{solution-start} waves-share
# :class: dropdown
# ::::
#
# By {eq}`waves-height`, divide the deaths so far by $\Phi(-\sigma)$. About two more will die for each
# one who has.

# %%
share = waves.Wave(toll=1, shape=0.2, peak_day=40).inflection_share
answer("waves-share", 5000 / share)

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ::::{exercise} How long is the tail?
# :label: waves-tail
#
# The page's `wave` peaks on day 40. By which day have 95% of its victims died?
#
# :::{hint}
# :class: dropdown
# Look for the first day on which `wave.cumulative` reaches 950. Or set the bracket in {eq}`waves-curve`
# to 1.645, since $\Phi(1.645) = 0.95$.
# :::
# ::::
#
# ::::{solution-start} waves-tail
# :class: dropdown
# ::::
#
# With no lag, {eq}`waves-curve` gives $t = t_0 \exp(\sigma^2 + 1.645 \, \sigma)$. The fall takes half as long
# again as the whole rise, so the peak is no time to stand the wards down.

# %%
sigma = np.sqrt(wave.shape)
answer("waves-tail", wave.peak_day * np.exp(sigma**2 + 1.645 * sigma))

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ::::{exercise} A perfect model, too early
# :label: waves-early
#
# The wave in `simulated` is exactly lognormal. Fit its first 40 days, up to the peak, with a lag of 0.
# In the interval for the deaths by day 150, how many times the lower bound is the upper?
#
# :::{hint}
# :class: dropdown
# `waves.total_until(fit, day=150)` takes what `waves.fit` returns, and gives a `value`, a `lo` and a `hi`.
# :::
# ::::
#
# ::::{solution-start} waves-early
# :class: dropdown
# ::::
#
# Even the right model, on complete counts, knows little at the peak. It has to see some of the fall.

# %%
spread = {}
for known in (25, 40, 60):
    total = waves.total_until(waves.fit(simulated[:known], lag_days=0), day=150)
    spread[known] = total.hi / total.lo
    print(f"{known} days: {total.value:,.0f} ({total.lo:,.0f} to {total.hi:,.0f})")
answer("waves-early", spread[40], within=0.05)

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ::::{exercise} Half the deaths go unreported
# :label: waves-half
#
# Break the third assumption. Up to day 20, half the deaths of `wave` are reported. The share then climbs
# in a straight line, until all are from day 60. Fit the reports expected on days 1 to 150, with no noise
# and a lag of 0. How many days late is the fitted peak?
#
# :::{hint}
# :class: dropdown
# `np.interp(t, [20, 60], [0.5, 1])` is the share reported on the days `t`. Multiply `wave.daily(t)` by it.
# :::
# ::::
#
# ::::{solution-start} waves-half
# :class: dropdown
# ::::
#
# A steady share only scales the final size. A rising one looks like growth, and delays the peak. Nothing in
# the fit warns of either, which is why the book also counts
# {doc}`deaths from all causes <../excess/model>`.

# %%
t = np.arange(1, 151)
for case, reported in {
    "Steady": 0.5,
    "Rising": np.interp(t, [20, 60], [0.5, 1]),
}.items():
    seen = waves.fit(reported * wave.daily(t), lag_days=0).wave
    print(f"{case}: final size {seen.toll:.0f}, peak on day {seen.peak_day:.1f}")
answer("waves-half", seen.peak_day - wave.peak_day, within=0.12)

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ::::{exercise} Fit the counts themselves
# :label: waves-likelihood
#
# Fit the first 50 days of `simulated` by the Poisson {term}`likelihood` of the daily counts, with a lag
# of 0. What final size $A$ do you get?
#
# :::{hint}
# :class: dropdown
# Adapt `poisson` and `best` from {doc}`the page on likelihood <../basics/likelihood>`, with a `Wave`'s
# `daily` as the expected count. Search over the logarithms of the final size, the shape and the peak day.
# :::
# ::::
#
# ::::{solution-start} waves-likelihood
# :class: dropdown
# ::::
#
# It is nearer the true 1,000 than the paper's fit is. One wave could be luck, so we try 40 more.
# Least squares on the running total counts each early error again on every later day.

# %%
from scipy import optimize, stats


def likeliest_size(counts):
    def cost(logs):
        expected = waves.Wave(*np.exp(logs)).daily(np.arange(1, 51))
        return -stats.poisson.logpmf(counts, expected).sum()

    found = optimize.minimize(cost, np.log([500, 0.1, 30]), method="Nelder-Mead")
    return np.exp(found.x[0])


def papers_size(counts):
    return waves.fit(counts, lag_days=0).wave.toll


more = np.random.default_rng(seed=2).poisson(wave.daily(range(1, 51)), (40, 50))
for way, size_of in {"Likelihood": likeliest_size, "Paper": papers_size}.items():
    miss = np.median([abs(size_of(counts) - 1000) for counts in more])
    print(f"{way}: {size_of(simulated[:50]):,.0f}, and a median miss of {miss:.0f}")
answer("waves-likelihood", likeliest_size(simulated[:50]))

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ::::{exercise} Turn the curve round
# :label: waves-mirror
#
# Cholera rose slowly and fell fast, so change the model: let the curve run backwards in time. Fit that
# to the deaths from 1 May to 31 December, with the lag free. On which day of September does it peak?
#
# :::{hint}
# :class: dropdown
# Give `waves.fit` the days in reverse, `cholera[may:][::-1]`. Day 1 is then 31 December.
# :::
# ::::
#
# ::::{solution-start} waves-mirror
# :class: dropdown
# ::::
#
# The peak now comes within a day of the worst count, and the lag no longer runs to its limit. But it is
# still far too low ({numref}`cholera-daily`). A better skew does not make a curve right.

# %%
mirror = waves.fit(cholera[may:][::-1]).wave
peak = december - pd.Timedelta(days=round(mirror.peak_day) - 1)
print(
    f"Lag {mirror.lag_days:.0f} days, peak {mirror.daily(mirror.peak_day):.0f} deaths a day"
)
answer("waves-mirror", peak.day, within=0.2)

# %% [markdown]
# ::::{solution-end}
# ::::
#
# ## Key points
#
# - The curve sums up a wave by its final size, its peak day, its shape and a lag.
# - A lognormal wave has claimed under half of its victims at its peak.
# - Running totals hide a poor fit. Look at the daily counts.
# - Before the peak, the data hardly constrain the final size.
