# ---
# jupyter:
#   epibook:
#     sources:
#     - jhu_deaths
#   jupytext:
#     formats: ipynb,py:percent
#     notebook_metadata_filter: epibook,-jupytext.text_representation
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Replicating the lognormal waves
#
# **The fits replicate. The wider claims do not.** On an independent count of deaths we recover the
# final size, shape and peak of all three waves in {cite:t}`medvedev`. But the data do not determine the lag,
# the "narrow" range of shapes holds {glue:text}`narrow` of {glue:text}`others` other waves, and the curve is a poor forecast.

# %% tags=["hide-input"]
import altair as alt
import numpy as np

from epibook.claims import ledger as claims
from epibook.claims.tables import show_headlines
from epibook.data import jhu
from epibook.figures import glue, show, table, text, theme
from epibook.waves import plots

ledger = claims.ledger("waves")
show_headlines(ledger)

# %% [markdown]
# To *replicate* a paper is to rebuild it from its description, and see whether its numbers come out. A
# claim is *replicated* if ours is within a tolerance that follows from rounding or from the data, and
# *close* within three times that. With no public data it is *unchecked*.
# {doc}`The ledger <../guide/ledger>` has every claim, and {doc}`the model page <model>` explains the curve.
#
# The paper's counts match Worldometer's, which come with no licence. We use those of Johns Hopkins
# University (`jhu` in the code), which date some deaths a day earlier or later.
#
# ## Figure 1: Australia's two waves

# %% tags=["hide-input"]
australia = jhu.load("AUS").daily()["2020-02-15":"2020-11-02"]
show(
    plots.daily_deaths(australia, []),
    "waves-figure-1",
    f"Australia's deaths from COVID-19 in 2020 came in two separate waves, with at most "
    f"{text.number(australia[:'2020-05-31'].max())} and {text.number(australia.max())} in a day.",
)

# %% [markdown]
# ## Figures 2 to 4: the three fits
#
# The paper does not say how it fitted the curve. Least squares on the running total, with the printed
# dates and the printed lag, gives its parameters back.

# %%
import pandas as pd

from epibook.data import examples, jhu
from epibook.models import waves
from epibook.waves import paper

printed = examples.printed("waves")
refits = {
    name: paper.fit_dates(
        jhu.load(row["country"]).daily(),
        start=pd.Timestamp(row["start"]),
        until=pd.Timestamp(row["end"]),
        lag_days=row["lag_days"],
    )
    for name, row in printed.iterrows()
}

# %% tags=["hide-input"]
for number, (name, curve) in enumerate(paper.printed_waves().items(), start=2):
    ours = refits[name]
    show(
        plots.running_total(
            ours, printed=pd.Series(curve.cumulative(ours.fit.days))
        ),
        f"waves-figure-{number}",
        f"{name} (the paper's Figure {number}). Our curve ends "
        f"{text.percent(ours.fit.end_error, 2)} from the {text.number(ours.fit.deaths.sum())} deaths "
        "reported, and the printed curve lies almost on top of it.",
    )

# %% tags=["hide-input"]
columns = {
    "toll": "Final size A",
    "shape": "Shape σ²",
    "peak_day": "Peak t₀",
    "lag_days": "Lag d",
    "inflection_share": "Share at peak",
    "curve_at_end": "Curve at end",
    "deaths": "Count",
    "error_percent": "Gap, %",
}
rows = []
for name, dated in refits.items():
    fit = dated.fit
    ours = vars(fit.wave) | {
        "inflection_share": fit.wave.inflection_share,
        "curve_at_end": fit.curve_at_end,
        "deaths": fit.deaths.sum(),
        "error_percent": 100 * fit.end_error,
    }
    rows += [
        {"Wave": name.removesuffix(" wave"), "Fit": "printed", **printed.loc[name]},
        {"Wave": "", "Fit": "ours", **ours},
    ]
