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
# # The claims ledger
#
# This page holds the evidence for each paper's verdict: every number that it prints, beside the value
# that this book computes, and what became of each of its figures and tables.
#
# ## The verdicts
#
# A paper is judged by its *main results* alone, which are those that its abstract or its conclusions state.
# ECDC's summary gives no number, so we take those of its section of results. Other results are
# *supporting*. An *input* is a number that the paper took from elsewhere, or that is arithmetic on its
# other numbers: agreeing with it shows only that we have the same data. We gave the rows these roles
# after their values were known.
#
# A replication is **full** if every main result that can be checked is replicated. It is **partial** if
# more than half are replicated or close. Otherwise it has **failed**. A failure may be the paper's, or it
# may be ours where we had to rebuild lost equations.
#
# A table counts as one result, however many rows it has. It gets the best verdict that four in five of
# its rows reach. A row whose tolerance is as large as its value is left out of that count.

# %% tags=["hide-input"]
import pandas as pd

from epibook.claims import ledger, tables
from epibook.claims.figures import figures
from epibook.figures import glue, table, text

claims = {paper: ledger.ledger(paper) for paper in ledger.papers()}
tables.show_verdicts(claims, "ledger-verdicts")

# %% [markdown]
# ## The papers' figures and tables
#
# A figure is *redrawn* if we have its data or its model. It is *stood in for* if we can draw only a part
# of it, or the same thing from other data. It is *impossible* if we have neither.

# %% tags=["hide-input"]
drawn = pd.concat(figures(paper) for paper in claims)
counts = [
    f"{count} {status}" for status, count in drawn["status"].value_counts().items()
]
table(
    drawn.drop(columns="ours").rename(columns=str.capitalize),
    "ledger-figures",
    f"Every figure and table of the papers: {text.listing(counts)}.",
)

# %% [markdown]
# ## Every claim
#
# Most claims are printed figures. Where a paper uses words, such as "most" or "slightly", the threshold
# is our reading of them. The tolerance comes from the figure's rounding or from a known difference in
# the data, and its reason stands in the row.
#
# replicated
# : Our value is within the tolerance.
#
# close
# : It is within {glue:text}`close` times the tolerance.
#
# not replicated
# : It is further off. That is a finding about the claim, or about what can be rebuilt from the text.
#
# unchecked
# : We found no public data to check it on.
#
# A value marked *stored* was computed in a full build and saved, because this build lacked its data.
# `epibook claims --format csv` prints the ledger with our values unrounded.

# %% tags=["hide-input"]
for paper, rows in claims.items():
    table(
        tables.verdicts(rows, full=True),
        f"ledger-{paper}",
        f"All {len(rows)} claims of the {paper} paper, each with its role.",
        right=("Claimed", "Ours"),
    )

# %% tags=["remove-cell"]
glue(close=str(ledger.CLOSE))
