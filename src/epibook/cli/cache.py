"""``epibook cache``: what is kept between runs."""

import contextlib
import shutil
from pathlib import Path

from epibook.cache import store as kept
from epibook.data import downloads as store
from epibook.publish import workspace

KINDS = {
    "pages": "the outputs of a page",
    "results": "a fit, or another long computation",
    "parsed": "a public file or a page, parsed, or the script that draws charts",
    "books": "a typeset book",
    "cluster": "what this computer keeps as a cluster's worker",
}


def print_entries() -> None:
    """List each entry with its size."""
    total = 0
    for kind, meaning in KINDS.items():
        if entries := _entries(kind):
            print(f"{kind}: each is {meaning}")
        for entry in entries:
            total += (size := _size(entry))
            print(f"  {size / 1e6:8.1f} MB  {entry.name.removesuffix('.pickle')}")
    downloads = _size(store.cache_folder()) / 1e6
    print(
        f"{total / 1e6:.1f} MB in {store.cache_folder().parent}, which `epibook cache clear` "
        f"frees. It keeps the {downloads:.1f} MB of downloads."
    )


def clear() -> None:
    """Delete all that can be computed again, but for the workspace of a build under way."""
    freed = 0
    for kind in KINDS:
        for entry in _entries(kind):
            size = _size(entry)
            if kind == "books" and not workspace.discard(entry):
                print(f"Kept {entry}, which a build is using.")
                continue
            if entry.is_file():
                entry.unlink(missing_ok=True)
            elif kind != "books":
                shutil.rmtree(entry, ignore_errors=True)
            freed += size
    print(f"Freed {freed / 1e6:.1f} MB in {store.cache_folder().parent}. Downloads are kept.")


def _entries(kind: str) -> list[Path]:
    """EPIBOOK_CACHE may be a folder with other things in it, so only ours are taken."""
    folder = kept.folder(kind)
    found = {
        "pages": {path.parent for name in ("*/latest", "*/*.page") for path in folder.glob(name)},
        "parsed": {p for end in ("pickle", "notebook", "script") for p in folder.glob(f"*.{end}")},
        "books": {path.parent for path in folder.glob("*/used")},
        "cluster": {
            p for name in ("[0-9a-f]" * 16, "parsed", "results") for p in folder.glob(name)
        },
    }
    return sorted(found.get(kind, folder.glob("*.pickle")))


def _size(entry: Path) -> int:
    size = 0
    for path in [entry, *entry.rglob("*")]:
        with contextlib.suppress(OSError):  # A build may have just replaced it.
            size += path.stat().st_size * path.is_file()
    return size
