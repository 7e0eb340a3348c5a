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
# # Data and credits
#
# The book stands on data that others collected and shared. Its own code and text are under the MIT
# licence. The data keep their makers' terms.
#
# ## Public files
#
# These are downloaded when first needed. Each is pinned to one version and checked against its
# checksum, so a build today and a build next year read the same numbers. Later revisions by the
# publishers are therefore not in the book, unless it was built with `--latest` after `epibook data --update`.

# %% tags=["hide-input"]
import pandas as pd

from epibook.data import catalogue, examples
from epibook.figures import table

files = pd.DataFrame(map(vars, catalogue.sources().values()))
files["title"] = files["title"].str.replace(
    r" of \d{4}-\d\d-\d\d$", "s", regex=True
)
files["credit"] = [
    row.citation
    if row.publisher in row.citation
    else f"{row.publisher}: {row.citation}"
    for row in files.itertuples()
]
public = files[["title", "credit", "territory", "licence"]].drop_duplicates()
closed = (~public["licence"].map(catalogue.is_open)).sum()
public.columns = ["Data", "Credit", "Territory", "Licence"]
table(
    public,
    "public-files",
    f"The public files, of which {closed} state no licence that lets us pass them on. Sources may draw "
    "a country's borders differently.",
)

# %% [markdown]
# ## The data behind a figure
#
# In the site, a figure's caption ends with a link to the numbers that it draws, to six digits. The file's last
# column gives the credit, which must go with any copy. Where a figure is made of several tables, the first column
# says which each row is from.
#
# There is no link on a page that reads a file with no open licence, or a file of your own.

# %% [markdown]
# ## Data that ship with the book
#
# A few small series come with the book, so that each model can be learnt with no network. The
# world map is Natural Earth's, in the public domain, by way of the package world-atlas (ISC).

# %% tags=["hide-input"]
shipped = pd.DataFrame(
    {"Data": e.title, "Credit": e.citation, "Licence": e.licence}
    for e in examples.listed()
)
table(
    shipped,
    "shipped-files",
    "The shipped series. Each is an extract from an open package.",
)

# %% [markdown]
# ## How the counts are read
#
# - **Unknown is not zero.** A period that a file lacks is left out, and the page says so.
# - **Corrections stay in.** When a country lowers its running total, that day has a negative count.
#   Before a forecast, it is taken out of the earlier days, which keeps the revised total.
# - **Weeks become months by way of days.** A week's deaths are spread evenly over its days, and the
#   days are added up by calendar month. Week 53 therefore counts once, like any other. For a baseline,
#   and for the paper's methods, a month with at least three quarters of its days known is scaled up to
#   its full length. Our own excess counts known days only.
# - **Confirmed deaths are dated by report**, which can be weeks after the death.
