"""Progress and messages on stderr, in plain text that suits a terminal, a log and a notebook."""

import itertools
import re
import sys
from collections.abc import Callable

_MARKS = 20

BAR = re.compile(r"\r[^\r\n]* \[[#.]+\] +\d+%\n?")
"""One redrawing of a bar, for those who pass it on or take it out."""


def say(message: str) -> None:
    """Tell the user something, apart from the command's results."""
    wipe = "\r\x1b[K" if sys.stderr.isatty() else ""  # A fit may have left its bar on this line.
    print(wipe + message, file=sys.stderr, flush=True)


def steps(title: str, total: int) -> Callable[[str], None]:
    """Show ``total`` steps going by. Call the result as each one ends."""
    done = itertools.count(1)
    say(f"{title}...")
    return lambda name: say(f"[{next(done)}/{total}] {name}")


def bar(title: str) -> Callable[[float], None]:
    """A function to call with the share of the work that is done."""
    shown = -1

    def update(share: float) -> None:
        nonlocal shown
        if (marks := int(share * _MARKS)) > shown:
            shown, end = marks, "\n" * (marks == _MARKS)
            sys.stderr.write(f"\r{title} [{'#' * marks:.<{_MARKS}}] {marks / _MARKS:4.0%}{end}")
            sys.stderr.flush()

    return update
