"""Checksums of what a result rests on: the code, the shipped data and the libraries."""

import contextlib
import hashlib
import json
import os
import sys
from collections.abc import Iterable
from pathlib import Path

from epibook import resources

PACKAGE = Path(resources.__file__).resolve().parent


def of(*values: object) -> str:
    """Of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(values, sort_keys=True, default=str).encode()).hexdigest()


def sha256(path: Path) -> str:
    """The checksum of a file's bytes."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def files(paths: Iterable[Path], root: Path) -> str:
    """Of these files' contents, and their names below ``root``."""
    digest = hashlib.sha256()
    for name, path in sorted((path.relative_to(root).as_posix(), path) for path in paths):
        with contextlib.suppress(FileNotFoundError):  # An editor's lock is a link to nowhere.
            digest.update(os.fsencode(name) + hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()


def code(*without: str) -> str:
    """Of the package's source, ``without`` the layers named."""
    tops = [p for p in PACKAGE.iterdir() if p.stem not in {*without, "_shipped", "__pycache__"}]
    modules = (path for top in tops for path in (top.rglob("*.py") if top.is_dir() else [top]))
    return files((path for path in modules if path.suffix == ".py"), PACKAGE)


def shipped(*without: str) -> str:
    """Of ``data/``, ``without`` the files of these stems. Its catalogue pins every public file."""
    found = (p for p in resources.DATA.rglob("*") if p.is_file() and not p.name.startswith("."))
    return files((path for path in found if path.stem not in without), resources.DATA)


def libraries() -> str:
    """Of Python and every installed library. One that we never import can matter: pandas uses
    pyarrow if it is there.
    """
    names: set[str] = set()
    for folder in map(Path, sys.path):
        with contextlib.suppress(OSError):
            for path in folder.iterdir():
                if path.suffix == ".dist-info":  # Its name has the version.
                    names.add(path.name)
                elif path.suffix in {".egg-info", ".egg"}:
                    names.add(f"{path.name} {path.stat().st_mtime_ns}")
    return of(sys.version, sorted(names))
