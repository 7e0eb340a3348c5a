"""Forecasts of past waves, each from what was known on its day, and their scores.

A trial is a country, a ``start``, the ``last`` day known and an ``until``. Hindsight chooses the
trials, and a method is given only those three days.
"""

from collections.abc import Iterator
from functools import cache

import numpy as np
import pandas as pd

from epibook import resources
from epibook.data import jhu
from epibook.errors import UnsupportedError
from epibook.models.waves import segmentation
from epibook.series import places
from epibook.stats.intervals import Estimate
from epibook.waves import paper, training
from epibook.waves.forecasting import Outlook, outlook
from epibook.waves.preparation import DAY, known_before

STORED = resources.DATA / "waves/backtest.csv"
EARLY_LAST_DAY = pd.Timestamp("2020-12-31")
"""The last day learnt from, in the test that uses nothing from any country's future."""
LATER_FROM = pd.Timestamp("2021-03-01")
AFTER_PEAK = (0, 14, 28)
BEFORE_PEAK = -14
MIN_TOLL = 200
MAIN_METHODS = ("Combined", "Precedent", "Ensemble", "Paper")

_DATES = ["start", "last", "until", "peak"]


def first_trials() -> pd.DataFrame:
    """The waves of ``data/waves/test-waves.csv``, each from four origins."""
    rows = [
        _trial("first", places.find(wave.country).code, wave.start, wave.peak, wave.end, after)
        for wave in paper.other_waves().itertuples()
        for after in (BEFORE_PEAK, *AFTER_PEAK)
    ]
    return pd.DataFrame(rows)