table(
    pd.DataFrame(rows)[["Wave", "Fit", *columns]].rename(columns=columns),
    "waves-parameters",
    "With the lag held at its printed value, our parameters match the printed ones. Days count from "
    "each wave's start, and the gap is that between curve and count on the last day.",
    dict(zip(columns.values(), [1, 3, 1, 1, 3, 1, 0, 2], strict=True)),
)

# %% [markdown]
# ## The data do not determine the lag
#
# The paper reads Australia's positive lags as a sign that the first deaths may have gone unnoticed.
# To see what the data say, we trace {doc}`a profile <../basics/likelihood>`: fix the lag at a range of
# values, and refit the rest each time.

# %%
lags = [0, 2, 5, 10, 15, 20, 30, 50, 75, 100, 150, 250, 400, 600, 1000]
profiles = {
    name: [waves.fit(dated.fit.deaths, lag) for lag in lags]
    for name, dated in refits.items()
}

# %% tags=["hide-input"]
free = {name: waves.fit(dated.fit.deaths) for name, dated in refits.items()}
rows = pd.DataFrame(
    {
        "wave": name,
        "lag": fit.wave.lag_days,
        "rmse": fit.rmse / free[name].rmse,
        **vars(fit.wave),
    }
    for name, fits in profiles.items()
    for fit in fits
)
marks = pd.DataFrame(
    {
        "lag": d.fit.wave.lag_days,
        "rmse": d.fit.rmse / free[name].rmse,
        "shape": d.fit.wave.shape,
    }
    for name, d in refits.items()
)
x = alt.X("lag:Q", title="Lag d, days", scale=alt.Scale(type="symlog", constant=5))
x = x.axis(values=[0, 10, 30, 100, 300, 1000])
panels = [
    (
        alt.Chart(rows).mark_line().encode(x, y, **theme.by("wave", list(refits)))
        + alt.Chart(marks)
        .mark_circle(color=theme.INK, size=45, opacity=1)
        .encode(x, y)
    ).properties(width=265, height=210)
    for y in (
        alt.Y(
            "rmse:Q",
            title="RMSE, relative to the best",
            scale=alt.Scale(zero=False),
        ),
        alt.Y(
            "shape:Q", title="Shape σ² (log scale)", scale=alt.Scale(type="log")
        ).axis(tickCount=4),
    )
]
show(
    alt.concat(*panels, columns=2),
    "waves-profile",
    "In Australia a wide range of lags fit almost equally well, because the shape moves to make up "
    "for the lag. Only Italy's data pin it down. Dots mark the printed lags. The RMSE is the root "
    "mean square residual, the gap between curve and count.",
)

# %% tags=["remove-cell"]
first, second, _ = refits
plausible = rows[(rows["wave"] == first) & (rows["rmse"] < 1.05)]
glue(
    lag_1=text.number(free[first].wave.lag_days),
    lag_2=text.number(free[second].wave.lag_days),
    printed_lags=text.listing(
        text.number(lag) for lag in printed["lag_days"].iloc[:2]
    ),
    plausible_lags=f"{plausible['lag'].min():,.0f} to {plausible['lag'].max():,.0f}",
    plausible_shapes=f"{plausible['shape'].max():.2g} to {plausible['shape'].min():.1g}",
    plausible_sizes=f"{plausible['toll'].min():.0f} and {plausible['toll'].max():.0f}",
)

# %% [markdown]
# Left free, Australia's lags come out at {glue:text}`lag_1` and {glue:text}`lag_2` days, where the paper has {glue:text}`printed_lags`.
# We would not assert those either. In the first wave, lags from {glue:text}`plausible_lags` days all come within
# 5% of the best fit, while the shape runs from {glue:text}`plausible_shapes`. The final size stays between
# {glue:text}`plausible_sizes`. So the final size means something, but the lag and the shape mean little apart, and the
# shape cannot serve as the measure of medical response that the paper suggests.
#
# ## Other waves have other shapes
#
# The paper takes the narrow range of its three shapes as a sign that the model suits many countries.
# We fitted {glue:text}`others` waves from as many countries, up to March 2021, with the lag free.

