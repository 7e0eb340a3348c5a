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
# {glue:text}`overview`
#
# **{glue:text}`finding`** {glue:text}`detail`
#
# {glue:text}`ahead`
#
# {glue:text}`beside`

# %%
from epibook.models.waves.curves import CURVES
from epibook.waves import forecasting
from epibook.waves import inputs as waves_inputs

chosen, cases = waves_inputs.choose(country, series, lead, inputs, reading)
wave = forecasting.assess(
    chosen.counts,
    start,
    as_of,
    until,
    splits=splits,
    lead=cases,
    current=chosen.own,
)
known, tolls, earlier = wave.known, wave.tolls(), wave.earlier()
every_wave = known.fit_all(CURVES["Richards"])

# %% tags=["hide-input"]
import pandas as pd

from epibook.errors import UnsupportedError
from epibook.figures import export, glue, notice, record, show, table, text
from epibook.models.waves.quantile_regression import LONGEST_DAYS
from epibook.waves import plots as charts

noun, toll, peak, paper = known.noun, wave.toll, wave.peak, wave.paper
notes = [*chosen.notes]
if chosen.own or wave.projected:
    notes += [
        found.note
        for found in known.findings
        if chosen.own or found.day >= wave.start
    ]
if wave.projected and chosen.own:
    notes.append(
        "The forecast learnt from waves of COVID-19. For another disease, take its interval as the "
        "least that is uncertain, and read the five curves beside it."
    )
if (wave.until - wave.last).days > LONGEST_DAYS:
    notes.append(
        f"No precedent reaches more than {LONGEST_DAYS} days ahead, so they add nothing after that."
    )
notice(*notes)

# %% [markdown]
# ## The wave from {glue:text}`start`


# %% tags=["hide-input"]
def interval(estimate):
    return f"{text.rounded(estimate)} (95% interval {text.bounds(estimate)})"


if wave.projected:
    caption = (
        f"By {text.day(wave.until)} we expect {text.rounded(toll)} {noun}, and the paper's curve "
        f"{text.rounded(tolls['Paper'])}."
    )
else:
    caption = (
        f"The paper's curve ends at {text.number(paper.fit.curve_at_end)} {noun}, "
        f"{text.percent(paper.fit.end_error, 1)} from the count."
    )
