"""Forecasts of past waves, each from the data before its origin, and their scores.

A trial is a country, a ``start``, the ``last`` day of data and an ``until``. Hindsight chooses the
trials, and a method is given only those three days. An "Untold" one is not given ``until``.
"""

from collections.abc import Iterator
from dataclasses import replace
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
from epibook.waves.forecasting import WaveFit
from epibook.waves.preparation import DAY, incidence_before

STORED = resources.DATA / "waves/backtest.csv"
EARLY_LAST_DAY = pd.Timestamp("2020-12-31")
"""The last day of training, in the test that uses nothing from any country's future."""
LATER_FROM = pd.Timestamp("2021-03-01")
AFTER_PEAK = (0, 14, 28)
BEFORE_PEAK = -14
MIN_FINAL_SIZE = 200
MAIN_METHODS = ("Combined", "Precedent", "Ensemble", "Paper")
UNTOLD_METHODS = (*MAIN_METHODS, "Lognormal")
"""Those that are also scored with no day given for the wave's end, under "Untold NAME"."""

_COLUMNS = ["set", "country", "start", "last", "until", "peak", "after"]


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
        ("calendar", country, last - 55 * DAY, last, last + ahead * DAY)
        for country in _countries()
        for last in pd.date_range("2020-06-30", "2022-09-30", freq="QE")
        if _daily(country)[last - 55 * DAY : last].sum() >= MIN_FINAL_SIZE
        for ahead in (28, 84)
    ]
    return pd.DataFrame(rows, columns=_COLUMNS[:5])


def view(trial: pd.Series) -> WaveFit:
    """The forecast that the country page would have made at the trial's origin."""
    incidence = incidence_before(_load(trial["country"], "deaths"), trial["last"] + DAY)
    fold, cases = training.for_place(trial["country"]), _load(trial["country"], "cases")
    return WaveFit(incidence, trial["start"], trial["until"], fold, cases)


def forecasts(trial: pd.Series, early: list[training.Fold] | None = None) -> dict[str, float]:
    """Every method's total with its bounds, and the peak. Empty if the trial is refused.

    ``early`` are folds that were trained only up to `EARLY_LAST_DAY`.
    """
    try:
        wave = view(trial)
    except UnsupportedError:
        return {}
    totals = {"Combined": wave.total, "New waves": wave.total_with_new_waves}
    found: dict[str, float] = {}
    if trial["set"] == "design":
        totals = {name: total for name, total in wave.totals().items() if name in MAIN_METHODS}
    elif trial["set"] != "calendar":
        totals |= {"Deaths only": replace(wave, lead=None).total, "No end": wave.network_final_size}
        totals |= wave.totals()
        days = wave.peak.day, wave.peak.earliest, wave.peak.latest
        totals["Peak day"] = Estimate(*((day - trial["last"]).days for day in days))
        totals["Peak height"] = Estimate(*(10 * x for x in vars(wave.peak.height).values()))
        found["Peak ahead"] = round(100 * wave.peak.chance_ahead)
    if trial["set"] != "calendar":
        sizes = wave.final_sizes()
        totals |= {f"Untold {name}": sizes[name] for name in UNTOLD_METHODS}
    if early and trial["last"] > EARLY_LAST_DAY and trial["set"] == "later":
        totals["Early"] = replace(wave, fold=training.for_place(trial["country"], early)).total
    return found | as_columns(totals)


def as_columns(totals: dict[str, Estimate]) -> dict[str, float]:
    """Each method's value under its name, and its bounds under "NAME lo" and "NAME hi"."""
    return {
        name + suffix: round(value)
        for name, total in totals.items()
        for suffix, value in zip(("", " lo", " hi"), vars(total).values(), strict=True)
    }


def run(trials: pd.DataFrame, early: list[training.Fold] | None = None) -> pd.DataFrame:
    """The trials with their forecasts."""
    found = [forecasts(trial, early) for _, trial in trials.iterrows()]
    return trials.join(pd.DataFrame(found, trials.index))


def stored() -> pd.DataFrame:
    """The trials and forecasts that ``scripts/regenerate.py`` saved, with what happened."""
    return with_outcomes(pd.read_csv(STORED, comment="#", parse_dates=_COLUMNS[2:6]))


def with_outcomes(trials: pd.DataFrame) -> pd.DataFrame:
    """Adds the deaths ``so_far``, and the ``outcome``: those reported by ``until``."""
    totals = pd.concat({code: _daily(code).cumsum() for code in trials["country"].unique()})

    def by(days: pd.Series) -> np.ndarray:
        return np.asarray(totals.reindex(pd.MultiIndex.from_arrays([trials["country"], days])))

    before = np.nan_to_num(by(trials["start"] - DAY))
    return trials.assign(so_far=by(trials["last"]) - before, outcome=by(trials["until"]) - before)


def errors(trials: pd.DataFrame, method: str) -> pd.Series:
    """The absolute error of each forecast, as a share of its outcome."""
    return (trials[method] / trials["outcome"] - 1).abs()


def score(trials: pd.DataFrame, method: str) -> pd.Series:
    r"""A method's scores over the trials.

    They are the median relative ``error``, the coverage of the 95% intervals (``held``), the median
    ``ratio`` of their bounds, and their mean ``interval_score`` on the log scale:
    :math:`u - l + 40 \max(l - y, y - u, 0)`, for bounds :math:`l, u` and outcome :math:`y`.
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
    """By origin: the median probability of a higher peak, and the median error and the coverage
    of the peak's day and height.
    """
    levels = {c: incidence_before(_load(c, "deaths")).level for c in trials["country"].unique()}
    tops = [10 * levels[row.country][row.start : row.until].max() for row in trials.itertuples()]
    day, height = -trials["after"], pd.Series(tops, trials.index).round()
    scores = {
        "chance": trials["Peak ahead"] / 100,
        "day_error": (trials["Peak day"] - day).abs(),
        "day_held": day.between(trials["Peak day lo"], trials["Peak day hi"]),
        "height_error": (trials["Peak height"] / height - 1).abs(),
        "height_held": height.between(trials["Peak height lo"], trials["Peak height hi"]),
    }
    averages = {name: "mean" if name.endswith("held") else "median" for name in scores}
    return pd.DataFrame(scores).groupby(trials["after"]).agg(averages)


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
    row = name, country, start, peak + after * DAY, end, peak, after
    return dict(zip(_COLUMNS, row, strict=True))


def _finished_waves() -> Iterator[tuple[str, *tuple[pd.Timestamp, ...]]]:
    """Each wave's country, and when it began, reached a tenth of its peak, peaked and ended."""
    for country in _countries():
        incidence = incidence_before(_load(country, "deaths"))
        level = incidence.level
        for wave in segmentation.episodes(level.to_numpy(), segmentation.troughs(incidence.daily)):
            start, peak, end = level.index[[wave.start, wave.peak, wave.end]]
            if peak <= training.LAST_DAY and incidence.reported[start:end].sum() >= MIN_FINAL_SIZE:
                yield country, start, (level[start:peak] > level[peak] / 10).idxmax(), peak, end


def _countries() -> list[str]:
    every = sorted(set(training.sovereigns().values()))
    return [country for country in every if _daily(country).sum() >= MIN_FINAL_SIZE]


_load = cache(jhu.load)


@cache
def _daily(country: str) -> pd.Series:
    return _load(country, "deaths").daily()
