"""Entries of the cache: written whole, checked when read, and done without if they cannot be."""

import contextlib
import functools
import hashlib
import os
import pickle
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import platformdirs
from filelock import FileLock

from epibook.cache import fingerprint

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., Any])

PARSED: dict[tuple[str, str, tuple[Path, ...]], Any] = {}
"""What this process has parsed, by the parser's module and name and the files."""


def folder(kind: str) -> Path:
    """Where the cache keeps entries of one kind."""
    root = os.environ.get("EPIBOOK_CACHE") or platformdirs.user_cache_dir("epibook")
    return Path(root).expanduser().resolve() / kind


def read(path: Path, key: str) -> bytes | None:
    """What was written under this key, unless it is absent or damaged."""
    try:
        sealed = path.read_bytes()
    except OSError:
        return None
    return sealed[32:] if sealed[:32] == _seal(key, sealed[32:]) else None


def write(path: Path, key: str, content: bytes) -> None:
    """Store an entry, if the cache can be written."""
    with contextlib.suppress(OSError):
        put(path, _seal(key, content) + content)


def put(path: Path, content: bytes) -> None:
    """Write a file so that another process sees all of it or none."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid.uuid4().hex}")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def result(kind: str, name: str, compute: Callable[[], T], *depends_on: object) -> T:
    """The stored result, or a new one. A second process waits for the first and shares its result.

    It stands while the code under the pages, the shipped data and the libraries are unchanged.
    """
    path, code = folder(kind) / f"{name}.pickle", _code()
    key = fingerprint.of(code, fingerprint.shipped("claims"), fingerprint.libraries(), depends_on)
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            stack.enter_context(FileLock(path.with_suffix(".lock")))
        if (content := read(path, key)) is not None:
            with contextlib.suppress(Exception):  # Unpickling can raise anything.
                return cast("T", pickle.loads(content))
        found = compute()
        if code == _LOADED == _code():  # Or it was edited, and this process runs the old code.
            write(path, key, pickle.dumps(found))
        return found


def parsed(parse: F) -> F:
    """Parse public files once for all pages and commands. Callers must not change the result."""

    @functools.wraps(parse)
    def once(*paths: Path) -> Any:
        if (call := (parse.__module__, parse.__name__, paths)) not in PARSED:
            files = fingerprint.of([path.parts[-2:] for path in paths])[:12]
            name = f"{parse.__module__.rpartition('.')[2]}-{parse.__name__.strip('_')}-{files}"
            PARSED[call] = result(
                "parsed", name, lambda: parse(*paths), *map(fingerprint.sha256, paths)
            )
        return PARSED[call]

    return cast("F", once)


def _seal(key: str, content: bytes) -> bytes:
    return hashlib.sha256(key.encode() + content).digest()


def _code() -> str:
    return fingerprint.code("cli", "exercises", "figures", "publish", "report")


_LOADED = _code()
