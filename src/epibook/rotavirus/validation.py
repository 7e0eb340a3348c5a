"""Both rotavirus models against what followed vaccination. No number here feeds back into a fit."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from epibook.data import children
from epibook.data import rotavirus as data
from epibook.models import rotavirus
from epibook.models.rotavirus import calibration, transmission, uncertainty
from epibook.models.rotavirus.calibration import AgeMix, Fit
from epibook.models.rotavirus.transmission import Arm, Run, Vaccination
from epibook.models.rotavirus.uncertainty import Range
from epibook.rotavirus import fits

SEASONS = range(2014, 2019)
"""The five that are checked. A season runs from July to June, and has the year that it ends in."""


@dataclass(frozen=True, eq=False)
class History:
    """A real programme: coverage by season, the model's inputs, and the ages that are reported."""

    coverage: pd.DataFrame
    ranges: dict[str, Range]
    correlation: pd.DataFrame
    contacts: np.ndarray
    ages: AgeMix

    def run(self, values: Mapping[str, float] | None = None) -> Run:
        """The transmission model by month, with the central inputs except for those given."""
        inputs = uncertainty.central(self.ranges) | dict(values or {})
        first, second = np.repeat(self.coverage.to_numpy(), 12, axis=0).T
        vaccination = Vaccination(first, second, inputs["efficacy"], inputs["protection_years"])
        spread = calibration.spread_of(inputs)
        return transmission.simulate(spread, self.contacts, vaccination, len(self.coverage))

    def falls(self, run: Run, ages: AgeMix | None = None, arm: Arm = Arm.VACCINATED) -> pd.Series:
        """The fall in reports in each season, against no vaccination."""
        seen = calibration.reports(run, ages or self.ages).reshape(len(Arm), -1, 12).sum(axis=2)
        return pd.Series(1 - seen[arm] / seen[Arm.BASELINE], self.coverage.index)

    def drawn_falls(self, draws: int, rng: np.random.Generator) -> pd.DataFrame:
        """`falls`, with a column for each draw of the inputs."""
        rows = uncertainty.sample(self.ranges, draws, rng, self.correlation).to_dict("records")
        return pd.concat([self.falls(self.run(row)) for row in rows], axis=1)

    def paper_falls(self) -> pd.Series:
        """By the paper's model. It is linear, so each change in coverage adds its own effect."""
        years, changes = len(self.coverage), np.diff(self.coverage.to_numpy(), axis=0, prepend=0)
        one, both = (
            rotavirus.solve(programme=rotavirus.Programme(1, second), years=years).reductions()
            for second in (0, 1)
        )
        total = np.convolve(changes[:, 0], one) + np.convolve(changes[:, 1], both - one)
        return pd.Series(total[:years], self.coverage.index)


def england(german: Fit) -> History:
    """With the age typical of low mortality, Germany's season, and the ages of Wales's reports."""
    observed, shared = data.published("observed"), list(fits.FITTED[1:])
    doses = {name: observed["england"][name] for name in ("dose1", "dose2")}
    return History(
        pd.DataFrame(doses, SEASONS),
        fits.priors(0) | {name: german.ranges[name] for name in shared},
        german.correlation.filter(shared, axis=0).filter(shared, axis=1),
        fits.contacts_of("GBR"),
        {(first, last): cases for first, last, cases in observed["wales"]["ages"]},
    )


def germany(german: Fit) -> History:
    """From the vaccine's arrival. Between the years with a figure, coverage rises evenly."""
    early = data.published("observed")["germany"]["early_coverage"]
    known = early | {year: children.coverage("DEU", year).rotavirus for year in SEASONS}
    seasons = np.arange(min(early) + 1, SEASONS.stop)
    share = np.interp(seasons - 0.5, list(known), list(known.values()))
    return History(
        pd.DataFrame({"dose1": share, "dose2": share}, seasons),
        fits.priors(0) | german.ranges,
        german.correlation,
        fits.contacts_of("DEU"),
        fits.german_series()[0].ages,
    )


def german_falls(first_year: int, last_year: int) -> pd.Series:
    """The observed fall in each calendar year's notifications, against the mean of these years."""
    weeks = data.germany().periods
    yearly = weeks["value"].groupby(weeks["start"].dt.isocalendar().year.astype(int)).sum()
    return 1 - yearly / yearly.loc[first_year:last_year].mean()


def welsh_falls() -> pd.Series:
    """The observed fall in each calendar year, against the years before vaccination."""
    cases = pd.Series(data.published("observed")["wales"]["cases"])
    return 1 - cases.loc[list(SEASONS)] / cases[cases.index < SEASONS.start].mean()


def trials() -> pd.DataFrame:
    """Efficacy in the trials' first and second periods, and with the defaults, by mortality."""
    published, rows = data.published("observed")["trials"], {}
    for name, stratum in published["strata"].items():
        inputs = uncertainty.central(fits.priors(stratum["diarrhoea_deaths"]))
        everyone = Vaccination(1, 1, inputs["efficacy"], inputs["protection_years"])
        spread = calibration.spread_of(inputs | {"amplitude": 0})
        rows[name] = [
            *stratum["efficacy"],
            *transmission.trial(spread, everyone, published["ages"]),
        ]
    columns = pd.MultiIndex.from_product([["trials", "model"], ["first", "second"]])
    return pd.DataFrame.from_dict(rows, orient="index").set_axis(columns, axis=1)
