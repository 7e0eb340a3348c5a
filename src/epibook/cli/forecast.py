"""``epibook forecast`` and ``epibook backtest``: weekly quantiles, and their scores, as CSV."""

import sys
import tempfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial, reduce
from pathlib import Path
from typing import Any

import pandas as pd

from epibook import progress
from epibook.cache import fingerprint
from epibook.data import catalogue, downloads, jhu
from epibook.errors import InputError, UnsupportedError
from epibook.figures.spreadsheet import to_csv
from epibook.publish import record, workers
from epibook.publish.destination import Destination
from epibook.reader.dataset import Dataset
from epibook.series import calendar, places
from epibook.series.counts import SERIES, UNNAMED
from epibook.surveillance import backtests, forecasts, reported
from epibook.surveillance.forecasts import WEEKDAYS
from epibook.surveillance.inputs import gather
from epibook.surveillance.reported import Surveillance

_AS_FLAGS = {
    "set week_end=": "pass --week-end ",
    "your own series": "your own series with --input",
    "earlier origins": "an earlier --start",
}
"""The API's messages name its arguments, and the command's name its flags."""

Work = Callable[..., Any]


@dataclass(frozen=True)
class Request:
    """What both commands are asked. ``out`` is a file, or ``-`` for stdout."""

    countries: str | None
    targets: str
    out: Path
    models: str = "ensemble"
    week_end: str = "saturday"
    seed: int = 1
    inputs: Sequence[str] = ()
    reading: Mapping[str, Any] = field(default_factory=dict)
    jobs: int | None = None
    scheduler: str | None = None


def default_target(inputs: Sequence[str], reading: Mapping[str, Any]) -> str:
    """The files' only series, or else deaths."""
    kinds = {each.name for each in Dataset.of(inputs, reading).held.series} if inputs else set()
    return kinds.pop() if len(kinds) == 1 and UNNAMED not in kinds else "deaths"


def forecast(request: Request, as_of: str | None) -> None:
    """Write each place's quantiles in the hubverse's layout."""
    day = None if as_of is None else calendar.parse_day(as_of, "--as-of")
    if len(models := _choices(request.models, forecasts.MODELS, "model")) > 1:
        raise InputError("A forecast file holds one model. Give one --model.")
    if day is None and not request.inputs:
        raise InputError("Say from which day to forecast, as in --as-of 2021-10-18.")
    _write(
        request, "forecast", partial(forecasts.forecast, as_of=day, model=models[0]), as_of=as_of
    )


def backtest(request: Request, start: str, end: str, every: int) -> None:
    """Write the scores of forecasts from every ``every`` days, and print their means."""
    first, last = calendar.parse_day(start, "--start"), calendar.parse_day(end, "--end")
    if last < first:
        raise InputError(f"--end {end} is before --start {start}. Give them in order.")
    named = forecasts.MODELS if request.models == "all" else None
    models = named or _choices(request.models, forecasts.MODELS, "model")
    origins = pd.date_range(first, last, freq=f"{every}D")
    work = partial(backtests.backtest, origins=origins, models=models)
    rows = _write(request, "backtest", work, start=start, end=end, every=every)
    columns = ["target", "model", "horizon", "forecasts", "relative", "covered_95", "bias"]
    means = backtests.summarise(rows, ["target", "horizon"])[columns]
    progress.say(means.sort_values(columns[:3]).to_string(index=False, float_format="%.2f"))


