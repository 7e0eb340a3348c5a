# ---
# jupyter:
#   epibook:
#     sources:
#     - jhu_deaths
#     - jhu_cases
#     title: Death waves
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
start = ""  # The wave's first day, such as 2020-03-01. Empty: found from the data.
as_of = ""  # Use only data dated before this day. Empty: all of them.
until = ""  # Count up to this day. Empty: the wave's end, or four weeks ahead.
splits = ""  # Days that open a wave, with commas between. Empty: found.
series = "deaths"  # Or cases or, from your own file, admissions or icu_admissions.
lead = ""  # cases or none: whether cases help to forecast deaths. Empty: if public.
inputs = []
reading = {}

# %% [markdown]
# # Waves of {glue:text}`noun` in {glue:text}`country`
#
# *{glue:text}`scope`*
#
# {glue:text}`overview`
#
# **{glue:text}`finding`** {glue:text}`detail`
#
# {glue:text}`ahead`
#
# {glue:text}`beside`

# %%
import epibook as eb
from epibook.models.waves.curves import CURVES
from epibook.waves.inputs import choose

chosen, cases = choose(country, series, lead, inputs, reading)
wave = eb.waves.fit(
    chosen.counts,
    start=start,
    as_of=as_of,
    until=until,
    splits=splits,
    lead=cases,
    current=chosen.own,
)
incidence, totals, earlier = wave.incidence, wave.totals(), wave.earlier()
every_wave = incidence.fit_all(CURVES["Richards"])

# %% tags=["hide-input"]
import pandas as pd

from epibook.errors import UnsupportedError
from epibook.figures import export, glue, notice, record, show, table, text
from epibook.waves import plots
from epibook.waves.paper import fit_incidence

noun, total, peak, paper = incidence.noun, wave.total, wave.peak, wave.paper
# A fault in a public series matters here only if a forecast rests on it.
unrelated = [
    found.note
    for found in incidence.cleaned.findings
    if not (chosen.own or (wave.projected and found.day >= wave.start))
]
notes = dict.fromkeys([*chosen.notes, *wave.notes])
notice(*(note for note in notes if note not in unrelated))

# %% [markdown]
# ## The wave from {glue:text}`start`


# %% tags=["hide-input"]
def interval(estimate):
    return f"{text.rounded(estimate)} (95% interval {text.bounds(estimate)})"


if wave.projected:
    caption = (
        f"By {text.day(wave.until)} we expect {text.rounded(total)} {noun}, and the paper's curve "
        f"{text.rounded(totals['Paper'])}."
    )
else:
    caption = (
        f"The paper's curve ends at {text.number(paper.fit.curve_at_end)} {noun}, "
        f"{text.percent(paper.fit.end_error, 1)} from the count."
    )
show(plots.cumulative(wave), "total", caption)
export(paper.table(), "wave")
if wave.projected:
    export(wave.projection(), "projection")
    rows = pd.DataFrame(
        [plots.METHODS.get(name, name), each.value, each.lo, each.hi]
        for name, each in totals.items()
    ).set_axis(["Method", noun.capitalize(), "95% from", "95% to"], axis=1)
    table(
        rows,
        "methods",
        f"The total by {text.day(wave.until)}, by each method. Precedent is the quantile regression on "
        "past waves. Quote the first: on waves of COVID-19, the intervals of the curves were too narrow.",
        dict.fromkeys(
            rows.columns, lambda n: text.about(n, min(n, total.hi - total.lo))
        ),
    )

# %% [markdown]
# A running total makes almost any curve look good. The counts themselves, in {numref}`daily`, are the
# harder test. It shows the paper's lognormal curve and four others, each fitted to the counts by their
# likelihood, as {doc}`the chapter explains <beyond>`.

# %% tags=["hide-input"]
best = min(wave.curves, key=lambda name: wave.curves[name].aic)
gaps = {name: fit.aic - wave.curves[best].aic for name, fit in wave.curves.items()}
rivals = sum(gap < 4 for gap in gaps.values()) - 1
show(
    plots.five_curves(wave),
    "daily",
    f"The best fit is the {best} curve's"
    + (
        f", but the data cannot tell it from {rivals} of the others."
        if rivals
        else "."
    )
    + " The bars are the counts, with faults of reporting evened out.",
)

