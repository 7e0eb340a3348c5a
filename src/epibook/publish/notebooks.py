"""``epibook notebooks``: the book's pages as paired notebooks to work in."""

import re
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path

import jupytext
from nbformat import NotebookNode, v4

from epibook import progress
from epibook.publish import incremental, plain, plan, stage
from epibook.publish.destination import Destination
from epibook.publish.pages import Page

_MARK = re.compile(r"^(?=:::+\{(?:exercise|solution-start|solution-end)\})", re.MULTILINE)
_START = re.compile(r":::+\{solution-start\} (\S+)")
_END = re.compile(r":::+\{solution-end\}")

_README = Path(__file__).with_name("assets") / "notebooks.md"


def write(out: Path, *, student: bool) -> None:
    """Write a pair of files for each page that has code. A ``student`` gets no solutions."""
    found = {page.name: page for page in plan.notebooks()}
    names = [f"{name}{suffix}" for name in found for suffix in (".ipynb", ".py")]
    destination = Destination(out, "notebooks")
    destination.check([*names, "README.md"])
    values: dict[str, dict[str, str]] = {}
    lessons = (plan.Job(page) for page in found.values() if _has_lesson_values(page))
    incremental.run(lessons, lambda job, outcome, _: values.setdefault(job.name, outcome.glued))
    with tempfile.TemporaryDirectory(prefix="epibook-", ignore_cleanup_errors=True) as scratch:
        for name, page in found.items():
            notebook = v4.new_notebook(metadata=page.notebook.metadata)
            notebook.cells = list(_cells(page, found, values.get(name), student=student))
            for number, cell in enumerate(notebook.cells):
                cell.id = f"cell-{number}"  # Not random, so that the files are the same each time.
            Path(scratch, name).parent.mkdir(exist_ok=True)
            for suffix in (".ipynb", ".py"):
                jupytext.write(notebook, Path(scratch, name + suffix))
        Path(scratch, "README.md").write_text(_readme(found, student=student), encoding="utf-8")
        destination.publish(Path(scratch))
    for name in found:  # jupytext refuses a pair whose text is the older.
        (destination.folder / f"{name}.py").touch()
    progress.say(f"Wrote {len(found)} notebooks to {out}. Start from {out / 'README.md'}.")


def _has_lesson_values(page: Page) -> bool:
    """Whether its text has computed values that need neither a download nor a country."""
    glues = any("{glue:text}" in cell.source for cell in page.notebook.cells)
    return glues and not page.sources and not page.per_country


def _cells(
    page: Page, others: Mapping[str, Page], values: Mapping[str, str] | None, *, student: bool
) -> Iterator[NotebookNode]:
    solving, imports = False, "from epibook.exercises import check\n\n"
    for cell in page.notebook.cells:
        if cell.cell_type == "code":
            if not (student and solving):
                yield _code(cell)
            continue
        for part in _MARK.split(cell.source):
            if start := _START.match(part):
                solving = True
                yield v4.new_code_cell(f'{imports}check("{start[1]}", ...)')
            elif _END.match(part):
                solving = False
            prose = stage.with_names(part) if values is None else stage.with_values(part, values)
            if not (student and solving) and (prose := plain.markdown(prose, page, others)):
                yield v4.new_markdown_cell(prose)


def _code(cell: NotebookNode) -> NotebookNode:
    tags = cell.metadata.get("tags", [])
    copy: NotebookNode = v4.new_code_cell(cell.source)
    if "parameters" in tags:
        copy.metadata["tags"] = ["parameters"]
    elif {"hide-input", "remove-cell", "remove-input"} & set(tags):
        copy.metadata["jupyter"] = {"source_hidden": True}
    return copy


def _readme(found: Mapping[str, Page], *, student: bool) -> str:
    def row(page: Page) -> str:
        title = f"{page.title}, for a country" if page.per_country else page.title
        return f"| [{title}]({page.name}.ipynb) | {'yes' if page.sources else ''} |"

    solutions = "The solutions are left out." if student else "The solution comes next."
    return _README.read_text(encoding="utf-8").format(
        solutions=solutions, rows="\n".join(map(row, found.values()))
    )