def _write(request: Request, command: str, work: Work, **settings: object) -> pd.DataFrame:
    targets = _choices(request.targets, SERIES, "target")
    week_end = _choices(request.week_end, WEEKDAYS, "weekday")[0]
    out, to_stdout = request.out.expanduser(), str(request.out) == "-"
    if out.is_dir():
        raise InputError(f"--out {out} is a folder. Name a file, such as {out / 'forecast.csv'}.")
    destination, names = Destination(out.parent, f"file {out.name}"), [out.name, f"{out.name}.json"]
    if not to_stdout:
        destination.check(names)
    sources = [catalogue.source(name) for name in reported.SOURCES]
    if not request.inputs and (missing := downloads.gather(sources)):
        raise next(iter(missing.values()))

    known, lenient = _places(request, targets)
    attempt = partial(_attempt, partial(work, week_end=week_end), targets, request.seed, lenient)
    tasks = {location: partial(attempt, each) for location, each in known.items()}
    step, done = progress.steps("Forecasting", len(tasks)), {}
    for location, result in workers.run(tasks, request.jobs, request.scheduler):
        done[location] = result
        step(location)
    notes = [note for key in known for note in (*known[key].notes, *done[key][1])]
    for note in (notes := list(dict.fromkeys(notes))):
        progress.say(f"Note: {note}")
    frames = [rows.assign(location=key) for key in known for rows in done[key][0]]
    if not frames:
        raise UnsupportedError("No place has the data for this. The notes above say why.")
    rows = pd.concat(frames, ignore_index=True)
    if to_stdout:
        sys.stdout.write(to_csv(rows))
        return rows
    with tempfile.TemporaryDirectory(prefix="epibook-") as name:
        Path(name, names[0]).write_text(to_csv(rows), encoding="utf-8")
        record.write(
            Path(name, names[1]),
            (source for source in sources if downloads.local_copies(source)[0]),
            command=command,
            settings={"target": targets, "model": request.models, "week_end": week_end}
            | {"locations": list(known), "reading": dict(request.reading), **settings},
            seed=request.seed,
            inputs={path: fingerprint.sha256(Path(path)) for path in request.inputs},
            notes=notes,
        )
        destination.publish(Path(name))
    progress.say(f"Wrote {request.out}.")
    return rows


def _places(request: Request, targets: list[str]) -> tuple[dict[str, Surveillance], bool]:
    """Each location's series, and whether they are a group, in which some may lack data."""
    text = (request.countries or "all").strip()
    group = any(name.strip().lower() in {"eu", "all"} for name in text.split(","))
    if not request.inputs:
        if request.countries is None:
            raise InputError("Name the countries, as in --countries UKR,ITA, or give --input.")
        if "all_cause_deaths" in targets:
            raise InputError("To forecast all_cause_deaths, give their file with --input.")
        chosen = map(places.find, jhu.countries()) if text.lower() == "all" else places.listed(text)
        return {p.alpha2 or p.code: reported.public(p.code) for p in chosen}, group
    files = Dataset.of(request.inputs, request.reading)
    if text.lower() == "all":
        names = [name or "Total" for name in files.places]
    elif text in files.places or places.match(text):
        names = [text]
    else:
        names = [n for name in text.split(",") for n in _expand(name.strip()) if n]
    found = {}
    for name in names:
        needs = "deaths" if "deaths" in targets else targets[0]
        try:
            known, mine = gather(files, name, needs=needs)
        except UnsupportedError as error:
            if not group or len(names) == 1:
                raise
            progress.say(f"Note: {error}")
            continue
        own = {kind: each.counts for kind, each in mine.items()}
        place = next(iter(mine.values())).place
        found[place.alpha2 if place else known.name] = replace(known, own=own)
    return found, group and len(found) > 1


def _expand(name: str) -> Sequence[str]:
    return places.EU if name.lower() == "eu" else [name]


def _attempt(
    work: Work, targets: list[str], seed: int, lenient: bool, known: Surveillance
) -> tuple[list[pd.DataFrame], list[str]]:
    """One place's table for each target, and the notes."""
    forecaster, frames, notes = forecasts.Forecaster(known, seed=seed), [], []
    for target in targets:
        try:
            found = work(forecaster, series=target)
        except UnsupportedError as error:
            if not lenient:
                raise UnsupportedError(_with_flags(str(error))) from None
            notes.append(f"Left out. {error}")
        else:
            frames.append(found.rows if isinstance(found, backtests.Scores) else found.quantiles())
            notes += found.notes
    return frames, list(map(_with_flags, notes))


def _with_flags(message: str) -> str:
    return reduce(lambda text, pair: text.replace(*pair), _AS_FLAGS.items(), message)


def _choices(text: str, valid: Sequence[str], noun: str) -> list[str]:
    """The names in a list with commas, whatever their case and hyphens."""

    def plain(name: str) -> str:
        return "_".join(name.lower().replace("-", " ").split())

    index = {plain(name): name for name in valid}
    for name in text.split(","):
        if plain(name) not in index:
            raise InputError(f"There is no {noun} {name!r}. Choose from: {', '.join(valid)}.")
    return list(dict.fromkeys(index[plain(name)] for name in text.split(",")))
