"""What a brief reports: the latest weeks, the forecast, excess deaths, regions and data quality."""

import contextlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from epibook.errors import UnsupportedError
from epibook.excess.event import ELSEWHERE, ExcessDeaths, regional_excess
from epibook.projections import outlook, scenarios
from epibook.reader import select as own
from epibook.series import cleaning, places
from epibook.series.counts import Counts
from epibook.stats.intervals import Estimate
from epibook.surveillance import backtests, completion
from epibook.surveillance import indicators as weekly
from epibook.surveillance import inputs as own_surveillance
from epibook.surveillance.forecasts import Forecaster
from epibook.surveillance.indicators import Indicator
from epibook.surveillance.inputs import ALL_CAUSE
from epibook.surveillance.reported import Surveillance
from epibook.surveillance.reproduction import DISEASES, Reproduction, from_settings
from epibook.surveillance.trends import Recent, by_region, latest

AHEAD_DAYS = 28
MAX_REGIONS = 12
"""Those that a brief has room for, and that get a forecast of their own."""
MAX_TESTED = 3
"""Of the other indicators, those whose forecasts are back-tested."""
BY_INTEREST = (
    "admissions", "deaths", "icu_beds", "cases", "hospital_beds", "icu_admissions", ALL_CAUSE,
)  # fmt: skip
_PRESSING_WEEKS, _R_WEEKS = 8, 52
_ROUTINE = ("correction", "skipped")


