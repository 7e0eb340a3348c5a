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
# # What the five replications teach
#
# The five papers differ in disease, method and size. Rebuilt side by side, they go right and wrong in
# much the same places. They are not a sample of the literature, so take what follows as things to look
# for, and not as how often you will find them.

# %% tags=["hide-input"]
import altair as alt
import pandas as pd

from epibook.claims import ledger as claims
from epibook.excess import backtest
from epibook.figures import glue, show, text, theme
from epibook.models.excess.baselines import BEST, KARLINSKY_KOBAK
from epibook.projections import evaluation

ledger = {claim.id: claim for claim in claims.ledger()}
world = backtest.stored().loc[backtest.WORLD]
may = evaluation.stored("may").query("quantity == 'icu_max'").groupby("data")
ecdc = ledger["projections-coverage"].computed / 100


# %% tags=["remove-cell"]
def printed(name, decimals=0):
    return text.number(ledger[name].printed, decimals)


def ours(name, decimals=0):
    return text.number(ledger[name].computed, decimals)


glue(
    balance=printed("excess-balance", 1),
    our_balance=ours("excess-balance", 1),
    detection=printed("travellers-global"),
    our_detection=ours("travellers-global", 1),
    fall=printed("rotavirus-largest-fall", 1),
    our_fall=ours("rotavirus-largest-fall", 1),
    gap=ours("waves-largest-error", 2),
    margin=printed("excess-uncertainty"),
    our_margin=ours("excess-uncertainty"),
    lag=printed("waves-aus2-lag"),
    our_lag=ours("waves-aus2-lag"),
    ecdc=text.percent(ecdc),
)

# %% [markdown]
# ## What was written down can be rebuilt
#
# Where a paper gave its equations and its data were public, its main number came back. Ukraine's
# {glue:text}`balance` thousand excess deaths came out as {glue:text}`our_balance`, and the {glue:text}`detection`% of imported cases
# found as {glue:text}`our_detection`%. The travellers' authors also published their code and files, and only for
# that reason could we see where the text and the calculation part.
#
# Where the equations were missing from our copy, we had to guess, and the guess shows. The rotavirus
# vaccine's {glue:text}`fall`% came out as {glue:text}`our_fall`%, and we cannot tell whether the fault is the paper's, the
# copy's or ours. Prose is not a specification. **Publish the code.**
#
# ## A fit is not a forecast
#
# The lognormal curve ends within {glue:text}`gap`% of each wave that its paper fits. Yet while a wave is still
# rising, it {doc}`can hardly tell a small one from a huge one <../waves/model>`. ECDC's model follows
# the outline of Europe's first wave, and then projected beds
# {doc}`no better than assuming no change <../projections/replication>`.
#
# Neither paper saw a warning in its fit. It took a back-test, with a baseline beside it. **Judge a model on
# what it has not seen, against something simple.**
#
# ## An interval holds only the doubts put into it
#
# The estimates fared better than their intervals. The excess paper states a margin of {glue:text}`margin`
# thousand deaths, where the scatter of its own reference years gives {glue:text}`our_margin`. The travellers'
# interval takes old flight counts as exact, and places as alike. ECDC's allows for doubt about the
# parameters and none about the model, and it held {glue:text}`ecdc` of the outcomes ({numref}`lessons-held`).

# %% tags=["hide-input"]
rows = pd.DataFrame(
    [
        ("Most ICU beds needed", "ECDC's model", ecdc, may.size()["report"], False),
        (
            "Most ICU beds needed",
            "Our ensemble",
            may["held"].mean()["report"],
            may.size()["report"],
            True,
        ),
        *(
            (
                "Deaths in 2019",
                name,
                *world.loc[key, ["coverage", "cases"]],
                key == BEST,
            )
            for name, key in [
                ("Karlinsky and Kobak's line", KARLINSKY_KOBAK),
                ("Our damped trend", BEST),
            ]
        ),
    ],
    columns=["question", "method", "held", "cases", "ours"],
)
rows["label"] = rows["question"] + ": " + rows["method"]
rows["said"] = [
    f"{text.percent(r.held)} of {r.cases:.0f}" for r in rows.itertuples()
]
x = alt.X(
    "held:Q",
    title="Outcomes inside the 95% interval",
    axis=alt.Axis(format="%", tickCount=5),
    scale=alt.Scale(domain=[0, 1]),
)
base = alt.Chart(rows).encode(
    alt.Y(
        "label:N",
        title=None,
        sort=None,
        axis=alt.Axis(labelExpr="split(datum.label, ': ')"),
    )
)
colour = alt.condition("datum.ours", alt.value(theme.SKY), alt.value(theme.GREY))
show(
    (
        base.mark_bar(height=24, opacity=0.55).encode(x, color=colour)
        + base.mark_text(align="left", dx=6).encode(x=alt.datum(0), text="said:N")
        + alt.Chart(pd.DataFrame({"held": [0.95]}))
        .mark_rule(**theme.GUIDE | {"color": theme.INK})
        .encode(x)
    ).properties(height=170),
    "lessons-held",
    "A 95% interval should reach the dashed line. Those that trust their model "
    "(grey) fall short. Those sized by past errors (blue) come near it. "
    "Each outcome is one country's.",
)

# %% [markdown]
# What mended them was seldom a finer model. It was to let errors persist, and to size the interval by how
# wrong the method had been before. **Count how often your intervals hold.**
#
# ## The data may not know
#
# Each model has numbers that its data cannot tell apart.
#
# | Chapter | These trade off | So |
# |---|---|---|
# | Waves | The lag and the shape | A printed lag of {glue:text}`lag` days fits almost as well as one of {glue:text}`our_lag` |
# | Excess | The baseline's slope and the excess | Other reference years give another toll |
# | Travellers | Detection in Singapore, and the outbreak's size | Every share found is only relative |
# | Rotavirus | How much repeat infections spread, and the chance that a contact infects | The herd's part of the benefit is unsure |
# | Projections | The reproduction number, and the time between infections | A fixed guess at one drives the other to its bound |
#
# A fit returns a number all the same, to as many digits as you ask. **Simulate and recover, look at the
# profile, and carry what is unknown into the result.**
#
# ## The question decides the mechanism
#
# A curve with no infection in it describes a wave well, and cannot say what a lockdown would do. A model
# with a fixed force of infection counts the vaccinated children who are spared, and cannot see herd
# protection, which was {doc}`most of England's first year <../rotavirus/beyond>`. But mechanism is no
# virtue in itself: for the coming month's peak in beds, today's count said more than all ECDC's
# compartments. **Use the
# simplest model that has the thing you are asking about.** {doc}`The next page <which-model>` applies that
# rule.
#
# ## The same goes for us
#
# Our own methods had advantages that the papers lacked. We knew how the pandemic went, we read data as
# later revised, and we saw some scores while designing. Each chapter says where. The fair test of this
# book is the next outbreak, forecast in real time and scored afterwards.
#
# ## Key points
#
# Ask six questions of any model, and of your own first.
#
# 1. Could I rebuild it from what is published?
# 2. Does it recover the truth from simulated data?
# 3. How did it do on data that it had not seen, against a simple baseline?
# 4. How often did its intervals hold?
# 5. Which of its numbers come from the data, and which from an assumption?
# 6. Does it contain the mechanism that the decision turns on?
