"""The standard streams, made safe for any terminal, pipe or scheduler."""

import contextlib
import io
import os
import sys
from typing import Any


class _Forgiving(io.FileIO):
    """Messages that no one reads are dropped, and the work goes on."""

    def write(self, content: Any) -> int:
        with contextlib.suppress(OSError):
            return super().write(content)
        return len(content)


def prepare() -> None:
    """Results are UTF-8 wherever they are not shown, and a closed stderr stops nothing."""
    if isinstance(out := sys.stdout, io.TextIOWrapper):
        out.reconfigure(encoding=out.encoding if out.isatty() else "utf-8", errors="replace")
    if sys.stderr is sys.__stderr__:
        # If it was closed, this takes its number, which a file of results would otherwise get.
        number = sys.stderr.fileno() if sys.stderr else os.open(os.devnull, os.O_WRONLY)
        if not os.isatty(number):
            raw = io.BufferedWriter(_Forgiving(number, "w", closefd=False))
            sys.stderr = io.TextIOWrapper(raw, "utf-8", "backslashreplace", line_buffering=True)
            os.set_inheritable(number, True)
