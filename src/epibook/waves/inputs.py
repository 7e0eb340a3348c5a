"""The series that a page on waves runs on, and the one that leads it."""

from collections.abc import Mapping, Sequence
from typing import Any

from epibook.data.public import load
from epibook.errors import InputError
from epibook.reader import select
from epibook.reader.dataset import Dataset
from epibook.series.counts import UNNAMED, Counts
from epibook.waves.preparation import NOUNS


def choose(
    country: str, series: str, lead: str, inputs: Sequence[str], reading: Mapping[str, Any]
) -> tuple[select.Chosen, Counts | None]:
    """The counts that the page's settings name, and any cases that lead them.

    A user's file may be of any disease, so it is never joined to the public counts of COVID-19,
    and its cases are taken to lead its deaths only if ``lead`` says so. If it has no deaths, its
    only other series of events is used.
    """
    if series not in NOUNS:
        raise InputError(f"series={series} has no waves to count. Choose from {', '.join(NOUNS)}.")
    if lead not in {"", "cases", "none"}:
        raise InputError(f"lead={lead} is not known. Write lead=cases or lead=none.")
    if lead == "cases" and series != "deaths":
        raise InputError(f"lead=cases is for deaths, not for series={series}. Leave it out.")
    if not inputs and series not in {"deaths", "cases"}:
        raise InputError(f"series={series} needs your own counts. Give a file with --input.")

    def read(name: str) -> select.Chosen:
        public = None if inputs else lambda: load(country, name)
        return select.choose(country, name, inputs, reading, public)

    if inputs and series == "deaths" and not lead:
        kinds = {each.name for each in Dataset.of(inputs, reading).held.series}
        if len(events := kinds & set(NOUNS)) == 1 and UNNAMED not in kinds:
            series = events.pop()
    chosen = read(series)
    if lead == "none" or series != "deaths" or (inputs and not lead):
        return chosen, None
    cases = read("cases").counts
    if inputs and (cases.periods.empty or cases.periods.equals(chosen.counts.periods)):
        raise InputError(
            "lead=cases needs a column of cases beside the deaths. Add one, or leave it out."
        )
    return chosen, cases
