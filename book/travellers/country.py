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
# **{glue:text}`finding`** {glue:text}`missed`
#
# {glue:text}`source`
#
# {glue:text}`data` The method is {doc}`the detection model <model>` of Niehus and colleagues.

# %%
import numpy as np

from epibook.models import travellers
from epibook.travellers import inputs as study

places = study.load(inputs, reference, reading)
name = study.find(places, country)
here = places.loc[name]

rng = np.random.default_rng(abs(seed))
posterior = travellers.posterior(places, 200_000, rng)
expected = posterior.beta * here["passengers"]
missed = posterior.missed(here["passengers"], here["level"], rng)

# %% tags=["hide-input"]
from pathlib import Path

import pandas as pd

from epibook.errors import InputError
from epibook.figures import export, glue, notice, record, show, table, text
from epibook.series import places as countries
from epibook.stats.intervals import Estimate, equal_tailed
from epibook.travellers import plots as charts

if not (window_days > 0 and (source_population is None or source_population > 0)):
    raise InputError("source_population and window_days must be above 0.")
yardstick = study.find(places, reference)
if not here.get("listed", True):
    notice(
        f"The paper has no flight volume for {name}, and gives it the {here['passengers']:g} "
        "passengers a day that it gives every unlisted place. The figures here rest on that guess."
    )
standard, rest = places.loc[yardstick], places.drop(yardstick)
if (
    rest["cases"].sum() * standard["passengers"]
    > standard["cases"] * rest["passengers"].sum()
):
    best = (
        (places["cases"] - places["cases"] ** 0.5) / places["passengers"]
    ).idxmax()
    notice(
        f"{yardstick} found fewer cases for each passenger than the other places together, but the "
        f"model takes it to be the best. The figures on this page are unsound. Try reference={best}."
    )
would_find = equal_tailed(rng.poisson(expected))
if here["cases"] > would_find.hi:
    notice(
        f"{name} found more cases than even the reference's detection would explain. Its passengers "
        "may be undercounted, or it may do better than the reference."
    )

# %% [markdown]
# ## Among the other places

# %% tags=["hide-input"]
show(
    charts.cases_against_passengers(places, posterior, [name]),
    "cases",
    f"{name} had {text.number(here['passengers'], 1)} passengers a day. At {yardstick}'s detection it "
    f"would find from {would_find.lo:,.0f} to {would_find.hi:,.0f} cases (95% range), and it found "
    f"{text.number(here['cases'])}."
    + (
        ""
        if places["passengers"].all()
        else " Places with no passengers are not drawn."
    ),
)

# %% tags=["hide-input"]
by_place = places[["level", "cases", "passengers"]].reset_index()
by_place["expected"] = by_place["passengers"] * posterior.beta.mean()
unseen = {
    level: np.mean(posterior.beta * (1 - posterior.detection(level)))
    for level in set(places["level"])
}
by_place["missed"] = by_place["passengers"] * by_place["level"].map(unseen)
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
loose = travellers.overdispersed_posterior(
    places, 100_000, np.random.default_rng(abs(seed))
)


def shares(fit):
    return {"All places": fit.global_theta} | {
        f"Level {x}": fit.detection(x) for x in fit.theta
    }


overall = equal_tailed(posterior.global_theta)
show(
    charts.densities(
        dict(list(shares(posterior).items())[:8]),
        f"Detection, relative to {yardstick}",
    ),
    "densities",
    f"By the paper's model, the other places found {text.percent(overall.value)} as many of their "
    f"imports as {yardstick} would have. Uprights are means, and shading the narrowest 80% and 95%.",
)

# %% tags=["hide-input"]
rows = pd.DataFrame(
    {"Model": model, "Places": group, **vars(equal_tailed(draws))}
    for model, fit in {"Places alike": posterior, "Places differ": loose}.items()
    for group, draws in shares(fit).items()
).rename(columns={"value": "Detection", "lo": "95% from", "hi": "95% to"})
table(
    rows,
    "detection",
    f"Detection relative to {yardstick}, under both models.",
    dict.fromkeys(rows.columns, text.percent),
)

# %% tags=["remove-cell"]
place = countries.match(name)
who = place.in_sentence if place and not inputs else name
should, lost = equal_tailed(expected), equal_tailed(missed)
decimals = 0 if should.value >= 10 else 1
finding = (
    f"At {yardstick}'s detection, {who} would have found about {text.number(should.value, decimals)} "
    f"imported cases. It found {text.number(here['cases']) if here['cases'] else 'none'}."
)
if name == yardstick:
    finding = f"{name} found {text.plural(int(here['cases']), 'imported case')}, and is the reference."
    missed_words = "The model measures every other place against it, and cannot say how many it missed."
else:
    chance = np.mean(missed > 0)
    odds = "over 99%" if chance > 0.99 else text.percent(chance)
    missed_words = (
        f"Judged by its level of surveillance ({here['level']}), it missed about "
        f"{text.number(lost.value, decimals)} (95% range {lost.lo:,.0f} to {lost.hi:,.0f}), and the "
        f"chance that it missed at least one is {odds}. That rests on all places of its level, so it "
        "need not be the gap between the two figures before it."
    )
source, source_words = (
    None,
    "",
)
if source_population:
    draws = travellers.cases_at_source(loose.beta, source_population, window_days)
    source = Estimate(*np.quantile(draws, [0.5, 0.025, 0.975]))
    source_words = (
        f"If the source's airports serve {text.number(source_population)} people, and a case has "
        f"{window_days:g} days in which to travel, the source has had about {text.rounded(source)} cases "
        f"(95% interval {text.bounds(source)}). That lets places differ, takes {yardstick} to find every "
        "case, and takes travellers for residents."
    )
glue(
    country=who,
    finding=finding,
    missed=missed_words,
    data=f"The data are the {len(places)} places of {Path(inputs if isinstance(inputs, str) else inputs[0]).name}."
    if inputs
    else "The cases are of COVID-19 in travellers from China, up to 4 February 2020, as published "
    "with the paper. The passengers are those from Wuhan in February 2018.",
    reference=yardstick,
    source=source_words,
    settings=f"reference={reference}, seed={seed}, window_days={window_days:g} and "
    + (
        f"source_population={source_population:.0f}"
        if source_population
        else "no source_population"
    ),
)
record(
    observed_imports=int(here["cases"]),
    expected_imports=should.value,
    expected_imports_lo=should.lo,
    expected_imports_hi=should.hi,
    missed_imports=lost.value,
    missed_imports_lo=lost.lo,
    missed_imports_hi=lost.hi,
    global_detection=overall.value,
    global_detection_lo=overall.lo,
    global_detection_hi=overall.hi,
    source_cases=source and source.value,
    source_cases_lo=source and source.lo,
    source_cases_hi=source and source.hi,
)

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