def later_trials() -> pd.DataFrame:
    """Every wave that peaked from March 2021 on, and lasted three weeks before and four after.

    Each is tried before its peak, and from one of the later origins, which take turns.
    """
    rows: list[dict[str, object]] = []
    for country, start, _, peak, end in _finished_waves():
        if peak >= LATER_FROM and start + 21 * DAY < peak < end - max(AFTER_PEAK) * DAY:
            origins = BEFORE_PEAK, AFTER_PEAK[len(rows) // 2 % len(AFTER_PEAK)]
            rows += [_trial("later", country, start, peak, end, after) for after in origins]
    return pd.DataFrame(rows)


def design_trials(each: int = 2, seed: int = 1) -> pd.DataFrame:
    """Days drawn at random from every wave but the first set's. The design was chosen on these."""
    rng, first = np.random.default_rng(seed), first_trials()
    rows = []
    for country, start, risen, peak, end in _finished_waves():
        scored = first["peak"][first["country"] == country].between(start, end).any()
        if not scored and (days := (end - risen).days) >= 30:
            for day in rng.integers(7, days - 10, each):
                after = (risen - peak).days + int(day)
                rows.append(_trial("design", country, start, peak, end, after))
    return pd.DataFrame(rows)


def calendar_trials() -> pd.DataFrame:
    """No hindsight: each quarter's end in every country with deaths, 4 and 12 weeks ahead."""
    rows = [
        {
            "set": "calendar",
            "country": country,
            "start": last - 55 * DAY,
            "last": last,
            "until": last + ahead * DAY,
        }
        for country in _countries()
        for last in pd.date_range("2020-06-30", "2022-09-30", freq="QE")
        if _daily(country)[last - 55 * DAY : last].sum() >= MIN_TOLL
        for ahead in (28, 84)
    ]
    return pd.DataFrame(rows)


def view(trial: pd.Series, learnt: training.Learnt | None = None) -> Outlook:
    """What the country page would have worked from."""
    known = known_before(_load(trial["country"], "deaths"), trial["last"] + DAY)
    learnt = learnt or training.for_place(trial["country"])
    return outlook(known, trial["start"], trial["until"], learnt, _load(trial["country"], "cases"))


def forecasts(trial: pd.Series, early: list[training.Learnt] | None = None) -> dict[str, float]:
    """Every method's toll with its bounds, and the peak. Empty if the trial is refused.

    ``early`` are networks that learnt only up to `EARLY_LAST_DAY`.
    """
    try:
        seen = view(trial)
    except UnsupportedError:
        return {}
    tolls = {"Combined": seen.toll, "New waves": seen.toll_with_new_waves}
    found: dict[str, float] = {}
    if trial["set"] == "design":
        tolls = {name: toll for name, toll in seen.tolls().items() if name in MAIN_METHODS}
    elif trial["set"] != "calendar":
        tolls |= {"Deaths only": seen.using(seen.learnt, None).toll, "No end": seen.final_toll}
        tolls |= seen.tolls()
        days = seen.peak.day, seen.peak.earliest, seen.peak.latest
        tolls["Peak day"] = Estimate(*((day - trial["last"]).days for day in days))
        tolls["Peak height"] = Estimate(*(10 * x for x in vars(seen.peak.height).values()))
        found["Peak ahead"] = round(100 * seen.peak.chance_ahead)
    if early and trial["last"] > EARLY_LAST_DAY and trial["set"] == "later":
        learnt = training.for_place(trial["country"], early)
        tolls["Early"] = seen.using(learnt, seen.lead).toll
    return found | as_columns(tolls)


def as_columns(tolls: dict[str, Estimate]) -> dict[str, float]:
    """Each method's value under its name, and its bounds under "NAME lo" and "NAME hi"."""
    return {
        name + suffix: round(value)
        for name, toll in tolls.items()
        for suffix, value in zip(("", " lo", " hi"), vars(toll).values(), strict=True)
    }


def run(trials: pd.DataFrame, early: list[training.Learnt] | None = None) -> pd.DataFrame:
    """The trials with their forecasts."""
    found = [forecasts(trial, early) for _, trial in trials.iterrows()]
    return trials.join(pd.DataFrame(found, trials.index))


def stored() -> pd.DataFrame:
    """The trials and forecasts that ``scripts/store_waves.py`` saved, with what happened."""
    return with_outcomes(pd.read_csv(STORED, comment="#", parse_dates=_DATES))


def with_outcomes(trials: pd.DataFrame) -> pd.DataFrame:
    """Adds the deaths ``so_far``, and the ``outcome``: those reported by ``until``."""
    totals = pd.concat({code: _daily(code).cumsum() for code in trials["country"].unique()})

    def by(days: pd.Series) -> np.ndarray:
        return np.asarray(totals.reindex(pd.MultiIndex.from_arrays([trials["country"], days])))

    before = np.nan_to_num(by(trials["start"] - DAY))
    return trials.assign(so_far=by(trials["last"]) - before, outcome=by(trials["until"]) - before)


def errors(trials: pd.DataFrame, method: str) -> pd.Series:
    """How far each forecast fell from its outcome, as a share of that."""
    return (trials[method] / trials["outcome"] - 1).abs()


def score(trials: pd.DataFrame, method: str) -> pd.Series:
    """The median ``error``, the share of intervals that ``held``, the median ``ratio`` of their
    bounds, and the mean ``interval_score`` of their logs, which punishes both width and misses.
    """
    trials = trials.dropna(subset=method)
    lo, hi, outcome = (np.log(trials[c]) for c in (f"{method} lo", f"{method} hi", "outcome"))
    miss = np.maximum(lo - outcome, 0) + np.maximum(outcome - hi, 0)
    return pd.Series(
        {
            "error": errors(trials, method).median(),
            "held": (miss == 0).mean(),
            "ratio": np.exp((hi - lo).median()),
            "interval_score": (hi - lo + 2 / 0.05 * miss).mean(),
        }
    )


def peak_scores(trials: pd.DataFrame) -> pd.DataFrame:
    """By origin: the chance given to a higher peak, and how the day and the height came out."""
    levels = {c: known_before(_load(c, "deaths")).level for c in trials["country"].unique()}
    tops = [10 * levels[row.country][row.start : row.until].max() for row in trials.itertuples()]
    day, height = -trials["after"], pd.Series(tops, trials.index).round()
    origin = trials["after"]
    return pd.DataFrame(
        {
            "chance": trials["Peak ahead"].groupby(origin).median() / 100,
            "day_error": (trials["Peak day"] - day).abs().groupby(origin).median(),
            "day_held": day.between(trials["Peak day lo"], trials["Peak day hi"])
            .groupby(origin)
            .mean(),
            "height_error": (trials["Peak height"] / height - 1).abs().groupby(origin).median(),
            "height_held": height.between(trials["Peak height lo"], trials["Peak height hi"])
            .groupby(origin)
            .mean(),
        }
    )


def best_multiplier(trials: pd.DataFrame) -> tuple[float, float]:
    """The multiple of the deaths so far that hindsight would choose, and its median error."""
    multiples = np.arange(1, 8, 0.01)
    shares = (trials["so_far"] / trials["outcome"]).to_numpy()
    medians = np.median(np.abs(multiples[:, None] * shares - 1), axis=1)
    return float(multiples[medians.argmin()]), float(medians.min())


def gain(trials: pd.DataFrame, method: str, rival: str, rng: np.random.Generator) -> Estimate:
    """By how much the median error is under a rival's, with a bootstrap over the trials."""
    ours, theirs = (errors(trials, name).to_numpy() for name in (method, rival))
    draws = rng.integers(len(trials), size=(2000, len(trials)))
    gaps = np.median(theirs[draws], axis=1) - np.median(ours[draws], axis=1)
    return Estimate(float(np.median(theirs) - np.median(ours)), *np.quantile(gaps, [0.025, 0.975]))


def _trial(
    name: str, country: str, start: pd.Timestamp, peak: pd.Timestamp, end: pd.Timestamp, after: int
) -> dict[str, object]:
    days = {"start": start, "last": peak + after * DAY, "until": end, "peak": peak}
    return {"set": name, "country": country, **days, "after": after}


def _finished_waves() -> Iterator[
    tuple[str, pd.Timestamp, pd.Timestamp, pd.Timestamp, pd.Timestamp]
]:
    """Each wave's country, and when it began, reached a tenth of its peak, peaked and ended."""
    for country in _countries():
        known = known_before(_load(country, "deaths"))
        level = known.level
        for wave in segmentation.episodes(level.to_numpy(), segmentation.troughs(known.daily)):
            start, peak, end = level.index[[wave.start, wave.peak, wave.end]]
            if peak <= training.LAST_DAY and known.reported[start:end].sum() >= MIN_TOLL:
                yield country, start, (level[start:peak] > level[peak] / 10).idxmax(), peak, end


def _countries() -> list[str]:
    every = sorted(set(training.sovereigns().values()))
    return [country for country in every if _daily(country).sum() >= MIN_TOLL]


_load = cache(jhu.load)


@cache
def _daily(country: str) -> pd.Series:
    return _load(country, "deaths").daily()
