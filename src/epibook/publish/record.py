"""The record that every run and build leaves of how it was made."""

import json
import platform
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

import epibook
from epibook.data import downloads
from epibook.data.catalogue import Source

FORMAT = 1

_LIBRARIES = ("numpy", "scipy", "pandas", "altair", "papermill", "jupyter-book")


def write(path: Path, sources: Iterable[Source], **facts: object) -> None:
    """Save the versions, the checksums of the public files, and these facts."""
    record = {
        "format": FORMAT,
        "epibook": epibook.__version__,
        "python": platform.python_version(),
        "libraries": {name: metadata.version(name) for name in _LIBRARIES},
        "sources": {each.file: each.sha256 for each in map(downloads.in_use, sources)},
        **facts,
    }
    write_json(path, record)


def write_json(path: Path, value: object) -> None:
    """Save JSON that a person can read and that any parser accepts."""
    text = json.dumps(value, indent=2, ensure_ascii=False, allow_nan=False)
    path.write_text(text + "\n", encoding="utf-8")