# %%
others = paper.other_waves()
others["shape"] = [waves.fit(deaths).wave.shape for deaths in others["deaths"]]
narrow = others["shape"].between(printed["shape"].min(), printed["shape"].max())

# %% tags=["hide-input"]
points = others[["country", "shape"]].assign(size=others["deaths"].map(sum))
band = pd.DataFrame(
    {"shape": [printed["shape"].min()], "to": [printed["shape"].max()]}
)
x = alt.X(
    "shape:Q", title="Shape σ² (log scale)", scale=alt.Scale(type="log")
).axis(tickCount=5)
y = alt.Y(
    "size:Q", title="Deaths in the wave (log scale)", scale=alt.Scale(type="log")
)
dots = alt.Chart(points).mark_circle(color=theme.INK, size=40)
chart = alt.Chart(band).mark_rect(color=theme.PINK, opacity=0.25).encode(
    x, x2="to:Q"
) + dots.encode(
    x,
    y.axis(tickCount=3),
    tooltip=["country:N", *theme.tips(shape="Shape", size="Deaths")],
)
show(
    chart,
    "waves-other-shapes",
    f"Only {narrow.sum()} of {len(others)} waves have a shape in the paper's range (shaded). "
    "Those on the far left are as near to symmetric as the curve can get.",
)

# %% [markdown]
# ## It describes better than it forecasts
#
# The paper's errors of under 1% compare the curve with the last of the counts that it was fitted to.
# It goes on to propose the model for forecasting, so we gave it a {term}`back-test`. For each of the same waves we
# stop the data at the peak, or some weeks after it, and forecast the final size at the wave's end. The
# peaks were chosen with hindsight, which favours the model.

# %%
trials = []
for wave in others.itertuples():
    for days_after in (0, 14, 28):
        known = wave.deaths[: wave.peak + pd.Timedelta(days=days_after)]
        total = waves.total_until(waves.fit(known), day=len(wave.deaths))
        trials.append((days_after, total, known.sum(), wave.deaths.sum()))

# %% tags=["hide-input"]
scores = pd.DataFrame(
    {
        "Data end": f"{after} days after the peak" if after else "At the peak",
        "Error of the curve": abs(total.value / outcome - 1),
        "Error of “no more deaths”": abs(so_far / outcome - 1),
        "Coverage of 95% intervals": total.holds(outcome),
    }
    for after, total, so_far, outcome in trials
)
errors, held = list(scores.columns[1:3]), scores.columns[3]
scores = scores.groupby("Data end", sort=False).agg(
    dict.fromkeys(errors, np.median) | {held: "mean"}
)
table(
    scores.reset_index(),
    "waves-backtest",
    f"Forecasts of the final size of {len(others)} waves, by their median error. The curve gains "
    "little over assuming that no one else will die, and our intervals for it are too narrow.",
    dict.fromkeys(scores.columns, text.percent),
)

# %% tags=["remove-cell"]
glue(narrow=str(narrow.sum()), others=str(len(others)))

# %% [markdown]
# {doc}`The next page <beyond>` does better on the same waves.
#
# ## Errata
#
# - The abstract gives 905 deaths for Australia's second wave. The body has 805, which is right.
# - The heights of the inflection are shares of the final size $A$. In the scanned text that we read, the
#   letter has become a digit, so that "0.397A" appears as "0,3974".
# - The final equation requires $d > 0$, but Italy's fit has $d = 0$.
#
# ## Key points
#
# - The paper's three fits come out again, on another source's counts.
# - The final size is well determined. The lag and the shape make up for each other, so read neither alone.
# - Three waves were too few to show that a range of shapes is general.
# - A small gap on the days fitted is not the error of a forecast.
