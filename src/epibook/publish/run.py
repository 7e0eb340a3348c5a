"""``epibook run``: one chapter for one country, as a page, a notebook, tables and a summary."""

import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from epibook import progress
from epibook.cache import fingerprint
from epibook.data import downloads
from epibook.errors import InputError
from epibook.publish import execute, pages, record, render, stage
from epibook.publish.config import Config
from epibook.publish.destination import Destination
from epibook.publish.plan import country_job


def run(chapter: str, out: Path, config: Config, assignments: Sequence[str] = ()) -> dict[str, Any]:
    """Execute the chapter's country page into ``out``, and return its summary."""
    page, inputs = pages.country_page(chapter), config.inputs
    table = bool(inputs) and page.declared.get("input") == "places"
    if not (config.country or table) and (files := config.files):
        config = replace(config, country=files.subject())
    job = country_job(page, config.required_country, config, page.settings(assignments))
    destination = Destination(out, "run")
    destination.check(["summary.json", "run.json", f"{chapter}.html", f"{chapter}.ipynb"])
    # A missing file is the page's to report, since its settings may need no download.
    sources = [] if table else page.sources
    missing = downloads.gather(sources)

    step = progress.steps(f"Running {job.name}", 2)
    with tempfile.TemporaryDirectory(prefix="epibook-", ignore_cleanup_errors=True) as name:
        work = Path(name).resolve()
        staged, finished = work / "book", work / "finished"
        try:
            with render.warming_up():
                notebook = execute.execute(page, job.parameters, job.name)
        except InputError as error:
            # The page cannot download, so it does not know why a download failed.
            causes = (
                missing[s.name] for s in sources if s.name in missing and s.file in str(error)
            )
            raise next(causes, error) from None
        step("notebook")

        stage.write_page(job, notebook, staged)
        render.prepare(staged, {"root": job.name}, epibook_standalone=True, html_theme="basic")
        render.build(staged, work / "html", "html", strict=False)
        finished.mkdir()
        (work / "html" / f"{job.name}.html").rename(finished / f"{chapter}.html")
        readable = stage.for_reading(page, notebook)
        (finished / f"{chapter}.ipynb").write_text(readable, encoding="utf-8")
        for table in execute.results(notebook, "table", "export"):
            (finished / f"{table['name']}.csv").write_text(table["csv"], encoding="utf-8")
        summary = execute.values(notebook, "summary")
        notes = [m for notice in execute.results(notebook, "notice") for m in notice["messages"]]
        record.write_json(finished / "summary.json", summary)
        settings = page.defaults | job.parameters
        record.write(
            finished / "run.json",
            (source for source in sources if source.name not in missing),
            chapter=chapter,
            settings=settings,
            seed=settings.get("seed"),
            inputs={path: fingerprint.sha256(Path(path)) for path in inputs},
            notes=notes,
        )
        destination.publish(finished)
        step("page")

    for note in notes:
        progress.say(f"Note: {note}")
    progress.say(f"Wrote {out / f'{chapter}.html'}, with its notebook, tables and summary.json.")
    return summary
