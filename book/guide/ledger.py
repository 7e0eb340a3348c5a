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
# Each row is a claim of a paper, beside the value that this book computes for it. Most are printed
# figures. Where a paper uses words, such as "most" or "slightly", the threshold is our reading of them. The
# tolerance comes from the figure's rounding or from a known difference in the data, and its reason
# stands in the row.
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
from epibook.claims import ledger as claims
from epibook.claims.tables import tally_in_words, verdicts
from epibook.figures import glue, table

for paper in claims.papers():
    ledger = claims.ledger(paper)
    caption = f"The claims of the {paper} paper: {tally_in_words(ledger)}."
    table(
        verdicts(ledger, full=True),
        f"ledger-{paper}",
        caption,
        right=("Claimed", "Ours"),
    )

# %% tags=["remove-cell"]
glue(close=str(claims.CLOSE))
