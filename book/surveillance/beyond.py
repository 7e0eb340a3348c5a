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
# # Against the forecast hubs
#
# A *hub* collects many teams' nowcasts or forecasts each week, and combines them in an {term}`ensemble`.
# Hubs also keep each {term}`vintage` of their data. So a method can be tested on exactly what was known
# on each day, beside what the teams really sent in.
#
# One thing is not equal. The teams worked in real time, and we came afterwards, with recipes that were
# developed on these same seasons. **Expect our scores to be worse on a new one.**

# %%
from epibook.surveillance import hub_backtests, nowcast_backtests

nowcasts = nowcast_backtests.stored()
forecasts = hub_backtests.stored()

# %% [markdown]
# ## Nowcasts
#
# Germany has had two nowcast hubs: one for daily admissions with COVID-19 {cite:p}`wolffram2023`, and one
# for weekly admissions with severe acute respiratory infection (SARI). The score in
# {numref}`surveillance-nowcasts` is the {term}`weighted interval score`, over the error of taking the
# count as it stood. So 0.2 removes four fifths of that error.

# %% tags=["hide-input"]
import altair as alt
import pandas as pd

from epibook.figures import glue, show, table, text, theme

trials = {"sari": "Weekly SARI, 2024/25", "covid-19": "Daily COVID-19, 2021/22"}
lines = []
for trial, title in trials.items():
    scored = nowcasts[nowcasts["trial"] == trial].set_index("model")
    ensemble = nowcast_backtests.TRIALS[trial].ensemble
    teams = scored[~scored.index.str.contains("Ensemble|epibook")]
    models = {
        "Ours": "epibook",
        "The hub's ensemble": ensemble,
        "Its best single model": teams["relative"].idxmin(),
    }
    for label, model in models.items():
        lines.append(
            [
                title,
                label,
                *scored.loc[model, ["nowcasts", "relative", "covered_95"]],
            ]
        )
table(
    pd.DataFrame(
        lines, columns=["Series", "Model", "Nowcasts", "Score", "95% coverage"]
    ),
    "surveillance-nowcasts",
    "Nowcasts for all of Germany. A lower score is better. A model with fewer nowcasts skipped some days, so "
    "its score is not strictly comparable.",
    {"Score": 3, "95% coverage": text.percent},
)

# %% [markdown]
# We tried 21 variants of {doc}`the chain ladder <model>` on earlier data, and fixed one before scoring
# these periods. Its daily intervals were then too narrow, and nearly every miss was too low. The cause was
# that reports kept coming after the 80 days that the hub's triangle holds. So we added an allowance for
# such a tail. That is a 22nd variant, chosen after seeing the outcome, and the daily row flatters it.
#
# ## A forecast that pools places and seasons
#
# One place's influenza gives a few winters to learn from. Fifty places give many more, and a turn that shows
# in most of them is unlikely to be noise. So, like {cite:t}`ray2025`, we train one model on many
# places and on more than one kind of series. It is a *quantile regression* for the median.
#
# Each place's counts $y_t$ are put on one scale, $z_t = \log \frac{y_t + 1}{y^* + 1}$, where $y^*$ is its
# 95th percentile. For each horizon $h$, one regression over all places and weeks gives
#
# $$
# \operatorname{median}(z_{t+h} - z_t) = \theta \cdot x_t.
# $$ (surveillance-pooled)
#
# The features $x_t$ are the place's recent changes, the mean of all places' changes, what the place did at
# this time in earlier years, and the weeks from Christmas, when both contacts and reporting change. A
# second regression gives the size of the errors. Before all this, the newest three weeks are corrected by
# their usual revisions. Two decades of influenza-like illness in the United States supply a prior, so
# that it works for one place too.
#
# `eb.forecast` chooses this model by itself for a weekly series with seasons. Here it is on simulated
# counts, from a week in which they are still rising.

# %%
import numpy as np

import epibook as eb

