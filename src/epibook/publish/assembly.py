"""Bring a book's pages to its workspace: from the cache where that is right, or by running them."""

from collections.abc import Generator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import nbformat

from epibook.cache import fingerprint
from epibook.data import downloads
from epibook.errors import EpibookError
from epibook.publish import overview, page_cache, plan, progress, render, stage, tasks, workers
from epibook.publish.cluster import Cluster
from epibook.publish.pages import Page
from epibook.publish.plan import Job
from epibook.publish.running import pool
from epibook.publish.tasks import Outcome
from epibook.publish.workspace import Workspace
from epibook.series.places import Place


def glued(pages: Sequence[Page]) -> dict[str, dict[str, str]]:
    """The computed values in these pages' text, by page. They share a build's cache."""
    shared = page_cache.shared(page_cache.sources(), page_cache.public_files())
    every = {page.name: tasks.make(Job(page), {}, fingerprint.of(shared)) for page in pages}
    entries = {name: page_cache.Entry(task, shared) for name, task in every.items()}
    found = {name: outcome.glued for name, entry in entries.items() if (outcome := entry.load())}
    if due := {name: task for name, task in every.items() if name not in found}:
        step = progress.steps("Working out the numbers in the text", len(due))
        running = workers.in_threads(due, None)
        try:
            for name, outcome in running:
                if outcome.failure:
                    raise EpibookError(f"{outcome.failure}\nNothing was written.")
                entries[name].save(outcome)
                found[name] = outcome.glued
                step(name)
        finally:
            running.close()
            pool.stop()
    return found


class Assembly:
    """The pages of one build. Of each it keeps only a few sentences, however many there are."""

    def __init__(self, planned: plan.Plan, space: Workspace, inputs: Sequence[str]) -> None:
        self.jobs, self.space = {job.name: job for job in planned.jobs}, space
        self.contents = {path: Path(path).read_bytes() for path in inputs}
        self.outcomes: dict[str, Outcome] = {}
        self.findings: dict[str, overview.Finding] = {}
        self.overviews = any(job.page.name == plan.OVERVIEW for job in planned.jobs)
        self.sources, self.public = page_cache.sources(), page_cache.public_files()

    def gather(self, jobs: int | None, cluster: Cluster | None) -> None:
        """Stage every page. Each that runs is cached at once, so an interrupted build resumes."""
        shared = page_cache.shared(self.sources, self.public)
        basis, due, entries = fingerprint.of(shared), {}, {}
        # A fault in a shared page ends the build, so those go first.
        for job in sorted(self.jobs.values(), key=lambda job: bool(job.place)):
            if job.page.runs:
                task = tasks.make(job, self.contents, basis)
                entries[job.name] = entry = page_cache.Entry(task, shared)
                if outcome := entry.load():
                    self._stage(job, outcome, entry.key)
                else:
                    due[job.name] = task
        if due:
            title = (
                f"Running {len(due)} page{'s' * (len(due) > 1)}, and reusing {len(self.outcomes)}"
            )
            step = progress.steps(title, len(due))
            running = self._run(due, jobs, cluster)
            try:
                with render.warming_up():
                    for name, outcome in running:
                        why = entries[name].why()
                        self._keep(self.jobs[name], outcome, entries[name])
                        step(f"{name}: {why}")
            finally:
                running.close()
                pool.stop()
        else:
            progress.say(f"Running no page, and reusing {len(self.outcomes)}.")
        self._stage_texts()

    def told(self, kind: str) -> dict[str, str]:
        """Each page's ``refusal``, ``failure`` or reason for doing ``without_files``, if any."""
        found = ((name, getattr(self.outcomes[name], kind)) for name in sorted(self.outcomes))
        return {name: reason for name, reason in found if reason}

    def _run(
        self, due: Mapping[str, tasks.Task], jobs: int | None, cluster: Cluster | None
    ) -> Generator[tuple[str, Outcome], None, None]:
        if cluster is None:
            return workers.in_threads(due, jobs)
        files = {
            source.file: downloads.locate(source).read_bytes() for source in self.public.values()
        }
        return cluster.run(due, files, lambda news: Outcome(failure=news))

    def _keep(self, job: Job, outcome: Outcome, entry: page_cache.Entry) -> None:
        now = page_cache.sources()
        if edited := [name for name, before in self.sources.items() if now[name] != before]:
            raise EpibookError(f"During the build, {' and '.join(edited)} changed. Run it again.")
        if outcome.failure and job.place is None:
            raise EpibookError(f"{outcome.failure}\nNothing was published.")
        if not outcome.failure:
            entry.save(outcome)
        self._stage(job, outcome, entry.key)

    def _stage(self, job: Job, outcome: Outcome, key: str) -> None:
        self.outcomes[job.name] = replace(outcome, outputs=b"", glued={}, notes=[])
        extra = []
        if outcome.without_files:
            extra.append(f":::{{note}}\n{stage.literal(outcome.without_files)}\n:::")
        if job.place:
            self.findings[job.name] = overview.finding(job, outcome)
            extra += [overview.way_back(job.place)] * self.overviews
        if reason := overview.FAILED if outcome.failure else outcome.refusal:
            self._stage_text(job, "\n\n".join([stage.refusal(job, reason), *extra]))
            return

        def write(folder: Path) -> None:
            notebook = outcome.into(job.page.notebook)
            if extra:
                after = overview.opening_length(notebook.cells)
                notebook.cells.insert(after, nbformat.v4.new_markdown_cell("\n\n".join(extra)))
            stage.write_page(job, notebook, folder)

        cells = [(cell.cell_type, cell.source, cell.metadata) for cell in job.page.notebook.cells]
        self.space.stage(job.name, fingerprint.of(key, job.page.notebook.metadata, cells), write)

    def _stage_texts(self) -> None:
        by_place: dict[Place, list[overview.Finding]] = {}
        for name, job in self.jobs.items():
            if job.place and name in self.findings:
                by_place.setdefault(job.place, []).append(self.findings[name])
        for job in self.jobs.values():
            if not job.page.runs:
                source = job.page.path.read_text(encoding="utf-8")
                if job.page.name == plan.INDEX:
                    source = overview.index(source, by_place, overviews=self.overviews)
                elif job.page.name == plan.OVERVIEW and job.place:
                    source = overview.page(source, job.place, by_place)
                self._stage_text(job, source)

    def _stage_text(self, job: Job, source: str) -> None:
        stamp = fingerprint.of(source)
        self.space.stage(job.name, stamp, lambda folder: stage.write_text(job, source, folder))
