"""``annex.html``: how the data were read, their quality, and each chapter's page, in one file."""

import copy
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell, new_notebook

from epibook import progress
from epibook.bundle import MIME
from epibook.data.catalogue import Source
from epibook.errors import EpibookError, MissingDataError, UnsupportedError
from epibook.publish import execute, pages, plan, render, stage
from epibook.publish.config import LATEST, Config
from epibook.report.briefing import Briefing
from epibook.report.preparation import is_current
from epibook.surveillance.inputs import ALL_CAUSE
from epibook.surveillance.reported import words

CHAPTERS = ("projections", "excess", "waves", "rotavirus", "travellers")
MAX_FINDINGS = 200


@dataclass(frozen=True, eq=False)
class Chapter:
    """A country page as it ran, or the reason why it has no result."""

    job: plan.Job
    notebook: NotebookNode | None
    refusal: str = ""

    @property
    def summary(self) -> dict[str, Any]:
        """Its ``summary.json``."""
        return execute.values(self.notebook, "summary") if self.notebook else {}


def public_chapters(as_of: str | None) -> tuple[str, ...]:
    """Those whose data a report on public data may read."""
    if as_of == LATEST:
        return "season", "excess"
    return (*CHAPTERS, "season") if is_current(as_of) else CHAPTERS


def jobs(found: Briefing, config: Config) -> dict[str, plan.Job]:
    """The chapters that the data allow, set to the dates and series that the brief uses."""
    chosen: dict[str, dict[str, Any]] = {}
    if found.others:
        chosen["season"] = {}
    if found.ahead:
        chosen["projections"] = {"plain_deaths": False}
    if event := found.event:
        asked = event.settings
        dates = {"start": f"{asked.first:%Y-%m-%d}", "end": f"{asked.last:%Y-%m-%d}"}
        years = {"reference_start": asked.reference_start, "reference_end": asked.reference_end}
        chosen["excess"] = dates | years if config.as_of else {}
    if config.as_of == LATEST:
        chosen |= {"excess": chosen["excess"] | {"source": "eurostat"}} if event else {}
    elif not found.own:
        chosen |= {"waves": {}, "rotavirus": {}, "travellers": {}}
    elif events := [
        n for n in (found.lead, *found.series) if n and n != ALL_CAUSE and "beds" not in n
    ]:
        chosen["waves"] = {"series": events[0], **config.settings.get("waves", {})}
        chosen |= {"rotavirus": {}} if found.series[events[0]].pathogen == "rotavirus" else {}
    return {
        name: plan.country_job(pages.country_page(name), config.required_country, config, given)
        for name, given in chosen.items()
    }


def run(job: plan.Job) -> Chapter:
    """Execute one chapter's page."""
    try:
        return Chapter(job, execute.execute(job.page, job.parameters, job.name))
    except (UnsupportedError, MissingDataError) as error:
        return Chapter(job, None, str(error))
    except EpibookError as error:  # The brief does not rest on it.
        progress.say(f"Note: the annex lacks {job.name}. {error}")
        return Chapter(job, None, f"This page failed. {error}")


def sources(chapters: Mapping[str, Chapter]) -> list[Source]:
    """The public files that these pages may have read."""
    return [source for each in chapters.values() for source in each.job.page.sources]


def notes(found: Briefing) -> list[str]:
    """How the data were read, and why a chapter has no result."""
    said = [note for each in found.series.values() for note in each.notes]
    said += found.season.notes if found.season and found.others else ()
    said += [f"The {words(n)}: {x}" for n, each in found.completed.items() for x in each.notes]
    said += [*(found.ahead.known.notes if found.ahead else ()), *found.refusals.values()]
    return list(dict.fromkeys(said))


def write(
    found: Briefing, chapters: Sequence[Chapter], simulated: bool, path: Path, work: Path
) -> None:
    """Join the pages into one that needs no other file."""
    cells = [new_markdown_cell(_front(found, simulated))]
    cells += [cell for chapter in chapters for cell in _cells(chapter, set(notes(found)))]
    for number, cell in enumerate(cells):
        cell.id = f"cell-{number}"
    python = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook = new_notebook(cells=cells, metadata={"kernelspec": python})
    staged = work / "annex"
    stage.write_page(plan.Job(pages.Page("annex", path, notebook)), notebook, staged)
    render.prepare(staged, {"root": "annex"}, epibook_standalone=True, html_theme="basic")
    render.build(staged, work / "html", "html", strict=False)
    (work / "html" / "annex.html").rename(path)


def _cells(chapter: Chapter, said: set[str]) -> list[NotebookNode]:
    """A page as a section, whose figures and glued values have names that no other page has."""
    prefix = chapter.job.page.name.split("/")[0]
    if chapter.notebook is None:
        return [new_markdown_cell(f"## {prefix.capitalize()}\n\n{stage.literal(chapter.refusal)}")]
    notebook = copy.deepcopy(chapter.notebook)
    for result in execute.results(notebook, "chart", "table"):
        result["name"] = f"{prefix}_{result['name']}"
    for result in execute.results(notebook, "glue"):
        result["values"] = {f"{prefix}_{key}": value for key, value in result["values"].items()}
    for result in execute.results(notebook, "notice"):
        result["messages"] = [message for message in result["messages"] if message not in said]
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.metadata["tags"] = cell.metadata.get("tags") or ["hide-input"]
            cell.outputs = [
                each
                for each in cell.outputs
                if each.get("data", {}).get(MIME, {}).get("messages") != []
            ]
        if cell.cell_type == "markdown":
            text = re.sub(r"(\{(?:glue:text|numref)\}`)", rf"\g<1>{prefix}_", cell.source)
            cell.source = re.sub(r"^#", "##", text, flags=re.MULTILINE)
    return list(notebook.cells)


def _front(found: Briefing, simulated: bool) -> str:
    def bullets(items: Sequence[str]) -> str:
        return "\n".join(f"- {stage.literal(item)}" for item in items)

    faults = [
        f"{words(series)}{f' in {region}' if region else ''}: {each.note}"
        for series, region, each in sorted(found.findings(), key=lambda fault: bool(fault[1]))
    ]
    if len(faults) > MAX_FINDINGS:
        faults[MAX_FINDINGS:] = [f"And {len(faults) - MAX_FINDINGS:,} more, in tables.xlsx."]
    parts = [
        f"# Annex to the brief on {stage.literal(found.name)}",
        "**The data are simulated, and describe no real place.**" if simulated else "",
        "The brief's forecast covers 28 days, and the one below 31." if found.ahead else "",
        ":::{contents}\n:local:\n:depth: 1\n:backlinks: none\n:::",
        "## How the data were read" if notes(found) else "",
        bullets(notes(found)),
        "## Data quality",
        "We looked for gaps, corrections, backlogs, placeholders, mistyped counts, changes of "
        "boundary or coverage, and incomplete last periods"
        + ("." if faults else ", and found none."),
        bullets([fault[0].upper() + fault[1:] for fault in faults]),
    ]
    return "\n\n".join(filter(None, parts)) + "\n"