rng = np.random.default_rng(seed=1)
weeks = pd.period_range("2021-10-03", periods=180, freq="W-SAT")
season = np.exp(1.5 * np.cos(2 * np.pi * (np.arange(180) - 15) / 52.18))
means = np.outer(season, [50, 100, 200]) * rng.lognormal(0, 0.1, (180, 3))
places = pd.DataFrame(rng.poisson(means), weeks, ["North", "Centre", "South"])

ahead = eb.forecast(places, as_of=weeks[163].start_time)["South"]

# %% tags=["hide-input"]
show(
    ahead.plot(),
    "surveillance-simulated",
    "Simulated weekly counts, and the forecast with its 50% and 95% intervals.",
)

# %% [markdown]
# With so few places the prior counts for much. It expects a turn around Christmas, as in the United States,
# whether or not your series has one.
#
# ## Its record
#
# FluSight {cite:p}`mathis2024` asks for influenza admissions in 52 places of the United States. RespiCast, which ECDC runs, asks
# for rates of influenza-like illness in Europe. Each of our forecasts had only the vintage of its round.
# Scores are relative to the hub's no-change baseline, on $\log(y + 1)$, so that small places and quiet
# weeks count too {cite:p}`bosse2023`.

# %% tags=["hide-input"]
roles = {"ours": "Ours", "ensemble": "The hub's ensemble", "other": "Another model"}
rows = forecasts[forecasts["role"].isin(roles)]
rows = rows.assign(
    test=rows["hub"] + " " + rows["season"], role=rows["role"].map(roles)
)
log = rows.pivot_table("log", "test", "role", aggfunc="min")
looks = {"domain": list(roles.values())}
show(
    alt.Chart(rows, height=170)
    .mark_point(filled=True, size=90, opacity=0.8)
    .encode(
        alt.X("log:Q", title="Relative score").scale(zero=False),
        alt.Y("test:N", title=None),
        alt.Color("role:N", title=None).scale(
            **looks, range=[theme.BLUE, theme.RED, theme.GREY]
        ),
        alt.Shape("role:N", title=None).scale(
            **looks, range=["diamond", "square", "circle"]
        ),
        tooltip=["model:N", alt.Tooltip("log:Q", title="Score", format=".3f")],
    ),
    "surveillance-hubs",
    f"Our forecast beat the hub's ensemble in {(log['Ours'] < log[roles['ensemble']]).sum()} of {len(log)} "
    "seasons. The other points are some leading models, where they made three quarters of the forecasts.",
)
shown = rows[rows["role"] != roles["other"]].sort_values(["test", "role"])
columns = {
    "test": "Season",
    "role": "Model",
    "forecasts": "Forecasts",
    "log": "Log scale",
    "natural": "Natural scale",
    "covered_95": "95% coverage",
}
table(
    shown[list(columns)].rename(columns=columns),
    "surveillance-scores",
    "Relative scores at one to four weeks ahead, on the forecasts that both made. On the natural scale, the "
    "largest places and the peak weeks dominate.",
    {"Log scale": 3, "Natural scale": 3, "95% coverage": text.percent},
)
ahead_of_us = rows[rows["log"] < rows["test"].map(log["Ours"])]
glue(better=text.listing(ahead_of_us["model"] + " in " + ahead_of_us["test"]))

# %% [markdown]
# Ours was not always the best: {glue:text}`better` scored lower.
#
# We built one variant, scored it on 2023/24, and changed nothing before scoring 2024/25. But it follows a
# recipe for which some 150 variants had been tried on both seasons. That recipe lost to the ensemble on
# admissions with COVID-19, which therefore keep {doc}`their own forecast <../projections/beyond>`. It is
# untested south of the equator and in the tropics.
#
# ## Try it on your own hub
#
# ```bash
# epibook forecast --input admissions.csv --layout flusight --out round.csv
# epibook backtest --input vintages.csv --start 2024-11-21 --end 2025-05-29 \
#     --against model-output/*/*.csv --out scores.csv
# ```
#
# The first writes a file that the hub accepts. The second scores the hub's models beside ours.
#
# ## Key points
#
# - A fair back-test gives each forecast the data as they stood, not as they were later revised.
# - Pooling places and seasons lets a simple regression compete with a hub's ensemble.
# - Count the variants that were tried. Each one makes the chosen score a little too good.