@dataclass(frozen=True, eq=False)
class Briefing:
    """``series`` are the place's as reported, and ``refusals`` say why a chapter has no result.

    ``populations`` are those of the regions, where the config gives them.
    """

    name: str
    place: places.Place | None
    series: Mapping[str, own.Chosen]
    ahead: outlook.Outlook | None
    event: ExcessDeaths | None
    settings: Mapping[str, Mapping[str, Any]]
    refusals: Mapping[str, str] = field(default_factory=dict)
    season: weekly.Season | None = None
    populations: Mapping[str, float] = field(default_factory=dict)

    @cached_property
    def indicators(self) -> dict[str, Indicator]:
        """The weekly indicators. One that is among the ``series`` has the same key as there."""
        found = {}
        for each in self.season.indicators if self.season else ():
            kind, pathogen = each.counts.series, each.counts.pathogen
            shared = kind in self.series and self.series[kind].own
            found[kind if shared else f"{kind} ({pathogen})" if pathogen else kind] = each
        return found

    @property
    def others(self) -> dict[str, Indicator]:
        """Those that are not among the ``series``: rates, and each of several pathogens."""
        return {key: each for key, each in self.indicators.items() if key not in self.series}

    @property
    def reported(self) -> dict[str, Counts]:
        """All the series and indicators, as reported."""
        others = {key: each.counts for key, each in self.others.items()}
        return {key: each.counts for key, each in self.series.items()} | others

    @property
    def own(self) -> bool:
        """Whether it is of the user's data."""
        return any(each.own for each in self.series.values()) or bool(
            self.season and self.season.own
        )

    @property
    def lead(self) -> str | None:
        """The series that is forecast and that the brief is most about."""
        if self.ahead is None:
            return None
        order = BY_INTEREST if self.own else ("deaths", *BY_INTEREST)
        reported = [name for name in order if name in self.ahead.reported]
        return next((name for name in reported if name in self.ahead.own), reported[0])

    @cached_property
    def record(self) -> pd.DataFrame:
        """The ensemble's mean scores here, by series."""
        means = backtests.summarise(self.scored, ["target"]).query("model == 'ensemble'")
        return means.set_index("target")

    @cached_property
    def scored(self) -> pd.DataFrame:
        """Every forecast of the back-test."""
        empty = pd.DataFrame(columns=[*backtests.COLUMNS, "target"])
        parts = [self.ahead.record()] if self.ahead else []
        tested = list(self.others.items())[:MAX_TESTED]
        parts += [each.scored.assign(target=key) for key, each in tested]
        return pd.concat(made) if (made := [part for part in parts if len(part)]) else empty

    def expected(self, series: str) -> Estimate:
        """The next four weeks' total or, of beds, their highest."""
        assert self.ahead is not None
        return self.ahead.forecasts[series].headline(AHEAD_DAYS)

    def recent(self, series: str) -> Recent:
        """The last complete week or, of a monthly series, month."""
        return latest(self.completed[series])

    def nowcast(self, series: str) -> tuple[float, Estimate] | None:
        """The last week as it is reported so far and as it is expected to end, if it is nowcast."""
        done, last = self.completed[series], self.recent(series)
        if done.nowcast is None or not len(draws := done.week(last.last_day)):
            return None
        so_far = done.nowcast.reported.periods.set_index("end")["value"]
        so_far = so_far[last.last_day - pd.Timedelta(days=6) : last.last_day]
        final = Estimate(last.count, *np.quantile(draws, [0.025, 0.975]))
        return float(so_far.iloc[-1] if last.census else so_far.sum()), final

    @cached_property
    def completed(self) -> dict[str, completion.Completed]:
        """Each series with its nowcast, if its releases allow one."""
        found = {name: completion.complete(each.counts) for name, each in self.series.items()}
        live = {key: each.series for key, each in self.others.items() if not each.series.stopped}
        return found | {key: each.completed for key, each in live.items()}

    @cached_property
    def cleaned(self) -> dict[str, cleaning.Cleaned]:
        """Each series as every headline, figure and table has it."""
        return {name: each.cleaned for name, each in self.completed.items()}

    @cached_property
    def reproduction(self) -> tuple[Estimate, Reproduction] | None:
        """The lead series' R, if the config gives a generation time or the disease has one."""
        given = self.settings.get("rt", {})
        if not self.own or not self.lead or self.lead == ALL_CAUSE:
            return None
        counts = self.series[self.lead].counts
        has_one = (counts.pathogen or "").lower() in DISEASES and self.seasonal(self.lead)
        if not (given.get("generation_time") or has_one):  # COVID-19 has its own model's R.
            return None
        recent_only = counts.periods["end"] > self.last_day - pd.Timedelta(weeks=_R_WEEKS)
        try:
            found = from_settings(
                replace(counts, periods=counts.periods[recent_only], regions={}), **given
            )
        except UnsupportedError:
            return None
        said = found.summary()
        return Estimate(said["r"], said["r_lo"], said["r_hi"]), found

    @property
    def last_day(self) -> pd.Timestamp:
        """That of the last report of any series."""
        weeks = (each.series.last_day for each in self.others.values())
        return max((*(each.last_report for each in self.cleaned.values()), *weeks))

    @property
    def data_day(self) -> pd.Timestamp:
        """The last day of the data that the brief leads with."""
        if self.season and not self.own:
            return self.season.lead.series.last_day
        return self.cleaned[self.lead].last_report if self.lead and not self.own else self.last_day

    def is_current(self, series: str) -> bool:
        """Whether the present tense is true of it: no later period is left out, or in another."""
        last, cleaned = self.recent(series).last_day, self.cleaned[series]
        allowed = 45 if cleaned.counts.step == "monthly" else 14
        left_out = cleaned.reported.periods["end"].iloc[-1] - last
        return bool((self.last_day - last).days <= allowed and left_out.days < 7)

    @cached_property
    def what_if(self) -> dict[scenarios.Scenario, dict[str, np.ndarray]]:
        """The draws of the status quo, and of the scenarios that the user asked for."""
        given = self.settings.get("projections", {})
        if self.ahead is None:
            return {}
        ahead = replace(self.ahead, settings=given)
        in_force = ahead.in_force(given.get("in_force", "")) or set()
        days = given.get("scenario_days", outlook.SCENARIO_DAYS)
        text = given.get("scenario", "")
        return self.ahead.what_if(text, in_force, days, ahead.assumed)[0]

    @property
    def capacity(self) -> dict[str, float]:
        """The beds that the user gave, of the series that are forecast."""
        given, forecast = (
            self.settings.get("projections", {}),
            self.what_if.get(scenarios.STATUS_QUO),
        )
        beds = {f"{kind}_beds": given.get(f"{kind}_capacity") for kind in ("hospital", "icu")}
        return {name: count for name, count in beds.items() if count and name in (forecast or {})}

    @property
    def ranked_by(self) -> str | None:
        """The series whose latest weeks rank the regions. Deaths of all causes rank by excess."""
        names = [name for name in (self.lead, *BY_INTEREST) if name and name in self.series]
        usable = [name for name in names if name != ALL_CAUSE or not self.event]
        usable += [key for key in self.others if key in self.cleaned]
        return next((name for name in usable if self.reported[name].regions), None)

    @property
    def monthly(self) -> str | None:
        """The series to show year by year, in a brief that has no forecast."""
        names = (name for name in BY_INTEREST if name in self.series and not self.ahead)
        return next((name for name in names if self.series[name].counts.step == "monthly"), None)

    def seasonal(self, series: str) -> bool:
        """Whether earlier years say what is usual, which those of a pandemic do not."""
        return self.reported[series].pathogen != own_surveillance.COVID

    @cached_property
    def regions(self) -> pd.DataFrame:
        """By region: the latest weeks of one series and its forecast, and the excess.

        The rank is by the rate, the ratio to a usual year, growth, or else the excess's share.
        """
        table, parts = pd.DataFrame(), {}
        if series := self.ranked_by:
            last_day = self.recent(series).last_day
            parts = dict(self.cleaned[series].counts.regions)
            people = {name: each.population for name, each in parts.items() if each.population}
            people |= self.populations
            table = by_region(parts, last_day, seasonal=self.seasonal(series), people=people)
        if self.event and (dying := self.cleaned[ALL_CAUSE].counts.regions):
            excess = regional_excess(self.event, dying)
            excess["p_score"] = excess["excess"] / excess["expected"].where(excess["expected"] > 0)
            excess = excess.drop(ELSEWHERE, errors="ignore")
            table = table.join(excess[["excess", "excess_lo", "excess_hi", "p_score"]], how="outer")
        keys = ["rate", "against", "change", "p_score", "mean", "count", "month", "beds", "total"]
        table = table.sort_values([k for k in keys if k in table], ascending=False, kind="stable")
        if series and self.ahead and series in self.ahead.reported:
            parts = {
                name: each.complete
                for name, each in self.cleaned[series].regions.items()
                if name in parts
            }
            shown = {name: parts[name] for name in table.index[:MAX_REGIONS] if name in parts}
            table = table.join(self._regional_forecasts(series, shown, parts))
        return table.rename_axis("region")

    def _regional_forecasts(
        self, series: str, shown: Mapping[str, Counts], every: Mapping[str, Counts]
    ) -> pd.DataFrame:
        """Scaled to their share of the whole: alone, a small region is forecast too flat."""
        assert self.ahead is not None
        rows, pools = {}, self.ahead.forecaster.pools
        for name, counts in shown.items():
            known = Surveillance(name, {series: (counts,)}, own={series: counts})
            forecaster = Forecaster(known, pools=pools)
            with contextlib.suppress(UnsupportedError):
                found = forecaster.forecast(series, self.ahead.as_of).headline(AHEAD_DAYS)
                rows[name] = found.value, found.lo, found.hi
        table = pd.DataFrame(rows, ["ahead", "ahead_lo", "ahead_hi"], dtype=float).T
        sizes = pd.Series({name: counts.daily().iloc[-28:].sum() for name, counts in every.items()})
        share = (sizes[table.index].sum() + 1) / (sizes.sum() + 1)
        total = table["ahead"].sum()
        return table * (share * self.expected(series).value / total if total > 0 else 1)

    def silent_regions(self, series: str) -> tuple[list[str], pd.Timestamp | None]:
        """The regions whose reports stop where the whole does, and the day to which others run."""
        ends = {name: each.last_report for name, each in self.cleaned[series].regions.items()}
        last = self.cleaned[series].reported.periods["end"].iloc[-1]
        if max(ends.values(), default=last) <= last:
            return [], None
        return [name for name, end in ends.items() if end < max(ends.values())], max(ends.values())

    def findings(self) -> Iterator[tuple[str, str, cleaning.Finding]]:
        """Each fault of reporting, with its series and its region, which is empty for the whole."""
        for series, cleaned in self.cleaned.items():
            for region, each in {"": cleaned, **cleaned.regions}.items():
                yield from ((series, region, finding) for finding in each.findings)

    def pressing(self) -> Iterator[tuple[str, cleaning.Finding, pd.DataFrame]]:
        """The faults of the whole that a headline could have rested on, with those periods."""
        for series, cleaned in self.cleaned.items():
            since = cleaned.counts.periods["end"].iloc[-1] - pd.Timedelta(weeks=_PRESSING_WEEKS)
            if series == ALL_CAUSE and self.event:
                since = min(since, self.event.settings.first)
            for finding in cleaned.findings:
                rows = finding.periods[finding.periods["end"] >= since]
                rows = finding.periods if finding.kind == "boundary" else rows
                brief = (
                    finding.step == "daily"
                    and finding.kind in ("incomplete", "gap")
                    and finding.count < 7
                )
                if len(rows) and finding.kind not in _ROUTINE and not brief:
                    yield series, finding, rows
