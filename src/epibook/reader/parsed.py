"""What has been parsed, so that a command reads a file once however many pages it runs.

A page runs in another process, perhaps on another machine. The command packs what it has parsed,
and the page's runner puts that in the page's private folder and names it in ``EPIBOOK_PARSED``.
"""

import os
import pickle
from collections.abc import Callable, Sequence
from pathlib import Path

from epibook.reader.options import IN_PYTHON, Options
from epibook.reader.result import Reading

_MAX_KEPT = 4
_kept: dict[tuple[tuple[object, ...], str, bool], Reading] = {}
_packed: dict[tuple[object, ...], bytes] = {}


def once(paths: Sequence[Path], options: Options, parse: Callable[[], Reading]) -> Reading:
    """The result of ``parse``, unless these files have been parsed with these options."""
    key = tuple(map(_state, paths)), repr(options), IN_PYTHON.get()
    if key not in _kept:
        found = _handed_over().get((_names(paths), repr(options))) or parse()
        if len(_kept) >= _MAX_KEPT:
            del _kept[next(iter(_kept))]
        _kept[key] = found
        _packed.clear()
    return _kept[key]


def packed(paths: Sequence[str]) -> bytes:
    """What this process has parsed from these files, for a page."""
    states = tuple(_state(Path(path)) for path in paths)
    if states not in _packed:
        found = {(_names(paths), key[1]): each for key, each in _kept.items() if key[0] == states}
        _packed[states] = pickle.dumps(found) if found else b""
    return _packed[states]


def _handed_over() -> dict[object, Reading]:
    path = Path(os.environ.get("EPIBOOK_PARSED", ""))
    return dict(pickle.loads(path.read_bytes())) if path.is_file() else {}


def _names(paths: Sequence[str | Path]) -> tuple[str, ...]:
    return tuple(Path(path).name for path in paths)


def _state(path: Path) -> tuple[object, ...]:
    try:
        stat = path.stat()
    except OSError:
        return (path,)
    return path, stat.st_ino, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns
