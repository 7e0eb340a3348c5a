"""A command's one table: in a file with its record beside it, or on stdout."""

import sys
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from epibook import progress
from epibook.cache import fingerprint
from epibook.data.catalogue import Source
from epibook.errors import InputError
from epibook.figures.spreadsheet import to_csv
from epibook.publish import record
from epibook.publish.destination import Destination


class Output:
    """What ``--out`` names, checked before any work is done."""

    def __init__(self, out: Path) -> None:
        self.given, path = out, out.expanduser()
        if path.is_dir():
            raise InputError(
                f"--out {path} is a folder. Name a file, such as {path / 'forecast.csv'}."
            )
        self.destination = Destination(path.parent, f"file {path.name}")
        self.names = [path.name, f"{path.name}.json"]
        if str(out) != "-":
            self.destination.check(self.names)

    def write(
        self,
        rows: pd.DataFrame,
        inputs: Sequence[str],
        sources: Iterable[Source] = (),
        **about: Any,
    ) -> None:
        """``about`` goes into the record, with the public sources and the inputs' checksums."""
        if str(self.given) == "-":
            sys.stdout.write(to_csv(rows))
            return
        with tempfile.TemporaryDirectory(prefix="epibook-", ignore_cleanup_errors=True) as name:
            Path(name, self.names[0]).write_text(to_csv(rows), encoding="utf-8")
            checksums = {path: fingerprint.sha256(Path(path)) for path in inputs}
            record.write(Path(name, self.names[1]), sources, inputs=checksums, **about)
            self.destination.publish(Path(name))
        progress.say(f"Wrote {self.given}.")
