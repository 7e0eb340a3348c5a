"""The outputs of pages that have run, kept under a checksum of all that they depend on."""

import contextlib
import hashlib
import json
import re
from collections.abc import Iterable
from dataclasses import asdict
from functools import cache

from epibook import resources
from epibook.cache import fingerprint
from epibook.cache import store as kept
from epibook.data import catalogue, downloads
from epibook.publish import pages
from epibook.publish.tasks import Outcome, Task

VERSIONS = 3
"""Kept of each page, so that undoing a change runs nothing."""

Ingredients = dict[str, str]
"""Checksums, each under the words that name it to the user."""


def sources() -> Ingredients:
    """What the project's own files give every page. It is quick, so it can be checked often."""
    toc = (resources.ROOT / "_toc.yml").read_text(encoding="utf-8")
    chapters = list(dict.fromkeys(re.findall(r"book/(\w+)/", toc)))  # The ledger follows them.
    others = (path for path in pages.other_files() if path.suffix != ".bib")
    return {
        "the package's source": fingerprint.code(),
        "the shipped data": fingerprint.shipped() + fingerprint.files(others, pages.BOOK),
        "the order of the chapters": fingerprint.of(chapters),
        "the libraries": fingerprint.libraries(),
    }


def public_files() -> dict[str, catalogue.Source]:
    """Those that are on this computer, and sound."""
    return {name: s for name, s in catalogue.sources().items() if downloads.local_copies(s)[0]}


def shared(own: Ingredients, public: Iterable[str]) -> Ingredients:
    """The ingredients of all pages, from `sources` and the names of the `public_files`."""
    return own | {"the public data": fingerprint.of(sorted(public))}


class Entry:
    """The cache's place for one task, given the ``shared`` ingredients of all tasks."""

    def __init__(self, task: Task, shared: Ingredients) -> None:
        request = task.request
        cells = [cell for cell in request.notebook.cells if cell.cell_type == "code"]
        code = [(cell.source, "parameters" in cell.metadata.get("tags", [])) for cell in cells]
        files = {name: _checksum(content) for name, content in request.files.items()}
        self.ingredients = shared | {
            "its code": fingerprint.of(code),
            "its settings": fingerprint.of(request.parameters),
            "your files": fingerprint.of(files, task.note),
        }
        self.key = fingerprint.of(self.ingredients)
        self.path = kept.folder("pages") / task.label.replace("/", "-") / f"{self.key[:16]}.page"
        self.latest = self.path.with_name("latest")

    def load(self) -> Outcome | None:
        """The outcome, if it is there and sound."""
        if (content := kept.read(self.path, self.key)) is None:
            return None
        if self._before() != self.ingredients:
            self._remember()
        facts, _, outputs = content.partition(b"\n")
        return Outcome(**json.loads(facts) | {"outputs": outputs})

    def save(self, outcome: Outcome) -> None:
        """Keep it, and drop the oldest versions."""
        facts = json.dumps(asdict(outcome) | {"outputs": None}).encode()
        kept.write(self.path, self.key, facts + b"\n" + outcome.outputs)
        self._remember()
        with contextlib.suppress(OSError):
            versions = sorted(self.path.parent.glob("*.page"), key=lambda p: p.stat().st_mtime_ns)
            for old in versions[:-VERSIONS]:
                old.unlink()

    def why(self) -> str:
        """Why `load` found nothing."""
        with contextlib.suppress(OSError):
            if self.path.exists():
                return "its cache entry was damaged"
        before = self._before()
        changed = [name for name, now in self.ingredients.items() if before.get(name, now) != now]
        return f"{' and '.join(changed)} changed" if changed else "not in the cache"

    def _before(self) -> Ingredients:
        return dict(json.loads(kept.read(self.latest, "ingredients") or b"{}"))

    def _remember(self) -> None:
        kept.write(self.latest, "ingredients", json.dumps(self.ingredients).encode())


@cache
def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
