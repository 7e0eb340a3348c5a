# ---
# jupyter:
#   epibook:
#     sources:
#     - jhu_cases
#     - jhu_deaths
#     title: The reproduction number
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
as_of = ""  # Use data from before this day. Empty: 2020-05-13, or all of your file.
inputs = []  # Your own files.
reading = {}  # How to read them.
series = ""  # cases, admissions or deaths. Empty: the first that there is.
generation_time = ""  # Mean and SD in days, as in "5.5,2.5", or a disease's name.
delay = ""  # Mean and SD of the days from infection to the counts' dates.
method = "renewal"  # Or cori.
seed = 1

# %% [markdown]
# # The reproduction number in {glue:text}`country`
#
# *{glue:text}`scope`*

# %%
from epibook.series.calendar import parse_day
from epibook.surveillance import completion, reproduction
from epibook.surveillance.inputs import events

chosen = events(country, series, inputs, reading)
counts = chosen.counts
if as_of or not chosen.own:
    counts = counts.before(parse_day(as_of or "2020-05-13", "as_of"))

found = reproduction.from_settings(counts, generation_time, delay, method, seed)

# %% tags=["hide-input"]
import pandas as pd

from epibook.figures import export, glue, notice, record, show, table, text
from epibook.surveillance import estimate_plots
from epibook.surveillance.reported import words

said, rows = found.summary(), found.to_frame()
what = " of ".join(filter(None, [words(counts.series), counts.pathogen]))
if said["doubling_days"]:
    trend = f"At that rate, infections double in about {said['doubling_days']:.0f} days."
elif said["halving_days"]:
    trend = (
        f"At that rate, infections halve in about {said['halving_days']:.0f} days."
    )
else:
    trend = "So the data do not show whether infections were rising or falling."
glue(
    country=chosen.name,
    scope=text.scope(
        counts.pathogen or "Your series", counts.periods["end"].iloc[-1]
    ),
    finding=f"On {text.day(found.latest)}, each infection led to about {said['r']:.2f} more "
    f"(95% interval {said['r_lo']:.2f} to {said['r_hi']:.2f}).",
    trend=trend,
    basis=f"That is from the reported {what}, and assumes a generation time of {found.generation_days:g} days.",
)
notice(*dict.fromkeys((*chosen.notes, *found.notes)))
record(**said)
export(rows, "reproduction")

# %% [markdown]
# **{glue:text}`finding`** {glue:text}`trend` {glue:text}`basis`
#
# {doc}`The lesson <../surveillance/model>` explains the method.
#
# ## The counts

# %% tags=["hide-input"]
if nowcast := completion.complete(counts).nowcast:
    last = nowcast.summary()
    show(
        nowcast.plot(),
        "counts",
        f"The newest period shows {text.number(last['reported'])} so far, and should come to "
        f"{text.number(last['median'])} (95% interval {text.number(last['lo'])} to {text.number(last['hi'])}).",
    )
    export(nowcast.to_frame(), "nowcast")
else:
    show(
        counts.plot(),
        "counts",
        f"The {what} as reported, up to {text.day(counts.periods['end'].iloc[-1])}.",
    )

# %% [markdown]
# ## Through time

# %% tags=["hide-input"]
settled = rows[rows["date"] <= found.latest]
show(
    estimate_plots.reproduction(settled.tail(365)),
    "reproduction",
    "The reproduction number by day, with its 95% interval. Infections rise while it is above the line at 1.",
)
weeks = settled.iloc[::-7].head(6)[::-1]
table(
    pd.DataFrame(
        {
            "Day": weeks["date"],
            "R": weeks["median"],
            "95% from": weeks["lo"],
            "95% to": weeks["hi"],
            "Growth rate a day": weeks["growth_rate"],
        }
    ),
    "weeks",
    "The last weeks. The growth rate hardly depends on the generation time, but R does.",
    {"R": 2, "95% from": 2, "95% to": 2, "Growth rate a day": 3},
)

# %% [markdown]
# ## What could make this wrong
#
# - **The generation time is an assumption**, and the interval does not allow for doubt about it. A longer
#   one moves R further from 1. Change it with `--set generation_time=MEAN,SD`.
# - **A change in testing or reporting looks like a change in transmission.** So do imported cases.
# - **Late reports pull the last days down**, unless your file has vintages from which to nowcast them.
