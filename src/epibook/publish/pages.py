"""A page of the book: its notebook, the data that it declares, and its settings."""

import ast
import difflib
import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from epibook import resources
from epibook.cache import fingerprint, store
from epibook.data import catalogue
from epibook.errors import EpibookError, InputError

BOOK = resources.ROOT / "book"

_OWN_FLAGS = ("country", "inputs", "reading")


@dataclass(frozen=True, eq=False)
class Page:
    """A jupytext notebook, or plain MyST. ``name`` is its path in ``book/`` without the suffix.

    The ``epibook`` key of its header may give ``sources`` (names in the catalogue) and, on a
    country page, a ``title``, an ``example`` (settings that need no download), ``bulk`` (settings
    for a book of many countries), ``input`` (``places``, if it takes no series but that table) and
    ``pathogen`` (what a user's files must name for a book to give them to it).
    """

    name: str
    path: Path
    notebook: NotebookNode

    @property
    def declared(self) -> dict[str, Any]:
        """The ``epibook`` key of the header."""
        return dict(self.notebook.metadata.get("epibook", {}))

    @property
    def sources(self) -> list[catalogue.Source]:
        """The public files that it reads."""
        return [catalogue.source(name) for name in self.declared.get("sources", [])]

    @property
    def runs(self) -> bool:
        """Whether it has code to execute."""
        return "kernelspec" in self.notebook.metadata

    @property
    def per_country(self) -> bool:
        """Whether it is a template to run once for each country."""
        return "country" in self.defaults

    @cached_property
    def title(self) -> str:
        """Its title, without the country."""
        lines = (line for cell in self.notebook.cells for line in cell.source.splitlines())
        heading = next((line[2:] for line in lines if line.startswith("# ")), self.name)
        return str(self.declared.get("title", heading))

    @cached_property
    def defaults(self) -> dict[str, Any]:
        """The assignments in its ``parameters`` cell."""
        cells = (c for c in self.notebook.cells if "parameters" in c.metadata.get("tags", []))
        return {
            ast.unparse(line.targets[0]): ast.literal_eval(line.value)
            for cell in cells
            for line in ast.parse(cell.source).body
            if isinstance(line, ast.Assign)
        }

    def settings(self, assignments: Iterable[str]) -> dict[str, Any]:
        """``KEY=VALUE`` texts as values of their defaults' types. A default of None is a number.

        papermill only warns of an unknown parameter, so this is where a misspelling stops.
        """
        valid = {key: value for key, value in self.defaults.items() if key not in _OWN_FLAGS}
        chosen: dict[str, Any] = {}
        for assignment in assignments:
            key, equals, value = (part.strip() for part in assignment.partition("="))
            if key not in valid:
                near = difflib.get_close_matches(key, valid, n=1)
                hint = f" Did you mean {near[0]!r}?" if near else ""
                raise InputError(
                    f"Unknown setting {key!r}.{hint} Valid settings: {', '.join(valid) or 'none'}."
                )
            if not equals:
                raise InputError(f"--set {key} has no value. Write --set {key}=VALUE.")
            if key in chosen:
                raise InputError(f"--set {key} is given twice. Keep one.")
            chosen[key] = _convert(key, value, valid[key])
        return chosen


def read(name: str) -> Page:
    """The page of that name, such as ``waves/model``."""
    for suffix in (".py", ".md"):
        if (path := BOOK / f"{name}{suffix}").is_file():
            return Page(name, path, _notebook(name, path))
    raise EpibookError(f"_toc.yml lists book/{name}, but there is no such .py or .md file.")


def _notebook(name: str, path: Path) -> NotebookNode:
    """jupytext's reading, kept because an unchanged build would spend a third of its time on it."""
    text = path.read_text(encoding="utf-8")

    def parse() -> NotebookNode:
        import jupytext

        # Left to guess, jupytext takes Markdown with a colon fence for Pandoc's.
        return jupytext.reads(text, "md:myst" if path.suffix == ".md" else path.suffix)  # type: ignore[no-any-return]

    file = f"parsed/{name.replace('/', '-')}.notebook"
    return store.Entry(file, text, path.suffix, fingerprint.libraries()).get(parse)


def other_files() -> list[Path]:
    """The files in ``book/`` that are not pages: bibliographies, pictures and the like."""
    return [
        path
        for path in sorted(BOOK.rglob("*"))
        if path.is_file()
        and path.suffix not in {".py", ".pyc", ".md", ".ipynb", ".toml"}
        and not any(part.startswith(".") for part in path.relative_to(BOOK).parts)
    ]


def country_page(chapter: str) -> Page:
    """A chapter's country page."""
    chapters = sorted(path.parent.name for path in BOOK.glob("*/country.py"))
    if chapter not in chapters:
        raise InputError(f"Unknown chapter {chapter!r}. Choose from: {', '.join(chapters)}.")
    return read(f"{chapter}/country")


def _convert(key: str, value: str, default: object) -> object:
    if isinstance(default, str):
        return value
    if isinstance(default, bool):
        if value.lower() not in {"true", "false"}:
            raise InputError(f"{key}={value} is neither true nor false. Write one of those.")
        return value.lower() == "true"
    whole = isinstance(default, int)
    try:
        number = int(value) if whole else float(value)
    except ValueError:
        number = math.nan
    if not abs(number) < 1e18:
        example = 0.5 if default is None else default
        kind = "a whole number" if whole else "a number"
        raise InputError(f"{key}={value} is not {kind}. Write it as in {key}={example}.")
    return number
