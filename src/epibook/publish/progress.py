"""Progress and messages, on stderr."""

import itertools
import sys
from collections.abc import Callable, Iterable

from epibook.data import catalogue, downloads
from epibook.errors import DamagedFileError, MissingDataError


def say(message: str) -> None:
    """Tell the user something, apart from the command's results."""
    wipe = "\r\x1b[K" if sys.stderr.isatty() else ""  # A fit may have left its bar on this line.
    print(wipe + message, file=sys.stderr, flush=True)


def steps(title: str, total: int) -> Callable[[str], None]:
    """Show ``total`` steps going by. Call the result as each one ends."""
    done = itertools.count(1)
    say(f"{title}...")
    return lambda name: say(f"[{next(done)}/{total}] {name}")


def gather(
    sources: Iterable[catalogue.Source], on_damage: Callable[[DamagedFileError], None] | None = None
) -> dict[str, MissingDataError]:
    """`store.gather`, naming each file as its download starts."""
    return downloads.gather(
        dict.fromkeys(sources),
        lambda source: say(f"Downloading {source.file} ({source.bytes / 1e6:.1f} MB)..."),
        on_damage,
    )
