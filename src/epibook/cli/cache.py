"""``epibook cache``: what is kept between runs."""

import contextlib
from pathlib import Path

from epibook.cache import store


def print_entries() -> None:
    """List each entry with its size."""
    total = 0.0
    for kind, (meaning, _) in store.KINDS.items():
        if entries := store.entries(kind):
            print(f"{kind}: each is {meaning}")
        for entry in entries:
            total += (size := _megabytes(entry))
            print(f"  {size:8.1f} MB  {entry.name.removesuffix('.pickle')}")
    print(
        f"{total:.1f} MB in {store.folder()}, which `epibook cache clear` frees. "
        f"It keeps the {_megabytes(store.folder('data')):.1f} MB of downloads."
    )


def clear() -> None:
    """Delete all that can be computed again, but for the workspace of a build under way."""
    freed = 0.0
    for kind in store.KINDS:
        for entry in store.entries(kind):
            size = _megabytes(entry)
            if store.evict(entry):
                freed += size
            else:
                print(f"Kept {entry}, which a build is using.")
    print(f"Freed {freed:.1f} MB in {store.folder()}. Downloads are kept.")


def _megabytes(entry: Path) -> float:
    size = 0
    for path in [entry, *entry.rglob("*")]:
        with contextlib.suppress(OSError):  # A build may have just replaced it.
            size += path.stat().st_size * path.is_file()
    return size / 1e6