show(charts.toll_so_far(wave), "total", caption)
export(paper.table(), "wave")
if wave.projected:
    export(wave.projection(), "projection")
    rows = pd.DataFrame(
        [charts.METHODS.get(name, name), each.value, each.lo, each.hi]
        for name, each in tolls.items()
    ).set_axis(["Method", noun.capitalize(), "95% from", "95% to"], axis=1)
    table(
        rows,
        "methods",
        f"The toll by {text.day(wave.until)}, by each method. Quote the first: on waves of COVID-19, the "
        "intervals of the curves were too narrow.",
        dict.fromkeys(
            rows.columns, lambda n: text.about(n, min(n, toll.hi - toll.lo))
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
    charts.five_curves(wave),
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
    one, other, correlation = fit.most_entangled()
    rows.append(
        {
            "Curve": name,
            "Peak": known.date(fit.waves[-1]["peak"]),
            "Width, days": fit.waves[-1]["width"],
            "Misfit (AIC)": gaps[name],
            "Hardest to tell apart": f"{one} and {other}",
            "Correlation": correlation,
        }
    )
table(
    pd.DataFrame(rows),
    "curves",
    "The five curves of the latest wave in these dates. The misfit is counted from the best, and "
    "under 4 means little. Where a correlation is near 1 or −1, read neither parameter alone.",
    {"Misfit (AIC)": 1, "Correlation": 2},
)

# %% [markdown]
# ## How the estimate moved
#
# {glue:text}`moved`

# %% tags=["hide-input"]
if earlier:
    views = [*earlier, wave]
    held = sum(view.toll.holds(toll.value) for view in earlier)
    first = earlier[0]
    show(
        charts.moving_estimate(views, None if wave.projected else toll.value),
        "moved",
        f"With data to {text.day(first.last)}, the forecast was {interval(first.toll)}. "
        f"{'The latest forecast' if wave.projected else 'The outcome'} lies within {held} of the "
        f"{text.plural(len(earlier), 'earlier interval')}.",
    )
    export(
        pd.DataFrame(
            {
                "last_day": view.last,
                **vars(view.toll),
                "paper": view.paper.toll.value,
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
found = text.plural(len(known.spans), "wave")
show(
    charts.together(known, every_wave),
    "every-wave",
    f"Reported {noun} in {chosen.name}, as {found}.",
)


# %% tags=["hide-input"]
def papers_columns(first, last):
    try:
        alone = forecasting.paper_curve(known, first, last)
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
        noun.capitalize(): known.reported[first:last].sum(),
        "Peak": known.level[first:last].idxmax(),
        "Highest, a day": known.level[first:last].max(),
        "Under its curve": under,
        **papers_columns(first, last),
    }
    for (first, last), under in zip(
        known.spans, known.shares(every_wave), strict=True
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
extra = {}
if wave.projected:
    finding = (
        f"About {text.rounded(toll)} {noun} will have been reported from {dates} (95% interval "
        f"{text.bounds(toll)}), unless a new wave begins."
    )
    whatever = wave.toll_with_new_waves
    detail = f"Of those, {text.number(wave.reported)} had been reported by {text.day(known.reported.index[-1])}. "
    if whatever.hi > 1.05 * toll.hi:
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
    extra = {"toll_with_new_waves_hi": whatever.hi}
    if not until:
        whole = wave.whole_toll
        ahead += f" By the time that it is over, the wave may have had {interval(whole)}."
        extra |= {
            "final_toll": whole.value,
            "final_toll_lo": whole.lo,
            "final_toll_hi": whole.hi,
        }
    beside = f"The paper's curve alone gives {interval(tolls['Paper'])}, but on past waves it did much worse."
else:
    chosen_by_size = not (start or until or as_of)
    which = (
        f"The largest wave, from {dates},"
        if chosen_by_size
        else f"The wave from {dates}"
    )
    finding = f"{which} had {text.number(wave.reported)} reported {noun}."
    detail = f"Smoothed, they peaked on {text.day(peak.day)}, at about {rate(peak.height.value)} a day."
    if toll.hi > toll.lo:
        detail += f" Allowing for the days with no count, the toll is about {text.rounded(toll)} ({text.bounds(toll)})."
    ahead = (
        f"The paper's curve peaks on {text.day(paper.peak)}."
        if paper.peak <= wave.last
        else "The paper's curve is still rising on the last day."
    )
    beside = "Below, we fit five curves to it, ask what could have been said while it lasted, and show the whole series."
learnt = wave.learnt
glue(
    noun=noun,
    country=chosen.name,
    overview=f"By {text.day(known.reported.index[-1])}, {text.number(known.reported.sum())} {noun}"
    f"{'' if chosen.own else ' from COVID-19'} had been reported in {chosen.name}. "
    f"{'Your splits make' if splits else 'We find'} {found}.",
    finding=finding,
    detail=detail,
    ahead=ahead,
    beside=beside,
    start=text.day(wave.start),
    moved=f"We go back to earlier days, hide all that came after, and ask again for the toll by {text.day(wave.until)}."
    if earlier
    else "The wave is too short or too small to have had an earlier estimate.",
    cut="The waves are cut where the setting splits says."
    if splits
    else "We cut the series at each trough that is at least a quarter below the peaks on both "
    "sides, and too deep to be noise. The setting splits overrides that.",
    sees=f"the last half year of {noun}"
    + (" and of cases" if wave.history.lead.any() else ""),
    learnt=f"{text.number(learnt.waves)} waves of COVID-19 deaths, and the waves of cases, in "
    f"{learnt.countries} countries from {text.day(learnt.first_day)} to {text.day(learnt.last_day)}",
    left_out=f"Nothing was learnt from {chosen.name}, at any date."
    if learnt.left_out
    else "This place is not among them, but if it is part of a country that is, name that "
    "country to have it left out.",
    source=chosen.counts.source,
    territory=chosen.counts.territory,
    settings=f"start={wave.start:%Y-%m-%d}, until={wave.until:%Y-%m-%d} and "
    + (f"as_of={as_of}" if as_of else "no as_of"),
)
record(
    toll=toll.value,
    toll_lo=toll.lo,
    toll_hi=toll.hi,
    **extra,
    reported=wave.reported,
    peak_date=f"{peak.day:%Y-%m-%d}",
    peak_date_lo=f"{peak.earliest:%Y-%m-%d}",
    peak_date_hi=f"{peak.latest:%Y-%m-%d}",
    peak_height=peak.height.value,
    peak_height_lo=peak.height.lo,
    peak_height_hi=peak.height.hi,
    chance_peak_ahead=peak.chance_ahead,
    waves=len(known.spans),
    series=series,
    start=f"{wave.start:%Y-%m-%d}",
    until=f"{wave.until:%Y-%m-%d}",
    paper_toll=tolls["Paper"].value,
    paper_toll_lo=tolls["Paper"].lo,
    paper_toll_hi=tolls["Paper"].hi,
    curve_at_end=paper.fit.curve_at_end,
    curve_toll=paper.fit.wave.toll,
    shape=paper.fit.wave.shape,
    peak_day=paper.fit.wave.peak_day,
    lag_days=paper.fit.wave.lag_days,
)

# %% [markdown]
# ## What the forecasts learnt from
#
# Our forecast is three parts *precedent* and one part the five curves. Precedent looks at
# {glue:text}`sees`, and says how waves went on when they had looked alike. It learnt that from
# {glue:text}`learnt`. {glue:text}`left_out` A forecast dated within those years does draw on other
# countries' later waves, which no one had at the time. {doc}`The back-test <beyond>` measures how
# much that helps.
#
# ## Caveats
#
# - These are *reported* counts. Places miss very different shares, so do not compare them by these.
#   For deaths, use {doc}`excess deaths <../excess/model>`.
# - A distant `until` is read as a hint that the wave lasts that long, which raises the forecast.
#   Give the day that you care about, not one far off to be safe.
# - Neither curves nor precedents know of a new measure, vaccine or variant.
# - The counts cover {glue:text}`territory`. Source: {glue:text}`source`.
#
# This page used {glue:text}`settings`. To see what it would have said on an earlier day, run
# `epibook run waves` with `--set as_of=DATE`.
