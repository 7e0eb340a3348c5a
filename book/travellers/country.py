# ---
# jupyter:
#   epibook:
#     input: places
#     sources:
#     - imports
#     - flights_2018
#     - surveillance
#     title: Imported cases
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
inputs = []  # A file with the columns place, cases, passengers and level. None: Wuhan in 2020.
reading = {}  # How to read that file.
reference = "Singapore"  # The place that all others are measured against.
source_population = (
    None  # People whom the source's airports serve, to size the outbreak there.
)
window_days = 10.0  # Days in which a case can travel before being found.
seed = 1

# %% [markdown]
# # Imported cases in {glue:text}`country`
#
# *{glue:text}`scope`*
#
# **{glue:text}`finding`** {glue:text}`missed`
#
# {glue:text}`source`
#
# {glue:text}`data` The method is {doc}`the detection model <model>` of Niehus and colleagues.

# %%
import epibook as eb
from epibook.travellers.inputs import find, load

places = load(inputs, reference, reading)
name = find(places, country)
detection = eb.travellers.fit(
    places,
    name,
    reference=reference,
    source_population=source_population,
    window_days=window_days,
    seed=seed,
)

# %% tags=["hide-input"]
from pathlib import Path

import numpy as np
import pandas as pd

from epibook.figures import export, glue, notice, record, show, table, text
from epibook.series.places import match
from epibook.stats.intervals import equal_tailed
from epibook.travellers import plots

posterior, would_find = detection.posterior, detection.would_find
here, standard = places.loc[name], detection.reference
notice(*detection.notes)

# %% [markdown]
# ## Among the other places

# %% tags=["hide-input"]
show(
    plots.cases_against_passengers(places, posterior, [name]),
    "cases",
    f"{name} had {text.number(here['passengers'], 1)} passengers a day. At {standard}'s detection it "
    f"would find from {would_find.lo:,.0f} to {would_find.hi:,.0f} cases (95% range), and it found "
    f"{text.number(here['cases'])}."
    + (
        ""
        if places["passengers"].all()
        else " Places with no passengers are not drawn."
    ),
)

# %% tags=["hide-input"]
by_place = detection.to_frame().drop(columns=["median", "lo", "hi"])
export(by_place, "places")
top = by_place[
    by_place.index.isin(by_place["missed"].nlargest(8).index)
    | (by_place["place"] == name)
]
top = top.sort_values("missed", ascending=False)
top.columns = ["Place", "Level", "Found", "Passengers a day", "Expected", "Missed"]
table(
    top,
    "most-missed",
    f"{name} and the places that probably missed most. Expected is at the reference's detection. "
    "Missed depends on a place's level and passengers, and not on its own count, so it need not be "
    "the difference.",
    dict.fromkeys(top.columns[3:], 1),
)

# %% [markdown]
# ## Detection by level
#
# The paper's model takes all places of a level to be alike. Beside it is a model that lets them
# differ, which {doc}`fitted Wuhan's data better <beyond>`. Where the two disagree, trust the wider.


# %% tags=["hide-input"]
def shares(fit):
    return {"All places": fit.global_theta} | {
        f"Level {x}": fit.detection(x) for x in fit.theta
    }


overall = equal_tailed(posterior.global_theta)
show(
    plots.densities(
        dict(list(shares(posterior).items())[:8]),
        f"Detection, relative to {standard}",
    ),
    "densities",
    f"By the paper's model, the other places found {text.percent(overall.value)} as many of their "
    f"imports as {standard} would have. Uprights are means, and shading the narrowest 80% and 95%.",
)

# %% tags=["hide-input"]
rows = pd.DataFrame(
    {"Model": model, "Places": group, **vars(equal_tailed(draws))}
    for model, fit in {
        "Places alike": posterior,
        "Places differ": detection.overdispersed,
    }.items()
    for group, draws in shares(fit).items()
).rename(columns={"value": "Detection", "lo": "95% from", "hi": "95% to"})
table(
    rows,
    "detection",
    f"Detection relative to {standard}, under both models.",
    dict.fromkeys(rows.columns, text.percent),
)

# %% tags=["remove-cell"]
place = match(name)
who = place.in_sentence if place and not inputs else name
should, lost = equal_tailed(detection.expected), equal_tailed(detection.missed)
decimals = 0 if should.value >= 10 else 1
finding = (
    f"At {standard}'s detection, {who} would have found about {text.number(should.value, decimals)} "
    f"imported cases. It found {text.number(here['cases']) if here['cases'] else 'none'}."
)
if name == standard:
    finding = f"{name} found {text.plural(int(here['cases']), 'imported case')}, and is the reference."
    missed_words = "The model measures every other place against it, and cannot say how many it missed."
else:
    chance = np.mean(detection.missed > 0)
    odds = "over 99%" if chance > 0.99 else text.percent(chance)
    missed_words = (
        f"Judged by its level of surveillance ({here['level']}), it missed about "
        f"{text.number(lost.value, decimals)} (95% range {lost.lo:,.0f} to {lost.hi:,.0f}), and the "
        f"chance that it missed at least one is {odds}. That rests on all places of its level, so it "
        "need not be the gap between the two figures before it."
    )
source_words = ""
if source := detection.source_cases:
    source_words = (
        f"If the source's airports serve {text.number(source_population)} people, and a case has "
        f"{window_days:g} days in which to travel, the source has had about {text.rounded(source)} cases "
        f"(95% interval {text.bounds(source)}). That lets places differ, takes {standard} to find every "
        "case, and takes travellers for residents."
    )
glue(
    country=who,
    scope="Your table of places."
    if inputs
    else text.scope("COVID-19", pd.Timestamp("2020-02-04")),
    finding=finding,
    missed=missed_words,
    data=f"The data are the {len(places)} places of {Path(inputs if isinstance(inputs, str) else inputs[0]).name}."
    if inputs
    else "The cases are of COVID-19 in travellers from China, up to 4 February 2020, as published "
    "with the paper. The passengers are those from Wuhan in February 2018.",
    reference=standard,
    source=source_words,
    settings=f"reference={reference}, seed={seed}, window_days={window_days:g} and "
    + (
        f"source_population={source_population:.0f}"
        if source_population
        else "no source_population"
    ),
)
record(**detection.summary())

# %% [markdown]
# ## Caveats
#
# - Everything is relative to {glue:text}`reference`. Cases that it would have missed too are not counted.
# - A level is a coarse guide to one place's surveillance, and passengers by air leave out those who
#   came by land or sea.
#
# This page used {glue:text}`settings`.
# To run this on a new outbreak, give `epibook run travellers` a table of `place`, `cases`,
# `passengers` and `level` with `--input`, and name the best-observed place with `--set reference=NAME`.
