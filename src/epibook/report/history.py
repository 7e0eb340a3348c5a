"""``history.json``: each earlier report's headlines, and the series that the last one saw."""

import json
from pathlib import Path
from typing import Any

from epibook.errors import InputError
from epibook.publish import record
from epibook.report.changes import Snapshot

FILE = "history.json"
FORMAT = 1

_KEYS = {"place", "method", "last_day", "as_of", "headlines", "periods", "series"}


def read(folder: Path) -> dict[str, Any] | None:
    """The history of the reports in this folder, if there were any."""
    if not (path := folder / FILE).exists():
        return None
    try:
        stored: dict[str, Any] = json.loads(path.read_text(encoding="utf-8"))
        if stored["format"] != FORMAT:
            raise InputError(f"{path} is from a later epibook. Upgrade, or choose another --out.")
        if set(stored["last"]) >= _KEYS and isinstance(stored["earlier"], list):
            return stored
    except (ValueError, LookupError, TypeError):
        pass
    raise InputError(f"{path} cannot be read. Move it away, or choose another --out.")


def write(folder: Path, history: dict[str, Any] | None, now: Snapshot) -> None:
    """Add this report. One that repeats the last adds nothing."""
    earlier = history["earlier"] if history else []
    if history and history["last"] != now:
        earlier = [*earlier, {k: v for k, v in history["last"].items() if k != "series"}]
    record.write_json(folder / FILE, {"format": FORMAT, "earlier": earlier, "last": now})