# %% tags=["hide-input"]
rows = []
for name, fit in wave.curves.items():
    one, other, correlation = fit.most_correlated()
    rows.append(
        {
            "Curve": name,
            "Peak": incidence.date(fit.waves[-1]["peak"]),
            "Width, days": fit.waves[-1]["width"],
            "Misfit (AIC)": gaps[name],
            "Hardest to tell apart": f"{one} and {other}",
            "Correlation": correlation,
        }
    )
table(
    pd.DataFrame(rows),
    "curves",
    "The five curves of the latest wave in these dates. The AIC is counted from the best, and "
    "a gap under 4 means little. Where a correlation is near 1 or −1, read neither parameter alone.",
    {"Misfit (AIC)": 1, "Correlation": 2},
)

# %% [markdown]
# ## How the estimate moved
#
# {glue:text}`moved`

# %% tags=["hide-input"]
if earlier:
    views = [*earlier, wave]
    covered = sum(view.total.holds(total.value) for view in earlier)
    first = earlier[0]
    show(
        plots.moving_estimate(views, None if wave.projected else total.value),
        "moved",
        f"With data to {text.day(first.last)}, the forecast was {interval(first.total)}. "
        f"{'The latest forecast' if wave.projected else 'The outcome'} lies within {covered} of the "
        f"{text.plural(len(earlier), 'earlier interval')}.",
    )
    export(
        pd.DataFrame(
            {
                "last_day": view.last,
                **vars(view.total),
                "paper": view.paper.total.value,
            }
            for view in views
        ),
        "estimates",
    )

# %% [markdown]
# ## Every wave
#
# {glue:text}`cut` We then fit a Richards curve to each, all at once, so that the tail of one wave
# is not counted as the start of the next.

# %% tags=["hide-input"]
found = text.plural(len(incidence.spans), "wave")
show(
    plots.together(incidence, every_wave),
    "every-wave",
    f"Reported {noun} in {chosen.name}, as {found}.",
)


# %% tags=["hide-input"]
def papers_columns(first, last):
    try:
        alone = fit_incidence(incidence, first, last)
    except UnsupportedError:
        return {}
    return {
        "Curve's peak": alone.peak if alone.peak <= last else pd.NaT,
        "Shape σ²": alone.fit.wave.shape,
        "Lag d, days": alone.fit.wave.lag_days,
        "Gap at end": alone.fit.end_error,
    }


rows = pd.DataFrame(
    {
        "First day": first,
        "Last day": last,
        noun.capitalize(): incidence.reported[first:last].sum(),
        "Peak": incidence.level[first:last].idxmax(),
        "Highest, a day": incidence.level[first:last].max(),
        "Under its curve": under,
        **papers_columns(first, last),
    }
    for (first, last), under in zip(
        incidence.spans, incidence.shares(every_wave), strict=True
    )
)
export(rows, "waves")
table(
    rows.iloc[:, :6],
    "found",
    f"Each wave's {noun} between its dates, and the peak of its smoothed counts. The last column "
    "leaves out the background, and gives each wave its share of the days on which waves overlap.",
    {"Highest, a day": lambda rate: text.number(rate, int(rate < 10))},
)


# %% tags=["remove-cell"]
def rate(value):
    return text.about(value, value) if value >= 10 else text.number(value, 1)


dates = f"{text.day(wave.start)} to {text.day(wave.until)}"
if wave.projected:
    finding = (
        f"About {text.rounded(total)} {noun} will have been reported from {dates} (95% interval "
        f"{text.bounds(total)}), unless a new wave begins."
    )
    whatever = wave.total_with_new_waves
    detail = f"Of those, {text.number(wave.reported)} had been reported by {text.day(incidence.reported.index[-1])}. "
    if whatever.hi > 1.05 * total.hi:
        detail += f"Allowing for a new wave lifts the upper bound to {text.about(whatever.hi, whatever.half_width)}. "
    chance = min(max(round(20 * peak.chance_ahead) / 20, 0.05), 0.95)
    odds = {0.05: "5% or less", 0.95: "95% or more"}.get(
        chance, f"about {text.percent(chance)}"
    )
    if peak.chance_ahead >= 0.5:
        ahead = (
            f"The peak is probably still to come (the chance is {odds}), and until a wave has "
            "turned, little is known of its size. The best guess is "
        )
    else:
        ahead = f"The peak has probably passed: the chance of a higher one in this wave is {odds}. We put it at "
    ahead += (
        f"{rate(peak.height.value)} {noun} a day ({rate(peak.height.lo)} to {rate(peak.height.hi)}), "
        f"around {text.day(peak.day)} ({text.day(peak.earliest)} to {text.day(peak.latest)})."
    )
    if not until:
        ahead += f" By the time that it is over, the wave may have had {interval(wave.final_size)}."
    beside = f"The paper's curve alone gives {interval(totals['Paper'])}, but on past waves it did much worse."
else:
    chosen_by_size = not (start or until or as_of)
    which = (
        f"The largest wave, from {dates},"
        if chosen_by_size
        else f"The wave from {dates}"
    )
    finding = f"{which} had {text.number(wave.reported)} reported {noun}."
    detail = f"Smoothed, they peaked on {text.day(peak.day)}, at about {rate(peak.height.value)} a day."
    if total.hi > total.lo:
        detail += f" Allowing for the days with no count, the total is about {text.rounded(total)} ({text.bounds(total)})."
    ahead = (
        f"The paper's curve peaks on {text.day(paper.peak)}."
        if paper.peak <= wave.last
        else "The paper's curve is still rising on the last day."
    )
    beside = "Below, we fit five curves to it, ask what could have been said while it lasted, and show the whole series."
fold = wave.fold
glue(
    noun=noun,
    scope=text.scope(
        chosen.pathogen or ("Your series" if chosen.own else "COVID-19"),
        incidence.reported.index[-1],
    ),
    country=chosen.name,
    overview=f"By {text.day(incidence.reported.index[-1])}, {text.number(incidence.reported.sum())} {noun}"
    f"{'' if chosen.own else ' from COVID-19'} had been reported in {chosen.name}. "
    f"{'Your splits make' if splits else 'We find'} {found}.",
    finding=finding,
    detail=detail,
    ahead=ahead,
    beside=beside,
    start=text.day(wave.start),
    moved=f"We go back to earlier days, hide all that came after, and ask again for the total by {text.day(wave.until)}."
    if earlier
    else "The wave is too short or too small to have had an earlier estimate.",
    cut="The waves are cut where the setting splits says."
    if splits
    else "We cut the series at each trough that is at least a quarter below the peaks on both "
    "sides, and too deep to be noise. The setting splits overrides that.",
    sees=f"the last half year of {noun}"
    + (" and of cases" if wave.history.lead.any() else ""),
    trained=f"{text.number(fold.waves)} waves of COVID-19 deaths, and the waves of cases, in "
    f"{fold.countries} countries from {text.day(fold.first_day)} to {text.day(fold.last_day)}",
    left_out=f"The training left out {chosen.name}, at every date."
    if fold.left_out
    else "This place is not among them, but if it is part of a country that is, name that "
    "country to have it left out.",
    source=chosen.counts.source,
    territory=chosen.counts.territory,
    settings=f"start={wave.start:%Y-%m-%d}, until={wave.until:%Y-%m-%d} and "
    + (f"as_of={as_of}" if as_of else "no as_of"),
)
record(**wave.summary())

# %% [markdown]
# ## What the forecasts were trained on
#
# Our forecast is three parts *quantile regression* and one part the five curves. The regression looks at
# {glue:text}`sees`, and says how past waves went on when they had looked alike. It was trained on
# {glue:text}`trained`. {glue:text}`left_out` A forecast dated within those years does draw on other
# countries' later waves, which no one had at the time. {doc}`The back-test <beyond>` measures how
# much that helps.
#
# ## Caveats
#
# - These are *reported* counts. Places miss very different shares, so do not compare them by these.
#   For deaths, use {doc}`excess deaths <../excess/model>`.
# - A distant `until` is read as a hint that the wave lasts that long, which raises the forecast.
#   Give the day that you care about, not one far off to be safe.
# - Neither the curves nor past waves know of a new measure, vaccine or variant.
# - The counts cover {glue:text}`territory`. Source: {glue:text}`source`.
#
# This page used {glue:text}`settings`. To see what it would have said on an earlier day, run
# `epibook run waves` with `--set as_of=DATE`.
